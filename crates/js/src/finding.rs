//! From the names and indices in a request to the things that they mean.

use omnigraph_engine::Selection;
use omnigraph_engine::graph::{ElementId, EndId, GraphError, GraphId, Labels, MAX_NESTING, PartId, TypeId, View};
use serde::Deserialize;

use crate::failure::{Code, Outcome};
use crate::state::State;
use crate::wire::from_json;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
struct ViewOptions {
    level: Option<u32>,
    part: Option<String>,
    inside: Option<String>,
}

impl State {
    pub fn find_type(&self, name: &str) -> Outcome<TypeId> {
        let missing = || Code::UnknownType.because(format!("there is no type `{name}`"));
        self.graph().schema().type_named(name).ok_or_else(missing)
    }

    pub fn find_end(&self, omniedge: &str, index: usize) -> Outcome<EndId> {
        let missing = || Code::UnknownEnd.because(format!("`{omniedge}` has no end {index}"));
        self.graph().ends(self.find(omniedge)?).nth(index).ok_or_else(missing)
    }

    pub fn find_graph(&self, owner: ElementId, index: usize) -> Outcome<GraphId> {
        let missing = || Code::UnknownGraph.because(format!("`{}` has no graph {index}", self.id(owner)));
        self.graph().graphs(owner).get(index).copied().ok_or_else(missing)
    }

    /// An element's first graph is added when it is first needed.
    pub fn graph_in(&mut self, owner: Option<ElementId>, index: Option<usize>) -> Outcome<GraphId> {
        match (owner, index.unwrap_or(0)) {
            (None, 0) => Ok(GraphId::TOP),
            (None, _) => Err(Code::UnknownGraph.because("the model has only one top graph")),
            (Some(owner), 0) if self.graph().graphs(owner).is_empty() => Ok(self.graph_mut().add_graph(owner)?),
            (Some(owner), index) => self.find_graph(owner, index),
        }
    }

    pub fn part_named(&self, path: &str) -> Option<PartId> {
        self.graph().part_named(&path.split("::").collect::<Vec<_>>())
    }

    pub fn declare_part(&mut self, path: &str) -> Outcome<PartId> {
        let is_path = path.split("::").all(|name| !name.is_empty()) && path.split("::").count() < MAX_NESTING;
        let declared = self.part_named(path).or_else(|| {
            let names = path.split("::").filter(|_| is_path);
            names.fold(None, |parent, name| Some(self.graph_mut().declare_part(parent, name)))
        });
        declared.ok_or_else(|| Code::InvalidArgument.because("a part is given by names with `::` between them"))
    }

    /// The role of a new end that states none: the one that the omniedge's type lists, if it lists just one.
    pub fn only_role(&self, omniedge: ElementId) -> TypeId {
        let schema = self.graph().schema();
        let ancestors = schema.ancestors(self.graph().type_of(omniedge));
        let mut roles = ancestors.iter().flat_map(|&ty| &schema.decl(ty).roles).map(|role| role.ty);
        roles.next().filter(|&first| roles.all(|role| role == first)).unwrap_or(TypeId::ROLE)
    }

    /// The text has no place to say how a port of a type differs in one instance.
    pub fn require_own_port(&self, element: ElementId) -> Outcome<()> {
        if self.graph().is_fixed_port(element) {
            return Err(GraphError::PortMustStay(self.graph().name(element).unwrap_or_default().into()).into());
        }
        Ok(())
    }

    pub fn view(&self, options: &str) -> Outcome<View<'_>> {
        Ok(self.live().view(&self.selection(options, false)?)?)
    }

    /// What these options select, in the ids of the live model or of the written one.
    pub fn selection(&self, options: &str, is_for_written: bool) -> Outcome<Selection> {
        let (options, mut selection) = (from_json::<ViewOptions>(options)?, Selection::default());
        let spell = |element: ElementId| {
            if !is_for_written {
                return Some(self.id(element));
            }
            let written = self.written().graph();
            let (_, twin) = self.graph().elements().zip(written.elements()).find(|pair| pair.0 == element)?;
            Some(Labels::new(written).id(twin).into())
        };
        let translate = |path: String| {
            let named_graph =
                || path.rsplit_once('.').and_then(|(id, name)| Some(format!("{}.{name}", spell(self.lookup(id)?)?)));
            let missing = || Code::UnknownElement.because(format!("there is no element `{path}`"));
            self.lookup(&path).and_then(spell).or_else(named_graph).ok_or_else(missing)
        };
        selection.inside = options.inside.map(translate).transpose()?;
        (selection.level, selection.part) = (options.level.unwrap_or(0), options.part);
        Ok(selection)
    }
}
