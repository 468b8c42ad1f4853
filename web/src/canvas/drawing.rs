//! What the drawing worker does, and what it answers.

use std::cell::RefCell;
use std::mem::take;
use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::Error;
use omnigraph_engine::diagram::{Arrangement, Packed, Poster, Rect, pack, unpack};
use omnigraph_engine::session::{Chart, FEW_GROUPS, Order, Painter, Painting, Placing, Preview};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub drawing: Drawing,
    pub arrangement: Option<Packed<Arrangement>>,
    pub placing: Option<Placing>,
}

#[derive(Serialize, Deserialize)]
pub enum Drawing {
    Done(Box<Picture>),
    /// There is nothing to draw.
    Empty,
    /// The graph has elements, but none is in sight.
    Hidden,
    /// Why there is no picture.
    Refused(String),
}

#[derive(Serialize, Deserialize)]
pub struct Picture {
    /// Coloured by `diagram.css`.
    pub poster: Arc<Poster>,
    pub chart: Packed<Chart>,
    /// If it shows what a rewrite would do.
    pub preview: Option<Preview>,
    /// Whether it shows only a sample of what was asked for.
    pub is_excerpt: bool,
}

/// The chart of the picture, while that is of the text. It is unpacked when it is first needed.
#[derive(Clone, Copy, Default)]
pub struct CurrentChart(pub StoredValue<Option<Packed<Chart>>>);

impl CurrentChart {
    pub fn get_value(self) -> Option<Arc<Chart>> {
        self.0.read_value().as_ref().map(|chart| chart.get().clone())
    }
}

impl Picture {
    /// Around what is visible, if the level leaves much of the picture empty.
    pub fn coarse_bounds(&self) -> Option<Rect> {
        let all = self.poster.bounds();
        self.poster.visible_bounds().filter(|part| part.width + 120.0 < all.width || part.height + 120.0 < all.height)
    }
}

impl From<Drawing> for Answer {
    fn from(drawing: Drawing) -> Self {
        Self { drawing, arrangement: None, placing: None }
    }
}

fn answer(painting: &mut Option<Result<Painting, Error>>, order: &Order) -> Answer {
    match painting {
        None => Drawing::Empty.into(),
        Some(Err(Error::Draw(error))) => Drawing::Refused(format!("This graph is {error}.")).into(),
        Some(Err(error)) => Drawing::Refused(format!("It cannot be drawn: {error}.")).into(),
        Some(Ok(Painting { diagram, placing, chart, preview, is_excerpt })) => {
            let poster = Arc::new(diagram.poster(FEW_GROUPS));
            let drawing = match poster.visible_bounds() {
                Some(_) => Drawing::Done(Box::new(Picture {
                    poster,
                    chart: take(chart).into(),
                    preview: preview.take(),
                    is_excerpt: *is_excerpt,
                })),
                None => Drawing::Hidden,
            };
            Answer {
                drawing,
                arrangement: (!order.is_fleeting()).then(|| diagram.packed_arrangement()),
                placing: placing.take(),
            }
        }
    }
}

thread_local! {
    /// A worker draws for one page.
    static PAINTER: RefCell<Painter> = RefCell::default();
}

/// Called by `ts/worker.ts`, with a packed order. It hands the packed answer to `send`.
#[wasm_bindgen]
pub fn draw(order: &[u8], send: &js_sys::Function) -> Result<(), JsValue> {
    let order: Order = unpack(order).ok_or("the order is damaged")?;
    PAINTER.with_borrow_mut(|painter| {
        let mut painting = painter.paint(&order);
        let answer = answer(&mut painting, &order);
        send.call1(&JsValue::NULL, &js_sys::Uint8Array::from(&pack(&answer)[..]))?;
        // Nobody waits while all this is freed.
        painter.clear_up();
        Ok(())
    })
}
