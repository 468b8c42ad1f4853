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
    assert!(std::fs::read_to_string(repository().join(FOLDER).join(shipped)).unwrap().ends_with(&derived));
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
