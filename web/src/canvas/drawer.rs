//! Keeps a drawing of the last good model. Placement can take seconds, so it runs in a worker.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use leptos::prelude::*;
use omnigraph_engine::Model;
use omnigraph_engine::diagram::{pack, unpack};
use omnigraph_engine::session::{Gesture, Order, Session};
use wasm_bindgen::prelude::*;

use super::drawing::{Answer, Drawing, Picture};
use crate::browser;
use crate::studio::Studio;
use crate::worker::Worker;

/// How long an outdated request may keep the next one waiting before its worker is replaced; longer if drawing is slow.
const PATIENCE_MILLIS: f64 = 600.0;

#[derive(Clone, Copy)]
pub struct Drawer {
    /// `None` until the first is finished, and while there is no good model.
    pub drawing: RwSignal<Option<Drawing>>,
    /// Whether `drawing` is of an earlier model, whose ids may mean other elements.
    pub is_behind: RwSignal<bool>,
    /// Whether a newer drawing is on its way, or waits for the text to be checked.
    pub is_busy: RwSignal<bool>,
    /// Whether the worker is at it.
    pub is_working: RwSignal<bool>,
    studio: Studio,
    state: StoredValue<State, LocalStorage>,
}

/// Why to draw. The order itself is made only when the worker is free, so that it follows the latest picture.
#[derive(Clone)]
pub enum Request {
    /// The model or the sight has changed.
    Refresh,
    /// The text has been typed in, and not yet checked.
    Draft,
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
    /// Finished gestures, none of which may be lost, and at most one other request and a draft after them.
    waiting: VecDeque<Request>,
    impatience: Option<TimeoutHandle>,
    /// When the worker got its request, and how long the one before took.
    began: f64,
    last_millis: f64,
    /// What the picture that is shown was drawn for.
    shown: Option<Request>,
}

