//! `▮` is the cursor.

use alloc::{format, string::String, vec, vec::Vec};

use omnigraph_graph::Labels;

use crate::{Completion, File, Index};

const LANGUAGE: &str = "enum Kind { plain, shared }
// Anything with a name.
abstract node Named { name : string; }
node Class extends Named {
  kind : Kind = plain; // how it is owned
  final : bool;
}
node Step ports (in start, out done);
node Flow contains (Step);
edge Next (Step -> Step);
edge Owns (Class -> Class);
omniedge Link (End+);
role End (Class) { many : bool; }
role Far extends End;
role Other;
a: Class  `the b`: Class  s: Step ports (out extra)
shape Run(p) ::= { }
// Does nothing.
rule idle(n: int) { pattern { } }
";

fn at<T>(marked: &str, ask: impl FnOnce(&Index, &str, usize) -> T) -> T {
    let marked = format!("{LANGUAGE}{marked}");
    let text = marked.replace('▮', "");
    ask(&Index::load(vec![File::new("m", &*text)], &mut &[][..]), &text, marked.find('▮').unwrap())
}

fn options(marked: &str) -> Vec<Completion> {
    at(marked, |index, text, offset| index.document().complete(text, offset).options)
}

/// All that is offered, or if that is much, only what is likely.
fn offered(marked: &str) -> String {
    let all = options(marked);
    let shown = all.iter().filter(|option| all.len() < 20 || option.is_likely);
    shown.map(|option| &*option.insert).collect::<Vec<_>>().join(" ")
}

