//! Hands a model to the writer of another tool's format.

use omnigraph_graph::View;
use omnigraph_lang::{Document, File};

use crate::Format;
#[cfg(feature = "exchange")]
use crate::findings::Findings;

/// A model in some format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// One file, or for GrGen.NET several. Each is named after the model, without a folder.
    pub files: Vec<File>,
    /// What the format could not hold, counted and named.
    pub warnings: Vec<String>,
}

/// What a writer works with.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The stem for the names of files.
    pub name: &'a str,
    /// The elements to write. Their graph is the model's as it now is, with its references into absent parts, which
    /// the view hides.
    pub view: &'a View<'a>,
    /// Whether nothing was selected, so that all of the model is meant.
    pub is_whole: bool,
    /// For the rules, styles and positions.
    pub document: &'a Document,
}

impl Exported {
    #[doc(hidden)]
    pub fn of_text(name: &str, format: Format, text: String) -> Self {
        Self { files: vec![File::new(format!("{name}.{}", format.extension()), text)], warnings: Vec::new() }
    }
}

/// For the formats of other tools. On failure, why the model cannot be written so.
#[cfg(feature = "exchange")]
pub fn export(format: Format, source: &Source) -> Result<Exported, String> {
    let mut findings = Findings::default();
    let write: fn(&Source, &mut Findings) -> String = match format {
        Format::Json => |source, _| crate::write_json(source.view, &source.document.declarations(), source.is_whole),
        Format::Gxl => crate::gxl::write,
        Format::GraphMl => crate::graphml::write,
        Format::GrGen => return crate::grgen::write(source),
        Format::Dot => crate::dot::write,
        Format::Mermaid => crate::mermaid::write,
        Format::PlantUml => crate::plantuml::write,
        other => return Err(format!("this build cannot write `{other}`")),
    };
    let exported = Exported::of_text(source.name, format, write(source, &mut findings));
    Ok(Exported { warnings: findings.into_messages(), ..exported })
}

/// Without the feature `exchange`, every such format is refused.
#[cfg(not(feature = "exchange"))]
pub fn export(format: Format, _: &Source) -> Result<Exported, String> {
    Err(format!("this build cannot write `{format}`"))
}
