//! Types as a graph in the terms of the GXL metaschema.

use std::collections::HashMap;

use omnigraph_graph::{Bounded, Collection, Direction, EnumId, Kind, Multiplicity, Schema, TypeId, Value, ValueType};

use crate::draft::{Datum, Draft, End, Home, Item, Names, TOP};

pub(super) struct SchemaGraph<'a> {
    schema: &'a Schema,
    pub draft: Draft,
    /// The node of each type but the roles.
    pub classes: HashMap<TypeId, usize>,
    /// The graph class that contains all others.
    top: usize,
    domains: HashMap<ValueType, usize>,
    literals: HashMap<(EnumId, u32), usize>,
    names: Names,
}

/// `name` is for the graph class of the whole.
pub(super) fn of<'a>(schema: &'a Schema, name: &str) -> SchemaGraph<'a> {
    let (draft, classes, domains, literals, mut names) = <(_, _, _, _, Names)>::default();
    let own: Vec<TypeId> = schema.types().filter(|&ty| !ty.is_built_in() && schema.kind(ty) != Kind::Role).collect();
    let known = schema.types().map(|ty| schema.name(ty)).chain(schema.enums().map(|id| &*schema.enum_type(id).name));
    known.for_each(|name| _ = names.take(name));
    let mut graph = SchemaGraph { schema, draft, classes, top: 0, domains, literals, names };
    graph.top = graph.graph_class(name);
    own.iter().for_each(|&ty| _ = graph.class(ty));
    own.iter().for_each(|&ty| graph.describe(ty));
    graph
}

