//! The commands and their flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand, ValueEnum};
use omnigraph_engine::{Format, RunOptions, Selection};

const EXIT_STATUS: &str = "Exit status:
  0  done
  1  an error in the input; for `check`, also a violation
  2  wrong usage
  3  the sequence was false
  4  a budget ran out
With 3 and 4 the model is still written, as it then stands.";

/// Check, convert, rewrite and draw omnigraph models.
#[derive(Parser)]
#[command(name = "omnigraph", version, after_help = EXIT_STATUS)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List a model's errors and violations
    Check(Input),
    /// Write a model, or a view of it, in a format
    Convert(Convert),
    /// Rewrite a model with its rules
    #[command(after_help = EXIT_STATUS)]
    Run(Run),
    /// Draw a model as SVG, or as PNG if OUT ends in .png
    Render(Render),
    /// Lay out the diagram afresh, and write the position of every box into the text
    Tidy(Tidy),
    /// Print a link that holds a model and opens it in the studio
    Link(Link),
    /// List what can be reached from an element, or the shortest path to another
    Walk(Walk),
    /// List the groups of elements that are connected, one to a line
    Components(Components),
}

#[derive(clap::Args)]
pub struct Input {
    /// The model's files, in any format that can be read, or a model link; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Treat parts at URLs as absent
    #[arg(long)]
    pub offline: bool,
}

#[derive(clap::Args)]
pub struct Output {
    /// The format to write [default: OUT's extension, else omni]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = format_parser())]
    pub to: Option<Format>,
    /// Replace this file, atomically, instead of writing to standard output; for grgen, a folder
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Select {
    /// Only the view at this level; 0 is the most detailed
    #[arg(long, value_name = "N")]
    level: Option<u32>,
    /// Only this part and its parts
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// Only the contents of this element; ID.NAME is its graph of that name
    #[arg(long, value_name = "ID")]
    inside: Option<String>,
}

#[derive(clap::Args)]
pub struct Convert {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub select: Select,
    /// First set levels from nesting and importance, so that the top view has about 20 elements
    #[arg(long)]
    pub suggest_levels: bool,
    /// Write something that the model's types or its graph amount to
    #[arg(long = "as", value_name = "WHAT", conflicts_with = "suggest_levels")]
    pub reading: Option<Reading>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Reading {
    /// The types, as a graph in the terms of the GXL metaschema
    SchemaGraph,
    /// The types that such a graph describes
    Types,
}

#[derive(clap::Args)]
pub struct Run {
    #[command(flatten)]
    pub input: Input,
    /// The sequence to run, such as "split* && !lonely"
    #[arg(long, value_name = "SEQUENCE", default_value = "main")]
    pub exec: String,
    #[command(flatten)]
    pub output: Output,
    /// Write one JSON line of figures instead of the model
    #[arg(long, conflicts_with = "to")]
    pub stats: bool,
    /// Write each change back into the file that it belongs to
    #[arg(long, conflicts_with_all = ["to", "output"])]
    pub in_place: bool,
    /// Decides the choices of `$[rule]`
    #[arg(long, value_name = "N", default_value_t = RunOptions::default().seed)]
    seed: u64,
    /// The most rewrites, and the most loop iterations that rewrite nothing
    #[arg(long, value_name = "N", default_value_t = RunOptions::default().max_steps)]
    max_steps: u64,
    /// The most elements that the graph may grow to
    #[arg(long, value_name = "N", default_value_t = RunOptions::default().max_elements)]
    max_elements: usize,
    /// The most steps of work in one search for matches [default: 200 million, and 64 for each element]
    #[arg(long, value_name = "N")]
    max_search_work: Option<u64>,
}

#[derive(clap::Args)]
pub struct Render {
    #[command(flatten)]
    pub input: Input,
    /// Replace this file, atomically, instead of writing to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub select: Select,
    /// Which picture of the model to draw
    #[arg(long, default_value = "model", ignore_case = true)]
    pub view: Picture,
    /// Draw this rule: what it keeps, deletes, creates and forbids
    #[arg(long, value_name = "NAME", conflicts_with_all = ["view", "level", "part", "inside"])]
    pub rule: Option<String>,
    /// Draw light on dark
    #[arg(long)]
    pub dark: bool,
}

#[derive(clap::Args)]
pub struct Tidy {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
    /// Write each change back into the file that it belongs to
    #[arg(long, conflicts_with_all = ["to", "output"])]
    pub in_place: bool,
    /// Take the positions out instead, so that the diagram is laid out afresh whenever it is drawn
    #[arg(long)]
    pub clear: bool,
}

#[derive(clap::Args)]
pub struct Link {
    #[command(flatten)]
    pub input: Input,
    /// The address of the studio
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    pub base: String,
}

#[derive(clap::Args)]
pub struct Walk {
    #[command(flatten)]
    pub input: Input,
    /// The element to start at
    #[arg(long, value_name = "ID")]
    pub from: String,
    /// List only a shortest path to this element; exit status 3 if there is none
    #[arg(long, value_name = "ID")]
    pub to: Option<String>,
    /// Which ends to cross
    #[arg(long, default_value = "undirected")]
    pub way: Way,
    /// Go as deep as possible first, not to the nearest
    #[arg(long, conflicts_with_all = ["to", "radius"])]
    pub depth_first: bool,
    /// Cross at most this many omniedges
    #[arg(long, value_name = "N", conflicts_with = "to")]
    pub radius: Option<usize>,
    #[command(flatten)]
    pub select: Select,
}

#[derive(clap::Args)]
pub struct Components {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub select: Select,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Picture {
    /// The graph, in its own notation
    Model,
    /// The graph, with each omniedge as a node and each end as an arrow
    Incidence,
    /// The types, as a class diagram
    Schema,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Way {
    Forward,
    Backward,
    Undirected,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()));
    names.try_map(|name| Format::named(&name).ok_or("there is no such format"))
}

impl Select {
    pub fn selection(&self) -> Selection {
        let selection = Selection::default().at_level(self.level.unwrap_or(0));
        self.inside.iter().fold(self.part.iter().fold(selection, Selection::in_part), Selection::inside)
    }
}

impl Run {
    pub fn options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        (options.seed, options.max_steps) = (self.seed, self.max_steps);
        (options.max_elements, options.max_search_work) = (self.max_elements, self.max_search_work);
        options
    }
}
