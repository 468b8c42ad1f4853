//! A snapshot of a hierarchical graph, which may have holes: a sentential form.
//!
//! Each of its graphs can be walked alone. A link that leaves nested contents shows at every owner on its way, and a
//! port counts as its owner, so that a vertex with all that it holds is one unit among its siblings.

use alloc::{string::String, vec, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::ElementId;

use super::label::{Label, NameId, Vocabulary};

pub(crate) type VertexId = u32;
pub(crate) type ArcId = u32;

/// Where the points lie, and whatever else the form is attached to.
pub(crate) const OUTSIDE: usize = 0;
/// The graph that is to be derived.
pub(crate) const ROOT: usize = 1;

/// A vertex, or one of its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Anchor {
    pub vertex: VertexId,
    pub port: NameId,
}

impl Anchor {
    pub fn at(vertex: VertexId) -> Self {
        Self { vertex, port: 0 }
    }

    /// What is attached to a port of a point is attached to that point.
    pub fn covers(self, other: Self) -> bool {
        self.vertex == other.vertex && (self.port == 0 || self.port == other.port)
    }
}

#[derive(Debug)]
pub(crate) struct Vertex {
    pub label: Label,
    pub graph: usize,
    pub nested: Vec<usize>,
    pub element: Option<ElementId>,
}

#[derive(Debug, Default)]
pub(crate) struct Level {
    owner: Option<VertexId>,
    depth: u32,
    pub name: NameId,
    pub members: Vec<VertexId>,
}

/// An end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub from: VertexId,
    pub to: Anchor,
    pub label: Label,
}

/// A link as one vertex sees it. Arcs come in pairs: `id ^ 1` is the view from the other side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub link: u32,
    pub here: VertexId,
    pub there: Anchor,
    pub way: Way,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    Out,
    In,
    /// It starts in the contents of `here`.
    FromContents,
    /// It starts in the contents of `there`.
    FromTheirContents,
    /// It points into nested contents from outside them, which no grammar derives.
    Intruding,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub vertices: Vec<Vertex>,
    pub levels: Vec<Level>,
    pub links: Vec<Link>,
    pub arcs: Vec<Arc>,
    /// The links from the outside to the outside.
    pub bare_arcs: Vec<ArcId>,
    /// The arcs of all vertices, in their order, and where those of each begin.
    adjacent: Vec<ArcId>,
    starts: Vec<u32>,
    /// Names that the grammar does not know.
    other_names: HashMap<String, NameId>,
}

impl Form {
    pub fn new() -> Self {
        Self {
            vertices: Vec::new(),
            levels: vec![Level::default(), Level { depth: 1, ..Level::default() }],
            links: Vec::new(),
            arcs: Vec::new(),
            bare_arcs: Vec::new(),
            adjacent: Vec::new(),
            starts: Vec::new(),
            other_names: HashMap::new(),
        }
    }

    pub fn add_vertex(&mut self, label: Label, graph: usize, element: Option<ElementId>) -> VertexId {
        let vertex = self.vertices.len() as VertexId;
        self.vertices.push(Vertex { label, graph, nested: Vec::new(), element });
        self.levels[graph].members.push(vertex);
        vertex
    }

    pub fn add_level(&mut self, owner: VertexId, name: NameId) -> usize {
        let depth = self.levels[self.vertex(owner).graph].depth + 1;
        self.vertices[owner as usize].nested.push(self.levels.len());
        self.levels.push(Level { owner: Some(owner), depth, name, members: Vec::new() });
        self.levels.len() - 1
    }

    pub fn add_hole(&mut self, shape: usize, graph: usize, points: impl IntoIterator<Item = Anchor>) {
        let from = self.add_vertex(Label::Hole(shape as u32), graph, None);
        self.links.extend((0..).zip(points).map(|(index, to)| Link { from, to, label: Label::Argument(index) }));
    }

    pub fn name_id(&mut self, vocabulary: &Vocabulary, name: Option<&str>) -> NameId {
        let Some(name) = name else { return 0 };
        let next = (vocabulary.names.len() + self.other_names.len()) as NameId + 1;
        vocabulary.names.get(name).copied().unwrap_or_else(|| *self.other_names.entry_ref(name).or_insert(next))
    }

    /// Makes the arcs, once all links are there.
    pub fn finish(mut self) -> Self {
        let mut seen = Vec::new();
        (0..self.links.len() as u32).for_each(|link| self.add_arcs(link, &mut seen));
        seen.sort_by_key(|&arc| self.arc(arc).here);
        self.starts = vec![0; self.vertices.len() + 1];
        seen.iter().for_each(|&arc| self.starts[self.arcs[arc as usize].here as usize + 1] += 1);
        (1..self.starts.len()).for_each(|vertex| self.starts[vertex] += self.starts[vertex - 1]);
        Self { adjacent: seen, ..self }
    }

    pub fn vertex(&self, vertex: VertexId) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    pub fn arc(&self, arc: ArcId) -> Arc {
        self.arcs[arc as usize]
    }

    pub fn link_of(&self, arc: ArcId) -> Link {
        self.links[self.arc(arc).link as usize]
    }

    pub fn arcs_at(&self, vertex: VertexId) -> &[ArcId] {
        &self.adjacent[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// Climbs from both sides of a link until they are siblings. `seen` takes the arcs that inner vertices have.
    fn add_arcs(&mut self, id: u32, seen: &mut Vec<ArcId>) {
        let link = self.links[id as usize];
        let (mut from, mut to) = (link.from, link.to.vertex);
        loop {
            let (near, far) = (self.vertex(from).graph, self.vertex(to).graph);
            let is_direct = from == link.from;
            let ways = if is_direct { [Way::Out, Way::In] } else { [Way::FromContents, Way::FromTheirContents] };
            let (lifted, lifted_ways) =
                if to == link.to.vertex { (link.to, ways) } else { (Anchor::at(to), [Way::Intruding; 2]) };
            if near == far {
                if near == OUTSIDE {
                    let arc = self.add_pair(id, from, lifted, lifted_ways);
                    self.bare_arcs.push(arc);
                } else if is_direct || from != link.to.vertex {
                    let arc = self.add_pair(id, from, lifted, lifted_ways);
                    seen.extend([arc, arc + 1]);
                }
                return;
            }
            if self.levels[near].depth >= self.levels[far].depth {
                seen.push(self.add_pair(id, from, link.to, ways));
                let Some(owner) = self.levels[near].owner else { return };
                from = owner;
            } else if let Some(owner) = self.levels[far].owner {
                to = owner;
            } else {
                return seen.push(self.add_pair(id, from, lifted, lifted_ways) + 1);
            }
        }
    }

    fn add_pair(&mut self, link: u32, from: VertexId, to: Anchor, ways: [Way; 2]) -> ArcId {
        self.arcs.push(Arc { link, here: from, there: to, way: ways[0] });
        self.arcs.push(Arc { link, here: to.vertex, there: Anchor::at(from), way: ways[1] });
        self.arcs.len() as ArcId - 2
    }
}
