//! Works out what each type inherits, and gives every attribute its slot.

use alloc::{vec, vec::Vec};

use hashbrown::HashMap;

use super::{Attribute, AttributeDecl, Direction, Kind, Resolved, Schema, SchemaError, TypeSet};
use crate::{AttrId, TypeId, Value};

/// Fills in `schema.resolved` and `schema.attributes`.
pub(super) fn resolve(schema: &mut Schema) -> Vec<SchemaError> {
    let mut errors = Vec::new();
    drop_foreign_supertypes(schema, &mut errors);
    let order = supertypes_first(schema, &mut errors);
    let blank = Resolved {
        subtypes: TypeSet::default(),
        attributes: Vec::new(),
        row: Vec::new(),
        open: false,
        sealed: false,
        undirected: false,
        direction: Direction::None,
        levels: 0..=u32::MAX,
        ports: Vec::new(),
    };
    schema.resolved = vec![blank; schema.decls.len()];
    let mut defaults = vec![HashMap::new(); schema.decls.len()];
    for &ty in &order {
        inherit_constraints(schema, ty, &mut errors);
        inherit_attributes(schema, ty, &mut defaults, &mut errors);
    }
    for &ty in order.iter().rev() {
        let mut subtypes = core::mem::take(&mut schema.resolved[ty.index()].subtypes);
        subtypes.insert(ty);
        for parent in &schema.decls[ty.index()].supers {
            schema.resolved[parent.index()].subtypes.extend(&subtypes);
        }
        schema.resolved[ty.index()].subtypes = subtypes;
    }
    lay_out_rows(schema, &defaults);
    errors
}

fn drop_foreign_supertypes(schema: &mut Schema, errors: &mut Vec<SchemaError>) {
    for ty in schema.types() {
        let kind = schema.kind(ty);
        let mut supers = core::mem::take(&mut schema.decls[ty.index()].supers);
        supers.retain(|&parent| {
            let fits = schema.kind(parent) == kind || (kind == Kind::Edge && schema.kind(parent) == Kind::Omniedge);
            if !fits {
                errors.push(SchemaError::WrongSupertype(ty, parent));
            }
            fits
        });
        // Even a type on a cycle must reach its root, so every type extends it directly as well.
        if ty != kind.root() && !supers.contains(&kind.root()) {
            supers.push(kind.root());
        }
        schema.decls[ty.index()].supers = supers;
    }
}

/// A depth-first search that cuts each link which closes a cycle.
fn supertypes_first(schema: &mut Schema, errors: &mut Vec<SchemaError>) -> Vec<TypeId> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        OnPath,
        Done,
    }
    let mut states = vec![State::New; schema.decls.len()];
    let mut order = Vec::with_capacity(states.len());
    let mut path: Vec<(TypeId, usize)> = Vec::new();
    for start in schema.types() {
        if states[start.index()] == State::New {
            path.push((start, 0));
        }
        while let Some(&(ty, next)) = path.last() {
            states[ty.index()] = State::OnPath;
            let Some(&parent) = schema.decl(ty).supers.get(next) else {
                states[ty.index()] = State::Done;
                order.push(ty);
                path.pop();
                continue;
            };
            if states[parent.index()] == State::OnPath {
                errors.push(SchemaError::Cycle(path.iter().map(|step| step.0).skip_while(|&t| t != parent).collect()));
                schema.decls[ty.index()].supers.remove(next);
                continue;
            }
            let top = path.len() - 1;
            path[top].1 += 1;
            if states[parent.index()] == State::New {
                path.push((parent, 0));
            }
        }
    }
    order
}

