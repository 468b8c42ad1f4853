use omnigraph_engine::{File, Model, RunOptions, Selection, highlight, read};
use omnigraph_lang::Index;

use crate::dice::{Dice, check};

const SAMPLES: [&str; 6] = [
    include_str!("../../../../public/examples/queue.omni"),
    include_str!("../../../../public/examples/flow.omni"),
    include_str!("../../../../tests/cases/rules/reshaping.omni"),
    include_str!("../../../../tests/cases/rules/expressions.omni"),
    include_str!("../../../../tests/cases/hierarchy/port-operations.omni"),
    include_str!("../../../../tests/cases/language/spellings.omni"),
];

const SCRAPS: [&str; 24] = [
    "{", "}", "(", ")", "[", "]", ";", ":", "::", "|", "-", "->", "<", ">", "\"", "`", "\n", "/*", "é", "“", " at 2",
    " level 9", "Omniedge", ".",
];

/// Cuts, repeats, inserts and swaps words; swapping often leaves the text valid, and so reaches further in.
fn mangle(text: &str, dice: &mut Dice) -> String {
    let mut words: Vec<&str> = text
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .flat_map(|piece| {
            let (word, sign) = piece.split_at(piece.trim_end_matches(|c: char| !c.is_alphanumeric()).len());
            [word, sign]
        })
        .filter(|piece| !piece.is_empty())
        .collect();
    for _ in 0..=dice.below(3) {
        let at = dice.below(words.len());
        match dice.below(6) {
            0 => drop(words.drain(at..(at + 1 + dice.below(6)).min(words.len() - 1).max(at))),
            1 => words.insert(at, dice.pick(&SCRAPS)),
            _ => {
                let nearby = words
                    .iter()
                    .skip(at.saturating_sub(60))
                    .take(120)
                    .filter(|word| word.starts_with(char::is_alphanumeric));
                let (word, place) = (
                    dice.pick_from(nearby.copied()),
                    words[at..].iter().position(|word| word.starts_with(char::is_alphanumeric)),
                );
                if let (Some(word), Some(place)) = (word, place) {
                    words[at + place] = word;
                }
            }
        }
    }
    words.concat()
}

fn without_comments(text: &str) -> String {
    text.lines().filter(|line| !line.starts_with("//")).flat_map(|line| [line, "\n"]).collect()
}

#[test]
fn mangled_text_gives_placed_problems_or_a_model_that_runs() {
    check(1000, |dice| {
        let text = mangle(&without_comments(dice.pick(&SAMPLES)), dice);
        let model = Model::parse(&text);
        assert!(highlight(&text).iter().all(|(range, _)| text.get(range.clone()).is_some()));
        for problem in model.diagnostics().iter().chain(&model.violations()) {
            assert!(
                problem.to_string().contains(&format!("{}:{}:{}", problem.file.name(), problem.line, problem.column)),
                "{problem}"
            );
        }
        assert_eq!(
            model.has_errors(),
            model.diagnostics().iter().any(|it| it.severity == omnigraph_engine::Severity::Error),
            "{text}"
        );
        assert_eq!(model.to_text(), text);
        let mut options = RunOptions::default();
        options.max_steps = 20;
        for rule in model.runnables().iter().filter(|rule| rule.parameters.is_empty() && !model.has_errors()) {
            let mut rewritten = model.clone();
            rewritten.run(&format!("{}[2]", rule.call), options.clone()).unwrap();
            let after = rewritten.to_text();
            assert!(
                !Model::parse(&after).has_errors(),
                "after `{}`:\n{after}\n{}",
                rule.name,
                Model::parse(&after).diagnostics()[0]
            );
        }
    });
}

#[test]
fn an_editor_may_ask_about_any_place_in_mangled_text() {
    check(150, |dice| {
        let mut text = mangle(dice.pick(&SAMPLES), dice);
        if dice.one_in(2) {
            text.truncate(text.floor_char_boundary(dice.below(text.len())));
        }
        let index = Index::load(vec![File::new("m", &*text)], &mut &[][..]);
        for offset in (0..12).map(|_| dice.below(text.len() + 2)).chain([text.len()]) {
            let start = index.document().complete(&text, offset).start;
            assert!(start <= offset && text.is_char_boundary(start));
            assert!(index.hover("m", offset).is_none_or(|hover| text.get(hover.range).is_some()));
            assert!(index.definition("m", offset).is_none_or(|(file, range)| file.text().get(range).is_some()));
            assert!(index.element_at("m", offset).is_none_or(|element| index.document().graph().is_alive(element)));
        }
    });
}

#[test]
fn mangled_json_is_read_or_refused_with_a_place() {
    let samples = SAMPLES.map(|text| Model::parse(&without_comments(text)).to_json(&Selection::default()).unwrap());
    check(400, |dice| {
        let json = mangle(&dice.pick(&samples), dice);
        match read("model.json", json.as_bytes()) {
            Ok(file) => assert_eq!(Model::parse(file.text()).to_text(), file.text()),
            Err(problems) => assert!(
                !problems.is_empty() && problems.iter().all(|problem| problem.to_string().contains("model.json"))
            ),
        }
    });
}
