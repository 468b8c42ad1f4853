//! What the lines of a diagram mean. Mermaid and PlantUML spell them nearly alike.

use std::collections::{HashMap, HashSet};

use super::conform::braced;
use super::members::is_multiplicity;
use super::model::{Aggregation, Classes, End, Id, Kind, append};
use crate::findings::Findings;

/// Gives the plain text of a label, or of a part of one.
pub(crate) type Unescape = fn(&str) -> String;

#[derive(Default)]
pub(crate) struct Link {
    pub sides: [Side; 2],
    pub is_dashed: bool,
    /// As it is spelled, like the labels of the sides.
    pub label: String,
    /// The notes that are attached to the line.
    pub notes: Vec<Id>,
    pub at: usize,
}

#[derive(Default)]
pub(crate) struct Side {
    pub target: Id,
    /// With it, the side is at the association between `target` and this.
    pub partner: Option<Id>,
    pub head: Head,
    pub label: String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Head {
    #[default]
    None,
    Open,
    Triangle,
    Shared,
    Composite,
    /// At an interface that the other side provides.
    Lollipop,
    /// At the owner of the other side.
    Nesting,
    /// A crow's foot, or another sign for this multiplicity.
    Count(&'static str),
    /// One that `uml` does not have.
    Other,
}

impl Link {
    pub fn dashed(from: Id, to: Id, at: usize) -> Self {
        Self {
            sides: [from, to].map(|target| Side { target, ..Side::default() }),
            is_dashed: true,
            at,
            ..Self::default()
        }
    }
}

pub(super) fn relate(
    classes: &mut Classes,
    links: Vec<Link>,
    undeclared: &HashSet<Id>,
    unescape: Unescape,
    findings: &mut Findings,
) {
    let mut meaning = Meaning { classes, undeclared, unescape, findings, associations: HashMap::new() };
    let (plain, on_lines): (Vec<_>, Vec<_>) =
        links.into_iter().partition(|it| it.sides.iter().all(|side| side.partner.is_none()));
    for mut link in plain.into_iter().chain(on_lines) {
        for side in &mut link.sides {
            side.target =
                side.partner.map_or(side.target, |partner| meaning.association(side.target, partner, link.at));
        }
        let subject = meaning.add(&mut link);
        for &note in &link.notes {
            meaning.classes.relate(Kind::Annotates, &[note, subject], link.at);
        }
    }
}

struct Meaning<'a> {
    classes: &'a mut Classes,
    undeclared: &'a HashSet<Id>,
    unescape: Unescape,
    findings: &'a mut Findings,
    /// The latest between each two classifiers.
    associations: HashMap<(Id, Id), Id>,
}

impl Meaning<'_> {
    fn association(&mut self, one: Id, other: Id, at: usize) -> Id {
        let known = self.associations.entry((one.min(other), one.max(other)));
        *known.or_insert_with(|| self.classes.relate(Kind::Association, &[one, other], at))
    }

    /// Gives the element that the line has become.
    fn add(&mut self, link: &mut Link) -> Id {
        let kind = self.kind_and_direction(link);
        let [source, target] = [0, 1].map(|side| link.sides[side].target);
        if link.sides[0].head == Head::Nesting && self.can_nest(target, source) {
            self.classes[target].owner = Some(source);
            return target;
        }
        let id = self.classes.relate(kind, &[source, target], link.at);
        self.label(id, link);
        let heads = [0, 1].map(|side| link.sides[side].head);
        if kind == Kind::Association {
            self.classes[id].ends = link.sides.iter().map(|side| end(side, self.unescape)).collect();
            self.associations.insert((source.min(target), source.max(target)), id);
        } else if link.sides.iter().any(|side| !side.label.is_empty()) {
            self.classes.report(id, "labels left out at the ends of lines that are no associations", self.findings);
        }
        match (kind, heads) {
            (Kind::Realization, _) if self.undeclared.contains(&target) && self.classes[target].kind == Kind::Class => {
                self.classes[target].kind = Kind::Interface;
            }
            (Kind::Dependency, [Head::Open, Head::Open]) => {
                let back = self.classes.relate(kind, &[target, source], link.at);
                self.label(back, link);
            }
            (Kind::Dependency, [Head::None, Head::None]) if self.classes[source].kind.is_node() => {
                self.classes.report(
                    id,
                    "dashed lines without a head, read as dependencies from left to right",
                    self.findings,
                );
            }
            (Kind::Association, _) if link.is_dashed => {
                self.classes.report(id, "dashed associations, read as solid ones", self.findings);
            }
            _ => {}
        }
        let is_inheritance = matches!(kind, Kind::Generalization | Kind::Realization);
        if heads.iter().any(|head| matches!(head, Head::Other | Head::Nesting))
            || is_inheritance && heads[0] != Head::None
        {
            self.classes.report(id, "arrowheads that `uml` does not have left out", self.findings);
        }
        id
    }

