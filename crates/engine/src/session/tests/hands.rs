//! Works a session as the page does: through what it offers, and with the picture drawn after each gesture.

use crate::session::{Chart, Command, Done, Field, Input, Painter, Refusal, Session, Site};

pub struct Hands {
    pub session: Session,
    pub chart: Chart,
}

impl Hands {
    pub fn on(text: &str) -> Self {
        let mut hands = Self { session: super::session(text), chart: Chart::default() };
        hands.draw();
        hands
    }

    pub fn text(&self) -> &str {
        super::text(&self.session)
    }

    /// The text up to the positions.
    pub fn statements(&self) -> &str {
        self.text().split("\nlayout ").next().unwrap()
    }

    pub fn draw(&mut self) {
        let order = self.session.order(None).unwrap();
        let painting = Painter::default().paint(&order).transpose().unwrap();
        painting
            .iter()
            .for_each(|it| self.session.remember(order.viewpoint().clone(), it.diagram.arrangement().clone()));
        self.chart = painting.map(|painting| painting.chart).unwrap_or_default();
    }

    pub fn attempt(&mut self, command: &Command) -> Result<Done, Refusal> {
        self.session.perform(command, Some(&self.chart)).inspect(|_| self.draw())
    }

    /// Gives the id of what is selected afterwards.
    #[track_caller]
    pub fn perform(&mut self, command: &Command) -> String {
        self.attempt(command).unwrap().selection.into_iter().next().unwrap_or_default()
    }

    #[track_caller]
    pub fn place(&mut self, tool: &str, name: &str, at: [f64; 2]) {
        let site = Site { at: Some(at), ..self.chart.container_at(at, &[].into(), false) };
        let id = self.perform(&Command::Add { tool: tool.into(), site });
        self.rename(&id, name);
    }

    #[track_caller]
    pub fn rename(&mut self, id: &str, text: &str) -> String {
        self.perform(&Command::Rename { id: id.into(), text: text.into() })
    }

    pub fn offered(&self, from: &str, to: &str) -> Vec<String> {
        self.session.connections(from, to, None).into_iter().map(|offer| offer.label).collect()
    }

    #[track_caller]
    pub fn connect(&mut self, from: &str, to: &str, label: &str) -> String {
        let offer = self.session.connections(from, to, None).into_iter().find(|offer| offer.label == label);
        self.perform(&offer.unwrap_or_else(|| panic!("only {:?} are offered", self.offered(from, to))).command)
    }

    /// The last field of this label.
    #[track_caller]
    pub fn field(&self, id: &str, label: &str) -> Field {
        let fields = self.session.form(id).unwrap().sections.into_iter().flat_map(|section| section.fields);
        fields.rev().find(|field| field.label == label).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, id: &str, label: &str, change: impl FnOnce(&mut Input)) -> Command {
        let Field { key, mut input, .. } = self.field(id, label);
        change(&mut input);
        Command::Set { id: id.into(), key, input }
    }

    #[track_caller]
    pub fn set(&mut self, id: &str, label: &str, text: &str) -> String {
        self.perform(&self.edit(id, label, |input| *input = input.with_text(text)))
    }

    /// Fills in the blank of a list.
    #[track_caller]
    pub fn append(&mut self, id: &str, label: &str, texts: &[&str]) {
        self.perform(&self.edit(id, label, |input| {
            let Input::List { items, blank, .. } = input else { panic!("{label} is no list") };
            items.push(filled(blank, texts));
        }));
    }
}

pub fn items(input: &mut Input) -> &mut Vec<Input> {
    let Input::List { items, .. } = input else { panic!("{input:?} is no list") };
    items
}

/// With these texts in its first cells.
pub fn filled(input: &Input, texts: &[&str]) -> Input {
    let Input::Row(cells) = input else { return input.with_text(texts[0]) };
    let cell = |(index, (label, cell)): (usize, &(String, Input))| {
        (label.clone(), texts.get(index).map_or(cell.clone(), |text| cell.with_text(text)))
    };
    Input::Row(cells.iter().enumerate().map(cell).collect())
}
