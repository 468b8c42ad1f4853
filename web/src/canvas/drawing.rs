//! What the drawing worker does, and what it answers.

use std::cell::RefCell;
use std::sync::Arc;

use omnigraph_engine::Error;
use omnigraph_engine::diagram::{Arrangement, Diagram, Rect, Theme};
use omnigraph_engine::session::{Chart, Order, Painter, Painting, Placing, Preview};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub drawing: Drawing,
    pub arrangement: Option<Arrangement>,
    pub placing: Option<Placing>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    Done(Box<Picture>),
    /// There is nothing to draw.
    Empty,
    /// The graph has elements, but none is in sight.
    Hidden,
    /// Why there is no picture.
    Refused(String),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Picture {
    /// SVG to inline, coloured by `diagram.css`.
    pub inline: String,
    /// SVG to export, light and dark.
    pub standalone: [String; 2],
    pub bounds: Rect,
    /// Around what is visible, if the level leaves much of the picture empty.
    pub coarse_bounds: Option<Rect>,
    pub chart: Arc<Chart>,
    /// If it shows what a rewrite would do.
    pub preview: Option<Preview>,
}

impl From<Drawing> for Answer {
    fn from(drawing: Drawing) -> Self {
        Self { drawing, arrangement: None, placing: None }
    }
}

fn answer(painter: &mut Painter, order: &Order) -> Answer {
    match painter.paint(order) {
        None => Drawing::Empty.into(),
        Some(Err(Error::Draw(error))) => Drawing::Refused(format!("This graph is {error}.")).into(),
        Some(Err(error)) => Drawing::Refused(format!("It cannot be drawn: {error}.")).into(),
        Some(Ok(Painting { diagram, placing, chart, preview })) => Answer {
            drawing: drawing(&diagram, chart, preview),
            arrangement: Some(diagram.arrangement().clone()),
            placing,
        },
    }
}

fn drawing(diagram: &Diagram, chart: Chart, preview: Option<Preview>) -> Drawing {
    let Some(visible) = diagram.visible_bounds() else { return Drawing::Hidden };
    let bounds = diagram.bounds();
    let is_sparse = visible.width + 120.0 < bounds.width || visible.height + 120.0 < bounds.height;
    Drawing::Done(Box::new(Picture {
        inline: diagram.to_svg(Theme::Page),
        standalone: [Theme::Light, Theme::Dark].map(|theme| diagram.to_svg(theme)),
        bounds,
        coarse_bounds: is_sparse.then_some(visible),
        chart: chart.into(),
        preview,
    }))
}

/// Called by `ts/worker.ts`.
#[wasm_bindgen]
pub fn draw(order: JsValue) -> Result<JsValue, JsValue> {
    let order: Order = serde_wasm_bindgen::from_value(order)?;
    thread_local! {
        /// A worker draws for one page.
        static PAINTER: RefCell<Painter> = RefCell::default();
    }
    Ok(serde_wasm_bindgen::to_value(&PAINTER.with_borrow_mut(|painter| answer(painter, &order)))?)
}
