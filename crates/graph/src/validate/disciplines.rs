//! The restrictions that a model chooses: `sealed`, `dhht` and `poles`.

use alloc::format;

use super::{Validator, ViolationKind};
use crate::{Discipline, ElementId, EndId};

impl Validator<'_> {
    pub(super) fn check_disciplines(&mut self, omniedge: ElementId) {
        let graph = self.graph;
        let (dhht, poles) = (graph.has_discipline(Discipline::Dhht), graph.has_discipline(Discipline::Poles));
        let mut is_complete = true;
        for end in graph.ends(omniedge) {
            let target = graph.target(end);
            if graph.is_stub(target) {
                is_complete = false;
                continue;
            }
            if dhht && graph.kind(target).has_ends() {
                let message =
                    format!("under `dhht`, no end may point at an omniedge, such as {}", self.describe(target));
                self.report(end, ViolationKind::Discipline, message);
            }
            if poles && graph.polarity(omniedge, target) == Default::default() {
                let message = format!("under `poles`, an end must point at a port, not at {}", self.describe(target));
                self.report(end, ViolationKind::Discipline, message);
            }
            self.check_borders(end, dhht, poles);
        }
        if poles && is_complete && graph.kind(omniedge).has_ends() {
            let supply = graph.supply(omniedge);
            let lack = match (supply.produces, supply.consumes) {
                (true, true) => return,
                (false, false) => "a producer and a consumer",
                (false, true) => "a producer: an `out` port beside it, or an `in` port of its owner",
                (true, false) => "a consumer: an `in` port beside it, or an `out` port of its owner",
            };
            self.report(
                omniedge,
                ViolationKind::Discipline,
                format!("under `poles`, {} needs {lack}", self.describe(omniedge)),
            );
        }
    }

    fn check_borders(&mut self, end: EndId, dhht: bool, poles: bool) {
        let graph = self.graph;
        let (omniedge, target) = (graph.omniedge_of(end), graph.target(end));
        if let Some(border) = graph.breached_border(omniedge, target) {
            let why = if poles { "under `poles`, everything is sealed" } else { "its type is sealed" };
            let message =
                format!("this end crosses the border of {} away from its ports; {why}", self.describe(border));
            self.report(end, ViolationKind::Discipline, message);
        }

        if dhht {
            let (holder, left, entered) = graph.borders_between(omniedge, target);
            let outward = left.iter().filter(|&&border| holder != Some(border)).map(|&border| (omniedge, border));
            let inward =
                entered.iter().filter(|&&border| border != omniedge).filter_map(|&border| Some((holder?, border)));
            let differs = |&(inner, border): &_| graph.kind(inner).has_ends() != graph.kind(border).has_ends();
            if let Some((inner, border)) = outward.chain(inward).find(differs) {
                let kind = if graph.kind(border).has_ends() { "an omniedge" } else { "a node" };
                let (inner, border) = (self.describe(inner), self.describe(border));
                let message =
                    format!("under `dhht`, {inner} is connected to the outside of {border}, so it must be {kind} too");
                self.report(end, ViolationKind::Discipline, message);
            }
        }
    }
}
