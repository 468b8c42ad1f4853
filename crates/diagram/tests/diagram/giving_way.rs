//! What moves, and what does not, when boxes are dragged, added and grown among chosen positions.

use std::fmt::Write;

use omnigraph_diagram::{Adjustment, Diagram, Easel, Lens};
use omnigraph_graph::View;
use omnigraph_lang::Document;

use crate::faults::shape_faults;
use crate::keeping::after;
use crate::model::parse;
use crate::picture::{Picture, distance};

const PACKAGES: &str = "use uml;\nL: Package { X: Class }\nR: Package { A: Class  B: Class  C: Class }\n";
const PLACES: &str = "layout { L at (0, 0); X at (0, 0); R at (150, 0); A at (0, 0); B at (0, 80); C at (140, 80); }\n";
const REGIONS: &str = r#"use statechart;
    Off: State -:Transition-> On: State {
      graph playback {
        i: InitialState -:Transition-> Stopped: State -:Transition(trigger="play")-> Playing: State
        Playing -:Transition(trigger="pause")-> Paused: State -:Transition(trigger="stop")-> Stopped
        Playing -:Transition(trigger="stop")-> Stopped
      }
      graph sound { j: InitialState -:Transition-> Loud: State -:Transition(trigger="mute")-> Muted: State }
    }
    Playing -:Transition(trigger="error")-> Broken: State
"#;

/// The boxes of the first picture whose corner is elsewhere in the second, each with its step.
fn moves(before: &Picture, after: &Picture) -> Vec<(String, [f64; 2])> {
    let step = |(element, _)| {
        let name = before.graph.name(element)?;
        let (from, to) = (before.bounds(element), after.bounds(after.named(name)));
        Some((name.to_owned(), [to.x - from.x, to.y - from.y])).filter(|moved| moved.1 != [0.0; 2])
    };
    before.diagram.spots().filter_map(step).collect()
}

fn names(moves: &[(String, [f64; 2])]) -> Vec<&str> {
    moves.iter().map(|moved| &*moved.0).collect()
}

fn drag<'d>(document: &'d Document, earlier: &Picture, name: &str, by: [f64; 2]) -> Picture<'d> {
    after(document, &earlier.diagram, Some(&Adjustment::Move { elements: [earlier.named(name)].into(), by }))
}

/// The model with the positions of a diagram, as the studio writes them.
fn pinned(model: &str, document: &Document, diagram: &Diagram) -> Document {
    let mut text = format!("{model}layout {{\n");
    for (element, spot) in diagram.spots() {
        let size = spot.size.map(|[width, height]| format!(" size ({width}, {height})")).unwrap_or_default();
        let name = document.graph().name(element).unwrap();
        writeln!(text, "{name} at ({}, {}){size};", spot.at[0], spot.at[1]).unwrap();
    }
    parse(&(text + "}"))
}

#[test]
fn a_nested_box_follows_the_pointer_and_its_container_pushes_what_is_in_the_way() {
    let document = parse(&format!("{PACKAGES}{PLACES}"));
    let first = Picture::styled(&document);
    let second = drag(&document, &first, "A", [-200.0, 0.0]);
    let moved = moves(&first, &second);
    assert_eq!(names(&moved), ["L", "X", "R", "A"]);
    assert!(moved.iter().all(|moved| moved.1 == [-200.0, 0.0]), "{moved:?}");
    assert_eq!(moves(&second, &Picture::styled(&pinned(PACKAGES, &document, &second.diagram))), []);
}

#[test]
fn a_drag_in_one_region_moves_nothing_else_in_any() {
    let document = parse(REGIONS);
    let first = Picture::styled(&document);
    let lowest = ["Stopped", "Playing", "Paused"].map(|name| (first.bounds(first.named(name)).y as i32, name));
    for (name, by) in [("Loud", [0.0, -60.0]), ("Off", [-30.0, 0.0]), (lowest.iter().max().unwrap().1, [0.0, -10.0])] {
        let second = drag(&document, &first, name, by);
        assert!(names(&moves(&first, &second)).iter().all(|moved| *moved == name), "{:?}", moves(&first, &second));
        assert_eq!(moves(&second, &Picture::styled(&pinned(REGIONS, &document, &second.diagram))), [], "{name}");
    }
}

