//! The examples. They are compiled in, so that opening one cannot fail or keep anyone waiting.

use omnigraph_engine::File;
use omnigraph_engine::session::{Report, Tone, Workspace};

pub struct Example {
    /// What `?example=` calls it.
    pub name: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    files: &'static [(&'static str, &'static str)],
}

macro_rules! files {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_str!(concat!("../../public/examples/", $folder, "/", $name)))),+]
    };
}

/// A first visit shows the first.
pub const EXAMPLES: &[Example] = &[
    Example {
        name: "uml",
        title: "UML in a minute",
        summary: "A ternary association and an {xor} constraint",
        files: files!(".": "uml.omni"),
    },
    Example {
        name: "classes",
        title: "UML classes",
        summary: "Packages, members and generalizations",
        files: files!(".": "classes.omni"),
    },
    Example {
        name: "associations",
        title: "UML associations",
        summary: "N-ary, qualified, with classes and constraints",
        files: files!(".": "associations.omni"),
    },
    Example {
        name: "activity",
        title: "UML activity",
        summary: "Forks, decisions and a duration constraint",
        files: files!(".": "activity.omni"),
    },
    Example {
        name: "statechart",
        title: "Statechart",
        summary: "Nested states that you can step",
        files: files!(".": "statechart.omni"),
    },
    Example {
        name: "features",
        title: "Feature model",
        summary: "And, or and xor groups",
        files: files!(".": "features.omni"),
    },
    Example {
        name: "tables",
        title: "Relational tables",
        summary: "Columns and foreign keys",
        files: files!(".": "tables.omni"),
    },
    Example {
        name: "orm",
        title: "Classes to tables",
        summary: "A transformation with trace links",
        files: files!(".": "orm.omni"),
    },
    Example {
        name: "pipeline",
        title: "Pipeline",
        summary: "Sources, processes and stores",
        files: files!(".": "pipeline.omni"),
    },
    Example {
        name: "petri",
        title: "Petri net",
        summary: "Fire the transitions of a coffee bar",
        files: files!(".": "petri.omni"),
    },
    Example {
        name: "mutex",
        title: "Mutual exclusion",
        summary: "Pass a token round a ring of processes",
        files: files!(".": "mutex.omni"),
    },
    Example {
        name: "sierpinski",
        title: "Sierpinski triangles",
        summary: "One rule, and a graph that triples",
        files: files!(".": "sierpinski.omni"),
    },
    Example {
        name: "dataflow",
        title: "Data flow",
        summary: "Ports, and graphs inside nodes and edges",
        files: files!(".": "dataflow.omni"),
    },
    Example {
        name: "queue",
        title: "Queue of graphs",
        summary: "Variables that copy and delete whole subgraphs",
        files: files!(".": "queue.omni"),
    },
    Example {
        name: "list",
        title: "Doubly linked list",
        summary: "Rules that are proved to keep a shape",
        files: files!(".": "list.omni"),
    },
    Example {
        name: "tree",
        title: "Binary tree",
        summary: "A rotation moves three subtrees at once",
        files: files!(".": "tree.omni"),
    },
    Example {
        name: "flow",
        title: "Structured flow",
        summary: "Sequences, branches and loops, simplified",
        files: files!(".": "flow.omni"),
    },
    Example {
        name: "metaschema",
        title: "GXL metaschema",
        summary: "A language of languages that describes itself",
        files: files!(".": "metaschema.omni"),
    },
    Example {
        name: "traceability",
        title: "Traceability",
        summary: "Links across three parts, each in its own file",
        files: files!("traceability":
            "traceability.omni", "language.omni", "process.omni", "features.omni", "activity.omni"),
    },
];

impl Example {
    pub fn workspace(&self) -> Workspace {
        Workspace::new(&self.files.iter().map(|&(name, text)| File::new(name, text)).collect::<Vec<_>>())
    }
}

pub fn named(name: &str) -> Result<&'static Example, Box<Report>> {
    EXAMPLES.iter().find(|example| example.name == name).ok_or_else(|| {
        let note = "Choose one from the Examples menu.".into();
        Report::new(Tone::Warning, format!("There is no example `{name}`"), vec![note]).into()
    })
}
