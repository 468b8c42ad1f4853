//! The tools: selecting, panning, and one for each of the model's types.

use leptos::{html, prelude::*, task::spawn_local};
use omnigraph_engine::session::{Aspect, Glyph, Session, Tool};
use web_sys::{MouseEvent, PointerEvent};

use super::{Icon, IconButton, icon};
use crate::commands::Desk;
use crate::editing::{Choice, Held};
use crate::files;

/// The rest is found with N and C.
const MAX_TOOLS: usize = 200;

#[component]
pub fn Palette(desk: Desk) -> impl IntoView {
    let (studio, editing) = (desk.studio, desk.studio.editing);
    let tools = studio.watch(Session::palette);
    Effect::new(move || {
        let tools = tools.read();
        editing.held.maybe_update(|held| {
            matches!(held, Held::Draw(tool) if !tools.contains(tool))
                && std::mem::replace(held, Held::Select) != Held::Select
        });
    });
    let mode = move |glyph, label: &'static str, title: &'static str, held: Held| {
        let held = StoredValue::new(held);
        view! {
            <button class="button quiet square" aria-label=label title=title aria-pressed=move || (*editing.held.read() == *held.read_value()).to_string() on:click=move |_| editing.held.set(held.get_value())>
                {icon(glyph)}
            </button>
        }
    };
    let group = move |title: &'static str, are_connectors: bool| {
        let listed = move || {
            tools
                .get()
                .into_iter()
                .filter(|tool| tool.is_connector() == are_connectors)
                .take(MAX_TOOLS)
                .collect::<Vec<_>>()
        };
        view! {
            <h2>{title}</h2>
            <ul aria-label=title><For each=listed key=|tool| format!("{tool:?}") children=move |tool| entry(desk, tool) /></ul>
        }
    };
    view! {
        <section class="palette" aria-label="Palette" hidden=move || !editing.shows_palette.get()>
            <div class="palette-row">
                {mode(Icon::Pointer, "Select", "Select (V)", Held::Select)}
                {mode(Icon::Hand, "Pan", "Pan (H, or hold Space)", Held::Pan)}
                <IconButton glyph=Icon::Fold label="Hide the palette" on:click=move |_| editing.shows_palette.set(false) />
            </div>
            <div class="scroller">{group("Nodes", false)} {group("Lines", true)} <LanguageButton desk /></div>
            <div class="palette-row foot">
                <IconButton glyph=Icon::Search label="Find in the diagram" on:click=move |_| desk.search() />
                <IconButton glyph=Icon::Commands label="Command palette" on:click=move |_| desk.open_command_palette() />
                <IconButton glyph=Icon::Keyboard label="Keyboard shortcuts" on:click=move |_| editing.shows_keys.set(true) />
            </div>
        </section>
    }
    .into_any()
}

/// The pointer takes the tool, to click or to drag with. The keyboard uses it at once.
fn entry(desk: Desk, tool: Tool) -> AnyView {
    let (held, name, sign) = (desk.studio.editing.held, tool.name.clone(), glyph(&tool.glyph));
    let title = format!(
        "{name}: {}",
        if tool.is_connector() { "drag from one element to another" } else { "click on the canvas, or drag it there" }
    );
    let tool = StoredValue::new(tool);
    let take = move |event: PointerEvent| {
        if event.button() == 0 {
            desk.camera.forget_drag();
            held.set(Held::Draw(tool.get_value()));
        }
    };
    let apply = move |event: MouseEvent| match tool.get_value() {
        _ if event.detail() > 0 => {}
        tool if tool.is_connector() => desk.connect(Some(tool.name)),
        tool => desk.place(&tool, None),
    };
    let is_held = move || matches!(&*held.read(), Held::Draw(own) if *own == *tool.read_value()).to_string();
    view! { <li><button class="tool" title=title aria-pressed=is_held on:pointerdown=take on:click=apply>{sign}<span>{name}</span></button></li> }.into_any()
}

