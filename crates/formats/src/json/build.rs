//! Parsed JSON elements to a graph.

use std::borrow::Cow;
use std::collections::HashMap;

use indexmap::IndexMap;
use omnigraph_graph::{Direction, ElementId, EndId, Graph, GraphId, Item, Kind, MAX_NESTING, Place, TypeId, ValueType};
use omnigraph_lang::{Document, File};
use serde_json::value::RawValue;

use super::read::{Problems, RawElement, interleave};
use super::shape::{self, ElementKind, Exact, Way};
use super::values::{agrees, read_value};

type RawEnd<'a> = shape::End<'a, &'a RawValue>;
type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub(super) struct Builder<'a, 'p> {
    pub graph: Graph,
    /// `None` for an element that could not be made.
    pub ids: HashMap<Cow<'a, str>, Option<ElementId>>,
    pub stubs: HashMap<String, ElementId>,
    pub places: Vec<(EndId, u32)>,
    pub problems: &'p mut Problems<'a>,
}

impl<'a> Builder<'a, '_> {
    /// Each element comes with its text.
    pub fn build(mut self, elements: Vec<(&'a str, RawElement<'a>)>) -> Graph {
        let mut made = Vec::new();
        for (text, element) in elements {
            let outcome = if self.ids.contains_key(&element.id) {
                Err("this id is used twice".into())
            } else {
                self.element(&element, text)
            };
            let id = self.report(text, &element.id, outcome);
            self.ids.entry(element.id.clone()).or_insert(id);
            made.extend(id.map(|id| (text, id, element)));
        }
        for (text, id, element) in made {
            let ends = interleave(element.ends.unwrap_or_default(), element.clipped_ends, |end| end.index);
            let outcome = self.ends(id, &ends);
            self.report(text, &element.id, outcome);
        }
        self.graph.place_ends(&self.places);
        self.graph
    }

    fn report<T>(&mut self, text: &str, id: &str, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|error| self.problems.add(text, format!("`{id}`: {error}"))).ok()
    }

    fn element(&mut self, element: &RawElement<'a>, text: &'a str) -> Outcome<ElementId> {
        let root = match element.kind {
            ElementKind::Node => TypeId::NODE,
            ElementKind::Omniedge => TypeId::OMNIEDGE,
            ElementKind::Port => TypeId::PORT,
        };
        let ty = self.type_under(element.ty.as_deref(), root)?;
        let owner = match element.parent.as_deref().map(|parent| (parent, self.ids.get(parent))) {
            None => None,
            Some((_, Some(&Some(owner)))) => Some(owner),
            Some((parent, _)) => {
                return Err(format!("its parent `{parent}` must be an element that comes before it").into());
            }
        };
        let id = if root == TypeId::PORT {
            self.port(element, ty, owner)?
        } else {
            self.node_or_omniedge(element, ty, owner)?
        };
        self.attributes(id.into(), &element.attrs, &element.exact);
        for described in &element.graphs {
            let nested = self.graph.add_graph(id)?;
            self.describe_graph(nested, described, text);
        }
        Ok(id)
    }

    fn node_or_omniedge(&mut self, element: &RawElement, ty: TypeId, owner: Option<ElementId>) -> Outcome<ElementId> {
        let place = self.place(element, owner)?;
        let is_edge = self.graph.schema().kind(ty) == Kind::Edge;
        let id = if is_edge { self.graph.add_loose_edge(ty, place)? } else { self.graph.add_element(ty, place)? };
        if !element.anonymous {
            self.graph.set_name(id, &element.id)?;
        }
        if let Some(level) = element.level.filter(|&level| level != self.graph.level(id)) {
            self.graph.set_level(id, level);
        }
        Ok(id)
    }

    fn port(&mut self, port: &RawElement, ty: TypeId, owner: Option<ElementId>) -> Outcome<ElementId> {
        let from_id = || {
            port.parent
                .as_deref()
                .and_then(|parent| port.id.strip_prefix(parent)?.strip_prefix('.'))
                .unwrap_or(&port.id)
        };
        let name = port.name.as_deref().unwrap_or_else(from_id);
        match owner.and_then(|owner| self.graph.port(owner, name)).filter(|&fixed| self.graph.is_fixed_port(fixed)) {
            Some(fixed) => Ok(fixed),
            None => Ok(self.graph.add_port(owner, name, Way::direction(port.direction), ty)?),
        }
    }

    /// The very end of the element's graph, so that the order stays as it is in the file.
    fn place(&mut self, element: &RawElement, owner: Option<ElementId>) -> Outcome<Place> {
        let nested = match owner {
            None => GraphId::TOP,
            Some(owner) => {
                self.graph.inside(owner)?;
                *self.graph.graphs(owner).get(element.graph.unwrap_or(0)).ok_or("its parent has no such graph")?
            }
        };
        if element.part.len() > MAX_NESTING {
            return Err(format!("parts nest deeper than the limit of {MAX_NESTING}").into());
        }
        let part = element.part.iter().fold(None, |parent, name| Some(self.graph.declare_part(parent, name)));
        let last = self.graph.places(nested).last().copied().filter(|&last| self.graph.place_part(last) == part);
        Ok(last.unwrap_or_else(|| self.graph.add_place(nested, part)))
    }

    pub fn describe_graph(&mut self, nested: GraphId, described: &shape::Graph<'a, &'a RawValue>, text: &'a str) {
        self.graph.set_graph_name(nested, described.name.as_deref());
        let outcome =
            self.type_under(described.ty.as_deref(), TypeId::GRAPH).and_then(|ty| Ok(self.graph.retype(nested, ty)?));
        if self.report(text, described.name.as_deref().unwrap_or("graph"), outcome).is_some() {
            self.attributes(nested.into(), &described.attrs, &described.exact);
        }
    }

    fn ends(&mut self, omniedge: ElementId, ends: &[RawEnd<'a>]) -> Outcome<()> {
        if self.graph.kind(omniedge) == Kind::Edge {
            let side = |role| ends.iter().find(|end| end.role.as_deref() == Some(role) && end.attrs.is_empty());
            let (2, Some(source), Some(target)) = (ends.len(), side("source"), side("target")) else {
                return Err("an edge has exactly the ends `source` and `target`, without attributes".into());
            };
            let (from, to) = (self.target(source)?, self.target(target)?);
            self.graph.attach_edge(omniedge, from, to);
            let places = [source.place, target.place].into_iter().enumerate();
            self.places.extend(places.filter_map(|(side, place)| Some((EndId::of_edge(omniedge, side), place?))));
            return Ok(());
        }
        for end in ends {
            let (role, target) = (self.type_under(end.role.as_deref(), TypeId::ROLE)?, self.target(end)?);
            let added = self.graph.add_end(omniedge, role, target)?;
            if let direction @ (Direction::In | Direction::Out) = Way::direction(end.direction) {
                let problem = format!("an end has another direction than its role `{}`", self.graph.type_name(added));
                self.graph.set_direction(added, direction).map_err(|_| problem)?;
            }
            self.attributes(added.into(), &end.attrs, &end.exact);
            self.places.extend(end.place.map(|place| (added, place)));
        }
        Ok(())
    }

    fn target(&mut self, end: &RawEnd) -> Outcome<ElementId> {
        match (end.target.as_deref(), end.absent.as_deref()) {
            (Some(id), _) => self
                .ids
                .get(id)
                .copied()
                .flatten()
                .ok_or_else(|| format!("an end points at `{id}`, which is no element").into()),
            (None, Some(reference)) if Document::is_part_reference(reference) => {
                Ok(*self.stubs.entry(reference.into()).or_insert_with(|| self.graph.add_stub(reference)))
            }
            (None, Some(other)) => Err(format!("`{other}` is no reference into a part").into()),
            (None, None) => Err("an end needs a `target`".into()),
        }
    }

    fn type_under(&self, name: Option<&str>, root: TypeId) -> Outcome<TypeId> {
        let (schema, Some(name)) = (self.graph.schema(), name) else { return Ok(root) };
        match schema.type_named(name) {
            Some(ty) if schema.is_a(ty, root) => Ok(ty),
            Some(_) => Err(format!("`{name}` is no {} type", schema.kind(root).keyword()).into()),
            None => Err(format!("the schema has no type `{name}`").into()),
        }
    }

    fn attributes(&mut self, item: Item, attrs: &IndexMap<Cow<str>, &'a RawValue>, exact: &Exact) {
        let schema = self.graph.schema().clone();
        for (name, raw) in attrs {
            let ty = schema
                .attribute_named(self.graph.type_of(item), name)
                .map_or(&ValueType::Any, |attr| &schema.attribute(attr).ty);
            let is_current = |value: &_| {
                read_value(&schema, raw, &ValueType::Any, 0).is_ok_and(|plain| agrees(&schema, value, &plain))
            };
            let spelled =
                exact.get(name).and_then(|text| Document::value(&self.graph, &File::new("", &**text), ty).ok());
            let value = spelled.filter(is_current).map_or_else(|| read_value(&schema, raw, ty, 0), Ok);
            let set = |value| self.graph.set(item, name, value).map_err(|error| (raw.get(), error.to_string()));
            if let Err((at, message)) = value.and_then(set) {
                self.problems.add(at, message);
            }
        }
    }
}
