//! What the studio needs from the browser, behind plain functions.

pub mod editor;
pub mod exchange;
pub mod rescue;
pub mod rooms;
pub mod store;
pub mod transfer;

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Element, HtmlAnchorElement, RequestCredentials, RequestInit, ResizeObserver, Response, Url,
    UrlSearchParams,
};

/// Milliseconds since the page was opened.
pub fn now() -> f64 {
    window().performance().map_or_else(js_sys::Date::now, |performance| performance.now())
}

/// Ends once the page has been rendered, or soon in any case, since a hidden tab has no frames.
pub async fn after_next_frame() {
    let mut wait = |resolve: js_sys::Function, _| {
        let soon = move |millis| _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, millis);
        soon(200);
        request_animation_frame(move || soon(0));
    };
    _ = JsFuture::from(js_sys::Promise::new(&mut wait)).await;
}

/// Whether the panes lie below the canvas. The width is the one in `frame.css`.
pub fn is_narrow() -> bool {
    window().match_media("(max-width: 860px)").ok().flatten().is_some_and(|query| query.matches())
}

pub fn query_parameter(name: &str) -> Option<String> {
    UrlSearchParams::new_with_str(&window().location().search().ok()?).ok()?.get(name)
}

#[wasm_bindgen(raw_module = "./png.js")]
extern "C" {
    /// A standalone SVG of ours as a PNG.
    #[wasm_bindgen(catch)]
    pub async fn rasterize(svg: &str) -> Result<JsValue, JsValue>;
}

/// Gives the keyboard to the diagram, for when the control that had it has gone.
pub fn focus_diagram() {
    focus(".surface");
}

pub fn focus(selector: &str) {
    _ = document()
        .query_selector(selector)
        .ok()
        .flatten()
        .map(|found| found.unchecked_into::<web_sys::HtmlElement>().focus());
}

/// Puts what is typed in a field of the model into it, as leaving the field would.
pub fn settle_field() {
    let focused =
        document().active_element().filter(|focused| matches!(focused.closest(".inspector, .rename"), Ok(Some(_))));
    _ = focused.map(JsCast::unchecked_into::<web_sys::HtmlElement>).map(|field| field.blur().and(field.focus()));
}

/// Focuses the field of the inspector whose value is the longest part of `text`, in the group with this name if it has one.
pub fn focus_field_showing(text: &str, group: &str) -> bool {
    let Ok(fields) = document().query_selector_all(".inspector :is(input:not([type=checkbox]), textarea)") else {
        return false;
    };
    let fields =
        (0..fields.length()).filter_map(|index| fields.item(index)).map(JsCast::unchecked_into::<web_sys::HtmlElement>);
    let rank = |field: &web_sys::HtmlElement| {
        let value = js_sys::Reflect::get(field, &"value".into()).ok()?.as_string().filter(|value| !value.is_empty())?;
        let name = field.closest("details").ok().flatten().and_then(|details| details.get_attribute("aria-label"));
        (text.contains(&value) || value.contains(text))
            .then(|| (value == text, name.is_some_and(|name| name.starts_with(group)), value.len()))
    };
    let Some((_, best)) = fields.filter_map(|field| Some((rank(&field)?, field))).max_by_key(|found| found.0) else {
        return false;
    };
    _ = best.closest("details").ok().flatten().map(|details| details.set_attribute("open", ""));
    best.focus().is_ok()
}

/// Scrolls no further than it takes to show an element.
pub fn scroll_to(selector: &str) {
    #[wasm_bindgen]
    extern "C" {
        type Scrolled;
        #[wasm_bindgen(method, js_name = scrollIntoView)]
        fn scroll_into_view(this: &Scrolled, options: &JsValue);
    }
    let options = js_sys::Object::new();
    _ = js_sys::Reflect::set(&options, &"block".into(), &"nearest".into());
    document()
        .query_selector(selector)
        .ok()
        .flatten()
        .iter()
        .for_each(|found| found.unchecked_ref::<Scrolled>().scroll_into_view(&options));
}

pub fn download(name: &str, text: &str) {
    download_data(name, &text.into());
}

/// `data` is a string or a blob.
pub fn download_data(name: &str, data: &JsValue) {
    // With a type that it knows, a browser may add that type's extension to the name.
    let options = BlobPropertyBag::new();
    options.set_type("application/octet-stream");
    let url = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(data), &options)
        .and_then(|blob| Url::create_object_url_with_blob(&blob))
        .expect("any text or blob can be in a blob");
    let link: HtmlAnchorElement = document().create_element("a").expect("`a` is a tag").unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
}

/// The content at a URL, asked for without cookies; else why there is none.
pub async fn fetch(url: &str) -> Result<Blob, String> {
    let unreachable = |_| "The site cannot be reached, or does not let other sites read it (CORS).".to_owned();
    let options = RequestInit::new();
    options.set_credentials(RequestCredentials::Omit);
    let response: Response =
        JsFuture::from(window().fetch_with_str_and_init(url, &options)).await.map_err(unreachable)?.unchecked_into();
    if !response.ok() {
        return Err(format!("The site answered with status {}.", response.status()));
    }
    Ok(JsFuture::from(response.blob().map_err(unreachable)?).await.map_err(unreachable)?.unchecked_into())
}

/// Reports an element's width and height, now and whenever they change, for as long as the page lives.
pub fn observe_size(element: &Element, report: impl Fn([f64; 2]) + 'static) {
    let observed = element.clone();
    let measure = move || report([observed.client_width(), observed.client_height()].map(f64::from));
    let callback = Closure::<dyn Fn()>::new(measure).into_js_value();
    ResizeObserver::new(callback.unchecked_ref()).expect("the callback is a function").observe(element);
}

fn to_js(value: &impl serde::Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).expect("plain records always convert")
}

/// The nearest element at or around an event's target that matches a selector.
pub fn closest(event: &web_sys::Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}
