use std::cell::Cell;
use std::ops::ControlFlow;

use omnigraph_engine::graph::View;
use omnigraph_engine::{MatchCount, Model, RunOptions};

use crate::dice::{Dice, check};
use crate::dump::dump;
use crate::naive::{Pattern, SCHEMA, fill};
use crate::text::parse;

pub fn filled(rules: &str, dice: &mut Dice) -> Model {
    let mut model = parse(&format!("{SCHEMA}{rules}\n"));
    model.edit(|graph| fill(graph, dice)).unwrap();
    model
}

pub fn within(max_steps: u64) -> RunOptions {
    let mut options = RunOptions::default();
    options.max_steps = max_steps;
    options
}

#[test]
fn the_matcher_finds_what_a_naive_one_does() {
    let with_matches = Cell::new(0);
    check(1500, |dice| {
        let pattern = Pattern::random(dice, &[], 0);
        let mut model = filled(&format!("rule r {{ pattern {{ {} }} }}", pattern.text()), dice);
        let (mut expected, mut found) = (pattern.matches(model.graph()), Vec::new());
        let count = model.for_each_match("r", u64::MAX, |bindings| {
            let mut bindings = bindings.to_vec();
            bindings.sort_by_key(|(name, _)| name.unwrap()[1..].parse::<usize>().unwrap());
            found.push(bindings.into_iter().map(|binding| binding.1).collect::<Vec<_>>());
            ControlFlow::Continue(())
        });
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "in\n{}", model.to_text());
        assert_eq!(count, Some(MatchCount::Exactly(expected.len())));
        // The search for one match starts elsewhere, and a second one at the first one's bookmarks.
        assert_eq!(
            model.run("r && r && r", within(10)).unwrap().success,
            !expected.is_empty(),
            "in\n{}",
            model.to_text()
        );
        with_matches.set(with_matches.get() + usize::from(!expected.is_empty()));
    });
    assert!(with_matches.get() > 300, "only {} patterns matched, which proves little", with_matches.get());
}

const REWRITES: [&str; 6] = [
    "modify { delete(v0); }",
    "modify { eval { v0.n = 1 - v0.n; } }",
    "modify { v0 -:F-> :B; eval { v0.n += 1; } }",
    "modify { :O[v0 | S, :D | R]; delete(v0); }",
    "modify { move(v0); eval { v0.n = 1 / v0.n - 1; } }",
    "modify { } each { pattern { v0 -e:E- w: A; } modify { delete(e); :O[w | R]; } }",
];

pub fn random_rules(dice: &mut Dice) -> ([Pattern; 2], String) {
    let patterns = [(); 2].map(|()| Pattern::random(dice, &[], 0));
    let rule = |(name, pattern): (&str, &Pattern)| {
        format!("rule {name} {{ pattern {{ {} }} {} }}\n", pattern.text(), dice.pick(&REWRITES))
    };
    let text = ["r", "s"].into_iter().zip(&patterns).map(rule).collect();
    (patterns, text)
}

#[test]
fn a_resumed_loop_ends_only_when_no_match_is_left() {
    check(400, |dice| {
        let (patterns, rules) = random_rules(dice);
        let mut model = filled(&rules, dice);
        if model.run("(r | <s && false> | s)*", within(12)).unwrap().success {
            assert!(
                patterns.iter().all(|pattern| pattern.matches(model.graph()).is_empty()),
                "in\n{}",
                model.to_text()
            );
        }
    });
}

#[test]
fn slices_and_failed_transactions_have_no_effect_on_a_run() {
    check(400, |dice| {
        let model = filled(&random_rules(dice).1, dice);
        let steps = [(); 3].map(|()| dice.pick(&["r", "s[3]", "[r]", "r+", "<<s ;; r>>", "?s", "in level 0 { s }"]));
        let mut whole = model.clone();
        let outcome = whole.run(&format!("{} ;> $[r]", steps.join(" ;> ")), within(60)).unwrap();

        let mut job = model.start(&format!("{} ;> $[r]", steps.join(" ;> ")), within(60)).unwrap();
        while !job.advance(1 + dice.below(5) as u64) {}
        let (sliced, sliced_outcome) = job.end();
        assert_eq!((dump(&View::new(sliced.graph())), &sliced_outcome), (dump(&View::new(whole.graph())), &outcome));

        // With large enough budgets, a detour leaves no trace; not even in where the next search starts.
        let mut with_detours = model.clone();
        let detoured = with_detours
            .run(&format!("{} ;> $[r]", steps.join(" ;> <(s | r | r) && false> ;> ")), within(100))
            .unwrap();
        if outcome.stop == omnigraph_engine::Stop::Finished && detoured.stop == outcome.stop {
            assert_eq!(
                dump(&View::new(with_detours.graph())),
                dump(&View::new(whole.graph())),
                "in\n{}",
                model.to_text()
            );
        }
    });
}
