//! Class models with all that UML has, on seeded random input.

use std::fmt::Write;

use omnigraph_diagram::{Rect, Theme};

use crate::faults::faults;
use crate::geometry::seeds;
use crate::model::{Random, parse};
use crate::picture::{Picture, between, distance};

/// Classes `c0`, `c1` and so on, in one to three packages if `is_packaged`.
pub fn class_model(seed: u64, classes: usize, is_packaged: bool) -> String {
    let (mut random, mut text) = (Random(seed), String::from("use uml;\n"));
    for class in 0..classes {
        if is_packaged && class % classes.div_ceil(3) == 0 {
            writeln!(text, "{}p{class}: Package {{", if class > 0 { "}\n" } else { "" }).unwrap();
        }
        let members = vec![r#""+ amount: Money""#; random.below(4)].join(", ");
        writeln!(
            text,
            "c{class}: Class(name=\"{}{class}\", attributes=[{members}])",
            random.pick(&["A", "Order", "LoyaltyAccount"])
        )
        .unwrap();
    }
    text += if is_packaged { "}\n" } else { "" };
    let end = |random: &mut Random, class: usize| {
        let details = [
            "",
            "",
            "name=\"owner\"",
            "name=\"deliveredServices\"",
            "aggregation=composite",
            "navigable=true",
            "qualifiers=[\"id\"]",
        ];
        format!(
            "c{class} | AssociationEnd(multiplicity=\"{}\", {})",
            random.pick(&["1", "*", "0..1"]),
            random.pick(&details)
        )
    };
    for line in 1..classes * 3 / 2 {
        let [from, to, third] = [
            if line < classes { line } else { random.below(classes) },
            random.below(line.min(classes)),
            random.below(classes),
        ];
        let (a, b, name) =
            (end(&mut random, from), end(&mut random, to), random.pick(&["", "", "holds", "is paid by"]));
        match random.below(16) {
            0..=4 if line < classes => writeln!(text, "c{from} -:Generalization-> c{to}"),
            5 => writeln!(text, ":Association(name=\"{name}\")[{a}, {b}, {}]", end(&mut random, third)),
            6 => writeln!(text, "a{line}: Association[{a}, {b}]\na{line} -:AssociationClass- k{line}: Class"),
            7 => writeln!(
                text,
                "a{line}: Association[{a}, {b}]\nb{line}: Association[{a}, {}]\n:Constraint(type=\"xor\")[a{line} | ConstraintEnd, b{line} | ConstraintEnd]",
                end(&mut random, third)
            ),
            _ => writeln!(text, ":Association(name=\"{name}\")[{a}, {b}]"),
        }
        .unwrap();
    }
    text
}

#[test]
fn nothing_overlaps_in_models_of_up_to_fifty_classes_and_superclasses_are_above() {
    for seed in 0..seeds() / 3 {
        let is_packaged = seed % 3 == 2;
        let document = parse(&class_model(seed, 50 - (2 * seed as usize) % 48, is_packaged));
        let (picture, graph) = (Picture::styled(&document), document.graph());
        assert_eq!(faults(&picture), [""; 0], "seed {seed}");
        for line in graph.elements().filter(|&element| graph.type_name(element) == "Generalization") {
            let [sub, sup] = [0, 1].map(|side| picture.bounds(graph.target(graph.ends(line).nth(side).unwrap())));
            assert!(sup.y + sup.height < sub.y, "seed {seed}");
        }
    }
}

#[test]
fn a_class_has_compartments_and_the_fonts_of_its_members() {
    let document = parse(
        r#"use uml;
        Shape: Interface(isAbstract=true, attributes=["count {static}"], operations=["draw() {abstract}", "move()"])"#,
    );
    let picture = Picture::styled(&document);
    assert_eq!(picture.words(picture.named("Shape")), ["«interface»", "Shape", "count", "draw()", "move()"]);
    assert_eq!(picture.count(picture.named("Shape"), "og-divider"), 2);
    let svg = picture.diagram.to_svg(Theme::Light);
    let texts = roxmltree::Document::parse(&svg).unwrap();
    let with = |attribute| {
        Vec::from_iter(texts.descendants().filter(|node| node.has_attribute(attribute)).filter_map(|node| node.text()))
    };
    assert_eq!((with("font-style"), with("text-decoration")), (vec!["Shape", "draw()"], vec!["count"]));
}

#[test]
fn generalizations_share_one_trunk_and_one_triangle() {
    let document = parse(
        "use uml;\nA: Class\nB: Class -b:Generalization-> A\nC: Class -c:Generalization-> A\nD: Class -d:Generalization-> A",
    );
    let picture = Picture::styled(&document);
    let [b, c, d] = ["b", "c", "d"].map(|name| picture.group(picture.named(name)).routes[0][0]);
    assert_eq!([b, c], [d, d]);
    let parent = picture.bounds(picture.named("A"));
    assert_eq!(d.0, parent.x + parent.width / 2.0);
}

#[test]
fn end_labels_stay_beside_their_own_end() {
    for seed in 0..seeds() / 8 {
        let document = parse(&class_model(seed, 12, false).replace("qualifiers=[\"id\"]", ""));
        let (picture, graph) = (Picture::styled(&document), document.graph());
        for line in graph.elements().filter(|&element| graph.type_name(element) == "Association") {
            let boxes: Vec<Rect> = graph.ends(line).map(|end| picture.bounds(graph.target(end))).collect();
            for (text, bounds) in picture.group(line).texts.iter().filter(|text| ["1", "*", "0..1"].contains(&&*text.0))
            {
                assert!(boxes.iter().any(|&class| distance(class, *bounds) < 45.0), "seed {seed}: {text} has drifted");
                assert!(picture.group(line).segments().any(|segment| distance(segment, *bounds) < 28.0), "seed {seed}");
            }
        }
    }
}

#[test]
fn parallel_lines_and_loops_keep_apart() {
    let lines: String = [("a", "b"), ("a", "b"), ("b", "a"), ("a", "b"), ("a", "a"), ("a", "a"), ("b", "b")]
        .map(|(from, to)| format!(":Association(name=\"has\")[{from} | AssociationEnd(multiplicity=\"1\"), {to} | AssociationEnd(multiplicity=\"*\")]\n"))
        .concat();
    let document = parse(&format!("use uml;\na: Class\nb: Class\n{lines}"));
    let picture = Picture::styled(&document);
    assert_eq!(faults(&picture), [""; 0]);
    for (index, group) in picture.groups.iter().enumerate() {
        for other in picture.groups[..index].iter().flat_map(|other| other.segments()) {
            assert!(group.segments().all(|own| distance(own, other) >= 9.0), "{:?}", group.element);
        }
        assert!(group.routes.iter().all(|route| distance(
            between(route[0], route[0]),
            between(route[route.len() - 1], route[route.len() - 1])
        ) > 15.0));
    }
}

#[test]
fn a_set_of_generalizations_is_one_straight_chain_across_its_branches() {
    let model = "use uml;\nP: Class  D: Class -:Generalization-> P
        A: Class -a:Generalization-> P  B: Class -b:Generalization-> P  C: Class -c:Generalization-> P
        kind: GeneralizationSet[a | GeneralizationSetEnd, b | GeneralizationSetEnd, c | GeneralizationSetEnd]\n";
    let shuffled = "layout { P at (200, 0); A at (200, 140); B at (0, 140); C at (400, 140); D at (600, 140); }";
    for text in [model.into(), format!("{model}{shuffled}")] {
        let document = parse(&text);
        let picture = Picture::styled(&document);
        assert_eq!(faults(&picture), [""; 0]);
        let (chain, classes) = (picture.group(picture.named("kind")), ["A", "B", "C", "D"]);
        let classes = classes.map(|name| picture.bounds(picture.named(name)));
        assert!(classes.iter().all(|class| class.y == classes[0].y));
        assert_eq!((chain.is_figure, chain.texts.len(), chain.routes.len()), (false, 1, 2));
        let span = picture.bounds(chain.element);
        assert_eq!((span.height, chain.segments().map(|link| link.width).sum()), (0.0, span.width), "{text}");
    }
}

#[test]
fn the_label_of_a_short_rung_stands_past_its_end() {
    let document = parse(
        r#"use uml;
        P: Class  A: Class -a:Generalization-> P  B: Class -b:Generalization-> P
        :GeneralizationSet(name="a name that is longer than the gap")[a | GeneralizationSetEnd, b | GeneralizationSetEnd]
        layout { P at (50, 0); A at (0, 130); B at (100, 130); }"#,
    );
    assert_eq!(faults(&Picture::styled(&document)), [""; 0]);
}

#[test]
fn classes_in_different_packages_face_each_other() {
    let packages = (0..3).map(|p| format!("p{p}: Package {{ a{p}: Class  b{p}: Class  c{p}: Class }}\n"));
    let lines =
        ["a0 c1", "b0 b1", "c0 a1", "a1 b2", "b1 a2", "c1 c2"].map(|pair| pair.replace(' ', " -:Dependency-> "));
    let document = parse(&format!("use uml;\n{}{}", packages.collect::<String>(), lines.join("\n")));
    let picture = Picture::styled(&document);
    assert_eq!(faults(&picture), [""; 0]);
    assert!(picture.groups.iter().flat_map(|group| &group.routes).all(|route| route.len() == 2));
}

#[test]
fn a_label_is_nearer_to_its_own_line_than_to_its_twin() {
    let twin = |name| format!("{name}: Association(name=\"{name}\")[a | AssociationEnd, b | AssociationEnd]\n");
    let document = parse(&format!(
        "use uml;\na: Class  b: Class\n{}{}layout {{ a at (0, 0); b at (500, 0); }}",
        twin("leads"),
        twin("joins")
    ));
    let picture = Picture::styled(&document);
    let [first, second] = ["leads", "joins"].map(|name| picture.group(picture.named(name)));
    for (own, other) in [(first, second), (second, first)] {
        assert!(other.segments().all(|segment| distance(segment, own.texts[0].1) > 14.0));
    }
}
