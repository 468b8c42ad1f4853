//! Other pictures of a model than that of its graph: its incidence graph, its schema, and each of its rules.

mod rule;
mod schema;
mod sheet;
mod spelling;

use omnigraph_diagram::{Diagram, Easel, Lens};
use omnigraph_graph::View;

use crate::{Error, Model, Selection};
pub(crate) use schema::{Meaning, TypePicture, ends_name, spell_count};
pub(crate) use sheet::Sheet;
pub(crate) use spelling::Speller;

impl Model {
    /// The selected elements as an incidence graph: each omniedge is a node, and each end an arrow to its target.
    pub fn incidence_diagram(&self, selection: &Selection) -> Result<Diagram, Error> {
        self.require_valid()?;
        let mut lens = Lens::default();
        lens.incidence = true;
        Ok(Easel::default().through(&lens).draw(&self.view(selection)?)?)
    }

    /// The model's types, as a class diagram in the grUML dialect.
    pub fn schema_diagram(&self) -> Result<Diagram, Error> {
        self.require_valid()?;
        self.draw_types(&self.type_picture()?, Easel::default())
    }

    /// A rule, a test or a `forbid` as one picture of what it keeps, deletes, creates and forbids.
    pub fn rule_diagram(&self, name: &str) -> Result<Diagram, Error> {
        self.rule_sheet(name)?.draw(Easel::default())
    }

    pub(crate) fn type_picture(&self) -> Result<TypePicture, Error> {
        Ok(schema::picture(self.graph().schema())?)
    }

    pub(crate) fn draw_types(&self, picture: &TypePicture, easel: Easel) -> Result<Diagram, Error> {
        let mut notation = picture.sheet.notation().clone();
        notation.layout.spots.clone_from(&self.document.notation().layout.type_spots);
        Ok(easel.styled(&notation).draw(&View::new(&picture.sheet.graph))?)
    }

    pub(crate) fn rule_sheet(&self, name: &str) -> Result<Sheet, Error> {
        self.require_valid()?;
        let program = self.document.program();
        let rules = || program.rules.iter().chain(&program.forbidden);
        let unknown = || Error::UnknownRule(name.into(), program.rules.iter().map(|rule| rule.name.clone()).collect());
        Ok(rule::sheet(self.graph().schema(), rules().find(|rule| rule.name == name).ok_or_else(unknown)?)?)
    }
}

impl Sheet {
    pub(crate) fn draw(&self, easel: Easel) -> Result<Diagram, Error> {
        Ok(easel.styled(self.notation()).draw(&View::new(&self.graph))?)
    }
}
