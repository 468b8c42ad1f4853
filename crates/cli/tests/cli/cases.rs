//! Runs the cases in `tests/cases`, whose README says how they are written.

use std::path::Path;

use serde_json::Value;

use crate::command::{Done, files_in, name_of, omnigraph};

#[test]
fn language() {
    run_folder("language");
}

#[test]
fn rules() {
    run_folder("rules");
}

#[test]
fn shapes() {
    run_folder("shapes");
}

#[test]
fn hierarchy() {
    run_folder("hierarchy");
}

#[test]
fn workloads() {
    run_folder("workloads");
}

fn run_folder(name: &str) {
    let mut failures = Vec::new();
    for path in files_in(&format!("tests/cases/{name}"), "omni") {
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.contains("\n//> "), "{path:?} runs nothing");
        for block in text.split("\n//> ").skip(1) {
            let mut args = shlex::split(block.lines().next().unwrap()).unwrap();
            if matches!(&*args[0], "run" | "convert") && !args.iter().any(|arg| arg == "--to" || arg == "--stats") {
                args.extend(["--to".into(), "json".into()]);
            }
            args.push(name_of(&path).into());
            let folder = path.parent().unwrap();
            let step = Step { done: omnigraph(folder, &args, ""), folder, args };
            let mut checks: Vec<&str> = block.lines().filter_map(|line| line.strip_prefix("//< ")).collect();
            if !checks.iter().any(|check| check.starts_with("exit ")) {
                checks.insert(0, "exit 0");
            }
            if let Some(failed) = checks.into_iter().find(|check| !step.holds(check)) {
                failures.push(format!(
                    "{:?}: `{failed}` does not hold\n{}{}",
                    step.args, step.done.stdout, step.done.stderr
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

struct Step<'a> {
    folder: &'a Path,
    args: Vec<String>,
    done: Done,
}

impl Step<'_> {
    fn holds(&self, check: &str) -> bool {
        let (verb, rest) = check.split_once(' ').unwrap_or((check, ""));
        // The model's text may repeat the case's own lines, which must not satisfy them.
        let output: String = self.done.stdout.split_inclusive('\n').filter(|line| !line.starts_with("//<")).collect();
        let text = rest.replace("\\n", "\n").replace("\\t", "\t");
        match verb {
            "exit" => self.done.status.to_string() == rest,
            "stdout" => output.contains(&text),
            "stderr" => self.done.stderr.contains(&text),
            "quiet" => !self.done.stderr.contains("warning"),
            "stat" => rest.split_once(' ').is_some_and(|(key, value)| spelled(&json(&output)[key]) == value),
            "unchanged" => {
                elements(&output)
                    == elements(&self.call(&["convert", "--to", "json", self.args.last().unwrap()], "").stdout)
            }
            "valid" => self.call(&["check", "-"], &self.written_as("omni")).status == 0,
            "roundtrip" => ["omni", "json"].into_iter().all(|format| {
                let again = self.call(&["convert", "--to", "json", "-"], &self.written_as(format));
                without_ids(elements(&again.stdout)) == without_ids(elements(&output))
            }),
            _ => holds_of_graph(verb, &shlex::split(rest).unwrap(), &elements(&output)),
        }
    }

    fn call(&self, args: &[&str], input: &str) -> Done {
        omnigraph(self.folder, args, input)
    }

    fn written_as(&self, format: &str) -> String {
        let args: Vec<&str> = self.args.iter().map(|arg| if arg == "json" { format } else { arg }).collect();
        self.call(&args, "").stdout
    }
}

fn holds_of_graph(verb: &str, words: &[String], elements: &[Value]) -> bool {
    let label = |id: &Value| {
        let name = elements.iter().find(|element| element["id"] == *id).map(|element| &element["attrs"]["name"]);
        spelled(name.filter(|name| name.as_str().is_some_and(|name| !name.is_empty())).unwrap_or(id))
    };
    let has = |item: &Value, pairs: &[String]| {
        pairs.iter().all(|pair| pair.split_once('=').is_some_and(|(key, value)| spelled(&item["attrs"][key]) == value))
    };
    let mut all_ends = elements.iter().flat_map(ends);
    match verb {
        "count" => {
            let counts = |element: &&Value| {
                (element["kind"] == words[0] || element["type"] == words[0]) && has(element, &words[2..])
            };
            elements.iter().filter(counts).count().to_string() == words[1]
        }
        "ends" => all_ends.count().to_string() == words[0],
        "joins" => elements.iter().any(|it| {
            it["type"] == words[0] && ends(it).iter().map(|end| label(&end["target"])).eq(words[1..].to_vec())
        }),
        "end" => {
            all_ends.any(|end| end["role"] == words[0] && label(&end["target"]) == words[1] && has(end, &words[2..]))
        }
        "inside" => elements.iter().any(|element| [label(&element["id"]), label(&element["parent"])] == words),
        _ => panic!("there is no check `{verb}`"),
    }
}

/// With positions for ids, since the printer may name what was anonymous.
fn without_ids(mut elements: Vec<Value>) -> Vec<Value> {
    let ids: Vec<Value> = elements.iter().map(|element| element["id"].clone()).collect();
    let renumber = |id: &mut Value| *id = ids.iter().position(|known| known == id).into();
    for element in &mut elements {
        element["anonymous"].take();
        ["id", "parent"].into_iter().for_each(|key| renumber(&mut element[key]));
        element["ends"].as_array_mut().into_iter().flatten().for_each(|end| renumber(&mut end["target"]));
    }
    elements
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_default()
}

fn elements(text: &str) -> Vec<Value> {
    json(text)["elements"].as_array().unwrap_or_else(|| panic!("this is not the JSON form: {text}")).clone()
}

fn ends(element: &Value) -> &[Value] {
    element["ends"].as_array().map_or(&[], Vec::as_slice)
}

fn spelled(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
