use super::*;
use crate::MatchCount;
use crate::session::{Difference, Repetition, Tone, call, counted, running::MAX_ELEMENTS};

const COUNTERS: &str = "node C { n : int; label : string; }
a: C(n=1) // stays
b: C(n=2)
rule swap { pattern { x: C(n=1); y: C(n=2); } modify { delete(y); x -:Edge-> :C; eval { x.n = 3; } } }
rule count { pattern { x: C; } modify { eval { x.n += 1; } } }
rule grow { pattern { } modify { :C; } }
rule divide { pattern { x: C; } modify { eval { x.n /= x.n - x.n; } } }
rule name(x: C, label: string) { pattern { } modify { eval { x.label = label; } } }
";

#[test]
fn a_run_is_one_step_that_keeps_comments_and_says_what_it_did() {
    let mut session = session(COUNTERS);
    assert_eq!(session.rules()[0].matches, Some(MatchCount::Exactly(1)));
    assert_eq!(session.rules()[0].first_match, ["a", "b"]);
    let report = run(&mut session, "swap");
    assert_eq!((report.tone, &*report.headline), (Tone::Success, "`swap` made 1 rewrite"));
    let Difference { created, changed, deleted } = report.difference;
    let mut types: Vec<_> = created.iter().map(|id| session.inspect(id).unwrap().ty).collect();
    types.sort();
    assert_eq!((types, changed, deleted), (vec!["C".into(), "Edge".into()], vec!["a".into()], 1));
    assert!(text(&session).contains("a: C(n=3) // stays"));

    assert_eq!(run(&mut session, "swap").headline, "`swap` found no match");
    session.undo();
    assert_eq!((text(&session), session.undoable(), session.report()), (COUNTERS, None, None));
}

#[test]
fn a_stopped_run_keeps_its_work_and_nothing_else_changes_the_text_meanwhile() {
    let mut session = session(COUNTERS);
    run(&mut session, "count");
    session.start("count*", 0);
    assert!(session.advance(1_000));
    session.type_text("", 0.0);
    assert_eq!(session.undo(), None);
    let rewrites = session.progress().unwrap().1;
    session.stop();
    assert!(session.report().unwrap().headline.starts_with("Stopped"));
    let value = |id| session.inspect(id).unwrap().attributes[0].1.parse::<u64>().unwrap();
    assert_eq!(value("a") + value("b"), 4 + rewrites);
}

#[test]
fn endless_growth_ends_at_the_studios_limit() {
    let mut session = session(COUNTERS);
    let report = run(&mut session, "grow*");
    assert_eq!(report.tone, Tone::Warning);
    assert!(report.notes[0].contains(&format!("limit of {MAX_ELEMENTS} elements")), "{report:?}");
}

#[test]
fn a_result_that_would_swamp_the_editor_is_dropped() {
    let mut session = session(
        "node S { s : string; } :S(s=\"x\") rule double { pattern { x: S; } modify { eval { x.s = x.s + x.s; } } }",
    );
    assert_eq!(run(&mut session, "double[23]").headline, "The result of `double[23]` is too large");
    assert_eq!(session.undoable(), None);
}

#[test]
fn faults_bad_sequences_and_broken_text_are_explained() {
    let mut session = session(COUNTERS);
    assert!(run(&mut session, "divide").notes[0].contains("division by zero"));
    assert!(run(&mut session, "swop").notes[0].contains("`swap`"));
    session.type_text("a: Nod", 0.0);
    assert_eq!(run(&mut session, "swap").notes, ["Fix the errors in the text first."]);
}

#[test]
fn arguments_are_taken_as_typed() {
    let mut session = session(COUNTERS);
    let sequence = call(&session.rules()[4].runnable, &[" b ".into(), r#"say "hi""#.into()], Repetition::Once);
    assert_eq!(run(&mut session, &sequence).difference.changed, ["b"], "{sequence}");
    assert!(text(&session).contains(r#"label="say \"hi\"""#));
}

#[test]
fn numbers_are_grouped() {
    let spelled = [1, 999, 1_000, 1_234_567].map(|count| counted(count, "match", "matches"));
    assert_eq!(spelled, ["1 match", "999 matches", "1,000 matches", "1,234,567 matches"]);
}
