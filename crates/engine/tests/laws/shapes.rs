use std::cell::Cell;
use std::collections::BTreeSet;

use omnigraph_graph::{Graph, View};
use omnigraph_lang::{Document, File};
use omnigraph_rewrite::shapes::Verdict;
use omnigraph_rewrite::{Run, RunOptions, Stop};

use crate::dice::{Dice, check};
use crate::dump::assert_same;
use crate::grammars::{
    Grammar, Kind, Pointed, TYPES, all_graphs, classic_grammars, derive, grammar_text, hole, language, mutated,
    point_names, random_grammar,
};

fn model(grammar: &Grammar, hosts: &[Pointed], rules: &str) -> (Document, String) {
    let host = |(index, host): (usize, &Pointed)| {
        format!(":Host {{ {}}}\n", host.text(None, &format!("h{index}_"), &|_, _, _| unreachable!()))
    };
    let text =
        format!("{TYPES}{}{rules}{}", grammar_text(grammar), hosts.iter().enumerate().map(host).collect::<String>());
    (Document::parse(File::new("m", &*text)), text)
}

/// Whether each shaped element has its shape. If so, its derivation must account for each element once.
fn verdicts(document: &Document, graph: &Graph) -> Vec<bool> {
    let shapes = &document.program().shapes;
    let verdict = |demand| match shapes.derive(graph, &demand, None) {
        Verdict::Derived(steps) => {
            let mut derived: Vec<_> = steps.iter().flat_map(|step| step.elements.iter().copied()).collect();
            derived.sort_unstable();
            assert_eq!(derived, Vec::from_iter(BTreeSet::from_iter(graph.descendants(demand.owner))));
            true
        }
        Verdict::Stuck(_) => false,
        Verdict::OutOfBudget => panic!("out of budget: {}", document.flattened()),
    };
    graph.elements().flat_map(|element| shapes.demanded_of(graph, element)).map(verdict).collect()
}

fn any_grammar(dice: &mut Dice) -> Grammar {
    if dice.one_in(4) { dice.pick(&classic_grammars()) } else { random_grammar(dice) }
}

/// In any order, and with some elements of a subtype. For arbitrary grammars the problem is NP-complete, so their graphs
/// are kept small.
fn derived_host(grammar: &Grammar, dice: &mut Dice) -> Option<Pointed> {
    let largest = if classic_grammars().contains(grammar) { 50 } else { 12 };
    let mut graph = derive(grammar, 0, 1 + dice.below(5), dice, &|_, _| false).filter(|it| it.size() <= largest)?;
    graph.elements.iter_mut().filter(|it| it.kind == Kind::A && dice.one_in(4)).for_each(|it| it.kind = Kind::B);
    let mut order: Vec<usize> = (0..graph.size()).collect();
    (1..order.len()).for_each(|last| order.swap(last, dice.below(last + 1)));
    Some(graph.reordered(&order))
}

#[test]
fn every_derived_graph_is_accepted() {
    let elements = Cell::new(0);
    check(500, |dice| {
        let grammar = any_grammar(dice);
        let hosts: Vec<Pointed> = (0..4).filter_map(|_| derived_host(&grammar, dice)).collect();
        let (document, text) = model(&grammar, &hosts, "");
        assert!(!document.has_errors(), "{text}\n{:?}", document.diagnostics());
        assert_eq!(verdicts(&document, document.graph()), vec![true; hosts.len()], "{text}");
        elements.set(elements.get() + document.graph().len());
    });
    assert!(elements.get() > 3000, "only {} elements were derived", elements.get());
}

/// A `B` is also an `A`.
fn is_in(language: &BTreeSet<Pointed>, host: &Pointed) -> bool {
    let subtyped: Vec<usize> = (0..host.size()).filter(|&index| host.elements[index].kind == Kind::B).collect();
    (0..1 << subtyped.len()).any(|widened: usize| {
        let mut graph = host.clone();
        subtyped
            .iter()
            .enumerate()
            .filter(|it| widened >> it.0 & 1 == 1)
            .for_each(|it| graph.elements[*it.1].kind = Kind::A);
        language.contains(&graph.canonical())
    })
}

/// Gives how many of the hosts have the shape.
fn assert_agrees(grammar: &Grammar, language: &BTreeSet<Pointed>, hosts: &[Pointed]) -> usize {
    let document = model(grammar, hosts, "").0;
    let found = verdicts(&document, document.graph());
    assert!(!document.has_errors() && found.len() == hosts.len(), "{:?}", document.diagnostics());
    for (host, &found) in hosts.iter().zip(&found) {
        assert_eq!(found, is_in(language, host), "{}", model(grammar, std::slice::from_ref(host), "").1);
    }
    found.into_iter().filter(|&found| found).count()
}

#[test]
fn classic_grammars_agree_with_brute_force_on_all_small_graphs() {
    let hosts = Vec::from_iter(all_graphs(4));
    for grammar in classic_grammars() {
        assert!(assert_agrees(&grammar, &language(&grammar, 4).unwrap(), &hosts) > 1);
    }
}

#[test]
fn any_grammar_agrees_with_brute_force_on_small_graphs_and_on_mutants() {
    let (smallest, accepted, mutants) = (all_graphs(3), Cell::new(0), Cell::new(0));
    check(120, |dice| {
        let grammar = any_grammar(dice);
        let Some(language) = language(&grammar, 6) else { return };
        let mut hosts: Vec<Pointed> = language.iter().flat_map(|it| [mutated(it, dice), mutated(it, dice)]).collect();
        hosts.retain(|host| host.size() <= 6);
        mutants.set(mutants.get() + hosts.len());
        hosts.extend(language.iter().chain(&smallest).cloned());
        accepted.set(accepted.get() + assert_agrees(&grammar, &language, &hosts));
    });
    assert!(accepted.get() > 300 && mutants.get() > 300, "{accepted:?} accepted, {mutants:?} mutants");
}

