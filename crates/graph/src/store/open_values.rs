//! The attributes of one item that its type does not declare.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use hashbrown::HashMap;

use crate::Value;

/// Up to this many, looking through them all beats an index.
const FEW: usize = 16;

/// In the order in which they were first set.
#[derive(Clone, Debug, Default)]
pub(super) struct OpenValues {
    entries: Vec<(Arc<str>, Value)>,
    positions: Option<Box<HashMap<Arc<str>, usize>>>,
}

impl OpenValues {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.entries.iter().map(|(name, value)| (&**name, value))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.position(name).map(|position| &self.entries[position].1)
    }

    /// Gives the attribute's position and its old value, for `restore`.
    pub fn set(&mut self, name: &str, value: Value) -> (usize, Option<Value>) {
        if let Some(position) = self.position(name) {
            return (position, Some(core::mem::replace(&mut self.entries[position].1, value)));
        }
        if self.entries.len() < 2 {
            self.entries.reserve_exact(1);
        }
        self.entries.push((name.into(), value));
        if self.entries.len() > FEW {
            let positions = self.positions.get_or_insert_default();
            let known = positions.len();
            positions.extend(self.entries[known..].iter().map(|entry| entry.0.clone()).zip(known..));
        }
        (self.entries.len() - 1, None)
    }

    /// Undoes the last `set`.
    pub fn restore(&mut self, position: usize, old: Option<Value>) {
        if let Some(old) = old {
            self.entries[position].1 = old;
        } else if let (Some((name, _)), Some(positions)) = (self.entries.pop(), &mut self.positions) {
            positions.remove(&name);
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        match &self.positions {
            Some(positions) if self.entries.len() > FEW => positions.get(name).copied(),
            _ => self.entries.iter().position(|entry| *entry.0 == *name),
        }
    }
}
