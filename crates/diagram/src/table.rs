//! Values by element, found without a search.

use omnigraph_graph::ElementId;

/// Keeps the order in which they came. An element without a value costs four bytes.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    /// By element: its place in `rows`, or beyond them.
    places: Vec<u32>,
    rows: Vec<(ElementId, T)>,
}

impl<T> Table<T> {
    pub fn insert(&mut self, element: ElementId, value: T) {
        if let Some(known) = self.get_mut(element) {
            *known = value;
            return;
        }
        self.places.resize(self.places.len().max(element.index() + 1), u32::MAX);
        self.places[element.index()] = self.rows.len() as u32;
        self.rows.push((element, value));
    }

    pub fn get(&self, element: ElementId) -> Option<&T> {
        Some(&self.rows.get(*self.places.get(element.index())? as usize)?.1)
    }

    pub fn get_mut(&mut self, element: ElementId) -> Option<&mut T> {
        Some(&mut self.rows.get_mut(*self.places.get(element.index())? as usize)?.1)
    }

    pub fn rows(&self) -> &[(ElementId, T)] {
        &self.rows
    }

    pub fn into_rows(self) -> Vec<(ElementId, T)> {
        self.rows
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { places: Vec::new(), rows: Vec::new() }
    }
}

impl<T> FromIterator<(ElementId, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (ElementId, T)>>(rows: I) -> Self {
        let mut table = Self::default();
        rows.into_iter().for_each(|(element, value)| table.insert(element, value));
        table
    }
}

impl<T> std::ops::Index<ElementId> for Table<T> {
    type Output = T;

    fn index(&self, element: ElementId) -> &T {
        &self.rows[self.places[element.index()] as usize].1
    }
}
