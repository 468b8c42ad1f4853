//! Type links, and the schema graphs that they lead to.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::attributes::note;
use super::read::Reader;
use super::types;
use crate::draft::Language;
use crate::findings::Findings;
use crate::import::Reading;
use crate::xml::{Element, Tree};

/// Of more files that the links name, the first are opened.
const MOST_SCHEMA_FILES: usize = 16;

/// The file and the id that an element's type link names. Tools also write `file/id`, and just a name.
pub(super) fn type_link(element: Element<'_>) -> Option<(&str, Cow<'_, str>)> {
    let link = element.child("type")?;
    let href = link.get_local("href").unwrap_or(link.text()).trim();
    let is_file = |path: &str| [".gxl", ".xml"].iter().any(|extension| path.to_ascii_lowercase().ends_with(extension));
    let (file, id) = match href.bytes().position(|byte| byte == b'#') {
        Some(hash) => (href[..hash].trim_end_matches(':'), &href[hash + 1..]),
        None if is_file(href) => (href, href[..href.len() - 4].rsplit('/').next().unwrap_or_default()),
        None => href.rsplit_once('/').filter(|(file, _)| is_file(file) || file.contains("://")).unwrap_or(("", href)),
    };
    Some((file, percent_decoded(id))).filter(|link| !link.1.is_empty())
}

fn percent_decoded(text: &str) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'%') {
        return text.into();
    }
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend([b'%'].iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8(bytes).map_or(text.into(), Cow::Owned)
}

/// Whether a graph is an instance of the metaschema.
pub(super) fn is_schema(graph: Element) -> bool {
    let is_meta = |element| type_link(element).is_some_and(|(file, id)| file.contains("gxl-1.0") || id == "gxl-1.0");
    note(graph, "version").is_none() && (is_meta(graph) || graph.child("node").is_some_and(is_meta))
}

/// The types that schema graphs have declared.
#[derive(Default)]
pub(super) struct Schemas {
    pub language: Language,
    /// The name of each class, by its file and its id. The file at hand is "".
    names: HashMap<String, HashMap<String, String>>,
}

impl Schemas {
    /// Reads the schema graphs of the file, and those of the files that its other graphs link to.
    pub fn gather(own: &[Element], instances: &[Element], reading: &mut Reading) -> Self {
        let (mut schemas, mut files) = (Self::default(), Vec::new());
        // Our own files declare their types in a note, so what their schema graph cannot say is not lost.
        let has_note = instances.first().is_some_and(|&graph| note(graph, "schema").is_some());
        let mut unheard = Findings::default();
        schemas.add("", own, if has_note { &mut unheard } else { &mut reading.findings });
        let typed =
            instances.iter().flat_map(|graph| graph.descendants().chain([*graph])).filter(|it| !it.has_name("attr"));
        for (element, (file, id)) in typed.filter_map(|element| Some((element, type_link(element)?))) {
            if file.is_empty()
                || files.contains(&file)
                || files.len() == MOST_SCHEMA_FILES
                || schemas.name("", &id).is_some()
            {
                continue;
            }
            files.push(file);
            let opened = reading.open_beside(&percent_decoded(file)).or_else(|| reading.open_beside(file));
            let mut ignored = Findings::default();
            let tree = opened.as_ref().and_then(|opened| Tree::parse(opened, &mut ignored).ok());
            let graphs =
                tree.iter().flat_map(|tree| tree.root().children_named("graph")).filter(|&graph| is_schema(graph));
            match &Vec::from_iter(graphs)[..] {
                [] => reading.findings.count(
                    element.range(),
                    "schemas that are not beside the file, so that types are inferred",
                    file,
                ),
                graphs => {
                    let mut theirs = Findings::default();
                    schemas.add(file, graphs, &mut theirs);
                    theirs
                        .into_messages()
                        .iter()
                        .for_each(|it| reading.findings.warn(element.range(), &format!("in the schema: {it}")));
                }
            }
        }
        schemas
    }

    fn add(&mut self, file: &str, graphs: &[Element], findings: &mut Findings) {
        let draft = Reader::draft(graphs, &Self::default(), findings);
        let classes = types::declare(&draft, &mut self.language, findings);
        let ids = classes.into_iter().filter_map(|(class, name)| Some((draft.elements[class].name.clone()?, name)));
        self.names.entry(file.into()).or_default().extend(ids);
    }

    fn name(&self, file: &str, id: &str) -> Option<&String> {
        self.names.get(file)?.get(id)
    }

    pub fn type_of(&self, element: Element) -> Option<String> {
        let (file, id) = type_link(element)?;
        Some(self.name(file, &id).or_else(|| self.name("", &id)).cloned().unwrap_or_else(|| id.into()))
    }
}