#[component]
fn LanguageButton(desk: Desk) -> impl IntoView {
    let (studio, file) = (desk.studio, NodeRef::<html::Input>::new());
    let ask = move |_| {
        let mut choices: Vec<Choice> =
            studio.peek(Session::language_actions).into_iter().map(|offer| studio.choice(offer)).collect();
        choices.extend([
            Choice::new("Use a language from a file…", "", move || {
                file.get_untracked().iter().for_each(|file| file.click())
            }),
            Choice::new("Save the language to disk", "", move || files::save_language(studio))
                .hinted("Its types, styles and rules"),
            Choice::new("Draw types of your own", "", move || studio.show(Aspect::Schema)),
        ]);
        studio.pick("Language", choices, None);
    };
    let open = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        input
            .files()
            .and_then(|list| list.get(0))
            .into_iter()
            .for_each(|chosen| spawn_local(files::use_language(studio, chosen)));
        input.set_value("");
    };
    view! {
        <button class="tool more" on:click=ask>{icon(Icon::Plus)}<span>"Language…"</span></button>
        <input type="file" accept=".omni" hidden node_ref=file on:change=open />
    }
    .into_any()
}

/// On a grid of 24 by 16.
fn glyph(glyph: &Glyph) -> AnyView {
    let (path, head, class) = match *glyph {
        Glyph::Box { outline, hue } => {
            let path = match outline {
                "rounded" => "M6 3h12a3 3 0 013 3v4a3 3 0 01-3 3H6a3 3 0 01-3-3V6a3 3 0 013-3z",
                "pill" => "M8 3h8a5 5 0 010 10H8A5 5 0 018 3z",
                "ellipse" => "M3 8a9 5.5 0 1018 0A9 5.5 0 103 8z",
                "circle" => "M6 8a6 6 0 1012 0A6 6 0 106 8z",
                "dot" => "M8 8a4 4 0 108 0 4 4 0 10-8 0z",
                "bullseye" => "M6 8a6 6 0 1012 0A6 6 0 106 8zM9.5 8a2.5 2.5 0 105 0 2.5 2.5 0 10-5 0z",
                "cross" => "M6 8a6 6 0 1012 0A6 6 0 106 8zM8 4l8 8m0-8l-8 8",
                "diamond" => "M12 2l8 6-8 6-8-6z",
                "hexagon" => "M7 3h10l4 5-4 5H7L3 8z",
                "parallelogram" => "M7 3h14l-4 10H3z",
                "note" => "M4 3h12l4 4v6H4zM16 3v4h4",
                "folder" => "M3 5V2.5h7V5M3 5h18v8.5H3z",
                "cylinder" => "M6 4v8a6 2 0 0012 0V4A6 2 0 006 4a6 2 0 0012 0",
                "rails" => "M3 3h18M3 13h18",
                "bar" => "M3 7h18v2H3z",
                "row" | "none" => "M4 8h16",
                _ => "M3 3h18v10H3z",
            };
            (path, "", hue.unwrap_or_default())
        }
        Glyph::Line { head, is_dashed, is_binary } => {
            let head = match head {
                "none" if is_binary => "",
                "none" => "M12 4.5l3.5 3.5-3.5 3.5L8.5 8z",
                "triangle" => "M15 4l7 4-7 4z",
                "diamond" | "filledDiamond" => "M12 8l5-3 5 3-5 3z",
                "circle" | "dot" => "M16 8a3 3 0 106 0 3 3 0 10-6 0z",
                _ => "M17 4.5L22 8l-5 3.5L22 8z",
            };
            ("M2 8h20", head, if is_dashed { "dashed" } else { "" })
        }
    };
    view! { <svg class=format!("glyph {class}") viewBox="0 0 24 16" aria-hidden="true"><path d=path /><path class="head" d=head /></svg> }.into_any()
}
