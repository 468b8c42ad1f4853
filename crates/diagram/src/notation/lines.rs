//! The lines that stand for omniedges and their ends.

use std::cmp::Ordering;

use omnigraph_graph::{Direction, ElementId, EndId, Kind};

use super::{Notation, captions};
use crate::sketch::{Anchor, Arrow, Line, Tip};
use crate::text::Text;

impl Notation<'_> {
    /// One line for an omniedge with two ends.
    pub(super) fn add_line(&mut self, omniedge: ElementId) {
        let graph = self.view.graph();
        let mut ends: Vec<EndId> = self.view.ends(omniedge).collect();
        ends.sort_by_key(|&end| self.place_in_flow(end));
        let with_roles = captions::roles_are_telling(self.view, omniedge);
        let tips = [(ends[0], ends[1]), (ends[1], ends[0])].map(|(end, other)| {
            let mut tip = self.tip(end, with_roles);
            // An arrowhead at the other end already says that this one leads in.
            if graph.direction(end) == Direction::In && graph.direction(other) != Direction::Out {
                tip.arrow = Some(Arrow::Leaving);
            }
            tip
        });
        self.sketch.lines.push(Line {
            element: omniedge,
            area: self.area_of(omniedge),
            tips,
            label: self.omniedge_label(omniedge),
            dashed: ends.iter().any(|&end| captions::is_at_omniedge(graph, end)),
            stands_for: 0,
        });
    }

    /// One line for each end of an omniedge that is drawn as a figure.
    pub(super) fn add_spokes(&mut self, omniedge: ElementId, figure: usize) {
        let (view, graph) = (self.view, self.view.graph());
        let with_roles = captions::roles_are_telling(view, omniedge);
        let mut needs_upstream = view.ends(omniedge).all(|end| self.place_in_flow(end).is_ge());
        for end in view.ends(omniedge) {
            let mut hub = Tip::bare(Anchor::Figure(figure));
            hub.arrow = (graph.direction(end) == Direction::In).then_some(Arrow::Arriving);
            // With one end before it and the rest behind, the figure stands amid its targets.
            let is_upstream = match self.place_in_flow(end) {
                Ordering::Equal => std::mem::take(&mut needs_upstream),
                place => place.is_lt(),
            };
            let tip = self.tip(end, with_roles);
            self.sketch.lines.push(Line {
                element: omniedge,
                area: self.area_of(omniedge),
                tips: if is_upstream { [tip, hub] } else { [hub, tip] },
                label: Text::default(),
                dashed: captions::is_at_omniedge(graph, end),
                stands_for: 0,
            });
        }
    }

    fn tip(&self, end: EndId, with_role: bool) -> Tip {
        let graph = self.view.graph();
        Tip {
            anchor: self.anchors[&graph.target(end)],
            arrow: (graph.direction(end) == Direction::Out).then_some(Arrow::Arriving),
            labels: captions::end_labels(graph, end, with_role),
        }
    }

    /// Whether the end's target is best drawn before its omniedge or behind it.
    pub(super) fn place_in_flow(&self, end: EndId) -> Ordering {
        let graph = self.view.graph();
        let target = graph.target(end);
        let by_direction = |direction| match direction {
            Direction::In => Ordering::Less,
            Direction::None => Ordering::Equal,
            Direction::Out => Ordering::Greater,
        };
        by_direction(graph.direction(end)).then_with(|| {
            if graph.kind(target).has_ends() {
                return Ordering::Less;
            }
            if graph.kind(target) != Kind::Port {
                return Ordering::Equal;
            }
            // An `in` port produces for its owner's contents, and consumes for everything else.
            let is_inside =
                graph.owner(target).is_none_or(|owner| graph.owners(graph.omniedge_of(end)).any(|o| o == owner));
            let from_inside = by_direction(graph.port_direction(target));
            if is_inside { from_inside } else { from_inside.reverse() }
        })
    }
}
