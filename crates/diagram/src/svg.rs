//! Writes a scene as SVG.

use std::fmt::{self, Display, Formatter, Write};

use crate::cast::Cast;
use crate::font::FONT_FAMILY;
use crate::geometry::Point;
use crate::scene::{Group, Mark, Paint, Scene, Subject};
use crate::text::printable;
use crate::theme::{Palette, Pen, Theme};

const BEND_RADIUS: f64 = 5.0;

pub(crate) struct Svg<'a> {
    pub scene: &'a Scene,
    pub cast: &'a Cast,
    pub theme: Theme,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (width, height) = (Number(self.scene.size.width), Number(self.scene.size.height));
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        write!(f, r#" viewBox="0 0 {width} {height}" stroke-width="1.2" stroke-linejoin="round""#)?;
        write!(f, r#" font-family="{FONT_FAMILY}, 'Helvetica Neue', Arial, sans-serif""#)?;
        self.class(f, "og-diagram")?;
        f.write_str(">\n")?;
        if let Some(background) = self.theme.palette().background {
            writeln!(f, r#"<rect width="{width}" height="{height}" fill="{background}"/>"#)?;
        }
        self.scene.groups.iter().try_for_each(|group| self.group(f, group))?;
        f.write_str("</svg>\n")
    }
}

impl Svg<'_> {
    fn group(&self, f: &mut Formatter<'_>, group: &Group) -> fmt::Result {
        // On paper there is nothing to click, so only the sign that there is more remains.
        if self.theme != Theme::Page && matches!(group.subject, Subject::Toggle(e) if !self.cast[e].is_collapsed) {
            return Ok(());
        }
        let mut palette = self.theme.palette();
        f.write_str("<g")?;
        match group.subject {
            Subject::Element(element) => {
                let member = &self.cast[element];
                let (key, kind) = if member.is_hinted { ("outside", "outside") } else { ("id", member.kind) };
                write!(f, r#" data-{key}="{}" data-type="{}""#, Escaped(&member.id), Escaped(&member.type_name))?;
                let mut class = format!("og-{kind}");
                if matches!(group.marks.first(), Some(Mark::Rect { paint: Paint::Frame, .. })) {
                    class.push_str(" og-entered");
                }
                if let Some(tint) = &member.tint {
                    write!(class, " og-part-{}", tint.colour)?;
                    palette = palette.tinted(tint.colour);
                }
                self.class(f, class)?;
            }
            Subject::Toggle(element) => {
                let member = &self.cast[element];
                write!(f, r#" data-toggle="{}" data-collapsed="{}""#, Escaped(&member.id), member.is_collapsed)?;
                self.class(f, "og-toggle")?;
            }
            Subject::Lifted(count) => {
                write!(f, r#" data-count="{count}""#)?;
                self.class(f, "og-lifted")?;
            }
            Subject::Frame => {}
        }
        f.write_str(">")?;
        group.marks.iter().try_for_each(|mark| self.mark(f, &palette, mark))?;
        f.write_str("</g>\n")
    }

    fn mark(&self, f: &mut Formatter<'_>, palette: &Palette, mark: &Mark) -> fmt::Result {
        let paint = match mark {
            Mark::Rect { bounds, radius, paint } => {
                let [x, y, width, height] = [bounds.x, bounds.y, bounds.width, bounds.height].map(Number);
                write!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}""#)?;
                paint
            }
            Mark::Polygon { corners, paint } => {
                f.write_str(r#"<path d=""#)?;
                for (index, &corner) in corners.iter().enumerate() {
                    write!(f, "{}{}", if index == 0 { 'M' } else { 'L' }, Pair(corner))?;
                }
                f.write_str(r#"Z""#)?;
                paint
            }
            Mark::Route { points, paint } => {
                if self.theme == Theme::Page && matches!(paint, Paint::Line | Paint::DashedLine) {
                    let look = r#"class="og-hit" fill="none" stroke="transparent" stroke-width="12""#;
                    write!(f, r#"<path d="{}" {look}/>"#, Rounded(points))?;
                }
                write!(f, r#"<path d="{}""#, Rounded(points))?;
                paint
            }
            Mark::Text { at, centred, voice, scale, text } => {
                let font_size = Number(voice.font_size() * scale);
                write!(f, r#"<text x="{}" y="{}" font-size="{font_size}""#, Number(at.x), Number(at.y))?;
                if *centred {
                    f.write_str(r#" text-anchor="middle""#)?;
                }
                self.pen(f, &palette.text_pen(*voice))?;
                return write!(f, ">{}</text>", Escaped(text));
            }
        };
        self.pen(f, &palette.pen(*paint))?;
        f.write_str("/>")
    }

    fn pen(&self, f: &mut Formatter<'_>, pen: &Pen) -> fmt::Result {
        self.class(f, pen.class)?;
        write!(f, r#" fill="{}""#, pen.fill)?;
        if let Some(stroke) = pen.stroke {
            write!(f, r#" stroke="{stroke}""#)?;
        }
        f.write_str(pen.details)
    }

    fn class(&self, f: &mut Formatter<'_>, class: impl Display) -> fmt::Result {
        if self.theme == Theme::Page { write!(f, r#" class="{class}""#) } else { Ok(()) }
    }
}

/// The path data of a route.
struct Rounded<'a>(&'a [Point]);

impl Display for Rounded<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (Some(&first), Some(&last)) = (self.0.first(), self.0.last()) else { return Ok(()) };
        write!(f, "M{}", Pair(first))?;
        for &[from, bend, to] in self.0.array_windows() {
            let radius = BEND_RADIUS.min((bend - from).length() / 2.0).min((to - bend).length() / 2.0);
            let [before, after] = [from, to].map(|other| Pair(bend + bend.towards(other) * radius));
            write!(f, "L{before}Q{} {after}", Pair(bend))?;
        }
        write!(f, "L{}", Pair(last))
    }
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
        write!(f, "{}", (self.0 * 100.0).round() / 100.0)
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
