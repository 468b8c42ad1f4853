//! Takes bytes through a reader, and on through validation, rules, drawing and every writer.
//!
//! `READER` says what the bytes are: `sequence`, `link`, or else a file, whose format the corpus steers.
#![no_main]

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use omnigraph_engine::diagram::Theme;
use omnigraph_engine::{Format, Model, RunOptions, Selection, read};

const WORK: u64 = 20_000;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").unwrap_or_default());
static RULES: LazyLock<Model> = LazyLock::new(|| Model::parse(include_str!("../rules.omni")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match &**READER {
    "sequence" => run(&RULES, &String::from_utf8_lossy(bytes)),
    "link" => link(bytes),
    _ => file(bytes),
});

fn file(bytes: &[u8]) {
    match read("input", bytes) {
        Ok(file) => use_up(&Model::load(vec![file], &mut &[][..]), bytes.len()),
        Err(problems) => assert!(problems.iter().any(|problem| problem.to_string().contains("input"))),
    }
}

/// A mutated link hardly ever unpacks, so the bytes are also tried as what is in one.
fn link(bytes: &[u8]) {
    let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, 1));
    for link in [String::from_utf8_lossy(bytes).into(), format!("#m=1.{packed}")] {
        Model::from_link(&link).iter().for_each(|model| use_up(model, bytes.len()));
    }
}

/// Each input goes through one writer and one rule, which `pick` chooses, so that many inputs are tried.
fn use_up(model: &Model, pick: usize) {
    model.diagnostics().iter().for_each(|problem| drop(problem.to_string()));
    if model.has_errors() {
        return;
    }
    model.violations_within(WORK).iter().for_each(|problem| drop(problem.to_string()));
    let all = Selection::default();
    model.diagram(&all).iter().for_each(|diagram| drop(diagram.to_svg(Theme::Light)));

    let format = Format::ALL[pick % Format::ALL.len()];
    if let (Ok(exported), false) = (model.export(format, &all), matches!(format, Format::Dot | Format::GrGen)) {
        let file = read("exported", exported.files[0].text().as_bytes());
        let again = Model::load(vec![file.unwrap_or_else(|why| panic!("{format}: {}", why[0]))], &mut &[][..]);
        assert!(!again.has_errors(), "{format}: {}", again.diagnostics()[0]);
    }
    let own: Vec<_> = model.runnables().into_iter().filter(|it| !it.is_built_in && it.parameters.is_empty()).collect();
    own.get(pick % own.len().max(1)).iter().for_each(|rule| run(model, &rule.call));
}

fn run(model: &Model, sequence: &str) {
    let mut options = RunOptions::default();
    (options.max_steps, options.max_elements, options.max_search_work) = (20, 200, Some(WORK));
    let Ok(mut job) = model.start(sequence, options) else { return };
    job.advance(5 * WORK);
    let (mut model, outcome) = job.end();
    model.explain(&outcome);
    model.update_text();
    assert!(!model.has_errors(), "after `{sequence}`: {}", model.diagnostics()[0]);
}
