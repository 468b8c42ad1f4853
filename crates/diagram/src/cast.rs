//! What a diagram remembers of its elements, so that it can change its level without the graph.

use omnigraph_graph::{ElementId, Kind, Labels, PartId};

use crate::Lens;
use crate::selection::Selection;
use crate::sketch::Sketch;
use crate::sorting::Sorting;
use crate::table::Table;
use crate::theme::TINTS;

#[derive(Debug)]
pub(crate) struct Cast(Table<Member>);

#[derive(Debug)]
pub(crate) struct Member {
    pub id: String,
    pub type_name: String,
    /// `node`, `omniedge` or `port`.
    pub kind: &'static str,
    pub owner: Option<ElementId>,
    /// The highest level that shows it.
    pub top_level: u32,
    /// Its direct contents that are drawn at some level.
    pub contents: Vec<ElementId>,
    /// The number of those that are out of focus.
    pub unfocused: usize,
    pub targets: Vec<ElementId>,
    pub is_collapsed: bool,
    pub is_hinted: bool,
    /// Whether it has a box whose position can be chosen.
    pub is_movable: bool,
    pub tint: Option<Tint>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Tint {
    pub part: PartId,
    pub name: String,
    /// It follows the order of all parts, so that tinting one leaves the others as they are.
    pub colour: usize,
}

impl Cast {
    /// `shown` is what is left of `whole` after collapsing.
    pub fn new(whole: &Selection, shown: &Selection, lens: &Lens, labels: &Labels, sketch: &Sketch) -> Self {
        let movable: Table<()> = sketch.figures.iter().filter_map(|it| Some((it.movable_element()?, ()))).collect();
        let (graph, top_levels) = (shown.graph(), top_levels(shown));
        let tint = |element| {
            let part = graph.part_ancestry(graph.part(element)?).find(|part| lens.tinted_parts.contains(part))?;
            Some(Tint { part, name: graph.part_name(part).into(), colour: part.index() % TINTS })
        };
        let member = |element| Member {
            id: labels.id(element).into_owned(),
            type_name: graph.type_name(element).into(),
            kind: if graph.kind(element).has_ends() { Kind::Omniedge } else { graph.kind(element) }.keyword(),
            owner: shown.owner(element),
            top_level: top_levels.get(element).copied().unwrap_or(u32::MAX),
            contents: shown.contents(element).collect(),
            unfocused: shown.unfocused_in(element),
            targets: shown.targets(element).collect(),
            is_collapsed: lens.collapsed.contains(&element) && whole.can_collapse(element),
            is_hinted: shown.is_hinted(element),
            is_movable: movable.get(element).is_some(),
            tint: if lens.tinted_parts.is_empty() { None } else { tint(element) },
        };
        Self(shown.elements().map(|element| (element, member(element))).collect())
    }

    pub fn shows(&self, element: ElementId, level: u32) -> bool {
        self.0.get(element).is_some_and(|member| member.top_level >= level)
    }

    /// The element, its owner, and so on.
    pub fn lineage(&self, element: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        std::iter::successors(Some(element), |&inner| self[inner].owner)
    }

    /// The element if the level shows it, else its nearest owner that it shows.
    pub fn deputy(&self, element: ElementId, level: u32) -> Option<ElementId> {
        self.lineage(element).find(|&outer| self.shows(outer, level))
    }
}

impl std::ops::Index<ElementId> for Cast {
    type Output = Member;

    fn index(&self, element: ElementId) -> &Member {
        &self.0[element]
    }
}

/// Raises the level step by step, and notes when each element goes. Those that never go are left out.
fn top_levels(shown: &Selection) -> Table<u32> {
    let graph = shown.graph();
    let has_level = |&element: &ElementId| graph.kind(element) != Kind::Port || shown.is_hinted(element);
    if shown.elements().all(|element| graph.level(element) == 0 && has_level(&element)) {
        return shown.elements().map(|element| (element, 0)).collect();
    }
    let mut rising: Vec<_> = shown.elements().filter(has_level).collect();
    rising.order_by_key(|&element| graph.level(element));
    let (mut rest, mut levels) = (shown.clone(), Table::default());
    for element in rising {
        rest.remove(vec![element]).into_iter().for_each(|gone| levels.insert(gone, graph.level(element)));
    }
    // A hint goes with the last thing that it is joined to.
    for hint in shown.elements().filter(|&element| shown.is_hinted(element)) {
        let joined = shown.omniedges_at(hint).filter(|&e| !shown.is_hinted(e)).chain(shown.targets(hint));
        if let Some(last) = joined.map(|other| levels.get(other).copied().unwrap_or(u32::MAX)).max() {
            levels.get_mut(hint).into_iter().for_each(|own| *own = last.min(*own));
        }
    }
    levels
}
