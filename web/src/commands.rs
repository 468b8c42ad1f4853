//! What the keys, the context menu and the command palette do.

use leptos::prelude::*;
use omnigraph_engine::diagram::Theme;
use omnigraph_engine::session::{Aspect, Command, Hit, Inquiry, Point, Repetition, Session, Site, Tool, call};
use omnigraph_engine::{Runnable, RunnableKind};

use crate::canvas::{Camera, Drawer};
use crate::editing::{Choice, Held};
use crate::examples::{EXAMPLES, Example};
use crate::files::{self, PictureFormat};
use crate::studio::Studio;
use crate::{browser, clipboard, rooms, saving, sharing, writing};

/// All that a command may need.
#[derive(Clone, Copy)]
pub struct Desk {
    pub studio: Studio,
    pub drawer: Drawer,
    pub camera: Camera,
}

impl Desk {
    pub fn open_command_palette(self) {
        let (studio, site) = (self.studio, self.site(None));
        let mut choices = self.selection_choices(None);
        let tools = studio.peek(Session::palette).into_iter().filter(|tool| !tool.is_connector());
        choices.extend(
            tools.map(|tool| Choice { label: format!("Add {}", tool.name), ..self.placing(&tool, site.clone()) }),
        );
        choices.extend(
            studio
                .peek(|session| session.rules().to_vec())
                .into_iter()
                .flat_map(|rule| self.rule_choices(rule.runnable)),
        );
        choices.extend(studio.peek(Session::language_actions).into_iter().map(|offer| studio.choice(offer)));
        choices.extend(self.page_choices());
        studio.pick("Commands", choices, None);
    }

    /// `at` is on the screen, and `point` in the diagram.
    pub fn open_context_menu(self, at: Point, point: Option<Point>) {
        self.studio.pick("Actions", self.selection_choices(point), Some(at));
    }

    pub fn search(self) {
        self.pick_element("Find in the diagram", Studio::go_to_element);
    }

    fn pick_element(self, title: &str, act: fn(Studio, String)) {
        let studio = self.studio;
        let choice = |Hit { id, label, hint, text }| Choice {
            text,
            ..Choice::new(label, "", move || act(studio, id.clone())).hinted(hint)
        };
        studio.pick(title, studio.peek(Session::hits).into_iter().map(choice).collect(), None);
    }

    /// Asks which type of node to place.
    pub fn add(self, point: Option<Point>, at: Option<Point>) {
        let (site, tools) = (self.site(point), self.studio.peek(Session::palette));
        let choices: Vec<Choice> =
            tools.iter().filter(|tool| !tool.is_connector()).map(|tool| self.placing(tool, site.clone())).collect();
        match &choices[..] {
            [only] => (only.act)(),
            _ => self.studio.pick("Add", choices, at),
        }
    }

    /// Places a node under the pointer, or without one, wherever there is room.
    pub fn place(self, tool: &Tool, point: Option<Point>) {
        (self.placing(tool, self.site(point)).act)();
    }

    /// Asks what to connect the selected element to.
    pub fn connect(self, tool: Option<String>) {
        let (studio, site) = (self.studio, self.site(None));
        let Some(from) = studio.selected.get_untracked() else {
            return studio.refuse("Select what to connect from. `]` selects the next element.".into());
        };
        let mut hits = studio.peek(Session::hits);
        let ids: Vec<String> = hits.iter().map(|hit| hit.id.clone()).collect();
        let targets =
            std::collections::BTreeSet::from_iter(studio.peek(|session| session.targets(&from, tool.as_deref(), &ids)));
        hits.retain(|hit| targets.contains(&hit.id));
        hits.sort_by_key(|hit| hit.id == from);
        let branches = studio.peek(|session| session.branches(&from, tool.as_deref(), &site));
        let choice = |Hit { id, label, hint, text }| {
            let (from, tool) = (from.clone(), tool.clone());
            let act = move || {
                studio.offer(
                    "Connect by",
                    studio.peek(|session| session.connections(&from, &id, tool.as_deref())),
                    None,
                )
            };
            Choice { text, ..Choice::new(label, "", act).hinted(hint) }
        };
        let new = branches
            .into_iter()
            .map(|offer| Choice { label: format!("A new {}", offer.label), ..studio.choice(offer) });
        studio.pick("Connect to", hits.into_iter().map(choice).chain(new).collect(), None);
    }

