//! What may join two elements. Each way is tried on a copy of the graph, so the validator alone says what is allowed.

use std::collections::BTreeMap;

use omnigraph_graph::{Direction, ElementId, Graph, Kind, Place, TypeId, ViolationKind, validate_only};

use super::ends::{can_widen, holder, widen, with_targets};
use super::palette::offered_types;
use super::{Link, Outcome, may_contain, roles_of, type_named};

/// Pairs of roles are tried, so of more only these first ones are.
const MOST_ROLES: usize = 16;

const REVERSED: u8 = 2;

pub(super) struct Joiner {
    pub graph: Graph,
    types: Vec<TypeId>,
    tool: Option<String>,
    /// By the types of the two elements and of their holders: the links that those types do not rule out.
    plausible: BTreeMap<[TypeId; 4], Vec<Link>>,
}

impl Joiner {
    /// With a `tool`, only links of that type count.
    pub fn new(graph: &Graph, tool: Option<&str>) -> Self {
        let mut types = offered_types(graph);
        types.retain(|&ty| {
            graph.schema().kind(ty).has_ends() && tool.is_none_or(|tool| graph.schema().name(ty) == tool)
        });
        Self { graph: graph.clone(), types, tool: tool.map(String::from), plausible: BTreeMap::new() }
    }

    pub fn can_join(&mut self, from: ElementId, to: ElementId) -> bool {
        self.candidates(from, to).iter().any(|link| self.try_out(link, from, to).is_ok())
    }

    /// Of each type, the links that run most as they are drawn and then leave least to be added. Those that run the
    /// other way round count only if there are no others, which the flag tells.
    pub fn links(&mut self, from: ElementId, to: ElementId) -> (Vec<Link>, bool) {
        let mut fitting = Vec::new();
        for link in self.candidates(from, to) {
            fitting.extend(self.try_out(&link, from, to).map(|lack| ((self.contrariness(&link), lack), link)));
        }
        let is_reversed = fitting.iter().all(|((contrariness, _), _)| *contrariness >= REVERSED);
        let is_bettered = |score: &(u8, usize), link: &Link| {
            let is_rival = |other: &Link| matches!((link, other), (Link::Omniedge { ty, .. }, Link::Omniedge { ty: same, .. }) if ty == same);
            fitting.iter().any(|(better, other)| better < score && is_rival(other))
        };
        let kept =
            fitting.iter().filter(|(score, link)| (is_reversed || score.0 < REVERSED) && !is_bettered(score, link));
        (kept.map(|found| found.1.clone()).collect(), is_reversed)
    }

    /// 0 for a link that runs from the first element to the second, or has no way; [`REVERSED`] for the opposite.
    fn contrariness(&self, link: &Link) -> u8 {
        let schema = self.graph.schema();
        match link {
            Link::Edge { is_reversed: true, .. } => REVERSED,
            Link::Omniedge { ty, roles } => {
                let listed = schema.type_named(ty).map(|ty| roles_of(schema, ty)).unwrap_or_default();
                let [first, second] = roles
                    .each_ref()
                    .map(|name| listed.iter().position(|&role| schema.name(role) == name).unwrap_or_default());
                match [first, second]
                    .map(|index| listed.get(index).map_or(Direction::None, |&role| schema.direction(role)))
                {
                    [Direction::None, Direction::None] => REVERSED * u8::from(first > second),
                    [first, second] => u8::from(first == Direction::Out) + u8::from(second == Direction::In),
                }
            }
            _ => 0,
        }
    }

    /// Whether an end may point at another target.
    pub fn can_reconnect(&mut self, omniedge: ElementId, end: usize, target: ElementId) -> bool {
        let Some(end) = self.graph.ends(omniedge).nth(end).filter(|_| target != omniedge) else { return false };
        let touched = [omniedge, target, holder(&self.graph, target)];
        let before = validate_only(&self.graph, &touched, false).len();
        let savepoint = self.graph.begin();
        self.graph.retarget(end, target);
        let after = validate_only(&self.graph, &touched, false);
        self.graph.roll_back(savepoint);
        after.len() <= before
            && after.iter().all(|violation| violation.item != end.into() || violation.kind == ViolationKind::Role)
    }

    fn candidates(&mut self, from: ElementId, to: ElementId) -> Vec<Link> {
        let key =
            [from, to, holder(&self.graph, from), holder(&self.graph, to)].map(|element| self.graph.type_of(element));
        let mut links = self.further_ends(from, to, false);
        if !self.plausible.contains_key(&key) {
            let mut all: Vec<Link> = self.types.iter().flat_map(|&ty| self.ways(ty)).collect();
            all.retain(|link| {
                !matches!(self.try_out(link, from, to), Err(Some(ViolationKind::TargetType | ViolationKind::Role)))
            });
            self.plausible.insert(key, all);
        }
        links.extend_from_slice(&self.plausible[&key]);
        links.extend(self.further_ends(to, from, true).into_iter().filter(|_| !self.graph.kind(from).has_ends()));
        links
    }

