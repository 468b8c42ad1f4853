//! Declarations for the types that a JSON file uses but does not declare.

use indexmap::IndexMap;
use omnigraph_graph::{Kind, Schema};
use omnigraph_lang::print_name;

use super::read::RawElement;
use super::shape::{ElementKind, Way};

/// Open types, as `.omni` text. A file that has a schema needs only roles, which open omniedges do not declare.
pub(super) fn infer_types<'a>(
    schema: &Schema,
    elements: impl Iterator<Item = &'a RawElement<'a>>,
    has_schema: bool,
) -> String {
    let mut kinds: IndexMap<&str, Kind> = IndexMap::new();
    for element in elements {
        let ends = || element.ends.iter().flatten().chain(&element.clipped_ends);
        let is_side = |end: &super::shape::End<_>, role, way| {
            end.role.as_deref() == Some(role)
                && end.attrs.is_empty()
                && end.direction.is_none_or(|stated| stated == way)
        };
        let kind = match (element.kind, ends().collect::<Vec<_>>().as_slice()) {
            (ElementKind::Node, _) => Kind::Node,
            (ElementKind::Port, _) => Kind::Port,
            (_, [source, target]) if is_side(source, "source", Way::In) && is_side(target, "target", Way::Out) => {
                Kind::Edge
            }
            _ => Kind::Omniedge,
        };
        if let Some(name) = element.ty.as_deref().filter(|_| !has_schema) {
            let known = kinds.entry(name).or_insert(kind);
            if (*known, kind) == (Kind::Edge, Kind::Omniedge) {
                *known = kind;
            }
            for name in element.graphs.iter().filter_map(|graph| graph.ty.as_deref()) {
                kinds.entry(name).or_insert(Kind::Graph);
            }
        }
        for role in ends().filter_map(|end| end.role.as_deref()) {
            kinds.entry(role).or_insert(Kind::Role);
        }
    }
    kinds.retain(|name, _| schema.type_named(name).is_none() && schema.enum_named(name).is_none());
    let keyword = |kind: Kind| if kind == Kind::Graph { "graph type" } else { kind.keyword() };
    kinds.into_iter().map(|(name, kind)| format!("open {} {};\n", keyword(kind), print_name(name))).collect()
}
