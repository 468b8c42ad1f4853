use super::session;
use crate::diagram::Poster;
use crate::session::{Cue, FEW_GROUPS, Painter, Scenery, Session, Stage, Viewport, signposts};

const CANVAS: [f64; 2] = [1200.0, 900.0];

fn text(title: &str) -> String {
    let rows = (0..20).map(|row| format!("row{row}: Node {{ {} }}\n", ":Node --> :Node ".repeat(10)));
    format!("first: Node(name=\"{title}\")\n{}", String::from_iter(rows))
}

fn poster(session: &mut Session) -> Poster {
    let order = session.order(None).unwrap();
    let diagram = Painter::default().paint(&order).unwrap().unwrap().diagram;
    session.remember(order.viewpoint().clone(), diagram.packed_arrangement());
    diagram.poster(FEW_GROUPS)
}

/// The children of the `<svg>`.
#[derive(Default)]
struct Page {
    stage: Stage,
    pieces: Vec<String>,
}

impl Page {
    /// Tells how many pieces it had to insert, and in how many frames.
    fn show(&mut self, poster: &Poster, viewport: Viewport, marked: &[u64], is_gradual: bool) -> (usize, usize) {
        let mut inserted = 0;
        for frame in 1.. {
            let (cues, is_complete) =
                self.stage.update(&Scenery { poster, viewport, canvas: CANVAS, marked, is_gradual });
            let mut old = std::mem::take(&mut self.pieces).into_iter();
            for cue in cues {
                match cue {
                    Cue::Keep(count) => self.pieces.extend(old.by_ref().take(count)),
                    Cue::Remove => assert!(old.next().is_some()),
                    Cue::Insert(markup) => {
                        inserted += markup.matches("</g>").count();
                        self.pieces.extend(markup.split_inclusive("</g>").map(String::from));
                    }
                }
            }
            assert_eq!(old.next(), None);
            if is_complete {
                return (inserted, frame);
            }
        }
        unreachable!()
    }
}

#[test]
fn a_page_that_follows_the_camera_equals_one_made_from_scratch() {
    let (poster, mut page, mut most_frames) = (poster(&mut session(&text("A"))), Page::default(), 0);
    for (step, scale) in (0..).zip([0.05, 0.1, 0.31, 0.31, 1.0, 0.6, 0.2, 2.0, 0.4, 0.02]) {
        let viewport =
            Viewport { x: -400.0 * scale * f64::from(step % 4), y: -300.0 * scale * f64::from(step % 3), scale };
        most_frames = most_frames.max(page.show(&poster, viewport, &[], true).1);
        let mut fresh = Page::default();
        fresh.show(&poster, viewport, &[], false);
        assert_eq!(page.pieces, fresh.pieces, "step {step}");
        assert!(!page.pieces.is_empty() && page.pieces.iter().all(|it| it.contains("og-distant") == (scale < 0.3)));
    }
    assert!(most_frames > 1);
}

#[test]
fn only_what_is_in_view_is_there_and_an_edit_replaces_only_what_it_changes() {
    let (mut session, mut page) = (session(&text("A")), Page::default());
    let before = poster(&mut session);
    let first = before.landmarks().iter().find(|landmark| landmark.name == "A").unwrap().bounds;
    let viewport = Viewport { x: -first.x, y: -first.y, scale: 1.0 };
    assert!(page.show(&before, viewport, &[], false).0 < before.pieces().len() / 2);
    session.type_text(&text("B"), 0.0);
    session.check();
    assert_eq!(page.show(&poster(&mut session), viewport, &[], false), (1, 1));
    assert!(page.pieces.iter().any(|piece| piece.contains(">B</text>")));
}

#[test]
fn from_afar_marked_elements_are_there_and_containers_are_named() {
    let (poster, mut page) = (poster(&mut session(&text("A"))), Page::default());
    let viewport = Viewport { x: 0.0, y: 0.0, scale: 0.2 };
    page.show(&poster, viewport, &[Poster::key_of("first")], false);
    assert_eq!(page.pieces.iter().filter(|piece| piece.contains("data-id")).count(), 1);
    assert!(signposts(&poster, viewport, CANVAS).iter().any(|(_, landmark)| landmark.name == "row0"));
    assert!(signposts(&poster, Viewport { scale: 1.0, ..viewport }, CANVAS).is_empty());
}
