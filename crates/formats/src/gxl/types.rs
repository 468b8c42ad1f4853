//! The types that a schema graph describes.

use std::collections::HashMap;

use indexmap::IndexMap;
use omnigraph_graph::{Direction, Kind, Multiplicity, Schema, TypeId};
use omnigraph_lang::{print_name, print_value};

use crate::draft::{Datum, Draft, Item, Language, Names, TypeSpec};
use crate::findings::Findings;

/// Domains and values that share their parts could unfold without end.
const MOST_PARTS: usize = 200;

/// Adds them to a language, and gives the name of each class by its node.
pub(super) fn declare(draft: &Draft, language: &mut Language, findings: &mut Findings) -> HashMap<usize, String> {
    let mut reader = Reader::new(draft, language, findings);
    let classes = reader.name_classes();
    reader.declare_classes(&classes);
    classes.into_iter().collect()
}

struct Reader<'a> {
    draft: &'a Draft,
    language: &'a mut Language,
    findings: &'a mut Findings,
    /// The edges that leave each node, by their type and in their order, each with its target.
    edges: HashMap<(usize, &'a str), Vec<(&'a Item, usize)>>,
    names: Names,
    /// The name of each `Enum`.
    enums: HashMap<usize, String>,
    roots: Schema,
}

impl<'a> Reader<'a> {
    fn new(draft: &'a Draft, language: &'a mut Language, findings: &'a mut Findings) -> Self {
        let mut ordered: HashMap<_, Vec<_>> = HashMap::new();
        for edge in draft.elements.iter().filter(|element| element.kind == Kind::Edge) {
            if let (Some(ty), [from, to]) = (&edge.item.ty, &edge.ends[..])
                && let (Some(source), Some(target)) = (from.target, to.target)
            {
                ordered.entry((source, &**ty)).or_default().push((from.order, &edge.item, target));
            }
        }
        ordered.values_mut().for_each(|edges| crate::draft::sort_stated(edges, |edge| edge.0));
        let edges =
            ordered.into_iter().map(|(key, edges)| (key, edges.into_iter().map(|it| (it.1, it.2)).collect())).collect();
        let (roots, mut names) = (Schema::default(), Names::default());
        let value_types = ["bool", "int", "float", "string", "locator", "seq", "set", "bag", "tup"];
        let known = roots.types().map(|ty| roots.name(ty)).chain(value_types);
        known
            .chain(language.types.keys().chain(language.enums.keys()).map(String::as_str))
            .for_each(|it| _ = names.take(it));
        Self { draft, language, findings, edges, names, enums: HashMap::new(), roots }
    }

    /// A class that has the name and the kind of a root type, and no attributes, is that type.
    fn name_classes(&mut self) -> IndexMap<usize, String> {
        let mut classes = IndexMap::new();
        for (class, kind) in
            (0..self.draft.elements.len()).filter_map(|it| Some((it, kind_of(self.item(it))?))).collect::<Vec<_>>()
        {
            let written = self.name_of(class);
            let is_root = written == self.roots.name(kind.root()) && self.out(class, "hasAttribute").is_empty();
            let name = if is_root { written.clone() } else { self.names.fresh(&written, "_") };
            if name != written {
                self.findings.count(
                    self.item(class).at.clone(),
                    "classes renamed, since their name is taken",
                    &written,
                );
            }
            classes.insert(class, name);
        }
        classes
    }

