//! Checks the files in `tests/problems`. A comment such as `// error: some words` expects one problem on its line, with
//! those words in its message or its hint; a line without one expects none.

use crate::command::{files_in, name_of, omnigraph};

const SEVERITIES: [&str; 4] = ["error", "violation", "warning", "note"];

#[test]
fn every_problem_is_reported_once_at_its_line() {
    let mut failures = Vec::new();
    for path in files_in("tests/problems", "omni") {
        let done = omnigraph(path.parent().unwrap(), &["check", name_of(&path)], "");
        assert_eq!(done.status, 1, "{done:?}");
        for (line, text) in (1..).zip(std::fs::read_to_string(&path).unwrap().lines()) {
            let place = format!("--> {}:{line}:", name_of(&path));
            let found: Vec<&str> = done.stderr.split("\n\n").filter(|report| report.contains(&place)).collect();
            let expected = SEVERITIES
                .iter()
                .find_map(|severity| Some((severity, text.split_once(&format!("// {severity}: "))?.1)));
            let says = |report: &str, words| {
                report.lines().take(1).chain(report.split("= hint").skip(1)).any(|it| it.contains(words))
            };
            let agrees = match (expected, &found[..]) {
                (Some((severity, words)), [report]) => report.starts_with(severity) && says(report, words),
                (expected, found) => expected.is_none() && found.is_empty(),
            };
            if !agrees {
                failures.push(format!("{}:{line}: {text}\n{}", name_of(&path), found.join("\n")));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
