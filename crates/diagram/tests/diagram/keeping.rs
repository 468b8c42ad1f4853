//! Chosen positions, and pictures that follow earlier ones.

use omnigraph_diagram::{Adjustment, Diagram, Easel, Rect, Theme};
use omnigraph_graph::View;
use omnigraph_lang::Document;

use crate::faults::{faults, shape_faults};
use crate::geometry::seeds;
use crate::model::{Random, jumble, parse};
use crate::picture::{Picture, distance};
use crate::uml::class_model;

pub fn after<'d>(document: &'d Document, earlier: &Diagram, adjustment: Option<&Adjustment>) -> Picture<'d> {
    let easel = Easel::default().styled(document.notation()).after(earlier.arrangement());
    Picture::new(
        document.graph(),
        adjustment.into_iter().fold(easel, Easel::adjusted).draw(&View::new(document.graph())).unwrap(),
    )
}

fn classes(picture: &Picture, count: usize) -> Vec<Rect> {
    (0..count).map(|class| picture.bounds(picture.named(&format!("c{class}")))).collect()
}

#[test]
fn chosen_positions_are_kept_to_the_pixel() {
    let document = parse(
        "a: Node --> b: Node { inner: Node }  a --> free: Node
         layout { a at (-40, 300); b at (500, 20) size (300, 200); inner at (30, 0); }",
    );
    let picture = Picture::styled(&document);
    let [a, b, inner, free] = ["a", "b", "inner", "free"].map(|name| picture.bounds(picture.named(name)));
    assert_eq!(((a.x, a.y), b), ((-40.0, 300.0), Rect { x: 500.0, y: 20.0, width: 300.0, height: 200.0 }));
    assert_eq!(inner.x, 550.0);
    assert!(distance(a, free) < 100.0);
    assert_eq!(faults(&picture), [""; 0]);
}

#[test]
fn boxes_that_are_told_to_overlap_give_way() {
    let pile: String =
        (0..30).map(|index| format!("n{index}: Node --> n0\nlayout {{ n{index} at (0, 0); }}\n")).collect();
    assert_eq!(shape_faults(&Picture::styled(&parse(&pile))), [""; 0]);
}

#[test]
fn the_same_model_gives_the_same_picture_again() {
    for seed in 0..seeds() / 8 {
        let document = parse(&class_model(seed, 4 + seed as usize % 16, seed % 2 == 1));
        let first = Picture::styled(&document);
        let [second, first] =
            [after(&document, &first.diagram, None), first].map(|picture| picture.diagram.to_svg(Theme::Light));
        second.lines().zip(first.lines()).for_each(|(second, first)| assert_eq!(second, first, "seed {seed}"));
    }
}

#[test]
fn a_new_element_lands_near_its_neighbour_and_moves_nothing_else() {
    for seed in 0..seeds() / 8 {
        let (text, neighbour) = (class_model(seed, 14, false), Random(seed).below(14));
        let new = format!("use uml;\nnew: Class -:Dependency-> c{neighbour}\n:Class(name=\"Alone\")\n");
        let (old, new) = (parse(&text), parse(&text.replace("use uml;\n", &new)));
        let first = Picture::styled(&old);
        let second = after(&new, &first.diagram, None);
        assert_eq!(shape_faults(&second), [""; 0], "seed {seed}");
        let corners = |picture| Vec::from_iter(classes(picture, 14).into_iter().map(|rect| (rect.x, rect.y)));
        assert_eq!(corners(&second), corners(&first), "seed {seed}");
        assert!(distance(second.bounds(second.named("new")), classes(&second, 14)[neighbour]) < 260.0, "seed {seed}");
    }
}

#[test]
fn a_box_keeps_its_place_while_it_is_renamed_and_when_it_comes_back() {
    let texts = [
        "x: Node --> :Node --> z: Node --> x",
        "xy: Node --> :Node --> z: Node --> xy",
        "xy: Node --> :Node",
        "xy: Node --> :Node --> z: Node --> xy",
    ];
    let documents = texts.map(parse);
    let first = Picture::styled(&documents[0]);
    let last = documents[1..]
        .iter()
        .fold(Picture::styled(&documents[0]), |earlier, document| after(document, &earlier.diagram, None));
    for (old, new) in [("x", "xy"), ("z", "z")] {
        assert_eq!(first.bounds(first.named(old)), last.bounds(last.named(new)));
    }
}

