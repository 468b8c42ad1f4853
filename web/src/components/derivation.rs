//! The derivation of a shaped element, in the inspector. Pointing at a step lights up what it derives.

use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::session::{Crumb, Derivation, DerivationStep};

use super::prose;
use crate::studio::Studio;

pub fn derivation(studio: Studio, Derivation { title, steps, ids, note, stuck_at }: Derivation) -> AnyView {
    let ids: Arc<[String]> = ids.into();
    let step = |DerivationStep { depth, shape, yields, derived }| {
        let (ids, hint) = (ids.clone(), format!("{shape} {yields}"));
        let light = Callback::new(move |()| studio.lit.set(ids[derived.clone()].to_vec()));
        view! {
            <li style=format!("--depth: {depth}")>
                <button
                    title=hint
                    on:pointerenter=move |_| light.run(())
                    on:focus=move |_| light.run(())
                    on:click=move |_| light.run(())
                    on:pointerleave=move |_| studio.lit.set(Vec::new())
                    on:blur=move |_| studio.lit.set(Vec::new())
                >
                    <b>{shape}</b>" "<span>{yields}</span>
                </button>
            </li>
        }
        .attr("aria-level", depth + 1)
    };
    let stuck = |Crumb { id, label }| {
        view! { <p class="aside"><button class="link" on:click=move |_| studio.go_to_element(id.clone())>"Go to " {label}</button></p> }
    };
    view! {
        <details class="derivation" open aria-label=title.clone()>
            <summary>{title.clone()}</summary>
            <ul>{steps.into_iter().map(step).collect_view()}</ul>
            {note.map(|note| view! { <p class="aside">{prose(&note)}</p> })}
            {stuck_at.map(stuck)}
        </details>
    }
    .into_any()
}
