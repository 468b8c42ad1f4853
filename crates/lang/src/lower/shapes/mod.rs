//! Shapes, and the types that demand them, to a grammar.

mod alternative;

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Graph, Kind, TypeId};
use omnigraph_rewrite::ir::{OwnPoint, Shape, ShapedType};
use omnigraph_rewrite::shapes::{MAX_POINTS, Shapes, TooIntricate};

use super::{Cx, top_items};
use crate::Severity;
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{ItemKind, Name, Reference, ShapeDecl, ShapeUse, Tree};

/// What rules need to know of the shapes.
#[derive(Default)]
pub(super) struct ShapeTable {
    pub compiled: Arc<Shapes>,
    /// The index of each, and how many points it has.
    by_name: HashMap<String, (usize, usize)>,
    /// Unless it is, the compiled shapes derive nothing and no type demands them.
    pub is_sound: bool,
}

pub(super) fn lower_shapes(cx: &mut Cx, trees: &[Tree], graph: &Graph) -> ShapeTable {
    let (failures, items) = (cx.report.failures(), top_items(trees));
    let (mut table, mut shapes, mut declared) = (ShapeTable::default(), Vec::new(), Vec::<&ShapeDecl>::new());
    for item in &items {
        let ItemKind::Shape(decl) = &item.kind else { continue };
        let (name, points) = (String::from(cx.name(decl.name)), decl.points.len());
        if table.by_name.contains_key(&name) {
            let hint = "give all its alternatives in one declaration, with `|` between them";
            cx.report.error(decl.name.0, format!("there is a shape `{name}` already")).hint(hint);
        } else if points > MAX_POINTS {
            cx.report.error(decl.name.0, format!("a shape has at most {MAX_POINTS} points"));
            cx.report.lost_names.insert(name);
        } else {
            table.by_name.insert(name.clone(), (shapes.len(), points));
            shapes.push(Shape { name, points, ..Shape::default() });
            declared.push(decl);
        }
    }
    for (index, decl) in declared.iter().enumerate() {
        shapes[index].alternatives = alternative::lower_alternatives(cx, graph, &table, decl, &mut shapes);
    }
    let mut shaped = Vec::new();
    for item in &items {
        if let ItemKind::Type(decl) = &item.kind
            && let Some(ty) = graph.schema().type_named(&cx.name(decl.name))
        {
            shaped.extend(decl.shapes.iter().filter_map(|demand| table.shaped_type(cx, graph, ty, demand)));
        }
    }

    let place_of = |shape: usize| declared[table.by_name[&shapes[shape].name].0].name.0;
    let compiled = (cx.report.failures() == failures).then(|| Shapes::new(&shapes, shaped));
    let compiled = compiled.and_then(|compiled| compiled.map_err(|limit| refuse(cx, limit, place_of)).ok());
    if compiled.is_some() {
        for barren in barren(&shapes).filter(|&shape| shape < declared.len()) {
            let message = format!("no graph has the shape `{}`", shapes[barren].name);
            cx.report.add(Severity::Warning, place_of(barren), message).hint("it needs an alternative that ends");
        }
    }
    shapes.iter_mut().for_each(|shape| shape.alternatives.clear());
    let is_sound = compiled.is_some();
    let compiled = compiled.or_else(|| Shapes::new(&shapes, Vec::new()).ok()).unwrap_or_default();
    ShapeTable { compiled: compiled.into(), is_sound, ..table }
}

fn refuse(cx: &mut Cx, limit: TooIntricate, place_of: impl Fn(usize) -> Span) {
    let (shape, message) = match limit {
        TooIntricate::Identities(shape) => {
            (shape, "this shape can identify its elements in too many ways to be checked")
        }
        TooIntricate::Values(shape) => (shape, "all shapes together can ask for at most 64 different attribute values"),
    };
    cx.report.error(place_of(shape), message);
}

/// The shapes from which no derivation ends.
fn barren(shapes: &[Shape]) -> impl Iterator<Item = usize> {
    let (mut can_end, mut has_changed) = (vec![false; shapes.len()], true);
    while core::mem::take(&mut has_changed) {
        for (index, shape) in shapes.iter().enumerate().rev() {
            let ends = shape.alternatives.iter().any(|it| it.calls.iter().all(|call| can_end[call.shape]));
            has_changed |= core::mem::replace(&mut can_end[index], ends) != ends;
        }
    }
    (0..shapes.len()).filter(move |&shape| !can_end[shape])
}

impl ShapeTable {
    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The named shape, if it has so many points.
    pub fn find(&self, cx: &mut Cx, name: Name, given: usize) -> Option<usize> {
        let text = cx.name(name);
        cx.mention(name, Meaning::Shape);
        let Some(&(index, points)) = self.by_name.get(&*text) else {
            let fallback = format!("declare it: `shape {} ::= {{ … }}`", cx.sources.text(name.0));
            let mut known: Vec<&str> = self.by_name.keys().map(String::as_str).collect();
            known.sort_unstable();
            cx.report.unknown(name.0, format!("unknown shape `{text}`"), &text, known, Some(fallback));
            return None;
        };
        if given != points {
            cx.report.error(name.0, format!("`{text}` has {}, not {given}", count_points(points)));
        }
        (given == points).then_some(index)
    }

    /// The points of a type's shape are ports of that type, or the `source` and the `target` of an edge.
    fn shaped_type(&self, cx: &mut Cx, graph: &Graph, ty: TypeId, demand: &ShapeUse) -> Option<ShapedType> {
        let schema = graph.schema();
        let sides = if schema.kind(ty) == Kind::Edge { &["source", "target"][..] } else { &[] };
        let ports = || schema.ports(ty).iter().map(|port| &*port.name);
        let point = |point: &Reference| {
            let name =
                if point.span == point.name.0 { cx.name(point.name) } else { cx.sources.text(point.span).into() };
            if ports().any(|port| port == name) {
                cx.mention(point.name, Meaning::PortOfType(ty));
                return Some(OwnPoint::Port(name.into()));
            }
            let side = sides.iter().position(|&side| side == name).map(OwnPoint::Side);
            if side.is_none() {
                let message = format!("`{}` has no port `{name}`", schema.name(ty));
                let fallback = "the points of a type's shape are its ports, or an edge's `source` and `target`".into();
                cx.report.unknown(point.span, message, &name, ports().chain(sides.iter().copied()), Some(fallback));
            }
            side
        };
        let points: Vec<Option<OwnPoint>> = demand.points.iter().map(point).collect();
        let shape = self.find(cx, demand.name, points.len())?;
        Some(ShapedType { ty, shape, points: points.into_iter().collect::<Option<_>>()? })
    }
}

pub(super) fn count_points(count: usize) -> String {
    match count {
        0 => "no points".into(),
        1 => "1 point".into(),
        _ => format!("{count} points"),
    }
}
