//! Carries positions and routes from one picture of a model to the next, so that an edit moves nothing else.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use omnigraph_graph::Graph;
use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Rect, Size};
use crate::layout::{Former, Layout, Wish, Wishes};
use crate::route::{Draft, PlacedLine, Standing};
use crate::sketch::{Area, Figure, FigureKind, Line, Sketch};

/// Besides as many as there are shown, so many boxes that have gone are remembered, in case they come back.
const MOST_GONE: usize = 200;
/// Of several lines between the same two figures, each tries the routes of so many.
const MOST_DRAFTS: usize = 4;

/// Where everything was in a diagram. Given to [`Easel::after`](crate::Easel::after), it keeps the next picture of the
/// same model steady, however its text has changed. Its serialised form is for the same release only.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Arrangement {
    /// Those that were shown, in their order, then those that had gone.
    boxes: Vec<Remembered>,
    shown: usize,
    /// Each with the boxes at its tips.
    lines: Vec<([Option<usize>; 2], PlacedLine)>,
}

/// What a box is known again by. Ids will not do, since those of anonymous elements shift with every edit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Identity {
    name: Option<String>,
    type_name: String,
    title: String,
    /// A hash of the names of its neighbours.
    company: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Remembered {
    identity: Identity,
    owner: Option<usize>,
    bounds: Rect,
    inside: u64,
    place: Place,
    /// From its spot to its top left corner.
    shift: Point,
    /// How far below its spot the origin of each of its areas was.
    area_origins: Vec<f64>,
    /// The spot that the text asked for.
    pin: Option<Point>,
    /// Where it was before it got a position in the text, and goes back to if that is taken away.
    own_place: Option<Place>,
    /// The name that it had there.
    own_name: Option<String>,
    is_collapsed: bool,
    /// It was added without any line, so its place means nothing yet.
    is_stray: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub spot: Point,
    pub least: Option<Size>,
}

/// An arrangement, and which of its boxes each figure of a new sketch is.
pub(crate) struct Recall<'a> {
    earlier: &'a Arrangement,
    sketch: &'a Sketch,
    identities: Vec<Identity>,
    /// By figure.
    matches: Vec<Option<usize>>,
    /// By figure: the first figure that it has a line to.
    partners: Vec<Option<usize>>,
}

impl<'a> Recall<'a> {
    pub fn new(earlier: &'a Arrangement, sketch: &'a Sketch, graph: &Graph) -> Self {
        let mut partners = vec![None::<usize>; sketch.figures.len()];
        for [a, b] in sketch.lines.iter().map(|line| figures_at(sketch, line)) {
            for (own, other) in [(a, b), (b, a)] {
                if let Some(own) = own.filter(|_| a != b) {
                    partners[own] = Some(partners[own].unwrap_or(usize::MAX).min(other.unwrap_or(0)));
                }
            }
        }
        let mut recall = Self {
            earlier,
            sketch,
            identities: identities(sketch, graph),
            matches: vec![None; sketch.figures.len()],
            partners,
        };
        recall.match_figures();
        recall
    }

    fn match_figures(&mut self) {
        let (boxes, mut is_taken) = (&self.earlier.boxes, vec![false; self.earlier.boxes.len()]);
        type Key<'k> = Option<(&'k str, &'k str, u32)>;
        let keys: [fn(&Identity) -> Key; 3] = [
            |it| Some((it.name.as_deref()?, "", 0)),
            |it| (it.name.is_none() || !it.title.is_empty()).then_some((&it.type_name, &it.title, it.company)),
            |it| (!it.title.is_empty()).then_some((&it.type_name, &it.title, 0)),
        ];
        for key in keys {
            let mut free: BTreeMap<_, VecDeque<usize>> = BTreeMap::new();
            for (index, old) in boxes.iter().enumerate().filter(|&(index, _)| !is_taken[index]) {
                key(&old.identity).into_iter().for_each(|key| free.entry(key).or_default().push_back(index));
            }
            for (found, identity) in self.matches.iter_mut().zip(&self.identities).filter(|(found, _)| found.is_none())
            {
                *found = key(identity).and_then(|key| free.get_mut(&key)?.pop_front());
                found.iter().for_each(|&index| is_taken[index] = true);
            }
        }
        // What is being renamed still stands at the same place in the text.
        let mut next = 0;
        for (found, identity) in self.matches.iter_mut().zip(&self.identities) {
            if found.is_none()
                && next < self.earlier.shown
                && !is_taken[next]
                && boxes[next].identity.type_name == identity.type_name
            {
                (*found, is_taken[next]) = (Some(next), true);
            }
            next = found.map_or(next, |index| index + 1);
        }
        // A spot means nothing in another owner. What is entered, and the hints around it, are shown without theirs.
        let frame = self.sketch.figures.first().filter(|figure| figure.kind == FigureKind::Frame);
        let surrounding = frame.and_then(|_| self.remembered(0)?.owner);
        for (index, figure) in self.sketch.figures.iter().enumerate() {
            let owner = self.sketch.areas[figure.area].owner.map(|owner| self.matches[owner]).or(surrounding.map(Some));
            self.matches[index].take_if(|&mut old| boxes[old].owner.map(Some) != owner);
        }
    }

