//! Renaming changes a name, and nothing else.

use std::path::Path;

use omnigraph_engine::graph::View;
use omnigraph_engine::{File, Severity};
use omnigraph_lang::{Context, Document, Symbol};

use crate::dice::check;
use crate::dump::dump;

/// A model for each file of the examples and the cases, and for each built-in language as a user's own text.
fn documents() -> Vec<Document> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders = ["public/examples", "public/examples/traceability", "crates/lang/languages"].map(String::from);
    let cases = ["hierarchy", "language", "rules"].map(|subject| format!("tests/cases/{subject}"));
    let mut documents = Vec::new();
    for folder in folders.iter().chain(&cases) {
        let paths = std::fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path());
        let read = |path: &Path| Some(File::new(path.file_name()?.to_str()?, std::fs::read_to_string(path).ok()?));
        let mut files: Vec<File> = paths.filter_map(|path| read(&path)).collect();
        files.sort_by(|a, b| a.name().cmp(b.name()));
        documents.extend(files.iter().map(|file| Document::load(vec![file.clone()], &mut &files[..])));
    }
    documents.retain(|document| !document.has_errors());
    documents
}

#[test]
fn renaming_anything_gives_the_same_model_under_that_name() {
    let indexes: Vec<_> = documents().iter().map(Document::index).collect();
    assert!(indexes.len() > 40);
    check(600, |dice| {
        let index = &indexes[dice.below(indexes.len())];
        let Some(symbol) = dice.pick_from(index.symbols()) else { return };
        let (document, old, new) = (index.document(), symbol.name(), dice.pick(&["Zq9", "zq 9", "zq9é"]));
        if let Err(why) = index.check_renamable(&symbol) {
            let reasons = ["built-in language", "is built in", "absent part", "bare `pattern`", "its own style"];
            return assert!(reasons.iter().any(|reason| why.contains(reason)), "{symbol:?}: {why}");
        }
        let context = format!("{symbol:?} in {}", document.files().next().unwrap().name());
        let files = index.rename(&symbol, new).unwrap_or_else(|why| panic!("{context}: {why}"));
        let renamed = document.reload(&files);
        let count = |document: &Document| (document.diagnostics().len(), document.violations().len());
        assert!(!renamed.has_errors() && count(&renamed) <= count(document), "{context}");

        // A built-in type that the old name hid gets its own name back.
        let restored = |text: String| text.replace(new, old).replace(&format!("uml.{old}"), old).replace('`', "");
        let lines =
            |document: &Document| dump(&View::new(document.graph())).into_iter().map(restored).collect::<Vec<_>>();
        assert_eq!(lines(&renamed), lines(document), "{context}");
        let texts = |document: &Document| document.files().map(|it| restored(it.text().into())).collect::<Vec<_>>();
        assert_eq!(texts(&renamed), texts(document), "{context}");
        assert_ne!(files, document.files().cloned().collect::<Vec<_>>(), "{context}");
    });
}

/// `§` marks the names that must change, from `old` to `new`.
fn assert_renames(marked: &[&str], symbol: &Symbol, new: &str, spelled: &str) {
    let files = |name: &str| -> Vec<File> {
        marked.iter().zip(0..).map(|(text, at)| File::new(format!("{at}.omni"), text.replace('§', name))).collect()
    };
    let document = Document::load(files(symbol.name()), &mut &[][..]);
    assert!(document.diagnostics().iter().all(|it| it.severity != Severity::Error), "{:?}", document.diagnostics());
    assert_eq!(document.rename(symbol, new), Ok(files(spelled)));
}

fn attribute(ty: &str, name: &str) -> Symbol {
    Symbol::Attribute(ty.into(), name.into())
}

#[test]
fn an_attribute_is_told_from_its_namesakes_by_type() {
    let text = r#"node A { § : int; } node B { n : int; } node C { § : int; } node D extends A, C { § : int = 2; }
        a: A(§=1)  b: B(n=1)  d: D(§=3)  n: Node(n=4) // n
        style A { label = §; if self.§ > 1 { bold = true; } }  style B { label = n; }
        rule r { pattern { x: D(§=3); n: B; if { has(x, "§"); } } modify { eval { x.§ += n.n; } } }"#;
    assert_renames(&[text], &attribute("C", "n"), "size", "size");
}

