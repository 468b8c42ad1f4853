//! What styles do to a picture.

use omnigraph_diagram::{Easel, Lens, Theme};
use omnigraph_graph::View;
use omnigraph_style::{Head, Outline, Word};

use crate::faults::faults;
use crate::model::parse;
use crate::picture::{Picture, between, distance, holds};

/// The values of one attribute among the marks of an element, in the light theme.
fn marks(text: &str, id: &str, attribute: &str) -> Vec<String> {
    let svg = Picture::styled(&parse(text)).diagram.to_svg(Theme::Light);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let group = document.descendants().find(|node| node.attribute("data-id") == Some(id)).unwrap();
    group.children().filter_map(|mark| mark.attribute(attribute)).map(String::from).collect()
}

#[test]
fn styles_are_inherited_and_the_nearer_one_wins() {
    const TEXT: &str = r##"
        node A; node B extends A; node Other; node C extends B, Other;
        style B { fill = "#222222"; }
        style A { fill = "#111111"; stroke = "#abc"; }
        style Other { fill = "#333333"; }
        style Node { fill = "#000000"; thickness = 3; }
        a: A  b: B  c: C  n: Node"##;
    let fills = ["a", "b", "c", "n"].map(|id| marks(TEXT, id, "fill").remove(0));
    assert_eq!(fills, ["#111111", "#222222", "#222222", "#000000"]);
    assert_eq!([marks(TEXT, "c", "stroke").remove(0), marks(TEXT, "c", "stroke-width").remove(0)], ["#aabbcc", "3"]);
}

#[test]
fn a_model_restyles_a_built_in_language() {
    let text = "use uml;\nstyle Note { fill = \"#123456\"; }\nn: Note(text=\"dark\")";
    assert_eq!(marks(text, "n", "fill"), ["#123456", "none", "#ffffff"]);
}

#[test]
fn styles_follow_attributes_and_skip_what_fails() {
    const TEXT: &str = r##"
        enum Shape { box, circle }
        node Cell { n : int; colour : string; shape : Shape; }
        style Cell {
          outline = shape; fill = "#eeeeee"; fill = colour; label = "none"; label = 12 / n;
          if n > 5 { note = "many"; } else if n > 0 { note = "few"; } else { note = nameof(self); }
        }
        zero: Cell(colour="url(http://example.org/x)")  three: Cell(n=3, colour="#ff0000", shape=circle)  six: Cell(n=6)"##;
    let document = parse(TEXT);
    let picture = Picture::styled(&document);
    let words = ["zero", "three", "six"].map(|name| picture.words(picture.named(name)));
    assert_eq!(words, [["none", "zero"], ["4", "few"], ["2", "many"]]);
    assert_eq!(["zero", "three"].map(|id| marks(TEXT, id, "fill").remove(0)), ["#eeeeee", "#ff0000"]);
    assert_eq!(["zero", "three"].map(|id| marks(TEXT, id, "cx").len()), [0, 1]);
}

