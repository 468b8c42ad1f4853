//! The calls that read the declarations.

use omnigraph_engine::RunnableKind;
use omnigraph_engine::graph::{Bounded, Schema, TypeId};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::Core;
use crate::wire::{Direction, Exact, to_json};

#[derive(Serialize)]
struct TypeInfo<'s> {
    name: &'s str,
    kind: &'static str,
    #[serde(rename = "abstract")]
    is_abstract: bool,
    open: bool,
    extends: Vec<&'s str>,
    attributes: Vec<Attribute<'s>>,
    ports: Vec<Port<'s>>,
    roles: Vec<Bound<'s>>,
    sources: Vec<Bound<'s>>,
    targets: Vec<Bound<'s>>,
}

#[derive(Serialize)]
struct Attribute<'s> {
    name: &'s str,
    #[serde(rename = "type")]
    ty: String,
    default: Option<Exact<'s>>,
}

#[derive(Serialize)]
struct Port<'s> {
    name: &'s str,
    #[serde(rename = "type")]
    ty: &'s str,
    direction: Direction,
}

#[derive(Serialize)]
struct Bound<'s> {
    #[serde(rename = "type")]
    ty: &'s str,
    min: u32,
    max: Option<u32>,
}

#[derive(Serialize)]
struct EnumInfo<'s> {
    name: &'s str,
    literals: &'s [String],
}

#[derive(Serialize)]
struct RuleInfo {
    name: String,
    kind: &'static str,
    description: String,
    parameters: Vec<Parameter>,
}

#[derive(Serialize)]
struct Parameter {
    name: String,
    #[serde(rename = "type")]
    ty: String,
}

#[wasm_bindgen]
impl Core {
    pub fn types(&self) -> String {
        let schema = self.state.graph().schema();
        to_json(&schema.types().map(|ty| type_info(schema, ty)).collect::<Vec<_>>())
    }

    pub fn enums(&self) -> String {
        let schema = self.state.graph().schema();
        let all = schema.enums().map(|id| schema.enum_type(id));
        to_json(&all.map(|it| EnumInfo { name: &it.name, literals: &it.literals }).collect::<Vec<_>>())
    }

    pub fn rules(&self) -> String {
        let all = self.state.live().runnables().into_iter().map(|rule| RuleInfo {
            name: rule.name,
            kind: match rule.kind {
                RunnableKind::Sequence => "sequence",
                RunnableKind::Test => "test",
                _ => "rule",
            },
            description: rule.description,
            parameters: rule.parameters.into_iter().map(|it| Parameter { name: it.name, ty: it.ty }).collect(),
        });
        to_json(&all.collect::<Vec<_>>())
    }
}

fn type_info(schema: &Schema, ty: TypeId) -> TypeInfo<'_> {
    let decl = schema.decl(ty);
    let bounds = |all: &[Bounded]| {
        all.iter().map(|it| Bound { ty: schema.name(it.ty), min: it.count.min, max: it.count.max }).collect()
    };
    let attributes = schema.attributes(ty).iter().map(|&attr| Attribute {
        name: &schema.attribute(attr).name,
        ty: schema.describe_type(&schema.attribute(attr).ty),
        default: schema.default_value(ty, attr).map(|value| Exact(schema, value)),
    });
    let ports = schema.ports(ty).iter().map(|port| Port {
        name: &port.name,
        ty: schema.name(port.ty),
        direction: Direction::of(port.direction, Direction::InOut),
    });
    TypeInfo {
        name: &decl.name,
        kind: decl.kind.keyword(),
        is_abstract: decl.is_abstract,
        open: schema.is_open(ty),
        extends: decl.supers.iter().map(|&parent| schema.name(parent)).collect(),
        attributes: attributes.collect(),
        ports: ports.collect(),
        roles: bounds(&decl.roles),
        sources: bounds(&decl.sources),
        targets: bounds(&decl.targets),
    }
}
