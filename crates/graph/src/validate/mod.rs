//! Checks a graph against the constraints of its types and its disciplines.

mod disciplines;

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;

use crate::{Bounded, ElementId, EndId, Graph, Item, Kind, Multiplicity, Schema, TypeId};

/// A constraint that does not hold. The graph can still be drawn, edited and rewritten.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The element or end at fault.
    pub item: Item,
    /// Which kind of constraint it breaks.
    pub kind: ViolationKind,
    /// What is wrong, for people.
    pub message: String,
}

/// The kinds of constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Too few or too many ends, at an omniedge or at a target.
    Multiplicity,
    /// An end whose role its omniedge's type does not have.
    Role,
    /// An end at an element that its role or edge does not admit.
    TargetType,
    /// A level outside the type's range.
    Level,
    /// An element that its owner's type cannot contain.
    Nesting,
    /// An end or an omniedge that breaks `sealed`, `dhht` or `poles`.
    Discipline,
}

/// All violations, in the order of the elements. Linear in the size of the graph.
pub fn validate(graph: &Graph) -> Vec<Violation> {
    validate_each(graph, || graph.elements(), true)
}

/// The violations at these elements alone. Unless it `minds_lack`, too few ends are none.
pub fn validate_only(graph: &Graph, elements: &[ElementId], minds_lack: bool) -> Vec<Violation> {
    validate_each(graph, || elements.iter().copied(), minds_lack)
}

fn validate_each<I: Iterator<Item = ElementId>>(
    graph: &Graph,
    elements: impl Fn() -> I,
    minds_lack: bool,
) -> Vec<Violation> {
    let schema = &**graph.schema();
    let quotas = quotas(schema);
    let mut constraints = HashMap::new();
    for element in elements() {
        let holders = graph.owner(element).into_iter().chain([element]).map(|holder| graph.type_of(holder));
        for ty in graph.ends(element).map(|end| graph.type_of(end)).chain(holders) {
            constraints.entry(ty).or_insert_with(|| Constraints::of(schema, ty, &quotas));
        }
    }
    let mut validator = Validator { graph, schema, constraints: &constraints, minds_lack, found: Vec::new() };
    for element in elements() {
        validator.check_level(element);
        validator.check_nesting(element);
        validator.check_roles(element);
        graph.ends(element).for_each(|end| validator.check_target(element, end));
        validator.check_quotas(element);
        validator.check_disciplines(element);
    }
    validator.found
}

/// How many ends of one role, or of one side of an edge type, each instance of a type has.
#[derive(Clone, Copy)]
struct Quota {
    counted: TypeId,
    /// For a directed edge type.
    side: Option<usize>,
    at: Bounded,
}

fn quotas(schema: &Schema) -> Vec<Quota> {
    let mut found = Vec::new();
    for counted in schema.types() {
        let decl = schema.decl(counted);
        let directed = decl.kind == Kind::Edge && !schema.is_undirected(counted);
        for (side, admitted) in [&decl.sources, &decl.targets].into_iter().enumerate() {
            let bounded = admitted.iter().filter(|at| at.count != Multiplicity::ANY);
            found.extend(bounded.map(|&at| Quota { counted, side: directed.then_some(side), at }));
        }
    }
    found
}

/// What a type and its supertypes demand.
struct Constraints {
    ancestors: Vec<TypeId>,
    roles: Vec<Bounded>,
    /// Roles that count only through the role that redefines them, as (old, new).
    redefined: Vec<(TypeId, TypeId)>,
    contains: Option<Vec<TypeId>>,
    quotas: Vec<Quota>,
}

