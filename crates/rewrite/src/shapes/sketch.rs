//! The check of a shaped rule when it is loaded: its pattern is drawn up as a graph with a hole for each variable, the
//! rewrite is carried out on that, and both must derive from the rule's shape.
//!
//! Each element has the type that the rule gives it. What it really is can only be a subtype, which does as well.

use alloc::{string::String, sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Direction, Kind, Schema, TypeId, Value};

use super::Shapes;
use super::form::{Anchor, Form, Link, OUTSIDE, ROOT};
use super::label::{Label, Trait};
use super::parse::{Parser, Paused};
use crate::ir::{Action, Attr, BinaryOp, Effect, Expr, OwnPoint, Rule, Shapely, Site, Slot, Sort};
use crate::matcher::Meter;

/// For each side of a rule.
const WORK: u64 = 20_000_000;

/// Why a rule cannot be trusted to keep its shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unshapely {
    Pattern,
    Replacement,
    /// It leaves an element of this type without this shape, which the type demands.
    Element(TypeId, usize),
    /// The rule does this to the point.
    Point(Slot, &'static str),
    /// The rule has this, whose effect cannot be told beforehand.
    Unforeseeable(&'static str),
    OutOfBudget,
}

pub fn check_rule(shapes: &Shapes, schema: &Arc<Schema>, rule: &Rule, shapely: &Shapely) -> Result<(), Unshapely> {
    if rule.blocks.len() > 1 {
        return Err(Unshapely::Unforeseeable("`each`"));
    }
    let mut sketch = Sketch {
        shapes,
        schema,
        rule,
        points: &shapely.points,
        things: Vec::new(),
        graphs: vec![None; 2],
        ids: vec![usize::MAX; rule.variables.len()],
        ports: HashMap::new(),
    };
    if let Site::InGraph(home) = shapely.site {
        sketch.ids[home] = ROOT;
    }
    sketch.draw_pattern()?;
    sketch.derives(shapely.shape, &[])?.then_some(()).ok_or(Unshapely::Pattern)?;
    let before: Vec<Label> = sketch.things.iter().map(|thing| thing.label).collect();
    sketch.rewrite()?;
    let is_changed = |&thing: &usize| {
        before.get(thing).map(|it| it.ty()) != Some(sketch.things[thing].label.ty())
            || sketch.graphs_of(thing).next().is_some()
    };
    let changed: Vec<usize> = (0..sketch.things.len()).filter(is_changed).collect();
    sketch.derives(shapely.shape, &changed)?.then_some(()).ok_or(Unshapely::Replacement)
}

struct Sketch<'a> {
    shapes: &'a Shapes,
    schema: &'a Arc<Schema>,
    rule: &'a Rule,
    points: &'a [Slot],
    things: Vec<Thing>,
    /// The owner and the name of each graph but the outside and the root.
    graphs: Vec<Option<(usize, Option<String>)>>,
    /// By slot: its thing, or its graph.
    ids: Vec<usize>,
    /// By slot: the owner and the name of a port.
    ports: HashMap<Slot, (Slot, String)>,
}

/// An element, a hole or an end.
struct Thing {
    label: Label,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    In(usize),
    /// An end, from a thing to what a slot holds.
    Between(usize, Slot),
    Gone,
}

