//! The Rust side of `ts/rooms`, which is downloaded when it is first needed.

use omnigraph_engine::session::{Incoming, Outgoing};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::to_js;

#[wasm_bindgen(raw_module = "./transfer.js")]
extern "C" {
    #[derive(Clone)]
    pub type Rooms;

    #[wasm_bindgen(catch, js_name = loadRooms)]
    async fn load_rooms(host: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, js_name = showDialog)]
    pub fn show_dialog(this: &Rooms);
    #[wasm_bindgen(method, js_name = follow)]
    fn follow_js(this: &Rooms, wanted: JsValue);
    #[wasm_bindgen(method, js_name = send)]
    fn send_js(this: &Rooms, outgoing: JsValue);
    /// `picture` tells apart those in which one id means different things.
    #[wasm_bindgen(method)]
    pub fn select(this: &Rooms, ids: Vec<String>, picture: &str);

    /// The addresses of the parts that a link has named, and that its reader has not agreed to join.
    #[wasm_bindgen(js_name = withheldRooms)]
    pub fn withheld() -> Vec<String>;
    #[wasm_bindgen(js_name = withholdRooms)]
    pub fn withhold(addresses: Vec<String>);
}

/// The rooms that the open model needs.
#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Wanted {
    /// The address of the room that it is.
    pub room: Option<String>,
    pub parts: Vec<String>,
    /// Whether the session shares its files already. It stops when another model is opened.
    pub is_live: bool,
    /// With errors in the text, a part may be named and not be among these.
    pub is_broken: bool,
}

/// Names and texts.
pub type Texts = Vec<(String, String)>;

/// What the rooms call. See `ts/rooms/host.ts`.
pub struct Host {
    pub files: Box<dyn Fn() -> Texts>,
    pub go_live: Box<dyn Fn(bool) -> Texts>,
    pub receive: Box<dyn Fn(Incoming)>,
    pub enter: Box<dyn Fn(String, Texts)>,
    pub leave: Box<dyn Fn()>,
    pub is_busy: Box<dyn Fn() -> bool>,
    pub editor: Box<dyn Fn() -> JsValue>,
    pub tell: Box<dyn Fn(String, String)>,
}

impl Rooms {
    pub async fn load(host: Host) -> Option<Self> {
        let Host { files, go_live, receive, enter, leave, is_busy, editor, tell } = host;
        let receive = move |incoming| serde_wasm_bindgen::from_value(incoming).into_iter().for_each(&receive);
        let enter = move |address, files| enter(address, serde_wasm_bindgen::from_value(files).unwrap_or_default());
        let callbacks = [
            ("files", Closure::<dyn Fn() -> JsValue>::new(move || to_js(&files())).into_js_value()),
            (
                "goLive",
                Closure::<dyn Fn(bool) -> JsValue>::new(move |is_room| to_js(&go_live(is_room))).into_js_value(),
            ),
            ("receive", Closure::<dyn Fn(JsValue)>::new(receive).into_js_value()),
            ("enter", Closure::<dyn Fn(String, JsValue)>::new(enter).into_js_value()),
            ("leave", Closure::wrap(leave).into_js_value()),
            ("isBusy", Closure::wrap(is_busy).into_js_value()),
            ("editor", Closure::wrap(editor).into_js_value()),
            ("tell", Closure::wrap(tell).into_js_value()),
        ];
        let object = js_sys::Object::new();
        callbacks.iter().for_each(|(name, callback)| _ = js_sys::Reflect::set(&object, &(*name).into(), callback));
        load_rooms(&object).await.ok().map(JsCast::unchecked_into)
    }

    pub fn follow(&self, wanted: &Wanted) {
        self.follow_js(to_js(wanted));
    }

    pub fn send(&self, outgoing: &Outgoing) {
        self.send_js(to_js(outgoing));
    }
}
