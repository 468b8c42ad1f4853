//! The field that renames something where it is drawn.

use leptos::{html, prelude::*};
use omnigraph_engine::diagram::Trace;
use omnigraph_engine::session::{Command, Point};
use web_sys::KeyboardEvent;

use crate::browser;
use crate::commands::Desk;
use crate::components::prose;

#[component]
pub fn RenameField(desk: Desk) -> impl IntoView {
    // Each renaming gets a field of its own, with the focus and its text selected.
    view! { <For each=move || desk.studio.editing.renaming.get() key=String::clone children=move |id| field(desk, id) /> }.into_any()
}

fn field(Desk { studio, drawer, camera }: Desk, id: String) -> AnyView {
    let (renaming, caption) =
        (studio.editing.renaming, studio.peek(|session| session.caption(&id)).unwrap_or_default());
    let (input, why, id) = (NodeRef::<html::Input>::new(), RwSignal::new(None::<String>), StoredValue::new(id));
    input.on_load(|input| {
        _ = input.focus();
        input.select();
    });
    // What is new has no place until it is drawn, and typing need not wait for that.
    let first_place = studio.editing.pointer.get_value();
    let place = move || -> Point {
        let (viewport, size) = (camera.viewport.get(), camera.canvas_size.get());
        let drawn = drawer.with_picture(|picture| {
            let shape = picture.chart.get().shape(&id.read_value())?;
            let title = shape.bounds.y + (shape.bounds.height / 2.0).min(18.0);
            Some([shape.middle()[0], if shape.trace == Trace::Line { shape.middle()[1] } else { title }])
        });
        let [x, y] =
            drawn.flatten().or(first_place).map_or(size.map(|length| length / 2.0), |point| viewport.to_canvas(point));
        [x.min(size[0] - 80.0).max(80.0), y.min(size[1] - 24.0).max(24.0)]
    };
    let old = StoredValue::new(caption.clone());
    let is_open = move || id.try_with_value(|id| renaming.read_untracked().as_ref() == Some(id)) == Some(true);
    let commit = move || {
        let text = input.get_untracked().map(|input| input.value()).unwrap_or_default();
        if text != *old.read_value() {
            studio.attempt(&Command::Rename { id: id.get_value(), text })?;
        }
        renaming.set(None);
        Ok(())
    };
    let key = move |event: KeyboardEvent| {
        let outcome = match &*event.key() {
            "Enter" | "Tab" if !event.is_composing() => commit(),
            "Escape" => {
                renaming.set(None);
                Ok(())
            }
            _ => return,
        };
        event.prevent_default();
        outcome.map_or_else(|reason| why.set(reason), |()| browser::focus_diagram());
    };
    let leave = move |_| {
        if is_open()
            && let Err(reason) = commit()
        {
            renaming.set(None);
            reason.into_iter().for_each(|reason| studio.refuse(reason));
        }
    };
    view! {
        <div class="rename" style:left=move || format!("{}px", place()[0]) style:top=move || format!("{}px", place()[1])>
            <input node_ref=input aria-label="New name" value=caption spellcheck="false" autocapitalize="off" on:keydown=key on:blur=leave />
            <p role="alert" hidden=move || why.read().is_none()>{move || why.get().map(|why| prose(&why))}</p>
        </div>
    }
    .into_any()
}
