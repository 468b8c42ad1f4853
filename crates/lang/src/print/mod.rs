//! A graph as the text that a person would write: defaults left out, names only where they are needed, and elements
//! declared in passing wherever their order allows it.

mod names;
mod places;
mod statements;
mod values;

use alloc::{format, string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::{Direction, ElementId, EndId, Graph, GraphId, Kind, PartId, TypeId, View};

pub(crate) use names::{Names, part_path, reference};
pub use names::{give_names, give_tagged_names, print_name};
pub use places::stated_places;
pub use values::print_value;
pub(crate) use values::{attribute, attribute_list, attribute_value};

/// Lines are broken where they would grow longer than this.
const WIDTH: usize = 80;
pub(crate) const INDENT: &str = "  ";

/// The statements of a view. With a `part`, only its elements are printed, as a file of that part would hold them.
pub fn print_graph(view: &View, part: Option<PartId>) -> String {
    let mut printer = Printer::new(view, stated_places(view, |_| true));
    printer.names.name_outer_ports(view);
    printer.part = part;
    let mut print = || {
        let mut lines: Vec<String> = printer.graph_header(view.top()).map(|header| header + ";").into_iter().collect();
        lines.extend(printer.ports(None).filter(|_| part.is_none()));
        lines.extend(printer.top_level());
        (lines.iter().flat_map(|line| [line, "\n"]).collect(), printer.names.is_empty())
    };
    match print() {
        (text, true) => text,
        _ => print().0,
    }
}

/// Statements come without the indentation of their first line, and with that of the others.
pub(crate) struct Printer<'a> {
    view: &'a View<'a>,
    graph: &'a Graph,
    pub names: Names,
    pub places: HashMap<EndId, u32>,
    /// Braces to use as they are, in place of printing an element's contents.
    pub bodies: HashMap<ElementId, String>,
    /// Comments to put above the statements that declare these elements.
    pub comments: HashMap<ElementId, Vec<String>>,
    /// The only part to print; the rest of the view can still be referred to.
    part: Option<PartId>,
}

impl<'a> Printer<'a> {
    pub fn new(view: &'a View<'a>, places: HashMap<EndId, u32>) -> Self {
        Self {
            view,
            graph: view.graph(),
            names: Names::new(view.graph()),
            places,
            bodies: HashMap::new(),
            comments: HashMap::new(),
            part: None,
        }
    }

    fn is_printed(&self, element: ElementId) -> bool {
        self.view.contains(element) && self.part.is_none_or(|part| self.graph.is_in_part(element, part))
    }

    /// The statements at the top: of the elements whose owner is not printed.
    fn top_level(&mut self) -> Vec<String> {
        let graph = self.graph;
        let is_at_top =
            |&e: &ElementId| graph.kind(e) != Kind::Port && !graph.owner(e).is_some_and(|owner| self.is_printed(owner));
        let elements: Vec<ElementId> =
            graph.elements().filter(|&element| self.is_printed(element)).filter(is_at_top).collect();
        self.by_parts(&elements, self.part, "")
    }

    /// The statements of one graph, inside the part `around`.
    fn contents(&mut self, nested: GraphId, around: Option<PartId>, indent: &str) -> Vec<String> {
        let elements: Vec<ElementId> =
            self.graph.contents(nested).filter(|&element| self.is_printed(element)).collect();
        self.by_parts(&elements, around, indent)
    }

    fn by_parts(&mut self, elements: &[ElementId], around: Option<PartId>, indent: &str) -> Vec<String> {
        let graph = self.graph;
        let runs = elements.chunk_by(|&a, &b| graph.place(a) == graph.place(b) || graph.part(a) == graph.part(b));
        runs.flat_map(|run| self.in_part(run, around, indent)).collect()
    }

    /// The statements of siblings that share a part, in that part's braces unless it is the one `around` them.
    pub fn in_part(&mut self, run: &[ElementId], around: Option<PartId>, indent: &str) -> Vec<String> {
        let graph = self.graph;
        let Some(part) = run.first().and_then(|&first| graph.part(first)).filter(|&part| Some(part) != around) else {
            return self.statements(run, indent);
        };
        let path = match around {
            None => part_path(graph, part, 0),
            Some(around) if graph.part_ancestry(part).any(|outer| outer == around) => {
                part_path(graph, part, graph.part_ancestry(around).count())
            }
            Some(_) => format!("::{}", part_path(graph, part, 0)),
        };
        let statements = self.statements(run, &format!("{indent}{INDENT}"));
        vec![format!("part {path} {}", braces(&statements, indent))]
    }

