//! A model as GraphML.

use indexmap::{IndexMap, IndexSet};
use omnigraph_graph::{Direction, Kind};

use super::{EDGE, NOTE, SPELLED, VERSION, yed};
use crate::Source;
use crate::draft::{Datum, Draft, Element, End, Home, Item, Names, Outline, TOP, direction_word};
use crate::findings::Findings;
use crate::xml::Writer;

const NOTES: [&str; 16] = [
    "version",
    "schema",
    "rules",
    "layout",
    "type",
    "name",
    "kind",
    "level",
    "part",
    "direction",
    "directed",
    "order",
    "sourceorder",
    SPELLED,
    "label",
    "box",
];

/// What a key is for, its attribute's name, and the type of its values.
type Key<'a> = (&'static str, &'a str, &'static str);

pub(crate) fn write(source: &Source, findings: &mut Findings) -> String {
    let (mut draft, mut names) = (Draft::of(source), Names::default());
    let (outline, declarations) = (draft.outline(), source.document.declarations());
    yed::make_absolute(&mut draft);
    yed::fill_grid(&mut draft, &outline);
    let ids = ids(&draft, &outline, &mut names);
    let notes = [
        ("version", VERSION.to_string()),
        ("schema", declarations.schema),
        ("rules", declarations.rules),
        ("layout", declarations.layout),
    ];
    let mut writer = GraphWriter {
        out: Writer::new(""),
        draft: &draft,
        outline: &outline,
        ids: &ids,
        names,
        keys: IndexMap::new(),
        findings,
    };
    // The keys come first, but only writing the graph tells which there are.
    writer.graphs(&[TOP], &notes);
    let keys = std::mem::take(&mut writer.keys);
    let (mut names, mut out) = (Names::default(), Writer::new(""));
    names.keeping(&draft, Names::is_token);
    out.start("graphml")
        .attribute("xmlns", "http://graphml.graphdrawing.org/xmlns")
        .attribute("xmlns:y", "http://www.yworks.com/xml/graphml");
    let notes_as_keys = NOTES.map(|name| (format!("{NOTE}{name}"), name));
    let own = notes_as_keys.iter().map(|(id, _)| (id, ("all", &**id, "string")));
    for (id, (domain, name, ty)) in keys.iter().map(|(key, id)| (id, *key)).chain(own) {
        let ty = if ty == SPELLED { "string" } else { ty };
        out.start("key")
            .attribute("id", id)
            .attribute("for", domain)
            .attribute("attr.name", name)
            .attribute("attr.type", ty)
            .end();
    }
    for (id, domain, ty) in [("yed.node", "node", "nodegraphics"), ("yed.edge", "edge", "edgegraphics")] {
        out.start("key").attribute("id", id).attribute("for", domain).attribute("yfiles.type", ty).end();
    }
    let mut ignored = Findings::default();
    let mut writer =
        GraphWriter { out, draft: &draft, outline: &outline, ids: &ids, names, keys, findings: &mut ignored };
    writer.graphs(&[TOP], &notes);
    writer.out.finish(findings)
}

/// An edge gets back the id that it shared with a node.
fn ids(draft: &Draft, outline: &Outline, names: &mut Names) -> Vec<String> {
    let (mut ids, mut of_edges) = (names.keeping(draft, Names::is_token), Names::default());
    let edges = Vec::from_iter((0..ids.len()).filter(|&index| !is_node(draft, outline, index)));
    edges.iter().for_each(|&edge| _ = of_edges.take(&ids[edge]));
    for edge in edges {
        if let Some(id) = ids[edge].strip_prefix(EDGE).filter(|id| !id.is_empty() && of_edges.take(id)) {
            ids[edge] = id.into();
        }
    }
    ids
}

pub(super) fn is_node(draft: &Draft, outline: &Outline, index: usize) -> bool {
    !draft.elements[index].kind.has_ends() || outline.is_target[index] || !outline.ports[index].is_empty()
}

struct GraphWriter<'a, 'f> {
    out: Writer,
    draft: &'a Draft,
    outline: &'a Outline,
    ids: &'a [String],
    names: Names,
    keys: IndexMap<Key<'a>, String>,
    findings: &'f mut Findings,
}

