//! Hyperedge replacement by the book: slow, and with nothing in common with the checker.

use std::collections::BTreeSet;

use crate::dice::Dice;

pub const TYPES: &str = "node A; node B extends A; edge E; role R; omniedge H (R*); node Host shaped S0;\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A point of which nothing is asked.
    Any,
    A,
    B,
    E,
    H,
    /// A nonterminal; its ends are its points.
    Call(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Element {
    pub kind: Kind,
    pub owner: Option<usize>,
    pub ends: Vec<usize>,
}

/// A graph whose first elements are its points. An owner comes before what it owns.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pointed {
    pub points: usize,
    pub elements: Vec<Element>,
    pub identities: Vec<(usize, usize)>,
}

/// The alternatives of each shape. The first shape has no points.
pub type Grammar = Vec<Vec<Pointed>>;

impl Pointed {
    pub fn new(points: usize, own: &[(Kind, Option<usize>, &[usize])]) -> Self {
        let mut elements = vec![Element { kind: Kind::Any, owner: None, ends: Vec::new() }; points];
        elements.extend(own.iter().map(|&(kind, owner, ends)| Element { kind, owner, ends: ends.into() }));
        Self { points, elements, identities: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.elements.len() - self.points
    }

    pub fn calls(&self) -> Vec<usize> {
        self.elements.iter().filter_map(|it| if let Kind::Call(shape) = it.kind { Some(shape) } else { None }).collect()
    }

    /// Replaces each call, in order, with a graph.
    pub fn glued(&self, graphs: &[&Self]) -> Self {
        let (mut all, mut graphs, mut gone) = (self.clone(), graphs.iter(), BTreeSet::new());
        for (index, call) in self.elements.iter().enumerate().filter(|it| matches!(it.1.kind, Kind::Call(_))) {
            let (graph, offset) = (graphs.next().unwrap(), all.elements.len());
            all.elements.extend(graph.elements.iter().map(|it| Element {
                kind: it.kind,
                owner: it.owner.map(|owner| owner + offset).or(call.owner),
                ends: it.ends.iter().map(|end| end + offset).collect(),
            }));
            all.identities.extend(graph.identities.iter().map(|(a, b)| (a + offset, b + offset)));
            all.identities.extend(call.ends.iter().enumerate().map(|(point, &given)| (given, point + offset)));
            gone.insert(index);
        }
        let mut first: Vec<usize> = (0..all.elements.len()).collect();
        for &(a, b) in &all.identities {
            let (kept, lost) = (first[a].min(first[b]), first[a].max(first[b]));
            first.iter_mut().filter(|it| **it == lost).for_each(|it| *it = kept);
        }
        for (index, &first) in first.iter().enumerate() {
            all.elements[first].kind = all.elements[first].kind.max(all.elements[index].kind);
        }
        let stays = |&index: &usize| index < self.points || (first[index] == index && !gone.contains(&index));
        let order: Vec<usize> = (0..all.elements.len()).filter(stays).collect();
        all.elements.iter_mut().flat_map(|it| &mut it.ends).for_each(|end| *end = first[*end]);
        (0..self.points).filter(|&it| first[it] != it).for_each(|it| all.elements[it].kind = Kind::Any);
        all.identities = (0..self.points).map(|point| (first[point], point)).filter(|(a, b)| a != b).collect();
        all.reordered(&order)
    }

    pub fn reordered(&self, order: &[usize]) -> Self {
        let new = |old: usize| order.iter().position(|&it| it == old).unwrap();
        let element = |&old: &usize| {
            let Element { kind, owner, ends } = &self.elements[old];
            let mut ends: Vec<usize> = ends.iter().map(|&end| new(end)).collect();
            if *kind == Kind::H {
                ends.sort_unstable();
            }
            Element { kind: *kind, owner: owner.map(new), ends }
        };
        Self { elements: order.iter().map(element).collect(), ..self.clone() }
    }

    /// The least of all its orderings in which owners come first.
    pub fn canonical(&self) -> Self {
        let mut orders = vec![Vec::from_iter(0..self.points)];
        for _ in 0..self.size() {
            let longer = |order: Vec<usize>| {
                let is_due =
                    |it: &usize| !order.contains(it) && self.elements[*it].owner.is_none_or(|it| order.contains(&it));
                let least = (0..self.elements.len()).filter(is_due).map(|it| self.elements[it].kind).min();
                let due = (0..self.elements.len()).filter(|it| is_due(it) && Some(self.elements[*it].kind) == least);
                Vec::from_iter(due.map(|next| [&order[..], &[next]].concat()))
            };
            orders = orders.into_iter().flat_map(longer).collect();
        }
        orders.iter().map(|order| self.reordered(order)).min().unwrap()
    }

    /// What lies in an owner, as statements. `call` spells a call from its index, its shape and its points.
    pub fn text(&self, owner: Option<usize>, prefix: &str, call: &dyn Fn(usize, usize, String) -> String) -> String {
        let name = |&index: &usize| if index < self.points { format!("p{index}") } else { format!("{prefix}{index}") };
        let statement = |(index, element): (usize, &Element)| {
            let (own, ends) = (name(&index), Vec::from_iter(element.ends.iter().map(name)));
            let inner = Some(self.text(Some(index), prefix, call)).filter(|it| !it.is_empty());
            let inner = inner.map(|inner| format!("{{ {inner}}}")).unwrap_or_default();
            match element.kind {
                Kind::E => format!("{} -{own}:E{inner}-> {}; ", ends[0], ends[1]),
                Kind::H => {
                    format!("{own}: H[{}]{inner}; ", ends.iter().map(|end| format!("{end} | R, ")).collect::<String>())
                }
                Kind::Call(shape) => call(index, shape, ends.join(", ")),
                kind => format!("{own}: {kind:?}{inner}; "),
            }
        };
        self.elements.iter().enumerate().skip(self.points).filter(|it| it.1.owner == owner).map(statement).collect()
    }
}

pub fn grammar_text(grammar: &Grammar) -> String {
    let alternative = |it: &Pointed| {
        let identities: String = it.identities.iter().map(|(a, b)| format!("p{a} = p{b}; ")).collect();
        format!("{{ {}{identities}}}", it.text(None, "n", &|_, shape, points| format!("S{shape}({points}); ")))
    };
    let shape = |(index, all): (usize, &Vec<Pointed>)| {
        let alternatives = Vec::from_iter(all.iter().map(alternative)).join("\n  | ");
        format!("shape S{index}({}) ::= {alternatives}\n", point_names(all[0].points))
    };
    grammar.iter().enumerate().map(shape).collect()
}

pub fn point_names(count: usize) -> String {
    Vec::from_iter((0..count).map(|point| format!("p{point}"))).join(", ")
}

/// All graphs of the first shape with at most so many elements, unless they are too many.
pub fn language(grammar: &Grammar, largest: usize) -> Option<BTreeSet<Pointed>> {
    let mut languages = vec![BTreeSet::<Pointed>::new(); grammar.len()];
    loop {
        let mut grown = languages.clone();
        for (shape, alternative) in grammar.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |it| (i, it))) {
            let mut choices: Vec<Vec<&Pointed>> = vec![Vec::new()];
            for callee in alternative.calls() {
                let longer =
                    |chosen: &Vec<_>| Vec::from_iter(languages[callee].iter().map(|it| [&chosen[..], &[it]].concat()));
                choices = choices.iter().flat_map(longer).collect();
                choices.retain(|chosen| chosen.iter().map(|it| it.size()).sum::<usize>() <= largest);
            }
            let graphs = choices.iter().map(|chosen| alternative.glued(chosen)).filter(|it| it.size() <= largest);
            grown[shape].extend(graphs.map(|graph| graph.canonical()));
        }
        if grown == languages {
            return Some(grown.swap_remove(0));
        } else if grown.iter().any(|language| language.len() > 60) {
            return None;
        }
        languages = grown;
    }
}