    fn further_ends(&self, omniedge: ElementId, target: ElementId, is_reversed: bool) -> Vec<Link> {
        let graph = &self.graph;
        let is_wanted = self.tool.as_deref().is_none_or(|tool| tool == graph.type_name(omniedge)) && omniedge != target;
        let mut roles = match graph.kind(omniedge) {
            Kind::Omniedge if is_wanted => roles_of(graph.schema(), graph.type_of(omniedge)),
            Kind::Edge if is_wanted && can_widen(graph, omniedge) => {
                return vec![Link::End { role: "Role".into(), is_reversed }];
            }
            _ => return Vec::new(),
        };
        for used in graph.ends(omniedge).take(MOST_ROLES).map(|end| graph.type_of(end)) {
            roles.extend(Some(used).filter(|used| !roles.contains(used)));
        }
        roles
            .into_iter()
            .take(MOST_ROLES)
            .map(|role| Link::End { role: graph.schema().name(role).into(), is_reversed })
            .collect()
    }

    fn ways(&self, ty: TypeId) -> Vec<Link> {
        let (schema, name) = (self.graph.schema(), || self.graph.schema().name(ty).to_owned());
        if schema.kind(ty) == Kind::Edge {
            let ways = if schema.is_undirected(ty) { &[false][..] } else { &[false, true] };
            return ways.iter().map(|&is_reversed| Link::Edge { ty: name(), is_reversed }).collect();
        }
        let roles: Vec<TypeId> = roles_of(schema, ty).into_iter().take(MOST_ROLES).collect();
        let pairs = roles.iter().flat_map(|&first| roles.iter().map(move |&second| [first, second]));
        pairs.map(|pair| Link::Omniedge { ty: name(), roles: pair.map(|role| schema.name(role).into()) }).collect()
    }

    /// How many constraints the omniedge would still have to meet, or the kind of constraint that it would break.
    fn try_out(&mut self, link: &Link, from: ElementId, to: ElementId) -> Result<usize, Option<ViolationKind>> {
        let graph = &mut self.graph;
        let known = validate_only(graph, &[from, to, holder(graph, from), holder(graph, to)], false);
        let savepoint = graph.begin();
        let outcome = join(graph, link, from, to).map_err(|_| None).and_then(|omniedge| {
            let mut touched = with_targets(graph, omniedge);
            touched.retain(|&element| {
                [omniedge, from, to]
                    .iter()
                    .any(|&own| element == own || graph.is_alive(own) && element == holder(graph, own))
            });
            let mut broken = validate_only(graph, &touched, false);
            broken.retain(|violation| {
                !known.iter().any(|known| (known.item, known.kind) == (violation.item, violation.kind))
            });
            match broken
                .iter()
                .map(|violation| violation.kind)
                .min_by_key(|kind| !matches!(kind, ViolationKind::TargetType | ViolationKind::Role))
            {
                Some(kind) => Err(Some(kind)),
                None => Ok(validate_only(graph, &[omniedge], true).len()),
            }
        });
        graph.roll_back(savepoint);
        outcome
    }
}

/// Gives the omniedge that is new, or that has a new end.
pub(super) fn join(graph: &mut Graph, link: &Link, from: ElementId, to: ElementId) -> Outcome<ElementId> {
    let ordered = |is_reversed: &bool| if *is_reversed { [to, from] } else { [from, to] };
    match link {
        Link::Edge { ty, is_reversed } => {
            let (ty, [source, target]) = (type_named(graph, ty)?, ordered(is_reversed));
            Ok(graph.add_edge(ty, home(graph, ty, &[from, to]), source, target)?)
        }
        Link::Omniedge { ty, roles } => {
            let ty = type_named(graph, ty)?;
            let omniedge = graph.add_element(ty, home(graph, ty, &[from, to]))?;
            for (role, target) in roles.iter().zip([from, to]) {
                graph.add_end(omniedge, type_named(graph, role)?, target)?;
            }
            Ok(omniedge)
        }
        Link::End { role, is_reversed } => {
            let [line, target] = ordered(is_reversed);
            let omniedge = if can_widen(graph, line) && line != target { widen(graph, line)? } else { line };
            graph.add_end(omniedge, type_named(graph, role)?, target)?;
            Ok(omniedge)
        }
        _ => Err("that joins types, not elements".into()),
    }
}

/// Where an omniedge belongs: in the innermost graph that holds all its targets and may hold it.
pub(super) fn home(graph: &Graph, ty: TypeId, targets: &[ElementId]) -> Place {
    let holders =
        targets.iter().map(|&target| holder(graph, target)).filter(|&holder| graph.kind(holder) != Kind::Port);
    let is_fit = |&neighbour: &ElementId| {
        targets.iter().all(|&target| graph.lies_within(target, graph.graph_of(neighbour)))
            && graph.owner(neighbour).is_none_or(|owner| may_contain(graph.schema(), graph.type_of(owner), ty))
    };
    let neighbours = holders.take(2).flat_map(|holder| [holder].into_iter().chain(graph.owners(holder))).filter(is_fit);
    let innermost = neighbours.min_by_key(|&neighbour| std::cmp::Reverse(graph.owners(neighbour).count()));
    innermost.map_or_else(|| graph.top(), |neighbour| graph.beside(neighbour))
}