    pub fn delete(self) {
        self.on_selection(Command::Delete);
    }

    pub fn duplicate(self) {
        self.on_selection(Command::Duplicate);
    }

    pub fn select_all(self) {
        self.studio
            .select_all(self.studio.editing.chart.get_value().map(|chart| chart.outermost()).unwrap_or_default());
    }

    pub fn export_picture(self, format: PictureFormat, is_dark: bool) {
        let svg = untrack(|| {
            self.drawer.with_picture(|picture| picture.poster.to_svg(if is_dark { Theme::Dark } else { Theme::Light }))
        });
        leptos::task::spawn_local(files::export_picture(
            self.studio,
            svg.filter(|_| !self.drawer.is_busy.get_untracked()),
            format,
        ));
    }

    pub fn inspect(self) {
        browser::focus(".inspector :is(input, select, textarea)");
    }

    /// Where something new goes that is dropped at a point of the diagram, or at none.
    pub fn site(self, point: Option<Point>) -> Site {
        /// About half a small box, so that it comes to lie under the pointer.
        const GRIP: Point = [44.0, 16.0];
        const GRID: f64 = 8.0;
        let entered = self
            .studio
            .peek(|session| session.sight().entered.clone().filter(|_| session.sight().aspect.shows_graph()));
        let site = point.and_then(|point| {
            untrack(|| self.drawer.with_picture(|picture| picture.chart.get().container_at(point, &[].into(), false)))
        });
        Site {
            at: point.map(|point| [0, 1].map(|axis| ((point[axis] - GRIP[axis]) / GRID).round() * GRID)),
            ..site.unwrap_or(Site { owner: entered, ..Site::default() })
        }
    }

    fn placing(self, tool: &Tool, site: Site) -> Choice {
        let (is_pointed, command) = (site.at.is_some(), Command::Add { tool: tool.name.clone(), site });
        Choice::new(&*tool.name, "", move || {
            if is_pointed {
                self.camera.hold();
            }
            self.studio.editing.held.set(Held::Select);
            self.studio.perform(&command);
        })
    }

    fn on_selection(self, command: fn(Vec<String>) -> Command) {
        Some(self.studio.selected_ids())
            .filter(|ids| !ids.is_empty())
            .into_iter()
            .for_each(|ids| self.studio.perform(&command(ids)));
    }

    fn selection_choices(self, point: Option<Point>) -> Vec<Choice> {
        let (studio, ids) = (self.studio, self.studio.selected_ids());
        let (shows_graph, mut choices) = (studio.peek(|session| session.sight().aspect.shows_graph()), Vec::new());
        let on = |label: &str, keys, act: fn(Self)| Choice::new(label, keys, move || act(self));
        let with = |label: &str, keys, act: fn(Studio, String)| {
            let id = ids[0].clone();
            Choice::new(label, keys, move || act(studio, id.clone()))
        };
        match &ids[..] {
            [] => {
                choices.push(Choice::new("Add…", "N", move || self.add(point, None)));
                let can_paste = shows_graph && studio.editing.copied.read_value().is_some();
                choices.extend(
                    can_paste.then(|| Choice::new("Paste", "Ctrl+V", move || clipboard::paste_again(self, point))),
                );
                choices.extend([
                    on("Select all", "Ctrl+A", Self::select_all),
                    on("Find…", "/", Self::search),
                    on("Tidy", "", |desk| desk.studio.tidy()),
                ]);
            }
            [id] => {
                choices
                    .extend([with("Rename", "F2", Studio::rename), on("Connect to…", "C", |desk| desk.connect(None))]);
                let has_contents =
                    studio.peek(|session| session.inspect(id)).is_some_and(|details| details.has_contents);
                choices.extend(has_contents.then(|| with("Enter", "Enter", |studio, id| studio.enter(Some(id)))));
            }
            _ => {}
        }
        if !ids.is_empty() {
            let copying =
                [on("Copy", "Ctrl+C", |desk| clipboard::copy(desk.studio)), on("Cut", "Ctrl+X", clipboard::cut)];
            choices.push(on("Select also…", "", |desk| {
                desk.pick_element("Add to the selection", Studio::toggle_selected)
            }));
            choices.extend(copying.into_iter().filter(|_| shows_graph));
            choices.extend([on("Duplicate", "Ctrl+D", Self::duplicate), on("Delete", "Delete", Self::delete)]);
        }
        choices.extend(studio.peek(|session| session.actions(&ids)).into_iter().map(|offer| studio.choice(offer)));
        choices
    }

