//! All that decides a picture besides the graph, and the steps from a view to a diagram.

use std::collections::BTreeSet;
use std::sync::Arc;

use omnigraph_graph::{ElementId, Graph, Labels, View};
use omnigraph_style::{Flow, Notation};

use crate::arrangement::{Arrangement, Place, Recall};
use crate::cast::Cast;
use crate::geometry::{Side, point, size};
use crate::layout::{self, Wish, Wishes};
use crate::selection::Selection;
use crate::sketch::{Figure, FigureKind, Sketch};
use crate::topology::MAX_LINES;
use crate::{Diagram, DrawError, Lens, Placed, notation};

/// The most elements that a lens may leave.
#[doc(hidden)]
pub const MAX_ELEMENTS: usize = 10_000;
/// When so many more boxes are new than are left, an earlier picture is no longer worth keeping.
const MOST_SURPLUS: usize = 4;

/// Draws views with a model's styles and positions, through a lens, and as like an earlier picture as can be.
///
/// ```
/// use omnigraph_diagram::{Adjustment, Easel};
/// use omnigraph_graph::{Graph, TypeId, View};
///
/// let mut graph = Graph::default();
/// let a = graph.add_element(TypeId::NODE, graph.top())?;
/// let b = graph.add_element(TypeId::NODE, graph.top())?;
/// let first = Easel::default().draw(&View::new(&graph))?;
///
/// let drag = Adjustment::Move { elements: [b].into(), by: [0.0, 200.0] };
/// let second = Easel::default().after(first.arrangement()).adjusted(&drag).draw(&View::new(&graph))?;
/// assert_eq!(second.bounds_of(a), first.bounds_of(a));
/// assert_eq!(second.bounds_of(b).unwrap().y, first.bounds_of(b).unwrap().y + 200.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Easel<'a> {
    notation: Option<&'a Notation>,
    lens: Option<&'a Lens>,
    earlier: Option<&'a Arrangement>,
    adjustment: Option<&'a Adjustment>,
}

/// A person's change to a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Adjustment {
    /// Moves these boxes from where the earlier picture has them, to the nearest place where there is room.
    Move {
        /// Those without a box of their own are ignored.
        elements: BTreeSet<ElementId>,
        /// To the right and down, in pixels.
        by: [f64; 2],
    },
    /// Lays out these boxes and their contents again. The others stay.
    Tidy(BTreeSet<ElementId>),
    /// Lays out everything again, whatever its position.
    TidyAll,
}

