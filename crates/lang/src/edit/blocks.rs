//! Edits of files and braces: which statements stay, which are printed again, and where new ones go.

use alloc::{string::String, vec::Vec};

use omnigraph_graph::{ElementId, EndId, Graph, GraphId, Item, Place};

use super::{Edit, Editor, Reprint};
use crate::lower::{has_own_graph, top_items};
use crate::print::Printer;
use crate::source::Span;
use crate::syntax::{Arrow, Block, End, GraphBlock, Head, ItemKind, PartHome, Statement, Term};

impl Editor<'_> {
    /// `extra` is added at the block's end, after its new elements.
    pub(super) fn block(&mut self, block: &Block, extra: Vec<String>, edits: &mut Vec<Edit>) {
        // The place of the statements so far, and the last of them.
        let mut run: Option<(Place, Span)> = None;
        let mut runs = Vec::new();
        for item in &block.items {
            match &item.kind {
                ItemKind::Statement(statement) => {
                    self.statement(statement, item.span, edits);
                    let place = self.place_of(statement);
                    runs.extend(run.filter(|run| Some(run.0) != place));
                    run = place.map(|place| (place, item.span));
                }
                ItemKind::Graph(graph) => self.graph_item(graph, item.span, edits),
                ItemKind::Part(part) => {
                    if let PartHome::Here(inner) = &part.home {
                        self.block(inner, Vec::new(), edits);
                    }
                }
                _ => {}
            }
        }
        let text = self.text(block.span);
        for &(place, last) in runs.iter().chain(&run) {
            let statements = self.arrivals_in(place, text.indent(last));
            edits.extend((!statements.is_empty()).then(|| text.addition_after(last, &statements)));
        }

        let (indent, mut statements) = (text.inner_indent(block), Vec::new());
        if let Some(&place) = self.origins.blocks.get(&block.span) {
            if run.is_none_or(|run| run.0 != place) {
                statements = self.arrivals_in(place, &indent);
            }
            statements.extend(self.new_places_after(place, &indent));
        }
        statements.extend(extra);
        // Positions are of least interest to a reader, and stay last.
        let layouts = block.items.iter().rev().take_while(|item| matches!(item.kind, ItemKind::Layout(_)));
        edits.extend(
            (!statements.is_empty())
                .then(|| text.paragraph_in(block, layouts.last().map(|item| item.span), &statements)),
        );
    }

    fn arrivals_in(&mut self, place: Place, indent: &str) -> Vec<String> {
        self.arrivals.get(&place).map_or_else(Vec::new, |elements| self.printer.statements(elements, indent))
    }

    /// Parts that a graph has gained follow the last place that it had.
    fn new_places_after(&mut self, place: Place, indent: &str) -> Vec<String> {
        let (old, new) = (self.old, self.new);
        let Some(graph) = old.place_graph(place).filter(|&graph| old.places(graph).last() == Some(&place)) else {
            return Vec::new();
        };
        let around = new.place_part(place).or_else(|| new.part(new.place_owner(place)?));
        let gained = new.places(graph)[old.places(graph).len()..].iter().filter_map(|place| self.arrivals.get(place));
        gained.flat_map(|elements| self.printer.in_part(elements, around, indent)).collect()
    }

    fn place_of(&self, statement: &Statement) -> Option<Place> {
        statement.terms().find_map(|term| match self.items.get(&term.head_span())? {
            Item::Element(element) => Some(self.old.place(*element)),
            _ => None,
        })
    }

    fn statement(&mut self, statement: &Statement, span: Span, edits: &mut Vec<Edit>) {
        let outer = core::mem::take(&mut self.rescued);
        let text = self.text(span);
        if self.reprint == Reprint::WhatMustBe && self.keeps_statement(statement) {
            let first = edits.len();
            self.edit_statement(statement, edits);
            let comments: String = self.rescued.iter().flat_map(|comment| [comment, "\n", text.indent(span)]).collect();
            if !comments.is_empty() {
                edits.insert(first, Edit::new(span.before(), comments));
            }
        } else {
            let (mut survivors, mut bodies) = (Vec::new(), Vec::new());
            statement.terms().for_each(|term| self.salvage(term, &mut survivors, &mut bodies));
            bodies.sort_unstable();
            self.rescue(span, &bodies);
            let mut statements = core::mem::take(&mut self.rescued);
            statements.extend(self.printer.statements(&survivors, text.indent(span)));
            let trailing = text.trailing_comment(span).filter(|comment| self.carried.contains(comment));
            edits.push(text.replacement(span.to(trailing.unwrap_or(span)), &statements));
        }
        self.rescued = outer;
    }

    /// Finds what is left of a term that is printed again. Braces keep their text, with their own edits.
    fn salvage(&mut self, term: &Term, survivors: &mut Vec<ElementId>, bodies: &mut Vec<Span>) {
        let element = self.settled(term.head_span());
        survivors.extend(element);
        term.ends().iter().for_each(|end| self.salvage(&end.target, survivors, bodies));
        if let (Some(element), Some(body)) = (element, &term.body) {
            let mut edits = Vec::new();
            self.body(element, body, &mut edits);
            self.printer.bodies.insert(element, self.text(body.span).edited(body.span, edits));
            bodies.push(body.span);
        }
    }

    pub(super) fn body(&mut self, owner: ElementId, body: &Block, edits: &mut Vec<Edit>) {
        if has_own_graph(body) && self.printer.graph_header(self.new.graphs(owner)[0]).is_some() {
            // Plain braces cannot say a graph's name, type or attributes.
            let text = self.printer.body(owner, self.text(body.span).indent(body.span)).unwrap_or_default();
            return self.replace(body.span, text, edits);
        }
        let (graphs, indent) = (self.new.graphs(owner), self.text(body.span).inner_indent(body));
        let has_parts = body.items.iter().any(|item| matches!(item.kind, ItemKind::Part(_)));
        if graphs.len() > 1 && has_own_graph(body) && !has_parts && self.new.contents(graphs[0]).next().is_none() {
            // Braces that hold only `graph` blocks are no graph themselves, so the emptied one must be spelled out.
            edits.push(Edit::new(Span { end: body.span.start + 1, ..body.span }, "{ graph { }".into()));
        }
        let gained = graphs[self.old.graphs(owner).len()..]
            .iter()
            .map(|&graph| self.printer.graph_block(graph, &indent))
            .collect();
        self.block(body, gained, edits);
    }

    fn graph_item(&mut self, block: &GraphBlock, span: Span, edits: &mut Vec<Edit>) {
        let (Some(Item::Graph(graph)), Some(body)) = (self.survivor(span), &block.body) else { return };
        if let Some(header) = self.changed(|printer| printer.graph_header(graph)) {
            let (span, text) = (span.to(body.span.before()), self.text(span));
            let comments =
                text.comments_in(span).iter().flat_map(|&comment| [text.slice(comment), "\n", text.indent(span)]);
            edits.push(Edit::new(span, comments.chain([header.as_deref().unwrap_or("graph"), " "]).collect()));
        }
        self.block(body, Vec::new(), edits);
    }

    /// The statements about the model as a whole: its own ports, and its name, type and attributes.
    pub(super) fn model_header(&mut self, files: &mut [Vec<Edit>]) {
        let ports = self.changed(|printer| printer.ports(None));
        self.restate(ports, |kind| matches!(kind, ItemKind::Ports(_)), files);
        let header = self.changed(|printer| Some(printer.graph_header(GraphId::TOP)? + ";"));
        self.restate(header, |kind| matches!(kind, ItemKind::Graph(_)), files);
    }

    /// Puts a changed statement in the place of all those that said the same thing.
    fn restate(&mut self, change: Option<Option<String>>, said_it: fn(&ItemKind) -> bool, files: &mut [Vec<Edit>]) {
        let Some(mut statement) = change else { return };
        for item in top_items(&self.loaded.trees).into_iter().filter(|item| said_it(&item.kind)) {
            self.rescue(item.span, &[]);
            let statements: Vec<String> = self.rescued.drain(..).chain(statement.take()).collect();
            files[item.span.file as usize].push(self.text(item.span).replacement(item.span, &statements));
        }
        let block = &self.loaded.trees[0].block;
        files[0].extend(statement.map(|statement| self.text(block.span).addition_in(block, &[statement])));
    }

    /// What `print` gives for the new graph, if that differs from what it gives for the old.
    pub(super) fn changed<T: PartialEq>(&self, print: impl Fn(&Printer) -> T) -> Option<T> {
        Some(print(&self.printer)).filter(|new| *new != print(&self.old_printer))
    }

    fn keeps_statement(&self, statement: &Statement) -> bool {
        let keeps_arrow = |(arrow, terms): (&Arrow, [&Term; 2])| {
            self.settled(arrow.edge.head_span()).is_some_and(|edge| {
                let is_undirected = |graph: &Graph| graph.schema().is_undirected(graph.type_of(edge));
                let keeps_side = |side: usize| {
                    let target = |graph: &Graph| graph.handle(graph.target(EndId::of_edge(edge, side)));
                    // A name that serves this arrow alone can be replaced by another.
                    target(self.old) == target(self.new)
                        || (statement.links.len() == 1 && matches!(terms[side].head, Head::Reference(_)))
                };
                keeps_side(0) && keeps_side(1) && is_undirected(self.old) == is_undirected(self.new)
            })
        };
        statement.terms().all(|term| self.keeps_term(term)) && statement.arrows().all(keeps_arrow)
    }

    /// Whether a term can be edited in place: all that it declares stays, or goes together with its end.
    fn keeps_term(&self, term: &Term) -> bool {
        let keeps_end = |end: &End| match (self.survivor(end.span), &end.target.head) {
            (Some(Item::End(kept)), Head::Declaration(target)) => {
                self.settled(target.span) == Some(self.new.target(kept)) && self.keeps_term(&end.target)
            }
            (Some(_), _) => true,
            (None, _) => !self.has_survivor(&end.target),
        };
        matches!(term.head, Head::Reference(_))
            || (self.settled(term.head_span()).is_some() && term.ends().iter().all(keeps_end))
    }

    fn has_survivor(&self, term: &Term) -> bool {
        self.settled(term.head_span()).is_some() || term.ends().iter().any(|end| self.has_survivor(&end.target))
    }
}
