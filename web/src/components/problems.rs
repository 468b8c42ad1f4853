//! The list of problems under the text.

use leptos::prelude::*;
use omnigraph_engine::session::{counted, title};
use omnigraph_engine::{Diagnostic, Severity};

use super::controls::prose;
use super::{Icon, icon};
use crate::studio::Studio;

const MAX_LISTED: usize = 100;

#[component]
pub fn Problems(studio: Studio) -> impl IntoView {
    let count = studio.watch(|session| session.problems().len());
    let listed = studio.watch(|session| session.problems().iter().take(MAX_LISTED).cloned().collect::<Vec<_>>());
    let heading = move || match count.get() {
        0 => "No problems".into(),
        count @ ..=MAX_LISTED => counted(count as u64, "problem", "problems"),
        count => format!("The first {MAX_LISTED} of {}", counted(count as u64, "problem", "problems")),
    };
    view! {
        <section class="problems" aria-label="Problems">
            <h2 aria-live="polite">{move || (count.get() == 0).then(|| icon(Icon::Check))} {heading}</h2>
            <ul>{move || listed.get().into_iter().map(|problem| row(studio, problem)).collect_view()}</ul>
        </section>
    }
    .into_any()
}

fn row(studio: Studio, problem: Diagnostic) -> AnyView {
    let (class, glyph) = match problem.severity {
        Severity::Error => ("failure", Icon::Error),
        Severity::Note => ("neutral", Icon::Info),
        _ => ("warning", Icon::Warning),
    };
    let Diagnostic { severity, message, hint, file, range, line, column, .. } = problem;
    let has_several = studio.peek(|session| session.workspace().files().len() > 1);
    let place =
        if has_several { format!("{}:{line}:{column}", title(file.name())) } else { format!("{line}:{column}") };
    view! {
        <li>
            <button class=format!("problem {class}") on:click=move |_| studio.go_to(&file, range.clone())>
                {icon(glyph)}
                <span class="message">
                    <strong>{format!("{severity}: ")}</strong>
                    {prose(&message)}
                    {hint.map(|hint| view! { <span class="hint">{prose(&hint)}</span> })}
                </span>
                <span class="place">{place}</span>
            </button>
        </li>
    }
    .into_any()
}
