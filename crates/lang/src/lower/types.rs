//! Type declarations to a schema.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{
    AttributeDecl, Bounded, Collection, Graph, Kind, Multiplicity, PortDecl, Schema, SchemaBuilder, SchemaError,
    TypeId, ValueType,
};

use super::open_roles::declare_open_roles;
use super::{Cx, ELEMENTS, TARGETS, constant_value, top_items, with_article};
use crate::symbols::Meaning;
use crate::syntax::{self, ItemKind, Name, Tree, TypeExpr};

const SCALARS: [(&str, ValueType); 5] = [
    ("bool", ValueType::Bool),
    ("int", ValueType::Int),
    ("float", ValueType::Float),
    ("string", ValueType::String),
    ("locator", ValueType::Locator),
];

pub(crate) fn lower_types(cx: &mut Cx, trees: &[Tree]) -> Schema {
    let (mut builder, mut enums_alone) = (SchemaBuilder::default(), SchemaBuilder::default());
    let mut decls: Vec<(TypeId, &syntax::TypeDecl)> = Vec::new();
    for item in top_items(trees) {
        match &item.kind {
            ItemKind::Type(decl) => match builder.declare(&cx.name(decl.name), decl.kind) {
                Some(ty) => decls.push((ty, decl)),
                None => report_taken(cx, builder.declared(), decl.name),
            },
            ItemKind::Enum(name, literals) => {
                let literals = lower_literals(cx, *name, literals);
                if builder.declare_enum(&cx.name(*name), literals.clone()).is_some() {
                    enums_alone.declare_enum(&cx.name(*name), literals);
                } else {
                    report_taken(cx, builder.declared(), *name);
                }
            }
            _ => {}
        }
    }
    // Defaults are expressions, and these need a graph; they can only ever ask it about enumerations.
    let blank = Graph::new(enums_alone.finish().0.into());
    for &(ty, decl) in &decls {
        lower_decl(cx, &mut builder, &blank, ty, decl);
    }
    declare_open_roles(cx, &mut builder, trees);

    let (schema, errors) = builder.finish();
    let decls: HashMap<TypeId, &syntax::TypeDecl> = decls.into_iter().collect();
    for error in &errors {
        report_contradiction(cx, &schema, &decls, error);
    }
    schema
}

fn report_taken(cx: &mut Cx, schema: &Schema, name: Name) {
    let text = cx.name(name);
    let message = match schema.type_named(&text) {
        Some(ty) if ty.is_built_in() => format!("`{text}` is a built-in type, and cannot be declared again"),
        None if schema.enum_named(&text).is_none() => format!("a model has at most {} types", Schema::MAX_TYPES),
        _ => format!("the type `{text}` is declared twice"),
    };
    cx.report.error(name.0, message);
}

fn lower_literals(cx: &mut Cx, name: Name, literals: &[Name]) -> Vec<String> {
    if literals.is_empty() {
        cx.report.error(name.0, "an enumeration needs at least one literal");
    }
    let mut seen = HashSet::new();
    for &literal in literals {
        if !seen.insert(cx.name(literal)) {
            cx.report.error(literal.0, format!("the literal `{}` is declared twice", cx.name(literal)));
        }
    }
    literals.iter().map(|&literal| cx.name(literal).into()).collect()
}

fn lower_decl(cx: &mut Cx, builder: &mut SchemaBuilder, blank: &Graph, ty: TypeId, decl: &syntax::TypeDecl) {
    let schema = builder.declared();
    let types = |cx: &mut Cx, names: &[Name], kinds: &[Kind]| -> Vec<TypeId> {
        names.iter().filter_map(|&name| cx.find_type(schema, name, kinds)).collect()
    };
    let bounded = |cx: &mut Cx, members: &[(Name, Option<Multiplicity>)], kinds: &[Kind], default| -> Vec<Bounded> {
        let one = |&(name, count): &(Name, Option<Multiplicity>)| {
            Some(Bounded { ty: cx.find_type(schema, name, kinds)?, count: count.unwrap_or(default) })
        };
        members.iter().filter_map(one).collect()
    };
    let mut lowered = schema.decl(ty).clone();
    let parent_kinds = if decl.kind == Kind::Edge { &[Kind::Edge, Kind::Omniedge][..] } else { &[decl.kind] };
    lowered.redefines = types(cx, &decl.redefines, &[Kind::Role]);
    lowered.supers = [types(cx, &decl.supers, parent_kinds), lowered.redefines.clone()].concat();
    if decl.kind == Kind::Omniedge {
        lowered.roles = bounded(cx, &decl.members, &[Kind::Role], Multiplicity::ONE);
    } else {
        lowered.sources = bounded(cx, &decl.sources, TARGETS, Multiplicity::ANY);
        lowered.targets = bounded(cx, &decl.members, TARGETS, Multiplicity::ANY);
    }
    lowered.contains = decl.contains.as_ref().map(|names| types(cx, names, ELEMENTS));
    lowered.ports = decl.ports.iter().filter_map(|port| lower_port(cx, schema, port)).collect();
    lowered.attributes = lower_attributes(cx, schema, blank, decl);
    (lowered.is_abstract, lowered.open, lowered.sealed) = (decl.is_abstract, decl.open, decl.sealed);
    (lowered.direction, lowered.undirected, lowered.levels) = (decl.direction, decl.undirected, decl.levels.clone());
    *builder.decl_mut(ty) = lowered;
}

