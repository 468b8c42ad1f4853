//! GXL, GraphML and GrGen.NET. Beside each file in `tests/formats/graphs` is `NAME.expected`, with its warnings and
//! what it becomes. `UPDATE_EXPECTED=1` writes those anew.

use std::path::{Path, PathBuf};

use crate::command::{Done, files_in, name_of, omnigraph, repository};

const FOLDER: &str = "tests/formats/graphs";

fn run(args: &[&str], input: &str) -> Done {
    omnigraph(&repository().join(FOLDER), args, input)
}

fn convert(file: &str, options: &[&str], input: &str) -> Done {
    let done = run(&[&["convert", file], options].concat(), input);
    assert_eq!(done.status, 0, "{file}: {}", done.stderr);
    done
}

fn assert_expected(path: &Path, found: &str) {
    let expected = format!("{}.expected", path.display());
    if std::env::var_os("UPDATE_EXPECTED").is_some() {
        std::fs::write(&expected, found).unwrap();
    }
    assert_eq!(found, std::fs::read_to_string(&expected).unwrap(), "{expected}");
}

fn foreign_files() -> Vec<PathBuf> {
    [files_in(FOLDER, "gxl"), files_in(FOLDER, "graphml")].concat()
}

#[test]
fn foreign_files_become_valid_models_with_counted_guesses() {
    for path in foreign_files() {
        let done = convert(name_of(&path), &[], "");
        let warnings: Vec<&str> = done.stderr.lines().filter(|line| line.starts_with("warning: ")).collect();
        assert_expected(&path, &format!("{}\n\n{}", warnings.join("\n"), done.stdout));
        assert_eq!(run(&["check", "-"], &done.stdout).status, 0, "{}", done.stdout);
    }
}

#[test]
fn models_come_back_whole_from_gxl() {
    for path in [foreign_files(), files_in("public/examples", "omni")].concat() {
        let path = path.to_str().unwrap();
        let back = convert("-", &["--to", "json"], &convert(path, &["--to", "gxl"], "").stdout);
        assert_eq!(back.stdout, convert(path, &["--to", "json"], "").stdout, "{path}");
        assert_eq!(back.stderr, "", "{path}");
    }
}

