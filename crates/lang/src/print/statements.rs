//! A run of siblings as statements.

use alloc::{format, string::String, vec::Vec};

use omnigraph_graph::{ElementId, EndId, Kind};

use super::values::write_word;
use super::{INDENT, Printer, WIDTH, attribute_list, direction, lines, print_name};

impl Printer<'_> {
    /// An element can be declared in passing only if it is the next in order, since colons give the order.
    pub fn statements(&mut self, mut rest: &[ElementId], indent: &str) -> Vec<String> {
        let mut statements = Vec::new();
        while let (all, Some(&first)) = (rest, rest.split_off_first()) {
            let statement = match self.graph.kind(first) {
                Kind::Edge => {
                    let [source, target] = self.sides(first);
                    let is_backward =
                        rest.first() == Some(&source) && self.can_start_at(first, target) && source != target;
                    let start = if is_backward { target } else { source };
                    let text = self.names.refer(self.graph, first, start);
                    self.chain(text, start, first, &mut rest, indent)
                }
                _ => match self.next_link(first, &mut rest) {
                    Some(edge) => {
                        let text = self.declaration(first, &mut &[][..], indent);
                        self.chain(text, first, edge, &mut rest, indent)
                    }
                    None => self.declaration(first, &mut rest, indent),
                },
            };
            let declared = all[..all.len() - rest.len()].iter().filter(|_| !self.comments.is_empty());
            let comments = declared.filter_map(|element| self.comments.get(element)).flatten();
            let above: String = comments.flat_map(|comment| [comment, "\n", indent]).collect();
            statements.push(if above.is_empty() { statement } else { above + &statement });
        }
        statements
    }

    /// Goes on from `near`, whose text is given, over `edge`, and further while that spares a name.
    fn chain(
        &mut self,
        mut text: String,
        mut near: ElementId,
        mut edge: ElementId,
        rest: &mut &[ElementId],
        indent: &str,
    ) -> String {
        let mut line_start = 0;
        loop {
            let [source, target] = self.sides(edge);
            let (open, close, far) = match source == near {
                true if self.graph.schema().is_undirected(self.graph.type_of(edge)) => ("-", "-", target),
                true => ("-", "->", target),
                false => ("<-", "-", source),
            };
            let inside = self.declaration(edge, &mut &[][..], indent)
                + &self.arrow_places(edge).map(|it| format!(" {it}")).unwrap_or_default();
            let is_declared = self.take_if_next(far, rest);
            let far_text = if is_declared {
                self.declaration(far, &mut &[][..], indent)
            } else {
                self.names.refer(self.graph, edge, far)
            };
            let link = format!("{open}{inside}{close} {far_text}");
            if text.len() - line_start > WIDTH / 3
                && text.len() - line_start + link.len() > WIDTH
                && !text.ends_with('}')
            {
                line_start = text.len();
                text.extend(["\n", indent, INDENT, &link]);
            } else {
                text.extend([" ", &link]);
            }
            match is_declared.then(|| self.next_link(far, rest)).flatten() {
                Some(next) => (near, edge) = (far, next),
                None => return text,
            }
        }
    }

    /// Takes the next element if it is an edge at this anonymous node.
    fn next_link(&self, node: ElementId, rest: &mut &[ElementId]) -> Option<ElementId> {
        let graph = self.graph;
        let is_link = |&edge: &ElementId| graph.kind(edge) == Kind::Edge && self.can_start_at(edge, node);
        let edge = rest
            .first()
            .copied()
            .filter(is_link)
            .filter(|_| graph.kind(node) == Kind::Node && graph.name(node).is_none())?;
        rest.split_off_first();
        Some(edge)
    }

    fn can_start_at(&self, edge: ElementId, near: ElementId) -> bool {
        let [source, target] = self.sides(edge);
        source == near || (target == near && !self.graph.schema().is_undirected(self.graph.type_of(edge)))
    }

    fn take_if_next(&self, element: ElementId, rest: &mut &[ElementId]) -> bool {
        let is_plain = self.graph.graphs(element).is_empty() || self.graph.name(element).is_none();
        let is_next = rest.first() == Some(&element) && self.graph.kind(element) == Kind::Node && is_plain;
        *rest = &rest[usize::from(is_next)..];
        is_next
    }

    fn sides(&self, edge: ElementId) -> [ElementId; 2] {
        [0, 1].map(|side| self.graph.target(EndId::of_edge(edge, side)))
    }

    /// An element with its pieces. An omniedge takes those of its targets from `rest` that come next.
    fn declaration(&mut self, element: ElementId, rest: &mut &[ElementId], indent: &str) -> String {
        let (graph, view) = (self.graph, self.view);
        let separator = if graph.kind(element) == Kind::Edge { ":" } else { ": " };
        let name = self.names.get(graph, element).map_or(":".into(), |name| print_name(name) + separator);
        let mut text = name + &print_name(graph.type_name(element)) + &attribute_list(graph, element.into());
        if graph.kind(element) == Kind::Omniedge {
            let inner = format!("{indent}{INDENT}");
            let ends: Vec<String> = view.ends(element).map(|end| self.end(end, rest, &inner)).collect();
            let width = indent.len() + text.len() + ends.iter().map(|end| end.len() + 2).sum::<usize>();
            text += &if width <= WIDTH {
                format!("[{}]", ends.join(", "))
            } else {
                format!("[{}\n{indent}]", lines(&ends, &inner))
            };
        }
        for piece in [self.level(element), self.ports(Some(element))].into_iter().flatten() {
            text.extend([" ", &piece]);
        }
        if let Some(body) = self.body(element, indent) {
            text.extend([
                if graph.kind(element) == Kind::Edge && !text.ends_with(|c: char| c.is_ascii_digit()) {
                    ""
                } else {
                    " "
                },
                &body,
            ]);
        }
        text
    }

    pub fn end(&mut self, end: EndId, rest: &mut &[ElementId], indent: &str) -> String {
        let (graph, target) = (self.graph, self.graph.target(end));
        let mut text = match self.take_if_next(target, rest) {
            true => self.declaration(target, &mut &[][..], indent),
            false => self.names.refer(graph, graph.omniedge_of(end), target),
        };
        text += " | ";
        text += &self.role(end);
        text += &attribute_list(graph, end.into());
        text.extend(self.places.get(&end).map(|place| format!(" at {place}")));
        text
    }

    /// With the end's direction, if that is not its role's.
    pub fn role(&self, end: EndId) -> String {
        let graph = self.graph;
        let is_own = graph.direction(end) != graph.schema().direction(graph.type_of(end));
        let mut text =
            direction(graph.direction(end)).filter(|_| is_own).map(|way| format!("{way} ")).unwrap_or_default();
        write_word(&mut text, graph.type_name(end), &["in", "out"]);
        text
    }

    pub fn level(&self, element: ElementId) -> Option<String> {
        let level = self.graph.level(element);
        (level != *self.graph.schema().levels(self.graph.type_of(element)).start()).then(|| format!("level {level}"))
    }

    /// `at(2, _)`, if an end of the edge states its place.
    pub fn arrow_places(&self, edge: ElementId) -> Option<String> {
        let places = [0, 1].map(|side| self.places.get(&EndId::of_edge(edge, side)));
        let [source, target] = places.map(|place| place.map_or("_".into(), |place| format!("{place}")));
        (places != [None; 2]).then(|| format!("at({source}, {target})"))
    }
}
