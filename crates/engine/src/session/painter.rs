//! Draws what the reader has chosen to see.

use omnigraph_diagram::{Diagram, DrawError, draw_with};
use omnigraph_graph::View;

use super::Sight;
use super::shelf::Shelf;
use crate::{File, Model};

/// Keeps the last placement, so that a change of level moves nothing and costs next to nothing.
#[derive(Debug, Default)]
pub struct Painter {
    placed: Option<Placed>,
}

#[derive(Debug)]
struct Placed {
    files: Vec<File>,
    /// Without the choices that need no new placement.
    sight: Sight,
    model: Model,
    diagram: Result<Diagram, DrawError>,
}

impl Painter {
    /// The diagram of these files; `None` if their graph is empty.
    pub fn paint(&mut self, files: Vec<File>, sight: &Sight) -> Option<Result<Diagram, DrawError>> {
        let placing = Sight { level: 0, drops_hidden_lines: false, ..sight.clone() };
        self.placed.take_if(|placed| placed.files != files || placed.sight != placing);
        let Placed { model, diagram, .. } = self.placed.get_or_insert_with(|| {
            let model = Shelf::load(&files).0;
            let diagram = draw_with(&View::new(model.graph()), &sight.lens(model.graph()));
            Placed { files, sight: placing, model, diagram }
        });
        let graph = model.graph();
        (!graph.is_empty()).then(|| match diagram {
            Ok(diagram) => Ok(diagram.at_level(sight.level, !sight.drops_hidden_lines)),
            // Too big to place as a whole, but an overview of it may not be.
            Err(_) if sight.level > 0 => draw_with(&View::new(graph).at_level(sight.level), &sight.lens(graph)),
            Err(error) => Err(error.clone()),
        })
    }
}
