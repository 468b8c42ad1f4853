//! Random patterns, and a matcher that tries every binding and asks the language's definition about each.

use omnigraph_engine::graph::{Graph, GraphError, Item, Kind, Value};

use crate::dice::Dice;

pub const SCHEMA: &str = "node A { n : int; } node B extends A; node C extends A; node D extends B, C;
role R { n : int; } role S extends R; omniedge O (R*) { n : int; }
edge E { n : int; } edge F extends E; edge U (Node -- Node) { n : int; }\n";

/// Variable i is called `vi`, and a negative numbers its own on from those around it.
#[derive(Default)]
pub struct Pattern {
    types: Vec<&'static str>,
    first: usize,
    facts: Vec<Fact>,
    negatives: Vec<Pattern>,
}

enum Fact {
    Arrow {
        edge: usize,
        source: usize,
        target: usize,
        either_way: bool,
    },
    /// Each end with its target.
    Ends {
        omniedge: usize,
        ends: Vec<(usize, usize)>,
        exact: bool,
    },
    Inside {
        owner: usize,
        members: Vec<usize>,
    },
    Hom(usize, usize),
    Less(usize, usize),
    Is(usize, i64),
}

impl Fact {
    fn variables(&self) -> Vec<usize> {
        match self {
            Self::Arrow { edge, source, target, .. } => vec![*edge, *source, *target],
            Self::Ends { omniedge, ends, .. } => {
                ends.iter().flat_map(|&(end, target)| [end, target]).chain([*omniedge]).collect()
            }
            Self::Inside { owner, members } => members.iter().copied().chain([*owner]).collect(),
            Self::Hom(a, b) | Self::Less(a, b) => vec![*a, *b],
            Self::Is(a, _) => vec![*a],
        }
    }
}

