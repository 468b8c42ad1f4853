//! What the text pane asks about the text: completions, hovers, definitions, and what the cursor is in.

use std::ops::Range;

use omnigraph_graph::Labels;
use omnigraph_lang::Index;
pub use omnigraph_lang::{Completion, CompletionKind, Completions, Hover, Symbol};

use super::report::sentence;
use super::shelf::Shelf;
use super::{Session, Workspace};
use crate::File;

/// Answers for the text as it stands, checked or not. It indexes the text when it is first asked about it.
#[derive(Debug, Default)]
pub struct Assistant {
    known: Option<(Vec<File>, Index)>,
}

impl Assistant {
    /// What may be typed at this byte of the active file.
    pub fn complete(&mut self, workspace: &Workspace, offset: usize) -> Completions {
        self.index(workspace).document().complete(workspace.active().text(), offset)
    }

    /// Likewise, but a long text is not indexed again at each key: its names are those of the last check.
    pub fn complete_in(&mut self, session: &Session, offset: usize) -> Completions {
        const LONG_TEXT: usize = 20_000;
        match session.workspace.active().text() {
            text if text.len() > LONG_TEXT => session.checked.document.complete(text, offset),
            _ => self.complete(&session.workspace, offset),
        }
    }

    /// What the name at this byte stands for. The file may be a built-in language.
    pub fn hover(&mut self, workspace: &Workspace, file: &str, offset: usize) -> Option<Hover> {
        self.index(workspace).hover(file, offset)
    }

    /// Where the name at this byte is declared.
    pub fn definition(&mut self, workspace: &Workspace, file: &str, offset: usize) -> Option<(File, Range<usize>)> {
        self.index(workspace).definition(file, offset)
    }

    /// What is named at this byte, with the number of its mentions; else why it cannot be renamed.
    pub fn renamable(&mut self, workspace: &Workspace, file: &str, offset: usize) -> Result<(Symbol, usize), String> {
        let index = self.index(workspace);
        let Some((symbol, _)) = index.symbol_at(file, offset) else {
            return Err("Put the cursor in the name of a type, an attribute, an element or a rule.".into());
        };
        index.check_renamable(symbol).map_err(|why| sentence(&why))?;
        Ok((symbol.clone(), index.mentions(symbol).len()))
    }

    /// The id of the element that this byte of the active file is about, if the diagram is that of the text.
    pub fn element_at(&mut self, session: &Session, offset: usize) -> Option<String> {
        if !session.is_checked || session.is_outdated() {
            return None;
        }
        let index = self.index(&session.workspace);
        let element = index.element_at(session.workspace.active().name(), offset)?;
        Some(Labels::new(index.document().graph()).id(element).into())
    }

    fn index(&mut self, workspace: &Workspace) -> &Index {
        let files = workspace.files();
        self.known.take_if(|known| known.0 != files);
        &self.known.get_or_insert_with(|| (files.to_vec(), Index::load(files.to_vec(), &mut Shelf::of(files)))).1
    }
}
