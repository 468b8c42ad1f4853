//! Diagrams of omnigraphs.
#![warn(missing_docs)]
use omnigraph_graph::{ElementId, View};

/// The bundled font's files.
pub const FONTS: &[&[u8]] = &[];
/// The bundled font's family.
pub const FONT_FAMILY: &str = "Inter";

/// Draws a view.
pub fn draw(_view: &View) -> Result<Diagram, DrawError> {
    Ok(Diagram {})
}

/// A finished picture.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagram {}

impl Diagram {
    /// Its width.
    pub fn width(&self) -> f64 {
        1.0
    }
    /// Its height.
    pub fn height(&self) -> f64 {
        1.0
    }
    /// The picture as SVG.
    pub fn to_svg(&self, _theme: Theme) -> String {
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>"#.into()
    }
    /// Where an element is drawn.
    pub fn bounds_of(&self, _element: ElementId) -> Option<Rect> {
        None
    }
}

/// A rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// Its left side.
    pub x: f64,
    /// Its top.
    pub y: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

/// The colours of an SVG.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    #[default]
    Light,
    /// Light on dark.
    Dark,
    /// Styled by the page.
    Page,
}

/// Why a view was not drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawError {}

impl std::fmt::Display for DrawError {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Ok(())
    }
}

impl std::error::Error for DrawError {}
