//! Values before they have a type.

use omnigraph_graph::{Collection, EnumId, Graph, Schema, Value, ValueType};
use omnigraph_lang::{Document, File, print_name, print_value};

use crate::xml::{is_writable, lowered};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Datum {
    Bool(bool),
    Int(i64),
    Float(f64),
    String(String),
    Locator(String),
    Literal(String),
    Collection(Collection, Vec<Datum>),
    Tuple(Vec<Datum>),
    /// A value that XML blurs, with its `.omni` spelling.
    Spelled(Box<Datum>, String),
    /// Nothing but the spelling.
    Written(String),
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        let plain = Self::String(writable(text));
        if is_writable(text) { plain } else { Self::Spelled(plain.into(), quoted(text)) }
    }
}

impl Datum {
    /// A literal in an open attribute does not say which enumeration it is of, so it is spelled too.
    pub fn of(schema: &Schema, value: &Value, is_declared: bool) -> Self {
        let mut is_blurred = false;
        let plain = plain(schema, value, &mut |leaf| {
            is_blurred |= match leaf {
                Value::Enum(id, position) => !is_declared || !is_bare(schema.literal(*id, *position)),
                other => other
                    .as_str()
                    .is_some_and(|text| !is_writable(text) || matches!(other, Value::Locator(_)) && !is_bare(text)),
            };
        });
        if is_blurred { Self::Spelled(plain.into(), print_value(schema, value, false)) } else { plain }
    }

    /// Unless it has been spelled for nothing else.
    pub fn plain(&self) -> &Self {
        if let Self::Spelled(plain, _) = self { plain } else { self }
    }

    pub fn as_text(&self) -> Option<&str> {
        match self.plain() {
            Self::String(text) | Self::Locator(text) | Self::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// Like `as_text`, with the characters that XML cannot hold.
    pub fn exact_text(&self) -> Option<String> {
        let exact = matches!(self, Self::Spelled(..)).then(|| self.value(&Graph::default(), &ValueType::String, None));
        exact.flatten().as_ref().and_then(Value::as_str).or(self.as_text()).map(String::from)
    }

    pub fn as_int(&self) -> Option<i64> {
        if let Self::Int(number) = self { Some(*number) } else { self.as_text()?.trim().parse().ok() }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(flag) => Some(*flag),
            Self::Int(number @ (0 | 1)) => Some(*number == 1),
            other => parse_bool(other.as_text()?),
        }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::Collection(_, items) | Self::Tuple(items) = self.plain() { items } else { &[] }
    }

    /// The text of a value that has no parts.
    pub fn atom(&self) -> Option<String> {
        Some(match self.plain() {
            Self::Bool(flag) => flag.to_string(),
            Self::Int(number) => number.to_string(),
            Self::Float(number) => format!("{number:?}"),
            other => other.as_text()?.into(),
        })
    }

    /// As in `.omni` text, so that it says its own type.
    pub fn spelling(&self) -> String {
        let list = || Vec::from_iter(self.items().iter().map(Self::spelling)).join(", ");
        match self {
            Self::Spelled(_, text) | Self::Written(text) => text.clone(),
            Self::String(text) => quoted(text),
            Self::Locator(text) => format!("locator({})", quoted(text)),
            Self::Literal(word) if matches!(&**word, "true" | "false") => format!("`{word}`"),
            Self::Literal(word) => print_name(word),
            Self::Collection(Collection::Seq, _) => format!("[{}]", list()),
            Self::Collection(Collection::Set, _) => format!("{{{}}}", list()),
            Self::Collection(Collection::Bag, _) => format!("bag{{{}}}", list()),
            Self::Tuple(_) => format!("tup({})", list()),
            atom => atom.atom().unwrap_or_default(),
        }
    }

    pub fn for_each_literal<'a>(&'a self, visit: &mut impl FnMut(&'a str)) {
        match self {
            Self::Literal(literal) => visit(literal),
            Self::Collection(_, items) | Self::Tuple(items) => items.iter().for_each(|it| it.for_each_literal(visit)),
            _ => {}
        }
    }

    /// As a value of a type, if it can be read as one. `literals` is where an open attribute's literals belong. A
    /// spelling counts only while the plain value beside it is unchanged.
    pub fn value(&self, graph: &Graph, ty: &ValueType, literals: Option<EnumId>) -> Option<Value> {
        let schema = graph.schema();
        let all = |items: &[Self], ty: &ValueType| {
            items.iter().map(|it| it.value(graph, ty, literals)).collect::<Option<_>>()
        };
        let literal =
            |id: EnumId, word: &str| schema.enum_type(id).position(word).map(|position| Value::Enum(id, position));
        Some(match (ty, self) {
            (_, Self::Written(text)) => Document::value(graph, &File::new("", &**text), ty)
                .ok()
                .or_else(|| Self::String(text.clone()).value(graph, ty, literals))?,
            (_, Self::Spelled(plain, text)) => {
                let spelled = Document::value(graph, &File::new("", &**text), ty).ok();
                let is_current = |value: &Value| {
                    format!("{:?}", Self::of(schema, value, true).plain().trimmed()) == format!("{:?}", plain.trimmed())
                };
                spelled.filter(is_current).or_else(|| plain.value(graph, ty, literals))?
            }
            (ValueType::Any, Self::Bool(flag)) => Value::Bool(*flag),
            (ValueType::Any, Self::Int(number)) => Value::Int(*number),
            (ValueType::Any | ValueType::Float, Self::Float(number)) => Value::Float(*number),
            (ValueType::Any, Self::String(text)) => text.as_str().into(),
            (ValueType::Any, Self::Locator(text)) => Value::Locator(text.as_str().into()),
            (ValueType::Any, Self::Literal(word)) => {
                literals.and_then(|id| literal(id, word)).unwrap_or_else(|| word.as_str().into())
            }
            (ValueType::Any, Self::Collection(kind, items)) => Value::collection(*kind, all(items, ty)?),
            (ValueType::Any, Self::Tuple(items)) => Value::Tuple(Vec::into(all(items, ty)?)),
            (ValueType::Bool, _) => Value::Bool(self.as_bool()?),
            (ValueType::Int, _) => Value::Int(self.as_int()?),
            (ValueType::Float, _) => Value::Float(parse_float(&self.atom()?)?),
            (ValueType::String, _) => self.atom()?.as_str().into(),
            (ValueType::Locator, _) => Value::Locator(self.as_text()?.into()),
            // GrGen.NET puts the enumeration's name before a literal.
            (ValueType::Enum(id), _) => {
                let word = self.as_text()?;
                literal(*id, word).or_else(|| literal(*id, word.trim().rsplit("::").next()?))?
            }
            (ValueType::Collection(kind, item), Self::Collection(_, items)) => {
                Value::collection(*kind, all(items, item)?)
            }
            (ValueType::Tuple(types), Self::Tuple(items)) if types.len() == items.len() => Value::Tuple(
                items.iter().zip(types).map(|(it, ty)| it.value(graph, ty, literals)).collect::<Option<_>>()?,
            ),
            _ => return None,
        })
    }

    /// As it is read back, since literals and locators lose their padding.
    fn trimmed(&self) -> Self {
        match self {
            Self::Literal(text) => Self::Literal(text.trim().into()),
            Self::Locator(text) => Self::Locator(text.trim().into()),
            Self::Collection(kind, items) => Self::Collection(*kind, items.iter().map(Self::trimmed).collect()),
            Self::Tuple(items) => Self::Tuple(items.iter().map(Self::trimmed).collect()),
            other => other.clone(),
        }
    }

    /// The atom that a tag's text says, for the tags of GXL and GraphML and those that tools write in their place.
    /// `Err` holds it as a string, if the text contradicts the tag.
    pub fn parse(tag: &str, text: &str) -> Option<Result<Self, Self>> {
        let parsed = match &*lowered(tag) {
            "bool" | "boolean" => parse_bool(text).map(Self::Bool),
            "int" | "integer" | "long" | "short" | "byte" => match text.trim().parse() {
                Ok(number) => Some(Self::Int(number)),
                // Digits that do not fit would be rounded.
                Err(_) if text.contains('.') => {
                    return Some(Err(parse_float(text).map_or_else(|| Self::String(text.into()), Self::Float)));
                }
                Err(_) => None,
            },
            "float" | "double" | "real" => parse_float(text).map(Self::Float),
            "string" | "str" | "text" | "char" => Some(Self::String(text.into())),
            "enum" => Some(Self::Literal(text.trim().into())),
            _ => return None,
        };
        Some(parsed.ok_or_else(|| Self::String(text.into())))
    }

    /// What to count, if `parse` has made this of a number and could not take that as it stands.
    pub fn doubt(&self, text: &str) -> Option<&'static str> {
        let has_comma = matches!(self, Self::Float(_)) && text.contains(',');
        has_comma.then_some("numbers whose comma is taken for a decimal point")
    }

