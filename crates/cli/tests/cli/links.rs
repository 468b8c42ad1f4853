//! `omnigraph link`, and links as input.

use std::path::Path;

use crate::command::{omnigraph, repository};

fn link_of(text: &str) -> String {
    omnigraph(Path::new("."), &["link", "-", "--offline"], text).stdout
}

#[test]
fn every_command_takes_a_link_as_it_takes_the_files() {
    let (folder, file) = (repository(), "public/examples/traceability/traceability.omni");
    let made = omnigraph(&folder, &["link", file, "--base", "https://example.org/studio/#old"], "");
    let link = made.stdout.trim();
    assert!(link.starts_with("https://example.org/studio/#m=1.") && made.stderr.is_empty(), "{made:?}");

    let commands: [&[&str]; 7] = [
        &["check"],
        &["convert", "--to", "json"],
        &["run", "--exec", "refineAll"],
        &["render"],
        &["tidy"],
        &["components"],
        &["link"],
    ];
    for command in commands {
        let with = |input, stdin| omnigraph(&folder, &[command, &[input]].concat(), stdin);
        let expected = with(file, "");
        assert_eq!(expected.status, 0, "{expected:?}");
        assert_eq!(with(link, "").stdout, expected.stdout, "{command:?}");
        assert_eq!(with("-", &made.stdout).stdout, expected.stdout, "{command:?}");
    }
}

#[test]
fn a_link_that_is_cut_off_says_so() {
    let link = link_of("a: Node");
    let done = omnigraph(Path::new("."), &["check", &link[..link.len() - 12]], "");
    assert!(done.status == 1 && done.stderr.contains("the link is cut off"), "{done:?}");
}

#[test]
fn a_link_reads_no_file_of_this_machine_and_is_not_written_to() {
    let folder = tempfile::TempDir::new().unwrap();
    let own = folder.path().join("own.omni");
    let link = link_of(&format!("part own from {own:?};\nrule main {{ pattern {{ }} modify {{ :Node; }} }}"));
    std::fs::write(&own, "part own; private: Node").unwrap();

    let done = omnigraph(folder.path(), &["convert", link.trim(), "--to", "json"], "");
    assert!(done.stderr.contains("it is not in the link") && !done.stdout.contains("private"), "{done:?}");
    assert_eq!(omnigraph(folder.path(), &["run", link.trim(), "--in-place"], "").status, 1);
}

#[test]
fn a_long_link_comes_with_a_note() {
    let text: String =
        (0..4000u64).map(|n| format!("n{}: Node\n", n.wrapping_mul(0x9e37_79b9) % 999_999_937)).collect();
    let done = omnigraph(Path::new("."), &["link", "-"], &text);
    assert!(done.status == 0 && done.stderr.contains("chat or mail may cut it"), "{}", done.stderr);
}