impl Constraints {
    fn of(schema: &Schema, ty: TypeId, quotas: &[Quota]) -> Self {
        let ancestors = schema.ancestors(ty);
        let decls = || ancestors.iter().map(|&ancestor| schema.decl(ancestor));
        let roles: Vec<Bounded> = decls().flat_map(|decl| &decl.roles).copied().collect();
        let redefined_by = |role: &Bounded| {
            let new = role.ty;
            schema.decl(new).redefines.iter().map(move |&old| (old, new))
        };
        Self {
            redefined: roles.iter().flat_map(redefined_by).collect(),
            roles,
            contains: decls().filter_map(|decl| decl.contains.clone()).reduce(|all, more| [all, more].concat()),
            quotas: quotas.iter().filter(|quota| schema.is_a(ty, quota.at.ty)).copied().collect(),
            ancestors,
        }
    }
}

struct Validator<'a> {
    graph: &'a Graph,
    schema: &'a Schema,
    constraints: &'a HashMap<TypeId, Constraints>,
    minds_lack: bool,
    found: Vec<Violation>,
}

impl<'a> Validator<'a> {
    fn check_level(&mut self, element: ElementId) {
        let (level, allowed) = (self.graph.level(element), self.schema.levels(self.graph.type_of(element)));
        if !allowed.contains(&level) {
            let range = Multiplicity { min: *allowed.start(), max: Some(*allowed.end()).filter(|&max| max < u32::MAX) };
            let message = format!("{} is at level {level}, but its level must be {range}", self.describe(element));
            self.report(element, ViolationKind::Level, message);
        }
    }

    fn check_nesting(&mut self, element: ElementId) {
        let Some(owner) = self.graph.owner(element).filter(|_| self.graph.kind(element) != Kind::Port) else { return };
        let Some(allowed) = &self.constraints_of(owner).contains else { return };
        if !allowed.iter().any(|&ty| self.is_a(element, ty)) {
            let (inner, outer) = (self.describe(element), self.describe(owner));
            let message = format!("{inner} lies in {outer}, which may contain {}", self.list(allowed.iter().copied()));
            self.report(element, ViolationKind::Nesting, message);
        }
    }

    fn check_roles(&mut self, omniedge: ElementId) {
        let graph = self.graph;
        if graph.kind(omniedge) != Kind::Omniedge {
            return;
        }
        let Constraints { roles, redefined, .. } = self.constraints_of(omniedge);
        for end in graph.ends(omniedge) {
            let replacements = || redefined.iter().filter(|pair| self.is_a(end, pair.0)).map(|pair| pair.1);
            let problem = if replacements().next().is_some() && !replacements().any(|new| self.is_a(end, new)) {
                format!("it is redefined as {}", self.list(replacements()))
            } else if self.schema.is_open(graph.type_of(omniedge)) || roles.iter().any(|role| self.is_a(end, role.ty)) {
                continue;
            } else {
                format!("it takes {}", self.list(roles.iter().map(|role| role.ty)))
            };
            let message =
                format!("{} cannot have the role `{}`: {problem}", self.describe(omniedge), graph.type_name(end));
            self.report(end, ViolationKind::Role, message);
        }
        for role in roles {
            let count = graph.ends(omniedge).filter(|&end| self.is_a(end, role.ty)).count();
            if self.breaks(role.count, count) {
                let ends = counted(count, &format!("`{}` end", self.schema.name(role.ty)));
                let message = format!("{} has {ends}, but must have {}", self.describe(omniedge), role.count);
                self.report(omniedge, ViolationKind::Multiplicity, message);
            }
        }
    }

    fn check_target(&mut self, omniedge: ElementId, end: EndId) {
        let graph = self.graph;
        let side = end.as_edge_side().map(|(_, side)| side);
        let constrained = if side.is_some() { Item::from(omniedge) } else { end.into() };
        for &ancestor in &self.constraints_of(constrained).ancestors {
            let decl = self.schema.decl(ancestor);
            let admitted = if side == Some(0) { &decl.sources } else { &decl.targets };
            let fits_reversed = || {
                let opposite = [&decl.targets, &decl.sources];
                graph.ends(omniedge).zip(opposite).all(|(end, admitted)| self.admits(admitted, graph.target(end)))
            };
            let undirected = side.is_some() && self.schema.is_undirected(graph.type_of(omniedge));
            if self.admits(admitted, graph.target(end)) || (undirected && fits_reversed()) {
                continue;
            }
            let place = match side {
                Some(_) => format!("the {} of `{}`", graph.type_name(end), decl.name),
                None => format!("the role `{}`", decl.name),
            };
            let (allowed, target) = (self.list(admitted.iter().map(|at| at.ty)), self.describe(graph.target(end)));
            return self.report(end, ViolationKind::TargetType, format!("{place} takes {allowed}, not {target}"));
        }
    }

