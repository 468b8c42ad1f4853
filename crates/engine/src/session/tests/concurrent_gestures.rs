//! Two people's seeded random gestures on one text, merged by Yjs and the studio's own script.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use super::hands::Hands;
use super::live::join;
use super::random_gestures::dice::{Dice, check};
use super::random_gestures::{MODELS, gesture};
use crate::session::{Aspect, Command, Gesture, Outgoing, Painter, Refusal};
use crate::{Model, Severity};

const WITH_RULES: &str = "node T { n : int; }\na: T(n=1) --> :T(n=2) --> b: T\n:T\np: Node { c: T }\n\nrule grow { pattern { x: T; } modify { x --> y: T; y --> z: T; z --> y; eval { x.n = x.n + 10; } } }\nrule cut { pattern { x: T --> y: T; } modify { delete(y); } }\n";

/// `tests/live/merger.ts`, which answers a line with a line.
struct Merger(Child, BufReader<ChildStdout>);

impl Merger {
    fn start() -> Self {
        let mut node = std::process::Command::new("node");
        let script = std::env::var("MERGER").expect("scripts/test live bundles the merger, and names it in MERGER");
        let mut child = node.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self(child, answers)
    }

    fn merge(&mut self, question: &Value) -> Value {
        writeln!(self.0.stdin.as_mut().unwrap(), "{question}").unwrap();
        let mut answer = String::new();
        self.1.read_line(&mut answer).unwrap();
        serde_json::from_str(&answer).unwrap()
    }
}

/// What one person has done.
struct Side {
    changes: Vec<Outgoing>,
    model: Model,
    /// Whether a name may be one that they have typed, which the other may have typed too.
    has_chosen_names: bool,
}

impl Side {
    fn of(dice: &mut Dice, base: &str, tag: &str, aspect: &Aspect) -> Self {
        let (mut hands, mut has_chosen_names) = (Hands::on(base), false);
        join(&mut hands.session, tag, &[]);
        if *aspect != Aspect::Model {
            hands.session.look(|sight| sight.aspect = aspect.clone());
            hands.draw();
        }
        let count = if dice.one_in(4) { 3 } else { 1 };
        let changes = (0..count).filter_map(|_| act(dice, &mut hands, &mut has_chosen_names)).collect();
        Self { changes, model: Model::parse(hands.text()), has_chosen_names }
    }
}

/// One gesture, drag or run, and what the host is told of it.
fn act(dice: &mut Dice, hands: &mut Hands, has_chosen_name: &mut bool) -> Option<Outgoing> {
    let is_of_graph = hands.session.sight().aspect == Aspect::Model;
    if dice.one_in(6) {
        let id = dice.pick_from(hands.chart.outermost())?;
        let by = [dice.below(30), dice.below(30)].map(|steps| steps as f64 * 16.0);
        let order = hands.session.order(Some(Gesture::Move([id].into(), by)))?;
        let painting = Painter::default().paint(&order)?.ok()?;
        let renamed = hands.session.place(&order, &painting.chart.placing)?;
        hands.session.note_placed(&order, &renamed);
    } else if is_of_graph && hands.text().contains("rule grow") && dice.one_in(2) {
        super::run(&mut hands.session, dice.pick(&["grow", "[grow]", "cut", "grow[2] & cut"]));
    } else {
        let command = gesture(dice, hands)?;
        *has_chosen_name |= matches!(command, Command::Rename { .. } | Command::Set { .. } | Command::SetEach { .. });
        if let Err(Refusal::Unless(_)) = hands.session.perform(&command, Some(&hands.chart)) {
            return None;
        }
    }
    hands.draw();
    hands.session.take_outgoing()
}

/// Each named element's attributes and position.
fn facts(model: &Model) -> BTreeMap<String, BTreeMap<String, String>> {
    let (graph, spots) = (model.graph(), &model.document.notation().layout.spots);
    let named = graph.elements().filter_map(|element| Some((element, graph.name(element)?)));
    let of = |(element, name): (_, &str)| {
        let values = graph.attributes(element).map(|(attribute, value)| (attribute.into(), format!("{value:?}")));
        (name.into(), values.chain(spots.get(name).map(|spot| (" at".into(), format!("{spot:?}")))).collect())
    };
    named.filter(|(element, name)| graph.named(name) == Some(*element)).map(of).collect()
}