impl<'a> Easel<'a> {
    /// With a model's styles and chosen positions.
    pub fn styled(self, notation: &'a Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Through a lens.
    pub fn through(self, lens: &'a Lens) -> Self {
        Self { lens: Some(lens), ..self }
    }

    /// With every box and line that can stay where it was in an earlier picture. If most boxes are new and none has a
    /// chosen position, all are placed afresh. The contents of an [entered](Lens::entered) element can follow a picture
    /// that showed it from outside.
    pub fn after(self, earlier: &'a Arrangement) -> Self {
        Self { earlier: Some(earlier), ..self }
    }

    /// With a change to the earlier picture.
    pub fn adjusted(self, adjustment: &'a Adjustment) -> Self {
        Self { adjustment: Some(adjustment), ..self }
    }

    /// Draws the view.
    ///
    /// # Errors
    /// If what the lens leaves is too large or too tangled to be drawn in reasonable time.
    pub fn draw(self, view: &View) -> Result<Diagram, DrawError> {
        let defaults = (Notation::default(), Lens::default(), Arrangement::default());
        let (notation, lens) = (self.notation.unwrap_or(&defaults.0), self.lens.unwrap_or(&defaults.1));
        let whole = Selection::new(view, lens);
        let shown = whole.collapsed(lens);
        if shown.elements().nth(MAX_ELEMENTS).is_some() {
            return Err(DrawError::TooManyElements { limit: MAX_ELEMENTS });
        }
        if shown.elements().flat_map(|element| shown.ends(element)).nth(2 * MAX_LINES).is_some() {
            return Err(DrawError::TooManyLines { limit: MAX_LINES });
        }
        let labels = Labels::new(view.graph());
        let sketch = notation::sketch(&whole, &shown, lens, notation, &labels);
        let recall = Recall::new(self.earlier.unwrap_or(&defaults.2), &sketch, view.graph());
        let flow = notation
            .layout
            .flow
            .filter(|&flow| flow != Flow::Free)
            .map(|flow| if matches!(flow, Flow::Left | Flow::Right) { Side::Right } else { Side::Bottom });
        let (mut wishes, mut pinned) =
            (Wishes { method: notation.layout.method, flow, ..Wishes::default() }, BTreeSet::new());
        if self.adjustment != Some(&Adjustment::TidyAll) {
            // Focus and incidence are other pictures than the one that the positions were chosen for.
            let pins = Some(notation).filter(|_| lens.focus.is_none() && !lens.incidence);
            wishes.figures = self.wishes(&sketch, &recall, view.graph(), pins, &mut pinned);
            if pinned.is_empty() && self.adjustment.is_none() && is_mostly_new(&sketch, &wishes.figures) {
                wishes.figures.clear();
            } else {
                recall.add_drafts(&mut wishes);
            }
            if let Some(Adjustment::Move { elements, .. } | Adjustment::Tidy(elements)) = self.adjustment {
                let chosen =
                    sketch.figures.iter().filter(|it| it.movable_element().is_some_and(|it| elements.contains(&it)));
                wishes.firm = chosen.flat_map(|figure| sketch.owners(figure.area)).collect();
                wishes.former_origins = recall.area_origins();
                // What is pushed aside goes back too, if the change is undone.
                pinned.extend((0..sketch.figures.len()).filter(|&it| sketch.figures[it].movable_element().is_some()));
            }
        }
        let layout = layout::lay_out(&sketch, &wishes)?;
        let (arrangement, cast) =
            (recall.finish(&layout, &wishes, &pinned), Cast::new(&whole, &shown, lens, &labels, &sketch));
        let sketch = layout::chains::in_order(&sketch, &layout).unwrap_or(sketch);
        Ok(Diagram::new(Arc::new(Placed { sketch, layout, cast, arrangement: arrangement.into() }), 0, false))
    }

    /// By figure. Those whose wish comes from the text or from the adjustment are added to `pinned`.
    fn wishes(
        self,
        sketch: &Sketch,
        recall: &Recall,
        graph: &Graph,
        pins: Option<&Notation>,
        pinned: &mut BTreeSet<usize>,
    ) -> Vec<Option<Wish>> {
        let mut is_adjusted = vec![false; sketch.figures.len()];
        let wish = |(index, figure): (usize, &Figure)| {
            let element = figure.movable_element();
            let pin = element.and_then(|element| pins?.layout.spots.get(graph.name(element)?)).map(|spot| Place {
                spot: point(spot.at[0].into(), spot.at[1].into()),
                least: spot
                    .size
                    .filter(|_| !figure.is_collapsed)
                    .map(|[width, height]| size(width.into(), height.into())),
            });
            let is_in_adjusted = sketch.areas[figure.area].owner.is_some_and(|owner| is_adjusted[owner]);
            let is_chosen = |elements: &BTreeSet<ElementId>| element.is_some_and(|element| elements.contains(&element));
            let adjusted = match (self.adjustment, recall.place(index).or(pin)) {
                (Some(Adjustment::Tidy(_)), _) if is_in_adjusted => Some(None),
                (Some(Adjustment::Tidy(elements)), place) if is_chosen(elements) => {
                    Some(place.map(|place| Wish::Tidy { spot: place.spot }))
                }
                (Some(Adjustment::Move { elements, by: [x, y] }), Some(Place { spot, least }))
                    if is_chosen(elements) && !is_in_adjusted =>
                {
                    let by = if x.is_finite() && y.is_finite() {
                        point(x.clamp(-1e6, 1e6), y.clamp(-1e6, 1e6))
                    } else {
                        point(0.0, 0.0)
                    };
                    Some(Some(Wish::Near { spot: (spot + by).rounded(), least }))
                }
                _ => None,
            };
            is_adjusted[index] = is_in_adjusted || adjusted.is_some();
            let chosen = adjusted.or(pin.map(|pin| Some(recall.pin(index, pin))));
            pinned.extend(chosen.map(|_| index));
            chosen.unwrap_or_else(|| recall.wish(index))
        };
        sketch.figures.iter().enumerate().map(wish).collect()
    }
}

/// An area that is new altogether is placed afresh in any case, and does not count. Nor do hints.
fn is_mostly_new(sketch: &Sketch, wishes: &[Option<Wish>]) -> bool {
    let known = || sketch.figures.iter().zip(wishes).filter(|(_, wish)| wish.is_some());
    let mut is_known = vec![false; sketch.areas.len()];
    known().for_each(|(figure, _)| is_known[figure.area] = true);
    let new = sketch
        .figures
        .iter()
        .zip(wishes)
        .filter(|(figure, wish)| wish.is_none() && figure.kind != FigureKind::Hint && is_known[figure.area]);
    new.count() > known().count() + MOST_SURPLUS
}
