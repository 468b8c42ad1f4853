//! Files as people save them: each gives the clean file's result, or a message that names the cause.

use crate::command::{Done, omnigraph};

/// One model with an accent in each format that is read, by its extension.
const CLEAN: [(&str, &str); 8] = [
    ("omni", "a: Node(name=\"Größe\")\na --> a\n"),
    (
        "json",
        "{ \"format\": \"omnigraph\", \"version\": 1,\n \"elements\": [{ \"id\": \"Größe\", \"kind\": \"node\" }] }\n",
    ),
    ("gxl", "<gxl>\n<graph id=\"g\"><node id=\"Größe\"/></graph>\n</gxl>\n"),
    ("graphml", "<graphml>\n<graph id=\"g\"><node id=\"Größe\"/></graph>\n</graphml>\n"),
    (
        "ecore",
        "<ecore:EPackage xmlns:ecore=\"http://www.eclipse.org/emf/2002/Ecore\" name=\"p\">\n\
         <eClassifiers xsi:type=\"ecore:EClass\" name=\"Größe\"/>\n</ecore:EPackage>\n",
    ),
    (
        "xmi",
        "<uml:Model xmlns:uml=\"http://www.omg.org/spec/UML/20131001\" xmi:id=\"m\">\n\
         <packagedElement xmi:type=\"uml:Class\" xmi:id=\"c\" name=\"Größe\"/>\n</uml:Model>\n",
    ),
    ("mmd", "classDiagram\nGröße \"1\" --> B\n"),
    ("puml", "@startuml\nGröße \"1\" --> B\n@enduml\n"),
];

fn converted(extension: &str, bytes: impl AsRef<[u8]>) -> Done {
    let (folder, name) = (tempfile::TempDir::new().unwrap(), format!("model.{extension}"));
    std::fs::write(folder.path().join(&name), bytes).unwrap();
    omnigraph(folder.path(), &["convert", &name, "--to", "json"], "")
}

/// `Ok` with the elements, or `Err` with what was said about them.
fn outcome(done: &Done) -> Result<serde_json::Value, &str> {
    let json = serde_json::from_str::<serde_json::Value>(&done.stdout).ok().filter(|_| done.stderr.is_empty());
    json.map(|json| json["elements"].clone()).ok_or(&done.stderr)
}

#[test]
fn other_encodings_line_ends_and_fences_mean_the_same() {
    for (extension, text) in CLEAN {
        let clean = converted(extension, text);
        assert!(outcome(&clean).is_ok() && clean.stdout.contains("Größe"), "{clean:?}");
        let utf16 =
            |unit: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            format!("\n```{extension}\n{text}```\n").into(),
            format!("````\r\n{text}````").into(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(outcome(&converted(&extension.to_uppercase(), bytes)), outcome(&clean), "{extension} {index}");
        }
    }
    let bare = converted("md", "```plantuml\nGröße \"1\" --> B\n```");
    assert_eq!(outcome(&bare), outcome(&converted("puml", CLEAN[7].1)));
}

#[test]
fn what_cannot_mean_the_same_is_named() {
    for (extension, text) in CLEAN {
        let clean = converted(extension, text);
        let variants = [
            (text.chars().map(|c| c as u8).collect::<Vec<u8>>(), "1252"),
            (text.replacen('"', "“", 1).replacen('"', "”", 1).into(), "straight"),
            (text.replace(' ', "\u{a0}").into(), "no-break space"),
            (text.replace("-->", "–>").into(), "plain"),
        ];
        for (bytes, cause) in variants {
            let done = converted(extension, bytes);
            assert!(outcome(&done) == outcome(&clean) || done.stderr.contains(cause), "{extension}, {cause}: {done:?}");
        }
        let empty = converted(extension, "\n");
        assert_eq!(empty.status == 1 && empty.stderr.contains("the file is empty"), extension != "omni", "{empty:?}");
    }
}

#[test]
fn a_literal_with_arguments_is_no_operation() {
    let done = converted("puml", "@startuml\nenum E {\nOPEN(\"o\"),\nnext()\n}\n@enduml");
    assert!(
        done.stdout.contains(r#""literals":["OPEN(\"o\")"]"#) && done.stdout.contains(r#""operations":["next()"]"#),
        "{done:?}"
    );
}