#[test]
fn a_foreign_file_keeps_what_our_attributes_have_no_room_for() {
    let written = convert("harbour.gxl", &["--to", "gxl"], "").stdout;
    let pieces = [
        r#"<attr name="length" kind="measured">"#,
        r#"<attr name="unit"><string>m</string></attr>"#,
        r#"<attr name="boats"><bag><int>12</int><int>12</int></bag></attr>"#,
        r#"<edge id="before" from="waits" to="moors">"#,
    ];
    pieces.iter().for_each(|piece| assert!(written.contains(piece), "{piece} in {written}"));
    let several = convert("seasons.gxl", &["--to", "gxl"], "").stdout;
    assert!(several.contains(r#"<graph id="summer""#) && several.contains(r#"<graph id="winter""#), "{several}");
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    let done = run(&["convert", "-"], "<gxl>\n<graph id=\"g\">\n<node id=\"a\">\n</graph></gxl>");
    assert_eq!(done.status, 1);
    assert!(done.stderr.contains(":4:") && done.stderr.contains("node"), "{}", done.stderr);
}

#[test]
fn the_metaschema_is_a_model_of_itself() {
    let shipped = "../../../public/examples/metaschema.omni";
    assert_eq!(run(&["check", shipped], "").status, 0);
    let derived = convert("-", &["--as", "schema-graph"], "use gxl;").stdout;
    assert!(std::fs::read_to_string(repository().join(FOLDER).join(shipped)).unwrap().contains(&derived));
    // The types that it describes are those that it is written in.
    let types = convert(shipped, &["--as", "types"], "").stdout;
    let in_own_terms = run(&["check", "-"], &derived.replace("use gxl;", &types));
    assert_eq!(in_own_terms.status, 0, "{}", in_own_terms.stderr);
}

#[test]
fn grgen_gets_a_model_rules_and_a_script() {
    let folder = tempfile::tempdir().unwrap();
    convert("ternary.omni", &["--to", "grgen", "-o", folder.path().to_str().unwrap()], "");
    let texts =
        ["gm", "grg", "grs"].map(|it| std::fs::read_to_string(folder.path().join(format!("ternary.{it}"))).unwrap());
    assert_expected(&repository().join(FOLDER).join("ternary.omni"), &texts.join("\n"));
}

#[test]
fn text_cannot_break_out_of_its_quotes_in_grshell() {
    let folder = tempfile::tempdir().unwrap();
    let model = r#"node A { text : string; } a: A(text="it's \")\nquit")"#;
    let done = convert("-", &["--to", "grgen", "-o", folder.path().to_str().unwrap()], model);
    assert!(done.stderr.contains("GrShell has no escapes"), "{}", done.stderr);
    let script = std::fs::read_to_string(folder.path().join("model.grs")).unwrap();
    assert!(script.contains(r#""text"="it's ”) quit")"#), "{script}");
}

#[test]
fn a_named_graph_is_not_taken_for_a_flowchart() {
    for model in ["graph G;\n", "graph LR;\na: Node\n"] {
        assert_eq!(run(&["check", "-"], model).status, 0, "{model}");
    }
    assert!(run(&["check", "-"], "graph LR;\n  A --> B[b]\n").stderr.contains("Mermaid"));
}

#[test]
fn a_rule_that_grgen_cannot_express_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let model = "rule fuse { pattern { a: Node; b: Node; } modify { merge(a, b); } }";
    let done = run(&["convert", "-", "--to", "grgen", "-o", folder.path().to_str().unwrap()], model);
    assert_eq!(done.status, 1);
    assert!(done.stderr.contains("`fuse`, which has a `merge`"), "{}", done.stderr);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

fn assert_has(text: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert!(text.contains(piece), "{piece} in {text}"));
}

const OWN: &str = r#"node P { name : string; sizes : seq<int>; } a: P(name="Ann", sizes=[1, 2]) b: P(name="Bob")"#;

#[test]
fn our_graphml_survives_new_ids() {
    let written = convert("-", &["--to", "graphml"], OWN).stdout;
    let renumbered = [("omni.", "k."), ("spelled", "s"), ("a\"", "n0\"")].iter().fold(written, |text, (old, new)| {
        ["id", "key"].iter().fold(text, |text, at| text.replace(&format!(" {at}=\"{old}"), &format!(" {at}=\"{new}")))
    });
    let back = convert("-", &["--to", "json"], &renumbered);
    assert_eq!((back.stdout, back.stderr), (convert("-", &["--to", "json"], OWN).stdout, String::new()));
}

#[test]
fn edits_in_yed_are_read() {
    let written = convert("-", &["--to", "graphml"], OWN).stdout;
    assert_has(&written, &[r#"x="0" y="0""#, r#"x="200" y="0""#]);
    let added = r#"<node id="n9"><data key="yed.node"><y:ShapeNode><y:Geometry x="5" y="300" width="40" height="40"/>
        <y:NodeLabel>New</y:NodeLabel></y:ShapeNode></data></node></graph>"#;
    let relabelled = written.replace("<y:NodeLabel>Ann", "<y:NodeLabel>Anna");
    let done = convert("-", &[], &relabelled);
    assert!(done.stdout.contains("\"Anna\"") && !done.stdout.contains("layout"), "{}", done.stdout);
    let done = convert("-", &[], &relabelled.replace(r#"x="200""#, r#"x="333""#).replace("</graph>", added));
    assert_has(&done.stdout, &["\"New\"", "b at (333, 0);", "n9 at (5, 300) size (40, 40);"]);
    assert_has(&done.stderr, &["changed in yEd", "replace the layout"]);
    assert_has(&convert("-", &[], &written.replace("omni.box", "box")).stderr, &["made in yEd are left out"]);
}

#[test]
fn an_edge_from_yed_follows_its_arrowhead() {
    let written = |source: &str| {
        let file = format!(
            r#"<graphml><key id="d" yfiles.type="edgegraphics"/><graph><node id="a"/><node id="b"/>
            <edge source="a" target="b"><data key="d"><y:ArcEdge><y:Arrows source="{source}" target="none"/></y:ArcEdge>
            </data></edge></graph></graphml>"#
        );
        convert("-", &["--to", "gxl"], &file).stdout
    };
    assert_has(&written("standard"), &[r#"from="b" to="a""#]);
    assert_has(&written("none"), &[r#"from="a" to="b" isdirected="false""#]);
}

#[test]
fn unknown_xml_and_doubtful_numbers_are_counted() {
    let gxl = r#"<gxl><graph id="g"><node id="a" label="A"><attr name="f"><float>1,000</float></attr></node>stray</graph></gxl>"#;
    assert_has(&convert("-", &[], gxl).stderr, &["1 (`label`)", "decimal point: 1 (`f`)", "1 (`stray`)"]);
    let graphml = r#"<graphml><key id="f" attr.type="double"/>
        <graph><node id="a" labels=":P"><data key="f">nan</data><foo/></node></graph></graphml>"#;
    assert_has(&convert("-", &[], graphml).stderr, &["1 (`labels`)", "1 (`foo`)", "not finite"]);
}

#[test]
fn valid_ids_are_written_back() {
    let gxl = r#"<gxl><graph id="g"><node id="_a"/><node id="n:1"/><edge from="_a" to="n:1"/></graph></gxl>"#;
    let graphml = r#"<graphml><graph id="g"><node id="0"/><node id="n0::n0"/>
        <edge id="0" source="0" target="n0::n0"/></graph></graphml>"#;
    for (format, file, edge) in [
        ("gxl", gxl, r#"<edge from="_a" to="n:1""#),
        ("graphml", graphml, r#"<edge id="0" source="0" target="n0::n0""#),
    ] {
        let done = convert("-", &["--to", format], file);
        assert_has(&done.stdout, &[edge]);
        assert_eq!(done.stderr, "");
        assert_eq!(convert("-", &["--to", "json"], &done.stdout).stdout, convert("-", &["--to", "json"], file).stdout);
    }
}

#[test]
fn the_path_of_a_schema_may_be_percent_encoded() {
    let (folder, graphs) = (tempfile::tempdir().unwrap(), repository().join(FOLDER));
    std::fs::copy(graphs.join("_books.gxl"), folder.path().join("my books.gxl")).unwrap();
    let shelf = std::fs::read_to_string(graphs.join("shelf.gxl")).unwrap().replace("_books.gxl", "my%20books.gxl");
    std::fs::write(folder.path().join("shelf.gxl"), shelf).unwrap();
    assert_eq!(omnigraph(folder.path(), &["convert", "shelf.gxl"], "").stdout, convert("shelf.gxl", &[], "").stdout);
}
