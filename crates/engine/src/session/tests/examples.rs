//! The examples that the studio offers.

use std::fs;
use std::path::Path;

use super::*;
use crate::session::{Repetition, Tone, call};
use crate::{RunnableKind, Selection};

/// An example is a file, or a folder of files.
fn files_of(path: &Path) -> Vec<File> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| files_of(&entry.unwrap().path())).collect();
    }
    vec![File::new(path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(path).unwrap())]
}

fn assert_sound(session: &Session, what: &str) {
    assert_eq!(session.problems(), [], "{what}");
    assert!(session.last_good().unwrap().diagram(&Selection::default()).is_ok(), "{what}");
}

#[test]
fn each_example_is_valid_and_stays_so_when_its_rules_run() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../public/examples")).unwrap() {
        let mut session = Session::new(Workspace::new(&files_of(&entry.unwrap().path())));
        let name = session.workspace().name().to_owned();
        assert_sound(&session, &name);
        let runnables = session.rules().iter().map(|rule| rule.runnable.clone());
        let runnables: Vec<_> = runnables.filter(|r| r.parameters.is_empty() && r.kind != RunnableKind::Test).collect();
        assert!(!runnables.is_empty(), "{name} has nothing to run");
        for (index, runnable) in runnables.iter().enumerate() {
            let report = run(&mut session, &call(runnable, &[], Repetition::Once));
            let what = format!("{name}: {report:?}");
            assert!(matches!(report.tone, Tone::Success | Tone::Neutral), "{what}");
            assert!(index > 0 || session.undoable().is_some(), "the first rule must do something: {what}");
            assert_sound(&session, &what);
        }
    }
}

#[test]
fn the_schema_and_each_rule_of_each_example_can_be_drawn() {
    let mut drawn = std::collections::BTreeSet::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../public/examples")).unwrap() {
        let session = Session::new(Workspace::new(&files_of(&entry.unwrap().path())));
        let model = session.last_good().unwrap();
        assert!(model.schema_diagram().unwrap().visible_bounds().is_some());
        let rules = model.runnables().into_iter().filter(|rule| rule.kind != RunnableKind::Sequence);
        for rule in rules.filter(|rule| drawn.insert((rule.file.name().to_owned(), rule.name.clone()))) {
            assert!(model.rule_diagram(&rule.name).unwrap().visible_bounds().is_some(), "{}", rule.name);
        }
    }
}
