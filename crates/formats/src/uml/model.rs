//! A class model that belongs to no format. Readers fill one, and writers spell one out.

use std::ops::Range;

use crate::findings::{Findings, excerpt};

/// An element's position in [`Classes::elements`].
pub(crate) type Id = usize;

/// No element has more owners than this, since `.omni` text nests no deeper.
pub(crate) const MAX_DEPTH: usize = omnigraph_graph::MAX_NESTING;
/// The stereotype of what stands in for an element of another file.
pub(crate) const EXTERNAL: &str = "external";

#[derive(Default)]
pub(crate) struct Classes {
    /// What the file says of the whole.
    pub title: String,
    pub elements: Vec<Element>,
}

/// The types of the `uml` language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    Package,
    #[default]
    Class,
    Interface,
    DataType,
    Enumeration,
    Note,
    Association,
    AssociationClass,
    Generalization,
    GeneralizationSet,
    Realization,
    Dependency,
    Constraint,
    Subsets,
    Annotates,
}

#[derive(Clone, Default)]
pub(crate) struct Element {
    pub kind: Kind,
    pub owner: Option<Id>,
    /// Of a note, its text; of a constraint, what stands in its braces.
    pub name: String,
    /// All but the keyword of its kind, with commas.
    pub stereotype: String,
    pub is_abstract: bool,
    pub attributes: Vec<String>,
    pub operations: Vec<String>,
    pub literals: Vec<String>,
    /// Of an edge, its source and its target.
    pub ends: Vec<End>,
    pub is_covering: bool,
    pub is_disjoint: bool,
    /// Documentation, which is not drawn.
    pub comment: String,
    pub level: u32,
    /// Where its file has it, in bytes.
    pub at: usize,
}

#[derive(Clone, Default)]
pub(crate) struct End {
    pub target: Id,
    pub name: String,
    pub multiplicity: String,
    pub aggregation: Aggregation,
    pub is_navigable: bool,
    pub qualifiers: Vec<String>,
    pub modifier: String,
}

/// What the target of an end is to the other end's.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Aggregation {
    #[default]
    None,
    Shared,
    Composite,
}

/// One step of a walk through the nesting.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// An element without contents.
    Leaf(Id),
    Enter(Id),
    Leave,
}

impl Kind {
    pub const NAMED: [(Self, &'static str); 15] = [
        (Self::Package, "Package"),
        (Self::Class, "Class"),
        (Self::Interface, "Interface"),
        (Self::DataType, "DataType"),
        (Self::Enumeration, "Enumeration"),
        (Self::Note, "Note"),
        (Self::Association, "Association"),
        (Self::AssociationClass, "AssociationClass"),
        (Self::Generalization, "Generalization"),
        (Self::GeneralizationSet, "GeneralizationSet"),
        (Self::Realization, "Realization"),
        (Self::Dependency, "Dependency"),
        (Self::Constraint, "Constraint"),
        (Self::Subsets, "Subsets"),
        (Self::Annotates, "Annotates"),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }

    /// Its default stereotype.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Interface => "interface",
            Self::DataType => "dataType",
            Self::Enumeration => "enumeration",
            _ => "",
        }
    }

    pub fn is_classifier(self) -> bool {
        matches!(self, Self::Class | Self::Interface | Self::DataType | Self::Enumeration)
    }

    /// Whether a dependency can end at it.
    pub fn is_named_element(self) -> bool {
        self.is_classifier() || self == Self::Package
    }

    pub fn is_node(self) -> bool {
        self.is_named_element() || self == Self::Note
    }
}

impl Element {
    pub fn add_stereotype(&mut self, word: &str) {
        let word = word.trim();
        // Only the first few are compared, so that a long list costs no quadratic time.
        let compared = &self.stereotype[..self.stereotype.floor_char_boundary(1000)];
        if word != self.kind.keyword() && !compared.split(", ").any(|known| known == word) {
            append(&mut self.stereotype, ", ", word);
        }
    }

    /// Takes a stereotype of a diagram, which may say what kind of classifier this is.
    pub fn annotate(&mut self, word: &str) {
        match (self.kind, &*word.trim().to_lowercase()) {
            (Kind::Class | Kind::Interface, "interface") => self.kind = Kind::Interface,
            (Kind::Class | Kind::Enumeration, "enum" | "enumeration") => self.kind = Kind::Enumeration,
            (Kind::Class, "datatype") => self.kind = Kind::DataType,
            (kind, "abstract") if kind.is_classifier() => self.is_abstract = true,
            _ => self.add_stereotype(word),
        }
    }

    pub fn has_members(&self) -> bool {
        !(self.attributes.is_empty() && self.operations.is_empty() && self.literals.is_empty())
    }
}

