//! The SVG as a file, and as part of a page.

use std::collections::BTreeSet;

use omnigraph_diagram::{Theme, draw};
use omnigraph_graph::{Graph, View};
use roxmltree::Document;

use crate::model::{Model, jumble, league};

const THEMES: [Theme; 3] = [Theme::Light, Theme::Dark, Theme::Page];

#[test]
fn an_empty_graph_is_a_small_valid_picture() {
    let diagram = draw(&View::new(&Graph::default())).unwrap();
    assert!(diagram.width() > 0.0 && diagram.height() > 0.0);
    THEMES.into_iter().for_each(|theme| drop(Document::parse(&diagram.to_svg(theme)).unwrap()));
}

#[test]
fn markup_in_names_stays_text() {
    const MARKUP: &str = "\"'><b a=\"1\">&amp;]]>";
    let mut model = Model::new();
    let node = model.class(MARKUP);
    model.association(&[(node, MARKUP, MARKUP), (node, "", "")]);
    for theme in THEMES {
        let svg = draw(&View::new(&model.graph)).unwrap().to_svg(theme);
        let document = Document::parse(&svg).unwrap();
        assert!(!document.descendants().any(|node| node.has_tag_name("b")));
        assert_eq!(document.descendants().filter(|node| node.attribute("data-id") == Some(MARKUP)).count(), 1);
        assert_eq!(document.descendants().filter(|node| node.is_text() && node.text() == Some(MARKUP)).count(), 3);
    }
}

#[test]
fn control_characters_leave_the_xml_valid() {
    let mut model = Model::new();
    for c in ('\0'..='\u{A0}').chain(['\u{2028}', '\u{FFFE}', '\u{FFFF}', char::MAX]) {
        model.class(&format!("a{c}b"));
    }
    let svg = draw(&View::new(&model.graph)).unwrap().to_svg(Theme::Light);
    assert!(Document::parse(&svg).unwrap().descendants().any(|node| node.attribute("data-id") == Some("a\nb")));
}

#[test]
fn standalone_files_use_only_plain_elements_and_attributes() {
    let diagram = draw(&View::new(&league().graph)).unwrap();
    for theme in [Theme::Light, Theme::Dark] {
        let svg = diagram.to_svg(theme);
        let document = Document::parse(&svg).unwrap();
        let tags: BTreeSet<_> =
            document.descendants().filter(|n| n.is_element()).map(|n| n.tag_name().name()).collect();
        assert_eq!(tags, BTreeSet::from(["g", "path", "rect", "svg", "text"]));
        assert!(!["class=", "style=", "currentColor", "transparent"].iter().any(|word| svg.contains(word)));
        assert!(document.root_element().first_element_child().unwrap().has_tag_name("rect"), "no background");
    }
    assert_ne!(diagram.to_svg(Theme::Light), diagram.to_svg(Theme::Dark));
}

#[test]
fn the_page_gets_documented_classes_and_no_colours_or_ids() {
    let documentation = include_str!("../../src/theme.rs");
    for seed in 0..20 {
        let svg = draw(&View::new(&jumble(seed).graph)).unwrap().to_svg(Theme::Page);
        assert!(![" id=", "<style", "\"#"].iter().any(|word| svg.contains(word)));
        let document = Document::parse(&svg).unwrap();
        let classes: Vec<_> = document
            .descendants()
            .filter_map(|node| node.attribute("class"))
            .flat_map(|class| class.split(' '))
            .collect();
        assert!(classes.iter().all(|class| documentation.contains(&format!("`{class}`"))), "{classes:?}");
        let count = |wanted: &[&str]| classes.iter().filter(|class| wanted.contains(class)).count();
        assert_eq!(count(&["og-hit"]), count(&["og-line", "og-dashed"]));
    }
}
