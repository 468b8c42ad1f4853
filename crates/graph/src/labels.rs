use alloc::{borrow::Cow, format, string::String, vec, vec::Vec};

use crate::{ElementId, Graph, Kind};

/// A unique text id for every element, as JSON and SVG show it: its name, `owner.port` for a port, else `_n` for the
/// n-th element in order.
#[derive(Clone, Debug)]
pub struct Labels<'g> {
    graph: &'g Graph,
    positions: Vec<u32>,
}

impl<'g> Labels<'g> {
    /// The ids of this graph's elements. O(elements).
    pub fn new(graph: &'g Graph) -> Self {
        if graph.highest_number().is_some() {
            return Self { graph, positions: Vec::new() };
        }
        let mut positions = vec![0; graph.element_bound()];
        for (position, element) in (1..).zip(graph.elements()) {
            positions[element.index()] = position;
        }
        Self { graph, positions }
    }

    /// The id of an element.
    pub fn id(&self, element: ElementId) -> Cow<'g, str> {
        let graph = self.graph;
        let owner = graph.owner(element).filter(|_| graph.kind(element) == Kind::Port);
        let mut id: String = match (owner, graph.name(element)) {
            (None, Some(name)) => return name.into(),
            // With a dot in the port's own name, two ports could get one id.
            (Some(owner), Some(name)) if !name.contains('.') => {
                let id = format!("{}.{name}", self.id(owner));
                if graph.named(&id).is_none() {
                    return id.into();
                }
                self.numbered(element)
            }
            _ => self.numbered(element),
        };
        while graph.named(&id).is_some() {
            id.push('_');
        }
        id.into()
    }

    /// The element that has this id. O(elements), unless it is a name.
    pub fn find(&self, id: &str) -> Option<ElementId> {
        self.graph.named(id).or_else(|| self.graph.elements().find(|&element| self.id(element) == id))
    }

    fn numbered(&self, element: ElementId) -> String {
        format!("_{}", self.graph.number(element).unwrap_or_else(|| self.positions[element.index()].into()))
    }
}