    fn rule_choices(self, rule: Runnable) -> Vec<Choice> {
        let (studio, name) = (self.studio, rule.name.clone());
        let sequence = call(&rule, &[], Repetition::Once);
        let inquiry = Inquiry { rule: name.clone(), ..Inquiry::default() };
        let removal = Command::DeleteRule(name.clone());
        let choices = [
            rule.parameters.is_empty().then(|| {
                Choice::new(format!("Run {name}"), "", move || studio.run(&sequence)).hinted(rule.description)
            }),
            (rule.kind != RunnableKind::Sequence).then(|| {
                Choice::new(format!("Step through the matches of {name}"), "", move || {
                    studio.inquire(Some(inquiry.clone()))
                })
            }),
            (!rule.is_built_in)
                .then(|| Choice::new(format!("Delete the rule {name}"), "", move || studio.perform(&removal))),
        ];
        choices.into_iter().flatten().collect()
    }

    fn page_choices(self) -> Vec<Choice> {
        let studio = self.studio;
        let on = |label: &str, keys, act: fn(Self)| Choice::new(label, keys, move || act(self));
        let of_page = |label: &str, keys, act: fn(Studio)| Choice::new(label, keys, move || act(studio));
        let show = |label: &str, aspect: Aspect| Choice::new(label, "", move || studio.show(aspect.clone()));
        let fold = |label: &str, pane: RwSignal<bool>| {
            Choice::new(format!("Show or hide the {label}"), "", move || studio.show_pane(pane, !pane.get_untracked()))
        };
        let mut choices = vec![
            of_page("New model", "", saving::new_model),
            of_page("Open…", "", files::choose),
            of_page("Recent models", "", saving::show_recent_models),
            of_page("Earlier versions", "", saving::show_versions),
            of_page("Rename the model", "", saving::rename_model),
            of_page("Save to disk", "Ctrl+S", files::save_to_disk),
            of_page("Save the language to disk", "", files::save_language),
            of_page("Share a link", "", sharing::share),
            of_page("Work together", "", rooms::show_dialog),
            Choice::new("Export as SVG", "", move || self.export_picture(PictureFormat::Svg, false)),
            Choice::new("Export as PNG", "", move || self.export_picture(PictureFormat::Png, false)),
            of_page("Format the text", "", writing::format),
            of_page("Find and replace in the text", "", writing::find),
            of_page("Add a file", "", writing::add_file),
            on("Undo", "Ctrl+Z", |desk| desk.studio.undo()),
            on("Redo", "Ctrl+Y", |desk| desk.studio.redo()),
            on("Fit the diagram", "0", |desk| desk.camera.fit()),
            show("Show the model", Aspect::Model),
            show("Show the incidence graph", Aspect::Incidence),
            show("Show the types", Aspect::Schema),
            fold("text", studio.shows_text),
            fold("rules", studio.shows_rules),
            fold("palette", studio.editing.shows_palette),
            on("Keyboard shortcuts", "?", |desk| desk.studio.editing.shows_keys.set(true)),
        ];
        let example = |example: &'static Example| {
            Choice::new(format!("Example: {}", example.title), "", move || saving::open_example(studio, example))
                .hinted(example.summary)
        };
        choices.extend(files::FOREIGN_FORMATS.map(|(format, title, summary)| {
            Choice::new(format!("Export as {title}"), "", move || files::export_foreign(studio, format)).hinted(summary)
        }));
        choices.extend(EXAMPLES.iter().map(example));
        if !studio.selected_ids().is_empty() {
            choices.extend([on("Find…", "/", Self::search), on("Tidy", "", |desk| desk.studio.tidy())]);
        }
        choices
    }
}
