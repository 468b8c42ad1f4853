//! Edits within a statement that stays: one for each name, type, value, end or other piece that has changed.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{ElementId, EndId, Graph, Item, Kind};

use super::{Edit, Editor};
use crate::print::{INDENT, attribute, attribute_list, attribute_value, lines, print_name};
use crate::source::Span;
use crate::syntax::{AttributeList, Declaration, End, EndList, Head, Statement, Term};

impl Editor<'_> {
    pub(super) fn edit_statement(&mut self, statement: &Statement, edits: &mut Vec<Edit>) {
        statement.terms().for_each(|term| self.edit_term(term, edits));
        // A reference in the middle of a chain serves two edges, and is edited once.
        let mut edited = None;
        for (arrow, sides) in statement.arrows() {
            let Some(edge) = self.settled(arrow.edge.head_span()) else { continue };
            for (side, term) in sides.into_iter().enumerate().filter(|(_, term)| Some(term.span) != edited) {
                self.edit_reference(term, EndId::of_edge(edge, side), edits);
            }
            edited = sides.iter().map(|term| term.span).max();
            if [0, 1].map(|side| self.printer.places.get(&EndId::of_edge(edge, side)).copied()) != arrow.places {
                let places = self.printer.arrow_places(edge);
                self.edit_piece(arrow.places_span, arrow.edge.span.after(), places, edits);
            }
        }
    }

    fn edit_term(&mut self, term: &Term, edits: &mut Vec<Edit>) {
        let (Head::Declaration(head), Some(element)) = (&term.head, self.settled(term.head_span())) else { return };
        let first = edits.len();
        self.edit_head(head, element, edits);
        self.edit_attributes(element.into(), term.attributes.as_ref(), head.span.after(), edits);

        let written = [
            term.ends.as_ref().map(|it| it.span),
            term.attributes.as_ref().map(|it| it.span),
            term.level.map(|it| it.1),
            term.ports.as_ref().map(|it| it.span),
        ];
        let tail = written.into_iter().flatten().max().unwrap_or(head.span).after();
        let indent = self.text(tail).indent(term.span);
        match &term.ends {
            Some(list) => self.edit_ends(element, list, edits),
            None if self.new.kind(element) == Kind::Omniedge && self.new.arity(element) > 0 => {
                let ends: Vec<String> =
                    self.new.ends(element).map(|end| self.printer.end(end, &mut &[][..], indent)).collect();
                edits.push(Edit::new(tail, format!("[{}]", ends.join(", "))));
            }
            None => {}
        }
        if term.level.map_or(self.printer.level(element).is_some(), |level| level.0 != self.new.level(element)) {
            self.edit_piece(term.level.map(|level| level.1), tail, self.printer.level(element), edits);
        }
        let is_retyped = self.old.type_of(element) != self.new.type_of(element);
        if let Some(ports) = self
            .changed(|printer| printer.ports(Some(element)))
            .or_else(|| is_retyped.then(|| self.printer.ports(Some(element))))
        {
            self.edit_piece(term.ports.as_ref().map(|list| list.span), tail, ports, edits);
        }
        match &term.body {
            Some(body) => self.body(element, body, edits),
            None => edits.extend(self.printer.body(element, indent).map(|body| Edit::new(tail, format!(" {body}")))),
        }
        // `-->` has room for nothing until its type is written out.
        let is_stating_places = self.new.kind(element) == Kind::Edge && self.printer.arrow_places(element).is_some();
        if head.ty.is_none()
            && (edits.len() > first
                || is_stating_places
                || is_retyped
                || self.printer.names.get(self.new, element).is_some())
        {
            let name = self.printer.names.get(self.new, element).map(print_name).unwrap_or_default();
            edits.insert(first, Edit::new(head.span, format!("{name}:{}", print_name(self.new.type_name(element)))));
        }
    }

    fn edit_head(&mut self, head: &Declaration, element: ElementId, edits: &mut Vec<Edit>) {
        let Some(ty) = head.ty else { return };
        let (text, name) = (self.text(head.span), self.printer.names.get(self.new, element));
        match (head.name, name.filter(|&name| Some(name) != self.old.name(element)).map(print_name)) {
            (Some(old), Some(name)) => edits.push(Edit::new(old.0, name)),
            (None, Some(name)) => {
                edits.push(Edit::new(
                    head.span.before(),
                    format!("{}{name}", if text.touches_word(head.span) { " " } else { "" }),
                ));
                let needs_gap = ty.0.start == head.span.start + 1 && self.new.kind(element) != Kind::Edge;
                edits.extend(needs_gap.then(|| Edit::new(ty.0.before(), " ".into())));
            }
            (_, None) => {}
        }
        if self.old.type_of(element) != self.new.type_of(element) {
            edits.push(Edit::new(ty.0, print_name(self.new.type_name(element))));
        }
    }

    /// `at` is where a list goes if there is none.
    fn edit_attributes(&mut self, item: Item, list: Option<&AttributeList>, at: Span, edits: &mut Vec<Edit>) {
        let (old, new) = (self.old, self.new);
        let is_retyped = old.type_of(item) != new.type_of(item);
        if !is_retyped && old.attributes(item).eq(new.attributes(item)) {
            return;
        }
        let Some(list) = list.filter(|list| !is_retyped && !list.entries.is_empty()) else {
            return self.replace(list.map_or(at, |list| list.span), attribute_list(new, item), edits);
        };
        let mut written = HashSet::new();
        for (name, value) in &list.entries {
            let name = self.loaded.sources.name(*name);
            if let Some(changed) = new.get(item, &name).filter(|&now| Some(now) != old.get(item, &name)) {
                self.replace(value.span, attribute_value(new, item, &name, changed), edits);
            }
            written.insert(name);
        }
        let added = new.stated_attributes(item).filter(|(name, _)| !written.contains(*name));
        let text: String = added.map(|(name, value)| format!(", {}", attribute(new, item, name, value))).collect();
        edits.extend(list.entries.last().filter(|_| !text.is_empty()).map(|last| Edit::new(last.1.span.after(), text)));
    }

    /// Replaces, removes or adds a piece that stands apart by a blank.
    fn edit_piece(&mut self, written: Option<Span>, at: Span, piece: Option<String>, edits: &mut Vec<Edit>) {
        match (written, piece) {
            (Some(span), Some(piece)) => self.replace(span, piece, edits),
            (Some(span), None) => self.replace(self.text(span).with_blanks_before(span), "", edits),
            (None, Some(piece)) => edits.push(Edit::new(at, format!(" {piece}"))),
            (None, None) => {}
        }
    }

    fn edit_ends(&mut self, omniedge: ElementId, list: &EndList, edits: &mut Vec<Edit>) {
        let text = self.text(list.span);
        let whole = |end: &End| end.comma.map_or(end.span, |comma| end.span.to(comma));
        let kept = |editor: &Self, end: &End| match editor.survivor(end.span) {
            Some(Item::End(kept)) => Some(kept),
            _ => None,
        };
        let survivors: Vec<(&End, EndId)> = list.ends.iter().filter_map(|end| Some((end, kept(self, end)?))).collect();
        let indent = text.indent(list.ends.last().map_or(list.span, |last| last.span));
        let gained = self.new.ends(omniedge).skip(survivors.len());
        let gained: Vec<String> = gained.map(|end| self.printer.end(end, &mut &[][..], indent)).collect();

        let has_own_line = |end: &End| text.line_start(end.span).is_some() && text.next_line(whole(end)).is_some();
        let is_unchanged = gained.is_empty() && survivors.len() == list.ends.len();
        if is_unchanged || (!list.ends.is_empty() && list.ends.iter().all(has_own_line)) {
            survivors.into_iter().for_each(|(end, kept)| self.edit_end(end, kept, edits));
            for end in list.ends.iter().filter(|end| kept(self, end).is_none()).collect::<Vec<_>>() {
                self.rescue(whole(end), &[]);
                edits.push(text.removal(whole(end)));
            }
            edits.extend(
                list.ends.last().filter(|_| !gained.is_empty()).map(|last| text.addition_after(whole(last), &gained)),
            );
            return;
        }
        let mut ends = Vec::new();
        for &(end, kept) in &survivors {
            let mut inner = Vec::new();
            self.edit_end(end, kept, &mut inner);
            ends.push(text.edited(end.span, inner));
        }
        ends.extend(gained);
        self.rescue(list.span, &survivors.iter().map(|survivor| survivor.0.span).collect::<Vec<_>>());
        let outer = text.indent(list.span);
        let is_tall = text.slice(list.span).contains('\n') && !ends.is_empty();
        let inside =
            if is_tall { format!("{}\n{outer}", lines(&ends, &format!("{outer}{INDENT}"))) } else { ends.join(", ") };
        edits.push(Edit::new(list.span, format!("[{inside}]")));
    }

    fn edit_end(&mut self, written: &End, end: EndId, edits: &mut Vec<Edit>) {
        self.edit_term(&written.target, edits);
        self.edit_reference(&written.target, end, edits);
        if let Some(role) = self.changed(|printer| printer.role(end)) {
            self.replace(
                written.direction.map_or(written.role.0, |direction| direction.1.to(written.role.0)),
                role,
                edits,
            );
        }
        self.edit_attributes(end.into(), written.attributes.as_ref(), written.role.0.after(), edits);
        let place = self.printer.places.get(&end).copied();
        if place != written.place.map(|place| place.0) {
            self.edit_piece(
                written.place.map(|place| place.1),
                written.span.after(),
                place.map(|place| format!("at {place}")),
                edits,
            );
        }
    }

    /// Rewrites the reference of an end whose target is another now, or has another name, owner or part.
    fn edit_reference(&mut self, term: &Term, end: EndId, edits: &mut Vec<Edit>) {
        fn identity(graph: &Graph, end: EndId) -> impl PartialEq {
            let target = graph.target(end);
            let holder = graph.owner(target).filter(|_| graph.kind(target) == Kind::Port).unwrap_or(target);
            ([target, holder].map(|element| (graph.handle(element), graph.name(element))), graph.part(target))
        }
        if let Head::Reference(reference) = &term.head
            && identity(self.old, end) != identity(self.new, end)
        {
            let text = self.printer.names.refer(self.new, self.new.omniedge_of(end), self.new.target(end));
            self.replace(reference.span, text, edits);
        }
    }
}