#[test]
fn every_kind_of_mention_follows() {
    let ty = r#"node §; node S extends § contains (§); edge E (§ -> §); role R (§);  a: § style § { fill = red; }
        forbid f { :§ -:E-> :S; } rule r(x: §) : (§) { pattern { if { typeof(x) == "§"; } return(x); } }"#;
    assert_renames(&[ty], &Symbol::Type("T".into()), "Thing", "Thing");

    let element = "§: Node ports (in p)  :Omniedge[§ | R, @§.p | R]  layout { § at (0, 0); }
        rule r(a: Node) { pattern { a; } } sequence s = r(§) && in § { true };";
    assert_renames(&[element], &Symbol::Element("a".into()), "my node", "`my node`");

    let literal = "enum K { §, b } enum L { a, c } node N { k : K = §; l : L = a; }  :N(k=K.§, l=a)
        rule r { pattern { a: N; if { a.k == §; } } }";
    assert_renames(&[literal], &Symbol::Literal("K".into(), "a".into()), "true", "`true`");

    let port = "node F ports (in §); node G ports (in p);  f: F  g: G  f.§ --> g.p
        rule r { pattern { x: F; y: G; x.§ --> y.p; if { degree(x.§) > 0; } } }";
    assert_renames(&[port], &Symbol::Port("F".into(), "p".into()), "start", "start");
}

#[test]
fn declarations_that_two_files_repeat_are_renamed_in_both() {
    let texts = ["node T {\n  § : int;\n}\n:T(§=1)", "part p;\n node T {\n      § : int;\n }\n:T(§=2)"];
    assert_renames(&texts, &attribute("T", "n"), "count", "count");
    assert_renames(&["node § { n : int; }", "open node §; :§"], &Symbol::Type("T".into()), "U", "U");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let refusal = |text, symbol: Symbol, new| Document::parse(File::new("m", text)).rename(&symbol, new).unwrap_err();
    let ty = |name: &str| Symbol::Type(name.into());
    assert_eq!(refusal("node A; node B;", ty("A"), "B"), "there is a type `B` already");
    assert_eq!(refusal("node A;", ty("A"), " "), "a name cannot be empty");
    assert_eq!(refusal("a: Node", ty("Node"), "N"), "`Node` is built in");
    assert_eq!(refusal("use uml; :Class", ty("Class"), "K"), "`Class` belongs to the built-in language `uml`");
    assert!(refusal("node A; node C extends Oops;", ty("A"), "B").starts_with("the text has errors"));
    let misfit = Document::parse(File::new("m", "node A; :Oops")).rename(&ty("A"), "Oops");
    assert_eq!(misfit.unwrap()[0].text(), "node Oops; :Oops", "an instance that does not fit hides no mention");

    let colour = "node A { tint : string; }\nstyle A { fill = tint; }";
    assert_eq!(refusal(colour, attribute("A", "tint"), "red"), "`red` means something else already, near m:2");
    let below = "node A { x : int; } node B extends A { y : int; }";
    assert!(refusal(below, attribute("A", "x"), "y").starts_with("`y` means something else"));
    let shared = "node A { x : int; } node B { x : int; } style A, B { label = x; }";
    assert!(refusal(shared, attribute("A", "x"), "y").starts_with("the style at m:1 uses `x` for another type"));
}

#[test]
fn mentions_say_where_they_stand() {
    let text = "use uml; :Class style Class { fill = red; } rule r { pattern { :Class; } }";
    let mentions = Document::parse(File::new("m", text)).mentions(&Symbol::Type("Class".into()));
    let found: Vec<_> = mentions.iter().map(|it| (it.file.name(), it.is_definition, it.context.clone())).collect();
    let own = [Context::Graph, Context::Style, Context::Rule("r".into())].map(|context| ("m", false, context));
    assert_eq!(found, [&own[..], &[("<uml>", true, Context::Types)]].concat());
    assert!(mentions.iter().all(|it| &it.file.text()[it.range.clone()] == "Class"));
}
