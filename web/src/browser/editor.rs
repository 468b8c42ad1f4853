//! The Rust side of `ts/editor.ts`. Byte offsets become UTF-16 offsets here and nowhere else.

use std::ops::Range;

use omnigraph_engine::session::{Completion, CompletionKind, Completions, Hover, Utf16Offsets, byte_offset, changes};
use omnigraph_engine::{Diagnostic, File, Severity, TokenClass, highlight};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::to_js;

const TOKEN_CLASSES: [(TokenClass, &str); 7] = [
    (TokenClass::Comment, "token-comment"),
    (TokenClass::Keyword, "token-keyword"),
    (TokenClass::Type, "token-type"),
    (TokenClass::Definition, "token-definition"),
    (TokenClass::Attribute, "token-attribute"),
    (TokenClass::String, "token-string"),
    (TokenClass::Literal, "token-literal"),
];

#[wasm_bindgen(raw_module = "./editor.js")]
extern "C" {
    #[derive(Clone)]
    pub type Editor;

    #[wasm_bindgen(constructor)]
    fn new(parent: &web_sys::HtmlElement, host: &JsValue) -> Editor;
    #[wasm_bindgen(method)]
    fn text(this: &Editor) -> String;
    #[wasm_bindgen(method, js_name = switchTo)]
    fn switch_to(this: &Editor, file: &str, text: &str);
    #[wasm_bindgen(method)]
    fn apply(this: &Editor, edits: JsValue, follow: bool, flash: bool);
    #[wasm_bindgen(method)]
    fn underline(this: &Editor, problems: JsValue);
    #[wasm_bindgen(method, js_name = setLocked)]
    pub fn set_locked(this: &Editor, is_locked: bool);
    #[wasm_bindgen(method)]
    fn select(this: &Editor, from: usize, to: usize, focus: bool);
    #[wasm_bindgen(method)]
    fn cursor(this: &Editor) -> usize;
    /// What was typed has been checked, so the selection can follow the cursor again.
    #[wasm_bindgen(method, js_name = wasChecked)]
    pub fn was_checked(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn focus(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn complete(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn explain(this: &Editor);
    #[wasm_bindgen(method)]
    pub fn find(this: &Editor);
}

/// What the editor calls. Its offsets are for [`bytes`].
pub struct Host {
    pub typed: Box<dyn Fn(String)>,
    /// The user has put the cursor there.
    pub moved: Box<dyn Fn(usize)>,
    pub complete: Box<dyn Fn(usize) -> JsValue>,
    pub hover: Box<dyn Fn(usize) -> JsValue>,
    pub go_to_definition: Box<dyn Fn()>,
    pub rename: Box<dyn Fn()>,
    pub format: Box<dyn Fn()>,
}

#[derive(Serialize)]
struct Choices {
    from: usize,
    options: Vec<Choice>,
}

#[derive(Serialize)]
struct Choice {
    label: String,
    apply: String,
    detail: String,
    #[serde(rename = "type")]
    kind: &'static str,
    boost: u8,
}

#[derive(Serialize)]
struct Tooltip {
    from: usize,
    to: usize,
    code: String,
    comment: String,
    origin: String,
}

#[derive(Serialize)]
struct Change<'t> {
    from: usize,
    to: usize,
    insert: &'t str,
}

#[derive(Serialize)]
struct Underline {
    from: usize,
    to: usize,
    severity: &'static str,
    message: String,
}

impl Editor {
    pub fn mount(parent: &web_sys::HtmlElement, host: Host) -> Self {
        let callbacks = [
            ("tokens", Closure::<dyn Fn(String) -> Vec<u32>>::new(|text: String| tokens(&text)).into_js_value()),
            ("tokenClasses", to_js(&TOKEN_CLASSES.map(|(_, name)| name))),
            ("typed", Closure::wrap(host.typed).into_js_value()),
            ("moved", Closure::wrap(host.moved).into_js_value()),
            ("complete", Closure::wrap(host.complete).into_js_value()),
            ("hover", Closure::wrap(host.hover).into_js_value()),
            ("goToDefinition", Closure::wrap(host.go_to_definition).into_js_value()),
            ("rename", Closure::wrap(host.rename).into_js_value()),
            ("format", Closure::wrap(host.format).into_js_value()),
        ];
        let object = js_sys::Object::new();
        callbacks.iter().for_each(|(name, callback)| _ = js_sys::Reflect::set(&object, &(*name).into(), callback));
        Self::new(parent, &object)
    }

    /// The byte that the cursor is at, in the file that is shown.
    pub fn cursor_in(&self, file: &File) -> usize {
        bytes(file, self.cursor())
    }

    /// Brings the editor to this file's text by small changes, which the cursor may `follow` and which may `flash`.
    pub fn show(&self, file: &File, follow: bool, flash: bool) {
        self.switch_to(file.name(), file.text());
        let shown = self.text();
        if shown != file.text() {
            let edits = changes(&shown, file.text()).into_iter();
            let edits = edits.map(|edit| Change { from: edit.range.start, to: edit.range.end, insert: edit.insert });
            self.apply(to_js(&edits.collect::<Vec<_>>()), follow, flash);
        }
    }

    /// Underlines those problems that are in the file that is shown.
    pub fn mark_problems(&self, file: &File, problems: &[Diagnostic]) {
        let mut offsets = Utf16Offsets::new(file.text());
        let underline = |problem: &Diagnostic| {
            let Range { start: from, end: to } = offsets.range(problem.range.clone());
            let severity = match problem.severity {
                Severity::Error => "error",
                Severity::Note => "info",
                _ => "warning",
            };
            let hint = problem.hint.as_ref().map(|hint| format!("\n{hint}")).unwrap_or_default();
            Underline { from, to, severity, message: format!("{}{hint}", problem.message) }
        };
        let own = problems.iter().filter(|problem| problem.file.name() == file.name());
        self.underline(to_js(&own.map(underline).collect::<Vec<_>>()));
    }

    /// Selects some bytes of the file that is shown, and scrolls to them.
    pub fn reveal(&self, file: &File, bytes: Range<usize>, focus: bool) {
        let range = Utf16Offsets::new(file.text()).range(bytes);
        self.select(range.start, range.end, focus);
    }
}

/// For each token to colour: its start, its end, and its place in [`TOKEN_CLASSES`].
fn tokens(text: &str) -> Vec<u32> {
    let mut offsets = Utf16Offsets::new(text);
    let encode = |(bytes, class)| {
        let (range, index) = (offsets.range(bytes), TOKEN_CLASSES.iter().position(|known| known.0 == class)?);
        Some([range.start, range.end, index].map(|number| number as u32))
    };
    highlight(text).into_iter().filter_map(encode).flatten().collect()
}

/// The byte of a file at an offset of the editor.
pub fn bytes(file: &File, units: usize) -> usize {
    byte_offset(file.text(), units)
}

/// An answer for [`Host::complete`].
pub fn completions(file: &File, found: Completions) -> JsValue {
    let option = |option: Completion| Choice {
        label: option.label,
        apply: option.insert,
        detail: option.detail,
        kind: match option.kind {
            CompletionKind::Keyword => "keyword",
            CompletionKind::Type => "type",
            CompletionKind::Element => "variable",
            CompletionKind::Attribute => "property",
            CompletionKind::Value => "constant",
            CompletionKind::Callable => "function",
        },
        boost: match (option.is_likely, option.kind) {
            (true, _) => 2,
            (false, CompletionKind::Callable) => 0,
            (false, _) => 1,
        },
    };
    let from = Utf16Offsets::new(file.text()).range(0..found.start).end;
    to_js(&Choices { from, options: found.options.into_iter().map(option).collect() })
}

/// An answer for [`Host::hover`].
pub fn hover(file: &File, found: Option<Hover>) -> JsValue {
    to_js(&found.map(|Hover { range, code, comment, origin }| {
        let Range { start: from, end: to } = Utf16Offsets::new(file.text()).range(range);
        Tooltip { from, to, code, comment, origin }
    }))
}
