use super::hands::{Hands, items};
use crate::graph::Direction;
use crate::session::{Command, Input, Key, Refusal, Site};

const BANK: &str = "use uml;

// Who holds what.
Account: Class   // keep
Person:  Class
Corporation: Class
held: Association[Account | AssociationEnd, Person | AssociationEnd(multiplicity=\"1\")]
";

fn ids(ids: &[&str]) -> Vec<String> {
    ids.iter().map(|&id| id.into()).collect()
}

fn within(owner: &str) -> Site {
    Site { owner: Some(owner.into()), ..Site::default() }
}

#[test]
fn an_xor_is_drawn_from_an_empty_model() {
    let mut hands = Hands::on("");
    hands.perform(&Command::Use("uml".into()));
    for (name, at) in [("Account", [200.0, 0.0]), ("Person", [0.0, 200.0]), ("Corporation", [400.0, 200.0])] {
        hands.place("Class", name, at);
    }
    let [first, second] = ["Person", "Corporation"].map(|holder| hands.connect("Account", holder, "Association"));
    let xor = hands.connect(&first, &second, "Constraint");
    hands.rename(&xor, "xor");
    let expected = "use uml;

Account: Class
Person: Class
Corporation: Class
association1: Association[Account | AssociationEnd, Person | AssociationEnd]
association2: Association[Account | AssociationEnd, Corporation | AssociationEnd]
:Constraint(type=\"xor\")[
  association1 | ConstraintEnd
  association2 | ConstraintEnd
]
";
    assert_eq!(
        hands.statements().split_whitespace().collect::<String>().replace(',', ""),
        expected.split_whitespace().collect::<String>().replace(',', "")
    );
    let bounds = Hands::on(hands.text()).chart.shape("Corporation").unwrap().bounds;
    assert_eq!(([bounds.x, bounds.y], hands.session.problems()), ([400.0, 200.0], &[][..]));
}

#[test]
fn only_what_the_types_allow_is_offered() {
    let hands = Hands::on(&format!("{BANK}n: Note\ni: Interface\n"));
    assert_eq!(hands.offered("Person", "Account"), ["Association", "Generalization", "Dependency", "Constraint"]);
    assert_eq!(hands.offered("held", "Corporation"), ["A further end", "AssociationClass", "Constraint"]);
    assert_eq!(hands.session.connections("Person", "n", None)[0].hint, "the other way round");
    let all = ids(&["Account", "Person", "held", "n", "i"]);
    assert_eq!(hands.session.targets("Person", Some("Realization"), &all), ["i"]);
    assert_eq!(hands.session.end_targets("held", 1, &all), ["Account", "Person", "i"]);
}

#[test]
fn bounds_and_disciplines_limit_the_targets() {
    let hands = Hands::on("node N; edge Next (N -> N[0..1]);\na: N -:Next-> b: N  c: N");
    assert_eq!(hands.session.connections("c", "b", None)[0].hint, "the other way round");
    let hands = Hands::on("discipline poles; node F ports (in i, out o);\nf: F  g: F");
    assert_eq!(hands.session.targets("f.o", Some("Edge"), &ids(&["g", "g.i", "g.o"])), ["g.i"]);
}

#[test]
fn ends_are_added_moved_and_removed_within_their_statement() {
    let mut hands = Hands::on(BANK);
    let mut step = |command: Command, ends: &str| {
        hands.perform(&command);
        let before = BANK.split("held: ").next().unwrap();
        assert_eq!(hands.text(), format!("{before}held: Association[{}]\n", ends.replace('|', "| AssociationEnd")));
    };
    let (id, link) =
        (|| "held".to_owned(), crate::session::Link::End { role: "AssociationEnd".into(), is_reversed: false });
    step(
        Command::Connect { link, from: id(), to: "Corporation".into() },
        "Account |, Person |(multiplicity=\"1\"), Corporation |",
    );
    step(Command::MoveEnd { id: id(), end: 1, to: 0 }, "Person |(multiplicity=\"1\"), Account |, Corporation |");
    step(Command::RemoveEnd { id: id(), end: 2 }, "Person |(multiplicity=\"1\"), Account |");
    step(
        Command::Reconnect { id: id(), end: 0, to: "Corporation".into() },
        "Corporation |(multiplicity=\"1\"), Account |",
    );
}

#[test]
fn a_plain_edge_becomes_an_omniedge_for_a_third_end() {
    let mut hands = Hands::on("a: Node  b: Node  c: Node\na -e:Edge(weight=2)-> b\n");
    assert_eq!(hands.connect("e", "c", "A further end"), "e");
    assert_eq!(hands.text(), "a: Node  b: Node  c: Node\ne: Omniedge(weight=2)[a | in Role, b | out Role, c | Role]\n");
}

#[test]
fn reconnecting_states_no_order_that_nobody_asked_for() {
    let mut hands = Hands::on("a: Node  b: Node  c: Node\na -e:Edge-> b\nb --> c\n");
    hands.perform(&Command::Reconnect { id: "e".into(), end: 1, to: "c".into() });
    assert_eq!(hands.text(), "a: Node  b: Node  c: Node\na -e:Edge-> c\nb --> c\n");
}

#[test]
fn what_is_dragged_into_a_container_takes_its_lines_along() {
    let mut hands = Hands::on(&format!("{BANK}p: Package\n"));
    let middle = hands.chart.shape("p").unwrap().middle();
    assert_eq!(hands.chart.container_at(middle, &["Person".into()].into(), false).owner.as_deref(), Some("p"));
    assert_eq!(hands.chart.container_at(hands.chart.shape("Account").unwrap().middle(), &[].into(), false).owner, None);
    hands.perform(&Command::Nest { ids: ids(&["Account", "Person"]), into: within("p"), by: None });
    assert_eq!(
        ["Person", "held"].map(|id| hands.chart.shape(id).unwrap().owner.clone()),
        [Some("p".into()), Some("p".into())]
    );
    assert!(hands.text().contains("// Who holds what.") && hands.text().contains("  // keep\n  Account: Class"));

    let before = hands.chart.shape("Person").unwrap().bounds;
    hands.perform(&Command::Nest { ids: ids(&["Person"]), into: Site::default(), by: Some([600.0, 0.0]) });
    let person = hands.chart.shape("Person").unwrap();
    assert_eq!(
        (person.bounds.x, &person.owner, &hands.chart.shape("held").unwrap().owner),
        (before.x + 600.0, &None, &None)
    );
}

#[test]
fn a_container_takes_only_what_its_type_allows() {
    let mut hands = Hands::on("node Shelf contains (Book); node Book; node Cat;\ns: Shelf");
    let refusal = hands.attempt(&Command::Add { tool: "Cat".into(), site: within("s") });
    assert!(matches!(refusal, Err(Refusal::Because(why)) if why.contains("may contain only `Book`")));
    assert_eq!(hands.session.undoable(), None);
}

#[test]
fn renaming_changes_what_the_title_shows() {
    let mut hands = Hands::on(BANK);
    hands.rename("Person", "Customer");
    assert_eq!(hands.text(), BANK.replace("Person", "Customer"));
    hands.rename("Customer", "Private customer");
    hands.rename("held", "holds");
    assert!(
        hands.text().contains("Customer:  Class(name=\"Private customer\")")
            && hands.text().contains("held: Association(name=\"holds\")")
    );
    assert_eq!(hands.session.caption("Customer").unwrap(), "Private customer");
    let taken = hands.edit("Customer", "Id", |input| *input = input.with_text("Account"));
    assert!(matches!(hands.attempt(&taken), Err(Refusal::Because(why)) if why.contains("Account")));
}

#[test]
fn each_type_of_value_has_its_field() {
    let types = "enum K { one, two }\nnode T { b : bool; i : int; f : float; s : string; k : K; l : locator; q : seq<int>; t : tup<K, bool>; }\n";
    let mut hands = Hands::on(&format!("{types}x: T\n"));
    hands.perform(&hands.edit("x", "b", |input| *input = Input::Flag(true)));
    [("i", "-7"), ("f", "2,5"), ("s", "say \"hi\""), ("k", "two"), ("l", "https://example.org")]
        .into_iter()
        .for_each(|(label, text)| drop(hands.set("x", label, text)));
    ["3", "1"].into_iter().for_each(|item| hands.append("x", "q", &[item]));
    hands.perform(&hands.edit("x", "q", |input| items(input).swap(0, 1)));
    hands.perform(&hands.edit("x", "t", |input| *input = super::hands::filled(input, &["two"])));
    let values = r#"b=true, i=-7, f=2.5, s="say \"hi\"", k=two, l="https://example.org", q=[1, 3], t=(two, false)"#;
    assert_eq!(hands.text(), format!("{types}x: T({values})\n"));

    assert!(hands.attempt(&hands.edit("x", "i", |input| *input = input.with_text("1.5"))).is_err());
    hands.perform(&hands.edit("x", "b", |input| *input = Input::Flag(false)));
    hands.set("x", "k", "one");
    assert_eq!(hands.text(), format!("{types}x: T({})\n", values.replace("b=true, ", "").replace(" k=two,", "")));
}

#[test]
fn an_open_attribute_is_text_unless_it_spells_a_value() {
    let mut hands = Hands::on("x: Node\n");
    for (name, text) in [("when", "2020-12"), ("count", "12"), ("code", "\"12\"")] {
        hands.set("x", "New attribute", name);
        hands.set("x", name, text);
        assert_eq!(hands.field("x", name).input.text(), text);
    }
    hands.perform(&hands.field("x", "count").removal.unwrap().command);
    assert_eq!(hands.text(), "x: Node(when=\"2020-12\", code=\"12\")\n");
}

#[test]
fn level_part_owner_and_ports_are_set_in_the_inspector() {
    let mut hands = Hands::on("a: Node\nb: Node\n");
    hands.set("a", "Level", "2");
    let port = hands.perform(&Command::AddPort { owner: Some("a".into()), direction: Direction::In });
    hands.rename(&port, "start");
    hands.perform(&Command::Decompose("a".into()));
    let into_a = hands.session.choices("b", &Key::Owner).into_iter().find(|offer| offer.label == "a").unwrap();
    hands.perform(&into_a.command);
    hands.connect("a.start", "b", "Edge");
    hands.set("a", "Part", "core");
    assert_eq!(
        hands.text().split_whitespace().collect::<Vec<_>>().join(" "),
        "part core { a: Node level 2 ports (in start) { b: Node a.start -:Edge-> b } }"
    );
}

#[test]
fn a_deleted_box_takes_its_lines_and_what_hangs_on_them() {
    let more = "other: Association[Account | AssociationEnd, Corporation | AssociationEnd]\n";
    let mut hands =
        Hands::on(&format!("{BANK}{more}:Constraint(type=\"xor\")[held | ConstraintEnd, other | ConstraintEnd]\n"));
    hands.perform(&Command::Delete(ids(&["Person"])));
    assert_eq!(
        hands.text(),
        format!("use uml;\n\n// Who holds what.\nAccount: Class   // keep\nCorporation: Class\n{more}")
    );
}

#[test]
fn what_is_copied_is_pasted_with_its_lines_and_its_shape() {
    let mut hands = Hands::on(BANK);
    let text = hands.session.copy(&ids(&["Account", "Person"]), Some(&hands.chart)).unwrap();
    let done = hands
        .attempt(&Command::Paste { text: text.clone(), site: Site { at: Some([900.0, 900.0]), ..Site::default() } })
        .unwrap();
    assert_eq!(done.selection, ["Account2", "Person2", "held2"]);
    assert!(hands.text().contains("Person2 | AssociationEnd(multiplicity=\"1\")"));
    let offset = |a: &str, b: &str| {
        [a, b]
            .map(|id| hands.chart.shape(id).unwrap().bounds)
            .map(|it| [it.x, it.y])
            .into_iter()
            .reduce(|a, b| [a[0] - b[0], a[1] - b[1]])
    };
    assert_eq!(offset("Account2", "Person2"), offset("Account", "Person"));

    let foreign = Hands::on("x: Node").attempt(&Command::Paste { text, site: Site::default() });
    assert!(matches!(foreign, Err(Refusal::Because(why)) if why.contains("Class")));
    assert_eq!(hands.perform(&Command::Duplicate(ids(&["held"]))), "held3");
    assert!(
        hands.text().contains("held3: Association[\n  Account |")
            || hands.text().contains("held3: Association[Account |")
    );
}

#[test]
fn the_chart_knows_what_is_under_the_pointer_and_what_lines_up() {
    let hands =
        Hands::on("a: Node -e:Edge-> b: Node\nc: Node\nlayout { a at (0, 0); b at (300, 0); c at (100, 200); }");
    let (chart, at) = (&hands.chart, |point| hands.chart.at(point, 6.0).map(|shape| &*shape.id));
    assert_eq!(
        [at([5.0, 5.0]), at(chart.shape("e").unwrap().middle()), at([200.0, 120.0])],
        [Some("a"), Some("e"), None]
    );
    assert_eq!(
        Vec::from_iter(chart.shape("e").unwrap().tips.iter().map(|(end, tip)| (*end, tip[0] > 150.0))),
        [(0, false), (1, true)]
    );
    assert_eq!(chart.enclosed([[500.0, 100.0], [-10.0, -10.0]]), ["a", "e", "b"]);
    let alignment = chart.align(&["c".into()].into(), [197.0, 30.0], 6.0);
    assert_eq!((alignment.by, alignment.guides.len()), ([200.0, 30.0], 1));
}

#[test]
fn a_rule_made_from_a_selection_matches_it() {
    let mut hands = Hands::on(&format!("{BANK}p: Package {{ q: Class ports (out o) }}\nq.o -:Dependency-> Person\n"));
    let rule = hands.attempt(&Command::MakeRule(ids(&["held", "p", "q"]))).unwrap().rule.unwrap();
    let made = hands.session.rules().iter().find(|known| known.runnable.name == rule).unwrap();
    assert_eq!(made.matches, Some(crate::MatchCount::Exactly(1)), "{}", hands.text());
    assert!(["Account", "Person", "held", "p", "q"].iter().all(|id| made.first_match.contains(&id.to_string())));
}

#[test]
fn placing_and_naming_are_one_step() {
    let mut hands = Hands::on("");
    hands.place("Node", "first", [0.0, 0.0]);
    hands.rename("first", "second");
    hands.session.undo();
    assert_eq!(hands.statements(), "first: Node\n");
    hands.session.undo();
    assert_eq!((hands.text(), hands.session.undoable()), ("", None));
}

#[test]
fn each_graph_of_an_element_can_be_drawn_into() {
    let mut hands = Hands::on("s: Node {\n  graph upper { a: Node }\n  graph lower { b: Node }\n}\n");
    let [x, y] = hands.chart.shape("b").unwrap().middle();
    hands.place("Node", "c", [x + 10.0, y]);
    let lower = hands.session.choices("a", &Key::Owner).into_iter().find(|offer| offer.label == "s, lower").unwrap();
    hands.perform(&lower.command);
    assert_eq!(["a", "b", "c"].map(|id| hands.chart.shape(id).unwrap().graph), [1, 1, 1]);
}

#[test]
fn a_link_runs_the_way_it_is_drawn_and_is_reversed_only_by_choice() {
    let mut hands = Hands::on("use activity;\na: Action  b: Action\n");
    hands.connect("a", "b", "Decision");
    assert!(hands.text().contains(":Decision[a | From, b | To]"), "{}", hands.text());
    let hands = Hands::on("node P; node T; edge In (P -> T); edge Out (T -> P);\np: P  t: T");
    assert_eq!(hands.offered("p", "t"), ["In"]);
    assert!(hands.session.connections("p", "t", Some("Out"))[0].is_reversed);
}

#[test]
fn what_is_cut_comes_back_in_its_part_and_between_its_old_targets() {
    let mut hands = Hands::on("part p {\n  a: Node\n  b: Node\n  a -e:Edge-> b\n}\n");
    let (before, text) = (hands.text().to_owned(), hands.session.copy(&ids(&["e"]), None).unwrap());
    hands.perform(&Command::Delete(ids(&["e"])));
    hands.perform(&Command::Paste { text: text.clone(), site: Site::default() });
    assert_eq!(hands.text(), before);
    let mut other = Hands::on("");
    other.perform(&Command::Paste { text, site: Site::default() });
    assert_eq!(other.text(), "a: Node\nb: Node\na -e:Edge-> b\n");
}

#[test]
fn the_contents_of_a_duplicate_keep_their_titles_and_can_be_reordered() {
    let mut hands = Hands::on("use relational;\nLoan: Table {\n  id: Column // key\n  due: Column\n}\n");
    hands.perform(&Command::Duplicate(ids(&["Loan"])));
    assert_eq!(["Loan2", "due2"].map(|id| hands.session.caption(id).unwrap()), ["Loan2", "due"]);
    hands.perform(&Command::MoveUp("due".into()));
    assert!(hands.text().contains("Loan: Table {\n  due: Column\n  // key\n  id: Column\n}"), "{}", hands.text());
}

#[test]
fn a_value_is_set_on_all_that_are_selected_and_have_it() {
    let mut hands = Hands::on("node A { n : int; } node B;\nx: A  y: A  z: B\n");
    let Command::Set { key, input, .. } = hands.edit("x", "n", |input| *input = input.with_text("3")) else { panic!() };
    hands.perform(&Command::SetEach { ids: ids(&["x", "y", "z"]), key, input });
    assert!(hands.text().ends_with("x: A(n=3)  y: A(n=3)  z: B\n"));
}

#[test]
fn a_value_on_a_line_of_its_own_goes_without_its_comment() {
    let mut hands = Hands::on("node A { n : int; s : string; }\nb: A(\n  n=2, // why two\n  s=\"y\" // why y\n)\n");
    hands.set("b", "n", "0");
    assert!(hands.text().ends_with("b: A(\n  // why two\n  s=\"y\" // why y\n)\n"), "{}", hands.text());
}
