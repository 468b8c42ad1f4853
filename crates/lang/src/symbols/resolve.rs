//! From what lowering has noted to symbols.

use alloc::{string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Schema, TypeId};
use omnigraph_rewrite::ir::Slot;

use super::{Entry, Meaning, Symbol, Use, declarations, item_around};
use crate::Document;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, Name};

pub(super) fn entries(document: &Document, mut uses: Vec<Use>) -> Vec<Entry> {
    let declarations = declarations(document);
    declarations.iter().for_each(|item| add_definitions(document, item, &mut uses));
    let mut resolver = Resolver { document, declarations, variables: HashMap::new(), members: HashMap::new() };
    let entry = |found: Use| {
        Some(Entry { span: found.name.0, symbol: resolver.symbol(found)?, is_definition: found.is_definition })
    };
    let mut entries: Vec<Entry> = uses.into_iter().filter_map(entry).collect();
    entries.sort_by_key(|entry| entry.span);
    entries.dedup_by(|a, b| a.span == b.span && a.symbol == b.symbol);
    entries
}

fn add_definitions(document: &Document, item: &Item, uses: &mut Vec<Use>) {
    let (schema, sources) = (document.whole.schema(), &document.loaded.sources);
    let mut define = |name: Name, meaning| uses.push(Use { name, meaning, is_definition: true });
    match &item.kind {
        ItemKind::Type(decl) => {
            let Some(ty) = schema.type_named(&sources.name(decl.name)) else { return };
            define(decl.name, Meaning::Type);
            decl.attributes.iter().for_each(|attribute| define(attribute.0, Meaning::Attribute(ty)));
            decl.ports.iter().for_each(|port| define(port.name, Meaning::PortOfType(ty)));
        }
        ItemKind::Enum(name, literals) => {
            let Some(id) = schema.enum_named(&sources.name(*name)) else { return };
            define(*name, Meaning::Type);
            literals.iter().for_each(|&literal| define(literal, Meaning::Literal(id)));
        }
        ItemKind::Rule(rule) => rule.name.into_iter().for_each(|name| define(name, Meaning::Callable)),
        ItemKind::Sequence(sequence) => define(sequence.name, Meaning::Callable),
        ItemKind::Shape(shape) => define(shape.name, Meaning::Shape),
        ItemKind::Forbid(forbid) => define(forbid.name, Meaning::Forbid),
        _ => {}
    }
}

struct Resolver<'d> {
    document: &'d Document,
    declarations: Vec<&'d Item>,
    /// Where each is declared, by its rule and its slot. Lowering declares a variable before it uses it.
    variables: HashMap<(Span, Slot), Span>,
    /// The answers of `canonical`.
    members: HashMap<Symbol, Symbol>,
}

impl Resolver<'_> {
    fn symbol(&mut self, found: Use) -> Option<Symbol> {
        let graph = &self.document.whole;
        let (schema, name) = (&**graph.schema(), String::from(self.document.loaded.sources.name(found.name)));
        let mut member =
            |symbol| self.members.entry(symbol).or_insert_with_key(|symbol| canonical(schema, symbol)).clone();
        Some(match found.meaning {
            Meaning::Type if schema.enum_named(&name).is_some() => Symbol::Enum(name),
            Meaning::Type => schema.type_named(&name).map(|_| Symbol::Type(name))?,
            Meaning::Literal(id) => {
                let enumeration = schema.enum_type(id);
                enumeration.position(&name).map(|_| Symbol::Literal(enumeration.name.clone(), name))?
            }
            Meaning::Attribute(ty) if has_attribute(schema, ty, &name) => {
                member(Symbol::Attribute(schema.name(ty).into(), name))
            }
            Meaning::Attribute(ty) => schema.is_open(ty).then_some(Symbol::OpenAttribute(name))?,
            Meaning::AttributeBelow(ty) => {
                let below = core::iter::once(ty).chain(schema.subtypes(ty).iter());
                match { below }.find(|&ty| has_attribute(schema, ty, &name)) {
                    Some(ty) => member(Symbol::Attribute(schema.name(ty).into(), name)),
                    None => Symbol::OpenAttribute(name),
                }
            }
            Meaning::PortOfType(ty) => {
                has_port(schema, ty, &name).then(|| member(Symbol::Port(schema.name(ty).into(), name)))?
            }
            // An edge that could not be attached is gone.
            Meaning::PortOfElement(owner) if !graph.is_alive(owner) => return None,
            Meaning::PortOfElement(owner) if has_port(schema, graph.type_of(owner), &name) => {
                member(Symbol::Port(graph.type_name(owner).into(), name))
            }
            Meaning::PortOfElement(owner) => {
                graph.port(owner, &name).and(graph.name(owner)).map(|owner| Symbol::Port(owner.into(), name))?
            }
            Meaning::Element => Symbol::Element(name),
            Meaning::Callable => Symbol::Callable(name),
            Meaning::Forbid => Symbol::Forbid(name),
            Meaning::Shape => Symbol::Shape(name),
            Meaning::Part => Symbol::Part(name),
            Meaning::Graph => Symbol::Graph(name),
            Meaning::Variable(slot) => {
                let rule = item_around(&self.declarations, found.name.0)?.span;
                let declared = self.variables.entry((rule, slot)).or_insert(found.name.0);
                Symbol::Variable((declared.file, declared.start), name)
            }
        })
    }
}

/// An attribute or a port, with the same type whichever of those that share it was given.
pub(super) fn canonical(schema: &Schema, symbol: &Symbol) -> Symbol {
    let first = |ty: &str, name: &str, has: fn(&Schema, TypeId, &str) -> bool| {
        let ty = schema.type_named(ty).filter(|&ty| has(schema, ty, name))?;
        Some(String::from(schema.name(first_owner(schema, ty, |ty| has(schema, ty, name)))))
    };
    let moved = match symbol {
        Symbol::Attribute(ty, name) => first(ty, name, has_attribute).map(|ty| Symbol::Attribute(ty, name.clone())),
        Symbol::Port(ty, name) => first(ty, name, has_port).map(|ty| Symbol::Port(ty, name.clone())),
        _ => None,
    };
    moved.unwrap_or_else(|| symbol.clone())
}

/// The first declared of the types that introduce a member, and share it with `ty` through some subtype.
fn first_owner(schema: &Schema, ty: TypeId, has: impl Fn(TypeId) -> bool) -> TypeId {
    let introduces = |&ty: &TypeId| has(ty) && !schema.decl(ty).supers.iter().any(|&parent| has(parent));
    let mut others: Vec<TypeId> = schema.types().filter(introduces).collect();
    let (mut first, mut waiting) = (None::<TypeId>, vec![ty]);
    while let Some(next) = waiting.pop() {
        for owner in others.extract_if(.., |&mut other| schema.subtypes(other).intersects(schema.subtypes(next))) {
            first = first.filter(|first| first.index() < owner.index()).or(Some(owner));
            waiting.push(owner);
        }
    }
    first.unwrap_or(ty)
}

fn has_attribute(schema: &Schema, ty: TypeId, name: &str) -> bool {
    schema.attribute_named(ty, name).is_some()
}

fn has_port(schema: &Schema, ty: TypeId, name: &str) -> bool {
    schema.ports(ty).iter().any(|port| port.name == name)
}
