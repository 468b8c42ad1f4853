//! The three kinds of table that the store is made of.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::records::NONE;
use crate::Value;

/// Records by index, with freed indices used again.
#[derive(Clone, Debug)]
pub(super) struct Arena<T> {
    records: Vec<T>,
    free: Vec<u32>,
}

impl<T> Arena<T> {
    pub fn new() -> Self {
        Self { records: Vec::new(), free: Vec::new() }
    }

    #[inline(always)]
    pub fn insert(&mut self, record: T) -> usize {
        if let Some(index) = self.free.pop() {
            self.records[index as usize] = record;
            return index as usize;
        }
        self.records.push(record);
        self.records.len() - 1
    }

    /// The records, and at least so many free indices, to be taken from the back.
    #[inline(always)]
    pub fn with_room(&mut self, room: usize, vacant: T) -> (&mut [T], &mut Vec<u32>)
    where
        T: Copy,
    {
        if self.free.len() < room {
            self.grow(room, vacant);
        }
        (&mut self.records, &mut self.free)
    }

    /// A small arena grows by no more than it must; a big one has fewer of these calls.
    #[cold]
    fn grow(&mut self, room: usize, vacant: T)
    where
        T: Copy,
    {
        let (old, more) = (self.records.len(), room + (self.records.len() / 1024).min(256));
        self.records.resize(old + more, vacant);
        let reused = self.free.len();
        self.free.extend((old as u32..(old + more) as u32).rev());
        self.free.rotate_left(reused);
    }

    #[inline(always)]
    pub fn records_mut(&mut self) -> &mut [T] {
        &mut self.records
    }

    /// The record stays readable until the next `insert`.
    #[inline]
    pub fn release(&mut self, index: usize) {
        self.free.push(index as u32);
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.records.get(index)
    }

    pub fn bound(&self) -> usize {
        self.records.len()
    }
}

impl<T> Index<usize> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        &self.records[index]
    }
}

impl<T> IndexMut<usize> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.records[index]
    }
}

/// One value for each element, grown on the first write, so that a graph pays only for the features it uses.
#[derive(Clone, Debug, Default)]
pub(super) struct Column<T>(Vec<T>);

impl<T: Default> Column<T> {
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)
    }

    #[inline]
    pub fn entry(&mut self, index: usize) -> &mut T {
        if index >= self.0.len() {
            self.0.resize_with(index + 1, T::default);
        }
        &mut self.0[index]
    }

    pub fn take(&mut self, index: usize) -> T {
        self.0.get_mut(index).map(core::mem::take).unwrap_or_default()
    }
}

/// The slots of declared attributes: one row for each item whose type has any.
#[derive(Clone, Debug, Default)]
pub(super) struct Rows {
    pub values: Vec<Value>,
    free_by_width: Column<Vec<u32>>,
}

impl Rows {
    #[inline]
    pub fn insert(&mut self, defaults: &[Value]) -> u32 {
        if defaults.is_empty() {
            return NONE;
        }
        if let Some(row) = self.free_by_width.entry(defaults.len()).pop() {
            self.values[row as usize..][..defaults.len()].clone_from_slice(defaults);
            return row;
        }
        self.values.extend_from_slice(defaults);
        (self.values.len() - defaults.len()) as u32
    }

    pub fn release(&mut self, row: u32, width: usize) {
        if width > 0 {
            self.values[row as usize..][..width].fill(Value::Bool(false));
            self.free_by_width.entry(width).push(row);
        }
    }
}