    fn can_nest(&self, inner: Id, outer: Id) -> bool {
        let is_box = |id: Id| self.classes[id].kind.is_named_element();
        is_box(inner) && is_box(outer) && inner != outer && self.classes.owners(outer).all(|owner| owner != inner)
    }

    /// Turns the link so that it starts at the relation's source.
    fn kind_and_direction(&self, link: &mut Link) -> Kind {
        let [left, right] = [0, 1].map(|side| link.sides[side].head);
        let kinds = [0, 1].map(|side| self.classes[link.sides[side].target].kind);
        let has = |head| left == head || right == head;
        let is_at_line = kinds.contains(&Kind::Association);
        let has_partner = link.sides.iter().any(|side| side.partner.is_some());
        let (kind, is_backward) = match () {
            _ if kinds.contains(&Kind::Note) => (Kind::Annotates, kinds[0] != Kind::Note),
            _ if kinds == [Kind::Association; 2] => (Kind::Dependency, left == Head::Open),
            _ if link.is_dashed && braced(&link.label).is_some() && !has(Head::Open) => (Kind::Constraint, false),
            _ if is_at_line && (link.is_dashed || has_partner) => {
                (Kind::AssociationClass, kinds[0] != Kind::Association)
            }
            _ if has(Head::Triangle) && link.is_dashed => (Kind::Realization, right != Head::Triangle),
            _ if has(Head::Triangle) => (Kind::Generalization, right != Head::Triangle),
            _ if has(Head::Lollipop) => (Kind::Realization, right != Head::Lollipop),
            _ if has(Head::Nesting) => (Kind::Association, left != Head::Nesting),
            _ if link.is_dashed
                && [left, right].iter().all(|it| matches!(it, Head::None | Head::Open | Head::Other)) =>
            {
                (Kind::Dependency, left != Head::None && right == Head::None)
            }
            _ => (Kind::Association, false),
        };
        if is_backward {
            link.sides.reverse();
        }
        kind
    }

    fn label(&mut self, id: Id, link: &Link) {
        let (element, mut label) = (&mut self.classes[id], link.label.trim());
        match element.kind {
            Kind::Association | Kind::Dependency => {
                let stereotype = |text: &'_ str, (open, close): (&str, &str)| {
                    let (word, _) = text.strip_prefix(open)?.split_once(close)?;
                    Some((open.len()..open.len() + word.len(), close.len()))
                };
                let marks = [("<<", ">>"), ("«", "»")].into_iter().find(|marks| label.starts_with(marks.0));
                while let Some((word, close)) = marks.and_then(|marks| stereotype(label, marks)) {
                    element.add_stereotype(&(self.unescape)(&label[word.clone()]));
                    label = label[word.end + close..].trim_start();
                }
                element.name = (self.unescape)(label);
            }
            Kind::Constraint => element.name = (self.unescape)(braced(label).unwrap_or(label)),
            _ => {
                // These only repeat what the arrow says.
                let word = label.trim_matches(['<', '>', '«', '»']).to_lowercase();
                if !matches!(&*word, "" | "extends" | "implements" | "inherits" | "inheritance" | "realizes") {
                    let what = "labels left out on generalizations, realizations and the lines of notes";
                    self.findings.count(link.at..link.at, what, label);
                }
            }
        }
    }
}

/// A label such as `[key: int] items {ordered} 0..*`, whose parts may come in any order.
fn end(side: &Side, unescape: Unescape) -> End {
    let mut end = End { is_navigable: side.head == Head::Open, ..End::at(side.target) };
    match side.head {
        Head::Shared => end.aggregation = Aggregation::Shared,
        Head::Composite => end.aggregation = Aggregation::Composite,
        Head::Count(multiplicity) => end.multiplicity = multiplicity.into(),
        _ => {}
    }
    let label = side.label.replace("\\n", " ").replace(char::is_whitespace, " ");
    let (mut rest, mut words) = (&*label, String::new());
    while let Some(start) = rest.find(['[', '{']) {
        let is_modifier = rest[start..].starts_with('{');
        let Some((inside, after)) = rest[start + 1..].split_once(if is_modifier { '}' } else { ']' }) else { break };
        words.push_str(&rest[..start]);
        match is_modifier {
            true => append(&mut end.modifier, ", ", &unescape(inside.trim())),
            false if is_multiplicity(inside) => end.multiplicity = inside.trim().into(),
            false if inside.is_empty() => words.push_str("[]"),
            false => end.qualifiers.push(unescape(inside.trim())),
        }
        rest = after;
    }
    words.push_str(rest);
    let words = words.trim();
    let (last, first) = (words.rsplit_once(' '), words.split_once(' ').map(|(first, name)| (name, first)));
    let split = [Some(("", words)), last, first].into_iter().flatten().find(|split| is_multiplicity(split.1));
    if let Some((_, multiplicity)) = split {
        end.multiplicity = multiplicity.replace(' ', "").replace("...", "..");
    }
    end.name = unescape(split.map_or(words, |split| split.0).trim());
    end
}
