//! Statements to elements. Ends wait in `links` until every element exists.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{Discipline, ElementId, EndId, Graph, GraphId, Item, Kind, PartId, Place, Schema, TypeId};

use super::links::{Link, Links, Target};
use super::{Cx, ELEMENTS, Loaded};
use crate::report::Report;
use crate::source::Span;
use crate::symbols::Meaning;
use crate::syntax::{
    self, AttributeList, Block, Declaration, Head, ItemKind, Name, PartHome, PartPath, Statement, Term,
};

/// Where in the text everything came from.
#[derive(Debug, Default)]
pub(crate) struct Origins {
    /// Each element by its head, each end of a list by its own span, and each graph by its `graph` item.
    pub items: Vec<(Span, Item)>,
    /// For each file and each pair of braces, the place that is open at its end.
    pub blocks: HashMap<Span, Place>,
    /// The ends that state their place at their target.
    pub places: Vec<(EndId, u32)>,
    /// Elements that an error has left incomplete.
    pub damaged: HashSet<ElementId>,
    /// The items that have a root type in place of one that cannot be had.
    pub stand_ins: HashSet<Item>,
    /// Whether an edge of the text had to be left out.
    pub lacks_edges: bool,
    /// The part that each file is.
    pub file_parts: Vec<Option<PartId>>,
}

impl Origins {
    /// Nothing is known of the attributes of a stand-in, so it takes those that it can, and none is reported.
    pub(super) fn set_attributes(&self, cx: &mut Cx, graph: &mut Graph, item: Item, list: Option<&AttributeList>) {
        if !self.stand_ins.is_empty() && self.stand_ins.contains(&item) {
            Cx { sources: cx.sources, report: &mut Report::default(), uses: None }.set_attributes(graph, item, list);
        } else {
            cx.set_attributes(graph, item, list);
        }
    }
}

pub(crate) fn lower_graph(cx: &mut Cx, loaded: &Loaded, schema: Schema) -> (Graph, Origins) {
    let origins = Origins { file_parts: vec![None; loaded.trees.len()], ..Origins::default() };
    let graph = Graph::new(schema.into());
    let mut builder = Builder {
        has_sound_types: cx.report.failures() == 0,
        cx,
        loaded,
        graph,
        origins,
        links: Links::default(),
        used_graphs: Vec::new(),
        graph_names: HashSet::new(),
    };
    for file in 0..loaded.trees.len() {
        builder.file(file);
    }
    let Builder { cx, mut graph, mut origins, links, .. } = builder;
    let is_only_parts = loaded.roots.iter().all(|&root| origins.file_parts[root].is_some());
    links.attach(cx, &mut graph, &mut origins, is_only_parts);
    for item in super::top_items(&loaded.trees) {
        if let ItemKind::Discipline(name) = item.kind {
            add_discipline(cx, &mut graph, name);
        }
    }
    (graph, origins)
}

fn add_discipline(cx: &mut Cx, graph: &mut Graph, name: Name) {
    let text = cx.name(name);
    match Discipline::ALL.iter().find(|discipline| discipline.keyword() == text) {
        Some(&discipline) => graph.add_discipline(discipline),
        None => {
            let known = || Discipline::ALL.iter().map(|discipline| discipline.keyword());
            let fallback = format!("it can be {}", crate::diagnostic::one_of(known()));
            cx.report.unknown(name.0, format!("unknown discipline `{text}`"), &text, known(), Some(fallback));
        }
    }
}

struct Builder<'a, 'c, 't> {
    cx: &'a mut Cx<'c>,
    loaded: &'t Loaded,
    graph: Graph,
    origins: Origins,
    links: Links<'t>,
    /// By graph: whether the place that it starts with has been given out.
    used_graphs: Vec<bool>,
    graph_names: HashSet<(Option<ElementId>, String)>,
    has_sound_types: bool,
}

/// Where the statements of a block go.
struct Cursor {
    graph: GraphId,
    /// `None` for the owner's part.
    part: Option<PartId>,
    place: Option<Place>,
}