impl Sketch<'_> {
    fn draw_pattern(&mut self) -> Result<(), Unshapely> {
        let (rule, pattern) = (self.rule, &self.rule.blocks[0].pattern);
        for port in &pattern.ports {
            let name = port.name.clone().ok_or(Unshapely::Unforeseeable("a port that it does not name"))?;
            self.ports.insert(port.port, (port.owner, name));
        }
        for &slot in rule.blocks[0].binds.iter().filter(|slot| pattern.ports.iter().all(|it| it.port != **slot)) {
            if let Sort::Element(ty) = rule.variables[slot].sort {
                let graph = if self.points.contains(&slot) { OUTSIDE } else { ROOT };
                self.ids[slot] = self.add(Label::Typed { ty, traits: 0 }, Place::In(graph));
            }
        }
        for nesting in &pattern.nestings {
            let graph = self.open_graph(nesting.graph, nesting.owner, nesting.name.clone(), true)?;
            nesting.members.iter().try_for_each(|&member| self.put(member, graph))?;
        }
        for end in &pattern.ends {
            let role = rule.variables[end.end].sort.ty().unwrap_or(TypeId::ROLE);
            let label = Label::Typed { ty: role, traits: self.direction_traits(role, end.direction) };
            self.ids[end.end] = self.add(label, Place::Between(self.ids[end.omniedge], end.target));
        }
        pattern.arrows.iter().for_each(|arrow| self.attach(arrow.edge, arrow.sides, arrow.either_way));
        for frame in &pattern.frames {
            for variable in &frame.variables {
                let graph = frame.graph.map_or(ROOT, |graph| self.ids[graph]);
                self.ids[variable.slot] = self.add_hole(variable.slot, graph, &variable.points);
            }
        }
        for condition in &pattern.conditions {
            if let Expr::Chain(first, rest) = condition
                && let (Expr::Attribute(slot, attr), [(BinaryOp::Equal, Expr::Constant(value))]) = (&**first, &rest[..])
            {
                self.assign(*slot, attr, Some(value));
            }
        }
        Ok(())
    }

    fn rewrite(&mut self) -> Result<(), Unshapely> {
        let rewrite = &self.rule.blocks[0].rewrite;
        rewrite.actions.iter().try_for_each(|action| self.act(action))?;
        for effect in &rewrite.effects {
            if let Effect::Assign { item, attr, value } = effect {
                let is_demanded =
                    self.assign(*item, attr, if let Expr::Constant(it) = value { Some(it) } else { None });
                is_demanded
                    .then(|| self.spare_point(*item, "changes an attribute that a shape asks for"))
                    .transpose()?;
            }
        }
        if !rewrite.flattenings.is_empty() {
            return Err(Unshapely::Unforeseeable("`flatten`"));
        }
        for &(kept, gone) in &rewrite.merges {
            self.spare_point(gone, "merges it away")?;
            let (kept, gone) = (self.ids[kept], self.ids[gone]);
            if self.graphs.iter().flatten().any(|graph| graph.0 == gone) {
                return Err(Unshapely::Unforeseeable("a `merge` of a node with contents"));
            }
            self.things[gone].place = if kept == gone { self.things[gone].place } else { Place::Gone };
            let is_thing = |slot: &Slot| self.rule.variables[*slot].sort != Sort::Graph;
            (0..self.ids.len())
                .filter(is_thing)
                .for_each(|slot| self.ids[slot] = if self.ids[slot] == gone { kept } else { self.ids[slot] });
        }
        for &slot in rewrite.deletions.iter().chain(&rewrite.discards) {
            self.spare_point(slot, "deletes it")?;
            let thing =
                self.things.get_mut(self.ids[slot]).ok_or(Unshapely::Unforeseeable("a port that it deletes"))?;
            // An `edge` goes with either of its ends.
            if let Place::Between(edge, _) = core::mem::replace(&mut thing.place, Place::Gone)
                && self.may_be_edge(edge)
            {
                self.things[edge].place = Place::Gone;
            }
        }
        self.delete_dependents();
        self.points.iter().try_for_each(|&point| match self.things[self.ids[point]].place {
            Place::Gone => Err(Unshapely::Point(point, "deletes it")),
            _ => Ok(()),
        })
    }

    fn act(&mut self, action: &Action) -> Result<(), Unshapely> {
        match *action {
            Action::Remember { .. } | Action::CutOut { .. } => {}
            Action::Retype { old, new, ty } => {
                self.spare_point(old, "retypes it")?;
                self.ids[new] = self.ids[old];
                let thing =
                    self.things.get_mut(self.ids[old]).ok_or(Unshapely::Unforeseeable("a port that it retypes"))?;
                thing.label = Label::Typed { ty, traits: 0 };
            }
            Action::OpenGraph { graph, owner, ref name } => _ = self.open_graph(graph, owner, name.clone(), false)?,
            Action::EnsureGraph { .. } => {}
            Action::AddElement { element, ty, site } | Action::AddEdge { edge: element, ty, site } => {
                self.ids[element] = self.add(self.fresh(ty, None), Place::In(self.graph_at(site)));
            }
            Action::AttachEdge { edge, sides } => self.attach(edge, sides, false),
            Action::RetargetEdge { edge, sides } => {
                let (id, arrows) = (self.ids[edge], &self.rule.blocks[0].pattern.arrows);
                if arrows.iter().all(|arrow| self.ids[arrow.edge] != id) {
                    return Err(Unshapely::Unforeseeable("an edge that it turns without matching its arrow"));
                }
                let ends =
                    self.things.iter_mut().filter(|it| matches!(it.place, Place::Between(from, _) if from == id));
                ends.for_each(|end| end.place = Place::Gone);
                self.attach(edge, sides, false);
            }
            Action::AddEnd { end, omniedge, role, target, direction } => {
                self.ids[end] = self.add(self.fresh(role, direction), Place::Between(self.ids[omniedge], target));
            }
            Action::RetargetEnd { end, omniedge, target } => {
                let thing =
                    self.things.get_mut(self.ids[end]).ok_or(Unshapely::Unforeseeable("an end that it is given"))?;
                thing.place = Place::Between(self.ids[omniedge], target);
            }
            Action::FindPort { port, owner, ref name } => _ = self.ports.insert(port, (owner, name.clone())),
            Action::Move { site: Site::Top, .. } => return Err(Unshapely::Unforeseeable("a `move` to the top")),
            Action::Move { element, site } => self.put(element, self.graph_at(site))?,
            Action::Place { variable, site, ref points, is_copy } => {
                self.keep_together(variable, points)?;
                let hole = self.add_hole(variable, self.graph_at(site), points);
                if !is_copy {
                    self.things[core::mem::replace(&mut self.ids[variable], hole)].place = Place::Gone;
                }
            }
            Action::AddPort { .. } => return Err(Unshapely::Unforeseeable("a new port")),
            Action::Decompose { .. } => return Err(Unshapely::Unforeseeable("`decompose`")),
        }
        Ok(())
    }

    /// Where two points of a variable are one, it is not known which of its ends are at which.
    fn keep_together(&self, variable: Slot, glued: &[Slot]) -> Result<(), Unshapely> {
        let matched = self.rule.graph_variables().find(|it| it.slot == variable).map_or(&[][..], |it| &it.points);
        let overlap = |points: &[Slot], a: usize, b: usize| {
            let ((a, port), (b, other)) = (self.holder(points[a]), self.holder(points[b]));
            (a == b && (port == other || port.is_none() || other.is_none())).then_some((port, other))
        };
        let mut pairs = (0..matched.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let is_parted = pairs.any(|(a, b)| overlap(matched, a, b).is_some_and(|it| overlap(glued, a, b) != Some(it)));
        if is_parted { Err(Unshapely::Unforeseeable("a variable that it parts at a repeated point")) } else { Ok(()) }
    }

    fn delete_dependents(&mut self) {
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for index in 0..self.things.len() {
                let is_gone = |thing: usize| self.things[thing].place == Place::Gone;
                let doomed = match self.things[index].place {
                    Place::In(graph) if self.graphs[graph].as_ref().is_some_and(|it| is_gone(it.0)) => [index; 2],
                    Place::Between(from, to) if is_gone(from) || is_gone(self.holder(to).0) => {
                        [index, if self.may_be_edge(from) { from } else { index }]
                    }
                    _ => continue,
                };
                doomed.into_iter().for_each(|thing| self.things[thing].place = Place::Gone);
                has_changed = true;
            }
        }
    }

    /// Each of the `changed` things must also have the shapes that its type demands.
    fn derives(&self, shape: usize, changed: &[usize]) -> Result<bool, Unshapely> {
        let (vocabulary, mut form) = (&self.shapes.grammar.vocabulary, Form::new());
        let (mut vertices, mut pending) = (HashMap::new(), vec![(OUTSIDE, OUTSIDE), (ROOT, ROOT)]);
        while let Some((graph, level)) = pending.pop() {
            for (index, thing) in self.things.iter().enumerate().filter(|it| it.1.place == Place::In(graph)) {
                let vertex = *vertices.entry(index).or_insert(form.add_vertex(thing.label, level, None));
                for (nested, (_, name)) in self.graphs_of(index) {
                    let name = form.name_id(vocabulary, name.as_deref());
                    pending.push((nested, form.add_level(vertex, name)));
                }
            }
        }
        let anchor = |form: &mut Form, slot: Slot| {
            let (thing, port) = self.holder(slot);
            Some(Anchor { vertex: *vertices.get(&thing)?, port: form.name_id(vocabulary, port) })
        };
        for thing in &self.things {
            let Place::Between(from, to) = thing.place else { continue };
            // Only elements that own each other are out of reach.
            let Some((&from, to)) = vertices.get(&from).zip(anchor(&mut form, to)) else { return Ok(false) };
            form.links.push(Link { from, to, label: thing.label });
        }
        let points: Vec<Anchor> = self.points.iter().filter_map(|&point| anchor(&mut form, point)).collect();
        let mut demands = vec![(ROOT, shape, points, None)];
        for (&vertex, ty) in changed.iter().filter_map(|it| Some((vertices.get(it)?, self.things[*it].label.ty()?))) {
            for shaped in self.shapes.demanded_by(self.schema, ty) {
                let point = |point: &OwnPoint| match point {
                    OwnPoint::Port(name) => Some(Anchor { vertex, port: form.name_id(vocabulary, Some(name)) }),
                    OwnPoint::Side(side) => form.links.iter().filter(|it| it.from == vertex).nth(*side).map(|it| it.to),
                };
                let points: Option<Vec<Anchor>> = shaped.points.iter().map(point).collect();
                let problem = Unshapely::Element(ty, shaped.shape);
                let points = points.ok_or(problem.clone())?;
                if form.vertex(vertex).nested.is_empty() {
                    form.add_level(vertex, 0);
                }
                demands.extend(
                    form.vertex(vertex)
                        .nested
                        .iter()
                        .map(|&it| (it, shaped.shape, points.clone(), Some(problem.clone()))),
                );
            }
        }
        let mut meter = Meter { spent: 0, pause_at: WORK };
        let mut parser = Parser::new(self.schema.clone(), form.finish(), &mut meter.spent);
        for (level, shape, points, problem) in demands {
            let goals = self.shapes.goals_for(&mut parser, level, shape, &points, &mut meter.spent);
            if parser
                .solve_any(&self.shapes.grammar, &goals, &mut meter)
                .map_err(|Paused| Unshapely::OutOfBudget)?
                .is_none()
            {
                return problem.map_or(Ok(false), Err);
            }
        }
        Ok(true)
    }

    fn add(&mut self, label: Label, place: Place) -> usize {
        self.things.push(Thing { label, place });
        self.things.len() - 1
    }

    fn add_hole(&mut self, variable: Slot, graph: usize, points: &[Slot]) -> usize {
        let shape = self.rule.graph_variables().find(|it| it.slot == variable).and_then(|it| it.shape);
        let hole = self.add(Label::Hole(shape.map_or(u32::MAX, |shape| shape as u32)), Place::In(graph));
        (0..).zip(points).for_each(|(index, &point)| _ = self.add(Label::Argument(index), Place::Between(hole, point)));
        hole
    }

    /// Of an arrow that matches either way, it is not known which end is which.
    fn attach(&mut self, edge: Slot, sides: [Slot; 2], either_way: bool) {
        for (role, side) in [TypeId::SOURCE, TypeId::TARGET].into_iter().zip(sides) {
            let label = Label::Typed { ty: if either_way { TypeId::ROLE } else { role }, traits: 0 };
            self.add(label, Place::Between(self.ids[edge], side));
        }
    }

    fn open_graph(&mut self, slot: Slot, owner: Slot, name: Option<String>, is_new: bool) -> Result<usize, Unshapely> {
        self.spare_point(owner, "reaches into its contents")?;
        let known = self.graphs_of(self.ids[owner]).find(|(_, graph)| !is_new && (name.is_none() || graph.1 == name));
        self.ids[slot] = known.map_or(self.graphs.len(), |known| known.0);
        if self.ids[slot] == self.graphs.len() {
            self.graphs.push(Some((self.ids[owner], name)));
        }
        Ok(self.ids[slot])
    }

    fn graphs_of(&self, owner: usize) -> impl Iterator<Item = (usize, &(usize, Option<String>))> {
        let all = self.graphs.iter().enumerate().filter_map(|(index, graph)| Some((index, graph.as_ref()?)));
        all.filter(move |(_, graph)| graph.0 == owner)
    }

    fn graph_at(&self, site: Site) -> usize {
        if let Site::InGraph(graph) = site { self.ids[graph] } else { ROOT }
    }

    fn put(&mut self, element: Slot, graph: usize) -> Result<(), Unshapely> {
        self.spare_point(element, "puts it inside another element")?;
        self.things.get_mut(self.ids[element]).into_iter().for_each(|thing| thing.place = Place::In(graph));
        Ok(())
    }

    /// Notes that an attribute has this value, or an unknown one. True if any shape asks for that attribute.
    fn assign(&mut self, slot: Slot, attr: &Attr, value: Option<&Value>) -> bool {
        let name = match attr {
            Attr::Declared(attr) => &self.schema.attribute(*attr).name,
            Attr::Open(name) => name,
        };
        let vocabulary = &self.shapes.grammar.vocabulary;
        let affected = vocabulary.traits(|it| matches!(it, Trait::Value(known, _) if known == name));
        let holding = affected & vocabulary.traits(|it| matches!(it, Trait::Value(_, known) if Some(known) == value));
        let Some(Thing { label: Label::Typed { traits, .. }, .. }) = self.things.get_mut(self.ids[slot]) else {
            return false;
        };
        *traits = *traits & !affected | holding;
        affected != 0
    }

    /// The label of something new.
    fn fresh(&self, ty: TypeId, direction: Option<Direction>) -> Label {
        let default = |name: &str| self.schema.default_value(ty, self.schema.attribute_named(ty, name)?);
        let has_default = |it: &Trait| matches!(it, Trait::Value(name, value) if default(name) == Some(value));
        Label::Typed {
            ty,
            traits: self.shapes.grammar.vocabulary.traits(has_default) | self.direction_traits(ty, direction),
        }
    }

    fn direction_traits(&self, role: TypeId, stated: Option<Direction>) -> u64 {
        let direction = stated.unwrap_or(self.schema.direction(role));
        self.shapes.grammar.vocabulary.traits(|it| *it == Trait::Direction(direction))
    }

    /// The thing that a slot holds or is a port of, and the port's name.
    fn holder(&self, slot: Slot) -> (usize, Option<&str>) {
        self.ports.get(&slot).map_or((self.ids[slot], None), |(owner, name)| (self.ids[*owner], Some(name)))
    }

    fn may_be_edge(&self, thing: usize) -> bool {
        let is_edge = |ty| ty == TypeId::OMNIEDGE || self.schema.kind(ty) == Kind::Edge;
        matches!(self.things[thing].label, Label::Typed { ty, .. } if is_edge(ty))
    }

    fn spare_point(&self, slot: Slot, what: &'static str) -> Result<(), Unshapely> {
        if self.points.contains(&slot) { Err(Unshapely::Point(slot, what)) } else { Ok(()) }
    }
}
