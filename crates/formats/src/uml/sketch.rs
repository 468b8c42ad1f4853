//! A model as the boxes and two-ended lines that Mermaid and PlantUML can draw.

use std::collections::HashMap;

use super::links::{Head, Link, Side};
use super::members::is_multiplicity;
use super::model::{Aggregation, Classes, End, Id, Kind, append, enclosed};
use super::names::{Names, ascii_identifier};
use crate::export::Source;
use crate::findings::Findings;

/// How a diagram language spells labels.
pub(crate) struct Dialect {
    /// Makes text stay text. The characters of the second argument are escaped too.
    pub escape: fn(&str, &str) -> String,
    pub stereotype_marks: (&'static str, &'static str),
    /// Whether a line can end at `(A, B)`, the association between two classes.
    pub has_couples: bool,
    pub has_lines_at_packages: bool,
}

pub(crate) struct Sketch {
    pub classes: Classes,
    /// Packages, classifiers and notes; constraints, which are notes; and the associations that need a diamond.
    pub boxes: Vec<Id>,
    pub links: Vec<Link>,
}

impl Sketch {
    pub fn of(source: &Source, dialect: &Dialect, findings: &mut Findings) -> Self {
        let classes = super::extract::extract(source, findings);
        let is_box = boxes(&classes, dialect);
        let mut drawing = Drawing { classes: &classes, dialect, is_box: &is_box, links: Vec::new(), findings };
        classes.relations().into_iter().for_each(|id| drawing.relation(id));
        Self { links: drawing.links, boxes: classes.ids().filter(|&id| is_box[id]).collect(), classes }
    }

    /// By element, an ASCII identifier for each box. Classifiers choose first.
    pub fn identifiers(&self, mut names: Names, adjust: impl Fn(String) -> String) -> Vec<String> {
        let mut identifiers = vec![String::new(); self.classes.elements.len()];
        let (classifiers, others): (Vec<Id>, Vec<Id>) =
            self.boxes.iter().partition(|&&id| self.classes[id].kind.is_classifier());
        for id in classifiers.into_iter().chain(others) {
            let element = &self.classes[id];
            let name = if element.kind == Kind::Note { "" } else { &element.name };
            identifiers[id] = names.claim(&adjust(ascii_identifier(name, element.kind.name())));
        }
        identifiers
    }
}

fn boxes(classes: &Classes, dialect: &Dialect) -> Vec<bool> {
    let is_box =
        |kind: Kind, arity| kind.is_node() || kind == Kind::Constraint || kind == Kind::Association && arity != 2;
    let mut is_box: Vec<bool> = classes.elements.iter().map(|it| is_box(it.kind, it.ends.len())).collect();
    let pair = |id: Id| match &classes[id].ends[..] {
        [one, other] => Some((one.target.min(other.target), one.target.max(other.target))),
        _ => None,
    };
    let mut lines_between: HashMap<_, usize> = HashMap::new();
    classes.ids().for_each(|id| *lines_between.entry(pair(id)).or_default() += 1);
    for relation in &classes.elements {
        for id in relation.ends.iter().map(|end| end.target).filter(|&id| classes[id].kind == Kind::Association) {
            let is_plain =
                |(one, other)| one != other && [one, other].iter().all(|&it: &Id| classes[it].kind.is_classifier());
            let is_couple = relation.kind == Kind::AssociationClass
                && pair(id).is_some_and(is_plain)
                && lines_between[&pair(id)] == 1;
            is_box[id] |= !(is_couple && dialect.has_couples);
        }
    }
    is_box
}

struct Drawing<'a> {
    classes: &'a Classes,
    dialect: &'a Dialect,
    is_box: &'a [bool],
    links: Vec<Link>,
    findings: &'a mut Findings,
}

