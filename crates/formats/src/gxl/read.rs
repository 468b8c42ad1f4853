//! GXL's graphs to a draft.

use omnigraph_graph::{Direction, Kind};
use omnigraph_lang::{Diagnostic, Document};

use super::attributes::{self, field, note, text_note};
use super::links::{Schemas, is_schema};
use super::{PORTS, VERSION, metaschema};
use crate::draft::{
    self, Datum, Draft, End, Extras, Home, Ids, Item, Language, Names, TOP, direction_named, sort_stated,
};
use crate::findings::Findings;
use crate::import::Reading;
use crate::xml::Element;

pub(crate) fn read(root: Element, reading: &mut Reading) -> Result<String, Diagnostic> {
    let (mut schema_graphs, mut graphs): (Vec<_>, Vec<_>) = root.children_named("graph").partition(|&it| is_schema(it));
    for other in root.children().filter(|child| child.name() != "graph") {
        reading.findings.count(other.range(), UNKNOWN, other.name());
    }
    root.descendants().for_each(|tag| count_unknown(tag, &mut reading.findings));
    // A file of nothing but schemas is shown as the graph that it is.
    let is_schema_file = graphs.is_empty() && !schema_graphs.is_empty();
    let mut schemas = if is_schema_file {
        graphs = std::mem::take(&mut schema_graphs);
        Schemas::default()
    } else {
        Schemas::gather(&schema_graphs, &graphs, reading)
    };
    let text = |name| graphs.first().and_then(|&graph| text_note(graph, name));
    let version = graphs.first().and_then(|&graph| Some((graph, note(graph, "version")?.as_int()?)));
    if let Some((graph, newer)) = version.filter(|version| version.1 > VERSION) {
        let message = format!("this GXL has version {newer} of Omnigraph's own attributes; a newer program is needed");
        return Err(reading.error(graph.range(), &message));
    }
    let mut draft = Reader::draft(&graphs, &schemas, &mut reading.findings);
    let language = match text("schema") {
        _ if is_schema_file => {
            draft.graphs[TOP].item.ty = None;
            metaschema()
        }
        Some(fixed) => Language { fixed, ..Language::default() },
        None => std::mem::take(&mut schemas.language),
    };
    let (rules, layout) = (text("rules").unwrap_or_default(), text("layout").unwrap_or_default());
    draft::to_text(
        reading.file,
        draft,
        language,
        &Extras { rules, layout, is_own: version.is_some() },
        &mut reading.findings,
    )
}

const UNKNOWN: &str = "XML elements that GXL does not have there, left out";

fn count_unknown(tag: Element, findings: &mut Findings) {
    let known: &[&str] = match tag.name() {
        "graph" => &["id", "role", "edgeids", "hypergraph", "edgemode"],
        "node" => &["id"],
        "edge" => &["id", "from", "to", "fromorder", "toorder", "isdirected"],
        "rel" => &["id", "isdirected"],
        "relend" => &["id", "target", "role", "direction", "startorder", "endorder"],
        "attr" => return tag.count_other_attributes(&["id", "name", "kind", "key", "value"], findings),
        _ => return,
    };
    tag.count_other_attributes(known, findings);
    tag.count_text(findings);
}

