//! References, and names for the anonymous elements that must be referred to.

use alloc::{format, string::String};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{ElementId, Graph, GraphError, Kind, PartId, View};

use crate::syntax::literal::{is_identifier, unquote, write_name};

/// A name as `.omni` text: in backticks unless it is an identifier.
pub fn print_name(name: &str) -> String {
    let mut out = String::new();
    write_name(&mut out, name);
    out
}

/// Gives those of the elements that are anonymous the names that the printer would invent.
pub fn give_names(graph: &mut Graph, elements: &[ElementId]) -> Result<(), GraphError> {
    give_tagged_names(graph, elements, "")
}

/// Likewise, with names that end in `tag`.
pub fn give_tagged_names(graph: &mut Graph, elements: &[ElementId], tag: &str) -> Result<(), GraphError> {
    let mut names = Names { tag: tag.into(), ..Names::new(graph) };
    for &element in elements {
        if graph.name(element).is_none() {
            let name = names.invent(graph, element);
            graph.set_name(element, &name)?;
        }
    }
    Ok(())
}

/// How to refer, from a part, to an element called `name`.
pub(crate) fn reference(graph: &Graph, element: ElementId, from: Option<PartId>, name: &str) -> String {
    match graph.part(element) {
        part if part == from => print_name(name),
        part => format!("{}::{}", part.map(|part| part_path(graph, part, 0)).unwrap_or_default(), print_name(name)),
    }
}

/// `a::b`, without the first `skipped` names.
pub(crate) fn part_path(graph: &Graph, part: PartId, skipped: usize) -> String {
    graph.part_path(part)[skipped..].iter().map(|name| print_name(name)).collect::<alloc::vec::Vec<_>>().join("::")
}

/// The names that printing has had to invent. A reference may come after the declaration, so whoever prints does it
/// a second time if the first has invented any.
#[derive(Default)]
pub(crate) struct Names {
    /// What they all end in.
    pub tag: String,
    invented: HashMap<ElementId, String>,
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl Names {
    /// References into absent parts show some of the names that are in use there.
    pub fn new(graph: &Graph) -> Self {
        let name = |stub| Some(unquote(graph.name(stub)?.rsplit("::").next()?.split('.').next()?).into_owned());
        Self { taken: graph.stubs().filter_map(name).collect(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.invented.is_empty()
    }

    pub fn get<'a>(&'a self, graph: &'a Graph, element: ElementId) -> Option<&'a str> {
        self.invented.get(&element).map(String::as_str).or_else(|| graph.name(element))
    }

    /// The ports around a nested graph become the model's own when it is printed alone, so their names must be unique.
    pub fn name_outer_ports(&mut self, view: &View) {
        let graph = view.graph();
        for port in super::outer_ports(view).filter(|&port| graph.owner(port).is_some()) {
            let name = self.unique(graph, graph.name(port).map(String::from), port);
            self.invented.insert(port, name);
        }
    }

    /// How an end of `omniedge` refers to `target`.
    pub fn refer(&mut self, graph: &Graph, omniedge: ElementId, target: ElementId) -> String {
        if graph.is_stub(target) {
            return graph.name(target).unwrap_or_default().into();
        }
        if let Some(owner) = graph.owner(target).filter(|_| graph.kind(target) == Kind::Port) {
            if let Some(outer) = self.invented.get(&target) {
                return print_name(outer);
            }
            return format!(
                "{}.{}",
                self.refer(graph, omniedge, owner),
                print_name(graph.name(target).unwrap_or_default())
            );
        }
        if self.get(graph, target).is_none() {
            let name = self.invent(graph, target);
            self.invented.insert(target, name);
        }
        reference(graph, target, graph.part(omniedge), self.get(graph, target).unwrap_or_default())
    }

    fn invent(&mut self, graph: &Graph, element: ElementId) -> String {
        self.unique(graph, graph.get(element, "name").and_then(|name| camel_case(name.as_str()?)), element)
    }

    /// The label if it is free, else the label or the element's type with a number.
    fn unique(&mut self, graph: &Graph, label: Option<String>, element: ElementId) -> String {
        let mut claim = |name: &String| graph.named(name).is_none() && self.taken.insert(name.clone());
        if let Some(label) = label.as_ref().map(|label| format!("{label}{}", self.tag)).filter(&mut claim) {
            return label;
        }
        let is_labelled = label.is_some();
        // Parts are rewritten alone too, and must not come up with the same names.
        let part = graph.part(element).map_or("", |part| graph.part_name(part));
        let after_type = || camel_case(&format!("{part} {}", graph.type_name(element)));
        let stem = label.or_else(after_type).unwrap_or_else(|| "element".into());
        let number = self.last_numbers.entry_ref(&stem).or_insert(usize::from(is_labelled));
        loop {
            *number += 1;
            let name = format!("{stem}{number}{}", self.tag);
            if claim(&name) {
                return name;
            }
        }
    }
}

/// "Order line" as `orderLine` and "URL" as `url`, if that is a short identifier.
fn camel_case(text: &str) -> Option<String> {
    const LONGEST: usize = 40;
    let mut name = String::new();
    for word in Some(text).filter(|text| text.len() <= LONGEST)?.split(|c: char| !c.is_alphanumeric()) {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        match name.is_empty() {
            true if !rest.contains(char::is_lowercase) => name += &word.to_lowercase(),
            true => name += &(first.to_lowercase() + rest),
            false => name += &(first.to_uppercase() + rest),
        }
    }
    is_identifier(&name).then_some(name)
}
