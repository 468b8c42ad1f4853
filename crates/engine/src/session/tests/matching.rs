use super::{session, text};
use crate::MatchCount;
use crate::session::{Finding, Inquiry, Painter, Session};

const NET: &str = "node P { n : int; } node T; edge In (P -> T); edge Out (T -> P);
a: P(n=1) -:In-> t: T
b: P(n=5) -:In-> u: T
";

fn ask(session: &mut Session, arguments: &[&str], index: usize) -> Finding {
    let arguments = arguments.iter().map(|&text| text.into()).collect();
    session.inquire(Some(Inquiry { rule: "r".into(), arguments, index, shows_preview: true }));
    session.inquiry().unwrap().1.clone()
}

fn with_rule(rule: &str) -> Session {
    session(&format!("{NET}rule r{rule}"))
}

#[test]
fn any_one_match_is_previewed_and_applied() {
    let mut session =
        with_rule(" { pattern { p: P -i:In-> x: T; } modify { delete(i); x -:Out-> :P; eval { p.n = 0; } } }");
    let Finding::Match { count, bindings, effect, .. } = ask(&mut session, &[], 1) else { panic!() };
    assert_eq!((count, effect), (MatchCount::Exactly(2), Ok([2, 1, 1])));
    assert_eq!(
        Vec::from_iter(bindings.iter().map(|(name, crumb)| format!("{name}={}", crumb.label))),
        ["p=b", "i=In", "x=u"]
    );

    let painting = Painter::default().paint(&session.order(None).unwrap()).unwrap().unwrap();
    let preview = painting.preview.unwrap();
    assert_eq!((preview.created.len(), &preview.changed[..], preview.deleted.len()), (2, &["b".to_owned()][..], 1));
    assert!(preview.created.iter().chain(&preview.deleted).all(|id| painting.chart.shape(id).is_some()));
    assert_eq!(session.undoable(), None);

    session.apply_match();
    assert!(text(&session).contains("a: P(n=1) -:In-> t: T") && !text(&session).contains("n=5"));
    assert!(matches!(session.inquiry(), Some((_, Finding::Match { count: MatchCount::Exactly(1), index: 0, .. }))));
}

#[test]
fn parameters_are_filled_in() {
    let mut session = with_rule("(p: P, most: int) { pattern { p -:In-> :T; if { p.n <= most; } } }");
    assert_eq!(session.candidates("P"), ["a", "b"]);
    assert_eq!(ask(&mut session, &["a"], 0), Finding::Unknown("Fill in `most`.".into()));
    assert_eq!(ask(&mut session, &["t", "1"], 0), Finding::Unknown("There is no P `t`.".into()));
    assert!(matches!(ask(&mut session, &["a", "1"], 0), Finding::Match { .. }));
    assert!(matches!(ask(&mut session, &["b", "1"], 0), Finding::Mismatch(why) if why.reason.contains("`p.n` is `5`")));
}

#[test]
fn a_rule_without_a_match_says_how_far_it_got_and_what_failed() {
    let cases = [
        ("p: P -:In-> x: T -:Out-> q: P;", (2, 3), "No `Out` leads from `x` (t) to another `P`."),
        ("p: P -:In-> x: T; if { p.n > 9; }", (1, 3), "`p.n > 9` holds nowhere. Here `p.n` is `1`."),
        ("x: T; y: T; z: T;", (2, 3), "There is no further `T`."),
        ("p: P; negative { p -:In-> :T; }", (1, 2), "What `negative` block 1 forbids is always there: `In`, `T`."),
        ("x: T { :P; }", (1, 2), "It does not find any `P` directly in `x` (t)."),
        (
            ":Omniedge[x: T | Role, y: T | Role];",
            (4, 5),
            "There is no further `Role` end from the `Omniedge` to `y` (u).",
        ),
    ];
    for (pattern, progress, reason) in cases {
        let Finding::Mismatch(why) = ask(&mut with_rule(&format!(" {{ pattern {{ {pattern} }} }}")), &[], 0) else {
            panic!("{pattern}")
        };
        assert_eq!(((why.found, why.wanted), &*why.reason), (progress, reason), "{pattern}");
        assert!(!why.ids.is_empty());
    }
}
