use omnigraph_engine::graph::View;
use omnigraph_engine::{File, Format, Model, Selection, import, read};
use omnigraph_lang::{Document, print_graph};

use crate::changes::{SCHEMA, change, change_model, random_model};
use crate::dice::{Dice, check};
use crate::dump::{assert_same, dump};

pub fn parse(text: &str) -> Model {
    let model = Model::parse(text);
    assert!(!model.has_errors(), "{}\nin\n{text}", model.diagnostics()[0]);
    model
}

fn assert_says(text: &str, model: &Model, before: &str) {
    assert_same(&View::new(model.graph()), &View::new(parse(text).graph()), &format!("{text}\nwhich was\n{before}"));
}

/// The printer's text of a random graph, with comments in odd places, lines run together, and maybe CRLF.
fn untidy_text(dice: &mut Dice) -> String {
    let printed = print_graph(&View::new(random_model(dice).graph()), None);
    let (mut text, mut quote, mut is_escaped, mut brackets) = (String::new(), None, false, 0);
    for (number, c) in printed.char_indices() {
        match (quote, c) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if open == c => quote = None,
            (None, '"' | '`') => quote = Some(c),
            (None, '[') => brackets += 1,
            (None, ']') => brackets -= 1,
            (None, ' ') if dice.one_in(12) => text += &format!(" /* remark {number}. */"),
            (None, '\n') if dice.one_in(5) => text += &format!(" // remark {number}."),
            (None, '\n')
                if brackets == 0 && !printed[number..].trim_start().starts_with(['-', '<']) && dice.one_in(4) =>
            {
                text += "; ";
                continue;
            }
            _ => {}
        }
        text.push(c);
    }
    let text = format!("{SCHEMA}{}", if dice.one_in(3) { text.trim_end() } else { &text })
        .replace("-:Edge->", dice.pick(&["-->", "-:Edge->"]));
    if dice.one_in(6) { text.replace('\n', "\r\n") } else { text }
}

fn assert_keeps_comments(before: &str, after: &str) {
    for remark in before.split("remark ").skip(1).map(|rest| format!("remark {}.", rest.split('.').next().unwrap())) {
        assert_eq!(after.matches(&remark).count(), 1, "`{remark}` in\n{after}\nwhich was\n{before}");
    }
}

#[test]
fn printing_then_parsing_gives_the_same_graph() {
    check(400, |dice| {
        let model = random_model(dice);
        assert_says(&format!("{SCHEMA}{}", print_graph(&View::new(model.graph()), None)), &model, "");
    });
}

#[test]
fn json_gives_the_same_graph() {
    check(300, |dice| {
        let model = random_model(dice);
        let json = model.to_json(&Selection::default()).unwrap();
        let file = read("model.json", json.as_bytes()).unwrap_or_else(|problems| panic!("{}", problems[0]));
        assert_says(file.text(), &model, &json);
    });
}

fn comes_back_from(format: Format, cases: u32) {
    check(cases, |dice| {
        let model = random_model(dice);
        let written = model.export(format, &Selection::default()).unwrap();
        let xml = written.files[0].text();
        let imported =
            import("model", xml.as_bytes(), &mut |_| None).unwrap_or_else(|problems| panic!("{}", problems[0]));
        assert_eq!(imported.warnings, [], "{xml}");
        match &written.warnings[..] {
            [] => assert_says(imported.file.text(), &model, xml),
            [loss] if format == Format::GraphMl && loss.starts_with("further graphs") => {
                assert_eq!(parse(imported.file.text()).graph().len(), model.graph().len(), "{xml}")
            }
            losses => panic!("{losses:?}"),
        }
    });
}

#[test]
fn gxl_gives_the_same_graph() {
    comes_back_from(Format::Gxl, 300);
}

#[test]
fn graphml_gives_the_same_graph() {
    comes_back_from(Format::GraphMl, 300);
}

#[test]
fn edited_text_parses_to_the_changed_graph_and_keeps_its_comments() {
    check(1000, |dice| {
        let (count, before) = (dice.pick(&[1, 1, 2, 4, 20]), untidy_text(dice));
        let mut model = parse(&before);
        change_model(&mut model, dice, count, false);
        let after = model.to_text();
        assert_says(&after, &model, &before);
        assert_keeps_comments(&before, &after);
        assert!(!before.contains('\r') || !after.replace("\r\n", "").contains('\n'), "mixed line ends in {after:?}");
    });
}

#[test]
fn an_unchanged_graph_leaves_the_text_byte_for_byte() {
    check(200, |dice| {
        let before = untidy_text(dice);
        let mut model = parse(&before);
        change_model(&mut model, dice, 0, false);
        assert_eq!(model.to_text(), before);
    });
}

#[test]
fn formatting_keeps_the_graph_and_the_comments() {
    check(200, |dice| {
        let before = untidy_text(dice);
        let after = parse(&before).formatted().to_text();
        assert_says(&after, &parse(&before), &before);
        assert_keeps_comments(&before, &after);
    });
}

#[test]
fn references_into_absent_parts_survive_changes() {
    const LOOSE_ENDS: &str =
        "k: A  m: O[gone::x | R(name=\"kept\"), k | R, l | R]  k -l:E{ j: A }-> gone::y.o  j -:E-> k\n";
    check(400, |dice| {
        let before = format!("{LOOSE_ENDS}{}", untidy_text(dice));
        let document = Document::parse(File::new("model.omni", &*before));
        let mut graph = document.graph().clone();
        (0..dice.below(12)).for_each(|_| change(&mut graph, dice));
        let after = document.reload(&document.write_back(&graph));
        let context = format!("{}\nwhich was\n{before}", after.files().next().unwrap().text());
        assert!(
            !after.has_errors(),
            "{:?}\n{context}",
            after.diagnostics().iter().map(|it| &it.message).collect::<Vec<_>>()
        );
        assert_same(&View::new(&graph), &View::new(after.graph()), &context);
        let whole = document.unclip(&graph);
        assert_eq!(dump(&View::unclipped(&whole)), dump(&View::unclipped(&after.unclip(after.graph()))), "{context}");
        let keeps_holder = graph.resolve(document.graph().handle(document.graph().named("m").unwrap())).is_some();
        assert_eq!(
            after.files().any(|file| file.text().contains("gone::x | R(name=\"kept\")")),
            keeps_holder,
            "{context}"
        );
    });
}
