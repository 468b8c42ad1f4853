//! What a look says, as text and brushes.

use std::borrow::Cow;

use omnigraph_style::{Look, Paragraphs};

use crate::font::{Font, Voice};
use crate::sketch::Brush;
use crate::text::{Fit, Text};

/// Whether the look does without the type's name and the list of attributes.
pub(super) fn starts_blank(look: &Look) -> bool {
    look.outline.is_some() || look.label.is_some()
}

pub(super) fn brush(look: &Look) -> Brush {
    Brush {
        fill: look.fill,
        stroke: look.stroke,
        ink: look.ink,
        dash: look.line,
        thickness: look.thickness,
        ground: None,
    }
}

/// The brush of an end's line.
pub(super) fn over(role: &Look, under: Brush) -> Brush {
    Brush {
        stroke: role.stroke.or(under.stroke),
        ink: role.ink.or(under.ink),
        dash: role.line.or(under.dash),
        thickness: role.thickness.or(under.thickness),
        ..under
    }
}

pub(super) fn text(paragraphs: Option<&Paragraphs>, voice: Voice) -> Option<Text> {
    let mut text = Text::default();
    paragraphs?.iter().for_each(|paragraph| text.push(voice, paragraph));
    Some(text)
}

/// The header, the label and the note; the first two with what stands in for them if the look has none.
pub(super) fn label(look: &Look, voice: Voice, header: Text, name: Text) -> Text {
    let dress = |font: Font| Font {
        is_bold: look.bold.unwrap_or(font.is_bold),
        is_italic: look.italic.unwrap_or_default(),
        is_underlined: look.underline.unwrap_or_default(),
        ..font
    };
    // A title's box grows with it, while any other label must find room among the lines.
    let fit = |paragraph: &str| if voice == Voice::Title { Fit::whole(paragraph) } else { Fit::BRIEF };
    let mut all = text(look.header.as_ref(), Voice::Muted).unwrap_or(header);
    match &look.label {
        Some(paragraphs) => paragraphs.iter().for_each(|text| all.push_within(fit(text), dress(voice.into()), text)),
        None => name.lines().iter().for_each(|(font, line)| all.push(dress(*font), line)),
    }
    all.append(text(look.note.as_ref(), Voice::Muted).unwrap_or_default());
    all
}

pub(super) fn section(look: &Look, rows: &Paragraphs) -> Text {
    let mut text = Text::default();
    for row in rows {
        let mut row = Cow::from(row);
        let [is_bold, is_italic, is_underlined] = look.marks.each_ref().map(|mark| {
            let mark = mark.as_deref().filter(|mark| !mark.is_empty() && row.contains(mark));
            mark.inspect(|mark| row = row.replace(mark, "").into()).is_some()
        });
        text.push_within(Fit::WIDE, Font { voice: Voice::Plain, is_bold, is_italic, is_underlined }, &row);
    }
    text
}