    fn remembered(&self, figure: usize) -> Option<&Remembered> {
        self.earlier.boxes.get(self.matches[figure]?)
    }

    /// Where the figure was last shown.
    pub fn place(&self, figure: usize) -> Option<Place> {
        Some(self.remembered(figure)?.place)
    }

    /// Where a figure without a position in the text should be.
    pub fn wish(&self, figure: usize) -> Option<Wish> {
        let old = self.remembered(figure)?;
        // A new name leaves the position in the text behind, but nobody has taken it away.
        let is_renamed = ![&old.identity.name, &old.own_name].contains(&&self.identities[figure].name);
        let Place { spot, least } = if is_renamed { old.place } else { old.own_place? };
        let least = least.filter(|_| old.is_collapsed == self.sketch.figures[figure].is_collapsed);
        let is_stray = |figure| self.remembered(figure).is_some_and(|old| old.is_stray);
        if old.is_stray && self.partners[figure].is_some_and(|partner| partner < figure || !is_stray(partner)) {
            return None;
        }
        let was_shown = self.matches[figure] < Some(self.earlier.shown);
        Some(if was_shown { Wish::Stay { spot, least, former: old.room_at(spot) } } else { Wish::Near { spot, least } })
    }

    /// The wish of a figure with this position in the text.
    pub fn pin(&self, figure: usize, Place { spot, least }: Place) -> Wish {
        let old = self.remembered(figure).filter(|old| old.pin == Some(spot) || old.place.spot == spot);
        Wish::Pin { spot, least, former: old.map(|old| (old.place.spot, old.room_at(old.place.spot))) }
    }

    /// By area: how far below its owner's spot its origin was.
    pub fn area_origins(&self) -> Vec<Option<f64>> {
        let origin = |(index, area): (usize, &Area)| {
            let (areas, old) = (&self.sketch.figures[area.owner?].areas, &self.remembered(area.owner?)?.area_origins);
            old.get(areas.binary_search(&index).ok()?).copied().filter(|_| old.len() == areas.len())
        };
        self.sketch.areas.iter().enumerate().map(origin).collect()
    }

    /// Adds the earlier routes.
    pub fn add_drafts(&self, wishes: &mut Wishes) {
        // Lines may have been laid across the place of a box that had gone.
        let former = |figure| {
            let old = self.remembered(figure)?;
            let was_shown = self.matches[figure] < Some(self.earlier.shown);
            Some(Former { bounds: old.bounds, inside: was_shown.then_some(old.inside) })
        };
        wishes.former = (0..self.matches.len()).map(former).collect();
        let mut routes: BTreeMap<[Option<usize>; 2], (usize, Vec<&PlacedLine>)> = BTreeMap::new();
        self.earlier.lines.iter().for_each(|(tips, line)| routes.entry(*tips).or_default().1.push(line));
        let drafts = |line: &Line| {
            let [tail, head] = figures_at(self.sketch, line)
                .map(|figure| figure.map_or(Some(None), |figure| self.matches[figure].map(Some)));
            let (seen, all) = routes.get_mut(&[tail?, head?])?;
            *seen += 1;
            // Its own, if the lines are as they were; else those after it, and then those before.
            let nearest = all.iter().cycle().skip((*seen - 1) % all.len()).take(all.len().min(MOST_DRAFTS));
            let standing = |index| if index == 0 && *seen <= all.len() { Standing::Own } else { Standing::Borrowed };
            Some(
                nearest
                    .enumerate()
                    .map(|(index, &line)| Draft { line: line.clone(), standing: standing(index) })
                    .collect(),
            )
        };
        wishes.drafts = self.sketch.lines.iter().map(drafts).map(Option::unwrap_or_default).collect();
    }

