//! Makes a language fit a draft. What it lacks is declared as open types, and what it forbids but the file has is allowed.

use hashbrown::HashMap;
use omnigraph_graph::{Direction, Graph, Kind, Multiplicity, TypeId};

use super::{Draft, Home, Item, Language, Names, TypeSpec};
use crate::findings::Findings;

/// What an item needs of its type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Need {
    kind: Kind,
    is_undirected: bool,
    direction: Option<Direction>,
}

pub(super) struct Typing<'a> {
    /// An empty graph over the language as it came.
    blank: &'a Graph,
    language: &'a mut Language,
    findings: &'a mut Findings,
    names: Names,
    chosen: HashMap<(Option<String>, Need), String>,
    /// The open types that were made for each name in the file, by kind and directedness.
    inferred: HashMap<(String, Kind, bool), String>,
    /// The enumeration that was made for the literals of each open attribute.
    pub enums: HashMap<String, String>,
}

impl<'a> Typing<'a> {
    pub fn new(blank: &'a Graph, language: &'a mut Language, findings: &'a mut Findings) -> Self {
        let (schema, mut names) = (blank.schema(), Names::default());
        let known =
            schema.types().map(|ty| schema.name(ty)).chain(schema.enums().map(|id| &*schema.enum_type(id).name));
        known.for_each(|name| _ = names.take(name));
        Self {
            blank,
            language,
            findings,
            names,
            chosen: HashMap::new(),
            inferred: HashMap::new(),
            enums: HashMap::new(),
        }
    }

    /// Gives every item the name of a type that it can be an instance of.
    pub fn fit(&mut self, draft: &mut Draft) {
        let need = |kind| Need { kind, is_undirected: false, direction: None };
        let kinds: Vec<Kind> = draft.elements.iter().map(|element| element.kind).collect();
        draft.graphs.iter_mut().for_each(|graph| self.item(&mut graph.item, need(Kind::Graph)));
        for element in draft.elements.iter_mut().filter(|element| element.home != Home::Absent) {
            self.item(&mut element.item, Need { is_undirected: element.is_undirected, ..need(element.kind) });
            for end in &mut element.ends {
                if element.kind == Kind::Omniedge {
                    self.item(&mut end.item, Need { direction: end.direction, ..need(Kind::Role) });
                } else if element.is_undirected {
                    self.admit(&element.item, end.target.map_or(Kind::Node, |target| kinds[target]));
                }
            }
        }
    }

    fn item(&mut self, item: &mut Item, need: Need) {
        let key = (item.ty.take(), need);
        if !self.chosen.contains_key(&key) {
            let name = self.choose(key.0.as_deref(), need, item);
            self.chosen.insert(key.clone(), name);
        }
        let (name, schema) = (self.chosen[&key].clone(), self.blank.schema());
        let ty = schema.type_named(&name);
        for (attribute, datum) in &item.attributes {
            let declared = ty.and_then(|ty| schema.attribute_named(ty, attribute));
            if declared.is_some_and(|attr| datum.value(self.blank, &schema.attribute(attr).ty, None).is_some()) {
                continue;
            }
            if let Some(spec) = self.language.types.get_mut(&name).filter(|spec| !spec.is_open) {
                spec.is_open = true;
                self.findings.count(item.at.clone(), "types made open, for attributes that their schema lacks", &name);
            }
            datum.for_each_literal(&mut |literal| {
                let fresh = || self.names.fresh(&format!("{attribute} value"), " ");
                let enumeration = self.enums.entry(attribute.clone()).or_insert_with(fresh);
                self.language.enums.entry(enumeration.clone()).or_default().insert(literal.into());
            });
        }
        item.ty = Some(name);
    }

    fn choose(&mut self, written: Option<&str>, need: Need, item: &Item) -> String {
        let schema = self.blank.schema().clone();
        let renamed =
            written.filter(|_| need.kind == Kind::Role).and_then(|role| self.language.roles.get(role).cloned());
        let name = renamed.as_deref().or(written).unwrap_or(if need.is_undirected {
            "Undirected"
        } else {
            schema.name(need.kind.root())
        });
        let Some(ty) = schema.type_named(name).filter(|&ty| schema.kind(ty) == need.kind) else {
            return self.infer(name, need);
        };
        let turns = need.direction.is_some_and(|it| it != schema.direction(ty))
            && (!schema.is_open(ty) || schema.direction(ty) != Direction::None);
        let is_abstract = schema.decl(ty).is_abstract;
        if ty == TypeId::EDGE && need.is_undirected {
            return self.infer("Undirected", need);
        } else if need.kind == Kind::Edge && schema.is_undirected(ty) != need.is_undirected {
            self.findings.count(
                item.at.clone(),
                "edge types whose schema says otherwise whether they are directed",
                name,
            );
        }
        match self.language.types.get_mut(name) {
            _ if !turns && !is_abstract => {}
            None => return self.infer(name, need),
            Some(spec) => {
                self.findings.count(
                    item.at.clone(),
                    "types loosened, since the graph does not keep to its schema",
                    name,
                );
                spec.is_abstract = false;
                if turns {
                    (spec.direction, spec.is_open) = (Direction::None, true);
                }
            }
        }
        name.into()
    }

    fn infer(&mut self, name: &str, need: Need) -> String {
        let declare = || {
            let other = format!("{name} {}", if need.is_undirected { "undirected" } else { need.kind.keyword() });
            let is_value_type =
                ["bool", "int", "float", "string", "locator", "seq", "set", "bag", "tup"].contains(&name);
            let name =
                if !is_value_type && self.names.take(name) { name.into() } else { self.names.fresh(&other, " ") };
            let spec = TypeSpec { is_open: true, is_undirected: need.is_undirected, ..TypeSpec::new(need.kind) };
            self.language.types.insert(name.clone(), spec);
            name
        };
        self.inferred.entry((name.into(), need.kind, need.is_undirected)).or_insert_with(declare).clone()
    }

    /// An undirected type can only be written with what it joins.
    fn admit(&mut self, edge: &Item, target: Kind) {
        let name = edge.ty.as_deref().filter(|name| self.blank.schema().type_named(name).is_none());
        let Some(spec) = name.and_then(|name| self.language.types.get_mut(name)) else { return };
        let root = if target.has_ends() { TypeId::OMNIEDGE } else { target.root() };
        let admitted = (self.blank.schema().name(root).into(), Multiplicity::ANY);
        if !spec.members.contains(&admitted) {
            spec.members.push(admitted.clone());
            spec.sources.push(admitted);
        }
    }
}
