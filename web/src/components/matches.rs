//! The card that steps through a rule's matches, or says why it has none.

use leptos::prelude::*;
use omnigraph_engine::session::{Crumb, Finding, Inquiry, Mismatch, Repetition, Session, call};
use omnigraph_engine::{MatchCount, RunnableKind};

use super::run_status::tally;
use super::{Icon, IconButton, icon, prose};
use crate::canvas::HELD;
use crate::studio::Studio;

type Binding = (String, Crumb);
type Subgraph = (String, Vec<String>);

#[component]
pub fn Matches(studio: Studio) -> impl IntoView {
    let state = studio.watch(|session| session.inquiry().map(|(inquiry, finding)| (inquiry.clone(), finding.clone())));
    Effect::watch(move || state.with(|_| ()), move |_, _, _| studio.lit.set(Vec::new()), false);
    let card = move |(inquiry, finding): (Inquiry, Finding)| {
        let rule = inquiry.rule.clone();
        let body = match finding {
            Finding::Match { count, bindings, subgraphs, effect, .. } => found(studio, inquiry, &count, (bindings, subgraphs), effect),
            Finding::Mismatch(Mismatch { found, wanted, reason, .. }) => view! {
                <p class="note">{format!("No match. The best attempt finds {found} of the pattern's {wanted} pieces{}", if found > 0 { ", which are lit up." } else { "." })}</p>
                <p>{prose(&reason)}</p>
            }
            .into_any(),
            Finding::Unknown(why) => view! { <p class="note">{prose(&why)}</p> }.into_any(),
        };
        view! {
            <section class="card matches" aria-label="Matches">
                <div class="words" aria-live="polite"><p class="headline"><code>{rule}</code></p>{body}</div>
                <IconButton glyph=Icon::Close label="Close the matches" on:click=move |_| studio.inquire(None) />
            </section>
        }
        .into_any()
    };
    move || state.get().map(card)
}

fn found(
    studio: Studio,
    inquiry: Inquiry,
    count: &MatchCount,
    (bindings, subgraphs): (Vec<Binding>, Vec<Subgraph>),
    effect: Result<[usize; 3], String>,
) -> AnyView {
    let (total, prefix) = match *count {
        MatchCount::Exactly(total) => (total, ""),
        MatchCount::AtLeast(total) => (total, "at least "),
        _ => (1, ""),
    };
    let runnable = studio.peek(|session| {
        session.rules().iter().find(|rule| rule.runnable.name == inquiry.rule).map(|rule| rule.runnable.clone())
    });
    let rewrites = runnable.as_ref().is_some_and(|runnable| runnable.kind == RunnableKind::Rule);
    let all = runnable.map(|runnable| call(&runnable, &inquiry.arguments, Repetition::AllMatches)).unwrap_or_default();
    let (index, shows_preview, inquiry) = (inquiry.index, inquiry.shows_preview, StoredValue::new(inquiry));
    let go =
        move |by: usize| move |_| studio.inquire(Some(Inquiry { index: (index + by) % total, ..inquiry.get_value() }));
    let toggle = move |_| studio.inquire(Some(Inquiry { shows_preview: !shows_preview, ..inquiry.get_value() }));
    let binding = |(name, Crumb { id, label }): Binding| {
        view! { <li><code>{name}</code> " = " <button class="link" on:click=move |_| studio.go_to_element(id.clone())>{label}</button></li> }
    };
    let effect = match effect {
        Ok([0, 0, 0]) => view! { <p class="note">"Rewriting it changes nothing."</p> }.into_any(),
        Ok(counts) => tally(counts, ["to create", "to change", "to delete"]).into_any(),
        Err(why) => view! { <p class="note">"Rewriting it would fail. " {prose(&why)}</p> }.into_any(),
    };
    view! {
        <ul class="bindings">{bindings.into_iter().map(binding).collect_view()}{subgraphs.into_iter().zip(HELD.into_iter().cycle()).map(|it| subgraph(studio, it)).collect_view()}</ul>
        {rewrites.then_some(effect)}
        <div class="controls">
            <IconButton glyph=Icon::Back label="Previous match" on:click=go(total - 1) />
            <span class="position">{format!("Match {} of {prefix}{total}", index + 1)}</span>
            <IconButton glyph=Icon::Forward label="Next match" on:click=go(1) />
            <button class="button quiet switch" role="switch" hidden=!rewrites aria-checked=shows_preview.to_string() on:click=toggle>"Preview"</button>
            <button class="button primary" hidden=!rewrites title="Rewrite this match" on:click=move |_| studio.edit(Session::apply_match)>{icon(Icon::Play)} "Apply"</button>
            <button class="button" hidden=!rewrites on:click=move |_| studio.run(&all)>"Apply to all"</button>
        </div>
    }
    .into_any()
}

/// Pointing at a variable tells its subgraph from the others without colour.
fn subgraph(studio: Studio, ((name, ids), colour): (Subgraph, &'static str)) -> AnyView {
    let size = match ids.len() {
        0 => "nothing".into(),
        1 => "1 element".into(),
        count => format!("{count} elements"),
    };
    let light = Callback::new(move |is_on: bool| studio.lit.set(if is_on { ids.clone() } else { Vec::new() }));
    view! {
        <li class=colour>
            <span class="swatch"></span><code>{name}</code> " = "
            <button
                class="link"
                on:pointerenter=move |_| light.run(true)
                on:focus=move |_| light.run(true)
                on:pointerleave=move |_| light.run(false)
                on:blur=move |_| light.run(false)
            >
                {size}
            </button>
        </li>
    }
    .into_any()
}
