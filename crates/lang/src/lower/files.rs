//! Gathers a model's files by following `use` and `part … from`.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;

use super::top_items;
use crate::report::Report;
use crate::source::{Sources, Span};
use crate::syntax::{Item, ItemKind, Name, Part, PartHome, Tree, parse_file};
use crate::{File, Files, Severity};

macro_rules! languages {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../languages/", $name, ".omni")))),*] };
}

const BUILT_IN: [(&str, &str); 8] =
    languages!("uml", "activity", "statechart", "features", "dataflow", "relational", "orm", "gxl");

/// The name of each built-in language, and the first sentence of its file.
pub fn built_in_languages() -> impl Iterator<Item = (&'static str, &'static str)> {
    BUILT_IN
        .into_iter()
        .map(|(name, text)| (name, text.trim_start_matches(['/', ' ']).split('.').next().unwrap_or_default()))
}

/// The most files in one model.
const MAX_FILES: usize = 10_000;

/// The files of a model, in the order of their first mention, and their trees.
#[derive(Debug, Default)]
pub(crate) struct Loaded {
    pub sources: Sources,
    pub trees: Vec<Tree>,
    /// The file that each `use "…"` and `part … from "…"` leads to, by the span of its string.
    pub targets: HashMap<Span, usize>,
    /// The files that the host gave.
    pub roots: Vec<usize>,
}

enum Wanted {
    Root(File),
    Used(Name),
    Part(Name),
    BuiltIn(Name),
}

pub(crate) fn load(roots: Vec<File>, host: &mut dyn Files, report: &mut Report) -> Loaded {
    let mut loaded = Loaded::default();
    let mut known: HashMap<(bool, String), usize> = HashMap::new();
    let mut wanted: Vec<Wanted> = roots.iter().rev().cloned().map(Wanted::Root).collect();
    while let Some(next) = wanted.pop() {
        let Some(file) = loaded.open(&next, &roots, host, report) else { continue };
        let is_built_in = matches!(next, Wanted::BuiltIn(_));
        let index = *known.entry((is_built_in, file.name().into())).or_insert(loaded.trees.len());
        match next {
            Wanted::Root(_) => loaded.roots.push(index),
            Wanted::Used(path) | Wanted::Part(path) => drop(loaded.targets.insert(path.0, index)),
            Wanted::BuiltIn(_) => {}
        }
        if index == loaded.trees.len() {
            let tree = parse(index, &file, report);
            wanted.extend(top_items([&tree]).into_iter().rev().filter_map(mention));
            loaded.sources.files.push(file);
            loaded.trees.push(tree);
            loaded.sources.is_built_in.push(is_built_in);
        }
    }
    super::repeats::mark_repeats(&mut loaded);
    super::shadows::qualify_shadowed(&mut loaded);
    loaded
}

fn parse(index: usize, file: &File, report: &mut Report) -> Tree {
    let start = Span { file: index as u32, start: 0, end: 0 };
    if file.text().len() > File::MAX_SIZE {
        report.error(start, format!("the file is larger than the limit of {} MiB", File::MAX_SIZE >> 20));
        return Tree { block: crate::syntax::Block { items: Vec::new(), span: start }, comments: Vec::new() };
    }
    parse_file(start.file, file.text(), report)
}

fn mention(item: &Item) -> Option<Wanted> {
    match &item.kind {
        ItemKind::UseFile(path) => Some(Wanted::Used(*path)),
        ItemKind::UseBuiltIn(name) => Some(Wanted::BuiltIn(*name)),
        ItemKind::Part(part) => match **part {
            Part { home: PartHome::Elsewhere(path), .. } => Some(Wanted::Part(path)),
            _ => None,
        },
        _ => None,
    }
}

impl Loaded {
    fn open(&self, wanted: &Wanted, roots: &[File], host: &mut dyn Files, report: &mut Report) -> Option<File> {
        let path = match wanted {
            Wanted::Root(file) => return Some(file.clone()),
            Wanted::BuiltIn(name) => return self.built_in(*name, report),
            Wanted::Used(path) | Wanted::Part(path) => *path,
        };
        let (from, text) = (self.sources.files[path.0.file as usize].name(), self.sources.name(path));
        let opened = if self.trees.len() < MAX_FILES {
            host.open(from, &text).or_else(|why| { roots }.open(from, &text).map_err(|_| why))
        } else {
            Err(format!("a model has at most {MAX_FILES} files"))
        };
        match (opened, wanted) {
            // What the host has handed over wins over what it would read now.
            (Ok(file), _) => {
                return Some(roots.iter().find(|root| root.name() == file.name()).cloned().unwrap_or(file));
            }
            (Err(why), Wanted::Part(_)) => {
                let hint = "references into it are kept, and resolve once it can be read";
                report
                    .add(Severity::Note, path.0, format!("this part is absent: cannot read `{text}`: {why}"))
                    .hint(hint);
                report.lacks_part = true;
            }
            (Err(why), _) => {
                report.error(path.0, format!("cannot read `{text}`: {why}"));
                report.lacks_file = true;
            }
        }
        None
    }

    fn built_in(&self, name: Name, report: &mut Report) -> Option<File> {
        let text = self.sources.name(name);
        let found = BUILT_IN.iter().find(|language| language.0 == text);
        if found.is_none() {
            let fallback = format!("a file's name goes in quotes: `use \"{text}.omni\";`");
            let known = BUILT_IN.map(|language| language.0);
            report.unknown(name.0, format!("there is no built-in language `{text}`"), &text, known, Some(fallback));
        }
        found.map(|(name, text)| File::new(format!("<{name}>"), *text))
    }

    /// The `part name;` that a file starts with, `use` lines aside.
    pub fn header(&self, file: usize) -> Option<(&Item, &Part)> {
        let is_use = |item: &&Item| matches!(item.kind, ItemKind::UseFile(_) | ItemKind::UseBuiltIn(_));
        let first = self.trees[file].block.items.iter().find(|item| !is_use(item))?;
        match &first.kind {
            ItemKind::Part(part) if matches!(part.home, PartHome::ThisFile) => Some((first, part)),
            _ => None,
        }
    }
}
