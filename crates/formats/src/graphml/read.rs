//! GraphML's graphs to a draft.

use std::collections::{HashMap, HashSet};

use omnigraph_graph::{Direction, Kind};
use omnigraph_lang::{Diagnostic, Document};
use omnigraph_style::Spot;

use super::keys::Keys;
use super::{EDGE, VERSION, yed};
use crate::draft::{self, Datum, Draft, End, Extras, Graph, Home, Ids, Item, Language, Names, TOP, direction_named};
use crate::findings::Findings;
use crate::import::Reading;
use crate::xml::Element;

pub(crate) fn read(root: Element, reading: &mut Reading) -> Result<String, Diagnostic> {
    let graphs: Vec<Element> = root.children_named("graph").collect();
    let keys = Keys::new(root, &mut reading.findings);
    let text = |name| graphs.first().and_then(|&graph| keys.note(graph, name));
    let [fixed, rules, mut layout] = ["schema", "rules", "layout"].map(|name| text(name).unwrap_or_default());
    let version = text("version").and_then(|version| version.parse::<i64>().ok());
    if let Some(newer) = version.filter(|&version| version > VERSION) {
        let message = format!("this GraphML has version {newer} of Omnigraph's own keys; a newer program is needed");
        return Err(reading.error(root.range(), &message));
    }
    count_unknown(root, &mut reading.findings);
    let (findings, is_own) = (&mut reading.findings, version.is_some());
    let mut reader = Reader {
        draft: Draft::default(),
        tells_edits: keys.has_note("box"),
        is_rearranged: false,
        keys,
        findings,
        ids: Ids::default(),
        ports: HashMap::new(),
        ends: Vec::new(),
        is_own,
    };
    let mut names = Names::default();
    for (scope, &graph) in graphs.iter().enumerate() {
        let (described, first) = (reader.graph(graph, None), reader.draft.elements.len());
        reader.contents(graph, scope);
        reader.draft.close_outermost(first, described, graphs.len(), &mut names);
    }
    let of_file = reader.keys.item(root, reader.findings).attributes;
    reader.draft.graphs[TOP]
        .item
        .attributes
        .extend(of_file.into_iter().map(|(name, datum)| (format!("file::{name}"), datum)));
    if reader.is_rearranged {
        reader.findings.warn(root.range(), "nodes were moved or added in yEd, so its positions replace the layout");
        layout.clear();
    } else if is_own {
        reader.draft.elements.iter_mut().for_each(|element| element.spot = None);
    }
    let mut draft = reader.resolved();
    name_edges_apart(&mut draft);
    yed::make_relative(&mut draft);
    draft::to_text(
        reading.file,
        draft,
        Language { fixed, ..Language::default() },
        &Extras { rules, layout, is_own },
        &mut reading.findings,
    )
}

/// Counts what the reader passes over, without looking into `data`.
fn count_unknown(root: Element, findings: &mut Findings) {
    let mut pending = vec![root];
    while let Some(tag) = pending.pop() {
        let (attributes, children): (&[&str], &[&str]) = match tag.name() {
            "graph" => (&["id", "edgedefault"], &["node", "edge", "hyperedge", "locator"]),
            "node" => (&["id", "yfiles.foldertype"], &["graph", "port", "locator"]),
            "edge" => (&["id", "source", "target", "sourceport", "targetport", "directed"], &["graph", "port"]),
            "hyperedge" => (&["id"], &["graph", "port", "endpoint"]),
            "endpoint" => (&["node", "port", "type"], &[]),
            "port" => (&["name"], &["port"]),
            _ if tag.parent().is_none() => (&[], &["graph", "key"]),
            _ => continue,
        };
        tag.count_other_attributes(attributes, findings);
        tag.count_text(findings);
        let first = pending.len();
        for child in tag.children().filter(|child| !matches!(child.name(), "data" | "desc")) {
            if children.contains(&child.name()) {
                pending.push(child);
            } else {
                findings.count(child.range(), "XML elements that GraphML does not have there, left out", child.name());
            }
        }
        pending[first..].reverse();
    }
}

fn name_edges_apart(draft: &mut Draft) {
    let nodes = draft.elements.iter().filter(|element| element.kind == Kind::Node);
    let taken: HashSet<String> = nodes.filter_map(|node| node.name.clone()).collect();
    let names = draft.elements.iter_mut().filter(|it| it.kind.has_ends()).filter_map(|edge| edge.name.as_mut());
    names.filter(|name| taken.contains(&**name)).for_each(|name| name.insert_str(0, EDGE));
}