#[test]
fn a_container_shrinks_back_to_its_size() {
    let document = parse(&format!("{PACKAGES}{}", PLACES.replace("(150, 0)", "(600, 0) size (400, 300)")));
    let first = Picture::styled(&document);
    for [x, y] in [[400.0, 400.0], [-300.0, -300.0]] {
        let out = pinned(PACKAGES, &document, &drag(&document, &first, "C", [x, y]).diagram);
        let grown = Picture::styled(&out);
        let [small, large] = [&first, &grown].map(|picture| picture.bounds(picture.named("R")));
        assert!(large.width > small.width && large.x + large.width >= small.x + small.width);
        assert_eq!(drag(&out, &grown, "C", [-x, -y]).bounds(grown.named("R")), small);
    }
}

#[test]
fn a_new_box_with_a_position_gives_way_and_moves_nothing_else() {
    let old = parse(&format!("{PACKAGES}{PLACES}"));
    let first = Picture::styled(&old);
    let nested = PACKAGES.replace("C: Class", "C: Class  N: Class");
    let outer = format!("{PACKAGES}N: Class\n");
    for (model, spot) in [(&nested, "(5, 70)"), (&nested, "(130, 75)"), (&nested, "(-100, 0)"), (&outer, "(-20, -10)")]
    {
        let new = parse(&format!("{model}{PLACES}layout {{ N at {spot}; }}"));
        let second = after(&new, &first.diagram, None);
        for picture in [&second, &after(&new, &second.diagram, None), &Picture::styled(&new)] {
            assert_eq!((moves(&first, picture), shape_faults(picture)), (vec![], vec![]), "{spot}");
            assert_eq!(moves(&second, picture), [], "{spot}");
        }
        let gap = |name| distance(second.bounds(second.named("N")), second.bounds(second.named(name)));
        assert!(["A", "B", "C", "L"].into_iter().any(|name| gap(name) <= 20.0), "{spot}");
    }
}

#[test]
fn a_container_grows_round_a_negative_position() {
    let old = parse(&format!("{PACKAGES}{PLACES}"));
    let new =
        parse(&format!("{}{PLACES}layout {{ N at (100, -50); }}", PACKAGES.replace("C: Class", "C: Class N: Class")));
    let first = Picture::styled(&old);
    assert_eq!(moves(&first, &after(&new, &first.diagram, None)), [("R".into(), [0.0, -50.0])]);
}

#[test]
fn subclasses_stay_below_a_superclass_that_grows_and_return_when_it_shrinks() {
    let model = |members: usize| {
        parse(&format!(
            "use uml;\nA: Class -:Generalization-> S  B: Class -:Generalization-> S  C: Class -:Generalization-> B
             S: Class(attributes=[{}])\nlayout {{ S at (60, 0); A at (0, 80); B at (200, 80); C at (200, 160); }}",
            vec!["\"x\""; members].join(", ")
        ))
    };
    let (small, large) = (model(0), model(12));
    let first = Picture::styled(&small);
    let second = after(&large, &first.diagram, None);
    for picture in [&second, &after(&large, &second.diagram, None), &Picture::styled(&large)] {
        let [s, a, b, c] = ["S", "A", "B", "C"].map(|name| picture.bounds(picture.named(name)));
        assert_eq!([s.x, s.y, a.x, b.x, a.y], [60.0, 0.0, 0.0, 200.0, b.y]);
        assert!(a.y > s.height && c.y > b.y + b.height);
    }
    assert_eq!(moves(&first, &after(&small, &second.diagram, None)), []);
}

#[test]
fn a_drag_in_an_entered_element_leaves_the_rest_of_the_outer_picture() {
    let nested = format!("use statechart;\nTop: State {{ {} }}\n", REGIONS.replace("use statechart;", ""));
    for model in [REGIONS, &nested] {
        let document = parse(model);
        let (outer, mut lens) = (Picture::styled(&document), Lens::default());
        lens.entered = Some(outer.named("On"));
        let (easel, view) = (Easel::default().styled(document.notation()).through(&lens), View::new(document.graph()));
        let inner = easel.after(outer.diagram.arrangement()).draw(&view).unwrap();
        let nudge = Adjustment::Move { elements: [outer.named("Muted")].into(), by: [10.0, 0.0] };
        let nudged = easel.after(inner.arrangement()).adjusted(&nudge).draw(&view).unwrap();
        let written = pinned(model, &document, &nudged);
        assert_eq!(moves(&outer, &after(&written, &outer.diagram, None)), [("Muted".into(), [10.0, 0.0])]);
    }
}