impl SchemaGraph<'_> {
    fn class(&mut self, ty: TypeId) -> usize {
        if let Some(&class) = self.classes.get(&ty) {
            return class;
        }
        let (decl, kind) = (self.schema.decl(ty), self.schema.kind(ty));
        let meta = match kind {
            Kind::Edge => "EdgeClass",
            Kind::Omniedge => "RelationClass",
            Kind::Graph => "GraphClass",
            _ => "NodeClass",
        };
        let mut item = Item::typed(meta).with("name", decl.name.as_str().into());
        item = if kind == Kind::Graph { item } else { item.with("isabstract", Datum::Bool(decl.is_abstract)) };
        item = if kind == Kind::Edge {
            item.with("isdirected", Datum::Bool(!self.schema.is_undirected(ty)))
        } else {
            item
        };
        let class = self.node(Some(decl.name.clone()), item);
        self.classes.insert(ty, class);
        if kind != Kind::Graph {
            self.edge(self.top, Item::typed("contains"), class);
        }
        if ty == TypeId::EDGE {
            self.sides(ty, class);
        }
        class
    }

    fn graph_class(&mut self, stem: &str) -> usize {
        let name = self.names.fresh(stem, "_");
        self.node(Some(name.clone()), Item::typed("GraphClass").with("name", name.as_str().into()))
    }

    fn describe(&mut self, ty: TypeId) {
        let (schema, class) = (self.schema, self.classes[&ty]);
        let (decl, kind) = (schema.decl(ty), schema.kind(ty));
        // The metaschema has no inheritance among graph classes, nor across kinds.
        let (supers, others): (Vec<TypeId>, Vec<TypeId>) = decl
            .supers
            .iter()
            .filter(|it| !it.is_built_in())
            .partition(|&&it| schema.kind(it) == kind && kind != Kind::Graph);
        for parent in supers {
            self.edge(class, Item::typed("isA"), self.classes[&parent]);
        }
        self.attributes(class, ty, !others.is_empty());
        if let Some(contents) = &decl.contains {
            let nested = self.graph_class(&format!("{}Contents", decl.name));
            self.edge(class, Item::typed("hasAsComponentGraph"), nested);
            for &content in contents {
                let content = self.class(content);
                self.edge(nested, Item::typed("contains"), content);
            }
        }
        if kind == Kind::Edge {
            self.sides(ty, class);
        }
        for &Bounded { ty: role, count } in decl.roles.iter().filter(|_| kind == Kind::Omniedge) {
            let family: Vec<TypeId> =
                schema.subtypes(role).iter().filter(|&it| it == role || !role.is_built_in()).collect();
            let count = if family.len() > 1 { Multiplicity { min: 0, ..count } } else { count };
            family
                .into_iter()
                .filter(|&it| !schema.decl(it).is_abstract)
                .for_each(|it| self.relation_end(class, it, count));
        }
    }

    /// A multiplicity stands at the far side, as in UML.
    fn sides(&mut self, ty: TypeId, class: usize) {
        let sides = [
            self.admitted(ty, |it| &self.schema.decl(it).sources),
            self.admitted(ty, |it| &self.schema.decl(it).targets),
        ];
        for (word, near, far) in [("from", sides[0], sides[1]), ("to", sides[1], sides[0])] {
            let target = self.class(near.ty);
            self.edge(class, limited(word, far.count), target);
        }
    }

    fn relation_end(&mut self, class: usize, role: TypeId, count: Multiplicity) {
        let way = match self.schema.direction(role) {
            Direction::In => "relation",
            Direction::Out => "target",
            Direction::None => "undirected",
        };
        let item = Item::typed("RelationEndClass").with("role", self.schema.name(role).into());
        let end = self.node(None, item.with("directedto", Datum::Literal(way.into())));
        self.edge(class, Item::typed("hasRelationEnd"), end);
        let target = self.class(self.admitted(role, |it| &self.schema.decl(it).targets).ty);
        self.edge(end, limited("relatesTo", count), target);
        self.attributes(end, role, true);
    }

    /// The metaschema allows one class at each side, so several give way to their nearest common supertype.
    fn admitted<'s>(&self, ty: TypeId, list: impl Fn(TypeId) -> &'s Vec<Bounded>) -> Bounded {
        let schema = self.schema;
        let lists = std::iter::once(ty).chain(schema.ancestors(ty)).map(list);
        match { lists }.find(|list| !list.is_empty()).map_or(&[][..], Vec::as_slice) {
            [only] => *only,
            all => {
                let candidates = all.first().map(|first| schema.ancestors(first.ty)).unwrap_or_default();
                let common = candidates.into_iter().filter(|&outer| all.iter().all(|it| schema.is_a(it.ty, outer)));
                let nearest = common.max_by_key(|&it| schema.ancestors(it).len());
                Bounded { ty: nearest.unwrap_or(TypeId::NODE), count: Multiplicity::ANY }
            }
        }
    }

    fn attributes(&mut self, class: usize, ty: TypeId, with_inherited: bool) {
        let schema = self.schema;
        let is_inherited = |attr| schema.decl(ty).supers.iter().any(|&it| schema.attributes(it).contains(attr));
        for attr in schema.attributes(ty).iter().filter(|attr| with_inherited || !is_inherited(attr)) {
            let attribute = schema.attribute(*attr);
            let node = self.node(None, Item::typed("AttributeClass").with("name", attribute.name.as_str().into()));
            self.edge(class, Item::typed("hasAttribute"), node);
            let domain = self.domain(&attribute.ty);
            self.edge(node, Item::typed("hasDomain"), domain);
            if let Some(default) = schema.default_value(ty, *attr).filter(|&default| *default != attribute.ty.zero()) {
                let value = self.value(default);
                self.edge(node, Item::typed("hasDefaultValue"), value);
            }
        }
    }

    fn domain(&mut self, ty: &ValueType) -> usize {
        if let Some(&domain) = self.domains.get(ty) {
            return domain;
        }
        let (meta, parts) = match ty {
            ValueType::Bool => ("Bool", &[][..]),
            ValueType::Int => ("Int", &[][..]),
            ValueType::Float => ("Float", &[][..]),
            ValueType::Locator => ("Locator", &[][..]),
            ValueType::Enum(_) => ("Enum", &[][..]),
            ValueType::Collection(kind, item) => (collection(*kind), std::slice::from_ref(&**item)),
            ValueType::Tuple(parts) => ("Tup", &parts[..]),
            _ => ("String", &[][..]),
        };
        let enumeration = if let ValueType::Enum(id) = ty { Some((*id, self.schema.enum_type(*id))) } else { None };
        let domain = self.node(enumeration.map(|it| it.1.name.clone()), Item::typed(meta));
        self.domains.insert(ty.clone(), domain);
        for (id, (position, literal)) in
            enumeration.iter().flat_map(|it| (0..).zip(&it.1.literals).map(|literal| (it.0, literal)))
        {
            let value = self.node(None, Item::typed("EnumVal").with("value", literal.as_str().into()));
            self.literals.insert((id, position), value);
            self.edge(domain, Item::typed("containsValue"), value);
        }
        for (order, part) in (1..).zip(parts) {
            let part = self.domain(part);
            self.edge(domain, Item::typed("hasComponent"), part).order = Some(order);
        }
        domain
    }

    /// Its domain has been made.
    fn value(&mut self, value: &Value) -> usize {
        let (meta, parts) = match (value, value.as_collection()) {
            (Value::Enum(id, position), _) => return self.literals[&(*id, *position)],
            (_, Some((kind, items))) => (collection(kind), items),
            (Value::Tuple(parts), _) => ("Tup", &parts[..]),
            (atom, _) => {
                let (meta, key) = match atom {
                    Value::Bool(_) => ("BoolVal", "value"),
                    Value::Int(_) => ("IntVal", "value"),
                    Value::Float(_) => ("FloatVal", "value"),
                    Value::Locator(_) => ("LocatorVal", "uri"),
                    _ => ("StringVal", "value"),
                };
                return self.node(None, Item::typed(meta).with(key, self.schema.describe_value(atom).as_str().into()));
            }
        };
        let node = self.node(None, Item::typed(&format!("{meta}Val")));
        for (order, part) in (1..).zip(parts) {
            let part = self.value(part);
            self.edge(node, Item::typed("hasComponentValue"), part).order = Some(order);
        }
        node
    }

    fn node(&mut self, name: Option<String>, item: Item) -> usize {
        self.draft.add(Kind::Node, Home::Graph(TOP), name, item)
    }

    /// Gives its first end.
    fn edge(&mut self, from: usize, item: Item, to: usize) -> &mut End {
        let edge = self.draft.add(Kind::Edge, Home::Graph(TOP), None, item);
        self.draft.elements[edge].ends = [from, to].map(|it| End { target: Some(it), ..End::default() }).into();
        &mut self.draft.elements[edge].ends[0]
    }
}

fn limited(ty: &str, count: Multiplicity) -> Item {
    let limits = Datum::Tuple(vec![Datum::Int(count.min.into()), Datum::Int(count.max.map_or(-1, i64::from))]);
    Item::typed(ty).with("limits", limits).with("isordered", Datum::Bool(true))
}

fn collection(kind: Collection) -> &'static str {
    match kind {
        Collection::Seq => "Seq",
        Collection::Set => "Set",
        Collection::Bag => "Bag",
    }
}
