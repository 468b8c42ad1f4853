//! Finds rectangles by where they are.

use std::ops::Range;

use crate::geometry::Rect;

/// A cell is to hold about so many entries.
const PER_CELL: usize = 8;
/// The borders of the cells are chosen by looking at no more than so many rectangles.
const SAMPLE: usize = 512;

/// A grid whose columns and rows are narrow where there is much. An entry is listed in each cell that it touches, so
/// building it costs next to nothing, which matters because each edit of a diagram does.
pub(crate) struct Index<T> {
    /// Between the columns, and between the rows.
    borders: [Vec<f64>; 2],
    /// Row by row.
    cells: Vec<Vec<Item<T>>>,
    len: usize,
    /// With more entries, the cells are cut again.
    capacity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Item<T> {
    pub rect: Rect,
    pub thing: T,
    /// The first column and row that list it.
    home: [u16; 2],
}

impl<T: Copy + PartialEq> Index<T> {
    /// An empty one, for about `count` entries that lie as these rectangles do.
    pub fn like(rects: &[Rect], count: usize) -> Self {
        let borders = borders(rects, (count / PER_CELL).isqrt().min(SAMPLE / 2));
        let cells = vec![Vec::new(); (borders[0].len() + 1) * (borders[1].len() + 1)];
        Self { borders, cells, len: 0, capacity: 4 * count.max(2 * PER_CELL) }
    }

    pub fn insert(&mut self, rect: Rect, thing: T) {
        if self.len == self.capacity {
            let everywhere = Rect { x: -1e18, y: -1e18, width: 2e18, height: 2e18 };
            let (rects, things): (Vec<Rect>, Vec<T>) = self.within(everywhere).map(|it| (it.rect, it.thing)).unzip();
            *self = Self::like(&rects, self.len);
            rects.into_iter().zip(things).for_each(|(rect, thing)| self.insert(rect, thing));
        }
        let [columns, rows] = span(&self.borders, rect);
        let item = Item { rect, thing, home: [columns.start as u16, rows.start as u16] };
        for start in rows.map(|row| row * (self.borders[0].len() + 1)) {
            self.cells[start + columns.start..start + columns.end].iter_mut().for_each(|cell| cell.push(item));
        }
        self.len += 1;
    }

    pub fn remove(&mut self, rect: Rect, thing: T) {
        let ([columns, rows], mut is_found) = (span(&self.borders, rect), false);
        for start in rows.map(|row| row * (self.borders[0].len() + 1)) {
            for cell in &mut self.cells[start + columns.start..start + columns.end] {
                let found = cell.iter().rposition(|item| item.thing == thing && item.rect == rect);
                is_found |= found.map(|index| cell.swap_remove(index)).is_some();
            }
        }
        self.len -= usize::from(is_found);
    }

    /// All that overlaps or touches the rectangle, each once.
    pub fn within(&self, rect: Rect) -> Within<'_, T> {
        let [columns, rows] = span(&self.borders, rect);
        let (cell, first) = ([columns.start, rows.start], [columns.start, rows.start]);
        Within { index: self, rect, first, end: [columns.end, rows.end], cell, items: self.items(cell) }
    }

    fn items(&self, [column, row]: [usize; 2]) -> &[Item<T>] {
        &self.cells[row * (self.borders[0].len() + 1) + column]
    }
}

pub(crate) struct Within<'a, T> {
    index: &'a Index<T>,
    rect: Rect,
    first: [usize; 2],
    end: [usize; 2],
    cell: [usize; 2],
    /// What is left of that cell.
    items: &'a [Item<T>],
}

impl<'a, T: Copy + PartialEq> Iterator for Within<'a, T> {
    type Item = &'a Item<T>;

    fn next(&mut self) -> Option<Self::Item> {
        let (Rect { x, y, .. }, right, bottom) = (self.rect, self.rect.right(), self.rect.bottom());
        loop {
            while let [item @ Item { rect, home, .. }, rest @ ..] = self.items {
                self.items = rest;
                // Of the cells that both reach into, only the first reports it.
                if rect.x <= right
                    && rect.y <= bottom
                    && x <= rect.x + rect.width
                    && y <= rect.y + rect.height
                    && usize::from(home[0]).max(self.first[0]) == self.cell[0]
                    && usize::from(home[1]).max(self.first[1]) == self.cell[1]
                {
                    return Some(item);
                }
            }
            self.cell = match self.cell {
                [column, row] if column + 1 < self.end[0] => [column + 1, row],
                [_, row] if row + 1 < self.end[1] => [self.first[0], row + 1],
                _ => return None,
            };
            self.items = self.index.items(self.cell);
        }
    }
}

/// For up to `count` columns and as many rows, each with a like share of the rectangles.
fn borders(rects: &[Rect], count: usize) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        let sample = rects.iter().step_by(rects.len() / SAMPLE + 1);
        let mut places = Vec::from_iter(sample.map(|rect| [rect.x, rect.y][axis]));
        crate::sorting::sort_numbers(&mut places);
        let mut borders =
            Vec::from_iter((1..count).filter_map(|step| places.get(step * places.len() / count).copied()));
        borders.dedup();
        borders
    })
}

/// The columns and the rows that a rectangle touches; at least one of each.
fn span(borders: &[Vec<f64>; 2], rect: Rect) -> [Range<usize>; 2] {
    let along = |borders: &[f64], low: f64, high: f64| {
        let first = borders.partition_point(|&border| border <= low);
        first..first + 1 + borders[first..].iter().take_while(|&&border| border <= high).count()
    };
    [along(&borders[0], rect.x, rect.right()), along(&borders[1], rect.y, rect.bottom())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_search_of_all_finds_as_it_grows_and_shrinks() {
        let mut seed = 1_u64;
        let mut below = |bound: u64| {
            seed = seed * 48271 % 2_147_483_647;
            (seed % bound) as f64
        };
        let (mut index, mut all) = (Index::like(&[], 0), Vec::new());
        for thing in 0..1500 {
            let [rect, window] = [3, 30].map(|most| Rect {
                x: 10.0 * below(100),
                y: 10.0 * below(100),
                width: 10.0 * below(most) * below(9),
                height: 10.0 * below(most),
            });
            index.insert(rect, thing);
            all.push((rect, thing));
            if thing % 3 == 0 {
                let (rect, thing) = all.remove(below(all.len() as u64) as usize);
                index.remove(rect, thing);
            }
            let mut found = Vec::from_iter(index.within(window).map(|item| item.thing));
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter(all.iter().filter(|it| it.0.meets(window)).map(|it| it.1)));
        }
        assert!(index.cells.len() > 16);
    }
}
