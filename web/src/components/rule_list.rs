//! The rules and sequences, each with its matches and the buttons that run it.

use leptos::prelude::*;
use omnigraph_engine::session::{Aspect, Inquiry, Repetition, Session, call, counted};
use omnigraph_engine::{MatchCount, Parameter, Runnable, RunnableKind};
use web_sys::SubmitEvent;

use super::controls::prose;
use super::{Icon, icon};
use crate::studio::Studio;

#[component]
pub fn RuleList(studio: Studio) -> impl IntoView {
    let runnables =
        studio.watch(|session| session.rules().iter().map(|rule| rule.runnable.clone()).collect::<Vec<_>>());
    // A row lasts while its declaration reads the same, and so do the focus and the arguments in it.
    let key = |runnable: &Runnable| {
        let Runnable { name, kind, parameters, description, is_built_in, .. } = runnable;
        format!("{is_built_in} {name:?} {kind:?} {parameters:?} {description:?}")
    };
    view! {
        <section class="rules" aria-label="Rules">
            <div class="rules-head">
                <h2>"Rules"</h2>
                <Show when=move || studio.is_broken.get()>
                    <p>"Fix the text to run them"</p>
                </Show>
            </div>
            <div class="scroller">
                <Show when=move || runnables.read().is_empty() && !studio.is_broken.get()>
                    <p class="aside">"This model has no rules yet. Select some elements and choose “Make a rule” in their menu, or type one such as:"</p>
                    <pre>"rule grow {\n  pattern { n: Node; }\n  modify { n -:Edge-> :Node; }\n}"</pre>
                </Show>
                <ul>
                    <For each=move || runnables.get() key children=move |runnable| row(studio, runnable) />
                </ul>
            </div>
            <Show when=move || !runnables.read().is_empty()>
                <SequenceField studio />
            </Show>
        </section>
    }
    .into_any()
}

fn row(studio: Studio, runnable: Runnable) -> AnyView {
    let Runnable { name, kind, description, parameters, is_built_in, .. } = runnable.clone();
    let runnable = StoredValue::new(runnable);
    let arguments = StoredValue::new(vec![String::new(); parameters.len()]);
    let index = move |session: &Session| {
        session.rules().iter().position(|rule| rule.runnable.name == runnable.read_value().name)
    };
    let matches = studio.watch(move |session| session.rules()[index(session)?].matches.clone());
    // The one obvious button: that of the first rule which would change something.
    let is_next = studio.watch(move |session| {
        let mut rules = session.rules().iter();
        rules.position(|rule| rule.runnable.kind == RunnableKind::Rule && !rule.first_match.is_empty())
            == index(session)
    });

    let preview = move |is_on: bool| studio.previewed.set(is_on.then(|| runnable.read_value().name.clone()));
    let run = move |repetition| {
        // What the run made is of more interest now than the next match.
        preview(false);
        studio.run(&call(&runnable.read_value(), &arguments.read_value(), repetition));
    };
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        match submitted(&event).as_deref() {
            Some("step") => studio.step(&call(&runnable.read_value(), &arguments.read_value(), Repetition::Once)),
            Some("all") => run(Repetition::AllMatches),
            Some("repeat") => run(Repetition::Repeat),
            _ => run(Repetition::Once),
        }
    };
    let is_inquired = studio
        .watch(move |session| session.inquiry().is_some_and(|(inquiry, _)| inquiry.rule == runnable.read_value().name));
    let inquiry = move || Inquiry {
        rule: runnable.read_value().name.clone(),
        arguments: arguments.get_value(),
        ..Inquiry::default()
    };
    let follow_arguments = move |_| {
        is_inquired.get_untracked().then(inquiry).into_iter().for_each(|inquiry| studio.inquire(Some(inquiry)))
    };
    let count = move || {
        let (class, text, title) = match_count(matches.get());
        let label = format!("{text}: look at the matches of {}", runnable.read_value().name);
        let toggle = move |_| studio.inquire((!is_inquired.get_untracked()).then(inquiry));
        view! { <button class=format!("count {class}") title=title aria-label=label aria-expanded=move || is_inquired.get().to_string() on:click=toggle>{text}</button> }
    };
    let show_text = move |_| {
        if let Some(rule) = studio.peek(|session| Some(session.rules()[index(session)?].runnable.clone())) {
            studio.go_to(&rule.file, rule.range);
        }
    };
    let aspect = move || Aspect::Rule(runnable.read_value().name.clone());
    let is_pictured = studio.watch(move |session| session.sight().aspect == aspect());
    let picture = (kind != RunnableKind::Sequence).then(|| {
        let (label, toggle) = (format!("Picture of {name}"), move |_| studio.show(if is_pictured.get_untracked() { Aspect::Model } else { aspect() }));
        view! {
            <button class="button quiet square" aria-label=label title="Show it as a picture" aria-pressed=move || is_pictured.get().to_string() on:click=toggle>
                {icon(Icon::Picture)}
            </button>
        }
    });
    let title = if is_built_in {
        view! { <span title="From a built-in language">{name.clone()}</span> }.into_any()
    } else {
        view! { <button title="Show it in the text" on:click=show_text>{name.clone()}</button> }.into_any()
    };
    let variant = |value: &'static str, label: &'static str, title: &'static str| {
        let full_label = format!("{label}: {name}");
        view! { <button class="button quiet" value=value aria-label=full_label title=title aria-disabled=is_blocked(studio)>{label}</button> }
    };
    let variants = match kind {
        RunnableKind::Rule => vec![
            variant("all", "All matches", "Rewrite every match that there is now"),
            variant("repeat", "Repeat", "Run it again and again, until it has no match"),
        ],
        RunnableKind::Sequence => vec![variant("step", "Step", "Make one rewrite, and pause")],
        _ => Vec::new(),
    };
    let fields =
        parameters.into_iter().enumerate().map(|(index, parameter)| field(studio, parameter, index, arguments));
    let run_label = format!("Run {name}");
    view! {
        <li
            class="rule"
            on:pointerenter=move |_| preview(true)
            on:pointerleave=move |_| preview(false)
            on:focusin=move |_| preview(true)
            on:focusout=move |_| preview(false)
        >
            <div class="rule-head">
                <h3>{title}</h3>
                {picture}
                {if kind == RunnableKind::Sequence { view! { <span class="count">"sequence"</span> }.into_any() } else { count.into_any() }}
            </div>
            {(!description.is_empty()).then(|| view! { <p class="description">{prose(&description)}</p> })}
            <form on:submit=submit on:input=follow_arguments>
                {fields.collect_view()}
                <div class="actions">
                    <button class="button" class:primary=is_next aria-label=run_label aria-disabled=is_blocked(studio)>
                        {icon(Icon::Play)} "Run"
                    </button>
                    {variants}
                </div>
            </form>
        </li>
    }
    .into_any()
}