impl Pattern {
    pub fn random(dice: &mut Dice, around: &[&'static str], depth: usize) -> Self {
        let mut pattern = Self { types: around.to_vec(), first: around.len(), ..Self::default() };
        for _ in 0..dice.below(3) + usize::from(depth == 0) {
            pattern.add(dice.pick(&["A", "A", "B", "C", "O"]));
        }
        for _ in 0..dice.below(4) {
            let fact = pattern.random_fact(dice);
            pattern.facts.extend(fact);
        }
        while depth < 2 && dice.one_in(3) {
            pattern.negatives.push(Self::random(dice, &pattern.types, depth + 1));
        }
        pattern
    }

    fn add(&mut self, ty: &'static str) -> usize {
        self.types.push(ty);
        self.types.len() - 1
    }

    fn random_fact(&mut self, dice: &mut Dice) -> Option<Fact> {
        let of = |types: &[&str], wanted: fn(&str) -> bool| {
            (0..types.len()).filter(|&i| wanted(types[i])).collect::<Vec<_>>()
        };
        let (elements, all) = (of(&self.types, |ty| !matches!(ty, "R" | "S")), self.types.len());
        Some(match dice.below(10) {
            0..=2 => {
                let (source, target, edge) =
                    (dice.pick(&elements), dice.pick(&elements), self.add(dice.pick(&["E", "E", "F", "U"])));
                Fact::Arrow { edge, source, target, either_way: self.types[edge] == "U" || dice.one_in(6) }
            }
            3..=5 => {
                let omniedge = dice.pick_from(of(&self.types, |ty| ty == "O")).unwrap_or_else(|| self.add("O"));
                let ends =
                    (0..dice.below(3)).map(|_| (self.add(dice.pick(&["R", "R", "S"])), dice.pick(&elements))).collect();
                Fact::Ends { omniedge, ends, exact: dice.one_in(4) }
            }
            6 => Fact::Inside {
                owner: dice.pick(&elements),
                members: (0..=dice.below(2)).map(|_| dice.pick(&elements)).collect(),
            },
            7 => Fact::Hom(dice.below(all), self.first + dice.pick_from(0..all - self.first)?),
            8 => Fact::Less(dice.below(all), dice.below(all)),
            _ => Fact::Is(dice.below(all), dice.below(2) as i64),
        })
    }

    pub fn text(&self) -> String {
        let plain = (self.first..self.types.len()).filter(|&i| matches!(self.types[i], "A" | "B" | "C" | "O"));
        let mut text: String = plain.map(|i| format!("v{i}: {}; ", self.types[i])).collect();
        for fact in &self.facts {
            text += &match fact {
                Fact::Arrow { edge, source, target, either_way } => {
                    format!(
                        "v{source} -v{edge}:{}-{} v{target}; ",
                        self.types[*edge],
                        if *either_way { "" } else { ">" }
                    )
                }
                Fact::Ends { omniedge, ends, exact } => {
                    let ends: Vec<_> =
                        ends.iter().map(|(end, target)| format!("v{target} | v{end}: {}", self.types[*end])).collect();
                    format!("v{omniedge} {}[{}]; ", if *exact { "exact " } else { "" }, ends.join(", "))
                }
                Fact::Inside { owner, members } => {
                    format!("v{owner} {{ {} }} ", members.iter().map(|m| format!("v{m}; ")).collect::<String>())
                }
                Fact::Hom(a, b) => format!("hom(v{a}, v{b}); "),
                Fact::Less(a, b) => format!("if {{ v{a}.n < v{b}.n + 1; }} "),
                Fact::Is(a, n) => format!("v{a}(n={n}); "),
            };
        }
        self.negatives.iter().fold(text, |text, negative| format!("{text}negative {{ {} }} ", negative.text()))
    }

    /// Every match, as the items of the variables. An edge that is matched either way comes once for each way that fits.
    pub fn matches(&self, graph: &Graph) -> Vec<Vec<Item>> {
        let mut found = Vec::new();
        self.extend(graph, &mut Vec::new(), &mut found);
        found
    }

    fn extend(&self, graph: &Graph, bound: &mut Vec<Item>, found: &mut Vec<Vec<Item>>) {
        let ready = self.facts.iter().filter(|fact| fact.variables().iter().all(|&variable| variable < bound.len()));
        let ways: usize = ready.map(|fact| ways(fact, graph, bound)).product();
        if ways == 0 {
            return;
        }
        let Some(ty) = self.types.get(bound.len()).and_then(|name| graph.schema().type_named(name)) else {
            let is_refuted = |negative: &Pattern| {
                let mut inner = Vec::new();
                negative.extend(graph, &mut bound.clone(), &mut inner);
                !inner.is_empty()
            };
            if !self.negatives.iter().any(is_refuted) {
                found.extend(std::iter::repeat_n(bound.clone(), ways));
            }
            return;
        };
        let ends = graph.elements().flat_map(|element| graph.ends(element)).map(Item::from);
        for item in
            graph.elements().map(Item::from).chain(ends).filter(|&item| graph.schema().is_a(graph.type_of(item), ty))
        {
            if (0..bound.len()).all(|other| bound[other] != item || self.may_coincide(other, bound.len())) {
                bound.push(item);
                self.extend(graph, bound, found);
                bound.pop();
            }
        }
    }

    fn may_coincide(&self, earlier: usize, new: usize) -> bool {
        let is_hom =
            |fact: &Fact| matches!(*fact, Fact::Hom(a, b) if (a, b) == (earlier, new) || (b, a) == (earlier, new));
        self.facts.iter().any(is_hom) || (earlier < self.first && !self.mentions(earlier))
    }

    fn mentions(&self, variable: usize) -> bool {
        self.facts.iter().any(|fact| fact.variables().contains(&variable))
            || self.negatives.iter().any(|it| it.mentions(variable))
    }
}

fn ways(fact: &Fact, graph: &Graph, bound: &[Item]) -> usize {
    let element =
        |variable: &usize| if let Item::Element(element) = bound[*variable] { element } else { unreachable!() };
    let n = |variable: &usize| graph.get(bound[*variable], "n").unwrap().clone();
    usize::from(match fact {
        Fact::Arrow { edge, source, target, either_way } => {
            let sides: Vec<_> = graph.ends(element(edge)).map(|end| graph.target(end)).collect();
            let (source, target) = (element(source), element(target));
            return usize::from(sides == [source, target]) + usize::from(*either_way && sides == [target, source]);
        }
        Fact::Ends { omniedge, ends, exact } => {
            let own = || graph.ends(element(omniedge));
            ends.iter()
                .all(|(end, target)| own().any(|it| bound[*end] == it.into() && graph.target(it) == element(target)))
                && (!exact || own().all(|it| ends.iter().any(|(end, _)| bound[*end] == it.into())))
        }
        Fact::Inside { owner, members } => graph
            .graphs(element(owner))
            .iter()
            .any(|&nested| members.iter().all(|member| graph.contents(nested).any(|inner| inner == element(member)))),
        Fact::Hom(..) => true,
        Fact::Less(a, b) => n(a) <= n(b),
        Fact::Is(a, value) => n(a) == Value::Int(*value),
    })
}

/// A few elements, sometimes with a hub or a wide omniedge, where the matcher changes its ways.
pub fn fill(graph: &mut Graph, dice: &mut Dice) -> Result<(), GraphError> {
    let schema = graph.schema().clone();
    let ty = |dice: &mut Dice, names: &[&str]| schema.type_named(dice.pick(names)).unwrap();
    let mut elements = vec![graph.add_element(ty(dice, &["D"]), graph.top())?];
    for _ in 0..4 + dice.below(10) {
        let place = if dice.one_in(4) {
            let owner = dice.pick(&elements);
            dice.one_in(3)
                .then(|| graph.add_graph(owner).unwrap())
                .map_or(graph.inside(owner).unwrap(), |nested| graph.end_of(nested, None))
        } else {
            graph.top()
        };
        let (chosen, from) = (ty(dice, &["A", "B", "C", "D", "O", "O", "E", "F", "U"]), dice.pick(&elements));
        let (to, copies) = (dice.pick(&elements), if dice.one_in(25) { 18 } else { 1 });
        let added = match schema.kind(chosen) {
            Kind::Edge => (0..copies).map(|_| graph.add_edge(chosen, place, from, to).unwrap()).collect::<Vec<_>>()[0],
            _ => graph.add_element(chosen, place)?,
        };
        graph.set(added, "n", Value::Int(dice.below(2) as i64))?;
        elements.push(added);
        for _ in 0..if schema.kind(chosen) == Kind::Omniedge { copies + dice.below(3) } else { 0 } {
            let end = graph.add_end(added, ty(dice, &["R", "S"]), dice.pick(&elements))?;
            graph.set(end, "n", Value::Int(dice.below(2) as i64))?;
        }
    }
    Ok(())
}
