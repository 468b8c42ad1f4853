//! The selected element or type, to read and to change.

use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::session::{Command, Field, Form, Input, Key, Offer, Section, Session};

use super::derivation::derivation;
use super::inputs::{Control, control};
use super::{Icon, IconButton, icon, prose};
use crate::studio::Studio;

/// The field whose last change was refused, and why.
type Complaint = RwSignal<Option<(Key, String)>>;

/// A changed form is drawn into the same controls, so the focus stays where it is.
#[component]
pub fn Inspector(studio: Studio) -> impl IntoView {
    let form = studio.watch(move |session| session.form(&studio.selected.get()?));
    let complaint: Complaint = RwSignal::new(None);
    Effect::watch(move || form.with(|_| ()), move |_, _, _| (complaint.set(None), studio.lit.set(Vec::new())), false);
    move || form.get().map(|form| sheet(studio, form, complaint))
}

fn sheet(
    studio: Studio,
    Form { id, title, problems, note, sections, derivations }: Form,
    complaint: Complaint,
) -> AnyView {
    let can_edit = studio.watch(Session::can_edit);
    let others = move || {
        Some(studio.selection().len().saturating_sub(1))
            .filter(|&count| count > 0)
            .map(|count| format!(" and {count} more"))
    };
    let problem =
        |message: &String| view! { <p class="trouble">{icon(Icon::Warning)}<span>{prose(message)}</span></p> };
    view! {
        <section class="inspector" aria-label="Inspector">
            <div class="inspector-head">
                <h2>{title}<span>{others}</span></h2>
                {actions(studio, id.clone())}
                <IconButton glyph=Icon::Close label="Close the inspector" on:click=move |_| studio.select(None) />
            </div>
            <div class="scroller">
                {problems.iter().map(problem).collect_view()}
                <p class="aside" hidden=move || others().is_none() || !is_of_graph(studio)>"A new value, type, level or part goes to all of them that can have it."</p>
                {note.map(|note| view! { <p class="aside">{prose(&note)}</p> })}
                {derivations.into_iter().map(|it| derivation(studio, it)).collect_view()}
                <fieldset disabled=move || !can_edit.get()>
                    {sections.into_iter().map(|it| section(studio, &id, it, complaint)).collect_view()}
                </fieldset>
            </div>
        </section>
    }
    .into_any()
}

fn is_of_graph(studio: Studio) -> bool {
    studio.peek(|session| session.sight().aspect.shows_graph())
}

/// The ways to look at the element.
fn actions(studio: Studio, id: String) -> Option<AnyView> {
    is_of_graph(studio).then_some(())?;
    let id = StoredValue::new(id);
    let is_collapsed = studio.watch(move |session| session.sight().collapsed.contains(&*id.read_value()));
    let cannot_open = studio.watch(move |session| {
        let id = id.read_value();
        session.sight().entered.as_ref() == Some(&*id)
            || !session.inspect(&id).is_some_and(|details| details.has_contents)
    });
    let view = view! {
        <div class="inspector-actions">
            <button class="button quiet" title="Show only this and its neighbours" on:click=move |_| studio.look(|sight| sight.focus = Some(id.get_value()))>
                "Focus"
            </button>
            <button class="button quiet" hidden=cannot_open on:click=move |_| studio.enter(Some(id.get_value()))>"Enter"</button>
            <button class="button quiet" hidden=cannot_open on:click=move |_| studio.look(|sight| sight.toggle(&id.read_value()))>
                {move || if is_collapsed.get() { "Expand" } else { "Collapse" }}
            </button>
        </div>
    };
    Some(view.into_any())
}

fn section(
    studio: Studio,
    id: &str,
    Section { title, is_folded, sample, fields, buttons }: Section,
    complaint: Complaint,
) -> AnyView {
    let button = |Offer { label, command, .. }| view! { <button class="button quiet" on:click=move |_| studio.perform(&command)>{label}</button> };
    let body = (
        // The diagram's writer escapes all of the user's text.
        sample.map(
            |svg| view! { <div class="sample" role="img" aria-label="How an instance looks" inner_html=svg></div> },
        ),
        fields.into_iter().map(|it| field(studio, id, it, complaint)).collect_view(),
        (!buttons.is_empty())
            .then(|| view! { <div class="buttons">{buttons.into_iter().map(button).collect_view()}</div> }),
    );
    if title.is_empty() {
        return view! { <div class="fields">{body}</div> }.into_any();
    }
    view! { <details open=!is_folded aria-label=title.clone()><summary>{title.clone()}</summary><div class="fields">{body}</div></details> }.into_any()
}

fn field(studio: Studio, id: &str, Field { label, key, input, removal }: Field, complaint: Complaint) -> AnyView {
    let (owner, own_key) = (id.to_owned(), key.clone());
    let commit = Arc::new(move |input: Input| {
        let outcome = studio.attempt(&match (own_key.clone(), studio.selected_ids()) {
            (key @ (Key::Attribute(None, _) | Key::Type(None) | Key::Level | Key::Part), ids)
                if ids.len() > 1 && is_of_graph(studio) =>
            {
                Command::SetEach { ids, key, input }
            }
            (key, _) => Command::Set { id: owner.clone(), key, input },
        });
        complaint.set(outcome.clone().err().flatten().map(|why| (own_key.clone(), why)));
        outcome.is_ok()
    });
    let (owner, own_key, title) = (id.to_owned(), key.clone(), label.clone());
    let repoint = Arc::new(move || {
        let offers = studio.peek(|session| session.choices(&owner, &own_key));
        studio.pick(title.clone(), offers.into_iter().map(|offer| studio.choice(offer)).collect(), None);
    });
    let is_wide = matches!(&input, Input::List { .. });
    let is_captioned = key != Key::Attributes;
    let remove = removal.map(|Offer { label, command, .. }| {
        view! { <button class="button quiet square" aria-label=label.clone() title=label on:click=move |_| studio.perform(&command)>{icon(Icon::Close)}</button> }
    });
    let why = move || {
        complaint
            .get()
            .filter(|complaint| complaint.0 == key)
            .map(|(_, why)| view! { <p class="complaint" role="alert">{prose(&why)}</p> })
    };
    view! {
        <div class="field" class:wide=is_wide>
            <span class="name" title=label.clone() hidden=!is_captioned>{label.clone()}</span>
            <div class="value">{control(&Control { studio, label: label.clone(), commit, repoint }, &input)}{remove}</div>
            {why}
        </div>
    }
    .into_any()
}
