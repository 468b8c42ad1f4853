//! Text as a browser's editor counts and changes it.

use std::collections::HashMap;
use std::ops::Range;

/// Turns byte offsets into UTF-16 offsets. Each costs the distance from the one before.
#[derive(Debug)]
pub struct Utf16Offsets<'t> {
    text: &'t str,
    bytes: usize,
    units: usize,
}

impl<'t> Utf16Offsets<'t> {
    /// Offsets in this text.
    pub fn new(text: &'t str) -> Self {
        Self { text, bytes: 0, units: 0 }
    }

    /// The same range in UTF-16 units, cut to the text.
    pub fn range(&mut self, bytes: Range<usize>) -> Range<usize> {
        self.at(bytes.start)..self.at(bytes.end)
    }

    fn at(&mut self, bytes: usize) -> usize {
        let bytes = self.text.floor_char_boundary(bytes);
        let passed = self.text[self.bytes.min(bytes)..self.bytes.max(bytes)].encode_utf16().count();
        self.units = if bytes < self.bytes { self.units - passed } else { self.units + passed };
        self.bytes = bytes;
        self.units
    }
}

/// The byte that so many UTF-16 units lead to; at most the end of the text.
pub fn byte_offset(text: &str, units: usize) -> usize {
    let mut passed = 0;
    let mut starts = text.char_indices().skip_while(|(_, c)| {
        passed += c.len_utf16();
        passed <= units
    });
    starts.next().map_or(text.len(), |(at, _)| at)
}

/// A replacement in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextChange<'t> {
    /// What goes, in UTF-16 units of the old text.
    pub range: Range<usize>,
    /// What comes in its place.
    pub insert: &'t str,
}

/// Small changes, in order, that turn `old` into `new`, so that a cursor in the rest stays where it is. O(n log n).
///
/// As in a patience diff, lines that occur once in both texts are anchors. Between two of them lies one change,
/// or one for each line if the lines there pair up.
pub fn changes<'t>(old: &str, new: &'t str) -> Vec<TextChange<'t>> {
    let (mut offsets, mut changes) = (Utf16Offsets::new(old), Vec::new());
    let (mut old_at, mut new_at) = (0, 0);
    for anchor in anchors(old, new).into_iter().chain([Anchor { old: old.len(), new: new.len(), len: 0 }]) {
        let (gone, come) = (&old[old_at..anchor.old], &new[new_at..anchor.new]);
        let is_line_by_line = lines(gone).count() == lines(come).count();
        let pairs = if is_line_by_line { lines(gone).zip(lines(come)).collect() } else { vec![(gone, come)] };
        for (gone, come) in pairs {
            if gone != come {
                let head = common_bytes(gone.chars(), come.chars());
                let tail = common_bytes(gone[head..].chars().rev(), come[head..].chars().rev());
                let range = offsets.range(old_at + head..old_at + gone.len() - tail);
                changes.push(TextChange { range, insert: &come[head..come.len() - tail] });
            }
            old_at += gone.len();
        }
        (old_at, new_at) = (anchor.old + anchor.len, anchor.new + anchor.len);
    }
    changes
}

/// A line that both texts have, by its bytes.
#[derive(Clone, Copy)]
struct Anchor {
    old: usize,
    new: usize,
    len: usize,
}

fn anchors(old: &str, new: &str) -> Vec<Anchor> {
    let in_new = unique_lines(new);
    let shared = |(line, old): (&str, usize)| Some(Anchor { old, new: *in_new.get(line)?, len: line.len() });
    let mut anchors: Vec<Anchor> = unique_lines(old).into_iter().filter_map(shared).collect();
    anchors.sort_by_key(|anchor| anchor.old);

    // The longest run of them that is in order in the new text too.
    let (mut tails, mut previous) = (Vec::<usize>::new(), Vec::new());
    for (index, anchor) in anchors.iter().enumerate() {
        let length = tails.partition_point(|&tail| anchors[tail].new < anchor.new);
        previous.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        match tails.get_mut(length) {
            Some(tail) => *tail = index,
            None => tails.push(index),
        }
    }
    let backwards = std::iter::successors(tails.last().copied(), |&index| previous[index]);
    let mut ordered: Vec<Anchor> = backwards.map(|index| anchors[index]).collect();
    ordered.reverse();
    ordered
}

fn unique_lines(text: &str) -> HashMap<&str, usize> {
    let (mut starts, mut at) = (HashMap::new(), 0);
    for line in lines(text) {
        starts.entry(line).and_modify(|start| *start = None).or_insert(Some(at));
        at += line.len();
    }
    starts.into_iter().filter_map(|(line, start)| Some((line, start?))).collect()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n')
}

fn common_bytes(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(a, b)| a == b).map(|(shared, _)| shared.len_utf8()).sum()
}
