//! Writes results: to standard output, or over a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::args::{Format, Output};
use crate::failure::Failure;
use crate::input::describe;

/// Writing `.omni` text under one of these names would be a surprise.
const OTHER_FORMATS: [&str; 12] =
    ["gxl", "graphml", "xmi", "ecore", "xml", "dot", "mmd", "puml", "grs", "pdf", "svg", "png"];

impl Output {
    pub fn format(&self) -> Result<Format, Failure> {
        match (self.to, extension(self.output.as_deref()).as_str()) {
            (Some(format), _) => Ok(format),
            (None, "json") => Ok(Format::Json),
            (None, other) if OTHER_FORMATS.contains(&other) => {
                let hint = if matches!(other, "svg" | "png") {
                    "use `omnigraph render`"
                } else {
                    "the formats are `omni` and `json`"
                };
                Err(Failure::Usage(format!("this command cannot write `.{other}`; {hint}")))
            }
            _ => Ok(Format::Omni),
        }
    }
}

/// In lower case; empty if there is none.
pub fn extension(path: Option<&Path>) -> String {
    path.and_then(Path::extension).map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

pub fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    let (name, outcome) = match path.filter(|&path| path != Path::new("-")) {
        Some(path) => (format!("`{}`", path.display()), replace(path, bytes)),
        None => ("to standard output".into(), io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())),
    };
    match outcome {
        // Whoever reads the pipe has seen enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Message(format!("cannot write {name}: {}", describe(&error))))
        }
        _ => Ok(()),
    }
}

/// The file is whole at every moment. It keeps its permissions, and a link to it stays a link.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path).canonicalize()?;
    // Made like any new file, so that the user's usual permissions apply.
    let mut new = tempfile::Builder::new().prefix(".omnigraph").make_in(folder, |path| fs::File::create_new(path))?;
    new.write_all(bytes)?;
    old.map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}
