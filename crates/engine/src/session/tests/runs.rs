use super::*;
use crate::MatchCount;
use crate::graph::Value;
use crate::session::{Difference, Repetition, Tone, call, counted, runner::MAX_ELEMENTS};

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
    let mut types: Vec<_> = created.iter().map(|id| session.form(id).unwrap().title).collect();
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
    let mut runner = Runner::default();
    runner.take(session.start("count*", 0, None).unwrap());
    assert!(runner.advance(1_000));
    session.type_text("", 0.0);
    assert_eq!(session.undo(), None);
    let rewrites = runner.rewrites();
    session.stop();
    session.show_frame(runner.frame().unwrap());
    assert_eq!((session.is_running(), session.timeline()), (false, None));
    assert!(session.report().unwrap().headline.starts_with("Stopped"));
    assert_eq!(counter(&session, "a") + counter(&session, "b"), 4 + rewrites as i64);
}

fn counter(session: &Session, name: &str) -> i64 {
    let graph = session.last_good().unwrap().graph();
    let Some(&Value::Int(count)) = graph.get(graph.named(name).unwrap(), "n") else { panic!("{name} has no count") };
    count
}

#[test]
fn a_timeline_goes_back_and_forth_as_one_step_of_the_history() {
    let (mut session, mut runner) = (session(COUNTERS), Runner::default());
    let errand = session.start("count[5] ;> grow", 0, Some(1));
    run_errand(&mut session, &mut runner, errand);
    assert_eq!(session.report().unwrap().notes, ["The last was by `count`."]);
    let mut seek = |session: &mut Session, until| {
        let errand = session.seek(until);
        run_errand(session, &mut runner, errand);
        let timeline = session.timeline().unwrap();
        (timeline.position, timeline.is_at_end, counter(session, "a") + counter(session, "b"))
    };
    assert_eq!(seek(&mut session, Some(2)), (2, false, 5));
    assert_eq!(session.report().unwrap().difference.changed.len(), 1);
    assert_eq!(seek(&mut session, None), (6, true, 8));
    let end = text(&session).to_owned();
    assert_eq!(seek(&mut session, Some(3)), (3, false, 6));
    assert_eq!((seek(&mut session, Some(0)), text(&session), session.undoable()), ((0, false, 3), COUNTERS, None));
    assert_eq!((seek(&mut session, Some(6)), text(&session)), ((6, true, 8), &*end));
    session.undo();
    assert_eq!((text(&session), session.undoable(), session.timeline()), (COUNTERS, None, None));
}

#[test]
fn a_step_into_a_transaction_shows_what_is_later_taken_back() {
    let (mut session, mut runner) = (session(COUNTERS), Runner::default());
    let errand = session.start("<swap && count && false>", 0, Some(1));
    run_errand(&mut session, &mut runner, errand);
    assert!(text(&session).contains("a: C(n=3)") && !text(&session).contains("b: C"));
    let errand = session.seek(None);
    run_errand(&mut session, &mut runner, errand);
    assert_eq!((text(&session), session.undoable()), (COUNTERS, None));
}

#[test]
fn the_frame_of_an_overtaken_errand_is_ignored() {
    let (mut session, mut runner) = (session(COUNTERS), Runner::default());
    runner.take(session.start("count*", 0, Some(1)).unwrap());
    while runner.advance(100) {}
    let (early, later) = (runner.frame().unwrap(), session.seek(Some(4)));
    session.show_frame(early);
    assert_eq!((session.is_running(), text(&session)), (true, COUNTERS));
    run_errand(&mut session, &mut runner, later);
    assert_eq!(session.timeline().unwrap().position, 4);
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
