//! A model as GXL: its graph, then its types as a schema graph.

use std::collections::{HashMap, HashSet};

use omnigraph_graph::{Collection, Direction, Kind};

use super::attributes::{self, write_note};
use super::{METASCHEMA, PORTS, VERSION, schema_graph};
use crate::Source;
use crate::draft::{Datum, Draft, Element, Graph, Home, Item, Names, Outline, SEVERAL_GRAPHS, TOP, direction_word};
use crate::findings::Findings;
use crate::xml::Writer;

pub(crate) fn write(source: &Source, findings: &mut Findings) -> String {
    let (schema, mut names, draft) = (source.view.graph().schema(), Names::default(), Draft::of(source));
    let types = schema_graph::of(schema, &format!("{}Graph", source.name));
    let (ids, class_ids) = (names.keeping(&draft, Names::is_name), names.of_elements(&types.draft));
    let links = types.classes.iter().map(|(&ty, &class)| (schema.name(ty), format!("#{}", class_ids[class]))).collect();

    let mut out = Writer::new("\n<!DOCTYPE gxl SYSTEM \"http://www.gupro.de/GXL/gxl-1.0.dtd\">");
    out.start("gxl").attribute("xmlns:xlink", "http://www.w3.org/1999/xlink");
    let declarations = source.document.declarations();
    let mut notes = vec![("version", Datum::Int(VERSION)), ("schema", declarations.schema.as_str().into())];
    let texts = [("rules", &declarations.rules), ("layout", &declarations.layout)];
    notes.extend(texts.into_iter().filter(|it| !it.1.is_empty()).map(|(name, text)| (name, text.as_str().into())));
    let mut writer = GraphWriter::new(&mut out, &draft, &ids, &mut names, Some(links));
    for (graph, members) in outermost_graphs(&draft, &writer.outline) {
        writer.graph(&graph, &members, &std::mem::take(&mut notes));
    }
    if !types.classes.is_empty() {
        let mut writer = GraphWriter::new(&mut out, &types.draft, &class_ids, &mut names, None);
        let graph = Graph { name: Some("schema".into()), item: Item::typed("gxl-1.0"), owner: None };
        writer.graph(&graph, &writer.outline.members[TOP].clone(), &[]);
    }
    out.finish(findings)
}

/// The graphs that a file came with, if they are still its parts, one after the other. Else the one graph.
fn outermost_graphs(draft: &Draft, outline: &Outline) -> Vec<(Graph, Vec<usize>)> {
    let (top, members) = (&draft.graphs[TOP], &outline.members[TOP]);
    let parts = top.item.get(SEVERAL_GRAPHS).map_or(&[][..], Datum::items);
    let (mut rest, mut described, mut graphs) = (&members[..], 1, Vec::new());
    for part in parts.iter().filter_map(Datum::exact_text) {
        let is_inside =
            |&&member: &&usize| draft.elements[member].part.as_ref().is_some_and(|path| path.first() == Some(&part));
        let (own, later) = rest.split_at(rest.iter().take_while(is_inside).count());
        let prefix = format!("{part}::");
        let mut attributes: Vec<_> = top
            .item
            .attributes
            .iter()
            .filter_map(|it| Some((String::from(it.0.strip_prefix(&prefix)?), it.1.clone())))
            .collect();
        described += attributes.len();
        let ty = attributes.extract_if(.., |it| it.0 == "#type").find_map(|it| it.1.exact_text());
        graphs.push((Graph { owner: None, name: Some(part), item: Item { at: 0..0, ty, attributes } }, own.to_vec()));
        rest = later;
    }
    let is_intact = graphs.len() > 1 && rest.is_empty() && described == top.item.attributes.len();
    if is_intact && top.name.is_none() && top.item.ty.is_none() { graphs } else { vec![(top.clone(), members.clone())] }
}

struct GraphWriter<'a> {
    out: &'a mut Writer,
    draft: &'a Draft,
    outline: Outline,
    ids: &'a [String],
    /// Those that are written.
    written_ids: HashSet<&'a str>,
    names: &'a mut Names,
    /// The link to each type's class. Without them, this is a schema graph, whose types are the metaschema's.
    links: Option<HashMap<&'a str, String>>,
}

impl<'a> GraphWriter<'a> {
    fn new(
        out: &'a mut Writer,
        draft: &'a Draft,
        ids: &'a [String],
        names: &'a mut Names,
        links: Option<HashMap<&'a str, String>>,
    ) -> Self {
        let outline = draft.outline();
        let needs_id = |&index: &usize| {
            !draft.elements[index].kind.has_ends() || draft.elements[index].name.is_some() || outline.is_target[index]
        };
        let written_ids = (0..ids.len()).filter(needs_id).map(|index| &*ids[index]).collect();
        Self { out, draft, outline, ids, written_ids, names, links }
    }

