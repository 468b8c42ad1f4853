//! Edits of the graph, as JavaScript asks for them. They go by ids, so that the history can do them again.

use omnigraph_engine::graph::{ElementId, EndId, GraphId, Item, Kind, Place, TypeId, ValueType, ports};
use omnigraph_formats::value_from_json;
use serde::Deserialize;

use crate::failure::{Code, Outcome};
use crate::state::State;
use crate::wire::{Direction, Exact, looks_like, nullable};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Edit {
    Add(Spec),
    Update(String, Spec),
    Delete(Vec<String>),
    AddEnd(String, EndSpec),
    UpdateEnd(String, usize, EndSpec),
    DeleteEnd(String, usize),
    AddGraph(String, Option<String>),
    Flatten(String, usize),
    Merge(String, String),
}

/// Each value is a JSON text of its own, which keeps big integers exact. `None` unsets.
type Attributes = Vec<(String, Option<String>)>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Spec {
    #[serde(rename = "type")]
    ty: Option<String>,
    name: Option<String>,
    #[serde(default)]
    attrs: Attributes,
    level: Option<u32>,
    #[serde(default, deserialize_with = "nullable")]
    parent: Option<Option<String>>,
    graph: Option<usize>,
    #[serde(default, deserialize_with = "nullable")]
    part: Option<Option<String>>,
    direction: Option<Direction>,
    source: Option<String>,
    target: Option<String>,
    #[serde(default)]
    ends: Vec<EndSpec>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct EndSpec {
    role: Option<String>,
    target: Option<String>,
    direction: Option<Direction>,
    #[serde(default)]
    attrs: Attributes,
}

fn require(holds: bool, otherwise: &str) -> Outcome<()> {
    if holds { Ok(()) } else { Err(Code::InvalidArgument.because(otherwise)) }
}

impl State {
    /// Does all of the edits or none. Gives the id of each new element, and the index of each new end or graph.
    pub fn apply(&mut self, edits: &[Edit]) -> Outcome<Vec<String>> {
        let declares_part = |edit: &Edit| match edit {
            Edit::Add(Spec { part: Some(Some(path)), .. }) | Edit::Update(_, Spec { part: Some(Some(path)), .. }) => {
                self.part_named(path).is_none()
            }
            _ => false,
        };
        // A transaction does not take a new part back.
        let backup = edits.iter().any(declares_part).then(|| self.clone());
        let (savepoint, mut made) = (self.graph_mut().begin(), Vec::new());
        let outcome = edits.iter().try_for_each(|edit| self.apply_one(edit, &mut made));
        match (&outcome, backup) {
            (Ok(()), _) => self.graph_mut().commit(savepoint),
            (Err(_), None) => self.graph_mut().roll_back(savepoint),
            (Err(_), Some(backup)) => *self = backup,
        }
        outcome.map(|()| made).inspect_err(|_| self.forget_numbers())
    }

    fn apply_one(&mut self, edit: &Edit, made: &mut Vec<String>) -> Outcome<()> {
        match edit {
            Edit::Add(spec) => made.push(self.add(spec)?),
            Edit::Update(id, spec) => self.update(self.find(id)?, spec)?,
            Edit::Delete(ids) => self.delete(ids)?,
            Edit::AddEnd(id, spec) => {
                let omniedge = self.find(id)?;
                made.push(self.graph().arity(omniedge).to_string());
                self.add_end(omniedge, spec)?;
            }
            Edit::UpdateEnd(id, index, spec) => self.update_end(self.find_end(id, *index)?, spec)?,
            Edit::DeleteEnd(id, index) => {
                let end = self.find_end(id, *index)?;
                self.graph_mut().delete_end(end);
            }
            Edit::AddGraph(id, name) => {
                let (owner, graph) = (self.find(id)?, self.graph());
                let is_namesake = |&other: &GraphId| name.is_some() && graph.graph_name(other) == name.as_deref();
                if graph.graphs(owner).iter().any(is_namesake) {
                    return Err(Code::NameTaken.because(format!("`{id}` has a graph of that name already")));
                }
                made.push(graph.graphs(owner).len().to_string());
                let nested = self.graph_mut().add_graph(owner)?;
                self.graph_mut().set_graph_name(nested, name.as_deref());
            }
            Edit::Flatten(id, index) => {
                let nested = self.find_graph(self.find(id)?, *index)?;
                ports::flatten(self.graph_mut(), nested)?;
                self.forget_numbers();
            }
            Edit::Merge(kept, gone) => {
                let (kept, gone) = (self.find(kept)?, self.find(gone)?);
                self.graph_mut().merge(kept, gone)?;
            }
        }
        self.graph_mut().delete_starved();
        Ok(())
    }

    fn add(&mut self, spec: &Spec) -> Outcome<String> {
        let ty =
            self.find_type(spec.ty.as_deref().ok_or_else(|| Code::InvalidArgument.because("`type` is missing"))?)?;
        let (kind, parent) = (self.graph().schema().kind(ty), self.find_parent(spec)?.flatten());
        require(spec.name.as_deref() != Some(""), "a name cannot be empty")?;
        spec.name.iter().filter(|_| kind != Kind::Port).try_for_each(|name| self.require_free(name))?;
        require(kind == Kind::Port || spec.direction.is_none(), "only a port has a `direction`")?;
        let element = match (kind, &spec.source, &spec.target) {
            (Kind::Edge, Some(source), Some(target)) => {
                let (source, target, place) = (self.find(source)?, self.find(target)?, self.place_for(parent, spec)?);
                self.graph_mut().add_edge(ty, place, source, target)?
            }
            (Kind::Edge, ..) => return Err(Code::InvalidArgument.because("an edge needs a `source` and a `target`")),
            (Kind::Port, None, None) => self.add_port(ty, parent, spec)?,
            (_, None, None) => {
                let place = self.place_for(parent, spec)?;
                self.graph_mut().add_element(ty, place)?
            }
            _ => return Err(Code::WrongType.because("only an edge has a `source` and a `target`; give `ends`")),
        };
        if let Some(name) = &spec.name {
            self.graph_mut().set_name(element, name)?;
        }
        self.note(element);
        self.set_properties(element, spec)?;
        spec.ends.iter().try_for_each(|end| self.add_end(element, end))?;
        Ok(self.id(element))
    }

    fn find_parent(&self, spec: &Spec) -> Outcome<Option<Option<ElementId>>> {
        spec.parent.as_ref().map(|parent| parent.as_deref().map(|id| self.find(id)).transpose()).transpose()
    }

    fn place_for(&mut self, parent: Option<ElementId>, spec: &Spec) -> Outcome<Place> {
        let nested = self.graph_in(parent, spec.graph)?;
        let part = spec.part.as_ref().and_then(Option::as_deref).map(|path| self.declare_part(path)).transpose()?;
        Ok(self.graph_mut().end_of(nested, part))
    }

    fn add_port(&mut self, ty: TypeId, owner: Option<ElementId>, spec: &Spec) -> Outcome<ElementId> {
        let name = spec.name.as_deref().ok_or_else(|| Code::InvalidArgument.because("a port needs a `name`"))?;
        require(spec.graph.is_none() && spec.part.is_none(), "a port lies where its owner does")?;
        let port =
            ports::add_port(self.graph_mut(), owner, name, spec.direction.unwrap_or(Direction::InOut).into(), ty)?;
        let starved =
            || Code::Refused.because("that would take the last producer or consumer from an omniedge around it");
        Some(port).filter(|&port| self.graph().is_alive(port)).ok_or_else(starved)
    }

    fn update(&mut self, element: ElementId, spec: &Spec) -> Outcome<()> {
        let is_fixed =
            spec.name.is_some() || spec.direction.is_some() || spec.source.is_some() || spec.target.is_some();
        let changeable = "an update takes `type`, `attrs`, `level`, `parent`, `graph` and `part`";
        require(!is_fixed && spec.ends.is_empty(), changeable)?;
        if let Some(ty) = &spec.ty {
            let ty = self.find_type(ty)?;
            self.require_own_port(element)?;
            self.graph_mut().retype(element, ty)?;
            self.note(element);
        }
        let parent = self.find_parent(spec)?;
        if parent.is_some() || spec.graph.is_some() || spec.part.is_some() {
            let graph = self.graph();
            let stays = graph.graph_of(element);
            let nested = match (parent, spec.graph) {
                (None, None) => stays,
                (parent, _) => self.graph_in(parent.unwrap_or(graph.owner(element)), spec.graph)?,
            };
            let part = match &spec.part {
                None if nested == GraphId::TOP || nested == stays => self.graph().part(element),
                part => part.as_ref().and_then(Option::as_deref).map(|path| self.declare_part(path)).transpose()?,
            };
            let place = self.graph_mut().end_of(nested, part);
            self.graph_mut().move_to(element, place)?;
        }
        self.set_properties(element, spec)
    }

    /// What an earlier one takes along is no error.
    fn delete(&mut self, ids: &[String]) -> Outcome<()> {
        for element in ids.iter().map(|id| self.find(id)).collect::<Outcome<Vec<_>>>()? {
            let graph = self.graph_mut();
            match graph.is_alive(element).then(|| graph.kind(element)) {
                Some(Kind::Port) => ports::remove_port(graph, element)?,
                Some(_) => graph.delete(element),
                None => {}
            }
        }
        Ok(())
    }

    fn add_end(&mut self, omniedge: ElementId, spec: &EndSpec) -> Outcome<()> {
        if !self.graph().kind(omniedge).has_ends() {
            return Err(Code::WrongType.because(format!("`{}` is no omniedge, so it has no ends", self.id(omniedge))));
        }
        let target = spec.target.as_deref().ok_or_else(|| Code::InvalidArgument.because("an end needs a `target`"))?;
        let role = spec.role.as_deref().map_or_else(|| Ok(self.only_role(omniedge)), |role| self.find_type(role))?;
        let target = self.find(target)?;
        let end = self.graph_mut().add_end(omniedge, role, target)?;
        self.set_end_properties(end, spec)
    }

    fn update_end(&mut self, end: EndId, spec: &EndSpec) -> Outcome<()> {
        if let Some(role) = &spec.role {
            let role = self.find_type(role)?;
            self.graph_mut().retype(end, role)?;
        }
        self.set_end_properties(end, spec)?;
        if let Some(target) = &spec.target {
            let target = self.find(target)?;
            self.graph_mut().retarget(end, target);
        }
        Ok(())
    }

    fn set_properties(&mut self, element: ElementId, spec: &Spec) -> Outcome<()> {
        if let Some(level) = spec.level {
            require(self.graph().kind(element) != Kind::Port, "a port has its owner's level")?;
            self.graph_mut().set_level(element, level);
        }
        self.set_attributes(element.into(), &spec.attrs)
    }

    fn set_end_properties(&mut self, end: EndId, spec: &EndSpec) -> Outcome<()> {
        if let Some(direction) = spec.direction {
            self.graph_mut().set_direction(end, direction.into())?;
        }
        self.set_attributes(end.into(), &spec.attrs)
    }

    fn set_attributes(&mut self, item: Item, attributes: &Attributes) -> Outcome<()> {
        let graph = self.graph_mut();
        for (name, json) in attributes {
            require(!name.is_empty(), "an attribute's name cannot be empty")?;
            let Some(json) = json else {
                graph.unset(item, name)?;
                continue;
            };
            let schema = graph.schema();
            // JavaScript cannot tell `1.0` from `1`, or a tuple from a list, so writing a snapshot back must not either.
            if graph.get(item, name).is_some_and(|old| looks_like(&Exact(schema, old), json)) {
                continue;
            }
            let declared = schema.attribute_named(graph.type_of(item), name);
            let value = value_from_json(schema, json, declared.map_or(&ValueType::Any, |it| &schema.attribute(it).ty));
            graph.set(item, name, value.map_err(|why| Code::WrongValue.because(format!("`{name}`: {why}")))?)?;
        }
        Ok(())
    }
}