#[test]
fn half_typed_text_is_completed_with_what_fits() {
    let cases = [
        ("x: ▮", "Node Omniedge Class Step Flow Link"),
        ("x: Cl▮\ny: Class", "Node Omniedge Class Step Flow Link"),
        ("a -:▮", "Edge Next Owns"),
        ("a <-e:N▮- s", "Edge Next Owns"),
        ("a -:Owns-> ▮", "a `the b` s"),
        ("a --> s.▮", "start done extra"),
        (":Link[a | ▮", "End Far"),
        (":Link(x=1) [\n  a | End\n  :Class | F▮\n]", "End Far"),
        (":Omniedge[a | in ▮", "Role End Far Other"),
        (":Link[a | End(▮", "many="),
        (":Link[a | End, ▮", "a `the b` s"),
        ("x: Class(▮)", "name= kind= final="),
        ("x: Class(name=\"x, (y\", ▮", "kind= final="),
        ("x: Class(%{kind=▮", "plain shared"),
        ("x: Class(final=t▮)", "true false"),
        ("x: Class(kind=Kind.▮", "plain shared"),
        ("x: Class ▮", "level ports"),
        ("x: Class(name=\nnode T extends ▮", "Node Named Class Step Flow"),
        ("part p { q: Step }\na --> p::▮", "q"),
        ("use ▮", "uml activity statechart features dataflow relational orm gxl"),
        ("abstract ▮", "node omniedge edge role port graph"),
        ("node ▮", ""),
        ("node T shaped ▮", "Run"),
        ("rule r shaped ▮", "Run"),
        ("rule r { pattern { f: Flow { $X: ▮", "Run"),
        ("rule r { pattern { f: Flow { $X; $Y: Run(▮", "f"),
        ("rule r { pattern { :Flow { $X; } } replace { $▮", "X"),
        ("shape S(b, e) ::= { } | { m: Step; ▮", "b e m Run S"),
        ("shape S(b) ::= { Run(▮", "b"),
        ("role R ▮", "extends redefines"),
        ("omniedge O (End, ▮", "Role End Far Other"),
        ("node T { k : ▮", "bool int float string locator seq set bag tup Kind"),
        ("node T { k : set<Kind> = {▮", "plain shared"),
        ("style Class { line = ▮", "solid dashed dotted"),
        ("style Class { if kind == ▮", "plain shared"),
        ("style Class { if final { bold = true; } else { line = final ? solid : ▮", "solid dashed dotted"),
        ("style Class { label = self.▮", "name kind final"),
        ("layout { ▮", "a `the b` s flow method"),
        ("layout types { ▮", "Node Omniedge Edge Role Port Named Class Step Flow Next Owns Link End Far Other"),
        ("layout { method = ▮", "auto layered stress"),
        ("rule r { ▮", "pattern"),
        ("rule r { pattern { } ▮", "modify replace each"),
        ("rule r { pattern { x: Class; if { x.▮", "name kind final"),
        ("rule r { pattern { x: Class; if { x.kind != ▮", "plain shared x"),
        ("rule r { pattern { x: Step; x.▮", "start done"),
        ("rule r { pattern { ▮ later: Step; } }", "later negative if hom return"),
        ("rule r(p: Step) { pattern { x: Class; negative { y: Class; } } modify { delete(▮", "p x"),
        ("rule r { pattern { l: Link; } modify { l[:Class | e: ▮", "End Far"),
        ("rule r { pattern { x: Class; } modify { x(▮", "name= kind= final="),
        ("forbid f { :Link[a: Class | e: End]; if { e.▮", "many"),
        ("sequence all = idle(1)* ;> [▮", "idle true false if in"),
        ("sequence all = (made) = idle(1) && idle(▮", "a `the b` s made"),
        ("// x: ▮", ""),
        ("x: Class(name=\"a: ▮\")", ""),
    ];
    let wrong = cases.iter().map(|&(text, wanted)| (text, wanted, offered(text))).filter(|case| case.1 != case.2);
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[test]
fn what_fits_best_comes_first_and_patterns_take_abstract_types() {
    let likely = |text| options(text).into_iter().filter(|it| it.is_likely).map(|it| it.label).collect::<Vec<_>>();
    assert_eq!(likely("f: Flow { :▮"), ["Step"]);
    assert_eq!(likely(":Link[:▮"), ["Class"]);
    assert_eq!(likely("s -:▮"), ["Next"]);

    let offers = |text, label| options(text).iter().any(|option| option.label == label);
    assert!(offers("rule r { pattern { x: ▮", "Named") && !offers("rule r { pattern { } modify { x: ▮", "Named"));
    assert!(offers("style Next { ▮", "head") && !offers("style Class { ▮", "head"));
    assert!(offers("ru▮", "rule") && offers("x: Class { }\nru▮", "rule"));
}

#[test]
fn a_hover_shows_the_declaration_and_its_comment() {
    let hover =
        |text| at(text, |index, _, at| index.hover("m", at)).map(|it| [it.code, it.comment, it.origin].join("|"));
    let cases = [
        ("node T extends Na▮med;", "abstract node Named { name : string; }|Anything with a name.|"),
        (":Class(▮kind=shared)", "kind : Kind = plain|how it is owned|An attribute of `Class`."),
        (":Class(kind=shared▮)", "Kind.shared||"),
        ("`the ▮b` --> s", "`the b`: Class||"),
        ("a --> s.do▮ne", "out done: Port||A port of `Step`."),
        ("sequence q = id▮le(1);", "rule idle(n: int)|Does nothing.|"),
        ("rule r { pattern { x: Class -:Owns-> y: Named; ▮y; } }", "y: Named||A variable."),
        (":No▮de", "node Node||A built-in type. It takes any attribute."),
    ];
    cases.into_iter().for_each(|(text, wanted)| assert_eq!(hover(text).as_deref(), Some(wanted), "{text}"));
    assert_eq!(hover(":Unkn▮own"), None);
    assert!(hover("use u▮ml;").unwrap().starts_with("uml|UML class diagrams"));
}

#[test]
fn a_definition_may_be_in_a_built_in_language() {
    let (file, range) = at("use uml; broken( \n:Pack▮age", |index, _, offset| index.definition("m", offset)).unwrap();
    assert_eq!(file.name(), "<uml>");
    assert!(file.text()[range.start - "node ".len()..].starts_with("node Package "));
}

#[test]
fn the_cursor_points_at_the_innermost_element() {
    let id = |index: &Index, _: &str, offset| {
        Some(Labels::new(index.document().graph()).id(index.element_at("m", offset)?).into_owned())
    };
    let cases = [
        ("f: Flow { x: St▮ep }", Some("x")),
        ("f: Flow { x: Step  ▮ }", Some("f")),
        ("l: Link[▮a | End]", Some("a")),
        ("l: Link[a | E▮nd]", Some("l")),
        ("a -o:Owns-▮> a", Some("o")),
        ("a --> s.d▮one", Some("s.done")),
        ("layout { ▮s at (0, 0); }", Some("s")),
        ("rule r { pattern { ▮a: Class; } }", None),
    ];
    cases.into_iter().for_each(|(text, wanted)| assert_eq!(at(text, id).as_deref(), wanted, "{text}"));
}
