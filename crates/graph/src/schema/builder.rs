use alloc::{string::String, vec, vec::Vec};

use hashbrown::HashMap;

use super::{Direction, EnumType, Kind, Schema, TypeDecl, inherit};
use crate::{EnumId, TypeId};

/// Collects declarations, in any order, for a [`Schema`].
///
/// ```
/// use omnigraph_graph::{AttributeDecl, Kind, SchemaBuilder, ValueType};
///
/// let mut builder = SchemaBuilder::default();
/// let class = builder.declare("Class", Kind::Node).unwrap();
/// let named = builder.declare("Named", Kind::Node).unwrap();
/// builder.decl_mut(class).supers.push(named);
/// builder.decl_mut(named).attributes.push(AttributeDecl::new("name", ValueType::String, None));
///
/// let (schema, errors) = builder.finish();
/// assert!(errors.is_empty() && schema.attribute_named(class, "name").is_some());
/// ```
#[derive(Debug)]
pub struct SchemaBuilder {
    schema: Schema,
}

/// A contradiction among the declarations. The schema leaves out whatever caused it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SchemaError {
    /// Each of these types extends the next, and the last extends the first.
    Cycle(Vec<TypeId>),
    /// The first type cannot extend the second, which is of another kind.
    WrongSupertype(TypeId, TypeId),
    /// The type declares or inherits this attribute with two value types.
    AttributeConflict(TypeId, String),
    /// The type declares or inherits two different ports of this name.
    PortConflict(TypeId, String),
    /// The role is both `in` and `out`.
    DirectionConflict(TypeId),
    /// No level is allowed by the type and all its supertypes.
    NoLevel(TypeId),
}

impl Default for SchemaBuilder {
    fn default() -> Self {
        let schema = Schema {
            decls: Vec::new(),
            resolved: Vec::new(),
            attributes: Vec::new(),
            attributes_by_name: HashMap::new(),
            enums: Vec::new(),
            types_by_name: HashMap::new(),
            enums_by_name: HashMap::new(),
        };
        let mut builder = Self { schema };
        for (name, kind) in [
            ("Node", Kind::Node),
            ("Omniedge", Kind::Omniedge),
            ("Edge", Kind::Edge),
            ("Role", Kind::Role),
            ("Port", Kind::Port),
            ("Graph", Kind::Graph),
            ("source", Kind::Role),
            ("target", Kind::Role),
        ] {
            builder.declare(name, kind);
        }
        builder.decl_mut(TypeId::EDGE).supers = vec![TypeId::OMNIEDGE];
        builder.decl_mut(TypeId::SOURCE).direction = Direction::In;
        builder.decl_mut(TypeId::TARGET).direction = Direction::Out;
        builder
    }
}

impl SchemaBuilder {
    /// Adds a type, unless its name is taken or the schema is [full](Schema::MAX_TYPES).
    ///
    /// The names `Graph`, `source` and `target` count as free: nobody needs them to reach the built-in types.
    pub fn declare(&mut self, name: &str, kind: Kind) -> Option<TypeId> {
        if self.is_taken(name) || self.schema.decls.len() >= Schema::MAX_TYPES {
            return None;
        }
        let id = TypeId(self.schema.decls.len() as u16);
        self.schema.decls.push(TypeDecl::new(name.into(), kind));
        self.schema.types_by_name.insert(name.into(), id);
        Some(id)
    }

    /// Adds an enumeration, unless its name is taken.
    pub fn declare_enum(&mut self, name: &str, literals: Vec<String>) -> Option<EnumId> {
        if self.is_taken(name) {
            return None;
        }
        let id = EnumId(self.schema.enums.len() as u32);
        self.schema.enums.push(EnumType::new(name.into(), literals));
        self.schema.enums_by_name.insert(name.into(), id);
        Some(id)
    }

    /// The declaration of a type, to fill in.
    pub fn decl_mut(&mut self, ty: TypeId) -> &mut TypeDecl {
        &mut self.schema.decls[ty.index()]
    }

    /// The declarations so far. Nothing that depends on inheritance may be asked of it.
    #[doc(hidden)]
    pub fn declared(&self) -> &Schema {
        &self.schema
    }

    /// Resolves inheritance. The schema is usable even if there are errors, so that later ones can be found too.
    pub fn finish(mut self) -> (Schema, Vec<SchemaError>) {
        let errors = inherit::resolve(&mut self.schema);
        (self.schema, errors)
    }

    fn is_taken(&self, name: &str) -> bool {
        let may_be_shadowed = |ty| matches!(ty, TypeId::GRAPH | TypeId::SOURCE | TypeId::TARGET);
        self.schema.enum_named(name).is_some() || self.schema.type_named(name).is_some_and(|ty| !may_be_shadowed(ty))
    }
}
