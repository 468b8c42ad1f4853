//! Why a rule has no match. Its pattern is put together piece by piece, until a piece cannot be had.

use std::collections::BTreeSet;

use omnigraph_graph::{Graph, Item, Labels};
use omnigraph_lang::print_value;
use omnigraph_rewrite::ir::{Block, Expr, Nesting, Pattern, Rule, Slot, Sort};
use omnigraph_rewrite::{Given, Matches, Probe};

use super::matching::{WORK, elements};
use super::sight::title;
use crate::pictures::Speller;

/// How far the best attempt at a match got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// How many pieces of the pattern it found.
    pub found: usize,
    /// How many there are.
    pub wanted: usize,
    /// What failed. Code stands between backticks.
    pub reason: String,
    /// The ids of the elements that it found.
    pub ids: Vec<String>,
}

/// One demand of a pattern, by its index there.
#[derive(Clone, Copy)]
enum Piece {
    Element(Slot),
    Arrow(usize),
    End(usize),
    Port(usize),
    Member(usize, Slot),
    Exact(usize),
    Condition(usize),
    Negative(usize),
    Frame(usize),
}

struct Attempt<'a> {
    graph: &'a Graph,
    rule: &'a Rule,
    pattern: &'a Pattern,
    given: &'a [Given],
}

pub(super) fn explain(graph: &Graph, rule: &Rule, given: &[Given]) -> Mismatch {
    let attempt = Attempt { graph, rule, pattern: &rule.blocks[0].pattern, given };
    let pieces = attempt.pieces();
    // What fails with some pieces fails with more, so the first that fails can be found by halving.
    let counts: Vec<usize> = (1..=pieces.len()).collect();
    let found = counts.partition_point(|&count| attempt.first_match(&attempt.rule_of(&pieces[..count])).is_ok());
    let (best, labels) = (attempt.rule_of(&pieces[..found]), Labels::new(graph));
    let mut probe = attempt.first_match(&best).ok();
    let reason = match (pieces.get(found), &probe) {
        (Some(_), _)
            if attempt.first_match(&attempt.rule_of(&pieces[..=found])).err() == Some(Matches::OutOfBudget) =>
        {
            "The search for the next piece takes too long.".into()
        }
        (Some(&piece), Some(probe)) => attempt.reason(piece, &best.blocks[0].binds, probe),
        _ => match &rule.shapely {
            Some(shapely) => format!(
                "All of the pattern is there, but never as one `{}` in the derivation of the shaped element around it.",
                rule.shapes.name(shapely.shape)
            ),
            None => "All of the pattern is there, but the model's discipline allows no rewrite of it.".into(),
        },
    };
    let ids = probe.iter_mut().flat_map(elements).map(|element| labels.id(element).into()).collect();
    Mismatch { found, wanted: pieces.len(), reason, ids }
}

