//! The colours of each theme.

/// The number of colours for parts.
pub(crate) const TINTS: usize = 6;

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
    /// says otherwise, marks are drawn in `currentColor`, and ports, toggles and pills are filled with `Canvas`.
    /// A mark whose colours a style has chosen has them in `--og-fill` and `--og-stroke` too, as `light-dark(…)`.
    ///
    /// | class | marks | properties to set |
    /// | --- | --- | --- |
    /// | `og-diagram` | the `<svg>` | |
    /// | `og-node`, `og-omniedge`, `og-port` | an element's `<g>`, which has its `data-id` and `data-type` | |
    /// | `og-movable` | also on the `<g>` of an element whose position can be chosen | `cursor` |
    /// | `og-box` | a node | `fill`, `stroke` |
    /// | `og-container` | a node with contents; its fill is faint, to let lines show | `fill`, `stroke` |
    /// | `og-omniedge-box` | an omniedge with contents or ports; faint too | `fill`, `stroke` |
    /// | `og-frame` | the border for the model's own ports | `stroke` |
    /// | `og-divider` | a rule within a box | `stroke` |
    /// | `og-diamond` | a diamond | `fill`, `stroke` |
    /// | `og-line`, `og-dashed` | a solid line, a dashed line | `stroke` |
    /// | `og-arrow` | a filled arrow | `fill` |
    /// | `og-hollow`, `og-solid` | a hollow arrowhead or a qualifier; a filled head, dot or bar | `fill`, `stroke` |
    /// | `og-detail` | a stroke in an arrowhead or an outline | `stroke` |
    /// | `og-row` | a row, or a figure without a border | `fill` |
    /// | `og-port-body` | a port's square | `fill`, `stroke` |
    /// | `og-port-sign` | the sign of its direction | `fill` |
    /// | `og-title`, `og-text`, `og-muted` | names; attributes and labels; types, roles and generated ids | `fill` |
    /// | `og-hit` | a wide, invisible copy of a line, for the pointer | |
    /// | `og-closed` | also on a box that is collapsed, or whose contents the level hides | `fill` |
    /// | `og-toggle` | a `<g>` with an element's id as `data-toggle`, and `data-collapsed` `true` or `false` | `cursor` |
    /// | `og-toggle-body`, `og-toggle-sign` | its disc; its plus or minus | `fill`, `stroke`; `stroke` |
    /// | `og-lifted` | the `<g>` of merged lines, with `data-count` and no `data-id` | |
    /// | `og-lifted-line`, `og-lifted-arrow` | its dotted line; its arrowheads and its junction | `stroke`; `fill` |
    /// | `og-count` | the pill behind its count | `fill`, `stroke` |
    /// | `og-entered` | also on the entered element's `<g>`, whose outline is an `og-frame` | |
    /// | `og-outside` | a `<g>` for something outside that element, with `data-outside` in place of `data-id` | |
    /// | `og-hint` | its dashed box | `stroke` |
    /// | `og-part-0` to `og-part-5` | also on the `<g>` of an element in a tinted part, by its index modulo 6 | |
    /// | `og-tag` | the pill behind a part's name | `fill`, `stroke` |
    /// | `og-badge` | the text in a pill | `fill` |
    Page,
}

pub(crate) struct Palette {
    pub is_dark: bool,
    pub background: Option<&'static str>,
    pub surface: &'static str,
    pub ink: &'static str,
    pub text: &'static str,
    pub muted: &'static str,
    pub stroke: &'static str,
    pub container: &'static str,
    pub faint: &'static str,
    pub accent: &'static str,
    pub accent_surface: &'static str,
    pub closed_surface: &'static str,
    /// An outline and a fill for each part. The hues are Okabe and Ito's, which colour-blind readers can tell apart.
    tints: Option<[[&'static str; 2]; TINTS]>,
}

impl Theme {
    pub(crate) fn palette(self) -> Palette {
        match self {
            Self::Light => Palette {
                is_dark: false,
                background: Some("#ffffff"),
                surface: "#fafafb",
                ink: "#18181b",
                text: "#2e2e35",
                muted: "#5f5f6a",
                stroke: "#45454e",
                container: "#6b6b76",
                faint: "#cfcfd6",
                accent: "#4f52d9",
                accent_surface: "#eeeefc",
                closed_surface: "#f1f1f4",
                tints: Some([
                    ["#0072b2", "#e0eff8"],
                    ["#b87a00", "#fdf1d6"],
                    ["#00855f", "#dcf3ea"],
                    ["#b4568a", "#f9e6f0"],
                    ["#c24f00", "#fce6d8"],
                    ["#7d7600", "#faf8cf"],
                ]),
            },
            Self::Dark => Palette {
                is_dark: true,
                background: Some("#17171b"),
                surface: "#24242a",
                ink: "#f4f4f6",
                text: "#d6d6dc",
                muted: "#a0a0ab",
                stroke: "#a0a0ab",
                container: "#a0a0ab",
                faint: "#4a4a54",
                accent: "#a3a6fa",
                accent_surface: "#2b2b4d",
                closed_surface: "#2b2b32",
                tints: Some([
                    ["#56b4e9", "#173041"],
                    ["#e69f00", "#3a2e12"],
                    ["#2fc79b", "#13352c"],
                    ["#e095bf", "#3b2533"],
                    ["#f5823a", "#3f2515"],
                    ["#f0e442", "#363416"],
                ]),
            },
            Self::Page => Palette {
                is_dark: false,
                background: None,
                surface: "transparent",
                ink: "currentColor",
                text: "currentColor",
                muted: "currentColor",
                stroke: "currentColor",
                container: "currentColor",
                faint: "currentColor",
                accent: "currentColor",
                accent_surface: "transparent",
                closed_surface: "transparent",
                tints: None,
            },
        }
    }
}

impl Palette {
    /// The palette for the elements of a tinted part.
    pub fn tinted(self, colour: usize) -> Self {
        let Some([stroke, fill]) = self.tints.map(|tints| tints[colour]) else { return self };
        Self {
            stroke,
            accent: stroke,
            container: stroke,
            surface: fill,
            accent_surface: fill,
            closed_surface: fill,
            ..self
        }
    }
}