struct Reader<'a, 't> {
    draft: Draft,
    keys: Keys<'t>,
    findings: &'a mut Findings,
    ids: Ids<'t>,
    ports: HashMap<(usize, &'t str), usize>,
    ends: Vec<Pending<'t>>,
    /// Whether we wrote the file, so that an id which starts with `_` is no name.
    is_own: bool,
    /// Whether it notes the labels and boxes that we drew.
    tells_edits: bool,
    is_rearranged: bool,
}

/// An end whose references are not resolved yet.
struct Pending<'t> {
    /// An element, or the id of the node that stands for one.
    omniedge: Result<usize, &'t str>,
    scope: usize,
    target: &'t str,
    port: Option<&'t str>,
    end: End,
}

#[derive(Clone, Copy)]
struct Within {
    graph: usize,
    scope: usize,
    is_undirected: bool,
}

fn field<'t>(tag: Element<'t>, name: &str) -> Option<&'t str> {
    tag.get(name).map(str::trim).filter(|value| !value.is_empty())
}

impl<'t> Reader<'_, 't> {
    /// In pre-order, without recursion.
    fn contents(&mut self, top: Element<'t>, scope: usize) {
        let mut pending: Vec<(Element<'t>, Within)> = Vec::new();
        let enter = |pending: &mut Vec<_>, tag: Element<'t>, graph| {
            let is_undirected = field(tag, "edgedefault").is_some_and(|it| it.eq_ignore_ascii_case("undirected"));
            let (within, first) = (Within { graph, scope, is_undirected }, pending.len());
            pending.extend(
                tag.children().filter(|it| !matches!(it.name(), "data" | "desc" | "locator")).map(|it| (it, within)),
            );
            pending[first..].reverse();
        };
        enter(&mut pending, top, TOP);
        while let Some((tag, within)) = pending.pop() {
            let Some(element) = self.element(tag, within) else { continue };
            let first = self.draft.graphs.len();
            let nested: Vec<Element> = tag.children_named("graph").collect();
            let described: Vec<Graph> = nested.iter().map(|&graph| self.graph(graph, Some(element))).collect();
            self.draft.graphs.extend(described);
            nested.into_iter().enumerate().rev().for_each(|(index, graph)| enter(&mut pending, graph, first + index));
        }
    }

    fn element(&mut self, tag: Element<'t>, within: Within) -> Option<usize> {
        let stands_for = self.keys.note(tag, "kind").unwrap_or_default();
        let absent =
            self.keys.note(tag, "name").filter(|name| stands_for == "absent" && Document::is_part_reference(name));
        let is_bare = tag.child("graph").is_none() && tag.child("port").is_none();
        let (kind, home) = match (tag.name(), &*stands_for) {
            ("edge", "end") => {
                let (omniedge, mut end) = (Err(field(tag, "source")?), self.end(tag));
                self.drawing(tag, &mut end.item);
                self.await_end(omniedge, within, tag, ["target", "targetport"], end);
                return None;
            }
            ("node", "port") if is_bare => (Kind::Port, Home::Port(None, self.direction(tag).unwrap_or_default())),
            ("node", _) if absent.is_some() && is_bare => (Kind::Node, Home::Absent),
            ("node", "edge") | ("edge", _) => (Kind::Edge, Home::Graph(within.graph)),
            ("node", "omniedge") | ("hyperedge", _) => (Kind::Omniedge, Home::Graph(within.graph)),
            ("node", _) => (Kind::Node, Home::Graph(within.graph)),
            _ => return None,
        };
        let mut item = self.keys.item(tag, self.findings);
        let spot = self.drawing(tag, &mut item);
        let index = self.draft.add(kind, home, self.name(tag), item);
        field(tag, "id")
            .filter(|_| tag.name() == "node")
            .into_iter()
            .for_each(|id| self.ids.add(&self.draft, within.scope, id, index));
        let is_directed = field(tag, "directed")
            .map(String::from)
            .or(self.keys.note(tag, "directed"))
            .and_then(|it| Datum::String(it).as_bool());
        let heads = yed::arrowheads(tag).filter(|_| tag.name() == "edge");
        match heads {
            Some([true, true]) => self.findings.count(tag.range(), "edges with two arrowheads, read as undirected", ""),
            Some([true, false]) => self.findings.count(tag.range(), "edges turned round to follow their arrowhead", ""),
            _ => {}
        }
        let is_directed = heads.map(|[source, target]| source != target).or(is_directed);
        let element = &mut self.draft.elements[index];
        element.is_undirected = kind == Kind::Edge && !is_directed.unwrap_or(!within.is_undirected);
        let spot = spot.filter(|_| matches!(home, Home::Graph(_)));
        (element.spot, element.level) = (spot, self.keys.note(tag, "level").and_then(|level| level.parse().ok()));
        element.part = self.keys.note(tag, "part").map(|path| path.split('\n').map(String::from).collect());
        if tag.name() == "edge" {
            let mut sides = [(["source", "sourceport"], "sourceorder"), (["target", "targetport"], "order")];
            if heads == Some([true, false]) {
                sides.reverse();
            }
            for (keys, order) in sides {
                let (item, order) = (
                    Item { at: tag.range(), ..Item::default() },
                    self.keys.note(tag, order).and_then(|it| it.parse().ok()),
                );
                self.await_end(Ok(index), within, tag, keys, End { item, order, ..End::default() });
            }
        }
        for endpoint in tag.children_named("endpoint").filter(|_| tag.name() == "hyperedge") {
            let end = self.end(endpoint);
            self.await_end(Ok(index), within, endpoint, ["node", "port"], end);
        }
        self.add_ports(tag, index);
        Some(index)
    }

    /// Our own drawing only repeats the model, so just the changes to it are read.
    fn drawing(&mut self, tag: Element, item: &mut Item) -> Option<Spot> {
        if !self.is_own {
            return yed::read(tag, item, self.findings);
        } else if !self.tells_edits {
            self.findings.warn(tag.range(), "this lacks the key `omni.box`, so changes made in yEd are left out");
            return None;
        }
        let [label, written] = ["label", "box"].map(|name| self.keys.note(tag, name).unwrap_or_default());
        yed::read_edits(tag, &label, item, self.findings);
        let (spot, is_moved) = yed::read_move(tag, &written, &label)?;
        self.is_rearranged |= is_moved;
        Some(spot)
    }

    /// A port in a port is one more of their node.
    fn add_ports(&mut self, owner: Element<'t>, index: usize) {
        let ports = owner.children_named("port").flat_map(|port| [port].into_iter().chain(port.descendants()));
        for port in ports.filter(|port| port.name() == "port") {
            let name = field(port, "name").unwrap_or("port");
            if port.parent().is_some_and(|outer| outer.name() == "port") {
                self.findings.count(port.range(), "ports within ports, put beside them", name);
            }
            let (home, item) = (
                Home::Port(Some(index), self.direction(port).unwrap_or_default()),
                self.keys.item(port, self.findings),
            );
            let added = self.draft.add(Kind::Port, home, self.keys.note(port, "name").or(Some(name.into())), item);
            self.ports.entry((index, name)).or_insert(added);
        }
    }

    fn end(&mut self, tag: Element) -> End {
        let (item, order) =
            (self.keys.item(tag, self.findings), self.keys.note(tag, "order").and_then(|order| order.parse().ok()));
        End { target: None, item, direction: self.direction(tag), order }
    }

    fn await_end(
        &mut self,
        omniedge: Result<usize, &'t str>,
        within: Within,
        tag: Element<'t>,
        keys: [&str; 2],
        end: End,
    ) {
        let (target, port) = (field(tag, keys[0]).unwrap_or_default(), field(tag, keys[1]));
        self.ends.push(Pending { omniedge, scope: within.scope, target, port, end });
    }

    /// A port that is named but not declared is added.
    fn resolved(mut self) -> Draft {
        for Pending { omniedge, scope, target, port, mut end } in self.ends {
            let at = end.item.at.clone();
            let omniedge = omniedge.map_or_else(|id| self.ids.find(scope, id), Some);
            let Some(omniedge) = omniedge.filter(|&it| self.draft.elements[it].kind.has_ends()) else {
                self.findings.count(at, "edges that stand for an end of no omniedge, left out", target);
                continue;
            };
            end.target = self.ids.resolve(scope, target, &mut self.draft.elements[omniedge].item, self.findings);
            if let Some((node, port)) =
                end.target.zip(port).filter(|it| matches!(self.draft.elements[it.0].home, Home::Graph(_)))
            {
                let declare = || {
                    self.findings.count(at.clone(), "ports that are used but not declared", port);
                    self.draft.add(
                        Kind::Port,
                        Home::Port(Some(node), Direction::None),
                        Some(port.into()),
                        Item::default(),
                    )
                };
                end.target = Some(*self.ports.entry((node, port)).or_insert_with(declare));
            }
            self.draft.elements[omniedge].ends.push(end);
        }
        self.draft
    }

    fn graph(&mut self, tag: Element, owner: Option<usize>) -> Graph {
        // yEd calls the graph of a group after its node.
        let name = self.name(tag).filter(|name| self.is_own || !name.ends_with(':'));
        Graph { owner, name, item: self.keys.item(tag, self.findings) }
    }

    fn direction(&self, tag: Element) -> Option<Direction> {
        self.keys.note(tag, "direction").as_deref().or(field(tag, "type")).and_then(direction_named)
    }

    fn name(&self, tag: Element) -> Option<String> {
        self.keys
            .note(tag, "name")
            .or(field(tag, "id").filter(|id| !(self.is_own && id.starts_with('_'))).map(String::from))
    }
}
