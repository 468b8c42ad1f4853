//! Text stays text where it could become a style or an address. The writers' own tests cover names and labels.

use std::path::Path;

use crate::command::omnigraph;

const MODEL: &str = r##"
node Box { name : string; colour : string; at : locator; }
edge Link { colour : string; }
style Box { label = name; note = at; fill = colour; stroke = colour; ink = colour; }
style Link { stroke = colour; trunk = colour; }
a: Box(name="<image href='http://127.0.0.1/a.png'/>", colour="url(http://127.0.0.1/a.svg#a)", at="javascript:alert(1)")
b: Box(name="</text><script>alert(1)</script>", colour="#fff\" onload=\"alert(1)", at="data:text/html,<b>")
a -:Link(colour="red;background:url(http://127.0.0.1/b)")-> b -:Link(colour="#123456")-> a
"##;

fn written(args: &[&str]) -> String {
    let done = omnigraph(Path::new("."), &[args, &["-"]].concat(), MODEL);
    assert_eq!(done.status, 0, "{done:?}");
    done.stdout
}

#[test]
fn style_values_and_locators_reach_an_svg_only_as_its_words() {
    let svg = written(&["render"]);
    assert!(svg.contains("#123456") && svg.contains(">javascript:alert(1)<"), "{svg}");
    for tag in svg.split('<').skip(1).map(|rest| rest.split('>').next().unwrap()) {
        let is_harmful = ["script", "image", "href", "onload", "127.0.0.1", "alert"].iter().any(|it| tag.contains(it));
        assert!(!is_harmful, "{tag}");
    }
}

#[test]
fn a_style_that_names_an_address_is_an_error() {
    let done = omnigraph(Path::new("."), &["check", "-"], "style Node { fill = \"url(http://127.0.0.1/a)\"; }");
    assert!(done.status == 1 && done.stderr.contains("cannot stand here"), "{done:?}");
}

#[test]
fn no_writer_makes_a_tag_or_a_link_of_them() {
    for format in ["gxl", "graphml", "mermaid", "plantuml", "dot"] {
        let text = written(&["convert", "--to", format]);
        assert!(text.contains("alert"), "{format}: {text}");
        // DOT has tags only in labels without quotes.
        let marks: &[&str] =
            if format == "dot" { &["=<", "URL=", " image=", "[href="] } else { &["<script", "<image", "[[", "click "] };
        assert_eq!(marks.iter().find(|&mark| text.contains(mark)), None, "{format}: {text}");
    }
}
