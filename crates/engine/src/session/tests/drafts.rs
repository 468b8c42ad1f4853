use super::session;
use crate::diagram::{Theme, pack, unpack};
use crate::session::{Painter, Session};

/// Types the text, and draws it as the page does. Gives the picture, if there is a new one.
fn draft(session: &mut Session, painter: &mut Painter, text: &str) -> Option<String> {
    session.type_text(text, 0.0);
    let order = session.draft_order()?;
    let diagram = painter.paint(&unpack(&pack(&order)).unwrap())?.ok()?.diagram;
    assert!(session.accept_draft(&order));
    session.remember(order.viewpoint().clone(), diagram.packed_arrangement());
    Some(diagram.to_svg(Theme::Page))
}

fn checked(session: &mut Session) -> String {
    session.check();
    Painter::default().paint(&session.order(None).unwrap()).unwrap().unwrap().diagram.to_svg(Theme::Page)
}

#[test]
fn a_draft_looks_as_the_checked_text_will() {
    let (mut session, mut painter) = (session("a: Node"), Painter::default());
    let drawn = draft(&mut session, &mut painter, "a: Node --> b: Node");
    assert_eq!(session.last_good().unwrap().graph().len(), 1);
    assert_eq!(drawn, Some(checked(&mut session)));
    assert_eq!(session.draft_order(), None);
}

#[test]
fn after_a_mistake_the_picture_stays_that_of_the_last_draft() {
    let (mut session, mut painter) = (session("a: Node"), Painter::default());
    let drawn = draft(&mut session, &mut painter, "a: Node b: Node");
    assert_eq!(draft(&mut session, &mut painter, "a: Node b: Node c: No"), None);
    assert_eq!(drawn, Some(checked(&mut session)));
    assert!(session.is_broken() && session.is_outdated());
}

#[test]
fn a_draft_that_comes_after_the_check_of_another_text_is_dropped() {
    let mut session = session("a: Node");
    session.type_text("b: Node", 0.0);
    let order = session.draft_order().unwrap();
    session.type_text("b: Node (", 0.0);
    session.check();
    assert!(!session.accept_draft(&order));
}

#[test]
fn a_draft_that_would_change_the_sight_waits_for_the_check() {
    let (mut session, mut painter) = (session("a: Node { b: Node }"), Painter::default());
    session.enter(Some("a".into()));
    assert!(draft(&mut session, &mut painter, "a: Node { bb: Node }").is_some());
    assert_eq!(draft(&mut session, &mut painter, "aa: Node { bb: Node }"), None);
}
