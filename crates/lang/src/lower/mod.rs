//! From syntax trees to a schema, a graph and a program. Every pass goes on after an error, so that one run finds all.

mod attributes;
mod expressions;
mod files;
mod functions;
mod graph;
mod links;
mod notation;
mod open_roles;
mod operators;
mod program;
mod repeats;
mod rule;
mod sequence;
mod shadows;
mod shapes;
mod types;

use alloc::{
    borrow::Cow,
    format,
    string::{String, ToString},
    vec::Vec,
};

use omnigraph_graph::{GraphError, Kind, Schema, TypeId};

use crate::report::Report;
use crate::source::{Sources, Span};
use crate::symbols::{Meaning, Use};
use crate::syntax::{Block, Item, ItemKind, Name, PartHome, Tree};
pub(crate) use expressions::constant_value;
pub use files::built_in_languages;
pub(crate) use files::{Loaded, load};
pub(crate) use functions::function_usages;
pub(crate) use graph::{Origins, has_own_graph, lower_graph};
pub(crate) use notation::lower_notation;
pub(crate) use program::{Callee, Callees, describe_sort, lower_program};
pub(crate) use sequence::lower_sequence;
pub(crate) use types::lower_types;

/// What every pass needs.
pub(crate) struct Cx<'a> {
    pub sources: &'a Sources,
    pub report: &'a mut Report,
    /// Where to note what each name means, if anybody wants to know.
    pub uses: Option<&'a mut Vec<Use>>,
}

impl<'a> Cx<'a> {
    fn name(&self, name: Name) -> Cow<'a, str> {
        self.sources.name(name)
    }

    /// Reports a refusal of the store.
    fn accept<T>(&mut self, span: Span, outcome: Result<T, GraphError>) -> Option<T> {
        outcome.map_err(|error| self.report.error(span, error.to_string())).ok()
    }

    /// The named type, which must be of one of these kinds.
    fn find_type(&mut self, schema: &Schema, name: Name, kinds: &[Kind]) -> Option<TypeId> {
        let text = self.name(name);
        self.mention(name, Meaning::Type);
        let wanted = || match kinds {
            [kind] => with_article(*kind),
            _ if kinds.contains(&Kind::Role) => "a type of elements or ends".into(),
            _ => "a type of elements".into(),
        };
        let found = match schema.type_named(&text) {
            Some(ty) if kinds.contains(&schema.kind(ty)) => return Some(ty),
            Some(ty) => with_article(schema.kind(ty)),
            None if schema.enum_named(&text).is_some() => "an enumeration".into(),
            None => {
                let known = schema.types().filter(|&ty| kinds.contains(&schema.kind(ty))).map(|ty| schema.name(ty));
                let keyword = if kinds[0] == Kind::Graph { "graph type" } else { kinds[0].keyword() };
                let (what, spelled) = (if kinds == [Kind::Role] { "role" } else { "type" }, self.sources.text(name.0));
                let fallback = format!("declare it: `{keyword} {spelled};`");
                self.report.unknown(name.0, format!("unknown {what} `{text}`"), &text, known, Some(fallback));
                return None;
            }
        };
        let hint =
            (kinds == [Kind::Edge]).then(|| format!("an omniedge lists its ends: `:{text}[a | Role, b | Role]`"));
        self.report
            .error(name.0, format!("`{text}` is {found}, but {} is needed here", wanted()))
            .maybe_hint(hint.filter(|_| found.contains("omniedge")));
        None
    }

    /// Like `find_type`, for a type that is to have an instance.
    fn find_concrete_type(&mut self, schema: &Schema, name: Name, kinds: &[Kind]) -> Option<TypeId> {
        let ty = self.find_type(schema, name, kinds)?;
        if !schema.decl(ty).is_abstract {
            return Some(ty);
        }
        let concrete = schema.subtypes(ty).iter().filter(|&sub| !schema.decl(sub).is_abstract);
        let choices = crate::diagnostic::one_of(concrete.map(|sub| schema.name(sub)));
        let hint = (!choices.is_empty()).then(|| format!("use a subtype: {choices}"));
        self.report
            .error(name.0, format!("`{}` is abstract, so it cannot have instances", schema.name(ty)))
            .maybe_hint(hint);
        None
    }
}

/// The kinds of type that an element can have, ports aside.
pub(crate) const ELEMENTS: &[Kind] = &[Kind::Node, Kind::Omniedge, Kind::Edge];
/// The kinds of type that an end can point at.
pub(crate) const TARGETS: &[Kind] = &[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Port];

fn with_article(kind: Kind) -> String {
    match kind {
        Kind::Role => "a role".into(),
        Kind::Omniedge | Kind::Edge => format!("an {} type", kind.keyword()),
        _ => format!("a {} type", kind.keyword()),
    }
}

/// The items at the top of these files and of the parts in them, in order.
pub(crate) fn top_items<'t>(trees: impl IntoIterator<Item = &'t Tree>) -> Vec<&'t Item> {
    fn collect<'t>(block: &'t Block, items: &mut Vec<&'t Item>) {
        for item in &block.items {
            items.push(item);
            if let ItemKind::Part(part) = &item.kind
                && let PartHome::Here(inner) = &part.home
            {
                collect(inner, items);
            }
        }
    }
    let mut items = Vec::new();
    trees.into_iter().for_each(|tree| collect(&tree.block, &mut items));
    items
}
