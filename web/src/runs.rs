//! Runs sequences in a worker, so that the page answers however long one step takes.

use std::cell::RefCell;

use leptos::prelude::*;
use omnigraph_engine::session::{Aspect, Errand, Runner, Session};
use wasm_bindgen::prelude::*;

use crate::browser;
use crate::studio::Studio;
use crate::worker::Worker;

/// Steps of a run between two looks at the clock.
const WORK: u64 = 5_000;

impl Studio {
    pub fn run(self, sequence: &str) {
        self.start(sequence, None);
    }

    /// Makes one more rewrite of this sequence, or its first.
    pub fn step(self, sequence: &str) {
        let underway = self.peek(|session| {
            session.timeline().filter(|it| it.sequence == sequence && !it.is_at_end).map(|it| it.position)
        });
        match underway {
            Some(position) => self.seek(Some(position + 1)),
            None => self.start(sequence, Some(1)),
        }
    }

    /// Goes to the state after so many rewrites, or on to the end.
    pub fn seek(self, until: Option<u64>) {
        self.edit(|session| session.seek(until)).inspect(|errand| self.send(errand));
    }

    pub fn pause(self) {
        self.runner.read_value().iter().for_each(|worker| _ = worker.send(&JsValue::NULL));
    }

    pub fn stop(self) {
        self.update(Session::stop);
        self.pause();
        browser::focus_diagram();
    }

    fn start(self, sequence: &str, until: Option<u64>) {
        if !self.is_running.get_untracked() {
            // JavaScript's numbers carry no more bits than these.
            let seed = (js_sys::Math::random() * 2_f64.powi(52)) as u64;
            // A run changes the graph, so that is what to look at.
            self.look(|sight| {
                sight.aspect = if sight.aspect.shows_graph() { sight.aspect.clone() } else { Aspect::Model }
            });
            self.update(|session| session.inquire(None));
            self.rewrites.set(0);
            self.edit(|session| session.start(sequence, seed, until)).inspect(|errand| self.send(errand));
        }
    }

    fn send(self, errand: &Errand) {
        let sent = || {
            let mut runner = self.runner.write_value();
            let worker = match &*runner {
                Some(worker) => worker,
                None => runner.insert(Worker::open("run", move |answer| self.receive(answer), move || self.give_up())?),
            };
            worker.send(&serde_wasm_bindgen::to_value(errand)?)
        };
        if sent().is_err() {
            self.give_up();
        }
    }

    fn receive(self, answer: JsValue) {
        match answer.as_f64() {
            Some(rewrites) => self.rewrites.set(rewrites as u64),
            None => match serde_wasm_bindgen::from_value(answer) {
                Ok(frame) => self.update(|session| session.show_frame(frame)),
                Err(_) => self.give_up(),
            },
        }
    }

    fn give_up(self) {
        self.runner.set_value(None);
        self.update(Session::abandon_run);
    }
}

thread_local! {
    /// A worker runs for one page.
    static RUNNER: RefCell<Runner> = RefCell::default();
}

/// These three are called by `ts/worker.ts`.
#[wasm_bindgen(js_name = takeErrand)]
pub fn take_errand(errand: JsValue) -> Result<(), JsValue> {
    let errand = serde_wasm_bindgen::from_value(errand)?;
    RUNNER.with_borrow_mut(|runner| runner.take(errand));
    Ok(())
}

#[wasm_bindgen(js_name = advanceRun)]
pub fn advance_run() -> Option<f64> {
    RUNNER.with_borrow_mut(|runner| runner.advance(WORK).then(|| runner.rewrites() as f64))
}

#[wasm_bindgen(js_name = runFrame)]
pub fn run_frame() -> Result<JsValue, JsValue> {
    Ok(serde_wasm_bindgen::to_value(&RUNNER.with_borrow_mut(Runner::frame))?)
}
