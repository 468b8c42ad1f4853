//! A quick hash that is the same on every machine, for telling whether something has changed.

use crate::geometry::{Point, Rect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Digest(pub u64);

impl Digest {
    pub fn word(self, word: u64) -> Self {
        let mixed = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self(mixed ^ mixed >> 29)
    }

    pub fn numbers(self, numbers: &[f64]) -> Self {
        // Adding 0 turns -0 into 0.
        numbers.iter().fold(self, |digest, number| digest.word((number + 0.0).to_bits().swap_bytes()))
    }

    /// As it lies from `origin`.
    pub fn rect(self, rect: Rect, origin: Point) -> Self {
        self.numbers(&[rect.x - origin.x, rect.y - origin.y, rect.width, rect.height])
    }

    pub fn bytes(self, bytes: &[u8]) -> Self {
        let (words, rest) = bytes.as_chunks();
        let digest = words.iter().fold(self, |digest, &word| digest.word(u64::from_le_bytes(word)));
        digest.word(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)))
    }
}