/// A random derivation. A call of which `is_hole` says so is left as it is.
pub fn derive(
    grammar: &Grammar,
    shape: usize,
    depth: usize,
    dice: &mut Dice,
    is_hole: &dyn Fn(&mut Dice, usize) -> bool,
) -> Option<Pointed> {
    let (count, start) = (grammar[shape].len(), dice.below(grammar[shape].len()));
    (0..count).find_map(|offset| {
        let alternative = &grammar[shape][(start + offset) % count];
        let child = |callee: usize| match is_hole(dice, callee) {
            true => Some(hole(callee, grammar[callee][0].points)),
            false => derive(grammar, callee, depth.checked_sub(1)?, dice, is_hole),
        };
        let children: Vec<Pointed> = alternative.calls().into_iter().map(child).collect::<Option<_>>()?;
        Some(alternative.glued(&Vec::from_iter(&children)))
    })
}

pub fn hole(shape: usize, points: usize) -> Pointed {
    Pointed::new(points, &[(Kind::Call(shape), None, &Vec::from_iter(0..points))])
}

pub fn random_grammar(dice: &mut Dice) -> Grammar {
    let ranks: Vec<usize> = (0..2 + dice.below(2)).map(|shape| if shape == 0 { 0 } else { dice.below(3) }).collect();
    let shape =
        |&points: &usize| (0..2 + dice.below(2)).map(|it| random_alternative(dice, &ranks, points, it > 0)).collect();
    ranks.iter().map(shape).collect()
}

