//! A model as a link, and back.

use omnigraph_formats::{Link, LinkError, LinkView};
use omnigraph_lang::{File, resolve_path};

use crate::Model;
use crate::session::shelf::{Shelf, is_url};

impl Model {
    /// The model's files as the fragment of a link, `#m=1.…`, to put after the address of a studio. Their names lose
    /// the folders that they share.
    ///
    /// ```
    /// # use omnigraph_engine::Model;
    /// let link = Model::parse("a: Node // kept").to_link()?;
    /// assert_eq!(Model::from_link(&format!("https://example.org/{link}"))?.to_text(), "a: Node // kept");
    /// # Ok::<(), omnigraph_engine::LinkError>(())
    /// ```
    pub fn to_link(&self) -> Result<String, LinkError> {
        let files = self.files();
        let files = portable_names(&files).into_iter().zip(&files).map(|(name, file)| File::new(name, file.text()));
        Link { files: files.collect(), view: LinkView::default() }.write()
    }

    /// The model in a link or its fragment. Nothing is read from anywhere else: a part that it lacks is absent.
    pub fn from_link(link: &str) -> Result<Self, LinkError> {
        Ok(Shelf::load(&Link::read(link)?.files).0)
    }
}

/// Whether a text is meant as a [model link](Model::from_link), whole or not.
pub fn is_link(text: &str) -> bool {
    Link::is_one(text)
}

/// Names that still lead from file to file, are distinct, and tell little about the sender's disk.
fn portable_names(files: &[File]) -> Vec<String> {
    let plain = |(index, file): (usize, &File)| {
        // Another file names a converted one as it was called before.
        let name = match file.name().strip_suffix(" (as .omni)") {
            Some(source) if index == 0 => format!("{}.omni", source.rsplit_once('.').map_or(source, |(stem, _)| stem)),
            source => source.unwrap_or(file.name()).into(),
        };
        if name.starts_with("<stdin>") { "model.omni".into() } else { resolve_path("", &name.replace('\\', "/")) }
    };
    let paths: Vec<String> = files.iter().enumerate().map(plain).collect();
    let local = || paths.iter().filter(|path| !is_url(path));
    let first = local().next().map_or("", String::as_str);
    let mut folders = first.rmatch_indices('/').map(|(slash, _)| &first[..=slash]);
    let shared = folders.find(|folder| local().all(|path| path.starts_with(folder))).unwrap_or_default();

    let mut taken = std::collections::HashSet::new();
    let distinct = |path: &String| {
        let mut name = String::from(path.strip_prefix(shared).filter(|_| !is_url(path)).unwrap_or(path));
        while name.is_empty() || !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    paths.iter().map(distinct).collect()
}
