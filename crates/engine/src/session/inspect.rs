//! One element, spelled out for the inspector.

use std::ops::Range;

use omnigraph_graph::{Graph, Item, Labels, Value};

use super::Session;
use crate::File;

/// All that there is to read about an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    /// Its id, as in the diagram.
    pub id: String,
    /// The name of its type.
    pub ty: String,
    /// Its attributes, with their values as text.
    pub attributes: Vec<(String, String)>,
    /// Its ends, if it is an omniedge.
    pub ends: Vec<EndDetails>,
    /// Its level.
    pub level: u32,
    /// The path of its part.
    pub part: Option<String>,
    /// Whether it has graphs, and so can be entered and collapsed.
    pub has_contents: bool,
    /// The file and the bytes that declare it.
    pub source: Option<(File, Range<usize>)>,
}

/// One end of an omniedge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndDetails {
    /// The name of its role.
    pub role: String,
    /// The id of its target.
    pub target: String,
}

impl Session {
    /// The element of the last good model that has this id. O(elements).
    pub fn inspect(&self, id: &str) -> Option<Details> {
        let model = self.last_good()?;
        let (graph, labels) = (model.graph(), Labels::new(model.graph()));
        let element = labels.find(id)?;
        let describe =
            |end| EndDetails { role: graph.type_name(end).into(), target: labels.id(graph.target(end)).into() };
        let ends = graph.kind(element).has_ends().then(|| graph.ends(element).map(describe).collect());
        Some(Details {
            id: id.into(),
            ty: graph.type_name(element).into(),
            attributes: attributes(graph, element.into()),
            ends: ends.unwrap_or_default(),
            level: graph.level(element),
            part: graph.part(element).map(|part| super::sight::path(graph, part)),
            has_contents: !graph.graphs(element).is_empty(),
            source: model.document.locate(element.into()).map(|(file, range)| (file.clone(), range)),
        })
    }
}

fn attributes(graph: &Graph, item: Item) -> Vec<(String, String)> {
    let describe = |value: &Value| match value {
        Value::String(text) => format!("\"{text}\""),
        _ => graph.schema().describe_value(value),
    };
    graph.attributes(item).map(|(name, value)| (name.into(), describe(value))).collect()
}