fn inherit_constraints(schema: &mut Schema, ty: TypeId, errors: &mut Vec<SchemaError>) {
    let decl = &schema.decls[ty.index()];
    let parents = || decl.supers.iter().map(|parent| &schema.resolved[parent.index()]);

    let mut directions = parents().map(|p| p.direction).chain([decl.direction]).filter(|&d| d != Direction::None);
    let direction = directions.next().unwrap_or_default();
    if directions.any(|other| other != direction) {
        errors.push(SchemaError::DirectionConflict(ty));
    }

    let own_levels = decl.levels.clone().unwrap_or(0..=u32::MAX);
    let mut levels = parents()
        .fold(own_levels, |so_far, p| *so_far.start().max(p.levels.start())..=*so_far.end().min(p.levels.end()));
    if levels.is_empty() {
        errors.push(SchemaError::NoLevel(ty));
        levels = 0..=u32::MAX;
    }

    let mut ports = Vec::new();
    let mut ports_by_name = HashMap::new();
    for port in parents().flat_map(|p| &p.ports).chain(&decl.ports) {
        match ports_by_name.insert(&port.name, port) {
            None => ports.push(port.clone()),
            Some(earlier) if earlier == port => {}
            Some(_) => errors.push(SchemaError::PortConflict(ty, port.name.clone())),
        }
    }
    drop(ports_by_name);

    let open = decl.open || parents().any(|p| p.open);
    let sealed = decl.sealed || parents().any(|p| p.sealed);
    let undirected = decl.undirected || parents().any(|p| p.undirected);
    let resolved = &mut schema.resolved[ty.index()];
    (resolved.open, resolved.undirected, resolved.direction) = (open, undirected, direction);
    (resolved.sealed, resolved.levels, resolved.ports) = (sealed, levels, ports);
}

/// For each type, the stated defaults that apply to it, each with the type that states it.
type Defaults = [HashMap<AttrId, (TypeId, Value)>];

fn inherit_attributes(schema: &mut Schema, ty: TypeId, defaults: &mut Defaults, errors: &mut Vec<SchemaError>) {
    let (supers, own) = (schema.decl(ty).supers.clone(), schema.decl(ty).attributes.clone());
    let mut wanted: Vec<AttrId> = supers.iter().flat_map(|&parent| schema.attributes(parent)).copied().collect();
    let mut stated: HashMap<AttrId, (TypeId, Value)> = HashMap::new();
    for (&attr, default) in supers.iter().flat_map(|parent| &defaults[parent.index()]) {
        // The first supertype wins, unless a later one overrides the very default that it brings.
        let overrides = |&(earlier, _): &(TypeId, Value)| schema.ancestors(default.0).contains(&earlier);
        if stated.get(&attr).is_none_or(overrides) {
            stated.insert(attr, default.clone());
        }
    }
    for decl in own {
        let attr = intern(schema, &decl);
        wanted.push(attr);
        stated.extend(decl.default.and_then(|value| decl.ty.convert(value)).map(|value| (attr, (ty, value))));
    }
    for attr in wanted {
        match schema.attribute_named(ty, &schema.attribute(attr).name) {
            Some(known) if known == attr => {}
            Some(_) => errors.push(SchemaError::AttributeConflict(ty, schema.attribute(attr).name.clone())),
            None => {
                schema.attributes[attr.index()].owners.insert(ty);
                schema.resolved[ty.index()].attributes.push(attr);
            }
        }
    }
    defaults[ty.index()] = stated;
}

fn intern(schema: &mut Schema, decl: &AttributeDecl) -> AttrId {
    let namesakes = schema.attributes_by_name.entry_ref(decl.name.as_str()).or_default();
    if let Some(&known) = namesakes.iter().find(|attr| schema.attributes[attr.index()].ty == decl.ty) {
        return known;
    }
    let attr = AttrId(schema.attributes.len() as u32);
    namesakes.push(attr);
    schema.attributes.push(Attribute {
        name: decl.name.clone(),
        ty: decl.ty.clone(),
        slot: 0,
        owners: TypeSet::default(),
    });
    attr
}

/// Greedy colouring: each attribute takes the lowest slot that is free in every type that has it.
fn lay_out_rows(schema: &mut Schema, defaults: &Defaults) {
    let mut taken = vec![Vec::<bool>::new(); schema.decls.len()];
    let mut lowest_free = vec![0; schema.decls.len()];
    for (index, attribute) in schema.attributes.iter_mut().enumerate() {
        let owners: Vec<usize> = attribute.owners.iter().map(TypeId::index).collect();
        let mut slot = owners.iter().map(|&ty| lowest_free[ty]).max().unwrap_or(0);
        while owners.iter().any(|&ty| taken[ty].get(slot) == Some(&true)) {
            slot += 1;
        }
        attribute.slot = slot;
        let zero = attribute.ty.zero();
        for ty in owners {
            let row = &mut schema.resolved[ty].row;
            if row.len() <= slot {
                row.resize(slot + 1, Value::Bool(false));
                taken[ty].resize(slot + 1, false);
            }
            row[slot] = defaults[ty].get(&AttrId(index as u32)).map_or(&zero, |default| &default.1).clone();
            taken[ty][slot] = true;
            while taken[ty].get(lowest_free[ty]) == Some(&true) {
                lowest_free[ty] += 1;
            }
        }
    }
}