/// What is wrong with a merge. Errors may show that the two have meant different things, which only they can settle.
fn faults(merged: &Model, base: &Model, sides: [&Side; 2]) -> Vec<String> {
    let has_chosen = sides.iter().any(|side| side.has_chosen_names);
    let is_disagreement = |message: &str| {
        let says = |words: &[&str]| words.iter().any(|words| message.contains(words));
        let name = message.split('`').nth(1).unwrap_or_default();
        let is_whole = [base, &sides[0].model, &sides[1].model].iter().any(|model| model.to_text().contains(name));
        is_whole
            && (says(&["unknown ", "has no ", "is not in the part"]) || (has_chosen && says(&["twice", "already"])))
    };
    let errors = merged.diagnostics().iter().filter(|problem| problem.severity == Severity::Error);
    let mut faults: Vec<String> = errors.map(|error| error.message.clone()).filter(|it| !is_disagreement(it)).collect();
    let [found, before, one, other] = [merged, base, &sides[0].model, &sides[1].model].map(facts);
    faults.extend(
        found
            .keys()
            .filter(|&name| !one.contains_key(name) && !other.contains_key(name) && !before.contains_key(name))
            .map(|name| format!("nobody wrote `{name}`")),
    );
    for (name, values) in one.iter().filter(|(name, _)| other.contains_key(*name) && before.contains_key(*name)) {
        let Some(merged_values) = found.get(name) else {
            faults.push(format!("both kept `{name}`"));
            continue;
        };
        let is_mixed = |(key, value): &(&String, &String)| {
            let theirs = [values.get(*key), other[name].get(*key)];
            !theirs.contains(&Some(value)) && theirs != [None; 2] && !merged.has_errors()
        };
        faults
            .extend(merged_values.iter().filter(is_mixed).map(|(key, _)| format!("nobody gave `{name}` this `{key}`")));
    }
    faults
}

#[test]
#[ignore = "needs Node.js: scripts/test live runs it"]
fn concurrent_gestures_merge_to_one_text_without_syntax_errors_shared_names_or_mixed_values() {
    let (merger, merged, clean) = (RefCell::new(Merger::start()), Cell::new(0), Cell::new(0));
    check(40, |dice| {
        let start = if dice.one_in(6) { WITH_RULES } else { dice.pick(&MODELS) };
        let aspect = if start.contains("enum K") && dice.one_in(2) { Aspect::Schema } else { Aspect::Model };
        let mut earlier = Hands::on(start);
        (0..dice.below(3)).for_each(|_| drop(act(dice, &mut earlier, &mut false)));
        let base = Model::parse(earlier.text());
        let sides =
            ["_aaaa", "_bbbb", "_cccc", "_dddd", "_eeee"].map(|tag| Side::of(dice, earlier.text(), tag, &aspect));
        let sides = Vec::from_iter(sides.iter().filter(|side| !side.changes.is_empty() && !side.model.has_errors()));
        for pair in sides.iter().enumerate().flat_map(|(at, &one)| sides[..at].iter().map(move |&other| [one, other])) {
            let question = json!({ "base": earlier.text(), "sides": pair.map(|side| &side.changes) });
            let answer = merger.borrow_mut().merge(&question);
            assert_eq!(answer["fault"], Value::Null, "{question:#}");
            for text in answer["texts"].as_array().unwrap().iter().map(|text| text.as_str().unwrap()) {
                let model = Model::parse(text);
                let faults = faults(&model, &base, pair);
                assert!(faults.is_empty(), "{faults:?} in\n{text}\nfrom {question:#}");
                merged.set(merged.get() + 1);
                clean.set(clean.get() + usize::from(!model.has_errors()));
            }
        }
    });
    println!("{} of {} merges have no error at all", clean.get(), merged.get());
    assert!(merged.get() > 300 && clean.get() * 10 > merged.get() * 8, "{} of {}", clean.get(), merged.get());
    let Merger(mut child, _) = merger.into_inner();
    drop(child.stdin.take());
    assert!(child.wait().unwrap().success());
}
