//! A parsed document: flat lists of offsets into its text, so it is small and nothing about it recurses.

use std::ops::Range;

use crate::findings::Findings;

pub(crate) struct Tree<'a> {
    pub(super) source: &'a str,
    /// The texts that differ from their spelling. Their offsets go on from the end of the source.
    pub(super) unescaped: String,
    /// In the order of their start tags.
    pub(super) elements: Vec<Record>,
    pub(super) attributes: Vec<[Span; 2]>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

pub(super) struct Record {
    pub name: Span,
    /// Where the name goes on after its prefix.
    pub local_start: u32,
    pub text: Span,
    pub first_attribute: u32,
    pub parent: u32,
    /// The first element that is not inside this one.
    pub after: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

impl Tree<'_> {
    pub fn root(&self) -> Element<'_> {
        Element { tree: self, index: 0 }
    }

    /// A name is always spelled in the source, and comparing it needs no characters.
    #[inline]
    fn spelling(&self, span: Span) -> &[u8] {
        &self.source.as_bytes()[span.start as usize..span.end as usize]
    }

    #[inline]
    fn text(&self, span: Span) -> &str {
        let (start, end, border) = (span.start as usize, span.end as usize, self.source.len());
        if end <= border { &self.source[start..end] } else { &self.unescaped[start - border..end - border] }
    }
}

impl<'t> Element<'t> {
    fn record(self) -> &'t Record {
        &self.tree.elements[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// Its position among all elements of the document, which makes a key for it.
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// Without its prefix.
    pub fn name(self) -> &'t str {
        self.tree.text(Span { start: self.record().local_start, ..self.record().name })
    }

    #[inline]
    pub fn has_name(self, name: &str) -> bool {
        self.tree.spelling(Span { start: self.record().local_start, ..self.record().name }) == name.as_bytes()
    }

    /// With its prefix.
    pub fn full_name(self) -> &'t str {
        self.tree.text(self.record().name)
    }

    /// The bytes of its name in the start tag, for messages.
    pub fn range(self) -> Range<usize> {
        self.record().name.start as usize..self.record().name.end as usize
    }

    /// The text directly in it, padding included. Mere spacing between child elements is no text.
    pub fn text(self) -> &'t str {
        self.tree.text(self.record().text)
    }

    /// Each name with its prefix, and each value, padding included.
    pub fn attributes(self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.spans().iter().map(move |&[name, value]| (self.tree.text(name), self.tree.text(value)))
    }

    #[inline]
    fn spans(self) -> &'t [[Span; 2]] {
        let tree = self.tree;
        let end = tree.elements.get(self.index() + 1).map_or(tree.attributes.len(), |it| it.first_attribute as usize);
        &tree.attributes[self.record().first_attribute as usize..end]
    }

    /// The attribute that is spelled exactly so, such as `id` or `xmi:id`.
    pub fn get(self, full_name: &str) -> Option<&'t str> {
        self.find(|name| name == full_name.as_bytes())
    }

    /// That attribute, or else one whose name differs only in case.
    pub fn get_in_any_case(self, full_name: &str) -> Option<&'t str> {
        let loosely = self.find(|name| name.eq_ignore_ascii_case(full_name.as_bytes()))?;
        self.get(full_name).or(Some(loosely))
    }

    #[inline]
    fn find(self, is_it: impl Fn(&[u8]) -> bool) -> Option<&'t str> {
        self.spans().iter().find(|[name, _]| is_it(self.tree.spelling(*name))).map(|[_, value]| self.tree.text(*value))
    }

    /// The first attribute of this name, with any prefix or none.
    pub fn get_local(self, name: &str) -> Option<&'t str> {
        let is_it =
            |full: &str| full.strip_suffix(name).is_some_and(|it| it.is_empty() || it.ends_with(':') && it != "xmlns:");
        self.attributes().find(|attribute| is_it(attribute.0)).map(|attribute| attribute.1)
    }

    /// Counts the attributes that a reader has no use for. Those that only steer a parser say nothing of the model.
    pub fn count_other_attributes(self, known: &[&str], findings: &mut Findings) {
        let steers = |name: &str| ["xml", "xsi:", "parse."].iter().any(|start| name.starts_with(start));
        for (name, _) in self.attributes() {
            if !known.iter().any(|it| it.eq_ignore_ascii_case(name)) && !steers(name) {
                findings.count(self.range(), "XML attributes that the format does not have there, left out", name);
            }
        }
    }

    /// Counts the text of an element that should hold only others.
    pub fn count_text(self, findings: &mut Findings) {
        if !self.text().trim().is_empty() {
            findings.count(self.range(), "texts outside any value, left out", self.text().trim());
        }
    }

    /// What a prefix stands for here, without padding. The empty prefix gives the default namespace.
    pub fn namespace_of(self, prefix: &str) -> Option<&'t str> {
        let name = if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") };
        std::iter::successors(Some(self), |element| element.parent()).find_map(|it| it.get(&name)).map(str::trim)
    }

    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.at(self.record().parent))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: u32| (index < self.record().after).then(|| self.at(index));
        std::iter::successors(inside(self.index + 1), move |child| inside(child.record().after))
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.has_name(name))
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    /// All that is inside it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.record().after).map(move |index| self.at(index))
    }
}
