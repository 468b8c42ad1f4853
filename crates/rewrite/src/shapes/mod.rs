//! Shapes: whether a graph derives from a hyperedge-replacement grammar.
//!
//! `grammar` brings the shapes into a normal form, once. A `Form` is a snapshot of what is to be derived, taken from a
//! graph (`capture`) or from a rule (`sketch`). `parse` searches for a derivation, and `verdict` tells of it.
#![allow(missing_docs)]

pub(crate) mod capture;
pub(crate) mod form;
pub(crate) mod grammar;
pub(crate) mod label;
pub(crate) mod parse;
mod sketch;
mod union_find;
mod verdict;

use alloc::{string::String, vec::Vec};

use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Schema, TypeId};

use crate::ir::{OwnPoint, Shape, ShapedType};
use grammar::Grammar;
pub use grammar::{MAX_POINTS, TooIntricate};
pub use parse::Obstacle;
pub use sketch::{Unshapely, check_rule};
pub use verdict::{Derivation, Step, Stuck, Verdict};

/// The shapes of a model, and the types that demand them.
#[derive(Debug, Default)]
pub struct Shapes {
    names: Vec<String>,
    /// How many of them are declared; the rest stand for braces.
    declared: usize,
    pub(crate) grammar: Grammar,
    shaped: Vec<ShapedType>,
}

impl Shapes {
    pub fn new(shapes: &[Shape], shaped: Vec<ShapedType>) -> Result<Self, TooIntricate> {
        let names = shapes.iter().map(|shape| shape.name.clone()).collect();
        let declared = shapes.iter().take_while(|shape| !shape.is_contents).count();
        Ok(Self { names, declared, grammar: Grammar::new(shapes)?, shaped })
    }

    pub fn name(&self, shape: usize) -> &str {
        &self.names[shape]
    }

    /// As they are declared.
    pub fn names(&self) -> &[String] {
        &self.names[..self.declared]
    }

    /// Whether any type demands a shape.
    pub fn are_demanded(&self) -> bool {
        !self.shaped.is_empty()
    }

    pub(crate) fn demanded_by<'a>(&'a self, schema: &'a Schema, ty: TypeId) -> impl Iterator<Item = &'a ShapedType> {
        self.shaped.iter().filter(move |shaped| schema.is_a(ty, shaped.ty))
    }

    /// What an element's type and its supertypes demand: each shape, of each of its graphs.
    pub fn demanded_of<'a>(&'a self, graph: &'a Graph, owner: ElementId) -> impl Iterator<Item = Demanded> + 'a {
        let point = move |point: &OwnPoint| match point {
            OwnPoint::Port(name) => graph.port(owner, name),
            OwnPoint::Side(side) => Some(graph.target(EndId::of_edge(owner, *side))),
        };
        self.demanded_by(graph.schema(), graph.type_of(owner)).flat_map(move |shaped| {
            let nested = graph.graphs(owner);
            (0..nested.len().max(1)).filter_map(move |index| {
                let points = shaped.points.iter().map(point).collect::<Option<_>>()?;
                Some(Demanded { owner, graph: nested.get(index).copied(), shape: shaped.shape, points })
            })
        })
    }
}

/// A graph of an element must derive from a shape.
#[derive(Clone, Debug)]
pub struct Demanded {
    pub owner: ElementId,
    /// An element without a graph counts as empty.
    pub graph: Option<GraphId>,
    pub shape: usize,
    pub points: Vec<ElementId>,
}