impl Attempt<'_> {
    /// The structure as it is written, each condition as soon as it can be told, the negatives, and the variables.
    fn pieces(&self) -> Vec<Piece> {
        let pattern = self.pattern;
        let members = pattern
            .nestings
            .iter()
            .enumerate()
            .flat_map(|(index, nesting)| nesting.members.iter().map(move |&member| Piece::Member(index, member)));
        let links = (0..pattern.arrows.len())
            .map(Piece::Arrow)
            .chain((0..pattern.ends.len()).map(Piece::End))
            .chain((0..pattern.ports.len()).map(Piece::Port));
        let mut structure: Vec<Piece> =
            links.chain(members).chain(pattern.elements.iter().copied().map(Piece::Element)).collect();
        let is_written = |&slot: &Slot| self.rule.variables[slot].sort != Sort::Graph;
        structure.sort_by_key(|&piece| {
            (self.slots(piece).into_iter().filter(is_written).max(), matches!(piece, Piece::Element(_)))
        });

        let is_brought = |slot: Slot| {
            pattern.arrows.iter().any(|arrow| arrow.edge == slot) || pattern.ports.iter().any(|port| port.port == slot)
        };
        let (mut bound, mut pieces) = (BTreeSet::from_iter(0..self.rule.parameters), Vec::new());
        let mut conditions = (0..pattern.conditions.len()).map(Piece::Condition).peekable();
        for piece in structure {
            if !matches!(piece, Piece::Element(slot) if bound.contains(&slot) || is_brought(slot)) {
                bound.extend(self.slots(piece));
                pieces.push(piece);
                // In their written order, since one may guard the next.
                pieces.extend(std::iter::from_fn(|| {
                    conditions.next_if(|&next| self.slots(next).iter().all(|slot| bound.contains(slot)))
                }));
            }
        }
        pieces.extend(
            (0..pattern.exact.len())
                .map(Piece::Exact)
                .chain(conditions)
                .chain((0..pattern.negatives.len()).map(Piece::Negative))
                .chain((0..pattern.frames.len()).map(Piece::Frame)),
        );
        pieces
    }

    fn slots(&self, piece: Piece) -> Vec<Slot> {
        let pattern = self.pattern;
        match piece {
            Piece::Element(slot) => vec![slot],
            Piece::Arrow(index) => [&[pattern.arrows[index].edge][..], &pattern.arrows[index].sides].concat(),
            Piece::End(index) => {
                vec![pattern.ends[index].end, pattern.ends[index].omniedge, pattern.ends[index].target]
            }
            Piece::Port(index) => vec![pattern.ports[index].owner, pattern.ports[index].port],
            Piece::Member(index, member) => vec![pattern.nestings[index].owner, pattern.nestings[index].graph, member],
            Piece::Condition(index) => {
                let mut slots = Vec::new();
                pattern.conditions[index].collect_slots(&mut slots);
                slots
            }
            Piece::Frame(index) => Vec::from_iter(pattern.frames[index].graph),
            Piece::Exact(_) | Piece::Negative(_) => Vec::new(),
        }
    }

    /// A test that asks for these pieces alone.
    fn rule_of(&self, pieces: &[Piece]) -> Rule {
        let (whole, mut pattern, mut nestings) = (self.pattern, Pattern::default(), std::collections::BTreeMap::new());
        let bound: BTreeSet<Slot> =
            pieces.iter().flat_map(|&piece| self.slots(piece)).chain(0..self.rule.parameters).collect();
        for &piece in pieces {
            match piece {
                Piece::Element(_) => {}
                Piece::Arrow(index) => pattern.arrows.push(whole.arrows[index]),
                Piece::End(index) => pattern.ends.push(whole.ends[index]),
                Piece::Port(index) => pattern.ports.push(whole.ports[index].clone()),
                Piece::Member(index, member) => {
                    let blank = || Nesting { members: Vec::new(), ..whole.nestings[index].clone() };
                    nestings.entry(index).or_insert_with(blank).members.push(member);
                }
                Piece::Exact(index) => pattern.exact.push(whole.exact[index].clone()),
                Piece::Condition(index) => pattern.conditions.push(whole.conditions[index].clone()),
                Piece::Negative(index) => pattern.negatives.push(whole.negatives[index].clone()),
                Piece::Frame(index) => {
                    let frame = &whole.frames[index];
                    let braces = whole.nestings.iter().enumerate().filter(|it| Some(it.1.graph) == frame.graph);
                    braces.for_each(|(index, nesting)| _ = nestings.insert(index, nesting.clone()));
                    pattern.frames.push(frame.clone());
                }
            }
        }
        pattern.nestings = nestings.into_values().collect();
        pattern.elements = whole.elements.iter().copied().filter(|slot| bound.contains(slot)).collect();
        pattern.distinct =
            whole.distinct.iter().copied().filter(|(a, b)| bound.contains(a) && bound.contains(b)).collect();
        let shapely = self.rule.shapely.clone().filter(|_| pattern.frames.iter().any(|frame| frame.graph.is_none()));
        let binds = self.rule.blocks[0].binds.iter().copied().filter(|slot| bound.contains(slot)).collect();
        Rule {
            blocks: vec![Block { pattern, binds, ..Block::default() }],
            returns: Vec::new(),
            is_test: true,
            shapely,
            ..self.rule.clone()
        }
    }

    fn first_match<'r>(&self, rule: &'r Rule) -> Result<Probe<'r>, Matches> {
        let mut probe = Probe::new(self.graph, rule, self.given, WORK / 4);
        probe.advance(self.graph).map(|()| probe)
    }

    /// Why the attempt in `probe`, which has `bound` these variables, lacks a piece.
    fn reason(&self, piece: Piece, bound: &[Slot], probe: &Probe) -> String {
        let (graph, pattern, schema) = (self.graph, self.pattern, &**self.graph.schema());
        let speller = Speller { schema, rule: self.rule, own: None };
        let ty = |slot: Slot| self.rule.variables[slot].sort.ty().map_or("", |ty| schema.name(ty));
        let is_like_bound = |slot: Slot| bound.iter().any(|&other| ty(other) == ty(slot));
        let the = |slot: Slot| match (bound.contains(&slot).then(|| probe.item(slot)), &self.rule.variables[slot].name)
        {
            (Some(Item::Element(element)), Some(name)) => format!("`{name}` ({})", title(graph, element)),
            (Some(_), _) => format!("the `{}`", ty(slot)),
            (None, _) => format!("{} `{}`", if is_like_bound(slot) { "another" } else { "any" }, ty(slot)),
        };
        let further = |slot: Slot| if is_like_bound(slot) { "further " } else { "" };
        match piece {
            Piece::Element(slot) => format!("There is no {}`{}`.", further(slot), ty(slot)),
            Piece::Arrow(index) => {
                let arrow = pattern.arrows[index];
                format!(
                    "No {}`{}` leads from {} to {}.",
                    further(arrow.edge),
                    ty(arrow.edge),
                    the(arrow.sides[0]),
                    the(arrow.sides[1])
                )
            }
            Piece::End(index) => {
                let end = pattern.ends[index];
                format!(
                    "There is no {}`{}` end from {} to {}.",
                    further(end.end),
                    ty(end.end),
                    the(end.omniedge),
                    the(end.target)
                )
            }
            Piece::Port(index) => {
                let port = &pattern.ports[index];
                format!(
                    "There is no port {}at {}.",
                    port.name.as_ref().map(|name| format!("`{name}` ")).unwrap_or_default(),
                    the(port.owner)
                )
            }
            Piece::Member(index, member) => {
                format!("It does not find {} directly in {}.", the(member), the(pattern.nestings[index].owner))
            }
            Piece::Exact(index) => {
                format!("There are more ends at {} than `exact` allows.", the(pattern.exact[index].0))
            }
            Piece::Condition(index) => {
                let mut values = BTreeSet::new();
                pattern.conditions[index].walk(&mut |part| {
                    if let (Expr::Attribute(..) | Expr::Property(..) | Expr::Variable(_), Ok(value)) =
                        (part, probe.eval(graph, part))
                    {
                        values.insert(format!(
                            "`{}` is `{}`",
                            speller.expression(part),
                            print_value(schema, &value, true)
                        ));
                    }
                });
                let values = if values.is_empty() {
                    String::new()
                } else {
                    format!(" Here {}.", Vec::from_iter(values).join(" and "))
                };
                format!("`{}` holds nowhere.{values}", speller.expression(&pattern.conditions[index]))
            }
            Piece::Frame(index) => {
                let frame = &pattern.frames[index];
                let names = frame.variables.iter().map(|variable| format!("`{}`", speller.variable(variable.slot)));
                let owner = pattern.nestings.iter().find(|nesting| Some(nesting.graph) == frame.graph);
                format!(
                    "The rest of {} never fits {}: it is attached elsewhere than at the points, or has another shape.",
                    owner.map_or("the graph".into(), |nesting| the(nesting.owner)),
                    names.collect::<Vec<_>>().join(" and ")
                )
            }
            Piece::Negative(index) => {
                let types: BTreeSet<String> =
                    pattern.negatives[index].elements.iter().map(|&slot| format!("`{}`", ty(slot))).collect();
                let what =
                    if types.is_empty() { String::new() } else { format!(": {}", Vec::from_iter(types).join(", ")) };
                format!("What `negative` block {} forbids is always there{what}.", index + 1)
            }
        }
    }
}
