//! Extreme graphs are drawn or refused, on a stack no larger than WebAssembly's.

use omnigraph_diagram::{Diagram, DrawError, draw};
use omnigraph_graph::{ElementId, MAX_NESTING, View};

use crate::faults::faults;
use crate::model::Model;
use crate::picture::{Picture, holds};

fn draw_on_small_stack(model: &Model) -> Result<Diagram, DrawError> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(1 << 20);
        thread.spawn_scoped(scope, || draw(&View::new(&model.graph))).unwrap().join().unwrap()
    })
}

fn nodes(model: &mut Model, count: usize) -> Vec<ElementId> {
    (0..count).map(|_| model.class("")).collect()
}

/// Boxes in boxes, as deep as the store allows, with the outermost first.
fn nest(model: &mut Model) -> Vec<ElementId> {
    let mut boxes = vec![model.class("")];
    while boxes.len() < MAX_NESTING {
        model.enter(boxes[boxes.len() - 1]);
        boxes.push(model.class(""));
    }
    model.leave();
    boxes
}

#[test]
fn long_chains_are_drawn() {
    // The longest that the recursive strategies get, and the longest of all.
    for length in [1300, 1500, 5000] {
        let mut model = Model::new();
        let chain = nodes(&mut model, length);
        for pair in chain.windows(2) {
            model.edge("Next", pair[0], pair[1]);
        }
        let diagram = draw_on_small_stack(&model).unwrap();
        assert!(chain.is_sorted_by_key(|&node| diagram.bounds_of(node).unwrap().x));
    }
}

#[test]
fn the_deepest_nesting_is_drawn() {
    let mut model = Model::new();
    let boxes = nest(&mut model);
    let outside = model.class("outside");
    model.edge("Next", boxes[MAX_NESTING - 1], outside);
    model.edge("Next", boxes[0], boxes[MAX_NESTING - 1]);
    let diagram = draw_on_small_stack(&model).unwrap();
    let bounds: Vec<_> = boxes.iter().map(|&node| diagram.bounds_of(node).unwrap()).collect();
    assert!(bounds.windows(2).all(|pair| holds(pair[0], pair[1])));
}

#[test]
fn a_cycle_of_lines_on_lines_is_drawn() {
    for length in 1..6 {
        let mut model = Model::new();
        let lines: Vec<_> = (0..length).map(|_| model.add("Association", "")).collect();
        for (index, &line) in lines.iter().enumerate() {
            model.end(line, "End", lines[(index + 1) % length]);
            model.end(line, "End", lines[(index + 2) % length]);
        }
        assert_eq!(faults(&Picture::of(&model.graph)), [""; 0], "{length} lines");
    }
}

#[test]
fn too_many_elements_are_refused() {
    let mut model = Model::new();
    nodes(&mut model, 10_000);
    let diagram = draw_on_small_stack(&model).unwrap();
    assert!((0.5..3.0).contains(&(diagram.width() / diagram.height())), "the boxes are not packed");
    model.class("");
    assert_eq!(draw_on_small_stack(&model).unwrap_err().to_string(), "too large to draw: the limit is 10000 elements");
}

#[test]
fn too_many_border_crossings_are_refused() {
    let mut model = Model::new();
    let innermost = nest(&mut model)[MAX_NESTING - 1];
    for node in nodes(&mut model, 100) {
        model.edge("Next", node, innermost);
    }
    assert!(matches!(draw_on_small_stack(&model), Err(DrawError::TooManyLines { limit: 20_000, .. })));
}

#[test]
fn a_dense_graph_is_refused() {
    let mut model = Model::new();
    let targets = nodes(&mut model, 70);
    for source in nodes(&mut model, 70) {
        for &target in &targets {
            model.edge("Next", source, target);
        }
    }
    assert_eq!(draw_on_small_stack(&model).unwrap_err(), DrawError::TooTangled);
}
