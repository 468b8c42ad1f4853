//! The icons, each one stroked path on a grid of 16.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub enum Icon {
    Back,
    Bin,
    Braces,
    Check,
    Chevron,
    Close,
    Commands,
    Error,
    Examples,
    Export,
    Fit,
    Fold,
    Forward,
    Hand,
    History,
    Info,
    Keyboard,
    LeftPane,
    Levels,
    Minus,
    Open,
    Pause,
    Pencil,
    People,
    Picture,
    Play,
    Plus,
    Pointer,
    Redo,
    RightPane,
    Search,
    Share,
    Tidy,
    Undo,
    Up,
    Warning,
}

/// An icon is decoration: whatever shows one also says its meaning in words.
pub fn icon(icon: Icon) -> impl IntoView {
    let path = match icon {
        Icon::Bin => "M2.5 4.5h11M6 4.5v-2h4v2m-6 0l.6 9h6.8l.6-9",
        Icon::Braces => {
            "M6 2.5H5.5A1.5 1.5 0 004 4v2.5L2.5 8 4 9.5V12a1.5 1.5 0 001.5 1.5H6m4-11h.5A1.5 1.5 0 0112 4v2.5L13.5 8 12 9.5V12a1.5 1.5 0 01-1.5 1.5H10"
        }
        Icon::Back => "M10 3.5L5.5 8l4.5 4.5",
        Icon::Check => "M3 8.5l3.2 3.2L13 4.8",
        Icon::Chevron => "M4.5 6.5L8 10l3.5-3.5",
        Icon::Close => "M4 4l8 8M12 4l-8 8",
        Icon::Commands => "M3 4.5L6.5 8 3 11.5M8.5 11.5H13",
        Icon::Error => "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M5.8 5.8l4.4 4.4m0-4.4l-4.4 4.4",
        Icon::Examples => "M2.5 2.5h4v4h-4zm7 0h4v4h-4zm-7 7h4v4h-4zm7 0h4v4h-4z",
        Icon::Export => "M8 2.5V10M5 7.2l3 3 3-3M2.5 10.5v3h11v-3",
        Icon::Fit => "M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10",
        Icon::History => "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M8 4.8V8l2.2 1.5",
        Icon::Fold => "M8 4L4 8l4 4m4-8L8 8l4 4",
        Icon::Forward => "M6 3.5L10.5 8 6 12.5",
        Icon::Hand => {
            "M5.2 9V3.8a1 1 0 012 0V7.5 2.6a1 1 0 012 0V7.5 3.6a1 1 0 012 0V8 5.5a1 1 0 012 0V10a4.2 4.2 0 01-7.6 2.4L2.8 8.6a1 1 0 011.6-1.1z"
        }
        Icon::Info => "M8 1.8a6.2 6.2 0 100 12.4A6.2 6.2 0 008 1.8M8 7.5V11M8 5v.1",
        Icon::Keyboard => "M1.5 4h13v8h-13zM4 6.6h.1m2.6 0h.1m2.5 0h.1m2.5 0h.1M5 9.5h6",
        Icon::LeftPane => "M2 3h12v10H2zM6 3v10",
        Icon::Levels => "M8 2l6 3-6 3-6-3zM2 8l6 3 6-3M2 11l6 3 6-3",
        Icon::Minus => "M3.5 8h9",
        Icon::Open => "M2 3.5h4L7.5 5.2H14V12.5H2z",
        Icon::Pause => "M4.5 3.5h2v9h-2zm5 0h2v9h-2z",
        Icon::Pencil => "M2.5 13.5l.7-3L11 2.7 13.3 5l-7.8 7.8zM9.5 4.2l2.3 2.3",
        Icon::People => {
            "M6 2.8a2.3 2.3 0 100 4.6 2.3 2.3 0 000-4.6M1.5 13.2a4.5 3.7 0 019 0M10.5 3a2.3 2.3 0 010 4.2M12.2 10c1.4.6 2.3 1.8 2.3 3.2"
        }
        Icon::Picture => "M1.8 2.5h5v4h-5zm7.4 7h5v4h-5zM4.3 6.5v5h4.9",
        Icon::Play => "M5 3.2v9.6L12.5 8z",
        Icon::Plus => "M3.5 8h9M8 3.5v9",
        Icon::Pointer => "M3.5 2.5L13 7.2l-4.2 1.4L7 13z",
        Icon::Redo => "M10.5 3l3 3-3 3m3-3H6a3.5 3.5 0 000 7h3",
        Icon::RightPane => "M2 3h12v10H2zM10 3v10",
        Icon::Share => {
            "M6.5 9.5l3-3M7 4.5l1.2-1.2a3.2 3.2 0 014.5 4.5L11.5 9M9 11.5l-1.2 1.2a3.2 3.2 0 01-4.5-4.5L4.5 7"
        }
        Icon::Search => "M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9M10.3 10.3l3.2 3.2",
        Icon::Tidy => "M6 2h4v3.5H6zM2 10.5h4V14H2zm8 0h4V14h-4zM8 5.5V8m-4 2.5V8h8v2.5",
        Icon::Undo => "M5.5 3l-3 3 3 3m-3-3H10a3.5 3.5 0 010 7H7",
        Icon::Up => "M8 13V3.5M4.5 7L8 3.5 11.5 7",
        Icon::Warning => "M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.4v.1",
    };
    let is_solid = matches!(icon, Icon::Pause | Icon::Play);
    view! { <svg class="icon" class:solid=is_solid viewBox="0 0 16 16" aria-hidden="true"><path d=path /></svg> }
}
