//! What `scripts/fuzz` has found, each cut down to its cause.

use std::path::Path;

use crate::command::{Done, omnigraph};

fn on(text: &str, args: &[&str]) -> Done {
    omnigraph(Path::new("."), &[args, &["-"]].concat(), text)
}

/// The `.omni` text of a model that has been written in a format and read again.
fn through(format: &str, text: &str) -> String {
    let written = on(text, &["convert", "--to", format]);
    let back = on(&written.stdout, &["convert"]);
    assert_eq!((written.status, back.status), (0, 0), "{written:?} {back:?}");
    back.stdout
}

#[test]
fn subsets_comes_back_from_plantuml() {
    let association = ":Association[:Class | AssociationEnd, :Class | AssociationEnd]";
    let back = through("plantuml", &format!("use uml; a{association} b{association} a -:Subsets-> b"));
    assert!(back.contains("-:Subsets->"), "{back}");
}