pub(super) struct Reader<'a, 't> {
    draft: Draft,
    schemas: &'a Schemas,
    findings: &'a mut Findings,
    ids: Ids<'t>,
    /// For each end, by its omniedge and its position there: the scope, and the id that it names.
    references: Vec<(usize, usize, usize, &'t str)>,
    /// Whether we wrote the file, so that an id which starts with `_` is no name.
    is_own: bool,
}

/// A graph whose elements are being read.
#[derive(Clone, Copy)]
struct Within {
    home: Home,
    scope: usize,
    is_undirected: bool,
}

impl<'a, 't> Reader<'a, 't> {
    /// Several graphs become parts of one.
    pub fn draft(graphs: &[Element<'t>], schemas: &'a Schemas, findings: &'a mut Findings) -> Draft {
        let is_own = graphs.first().is_some_and(|&graph| note(graph, "version").is_some());
        let mut reader =
            Self { draft: Draft::default(), schemas, findings, ids: Ids::default(), references: Vec::new(), is_own };
        let mut names = Names::default();
        for (scope, &graph) in graphs.iter().enumerate() {
            let (described, first) = (reader.graph(graph, None), reader.draft.elements.len());
            reader.contents(graph, scope);
            reader.draft.close_outermost(first, described, graphs.len(), &mut names);
        }
        for (omniedge, position, scope, id) in reader.references {
            let omniedge = &mut reader.draft.elements[omniedge];
            omniedge.ends[position].target = reader.ids.resolve(scope, id, &mut omniedge.item, reader.findings);
        }
        reader.draft
    }

    /// In pre-order, without recursion.
    fn contents(&mut self, top: Element<'t>, scope: usize) {
        let mut pending: Vec<(Element<'t>, Within)> = Vec::new();
        let enter = |pending: &mut Vec<_>, graph: Element<'t>, home| {
            let mode = field(graph, "edgemode").unwrap_or_default().to_ascii_lowercase();
            let (within, first) = (Within { home, scope, is_undirected: mode.ends_with("undirected") }, pending.len());
            pending.extend(graph.children().filter(|it| !matches!(it.name(), "type" | "attr")).map(|it| (it, within)));
            pending[first..].reverse();
        };
        enter(&mut pending, top, Home::Graph(TOP));
        while let Some((tag, within)) = pending.pop() {
            let Some(element) = self.element(tag, within) else { continue };
            let mut nested = Vec::new();
            let graphs = if tag.name() == "graph" { vec![tag] } else { tag.children_named("graph").collect() };
            for graph in graphs {
                if field(graph, "role") == Some(PORTS) {
                    nested.push((graph, Home::Port(Some(element), Direction::None)));
                } else {
                    nested.push((graph, Home::Graph(self.draft.graphs.len())));
                    let described = self.graph(graph, Some(element));
                    self.draft.graphs.push(described);
                }
            }
            nested.into_iter().rev().for_each(|(graph, home)| enter(&mut pending, graph, home));
        }
    }

    fn element(&mut self, tag: Element<'t>, within: Within) -> Option<usize> {
        // Only our own files have notes, and each costs a walk through the children.
        let has_notes = tag.children().any(attributes::is_note);
        let note = |tag, name| note(Some(tag).filter(|_| has_notes)?, name);
        let text_note = |tag, name| note(tag, name)?.exact_text();
        let port = text_note(tag, "port").and_then(|word| direction_named(&word));
        let absent = text_note(tag, "absent").filter(|reference| Document::is_part_reference(reference));
        let (kind, home) = match (tag.name(), within.home) {
            ("node", Home::Port(owner, _)) => (Kind::Port, Home::Port(owner, port.unwrap_or_default())),
            ("node", Home::Graph(TOP)) if port.is_some() => (Kind::Port, Home::Port(None, port?)),
            ("node", _) if absent.is_some() && tag.child("graph").is_none() => (Kind::Node, Home::Absent),
            ("node", home) => (Kind::Node, home),
            ("edge", home @ Home::Graph(_)) => (Kind::Edge, home),
            ("rel", home @ Home::Graph(_)) => (Kind::Omniedge, home),
            // Some tools nest a graph directly in another.
            ("graph", Home::Graph(_)) => return self.wrap(tag, within),
            _ => {
                self.findings.count(tag.range(), UNKNOWN, tag.name());
                return None;
            }
        };
        let (name, item) = (absent.filter(|_| home == Home::Absent).or(self.name(tag)), self.item(tag));
        let index = self.draft.add(kind, home, name, item);
        match field(tag, "id") {
            Some(id) => self.ids.add(&self.draft, within.scope, id, index),
            None if kind == Kind::Node => self.findings.count(tag.range(), "nodes without an id", ""),
            None => {}
        }
        let is_directed = field(tag, "isdirected").and_then(|word| Datum::from(word).as_bool());
        let ends: Vec<_> = match kind {
            Kind::Edge => [("from", "fromorder"), ("to", "toorder")]
                .map(|(side, order)| self.end(tag, side, order, Item { at: tag.range(), ..Item::default() }))
                .into(),
            _ => self.relends(tag),
        };
        let element = &mut self.draft.elements[index];
        element.is_undirected = kind == Kind::Edge && !is_directed.unwrap_or(!within.is_undirected);
        element.level = note(tag, "level").and_then(|level| level.as_int()?.try_into().ok());
        element.part = note(tag, "part").map(|path| path.items().iter().filter_map(Datum::exact_text).collect());
        element.ends.reserve_exact(ends.len());
        for (position, (end, id)) in ends.into_iter().enumerate() {
            element.ends.push(end);
            self.references.push((index, position, within.scope, id));
        }
        let is_known = |it: &Element| {
            matches!(it.name(), "type" | "attr" | "graph") || (it.name(), kind) == ("relend", Kind::Omniedge)
        };
        tag.children().filter(|it| !is_known(it)).for_each(|it| self.findings.count(it.range(), UNKNOWN, it.name()));
        Some(index)
    }

    fn wrap(&mut self, graph: Element<'t>, within: Within) -> Option<usize> {
        self.findings.count(
            graph.range(),
            "graphs directly in a graph, each put into a node",
            field(graph, "id").unwrap_or_default(),
        );
        let index =
            self.draft.add(Kind::Node, within.home, self.name(graph), Item { at: graph.range(), ..Item::default() });
        Some(index)
    }

    fn relends(&mut self, rel: Element<'t>) -> Vec<(End, &'t str)> {
        let mut ends = Vec::new();
        for tag in rel.children_named("relend").filter(|_| rel.name() == "rel") {
            let key = if field(tag, "target").is_none() && field(tag, "id").is_some() { "id" } else { "target" };
            if key == "id" {
                self.findings.count(tag.range(), "`relend`s whose `id` is taken for their `target`", "");
            }
            let role = text_note(tag, "role").or(field(tag, "role").map(String::from));
            let item = Item { at: tag.range(), ty: role, attributes: attributes::read(tag, self.findings) };
            let (mut end, id) = self.end(tag, key, "endorder", item);
            end.direction = field(tag, "direction").and_then(direction_named);
            ends.push(((end, id), self.order(tag, "startorder")));
        }
        sort_stated(&mut ends, |end| end.1);
        ends.into_iter().map(|end| end.0).collect()
    }

    fn end(&mut self, tag: Element<'t>, target: &str, order: &str, item: Item) -> (End, &'t str) {
        (End { item, order: self.order(tag, order), ..End::default() }, field(tag, target).unwrap_or_default())
    }

    fn order(&mut self, tag: Element, key: &str) -> Option<i64> {
        let text = field(tag, key)?;
        text.parse().inspect_err(|_| self.findings.count(tag.range(), "orders that are no numbers, ignored", text)).ok()
    }

    fn graph(&mut self, tag: Element, owner: Option<usize>) -> draft::Graph {
        let mut item = self.item(tag);
        item.attributes.extend(field(tag, "role").map(|role| ("#role".into(), role.into())));
        draft::Graph { owner, name: self.name(tag), item }
    }

    fn name(&self, tag: Element) -> Option<String> {
        text_note(tag, "name").or(field(tag, "id").filter(|id| !(self.is_own && id.starts_with('_'))).map(String::from))
    }

    fn item(&mut self, tag: Element) -> Item {
        Item { at: tag.range(), ty: self.schemas.type_of(tag), attributes: attributes::read(tag, self.findings) }
    }
}
