use super::session;
use crate::diagram::MAX_ELEMENTS;
use crate::session::{Painter, Painting, Session};

fn paint(session: &Session) -> Painting {
    Painter::default().paint(&session.order(None).unwrap()).unwrap().unwrap()
}

fn ids(painting: &Painting) -> Vec<&str> {
    painting.chart.shapes().iter().map(|shape| &*shape.id).collect()
}

#[test]
fn one_without_levels_opens_with_its_containers_collapsed() {
    let inner = |n| format!("q{n}: Node {{ x{n}: Node {} }}", ":Node ".repeat(MAX_ELEMENTS / 2));
    let mut session = session(&format!("p0: Node {{ {} }}\np1: Node {{ {} }}\n", inner(0), inner(1)));
    assert_eq!(ids(&paint(&session)), ["p0", "p1"]);
    assert!(session.report().is_some());
    session.enter(Some("p1".into()));
    assert_eq!(ids(&paint(&session)), ["p1", "q1"]);
}

#[test]
fn a_flat_one_shows_its_busiest_part_until_something_is_in_focus() {
    let chain: String = (1..MAX_ELEMENTS).map(|n| format!("n{n}: Node --> n{}\n", n - 1)).collect();
    let mut session =
        session(&format!("n0: Node\n{chain}hub: Node --> n500\nhub --> n600\nhub --> n700\nhub --> n800\n"));
    let painting = paint(&session);
    assert!(painting.is_excerpt && ids(&painting).len() < 100);
    assert!(["hub", "n500", "n800"].iter().all(|id| ids(&painting).contains(id)));
    session.look(|sight| sight.focus = Some("n9000".into()));
    let painting = paint(&session);
    assert_eq!((painting.is_excerpt, ids(&painting).len()), (false, 5));
}
