//! A graph as a file says it: names for types, and values that carry their own kind.
//!
//! The readers of GXL and GraphML make a draft, which `language` finds types for and `build` makes a model of. Their
//! writers start from the draft of a view.

mod build;
mod datum;
mod ids;
mod labels;
mod language;
mod of_view;
mod typing;

use std::ops::Range;

use omnigraph_graph::{Collection, Direction, Kind};
use omnigraph_style::Spot;

pub(crate) use build::to_text;
pub(crate) use datum::Datum;
pub(crate) use ids::{Ids, Names};
pub(crate) use language::{Language, TypeSpec};

/// The graph that no element owns.
pub(crate) const TOP: usize = 0;
/// The attribute of that graph which lists the parts that were graphs of their own.
pub(crate) const SEVERAL_GRAPHS: &str = "#graphs";

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub graphs: Vec<Graph>,
    /// An owner comes before what it owns, and siblings are in order.
    pub elements: Vec<Element>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub owner: Option<usize>,
    pub name: Option<String>,
    pub item: Item,
}

/// What elements, ends and graphs all have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    /// Its place in the file.
    pub at: Range<usize>,
    pub ty: Option<String>,
    pub attributes: Vec<(String, Datum)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub kind: Kind,
    pub home: Home,
    pub name: Option<String>,
    pub item: Item,
    pub ends: Vec<End>,
    pub is_undirected: bool,
    pub level: Option<u32>,
    /// Unless it is its owner's.
    pub part: Option<Vec<String>>,
    pub spot: Option<Spot>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Home {
    Graph(usize),
    /// Of an element, or of the model.
    Port(Option<usize>, Direction),
    /// It stands for a reference into an absent part, which is its name.
    Absent,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct End {
    /// `None` if the file names something that is not there.
    pub target: Option<usize>,
    pub item: Item,
    pub direction: Option<Direction>,
    /// Orders it among those ends at its target that have one.
    pub order: Option<i64>,
}

impl Default for Draft {
    fn default() -> Self {
        Self { graphs: vec![Graph::default()], elements: Vec::new() }
    }
}

impl Draft {
    pub fn add(&mut self, kind: Kind, home: Home, name: Option<String>, item: Item) -> usize {
        let (ends, level, part, spot) = Default::default();
        self.elements.push(Element { kind, home, name, item, ends, is_undirected: false, level, part, spot });
        self.elements.len() - 1
    }

    /// Ends one of a file's `count` graphs, whose elements are the last from `first` on. An only one is the top graph.
    /// One of several becomes a part, and what it says of itself becomes attributes of the top, called `part::name`.
    pub fn close_outermost(&mut self, first: usize, graph: Graph, count: usize, names: &mut Names) {
        if count == 1 {
            self.graphs[TOP] = graph;
            return;
        }
        let (part, top) =
            (names.fresh(graph.name.as_deref().unwrap_or("graph"), "_"), &mut self.graphs[TOP].item.attributes);
        match top.first_mut() {
            Some((_, Datum::Collection(_, parts))) => parts.push(part.as_str().into()),
            _ => top.push((SEVERAL_GRAPHS.into(), Datum::Collection(Collection::Seq, vec![part.as_str().into()]))),
        }
        let all = graph.item.ty.map(|ty| ("#type".into(), ty.as_str().into())).into_iter().chain(graph.item.attributes);
        top.extend(all.map(|(name, datum): (String, _)| (format!("{part}::{name}"), datum)));
        for element in self.elements[first..].iter_mut().filter(|element| element.home == Home::Graph(TOP)) {
            element.part.get_or_insert_with(|| vec![part.clone()]);
        }
    }

    pub fn owner(&self, element: usize) -> Option<usize> {
        match self.elements[element].home {
            Home::Graph(graph) => self.graphs[graph].owner,
            Home::Port(owner, _) => owner,
            Home::Absent => None,
        }
    }

    /// What lies where, for walking it from the top.
    pub fn outline(&self) -> Outline {
        let (members, per_element) = (vec![Vec::new(); self.graphs.len()], vec![Vec::new(); self.elements.len()]);
        let is_target = vec![false; self.elements.len()];
        let mut outline = Outline { members, graphs: per_element.clone(), ports: per_element, is_target };
        for (index, graph) in self.graphs.iter().enumerate() {
            graph.owner.into_iter().for_each(|owner| outline.graphs[owner].push(index));
        }
        for (index, element) in self.elements.iter().enumerate() {
            match element.home {
                Home::Graph(graph) => outline.members[graph].push(index),
                Home::Port(Some(owner), _) => outline.ports[owner].push(index),
                Home::Port(None, _) | Home::Absent => outline.members[TOP].push(index),
            }
            element.ends.iter().filter_map(|end| end.target).for_each(|target| outline.is_target[target] = true);
        }
        outline
    }
}

pub(crate) struct Outline {
    /// By graph. The top one also lists the model's ports and what is absent.
    pub members: Vec<Vec<usize>>,
    /// The rest is by element.
    pub graphs: Vec<Vec<usize>>,
    pub ports: Vec<Vec<usize>>,
    pub is_target: Vec<bool>,
}

impl Item {
    pub fn typed(ty: &str) -> Self {
        Self { ty: Some(ty.into()), ..Self::default() }
    }

    pub fn with(mut self, name: &str, datum: Datum) -> Self {
        self.attributes.push((name.into(), datum));
        self
    }

    pub fn get(&self, name: &str) -> Option<&Datum> {
        self.attributes.iter().find(|attribute| attribute.0 == name).map(|attribute| &attribute.1)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)?.as_text()
    }
}

/// The rules, and the positions, that travel with one of our own models.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    pub rules: String,
    pub layout: String,
    /// Whether we wrote the file, so that it needs no guessed styles and levels.
    pub is_own: bool,
}

/// Sorts the items that have a key among the positions which they hold. The others stay where they are.
pub(crate) fn sort_stated<T: Clone>(items: &mut [T], key: impl Fn(&T) -> Option<i64>) {
    let positions: Vec<usize> = (0..items.len()).filter(|&position| key(&items[position]).is_some()).collect();
    let mut stated: Vec<T> = positions.iter().map(|&position| items[position].clone()).collect();
    stated.sort_by_key(&key);
    positions.into_iter().zip(stated).for_each(|(position, item)| items[position] = item);
}

pub(crate) fn direction_word(direction: Direction) -> &'static str {
    match direction {
        Direction::In => "in",
        Direction::Out => "out",
        Direction::None => "none",
    }
}

pub(crate) fn direction_named(word: &str) -> Option<Direction> {
    match &*word.trim().to_ascii_lowercase() {
        "in" => Some(Direction::In),
        "out" => Some(Direction::Out),
        "none" | "undir" | "inout" => Some(Direction::None),
        _ => None,
    }
}
