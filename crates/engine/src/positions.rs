//! Writes the positions of boxes into a model's text.

use omnigraph_diagram::{Adjustment, Easel};
use omnigraph_graph::{ElementId, Kind, Labels, View};
use omnigraph_lang::{SpotChanges, give_names};
use omnigraph_style::Spot;

use crate::{Error, Model};

impl Model {
    /// Lays out the whole diagram afresh, and writes the position of every box into the `layout` block. Anonymous
    /// elements with a box get names. Ids and handles from before no longer apply.
    ///
    /// ```
    /// let mut model = omnigraph_engine::Model::parse("a: Node --> b: Node\n");
    /// model.tidy()?;
    /// assert!(model.to_text().contains("layout {\n  a at (24, 24);\n  b at ("));
    /// # Ok::<(), omnigraph_engine::Error>(())
    /// ```
    pub fn tidy(&mut self) -> Result<(), Error> {
        self.require_valid()?;
        self.update_text();
        let easel = Easel::default().styled(self.document.notation()).adjusted(&Adjustment::TidyAll);
        let spots: Vec<_> = easel.draw(&View::new(self.graph()))?.spots().collect();
        self.place(&spots)
    }

    /// Takes every position out of the text, so that the diagram is laid out afresh.
    pub fn clear_positions(&mut self) {
        self.update_text();
        self.write_layout(&self.document.notation().layout.spots.keys().map(|name| (name.clone(), None)).collect());
    }

    /// Likewise for the contents of the element with this id.
    pub(crate) fn clear_positions_in(&mut self, id: &str) {
        let graph = self.graph();
        let contents = Labels::new(graph).find(id).into_iter().flat_map(|owner| graph.descendants(owner));
        let names =
            contents.filter(|&element| graph.kind(element) != Kind::Port).filter_map(|element| graph.name(element));
        self.write_layout(&names.map(|name| (name.into(), None)).collect());
    }

    /// Likewise for the picture of the types.
    pub(crate) fn clear_type_positions(&mut self) {
        let changes = self.document.notation().layout.type_spots.keys().map(|name| (name.clone(), None)).collect();
        *self = self.with_files(&self.document.write_layout(&changes, true));
    }

    fn place(&mut self, spots: &[(ElementId, Spot)]) -> Result<(), Error> {
        let elements: Vec<ElementId> = spots.iter().map(|spot| spot.0).collect();
        if elements.iter().any(|&element| self.graph().name(element).is_none()) {
            self.edit(|graph| give_names(graph, &elements))?;
        }
        let names: Vec<String> =
            elements.iter().map(|&element| self.graph().name(element).unwrap_or_default().into()).collect();
        self.update_text();
        self.write_layout(&names.into_iter().zip(spots.iter().map(|spot| Some(spot.1))).collect());
        Ok(())
    }

    fn write_layout(&mut self, changes: &SpotChanges) {
        *self = self.with_files(&self.document.write_layout(changes, false));
    }
}