impl End {
    pub fn at(target: Id) -> Self {
        Self { target, ..Self::default() }
    }
}

impl Classes {
    pub fn add(&mut self, kind: Kind, owner: Option<Id>, name: &str, at: usize) -> Id {
        self.elements.push(Element { kind, owner, name: name.into(), at, ..Element::default() });
        self.elements.len() - 1
    }

    /// Adds a relation with plain ends. Its place is found when it is printed.
    pub fn relate(&mut self, kind: Kind, targets: &[Id], at: usize) -> Id {
        let id = self.add(kind, None, "", at);
        self[id].ends = targets.iter().copied().map(End::at).collect();
        id
    }

    /// From the inside out, and at most one more than the limit allows.
    pub fn owners(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self[id].owner, |&owner| self[owner].owner).take(MAX_DEPTH + 1)
    }

    pub fn ids(&self) -> Range<Id> {
        0..self.elements.len()
    }

    /// All that has ends, each after the relations that it can end at.
    pub fn relations(&self) -> Vec<Id> {
        let mut relations: Vec<Id> = self.ids().filter(|&id| !self[id].kind.is_node()).collect();
        relations.sort_by_key(|&id| match self[id].kind {
            Kind::Association | Kind::Generalization | Kind::Realization | Kind::Dependency => 0,
            Kind::Annotates => 2,
            _ => 1,
        });
        relations
    }

    /// These elements in pre-order, siblings as they come.
    pub fn walk(&self, order: &[Id]) -> Vec<Step> {
        let (mut pending, mut contents) = (Vec::new(), vec![Vec::new(); self.elements.len()]);
        for &id in order.iter().rev() {
            self[id].owner.map_or(&mut pending, |owner| &mut contents[owner]).push(Step::Leaf(id));
        }
        let mut steps = Vec::new();
        while let Some(step) = pending.pop() {
            match step {
                Step::Leaf(id) if !contents[id].is_empty() => {
                    steps.push(Step::Enter(id));
                    pending.push(Step::Leave);
                    pending.append(&mut contents[id]);
                }
                _ => steps.push(step),
            }
        }
        steps
    }

    /// How a message or a note speaks of an element: by its name, or else by what it joins.
    pub fn describe(&self, id: Id) -> String {
        let mut text = excerpt(&self[id].name);
        if text.is_empty() {
            self[id].ends.iter().take(4).for_each(|end| append(&mut text, " - ", &excerpt(&self[end.target].name)));
        }
        if text.is_empty() { self[id].kind.name().into() } else { text }
    }

    /// Counts an element among those of which `what` is said.
    pub fn report(&self, id: Id, what: &str, findings: &mut Findings) {
        findings.count(self[id].at..self[id].at, what, &self.describe(id));
    }

    /// By element, whether an end points at it.
    pub fn targets(&self) -> Vec<bool> {
        let mut is_target = vec![false; self.elements.len()];
        self.elements.iter().flat_map(|element| &element.ends).for_each(|end| is_target[end.target] = true);
        is_target
    }

    /// Removes elements and the ends at them, which changes the ids. Their contents move up.
    pub fn remove(&mut self, is_gone: &[bool]) {
        let mut next = 0..;
        let new_ids: Vec<Option<Id>> =
            is_gone.iter().map(|&is_gone| if is_gone { None } else { next.next() }).collect();
        let owners: Vec<_> = self.ids().map(|id| self.owners(id).find_map(|owner| new_ids[owner])).collect();
        for ((mut element, owner), new_id) in std::mem::take(&mut self.elements).into_iter().zip(owners).zip(&new_ids) {
            element.owner = owner;
            element.ends.retain_mut(|end| new_ids[end.target].map(|target| end.target = target).is_some());
            self.elements.extend(new_id.map(|_| element));
        }
    }
}

impl std::ops::Index<Id> for Classes {
    type Output = Element;

    fn index(&self, id: Id) -> &Element {
        &self.elements[id]
    }
}

impl std::ops::IndexMut<Id> for Classes {
    fn index_mut(&mut self, id: Id) -> &mut Element {
        &mut self.elements[id]
    }
}

/// Adds to a list that is kept as text. Nothing is added for an empty item.
pub(crate) fn append(list: &mut String, separator: &str, item: &str) {
    if !list.is_empty() && !item.is_empty() {
        list.push_str(separator);
    }
    list.push_str(item);
}

/// The text between two marks, or nothing if there is no text.
pub(crate) fn enclosed(open: &str, text: &str, close: &str) -> String {
    if text.is_empty() { String::new() } else { [open, text, close].concat() }
}
