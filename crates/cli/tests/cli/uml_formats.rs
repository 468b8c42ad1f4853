//! Ecore, XMI, Mermaid and PlantUML. Beside each foreign file in `tests/formats/uml` is `NAME.expected`, with its
//! warnings and its `.omni` text. `UPDATE_EXPECTED=1` writes those anew.

use std::collections::HashMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::command::{Done, files_in, name_of, omnigraph, repository};

const FOLDER: &str = "tests/formats/uml";
const DIAGRAMS: [&str; 2] = ["mermaid", "plantuml"];

fn foreign_files() -> Vec<PathBuf> {
    ["ecore", "uml", "xmi", "xml", "mmd", "puml"].iter().flat_map(|extension| files_in(FOLDER, extension)).collect()
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(repository().join(FOLDER).join(name)).unwrap()
}

fn convert(text: &str, options: &[&str]) -> Done {
    let done = omnigraph(&repository(), &[&["convert", "-"], options].concat(), text);
    assert_eq!(done.status, 0, "{}", done.stderr);
    done
}

fn warnings(done: &Done) -> Vec<&str> {
    done.stderr.lines().filter(|line| line.starts_with("warning: ")).collect()
}

fn assert_valid(text: &str) {
    let done = omnigraph(&repository(), &["check", "-"], text);
    assert_eq!(done.status, 0, "{}", done.stderr);
}

fn elements(text: &str, options: &[&str]) -> Vec<Value> {
    let model: Value = serde_json::from_str(&convert(text, &[&["--to", "json"], options].concat()).stdout).unwrap();
    model["elements"].as_array().unwrap().clone()
}

/// The elements without their ids and their order, and without the packages that lines and notes lie in.
fn meaning(text: &str) -> Vec<String> {
    let elements = elements(text, &[]);
    let by_id: HashMap<&Value, &Value> = elements.iter().map(|element| (&element["id"], element)).collect();
    fn describe(element: &Value, by_id: &HashMap<&Value, &Value>) -> Value {
        let end = |end: &Value| json!([end["role"], end["attrs"], describe(by_id[&end["target"]], by_id)]);
        let ends: Vec<Value> = element["ends"].as_array().into_iter().flatten().map(end).collect();
        let owner = by_id.get(&element["parent"]).filter(|_| ends.is_empty() && element["type"] != "Note");
        json!([element["type"], element["attrs"], ends, owner.map(|owner| describe(owner, by_id))])
    }
    let mut described: Vec<String> = elements.iter().map(|element| describe(element, &by_id).to_string()).collect();
    described.sort();
    described
}

#[test]
fn foreign_files_become_valid_uml_with_counted_losses() {
    for path in foreign_files() {
        let text = fixture(name_of(&path));
        let done = convert(&text, &[]);
        let found = format!("{}\n\n{}", warnings(&done).join("\n"), done.stdout);
        let expected = format!("{}.expected", path.display());
        if std::env::var_os("UPDATE_EXPECTED").is_some() {
            std::fs::write(&expected, &found).unwrap();
        }
        assert_eq!(found, std::fs::read_to_string(&expected).unwrap(), "{expected}");
        assert_valid(&done.stdout);
        let from_windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(convert(&from_windows, &[]).stdout, done.stdout, "{expected}");
    }
}

#[test]
fn a_model_comes_back_from_both_diagram_languages() {
    for format in DIAGRAMS {
        let model = fixture("everything.omni");
        let written = convert(&model, &["--to", format]);
        assert_eq!(written.stderr, "");
        assert_eq!(convert(&written.stdout, &[]).stderr, "");
        let (before, after) = (meaning(&model), meaning(&written.stdout));
        let changed: Vec<_> = after.iter().filter(|it| !before.contains(it)).collect();
        assert!(before == after, "{format}: {changed:#?}");
    }
}

#[test]
fn markup_comes_back_as_text() {
    for format in DIAGRAMS {
        // A visibility gets a space after it.
        let model = fixture("markup.omni").replace("\"#60", "\"# 60");
        let (before, after) = (meaning(&model), meaning(&convert(&model, &["--to", format]).stdout));
        let changed: Vec<_> = after.iter().filter(|it| !before.contains(it)).collect();
        assert!(before == after, "{format}: {changed:#?}");
    }
}

