//! What can be drawn: the model's own types, or in the picture of the types, the kinds of type.

use omnigraph_diagram::Notation;
use omnigraph_graph::{ElementId, Graph, Kind, Schema, TypeId};
use omnigraph_style::{Colour, Dash, Head, Outline, Stylist, Word};

use super::language::{CONNECTORS, KINDS};
use crate::session::{Aspect, Session};

/// One entry of the palette.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tool {
    /// The name of its type.
    pub name: String,
    /// How it looks.
    pub glyph: Glyph,
}

/// The look of a new instance, in the words of styles.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Glyph {
    Box { outline: &'static str, hue: Option<&'static str> },
    Line { head: &'static str, is_dashed: bool, is_binary: bool },
}

impl Tool {
    /// Whether it is drawn from one thing to another, and not placed.
    pub fn is_connector(&self) -> bool {
        matches!(self.glyph, Glyph::Line { .. })
    }
}

impl Session {
    /// The tools for the picture in sight.
    pub fn palette(&self) -> Vec<Tool> {
        let Some(model) = self.last_good().filter(|_| !matches!(self.sight.aspect, Aspect::Rule(_))) else {
            return Vec::new();
        };
        if self.sight.aspect == Aspect::Schema {
            let kinds =
                KINDS.map(|(name, _, outline)| Tool { name: name.into(), glyph: Glyph::Box { outline, hue: None } });
            let lines = CONNECTORS.map(|(name, _, head)| Tool {
                name: name.into(),
                glyph: Glyph::Line { head, is_dashed: false, is_binary: head != "none" },
            });
            return kinds.into_iter().chain(lines).collect();
        }
        offered_types(model.graph())
            .into_iter()
            .filter_map(|ty| tool(model.graph(), model.document.notation(), ty))
            .collect()
    }
}

fn tool(graph: &Graph, notation: &Notation, ty: TypeId) -> Option<Tool> {
    fn word<W: Word + PartialEq>(word: W) -> &'static str {
        W::ALL.iter().position(|known| *known == word).map_or("", |index| W::WORDS[index])
    }
    let (kind, mut blank) = (graph.schema().kind(ty), Graph::new(graph.schema().clone()));
    let (top, node) = (blank.top(), blank.add_element(TypeId::NODE, blank.top()).ok()?);
    let instance =
        if kind == Kind::Edge { blank.add_edge(ty, top, node, node) } else { blank.add_element(ty, top) }.ok()?;
    let look = Stylist::new(&notation.sheet, &blank).look(instance);
    let glyph = if kind == Kind::Node {
        let hue = if let Some(Colour::Named(hue)) = look.fill { Some(word(hue)) } else { None };
        Glyph::Box { outline: word(look.outline.unwrap_or(Outline::Box)), hue }
    } else {
        let usual = if kind == Kind::Edge && !graph.schema().is_undirected(ty) { Head::Arrow } else { Head::None };
        let is_dashed = look.line.is_some_and(|dash| dash != Dash::Solid);
        Glyph::Line { head: word(look.head.unwrap_or(usual)), is_dashed, is_binary: kind == Kind::Edge }
    };
    Some(Tool { name: graph.schema().name(ty).into(), glyph })
}

/// The types of nodes, then those of lines. A root type is one if the model uses it, or has no other of that family.
pub(super) fn offered_types(graph: &Graph) -> Vec<TypeId> {
    let schema = graph.schema();
    let mut types = Vec::new();
    for (family, roots) in [(TypeId::NODE, &[TypeId::NODE][..]), (TypeId::OMNIEDGE, &[TypeId::EDGE, TypeId::OMNIEDGE])]
    {
        let declared: Vec<TypeId> = concrete(schema, family).filter(|ty| !ty.is_built_in()).collect();
        let is_used = |&root: &TypeId| graph.instances(root).next().is_some_and(|oldest| graph.type_of(oldest) == root);
        let is_plain = declared.is_empty() || roots.iter().any(is_used);
        types.extend(declared.into_iter().chain(roots.iter().copied().filter(|_| is_plain)));
    }
    types
}

/// The subtypes that can have instances, without those of a built-in language that the model has replaced.
pub(in crate::session) fn concrete(schema: &Schema, ty: TypeId) -> impl Iterator<Item = TypeId> {
    let is_replaced = |name: &str| name.split_once('.').is_some_and(|(_, bare)| schema.type_named(bare).is_some());
    schema.subtypes(ty).iter().filter(move |&sub| !schema.decl(sub).is_abstract && !is_replaced(schema.name(sub)))
}

/// The roles that the ends of such an omniedge can have.
pub(in crate::session) fn roles_of(schema: &Schema, omniedge: TypeId) -> Vec<TypeId> {
    let mut roles = Vec::new();
    for listed in schema.ancestors(omniedge).into_iter().flat_map(|ancestor| &schema.decl(ancestor).roles) {
        for role in concrete(schema, listed.ty).filter(|&role| role == listed.ty || !listed.ty.is_built_in()) {
            roles.extend(Some(role).filter(|role| !roles.contains(role)));
        }
    }
    if roles.is_empty() && schema.is_open(omniedge) { vec![TypeId::ROLE] } else { roles }
}

pub(in crate::session) fn may_contain(schema: &Schema, owner: TypeId, content: TypeId) -> bool {
    let mut lists =
        schema.ancestors(owner).into_iter().filter_map(|ancestor| schema.decl(ancestor).contains.as_ref()).peekable();
    lists.peek().is_none() || lists.flatten().any(|&allowed| schema.is_a(content, allowed))
}

/// Whether what is dropped on an element goes into it. Most types may contain anything, but few are meant to.
pub(in crate::session) fn is_container(graph: &Graph, stylist: &mut Stylist, element: ElementId) -> bool {
    let schema = graph.schema();
    let lists_contents =
        |ancestor: TypeId| schema.decl(ancestor).contains.as_ref().is_some_and(|list| !list.is_empty());
    !graph.graphs(element).is_empty()
        || schema.ancestors(graph.type_of(element)).into_iter().any(lists_contents)
        || stylist.look(element).outline == Some(Outline::Folder)
}
