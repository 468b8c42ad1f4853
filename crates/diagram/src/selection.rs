//! The elements that a lens leaves of a view.

use std::collections::BTreeMap;

use omnigraph_graph::{ElementId, EndId, Graph, Kind, View};

use crate::Lens;

/// Like a [`View`], but it can keep an element without its owner, and tell the inside of a frame from the outside.
#[derive(Clone)]
pub(crate) struct Selection<'g> {
    graph: &'g Graph,
    /// By element.
    presence: Vec<Presence>,
    pub entered: Option<ElementId>,
    /// How many direct contents of an element are out of focus.
    unfocused: BTreeMap<ElementId, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Presence {
    Absent,
    Present,
    /// Outside the entered element, and only there for lines to end on.
    Hinted,
}

impl<'g> Selection<'g> {
    /// Applies all of the lens but its collapsed elements.
    pub fn new(view: &View<'g>, lens: &Lens) -> Self {
        let graph = view.graph();
        let mut all = Self {
            graph,
            presence: vec![Presence::Absent; graph.element_bound()],
            entered: None,
            unfocused: BTreeMap::new(),
        };
        view.elements().for_each(|element| all.set(element, Presence::Present));
        // A view may contain stand-ins for absent parts, but never lists them. The edges to them go too.
        all.remove(all.elements().filter(|&e| graph.kind(e) == Kind::Edge && all.ends(e).count() < 2).collect());
        let is_in_hidden_part = |&element: &ElementId| {
            graph.part(element).is_some_and(|own| graph.part_ancestry(own).any(|p| lens.hidden_parts.contains(&p)))
        };
        if !lens.hidden_parts.is_empty() {
            all.remove(all.elements().filter(is_in_hidden_part).collect());
        }
        let entered = lens.entered.filter(|&element| all.contains(element) && graph.kind(element) != Kind::Port);
        let focused = lens.focus.filter(|&element| all.contains(element)).map(|element| all.around(element));
        let kept = focused.filter(|kept| entered.is_none_or(|element| kept.contains(element))).unwrap_or(all);
        entered.map(|element| kept.inside(element)).unwrap_or(kept)
    }

    pub fn collapsed(&self, lens: &Lens) -> Self {
        let owners = lens.collapsed.iter().copied().filter(|&owner| self.can_collapse(owner));
        let mut rest = self.clone();
        rest.remove(owners.flat_map(|owner| self.contents(owner)).collect());
        rest
    }

    /// Takes out the elements, what they own and the edges that lose an end, as a view does. Returns all of these.
    pub fn remove(&mut self, mut pending: Vec<ElementId>) -> Vec<ElementId> {
        let mut removed = Vec::new();
        while let Some(element) = pending.pop() {
            if self.contains(element) && Some(element) != self.entered {
                pending.extend(self.children(element));
                pending.extend(self.omniedges_at(element).filter(|&other| self.graph.kind(other) == Kind::Edge));
                self.set(element, Presence::Absent);
                removed.push(element);
            }
        }
        removed
    }

    fn around(&self, focus: ElementId) -> Self {
        let graph = self.graph;
        let core: Vec<_> = graph.descendants(focus).chain([focus]).filter(|&e| self.contains(e)).collect();
        let mut pending: Vec<_> = core.iter().flat_map(|&e| self.omniedges_at(e).chain([e])).collect();
        pending.extend(pending.iter().flat_map(|&e| self.targets(e)).collect::<Vec<_>>());
        let mut kept = self.emptied();
        while let Some(element) = pending.pop() {
            if self.contains(element) && !kept.contains(element) {
                kept.set(element, Presence::Present);
                pending.extend(graph.owner(element).into_iter().chain(graph.ports(Some(element))));
                // An edge cannot be without its ends.
                pending.extend(self.targets(element).filter(|_| graph.kind(element) == Kind::Edge));
            }
        }
        let missing = |owner| (owner, self.contents(owner).filter(|&content| !kept.contains(content)).count());
        kept.unfocused = kept.elements().map(missing).collect();
        kept
    }

