//! Keeps a drawing of the last good model. Placement can take seconds, so it runs in a worker.

use std::time::Duration;

use leptos::prelude::*;
use omnigraph_engine::Model;
use omnigraph_engine::session::{Gesture, Order, Session};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker, WorkerOptions, WorkerType};

use super::drawing::{Answer, Drawing, Picture};
use crate::studio::Studio;

/// How long an outdated request may keep the next one waiting before its worker is replaced.
const PATIENCE: Duration = Duration::from_millis(600);

#[wasm_bindgen]
extern "C" {
    /// The address of the JavaScript that wasm-bindgen generates. Trunk puts a hash in its name.
    #[wasm_bindgen(thread_local_v2, js_namespace = ["import", "meta"], js_name = url)]
    static GLUE_URL: JsValue;
}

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
    worker: Option<Connection>,
    /// `Some` while the worker draws: the request to send next, if a newer one has come.
    busy: Option<Option<Request>>,
    /// What the worker is drawing.
    current: Option<(Request, Order)>,
    impatience: Option<TimeoutHandle>,
}

/// A worker, which ends when this is dropped.
struct Connection {
    worker: Worker,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn()>,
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
        // Another sight of the same model leaves its ids as they are.
        Effect::watch(
            move || files.track(),
            move |_, _, _| drawer.is_behind.set(files.read_untracked().is_some()),
            false,
        );
        Effect::new(move || match &*files.read() {
            Some(_) => {
                // A memo that nobody reads never says that it has changed.
                drop((sight.read(), viewpoint.read()));
                drawer.request(Request::Refresh);
            }
            None => {
                drawer.abandon();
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
        if let Some(next) = &mut state.busy {
            if next.replace(request).is_none() {
                let overtake = move || self.abandon().into_iter().for_each(|next| self.request(next));
                state.impatience = set_timeout_with_handle(overtake, PATIENCE).ok();
            }
            return;
        }
        let gesture = match &request {
            Request::Refresh => None,
            Request::Preview(gesture) | Request::Commit(gesture) => Some(gesture.clone()),
        };
        let Some(order) = self.studio.peek(|session| session.order(gesture)) else { return };
        state.busy = Some(None);
        let sent = state.send(self, &order);
        state.current = Some((request, order));
        drop(state);
        if sent.is_err() {
            self.fail();
        }
    }

    /// Ends the worker, and gives the request that was waiting for it.
    fn abandon(self) -> Option<Request> {
        let mut state = self.state.write_value();
        state.worker = None;
        state.take_next()
    }

    fn finish(self, Answer { drawing, arrangement, placing }: Answer) {
        let current = self.state.write_value().current.take();
        let (next, mut is_overtaken) = (self.state.write_value().take_next(), false);
        match (current, arrangement) {
            (Some((Request::Refresh, order)), Some(arrangement)) => {
                self.studio.remember(order.viewpoint().clone(), arrangement);
                is_overtaken = matches!(next, Some(Request::Refresh));
            }
            (Some((Request::Commit(_), order)), Some(arrangement)) => {
                if placing.is_some_and(|placing| self.studio.place(&order, &placing)) {
                    self.studio.remember(order.viewpoint().clone(), arrangement);
                } else {
                    return self.request(next.unwrap_or(Request::Refresh));
                }
            }
            _ => {}
        }
        if !is_overtaken {
            self.drawing.set(Some(drawing));
        }
        match next {
            Some(next) => self.request(next),
            None => self.catch_up(),
        }
    }

    fn catch_up(self) {
        self.is_busy.set(false);
        self.is_behind.maybe_update(std::mem::take);
    }

    fn fail(self) {
        self.state.write_value().worker = None;
        self.finish(Drawing::Refused("Drawing failed. It is tried again when the text changes.".into()).into());
    }
}

impl State {
    fn take_next(&mut self) -> Option<Request> {
        if let Some(timer) = self.impatience.take() {
            timer.clear();
        }
        self.busy.take().flatten()
    }

    fn send(&mut self, drawer: Drawer, order: &Order) -> Result<(), JsValue> {
        let connection = match &self.worker {
            Some(connection) => connection,
            None => self.worker.insert(Connection::open(drawer)?),
        };
        connection.worker.post_message(&serde_wasm_bindgen::to_value(order)?)
    }
}

impl Connection {
    fn open(drawer: Drawer) -> Result<Self, JsValue> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options("worker.js", &options)?;

        // The compiled module is shared, so a new worker has no wasm to download or compile.
        let setup = js_sys::Object::new();
        js_sys::Reflect::set(&setup, &"glue".into(), &GLUE_URL.with(JsValue::clone))?;
        js_sys::Reflect::set(&setup, &"module".into(), &wasm_bindgen::module())?;
        worker.post_message(&setup)?;

        let on_message = Closure::new(move |event: MessageEvent| match serde_wasm_bindgen::from_value(event.data()) {
            Ok(answer) => drawer.finish(answer),
            Err(_) => drawer.fail(),
        });
        let on_error = Closure::new(move || drawer.fail());
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, _on_message: on_message, _on_error: on_error })
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
