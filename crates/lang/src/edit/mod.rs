//! Turns a changed graph into small edits of the text that it came from.
//!
//! The changed graph is compared with the one that was loaded; handles tell which elements are still the same. A
//! statement whose elements all stay where they are is edited piece by piece. Any other is printed again from what is
//! left of it, with the comments in it moved above it, or along with what has moved. New elements follow the last statement of their graph and part.

mod blocks;
mod comments;
mod layout;
mod pieces;
mod text;

use alloc::{string::String, vec, vec::Vec};

use hashbrown::{HashMap, HashSet};
use omnigraph_graph::{ElementId, Graph, Item, Kind, Place, View};

use crate::lower::{Loaded, Origins};
use crate::print::{Printer, stated_places};
use crate::source::Span;
pub use layout::SpotChanges;
pub(crate) use layout::layout_edits;
pub(crate) use text::{Edit, Text};

/// Which statements are printed again.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reprint {
    WhatMustBe,
    All,
}

/// The edits to each file that make the text say `new`, which began as a clone of `old`. Invented names end in `tag`.
pub(crate) fn edits(
    loaded: &Loaded,
    origins: &Origins,
    old: &Graph,
    new: &Graph,
    reprint: Reprint,
    tag: &str,
) -> Vec<Vec<Edit>> {
    let (is_settled, arrivals) = compare(old, new);
    let stays = |element: ElementId| is_settled[element.index()];
    let is_undisturbed = |target: ElementId| {
        old.resolve(new.handle(target)).is_some()
            && new.ends_at(target).map(|end| new.handle(end)).eq(old.ends_at(target).map(|end| old.handle(end)))
            && new.ends_at(target).all(|end| stays(new.omniedge_of(end)))
    };
    let view = View::unclipped(new);
    let mut places = stated_places(&view, |target| !is_undisturbed(target));
    let mut undisturbed = HashMap::new();
    for &(end, place) in origins.places.iter().filter(|(end, _)| new.resolve(old.handle(*end)).is_some()) {
        let target = new.target(end);
        if new.is_stub(target) || *undisturbed.entry(target).or_insert_with(|| is_undisturbed(target)) {
            places.insert(end, place);
        }
    }

    let items = origins.items.iter().copied().collect();
    let old_view = View::unclipped(old);
    let (mut printer, old_printer) = (Printer::new(&view, places), Printer::new(&old_view, HashMap::new()));
    printer.names.tag = tag.into();
    let mut editor = Editor {
        loaded,
        origins,
        old,
        new,
        items,
        is_settled,
        arrivals,
        printer,
        old_printer,
        reprint,
        rescued: Vec::new(),
        carried: HashSet::new(),
    };
    loaded
        .trees
        .iter()
        .filter(|tree| !tree.comments.is_empty())
        .for_each(|tree| editor.carry_comments(&tree.block, false));
    let first_try = editor.files();
    if editor.printer.names.is_empty() { first_try } else { editor.files() }
}

/// By element, whether it can keep its declaration; and for each place, the elements that come after all of those.
fn compare(old: &Graph, new: &Graph) -> (Vec<bool>, HashMap<Place, Vec<ElementId>>) {
    let mut positions = vec![0; old.element_bound()];
    old.elements().zip(1..).for_each(|(element, position)| positions[element.index()] = position);
    let mut is_settled = vec![false; old.element_bound().max(new.element_bound())];
    let (mut reached, mut arrivals) = (HashMap::<Place, usize>::new(), HashMap::<Place, Vec<ElementId>>::new());
    for element in new.elements().filter(|&element| new.kind(element) != Kind::Port) {
        let (place, owner) = (new.place(element), new.owner(element));
        let reached = reached.entry(place).or_default();
        let stays = old.resolve(new.handle(element)).is_some()
            && (old.place(element), old.owner(element)) == (place, owner)
            && owner.is_none_or(|owner| is_settled[owner.index()])
            && positions[element.index()] > *reached;
        is_settled[element.index()] = stays;
        *reached = if stays { positions[element.index()] } else { usize::MAX };
        if !stays {
            arrivals.entry(place).or_default().push(element);
        }
    }
    (is_settled, arrivals)
}

struct Editor<'a> {
    loaded: &'a Loaded,
    origins: &'a Origins,
    old: &'a Graph,
    new: &'a Graph,
    items: HashMap<Span, Item>,
    is_settled: Vec<bool>,
    arrivals: HashMap<Place, Vec<ElementId>>,
    printer: Printer<'a>,
    old_printer: Printer<'a>,
    reprint: Reprint,
    /// Comments from replaced text in the current statement.
    rescued: Vec<String>,
    /// The comments that go along with an element that has moved.
    carried: HashSet<Span>,
}

impl<'a> Editor<'a> {
    fn files(&mut self) -> Vec<Vec<Edit>> {
        let mut files: Vec<Vec<Edit>> = Vec::new();
        for tree in &self.loaded.trees {
            let mut edits = Vec::new();
            self.block(&tree.block, Vec::new(), &mut edits);
            files.push(edits);
        }
        self.model_header(&mut files);
        files
    }

    fn text(&self, span: Span) -> Text<'a> {
        Text::new(self.loaded, span.file)
    }

    /// Replaces text, but not the comments in it.
    fn replace(&mut self, span: Span, text: impl Into<String>, edits: &mut Vec<Edit>) {
        self.rescue(span, &[]);
        edits.push(Edit::new(span, text.into()));
    }

    /// Keeps the comments in `span`, except for those in the spans `kept`, which are in order.
    fn rescue(&mut self, span: Span, kept: &[Span]) {
        let text = self.text(span);
        let is_kept = |comment: &Span| {
            kept.get(kept.partition_point(|kept| kept.end <= comment.start))
                .is_some_and(|kept| kept.start <= comment.start)
        };
        self.rescued.extend(
            text.comments_in(span)
                .iter()
                .filter(|comment| !is_kept(comment) && !self.carried.contains(*comment))
                .map(|&comment| text.slice(comment).into()),
        );
    }

    /// The item that a span declared, if it is still in the graph.
    fn survivor(&self, span: Span) -> Option<Item> {
        self.new.resolve(self.old.handle(*self.items.get(&span)?))
    }

    /// The element that a span declared, if the declaration can stay.
    fn settled(&self, span: Span) -> Option<ElementId> {
        match self.survivor(span)? {
            Item::Element(element) if self.is_settled[element.index()] => Some(element),
            _ => None,
        }
    }
}