    fn declare_classes(&mut self, classes: &IndexMap<usize, String>) {
        let targets = |reader: &Self, from, ty| {
            Vec::from_iter(reader.out(from, ty).iter().filter_map(|it| classes.get(&it.1).cloned()))
        };
        for (&class, name) in classes {
            let (item, None) = (self.item(class), self.roots.type_named(name)) else { continue };
            let mut spec = TypeSpec::new(kind_of(item).unwrap_or(Kind::Node));
            spec.is_abstract = item.get("isabstract").and_then(Datum::as_bool).unwrap_or(false);
            let alike = self.out(class, "isA").iter().filter(|it| kind_of(self.item(it.1)) == Some(spec.kind));
            spec.supers = alike
                .filter_map(|it| classes.get(&it.1).filter(|it| self.roots.type_named(it).is_none()).cloned())
                .collect();
            spec.attributes = self.attributes(class);
            let graphs = self.out(class, "hasAsComponentGraph").iter().filter(|_| spec.kind != Kind::Graph);
            spec.contains = graphs.flat_map(|graph| targets(self, graph.1, "contains")).collect();
            if spec.kind == Kind::Edge {
                // A multiplicity stands at the far side, as in UML.
                let side = |near, far| {
                    let count = self.out(class, far).first().map_or(Multiplicity::ANY, |edge| limits(edge.0));
                    Vec::from_iter(targets(self, class, near).into_iter().map(|name| (name, count)))
                };
                (spec.sources, spec.members) = (side("from", "to"), side("to", "from"));
                spec.is_undirected = item.get("isdirected").and_then(Datum::as_bool) == Some(false);
            }
            for &(_, end) in self.out(class, "hasRelationEnd").to_vec().iter().filter(|_| spec.kind == Kind::Omniedge) {
                let member = self.role(end, classes);
                match spec.members.iter_mut().find(|known| known.0 == member.0) {
                    Some((_, count)) => {
                        let max = count.max.zip(member.1.max).map(|(a, b)| a.saturating_add(b));
                        *count = Multiplicity { min: count.min.saturating_add(member.1.min), max };
                    }
                    None => spec.members.push(member),
                }
            }
            // A graph class that says no more than what it contains is no type of ours.
            if spec.kind != Kind::Graph || !spec.attributes.is_empty() {
                self.language.types.insert(name.clone(), spec);
            }
        }
        // Here a subtype of an undirected type is undirected too.
        let mut pending: Vec<String> = self
            .language
            .types
            .values()
            .filter(|it| it.kind == Kind::Edge && !it.is_undirected)
            .flat_map(|it| it.supers.clone())
            .collect();
        while let Some(name) = pending.pop() {
            if let Some(spec) = self.language.types.get_mut(&name).filter(|spec| spec.is_undirected) {
                spec.is_undirected = false;
                pending.extend(spec.supers.clone());
            }
        }
    }

    /// In GXL each relation class has ends of its own. Those that share a role become one type.
    fn role(&mut self, end: usize, classes: &IndexMap<usize, String>) -> (String, Multiplicity) {
        let item = self.item(end);
        let edges = [self.out(end, "relatesTo"), self.out(end, "to")].concat();
        let count = edges.first().map_or(Multiplicity::ANY, |edge| limits(edge.0));
        let written = item.get("role").and_then(Datum::exact_text).filter(|role| !role.is_empty());
        let Some(written) = written.filter(|role| role != self.roots.name(TypeId::ROLE)) else {
            return (self.roots.name(TypeId::ROLE).into(), count);
        };
        let fresh = || {
            if self.names.take(&written) { written.clone() } else { self.names.fresh(&format!("{written} role"), " ") }
        };
        let name = self.language.roles.entry(written.clone()).or_insert_with(fresh).clone();
        let direction = match item.text("directedto") {
            Some("relation") => Direction::In,
            Some("target") => Direction::Out,
            _ => Direction::None,
        };
        let attributes = self.attributes(end);
        let spec = self
            .language
            .types
            .entry(name.clone())
            .or_insert_with(|| TypeSpec { direction, ..TypeSpec::new(Kind::Role) });
        if spec.direction != direction {
            (spec.direction, spec.is_open) = (Direction::None, true);
        }
        for target in edges.iter().filter_map(|edge| Some((classes.get(&edge.1)?.clone(), Multiplicity::ANY))) {
            spec.members.extend((!spec.members.contains(&target)).then_some(target));
        }
        for attribute in attributes {
            spec.attributes.extend(spec.attributes.iter().all(|it| it.0 != attribute.0).then_some(attribute));
        }
        (name, count)
    }

    fn attributes(&mut self, class: usize) -> Vec<(String, String, Option<String>)> {
        let all = self.out(class, "hasAttribute").to_vec();
        let declare = |(_, attribute): (&Item, usize)| {
            let name = self.name_of(attribute);
            let first = |reader: &Self, ty| reader.out(attribute, ty).first().map(|edge| edge.1);
            let Some(ty) = first(self, "hasDomain").and_then(|domain| self.domain(domain, &name, &mut { MOST_PARTS }))
            else {
                self.findings.count(
                    self.item(attribute).at.clone(),
                    "attribute classes without a usable domain, left open",
                    &name,
                );
                return None;
            };
            let default = first(self, "hasDefaultValue").and_then(|value| self.value(value, &mut { MOST_PARTS }));
            Some((name, ty, default))
        };
        all.into_iter().filter_map(declare).collect()
    }

