use std::borrow::Cow;
use std::sync::Arc;

use omnigraph_graph::Graph;
use omnigraph_lang::{Diagnostic, Document, File, Files, Severity};

use crate::Error;

/// A model: its `.omni` files, and the graph that they say.
///
/// Runs and edits change the graph at once, and the text only when it is asked for, so big graphs are rewritten at
/// full speed. Cloning is cheap while the text is [up to date](Self::update_text).
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) document: Arc<Document>,
    /// The graph, once it has moved on from the document's.
    pub(crate) changed: Option<Graph>,
}

impl Model {
    /// A model of one text, called `model.omni`. Bad text gives [`diagnostics`](Self::diagnostics).
    pub fn parse(text: &str) -> Self {
        Self::of(Document::parse(File::new("model.omni", text)))
    }

    /// A model of these files and of all that they name, which `host` finds. To make a file from bytes of any
    /// format, see [`import`](crate::import).
    pub fn load(files: Vec<File>, host: &mut dyn Files) -> Self {
        Self::of(Document::load(files, host))
    }

    fn of(document: Document) -> Self {
        Self { document: document.into(), changed: None }
    }

    /// The errors, warnings and notes of the text as it was last loaded or updated.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.document.diagnostics()
    }

    /// Whether the text has errors. Such a model cannot be run, edited or exported.
    pub fn has_errors(&self) -> bool {
        self.document.has_errors()
    }

    /// The constraints that the graph now breaks, each at its place in [`files`](Self::files).
    pub fn violations(&self) -> Vec<Diagnostic> {
        self.up_to_date().document.violations()
    }

    /// Like [`violations`](Self::violations), giving up on each `forbid` and each shape after about so many steps of
    /// `work`, and saying so.
    pub fn violations_within(&self, work: u64) -> Vec<Diagnostic> {
        self.up_to_date().document.violations_within(Some(work))
    }

    /// The graph as it now is.
    pub fn graph(&self) -> &Graph {
        self.changed.as_ref().unwrap_or_else(|| self.document.graph())
    }

    /// Changes the graph. If `change` fails, all that it did is taken back.
    ///
    /// ```
    /// # use omnigraph_engine::{Model, graph::TypeId};
    /// let mut model = Model::parse("a: Node\n");
    /// model.edit(|graph| {
    ///     let (a, b) = (graph.named("a").unwrap(), graph.add_element(TypeId::NODE, graph.top())?);
    ///     graph.add_edge(TypeId::EDGE, graph.top(), b, a)
    /// })?;
    /// assert_eq!(model.to_text(), "a: Node\n:Node -:Edge-> a\n");
    /// # Ok::<(), omnigraph_engine::Error>(())
    /// ```
    pub fn edit<T, E: Into<Error>>(&mut self, change: impl FnOnce(&mut Graph) -> Result<T, E>) -> Result<T, Error> {
        self.require_valid()?;
        self.graph_mut().transaction(change).map_err(Into::into)
    }

    /// The model's files as they now read, in the order of their first mention. Each change is in the file of the
    /// part that it belongs to, as a small edit that leaves comments and all else as they were.
    pub fn files(&self) -> Vec<File> {
        self.changed
            .as_ref()
            .map_or_else(|| self.document.files().cloned().collect(), |graph| self.document.write_back(graph))
    }

    /// Writes the changes into the text and loads that again. Ids and handles from before no longer apply.
    pub fn update_text(&mut self) {
        if self.changed.is_some() {
            *self = self.with_files(&self.files());
        }
    }

    /// The model with each statement of its graph as the printer writes it. Comments and declarations stay.
    #[must_use]
    pub fn formatted(&self) -> Self {
        self.with_files(&self.up_to_date().document.formatted())
    }

    pub(crate) fn up_to_date(&self) -> Cow<'_, Self> {
        if self.changed.is_some() { Cow::Owned(self.with_files(&self.files())) } else { Cow::Borrowed(self) }
    }

    #[doc(hidden)]
    pub fn document(&self) -> &Document {
        &self.document
    }

    #[doc(hidden)]
    pub fn with_files(&self, files: &[File]) -> Self {
        if self.document.files().eq(files) {
            return Self { document: self.document.clone(), changed: None };
        }
        Self::of(self.document.reload(files))
    }

    #[doc(hidden)]
    pub fn graph_mut(&mut self) -> &mut Graph {
        self.changed.get_or_insert_with(|| self.document.graph().clone())
    }

    #[doc(hidden)]
    pub fn require_valid(&self) -> Result<(), Error> {
        let errors = self.diagnostics().iter().filter(|problem| problem.severity == Severity::Error);
        if self.has_errors() { Err(Error::Invalid(errors.cloned().collect())) } else { Ok(()) }
    }
}
