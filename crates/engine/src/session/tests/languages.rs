use super::hands::{Hands, filled, items};
use crate::File;
use crate::session::{Aspect, Command, Input, Refusal, Site};

const NET: &str = "// A net.
node Place { tokens : int; } // round
node Transition;
edge Feeds (Place -> Transition);
style Place { outline = circle; label = tokens; }

p: Place(tokens=2) -:Feeds-> t: Transition
q: Place
rule drain { pattern { x: Place; if { x.tokens > 0; } } modify { eval { x.tokens = 0; } } }
";

fn show(hands: &mut Hands, aspect: Aspect) {
    hands.session.look(|sight| sight.aspect = aspect);
    hands.draw();
}

fn types_of(text: &str) -> Hands {
    let mut hands = Hands::on(text);
    show(&mut hands, Aspect::Schema);
    hands
}

/// What the command warns of, after which it is done anyway.
fn insist(hands: &mut Hands, command: &Command) -> Vec<String> {
    let Err(Refusal::Unless(effects)) = hands.attempt(command) else { panic!("it did not ask") };
    hands.session.insist(command, None).unwrap();
    hands.draw();
    effects
}

#[test]
fn a_language_is_drawn_and_then_used() {
    let mut hands = types_of("");
    hands.place("Node type", "Place", [0.0, 0.0]);
    hands.place("Node type", "Transition", [300.0, 0.0]);
    let edge = hands.connect("Place", "Transition", "Edge type");
    hands.rename(&edge, "Feeds");
    hands.append("Place", "Attribute", &["tokens", "int", "1"]);
    hands.append("Place", "Attribute", &["name", "string", "a place"]);
    hands.set("Place", "outline", "circle");
    hands.set("Place", "fill", "#ffcc00");
    let expected = "node Place { tokens : int = 1; name : string = \"a place\"; }
style Place { outline = circle; fill = \"#ffcc00\"; }
node Transition;
edge Feeds (Place -> Transition);

layout types {
  Place at (0, 0);
  Transition at (300, 0);
}
";
    assert_eq!(hands.text().lines().collect::<std::collections::BTreeSet<_>>(), expected.lines().collect());

    show(&mut hands, Aspect::Model);
    assert_eq!(
        Vec::from_iter(hands.session.palette().into_iter().map(|tool| tool.name)),
        ["Place", "Transition", "Feeds"]
    );
    let place = hands.perform(&Command::Add { tool: "Place".into(), site: Site::default() });
    let branches = hands.session.branches(&place, None, &Site::default());
    assert_eq!(Vec::from_iter(branches.iter().map(|offer| (&*offer.label, &*offer.hint))), [("Transition", "Feeds")]);
    hands.perform(&branches[0].command);
    assert!(hands.statements().contains("aPlace -:Feeds-> transition1"), "{}", hands.text());
}

#[test]
fn renaming_reaches_instances_rules_and_styles() {
    let mut hands = types_of(NET);
    assert_eq!(hands.rename("Place", "State"), "State");
    hands.perform(&hands.edit("State", "Attribute", |input| items(input)[0] = filled(&items(input)[0], &["marks"])));
    assert_eq!(hands.text(), NET.replace("Place", "State").replace("tokens", "marks"));
}

#[test]
fn removing_an_attribute_says_what_it_affects_and_marks_what_no_longer_fits() {
    let mut hands = types_of(NET);
    let removal = hands.edit("Place", "Attribute", |input| items(input).clear());
    let effects = insist(&mut hands, &removal).join("\n");
    assert!(
        ["1 element will no longer fit", "`p`", "rule `drain`", "style of `Place`"]
            .iter()
            .all(|part| effects.contains(part)),
        "{effects}"
    );
    assert_eq!(hands.text(), NET.replace(" { tokens : int; }", ";"));

    show(&mut hands, Aspect::Model);
    assert_eq!(Vec::from_iter(hands.session.troubles().into_iter().map(|trouble| trouble.id)), ["p"]);
    hands.connect("q", "t", "Feeds");
    let lossy = hands.attempt(&Command::Delete(vec!["t".into()]));
    assert!(lossy.is_err() && hands.text().contains("p: Place(tokens=2)"), "{lossy:?}");
    hands.perform(&hands.field("p", "tokens (unfit)").removal.unwrap().command);
    assert_eq!(hands.session.troubles(), []);
}

#[test]
fn the_instances_of_a_removed_type_stay_and_can_be_given_another() {
    let mut hands = types_of(NET);
    let effects = insist(&mut hands, &Command::Delete(vec!["Transition".into()]));
    assert_eq!(
        effects,
        [
            "1 element will no longer fit, and will be kept and marked: `t`.",
            "The type `Feeds` will no longer name `Transition`."
        ]
    );
    assert_eq!(hands.text(), NET.replace("node Transition;\n", "").replace("-> Transition)", "-> Node)"));

    // It is drawn so when it is opened again, too.
    let mut hands = Hands::on(hands.text());
    assert!(hands.chart.shape("t").is_some() && hands.session.form("t").unwrap().problems[0].contains("Transition"));
    hands.set("t", "Type", "Place");
    assert_eq!(hands.session.problems(), []);
}

#[test]
fn a_narrower_type_marks_its_instances_at_once() {
    let mut hands = types_of(NET);
    hands.perform(&Command::Reconnect { id: "Feeds".into(), end: 1, to: "Place".into() });
    assert_eq!(hands.text(), NET.replace("-> Transition)", "-> Place)"));
    show(&mut hands, Aspect::Model);
    let troubles = hands.session.troubles();
    assert_eq!((troubles.len(), troubles[0].is_error), (1, false));
    assert_eq!(hands.session.form(&troubles[0].id).unwrap().title, "Feeds");
}

#[test]
fn each_clause_is_set_where_it_stands() {
    let mut hands = types_of("node A /* why */ {\n  n : int; // count\n}\nnode B;\nenum E { x, /* y */ y }\n");
    hands.connect("A", "B", "Extends");
    hands.connect("A", "B", "Contains");
    hands.set("A", "Levels", "1..*");
    hands.append("A", "Ports", &["start"]);
    hands.append("A", "Attribute", &["e", "E", "y"]);
    hands.perform(&hands.edit("B", "Abstract", |input| *input = Input::Flag(true)));
    hands.append("E", "Literals", &["z"]);
    let head = "node A extends B level 1..* contains (B) ports (in start)";
    assert_eq!(
        hands.text(),
        format!(
            "{head} /* why */ {{\n  n : int; // count\n  e : E = y;\n}}\nabstract node B;\nenum E {{ x, /* y */ y, z }}\n"
        )
    );
    assert!(!hands.offered("B", "A").contains(&"Extends".into()));
    assert!(hands.attempt(&hands.edit("A", "width", |input| *input = input.with_text("wide"))).is_err());
}

#[test]
fn an_omniedge_type_gets_a_role_for_each_end_that_is_drawn() {
    let mut hands = types_of("node A; node B; node C;\n");
    let id = hands.connect("A", "B", "Omniedge type");
    hands.rename(&id, "Deal");
    hands.connect("Deal", "C", "A further end");
    assert!(
        hands.text().contains("role AEnd (A);\nrole BEnd (B);\nomniedge Deal (AEnd+, BEnd+, CEnd*);\nrole CEnd (C);"),
        "{}",
        hands.text()
    );
}

#[test]
fn a_built_in_type_can_be_styled_and_extended_but_not_changed() {
    let mut hands = types_of("use uml;\n\na: Class\n");
    hands.set("Class", "fill", "blue");
    assert_eq!(hands.text(), "use uml;\n\nstyle Class { fill = blue; }\n\na: Class\n");
    assert!(matches!(hands.attempt(&Command::Delete(vec!["Class".into()])), Err(Refusal::Because(_))));
    hands.set("Class", "fill", "");
    assert_eq!(hands.text(), "use uml;\n\na: Class\n");
}

#[test]
fn a_language_moves_to_a_file_that_another_model_uses() {
    let mut hands = Hands::on(NET);
    hands.perform(&Command::SplitOffLanguage);
    assert_eq!(
        hands.text().trim_end(),
        "use \"model-language.omni\";\n\np: Place(tokens=2) -:Feeds-> t: Transition\nq: Place"
    );
    let language = hands.session.workspace().files()[1].clone();
    assert!(
        language.text().starts_with("// A net.\nnode Place { tokens : int; } // round\n")
            && language.text().contains("rule drain")
    );
    hands.session.undo();
    assert_eq!(hands.session.workspace().files(), [File::new("model.omni", NET)]);

    assert_eq!(hands.session.language_file().unwrap().text, language.text());

    let mut other = Hands::on("");
    other.perform(&Command::UseFile(language));
    other.place("Place", "home", [0.0, 0.0]);
    assert_eq!((other.statements(), other.session.rules().len()), ("use \"model-language.omni\";\n\nhome: Place\n", 1));
}

#[test]
fn a_removed_type_can_be_drawn_again_and_takes_its_instances_back() {
    let mut hands = types_of("node Cat; node Dog;\ntom: Cat  rex: Dog\n");
    insist(&mut hands, &Command::Delete(vec!["Cat".into()]));
    hands.rename("Dog", "Hound");
    hands.place("Node type", "Cat", [300.0, 0.0]);
    assert_eq!((hands.session.problems(), hands.text().contains("tom: Cat  rex: Hound")), (&[][..], true));
}
