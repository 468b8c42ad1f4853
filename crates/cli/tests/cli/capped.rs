//! The cases of `tests/limits.json`, under a cap on memory and time. The npm package gets the same ones.
//!
//! A case's text is a list of pieces, each alone or with a number of repeats, in which `#` counts up. It is refused with
//! the words of `refusal`, or else runs `exec` within a `budget` and is written again.

use std::io::ErrorKind;
use std::net::TcpListener;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

use crate::command::repository;

/// Enough for an unoptimised build on a slow machine, and far too little for anything quadratic in 100,000.
const CAPS: &str = "ulimit -v 1500000 2>/dev/null; ulimit -t 120; exec \"$@\"";

fn capped(folder: &Path, args: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new("sh");
    command.args(["-c", CAPS, "sh", env!("CARGO_BIN_EXE_omnigraph")]).args(args).current_dir(folder);
    let Output { status, stdout, stderr } = command.env("NO_COLOR", "1").output().unwrap();
    (status.code(), String::from_utf8_lossy(&[stderr, stdout].concat()).into())
}

fn spelled(piece: &Value) -> String {
    match (piece[0].as_str(), piece[1].as_u64()) {
        (Some(text), Some(count)) if text.contains('#') => {
            (0..count).map(|n| text.replace('#', &n.to_string())).collect()
        }
        (Some(text), Some(count)) => text.repeat(count as usize),
        _ => piece.as_str().unwrap().into(),
    }
}

#[test]
fn each_limit_is_named_and_wide_models_stay_within_the_caps() {
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(repository().join("tests/limits.json")).unwrap()).unwrap();
    let folder = tempfile::TempDir::new().unwrap();
    for case in cases.iter().filter(|case| case["only"] != "wasm") {
        let (name, text) = (&case["name"], case["text"].as_array().unwrap().iter().map(spelled).collect::<String>());
        std::fs::write(folder.path().join("model"), text).unwrap();
        if let Some(refusal) = case["refusal"].as_str() {
            let (status, said) = capped(folder.path(), &["check", "model"]);
            assert!(status == Some(1) && said.contains(refusal), "{name}: {status:?} {said}");
            continue;
        }
        let flags =
            [("maxSteps", "--max-steps"), ("maxElements", "--max-elements"), ("maxSearchWork", "--max-search-work")];
        let budget = flags.iter().find_map(|(key, flag)| Some(format!("{flag}={}", case["budget"].get(key)?)));
        let mut args = vec!["run", "model", "--exec", case["exec"].as_str().unwrap(), "--stats"];
        args.extend(budget.as_deref());
        let (status, said) = capped(folder.path(), &args);
        let stopped = case["stopped"].as_str();
        assert_eq!(status, Some(if stopped.is_some() { 4 } else { 0 }), "{name}: {said}");
        let rewrites = format!("\"rewrites\":{},", case["rewrites"]);
        assert!(said.contains(stopped.unwrap_or_default()) && said.contains(&rewrites), "{name}: {said}");
        args[4] = "--in-place";
        assert_eq!(capped(folder.path(), &args).0, status, "{name}");
    }
}

#[test]
fn a_packed_file_is_refused_once_it_unpacks_past_the_limit() {
    let folder = tempfile::TempDir::new().unwrap();
    let pack = "head -c 270000000 /dev/zero | gzip -1 >model.gz";
    assert!(Command::new("sh").args(["-c", pack]).current_dir(&folder).status().unwrap().success());
    let (status, said) = capped(folder.path(), &["check", "model.gz"]);
    assert!(status == Some(1) && said.contains("256 MiB"), "{status:?} {said}");
}

#[test]
fn no_dtd_or_entity_is_fetched() {
    let (folder, listener) = (tempfile::TempDir::new().unwrap(), TcpListener::bind("127.0.0.1:0").unwrap());
    let site = format!("http://{}", listener.local_addr().unwrap());
    let gxl = format!(
        r#"<!DOCTYPE gxl SYSTEM "{site}/gxl.dtd" [<!ENTITY far SYSTEM "{site}/far"> <!ENTITY near SYSTEM "near.txt">]>
        <gxl><graph id="g"><node id="a"><attr name="text"><string>&far; &near;</string></attr></node></graph></gxl>"#
    );
    std::fs::write(folder.path().join("model.gxl"), gxl).unwrap();
    std::fs::write(folder.path().join("near.txt"), "private").unwrap();
    let (status, said) = capped(folder.path(), &["convert", "model.gxl"]);
    assert!(status == Some(0) && said.contains("a: Node") && !said.contains("private"), "{said}");
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}
