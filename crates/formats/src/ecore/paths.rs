//! How Ecore refers to an element: `#//shop/Order/items`, `/1/Order`, `//@eClassifiers.3`, or an id.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::uml::stubs::{is_own_file, percent_decoded, split_reference};
use crate::xml::Element;

pub(super) struct Paths<'t> {
    file_name: String,
    roots: Vec<Element<'t>>,
    by_uri: HashMap<&'t str, Element<'t>>,
    by_id: HashMap<&'t str, Element<'t>>,
    /// By the index of the parent, and the step from there.
    children: HashMap<(usize, Cow<'t, str>), Element<'t>>,
}

impl<'t> Paths<'t> {
    pub fn new(document: Element<'t>, roots: &[Element<'t>], file_name: &str) -> Self {
        let (mut by_uri, mut by_id, mut children) = (HashMap::new(), HashMap::new(), HashMap::new());
        for parent in [document].into_iter().chain(document.descendants()) {
            by_uri.extend(parent.get("nsURI").map(|uri| (uri.trim(), parent)));
            by_id.extend(parent.get_local("id").map(|id| (id.trim(), parent)));
            let (mut counts, mut names): (HashMap<&str, usize>, _) = (HashMap::new(), HashSet::new());
            for child in parent.children() {
                let position = counts.entry(child.name()).or_default();
                children.insert((parent.index(), format!("@{}.{position}", child.name()).into()), child);
                *position += 1;
                if let Some(name) = child.get("name").map(str::trim).filter(|&name| names.insert(name)) {
                    children.insert((parent.index(), name.into()), child);
                }
            }
        }
        Self { file_name: file_name.into(), roots: roots.into(), by_uri, by_id, children }
    }

    pub fn find(&self, reference: &str) -> Option<Element<'t>> {
        let (file, fragment) = split_reference(reference);
        let package = self.by_uri.get(file).copied().filter(|_| !file.is_empty());
        if package.is_none() && !is_own_file(file, &self.file_name) {
            return None;
        }
        let step =
            |from: Element, step: &str| self.children.get(&(from.index(), percent_decoded(step).into())).copied();
        let Some(path) = fragment.strip_prefix('/') else {
            // Some generators write a bare name.
            return self
                .by_id
                .get(fragment)
                .copied()
                .or_else(|| fragment.split('/').try_fold(*self.roots.first()?, step));
        };
        let mut steps = path.split('/');
        let root = match steps.next()? {
            "" => package.or(self.roots.first().copied())?,
            position => *self.roots.get(position.parse::<usize>().ok()?)?,
        };
        steps.try_fold(root, step)
    }
}

/// What a feature refers to, whether it is an attribute or child elements.
pub(super) fn references<'t>(element: Element<'t>, feature: &str) -> Vec<&'t str> {
    // A reference into another file may follow its type, as in `ecore:EClass other.ecore#//Order`.
    let is_type = |word: &str| word.contains(":E") && !word.contains(['#', '/']);
    let listed = element.get(feature).unwrap_or_default().split_whitespace().filter(|word| !is_type(word));
    listed.chain(element.children_named(feature).filter_map(|it| it.get("href").or(it.get_local("idref")))).collect()
}
