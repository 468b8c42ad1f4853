//! Writes a scene as SVG.

use std::fmt::{self, Display, Formatter, Write};

use serde::{Deserialize, Serialize};

use crate::bidi;
use crate::cast::{Cast, Member};
use crate::font::{FONT_FAMILY, Voice};
use crate::geometry::{Point, Rect, point};
use crate::pen::Pen;
use crate::scene::{Group, Mark, Paint, Subject};
use crate::sketch::Brush;
use crate::text::printable;
use crate::theme::{Palette, Theme};

const BEND_RADIUS: f64 = 5.0;

/// What a group's `<g>` says.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Tag<'a> {
    Element { id: &'a str, type_name: &'a str, kind: &'a str, is_movable: bool, tint: Option<usize> },
    Toggle { id: &'a str, is_collapsed: bool },
    Lifted(usize),
    Frame,
}

/// The kind of what is only hinted at.
const OUTSIDE: &str = "outside";

impl<'a> Tag<'a> {
    pub fn of(group: &Group, cast: &'a Cast) -> Self {
        match group.subject {
            Subject::Element(element) => {
                let Member { id, type_name, kind, is_hinted, is_movable, tint, .. } = &cast[element];
                let (kind, tint) = (if *is_hinted { OUTSIDE } else { kind }, tint.as_ref().map(|tint| tint.colour));
                Self::Element { id, type_name, kind, is_movable: *is_movable, tint }
            }
            Subject::Toggle(element) => {
                Self::Toggle { id: &cast[element].id, is_collapsed: cast[element].is_collapsed }
            }
            Subject::Lifted(count) => Self::Lifted(count),
            Subject::Frame => Self::Frame,
        }
    }
}

/// An `<svg>` around what `groups` appends.
pub(crate) fn document(bounds: Rect, theme: Theme, groups: &mut dyn FnMut(&mut String)) -> String {
    let mut out = fmt::from_fn(|f| Svg { theme }.start(f, bounds)).to_string();
    groups(&mut out);
    out + "</svg>\n"
}

/// Ends the line after what `write` appends, if that is anything.
pub(crate) fn on_own_line(out: &mut String, write: impl FnOnce(&mut String)) {
    let before = out.len();
    write(out);
    out.push_str(if out.len() > before { "\n" } else { "" });
}

pub(crate) fn write_group(out: &mut String, theme: Theme, tag: Tag, marks: &[Mark]) {
    _ = write!(out, "{}", fmt::from_fn(|f| Svg { theme }.group(f, tag, marks)));
}

/// A path for [`Theme::Page`]. Without a paint, it has the colour of a title.
pub(crate) fn write_path(out: &mut String, data: &str, paint: Option<Paint>, brush: &Brush) {
    let (svg, palette) = (Svg { theme: Theme::Page }, Theme::Page.palette());
    let pen = paint.map_or_else(|| Pen::for_text(&palette, Voice::Title, brush), |it| Pen::new(&palette, it, brush));
    _ = write!(out, r#"<path d="{data}"{}/>"#, fmt::from_fn(|f| svg.pen(f, &pen)));
}

/// Several times as fast as `write!`.
pub(crate) fn push_integer(out: &mut String, number: i64) {
    out.push_str(if number < 0 { "-" } else { "" });
    let (mut digits, mut first, mut rest) = ([0; 20], 20, number.unsigned_abs());
    while rest > 0 || first == digits.len() {
        first -= 1;
        (digits[first], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    digits[first..].iter().for_each(|&digit| out.push(char::from(digit & 0x7f)));
}

struct Svg {
    theme: Theme,
}

impl Svg {
    fn start(&self, f: &mut Formatter<'_>, bounds: Rect) -> fmt::Result {
        let [x, y, width, height] = numbers(bounds);
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        write!(f, r#" viewBox="{x} {y} {width} {height}" stroke-width="1.2" stroke-linejoin="round""#)?;
        write!(f, r#" font-family="{FONT_FAMILY}, 'Helvetica Neue', Arial, 'Noto Sans', sans-serif""#)?;
        self.class(f, "og-diagram")?;
        f.write_str(">\n")?;
        self.theme.palette().background.map_or(Ok(()), |background| {
            writeln!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{background}"/>"#)
        })
    }

    fn group(&self, f: &mut Formatter<'_>, tag: Tag, marks: &[Mark]) -> fmt::Result {
        // On paper there is nothing to click, so only the sign that there is more remains.
        if self.theme != Theme::Page && matches!(tag, Tag::Toggle { is_collapsed: false, .. }) {
            return Ok(());
        }
        let mut palette = self.theme.palette();
        f.write_str("<g")?;
        match tag {
            Tag::Element { id, type_name, kind, is_movable, tint } => {
                let key = if kind == OUTSIDE { OUTSIDE } else { "id" };
                write!(f, r#" data-{key}="{}" data-type="{}""#, Escaped(id), Escaped(type_name))?;
                let mut class = format!("og-{kind}");
                if matches!(marks.first(), Some(Mark::Rect { paint: Paint::Frame, .. })) {
                    class.push_str(" og-entered");
                }
                class.push_str(if is_movable { " og-movable" } else { "" });
                if let Some(tint) = tint {
                    write!(class, " og-part-{tint}")?;
                    palette = palette.tinted(tint);
                }
                self.class(f, class)?;
            }
            Tag::Toggle { id, is_collapsed } => {
                write!(f, r#" data-toggle="{}" data-collapsed="{is_collapsed}""#, Escaped(id))?;
                self.class(f, "og-toggle")?;
            }
            Tag::Lifted(count) => {
                write!(f, r#" data-count="{count}""#)?;
                self.class(f, "og-lifted")?;
            }
            Tag::Frame => {}
        }
        f.write_str(">")?;
        marks.iter().try_for_each(|mark| self.mark(f, &palette, &Brush::default(), mark))?;
        f.write_str("</g>")
    }

    fn mark(&self, f: &mut Formatter<'_>, palette: &Palette, brush: &Brush, mark: &Mark) -> fmt::Result {
        let paint = match mark {
            Mark::Brushed(brush, marks) => return marks.iter().try_for_each(|mark| self.mark(f, palette, brush, mark)),
            Mark::Rect { bounds, radius, paint } => {
                let [x, y, width, height] = numbers(*bounds);
                write!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}""#)?;
                paint
            }
            Mark::Ellipse { bounds, paint } => {
                let [x, y, rx, ry] =
                    [bounds.centre().x, bounds.centre().y, bounds.width / 2.0, bounds.height / 2.0].map(Number);
                write!(f, r#"<ellipse cx="{x}" cy="{y}" rx="{rx}" ry="{ry}""#)?;
                paint
            }
            Mark::Drum { bounds, lid, paint } => {
                let ([top, bottom], radii) = (bounds.grown(0.0, -lid).corners(), Pair(point(bounds.width / 2.0, *lid)));
                let [a, b, c, d] = [top, point(bottom.x, top.y), bottom, point(top.x, bottom.y)].map(Pair);
                write!(f, r#"<path d="M{a}A{radii} 0 0 1 {b}L{c}A{radii} 0 0 1 {d}Z""#)?;
                paint
            }
            Mark::Polygon { corners, paint } => {
                write!(f, r#"<path d="{}Z""#, Path { points: corners, radius: 0.0 })?;
                paint
            }
            Mark::Route { points, paint } | Mark::Stroke { points, paint } => {
                let path = Path { points, radius: if matches!(mark, Mark::Route { .. }) { BEND_RADIUS } else { 0.0 } };
                if self.theme == Theme::Page && matches!(paint, Paint::Line | Paint::DashedLine) {
                    write!(
                        f,
                        r#"<path d="{path}" class="og-hit" fill="none" stroke="transparent" stroke-width="12"/>"#
                    )?;
                }
                write!(f, r#"<path d="{path}""#)?;
                paint
            }
            Mark::Text { at, centred, font, scale, text } => {
                // Viewers disagree on which end of such text is its start, but not on its middle.
                let is_reversed = bidi::is_right_to_left(text);
                let x = if is_reversed && !centred { at.x + font.width(text) * scale / 2.0 } else { at.x };
                write!(
                    f,
                    r#"<text x="{}" y="{}" font-size="{}""#,
                    Number(x),
                    Number(at.y),
                    Number(font.size() * scale)
                )?;
                let traits = [
                    (*centred || is_reversed, r#" text-anchor="middle""#),
                    (is_reversed, r#" direction="rtl""#),
                    (font.is_bold, r#" font-weight="600""#),
                    (font.is_italic, r#" font-style="italic""#),
                    (font.is_underlined, r#" text-decoration="underline""#),
                ];
                traits
                    .into_iter()
                    .filter(|(applies, _)| *applies)
                    .try_for_each(|(_, attribute)| f.write_str(attribute))?;
                self.pen(f, &Pen::for_text(palette, font.voice, brush))?;
                return write!(f, ">{}</text>", Escaped(&bidi::with_marks(text)));
            }
        };
        self.pen(f, &Pen::new(palette, *paint, brush))?;
        f.write_str("/>")
    }

    fn pen(&self, f: &mut Formatter<'_>, pen: &Pen) -> fmt::Result {
        self.class(f, pen.class)?;
        let inks = [("fill", Some(&pen.fill)), ("stroke", pen.stroke.as_ref())].map(|(name, ink)| Some((name, ink?)));
        inks.iter().flatten().try_for_each(|(name, ink)| write!(f, r#" {name}="{}""#, ink.colour))?;
        let chosen: Vec<String> = inks
            .iter()
            .flatten()
            .filter_map(|(name, ink)| Some(format!("--og-{name}:{}", ink.chosen.as_ref()?)))
            .collect();
        if self.theme == Theme::Page && !chosen.is_empty() {
            write!(f, r#" style="{}""#, chosen.join(";"))?;
        }
        if let Some(width) = pen.width {
            write!(f, r#" stroke-width="{}""#, Number(width))?;
        }
        f.write_str(pen.dashes)?;
        f.write_str(if pen.is_faint { r#" fill-opacity="0.04""# } else { "" })
    }

    fn class(&self, f: &mut Formatter<'_>, class: impl Display) -> fmt::Result {
        if self.theme == Theme::Page { write!(f, r#" class="{class}""#) } else { Ok(()) }
    }
}

/// Path data whose bends are rounded so much.
struct Path<'a> {
    points: &'a [Point],
    radius: f64,
}

impl Display for Path<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (Some(&first), Some(&last)) = (self.points.first(), self.points.last()) else { return Ok(()) };
        write!(f, "M{}", Pair(first))?;
        for &[from, bend, to] in self.points.array_windows() {
            let radius = self.radius.min((bend - from).length() / 2.0).min((to - bend).length() / 2.0);
            let [before, after] = [from, to].map(|other| Pair(bend + bend.towards(other) * radius));
            write!(f, "L{before}")?;
            if self.radius > 0.0 {
                write!(f, "Q{} {after}", Pair(bend))?;
            }
        }
        write!(f, "L{}", Pair(last))
    }
}

fn numbers(rect: Rect) -> [Number; 4] {
    [rect.x, rect.y, rect.width, rect.height].map(Number)
}

struct Pair(Point);

impl Display for Pair {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Number(self.0.x), Number(self.0.y))
    }
}

struct Number(f64);

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Most are whole, and those are much quicker to write.
        match self.0 as i32 {
            whole if f64::from(whole) == self.0 => whole.fmt(f),
            _ => write!(f, "{}", (self.0 * 100.0).round() / 100.0),
        }
    }
}

/// Any text, fit for an attribute's value or an element's content.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // A parser would turn the white space into plain spaces.
            '"' | '\'' | '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(c)),
            _ => f.write_char(printable(c)),
        })
    }
}
