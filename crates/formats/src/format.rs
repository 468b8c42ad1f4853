use std::fmt;

/// A format that a model can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.omni` text.
    Omni,
    /// Omnigraph's JSON form.
    Json,
    /// GXL 1.0, with the types as a schema graph.
    Gxl,
    /// GraphML.
    GraphMl,
    /// Graphviz's DOT.
    Dot,
    /// A model, rules and a script for GrGen.NET: several files.
    GrGen,
    /// A Mermaid class diagram.
    Mermaid,
    /// A PlantUML class diagram.
    PlantUml,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Omni, Self::Json, Self::Gxl, Self::GraphMl, Self::Dot, Self::GrGen, Self::Mermaid, Self::PlantUml];

    /// The format of this [name](Self::name), case aside.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name))
    }

    /// The format of files that end so, case aside. The extension comes without its dot.
    pub fn of_extension(extension: &str) -> Option<Self> {
        let ends_so = |format: &Self| format.spellings().1.iter().any(|known| known.eq_ignore_ascii_case(extension));
        Self::ALL.iter().copied().find(ends_so)
    }

    /// Its name in lower case, as `--to` takes it.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    /// The usual extension of its files, or of the chief one, without the dot.
    pub fn extension(self) -> &'static str {
        self.spellings().1[0]
    }

    fn spellings(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Omni => ("omni", &["omni"]),
            Self::Json => ("json", &["json"]),
            Self::Gxl => ("gxl", &["gxl"]),
            Self::GraphMl => ("graphml", &["graphml"]),
            Self::Dot => ("dot", &["dot", "gv"]),
            Self::GrGen => ("grgen", &["grs"]),
            Self::Mermaid => ("mermaid", &["mmd", "mermaid"]),
            Self::PlantUml => ("plantuml", &["puml", "plantuml", "pu"]),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