    /// What to count, if `parse` has refused this text only because a model's numbers are finite.
    pub fn infinity(text: &str) -> Option<&'static str> {
        let is_it = text.trim().parse::<f64>().is_ok_and(|number| !number.is_finite());
        is_it.then_some("numbers that are not finite, read as text")
    }
}

fn plain(schema: &Schema, value: &Value, leaf: &mut dyn FnMut(&Value)) -> Datum {
    let mut all = |items: &[Value]| items.iter().map(|item| plain(schema, item, leaf)).collect();
    let datum = match (value, value.as_collection()) {
        (_, Some((kind, items))) => return Datum::Collection(kind, all(items)),
        (Value::Tuple(items), _) => return Datum::Tuple(all(items)),
        (Value::Bool(flag), _) => Datum::Bool(*flag),
        (Value::Int(number), _) => Datum::Int(*number),
        (Value::Float(number), _) => Datum::Float(*number),
        (Value::Locator(text), _) => Datum::Locator(writable(text)),
        (Value::Enum(id, position), _) => Datum::Literal(writable(schema.literal(*id, *position))),
        _ => Datum::String(writable(&schema.describe_value(value))),
    };
    leaf(value);
    datum
}

fn is_bare(text: &str) -> bool {
    is_writable(text) && text.trim() == text
}

fn writable(text: &str) -> String {
    text.replace(|c: char| !is_writable(c.encode_utf8(&mut [0; 4])), "\u{fffd}")
}

fn quoted(text: &str) -> String {
    print_value(&Schema::default(), &text.into(), false)
}

fn parse_bool(text: &str) -> Option<bool> {
    match &*text.trim().to_ascii_lowercase() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// A model holds only finite numbers. Tools in some countries write a comma for the point.
fn parse_float(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).ok().filter(|number: &f64| number.is_finite())
}
