//! Keeps a drawing of the last good model. Placement can take seconds, so it runs in a worker.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use leptos::prelude::*;
use omnigraph_engine::Model;
use omnigraph_engine::session::{Gesture, Order, Session};
use wasm_bindgen::prelude::*;

use super::drawing::{Answer, Drawing, Picture};
use crate::studio::Studio;
use crate::worker::Worker;

/// How long an outdated request may keep the next one waiting before its worker is replaced.
const PATIENCE: Duration = Duration::from_millis(600);

#[derive(Clone, Copy)]
pub struct Drawer {
    /// `None` until the first is finished, and while there is no good model.
    pub drawing: RwSignal<Option<Drawing>>,
    /// Whether `drawing` is of an earlier model, whose ids may mean other elements.
    pub is_behind: RwSignal<bool>,
    /// Whether a newer drawing is on its way.
    pub is_busy: RwSignal<bool>,
    studio: Studio,
    state: StoredValue<State, LocalStorage>,
}

/// Why to draw. The order itself is made only when the worker is free, so that it follows the latest picture.
#[derive(Clone)]
pub enum Request {
    /// The model or the sight has changed.
    Refresh,
    /// A gesture is under way.
    Preview(Gesture),
    /// A gesture is finished, and its outcome goes into the text.
    Commit(Gesture),
}

#[derive(Default)]
struct State {
    worker: Option<Worker>,
    /// What the worker is drawing.
    current: Option<(Request, Order)>,
    /// Finished gestures, none of which may be lost, and at most one other request after them.
    waiting: VecDeque<Request>,
    impatience: Option<TimeoutHandle>,
}

impl Drawer {
    pub fn new(studio: Studio) -> Self {
        let state = StoredValue::new_local(State::default());
        let drawer = Self {
            drawing: RwSignal::new(None),
            is_behind: RwSignal::new(true),
            is_busy: RwSignal::new(true),
            studio,
            state,
        };
        let files = studio.watch(|session| session.last_good().map(Model::files));
        let sight = studio.watch(|session| session.sight().clone());
        let viewpoint = studio.watch(Session::viewpoint);
        let previewed = studio.watch(|session| session.previewed().cloned());
        // Another sight of the same graph leaves its ids as they are.
        let aspect =
            studio.watch(|session| Some(session.sight().aspect.clone()).filter(|aspect| !aspect.shows_graph()));
        let fall_behind = move |_: &(), _: Option<&()>, _| {
            drawer.is_behind.set(files.read_untracked().is_some());
            studio.editing.chart.set_value(None);
        };
        Effect::watch(move || drop((files.read(), previewed.read(), aspect.read())), fall_behind, false);
        Effect::new(move || match &*files.read() {
            Some(_) => {
                // A memo that nobody reads never says that it has changed.
                drop((sight.read(), viewpoint.read(), previewed.read()));
                drawer.request(Request::Refresh);
            }
            None => {
                drawer.abandon();
                drawer.state.write_value().waiting.clear();
                drawer.drawing.set(None);
                drawer.catch_up();
            }
        });
        drawer
    }

    /// Reads the picture, if there is one.
    pub fn with_picture<T>(self, read: impl FnOnce(&Picture) -> T) -> Option<T> {
        match &*self.drawing.read() {
            Some(Drawing::Done(picture)) => Some(read(picture)),
            _ => None,
        }
    }

    pub fn request(self, request: Request) {
        self.is_busy.set(true);
        let mut state = self.state.write_value();
        state.enqueue(request);
        match &state.current {
            None => {
                drop(state);
                self.go_on();
            }
            Some((Request::Refresh | Request::Preview(_), _)) if state.impatience.is_none() => {
                let overtake = move || {
                    self.abandon();
                    self.go_on();
                };
                state.impatience = set_timeout_with_handle(overtake, PATIENCE).ok();
            }
            Some(_) => {}
        }
    }

    /// Gives the worker the next request, if there is one.
    fn go_on(self) {
        let Some(request) = self.state.write_value().waiting.pop_front() else { return self.catch_up() };
        let gesture = match &request {
            Request::Refresh => None,
            Request::Preview(gesture) | Request::Commit(gesture) => Some(gesture.clone()),
        };
        let Some(order) = self.studio.peek(|session| session.order(gesture)) else { return self.go_on() };
        let sent = self.state.write_value().send(self, &order);
        self.state.write_value().current = Some((request, order));
        if sent.is_err() {
            self.fail();
        }
    }

    /// Ends the worker.
    fn abandon(self) {
        let mut state = self.state.write_value();
        state.worker = None;
        state.take_current();
    }

    fn finish(self, Answer { drawing, arrangement, placing }: Answer) {
        let current = self.state.write_value().take_current();
        let mut is_shown = true;
        match (current, arrangement) {
            (Some((Request::Refresh, order)), Some(arrangement)) if order.is_of_model() => {
                self.studio.remember(order.viewpoint().clone(), arrangement);
                is_shown = !matches!(self.state.read_value().waiting.front(), Some(Request::Refresh));
            }
            (Some((Request::Commit(_), order)), Some(arrangement)) => {
                let renamed = placing.and_then(|placing| self.studio.place(&order, &placing));
                is_shown = renamed.is_some();
                match renamed {
                    Some(renamed) => {
                        self.studio.remember(order.viewpoint().clone(), arrangement);
                        self.state.write_value().follow(&renamed);
                    }
                    None => self.state.write_value().enqueue(Request::Refresh),
                }
            }
            _ => {}
        }
        if is_shown {
            self.drawing.set(Some(drawing));
        }
        self.go_on();
    }

    fn catch_up(self) {
        self.is_busy.set(false);
        self.is_behind.maybe_update(std::mem::take);
        let chart = untrack(|| self.with_picture(|picture| picture.preview.is_none().then(|| picture.chart.clone())));
        self.studio.editing.chart.set_value(chart.flatten());
    }

    fn fail(self) {
        self.state.write_value().worker = None;
        self.finish(Drawing::Refused("Drawing failed. It is tried again when the text changes.".into()).into());
    }
}

impl State {
    fn enqueue(&mut self, request: Request) {
        self.waiting.retain(|waiting| matches!(waiting, Request::Commit(_)));
        match (self.waiting.back_mut(), request) {
            (Some(Request::Commit(Gesture::Move(ids, by))), Request::Commit(Gesture::Move(same, more)))
                if *ids == same =>
            {
                *by = [by[0] + more[0], by[1] + more[1]];
            }
            (_, request) => self.waiting.push_back(request),
        }
    }

    /// A gesture names the boxes that it places, and those that wait are to mean the same ones.
    fn follow(&mut self, renamed: &BTreeMap<String, String>) {
        for request in &mut self.waiting {
            if let Request::Commit(Gesture::Move(ids, _) | Gesture::Tidy(ids)) = request {
                *ids = ids.iter().map(|id| renamed.get(id).unwrap_or(id).clone()).collect();
            }
        }
    }

    fn take_current(&mut self) -> Option<(Request, Order)> {
        self.impatience.take().inspect(|timer| timer.clear());
        self.current.take()
    }

    fn send(&mut self, drawer: Drawer, order: &Order) -> Result<(), JsValue> {
        let on_answer = move |answer| {
            serde_wasm_bindgen::from_value(answer).map_or_else(|_| drawer.fail(), |answer| drawer.finish(answer))
        };
        let worker = match &self.worker {
            Some(worker) => worker,
            None => self.worker.insert(Worker::open("draw", on_answer, move || drawer.fail())?),
        };
        worker.send(&serde_wasm_bindgen::to_value(order)?)
    }
}
