//! Diagrams of omnigraphs: notation, placement, routing and SVG.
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

mod arrangement;
mod bidi;
mod cast;
mod digest;
mod easel;
mod error;
mod font;
mod footprint;
mod geometry;
mod index;
mod layout;
mod lens;
mod notation;
mod outline;
mod packed;
mod paint;
mod pen;
mod poster;
mod route;
mod scene;
mod selection;
mod sketch;
mod sorting;
mod svg;
mod table;
mod text;
mod theme;
mod topology;

use std::sync::{Arc, OnceLock};

use omnigraph_graph::{ElementId, View};
pub use omnigraph_style::Notation;
use omnigraph_style::Spot;

pub use arrangement::Arrangement;
use cast::Cast;
pub use easel::{Adjustment, Easel, MAX_ELEMENTS};
pub use error::DrawError;
pub use font::{FONT_FAMILY, FONTS};
#[doc(hidden)]
pub use footprint::{Footprint, Trace};
pub use geometry::Rect;
use layout::Layout;
pub use lens::Lens;
#[doc(hidden)]
pub use packed::{Packed, pack, unpack};
#[doc(hidden)]
pub use poster::{Landmark, Piece, Poster};
use scene::{Group, Scene, Subject};
use sketch::Sketch;
use svg::Tag;
use table::Table;
pub use theme::Theme;

/// Draws a view in the default notation, and places everything in it. For styles and positions, see [`Easel`].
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
    Easel::default().through(lens).draw(view)
}

/// A finished picture. It stays as it is when the graph changes.
#[derive(Clone, Debug)]
pub struct Diagram {
    placed: Arc<Placed>,
    level: u32,
    lift: bool,
    /// Made when it is first needed, since often only another level of it is. With the bounds of each element.
    painted: OnceLock<(Scene, Table<Rect>)>,
}

/// What all levels of a diagram share.
#[derive(Debug)]
struct Placed {
    sketch: Sketch,
    layout: Layout,
    cast: Cast,
    arrangement: Arc<Arrangement>,
}

impl Diagram {
    fn new(placed: Arc<Placed>, level: u32, lift: bool) -> Self {
        Self { placed, level, lift, painted: OnceLock::new() }
    }

    fn scene(&self) -> &Scene {
        &self.painted().0
    }

    fn painted(&self) -> &(Scene, Table<Rect>) {
        self.painted.get_or_init(|| {
            let scene = paint::paint(&self.placed, self.level, self.lift);
            let bounds = scene.groups.iter().filter_map(|group| match group.subject {
                Subject::Element(element) if !self.placed.cast[element].is_hinted => Some((element, group.bounds)),
                _ => None,
            });
            let bounds = bounds.collect();
            (scene, bounds)
        })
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
        let mut rects = self.scene().groups.iter().flat_map(|group| &group.marks).map(|mark| mark.bounds()).peekable();
        rects.peek().is_some().then(|| Rect::union(rects))
    }

    /// All of the picture, margins included. It starts at (0, 0) unless positions were chosen or kept.
    pub fn bounds(&self) -> Rect {
        self.placed.layout.bounds
    }

    /// Where everything is, for the next picture to start from.
    pub fn arrangement(&self) -> &Arrangement {
        &self.placed.arrangement
    }

    /// The same, to be sent.
    #[doc(hidden)]
    pub fn packed_arrangement(&self) -> Packed<Arrangement> {
        self.placed.arrangement.clone().into()
    }

    /// The position of each box, as a `layout` block would say it.
    #[doc(hidden)]
    pub fn spots(&self) -> impl Iterator<Item = (ElementId, Spot)> {
        let figures = self.placed.sketch.figures.iter().zip(&self.placed.layout.figures);
        figures.filter_map(|(figure, placed)| {
            let pixels = |pair: [f64; 2]| pair.map(|length| (length as i32).clamp(-Spot::LIMIT, Spot::LIMIT));
            let size = placed.least.map(|least| pixels([least.width, least.height]));
            Some((figure.movable_element()?, Spot { at: pixels([placed.spot.x, placed.spot.y]), size }))
        })
    }

    /// Its width in CSS pixels, margins included. It is never 0.
    pub fn width(&self) -> f64 {
        self.placed.layout.bounds.width
    }

    /// Its height in CSS pixels, margins included. It is never 0.
    pub fn height(&self) -> f64 {
        self.placed.layout.bounds.height
    }

    /// The picture as SVG. Each element is one `<g>`, with its [id](omnigraph_graph::Labels::id) as `data-id` and its type as
    /// `data-type`.
    pub fn to_svg(&self, theme: Theme) -> String {
        let write = |out: &mut String, group: &Group| {
            svg::write_group(out, theme, Tag::of(group, &self.placed.cast), &group.marks)
        };
        let mut groups = |out: &mut String| {
            self.scene().groups.iter().for_each(|group| svg::on_own_line(out, |out| write(out, group)))
        };
        svg::document(self.bounds(), theme, &mut groups)
    }

    /// The rectangle around an element's box, diamond, port or line, without labels; `None` if it is not shown.
    /// A straight line's has no height, or no width.
    pub fn bounds_of(&self, element: ElementId) -> Option<Rect> {
        self.painted().1.get(element).copied()
    }
}