#[test]
fn writers_count_what_they_lose_and_take_other_languages() {
    let model = "use uml; node Tank { litres: int; } t: Tank(litres=3) level 1 ports (out drain)
        t.drain -:Edge-> a: Class -g:Generalization-> b: Class
        :GeneralizationSet(name=\"kind\")[g | GeneralizationSetEnd]";
    for format in DIAGRAMS {
        let done = convert(model, &["--to", format]);
        for piece in ["<<Tank>>", "litres = 3", "t --> a", "b <|-- a"] {
            assert!(done.stdout.contains(piece), "{piece} in {}", done.stdout);
        }
        for piece in ["as a stereotype: 1 (`Tank`)", "levels left out: 1 (`t`)", "1 (`drain`)", "1 (`kind`)"] {
            assert!(done.stderr.contains(piece), "{piece} in {}", done.stderr);
        }
    }
}

#[test]
fn what_uml_forbids_is_mended_and_reported() {
    for (lines, warning) in [
        ("A <|-- B\nB <|-- C\nC <|-- D\nD <|-- A", "generalizations that close a circle, read as dependencies: 1"),
        ("A *--* B", "aggregations left out at a second end or in an n-ary association: 1 (`A - B`)"),
        ("A \"*\" *-- B", "compositions with several wholes, read as shared aggregations: 1"),
        ("class B\nA ..|> B", "realizations of what is no interface, read as dependencies: 1"),
        ("package P {\n}\nP <-- A", "lines at packages, read as dependencies: 1 (`P - A`)"),
        ("<> d\nd -- A", "relations left out because `uml` cannot join their ends: 1"),
        ("A +-- B\nB +-- A", "arrowheads that `uml` does not have left out: 1"),
        ("class A\nwhat is this", "lines left out because they are not understood: 1 (`what is this`)"),
        ("class A\n@enduml\n@startuml\nclass B", "diagrams after the first left out: 1"),
    ] {
        let done = convert(&format!("@startuml\n{lines}\n@enduml\n"), &[]);
        assert!(done.stderr.contains(warning), "{lines}: {}", done.stderr);
        assert_valid(&done.stdout);
    }
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    let deep = format!("@startuml\n{}", "package p {\n".repeat(300));
    for (text, line, cause) in [
        ("<?xml version='1.0'?>\n<XMI xmi.version='1.2'><XMI.content/></XMI>", 2, "XMI 1.2"),
        ("<notation:Diagram xmi:version='2.0'/>", 1, "neither a UML model nor an Ecore package"),
        ("classDiagram\nclass A {\n+x\nclass B {\n}", 2, "this class has no closing `}`"),
        ("classDiagram\nA --> B\nA <|--\n", 3, "expected a name, found the end of the line"),
        ("classDiagram\nA => B", 2, "expected an arrow"),
        ("classDiagram\nnote \"open", 2, "has no closing"),
        ("%% a comment\nflowchart LR\nA --> B", 2, "only a `classDiagram`"),
        ("@startuml\nclass A {\nx\n@enduml", 2, "this class has no closing `}`"),
        ("@startuml\nclass A\nA -->\n@enduml", 3, "this arrow leads to no class"),
        ("@startuml\n}\n@enduml", 2, "closes nothing"),
        ("@startuml\nnote as N\ntext\n@enduml", 2, "no `end note`"),
        ("@startuml\nparticipant Ann\n@enduml", 2, "another kind of diagram"),
        ("@startmindmap\n* root\n@endmindmap", 1, "starts no class diagram"),
        (&deep, 259, "the limit of 256"),
    ] {
        let done = omnigraph(&repository(), &["convert", "-"], text);
        assert!(
            done.status == 1 && done.stderr.contains(cause) && done.stderr.contains(&format!(":{line}:")),
            "{done:?}"
        );
    }
}

#[test]
fn omni_text_is_not_taken_for_a_diagram() {
    for text in ["classDiagram: Node", "pie -:Edge-> a: Node pie: Node", "@start -:Edge-> @end start: Node end: Node"] {
        assert_eq!(elements(text, &[])[0]["attrs"], json!({}), "{text}");
    }
}

#[test]
fn pasted_spaces_and_old_line_ends_mean_the_same() {
    for name in ["zoo.mmd", "campus.puml"] {
        let text = fixture(name);
        let pasted = text.replace("animals 0", "animals\u{a0}0").replace("  ", "\u{a0} ").replace('\n', "\r");
        assert_eq!(meaning(&pasted), meaning(&text), "{name}");
    }
}

#[test]
fn a_diagram_is_found_in_markdown() {
    let text = "# Design\n```mermaid\npie\n```\nText\n```mermaid\nclassDiagram\nA <|-- B\n```\nMore text";
    assert_eq!(meaning(text), meaning("classDiagram\nA <|-- B"));
}

#[test]
fn a_big_import_has_a_small_top_view_with_its_chief_classes() {
    let mut text = String::from("@startuml\n");
    for index in 1..400 {
        let class = format!("p{}.C{index}", index % 4);
        text += &format!("{class} --|> base.Root\n{class} --> p{}.C{}\n", index / 3 % 4, index / 3);
    }
    let top = elements(&text, &["--level", "3"]);
    let (boxes, lines): (Vec<_>, Vec<_>) = top.iter().partition(|element| element["kind"] == "node");
    assert!(
        (15..=30).contains(&boxes.len()) && (15..=45).contains(&lines.len()),
        "{} and {}",
        boxes.len(),
        lines.len()
    );
    for name in ["Root", "p0", "p1", "p2", "p3"] {
        assert!(boxes.iter().any(|element| element["attrs"]["name"] == name), "{name}");
    }
    assert!(elements(&text, &["--level", "4"]).is_empty());
}

#[test]
fn damaged_files_are_refused_or_give_valid_models() {
    let mut seed = 1usize;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
        (seed >> 8) % bound
    };
    let mut read = 0;
    for path in foreign_files() {
        let original: Vec<char> = fixture(name_of(&path)).chars().collect();
        for _ in 0..rounds() {
            let mut text = original.clone();
            for _ in 0..=below(3) {
                let (at, from) = (below(text.len() - 40), below(original.len() - 40));
                let piece = if below(4) == 0 { vec!['é'] } else { original[from..from + below(12)].to_vec() };
                text.splice(at..at + below(12), piece);
            }
            let text: String = text.into_iter().collect();
            let Ok(file) = omnigraph_engine::read("damaged", text.as_bytes()) else { continue };
            if file.text() != text {
                assert_valid(file.text());
                read += 1;
            }
        }
    }
    assert!(read > 20, "only {read} were read");
}

/// `FUZZ_ROUNDS` asks for a longer search.
fn rounds() -> usize {
    std::env::var("FUZZ_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap())
}

#[test]
fn markdown_may_start_with_html() {
    let readme = "<!-- badges -->\n<p align=\"center\">logo</p>\n\n```mermaid\nclassDiagram\nA <|-- B\n```\n";
    assert_eq!(meaning(readme), meaning("classDiagram\nA <|-- B\n"));
}

#[test]
fn a_line_may_hold_several_literals() {
    let role = |body: &str| meaning(&format!("@startuml\nenum Role {{{body}}}\n@enduml\n"));
    assert_eq!(role(" ADMIN, USER "), role("\nADMIN\nUSER\n"));
}

#[test]
fn sequence_diagrams_and_type_arguments_get_a_warning() {
    let said = |text| convert(text, &[]).stderr;
    assert!(said("@startuml\nAnn -> Bob: hello\n@enduml\n").contains("sequence diagram"));
    assert_eq!(said("@startuml\nclass Ann\nAnn -> Bob\n@enduml\n"), "");
    assert!(said("classDiagram\nclass Repo~T~\nRepo~User~ <|-- Users\n").contains("`Repo<User>`"));
}
