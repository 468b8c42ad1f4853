//! Finds a model's files: on disk, on standard input, in links and at URLs.

use std::collections::{HashMap, HashSet};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use omnigraph_engine::{File, Files, Model, is_link, resolve_path};

use crate::args::Input;
use crate::failure::{Failure, print_problems};

const STANDARD_INPUT: &str = "<stdin>";
/// The folder that the files of a link seem to lie in.
const IN_LINK: &str = "<link>/";
const TIMEOUT: Duration = Duration::from_secs(10);

/// A model, and where its files are.
pub struct Loaded {
    pub model: Model,
    /// Those `.omni` files on disk that it came from, by name.
    pub paths: HashMap<String, PathBuf>,
    /// The folder that the `use` lines of its only given file start from.
    pub folder: Option<PathBuf>,
}

pub fn load(input: &Input) -> Result<Loaded, Failure> {
    let mut host = Host { offline: input.offline, ..Host::default() };
    let (mut files, mut problems) = (Vec::new(), Vec::new());
    for path in &input.files {
        match host.read_argument(path) {
            Ok(file) if is_link(file.text()) => files.extend(host.unpack(file.text())?),
            Ok(file) => files.push(file),
            Err(Unread::Broken(found)) => problems.extend(found),
            Err(Unread::Missing(why)) => {
                return Err(Failure::Message(format!("cannot read `{}`: {why}", path.display())));
            }
        }
    }
    if !problems.is_empty() {
        return Err(Failure::Problems(problems));
    }
    let first = files[0].clone();
    let model = Model::load(files, &mut host);
    // A copy of a file that another one names would meet its own original.
    let stands_alone = input.files.len() == 1 && host.linked.is_empty() && !host.named.contains(first.name());
    Ok(Loaded { model, paths: host.paths, folder: folder_of(&input.files[0]).filter(|_| stands_alone) })
}

/// The real folder that a path lies in; for `-`, the working folder.
pub fn folder_of(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()?.parent()?.canonicalize().ok()
}

#[derive(Default)]
struct Host {
    offline: bool,
    /// The files that other files name.
    named: HashSet<String>,
    /// By real path or URL, so that a file is read once however it is named.
    known: HashMap<PathBuf, File>,
    paths: HashMap<String, PathBuf>,
    linked: Vec<File>,
}

enum Unread {
    Missing(String),
    Broken(Vec<omnigraph_engine::Diagnostic>),
}

impl From<io::Error> for Unread {
    fn from(error: io::Error) -> Self {
        Self::Missing(describe(&error))
    }
}

impl Files for Host {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        if self.linked.iter().any(|file| file.name() == from) {
            return self.open_in_link(from, path);
        }
        // A file from another site cannot name files on this machine.
        let file = if from.contains("://") || path.contains("://") {
            self.fetch(&resolve_path(from, path))
        } else {
            let path = tidy(&Path::new(from).parent().unwrap_or(Path::new("")).join(path));
            // Reading a device or a pipe might never end.
            if path.exists() && !path.is_file() {
                Err(Unread::Missing("it is no regular file".into()))
            } else {
                self.read(&path)
            }
        };
        self.named.extend(file.as_ref().ok().map(|file| file.name().into()));
        file.map_err(|unread| match unread {
            Unread::Missing(why) => why,
            Unread::Broken(problems) => {
                problems.iter().take(1).map(|it| format!("line {}: {}", it.line, it.message)).collect()
            }
        })
    }
}

impl Host {
    fn read_argument(&mut self, path: &Path) -> Result<File, Unread> {
        if path == Path::new("-") {
            self.once(path.into(), STANDARD_INPUT, || Ok(io::stdin()))
        } else if let Some(link) = path.to_str().filter(|text| is_link(text) && !path.exists()) {
            Ok(File::new(IN_LINK, link))
        } else {
            self.read(path)
        }
    }

    fn unpack(&mut self, link: &str) -> Result<Vec<File>, Failure> {
        if !self.linked.is_empty() {
            return Err(Failure::Usage("only one FILE can be a link".into()));
        }
        let model = Model::from_link(link).map_err(|why| Failure::Message(why.to_string()))?;
        let folder = |name: &str| if name.contains("://") { "" } else { IN_LINK };
        let placed = |file: &File| File::new(format!("{}{}", folder(file.name()), file.name()), file.text());
        self.linked = model.files().iter().map(placed).collect();
        Ok(self.linked.clone())
    }

    /// Whoever sent a link must not get at this machine's files, nor make it call another site.
    fn open_in_link(&self, from: &str, path: &str) -> Result<File, String> {
        let last_step = path.rsplit('/').next().filter(|_| !path.contains("://")).unwrap_or(path);
        let found = (&self.linked[..]).open(from, path).or_else(|_| (&self.linked[..]).open(IN_LINK, last_step));
        found.map_err(|_| "it is not in the link, and a link reads nothing else".into())
    }

    fn read(&mut self, path: &Path) -> Result<File, Unread> {
        let (real, name) = (path.canonicalize().unwrap_or_else(|_| path.into()), path.to_string_lossy());
        let file = self.once(real.clone(), &name, || Ok(std::fs::File::open(path)?))?;
        if file.name() == name {
            self.paths.insert(name.into(), real);
        }
        Ok(file)
    }

    fn fetch(&mut self, url: &str) -> Result<File, Unread> {
        if self.offline {
            return Err(Unread::Missing("`--offline` is set".into()));
        } else if !url.starts_with("https://") && !url.starts_with("http://") {
            return Err(Unread::Missing("only `http` and `https` URLs can be read".into()));
        }
        self.once(url.into(), url, || {
            let response = ureq::get(url).config().timeout_global(Some(TIMEOUT)).build().call();
            Ok(response.map_err(|error| Unread::Missing(error.to_string()))?.into_body().into_reader())
        })
    }

    fn once<R: Read>(
        &mut self,
        key: PathBuf,
        name: &str,
        open: impl FnOnce() -> Result<R, Unread>,
    ) -> Result<File, Unread> {
        if let Some(file) = self.known.get(&key) {
            return Ok(file.clone());
        }
        // A file from another site cannot name files on this machine.
        let folder = Path::new(name).parent().filter(|_| !name.contains("://"));
        let mut beside = |path: &str| {
            let path = Some(folder?.join(path)).filter(|path| path.is_file())?;
            read_bounded(std::fs::File::open(path).ok()?).ok()
        };
        let imported = omnigraph_engine::import(name, &read_bounded(open()?)?, &mut beside).map_err(Unread::Broken)?;
        print_problems(&imported.warnings);
        Ok(self.known.entry(key).or_insert(imported.file).clone())
    }
}

/// One byte more than a file may have is enough to refuse it.
fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(File::MAX_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

/// Without the number that the system adds.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().into()
}
