//! Takes the comments of a statement along when all that it declares has moved elsewhere.

use alloc::vec::Vec;

use omnigraph_graph::{ElementId, Item};

use super::Editor;
use crate::source::Span;
use crate::syntax::{Block, ItemKind, PartHome, Term};

impl Editor<'_> {
    /// In a block that `is_going` itself, the comments between statements go along too.
    pub(super) fn carry_comments(&mut self, block: &Block, is_going: bool) {
        let (text, mut gap) = (self.text(block.span), block.span.before());
        for item in &block.items {
            let end = text.trailing_comment(item.span).unwrap_or(item.span).after();
            match &item.kind {
                ItemKind::Statement(statement) => {
                    let mut survivors = Vec::new();
                    statement.terms().for_each(|term| self.visit(term, &mut survivors));
                    if let Some(&first) =
                        survivors.first().filter(|_| survivors.iter().all(|it| !self.is_settled[it.index()]))
                    {
                        self.carry(if is_going { gap } else { item.span }.to(end), first);
                    }
                }
                ItemKind::Graph(graph) => graph.body.iter().for_each(|body| self.carry_comments(body, is_going)),
                ItemKind::Part(part) => {
                    if let PartHome::Here(inner) = &part.home {
                        self.carry_comments(inner, is_going);
                    }
                }
                _ => {}
            }
            gap = end;
        }
    }

    fn visit(&mut self, term: &Term, survivors: &mut Vec<ElementId>) {
        if let Some(Item::Element(element)) = self.survivor(term.head_span()) {
            survivors.push(element);
        }
        term.ends().iter().for_each(|end| self.visit(&end.target, survivors));
        term.body.iter().for_each(|body| self.carry_comments(body, self.settled(term.head_span()).is_none()));
    }

    fn carry(&mut self, span: Span, element: ElementId) {
        let text = self.text(span);
        for &comment in text.comments_in(span).iter().filter(|&&comment| self.carried.insert(comment)) {
            self.printer.comments.entry(element).or_default().push(text.slice(comment).into());
        }
    }
}