#[test]
fn every_outline_holds_its_text_and_meets_its_lines() {
    for outline in Outline::WORDS {
        for name in
            ["x", "A rather long name that must be wrapped to fit into any figure", "注文の明細と配送先", "לקוח מועדף"]
        {
            let document = parse(&format!(
                "node T {{ name : string; }}\nstyle T {{ outline = {outline}; }}\nstyle Edge {{ flow = free; }}
                 t: T(name=\"{name}\")\nt --> :Node\nt --> :Node\n:Node --> t\n:Node --> t\n:Node --> t"
            ));
            let picture = Picture::styled(&document);
            assert_eq!(faults(&picture), [""; 0], "{outline}, {name}");
            let (figure, is_mark) = (picture.named("t"), ["bar", "dot", "bullseye", "cross"].contains(outline));
            assert!(
                picture.group(figure).texts.iter().all(|text| holds(picture.bounds(figure), text.1) != is_mark),
                "{outline}"
            );
        }
    }
}

#[test]
fn every_arrowhead_has_marks_of_its_own() {
    let shapes = Head::WORDS.iter().map(|head| {
        let text = format!(
            "style Edge {{ head = {head}; }}\na: Node -e:Edge-> b: Node\nlayout {{ a at (0, 0); b at (200, 0); }}"
        );
        [marks(&text, "e", "d"), marks(&text, "e", "fill"), marks(&text, "e", "cx")].concat()
    });
    assert_eq!(shapes.collect::<std::collections::BTreeSet<_>>().len(), Head::WORDS.len());
}

#[test]
fn lines_meet_a_row_at_its_side() {
    let document = parse(
        "node Table; node Column; style Column { outline = row; }
         a: Table { id: Column  owner: Column }  b: Table { key: Column }  owner -e:Edge-> key",
    );
    let picture = Picture::styled(&document);
    let (row, route) = (picture.bounds(picture.named("owner")), picture.group(picture.named("e")).routes.concat());
    assert!(route.contains(&(row.x + row.width, row.y + row.height / 2.0)));
    assert!(holds(picture.bounds(picture.named("a")), row) && picture.bounds(picture.named("id")).y < row.y);
}

#[test]
fn a_fan_spreads_straight_from_its_first_end_under_an_arc() {
    let document = parse(
        "omniedge Or (R+); role R; style Or { outline = fan; route = straight; flow = down; fill = ink; }
         or: Or[top: Node | R, :Node | R, :Node | R, :Node | R]",
    );
    let picture = Picture::styled(&document);
    let (fan, top) = (picture.group(picture.named("or")), picture.bounds(picture.named("top")));
    assert_eq!(Vec::from_iter(fan.routes.iter().map(Vec::len)), [2, 2, 2]);
    assert!(fan.routes.iter().all(|route| distance(between(route[1], route[1]), top) > 20.0
        && route[0] == (top.x + top.width / 2.0, top.y + top.height)));
    assert_eq!(picture.count(fan.element, "og-diamond"), 1);
}

#[test]
fn flow_decides_where_the_head_is() {
    for (flow, step) in [("down", (0.0, 1.0)), ("up", (0.0, -1.0)), ("right", (1.0, 0.0)), ("left", (-1.0, 0.0))] {
        for text in [format!("style Edge {{ flow = {flow}; }}"), format!("layout {{ flow = {flow}; }}")] {
            let document = parse(&format!("{text}\na: Node --> b: Node"));
            let picture = Picture::styled(&document);
            let [a, b] = ["a", "b"].map(|name| picture.bounds(picture.named(name)));
            assert!((b.x - a.x) * step.0 + (b.y - a.y) * step.1 > 40.0, "{text}");
        }
    }
}

#[test]
fn a_ring_is_no_strip_and_a_mesh_has_no_bend() {
    let ring: String = (0..24).map(|index| format!("n{index}: Node --> n{}\n", (index + 1) % 24)).collect();
    let diagram = Picture::styled(&parse(&ring)).diagram;
    assert!((0.4..2.5).contains(&(diagram.width() / diagram.height())), "{:?}", diagram.bounds());

    let line = |from: usize, to: usize| format!(":Omniedge[n{from} | R, n{to} | R]\n");
    let cell = |index: usize| {
        format!("n{index}: Node\n")
            + &[(index % 5 < 4).then(|| line(index, index + 1)), (index < 20).then(|| line(index, index + 5))]
                .into_iter()
                .flatten()
                .collect::<String>()
    };
    let document = parse(&(0..25).map(cell).collect::<String>());
    assert!(Picture::styled(&document).groups.iter().flat_map(|group| &group.routes).all(|route| route.len() == 2));
}

#[test]
fn the_incidence_graph_has_a_box_for_each_omniedge_and_an_arrow_for_each_end() {
    let document = parse(
        r#"use uml;
        r: Association[a: Class | AssociationEnd(multiplicity="*"), :Class | AssociationEnd]
        xor: Constraint(type="xor")[r | ConstraintEnd]"#,
    );
    let mut lens = Lens::default();
    lens.incidence = true;
    let diagram = Easel::default().styled(document.notation()).through(&lens).draw(&View::new(document.graph()));
    let picture = Picture::new(document.graph(), diagram.unwrap());
    assert_eq!(faults(&picture), [""; 0]);
    assert_eq!(
        picture.words(picture.named("r")),
        ["Association", "r", "AssociationEnd", "multiplicity = *", "AssociationEnd"]
    );
    assert_eq!(["r", "xor"].map(|name| picture.count(picture.named(name), "og-arrow")), [2, 1]);
}

#[test]
fn different_heads_at_one_row_lie_apart_and_a_line_takes_no_room_in_a_table() {
    let document = parse(
        "use relational;
         a: Table { id: Column  boss: Column  boss -:ForeignKey(isOptional=true)-> id }
         b: Table { x: Column  y: Column }  x -one:ForeignKey-> id  y -maybe:ForeignKey(isOptional=true)-> id
         layout { a at (0, 0); b at (300, 0); }",
    );
    let picture = Picture::styled(&document);
    assert_eq!(faults(&picture), [""; 0]);
    let [one, maybe] = ["one", "maybe"].map(|name| picture.group(picture.named(name)).routes[0][0]);
    let [table, id, boss] = ["a", "id", "boss"].map(|name| picture.bounds(picture.named(name)));
    assert!((one.1 - maybe.1).abs() >= 12.0 && [one.1, maybe.1].iter().all(|y| (id.y..id.y + id.height).contains(y)));
    assert!(table.y + table.height < boss.y + boss.height + 10.0);
    assert_eq!(picture.count(picture.named("a"), "og-box"), 1);
}

#[test]
fn a_fan_starts_in_one_point_wherever_its_ends_lie() {
    let document = parse(
        "use features;\nor: OrGroup[p: Feature | Parent, a: Feature | Child, b: Feature | Child, c: Feature | Child]
         layout { p at (100, 100); a at (130, 0); b at (0, 200); c at (200, 200); }",
    );
    let picture = Picture::styled(&document);
    assert_eq!(faults(&picture), [""; 0]);
    let parent = picture.bounds(picture.named("p"));
    let apex = (parent.x + parent.width / 2.0, parent.y + parent.height);
    assert!(
        picture.group(picture.named("or")).routes.iter().all(|route| route[0] == apex && route[1].1 > apex.1 + 20.0)
    );
}

#[test]
fn the_flow_of_the_layout_turns_what_would_run_down() {
    let document = parse("use activity;\na: Action -:Flow-> b: Action\nlayout { flow = right; }");
    let picture = Picture::styled(&document);
    let [a, b] = ["a", "b"].map(|name| picture.bounds(picture.named(name)));
    assert!(a.y == b.y && a.x < b.x);
}

#[test]
fn lines_and_labels_show_in_a_dark_container() {
    const TEXT: &str = r##"node Zone; style Zone { fill = "#102030"; } style Edge { label = "calls"; head = none; }
        z: Zone { a: Node -inner:Edge-> b: Node }  c: Node -crossing:Edge-> a  c -outer:Edge-> d: Node"##;
    assert_eq!([marks(TEXT, "inner", "stroke").remove(0), marks(TEXT, "inner", "fill").remove(1)], ["#ffffff"; 2]);
    assert_eq!(["crossing", "outer"].map(|id| marks(TEXT, id, "stroke").remove(0)), ["#858590", "#45454e"]);
}

#[test]
fn a_cylinder_stays_one_with_ports() {
    let text = "use dataflow;\nstore: DataStore";
    assert_eq!(marks(text, "store", "ry").len(), 1);
    assert_eq!(faults(&Picture::styled(&parse(text))), [""; 0]);
}