/// Both sides are derived from one shape, but the replacement may then be spoiled.
fn random_rule(grammar: &Grammar, dice: &mut Dice) -> Option<String> {
    let shape = dice.below(grammar.len());
    let pattern = derive(grammar, shape, 1, dice, &|dice, _| !dice.one_in(3))?;
    let mut replacement = match pattern.calls().contains(&shape) && dice.one_in(4) {
        true => hole(shape, pattern.points),
        false => derive(grammar, shape, 2, dice, &|dice, callee| pattern.calls().contains(&callee) && dice.one_in(2))?,
    };
    if dice.one_in(3) {
        replacement = mutated(&replacement, dice);
        let used = replacement.elements.iter().flat_map(|it| it.ends.iter().chain(&it.owner));
        used.map(|&it| replacement.elements[it].kind).all(|kind| !matches!(kind, Kind::Call(_))).then_some(())?;
    }
    let points: String = (0..pattern.points).map(|it| format!("p{it}: {}; ", dice.pick(&["A", "A", "B"]))).collect();
    let variables = pattern.text(None, "n", &|index, shape, points| format!("$V{index}: S{shape}({points}); "));
    let glued = replacement.text(None, "m", &|index, shape, points| {
        let all =
            Vec::from_iter((0..pattern.elements.len()).filter(|&it| pattern.elements[it].kind == Kind::Call(shape)));
        format!("$V{}({points}); ", all[index % all.len()])
    });
    let (names, kept) =
        (point_names(pattern.points), (0..pattern.points).map(|it| format!("p{it}; ")).collect::<String>());
    Some(format!("rule r shaped S{shape}({names}) {{ pattern {{ {points}{variables}}} replace {{ {kept}{glued}}} }}\n"))
}

fn run(document: &Document, sequence: &str, seed: u64, slice: u64) -> (Graph, u64) {
    let (mut graph, mut options) = (document.graph().clone(), RunOptions::default());
    (options.seed, options.max_elements, options.max_search_work) = (seed, 60, Some(3_000_000));
    let sequence = document.sequence(&File::new("exec", sequence), &graph).unwrap();
    let mut run = Run::new(&mut graph, document.program().clone(), sequence, options);
    let outcome = std::iter::repeat_with(|| run.advance(&mut graph, slice)).flatten().next().unwrap();
    assert!(!matches!(outcome.stop, Stop::Fault { .. }), "{outcome:?}");
    (graph, if outcome.stop == Stop::Finished { outcome.rewrites } else { 0 })
}

/// Theorem 1. A rule that does not load is refused for its shape.
#[test]
fn shapely_rules_keep_shaped_graphs_shaped() {
    let (rewrites, refusals) = (Cell::new(0), Cell::new(0));
    check(300, |dice| {
        let grammar = any_grammar(dice);
        let (Some(rule), Some(host)) = (random_rule(&grammar, dice), derived_host(&grammar, dice)) else { return };
        let (document, text) = model(&grammar, &[host], &rule);
        if document.has_errors() {
            assert!(
                document.diagnostics().iter().any(|it| it.message.contains("is not shaped")),
                "{text}\n{:?}",
                document.diagnostics()
            );
            return refusals.set(refusals.get() + 1);
        }
        let (steps, seed) = (dice.pick(&["r[3]", "$[r][2]", "[r]"]), dice.below(100) as u64);
        let (graph, count) = run(&document, steps, seed, u64::MAX);
        // A few copies can grow a graph past what an arbitrary grammar can be decided on.
        let shapes = &document.program().shapes;
        for demand in graph.elements().flat_map(|element| shapes.demanded_of(&graph, element)) {
            let verdict = shapes.check(&graph, &demand, Some(3_000_000));
            assert!(!matches!(verdict, Verdict::Stuck(_)), "{text}\n{steps} with the seed {seed}");
        }
        if count > 0 {
            assert_same(&View::new(&graph), &View::new(&run(&document, steps, seed, 50).0), &text);
            let undone = run(&document, &format!("<{steps} && false>"), seed, u64::MAX).0;
            assert_same(&View::new(document.graph()), &View::new(&undone), &text);
        }
        rewrites.set(rewrites.get() + count);
    });
    assert!(rewrites.get() > 100 && refusals.get() > 20, "{rewrites:?} rewrites, {refusals:?} refusals");
}

#[test]
fn random_runs_of_the_examples_stay_shaped() {
    let examples = [
        (include_str!("../../../../public/examples/queue.omni"), ["double", "swap", "enter", "remove"]),
        (include_str!("../../../../public/examples/list.omni"), ["insert", "unlink", "insert", "insert"]),
        (
            include_str!("../../../../public/examples/tree.omni"),
            ["rotateLeft", "rotateRight", "rotateLeft", "rotateRight"],
        ),
        (
            include_str!("../../../../public/examples/flow.omni"),
            ["alwaysTaken", "neverEntered", "dropSkip", "dropSkip"],
        ),
    ];
    let (documents, rewrites) =
        (examples.map(|(text, rules)| (Document::parse(File::new("m", text)), rules)), Cell::new(0));
    check(40, |dice| {
        let (document, rules) = &documents[dice.below(4)];
        let steps = Vec::from_iter((0..1 + dice.below(6)).map(|_| format!("$[{}]", dice.pick(rules)))).join(" ;> ");
        let (graph, count) = run(document, &steps, dice.below(100) as u64, u64::MAX);
        assert!(!verdicts(document, &graph).contains(&false), "{steps}");
        rewrites.set(rewrites.get() + count);
    });
    assert!(rewrites.get() > 60, "{rewrites:?} rewrites");
}
