//! Keeps in the page what is in view of the picture, and touches nothing that stays.

use std::sync::Arc;

use leptos::{html::Div, prelude::*};
use omnigraph_engine::diagram::{Poster, Rect};
use omnigraph_engine::session::{Cue, Scenery, Stage};
use web_sys::Element;

use crate::commands::Desk;

#[derive(Default)]
struct Shown {
    stage: Stage,
    poster: Option<Arc<Poster>>,
}

/// `marked` has the keys of what must be there even from afar. `painted` tells that there are new elements.
pub fn keep(Desk { drawer, camera, .. }: Desk, sheet: NodeRef<Div>, marked: Memo<Vec<u64>>, painted: Trigger) {
    let (go_on, is_due) = (Trigger::new(), StoredValue::new(false));
    Effect::new(move |shown: Option<Shown>| {
        go_on.track();
        let Shown { mut stage, poster: former } = shown.unwrap_or_default();
        let Some(sheet) = sheet.get() else { return Shown::default() };
        let Some(poster) = drawer.with_picture(|picture| picture.poster.clone()) else {
            sheet.set_inner_html("");
            return Shown::default();
        };
        // A small picture is there as a whole, wherever the camera is.
        let look = || (camera.viewport.get(), camera.canvas_size.get(), marked.get());
        let (viewport, canvas, marked) = if poster.tiles() > 0 { look() } else { untrack(look) };
        let is_gradual = poster.tiles() > 0 && former.as_ref().is_some_and(|former| Arc::ptr_eq(former, &poster));
        let (cues, is_complete) =
            stage.update(&Scenery { poster: &poster, viewport, canvas, marked: &marked, is_gradual });
        if former.is_none() {
            // The only markup that is not Leptos's. The diagram's writer escapes all of the user's text.
            sheet.set_inner_html(&poster.frame());
        }
        if let Some(svg) = sheet.first_element_child() {
            if former.is_some_and(|former| former.bounds() != poster.bounds()) {
                resize(&svg, poster.bounds());
            }
            follow(&svg, &cues);
        }
        if cues.iter().any(|cue| matches!(cue, Cue::Insert(_))) {
            painted.notify();
        }
        if !is_complete && !std::mem::replace(&mut *is_due.write_value(), true) {
            request_animation_frame(move || {
                is_due.set_value(false);
                go_on.notify();
            });
        }
        Shown { stage, poster: Some(poster) }
    });

    // Each change of it restyles all the tiles, so it follows the zoom in steps.
    let hairline =
        Memo::new(move |_| camera.is_distant.get().then(|| (-2.0 * camera.viewport.get().scale.log2()).floor()));
    Effect::new(move || {
        if let (Some(sheet), Some(step)) = (sheet.get(), hairline.get()) {
            _ = web_sys::HtmlElement::style(&sheet)
                .set_property("--hairline", &format!("{}px", 0.7 * (step / 2.0).exp2()));
        }
    });
}

fn resize(svg: &Element, Rect { x, y, width, height }: Rect) {
    let values = [width.to_string(), height.to_string(), format!("{x} {y} {width} {height}")];
    ["width", "height", "viewBox"].iter().zip(values).for_each(|(name, value)| _ = svg.set_attribute(name, &value));
}

fn follow(svg: &Element, cues: &[Cue]) {
    let mut next = svg.first_element_child();
    let cues = if let [changes @ .., Cue::Keep(_)] = cues { changes } else { cues };
    for cue in cues {
        match (cue, &next) {
            (Cue::Keep(count), _) => {
                next = (0..*count).try_fold(next, |at, _| Some(at?.next_element_sibling())).flatten()
            }
            (Cue::Remove, Some(gone)) => {
                let after = gone.next_element_sibling();
                gone.remove();
                next = after;
            }
            (Cue::Remove, None) => {}
            (Cue::Insert(markup), Some(next)) => _ = next.insert_adjacent_html("beforebegin", markup),
            (Cue::Insert(markup), None) => _ = svg.insert_adjacent_html("beforeend", markup),
        }
    }
}