/// Buttons stay focusable while they cannot run, so that a keyboard user keeps their place.
fn is_blocked(studio: Studio) -> impl Fn() -> String + Copy + Send + Sync {
    move || (studio.is_running.get() || studio.is_broken.get()).to_string()
}

/// The value of the button that was pressed.
fn submitted(event: &SubmitEvent) -> Option<String> {
    event.submitter()?.get_attribute("value")
}

/// A class, a text and a title.
fn match_count(matches: Option<MatchCount>) -> (&'static str, String, String) {
    let (spelled, title) =
        (|count: usize| counted(count as u64, "match", "matches"), "Step through the matches".into());
    match matches {
        None => ("", "matches…".into(), title),
        Some(MatchCount::Exactly(0)) => ("", "no match".into(), "See why".into()),
        Some(MatchCount::Exactly(count)) => ("found", spelled(count), title),
        Some(MatchCount::AtLeast(count @ 1..)) => ("found", format!("at least {}", spelled(count)), title),
        Some(MatchCount::Failed(fault)) => ("failure", "condition fails".into(), fault.to_string()),
        Some(_) => ("", "not counted".into(), "The search takes too long to do as you type.".into()),
    }
}

fn field(studio: Studio, parameter: Parameter, index: usize, arguments: StoredValue<Vec<String>>) -> AnyView {
    let Parameter { name, ty, is_value, .. } = parameter;
    let (is_required, list) = (ty != "string", format!("instances-of-{}", ty.replace(char::is_whitespace, "-")));
    let placeholder = if is_value { ty.clone() } else { format!("{ty}, by name") };
    let candidates = studio.watch(move |session| session.candidates(&ty));
    view! {
        <label class="parameter">
            <span>{name}</span>
            <input
                placeholder=placeholder
                required=is_required
                list=list.clone()
                spellcheck="false"
                autocapitalize="off"
                on:input=move |event| arguments.write_value()[index] = event_target_value(&event)
            />
        </label>
        <datalist id=list>{move || candidates.get().into_iter().map(|name| view! { <option value=name></option> }).collect_view()}</datalist>
    }
    .into_any()
}

#[component]
fn SequenceField(studio: Studio) -> impl IntoView {
    let sequence = StoredValue::new(String::new());
    let example = studio.watch(|session| {
        let simple = session.rules().iter().find(|rule| rule.runnable.parameters.is_empty());
        simple.map(|rule| format!("e.g. {}[3]", rule.runnable.call))
    });
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        let go = if submitted(&event).is_some() { Studio::step } else { Studio::run };
        go(studio, sequence.read_value().trim());
    };
    view! {
        <form class="sequence" on:submit=submit>
            <label for="sequence">"Any sequence"</label>
            <input
                id="sequence"
                placeholder=example
                required
                spellcheck="false"
                autocapitalize="off"
                autocomplete="off"
                on:input=move |event| sequence.set_value(event_target_value(&event))
            />
            <button class="button" aria-label="Run the sequence" aria-disabled=is_blocked(studio)>{icon(Icon::Play)} "Run"</button>
            <button class="button quiet" value="step" aria-label="Step the sequence" title="Make one rewrite, and pause" aria-disabled=is_blocked(studio)>"Step"</button>
        </form>
    }
    .into_any()
}
