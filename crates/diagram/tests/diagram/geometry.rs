//! What must be true of every picture, on seeded random graphs.

use omnigraph_diagram::{Theme, draw};
use omnigraph_graph::View;

use crate::faults::{faults, shape_faults, text_faults};
use crate::model::{classes, jumble, league};
use crate::picture::Picture;

#[test]
fn class_models_are_clean() {
    assert_eq!(faults(&Picture::of(&league().graph)), [""; 0]);
    for seed in 0..30 {
        let model = classes(seed, 2 + 2 * seed as usize);
        assert_eq!(faults(&Picture::of(&model.graph)), [""; 0], "seed {seed}");
    }
}

#[test]
fn senseless_graphs_have_clean_boxes_and_lines_and_nearly_always_clean_text() {
    let mut with_covered_text = 0;
    for seed in 0..seeds() {
        let graph = jumble(seed).graph;
        let picture = Picture::of(&graph);
        assert_eq!(shape_faults(&picture), [""; 0], "seed {seed}");
        assert!(
            picture.groups.iter().flat_map(|group| group.segments()).all(|step| step.width.min(step.height) < 0.02),
            "seed {seed}"
        );
        with_covered_text += u64::from(!text_faults(&picture).is_empty());
    }
    // Many labelled lines that end on one short line, in a small box, may leave no room.
    assert!(with_covered_text <= seeds() / 20, "{with_covered_text} of {}", seeds());
}

#[test]
fn a_nested_graph_is_drawn_without_its_owner() {
    for seed in 0..seeds() {
        let graph = jumble(seed).graph;
        for &nested in graph.elements().flat_map(|owner| graph.graphs(owner)).take(2) {
            let view = View::new(&graph).in_graph(nested);
            let diagram = draw(&view).unwrap();
            assert!(graph.elements().all(|e| diagram.bounds_of(e).is_some() == view.contains(e)), "seed {seed}");
        }
    }
}

#[test]
fn the_same_graph_gives_the_same_picture() {
    for seed in 0..15 {
        let [first, second] = [(); 2].map(|()| draw(&View::new(&jumble(seed).graph)).unwrap().to_svg(Theme::Light));
        assert_eq!(first, second, "seed {seed}");
    }
}

/// Set `DIAGRAM_SEEDS` for a longer search.
pub fn seeds() -> u64 {
    std::env::var("DIAGRAM_SEEDS").map_or(80, |count| count.parse().unwrap())
}
