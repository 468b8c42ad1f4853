//! Colours and strokes.

use crate::font::Voice;
use crate::scene::Paint;

/// Where an SVG will be shown, which decides how it gets its colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// A standalone file, dark on white.
    #[default]
    Light,
    /// A standalone file, light on dark.
    Dark,
    /// For inlining into a page: transparent, without ids or a `<style>`, and coloured by the page's CSS. Until a rule
    /// says otherwise, marks are drawn in `currentColor`, and `og-port-body` is filled with `Canvas`.
    ///
    /// | class | marks | properties to set |
    /// | --- | --- | --- |
    /// | `og-diagram` | the `<svg>` | |
    /// | `og-node`, `og-omniedge`, `og-port` | an element's `<g>`, which has its `data-id` and `data-type` | |
    /// | `og-box` | a node | `fill`, `stroke` |
    /// | `og-container` | a node with contents; its fill is faint, to let lines show | `fill`, `stroke` |
    /// | `og-omniedge-box` | an omniedge with contents or ports; faint too | `fill`, `stroke` |
    /// | `og-frame` | the border for the model's own ports | `stroke` |
    /// | `og-divider` | a rule within a box | `stroke` |
    /// | `og-diamond` | a diamond | `fill`, `stroke` |
    /// | `og-line`, `og-dashed` | a solid line, a dashed line | `stroke` |
    /// | `og-arrow`, `og-dashed-arrow` | their arrowheads | `fill` |
    /// | `og-port-body` | a port's square | `fill`, `stroke` |
    /// | `og-port-sign` | the sign of its direction | `fill` |
    /// | `og-title`, `og-text`, `og-muted` | names; attributes and labels; types, roles and generated ids | `fill` |
    /// | `og-hit` | a wide, invisible copy of a line, for the pointer | |
    Page,
}

pub(crate) struct Palette {
    pub background: Option<&'static str>,
    surface: &'static str,
    ink: &'static str,
    text: &'static str,
    muted: &'static str,
    stroke: &'static str,
    faint: &'static str,
    accent: &'static str,
    accent_surface: &'static str,
}

/// How to draw a mark.
pub(crate) struct Pen {
    pub class: &'static str,
    pub fill: &'static str,
    pub stroke: Option<&'static str>,
    /// Further attributes, each after a space.
    pub details: &'static str,
}

impl Theme {
    pub(crate) fn palette(self) -> Palette {
        match self {
            Self::Light => Palette {
                background: Some("#ffffff"),
                surface: "#fafafb",
                ink: "#18181b",
                text: "#3a3a42",
                muted: "#6b6b76",
                stroke: "#55555f",
                faint: "#cfcfd6",
                accent: "#4f52d9",
                accent_surface: "#eeeefc",
            },
            Self::Dark => Palette {
                background: Some("#17171b"),
                surface: "#24242a",
                ink: "#f4f4f6",
                text: "#d6d6dc",
                muted: "#a0a0ab",
                stroke: "#a0a0ab",
                faint: "#4a4a54",
                accent: "#a3a6fa",
                accent_surface: "#2b2b4d",
            },
            Self::Page => Palette {
                background: None,
                surface: "transparent",
                ink: "currentColor",
                text: "currentColor",
                muted: "currentColor",
                stroke: "currentColor",
                faint: "currentColor",
                accent: "currentColor",
                accent_surface: "transparent",
            },
        }
    }
}

impl Palette {
    pub fn pen(&self, paint: Paint) -> Pen {
        const FAINT_FILL: &str = r#" fill-opacity="0.04""#;
        let (class, fill, stroke, details) = match paint {
            Paint::Box => ("og-box", self.surface, Some(self.stroke), ""),
            Paint::Container => ("og-container", self.muted, Some(self.muted), FAINT_FILL),
            Paint::OmniedgeBox => ("og-omniedge-box", self.accent, Some(self.accent), FAINT_FILL),
            Paint::Frame => ("og-frame", "none", Some(self.faint), ""),
            Paint::Divider => ("og-divider", "none", Some(self.faint), r#" stroke-width="1""#),
            Paint::Diamond => ("og-diamond", self.accent_surface, Some(self.accent), ""),
            Paint::Line => ("og-line", "none", Some(self.stroke), ""),
            Paint::DashedLine => ("og-dashed", "none", Some(self.accent), r#" stroke-dasharray="5 4""#),
            Paint::Arrow => ("og-arrow", self.stroke, None, ""),
            Paint::DashedArrow => ("og-dashed-arrow", self.accent, None, ""),
            Paint::Port => ("og-port-body", self.background.unwrap_or("Canvas"), Some(self.stroke), ""),
            Paint::PortSign => ("og-port-sign", self.accent, None, ""),
        };
        Pen { class, fill, stroke, details }
    }

    pub fn text_pen(&self, voice: Voice) -> Pen {
        let (class, fill) = match voice {
            Voice::Title => ("og-title", self.ink),
            Voice::Plain => ("og-text", self.text),
            Voice::Untitled | Voice::Muted => ("og-muted", self.muted),
        };
        Pen { class, fill, stroke: None, details: if voice.is_bold() { r#" font-weight="600""# } else { "" } }
    }
}
