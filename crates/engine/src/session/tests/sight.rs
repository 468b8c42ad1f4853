use super::{session, text, workspace};
use crate::File;
use crate::diagram::Theme;
use crate::session::{Painter, Session, Sight, Workspace};

const NESTED: &str =
    "outer: Node(name=\"Outside\") level 2 { inner: Node level 1 { deep: Node } }\npart p { x: Node }\n";

fn svg(session: &Session, painter: &mut Painter) -> String {
    painter.paint(&session.order(None).unwrap()).unwrap().unwrap().diagram.to_svg(Theme::Page)
}

#[test]
fn entering_leaves_a_trail_to_step_back_along() {
    let mut session = session(NESTED);
    session.look(|sight| sight.level = 2);
    session.enter(Some("inner".into()));
    assert_eq!(session.sight().level, 0);
    session.look(|sight| sight.focus = Some("deep".into()));
    assert_eq!(session.trail().into_iter().map(|crumb| crumb.label).collect::<Vec<_>>(), ["Outside", "inner"]);
    for entered in [Some("inner"), Some("outer"), None] {
        session.step_out();
        assert_eq!((session.sight().entered.as_deref(), session.focused()), (entered, None));
    }
}

#[test]
fn choices_outlive_edits_but_not_their_elements_or_their_model() {
    let mut session = session(NESTED);
    session.look(|sight| {
        ["outer", "inner", "deep"].into_iter().for_each(|id| sight.toggle(id));
        (sight.level, sight.hidden_parts) = (9, ["p".into(), "q".into()].into());
    });
    let sight = session.sight();
    assert_eq!((sight.collapsed.len(), sight.level, sight.hidden_parts.len()), (2, 2, 1));

    session.type_text("outer: Node level 1 { :Node }", 0.0);
    session.check();
    assert_eq!(*session.sight(), Sight { level: 1, collapsed: ["outer".into()].into(), ..Sight::default() });
    session.open(workspace("other.omni", NESTED));
    assert_eq!(*session.sight(), Sight::default());
}

#[test]
fn an_anonymous_element_stays_entered_when_its_id_shifts() {
    let boxes = ":Node { a: Node }\n:Node { b: Node }\n";
    let mut session = session(boxes);
    session.enter(Some("_3".into()));
    session.type_text(&format!("x: Node\ny: Node\n{boxes}"), 0.0);
    session.check();
    assert_eq!(session.sight().entered.as_deref(), Some("_5"));
}

#[test]
fn the_painter_shows_what_is_chosen() {
    let (mut session, mut painter) = (session(NESTED), Painter::default());
    let mut shown = |session: &Session| {
        let svg = svg(session, &mut painter);
        ["outer", "inner", "deep", "x"].map(|id| svg.contains(&format!("data-id=\"{id}\"")))
    };
    assert_eq!(shown(&session), [true; 4]);
    session.look(|sight| sight.level = 1);
    assert_eq!(shown(&session), [true, true, false, false]);
    session.look(|sight| *sight = Sight { collapsed: ["outer".into()].into(), ..Sight::default() });
    assert_eq!(shown(&session), [true, false, false, true]);
    session.enter(Some("outer".into()));
    assert_eq!(shown(&session), [true, true, true, false]);
}

#[test]
fn a_model_too_big_to_draw_shows_its_overview() {
    let mut session = session(&format!("top: Node level 1\n{}", ":Node\n".repeat(10_001)));
    let mut painter = Painter::default();
    assert_eq!((session.sight().level, session.sight().is_compact), (1, true));
    session.look(|sight| (sight.level, sight.is_compact) = (0, false));
    assert!(painter.paint(&session.order(None).unwrap()).unwrap().unwrap().is_excerpt);
    session.look(|sight| sight.level = 1);
    assert!(svg(&session, &mut painter).contains("data-id=\"top\""));
}

