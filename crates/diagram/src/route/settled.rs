//! In a large diagram, a line stays without being checked again if nothing that it depends on has changed.

use super::field::{Field, Thing};
use super::{Draft, Standing};
use crate::digest::Digest;
use crate::geometry::{Point, Rect};
use crate::sketch::{Anchor, Pull};

/// A box that changes unsettles the lines that come so near.
const REACH: f64 = 4.0;

impl Field<'_> {
    /// Lays the lines that are just as they were, and takes their drafts away. Tells by line whether it is one of them.
    /// `news` is where boxes or their words have come to lie.
    pub(super) fn lay_settled(&mut self, drafts: &mut [Vec<Draft>], news: &[Rect]) -> Vec<bool> {
        let mut is_settled = vec![false; drafts.len()];
        for (line, drafts) in drafts.iter_mut().enumerate() {
            let is_unchanged = |draft: &Draft| {
                draft.standing == Standing::Own
                    && draft.line.route.first().is_some_and(|&start| draft.line.premise == self.premise(line, start))
            };
            let is_firm = |anchor| !matches!(anchor, Anchor::Line(host) if !is_settled[host]);
            if self.sketch.lines[line].anchors().into_iter().all(is_firm) && drafts.first().is_some_and(is_unchanged) {
                self.lay(line, drafts.remove(0).line);
                is_settled[line] = true;
            }
        }
        let touched = news.iter().flat_map(|rect| self.within(rect.grown(REACH, REACH)));
        let mut pending = Vec::from_iter(touched.filter_map(|item| match item.thing {
            Thing::Segment(line) | Thing::Slant(line) | Thing::Label(line) | Thing::Head(line) => Some(line),
            _ => None,
        }));
        while let Some(line) = pending.pop() {
            if std::mem::take(&mut is_settled[line]) {
                drafts[line].insert(0, Draft { line: self.lift(line), standing: Standing::Own });
                pending.extend(&self.topology.riders[line]);
            }
        }
        drafts.iter_mut().zip(&is_settled).filter(|pair| *pair.1).for_each(|pair| pair.0.clear());
        is_settled
    }

    /// All that decides whether a route from `start` and its labels suit a line, apart from what is in their way.
    pub(super) fn premise(&self, index: usize, start: Point) -> u64 {
        let line = &self.sketch.lines[index];
        let pull = if let Pull::Towards(side) = line.pull { side as u64 } else { 4 };
        let mut digest = Digest::default().word(pull).word(line.is_straight.into());
        for (tip, is_inward) in line.tips.iter().zip(self.topology.is_inward[index]) {
            let outline = self.sketch.figure_at(tip.anchor).map_or(0, |it| self.sketch.figures[it].outline as u64);
            let sizes = [&tip.labels[0], &tip.labels[1], &tip.qualifier, &line.label].map(|text| text.size());
            digest = [outline, tip.head as u64, tip.is_leaving.into(), tip.bundle.is_some().into(), is_inward.into()]
                .into_iter()
                .fold(digest.rect(self.bounds(tip.anchor), start), Digest::word)
                .numbers(sizes.map(|size| [size.width, size.height]).as_flattened());
        }
        digest.0
    }
}
