//! Runs the command.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Debug)]
pub struct Done {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn omnigraph(folder: &Path, args: &[impl AsRef<std::ffi::OsStr>], input: &str) -> Done {
    let mut command = Command::new(env!("CARGO_BIN_EXE_omnigraph"));
    // The tests' own server is on this machine, whatever proxy is set.
    command.args(args).current_dir(folder).env("NO_COLOR", "1").env("NO_PROXY", "127.0.0.1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Done {
        status: output.status.code().expect("it was killed"),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The files of a folder with this extension, except the helpers that start with `_`.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let is_wanted =
        |path: &PathBuf| path.extension().is_some_and(|it| it == extension) && !name_of(path).starts_with('_');
    let mut paths: Vec<PathBuf> = entries.filter(is_wanted).collect();
    paths.sort();
    assert!(!paths.is_empty(), "there is nothing in {folder}");
    paths
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}