impl<'a> GraphWriter<'a, '_> {
    /// An element has one graph here, so all of its graphs go into the first. They nest at most 256 deep.
    fn graphs(&mut self, graphs: &[usize], notes: &[(&str, String)]) {
        let Some((&first, others)) = graphs.split_first() else { return };
        let (draft, graph) = (self.draft, &self.draft.graphs[first]);
        for &other in others {
            self.findings.lose(
                "further graphs of an element, merged into its first",
                draft.graphs[other].name.as_deref().unwrap_or_default(),
            );
        }
        let members: Vec<usize> = graphs.iter().flat_map(|&graph| &self.outline.members[graph]).copied().collect();
        let ways: IndexSet<bool> = members
            .iter()
            .filter(|&&it| draft.elements[it].kind == Kind::Edge)
            .map(|&it| draft.elements[it].is_undirected)
            .collect();
        let is_undirected = ways.iter().eq([&true]);
        let id = match &graph.name {
            Some(name) => self.names.fresh_id(name),
            None => self.names.fresh("_graph", ""),
        };
        self.out
            .start("graph")
            .attribute("id", &id)
            .attribute("edgedefault", if is_undirected { "undirected" } else { "directed" });
        self.item("graph", &graph.item);
        self.note("name", graph.name.as_deref().filter(|&name| name != id));
        notes.iter().filter(|note| !note.1.is_empty()).for_each(|(name, text)| self.note(name, Some(text)));
        members.into_iter().for_each(|member| self.element(member, is_undirected));
        self.out.end();
    }

    fn element(&mut self, index: usize, is_default_undirected: bool) {
        let (element, outline) = (&self.draft.elements[index], self.outline);
        let is_node = is_node(self.draft, outline, index);
        let tag = match element.kind {
            _ if is_node => "node",
            Kind::Edge => "edge",
            _ => "hyperedge",
        };
        self.out.start(tag).attribute("id", &self.ids[index]);
        if let ("edge", [source, target]) = (tag, &element.ends[..]) {
            self.reference(source, ["source", "sourceport"]);
            self.reference(target, ["target", "targetport"]);
            if element.is_undirected != is_default_undirected {
                self.out.attribute("directed", if element.is_undirected { "false" } else { "true" });
            }
            self.note("sourceorder", source.order.map(|it| it.to_string()).as_deref());
            self.note("order", target.order.map(|it| it.to_string()).as_deref());
            self.draw_edge(label(element).or(element.item.ty.as_deref()), !element.is_undirected);
        } else if is_node {
            let has_contents = !outline.graphs[index].is_empty();
            if has_contents {
                self.out.attribute("yfiles.foldertype", "group");
            }
            let label = label(element).or(element.name.as_deref()).or(element.item.ty.as_deref());
            let drawn = yed::write_node(&mut self.out, label.unwrap_or_default(), element.spot, has_contents);
            self.note("label", label);
            self.note("box", Some(&drawn));
            let stands_for = if element.home == Home::Absent { "absent" } else { element.kind.keyword() };
            self.note("kind", Some(stands_for).filter(|&kind| kind != "node"));
            self.note(
                "directed",
                (element.kind == Kind::Edge).then_some(if element.is_undirected { "false" } else { "true" }),
            );
        }
        // yEd gives new ids to all that it saves, so names are noted even where they are the id.
        self.describe(tag, element, None);
        for port in outline.ports[index].iter().map(|&port| &self.draft.elements[port]) {
            let name = port.name.as_deref().unwrap_or_default();
            self.out.start("port").attribute("name", name);
            self.describe("port", port, Some(name.trim()));
            self.out.end();
        }
        for end in element.ends.iter().filter(|_| tag == "hyperedge") {
            self.out.start("endpoint");
            self.reference(end, ["node", "port"]);
            self.out
                .attribute("type", end.direction.filter(|&it| it != Direction::None).map_or("undir", direction_word));
            self.end("endpoint", end);
        }
        self.graphs(&outline.graphs[index], &[]);
        self.out.end();
        for end in element.ends.iter().filter(|_| is_node) {
            self.out.start("edge").attribute("source", &self.ids[index]);
            self.reference(end, ["target", "targetport"]);
            self.draw_edge(end.item.ty.as_deref(), end.direction == Some(Direction::Out));
            self.note("kind", Some("end"));
            self.note("direction", end.direction.map(direction_word));
            self.end("edge", end);
        }
    }

    fn draw_edge(&mut self, label: Option<&str>, is_directed: bool) {
        yed::write_edge(&mut self.out, label.unwrap_or_default(), is_directed);
        self.note("label", label);
    }

    fn describe(&mut self, domain: &'static str, element: &'a Element, id: Option<&str>) {
        self.item(domain, &element.item);
        self.note("name", element.name.as_deref().filter(|&name| Some(name) != id));
        self.note("level", element.level.map(|level| level.to_string()).as_deref());
        self.note("part", element.part.as_ref().map(|path| path.join("\n")).as_deref());
        if let Home::Port(_, direction) = element.home {
            self.note("direction", Some(direction_word(direction)));
        }
    }

    fn end(&mut self, domain: &'static str, end: &'a End) {
        self.item(domain, &end.item);
        self.note("order", end.order.map(|order| order.to_string()).as_deref());
        self.out.end();
    }

    /// To a node, or to a port of one.
    fn reference(&mut self, end: &End, [node, port]: [&'static str; 2]) {
        let Some(target) = end.target else { return };
        match &self.draft.elements[target] {
            Element { home: Home::Port(Some(owner), _), name: Some(name), .. } => {
                self.out.attribute(node, &self.ids[*owner]).attribute(port, name)
            }
            _ => self.out.attribute(node, &self.ids[target]),
        };
    }

    fn item(&mut self, domain: &'static str, item: &'a Item) {
        self.note("type", item.ty.as_deref());
        let mut spelled = Vec::new();
        for (name, datum) in &item.attributes {
            let (ty, text) = match (datum, datum.atom()) {
                (Datum::Bool(_), Some(text)) => ("boolean", text),
                (Datum::Int(_), Some(text)) => ("long", text),
                (Datum::Float(_), Some(text)) => ("double", text),
                (Datum::String(_) | Datum::Literal(_), Some(text)) => ("string", text),
                _ => (SPELLED, datum.spelling()),
            };
            let next = format!("{}{}", if ty == SPELLED { SPELLED } else { "d" }, self.keys.len());
            let id = self.keys.entry((domain, name, ty)).or_insert(next);
            self.out.start("data").attribute("key", id).text(&text).end();
            spelled.extend((ty == SPELLED).then_some(&**name));
        }
        self.note(SPELLED, Some(&*spelled.join("\n")).filter(|names| !names.is_empty()));
    }

    fn note(&mut self, name: &str, text: Option<&str>) {
        text.into_iter()
            .for_each(|text| _ = self.out.start("data").attribute("key", &format!("{NOTE}{name}")).text(text).end());
    }
}

fn label(element: &Element) -> Option<&str> {
    ["name", "label"].into_iter().find_map(|name| element.item.text(name).filter(|text| !text.is_empty()))
}
