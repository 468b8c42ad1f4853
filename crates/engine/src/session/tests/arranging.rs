use super::{run, session, text};
use crate::diagram::Rect;
use crate::session::{Action, Aspect, Gesture, Painter, Session};

const TEXT: &str =
    "use uml;\n\na: Class // first\n:Class(name=\"Order line\") -:Dependency-> a\nc: Class -:Dependency-> a\n";

/// Draws as the page does, with a new worker each time, and gives the bounds of the three classes.
fn draw(session: &mut Session, gesture: Option<Gesture>) -> Vec<Rect> {
    let order = session.order(gesture).unwrap();
    let painting = Painter::default().paint(&order).unwrap().unwrap();
    let graph = session.last_good().unwrap().graph();
    let classes = graph.elements().filter(|&element| graph.type_name(element) == "Class");
    let bounds = classes.filter_map(|class| painting.diagram.bounds_of(class)).collect();
    assert!(painting.placing.is_none_or(|placing| session.place(&order, &placing).is_some()));
    session.remember(order.viewpoint().clone(), painting.diagram.arrangement().clone());
    bounds
}

fn drag(id: &str, by: [f64; 2]) -> Option<Gesture> {
    Some(Gesture::Move([id.into()].into(), by))
}

#[test]
fn a_drag_is_written_into_the_text_and_undone() {
    let mut session = session(TEXT);
    let before = draw(&mut session, None);
    let dragged = draw(&mut session, drag("c", [400.0, 300.0]));
    assert_eq!(dragged, [before[0], before[1], Rect { x: before[2].x + 400.0, y: before[2].y + 300.0, ..before[2] }]);
    let named = TEXT.replace(":Class(name", "orderLine: Class(name");
    assert!(text(&session).starts_with(&format!("{named}\nlayout {{\n  a at (")), "{}", text(&session));
    assert_eq!(draw(&mut super::session(text(&session)), None), dragged);

    let pinned = text(&session).to_owned();
    draw(&mut session, drag("c", [10.0, 0.0]));
    assert_eq!(text(&session).lines().zip(pinned.lines()).filter(|(new, old)| new != old).count(), 1);

    assert_eq!([session.undo(), session.undo()], [Some(Action::Move), Some(Action::Move)]);
    assert_eq!((text(&session).to_owned(), draw(&mut session, None)), (TEXT.into(), before));
}

#[test]
fn what_is_typed_or_made_by_a_rule_moves_nothing_else() {
    let rule = "rule derive { pattern { x: Class; negative { x -:Dependency-> :Class; } } modify { :Class -:Generalization-> x; } }";
    let mut session = session(&format!("{TEXT}{rule}\n"));
    let before = draw(&mut session, None);
    session.type_text(&format!("d: Class -:Dependency-> c\n{TEXT}{rule}\n"), 0.0);
    session.check();
    let typed = draw(&mut session, None);
    assert_eq!(typed[1..], before);
    run(&mut session, "derive");
    let ruled = draw(&mut session, None);
    assert_eq!(ruled[..4], typed);
    assert!(ruled[4].y > before[0].y + before[0].height, "a subclass lands below");
}

#[test]
fn tidying_takes_the_positions_out_and_can_be_undone() {
    let mut session = session(&TEXT.replace(":Class(name", "b: Class(name"));
    let (plain, before) = (text(&session).to_owned(), draw(&mut session, None));
    let dragged = draw(&mut session, drag("c", [400.0, 300.0]));
    session.tidy();
    assert_eq!((text(&session).to_owned(), draw(&mut session, None)), (plain, before));
    assert_eq!((session.undo(), draw(&mut session, None)), (Some(Action::Tidy), dragged));
}

#[test]
fn a_rule_takes_the_position_of_what_it_deletes_along() {
    let rule = "rule drop { pattern { x: Node; if { degree(x) == 0; } } modify { delete(x); } }";
    let mut session =
        session(&format!("a: Node --> a\nb: Node\n{rule}\nlayout {{\n  a at (0, 0); // home\n  b at (200, 0);\n}}\n"));
    run(&mut session, "drop");
    assert_eq!(text(&session), format!("a: Node --> a\n{rule}\nlayout {{\n  a at (0, 0); // home\n}}\n"));
}

#[test]
fn a_gesture_on_an_earlier_text_is_dropped() {
    let mut session = session(TEXT);
    draw(&mut session, None);
    let order = session.order(drag("c", [400.0, 0.0])).unwrap();
    let placing = Painter::default().paint(&order).unwrap().unwrap().placing.unwrap();
    session.type_text("z: Node", 0.0);
    session.check();
    assert_eq!((session.place(&order, &placing), text(&session)), (None, "z: Node"));
}

#[test]
fn other_pictures_cannot_be_arranged_and_a_rule_that_goes_takes_its_picture_along() {
    let mut session = session("a: Node\nrule r { pattern { :Node; } }");
    session.look(|sight| sight.aspect = Aspect::Rule("r".into()));
    assert!(!session.can_arrange());
    session.type_text("a: Node", 0.0);
    session.check();
    assert!(session.can_arrange());
}

#[test]
fn a_drag_within_an_entered_element_leaves_its_other_contents_where_they_were() {
    let mut session = session(
        "use uml;\np: Package { a: Class  b: Class  c: Class  a -:Dependency-> b }\nq: Package\nc -:Dependency-> q\n",
    );
    let offset = |bounds: &[Rect]| [bounds[1].x - bounds[0].x, bounds[1].y - bounds[0].y];
    let before = draw(&mut session, None);
    session.enter(Some("p".into()));
    assert_eq!(offset(&draw(&mut session, None)), offset(&before));
    draw(&mut session, drag("c", [0.0, 200.0]));
    session.enter(None);
    assert_eq!(offset(&draw(&mut session, None)), offset(&before));
}