    /// The braces of an element that has graphs.
    pub fn body(&mut self, owner: ElementId, indent: &str) -> Option<String> {
        if let Some(kept) = self.bodies.remove(&owner) {
            return Some(kept);
        }
        let (first, rest) = self.graph.graphs(owner).split_first()?;
        let (inner, part) = (format!("{indent}{INDENT}"), self.graph.part(owner));
        let is_plain = self.graph_header(*first).is_none();
        let mut statements = if is_plain { self.contents(*first, part, &inner) } else { Vec::new() };
        if !is_plain || (statements.is_empty() && !rest.is_empty()) {
            statements.push(self.graph_block(*first, &inner));
        }
        statements.extend(rest.iter().map(|&nested| self.graph_block(nested, &inner)));
        Some(braces(&statements, indent))
    }

    pub fn graph_block(&mut self, nested: GraphId, indent: &str) -> String {
        let part = self.graph.graph_owner(nested).and_then(|owner| self.graph.part(owner));
        let statements = self.contents(nested, part, &format!("{indent}{INDENT}"));
        format!("{} {}", self.graph_header(nested).as_deref().unwrap_or("graph"), braces(&statements, indent))
    }

    /// `graph name as Type(attributes)`, unless there is nothing to say.
    pub fn graph_header(&self, nested: GraphId) -> Option<String> {
        let mut header = String::from("graph");
        if let Some(name) = self.graph.graph_name(nested) {
            header.push(' ');
            values::write_word(&mut header, name, &["as", "type"]);
        }
        if self.graph.type_of(nested) != TypeId::GRAPH {
            header = format!("{header} as {}", print_name(self.graph.type_name(nested)));
        }
        Some(header + &attribute_list(self.graph, nested.into())).filter(|header| header != "graph")
    }

    /// `ports (…)` for those that an element, or the model, does not have by its type alone.
    pub fn ports(&self, owner: Option<ElementId>) -> Option<String> {
        let graph = self.graph;
        let port = |port: ElementId| {
            let (attributes, is_fixed) =
                (attribute_list(graph, port.into()), owner.is_some() && graph.is_fixed_port(port));
            let direction = direction(self.view.port_direction(port)).unwrap_or("inout");
            let ty = if is_fixed || graph.type_of(port) == TypeId::PORT {
                String::new()
            } else {
                format!(": {}", print_name(graph.type_name(port)))
            };
            (!is_fixed || !attributes.is_empty()).then(|| {
                format!("{direction} {}{ty}{attributes}", print_name(self.names.get(graph, port).unwrap_or_default()))
            })
        };
        let ports: Vec<String> = if owner.is_some() {
            graph.ports(owner).filter_map(port).collect()
        } else {
            outer_ports(self.view).filter_map(port).collect()
        };
        (!ports.is_empty()).then(|| format!("ports ({})", ports.join(", ")))
    }
}

/// The ports at the top of a view: the model's own, or those around a nested graph.
fn outer_ports<'v>(view: &'v View) -> impl Iterator<Item = ElementId> + 'v {
    let is_top = view.top() == GraphId::TOP;
    let ports = view.elements().take_while(move |&element| !is_top || view.graph().kind(element) == Kind::Port);
    ports.filter(|&element| view.graph().kind(element) == Kind::Port && view.owner(element).is_none())
}

fn direction(direction: Direction) -> Option<&'static str> {
    match direction {
        Direction::In => Some("in"),
        Direction::Out => Some("out"),
        Direction::None => None,
    }
}

fn braces(statements: &[String], indent: &str) -> String {
    match statements {
        [] => "{ }".into(),
        [only] if only.len() < WIDTH * 2 / 3 && !only.contains(['\n', '{']) => format!("{{ {only} }}"),
        _ => format!("{{{}\n{indent}}}", lines(statements, &format!("{indent}{INDENT}"))),
    }
}

/// Each on a new line.
pub(crate) fn lines(statements: &[String], indent: &str) -> String {
    statements.iter().flat_map(|statement| ["\n", indent, statement]).collect()
}
