//! The keys of the JSON form. Values stay raw on reading, so that each can be found in the file again.

use std::borrow::Cow;

use indexmap::IndexMap;
use omnigraph_graph::{Direction, Kind};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

#[derive(Deserialize)]
pub(super) struct Model<'a> {
    #[serde(borrow)]
    pub schema: Option<Cow<'a, str>>,
    #[serde(default)]
    pub rules: String,
    #[serde(default)]
    pub layout: String,
    pub graph: Option<Graph<'a, &'a RawValue>>,
    pub elements: Vec<&'a RawValue>,
    #[serde(default)]
    pub clipped: Vec<&'a RawValue>,
}

/// What is read first, so that a file of another kind or version is not reported key by key.
#[derive(Deserialize)]
pub(super) struct Label<'a> {
    #[serde(borrow)]
    pub format: Option<&'a RawValue>,
    pub version: Option<&'a RawValue>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "V: Deserialize<'de>"))]
pub(super) struct Element<'a, V> {
    /// For a clipped element: its position among all elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<usize>,
    #[serde(borrow)]
    pub id: Cow<'a, str>,
    pub kind: ElementKind,
    #[serde(rename = "type")]
    pub ty: Option<Cow<'a, str>>,
    #[serde(default = "IndexMap::new")]
    pub attrs: IndexMap<Cow<'a, str>, V>,
    pub level: Option<u32>,
    pub parent: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub exact: Exact<'a>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub anonymous: bool,
    /// A port's name at its owner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Way>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub part: Vec<Cow<'a, str>>,
    /// Which of its parent's graphs it lies in, unless the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<usize>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub graphs: Vec<Graph<'a, V>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ends: Option<Vec<End<'a, V>>>,
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub clipped_ends: Vec<End<'a, V>>,
}

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "V: Deserialize<'de>"))]
pub(super) struct End<'a, V> {
    /// For a clipped end: its position among all ends of its omniedge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<usize>,
    pub role: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Cow<'a, str>>,
    /// In place of `target`: a reference into an absent part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absent: Option<Cow<'a, str>>,
    pub direction: Option<Way>,
    #[serde(default = "IndexMap::new")]
    pub attrs: IndexMap<Cow<'a, str>, V>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub exact: Exact<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "V: Deserialize<'de>"))]
pub(super) struct Graph<'a, V> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Cow<'a, str>>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<Cow<'a, str>>,
    #[serde(default = "IndexMap::new", skip_serializing_if = "IndexMap::is_empty")]
    pub attrs: IndexMap<Cow<'a, str>, V>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub exact: Exact<'a>,
}

/// The `.omni` spelling of those values that JSON alone would blur.
pub(super) type Exact<'a> = IndexMap<Cow<'a, str>, String>;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ElementKind {
    Node,
    #[serde(alias = "edge")]
    Omniedge,
    Port,
}

impl From<Kind> for ElementKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Omniedge | Kind::Edge => Self::Omniedge,
            Kind::Port => Self::Port,
            _ => Self::Node,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Way {
    In,
    Out,
    None,
    InOut,
}

impl Way {
    /// `neither` is how no direction is spelled: `none` for an end, `inout` for a port.
    pub fn of(direction: Direction, neither: Self) -> Self {
        match direction {
            Direction::In => Self::In,
            Direction::Out => Self::Out,
            Direction::None => neither,
        }
    }

    pub fn direction(way: Option<Self>) -> Direction {
        match way {
            Some(Self::In) => Direction::In,
            Some(Self::Out) => Direction::Out,
            _ => Direction::None,
        }
    }
}
