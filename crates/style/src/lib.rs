//! What a model says about its own picture: its `style` and `layout` blocks, checked and ready to apply.
//!
//! `omnigraph-lang` makes a [`Notation`] from text, and `omnigraph-diagram` draws by it. Items hidden from this
//! documentation connect the Omnigraph crates to each other and may change.
//!
//! ```
//! # use omnigraph_diagram::{Easel, Theme};
//! # use omnigraph_graph::View;
//! # use omnigraph_lang::{Document, File};
//! let document = Document::parse(File::new("m.omni", r#"a: Node style Node { label = "Hello"; }"#));
//! let notation: &omnigraph_style::Notation = document.notation();
//! let diagram = Easel::default().styled(notation).draw(&View::new(document.graph())).unwrap();
//! assert!(diagram.to_svg(Theme::Light).contains("Hello"));
//! ```
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod layout;
mod look;
mod property;
mod sheet;
mod words;

#[doc(hidden)]
pub use layout::{Layout, Spot};
#[doc(hidden)]
pub use look::{Look, Paragraphs};
#[doc(hidden)]
pub use property::{Property, Takes};
#[doc(hidden)]
pub use sheet::{Setting, Sheet, Stylist};
#[doc(hidden)]
pub use words::{Colour, Course, Dash, Flow, Head, Hue, Method, Outline, Word};

/// The styles and the chosen positions of a model. The default has none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Notation {
    #[doc(hidden)]
    pub sheet: Sheet,
    #[doc(hidden)]
    pub layout: Layout,
}
