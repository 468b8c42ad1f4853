//! What users have stored or scripted with a release keeps working: see `tests/released`.

use serde_json::Value;

use crate::command::{omnigraph, repository};

fn printed(args: &[&str]) -> String {
    let done = omnigraph(&repository().join("tests/released"), args, "");
    assert_eq!(done.status, 0, "{done:?}");
    done.stdout
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/released").join(name)).unwrap()
}

/// A later version may add keys, as a built-in language adds attributes.
fn holds(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(_), Value::Object(then)) => then.iter().all(|(key, value)| holds(&now[key], value)),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|it| holds(it.0, it.1))
        }
        _ => now == then,
    }
}

#[test]
fn each_stored_form_opens_whole() {
    let then: Value = serde_json::from_str(&sample("model.json")).unwrap();
    for file in ["model.omni", "model.json", "model.gxl", "model.graphml", "link.txt"] {
        let now: Value = serde_json::from_str(&printed(&["convert", file, "--to", "json"])).unwrap();
        for key in ["elements", "clipped", "layout", "rules"] {
            assert!(!then[key].is_null() && holds(&now[key], &then[key]), "{key} of {file}: {}", now[key]);
        }
        assert!(now["schema"].as_str().unwrap().contains(then["schema"].as_str().unwrap()), "{file}");
        printed(&["check", file]);
        assert!(printed(&["run", file]).contains("serial=9007199254740999"), "{file}");
    }
}

#[test]
fn the_commands_have_the_released_flags() {
    let help = printed(&["--help"]);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let with_flags = |command: &str| {
        let help = printed(&[command, "-h"]);
        let words = help.lines().flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
        let flags: Vec<&str> = words.map(|flag| flag.trim_end_matches(',')).filter(|flag| *flag != "-").collect();
        format!("{command} {}\n", flags.join(" "))
    };
    let now: String = commands.filter(|command| !matches!(*command, "" | "help")).map(with_flags).collect();
    assert_eq!(now, sample("flags.txt"));
}
