//! A session whose files a host shares.

use super::hands::Hands;
use super::{run, session, text, workspace};
use crate::session::{Action, Cause, Command, Incoming, Keeper, Origin, Outgoing, Session, Site, Standing, title};

const ROOM: &str = "wss://rooms.example/0123456789abcdef0123456789abcdef";
const KEY: &str = "00000000000000000000000000000000";

pub fn join(session: &mut Session, tag: &str, locked: &[&str]) {
    let files = session.go_live(true).iter().map(|file| (file.name().into(), file.text().into())).collect();
    let locked = locked.iter().map(|&name| name.into()).collect();
    session.receive(Incoming { files, locked, tag: tag.into(), is_typed: false }, &[]);
}

fn incoming(files: &[(&str, &str)]) -> Incoming {
    let files = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    Incoming { files, tag: "_k3x9".into(), ..Incoming::default() }
}

fn add_node() -> Command {
    Command::Add { tool: "Node".into(), site: Site::default() }
}

#[test]
fn every_made_up_name_ends_in_the_persons_tag() {
    let mut hands =
        Hands::on("a: Node\nrule loops { pattern { } modify { x: Node --> y: Node; y --> x; x --> x; } }\n");
    join(&mut hands.session, "_k3x9", &[]);
    assert_eq!(hands.perform(&add_node()), "node1_k3x9");
    assert_eq!(hands.perform(&Command::Duplicate(vec!["a".into()])), "a_k3x9");
    assert_eq!(hands.perform(&Command::Duplicate(vec!["a_k3x9".into()])), "a2_k3x9");
    let port = Command::AddPort { owner: Some("a".into()), direction: crate::graph::Direction::In };
    assert_eq!(hands.perform(&port), "a.input_k3x9");
    run(&mut hands.session, "loops");
    assert!(hands.text().contains("node2_k3x9: Node"), "{}", hands.text());
    hands.perform(&Command::MakeRule(vec!["a".into()]));
    assert!(hands.text().contains("rule newRule_k3x9"));
}

#[test]
fn the_host_hears_of_each_change_once_and_does_the_undoing() {
    let mut session = session("a: Node\n");
    join(&mut session, "_k3x9", &[]);
    assert_eq!((session.take_outgoing(), session.undoable()), (None, None));
    let typed = |step, text: &str| {
        let files = vec![("model.omni".into(), Some(text.into()))];
        Some(Outgoing::Change { step, cause: Cause::Typing, files, chosen: Vec::new() })
    };
    for (at, step, now) in [(0.0, 1, "a: Node\nb"), (10.0, 1, "a: Node\nb: Node"), (5000.0, 2, "a: Node\nb: Node\n")] {
        session.type_text(now, at);
        assert_eq!((session.take_outgoing(), session.take_outgoing()), (typed(step, now), None));
    }
    session.receive(incoming(&[("model.omni", "z: Node\na: Node\nb: Node\n")]), &[]);
    assert_eq!(session.take_outgoing(), None);

    assert_eq!((session.undo(), session.take_outgoing()), (Some(Action::Typing), Some(Outgoing::Undo(2))));
    assert!(text(&session).starts_with("z: Node"), "the text waits for the host");
    assert_eq!((session.redo(), session.take_outgoing()), (Some(Action::Typing), Some(Outgoing::Redo(2))));

    session.open(workspace("other.omni", ""));
    assert!(!session.is_live());
    assert_eq!((session.undo(), session.undo()), (Some(Action::Open("other".into())), None));
}

#[test]
fn a_viewer_changes_nothing() {
    let start = "a: Node\nrule drop { pattern { x: Node; } replace { } }\n";
    let mut session = session(start);
    join(&mut session, "_k3x9", &["model.omni"]);
    assert!(!session.can_edit() && session.perform(&add_node(), None).is_err());
    assert!(session.create_file("more").is_err());
    assert_eq!(run(&mut session, "drop").headline, "Cannot run `drop`");
    session.type_text("", 0.0);
    assert_eq!((session.take_outgoing(), text(&session), session.undoable()), (None, start, None));
}

