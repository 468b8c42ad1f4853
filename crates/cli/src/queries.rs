//! The commands that traverse a model.

use omnigraph_engine::graph::{ElementId, Labels, View, traverse};

use crate::args::{Components, Walk, Way};
use crate::commands::load_valid;
use crate::failure::{Failure, Status, say};
use crate::output;

pub fn walk(args: &Walk) -> Result<Status, Failure> {
    let model = load_valid(&args.input)?.model;
    let (view, labels) = (model.view(&args.select.selection())?, Labels::new(model.graph()));
    let start = find(&view, &labels, &args.from)?;
    let way = match args.way {
        Way::Forward => traverse::Way::Forward,
        Way::Backward => traverse::Way::Backward,
        Way::Undirected => traverse::Way::Undirected,
    };
    let elements = match &args.to {
        Some(goal) => traverse::shortest_path(&view, start, find(&view, &labels, goal)?, way),
        None if args.depth_first => Some(traverse::depth_first(&view, start, way).map(|visit| visit.element).collect()),
        None => Some(traverse::neighbourhood(&view, start, args.radius.unwrap_or(usize::MAX), way)),
    };
    let Some(elements) = elements else {
        say("there is no such path");
        return Ok(Status::False);
    };
    let line = |element| format!("{}\t{}\n", field(&labels.id(element)), field(model.graph().type_name(element)));
    output::write(None, elements.into_iter().map(line).collect::<String>().as_bytes()).map(|()| Status::Done)
}

pub fn components(args: &Components) -> Result<Status, Failure> {
    let model = load_valid(&args.input)?.model;
    let (view, labels) = (model.view(&args.select.selection())?, Labels::new(model.graph()));
    let line = |members: Vec<ElementId>| {
        members.into_iter().map(|member| field(&labels.id(member))).collect::<Vec<_>>().join("\t") + "\n"
    };
    output::write(None, traverse::components(&view).into_iter().map(line).collect::<String>().as_bytes())
        .map(|()| Status::Done)
}

fn find(view: &View, labels: &Labels, id: &str) -> Result<ElementId, Failure> {
    match labels.find(id) {
        Some(element) if view.contains(element) => Ok(element),
        Some(_) => Err(Failure::Message(format!("`{id}` is not in this view"))),
        None => Err(Failure::Message(format!("there is no element `{id}`"))),
    }
}

/// A name may hold tabs and line breaks, which separate fields here.
fn field(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || c == '\\' { c.escape_debug().to_string() } else { c.into() }).collect()
}
