//! The Rust side of `ts/editor.ts`. Byte offsets become UTF-16 offsets here and nowhere else.

use std::ops::Range;

use omnigraph_engine::session::{Utf16Offsets, changes};
use omnigraph_engine::{Diagnostic, File, Severity, TokenClass, highlight};
use serde::Serialize;
use wasm_bindgen::prelude::*;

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
    fn new(parent: &web_sys::HtmlElement, on_type: &JsValue) -> Editor;
    #[wasm_bindgen(method)]
    fn text(this: &Editor) -> String;
    #[wasm_bindgen(method, js_name = switchTo)]
    fn switch_to(this: &Editor, file: &str, text: &str);
    #[wasm_bindgen(method)]
    fn apply(this: &Editor, edits: JsValue, follow: bool, flash: bool);
    #[wasm_bindgen(method)]
    fn colour(this: &Editor, tokens: &[u32], classes: JsValue);
    #[wasm_bindgen(method)]
    fn underline(this: &Editor, problems: JsValue);
    #[wasm_bindgen(method, js_name = setLocked)]
    pub fn set_locked(this: &Editor, is_locked: bool);
    #[wasm_bindgen(method)]
    fn select(this: &Editor, from: usize, to: usize, focus: bool);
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
    pub fn mount(parent: &web_sys::HtmlElement, on_type: impl Fn(String) + 'static) -> Self {
        Self::new(parent, &Closure::<dyn Fn(String)>::new(on_type).into_js_value())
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

    /// Colours the file that is shown.
    pub fn highlight(&self, file: &File) {
        let mut offsets = Utf16Offsets::new(file.text());
        let encode = |(bytes, class)| {
            let (range, index) = (offsets.range(bytes), TOKEN_CLASSES.iter().position(|known| known.0 == class)?);
            Some([range.start, range.end, index].map(|number| number as u32))
        };
        let tokens: Vec<u32> = highlight(file.text()).into_iter().filter_map(encode).flatten().collect();
        self.colour(&tokens, to_js(&TOKEN_CLASSES.map(|(_, name)| name)));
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

fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("lists of plain records always convert")
}
