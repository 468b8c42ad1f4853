//! Numbers that stay with their elements, for a host that hands out the ids of anonymous elements and then changes
//! the graph. [`Labels`](crate::Labels) use them in place of positions, which shift.

use alloc::{sync::Arc, vec, vec::Vec};

use super::Graph;
use crate::ElementId;

#[derive(Debug)]
pub(super) struct Numbers {
    /// By element: its serial, and its number.
    pinned: Vec<(u32, u64)>,
    /// Any other element has its serial plus this.
    offset: u64,
}

#[doc(hidden)]
impl Graph {
    /// Gives the elements these numbers, in order. All later ones get numbers above `highest`.
    pub fn pin_numbers(&mut self, numbers: &mut dyn Iterator<Item = u64>, highest: u64) {
        let mut pinned = vec![(0, 0); self.element_bound()];
        for (element, number) in self.elements().zip(numbers) {
            pinned[element.index()] = (self.elements[element.index()].serial, number);
        }
        self.numbers = Some(Arc::new(Numbers { pinned, offset: highest }));
    }

    /// An element's number, once numbers are pinned.
    pub fn number(&self, element: ElementId) -> Option<u64> {
        let (numbers, serial) = (self.numbers.as_ref()?, self.elements[element.index()].serial);
        let pinned = numbers.pinned.get(element.index()).filter(|pinned| pinned.0 == serial);
        Some(pinned.map_or(numbers.offset + u64::from(serial), |pinned| pinned.1))
    }

    /// No element has had a higher number.
    pub fn highest_number(&self) -> Option<u64> {
        Some(self.numbers.as_ref()?.offset + u64::from(self.last_serial))
    }

    /// Keeps new elements from the numbers up to `highest`, which a later clone of this graph has given out.
    pub fn skip_numbers(&mut self, highest: u64) {
        let serial = self.numbers.as_ref().and_then(|numbers| highest.checked_sub(numbers.offset)?.try_into().ok());
        self.last_serial = self.last_serial.max(serial.unwrap_or(0));
    }
}