fn lower_port(cx: &mut Cx, schema: &Schema, port: &syntax::Port) -> Option<PortDecl> {
    if let Some(attributes) = &port.attributes {
        cx.report
            .error(attributes.span, "a type cannot set the attributes of its ports")
            .hint("give the port's type defaults");
    }
    let ty = port.ty.map_or(Some(TypeId::PORT), |ty| cx.find_type(schema, ty, &[Kind::Port]))?;
    if schema.decl(ty).is_abstract {
        cx.report.error(port.name.0, format!("`{}` is abstract, so it cannot have instances", schema.name(ty)));
    }
    Some(PortDecl::new(cx.name(port.name), port.direction.unwrap_or_default(), ty))
}

fn lower_attributes(cx: &mut Cx, schema: &Schema, blank: &Graph, decl: &syntax::TypeDecl) -> Vec<AttributeDecl> {
    let (mut attributes, mut seen) = (Vec::new(), HashSet::new());
    for (name, ty, default) in &decl.attributes {
        if !seen.insert(cx.name(*name)) {
            cx.report.error(name.0, format!("the attribute `{}` is declared twice", cx.name(*name)));
            continue;
        }
        let ty = value_type(cx, schema, ty).unwrap_or(ValueType::Any);
        let default = default.as_ref().and_then(|default| constant_value(cx, blank, default, &ty));
        attributes.push(AttributeDecl::new(cx.name(*name), ty, default));
    }
    attributes
}

pub(super) fn value_type(cx: &mut Cx, schema: &Schema, ty: &TypeExpr) -> Option<ValueType> {
    let name = cx.name(ty.name);
    cx.mention(ty.name, Meaning::Type);
    let arguments: Vec<_> = ty.arguments.iter().map(|argument| value_type(cx, schema, argument)).collect();
    let mut arguments = arguments.into_iter().collect::<Option<Vec<_>>>()?;
    let collection =
        [Collection::Seq, Collection::Set, Collection::Bag].into_iter().find(|kind| kind.keyword() == name);
    let scalar = SCALARS.into_iter().find(|scalar| scalar.0 == name).map(|scalar| scalar.1);
    let problem = match (collection, scalar.or(schema.enum_named(&name).map(ValueType::Enum)), arguments.len()) {
        (Some(kind), _, 1) => return Some(ValueType::Collection(kind, Box::new(arguments.pop()?))),
        (_, Some(scalar), 0) => return Some(scalar),
        (_, _, 1..) if name == "tup" => return Some(ValueType::Tuple(arguments)),
        (Some(_), ..) => format!("`{name}` takes one type, as in `{name}<string>`"),
        (_, Some(_), _) => format!("`{name}` takes no types in `<…>`"),
        _ if name == "tup" => "`tup` takes the types of its parts, as in `tup<int, string>`".into(),
        _ if schema.type_named(&name).is_some() => {
            let hint = "elements are related by edges and omniedges, not through attributes";
            cx.report.error(ty.name.0, format!("`{name}` is no type of values")).hint(hint);
            return None;
        }
        _ => {
            let known = ["bool", "int", "float", "string", "locator", "seq", "set", "bag", "tup"];
            let known = known.into_iter().chain(schema.enums().map(|id| &*schema.enum_type(id).name));
            let fallback =
                "values are `bool`, `int`, `float`, `string`, `locator`, enumerations, `seq`, `set`, `bag` and `tup`";
            cx.report.unknown(ty.name.0, format!("unknown type `{name}`"), &name, known, Some(fallback.into()));
            return None;
        }
    };
    cx.report.error(ty.name.0, problem);
    None
}

fn report_contradiction(
    cx: &mut Cx,
    schema: &Schema,
    decls: &HashMap<TypeId, &syntax::TypeDecl>,
    error: &SchemaError,
) -> Option<()> {
    let name = |ty: &TypeId| schema.name(*ty);
    let (span, message) = match error {
        SchemaError::Cycle(types) => {
            let path: Vec<String> =
                types.iter().take(12).chain(types.first()).map(|ty| format!("`{}`", name(ty))).collect();
            (decls.get(types.first()?)?.name.0, format!("inheritance goes in a circle: {}", path.join(" extends ")))
        }
        SchemaError::WrongSupertype(ty, parent) => {
            let kind = with_article(schema.kind(*parent));
            (decls.get(ty)?.name.0, format!("`{}` cannot extend `{}`, which is {kind}", name(ty), name(parent)))
        }
        SchemaError::AttributeConflict(ty, attribute) => {
            let own = decls.get(ty)?.attributes.iter().map(|own| own.0).find(|&own| cx.name(own) == **attribute);
            (
                own.unwrap_or(decls.get(ty)?.name).0,
                format!("`{}` has the attribute `{attribute}` with two different types", name(ty)),
            )
        }
        SchemaError::PortConflict(ty, port) => {
            (decls.get(ty)?.name.0, format!("`{}` has two different ports `{port}`", name(ty)))
        }
        SchemaError::DirectionConflict(ty) => {
            (decls.get(ty)?.name.0, format!("the role `{}` would be both `in` and `out`", name(ty)))
        }
        SchemaError::NoLevel(ty) => {
            (decls.get(ty)?.name.0, format!("no level suits both `{}` and its supertypes", name(ty)))
        }
        _ => return None,
    };
    cx.report.error(span, message);
    Some(())
}
