//! Runs the examples in the README and in `docs/`.
//!
//! Each `omni` or `json` block is saved in the page's own folder, under the name after its language if it has one, and
//! must pass `check` unless that name starts with `bad`. In a `console` block, each `$ omnigraph …` must print the
//! lines below it, where `…` stands for anything.

use std::path::Path;

use crate::command::{files_in, omnigraph, repository};

#[test]
fn the_examples_do_what_the_docs_say() {
    let mut count = 0;
    for page in files_in("docs", "md").into_iter().chain([repository().join("README.md")]) {
        let (folder, text) = (tempfile::TempDir::new().unwrap(), std::fs::read_to_string(&page).unwrap());
        let blocks: Vec<(&str, &str)> =
            text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
        let mut models = Vec::new();
        for (number, (label, body)) in blocks.iter().enumerate() {
            let (language, name) =
                label.split_once(' ').map_or((*label, format!("{number}.{label}")), |it| (it.0, it.1.into()));
            if matches!(language, "omni" | "json") {
                std::fs::write(folder.path().join(&name), format!("{body}\n")).unwrap();
                models.push(name);
            }
        }
        for name in &models {
            let done = omnigraph(folder.path(), &["check", name], "");
            assert_eq!(done.status, i32::from(name.starts_with("bad")), "{name} in {page:?}:\n{}", done.stderr);
        }
        let sessions = blocks.iter().filter(|block| block.0 == "console");
        let commands: Vec<&str> = sessions.flat_map(|block| block.1.split("$ omnigraph ").skip(1)).collect();
        commands.iter().for_each(|command| run(folder.path(), command, &page));
        count += models.len() + commands.len();
    }
    assert!(count > 20, "only {count} examples were found");
}

fn run(folder: &Path, command: &str, page: &Path) {
    let (line, expected) = command.split_once('\n').unwrap_or((command, ""));
    let in_repository =
        |arg: String| if arg.contains('/') { repository().join(arg).to_string_lossy().into() } else { arg };
    let done = omnigraph(folder, &shlex::split(line).unwrap().into_iter().map(in_repository).collect::<Vec<_>>(), "");
    let printed = done.stderr + &done.stdout;
    assert!(fits(printed.trim(), expected.trim()), "`omnigraph {line}` in {page:?} printed:\n{printed}");
}

fn fits(printed: &str, expected: &str) -> bool {
    let Some((start, rest)) = expected.split_once('…') else { return printed == expected };
    printed
        .strip_prefix(start)
        .is_some_and(|tail| (0..=tail.len()).any(|at| tail.get(at..).is_some_and(|tail| fits(tail, rest))))
}
