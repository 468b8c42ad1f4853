//! What the styles say about one element or end.
#![allow(missing_docs)]

use alloc::{borrow::Cow, string::String, vec::Vec};

use omnigraph_graph::{Schema, Value};

use crate::{Colour, Course, Dash, Flow, Head, Outline, Property, Word};

/// More items than any text shows.
const MOST_PARAGRAPHS: usize = 200;
/// More characters than any paragraph shows.
const MOST_CHARS: usize = 10_000;
const MOST_PIXELS: f64 = 10_000.0;

pub type Paragraphs = Vec<String>;

/// `None` leaves a property to the default notation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    /// Whether its type has any style.
    pub is_styled: bool,
    pub outline: Option<Outline>,
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub fill: Option<Colour>,
    pub stroke: Option<Colour>,
    pub ink: Option<Colour>,
    pub line: Option<Dash>,
    pub thickness: Option<f64>,
    pub divider: Option<Dash>,
    pub header: Option<Paragraphs>,
    pub label: Option<Paragraphs>,
    pub note: Option<Paragraphs>,
    pub outside: Option<Paragraphs>,
    pub compartments: Option<Vec<Paragraphs>>,
    pub bold: Option<bool>,
    pub italic: Option<bool>,
    pub underline: Option<bool>,
    /// What makes a line of a compartment bold, italic or underlined.
    pub marks: [Option<String>; 3],
    pub head: Option<Head>,
    pub tail: Option<Head>,
    /// The label and the note at the tail, then those at the head.
    pub tip_texts: [[Option<Paragraphs>; 2]; 2],
    pub middle: Option<Paragraphs>,
    pub qualifier: Option<Paragraphs>,
    /// Lines with the same key share their way to a target.
    pub trunk: Option<String>,
    pub flow: Option<Flow>,
    pub route: Option<Course>,
}

impl Look {
    /// A value that the property cannot take leaves it as it was.
    pub(crate) fn set(&mut self, property: Property, schema: &Schema, value: &Value) {
        fn choose<T>(place: &mut Option<T>, choice: Option<T>) {
            *place = choice.or(place.take());
        }
        let text = || describe(schema, value);
        let lines = || Some(paragraphs(schema, value));
        let pixels = |most: f64| match *value {
            Value::Int(number) => Some((number as f64).clamp(0.0, most)),
            Value::Float(number) => Some(number.clamp(0.0, most)),
            _ => None,
        };
        let flag = if let Value::Bool(flag) = *value { Some(flag) } else { None };
        match property {
            Property::Outline => choose(&mut self.outline, Word::parse(&text())),
            Property::Width => choose(&mut self.width, pixels(MOST_PIXELS)),
            Property::Height => choose(&mut self.height, pixels(MOST_PIXELS)),
            Property::Fill => choose(&mut self.fill, Colour::parse(&text())),
            Property::Stroke => choose(&mut self.stroke, Colour::parse(&text())),
            Property::Ink => choose(&mut self.ink, Colour::parse(&text())),
            Property::Line => choose(&mut self.line, Word::parse(&text())),
            Property::Thickness => choose(&mut self.thickness, pixels(8.0)),
            Property::Divider => choose(&mut self.divider, Word::parse(&text())),
            Property::Header => self.header = lines(),
            Property::Label => self.label = lines(),
            Property::Note => self.note = lines(),
            Property::Outside => self.outside = lines(),
            Property::Compartments => {
                self.compartments = Some(items(value).map(|item| paragraphs(schema, item)).collect());
            }
            Property::Bold => choose(&mut self.bold, flag),
            Property::Italic => choose(&mut self.italic, flag),
            Property::Underline => choose(&mut self.underline, flag),
            Property::BoldMark => self.marks[0] = Some(text().into()),
            Property::ItalicMark => self.marks[1] = Some(text().into()),
            Property::UnderlineMark => self.marks[2] = Some(text().into()),
            Property::Head => choose(&mut self.head, Word::parse(&text())),
            Property::Tail => choose(&mut self.tail, Word::parse(&text())),
            Property::TailLabel => self.tip_texts[0][0] = lines(),
            Property::TailNote => self.tip_texts[0][1] = lines(),
            Property::HeadLabel => self.tip_texts[1][0] = lines(),
            Property::HeadNote => self.tip_texts[1][1] = lines(),
            Property::Middle => self.middle = lines(),
            Property::Qualifier => self.qualifier = lines(),
            Property::Trunk => self.trunk = (flag != Some(false)).then(|| text().into()),
            Property::Flow => choose(&mut self.flow, Word::parse(&text())),
            Property::Route => choose(&mut self.route, Word::parse(&text())),
        }
    }
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_collection().map_or(core::slice::from_ref(value), |collection| collection.1).iter().take(MOST_PARAGRAPHS)
}

fn paragraphs(schema: &Schema, value: &Value) -> Paragraphs {
    let is_cut = value.as_collection().is_some_and(|collection| collection.1.len() > MOST_PARAGRAPHS);
    // A blank paragraph shows nothing, and most are blank.
    let all = items(value).map(|item| describe(schema, item)).filter(|text| !text.is_empty());
    all.map(String::from).chain(is_cut.then(|| "…".into())).collect()
}

fn describe<'v>(schema: &Schema, value: &'v Value) -> Cow<'v, str> {
    let Some(text) = value.as_str() else { return schema.describe_value(value).into() };
    let cut = if text.len() > MOST_CHARS { text.char_indices().nth(MOST_CHARS) } else { None };
    cut.map_or(text.into(), |(cut, _)| [&text[..cut], "…"].concat().into())
}
