//! Reading and writing files: encodings, formats, `-o`, `--in-place`, and parts at URLs.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use tempfile::TempDir;

use crate::command::{Done, omnigraph};

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    fn run(&self, line: &str) -> Done {
        omnigraph(self.0.path(), &shlex::split(line).unwrap(), "")
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.0.path().join(name)).unwrap()).into()
    }
}

#[test]
fn encodings_are_told_from_the_content() {
    let text = "größe: Node(name=\"😀\")\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.as_bytes(),
        &utf16(u16::to_le_bytes, &marked),
        &utf16(u16::to_be_bytes, &marked),
        &utf16(u16::to_le_bytes, text),
    ] {
        assert_eq!(Folder::with(&[("a.txt", bytes)]).run("convert a.txt").stdout, text);
    }
    let done = Folder::with(&[("a.omni", b"a: Node\ngr\xf6\xdfe: Node")]).run("check a.omni");
    assert!(done.status == 1 && done.stderr.contains("a.omni:2:3") && done.stderr.contains("code page"), "{done:?}");
}

#[test]
fn the_output_file_tells_the_format() {
    let folder = Folder::with(&[("a.omni", b"a: Node --> :Node\n")]);
    for line in
        ["convert a.omni -o b.JSON", "convert b.JSON -o c.omni", "render a.omni -o d.svg", "render a.omni -o e.png"]
    {
        assert_eq!(folder.run(line).status, 0, "{line}");
    }
    assert_eq!(folder.read("c.omni"), "a: Node\na -:Edge-> :Node\n");
    assert!(folder.read("d.svg").contains("data-id=\"a\"") && folder.read("e.png").contains("PNG\r\n"));
}

#[test]
fn a_failed_command_leaves_the_output_file_alone() {
    let folder = Folder::with(&[("bad.omni", b"a: Nod"), ("out.omni", b"precious")]);
    assert_eq!(folder.run("convert bad.omni -o out.omni").status, 1);
    assert_eq!(folder.run("convert missing.omni -o out.omni").status, 1);
    assert_eq!(folder.read("out.omni"), "precious");
}

#[test]
fn wrong_usage_has_its_own_status() {
    let folder = Folder::with(&[("a.omni", b"")]);
    for line in [
        "",
        "check",
        "convert a.omni --to word",
        "convert a.omni -o a.png",
        "run a.omni --stats --to json",
        "run a.omni --seed x",
    ] {
        assert_eq!(folder.run(line).status, 2, "{line}");
    }
}

#[test]
fn text_written_to_another_folder_needs_no_other_file() {
    let folder = Folder::with(&[("in/a.omni", b"use \"types/t.omni\";\na: T\n"), ("in/types/t.omni", b"node T;\n")]);
    assert_eq!(folder.run("convert in/a.omni").stdout, "a: T\n\nnode T;\n");
    folder.run("convert in/a.omni -o in/b.omni");
    assert_eq!(folder.read("in/b.omni"), folder.read("in/a.omni"));
}

#[test]
fn each_change_goes_into_the_file_of_its_part() {
    let main = "part shop from \"parts/shop.omni\";\npart stock from \"parts/stock.omni\";\n\
                rule sell { pattern { o: Node --> i: Node; } modify { delete(i); o --> :Node(sold=true); } }\n";
    let (shop, stock) =
        (b"part shop;\norder: Node --> stock::item // wanted\n", b"// On the shelf.\nitem: Node\nspare: Node\n");
    let folder =
        Folder::with(&[("main.omni", main.as_bytes()), ("parts/shop.omni", shop), ("parts/stock.omni", stock)]);
    assert_eq!(folder.run("run main.omni --exec sell --in-place").status, 0);
    assert_eq!(folder.read("main.omni"), main);
    assert_eq!(folder.read("parts/shop.omni"), "part shop;\norder: Node // wanted\norder -:Edge-> :Node(sold=true)\n");
    assert_eq!(folder.read("parts/stock.omni"), "// On the shelf.\nspare: Node\n");
}

#[test]
fn a_part_can_live_at_a_url() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let site = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let request: Vec<String> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            let (status, body) = match request[0].split(' ').nth(1) {
                Some("/parts/far.omni") => ("200 OK", "part far;\nuse \"../types.omni\";\nx: Far\n"),
                Some("/types.omni") => ("200 OK", "node Far { n : int; }\n"),
                _ => ("404 Not Found", ""),
            };
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}", body.len())
                .unwrap();
        }
    });
    let text = format!(
        "part far from \"{site}/parts/far.omni\";\npart gone from \"{site}/gone.omni\";\n:Omniedge[far::x | Role, gone::y | Role]\n\
         pattern {{ x: Node; }} modify {{ delete(x); }}\n"
    );
    let folder = Folder::with(&[("a.omni", text.as_bytes())]);
    let done = folder.run("check a.omni");
    assert!(done.stdout.contains("1 node") && done.stderr.contains("404") && done.status == 0, "{done:?}");
    assert!(folder.run("check a.omni --offline").stdout.contains("0 nodes"));
    let done = folder.run("run a.omni --in-place");
    assert!(
        done.status == 1 && done.stderr.contains("nothing is written") && folder.read("a.omni") == text,
        "{done:?}"
    );
}

#[test]
fn json_without_a_schema_gets_open_types() {
    let json = br#"{ "format": "omnigraph", "version": 1, "elements": [
      { "id": "a", "kind": "node", "type": "Class", "attrs": { "name": "A" }, "level": 0, "parent": null },
      { "id": "a.done", "kind": "port", "type": "Port", "attrs": {}, "level": 0, "parent": "a" },
      { "id": "r", "kind": "omniedge", "type": "Link", "ends": [ { "role": "End", "target": "a.done", "direction": "in", "attrs": { "n": 1 } } ] }
    ] }"#;
    let expected = "open node Class;\nopen omniedge Link;\nopen role End;\n\na: Class(name=\"A\") ports (inout done)\nr: Link[a.done | in End(n=1)]\n";
    let folder = Folder::with(&[("a.json", json), ("uml.omni", b"use uml;")]);
    assert_eq!(folder.run("convert a.json").stdout, expected);
    assert!(
        folder
            .run("convert a.json uml.omni --to json")
            .stdout
            .contains(r#""name":"A","stereotype":"","isAbstract":false"#)
    );
}

#[test]
fn broken_json_is_refused_at_its_place() {
    let model = |rest: &str| {
        format!("{{ \"format\": \"omnigraph\", \"version\": 1, \"schema\": \"node T {{ n : int; }}\",\n{rest} }}")
    };
    for (json, place, cause) in [
        (model("\"elements\": [,]"), "2:14", "not valid JSON"),
        (model("\"elements\": [{ \"kind\": \"node\" }]"), "2:31", "missing field `id`"),
        (
            model(r#""elements": [{ "id": "a", "kind": "node", "type": "T", "attrs": { "n": "x" } }]"#),
            "2:72",
            "of type `int`",
        ),
        (
            model(r#""elements": [{ "id": "a", "kind": "omniedge", "ends": [{ "target": "b" }] }]"#),
            "2:14",
            "`b`, which is no element",
        ),
        (model("\"elements\": []").replace(": 1,", ": 2,"), "1:37", "a newer program"),
        ("{ \"nodes\": [] }".into(), "1:1", "no Omnigraph model"),
    ] {
        let done = Folder::with(&[("a.json", json.as_bytes())]).run("check a.json");
        assert!(
            done.status == 1 && done.stderr.contains(&format!("a.json:{place}")) && done.stderr.contains(cause),
            "{}",
            done.stderr
        );
    }
}