#[test]
fn suggested_levels_are_one_step_of_the_history() {
    let before: String = (0..40).map(|n| format!("n{n}: Node --> n{} // {n}\n", n / 3)).collect();
    let mut session = session(&before);
    assert!(session.outline().wants_levels);
    session.suggest_levels();
    assert!(text(&session).starts_with("n0: Node level 1 -:Edge level 1-> n0 // 0\n"), "{}", text(&session));
    assert_eq!((session.sight().level, session.outline().wants_levels), (1, false));
    session.undo();
    assert_eq!((text(&session), session.sight().level), (&*before, 0));
}

#[test]
fn zooming_in_shows_one_level_after_another() {
    let mut session = session(NESTED);
    assert_eq!([0.2, 1.0, 1.6, 2.3, 50.0].map(|zoom| session.level_at_zoom(zoom)), [2, 2, 1, 0, 0]);
    session.enter(Some("outer".into()));
    assert_eq!([1.0, 1.6].map(|zoom| session.level_at_zoom(zoom)), [1, 0]);
}

#[test]
fn leaving_an_element_goes_back_to_the_level_outside() {
    let mut session = session(NESTED);
    session.look(|sight| sight.level = 2);
    session.enter(Some("inner".into()));
    let mut step_out = || (session.sight().level, session.step_out()).0;
    assert_eq!([step_out(), step_out(), step_out()], [0, 1, 2]);
}

#[test]
fn hiding_a_part_leaves_what_is_entered_or_focused_in_it() {
    let mut session = session("part p { a: Node { b: Node } }\n");
    session.enter(Some("a".into()));
    session.look(|sight| sight.focus = Some("b".into()));
    session.look(|sight| sight.hidden_parts = ["p".into()].into());
    assert_eq!((&session.sight().entered, &session.sight().focus), (&None, &None));
}

#[test]
fn an_addition_that_the_level_hides_is_pointed_out() {
    let mut session = session(NESTED);
    session.look(|sight| sight.level = 2);
    assert!(!session.has_hidden_news());
    session.type_text(&format!("{NESTED}mine: Node"), 0.0);
    session.check();
    assert!(session.has_hidden_news());
    session.look(|sight| sight.level = 0);
    assert!(!session.has_hidden_news());
}

#[test]
fn a_compact_level_takes_only_its_own_room_and_still_lifts_lines() {
    let details: String = (0..30).map(|n| format!("d{n}: Node --> a\n")).collect();
    let mut session =
        session(&format!("a: Node level 1 {{ x: Node }}\nb: Node level 1 {{ y: Node }}\nx --> y\n{details}"));
    let mut area = |is_compact| {
        session.look(|sight| (sight.level, sight.is_compact) = (1, is_compact));
        let diagram = Painter::default().paint(&session.order(None).unwrap()).unwrap().unwrap().diagram;
        assert!(diagram.to_svg(Theme::Page).contains("data-count=\"1\""));
        diagram.width() * diagram.height()
    };
    assert!(10.0 * area(true) < area(false));
}

#[test]
fn a_missing_file_is_one_problem_and_can_be_added() {
    let mut session = session("use \"lib/types.omni\";\na: T\nb: T\n");
    assert_eq!((session.problems().len(), session.lacks("types.omni")), (1, true));
    session.add_file(&File::new("types.omni", "node T;"));
    assert_eq!((session.problems(), session.workspace().files().len()), (&[][..], 2));
}

#[test]
fn parts_at_urls_are_absent_until_they_are_added() {
    let mut session = session("part far from \"https://example.org/a/far.omni\";\nnear: Node --> far::x\n");
    assert_eq!(session.missing_urls(), ["https://example.org/a/far.omni"]);
    session.add_file(&File::new("https://example.org/a/far.omni", "part far;\nuse \"../types.omni\";\nx: Far\n"));
    assert_eq!(session.missing_urls(), ["https://example.org/types.omni"]);
    session.add_file(&File::new("https://example.org/types.omni", "node Far;\n"));
    assert_eq!((session.problems(), session.last_good().unwrap().graph().len()), (&[][..], 3));
}

#[test]
fn chosen_files_find_each_other_without_their_folders() {
    let files = [File::new("types.omni", "node T;"), File::new("main.omni", "use \"lib/types.omni\"; :T")];
    let session = Session::new(Workspace::new(&files));
    assert_eq!((session.workspace().name(), session.problems()), ("main", &[][..]));
}
