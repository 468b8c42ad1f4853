//! Finds the instances of a type by the value of an attribute.
//!
//! An index gives them in the order of the store's own lists. So it only lets a search skip what would not match, and
//! can be built or dropped at any time without changing a result.

use alloc::{collections::BTreeSet, string::String};

use super::arena::Column;
use super::records::NONE;
use super::{Graph, Track};
use crate::{ElementId, Item, TypeId, Value};

/// The instances of a type and its subtypes, by one attribute.
#[derive(Clone, Debug)]
pub struct ValueIndex {
    ty: TypeId,
    attribute: String,
    /// From the high bits down: a digest, a position and an element.
    entries: BTreeSet<u128>,
    members: Column<Member>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Member {
    /// Zero if it lacks the attribute.
    digest: u32,
    /// Grows along the list of the element's type.
    rank: u32,
}

impl ValueIndex {
    /// O(n log n) in the instances.
    pub fn new(graph: &Graph, ty: TypeId, attribute: &str) -> Self {
        let mut index = Self { ty, attribute: attribute.into(), entries: BTreeSet::new(), members: Column::default() };
        // Undoing may bring back elements that were deleted before now, and they need ranks in between.
        let gap = (u32::MAX / 2 / (graph.count(ty) as u32 + 1)).clamp(1, 1 << 16);
        for (position, element) in (1..).zip(graph.instances(ty)) {
            index.insert(graph, element, position * gap);
        }
        index
    }

    /// Whether it is the index of this type and attribute.
    pub fn serves(&self, ty: TypeId, attribute: &str) -> bool {
        self.ty == ty && self.attribute == attribute
    }

    /// Equal for values that a rule takes to be equal, such as 1 and 1.0. Never zero.
    pub fn digest(value: &Value) -> u32 {
        let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        // Neighbouring numbers stay neighbours, which keeps a walk through them in the cache.
        let number = |it: f64| if it == f64::from(it as i32) { (it as u64) << 33 } else { mix(0, it.to_bits()) };
        let items = |items: &[Value]| items.iter().fold(0, |hash, item| mix(hash, Self::digest(item).into()));
        let hash = match value {
            Value::Bool(holds) => u64::from(*holds) << 33,
            Value::Int(it) if *it >= 0 => number(*it as f64),
            Value::Int(it) => mix(0, (*it as f64).to_bits()),
            Value::Float(it) if *it >= 0.0 => number(*it),
            Value::Float(it) => mix(0, it.to_bits()),
            Value::String(text) | Value::Locator(text) => text.bytes().fold(0, |hash, byte| mix(hash, byte.into())),
            Value::Enum(_, position) => u64::from(*position) << 33,
            Value::Collection(_, parts) | Value::Tuple(parts) => items(parts),
        };
        (hash >> 32) as u32 | 1
    }

    /// On a circle through all instances that begins at `start`: the first one with this digest that comes after
    /// `passed`, or the first at all. O(log n).
    pub fn next(&self, graph: &Graph, digest: u32, start: ElementId, passed: Option<ElementId>) -> Option<ElementId> {
        let start = self.position(graph, start);
        let from = passed.map_or(start, |passed| self.position(graph, passed) + 1);
        let first_in =
            |from, to| self.entries.range(entry(digest, from, 0)..).next().filter(|&&it| it < entry(digest, to, 0));
        let has_wrapped = passed.is_some() && from <= start;
        let found =
            if has_wrapped { first_in(from, start) } else { first_in(from, u64::MAX).or_else(|| first_in(0, start)) };
        found.map(|&entry| ElementId(entry as u32))
    }

    fn member(&self, element: u32) -> Member {
        self.members.get(element as usize).copied().unwrap_or_default()
    }

    fn position(&self, graph: &Graph, element: ElementId) -> u64 {
        u64::from(graph.type_of(element).0) << 32 | u64::from(self.member(element.0).rank)
    }

    fn insert(&mut self, graph: &Graph, element: ElementId, rank: u32) {
        let digest = graph.get(element, &self.attribute).map_or(0, Self::digest);
        *self.members.entry(element.index()) = Member { digest, rank };
        if digest != 0 {
            self.entries.insert(entry(digest, self.position(graph, element), element.0));
        }
    }

    fn remove(&mut self, graph: &Graph, element: ElementId) {
        self.entries.remove(&entry(self.member(element.0).digest, self.position(graph, element), element.0));
    }

    /// A rank for an element that has just joined its list. If undoing has brought it back, it still has its own.
    fn rank_for(&self, graph: &Graph, element: ElementId) -> Option<u32> {
        let record = &graph.elements[element.index()];
        let is_first = graph.track_start(Track::OfType, record.ty.0.into()).0 == element.0;
        let lowest = if is_first { 1 } else { self.member(record.of_type.prev).rank + 1 };
        let limit = if record.of_type.next == NONE { u32::MAX } else { self.member(record.of_type.next).rank };
        let fresh = if record.of_type.next == NONE { lowest } else { lowest.midpoint(limit) };
        [self.member(element.0).rank, fresh].into_iter().find(|rank| (lowest..limit).contains(rank))
    }
}

fn entry(digest: u32, position: u64, element: u32) -> u128 {
    u128::from(digest) << 96 | u128::from(position) << 32 | u128::from(element)
}

#[doc(hidden)]
impl Graph {
    /// The indexes that the graph keeps up to date.
    #[inline]
    pub fn indexes(&self) -> &[ValueIndex] {
        &self.indexes
    }

    /// Keeps an index, which must be of the graph as it now is, up to date until the bookmarks are cleared. It is
    /// dropped sooner if an undo leaves it no room for an element.
    pub fn keep_index(&mut self, index: ValueIndex) {
        self.indexes.push(index);
    }
}

impl Graph {
    /// Call after an element has joined the list of its type.
    #[inline(always)]
    pub(super) fn index(&mut self, element: ElementId) {
        self.update_indexes(element, |index, graph, element| {
            index.rank_for(graph, element).map(|rank| index.insert(graph, element, rank)).is_some()
        });
    }

    /// Call before an element leaves the list of its type.
    #[inline(always)]
    pub(super) fn unindex(&mut self, element: ElementId) {
        self.update_indexes(element, |index, graph, element| {
            index.remove(graph, element);
            true
        });
    }

    /// Call after an item's attributes have changed.
    #[inline(always)]
    pub(super) fn reindex(&mut self, item: Item) {
        let Item::Element(element) = item else { return };
        self.update_indexes(element, |index, graph, element| {
            let Member { digest, rank } = index.member(element.0);
            if graph.is_alive(element) && graph.get(element, &index.attribute).map_or(0, ValueIndex::digest) != digest {
                index.remove(graph, element);
                index.insert(graph, element, rank);
            }
            true
        });
    }

    #[inline(always)]
    fn update_indexes(&mut self, element: ElementId, update: Update) {
        if !self.indexes.is_empty() {
            self.update_each_index(element, update);
        }
    }

    #[cold]
    fn update_each_index(&mut self, element: ElementId, update: Update) {
        let mut indexes = core::mem::take(&mut self.indexes);
        indexes.retain_mut(|index| !self.schema.is_a(self.type_of(element), index.ty) || update(index, self, element));
        self.indexes = indexes;
    }
}

/// Says whether the index can be kept.
type Update = fn(&mut ValueIndex, &Graph, ElementId) -> bool;