    fn check_quotas(&mut self, element: ElementId) {
        let graph = self.graph;
        for quota in &self.constraints_of(element).quotas {
            let counts = |&end: &EndId| match end.as_edge_side() {
                Some((edge, side)) => self.is_a(edge, quota.counted) && quota.side.is_none_or(|wanted| wanted == side),
                None => self.is_a(end, quota.counted),
            };
            let holders = graph.ports(Some(element)).chain([element]);
            let count = holders.flat_map(|holder| graph.ends_at(holder)).filter(counts).count();
            if self.breaks(quota.at.count, count) {
                let way = quota.side.map_or("", |side| ["outgoing ", "incoming "][side]);
                let noun = if self.schema.kind(quota.counted) == Kind::Edge { "edge" } else { "end" };
                let ends = counted(count, &format!("{way}`{}` {noun}", self.schema.name(quota.counted)));
                let message = format!("{} has {ends}, but must have {}", self.describe(element), quota.at.count);
                self.report(element, ViolationKind::Multiplicity, message);
            }
        }
    }

    fn breaks(&self, bounds: Multiplicity, count: usize) -> bool {
        !bounds.allows(count) && (self.minds_lack || count > bounds.min as usize)
    }

    /// Where a type is admitted, so are its ports. The model's own ports stand for whatever lies outside it.
    fn admits(&self, admitted: &[Bounded], target: ElementId) -> bool {
        let is_port = self.graph.kind(target) == Kind::Port;
        let through_owner = |ty| is_port && self.graph.owner(target).is_none_or(|owner| self.is_a(owner, ty));
        admitted.is_empty()
            || self.graph.is_stub(target)
            || admitted.iter().any(|at| self.is_a(target, at.ty) || through_owner(at.ty))
    }

    fn is_a(&self, item: impl Into<Item>, ty: TypeId) -> bool {
        self.schema.is_a(self.graph.type_of(item), ty)
    }

    fn constraints_of(&self, item: impl Into<Item>) -> &'a Constraints {
        &self.constraints[&self.graph.type_of(item)]
    }

    fn describe(&self, element: ElementId) -> String {
        describe(self.graph, element)
    }

    fn list(&self, types: impl Iterator<Item = TypeId>) -> String {
        let names: Vec<String> = types.map(|ty| format!("`{}`", self.schema.name(ty))).collect();
        if names.is_empty() { "none".into() } else { format!("only {}", names.join(" or ")) }
    }

    fn report(&mut self, item: impl Into<Item>, kind: ViolationKind, message: String) {
        self.found.push(Violation { item: item.into(), kind, message });
    }
}

/// An element as a message calls it.
#[doc(hidden)]
pub fn describe(graph: &Graph, element: ElementId) -> String {
    if let Some(owner) = graph.owner(element).filter(|_| graph.kind(element) == Kind::Port) {
        return format!("the port `{}` of {}", graph.name(element).unwrap_or_default(), describe(graph, owner));
    }
    match (graph.name(element), graph.get(element, "name").and_then(|name| name.as_str())) {
        (Some(name), _) => format!("the {} `{name}`", graph.type_name(element)),
        (None, Some(label)) if !label.is_empty() => format!("the {} {label:?}", graph.type_name(element)),
        _ => format!("an unnamed {}", graph.type_name(element)),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