    /// Graphs nest at most 256 deep.
    fn graph(&mut self, graph: &Graph, members: &[usize], notes: &[(&str, Datum)]) {
        let id = match &graph.name {
            Some(name) => self.names.fresh_id(name),
            None => self.names.fresh("_graph", ""),
        };
        let mut item = graph.item.clone();
        let is_role = |(name, datum): &(String, Datum)| {
            name == "#role" && datum.as_text().is_some_and(|it| it == Names::token(it) && it != PORTS)
        };
        let role = item.attributes.pop_if(|last| matches!(last.1, Datum::String(_)) && is_role(last));
        self.out.start("graph").attribute("id", &id);
        role.iter().filter_map(|role| role.1.as_text()).for_each(|role| _ = self.out.attribute("role", role));
        let all = || {
            members
                .iter()
                .map(|&member| (&self.draft.elements[member], &*self.ids[member]))
                .filter(|it| it.0.kind.has_ends())
        };
        let flag = |holds: bool| if holds { "true" } else { "false" };
        self.out.attribute("edgeids", flag(all().all(|it| self.written_ids.contains(it.1))));
        self.out.attribute("hypergraph", flag(all().any(|it| it.0.kind == Kind::Omniedge)));
        let mode = match (all().any(|it| is_undirected(it.0)), all().any(|it| !is_undirected(it.0))) {
            (false, _) => "directed",
            (true, false) => "undirected",
            (true, true) => "defaultdirected",
        };
        self.out.attribute("edgemode", mode);
        self.describe(&item, graph.name.as_deref().filter(|&name| name != id));
        notes.iter().for_each(|(name, datum)| write_note(self.out, name, datum));
        members.iter().for_each(|&member| self.element(member));
        self.out.end();
    }

    fn element(&mut self, index: usize) {
        let (draft, ids, element) = (self.draft, self.ids, &self.draft.elements[index]);
        self.out.start(match element.kind {
            Kind::Edge => "edge",
            Kind::Omniedge => "rel",
            _ => "node",
        });
        if self.written_ids.contains(&*ids[index]) {
            self.out.attribute("id", &ids[index]);
        }
        let ends = || element.ends.iter().filter_map(|end| Some((end, &*ids[end.target?])));
        if element.kind == Kind::Edge {
            ends().zip(["from", "to"]).for_each(|((_, target), key)| _ = self.out.attribute(key, target));
            let orders = ends().zip(["fromorder", "toorder"]).filter_map(|((end, _), key)| Some((key, end.order?)));
            orders.for_each(|(key, order)| _ = self.out.attribute(key, &order.to_string()));
        }
        if element.kind.has_ends() && is_undirected(element) {
            self.out.attribute("isdirected", "false");
        }
        // An id that starts with `_` would be taken for a made-up one.
        let is_said = element.name.as_ref() == Some(&ids[index]) && !ids[index].starts_with('_');
        let is_renamed = !is_said && element.home != Home::Absent;
        self.describe(&element.item, element.name.as_deref().filter(|_| is_renamed && self.links.is_some()));
        let path = |path: &Vec<String>| {
            Datum::Collection(Collection::Seq, path.iter().map(|name| name.as_str().into()).collect())
        };
        let notes = [
            (
                "port",
                if let Home::Port(_, direction) = element.home { Some(direction_word(direction).into()) } else { None },
            ),
            ("absent", element.name.as_deref().filter(|_| element.home == Home::Absent).map(Datum::from)),
            ("level", element.level.map(|level| Datum::Int(level.into()))),
            ("part", element.part.as_ref().map(path)),
        ];
        notes
            .iter()
            .filter_map(|(name, datum)| Some((name, datum.as_ref()?)))
            .for_each(|(name, datum)| write_note(self.out, name, datum));
        if !self.outline.ports[index].is_empty() {
            self.out.start("graph").attribute("id", &self.names.fresh("_ports", "")).attribute("role", PORTS);
            self.outline.ports[index].clone().into_iter().for_each(|port| self.element(port));
            self.out.end();
        }
        for nested in self.outline.graphs[index].clone() {
            self.graph(&draft.graphs[nested], &self.outline.members[nested].clone(), &[]);
        }
        for (position, (end, target)) in (1..).zip(ends()).filter(|_| element.kind == Kind::Omniedge) {
            self.out.start("relend").attribute("target", target);
            let role = end.item.ty.as_deref().map(|role| (role, Names::token(role)));
            role.iter().for_each(|role| _ = self.out.attribute("role", &role.1));
            self.out.attribute("direction", direction_word(end.direction.unwrap_or_default()));
            self.out.attribute("startorder", &format!("{position}"));
            end.order.into_iter().for_each(|order| _ = self.out.attribute("endorder", &order.to_string()));
            attributes::write(self.out, &end.item.attributes, &|id| self.written_ids.contains(id));
            role.iter().filter(|role| role.0 != role.1).for_each(|role| write_note(self.out, "role", &role.0.into()));
            self.out.end();
        }
        self.out.end();
    }

    /// `name` is given where the id does not say it.
    fn describe(&mut self, item: &Item, name: Option<&str>) {
        let link = item.ty.as_deref().map(|ty| match &self.links {
            Some(links) => links.get(ty).cloned().unwrap_or_else(|| format!("#{}", ty.replace('%', "%25"))),
            None => format!("{METASCHEMA}#{ty}"),
        });
        link.into_iter().for_each(|link| _ = self.out.start("type").attribute("xlink:href", &link).end());
        attributes::write(self.out, &item.attributes, &|id| self.written_ids.contains(id));
        name.filter(|_| self.links.is_some()).into_iter().for_each(|name| write_note(self.out, "name", &name.into()));
    }
}

fn is_undirected(element: &Element) -> bool {
    element.is_undirected
        || element.kind == Kind::Omniedge && element.ends.iter().all(|end| end.direction == Some(Direction::None))
}
