use super::*;
use crate::session::{Assistant, byte_offset};

fn two_files() -> Session {
    let main = "// A map.\n\nuse \"types.omni\"; // first\nrome:City( name = \"Rome\" ) { :City }\n";
    Session::new(Workspace::new(&[
        File::new("map.omni", main),
        File::new("types.omni", "node City { name : string; }"),
    ]))
}

fn texts(session: &Session) -> Vec<String> {
    session.workspace().files().iter().map(|file| format!("{}: {}", file.name(), file.text())).collect()
}

#[test]
fn a_rename_across_files_and_a_format_are_one_step_each() {
    let (mut session, mut assistant) = (two_files(), Assistant::default());
    let (before, at) = (texts(&session), text(&session).find("City").unwrap());
    let (file, range) = assistant.definition(session.workspace(), "map.omni", at).unwrap();
    assert_eq!((file.name(), range), ("types.omni", 5..9));

    let (symbol, mentions) = assistant.renamable(session.workspace(), "map.omni", at).unwrap();
    assert_eq!(session.rename_in_text(&symbol, "Node"), Err("There is a type `Node` already.".into()));
    session.rename_in_text(&symbol, "Town").unwrap();
    assert_eq!((mentions, texts(&session).concat()), (3, before.concat().replace("City", "Town")));

    assert_eq!((session.format_text(), session.format_text()), (Ok(true), Ok(false)));
    assert!(text(&session).contains("// first\nrome: Town(name=\"Rome\")"), "{}", text(&session));
    session.undo();
    session.undo();
    assert_eq!((texts(&session), session.undoable()), (before, None));
}

#[test]
fn completion_follows_the_text_before_it_is_checked_and_selection_does_not() {
    let (mut session, mut assistant) = (session("a: Node"), Assistant::default());
    assert_eq!(assistant.element_at(&session, 4).as_deref(), Some("a"));
    session.type_text("node Fresh;\na: Fr", 0.0);
    let completions = assistant.complete(session.workspace(), 17);
    assert!(completions.start == 15 && completions.options.iter().any(|option| option.label == "Fresh"));
    assert_eq!(assistant.element_at(&session, 12), None);
}

#[test]
fn files_come_go_and_are_renamed_with_the_lines_that_use_them() {
    let mut session = two_files();
    let before = texts(&session);
    session.create_file(" rules ").unwrap();
    assert_eq!(session.workspace().active(), &File::new("rules.omni", ""));
    session.rename_file("types.omni", "kinds.omni").unwrap();
    session.rename_file("map.omni", "Italy").unwrap();
    assert!(
        texts(&session)[0]
            .starts_with("Italy.omni: // A map.\n\nuse \"kinds.omni\"; // first\nuse \"rules.omni\";\nrome")
    );
    assert_eq!((session.workspace().name(), session.problems()), ("Italy", &[][..]));

    assert_eq!(session.create_file("kinds"), Err("There is a file `kinds.omni` already.".into()));
    assert!(session.create_file("a/b").is_err() && session.remove_file("Italy.omni").is_err());
    session.remove_file("rules.omni").unwrap();
    assert_eq!(texts(&session).concat(), before.concat().replace("types.", "kinds.").replace("map.omni", "Italy.omni"));
    (0..4).for_each(|_| drop(session.undo()));
    assert_eq!(texts(&session), before);
}

#[test]
fn an_editors_offsets_become_bytes() {
    assert_eq!([0, 1, 2, 3, 4, 9].map(|units| byte_offset("é😀a", units)), [0, 2, 2, 6, 7, 7]);
}
