//! Diagrams of omnigraphs: the default notation, automatic placement, and SVG.
//!
//! ```
//! use omnigraph_diagram::{Theme, draw};
//! use omnigraph_graph::{Graph, TypeId, View};
//!
//! let mut graph = Graph::default();
//! let order = graph.add_element(TypeId::NODE, graph.top())?;
//! let invoice = graph.add_element(TypeId::NODE, graph.top())?;
//! graph.set_name(order, "Order")?;
//! graph.set_name(invoice, "Invoice")?;
//! graph.add_edge(TypeId::EDGE, graph.top(), order, invoice)?;
//!
//! let diagram = draw(&View::new(&graph))?;
//! assert!(diagram.to_svg(Theme::Light).contains(r#"<g data-id="Order" data-type="Node">"#));
//! assert!(diagram.bounds_of(order).unwrap().x < diagram.bounds_of(invoice).unwrap().x);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The same view gives the same picture in every host: nothing here reads a clock, a file or the system's fonts.
#![warn(missing_docs)]

mod error;
mod font;
mod geometry;
mod layout;
mod notation;
mod paint;
mod scene;
mod sketch;
mod svg;
mod text;
mod theme;

use std::collections::BTreeMap;

use omnigraph_graph::{ElementId, Kind, Labels, View};

pub use error::DrawError;
pub use font::{FONT_FAMILY, FONTS};
pub use geometry::Rect;
use scene::{Scene, Subject};
pub use theme::Theme;

const MAX_ELEMENTS: usize = 10_000;

/// Draws a view in the default notation, and places everything in it.
///
/// # Errors
/// If the view is too large or too tangled to be drawn in reasonable time.
pub fn draw(view: &View) -> Result<Diagram, DrawError> {
    if view.elements().nth(MAX_ELEMENTS).is_some() {
        return Err(DrawError::TooManyElements { limit: MAX_ELEMENTS });
    }
    if view.elements().flat_map(|element| view.ends(element)).nth(2 * layout::MAX_WIRES).is_some() {
        return Err(DrawError::TooManyLines { limit: layout::MAX_WIRES });
    }
    let graph = view.graph();
    let labels = Labels::new(graph);
    let sketch = notation::sketch(view, &labels);
    let layout = layout::lay_out(&sketch)?;
    let scene = paint::paint(&sketch, &layout, |element| Subject {
        element,
        id: labels.id(element).into_owned(),
        type_name: graph.type_name(element).into(),
        kind: if graph.kind(element).has_ends() { Kind::Omniedge } else { graph.kind(element) }.keyword(),
    });
    let bounds =
        scene.groups.iter().filter_map(|group| Some((group.subject.as_ref()?.element, group.bounds))).collect();
    Ok(Diagram { scene, bounds })
}

/// A finished picture. It stays as it is when the graph changes.
#[derive(Clone, Debug)]
pub struct Diagram {
    scene: Scene,
    bounds: BTreeMap<ElementId, Rect>,
}

impl Diagram {
    /// Its width in CSS pixels, margins included. It is never 0.
    pub fn width(&self) -> f64 {
        self.scene.size.width
    }

    /// Its height in CSS pixels, margins included. It is never 0.
    pub fn height(&self) -> f64 {
        self.scene.size.height
    }

    /// The picture as SVG. Each element is one `<g>`, with its [id](Labels::id) as `data-id` and its type as
    /// `data-type`.
    pub fn to_svg(&self, theme: Theme) -> String {
        svg::Svg { scene: &self.scene, theme }.to_string()
    }

    /// The rectangle around an element's box, diamond, port or line, without labels; `None` if it was not in the view.
    /// A straight line's has no height, or no width.
    pub fn bounds_of(&self, element: ElementId) -> Option<Rect> {
        self.bounds.get(&element).copied()
    }
}
