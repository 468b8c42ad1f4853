//! Omnigraphs: graphs whose edges join any number of nodes *and other edges* through typed, attributed ends.
//!
//! ```
//! use omnigraph_graph::{Graph, TypeId};
//!
//! let mut graph = Graph::default();
//! let top = graph.top();
//! let a = graph.add_element(TypeId::NODE, top)?;
//! let b = graph.add_element(TypeId::NODE, top)?;
//! let line = graph.add_edge(TypeId::EDGE, top, a, b)?;
//! let note = graph.add_element(TypeId::OMNIEDGE, top)?;
//! graph.add_end(note, TypeId::ROLE, line)?;
//!
//! // An edge goes with either of its ends; an omniedge only loses that end.
//! let savepoint = graph.begin();
//! graph.delete(a);
//! assert_eq!(graph.elements().collect::<Vec<_>>(), [b, note]);
//! assert_eq!(graph.arity(note), 0);
//!
//! graph.roll_back(savepoint);
//! assert_eq!(graph.elements().collect::<Vec<_>>(), [a, b, line, note]);
//! # Ok::<(), omnigraph_graph::GraphError>(())
//! ```
//!
//! Items hidden from this documentation connect the Omnigraph crates to each other and may change.
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod error;
mod ids;
mod labels;
mod levels;
pub mod ports;
mod schema;
mod store;
pub mod traverse;
mod validate;
mod value;
mod view;

pub use error::GraphError;
pub use ids::{AttrId, ElementId, EndId, EnumId, GraphId, Handle, Item, PartId, Place, TypeId};
pub use labels::Labels;
pub use levels::suggest_levels;
pub use schema::{
    Attribute, AttributeDecl, Bounded, Direction, EnumType, Kind, Multiplicity, PortDecl, Schema, SchemaBuilder,
    SchemaError, TypeDecl, TypeSet,
};
pub use store::{Discipline, Graph, Polarity, Savepoint};
#[doc(hidden)]
pub use store::{Splice, Track, ValueIndex};
#[doc(hidden)]
pub use validate::validate_only;
pub use validate::{Violation, ViolationKind, describe, validate};
pub use value::{Collection, Value, ValueType};
pub use view::View;

/// How deep graphs, values, expressions and sequences may nest.
pub const MAX_NESTING: usize = 256;
