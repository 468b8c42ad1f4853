//! What each type becomes, and the `.gm` file that says so.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{AttrId, Collection, Graph, Kind, Multiplicity, Schema, TypeId, Value, ValueType, View};
use omnigraph_lang::RunnableKind;

use super::Lacking;
use super::names::{Scope, string};
use crate::Source;
use crate::findings::Findings;

const ROOTS: &str = "node class NODE;
node class OMNIEDGE;
node class PORT;
edge class ROLE;
edge class SOURCE extends ROLE;
edge class TARGET extends ROLE;
// From an element to its ports and its contents.
edge class OWNS;
";

pub(super) struct Mapping<'a> {
    pub view: &'a View<'a>,
    pub graph: &'a Graph,
    pub schema: &'a Schema,
    /// The names of types, enumerations and attributes are taken here, for rules to keep clear of.
    pub scope: Scope,
    types: Vec<String>,
    enums: Vec<(String, Vec<String>)>,
    attributes: BTreeMap<AttrId, String>,
    /// Attributes that a type inherits from two declarations get a class of their own, since GrGen allows only one.
    mixins: BTreeMap<(AttrId, bool), String>,
    /// The edge types that become nodes.
    reified: BTreeSet<TypeId>,
    /// The types of the elements that own something.
    pub owners: BTreeSet<TypeId>,
}

impl<'a> Mapping<'a> {
    pub fn new(source: &Source<'a>, findings: &mut Findings) -> Self {
        let (view, graph) = (source.view, source.view.graph());
        let (schema, mut scope) = (&**graph.schema(), Scope::new());
        let name = |ty: TypeId| match ty {
            TypeId::SOURCE => "SOURCE".into(),
            TypeId::TARGET => "TARGET".into(),
            _ if ty.is_built_in() => schema.name(ty).to_uppercase(),
            _ => scope.add(schema.name(ty)),
        };
        let types = schema.types().map(name).collect();
        let enumeration = |id| {
            let (enumeration, mut literals) = (schema.enum_type(id), Scope::new());
            (scope.add(&enumeration.name), enumeration.literals.iter().map(|it| literals.add(it)).collect())
        };
        let enums = schema.enums().map(enumeration).collect();
        let owns = |ty: &TypeId| !schema.ports(*ty).is_empty();
        let owners = view
            .elements()
            .filter_map(|it| view.owner(it))
            .map(|it| graph.type_of(it))
            .chain(schema.types().filter(owns))
            .collect();
        let (attributes, mixins, reified) = (BTreeMap::new(), BTreeMap::new(), reified_types(source, &owners));
        let mut mapping = Self { view, graph, schema, scope, types, enums, attributes, mixins, reified, owners };
        mapping.name_attributes(findings);
        mapping
    }

    fn name_attributes(&mut self, findings: &mut Findings) {
        let (schema, mut scope, mut by_name) = (self.schema, Scope::new(), BTreeMap::new());
        for (ty, &attr) in schema.types().flat_map(|ty| schema.attributes(ty).iter().map(move |attr| (ty, attr))) {
            let attribute = schema.attribute(attr);
            if self.value_type(&attribute.ty).is_err() || schema.kind(ty) == Kind::Graph {
                findings.lose("attributes of a type that GrGen.NET lacks, left out", &attribute.name);
                continue;
            }
            self.attributes
                .insert(attr, by_name.entry(&attribute.name).or_insert_with(|| scope.add(&attribute.name)).clone());
            let default = schema.default_value(ty, attr);
            let differs = |&it: &TypeId| schema.default_value(it, attr).is_some_and(|other| Some(other) != default);
            if matches!(attribute.ty, ValueType::Collection(..)) && schema.decl(ty).supers.iter().any(differs) {
                findings.lose("collections whose default a subtype changes, which rules will not", &attribute.name);
            }
            let declarers = schema.ancestors(ty).into_iter().filter(|&it| self.introduces(it, attr));
            if declarers.count() > 1 && !self.mixins.contains_key(&(attr, self.is_node(ty))) {
                self.mixins.insert((attr, self.is_node(ty)), self.scope.add(&format!("Has_{}", attribute.name)));
            }
        }
    }

    pub fn name(&self, ty: TypeId) -> &str {
        &self.types[ty.index()]
    }

    /// Whether its instances are nodes in GrGen.
    pub fn is_node(&self, ty: TypeId) -> bool {
        match self.schema.kind(ty) {
            Kind::Edge => self.reified.contains(&ty),
            kind => kind != Kind::Role,
        }
    }

    /// Whether one GrGen class holds all instances of a type and its subtypes.
    pub fn is_uniform(&self, ty: TypeId) -> bool {
        let is_alike = |sub: TypeId| {
            self.is_node(sub) == self.is_node(ty)
                && (self.is_node(ty) || self.is_undirected(sub) == self.is_undirected(ty))
        };
        let is_used =
            |&sub: &TypeId| sub != TypeId::EDGE || self.graph.instances(sub).any(|it| self.graph.type_of(it) == sub);
        self.schema.subtypes(ty).iter().filter(is_used).all(is_alike)
    }