    /// The arrangement of the new picture. `pinned` are the figures whose place the text or the pointer decided.
    pub fn finish(self, layout: &Layout, wishes: &Wishes, pinned: &BTreeSet<usize>) -> Arrangement {
        let (sketch, is_fresh) = (self.sketch, wishes.is_blank());
        let remember = |(index, figure): (usize, &Figure)| {
            let (placed, old) = (layout.figures[index], self.remembered(index));
            let place = Place { spot: placed.spot, least: placed.least };
            let (own_place, own_name) = match old.filter(|_| pinned.contains(&index)) {
                Some(old) => (old.own_place, old.own_name.clone()),
                None => (Some(place).filter(|_| !pinned.contains(&index)), self.identities[index].name.clone()),
            };
            Remembered {
                identity: self.identities[index].clone(),
                owner: sketch.areas[figure.area].owner,
                bounds: placed.bounds,
                inside: placed.inside,
                place,
                shift: placed.shift,
                area_origins: figure.areas.iter().map(|&area| layout.area_origins[area]).collect(),
                pin: if let Some(Wish::Pin { spot, .. }) = wishes.of(index) { Some(spot) } else { None },
                own_place,
                own_name,
                is_collapsed: figure.is_collapsed,
                is_stray: !is_fresh && self.partners[index].is_none() && old.is_none_or(|old| old.is_stray),
            }
        };
        let mut boxes: Vec<Remembered> = sketch.figures.iter().enumerate().map(remember).collect();
        if !is_fresh {
            self.add_gone(&mut boxes);
        }
        let lines =
            sketch.lines.iter().map(|line| figures_at(sketch, line)).zip(layout.lines.iter().cloned()).collect();
        Arrangement { boxes, shown: sketch.figures.len(), lines }
    }

    /// Appends the earlier boxes that are not shown now, as long as their owners are remembered.
    fn add_gone(&self, boxes: &mut Vec<Remembered>) {
        let (mut places, most) =
            (vec![None; self.earlier.boxes.len()], boxes.len().max(self.earlier.shown) * 2 + MOST_GONE);
        self.matches.iter().enumerate().for_each(|(new, old)| old.iter().for_each(|&old| places[old] = Some(new)));
        for (index, old) in self.earlier.boxes.iter().enumerate() {
            let owner = old.owner.map_or(Some(None), |owner| places.get(owner).copied().flatten().map(Some));
            if let Some(owner) = owner.filter(|_| places[index].is_none() && boxes.len() < most) {
                places[index] = Some(boxes.len());
                boxes.push(Remembered { owner, ..old.clone() });
            }
        }
    }
}

impl Remembered {
    /// Within its area.
    fn room_at(&self, spot: Point) -> Rect {
        Rect::new(spot + self.shift, self.bounds.size())
    }
}

fn figures_at(sketch: &Sketch, line: &Line) -> [Option<usize>; 2] {
    line.anchors().map(|anchor| sketch.figure_at(anchor))
}

fn identities(sketch: &Sketch, graph: &Graph) -> Vec<Identity> {
    let identity = |element| Identity {
        name: graph.name(element).map(String::from),
        type_name: graph.type_name(element).into(),
        title: graph
            .get(element, "name")
            .and_then(|name| name.as_str())
            .unwrap_or_default()
            .chars()
            .take(100)
            .collect(),
        company: 0,
    };
    let mut identities: Vec<Identity> =
        sketch.figures.iter().map(|figure| figure.element.map(identity).unwrap_or_default()).collect();
    let hash = |it: &Identity| {
        let word = it.name.as_ref().filter(|_| it.title.is_empty()).unwrap_or(&it.title);
        word.bytes().take(100).fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
    };
    for line in &sketch.lines {
        if let [Some(a), Some(b)] = figures_at(sketch, line) {
            let (of_a, of_b) = (hash(&identities[a]), hash(&identities[b]));
            identities[a].company = identities[a].company.wrapping_add(of_b);
            identities[b].company = identities[b].company.wrapping_add(of_a);
        }
    }
    identities
}