/// An element that is given contents is never identified with another, so no call gets it as a point.
fn random_alternative(dice: &mut Dice, ranks: &[usize], points: usize, may_call: bool) -> Pointed {
    let (mut graph, mut owner) = (Pointed::new(points, &[]), None);
    let (mut plain, mut targets): (Vec<usize>, Vec<usize>) = ((0..points).collect(), (0..points).collect());
    let calls = if may_call || points == 0 { 1 + dice.below(2) } else { 0 };
    for _ in 0..dice.below(4) {
        let index = graph.elements.len();
        let kind = if targets.is_empty() {
            Kind::A
        } else {
            dice.pick(&[Kind::A, Kind::E, Kind::E, Kind::A, Kind::B, Kind::H])
        };
        let arity = if kind == Kind::H { dice.below(3) } else { 2 * usize::from(kind == Kind::E) };
        graph.elements.push(Element { kind, owner, ends: (0..arity).map(|_| dice.pick(&targets)).collect() });
        targets.extend((kind <= Kind::B || dice.one_in(4)).then_some(index));
        if dice.one_in(6) {
            owner = Some(index);
        } else if kind <= Kind::B {
            plain.push(index);
        }
    }
    for _ in 0..calls {
        let shape = dice.pick_from((0..ranks.len()).filter(|&it| ranks[it] == 0 || !plain.is_empty())).unwrap();
        let first = dice.below(plain.len().max(1));
        let ends: Vec<usize> =
            (0..ranks[shape]).map(|it| plain[(first + it + dice.below(5) / 4) % plain.len()]).collect();
        let is_outermost = ends.iter().all(|&end| graph.elements[end].owner.is_none());
        graph.elements.push(Element {
            kind: Kind::Call(shape),
            owner: owner.filter(|_| !is_outermost || dice.one_in(2)),
            ends,
        });
    }
    graph.identities.extend((points == 2 && dice.one_in(5)).then_some((0, 1)));
    graph
}

/// A chain with an empty alternative, a ring, a tree of any degree, a heap, and a list that counts a heap.
pub fn classic_grammars() -> Vec<Grammar> {
    use Kind::{A, Call, E};
    let (new, empty) = (Pointed::new, |points| Pointed::new(points, &[]));
    let (link, joined) =
        (new(2, &[(E, None, &[0, 1])]), new(2, &[(A, None, &[]), (Call(1), None, &[0, 2]), (Call(1), None, &[2, 1])]));
    let identified = Pointed { identities: vec![(0, 1)], ..empty(2) };
    let rooted = |ends: &[usize]| vec![new(0, &[(A, None, &[]), (Call(1), None, ends)])];
    let child = [(A, None, &[][..]), (E, None, &[0, 1]), (Call(1), None, &[1])];
    vec![
        vec![
            vec![new(0, &[(A, None, &[]), (A, None, &[]), (Call(1), None, &[0, 1])])],
            vec![link.clone(), joined.clone(), identified],
        ],
        vec![rooted(&[0, 0]), vec![link, joined]],
        vec![rooted(&[0]), vec![empty(1), new(1, &[&child[..], &[(Call(1), None, &[0])]].concat())]],
        vec![vec![
            empty(0),
            new(0, &[(A, None, &[]), (Call(0), Some(0), &[])]),
            new(0, &[(Call(0), None, &[]), (Call(0), None, &[])]),
        ]],
        vec![rooted(&[0]), vec![empty(1), new(1, &[&child[..], &[(A, None, &[])]].concat())]],
    ]
}

/// Every graph of nodes and edges with at most so many elements, nested in any way.
pub fn all_graphs(largest: usize) -> BTreeSet<Pointed> {
    let (mut all, mut last) = (BTreeSet::from([Pointed::default()]), vec![Pointed::default()]);
    for size in 0..largest {
        let edges = (0..size * size).map(|ends| (Kind::E, vec![ends / size, ends % size]));
        let kinds: Vec<_> = [(Kind::A, Vec::new())].into_iter().chain(edges).collect();
        let mut larger = Vec::new();
        for (graph, (kind, ends)) in last.iter().flat_map(|graph| kinds.iter().map(move |kind| (graph, kind))) {
            for owner in [None].into_iter().chain((0..size).map(Some)) {
                let elements = [&graph.elements[..], &[Element { kind: *kind, owner, ends: ends.clone() }]].concat();
                larger.push(Pointed { elements, ..Pointed::default() }.canonical());
            }
        }
        larger.retain(|graph| all.insert(graph.clone()));
        last = larger;
    }
    all
}

/// Another type, end or owner somewhere, or one more element.
pub fn mutated(graph: &Pointed, dice: &mut Dice) -> Pointed {
    let (mut graph, len) = (graph.clone(), graph.elements.len());
    let Some(index) = dice.pick_from(graph.points..len).filter(|_| !dice.one_in(4)) else {
        let ends: Vec<usize> = (0..if len > 0 && dice.one_in(2) { 2 } else { 0 }).map(|_| dice.below(len)).collect();
        graph.elements.push(Element { kind: if ends.is_empty() { Kind::A } else { Kind::E }, owner: None, ends });
        return graph;
    };
    let element = &mut graph.elements[index];
    match (dice.below(3), element.kind) {
        (0, _) => element.owner = dice.pick_from(graph.points..index).filter(|_| dice.one_in(2)),
        (_, Kind::A) => element.kind = Kind::B,
        (_, Kind::B) => element.kind = Kind::A,
        (1, _) => element.ends.reverse(),
        _ => element.ends.iter_mut().take(1).for_each(|end| *end = dice.below(len)),
    }
    graph
}
