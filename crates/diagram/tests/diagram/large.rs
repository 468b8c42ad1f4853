//! Large diagrams: their districts, their edits, and their pieces.

use omnigraph_diagram::{Adjustment, Diagram, Lens, Poster, Rect, Theme, draw_with, pack, unpack};
use omnigraph_graph::View;
use omnigraph_lang::Document;

use crate::faults::shape_faults;
use crate::keeping::after;
use crate::model::{Random, parse};
use crate::picture::{Picture, distance};

const PER_MODULE: usize = 15;

/// Modules of classes, each with a line to an earlier one.
fn modules(count: usize, has_packages: bool) -> String {
    let (mut random, mut text) = (Random(7), String::from("use uml;\n"));
    let association =
        |a, b| format!(":Association[c{a} | AssociationEnd(multiplicity=\"1\"), c{b} | AssociationEnd]\n");
    for first in (0..count).map(|module| module * PER_MODULE) {
        text += &if has_packages { format!("p{first}: Package {{\n") } else { String::new() };
        for class in first..first + PER_MODULE {
            text += &format!("c{class}: Class(name=\"Class{class}\", attributes=[\"id: Key\"])\n");
            for line in (0..1 + class % 2).filter(|_| class > first) {
                let other = first + random.below(class - first);
                let is_subclass = line == 0 && class % 3 == 0;
                text += &if is_subclass {
                    format!("c{class} -:Generalization-> c{other}\n")
                } else {
                    association(other, class)
                };
            }
        }
        text += &if first > 0 { association(random.below(first), first) } else { String::new() };
        text += if has_packages { "}\n" } else { "" };
    }
    text
}

/// How many groups of `new` are not in `old`, apart from their ids.
fn changed(old: &Diagram, new: &Diagram) -> usize {
    let groups = |diagram: &Diagram| {
        Vec::from_iter(
            diagram.to_svg(Theme::Page).lines().filter_map(|it| Some(it.split_once(" data-type=")?.1.to_owned())),
        )
    };
    let old = groups(old);
    groups(new).iter().filter(|group| !old.contains(group)).count()
}

#[test]
fn an_edit_leaves_a_sound_picture_and_changes_little() {
    for has_packages in [false, true] {
        let (mut text, mut random) = (modules(10, has_packages), Random(3));
        let mut earlier = Picture::styled(&parse(&text)).diagram;
        for step in 0..30 {
            let [class, other] = [(); 2].map(|()| random.below(10 * PER_MODULE));
            let name = format!("\"Class{class}\"");
            match step % 5 {
                0 => text = text.replace(&name, &format!("\"Class{class}WithALongName\"")),
                1 => {
                    text =
                        text.replace(&format!("{name}, attributes=["), &format!("{name}, attributes=[\"a\", \"b\", "))
                }
                2 => text += &format!("c{class} -:Dependency(name=\"uses\")-> c{other}\n"),
                3 => {
                    text = text
                        .replace(&format!("\nc{class}: "), &format!("\n:Class -:Generalization-> c{class}\nc{class}: "))
                }
                _ => {}
            }
            let document = parse(&text);
            let elements = document.graph().named(&format!("c{class}")).into_iter().collect();
            let drag = Some(Adjustment::Move { elements, by: [150.0, 70.0] }).filter(|_| step % 5 == 4);
            let picture = after(&document, &earlier, drag.as_ref());
            assert_eq!(shape_faults(&picture), [""; 0], "step {step}");
            assert!(changed(&earlier, &picture.diagram) < picture.groups.len() / 3, "step {step}");
            if drag.is_none() {
                assert_eq!(
                    changed(&picture.diagram, &after(&document, &picture.diagram, None).diagram),
                    0,
                    "step {step}"
                );
            }
            earlier = picture.diagram;
        }
    }
}

#[test]
fn a_flat_model_falls_into_districts() {
    let document = parse(&modules(60, false));
    let picture = Picture::styled(&document);
    let bounds = |class: usize| picture.bounds(picture.named(&format!("c{class}")));
    let farthest = (0..60 * PER_MODULE).map(|class| distance(bounds(class), bounds(class - class % PER_MODULE)));
    let (width, height) = (picture.diagram.width(), picture.diagram.height());
    assert!(farthest.fold(0.0, f64::max) < width.max(height) / 3.0);
    assert!((0.4..2.5).contains(&(width / height)), "{width} by {height}");
}

#[test]
fn a_poster_has_the_whole_picture_and_finds_each_element() {
    let document: Document = parse(&format!("{}:Note(text=\"a < b\") -:Annotates-> c0", modules(4, true)));
    let picture = Picture::styled(&document);
    let poster: Poster = unpack(&pack(&picture.diagram.poster(0))).unwrap();
    for theme in [Theme::Page, Theme::Dark] {
        assert_eq!(poster.to_svg(theme), picture.diagram.to_svg(theme));
    }
    assert_eq!(poster.visible_bounds(), picture.diagram.visible_bounds());
    assert_eq!(poster.landmarks().iter().filter(|it| it.is_container).count(), 4);
    let has = |view: Rect, id: &str| {
        poster
            .pieces()
            .iter()
            .zip(poster.within(view))
            .any(|(piece, is_within)| is_within && piece.id == Poster::key_of(id))
    };
    let view = picture.bounds(picture.named("c7"));
    assert_eq!(["c7", "p0", "c8"].map(|id| has(view, id)), [true, true, false]);
}

#[test]
fn of_very_many_lifted_lines_the_strongest_can_be_kept() {
    let boxes: String = (0..8).map(|n| format!("p{n}: Node {{ n{n}: Node }}\n")).collect();
    let pairs =
        (0..8).flat_map(|a| (0..a).map(move |b| format!("n{a} --> n{b}\n").repeat(if a == b + 1 { 5 } else { 1 })));
    let document = parse(&(boxes + &String::from_iter(pairs)));
    let (graph, mut lens) = (document.graph(), Lens::default());
    lens.collapsed = (0..8).filter_map(|n| graph.named(&format!("p{n}"))).collect();
    let mut counts = |strongest_lifted| {
        lens.strongest_lifted = strongest_lifted;
        let svg = draw_with(&View::new(graph), &lens).unwrap().at_level(0, true).to_svg(Theme::Page);
        ["5", "1"].map(|count| svg.matches(&format!("data-count=\"{count}\"")).count())
    };
    assert_eq!([counts(false), counts(true)], [[7, 21], [7, 2]]);
}
