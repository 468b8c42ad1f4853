//! How text is broken into lines, and ordered in them.

use crate::faults::faults;
use crate::model::parse;
use crate::picture::Picture;

/// The lines of text of one UML element.
fn lines(element: &str) -> Vec<String> {
    let document = parse(&format!("use uml;\nit: {element}"));
    let picture = Picture::styled(&document);
    assert_eq!(faults(&picture), [""; 0]);
    picture.words(picture.named("it")).into_iter().map(String::from).collect()
}

#[test]
fn a_note_shows_all_its_text_and_keeps_its_indentation() {
    let prose = "Every word of this counts. ".repeat(100);
    assert_eq!(lines(&format!("Note(text=\"{prose}\")")).join(" "), prose.trim());
    let code = lines(r#"Note(text="context A\ninv: a\n  and b\n\n  and c\n\tand d")"#);
    assert_eq!(code.join("|").replace('\u{A0}', " "), "context A|inv: a|  and b|  and c|    and d");
    assert!(!code.iter().any(|line| line.starts_with(' ')), "SVG would drop plain spaces");
}

#[test]
fn an_endless_note_says_that_it_is_cut() {
    for text in ["line\\n".repeat(1000), "i ".repeat(20_000)] {
        let lines = lines(&format!("Note(text=\"{text}\")"));
        assert!(lines.len() <= 200 && lines[lines.len() - 1].ends_with('…'));
    }
}

#[test]
fn a_long_name_breaks_between_its_parts() {
    for parts in [
        ["AbstractSingletonProxyFactory", "BeanConfiguration"],
        ["abstract_singleton_proxy_", "factorybean_configuration"],
        ["org.example.accounting.", "receivables.ledger"],
    ] {
        assert_eq!(lines(&format!("Class(name=\"{}\")", parts.concat())), parts);
    }
}

#[test]
fn mixed_directions_are_marked_and_a_range_reads_from_the_left() {
    assert_eq!(
        lines(r#"Class(name="לקוח מועדף", attributes=["- שם: מחרוזת [0..1]", "name: מחרוזת [1..*]", "n [0..1]"])"#),
        [
            "לקוח מועדף",
            "\u{202B}- שם: מחרוזת [\u{202A}0..1\u{202C}]\u{202C}",
            "name: מחרוזת [\u{202A}1..*\u{202C}]",
            "n [0..1]"
        ]
    );
}
