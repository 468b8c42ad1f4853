//! Seeded random gestures, chosen among all that the studio offers.

#[path = "../../../tests/laws/dice.rs"]
pub(super) mod dice;
#[path = "../../../tests/laws/dump.rs"]
mod dump;

use dice::{Dice, check};

use super::hands::Hands;
use crate::graph::View;
use crate::session::{Aspect, Command, Input, Key, Offer, Refusal, Session, Site};

pub(super) const MODELS: [&str; 5] = [
    "",
    "use uml;\n\n// one\nA: Class(attributes=[\"+ x\"]) /* two */\np: Package { // three\n  B: Class -:Generalization-> A\n}\n:Association[A | AssociationEnd, // four\n  :Class | AssociationEnd(multiplicity=\"*\")]\n",
    "// one\na: Node(x=1) --> b: Node --> c: Node { d: Node /* two */ } // three\npart q {\n  w: Omniedge[::a | in seller, ::d | Role]\n}\n",
    "discipline poles; // one\nnode F ports (in i, out o);\nports (in source)\nf: F { g: F  f.i --> g.i } // two\nsource --> f.i\n",
    "enum K { x, y } // one\nnode N { k : K; s : set<string>; /* two */ t : tup<int, bool>; }\nnode M extends N level 1..2 contains (N, E);\nin role R (N);\nomniedge O (R+) { n : int = 1; }\nedge E (N -> N[0..1]);\nstyle N { fill = red; if k == y { line = dashed; } } // three\nn: N(k=y) -:E-> m: M\n:O[n | R, m | R]\nrule r { pattern { a: N; if { a.k == K.y; } } }\n",
];
const TEXTS: [&str; 12] =
    ["a", "Name", "two words", "", "1", "0..1", "true", "\"q\" `b`", "<img onerror=x>", "größe", "// no", "}"];

fn change(dice: &mut Dice, input: &mut Input) {
    match input {
        Input::Flag(flag) => *flag = !*flag,
        Input::Line { text, suggestions, .. } => {
            *text = dice.pick_from(suggestions.clone().into_iter().chain(TEXTS.map(String::from))).unwrap()
        }
        Input::Choice { chosen, among, .. } | Input::Colour { chosen, among } => *chosen = dice.pick(among),
        Input::List { items, blank, .. } => match (dice.below(items.len() + 1), dice.below(3)) {
            (at, _) if at == items.len() => {
                items.push((**blank).clone());
                change(dice, if let Input::Row(cells) = &mut items[at] { &mut cells[0].1 } else { &mut items[at] });
            }
            (at, 0) => drop(items.remove(at)),
            (at, _) => change(dice, &mut items[at]),
        },
        Input::Row(cells) => {
            let at = dice.below(cells.len());
            change(dice, &mut cells[at].1);
        }
        Input::Element { .. } | Input::Fixed(_) => {}
    }
}

