//! Walks some lists of the store as one ring: from a bookmark, round to just before it.

use omnigraph_graph::{ElementId, Graph, Track};

/// Lists of ends up to this length are always walked from their start: no slower, and in written order.
pub(super) const SHORT: u32 = 16;

/// The bookmark of a step that has not needed one yet.
pub(super) const NO_MARK: u32 = u32::MAX;

/// The state of one step of a search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    /// The current member; for steps that walk no list, a counter.
    pub at: u32,
    pub start: u32,
    list: u32,
    pub track: Track,
    /// Which of its two bound variables the step walks from.
    pub is_flipped: bool,
    /// Whether it follows edges from a hub.
    pub is_wide: bool,
    /// Whether it is worth a bookmark.
    pub is_long: bool,
    /// The store's bookmark for this step.
    pub mark: u32,
    /// A member to start at in place of the bookmark, for as long as one search lasts.
    pub resume: Option<(Track, u32)>,
    /// How many candidates an index would have spared it, over all searches.
    pub waste: u32,
}

impl Ring {
    pub const NEW: Self = Self {
        at: Track::END,
        start: Track::END,
        list: 0,
        track: Track::OfType,
        is_flipped: false,
        is_wide: false,
        is_long: false,
        mark: NO_MARK,
        resume: None,
        waste: 0,
    };

    /// Goes to the first member if `entering`, else to the next. Gives `Track::END` after a full circle.
    #[inline(always)]
    pub fn step(&mut self, entering: bool, graph: &Graph, track: Track, lists: &(impl Lists + ?Sized)) -> u32 {
        if entering { self.open(graph, track, lists) } else { self.advance(graph, track, lists) }
    }

    #[inline(always)]
    fn open(&mut self, graph: &Graph, track: Track, lists: &(impl Lists + ?Sized)) -> u32 {
        let (mut first, mut len, mut list) = (Track::END, 0, 0);
        while len == 0 && list < lists.count() {
            (first, len) = graph.track_start(track, lists.get(list));
            list += 1;
        }
        self.is_long = list < lists.count() || len > if matches!(track, Track::OfType) { 1 } else { SHORT };
        (self.track, self.list) = (track, (list as u32).wrapping_sub(1));
        if self.is_long
            && let marked = self
                .resume
                .filter(|resume| resume.0 == track)
                .map_or(graph.bookmark(track, self.mark), |resume| resume.1)
            && marked != Track::END
            && let Some(list) = lists.position(graph.track_list(track, marked))
        {
            (first, self.list) = (marked, list as u32);
        }
        (self.at, self.start) = (first, first);
        first
    }

    #[inline(always)]
    pub fn advance(&mut self, graph: &Graph, track: Track, lists: &(impl Lists + ?Sized)) -> u32 {
        let mut next = graph.track_next(track, self.at);
        // This ends, because the list that holds `start` is not empty.
        while next == Track::END {
            self.list = if self.list as usize + 1 < lists.count() { self.list + 1 } else { 0 };
            next = graph.track_start(track, lists.get(self.list as usize)).0;
        }
        self.at = next;
        if next == self.start { Track::END } else { next }
    }

    /// Skips ahead in the lists of these types.
    pub fn jump_to(&mut self, graph: &Graph, types: &[u32], element: ElementId) {
        let (Ok(list) | Err(list)) = types.binary_search(&graph.track_list(Track::OfType, element.raw()));
        (self.at, self.list) = (element.raw(), list as u32);
    }
}

/// The raw ids of some lists.
pub(super) trait Lists {
    fn count(&self) -> usize;
    fn get(&self, index: usize) -> u32;

    #[inline(always)]
    fn position(&self, list: u32) -> Option<usize> {
        let mut index = 0;
        while index < self.count() && self.get(index) != list {
            index += 1;
        }
        (index < self.count()).then_some(index)
    }
}

impl Lists for u32 {
    #[inline(always)]
    fn count(&self) -> usize {
        1
    }
    #[inline(always)]
    fn get(&self, _: usize) -> u32 {
        *self
    }
}

impl Lists for [u32] {
    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }
    #[inline(always)]
    fn get(&self, index: usize) -> u32 {
        self[index]
    }
}

impl Lists for [omnigraph_graph::Place] {
    fn count(&self) -> usize {
        self.len()
    }
    fn get(&self, index: usize) -> u32 {
        self[index].raw()
    }
}
