//! The types of a model, with inheritance resolved.

mod builder;
mod decl;
mod inherit;
mod type_set;

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::ops::RangeInclusive;

use hashbrown::HashMap;

use crate::{AttrId, EnumId, TypeId, Value, ValueType};
pub use builder::{SchemaBuilder, SchemaError};
pub use decl::{AttributeDecl, Bounded, Direction, EnumType, Kind, Multiplicity, PortDecl, TypeDecl};
pub use type_set::TypeSet;

/// The types of a model. It never changes; build one with [`SchemaBuilder`].
#[derive(Debug)]
pub struct Schema {
    decls: Vec<TypeDecl>,
    resolved: Vec<Resolved>,
    attributes: Vec<Attribute>,
    attributes_by_name: HashMap<String, Vec<AttrId>>,
    enums: Vec<EnumType>,
    types_by_name: HashMap<String, TypeId>,
    enums_by_name: HashMap<String, EnumId>,
}

/// A type together with all that it inherits.
#[derive(Clone, Debug)]
struct Resolved {
    subtypes: TypeSet,
    attributes: Vec<AttrId>,
    /// The slots of a new instance.
    row: Vec<Value>,
    open: bool,
    sealed: bool,
    undirected: bool,
    direction: Direction,
    levels: RangeInclusive<u32>,
    ports: Vec<PortDecl>,
}

/// An attribute of one or more types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name.
    pub name: String,
    /// The type of its values.
    pub ty: ValueType,
    /// The same in every type that has the attribute, so a rule finds it when it is compiled.
    pub(crate) slot: usize,
    pub(crate) owners: TypeSet,
}

impl Default for Schema {
    /// The built-in types alone.
    fn default() -> Self {
        SchemaBuilder::default().finish().0
    }
}

impl Schema {
    /// The most types that a schema can hold.
    pub const MAX_TYPES: usize = u16::MAX as usize;

    /// All types: the built-in ones, then the others as declared.
    pub fn types(&self) -> impl ExactSizeIterator<Item = TypeId> + use<> {
        (0..self.decls.len() as u16).map(TypeId)
    }

    /// The type of this name.
    pub fn type_named(&self, name: &str) -> Option<TypeId> {
        self.types_by_name.get(name).copied()
    }

    /// The type's own declaration.
    #[inline]
    pub fn decl(&self, ty: TypeId) -> &TypeDecl {
        &self.decls[ty.index()]
    }

    /// The type's name.
    pub fn name(&self, ty: TypeId) -> &str {
        &self.decl(ty).name
    }

    /// The type's kind.
    #[inline]
    pub fn kind(&self, ty: TypeId) -> Kind {
        self.decl(ty).kind
    }

    /// Whether `ty` is `supertype` or extends it. O(1).
    #[inline]
    pub fn is_a(&self, ty: TypeId, supertype: TypeId) -> bool {
        self.subtypes(supertype).contains(ty)
    }

    /// The type and all that extend it.
    #[inline]
    pub fn subtypes(&self, ty: TypeId) -> &TypeSet {
        &self.resolved[ty.index()].subtypes
    }

