//! Attribute values and their types.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::cmp::Ordering;

use crate::EnumId;

/// The value of an attribute. Cloning is cheap. Values are totally ordered, so that sets and bags have one form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A 64-bit integer.
    Int(i64),
    /// A 64-bit floating-point number.
    Float(f64),
    /// Text.
    String(Arc<str>),
    /// The address of something outside the model. It is never followed.
    Locator(Arc<str>),
    /// A literal of an enumeration, by its position.
    Enum(EnumId, u32),
    /// A sequence, set or bag. Build one with [`Value::collection`], which keeps sets and bags sorted.
    #[non_exhaustive]
    Collection(Collection, Arc<[Value]>),
    /// A fixed number of values, each of its own type.
    Tuple(Arc<[Value]>),
}

/// How a collection treats order and repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Collection {
    /// Keeps order and repeats.
    Seq,
    /// Keeps neither.
    Set,
    /// Keeps repeats.
    Bag,
}

impl Collection {
    /// The name of this collection in `.omni` text.
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Seq => "seq",
            Self::Set => "set",
            Self::Bag => "bag",
        }
    }
}

/// The type of an attribute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueType {
    /// `bool`
    Bool,
    /// `int`
    Int,
    /// `float`
    Float,
    /// `string`
    String,
    /// `locator`
    Locator,
    /// A declared enumeration.
    Enum(EnumId),
    /// `seq<T>`, `set<T>` or `bag<T>`
    Collection(Collection, Box<ValueType>),
    /// `tup<T, …>`
    Tuple(Vec<ValueType>),
    /// Known only from the value: the type of an open attribute.
    Any,
}

impl Value {
    /// A sequence, set or bag of these items.
    pub fn collection(kind: Collection, mut items: Vec<Value>) -> Self {
        if kind != Collection::Seq {
            items.sort();
        }
        if kind == Collection::Set {
            items.dedup();
        }
        Self::Collection(kind, items.into())
    }

    /// The kind and items of a sequence, set or bag.
    pub fn as_collection(&self) -> Option<(Collection, &[Value])> {
        match self {
            Self::Collection(kind, items) => Some((*kind, items)),
            _ => None,
        }
    }

    /// The text of a string or a locator.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) | Self::Locator(text) => Some(text),
            _ => None,
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Bool(_) => 0,
            Self::Int(_) => 1,
            Self::Float(_) => 2,
            Self::String(_) => 3,
            Self::Locator(_) => 4,
            Self::Enum(..) => 5,
            Self::Collection(..) => 6,
            Self::Tuple(_) => 7,
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b).unwrap_or_else(|| a.total_cmp(b)),
            (Self::String(a), Self::String(b)) | (Self::Locator(a), Self::Locator(b)) => a.cmp(b),
            (Self::Enum(a, i), Self::Enum(b, j)) => (a, i).cmp(&(b, j)),
            (Self::Collection(k, a), Self::Collection(l, b)) => (k, a).cmp(&(l, b)),
            (Self::Tuple(a), Self::Tuple(b)) => a.cmp(b),
            _ => self.rank().cmp(&other.rank()),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl From<&str> for Value {
    fn from(value: &str) -> Self {
        Self::String(value.into())
    }
}

impl ValueType {
    /// What an attribute of this type holds when it is unset and has no default.
    pub fn zero(&self) -> Value {
        match self {
            Self::Bool | Self::Any => Value::Bool(false),
            Self::Int => Value::Int(0),
            Self::Float => Value::Float(0.0),
            Self::String => Value::String("".into()),
            Self::Locator => Value::Locator("".into()),
            Self::Enum(id) => Value::Enum(*id, 0),
            Self::Collection(kind, _) => Value::collection(*kind, Vec::new()),
            Self::Tuple(parts) => Value::Tuple(parts.iter().map(Self::zero).collect()),
        }
    }

    /// Whether the value is of this type as it is.
    pub fn admits(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Any, _)
            | (Self::Bool, Value::Bool(_))
            | (Self::Int, Value::Int(_))
            | (Self::Float, Value::Float(_))
            | (Self::String, Value::String(_))
            | (Self::Locator, Value::Locator(_)) => true,
            (Self::Enum(a), Value::Enum(b, _)) => a == b,
            (Self::Collection(a, item), Value::Collection(b, items)) => a == b && items.iter().all(|v| item.admits(v)),
            (Self::Tuple(types), Value::Tuple(parts)) => {
                types.len() == parts.len() && types.iter().zip(parts.iter()).all(|(ty, v)| ty.admits(v))
            }
            _ => false,
        }
    }

    /// The value as one of this type: an `int` serves as a `float`, a string as a `locator`, and any collection as
    /// any other.
    pub fn convert(&self, value: Value) -> Option<Value> {
        if self.admits(&value) {
            return Some(value);
        }
        match (self, value) {
            (Self::Float, Value::Int(n)) => Some(Value::Float(n as f64)),
            (Self::Locator, Value::String(text)) => Some(Value::Locator(text)),
            (Self::Collection(kind, item), Value::Collection(_, items)) => {
                let items = items.iter().map(|v| item.convert(v.clone())).collect::<Option<_>>()?;
                Some(Value::collection(*kind, items))
            }
            (Self::Tuple(types), Value::Tuple(parts)) if types.len() == parts.len() => {
                let parts = types.iter().zip(parts.iter()).map(|(ty, v)| ty.convert(v.clone()));
                parts.collect::<Option<_>>().map(Value::Tuple)
            }
            _ => None,
        }
    }
}