    fn inside(&self, entered: ElementId) -> Self {
        let graph = self.graph;
        let inner: Vec<_> = graph.descendants(entered).filter(|&element| self.contains(element)).collect();
        let joined_ports = self.targets(entered).filter(|&target| graph.kind(target) == Kind::Port);
        let mut kept = Self { entered: Some(entered), ..self.emptied() };
        inner.iter().copied().chain(joined_ports).chain([entered]).for_each(|e| kept.set(e, Presence::Present));

        let mut hints: Vec<_> = inner.iter().chain([&entered]).flat_map(|&element| self.targets(element)).collect();
        let is_own_port = |e: ElementId| graph.kind(e) == Kind::Port && graph.owner(e) == Some(entered);
        for visitor in inner.iter().filter(|&&e| !is_own_port(e)).flat_map(|&element| self.omniedges_at(element)) {
            if self.ends(visitor).count() == 2 && self.children(visitor).next().is_none() {
                kept.set(visitor, Presence::Present);
                hints.extend(self.targets(visitor));
            } else {
                hints.push(visitor);
            }
        }
        hints.retain(|&element| !kept.contains(element));
        hints.into_iter().for_each(|element| kept.set(element, Presence::Hinted));
        kept
    }

    fn emptied(&self) -> Self {
        Self { presence: vec![Presence::Absent; self.presence.len()], unfocused: self.unfocused.clone(), ..*self }
    }

    fn set(&mut self, element: ElementId, presence: Presence) {
        self.presence[element.index()] = presence;
    }

    pub fn graph(&self) -> &'g Graph {
        self.graph
    }

    pub fn contains(&self, element: ElementId) -> bool {
        self.presence.get(element.index()).is_some_and(|&presence| presence != Presence::Absent)
    }

    pub fn is_hinted(&self, element: ElementId) -> bool {
        self.presence.get(element.index()) == Some(&Presence::Hinted)
    }

    pub fn unfocused_in(&self, owner: ElementId) -> usize {
        self.unfocused.get(&owner).copied().unwrap_or_default()
    }

    pub fn can_collapse(&self, element: ElementId) -> bool {
        self.contains(element) && Some(element) != self.entered && self.contents(element).next().is_some()
    }

    pub fn elements(&self) -> impl Iterator<Item = ElementId> + '_ {
        self.graph.elements().filter(|&element| self.contains(element))
    }

    /// The element that this one is drawn in or on. The entered element stands in for the owners of outer ports.
    pub fn owner(&self, element: ElementId) -> Option<ElementId> {
        if self.is_hinted(element) || Some(element) == self.entered {
            return None;
        }
        let owner = self.graph.owner(element).filter(|&owner| self.contains(owner) && !self.is_hinted(owner));
        owner.or(self.entered.filter(|_| self.graph.kind(element) == Kind::Port))
    }

    /// The element, its owner, and so on.
    pub fn lineage(&self, element: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        std::iter::successors(Some(element), |&inner| self.owner(inner))
    }

    pub fn children(&self, owner: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.graph.children(owner).filter(move |&child| self.contains(child) && self.owner(child) == Some(owner))
    }

    /// The children that are no ports.
    pub fn contents(&self, owner: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.children(owner).filter(|&child| self.graph.kind(child) != Kind::Port)
    }

    /// The ends that get a line. Those of the entered element at ports do not, since the ports are on its frame.
    pub fn ends(&self, omniedge: ElementId) -> impl Iterator<Item = EndId> + '_ {
        self.graph.ends(omniedge).filter(move |&end| {
            let target = self.graph.target(end);
            let is_on_frame = || self.graph.kind(target) == Kind::Port && self.owner(target) == self.entered;
            self.contains(target)
                && if self.is_hinted(omniedge) {
                    self.owner(target).is_some() && !is_on_frame()
                } else {
                    Some(omniedge) != self.entered || !is_on_frame()
                }
        })
    }

    pub fn targets(&self, omniedge: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.ends(omniedge).map(|end| self.graph.target(end))
    }

    pub fn omniedges_at(&self, target: ElementId) -> impl Iterator<Item = ElementId> + '_ {
        self.graph.ends_at(target).map(|end| self.graph.omniedge_of(end)).filter(|&omniedge| self.contains(omniedge))
    }
}
