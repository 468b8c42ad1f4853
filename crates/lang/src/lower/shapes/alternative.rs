//! The alternatives of one shape. Each pair of braces in them becomes a shape of its own, whose points are the elements
//! outside that it refers to.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Direction, Graph, Kind, TypeId};
use omnigraph_rewrite::ir::{Alternative, Demand, Local, Mention, Shape, ShapeCall, ShapeEnd};
use omnigraph_rewrite::shapes::MAX_POINTS;

use super::ShapeTable;
use crate::lower::{Cx, ELEMENTS, TARGETS, constant_value};
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{AttributeList, Block, Head, ItemKind, Name, Reference, ShapeDecl, Statement, Term, Way};

/// Planning is quadratic in the size of an alternative.
const MAX_ELEMENTS: usize = 500;

/// `shapes` takes the shapes of the braces.
pub(super) fn lower_alternatives(
    cx: &mut Cx,
    graph: &Graph,
    table: &ShapeTable,
    decl: &ShapeDecl,
    shapes: &mut Vec<Shape>,
) -> Vec<Alternative> {
    let name = cx.name(decl.name).into();
    let mut lowering =
        Lowering { cx, graph, table, shapes, name, levels: Vec::new(), declared: HashMap::new(), count: 0 };
    let mut header = Level::default();
    for (index, &(name, ty)) in decl.points.iter().enumerate() {
        let ty = ty.and_then(|ty| lowering.cx.find_type(graph.schema(), ty, TARGETS));
        // A port counts as its owner, whose type is not known.
        let demanded = ty.filter(|&ty| graph.schema().kind(ty) != Kind::Port);
        header.alternative.point_demands.extend(demanded.map(|ty| (index, plain(ty))));
        lowering.name(&mut header, name, Local::Point(index), ty);
    }
    let alternative = |block| lowering.level(block, header.clone()).0.alternative;
    decl.alternatives.iter().map(alternative).collect()
}

struct Lowering<'a, 'c> {
    cx: &'a mut Cx<'c>,
    graph: &'a Graph,
    table: &'a ShapeTable,
    shapes: &'a mut Vec<Shape>,
    name: String,
    /// The alternative, and the braces that are open in it.
    levels: Vec<Level>,
    /// Each declaration, by the span of its head.
    declared: HashMap<Span, Local>,
    /// Numbers the names, for telling them apart in the text.
    count: usize,
}

#[derive(Clone, Default)]
struct Level {
    alternative: Alternative,
    names: HashMap<String, Known>,
    /// For braces: what each of their points is in the level around them.
    captured: Vec<Local>,
}

#[derive(Clone, Copy)]
struct Known {
    local: Local,
    ty: Option<TypeId>,
    number: usize,
}

/// The `graph name { … }` blocks in a pair of braces.
type Named<'t> = Vec<(Name, &'t Block)>;

