//! The lines that stand for omniedges and their ends.

use std::cmp::Ordering;

use omnigraph_graph::{Direction, ElementId, EndId, Kind};
use omnigraph_style::{Course, Dash, Flow, Head, Look, Outline};

use super::{Sharing, Sketcher, captions, styled};
use crate::font::Voice;
use crate::geometry::Side;
use crate::sketch::{Anchor, FigureKind, Line, LineKind, Pull, Tip};
use crate::sorting::Sorting;
use crate::text::Text;

const TAIL: usize = 0;
const HEAD: usize = 1;

impl Sketcher<'_> {
    /// One line for an omniedge with two ends. A fan has one from its first end to each other, and a chain one from
    /// each end to the next.
    pub(super) fn add_lines(&mut self, omniedge: ElementId) {
        let (graph, looks) = (self.view.graph(), self.looks);
        let (look, mut ends) = (&looks[omniedge], Vec::from_iter(self.view.ends(omniedge)));
        ends.order_by_key(|&end| self.place_in_flow(end));
        let kind = if look.outline == Some(Outline::Fan) { LineKind::Ray } else { LineKind::Whole };
        let (with_roles, mut label) = (self.names_roles(omniedge), self.omniedge_label(omniedge));
        self.anchors.insert(omniedge, Anchor::Line(self.sketch.lines.len()));
        for (index, &[former, last]) in ends.array_windows().enumerate() {
            let pair = [if kind == LineKind::Ray { ends[0] } else { former }, last];
            let roles = pair.map(|end| self.stylist.look(end));
            let mut tips = [TAIL, HEAD].map(|tip| self.tip(pair[tip], &roles[tip], look, tip, with_roles));
            for tip in [TAIL, HEAD] {
                // Without an arrowhead at the other end, nothing would show that this one leads in.
                let leads_in =
                    graph.direction(pair[tip]) == Direction::In && graph.direction(pair[1 - tip]) != Direction::Out;
                if leads_in && !look.is_styled && !roles[tip].is_styled {
                    (tips[tip].head, tips[tip].is_leaving) = (Head::Arrow, true);
                }
            }
            if kind == LineKind::Ray {
                tips[TAIL].bundle = Some(self.bundle(tips[TAIL].anchor, Sharing::Fan(omniedge)));
            } else if ends.len() > 2 {
                if index > 0 {
                    tips[TAIL] = Tip::bare(tips[TAIL].anchor);
                }
                tips.iter_mut().for_each(|tip| tip.bundle = Some(self.bundle(tip.anchor, Sharing::Chain(omniedge))));
            }
            let line = self.line(omniedge, kind, tips, &pair, &roles);
            let has_label = kind == LineKind::Ray || index == (ends.len() - 2) / 2;
            let mut words = if has_label { std::mem::take(&mut label) } else { Text::default() };
            words.append(line.label);
            self.sketch.lines.push(Line { label: words, ..line });
        }
    }

    /// One line for each end of an omniedge that is drawn as a figure.
    pub(super) fn add_spokes(&mut self, omniedge: ElementId, figure: usize) {
        let (view, graph, looks) = (self.view, self.view.graph(), self.looks);
        let (look, with_roles) = (&looks[omniedge], self.names_roles(omniedge));
        let mut needs_upstream = view.ends(omniedge).all(|end| self.place_in_flow(end).is_ge());
        for end in view.ends(omniedge) {
            let (role, mut hub) = (self.stylist.look(end), Tip::bare(Anchor::Figure(figure)));
            if self.is_incidence {
                let tip = Tip { head: Head::Arrow, ..Tip::bare(self.anchors[graph.target(end)]) };
                let (label, pull) = (captions::end_summary(graph, end), Pull::Free);
                let line = self.line(omniedge, LineKind::Spoke(figure), [hub, tip], &[], &[]);
                self.sketch.lines.push(Line { label, pull, ..line });
                continue;
            }
            let leads_in =
                graph.direction(end) == Direction::In && self.sketch.figures[figure].kind != FigureKind::Waypoint;
            hub.head = role.tail.or(leads_in.then(|| look.head.unwrap_or(Head::Arrow))).unwrap_or(Head::None);
            // With one end before it and the rest behind, the figure stands amid its targets.
            let is_upstream = match self.place_in_flow(end) {
                Ordering::Equal => std::mem::take(&mut needs_upstream),
                place => place.is_lt(),
            };
            let tip = self.tip(end, &role, look, if is_upstream { TAIL } else { HEAD }, with_roles);
            let tips = if is_upstream { [tip, hub] } else { [hub, tip] };
            let line = self.line(omniedge, LineKind::Spoke(figure), tips, &[end], &[role]);
            self.sketch.lines.push(line);
        }
    }

    fn line(&self, omniedge: ElementId, kind: LineKind, tips: [Tip; 2], ends: &[EndId], roles: &[Look]) -> Line {
        let (graph, look) = (self.view.graph(), &self.looks[omniedge]);
        let mut brush = roles.iter().fold(styled::brush(look), |brush, role| styled::over(role, brush));
        // Between styled figures a line is a line, whatever kinds of element they are.
        let is_about_omniedge = |&end: &EndId| match self.anchors[graph.target(end)] {
            Anchor::Line(_) => true,
            _ => !look.is_styled && captions::is_at_omniedge(graph, end),
        };
        brush.dash = brush.dash.or(ends.iter().any(is_about_omniedge).then_some(Dash::Dashed));
        let is_directed = ends.iter().any(|&end| self.place_in_flow(end).is_ne());
        let pull = pull(look.flow, self.flow, is_directed);
        let (area, is_straight) = (self.area_of(omniedge), look.route == Some(Course::Straight));
        let mut label = Text::default();
        roles
            .iter()
            .filter_map(|role| styled::text(role.middle.as_ref(), Voice::Plain))
            .for_each(|it| label.append(it));
        Line { element: omniedge, area, kind, tips, label, brush, pull, is_straight }
    }

    /// The tip at an end's target, which is the tail or the head of the omniedge.
    fn tip(&mut self, end: EndId, role: &Look, look: &Look, tip: usize, with_role: bool) -> Tip {
        let graph = self.view.graph();
        let (anchor, arrow) = (self.anchors[graph.target(end)], graph.direction(end) == Direction::Out);
        let head = role.head.or([look.tail, look.head][tip]).unwrap_or(if arrow { Head::Arrow } else { Head::None });
        let mut labels = captions::end_labels(graph, end, with_role && !role.is_styled);
        for (index, own) in [&role.label, &role.note].into_iter().enumerate() {
            if let Some(text) = styled::text(own.as_ref().or(look.tip_texts[tip][index].as_ref()), Voice::Plain) {
                labels[index] = text;
            }
        }
        let trunk = match (&role.trunk, &look.trunk) {
            (Some(key), _) => Some(Sharing::Trunk(graph.type_of(end), key.clone())),
            (_, Some(key)) if tip == HEAD => Some(Sharing::Trunk(graph.type_of(graph.omniedge_of(end)), key.clone())),
            _ => None,
        };
        let bundle = if matches!(anchor, Anchor::Port(_)) { Some(Sharing::Port) } else { trunk };
        let qualifier = styled::text(role.qualifier.as_ref(), Voice::Plain).unwrap_or_default();
        Tip { head, labels, qualifier, bundle: bundle.map(|why| self.bundle(anchor, why)), ..Tip::bare(anchor) }
    }

    pub(super) fn bundle(&mut self, anchor: Anchor, why: Sharing) -> usize {
        let next = self.bundles.len();
        *self.bundles.entry((anchor, why)).or_insert(next)
    }

    fn names_roles(&self, omniedge: ElementId) -> bool {
        !self.looks[omniedge].is_styled && captions::roles_are_telling(self.view, omniedge)
    }

    /// The label of a line or of a mark.
    pub(super) fn omniedge_label(&self, omniedge: ElementId) -> Text {
        let look = &self.looks[omniedge];
        let name = match styled::starts_blank(look) {
            true => self.name_text(omniedge),
            false => captions::omniedge_label(self.view, self.labels, &self.telling_types, omniedge),
        };
        styled::label(look, Voice::Plain, Text::default(), name)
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

/// The layout's flow is for the lines whose style names none, and turns those that would run down the page.
pub(super) fn pull(own: Option<Flow>, layout: Option<Flow>, is_directed: bool) -> Pull {
    let flow = match own {
        None => layout.filter(|_| is_directed),
        Some(Flow::Down) => layout.filter(|&flow| flow != Flow::Free).or(own),
        _ => own,
    };
    match flow {
        Some(Flow::Down) => Pull::Towards(Side::Bottom),
        Some(Flow::Up) => Pull::Towards(Side::Top),
        Some(Flow::Right) => Pull::Towards(Side::Right),
        Some(Flow::Left) => Pull::Towards(Side::Left),
        None if is_directed => Pull::Onward,
        Some(Flow::Free) | None => Pull::Free,
    }
}