#[test]
fn a_dragged_box_keeps_its_place_while_it_is_renamed() {
    let text = "a: Node --> b: Node";
    let pins = "\nlayout { a at (0, 0); b at (300, 200); }";
    let renamed = |name: &str| format!("a: Node --> {name}: Node\nlayout {{ a at (0, 0); }}");
    let documents = [text.into(), format!("{text}{pins}"), renamed("bx"), renamed("bxy")].map(|text| parse(&text));
    for first in [0, 1] {
        let follow = |earlier: Picture, document| after(document, &earlier.diagram, None);
        let last = documents[first + 1..].iter().fold(Picture::styled(&documents[first]), follow);
        let bounds = last.bounds(last.named("bxy"));
        assert_eq!((bounds.x, bounds.y), (300.0, 200.0));
    }
}

#[test]
fn a_box_that_grows_pushes_whole_rows_and_columns() {
    let text = "style Edge { flow = down; }\na: Node --> b: Node --> c: Node --> d: Node";
    let (old, new) = (parse(text), parse(&text.replace("b: Node", "b: Node { :Node --> :Node --> :Node }")));
    let first = Picture::styled(&old);
    let second = after(&new, &first.diagram, None);
    let [before, after] =
        [&first, &second].map(|picture| ["a", "c", "d"].map(|name| picture.bounds(picture.named(name))));
    assert_eq!((after[0], after.map(|rect| rect.x)), (before[0], before.map(|rect| rect.x)));
    assert_eq!(after[2].y - after[1].y, before[2].y - before[1].y);
    assert_eq!(faults(&second), [""; 0]);
}

#[test]
fn dragging_a_box_reroutes_only_what_it_touches() {
    for seed in 0..seeds() / 8 {
        let document = parse(&class_model(seed, 12, false));
        let (first, graph) = (Picture::styled(&document), document.graph());
        let dragged = first.named("c11");
        let by = [first.diagram.width() + 100.0 - first.bounds(dragged).x, 30.0];
        let second = after(&document, &first.diagram, Some(&Adjustment::Move { elements: [dragged].into(), by }));
        assert_eq!(second.bounds(dragged).x, first.bounds(dragged).x + by[0]);
        assert_eq!(classes(&second, 11), classes(&first, 11), "seed {seed}");
        assert_eq!(shape_faults(&second), [""; 0], "seed {seed}");
        let is_at = |line| graph.ends(line).any(|end| graph.target(end) == dragged);
        let is_touched = |line| is_at(line) || graph.ends(line).any(|end| is_at(graph.target(end)));
        for group in first.groups.iter().filter(|group| !is_touched(group.element)) {
            assert_eq!(second.group(group.element).routes, group.routes, "seed {seed}");
        }
    }
}

#[test]
fn a_dropped_box_takes_the_nearest_free_place_and_lines_make_way() {
    let document = parse("a: Node -e:Edge-> b: Node  c: Node\nlayout { a at (0, 0); b at (400, 0); c at (200, 200); }");
    let first = Picture::styled(&document);
    for by in [[0.0, -200.0], [195.0, -200.0]] {
        let second =
            after(&document, &first.diagram, Some(&Adjustment::Move { elements: [first.named("c")].into(), by }));
        assert_eq!(faults(&second), [""; 0]);
        assert_eq!(second.bounds(first.named("b")), first.bounds(first.named("b")));
        assert!(second.bounds(first.named("c")).y.abs() < 60.0);
    }
}

#[test]
fn tidying_a_selection_leaves_the_rest() {
    let document = parse(
        "a: Node --> b: Node --> c: Node  d: Node\nlayout { a at (0, 500); b at (900, 0); c at (0, 0); d at (900, 500); }",
    );
    let first = Picture::styled(&document);
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| first.named(name));
    let second = after(&document, &first.diagram, Some(&Adjustment::Tidy([a, b, c].into())));
    assert_eq!(second.bounds(d), first.bounds(d));
    assert!([a, b, c].windows(2).all(|pair| distance(second.bounds(pair[0]), second.bounds(pair[1])) < 80.0));
    let third = after(&document, &first.diagram, Some(&Adjustment::TidyAll));
    assert!(third.diagram.width() < 500.0 && third.diagram.height() < 300.0);
}

#[test]
fn any_drag_in_a_senseless_graph_leaves_boxes_and_lines_clean() {
    for seed in 0..seeds() {
        let (graph, mut random) = (jumble(seed).graph, Random(!seed));
        let (view, elements) = (View::new(&graph), Vec::from_iter(graph.elements()));
        let mut diagram = Easel::default().draw(&view).unwrap();
        for _ in 0..2 {
            let by = [(); 2].map(|()| random.below(600) as f64 - 300.0);
            let drag = Adjustment::Move { elements: [random.pick(&elements)].into(), by };
            diagram = Easel::default().after(diagram.arrangement()).adjusted(&drag).draw(&view).unwrap();
        }
        assert_eq!(shape_faults(&Picture::new(&graph, diagram)), [""; 0], "seed {seed}");
    }
}
