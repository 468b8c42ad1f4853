//! The quick ways give what the slow ones do.

use std::cell::Cell;

use omnigraph_engine::graph::{ElementId, Graph, TypeId, Value, ValueIndex, View};
use omnigraph_engine::{MatchCount, Model, RunOptions, Stop};

use crate::changes::{change, random_model};
use crate::dice::{Dice, check};
use crate::dump::dump;
use crate::matching::{filled, random_rules, within};
use crate::text::parse;

/// Says whether there was an index to look at.
fn compare_index_with_scan(graph: &Graph, dice: &mut Dice) -> bool {
    let (Some(index), mut all) = (graph.indexes().first(), graph.instances(TypeId::NODE).collect::<Vec<_>>()) else {
        return false;
    };
    let digest = |element: &ElementId| graph.get(*element, "n").map(ValueIndex::digest);
    let Some(wanted) = dice.pick_from(all.iter().filter_map(digest)) else { return false };
    let start = dice.below(all.len());
    all.rotate_left(start);
    let next = |passed| index.next(graph, wanted, all[0], passed);
    let found: Vec<_> = std::iter::successors(next(None), |&passed| next(Some(passed))).take(all.len() + 1).collect();
    assert_eq!(found, all.iter().copied().filter(|it| digest(it) == Some(wanted)).collect::<Vec<_>>());
    true
}

#[test]
fn an_index_gives_what_a_scan_does_through_changes_and_undoing() {
    let comparisons = Cell::new(0);
    check(300, |dice| {
        let (mut graph, mut open) = (random_model(dice).graph().clone(), Vec::new());
        for step in 0..60 {
            match dice.below(12) {
                0 => open.push(graph.begin()),
                1 => open.pop().into_iter().for_each(|savepoint| graph.roll_back(savepoint)),
                2 => open.pop().into_iter().for_each(|savepoint| graph.commit(savepoint)),
                _ => change(&mut graph, dice),
            }
            if step % 20 == 10 && graph.indexes().is_empty() {
                graph.keep_index(ValueIndex::new(&graph, TypeId::NODE, "n"));
            }
            comparisons.set(comparisons.get() + usize::from(compare_index_with_scan(&graph, dice)));
        }
    });
    assert!(comparisons.get() > 3000, "only {} comparisons, which proves little", comparisons.get());
}

#[test]
fn values_that_rules_take_for_equal_have_one_digest() {
    let digest = |value: Value| ValueIndex::digest(&value);
    for number in [0, 1, -1, 7, 1 << 31, -(1 << 40), i64::MAX, i64::MIN] {
        assert_eq!(digest(number.into()), digest((number as f64).into()));
    }
    assert_eq!(digest(0.into()), digest((-0.0).into()));
    assert_eq!(digest("a".into()), digest(Value::Locator("a".into())));
}

fn ran(model: &Model, sequence: &str) -> (Vec<String>, u64, Stop) {
    let mut model = model.clone();
    let outcome = model.run(sequence, RunOptions::default()).unwrap();
    (dump(&View::new(model.graph())), outcome.rewrites, outcome.stop)
}

#[test]
fn a_join_gives_the_same_with_an_index_as_pair_by_pair() {
    check(12, |dice| {
        let mut text = "open node A { n : int; } node B extends A; node C { n : int; } edge E; edge Seen;\n".to_owned();
        for _ in 0..150 {
            let key = dice.pick(&["", ", m=1", ", m=1.0", ", m=2", ", m=\"x\""]);
            text += &format!(":{}(n={}{key}) :C(n={})\n", dice.pick(&["A", "B"]), dice.below(40), dice.below(40));
        }
        let (left, right) = dice.pick(&[("a.n", "c.n"), ("a.n", "c.n / 2"), ("a.m", "c.n"), ("a.n", "100 / c.n")]);
        let change = dice.pick(&["", "eval { a.n = (a.n * 7 + 1) % 40; }", "delete(a); :B(n=c.n + 1);", "b: B<a>;"]);
        let with = |condition: String| {
            let pattern = format!("a: A; negative {{ c -:Seen-> c; }} if {{ {condition}; }}");
            let join = format!("rule join(c: C) {{ pattern {{ {pattern} }} modify {{ c -:E-> a; {change} }} }}");
            let next = "rule next : (C) { pattern { c: C; negative { c -:Seen-> c; } } modify { return(c); } }";
            parse(&format!("{text}{join}\n{next}\nrule see(c: C) {{ pattern {{ }} modify {{ c -:Seen-> c; }} }}"))
        };
        let sequence = "((c) = next && (<join(c)[2] && false> ;> join(c) ;> [join(c)] ;> see(c)))*";
        // The planner sees no key in a condition with `||`.
        let (indexed, scanned) = (with(format!("{left} == {right}")), with(format!("{left} == {right} || false")));
        assert_eq!(ran(&indexed, sequence), ran(&scanned, sequence));
    });
}

#[test]
fn a_join_needs_work_only_for_its_matches() {
    let pairs: String = (0..3000).map(|n| format!(":A(n={n}) :B(n={})\n", n * 7 % 3000)).collect();
    let model = parse(&format!(
        "node A {{ n : int; }} node B {{ n : int; }}\n{pairs}rule r {{ pattern {{ a: A; b: B(n=a.n); }} }}"
    ));
    assert_eq!(model.count_matches("r", 500_000), Some(MatchCount::Exactly(3000)));
}

