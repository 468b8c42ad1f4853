//! A reader's choices of what to see.

use std::collections::BTreeSet;

use omnigraph_graph::{ElementId, PartId};

/// How to look at a view, for [`draw_with`](crate::draw_with). The default shows all of it.
///
/// Elements and parts that are not in the view are ignored. The level is no part of a lens, because
/// [changing it](crate::Diagram::at_level) needs no new placement.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    /// Nodes and omniedges to draw with their ports, but without their contents.
    pub collapsed: BTreeSet<ElementId>,
    /// A node or an omniedge to draw from within: a frame around all its graphs, with its ports and those that it
    /// joins. Whatever else is joined to the inside is hinted at beside the frame.
    pub entered: Option<ElementId>,
    /// An element to draw with only its contents, their neighbours, and the owners of all these. It is ignored if that
    /// would leave out the entered element.
    pub focus: Option<ElementId>,
    /// Parts to leave out, with their own parts and all that their elements own.
    pub hidden_parts: BTreeSet<PartId>,
    /// Parts whose elements get a colour, and whose outermost boxes get a tag with the part's name.
    pub tinted_parts: BTreeSet<PartId>,
    /// Whether to draw the incidence graph: each omniedge as a node and each end as an arrow, without styles.
    pub incidence: bool,
    /// Whether boxes show only their headings, without attributes or compartments.
    pub terse: bool,
    /// Whether, if there are more than twice as many lines into collapsed elements as boxes, only the two with the
    /// highest counts at each box are kept.
    pub strongest_lifted: bool,
}