impl Drawing<'_> {
    fn relation(&mut self, id: Id) {
        let (classes, element) = (self.classes, &self.classes[id]);
        let (open, close) = self.dialect.stereotype_marks;
        let mut label = enclosed(open, &(self.dialect.escape)(&element.stereotype, ""), close);
        append(&mut label, " ", &(self.dialect.escape)(&element.name, ":«"));
        if element.ends.iter().any(|end| end.is_navigable && end.aggregation != Aggregation::None) {
            classes.report(id, "navigability left out at ends that have a diamond", self.findings);
        }
        let plain = |target, head| Side { target, head, ..Side::default() };
        let mut add = |sides, is_dashed, label: &str| {
            self.links.push(Link { sides, is_dashed, label: label.into(), ..Link::default() })
        };
        let is_drawn = |end: &End| match classes[end.target].kind {
            Kind::Package => self.dialect.has_lines_at_packages,
            kind => self.is_box[end.target] || kind == Kind::Association,
        };
        if !element.ends.iter().all(is_drawn) || element.kind == Kind::GeneralizationSet {
            classes.report(id, "relations left out because no line can end where they do", self.findings);
        }
        match (element.kind, &element.ends[..]) {
            (Kind::Association, ends) if self.is_box[id] => ends
                .iter()
                .filter(|end| is_drawn(end))
                .for_each(|end| add([plain(id, Head::None), side(end, self.dialect)], false, "")),
            (Kind::Constraint, ends) => ends
                .iter()
                .filter(|end| is_drawn(end))
                .for_each(|end| add([plain(id, Head::None), plain(end.target, Head::None)], true, "")),
            (kind, [source, target]) if is_drawn(source) && is_drawn(target) => {
                let (from, to) = (source.target, target.target);
                match kind {
                    Kind::Association => add([side(source, self.dialect), side(target, self.dialect)], false, &label),
                    // What is written first is placed higher.
                    Kind::Generalization | Kind::Realization => {
                        add([plain(to, Head::Triangle), plain(from, Head::None)], kind == Kind::Realization, &label);
                    }
                    Kind::Dependency => add([plain(from, Head::None), plain(to, Head::Open)], true, &label),
                    Kind::Subsets => add([plain(from, Head::None), plain(to, Head::Open)], true, "{subsets}"),
                    Kind::AssociationClass | Kind::Annotates => {
                        let sides = [from, to].map(|id| match &classes[id].ends[..] {
                            [one, other] if !self.is_box[id] => {
                                Side { partner: Some(other.target), ..plain(one.target, Head::None) }
                            }
                            _ => plain(id, Head::None),
                        });
                        add(sides, true, "");
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

fn side(end: &End, dialect: &Dialect) -> Side {
    let escape = |text: &str| (dialect.escape)(text, "[]{}");
    let mut label = String::new();
    end.qualifiers.iter().for_each(|qualifier| append(&mut label, " ", &enclosed("[", &escape(qualifier), "]")));
    // A role called `n` is no multiplicity.
    let misleading = if end.name.split(' ').any(is_multiplicity) { "[]{}*nNmM0123456789" } else { "[]{}" };
    append(&mut label, " ", &(dialect.escape)(&end.name, misleading));
    append(&mut label, " ", &enclosed("{", &escape(&end.modifier), "}"));
    let multiplicity = if is_multiplicity(&end.multiplicity) {
        end.multiplicity.replace(char::is_whitespace, "")
    } else {
        escape(&end.multiplicity)
    };
    append(&mut label, " ", &multiplicity);
    let head = match end.aggregation {
        Aggregation::Composite => Head::Composite,
        Aggregation::Shared => Head::Shared,
        Aggregation::None if end.is_navigable => Head::Open,
        Aggregation::None => Head::None,
    };
    Side { target: end.target, partner: None, head, label }
}

/// The statement that draws a link, which is the same in both languages.
pub(crate) fn spell_link(link: &Link, identifiers: &[String]) -> String {
    let [left, right] = [0, 1].map(|index| {
        let side = &link.sides[index];
        let name = match side.partner {
            Some(partner) => format!("({}, {})", identifiers[side.target], identifiers[partner]),
            None => identifiers[side.target].clone(),
        };
        let head = match side.head {
            Head::Open => ["<", ">"][index],
            Head::Triangle => ["<|", "|>"][index],
            Head::Shared => "o",
            Head::Composite => "*",
            _ => "",
        };
        (name, enclosed(" \"", &side.label, "\""), head)
    });
    let (line, label) = (if link.is_dashed { ".." } else { "--" }, enclosed(" : ", &link.label, ""));
    format!("{}{} {}{line}{}{} {}{label}", left.0, left.1, left.2, right.2, right.1, right.0)
}
