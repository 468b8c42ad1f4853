//! How each mark is drawn: as the theme says, unless a style has chosen otherwise.

use std::borrow::Cow;

use omnigraph_style::{Colour, Dash, Hue};

use crate::font::Voice;
use crate::scene::Paint;
use crate::sketch::Brush;
use crate::theme::Palette;

const DASHES: &str = r#" stroke-dasharray="5 4""#;
const DOTS: &str = r#" stroke-linecap="round" stroke-dasharray="0.1 4.5""#;

pub(crate) struct Pen {
    pub class: &'static str,
    pub fill: Ink,
    pub stroke: Option<Ink>,
    pub width: Option<f64>,
    /// As attributes, each after a space.
    pub dashes: &'static str,
    /// Whether the fill is only a veil.
    pub is_faint: bool,
}

pub(crate) struct Ink {
    pub colour: Cow<'static, str>,
    /// If a style has chosen it: CSS for it in both themes.
    pub chosen: Option<String>,
}

/// What decides the inside of a mark.
enum Inside {
    /// The style's `fill`, else this.
    Surface(&'static str),
    /// The style's `fill`, else a veil of this.
    Veil(&'static str),
    /// The style's `stroke`, else this.
    Stroke(&'static str),
    Fixed(&'static str),
}

impl Pen {
    pub fn new(palette: &Palette, paint: Paint, brush: &Brush) -> Self {
        use Inside::{Fixed, Stroke, Surface, Veil};
        let (paper, line) = (palette.background.unwrap_or("Canvas"), Some(palette.stroke));
        let (class, inside, stroke) = match paint {
            Paint::Box => ("og-box", Surface(palette.surface), line),
            Paint::Container => ("og-container", Veil(palette.container), Some(palette.container)),
            Paint::OmniedgeBox => ("og-omniedge-box", Veil(palette.accent), Some(palette.accent)),
            Paint::Frame => ("og-frame", Fixed("none"), Some(palette.faint)),
            Paint::Divider | Paint::Rule => ("og-divider", Fixed("none"), line),
            Paint::Diamond => ("og-diamond", Surface(palette.surface), line),
            Paint::Solid | Paint::FullHead => ("og-solid", Stroke(palette.stroke), line),
            Paint::Row => ("og-row", Surface("none"), None),
            Paint::Detail => ("og-detail", Fixed("none"), line),
            Paint::Line => ("og-line", Fixed("none"), line),
            Paint::DashedLine => ("og-dashed", Fixed("none"), line),
            Paint::Arrow => ("og-arrow", Stroke(palette.stroke), None),
            Paint::HollowHead => ("og-hollow", Fixed(paper), line),
            Paint::Port => ("og-port-body", Surface(paper), line),
            Paint::PortSign => ("og-port-sign", Stroke(palette.stroke), None),
            Paint::Closed => ("og-box og-closed", Surface(palette.closed_surface), line),
            Paint::ClosedOmniedge => {
                ("og-omniedge-box og-closed", Surface(palette.accent_surface), Some(palette.accent))
            }
            Paint::Hint => ("og-hint", Fixed(paper), Some(palette.container)),
            Paint::LiftedLine => ("og-lifted-line", Fixed("none"), Some(palette.muted)),
            Paint::LiftedArrow => ("og-lifted-arrow", Fixed(palette.muted), None),
            Paint::Count => ("og-count", Fixed(paper), Some(palette.muted)),
            Paint::Toggle => ("og-toggle-body", Fixed(paper), Some(palette.muted)),
            Paint::ToggleSign => ("og-toggle-sign", Fixed("none"), Some(palette.text)),
            Paint::Tag => ("og-tag", Fixed(paper), line),
        };
        let is_outline =
            matches!(inside, Surface(_) | Veil(_)) || matches!(paint, Paint::Line | Paint::DashedLine | Paint::Rule);
        let dashes = match (paint, brush.dash.filter(|_| is_outline && stroke.is_some())) {
            (Paint::Hint, _) => r#" stroke-dasharray="3 3""#,
            (Paint::LiftedLine, _) | (_, Some(Dash::Dotted)) => DOTS,
            (_, Some(Dash::Dashed)) => DASHES,
            _ => "",
        };
        let width = match paint {
            Paint::Divider | Paint::Rule => Some(0.8),
            Paint::Toggle | Paint::Tag => Some(1.0),
            Paint::LiftedLine => Some(2.2),
            _ => brush.thickness.or((dashes == DOTS).then_some(1.6)).filter(|_| stroke.is_some()),
        };
        let strong =
            |chosen: Option<Colour>, default| Ink::new(palette, chosen.map(|colour| shades(colour, false)), default);
        let fill = match inside {
            Surface(default) | Veil(default) => {
                Ink::new(palette, brush.fill.map(|colour| shades(colour, true)), default)
            }
            Stroke(default) => strong(brush.fill.filter(|_| paint == Paint::Solid).or(brush.stroke), default),
            Fixed(colour) => strong(brush.ground.filter(|_| paint == Paint::HollowHead), colour),
        };
        let stroke =
            stroke.map(|default| strong(brush.stroke.or(brush.fill.filter(|_| paint == Paint::Solid)), default));
        Self { class, fill, stroke, width, dashes, is_faint: matches!(inside, Veil(_)) && brush.fill.is_none() }
    }

    pub fn for_text(palette: &Palette, voice: Voice, brush: &Brush) -> Self {
        let (class, default) = match voice {
            Voice::Title => ("og-title", palette.ink),
            Voice::Badge => ("og-badge", palette.text),
            Voice::Plain => ("og-text", palette.text),
            Voice::Untitled | Voice::Muted => ("og-muted", palette.muted),
        };
        let chosen = brush.ink.or(brush.fill.and_then(legible_on)).map(|colour| shades(colour, false));
        Self { class, fill: Ink::new(palette, chosen, default), stroke: None, width: None, dashes: "", is_faint: false }
    }
}

impl Ink {
    fn new(palette: &Palette, chosen: Option<[Cow<'static, str>; 2]>, default: &'static str) -> Self {
        let Some([light, dark]) = chosen else { return Self { colour: default.into(), chosen: None } };
        let both = if light == dark { light.to_string() } else { format!("light-dark({light},{dark})") };
        Self { colour: if palette.is_dark { dark } else { light }, chosen: Some(both) }
    }
}

/// The colour for text on a fill that the theme's own would not suit.
pub(crate) fn legible_on(fill: Colour) -> Option<Colour> {
    match fill {
        Colour::Named(Hue::Ink) => Some(Colour::Named(Hue::Paper)),
        Colour::Named(_) => None,
        Colour::Exact(channels) => {
            // Squaring is near enough to the curve of sRGB, and the same on every machine.
            let [red, green, blue] = channels.map(|channel| f64::from(channel) * f64::from(channel) / 65_025.0);
            Some(Colour::Exact(if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.21 { [0; 3] } else { [255; 3] }))
        }
    }
}

/// A colour in the light theme and in the dark one. Text has a contrast of 4.5 in a strong hue, and on a tint.
fn shades(colour: Colour, is_tint: bool) -> [Cow<'static, str>; 2] {
    let hue = match colour {
        Colour::Exact([red, green, blue]) => {
            return [(); 2].map(|()| format!("#{red:02x}{green:02x}{blue:02x}").into());
        }
        Colour::Named(hue) => hue,
    };
    let [strong, tint] = match hue {
        Hue::Red => [["#c22a2a", "#ff8f8f"], ["#fde5e5", "#452022"]],
        Hue::Orange => [["#b04d00", "#ffa45c"], ["#ffe9d2", "#432a14"]],
        Hue::Yellow => [["#806600", "#f0d44e"], ["#fff7d1", "#3a3415"]],
        Hue::Green => [["#1f7a37", "#6fd88a"], ["#e0f5e4", "#183a23"]],
        Hue::Teal => [["#08756f", "#4fd6cc"], ["#dcf4f1", "#123836"]],
        Hue::Blue => [["#1b66c2", "#7db8ff"], ["#e2effe", "#17304d"]],
        Hue::Violet => [["#6741d9", "#b9a5ff"], ["#eee9fe", "#2f2750"]],
        Hue::Pink => [["#b5286b", "#ff93c3"], ["#fde6f1", "#432133"]],
        Hue::Grey => [["#6d6d78", "#9a9aa5"], ["#ececf0", "#33333b"]],
        Hue::Ink => [["#2e2e35", "#d6d6dc"]; 2],
        Hue::Paper => [["#ffffff", "#17171b"]; 2],
        Hue::None => [["none"; 2]; 2],
    };
    if is_tint { tint } else { strong }.map(Cow::from)
}