impl<'t> Builder<'_, '_, 't> {
    fn file(&mut self, file: usize) {
        if let Some((_, header)) = self.loaded.header(file) {
            self.origins.file_parts[file] = self.part(None, &header.path);
        }
        let mut cursor = Cursor { graph: GraphId::TOP, part: self.origins.file_parts[file], place: None };
        let block = &self.loaded.trees[file].block;
        self.items(block, &mut cursor, None);
        // A file that is merely used, and has no elements, must not attract new ones.
        if cursor.place.is_some() || cursor.part.is_some() || file == 0 {
            self.close(block, &mut cursor);
        }
    }

    /// `owner` is given for an element's own braces, where `graph` blocks may stand.
    fn items(&mut self, block: &'t Block, cursor: &mut Cursor, owner: Option<ElementId>) {
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => {
                    let place = self.place(cursor);
                    self.statement(statement, place);
                }
                ItemKind::Part(part) => self.part_item(part, item.span, cursor),
                ItemKind::Graph(graph) => self.graph_item(graph, item.span, cursor, owner),
                ItemKind::Ports(list) if cursor.graph == GraphId::TOP => self.ports(None, &list.ports),
                ItemKind::Ports(list) => {
                    let hint = "an element's ports go before its braces: `x: Node ports (in a) { … }`";
                    self.cx.report.error(list.span, "only the model's own ports stand as a statement").hint(hint);
                }
                _ => {}
            }
        }
    }

    fn part_item(&mut self, part: &'t syntax::Part, span: Span, cursor: &mut Cursor) {
        self.cx.mention_parts(&part.path, !matches!(part.home, PartHome::Elsewhere(_)));
        let around = cursor.part.or_else(|| self.graph.part(self.graph.graph_owner(cursor.graph)?));
        match &part.home {
            PartHome::Here(block) => {
                let mut inner = Cursor { graph: cursor.graph, part: self.part(around, &part.path), place: None };
                self.items(block, &mut inner, None);
                self.close(block, &mut inner);
                cursor.place = None;
            }
            PartHome::ThisFile
                if self.loaded.header(span.file as usize).is_some_and(|header| header.0.span == span) => {}
            PartHome::ThisFile => {
                let hint = "elsewhere, a part is written `part name { … }`";
                self.cx.report.error(span, "`part name;` must be the first thing in its file").hint(hint);
            }
            PartHome::Elsewhere(_) if cursor.graph != GraphId::TOP => {
                self.cx.report.error(span, "a part in another file cannot be named inside an element");
            }
            PartHome::Elsewhere(path) => {
                let Some(&file) = self.loaded.targets.get(&path.0) else { return };
                let last_name = |path: &PartPath| path.names.last().map(|&name| self.cx.name(name));
                match self.loaded.header(file) {
                    Some((_, header)) if last_name(&header.path) != last_name(&part.path) => {
                        let message =
                            format!("that file is the part `{}`", last_name(&header.path).unwrap_or_default());
                        self.cx.report.error(path.0, message);
                    }
                    None if file > span.file as usize => self.origins.file_parts[file] = self.part(around, &part.path),
                    _ => {}
                }
            }
        }
    }

    fn part(&mut self, around: Option<PartId>, path: &PartPath) -> Option<PartId> {
        let start = around.filter(|_| !path.is_absolute);
        let depth = start.map_or(0, |part| self.graph.part_ancestry(part).count());
        if let Some(name) = path.names.get(omnigraph_graph::MAX_NESTING.saturating_sub(depth)) {
            self.cx
                .report
                .error(name.0, format!("parts nest deeper than the limit of {}", omnigraph_graph::MAX_NESTING));
            return around;
        }
        path.names.iter().fold(start, |parent, &name| Some(self.graph.declare_part(parent, &self.cx.name(name))))
    }

    fn graph_item(&mut self, block: &'t syntax::GraphBlock, span: Span, cursor: &Cursor, owner: Option<ElementId>) {
        let nested = match (owner, &block.body) {
            (Some(owner), Some(_)) => self.cx.accept(span, self.graph.add_graph(owner)),
            (None, None) if cursor.graph == GraphId::TOP => Some(GraphId::TOP),
            (_, None) => self.refuse(span, "a nested graph needs braces: `graph name { … }`"),
            (None, Some(_)) => self.refuse(span, "`graph … { }` can stand only directly in an element's braces"),
        };
        let Some(nested) = nested else { return };
        if let Some(name) = block.name {
            let text = self.cx.name(name);
            if !self.graph_names.insert((owner, text.to_string())) {
                self.cx.report.error(name.0, format!("there is a graph `{text}` here already"));
            }
            self.graph.set_graph_name(nested, Some(&text));
            self.cx.define(name, Meaning::Graph);
        }
        if let Some(name) = block.ty {
            let Some(ty) = self.cx.find_concrete_type(self.graph.schema(), name, &[Kind::Graph]) else { return };
            self.cx.accept(name.0, self.graph.retype(nested, ty));
        }
        self.cx.set_attributes(&mut self.graph, nested.into(), block.attributes.as_ref());
        self.origins.items.push((span, nested.into()));
        if let Some(body) = &block.body {
            let mut inner = Cursor { graph: nested, part: None, place: None };
            self.items(body, &mut inner, None);
            self.close(body, &mut inner);
        }
    }

    fn refuse<T>(&mut self, span: Span, message: &str) -> Option<T> {
        self.cx.report.error(span, message);
        None
    }

    fn contents(&mut self, owner: ElementId, body: &'t Block) {
        let has_own_graph = has_own_graph(body);
        let graph =
            if has_own_graph { self.cx.accept(body.span, self.graph.add_graph(owner)) } else { Some(GraphId::TOP) };
        let Some(graph) = graph else { return };
        let mut cursor = Cursor { graph, part: None, place: None };
        self.items(body, &mut cursor, Some(owner));
        if has_own_graph {
            self.close(body, &mut cursor);
        }
    }

    fn close(&mut self, block: &Block, cursor: &mut Cursor) {
        let place = self.place(cursor);
        self.origins.blocks.insert(block.span, place);
    }

    fn place(&mut self, cursor: &mut Cursor) -> Place {
        *cursor.place.get_or_insert_with(|| {
            self.used_graphs.resize(self.used_graphs.len().max(cursor.graph.index() + 1), false);
            if core::mem::replace(&mut self.used_graphs[cursor.graph.index()], true) {
                return self.graph.add_place(cursor.graph, cursor.part);
            }
            let first = self.graph.places(cursor.graph)[0];
            self.graph.set_place_part(first, cursor.part);
            first
        })
    }

    fn statement(&mut self, statement: &'t Statement, place: Place) {
        if let (Head::Reference(reference), false) = (&statement.first.head, statement.first.has_pieces())
            && statement.links.is_empty()
        {
            let text = self.cx.sources.text(reference.span);
            let hint = format!("declare an element as `{text}: Type`, with the name and the colon on one line");
            return self.cx.report.error(reference.span, format!("`{text}` alone says nothing")).hint(hint);
        }
        let mut left = self.term(&statement.first, place, ELEMENTS);
        for (arrow, term) in &statement.links {
            let edge = self.term(&arrow.edge, place, &[Kind::Edge]);
            let right = self.term(term, place, ELEMENTS);
            match edge {
                Target::Element(edge) => self.links.add(self.cx, &self.graph, edge, Link::Arrow(arrow, left, right)),
                Target::Named(reference) => {
                    let hint = format!("an arrow declares its edge: `-:{}->`", self.cx.sources.text(reference.span));
                    self.cx.report.error(reference.span, "this edge has no type").hint(hint);
                }
                Target::Broken => self.links.check_later([left, right]),
            }
            left = right;
        }
    }

    fn term(&mut self, term: &'t Term, place: Place, kinds: &[Kind]) -> Target<'t> {
        let declaration = match &term.head {
            Head::Declaration(declaration) => declaration,
            Head::Reference(reference) if term.has_pieces() => {
                let hint = "in a graph, attributes, ends and contents go with the declaration, `name: Type(…)`";
                self.cx
                    .report
                    .error(term.span, format!("`{}` is not declared here", self.cx.name(reference.name)))
                    .hint(hint);
                return Target::Broken;
            }
            Head::Reference(reference) => return Target::Named(reference),
        };
        let Some(element) = self.element(term, declaration, place, kinds) else {
            self.salvage(term, place);
            return Target::Broken;
        };
        self.origins.set_attributes(self.cx, &mut self.graph, element.into(), term.attributes.as_ref());
        if let Some((level, _)) = term.level {
            self.graph.set_level(element, level);
        }
        self.ports(Some(element), term.ports());
        let targets: Vec<Target> = term.ends().iter().map(|end| self.term(&end.target, place, ELEMENTS)).collect();
        if kinds == ELEMENTS && (term.ends.is_some() || self.graph.kind(element) == Kind::Edge) {
            self.links.add(self.cx, &self.graph, element, Link::List(term, targets));
        }
        term.body.iter().for_each(|body| self.contents(element, body));
        Target::Element(element)
    }

    fn element(&mut self, term: &Term, declaration: &Declaration, place: Place, kinds: &[Kind]) -> Option<ElementId> {
        declaration.name.into_iter().for_each(|name| self.cx.define(name, Meaning::Element));
        if let Some(old) = declaration.retyped {
            self.cx.report.error(old.0, "only a rule can retype an element");
        }
        let schema = self.graph.schema();
        let found = declaration.ty.map_or(Some(TypeId::EDGE), |name| self.cx.find_concrete_type(schema, name, kinds));
        let root = match kinds {
            [kind] => kind.root(),
            _ if term.ends.is_some() => TypeId::OMNIEDGE,
            _ => TypeId::NODE,
        };
        let ty = found.or(self.has_sound_types.then_some(root))?;
        let added = if schema.kind(ty) == Kind::Edge {
            self.graph.add_loose_edge(ty, place)
        } else {
            self.graph.add_element(ty, place)
        };
        let element = self.cx.accept(declaration.span, added)?;
        if let Some(name) = declaration.name
            && self.graph.set_name(element, &self.cx.name(name)).is_err()
        {
            let hint = format!(
                "names are unique in the whole model; to refer to it, write just `{}`",
                self.cx.sources.text(name.0)
            );
            self.cx.report.error(name.0, format!("`{}` is declared twice", self.cx.name(name))).hint(hint);
        }
        self.origins.items.push((declaration.span, element.into()));
        if found.is_none() {
            self.origins.damaged.insert(element);
            self.origins.stand_ins.insert(element.into());
        }
        Some(element)
    }

    /// Goes on into an element whose type is wrong, so that what it declares is checked and can be referred to.
    fn salvage(&mut self, term: &'t Term, place: Place) {
        if let Head::Declaration(Declaration { name: Some(name), .. }) = term.head {
            self.cx.report.lost_names.insert(self.cx.name(name).into());
        }
        for end in term.ends() {
            let target = self.term(&end.target, place, ELEMENTS);
            self.links.check_later([target]);
        }
        if let Some(body) = &term.body
            && let Ok(stand_in) = self.graph.add_element(TypeId::NODE, place)
        {
            self.origins.damaged.insert(stand_in);
            self.contents(stand_in, body);
        }
    }

    fn ports(&mut self, owner: Option<ElementId>, ports: &[syntax::Port]) {
        for port in ports {
            let (schema, name) = (self.graph.schema(), self.cx.name(port.name));
            let found = port.ty.map_or(Some(TypeId::PORT), |ty| self.cx.find_concrete_type(schema, ty, &[Kind::Port]));
            let ty = found.unwrap_or(TypeId::PORT);
            // Naming a port of the type again is how its attributes are set.
            let agrees = |&fixed: &ElementId| {
                self.graph.is_fixed_port(fixed)
                    && port.direction.is_none_or(|direction| direction == self.graph.port_direction(fixed))
                    && (port.ty.is_none() || ty == self.graph.type_of(fixed))
            };
            let fixed = owner.and_then(|owner| self.graph.port(owner, &name)).filter(agrees);
            let added =
                fixed.map_or_else(|| self.graph.add_port(owner, &name, port.direction.unwrap_or_default(), ty), Ok);
            if let Some(element) = self.cx.accept(port.name.0, added) {
                self.origins.stand_ins.extend(found.is_none().then_some(Item::from(element)));
                self.origins.set_attributes(self.cx, &mut self.graph, element.into(), port.attributes.as_ref());
                self.origins.items.push((port.name.0, element.into()));
                let note = if fixed.is_some() { Cx::mention } else { Cx::define };
                note(self.cx, port.name, owner.map_or(Meaning::Element, Meaning::PortOfElement));
            }
        }
    }
}

/// Whether an element's braces are a graph themselves, and do not merely hold `graph` blocks. That one comes first.
pub(crate) fn has_own_graph(body: &Block) -> bool {
    body.items.is_empty() || body.items.iter().any(|item| !matches!(item.kind, ItemKind::Graph(_)))
}
