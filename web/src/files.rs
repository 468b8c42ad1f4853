//! Opening, fetching and exporting files.

use leptos::prelude::*;
use omnigraph_engine::session::{Command, Download, Format, Report, Tone, Workspace};
use omnigraph_engine::{Error, File, is_link};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use crate::studio::Studio;
use crate::{browser, sharing};

/// The id of the header's hidden field for files.
pub const PICKER: &str = "file-picker";

/// Asks for files to open.
pub fn choose(_: Studio) {
    if let Some(picker) = document().get_element_by_id(PICKER) {
        picker.unchecked_into::<web_sys::HtmlElement>().click();
    }
}

/// Opens these files as one model, or adds them to the model if it lacks them. Else it says why not and leaves the model as it is.
pub async fn open(studio: Studio, chosen: Vec<web_sys::File>) {
    let mut files = Vec::new();
    for file in &chosen {
        match read(&file.name(), file).await {
            Ok(file) => files.push(file),
            Err(report) => return studio.notice.set(Some(*report)),
        }
    }
    if let [file] = &files[..]
        && is_link(file.text())
    {
        sharing::open(studio, file.text());
    } else if files.iter().all(|file| studio.peek(|session| session.lacks(file.name()))) {
        files.iter().for_each(|file| studio.add_file(file));
    } else {
        studio.open(Workspace::new(&files));
    }
}

/// Adds a file to the model, with a `use` of it.
pub async fn use_language(studio: Studio, chosen: web_sys::File) {
    match read(&chosen.name(), &chosen).await {
        Ok(file) => studio.perform(&Command::UseFile(file)),
        Err(report) => studio.notice.set(Some(*report)),
    }
}

pub fn save_language(studio: Studio) {
    match studio.peek(|session| session.language_file()) {
        Some(Download { name, text }) => browser::download(&name, &text),
        None => refuse_export(studio, "This model declares no types of its own."),
    }
}

/// Adds the file at a URL to the model, or says why not.
pub async fn fetch(studio: Studio, url: &str) {
    let outcome = match browser::fetch(url).await {
        Ok(blob) => read(url, &blob).await,
        Err(why) => Err(Report::new(Tone::Failure, format!("Cannot load `{url}`"), vec![why]).into()),
    };
    match outcome {
        Ok(file) => studio.add_file(&File::new(url, file.text())),
        Err(report) => studio.notice.set(Some(*report)),
    }
}

async fn read(name: &str, file: &web_sys::Blob) -> Result<File, Box<Report>> {
    let headline = format!("Cannot open `{name}`");
    let failure = |why: String| Report::new(Tone::Failure, &headline, vec![why]);
    if file.size() > File::MAX_SIZE as f64 {
        return Err(failure(format!("It is larger than the limit of {} MiB.", File::MAX_SIZE >> 20)).into());
    }
    let buffer = JsFuture::from(file.array_buffer()).await;
    let buffer = buffer.map_err(|_| failure("The browser could not read it. Has it been moved?".into()))?;
    omnigraph_engine::read(name, &js_sys::Uint8Array::new(&buffer).to_vec())
        .map_err(|problems| Report::of_problems(&headline, &problems).into())
}

/// Downloads each file of the model as it is.
pub fn save_to_disk(studio: Studio) {
    studio.peek(|session| download_all(session.workspace()));
}

pub fn download_all(workspace: &Workspace) {
    workspace.downloads().iter().for_each(|Download { name, text }| browser::download(name, text));
}

pub fn export(studio: Studio, format: Format) {
    match studio.update(|session| session.export(format)) {
        Ok(Download { name, text }) => browser::download(&name, &text),
        Err(Error::Invalid(_)) => refuse_export(studio, "Fix the errors in the text first."),
        Err(error) => refuse_export(studio, &error.to_string()),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum PictureFormat {
    Svg,
    Png,
}

pub async fn export_picture(studio: Studio, svg: Option<String>, format: PictureFormat) {
    let Some(svg) = svg else { return refuse_export(studio, "There is no finished diagram yet.") };
    let name = studio.peek(|session| session.workspace().name().to_owned());
    match format {
        PictureFormat::Svg => browser::download(&format!("{name}.svg"), &svg),
        PictureFormat::Png => match browser::rasterize(&svg).await {
            Ok(png) => browser::download_data(&format!("{name}.png"), &png),
            Err(_) => refuse_export(studio, "The browser could not make a PNG of this diagram. Export it as SVG."),
        },
    }
}

fn refuse_export(studio: Studio, why: &str) {
    studio.notice.set(Some(Report::new(Tone::Failure, "Cannot export", vec![why.into()])));
}