#[test]
fn a_part_in_another_room_is_clipped_until_it_comes_and_may_be_locked() {
    let main = format!(
        "part far from \"{ROOM}.{KEY}\";\na: Node --> far::b\nrule drop {{ pattern {{ x: Node; }} replace {{ }} }}\n"
    );
    let (mut session, part) = (session(&main), format!("{ROOM}/far.omni"));
    assert_eq!((session.rooms(), session.missing_urls()), (&[format!("{ROOM}.{KEY}")][..], Vec::new()));
    assert_eq!(session.last_good().unwrap().graph().len(), 1);

    session.go_live(false);
    let (types, both) = (format!("{ROOM}/types.omni"), "use \"types.omni\";\nb: Far\n");
    let files = [("model.omni", &*main), (&part, both), (&types, "node Far;\n")];
    session.receive(Incoming { locked: vec![part.clone()], ..incoming(&files) }, &[]);
    assert_eq!((session.problems(), session.last_good().unwrap().graph().len()), (&[][..], 3));
    assert_eq!(title(&part), "far.omni at rooms.example");

    run(&mut session, "[drop]");
    assert_eq!((session.take_outgoing(), text(&session)), (None, &*main));
    assert!(session.report().unwrap().notes[0].contains("`far.omni at rooms.example`"));

    let mut keeper = Keeper::default();
    keeper.follow(session.workspace());
    assert!(!keeper.begin_save(0.0, "key").unwrap().contents[0].1.contains("b: Far"));

    session.receive(incoming(&files[..1]), &[]);
    assert!(!session.is_broken() && session.last_good().unwrap().graph().len() == 1);
}

#[test]
fn the_positions_of_a_part_outlast_its_absence() {
    let mut hands = Hands::on(&format!("part far from \"{ROOM}.{KEY}\";\na: Node\nlayout {{\n  b at (5, 5);\n}}\n"));
    assert_eq!(hands.session.problems().len(), 1, "the part is absent, and no more is said");
    hands.place("Node", "c", [300.0, 0.0]);
    assert!(hands.text().contains("c at (") && hands.text().contains("b at (5, 5);"), "{}", hands.text());
}

#[test]
fn a_selection_follows_its_elements_through_the_changes_of_others() {
    let mut session = session("a: Node\n:Node(x=1)\n:Node(x=2)\nb: Node\ngone: Node\n");
    join(&mut session, "_k3x9", &[]);
    let ids = ["a", "_2", "_3", "b", "gone"].map(String::from);
    let after = incoming(&[("model.omni", "new: Node\na: Node\n:Node(x=1)\nnamed: Node(x=2)\nrenamed: Node\n")]);
    let found = session.receive(after, &ids);
    assert_eq!(Vec::from_iter(found.iter().map(Option::as_deref))[..2], [Some("a"), Some("_3")]);
    assert_eq!(found[4], None);

    let after = incoming(&[("model.omni", "new: Node\na: Node\nfirst: Node(x=1)\nnamed: Node(x=2)\nb: Node\n")]);
    let found = session.receive(after, &["_3".into(), "renamed".into()]);
    assert_eq!(found, [Some("first".into()), Some("b".into())]);
}

#[test]
fn gestures_go_on_while_another_person_types() {
    let mut session = session("a: Node\nb: Node(x=1)\nz: Node\n");
    join(&mut session, "_k3x9", &[]);
    let typed = |text| Incoming { is_typed: true, ..incoming(&[("model.omni", text)]) };
    session.receive(typed("a: Node\nb: Node(x=\nz: Node\nc: "), &[]);
    assert!(session.is_outdated() && session.can_edit());
    session.perform(&add_node(), None).unwrap();
    assert!(session.last_good().unwrap().graph().named("node1_k3x9").is_some());
    assert!(matches!(session.take_outgoing(), Some(Outgoing::Change { cause: Cause::Gesture, step: 1, .. })));
    let both = text(&session).to_owned();
    assert!(both.contains("\nnode1_k3x9: Node\n") && both.contains("b: Node(x=\n") && both.contains("c: "), "{both}");

    _ = session.perform(&Command::Delete(vec!["b".into()]), None);
    assert_eq!((text(&session), session.report().unwrap().headline.as_str()), (&*both, "Nothing was changed"));
    assert_eq!(session.take_outgoing(), None);

    session.type_text("a: ", 0.0);
    session.take_outgoing();
    session.check();
    assert!(!session.can_edit(), "errors of one's own are one's own to mend");
}

#[test]
fn a_room_is_not_saved_as_a_model() {
    let (mut session, mut keeper) = (session(""), Keeper::default());
    keeper.adopt(session.workspace(), Origin::Room(format!("1.{ROOM}.{KEY}")));
    session.go_live(true);
    assert!(session.is_view_only());
    session.receive(incoming(&[("shop.omni", "a: Node\n")]), &[]);
    keeper.follow(session.workspace());
    assert_eq!((session.workspace().name(), keeper.standing()), ("shop", Standing::Unedited));
    assert!(session.can_edit() && keeper.begin_save(0.0, "key").is_none());
}
