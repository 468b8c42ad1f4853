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

mod cast;
mod error;
mod font;
mod geometry;
mod layout;
mod lens;
mod notation;
mod paint;
mod scene;
mod selection;
mod sketch;
mod svg;
mod text;
mod theme;

use std::collections::BTreeMap;
use std::sync::Arc;

use omnigraph_graph::{ElementId, Labels, View};

use cast::Cast;
pub use error::DrawError;
pub use font::{FONT_FAMILY, FONTS};
pub use geometry::Rect;
use layout::Layout;
pub use lens::Lens;
use scene::{Scene, Subject};
use selection::Selection;
use sketch::Sketch;
pub use theme::Theme;

const MAX_ELEMENTS: usize = 10_000;

/// Draws a view in the default notation, and places everything in it.
///
/// # Errors
/// If the view is too large or too tangled to be drawn in reasonable time.
pub fn draw(view: &View) -> Result<Diagram, DrawError> {
    draw_with(view, &Lens::default())
}

/// Like [`draw`], through a lens.
///
/// ```
/// use omnigraph_diagram::{Lens, Theme, draw_with};
/// use omnigraph_graph::{Graph, TypeId, View};
///
/// let mut graph = Graph::default();
/// let customer = graph.add_element(TypeId::NODE, graph.top())?;
/// let shop = graph.add_element(TypeId::NODE, graph.top())?;
/// let inside = graph.inside(shop)?;
/// let till = graph.add_element(TypeId::NODE, inside)?;
/// graph.add_edge(TypeId::EDGE, graph.top(), customer, till)?;
///
/// let mut lens = Lens::default();
/// lens.collapsed.insert(shop);
/// let diagram = draw_with(&View::new(&graph), &lens)?;
/// assert_eq!(diagram.bounds_of(till), None);
/// assert!(diagram.at_level(0, true).to_svg(Theme::Page).contains(r#"data-count="1""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If what the lens leaves is too large or too tangled to be drawn in reasonable time.
pub fn draw_with(view: &View, lens: &Lens) -> Result<Diagram, DrawError> {
    let whole = Selection::new(view, lens);
    let shown = whole.collapsed(lens);
    if shown.elements().nth(MAX_ELEMENTS).is_some() {
        return Err(DrawError::TooManyElements { limit: MAX_ELEMENTS });
    }
    if shown.elements().flat_map(|element| shown.ends(element)).nth(2 * layout::MAX_WIRES).is_some() {
        return Err(DrawError::TooManyLines { limit: layout::MAX_WIRES });
    }
    let labels = Labels::new(view.graph());
    let sketch = notation::sketch(&whole, &shown, &labels);
    let layout = layout::lay_out(&sketch)?;
    let cast = Cast::new(&whole, &shown, lens, &labels);
    Ok(Diagram::new(Arc::new(Placed { sketch, layout, cast }), 0, false))
}

/// A finished picture. It stays as it is when the graph changes.
#[derive(Clone, Debug)]
pub struct Diagram {
    placed: Arc<Placed>,
    scene: Scene,
    bounds: BTreeMap<ElementId, Rect>,
}

/// What all levels of a diagram share.
#[derive(Debug)]
struct Placed {
    sketch: Sketch,
    layout: Layout,
    cast: Cast,
}

impl Diagram {
    fn new(placed: Arc<Placed>, level: u32, lift: bool) -> Self {
        let scene = paint::paint(&placed, level, lift);
        let bounds = scene.groups.iter().filter_map(|group| match group.subject {
            Subject::Element(element) if !placed.cast[element].is_hinted => Some((element, group.bounds)),
            _ => None,
        });
        Self { bounds: bounds.collect(), scene, placed }
    }

    /// The same picture with only what [`View::at_level`] keeps. Nothing moves, the size stays, and no placement runs.
    /// The level that `self` shows does not matter; a new diagram shows level 0, without lifting.
    ///
    /// With `lift`, lines to hidden or collapsed elements lead to the nearest visible owner, merged and counted.
    #[must_use]
    pub fn at_level(&self, level: u32, lift: bool) -> Self {
        Self::new(Arc::clone(&self.placed), level, lift)
    }

    /// The rectangle around all that is visible, labels included and without a margin; `None` if nothing is.
    pub fn visible_bounds(&self) -> Option<Rect> {
        let mut corners = self.scene.groups.iter().flat_map(|g| &g.marks).flat_map(|m| m.bounds().corners()).peekable();
        corners.peek().is_some().then(|| Rect::around(corners))
    }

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
        svg::Svg { scene: &self.scene, cast: &self.placed.cast, theme }.to_string()
    }

    /// The rectangle around an element's box, diamond, port or line, without labels; `None` if it is not shown.
    /// A straight line's has no height, or no width.
    pub fn bounds_of(&self, element: ElementId) -> Option<Rect> {
        self.bounds.get(&element).copied()
    }
}
