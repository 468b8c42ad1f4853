//! Where an element or a type is declared.

use std::ops::Range;

use omnigraph_graph::Labels;

use super::{Aspect, Session};
use crate::File;

/// What the page needs to know of a selected thing, besides its [form](Session::form).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    /// Whether it has graphs, and so can be entered and collapsed.
    pub has_contents: bool,
    /// The file and the bytes that declare it.
    pub source: Option<(File, Range<usize>)>,
}

impl Session {
    /// What has this id in the picture in sight. O(elements).
    pub fn inspect(&self, id: &str) -> Option<Details> {
        let model = self.last_good()?;
        let (has_contents, source) = if self.sight.aspect == Aspect::Schema {
            let picture = model.type_picture().ok()?;
            let meaning = picture.meanings.get(&Labels::new(&picture.sheet.graph).find(id)?)?;
            (false, meaning.name(model.graph().schema()).and_then(|name| model.document.locate_type(name)))
        } else {
            let element = Labels::new(model.graph()).find(id)?;
            (!model.graph().graphs(element).is_empty(), model.document.locate(element.into()))
        };
        Some(Details { has_contents, source: source.map(|(file, range)| (file.clone(), range)) })
    }
}