    /// The type and all that it extends, nearest first.
    pub fn ancestors(&self, ty: TypeId) -> Vec<TypeId> {
        let mut found = vec![ty];
        let mut seen = TypeSet::default();
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            for &parent in &self.decl(current).supers {
                if !seen.contains(parent) {
                    seen.insert(parent);
                    found.push(parent);
                }
            }
            next += 1;
        }
        found
    }

    /// Whether instances take any attribute and any role: true of the built-in types, and of those that are
    /// declared `open` or extend one that is.
    pub fn is_open(&self, ty: TypeId) -> bool {
        ty.is_built_in() || self.resolved[ty.index()].open
    }

    /// Whether the type is declared `sealed`, or extends one that is.
    pub fn is_sealed(&self, ty: TypeId) -> bool {
        self.resolved[ty.index()].sealed
    }

    /// Whether this is an edge type whose two ends are alike.
    pub fn is_undirected(&self, ty: TypeId) -> bool {
        self.resolved[ty.index()].undirected
    }

    /// The direction of a role.
    pub fn direction(&self, role: TypeId) -> Direction {
        self.resolved[role.index()].direction
    }

    /// The levels that instances may have; they start at the lowest.
    #[inline]
    pub fn levels(&self, ty: TypeId) -> &RangeInclusive<u32> {
        &self.resolved[ty.index()].levels
    }

    /// The ports that every instance has.
    #[inline]
    pub fn ports(&self, ty: TypeId) -> &[PortDecl] {
        &self.resolved[ty.index()].ports
    }

    /// The type's attributes, inherited ones first.
    pub fn attributes(&self, ty: TypeId) -> &[AttrId] {
        &self.resolved[ty.index()].attributes
    }

    /// The name and value type of an attribute.
    #[inline]
    pub fn attribute(&self, attr: AttrId) -> &Attribute {
        &self.attributes[attr.index()]
    }

    /// The type's attribute of this name.
    pub fn attribute_named(&self, ty: TypeId, name: &str) -> Option<AttrId> {
        self.attributes_by_name.get(name)?.iter().copied().find(|&attr| self.attribute(attr).owners.contains(ty))
    }

    /// The value that a new instance of `ty` has for `attr`, if it has that attribute.
    pub fn default_value(&self, ty: TypeId, attr: AttrId) -> Option<&Value> {
        let attribute = self.attribute(attr);
        attribute.owners.contains(ty).then(|| &self.row(ty)[attribute.slot])
    }

    /// All enumerations, as declared.
    pub fn enums(&self) -> impl ExactSizeIterator<Item = EnumId> + use<> {
        (0..self.enums.len() as u32).map(EnumId)
    }

    /// The enumeration of this name.
    pub fn enum_named(&self, name: &str) -> Option<EnumId> {
        self.enums_by_name.get(name).copied()
    }

    /// The name and literals of an enumeration.
    pub fn enum_type(&self, id: EnumId) -> &EnumType {
        &self.enums[id.index()]
    }

    /// The name of an enumeration's literal.
    pub fn literal(&self, id: EnumId, position: u32) -> &str {
        self.enum_type(id).literals.get(position as usize).map_or("", String::as_str)
    }

    /// A value type, for people to read: `set<string>`.
    pub fn describe_type(&self, ty: &ValueType) -> String {
        match ty {
            ValueType::Bool => "bool".into(),
            ValueType::Int => "int".into(),
            ValueType::Float => "float".into(),
            ValueType::String => "string".into(),
            ValueType::Locator => "locator".into(),
            ValueType::Any => "any".into(),
            ValueType::Enum(id) => self.enum_type(*id).name.clone(),
            ValueType::Collection(kind, item) => format!("{}<{}>", kind.keyword(), self.describe_type(item)),
            ValueType::Tuple(parts) => {
                format!("tup<{}>", parts.iter().map(|part| self.describe_type(part)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// A value, for people to read: strings are not quoted.
    pub fn describe_value(&self, value: &Value) -> String {
        let list = |items: &[Value]| items.iter().map(|v| self.describe_value(v)).collect::<Vec<_>>().join(", ");
        match value {
            Value::Bool(value) => value.to_string(),
            Value::Int(value) => value.to_string(),
            Value::Float(value) => format!("{value:?}"),
            Value::String(text) | Value::Locator(text) => text.to_string(),
            Value::Enum(id, position) => self.literal(*id, *position).into(),
            Value::Collection(crate::Collection::Seq, items) => format!("[{}]", list(items)),
            Value::Collection(_, items) => format!("{{{}}}", list(items)),
            Value::Tuple(parts) => format!("({})", list(parts)),
        }
    }

    #[inline]
    pub(crate) fn row(&self, ty: TypeId) -> &[Value] {
        &self.resolved[ty.index()].row
    }
}