impl Drawer {
    pub fn new(studio: Studio) -> Self {
        let state = StoredValue::new_local(State::default());
        let drawer = Self {
            drawing: RwSignal::new(None),
            is_behind: RwSignal::new(true),
            is_busy: RwSignal::new(true),
            is_working: RwSignal::new(true),
            studio,
            state,
        };
        let files = studio.watch(|session| session.last_good().map(Model::files));
        let sight = studio.watch(|session| session.sight().clone());
        let viewpoint = studio.watch(Session::viewpoint);
        let previewed = studio.watch(|session| session.previewed().cloned());
        let typed = studio.watch(|session| (!session.is_checked()).then(|| session.workspace().files().to_vec()));
        // Another sight of the same graph leaves its ids as they are.
        let aspect =
            studio.watch(|session| Some(session.sight().aspect.clone()).filter(|aspect| !aspect.shows_graph()));
        let fall_behind = move |_: &(), _: Option<&()>, _| {
            drawer.is_behind.set(files.read_untracked().is_some());
            studio.editing.chart.0.set_value(None);
        };
        Effect::watch(move || drop((files.read(), previewed.read(), aspect.read())), fall_behind, false);
        Effect::new(move || match &*files.read() {
            Some(_) => {
                // A memo that nobody reads never says that it has changed.
                drop((sight.read(), viewpoint.read(), previewed.read()));
                drawer.request(if typed.read().is_some() { Request::Draft } else { Request::Refresh });
            }
            None => {
                drawer.abandon();
                drawer.state.write_value().waiting.clear();
                drawer.state.write_value().shown = None;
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
        [self.is_busy, self.is_working].into_iter().for_each(|signal| set_if_other(signal, true));
        let is_draft = matches!(request, Request::Draft);
        let mut state = self.state.write_value();
        state.enqueue(request);
        match &state.current {
            None => {
                drop(state);
                self.go_on();
            }
            Some((Request::Refresh | Request::Draft | Request::Preview(_), _))
                if !is_draft && state.impatience.is_none() =>
            {
                let patience = Duration::from_millis(PATIENCE_MILLIS.max(2.0 * state.last_millis) as u64);
                state.impatience = set_timeout_with_handle(move || self.overtake(), patience).ok();
            }
            Some(_) => {}
        }
    }

    /// Gives the worker the next request, if there is one.
    fn go_on(self) {
        let Some(request) = self.state.write_value().waiting.pop_front() else { return self.catch_up() };
        let order = self.studio.peek(|session| match &request {
            Request::Refresh => session.order(None),
            Request::Draft => session.draft_order(),
            Request::Preview(gesture) => session.order(Some(gesture.clone())).map(Order::fleeting),
            Request::Commit(gesture) => session.order(Some(gesture.clone())),
        });
        let Some(order) = order else { return self.go_on() };
        let sent = self.state.write_value().send(self, &order);
        self.state.write_value().current = Some((request, order));
        if sent.is_err() {
            self.fail();
        }
    }

    /// Starts again with the next request, unless the draft that is being drawn has turned out to be just that.
    fn overtake(self) {
        let mut state = self.state.write_value();
        state.impatience = None;
        if let (Some((Request::Draft, order)), Some(Request::Refresh)) = (&state.current, state.waiting.front())
            && self.studio.peek(|session| session.is_current(order) && *order.viewpoint() == session.viewpoint())
        {
            return;
        }
        drop(state);
        self.abandon();
        self.go_on();
    }

    /// Ends the worker.
    fn abandon(self) {
        let mut state = self.state.write_value();
        state.worker = None;
        state.take_current();
    }

    fn finish(self, Answer { drawing, arrangement, placing }: Answer) {
        let current = self.state.write_value().take_current();
        let (mut is_shown, request) = (true, current.as_ref().map(|current| current.0.clone()));
        match (current, arrangement) {
            (Some((Request::Draft, order)), arrangement) => {
                is_shown = matches!(drawing, Drawing::Done(_)) && self.studio.accept_draft(&order);
                if let Some(arrangement) = arrangement.filter(|_| is_shown) {
                    self.studio.remember(order.viewpoint().clone(), arrangement);
                    self.studio.editing.chart.0.set_value(None);
                    set_if_other(self.is_behind, true);
                }
            }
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
            self.state.write_value().shown = request;
            self.drawing.set(Some(drawing));
        }
        self.go_on();
    }

    fn catch_up(self) {
        set_if_other(self.is_working, false);
        let shown = self.state.read_value().shown.clone();
        if matches!(shown, Some(Request::Draft)) {
            return;
        }
        [self.is_busy, self.is_behind].into_iter().for_each(|signal| set_if_other(signal, false));
        if matches!(shown, Some(Request::Preview(_))) {
            return;
        }
        let chart = untrack(|| self.with_picture(|picture| picture.preview.is_none().then(|| picture.chart.clone())));
        self.studio.editing.chart.0.set_value(chart.flatten());
    }

    fn fail(self) {
        self.state.write_value().worker = None;
        self.finish(Drawing::Refused("Drawing failed. It is tried again when the text changes.".into()).into());
    }
}

impl State {
    fn enqueue(&mut self, request: Request) {
        // A draft may come to nothing, so it takes the place of no other request.
        if matches!(request, Request::Draft) {
            let is_waiting = matches!(self.waiting.back(), Some(Request::Draft));
            return self.waiting.extend((!is_waiting).then_some(request));
        }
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
        // Placing all afresh is rare, and no reason to be more patient with the next.
        self.last_millis = (browser::now() - self.began).min(2.0 * self.last_millis.max(PATIENCE_MILLIS / 2.0));
        self.current.take()
    }

    fn send(&mut self, drawer: Drawer, order: &Order) -> Result<(), JsValue> {
        let on_answer = move |answer: JsValue| {
            let answer = unpack(&answer.unchecked_into::<js_sys::Uint8Array>().to_vec());
            answer.map_or_else(|| drawer.fail(), |answer| drawer.finish(answer))
        };
        self.began = browser::now();
        let worker = match &self.worker {
            Some(worker) => worker,
            None => self.worker.insert(Worker::open("draw", on_answer, move || drawer.fail())?),
        };
        worker.send_bytes(&pack(order))
    }
}

/// Setting a signal to what it is would run all that reads it.
fn set_if_other(signal: RwSignal<bool>, value: bool) {
    signal.maybe_update(|known| std::mem::replace(known, value) != value);
}
