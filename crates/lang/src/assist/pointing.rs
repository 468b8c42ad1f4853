//! Which element a place in the text is about.

use omnigraph_graph::{ElementId, Item};

use crate::source::Span;
use crate::syntax::{Block, Head, ItemKind, PartHome, Term};
use crate::{Index, Symbol};

impl Index {
    /// The element that is named at this byte, else the innermost one whose declaration holds it.
    pub fn element_at(&self, file: &str, offset: usize) -> Option<ElementId> {
        let (document, graph) = (&self.document, self.document.graph());
        if let Some((Symbol::Element(name), _)) = self.symbol_at(file, offset) {
            return graph.named(name);
        }
        let declared_at = |span: Span| match document.origins.items.iter().find(|origin| origin.0 == span)?.1 {
            Item::Element(element) => Some(element).filter(|&element| graph.is_alive(element)),
            _ => None,
        };
        let term = in_block(&document.loaded.trees[self.file_number(file)? as usize].block, offset)?;
        if let Some(port) = term.ports().iter().find(|port| holds(port.name.0, offset)) {
            return declared_at(port.name.0);
        }
        match &term.head {
            Head::Declaration(declaration) => declared_at(declaration.span),
            Head::Reference(reference) => {
                let name = |name| document.loaded.sources.name(name);
                let element = graph.named(&name(reference.name))?;
                reference.port.map_or(Some(element), |port| graph.port(element, &name(port)))
            }
        }
    }
}

fn in_block(block: &Block, offset: usize) -> Option<&Term> {
    match &block.items.iter().rfind(|item| holds(item.span, offset))?.kind {
        ItemKind::Statement(statement) => {
            let arrows = statement.links.iter().map(|link| (link.0.span, &link.0.edge));
            let mut all = statement.terms().map(|term| (term.span, term)).chain(arrows);
            Some(in_term(all.find(|&(span, _)| holds(span, offset))?.1, offset))
        }
        ItemKind::Graph(graph) => in_block(graph.body.as_ref()?, offset),
        ItemKind::Part(part) => match &part.home {
            PartHome::Here(inner) => in_block(inner, offset),
            _ => None,
        },
        _ => None,
    }
}

fn in_term(term: &Term, offset: usize) -> &Term {
    let target = term.ends().iter().map(|end| &end.target).find(|target| holds(target.span, offset));
    let inner = target.map(|target| in_term(target, offset));
    inner.or_else(|| in_block(term.body.as_ref()?, offset)).unwrap_or(term)
}

fn holds(span: Span, offset: usize) -> bool {
    (span.start as usize..=span.end as usize).contains(&offset)
}