    pub fn is_undirected(&self, ty: TypeId) -> bool {
        self.schema.kind(ty) == Kind::Edge && self.schema.is_undirected(ty)
    }

    /// Whether an edge that has become a node could be attached to an instance of this type.
    pub fn may_hold_reified(&self, ty: TypeId) -> bool {
        let admits =
            |side: &[omnigraph_graph::Bounded]| side.is_empty() || side.iter().any(|it| self.overlap(it.ty, ty));
        self.reified
            .iter()
            .map(|&edge| self.schema.decl(edge))
            .any(|decl| admits(&decl.sources) || admits(&decl.targets))
    }

    pub fn overlap(&self, a: TypeId, b: TypeId) -> bool {
        self.schema.subtypes(a).intersects(self.schema.subtypes(b))
    }

    pub fn attribute(&self, attr: AttrId) -> Lacking<&str> {
        self.attributes.get(&attr).map(String::as_str).ok_or("an attribute of a type that GrGen lacks")
    }

    pub fn value_type(&self, ty: &ValueType) -> Lacking<String> {
        Ok(match ty {
            ValueType::Bool => "boolean".into(),
            ValueType::Int => "long".into(),
            ValueType::Float => "double".into(),
            ValueType::String | ValueType::Locator => "string".into(),
            ValueType::Enum(id) => self.enums[id.index()].0.clone(),
            ValueType::Collection(kind @ (Collection::Seq | Collection::Set), item)
                if !matches!(**item, ValueType::Collection(..)) =>
            {
                format!("{}<{}>", if *kind == Collection::Seq { "array" } else { "set" }, self.value_type(item)?)
            }
            _ => return Err("a bag, a tuple, a nested collection or an open value"),
        })
    }

    pub fn atom(&self, value: &Value) -> Lacking<String> {
        Ok(match value {
            Value::Bool(flag) => flag.to_string(),
            Value::Int(number) => format!("{number}L"),
            Value::Float(number) if number.fract() == 0.0 => format!("{number:.1}"),
            Value::Float(number) => number.to_string(),
            Value::Enum(id, position) => {
                format!("{}::{}", self.enums[id.index()].0, self.enums[id.index()].1[*position as usize])
            }
            other => string(other.as_str().ok_or("a collection or a tuple as a constant")?),
        })
    }

    pub fn value(&self, value: &Value, ty: &ValueType, quote: &mut dyn FnMut(&str) -> String) -> Lacking<String> {
        let mut atom = |value: &Value| value.as_str().map_or_else(|| self.atom(value), |text| Ok(quote(text)));
        let Some((kind, items)) = value.as_collection() else { return atom(value) };
        let items = items.iter().map(atom).collect::<Lacking<Vec<_>>>()?.join(", ");
        let ty = self.value_type(ty)?;
        Ok(if kind == Collection::Seq { format!("{ty}[{items}]") } else { format!("{ty}{{{items}}}") })
    }

    pub fn text(&self) -> String {
        let mut text = format!(
            "{ROOTS}{}\n\n",
            if self.is_node(TypeId::EDGE) { "node class EDGE extends OMNIEDGE;" } else { "edge class EDGE;" }
        );
        text.extend(self.enums.iter().map(|(name, literals)| format!("enum {name} {{ {} }}\n", literals.join(", "))));
        for (&(attr, is_node), name) in &self.mixins {
            let (kind, ty) = (if is_node { "node" } else { "arbitrary edge" }, &self.schema.attribute(attr).ty);
            text += &format!(
                "abstract {kind} class {name} {{ {}: {}; }}\n",
                self.attributes[&attr],
                self.value_type(ty).unwrap_or_default()
            );
        }
        let own = self.schema.types().filter(|&ty| !ty.is_built_in() && self.schema.kind(ty) != Kind::Graph);
        text.extend(own.map(|ty| self.class(ty)));
        text
    }