impl Lowering<'_, '_> {
    fn level<'t>(&mut self, block: &'t Block, level: Level) -> (Level, Named<'t>) {
        let mut named = Vec::new();
        self.levels.push(level);
        for item in &block.items {
            if let ItemKind::Statement(statement) = &item.kind {
                for (position, term) in statement.terms().enumerate() {
                    self.declare(term, if position % 2 == 1 { &[Kind::Edge] } else { ELEMENTS });
                }
            }
        }
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => self.statement(statement),
                ItemKind::Call(call) => self.call(call.name, &call.points),
                ItemKind::Identity(names) => {
                    let locals: Vec<Local> = names.iter().filter_map(|&name| Some(self.find(name)?.local)).collect();
                    self.current().identities.extend(locals.windows(2).map(|pair| (pair[0], pair[1])));
                }
                ItemKind::Graph(graph) => match (graph.name, graph.ty, &graph.attributes, &graph.body) {
                    (Some(name), None, None, Some(body)) if self.levels.len() > 1 => named.push((name, body)),
                    _ => {
                        _ = self
                            .cx
                            .report
                            .error(item.span, "in a shape, a nested graph is written `x: T { graph name { … } }`")
                    }
                },
                ItemKind::Invalid => {}
                _ => self.cx.report.error(item.span, "this cannot stand in a shape").hint(
                    "an alternative holds elements, shapes such as `Chain(b, e);`, and identities such as `b = e;`",
                ),
            }
        }
        if self.current().elements.len() > MAX_ELEMENTS {
            self.cx.report.error(block.span.before(), format!("an alternative has at most {MAX_ELEMENTS} elements"));
        }
        (self.levels.pop().unwrap_or_default(), named)
    }

    /// Declaring a point again only asks for its type.
    fn declare(&mut self, term: &Term, kinds: &[Kind]) {
        term.ends().iter().for_each(|end| self.declare(&end.target, ELEMENTS));
        let Head::Declaration(declaration) = &term.head else { return };
        let ty = declaration.ty.map_or(Some(TypeId::EDGE), |ty| self.cx.find_type(self.graph.schema(), ty, kinds));
        let Some(ty) = ty else {
            return self.cx.report.lost_names.extend(declaration.name.map(|name| self.cx.sources.name(name).into()));
        };
        let (demand, mut level) =
            (self.demand(ty, term.attributes.as_ref(), None), self.levels.pop().unwrap_or_default());
        let known = declaration.name.and_then(|name| Some((name, level.names.get_mut(&*self.cx.name(name))?)));
        let local = if let Some((name, Known { local: Local::Point(point), ty: known_type, number })) = known {
            self.cx.mention(name, Meaning::Variable(*number));
            *known_type = Some(ty);
            level.alternative.point_demands.push((*point, demand));
            Local::Point(*point)
        } else {
            let local = Local::Element(level.alternative.elements.len());
            level.alternative.elements.push(demand);
            declaration.name.into_iter().for_each(|name| self.name(&mut level, name, local, Some(ty)));
            local
        };
        self.declared.insert(declaration.span, local);
        self.levels.push(level);
    }

    fn name(&mut self, level: &mut Level, name: Name, local: Local, ty: Option<TypeId>) {
        let text = self.cx.name(name);
        if self.levels.iter().chain([&*level]).any(|level| level.names.contains_key(&*text)) {
            let hint = format!("to refer to it, write just `{}`", self.cx.sources.text(name.0));
            return self.cx.report.error(name.0, format!("`{text}` is declared twice in this shape")).hint(hint);
        }
        self.count += 1;
        self.cx.define(name, Meaning::Variable(self.count));
        level.names.insert(text.into(), Known { local, ty, number: self.count });
    }

    fn statement(&mut self, statement: &Statement) {
        if let (Head::Reference(Reference { name, port: None, path: None, .. }), [], false) =
            (&statement.first.head, &statement.links[..], statement.first.has_pieces())
        {
            let text = self.cx.name(*name);
            if self.table.has(&text) || !self.levels.iter().any(|level| level.names.contains_key(&*text)) {
                return self.call(*name, &[]);
            }
        }
        let terms: Vec<_> = statement.terms().map(|term| self.term(term)).collect();
        for ((arrow, _), terms) in statement.arrows().zip(terms.windows(3).step_by(2)) {
            self.refuse(arrow.places_span.or(arrow.edge.ends.as_ref().map(|list| list.span)));
            let [Some((left, _)), Some((edge, ty)), Some((right, _))] = terms else { continue };
            let either_way = arrow.way == Way::Either || ty.is_some_and(|ty| self.graph.schema().is_undirected(ty));
            let sides = if arrow.way == Way::Backward { [right, left] } else { [left, right] };
            for (role, side) in [TypeId::SOURCE, TypeId::TARGET].into_iter().zip(sides) {
                self.add_end(edge, side.clone(), plain(if either_way { TypeId::ROLE } else { role }), arrow.span);
            }
        }
    }

    fn term(&mut self, term: &Term) -> Option<(Mention, Option<TypeId>)> {
        self.refuse(term.level.map(|level| level.1).or(term.ports.as_ref().map(|list| list.span)));
        let (mention, ty) = match &term.head {
            Head::Declaration(declaration) => {
                self.refuse(declaration.retyped.map(|old| old.0));
                let ty = declaration.ty.and_then(|name| self.graph.schema().type_named(&self.cx.name(name)));
                (Mention { local: *self.declared.get(&declaration.span)?, port: None }, ty)
            }
            Head::Reference(reference) => {
                if let Some(list) = &term.attributes {
                    self.cx.report.error(list.span, "in a shape, attributes stand where the element is declared");
                }
                self.mention(reference)?
            }
        };
        for end in term.ends() {
            self.refuse(end.place.map(|place| place.1).or(end.retyped.map(|old| old.0)));
            let role = self.cx.find_type(self.graph.schema(), end.role, &[Kind::Role]);
            let (Some((target, _)), Some(role)) = (self.term(&end.target), role) else { continue };
            let demand = self.demand(role, end.attributes.as_ref(), end.direction.map(|it| it.0));
            self.add_end(&mention, target, demand, term.head_span());
        }
        match (&term.body, &mention) {
            (None, _) => {}
            (Some(body), Mention { local: Local::Element(owner), port: None }) => self.contents(*owner, None, body),
            (Some(_), _) => {
                let hint = "give it contents where it is declared";
                self.cx.report.error(term.head_span(), "a shape cannot say what this contains").hint(hint);
            }
        }
        Some((mention, ty))
    }

    fn add_end(&mut self, omniedge: &Mention, target: Mention, demand: Demand, span: Span) {
        let (is_nested, alternative) = (self.levels.len() > 1, self.current());
        let ty = if let Local::Element(index) = omniedge.local { Some(alternative.elements[index].ty) } else { None };
        alternative.ends.push(ShapeEnd { omniedge: omniedge.local, target, demand });
        if omniedge.port.is_some() || ty.is_some_and(|ty| !self.graph.schema().kind(ty).has_ends()) {
            self.cx.report.error(span, "only an omniedge has ends");
        } else if is_nested && ty.is_none() {
            self.cx.report.error(span, "in a shape, an omniedge gets its ends in the graph that it lies in");
        }
    }

    fn contents(&mut self, owner: usize, name: Option<String>, body: &Block) {
        let (Level { alternative, captured, .. }, named) = self.level(body, Level::default());
        let inside = Some((owner, name.clone()));
        if self.current().calls.iter().any(|call| call.inside == inside) || captured.len() > MAX_POINTS {
            let message =
                format!("contents stand in one pair of braces, and refer to at most {MAX_POINTS} elements outside");
            self.cx.report.error(body.span.before(), message);
            return;
        }
        let outside = |mention: &Mention| match mention.local {
            Local::Point(point) => Mention { local: captured[point], ..mention.clone() },
            Local::Element(_) => mention.clone(),
        };
        let is_only_calls = alternative.elements.is_empty() && alternative.identities.is_empty();
        let call = match &alternative.calls[..] {
            [] if is_only_calls => None,
            [call] if is_only_calls => {
                Some(ShapeCall { shape: call.shape, points: call.points.iter().map(outside).collect(), inside })
            }
            _ => {
                let (name, alternatives) = (self.name.clone(), alloc::vec![alternative]);
                self.shapes.push(Shape { name, points: captured.len(), is_contents: true, alternatives });
                let points = captured.iter().map(|&local| Mention { local, port: None }).collect();
                Some(ShapeCall { shape: self.shapes.len() - 1, points, inside })
            }
        };
        self.current().calls.extend(call);
        for (graph, body) in named {
            self.cx.mention(graph, Meaning::Graph);
            self.refuse(name.as_ref().map(|_| graph.0));
            self.contents(owner, Some(self.cx.name(graph).into()), body);
        }
    }

    fn call(&mut self, name: Name, points: &[Reference]) {
        let points: Vec<_> = points.iter().map(|point| Some(self.mention(point)?.0)).collect();
        let shape = self.table.find(self.cx, name, points.len());
        let call =
            shape.zip(points.into_iter().collect()).map(|(shape, points)| ShapeCall { shape, points, inside: None });
        self.current().calls.extend(call);
    }

    fn mention(&mut self, reference: &Reference) -> Option<(Mention, Option<TypeId>)> {
        self.refuse(reference.path.as_ref().map(|_| reference.span));
        let Known { local, ty, .. } = self.find(reference.name)?;
        reference.port.zip(ty).into_iter().for_each(|(port, ty)| self.cx.mention(port, Meaning::PortOfType(ty)));
        Some((Mention { local, port: reference.port.map(|port| self.cx.name(port).into()) }, ty))
    }

    /// A name from outside becomes a point of each pair of braces on the way in.
    fn find(&mut self, name: Name) -> Option<Known> {
        let text = self.cx.name(name);
        let Some(depth) = self.levels.iter().position(|level| level.names.contains_key(&*text)) else {
            let mut known: Vec<&str> = self.levels.iter().flat_map(|it| it.names.keys()).map(String::as_str).collect();
            known.sort_unstable();
            let fallback = "an alternative sees its points, what it declares, and nothing inside other braces".into();
            self.cx.report.unknown(name.0, format!("unknown element `{text}`"), &text, known, Some(fallback));
            return None;
        };
        let mut known = self.levels[depth].names[&*text];
        self.cx.mention(name, Meaning::Variable(known.number));
        for Level { captured, .. } in &mut self.levels[depth + 1..] {
            let point = captured.iter().position(|&local| local == known.local).unwrap_or(captured.len());
            captured.extend((point == captured.len()).then_some(known.local));
            known.local = Local::Point(point);
        }
        Some(known)
    }

    fn demand(&mut self, ty: TypeId, attributes: Option<&AttributeList>, direction: Option<Direction>) -> Demand {
        let value = |(name, value): &(Name, _)| {
            let (_, value_type) = self.cx.find_attribute(self.graph.schema(), ty, *name)?;
            Some((self.cx.name(*name).into(), constant_value(self.cx, self.graph, value, &value_type)?))
        };
        let entries = attributes.map_or(&[][..], |list| &list.entries);
        Demand { ty, values: entries.iter().filter_map(value).collect(), direction }
    }

    fn refuse(&mut self, span: Option<Span>) {
        span.into_iter().for_each(|span| _ = self.cx.report.error(span, "a shape cannot ask for this"));
    }

    fn current(&mut self) -> &mut Alternative {
        let last = self.levels.len() - 1;
        &mut self.levels[last].alternative
    }
}

fn plain(ty: TypeId) -> Demand {
    Demand { ty, values: Vec::new(), direction: None }
}
