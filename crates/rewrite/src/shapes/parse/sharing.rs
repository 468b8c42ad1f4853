//! All ways to share out groups of pieces among takers, by numbers. Earlier takers get as much as they can first.

use alloc::{vec, vec::Vec};

use super::super::grammar::Count;
use super::Tick;
use super::classes::Group;

#[derive(Debug)]
pub(crate) struct Sharing {
    groups: Vec<Group>,
    /// One for each group and each taker that admits it, by group.
    cells: Vec<Cell>,
    takers: Vec<Taker>,
    /// What is left of each group.
    left: Vec<u32>,
    /// How many cells are filled.
    filled: usize,
    must_retry: bool,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    group: usize,
    taker: usize,
    amount: u32,
    least: u32,
}

#[derive(Clone, Copy, Debug)]
struct Taker {
    limits: Count,
    given: u32,
    /// How much it can still be offered.
    ahead: u32,
}

/// Why there is no way at all.
pub(crate) enum Unshared {
    /// Nobody admits this group.
    Spare(Group),
    /// This taker needs more than it admits.
    Wanting(usize),
}

impl Sharing {
    pub fn new(
        groups: Vec<Group>,
        limits: impl Iterator<Item = Count>,
        admits: impl Fn(usize, Group) -> bool,
    ) -> Result<Self, Unshared> {
        let mut takers: Vec<Taker> = limits.map(|limits| Taker { limits, given: 0, ahead: 0 }).collect();
        let mut cells = Vec::new();
        for (index, &group) in groups.iter().enumerate() {
            let before = cells.len();
            for (taker, state) in takers.iter_mut().enumerate().filter(|taker| admits(taker.0, group)) {
                cells.push(Cell { group: index, taker, amount: 0, least: 0 });
                state.ahead += group.count;
            }
            if cells.len() == before {
                return Err(Unshared::Spare(group));
            }
        }
        if let Some(wanting) = takers.iter().position(|taker| taker.ahead < taker.limits.min) {
            return Err(Unshared::Wanting(wanting));
        }
        let left = groups.iter().map(|group| group.count).collect();
        Ok(Self { groups, cells, takers, left, filled: 0, must_retry: false })
    }

    /// One step towards the next way.
    pub fn step(&mut self) -> Tick {
        if self.must_retry {
            return self.retry();
        }
        let Some(&Cell { group, taker, .. }) = self.cells.get(self.filled) else {
            self.must_retry = true;
            return Tick::Found;
        };
        let room = |taker: usize| self.takers[taker].limits.max - self.takers[taker].given;
        let others = self.cells[self.filled + 1..].iter().take_while(|cell| cell.group == group);
        let room_elsewhere = others.fold(0u32, |sum, cell| sum.saturating_add(room(cell.taker)));
        let Taker { limits, given, ahead } = self.takers[taker];
        let ahead = ahead - self.groups[group].count;
        let least = limits.min.saturating_sub(given + ahead).max(self.left[group].saturating_sub(room_elsewhere));
        let amount = self.left[group].min(room(taker));
        self.must_retry = amount < least;
        if !self.must_retry {
            self.cells[self.filled] = Cell { group, taker, amount, least };
            self.takers[taker] = Taker { limits, given: given + amount, ahead };
            self.left[group] -= amount;
            self.filled += 1;
        }
        Tick::Working
    }

    /// What each taker gets in the current way.
    pub fn shares(&self) -> Vec<Vec<Group>> {
        let mut shares = vec![Vec::new(); self.takers.len()];
        for (group, cells) in self.by_group() {
            let mut from = group.from;
            for (taker, count) in cells.filter(|cell| cell.1 > 0) {
                shares[taker].push(group.part(from, count));
                from += count;
            }
        }
        shares
    }

    /// Each group, with how much of it each taker gets.
    pub fn by_group(&self) -> impl Iterator<Item = (Group, impl Iterator<Item = (usize, u32)>)> {
        let runs = self.cells.chunk_by(|a, b| a.group == b.group);
        runs.map(|cells| (self.groups[cells[0].group], cells.iter().map(|cell| (cell.taker, cell.amount))))
    }

    fn retry(&mut self) -> Tick {
        let Some(cell) = self.filled.checked_sub(1).map(|last| &mut self.cells[last]) else { return Tick::Done };
        self.must_retry = cell.amount == cell.least;
        let returned = if self.must_retry { cell.amount } else { 1 };
        cell.amount -= returned;
        self.takers[cell.taker].given -= returned;
        self.left[cell.group] += returned;
        if self.must_retry {
            self.takers[cell.taker].ahead += self.groups[cell.group].count;
            self.filled -= 1;
        }
        Tick::Working
    }
}
