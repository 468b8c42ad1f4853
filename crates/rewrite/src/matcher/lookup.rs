//! Scans for the elements whose attribute has a known value, as in a join. Such a scan gets an index once it has
//! passed over more elements than building one costs.

use alloc::vec::Vec;

use omnigraph_graph::{ElementId, Graph, Track, ValueIndex};

use super::plan::Scan;
use super::steps::Binder;
use crate::ir::{Attr, BinaryOp, Expr, Pattern, Slot};

/// So many candidates for each scan count as no waste.
const ALLOWANCE: u32 = 16;
/// An index is built after so many full scans' worth of waste.
const PATIENCE: usize = 4;

/// A condition `x.attribute == value`, where the value does not depend on `x`.
#[derive(Clone, Debug)]
pub(super) struct Key {
    pub attribute: Attr,
    pub value: Expr,
}

impl Key {
    /// The key of a variable, given what is bound before it. One that varies beats a constant, as it tells more apart.
    pub fn of(pattern: &Pattern, slot: Slot, is_bound: &dyn Fn(Slot) -> bool) -> Option<Self> {
        let is_known = |expr: &Expr| reads(expr).into_iter().all(is_bound);
        let mut constant = None;
        for condition in &pattern.conditions {
            if let Expr::Chain(left, rest) = condition
                && let [(BinaryOp::Equal, right)] = &rest[..]
            {
                for (own, value) in [(&**left, right), (right, left)] {
                    let Expr::Attribute(owner, attribute) = own else { continue };
                    if *owner == slot && is_known(value) {
                        let key = Self { attribute: attribute.clone(), value: value.clone() };
                        if key.varies() {
                            return Some(key);
                        }
                        constant.get_or_insert(key);
                    }
                }
            }
            // Skipping a candidate for a later condition would hide this one's fault.
            if condition.can_fail() && !is_known(condition) {
                break;
            }
        }
        constant
    }

    pub fn varies(&self) -> bool {
        !reads(&self.value).is_empty()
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