#[test]
fn plain_rewrites_give_the_same_in_a_transaction_as_outside() {
    const RULES: &str = "node N; node M extends N; edge E; edge F; omniedge O (R*); role R;
        rule split { pattern { a: N -e:E-> b: N; hom(a, b); } modify { delete(e); a -:E-> :M -:F-> b; } }
        rule turn { pattern { a: N -e:F-> b: N; hom(a, b); } replace { b -:E-> a; } }
        rule spin { pattern { a: N; } modify { a -:F-> a; } }
        rule tie { pattern { a: N -e:E-> :N; } modify { a -:F-> e; } }
        rule join { pattern { a: N -e:E-> b: N; } modify { :O[a | R, b | R, e | R]; } }
        rule cut { pattern { e: Edge; f: E; hom(e, f); } modify { delete(e, f); } }
        rule drop { pattern { m: M -:F-> n: N; } modify { delete(m); n -:E-> m; } }
        a: N -named:E-> :N { :M -:E-> a } -:F-> a";
    let model = parse(RULES);
    check(200, |dice| {
        let step = |dice: &mut Dice| {
            let rule = dice.pick(&["split", "split", "turn", "spin", "tie", "join", "cut", "drop"]);
            if dice.one_in(5) { format!("[{rule}]") } else { format!("{rule}[{}]", 1 + dice.below(25)) }
        };
        let sequence = (0..8).map(|_| step(dice)).collect::<Vec<_>>().join(" ;> ");
        assert_eq!(ran(&model, &sequence), ran(&model, &format!("<{sequence} ;> true>")), "{sequence}");
    });
}

#[test]
fn backtracking_tries_each_match_once_whatever_runs_in_between() {
    check(400, |dice| {
        let (patterns, rules) = random_rules(dice);
        let mut model = filled(&format!("{rules}rule grow {{ pattern {{ }} modify {{ :A; }} }}"), dice);
        let matches = patterns[0].matches(model.graph()).len() as u64;
        let plain = model.clone().run("<<r ;; false>>", within(100)).unwrap();
        if plain.stop == Stop::Finished {
            assert_eq!(plain.rewrites, matches);
            // So much growth makes the rule plan anew, while its first search is open.
            let outcome = model.run("<<r ;; grow[300] && (?r ;> false)>>", RunOptions::default()).unwrap();
            assert_eq!(outcome.rewrites, matches * 301);
        }
    });
}

/// The work budget counts steps, so it can tell a quadratic search without a clock.
fn runs_within(work: u64, text: &str, sequence: &str) -> u64 {
    let mut options = RunOptions::default();
    options.max_search_work = Some(work);
    let outcome = parse(text).run(sequence, options).unwrap();
    assert_eq!(outcome.stop, Stop::Finished, "{}", text.lines().last().unwrap());
    outcome.rewrites
}

#[test]
fn a_join_finds_its_key_however_it_is_written() {
    let pairs: String =
        (0..2000).map(|n| format!(":T(k={n}, c={0}) :Node(k={n}, c={0}, open=true)\n", n % 2)).collect();
    for (ty, conditions, matches) in [
        ("T", "a.c == b.c; a.k == b.k", 2000),
        ("T", "a.k == b.k + 1", 1999),
        ("T", "b.k == a.k + 1", 1999),
        ("T", "b.k % 2 == 0; a.k % 2 == 0; a.k == b.k", 1000),
        ("Node", "a.open == true; b.open == true; a.k == b.k", 2000),
    ] {
        let rule =
            format!("rule r {{ pattern {{ a: {ty}; b: {ty}; hom(a, b); if {{ {conditions}; }} }} modify {{ }} }}");
        assert_eq!(runs_within(700_000, &format!("node T {{ k : int; c : int; }}\n{pairs}{rule}"), "[r]"), matches);
    }
}

#[test]
fn a_key_that_tells_little_does_not_beat_a_rare_type() {
    let chain =
        format!("node A {{ colour : int; }} node T; edge E; edge At; w: A {} <-:At- :T", "-:E-> :A ".repeat(500));
    for (parameter, colour, argument) in [("c: int", "c", "0"), ("c: A", "c.colour", "w")] {
        let pattern = format!("t: T -e:At-> :A <-:E- y: A; if {{ y.colour == {colour}; }}");
        let rule = format!("rule back({parameter}) {{ pattern {{ {pattern} }} modify {{ delete(e); t -:At-> y; }} }}");
        assert_eq!(runs_within(100, &format!("{chain}\n{rule}"), &format!("back({argument})[400]")), 400);
    }
}

#[test]
fn an_index_outlasts_the_undoing_of_an_earlier_deletion() {
    let mut graph = parse(&":Node(n=1) ".repeat(9)).graph().clone();
    let (savepoint, middle) = (graph.begin(), graph.elements().nth(4).unwrap());
    graph.delete(middle);
    graph.keep_index(ValueIndex::new(&graph, TypeId::NODE, "n"));
    graph.roll_back(savepoint);
    assert_eq!(graph.indexes().len(), 1);
}

#[test]
fn an_edge_that_points_at_itself_is_found_at_a_hub() {
    let text = format!(
        "h: Node {} h -e:Edge-> e\nrule r(x: Node) {{ pattern {{ x -f:Edge-> f; }} modify {{ }} }}",
        "h --> :Node; ".repeat(20)
    );
    assert_eq!(runs_within(1000, &text, "r(h)"), 1);
}
