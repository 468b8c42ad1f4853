//! The shipped examples, through lenses.

use omnigraph_diagram::{Theme, draw};
use omnigraph_graph::{Graph, View};
use omnigraph_lang::{Document, File};

use crate::faults::faults;
use crate::lens::{through, values};
use crate::picture::Picture;

const NAMES: [&str; 6] = [
    "dataflow.omni",
    "traceability/traceability.omni",
    "traceability/language.omni",
    "traceability/process.omni",
    "traceability/features.omni",
    "traceability/activity.omni",
];

fn open(name: &str) -> Graph {
    load(name).graph().clone()
}

fn load(name: &str) -> Document {
    let read = |name: &str| {
        let path = format!("{}/../../public/examples/{name}", env!("CARGO_MANIFEST_DIR"));
        File::new(name, &*std::fs::read_to_string(path).unwrap())
    };
    let document = Document::load(vec![read(name)], &mut &NAMES.map(read)[..]);
    assert_eq!(document.diagnostics(), [], "{name}");
    document
}

#[test]
fn each_file_opens_alone_and_is_drawn_cleanly() {
    for name in NAMES {
        assert_eq!(faults(&Picture::of(&open(name))), [""; 0], "{name}");
    }
}

#[test]
fn each_example_is_drawn_cleanly_in_its_own_style() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../public/examples")).unwrap();
    let names =
        folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).filter(|name| name.ends_with(".omni"));
    for name in names.chain([NAMES[1].into()]) {
        assert_eq!(faults(&Picture::styled(&load(&name))), [""; 0], "{name}");
    }
}

#[test]
fn an_omniedge_has_the_ports_that_it_joins() {
    let graph = open(NAMES[0]);
    let publish = graph.named("publish").unwrap();
    let (source, compress) = (graph.port(graph.named("average").unwrap(), "output").unwrap(), graph.named("compress"));
    let alone = draw(&View::new(&graph).in_graph(graph.graphs(publish)[0])).unwrap();
    for diagram in [through(&graph, |lens| lens.entered = Some(publish)), alone] {
        assert!(diagram.to_svg(Theme::Light).contains(">Average.output<"));
        assert!(diagram.bounds_of(source).unwrap().x < diagram.bounds_of(compress.unwrap()).unwrap().x);
        assert_eq!(values(&diagram, "data-outside"), [""; 0]);
    }
}

#[test]
fn an_omniedge_stands_for_the_lines_that_repeat_its_ends() {
    let graph = open(NAMES[0]);
    for (collapsed, level) in [(None, 1), (graph.named("publish"), 0)] {
        let diagram = through(&graph, |lens| lens.collapsed.extend(collapsed)).at_level(level, true);
        assert_eq!(values(&diagram, "data-count"), [""; 0]);
    }
}

#[test]
fn a_hint_goes_with_the_last_line_to_it() {
    let graph = open(NAMES[1]);
    let diagram = through(&graph, |lens| lens.entered = graph.named("t1"));
    let outside = |level| values(&diagram.at_level(level, false), "data-outside");
    assert_eq!(outside(0), ["card", "charge", "collect", "generate", "pay", "transfer"]);
    assert_eq!(outside(1), ["card", "collect", "generate", "pay", "transfer"]);
}

#[test]
fn parts_are_hidden_and_tinted() {
    let graph = open(NAMES[1]);
    let features = graph.part_named(&["features"]).unwrap();
    let hidden = through(&graph, |lens| lens.hidden_parts.extend([features]));
    assert!(graph.elements().all(|e| hidden.bounds_of(e).is_none() == graph.is_in_part(e, features)));

    let (plain, tinted) = (through(&graph, |_| {}), through(&graph, |lens| lens.tinted_parts.extend([features])));
    assert!(graph.elements().all(|element| plain.bounds_of(element) == tinted.bounds_of(element)));
    let page = tinted.to_svg(Theme::Page);
    assert_eq!((page.matches("og-part-1").count(), page.matches("og-part-").count()), (7, 7));
    assert_eq!(tinted.to_svg(Theme::Dark).matches(">features<").count(), 5);
}
