//! Writes results: to standard output, or over a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use omnigraph_engine::{File, Format};

use crate::args::Output;
use crate::failure::{Failure, say};
use crate::input::describe;

/// Writing `.omni` text under one of these names would be a surprise.
const OTHER_FORMATS: [&str; 8] = ["xmi", "ecore", "uml", "xml", "gz", "pdf", "svg", "png"];

impl Output {
    pub fn format(&self) -> Result<Format, Failure> {
        let extension = extension(self.output.as_deref());
        match self.to.or_else(|| Format::of_extension(&extension)) {
            Some(Format::GrGen) if self.to.is_none() || self.output.as_deref().is_none_or(|it| it == "-") => {
                Err(Failure::Usage("GrGen.NET needs several files, so name a folder: `--to grgen -o DIR`".into()))
            }
            Some(format) => Ok(format),
            None if OTHER_FORMATS.contains(&&*extension) => {
                let names: Vec<&str> = Format::ALL.iter().map(|format| format.name()).collect();
                let hint = match &*extension {
                    "svg" | "png" => "use `omnigraph render`".into(),
                    _ => format!("the formats are `{}`", names.join("`, `")),
                };
                Err(Failure::Usage(format!("this command cannot write `.{extension}`; {hint}")))
            }
            None => Ok(Format::Omni),
        }
    }

    /// One file goes to OUT, and several go into it.
    pub fn write(&self, files: &[File]) -> Result<(), Failure> {
        let (Some(folder), [_, _, ..]) = (&self.output, files) else {
            return files.iter().try_for_each(|file| write(self.output.as_deref(), file.text().as_bytes()));
        };
        let failure = |error| Failure::Message(format!("cannot make `{}`: {}", folder.display(), describe(&error)));
        fs::create_dir_all(folder).map_err(failure)?;
        for file in files {
            let path = folder.join(file.name());
            write(Some(&path), file.text().as_bytes())?;
            say(&format!("wrote {}", path.display()));
        }
        Ok(())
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
