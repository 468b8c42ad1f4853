use alloc::{string::String, vec::Vec};

use omnigraph_graph::Direction;

use super::{Expr, Frame, Slot};

/// What to look for. It may refer to variables that an enclosing pattern or a parameter binds.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    /// The elements that it binds, as written.
    pub elements: Vec<Slot>,
    pub ends: Vec<EndPattern>,
    pub arrows: Vec<Arrow>,
    pub nestings: Vec<Nesting>,
    pub ports: Vec<PortPattern>,
    pub frames: Vec<Frame>,
    /// Omniedges that have these ends and no others.
    pub exact: Vec<(Slot, Vec<Slot>)>,
    /// Pairs that must not be bound to the same thing.
    pub distinct: Vec<(Slot, Slot)>,
    /// In the order in which a fault counts.
    pub conditions: Vec<Expr>,
    pub negatives: Vec<Pattern>,
}

#[derive(Clone, Copy, Debug)]
pub struct EndPattern {
    pub end: Slot,
    pub omniedge: Slot,
    pub target: Slot,
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub edge: Slot,
    /// The source and the target.
    pub sides: [Slot; 2],
    pub either_way: bool,
}

/// One pair of braces: `members` lie directly in one graph of `owner`.
#[derive(Clone, Debug)]
pub struct Nesting {
    pub owner: Slot,
    pub graph: Slot,
    pub name: Option<String>,
    pub members: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub struct PortPattern {
    pub owner: Slot,
    pub port: Slot,
    pub name: Option<String>,
    pub direction: Option<Direction>,
}

impl Pattern {
    /// Adds every variable that it or its negatives refer to.
    pub fn collect_slots(&self, slots: &mut Vec<Slot>) {
        slots.extend(&self.elements);
        slots.extend(self.ends.iter().flat_map(|end| [end.end, end.omniedge, end.target]));
        slots.extend(self.arrows.iter().flat_map(|arrow| [arrow.edge, arrow.sides[0], arrow.sides[1]]));
        for nesting in &self.nestings {
            slots.extend([nesting.owner, nesting.graph].iter().chain(&nesting.members));
        }
        slots.extend(self.ports.iter().flat_map(|port| [port.owner, port.port]));
        slots.extend(self.frames.iter().flat_map(|frame| &frame.variables).flat_map(|variable| &variable.points));
        slots.extend(self.exact.iter().map(|exact| exact.0));
        slots.extend(self.distinct.iter().flat_map(|&(a, b)| [a, b]));
        self.conditions.iter().for_each(|condition| condition.collect_slots(slots));
        self.negatives.iter().for_each(|negative| negative.collect_slots(slots));
    }
}
