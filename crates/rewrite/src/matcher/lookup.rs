//! Scans for the elements whose attribute has a known value, as in a join. Such a scan gets an index once it has
//! passed over more elements than building one costs.

use alloc::vec::Vec;

use omnigraph_graph::{ElementId, Graph, Track, TypeId, ValueIndex};

use super::plan::Scan;
use super::steps::Binder;
use crate::ir::{Attr, BinaryOp, Expr, Pattern, Slot};

/// So many candidates for each scan count as no waste.
const ALLOWANCE: u32 = 16;
/// An index is built after so many full scans' worth of waste.
const PATIENCE: usize = 4;

/// So many instances are looked at to tell how many an attribute tells apart.
const SAMPLE: usize = 32;
/// What a scan with a telling key is taken to yield.
pub(super) const FEW: usize = 4;

/// A condition `x.attribute == value`, where the value does not depend on `x`.
#[derive(Clone, Debug)]
pub(super) struct Key {
    pub attribute: Attr,
    pub value: Expr,
}

impl Key {
    /// The key that tells most instances of a variable apart, given what is bound before it. With it, whether it is
    /// *telling*: its value varies, and leaves few candidates.
    pub fn of(
        graph: &Graph,
        ty: TypeId,
        pattern: &Pattern,
        slot: Slot,
        is_bound: &dyn Fn(Slot) -> bool,
    ) -> Option<(Self, bool)> {
        let is_known = |expr: &Expr| reads(expr).into_iter().all(is_bound);
        let mut keys = Vec::new();
        for condition in &pattern.conditions {
            let sides = equated(condition);
            for [own, value] in sides.into_iter().flat_map(|[left, right]| [[left, right], [right, left]]) {
                if let Expr::Attribute(owner, attribute) = own
                    && *owner == slot
                    && is_known(value)
                {
                    keys.push(Self { attribute: attribute.clone(), value: value.clone() });
                }
            }
            // Skipping a candidate for a later condition would hide this one's fault. A missing attribute is none.
            let can_fail = |side: &Expr| !matches!(side, Expr::Attribute(..)) && side.can_fail();
            if sides.map_or(condition.can_fail(), |sides| sides.into_iter().any(can_fail)) && !is_known(condition) {
                break;
            }
        }
        let rated = keys.into_iter().rev().map(|key| (!reads(&key.value).is_empty(), key.spread(graph, ty), key));
        let (varies, spread, key) = rated.max_by_key(|&(varies, spread, _)| (varies, spread))?;
        Some((key, varies && spread >= graph.count(ty).min(SAMPLE / FEW)))
    }

    /// How many different values a sample has.
    fn spread(&self, graph: &Graph, ty: TypeId) -> usize {
        let values = graph.instances(ty).take(SAMPLE).filter_map(|it| graph.get(it, self.attribute_name(graph)));
        let digests: Vec<u32> = values.map(ValueIndex::digest).collect();
        (0..digests.len()).filter(|&index| !digests[..index].contains(&digests[index])).count()
    }

    fn attribute_name<'a>(&'a self, graph: &'a Graph) -> &'a str {
        match &self.attribute {
            Attr::Declared(attr) => &graph.schema().attribute(*attr).name,
            Attr::Open(name) => name,
        }
    }

    /// The index that serves a scan, if there is one or the time has come to add one to those `built`.
    pub fn index<'a>(
        &self,
        scan: &Scan,
        graph: &'a Graph,
        built: &'a mut Vec<ValueIndex>,
        waste: &mut u32,
        work: &mut u64,
    ) -> Option<&'a ValueIndex> {
        let (ty, name) = (scan.element.ty, self.attribute_name(graph));
        let serves = |index: &&ValueIndex| index.serves(ty, name);
        if let Some(kept) = graph.indexes().iter().find(serves) {
            return Some(kept);
        }
        let is_due = *waste > ALLOWANCE * ALLOWANCE && *waste as usize / PATIENCE > graph.count(ty);
        if is_due && !built.iter().any(|index| serves(&index)) {
            built.push(ValueIndex::new(graph, ty, name));
            *work += 16 * graph.count(ty) as u64;
            *waste = 0;
        }
        built.iter().find(serves)
    }
}

/// The two sides of `a == b`.
fn equated(condition: &Expr) -> Option<[&Expr; 2]> {
    let Expr::Chain(left, rest) = condition else { return None };
    if let [(BinaryOp::Equal, right)] = &rest[..] { Some([left, right]) } else { None }
}

fn reads(expr: &Expr) -> Vec<Slot> {
    let mut slots = Vec::new();
    expr.collect_slots(&mut slots);
    slots
}

impl Binder<'_> {
    /// A scan that has no index yet, and notes how much one would have saved.
    pub fn scan_and_count(self, scan: &Scan) -> bool {
        let (before, allowance) = (*self.work, if self.entering { ALLOWANCE } else { 0 });
        let holds = Binder { ids: self.ids, ring: self.ring, work: self.work, ..self }.scan(scan);
        let tried = (*self.work - before) as u32 + 1;
        self.ring.waste = self.ring.waste.saturating_add(tried).saturating_sub(allowance);
        holds
    }

    /// Gives what `scan` would, less the candidates whose value has another digest.
    pub fn look_up(mut self, scan: &Scan, index: &ValueIndex, digest: u32) -> bool {
        let mut passed = (!self.entering).then(|| ElementId::from_raw(self.ring.at));
        if self.entering && self.ring.step(true, self.graph, Track::OfType, &*scan.types) == Track::END {
            return false;
        }
        while let Some(candidate) = index.next(self.graph, digest, ElementId::from_raw(self.ring.start), passed) {
            *self.work += 8;
            if self.scanned(scan, candidate) {
                self.ring.jump_to(self.graph, &scan.types, candidate);
                return true;
            }
            passed = Some(candidate);
        }
        false
    }
}