    fn domain(&mut self, domain: usize, attribute: &str, parts_left: &mut usize) -> Option<String> {
        *parts_left = parts_left.checked_sub(1)?;
        let keyword = self.item(domain).ty.as_ref()?.to_ascii_lowercase();
        match &*keyword {
            "bool" | "int" | "float" | "string" | "locator" => Some(keyword),
            "enum" => self.enumeration(domain, attribute).map(|name| print_name(&name)),
            "seq" | "set" | "bag" | "tup" => {
                let parts = self.out(domain, "hasComponent").to_vec();
                let parts: Vec<String> =
                    parts.iter().map(|part| self.domain(part.1, attribute, parts_left)).collect::<Option<_>>()?;
                (parts.len() == 1 || keyword == "tup" && parts.len() > 1)
                    .then(|| format!("{keyword}<{}>", parts.join(", ")))
            }
            _ => None,
        }
    }

    /// GXL's enumerations have no names, so they go by their ids, less the prefixes that tools give those.
    fn enumeration(&mut self, domain: usize, attribute: &str) -> Option<String> {
        if !self.enums.contains_key(&domain) {
            let values = self.out(domain, "containsValue").iter();
            let literals: indexmap::IndexSet<String> =
                values.filter_map(|it| self.item(it.1).get("value")?.exact_text()).collect();
            literals.first()?;
            let id = self.draft.elements[domain].name.as_deref().unwrap_or(attribute);
            let stem =
                ["DM_enum_", "domain"].iter().find_map(|prefix| id.strip_prefix(prefix)).filter(|it| !it.is_empty());
            let name = self.names.fresh(stem.unwrap_or(id), "_");
            self.language.enums.insert(name.clone(), literals);
            self.enums.insert(domain, name);
        }
        self.enums.get(&domain).cloned()
    }

    fn value(&self, value: usize, parts_left: &mut usize) -> Option<String> {
        *parts_left = parts_left.checked_sub(1)?;
        let (item, spell) = (self.item(value), |value| print_value(&self.roots, &value, true));
        let atom = item.get("value").or(item.get("uri"));
        let (open, close) = match item.ty.as_deref()? {
            "BoolVal" => return atom?.as_bool().map(|flag| flag.to_string()),
            "IntVal" => return atom?.as_int().map(|number| number.to_string()),
            "FloatVal" => {
                return atom?.atom()?.trim().parse().ok().filter(|it: &f64| it.is_finite()).map(|it| spell(it.into()));
            }
            "StringVal" | "LocatorVal" => return Some(spell(atom?.exact_text()?.as_str().into())),
            "EnumVal" => return Some(Datum::Literal(atom?.exact_text()?).spelling()),
            "TupVal" => ("tup(", ")"),
            _ => ("[", "]"),
        };
        let parts = self.out(value, "hasComponentValue").iter().map(|part| self.value(part.1, parts_left));
        Some(format!("{open}{}{close}", parts.collect::<Option<Vec<_>>>()?.join(", ")))
    }

    fn name_of(&self, class: usize) -> String {
        let name = self.item(class).get("name").and_then(Datum::exact_text).filter(|name| !name.is_empty());
        name.or(self.draft.elements[class].name.clone()).unwrap_or_else(|| "Unnamed".into())
    }

    fn item(&self, element: usize) -> &'a Item {
        &self.draft.elements[element].item
    }

    fn out(&self, from: usize, ty: &'a str) -> &[(&'a Item, usize)] {
        self.edges.get(&(from, ty)).map_or(&[], Vec::as_slice)
    }
}

/// The paper calls a relation class `RelClass`.
fn kind_of(class: &Item) -> Option<Kind> {
    match class.ty.as_deref()? {
        "NodeClass" => Some(Kind::Node),
        "EdgeClass" | "AggregationClass" | "CompositionClass" => Some(Kind::Edge),
        "RelationClass" | "RelClass" => Some(Kind::Omniedge),
        "GraphClass" => Some(Kind::Graph),
        _ => None,
    }
}

/// An upper limit of -1 is none.
fn limits(edge: &Item) -> Multiplicity {
    let bound = |index| edge.get("limits")?.items().get(index).and_then(Datum::as_int)?.try_into().ok();
    let min = bound(0).unwrap_or(0);
    Multiplicity { min, max: bound(1).filter(|&max| max >= min) }
}
