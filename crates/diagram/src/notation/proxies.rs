//! The lines that stand in for those that collapsing took away.

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, ElementId};
use omnigraph_style::Head;

use super::{Sharing, Sketcher, lines::pull};
use crate::sketch::{Anchor, Brush, Line, LineKind, Sketch, Tip};
use crate::sorting::Sorting;
use crate::text::Text;

/// Where a line ends, and whether it has an arrowhead there.
type Goal = (ElementId, bool);

/// At each figure.
const STRONGEST: usize = 2;

/// Where nearly everything is joined to everything, the lines say nothing unless the weak ones go.
pub(super) fn keep_strongest(sketch: &mut Sketch) {
    let count = |line: &Line| if let LineKind::Proxy(count) = line.kind { count } else { 0 };
    // They come last, and no line ends on one.
    let first = sketch.lines.partition_point(|line| count(line) == 0);
    if sketch.lines.len() - first <= STRONGEST * sketch.figures.len() {
        return;
    }
    let (mut proxies, mut kept) = (sketch.lines.split_off(first), vec![0; sketch.figures.len()]);
    proxies.order_by_key(|line| std::cmp::Reverse(count(line)));
    for line in proxies {
        let figures = line.anchors().map(|anchor| sketch.figure_at(anchor));
        if figures.iter().any(|figure| figure.is_none_or(|figure| kept[figure] < STRONGEST)) {
            figures.into_iter().flatten().for_each(|figure| kept[figure] += 1);
            sketch.lines.push(line);
        }
    }
}

impl Sketcher<'_> {
    /// They are placed whether or not they will be shown, so that lifting moves nothing.
    pub(super) fn add_proxies(&mut self) {
        let (whole, shown) = (self.whole, self.view);
        let deputy = |(element, arrow): Goal| Some((whole.lineage(element).find(|&e| shown.contains(e))?, arrow));
        let holds = |outer: Goal, inner: Goal| whole.lineage(inner.0).any(|element| element == outer.0);
        let joins = |omniedge: Goal, target: Goal| shown.targets(omniedge.0).any(|element| element == target.0);
        let mut merged = BTreeMap::new();
        for element in whole.elements() {
            for goals in self.goals(element).into_iter().filter(|goals| !goals.iter().all(|g| shown.contains(g.0))) {
                let [Some(from), Some(to)] = goals.map(deputy) else { continue };
                if holds(from, to) || holds(to, from) || joins(from, to) || joins(to, from) {
                    continue;
                }
                let anchors = [from, to].map(|goal| self.anchors[goal.0]);
                let area = self.sketch.common_area(self.sketch.area_of(anchors[0]), self.sketch.area_of(anchors[1]));
                let index = *merged
                    .entry((from.0.min(to.0), from.0.max(to.0)))
                    .or_insert_with(|| self.add_proxy(element, area, anchors, from.1 || to.1));
                let line = &mut self.sketch.lines[index];
                if let LineKind::Proxy(count) = &mut line.kind {
                    *count += 1;
                }
                for tip in &mut line.tips {
                    if if tip.anchor == anchors[0] { from.1 } else { to.1 } {
                        tip.head = Head::Arrow;
                    }
                }
            }
        }
    }

    fn add_proxy(&mut self, element: ElementId, area: usize, anchors: [Anchor; 2], is_directed: bool) -> usize {
        let tips = anchors.map(|anchor| Tip {
            bundle: matches!(anchor, Anchor::Port(_)).then(|| self.bundle(anchor, Sharing::Port)),
            ..Tip::bare(anchor)
        });
        let pull = pull(self.stylist.look(element).flow, self.flow, is_directed);
        let (kind, label, brush) = (LineKind::Proxy(0), Text::default(), Brush::default());
        self.sketch.lines.push(Line { element, area, kind, tips, label, brush, pull, is_straight: false });
        self.sketch.lines.len() - 1
    }

    /// The lines of an omniedge, each in the direction of its flow.
    fn goals(&self, omniedge: ElementId) -> Vec<[Goal; 2]> {
        let graph = self.whole.graph();
        let mut ends: Vec<_> = self.whole.ends(omniedge).collect();
        ends.order_by_key(|&end| self.place_in_flow(end));
        let goal = |end| (graph.target(end), graph.direction(end) == Direction::Out);
        let deputy = self.whole.lineage(omniedge).find(|&outer| self.view.contains(outer));
        let is_in_deputy = |end| self.whole.lineage(graph.target(end)).any(|outer| Some(outer) == deputy);
        // Like its real spokes, these keep the omniedge amid its targets.
        let upstream = ends.first().copied().filter(|&end| self.place_in_flow(end).is_eq());
        let upstream = upstream.filter(|_| self.view.ends(omniedge).next().is_none());
        match ends[..] {
            // A line that only passes through a collapsed element is lifted to it from both sides, like spokes.
            [from, to] if deputy != Some(omniedge) && (deputy.is_none() || is_in_deputy(from) || is_in_deputy(to)) => {
                vec![[goal(from), goal(to)]]
            }
            _ => Vec::from_iter(ends.into_iter().map(|end| {
                let hub = (omniedge, graph.direction(end) == Direction::In);
                if self.place_in_flow(end).is_lt() || Some(end) == upstream {
                    [goal(end), hub]
                } else {
                    [hub, goal(end)]
                }
            })),
        }
    }
}
