//! A model, or some of it, as text, in another format, or as a diagram.

use omnigraph_diagram::{Diagram, Easel};
use omnigraph_formats::{Exported, Format, Source};
use omnigraph_graph::{Graph, GraphId, Labels, PartId, View};
use omnigraph_lang::print_graph;

use crate::{Error, Model};

/// Which elements to export or draw; by default, all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Only the view at this level.
    pub level: u32,
    /// Only this part, such as `shop::features`, and its parts.
    pub part: Option<String>,
    /// Only the contents of the element with this id: its first graph, or after a dot, its graph of that name.
    pub inside: Option<String>,
}

impl Selection {
    /// The same, at a level.
    #[must_use]
    pub fn at_level(self, level: u32) -> Self {
        Self { level, ..self }
    }

    /// The same, in one part.
    #[must_use]
    pub fn in_part(self, part: impl Into<String>) -> Self {
        Self { part: Some(part.into()), ..self }
    }

    /// The same, inside one element.
    #[must_use]
    pub fn inside(self, element: impl Into<String>) -> Self {
        Self { inside: Some(element.into()), ..self }
    }

    fn find_graph(&self, graph: &Graph) -> Result<Option<GraphId>, Error> {
        let Some(path) = &self.inside else { return Ok(None) };
        let labels = Labels::new(graph);
        let named = path.rsplit_once('.').and_then(|(owner, name)| {
            graph.graphs(labels.find(owner)?).iter().find(|&&nested| graph.graph_name(nested) == Some(name))
        });
        let found = named.or_else(|| graph.graphs(labels.find(path)?).first());
        found.map(|&nested| Some(nested)).ok_or_else(|| Error::UnknownGraph(path.clone()))
    }

    fn find_part(&self, graph: &Graph) -> Result<Option<PartId>, Error> {
        let Some(name) = &self.part else { return Ok(None) };
        let known = || graph.parts().map(|part| graph.part_path(part).join("::")).collect();
        let part = graph.part_named(&[name]).or_else(|| graph.part_named(&name.split("::").collect::<Vec<_>>()));
        part.map(Some).ok_or_else(|| Error::UnknownPart(name.clone(), known()))
    }

    fn view<'g>(&self, graph: &'g Graph) -> Result<View<'g>, Error> {
        Ok(self.find_part(graph)?.into_iter().fold(self.narrow(View::new(graph))?, View::in_part))
    }

    /// All but the part, whose references into other parts the text keeps.
    fn narrow<'g>(&self, view: View<'g>) -> Result<View<'g>, Error> {
        let view = self.find_graph(view.graph())?.into_iter().fold(view, View::in_graph);
        Ok(if self.level > 0 { view.at_level(self.level) } else { view })
    }
}

impl Model {
    /// The selected elements, to read and traverse.
    pub fn view(&self, selection: &Selection) -> Result<View<'_>, Error> {
        selection.view(self.graph())
    }

    /// The model as one `.omni` text that needs no other file, with its comments.
    pub fn to_text(&self) -> String {
        match self.document.files().count() {
            1 => self.files()[0].text().into(),
            _ => self.up_to_date().document.flattened(),
        }
    }

    /// The selected elements as `.omni` text. A part keeps its references into other parts.
    pub fn select_text(&self, selection: &Selection) -> Result<String, Error> {
        self.require_valid()?;
        if *selection == Selection::default() {
            return Ok(self.to_text());
        }
        // Once the text is up to date, whatever another part refers to has a name.
        let model = self.up_to_date();
        let (document, graph) = (&model.document, model.document.unclip(model.graph()));
        let part = selection.find_part(&graph)?;
        if let Some(text) = part
            .filter(|_| selection.level == 0 && selection.inside.is_none())
            .and_then(|part| document.text_of_part(part))
        {
            return Ok(text);
        }
        let path =
            |part| graph.part_path(part).into_iter().map(omnigraph_lang::print_name).collect::<Vec<_>>().join("::");
        let header = part.map(|part| format!("part {};\n", path(part))).unwrap_or_default();
        let (declarations, statements) =
            (document.declarations(), print_graph(&selection.narrow(View::unclipped(&graph))?, part));
        let sections = [header, declarations.schema, statements, declarations.rules, declarations.layout];
        Ok(sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n"))
    }

    /// The selected elements as JSON. The whole model comes back from it as it was, the comments in its graph aside.
    pub fn to_json(&self, selection: &Selection) -> Result<String, Error> {
        self.require_valid()?;
        let graph = self.document.unclip(self.graph());
        Ok(omnigraph_formats::write_json(
            &selection.view(&graph)?,
            &self.document.declarations(),
            *selection == Selection::default(),
        ))
    }

    /// The selected elements in a format, and what that could not hold.
    ///
    /// ```
    /// # use omnigraph_engine::{Format, Model, Selection};
    /// let exported = Model::parse("a: Node").export(Format::Json, &Selection::default())?;
    /// assert_eq!(exported.files[0].name(), "model.json");
    /// # Ok::<(), omnigraph_engine::Error>(())
    /// ```
    pub fn export(&self, format: Format, selection: &Selection) -> Result<Exported, Error> {
        self.require_valid()?;
        let name = self.stem();
        let text = match format {
            Format::Omni => self.select_text(selection)?,
            Format::Json => self.to_json(selection)?,
            _ => {
                let (graph, is_whole) = (self.document.unclip(self.graph()), *selection == Selection::default());
                let source = Source { name, view: &selection.view(&graph)?, is_whole, document: &self.document };
                return omnigraph_formats::export(format, &source).map_err(Error::Export);
            }
        };
        Ok(Exported::of_text(name, format, text))
    }

    /// The model's types as a graph, in the built-in language `gxl`: the GXL metaschema.
    ///
    /// ```
    /// # use omnigraph_engine::Model;
    /// let graph = Model::parse("node Class { name : string; }").schema_graph()?;
    /// assert_eq!(graph.described_types()?.to_text(), "node Class { name : string; }\n");
    /// # Ok::<(), omnigraph_engine::Error>(())
    /// ```
    #[cfg(feature = "exchange")]
    pub fn schema_graph(&self) -> Result<Self, Error> {
        self.convert(omnigraph_formats::schema_graph)
    }

    /// The types that a model in the language `gxl` describes, as a model without elements.
    #[cfg(feature = "exchange")]
    pub fn described_types(&self) -> Result<Self, Error> {
        self.convert(omnigraph_formats::described_types)
    }

    #[cfg(feature = "exchange")]
    fn convert(&self, convert: fn(&Source) -> Result<String, String>) -> Result<Self, Error> {
        self.require_valid()?;
        let source =
            Source { name: self.stem(), view: &View::new(self.graph()), is_whole: false, document: &self.document };
        let converted = Self::parse(&convert(&source).map_err(Error::Export)?);
        converted.require_valid().map(|()| converted)
    }

    fn stem(&self) -> &str {
        self.document.files().next().map_or("model", |file| stem(file.name()))
    }

    /// The selected elements as a diagram, with the model's styles and positions.
    pub fn diagram(&self, selection: &Selection) -> Result<Diagram, Error> {
        self.require_valid()?;
        Ok(Easel::default().styled(self.document.notation()).draw(&self.view(selection)?)?)
    }
}

/// A file's name without its folders and extensions.
fn stem(name: &str) -> &str {
    let last_step = name.trim_end_matches(" (as .omni)").rsplit(['/', '\\']).next().unwrap_or_default();
    last_step.split('.').next().filter(|stem| !stem.is_empty() && !stem.starts_with('<')).unwrap_or("model")
}