    fn class(&self, ty: TypeId) -> String {
        let (schema, decl, is_node) = (self.schema, self.schema.decl(ty), self.is_node(ty));
        let is_alike = |&&it: &&TypeId| {
            !it.is_built_in()
                && self.is_node(it) == is_node
                && (is_node || self.is_undirected(it) == self.is_undirected(ty))
        };
        let parents: Vec<TypeId> = decl.supers.iter().filter(is_alike).copied().collect();
        let mut supers: Vec<&str> = parents.iter().map(|&it| self.name(it)).collect();
        let root = if is_node && decl.kind == Kind::Edge && !self.is_node(TypeId::EDGE) {
            TypeId::OMNIEDGE
        } else {
            decl.kind.root()
        };
        supers.extend((supers.is_empty() && (is_node || !self.is_undirected(ty))).then(|| self.name(root)));

        let mut members = String::new();
        for (&attr, name) in schema.attributes(ty).iter().filter_map(|attr| self.attributes.get_key_value(attr)) {
            let (value_type, default) = (&schema.attribute(attr).ty, schema.default_value(ty, attr));
            let inherited: Vec<_> = parents.iter().filter_map(|&it| schema.default_value(it, attr)).collect();
            let mixin = self.mixins.get(&(attr, is_node)).filter(|_| inherited.is_empty());
            // Unset strings would be null.
            let value =
                default.and_then(|default| self.value(default, value_type, &mut string).ok()).unwrap_or_default();
            supers.extend(mixin.map(String::as_str));
            let is_declared_here = inherited.is_empty() && mixin.is_none();
            if let Some((_, items)) = default.and_then(Value::as_collection) {
                // Here a collection is written without its type, is empty unless set, and cannot be set again.
                let bare =
                    value.find(['[', '{']).filter(|_| !items.is_empty()).map(|at| format!(" = {}", &value[at..]));
                let ty = self.value_type(value_type).unwrap_or_default();
                members.extend(is_declared_here.then(|| format!("  {name}: {ty}{};\n", bare.unwrap_or_default())));
            } else if is_declared_here {
                members += &format!("  {name}: {} = {value};\n", self.value_type(value_type).unwrap_or_default());
            } else if mixin.is_some() || inherited.iter().any(|&it| Some(it) != default) {
                members += &format!("  {name} = {value};\n");
            }
        }
        let kind = match (is_node, self.is_undirected(ty)) {
            (true, _) => "node",
            (_, true) => "undirected edge",
            _ => "edge",
        };
        let extends = if supers.is_empty() { String::new() } else { format!(" extends {}", supers.join(", ")) };
        let body = if members.is_empty() { ";".into() } else { format!(" {{\n{members}}}") };
        format!(
            "{}{kind} class {}{extends}{}{body}\n",
            if decl.is_abstract { "abstract " } else { "" },
            self.name(ty),
            self.connect(ty)
        )
    }

    /// GrGen's `validate` checks these.
    fn connect(&self, ty: TypeId) -> String {
        let (schema, decl) = (self.schema, self.schema.decl(ty));
        let holders =
            schema.types().filter_map(|it| Some((it, schema.decl(it).roles.iter().find(|role| role.ty == ty)?.count)));
        let sources: Vec<_> = match decl.kind {
            Kind::Role => holders.collect(),
            _ => decl.sources.iter().filter(|_| !self.is_node(ty)).map(|it| (it.ty, it.count)).collect(),
        };
        // Each assertion counts by itself, so bounds hold only where there is one.
        let is_alone = sources.len() * decl.targets.len() == 1;
        let side = |ty: TypeId, count: Multiplicity| match (count.min, count.max) {
            (1.., _) | (_, Some(_)) if is_alone => {
                format!("{}[{}:{}]", self.name(ty), count.min, count.max.map_or("*".into(), |it| it.to_string()))
            }
            _ => format!("{}[*]", self.name(ty)),
        };
        let arrow = if self.is_undirected(ty) { "--" } else { "-->" };
        let targets = || decl.targets.iter().filter(|it| self.is_node(it.ty));
        let pairs =
            sources.iter().filter(|it| self.is_node(it.0)).flat_map(|&from| targets().map(move |to| (from, to)));
        let all: Vec<String> =
            pairs.map(|(from, to)| format!("{} {arrow} {}", side(from.0, from.1), side(to.ty, to.count))).collect();
        if all.is_empty() { String::new() } else { format!(" connect {}", all.join(", ")) }
    }

    fn introduces(&self, ty: TypeId, attr: AttrId) -> bool {
        let has = |ty| self.schema.attributes(ty).contains(&attr);
        has(ty) && !self.schema.decl(ty).supers.iter().any(|&parent| has(parent))
    }
}

/// The edge types whose instances are pointed at or own something, that the model's own rules treat so, or that extend an omniedge
/// type; and then all their relatives.
fn reified_types(source: &Source, owners: &BTreeSet<TypeId>) -> BTreeSet<TypeId> {
    let (view, graph, schema) = (source.view, source.view.graph(), source.view.graph().schema());
    let mut seeds: Vec<TypeId> =
        view.elements().filter(|&it| view.ends_at(it).next().is_some()).map(|it| graph.type_of(it)).collect();
    let own = source.document.runnables().into_iter().filter(|it| !it.is_built_in && it.kind != RunnableKind::Sequence);
    for rule in own.map(|it| &source.document.program().rules[it.index]) {
        seeds.extend(super::rules::pointed_at(rule).into_iter().filter_map(|slot| rule.variables[slot].sort.ty()));
    }
    let is_mixed =
        |&ty: &TypeId| schema.decl(ty).supers.iter().any(|&it| !it.is_built_in() && schema.kind(it) == Kind::Omniedge);
    seeds.extend(owners.iter().copied().chain(schema.types().filter(is_mixed)));
    let mut reified = BTreeSet::new();
    while let Some(ty) = seeds.pop() {
        if schema.kind(ty) == Kind::Edge && reified.insert(ty) {
            seeds.extend(
                schema.subtypes(ty).iter().chain(schema.ancestors(ty).into_iter().filter(|it| !it.is_built_in())),
            );
        }
    }
    reified
}