pub(super) fn gesture(dice: &mut Dice, hands: &Hands) -> Option<Command> {
    let session: &Session = &hands.session;
    let all: Vec<String> = session
        .hits()
        .into_iter()
        .map(|hit| hit.id)
        .chain(hands.chart.shapes().iter().map(|shape| shape.id.clone()))
        .collect();
    let at = [dice.below(60), dice.below(40)].map(|steps| steps as f64 * 10.0);
    let site = Site { at: Some(at).filter(|_| !dice.one_in(3)), ..hands.chart.container_at(at, &[].into(), false) };
    let (Some(id), Some(other), kind @ 1..) =
        (dice.pick_from(all.clone()), dice.pick_from(all.clone()), dice.below(16))
    else {
        let tool = dice.pick_from(session.palette().into_iter().filter(|tool| !tool.is_connector()))?;
        return Some(Command::Add { tool: tool.name, site });
    };
    let (ids, form) =
        (if dice.one_in(2) { vec![id.clone()] } else { vec![id.clone(), other.clone()] }, session.form(&id));
    let offers: Vec<Offer> = match kind {
        1..=3 => session.connections(&id, &other, None),
        4 => session.branches(&id, None, &site),
        5 => session.actions(&ids),
        6 => session.choices(&id, &dice.pick(&[Key::Owner, Key::Target(0), Key::Target(1)])),
        7 => form?
            .sections
            .into_iter()
            .flat_map(|section| section.fields.into_iter().filter_map(|field| field.removal).chain(section.buttons))
            .collect(),
        8 => return Some(Command::Rename { id, text: dice.pick(&TEXTS).into() }),
        9 => return Some(Command::Delete(ids)),
        10 if dice.one_in(2) => return Some(Command::Duplicate(ids)),
        10 => return Some(Command::Paste { text: session.copy(&ids, Some(&hands.chart))?, site }),
        11 if dice.one_in(2) => return Some(Command::Nest { ids, into: site, by: Some(at) }),
        11 => return Some(Command::Reconnect { to: dice.pick_from(session.end_targets(&id, 1, &all))?, id, end: 1 }),
        _ => {
            let mut field = dice.pick_from(form?.sections.into_iter().flat_map(|section| section.fields))?;
            change(dice, &mut field.input);
            let (key, input) = (field.key, field.input);
            return Some(if dice.one_in(5) {
                Command::SetEach { ids, key, input }
            } else {
                Command::Set { id, key, input }
            });
        }
    };
    dice.pick_from(offers).map(|offer| offer.command)
}

fn comments(text: &str) -> Vec<&str> {
    ["// one", "/* two */", "// two", "// three", "// four"]
        .into_iter()
        .filter(|comment| text.contains(comment))
        .collect()
}

#[test]
fn text_and_graph_agree_after_any_gestures_and_undoing_them_restores_the_text() {
    let done = std::cell::Cell::new(0);
    check(60, |dice| {
        let start = dice.pick(&MODELS);
        let (mut hands, mut texts) = (Hands::on(start), vec![start.to_owned()]);
        let changes_types = dice.one_in(3);
        for _ in 0..24 {
            let aspect = if changes_types && dice.one_in(2) && !start.starts_with("use") {
                Aspect::Schema
            } else {
                Aspect::Model
            };
            if hands.session.sight().aspect != aspect {
                hands.session.look(|sight| sight.aspect = aspect.clone());
                hands.draw();
            }
            let Some(command) = gesture(dice, &hands) else { continue };
            let (before, had_errors) = (hands.text().to_owned(), hands.session.is_broken());
            let joins_last =
                matches!(&command, Command::Rename { id, .. } if hands.session.unnamed.as_ref() == Some(id));
            let draft = hands.session.draft(&command, Some(&hands.chart)).ok();
            let expected = draft
                .filter(|draft| draft.text.is_none() && aspect == Aspect::Model && !had_errors)
                .map(|draft| draft.graph);
            let outcome = match hands.attempt(&command) {
                Err(Refusal::Unless(_)) => hands.session.insist(&command, None).inspect(|_| hands.draw()),
                outcome => outcome,
            };
            let context = format!("{command:?} on\n{before}\ngave {outcome:?} and\n{}", hands.text());
            if outcome.is_err() {
                assert_eq!(hands.text(), before, "{context}");
                // Once the graph has taken a change, so must the text.
                assert!(expected.is_none(), "{context}");
                continue;
            }
            if let Some(expected) = expected {
                dump::assert_same(
                    &View::new(&expected),
                    &View::new(hands.session.last_good().unwrap().graph()),
                    &context,
                );
            }
            assert!(
                hands.session.can_edit() && (had_errors || aspect == Aspect::Schema || !hands.session.is_broken()),
                "{context}"
            );
            assert_eq!(comments(hands.text()), comments(start), "{context}");
            texts.pop_if(|_| joins_last && hands.text() != before);
            texts.extend((hands.text() != before).then(|| hands.text().to_owned()));
        }
        done.set(done.get() + texts.len() - 1);
        for earlier in texts.iter().rev().skip(1) {
            assert!(hands.session.undo().is_some());
            assert_eq!(hands.text(), earlier);
        }
        assert_eq!(hands.session.undoable(), None);
    });
    assert!(done.get() > 400, "only {} gestures changed anything", done.get());
}
