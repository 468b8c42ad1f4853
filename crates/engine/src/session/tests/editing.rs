use super::*;
use crate::Severity;
use crate::session::{Action, Format};

#[test]
fn typing_is_one_step_until_it_pauses() {
    let mut session = session("");
    for (typed, at) in [("a", 0.0), ("a:", 100.0), ("a: Node", 200.0), ("a: Node b", 5_000.0)] {
        session.type_text(typed, at);
    }
    session.undo();
    assert_eq!(text(&session), "a: Node");
    session.undo();
    assert_eq!((text(&session), session.undoable()), ("", None));
    session.redo();
    assert_eq!(text(&session), "a: Node");
    session.type_text("b: Node", 5_001.0);
    assert_eq!(session.redo(), None);
}

#[test]
fn broken_text_keeps_the_last_good_model_but_not_that_of_another() {
    let mut session = session("a: Node\nrule r { pattern { :Node; } }");
    session.type_text("a: Nod", 0.0);
    session.check();
    assert!(session.is_broken());
    assert_eq!((session.last_good().unwrap().graph().len(), session.rules().len()), (1, 1));

    session.open(workspace("other.omni", "b: Node("));
    assert!(session.last_good().is_none() && session.rules().is_empty());
}

#[test]
fn violations_are_problems_that_do_not_break_the_model() {
    let session = session("node A; node B; edge E (A -> A);\n:A -:E-> :B");
    assert_eq!(session.problems().iter().map(|problem| problem.severity).collect::<Vec<_>>(), [Severity::Violation]);
    assert!(!session.is_broken());
}

#[test]
fn opening_can_be_undone() {
    let mut session = session("");
    session.type_text("mine: Node", 0.0);
    session.open(workspace("example.omni", "theirs: Node"));
    assert_eq!(session.undo(), Some(Action::Open("example".into())));
    assert_eq!(session.export(Format::Text).unwrap().text, "mine: Node");
}

#[test]
fn windows_line_ends_are_hidden_from_the_editor_and_exported_again() {
    let mut session = session("a: Node\r\nb: Node\r\n");
    assert_eq!(text(&session), "a: Node\nb: Node\n");
    assert_eq!(session.export(Format::Text).unwrap().text, "a: Node\r\nb: Node\r\n");
}

#[test]
fn exported_json_opens_as_an_omni_file() {
    let json = session("a: Node\n").export(Format::Json).unwrap();
    let reopened = Session::new(Workspace::new(&[crate::read(&json.name, json.text.as_bytes()).unwrap()]));
    assert_eq!(reopened.workspace().files(), [File::new("model.omni", "a: Node\n")]);
}

#[test]
fn the_main_file_comes_first_and_undo_shows_the_file_that_it_changes() {
    let files = [File::new("types.omni", "node A;"), File::new("main.omni", "use \"types.omni\"; a: A")];
    let mut session = Session::new(Workspace::new(&files));
    assert_eq!(session.workspace().name(), "main");
    session.activate("types.omni");
    session.type_text("node A; node B;", 0.0);
    session.activate("main.omni");
    session.undo();
    assert_eq!(text(&session), "node A;");
    session.activate("main.omni");
    session.redo();
    assert_eq!(text(&session), "node A; node B;");
}

#[test]
fn an_element_is_inspected_with_its_place_in_the_text() {
    let details = session("a: Node -e:Edge(weight=2)-> b: Node").inspect("e").unwrap();
    let (file, range) = details.source.unwrap();
    assert!(file.text()[range].contains("e:Edge"));
}
