//! The state of editing on the canvas, and the one way by which gestures reach the session.

use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::session::{Aspect, Command, Done, Offer, Point, Refusal, Report, Tone, Tool};

use crate::browser;
use crate::canvas::CurrentChart;
use crate::studio::Studio;

#[derive(Clone, Copy)]
pub struct Editing {
    pub held: RwSignal<Held>,
    /// That of the picture on the canvas, while that is the model's.
    pub chart: CurrentChart,
    /// The id of what is being renamed in place.
    pub renaming: RwSignal<Option<String>>,
    /// The id of what the camera is to bring into view.
    pub sought: RwSignal<Option<String>>,
    pub picker: RwSignal<Option<Picker>>,
    /// A command that waits to be confirmed, and what it would affect.
    pub question: RwSignal<Option<(Command, Vec<String>)>>,
    pub shows_palette: RwSignal<bool>,
    pub shows_keys: RwSignal<bool>,
    /// Where in the diagram the pointer last was, while it is over the canvas.
    pub pointer: StoredValue<Option<Point>>,
    /// What was last copied here. A menu cannot read the system's clipboard without asking.
    pub copied: StoredValue<Option<String>>,
}

/// What a press on the canvas does.
#[derive(Clone, Debug, PartialEq)]
pub enum Held {
    Select,
    Pan,
    Draw(Tool),
}

/// A list to choose from.
#[derive(Clone)]
pub struct Picker {
    pub title: String,
    pub choices: Arc<[Choice]>,
    /// Where on the screen it is a menu. Without a place, it is searched by typing.
    pub at: Option<Point>,
}

#[derive(Clone)]
pub struct Choice {
    pub label: String,
    pub hint: String,
    pub keys: &'static str,
    /// What a search looks through besides.
    pub text: String,
    pub act: Arc<dyn Fn() + Send + Sync>,
}

impl Editing {
    pub fn new() -> Self {
        Self {
            held: RwSignal::new(Held::Select),
            chart: CurrentChart::default(),
            renaming: RwSignal::new(None),
            sought: RwSignal::new(None),
            picker: RwSignal::new(None),
            question: RwSignal::new(None),
            shows_palette: RwSignal::new(!browser::is_narrow()),
            shows_keys: RwSignal::new(false),
            pointer: StoredValue::new(None),
            copied: StoredValue::new(None),
        }
    }
}

impl Choice {
    pub fn new(label: impl Into<String>, keys: &'static str, act: impl Fn() + Send + Sync + 'static) -> Self {
        Self { label: label.into(), hint: String::new(), keys, text: String::new(), act: Arc::new(act) }
    }

    pub fn hinted(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

impl Studio {
    /// Does a command, or says over the canvas why not.
    pub fn perform(self, command: &Command) {
        self.attempt(command).err().into_iter().flatten().for_each(|why| self.refuse(why));
    }

    /// Does a command, or gives the reason why not. There is none if it waits to be confirmed.
    pub fn attempt(self, command: &Command) -> Result<(), Option<String>> {
        let chart = self.editing.chart.get_value();
        let outcome = self.change(|session| session.perform(command, chart.as_deref()));
        self.conclude(command, outcome)
    }

    /// Does the command that waits to be confirmed.
    pub fn confirm(self) {
        let Some((command, _)) = self.editing.question.write().take() else { return };
        let outcome = self.change(|session| session.insist(&command, None));
        self.conclude(&command, outcome).err().into_iter().flatten().for_each(|why| self.refuse(why));
    }

    pub fn refuse(self, why: String) {
        self.notice.set(Some(Report::new(Tone::Warning, "Nothing was changed", vec![why])));
    }

    pub fn choice(self, Offer { label, hint, command, .. }: Offer) -> Choice {
        Choice::new(label, "", move || self.perform(&command)).hinted(hint)
    }

    pub fn pick(self, title: impl Into<String>, choices: Vec<Choice>, at: Option<Point>) {
        self.editing.picker.set(Some(Picker { title: title.into(), choices: choices.into(), at }));
    }

    /// Does the one thing that is offered, or asks which. What runs the other way round than it was drawn is asked too.
    pub fn offer(self, title: &str, offers: Vec<Offer>, at: Option<Point>) {
        match &offers[..] {
            [only] if !only.is_reversed => self.perform(&only.command),
            _ => self.pick(title, offers.into_iter().map(|offer| self.choice(offer)).collect(), at),
        }
    }

    pub fn rename(self, id: String) {
        self.editing.renaming.set(self.peek(|session| session.caption(&id)).map(|_| id));
    }

    /// Selects something, and changes the sight and the camera as far as it takes to see it.
    pub fn go_to_element(self, id: String) {
        self.update(|session| session.bring_into_sight(&id));
        self.select(Some(id.clone()));
        self.editing.sought.set(Some(id));
    }

    pub fn selected_ids(self) -> Vec<String> {
        untrack(|| self.selection()).into_iter().collect()
    }

    fn conclude(self, command: &Command, outcome: Result<Done, Refusal>) -> Result<(), Option<String>> {
        let Done { selection, wants_name, rule } = outcome.map_err(|refusal| match refusal {
            Refusal::Because(why) => Some(why),
            Refusal::Unless(effects) => {
                self.editing.question.set(Some((command.clone(), effects)));
                None
            }
        })?;
        self.editing.renaming.set(selection.first().filter(|_| wants_name).cloned());
        if matches!(command, Command::Add { site, .. } | Command::Branch { site, .. } | Command::Paste { site, .. } if site.at.is_none())
            || matches!(command, Command::Duplicate(_))
        {
            self.editing.sought.set(selection.first().cloned());
        }
        self.select_all(selection);
        if let Some(rule) = rule.and_then(|name| {
            self.peek(|session| session.rules().iter().find(|rule| rule.runnable.name == name).cloned())
        }) {
            self.show(Aspect::Rule(rule.runnable.name));
            self.go_to(&rule.runnable.file, rule.runnable.range);
        }
        Ok(())
    }
}
