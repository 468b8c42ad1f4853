use alloc::vec::Vec;

use crate::TypeId;

/// A set of types, with a one-bit membership test.
///
/// It stores only the words between its lowest and highest member, so ten thousand leaf types stay small.
#[derive(Clone, Debug, Default)]
pub struct TypeSet {
    first_word: usize,
    words: Vec<u64>,
}

impl TypeSet {
    /// Whether `ty` is a member. O(1).
    #[inline]
    pub fn contains(&self, ty: TypeId) -> bool {
        self.word(ty.index() / 64) >> (ty.index() % 64) & 1 != 0
    }

    /// Whether the two sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().enumerate().any(|(i, word)| word & other.word(self.first_word + i) != 0)
    }

    /// The members, in the order of their declarations.
    pub fn iter(&self) -> impl Iterator<Item = TypeId> + '_ {
        self.words.iter().enumerate().flat_map(move |(i, &word)| {
            let rests = core::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let base = (self.first_word + i) * 64;
            rests.take_while(|&rest| rest != 0).map(move |rest| TypeId((base + rest.trailing_zeros() as usize) as u16))
        })
    }

    pub(crate) fn insert(&mut self, ty: TypeId) {
        *self.word_mut(ty.index() / 64) |= 1 << (ty.index() % 64);
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        for (i, word) in other.words.iter().enumerate() {
            *self.word_mut(other.first_word + i) |= word;
        }
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.words.get(index.wrapping_sub(self.first_word)).copied().unwrap_or(0)
    }

    fn word_mut(&mut self, index: usize) -> &mut u64 {
        if self.words.is_empty() {
            self.first_word = index;
        } else if index < self.first_word {
            self.words.splice(..0, core::iter::repeat_n(0, self.first_word - index));
            self.first_word = index;
        }
        let offset = index - self.first_word;
        if offset >= self.words.len() {
            self.words.resize(offset + 1, 0);
        }
        &mut self.words[offset]
    }
}
