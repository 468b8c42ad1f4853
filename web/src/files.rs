//! Opening, fetching and exporting files.

use js_sys::Uint8Array;
use leptos::prelude::*;
use omnigraph_engine::session::{Command, Download, Exchanged, Format, Report, Tone, Workspace};
use omnigraph_engine::{Error, File, Format as ForeignFormat, is_link, read_own};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use crate::browser::exchange;
use crate::studio::Studio;
use crate::{browser, rooms, sharing};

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
    let chosen: Vec<(String, &web_sys::Blob)> = chosen.iter().map(|file| (file.name(), file.as_ref())).collect();
    let megabytes = chosen.iter().map(|(_, blob)| blob.size()).sum::<f64>() / 1e6;
    announce(studio, "Reading", megabytes).await;
    let (files, report) = read(&chosen).await;
    announce(studio, "Checking", megabytes).await;
    studio.progress.set(None);
    if files.is_empty() {
        return studio.notice.set(report);
    }
    if let [file] = &files[..]
        && let Some(address) = rooms::address_in(file.text())
    {
        rooms::enter(studio, address, &[]);
    } else if let [file] = &files[..]
        && is_link(file.text())
    {
        sharing::open(studio, file.text());
    } else if files.iter().all(|file| studio.peek(|session| session.lacks(file.name()))) {
        files.iter().for_each(|file| studio.add_file(file));
    } else {
        studio.open(Workspace::new(&files));
    }
    tell(studio, report);
}

/// Says what comes next, if that will hold up the page, and gives the browser a frame to show it in.
async fn announce(studio: Studio, step: &str, megabytes: f64) {
    if megabytes >= 0.5 {
        studio.progress.set(Some(format!("{step} {megabytes:.1} MB…")));
        browser::after_next_frame().await;
    }
}

/// Adds a file to the model, with a `use` of it.
pub async fn use_language(studio: Studio, chosen: web_sys::File) {
    let (files, report) = read(&[(chosen.name(), &chosen)]).await;
    files.into_iter().for_each(|file| studio.perform(&Command::UseFile(file)));
    tell(studio, report);
}

pub fn save_language(studio: Studio) {
    match studio.peek(|session| session.language_file()) {
        Some(Download { name, text }) => browser::download(&name, &text),
        None => refuse_export(studio, "This model declares no types of its own."),
    }
}

/// Adds the file at a URL to the model, or says why not.
pub async fn fetch(studio: Studio, url: &str) {
    if studio.together.allow(url) {
        return;
    }
    let (files, report) = match browser::fetch(url).await {
        Ok(blob) => read(&[(url.into(), &blob)]).await,
        Err(why) => (Vec::new(), Some(Report::new(Tone::Failure, format!("Cannot load `{url}`"), vec![why]))),
    };
    files.iter().for_each(|file| studio.add_file(&File::new(url, file.text())));
    tell(studio, report);
}

fn tell(studio: Studio, report: Option<Report>) {
    if report.is_some() {
        studio.notice.set(report);
    }
}

/// All of them as `.omni` text or none, and what there is to say about that.
async fn read(chosen: &[(String, &web_sys::Blob)]) -> (Vec<File>, Option<Report>) {
    let mut contents = Vec::new();
    for (name, blob) in chosen {
        match bytes_of(blob).await {
            Ok(bytes) => contents.push((name.clone(), bytes)),
            Err(why) => {
                return (Vec::new(), Some(Report::new(Tone::Failure, format!("Cannot open `{name}`"), vec![why])));
            }
        }
    }
    let mut files = Vec::new();
    for (name, bytes) in &contents {
        match read_own(name, &bytes.to_vec()) {
            Some(Ok(file)) => files.push(file),
            Some(Err(problems)) => return (Vec::new(), Exchanged::unreadable(name, &problems).report),
            None => {
                let Exchanged { files, report } = exchange::import(contents).await;
                return (files.into_iter().map(|(name, text)| File::new(name, text)).collect(), report);
            }
        }
    }
    (files, None)
}

async fn bytes_of(blob: &web_sys::Blob) -> Result<Uint8Array, String> {
    if blob.size() > File::MAX_SIZE as f64 {
        return Err(format!("It is larger than the limit of {} MiB.", File::MAX_SIZE >> 20));
    }
    let buffer = JsFuture::from(blob.array_buffer()).await;
    Ok(Uint8Array::new(&buffer.map_err(|_| "The browser could not read it. Has it been moved?")?))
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

/// The formats of other tools, each with its title and what it is for.
pub const FOREIGN_FORMATS: [(ForeignFormat, &str, &str); 6] = [
    (ForeignFormat::Gxl, "GXL", "The whole model, for graph tools"),
    (ForeignFormat::GraphMl, "GraphML", "For yEd, Gephi and NetworkX"),
    (ForeignFormat::Mermaid, "Mermaid", "A class diagram for Markdown"),
    (ForeignFormat::PlantUml, "PlantUML", "A class diagram as text"),
    (ForeignFormat::Dot, "DOT", "For Graphviz"),
    (ForeignFormat::GrGen, "GrGen.NET", "Types, rules and a script: three files"),
];

pub fn export_foreign(studio: Studio, format: ForeignFormat) {
    let files = studio.peek(|session| session.workspace().files().to_vec());
    leptos::task::spawn_local(async move {
        let Exchanged { files, report } = exchange::export(&files, format).await;
        files.iter().for_each(|(name, text)| browser::download(name, text));
        studio.notice.set(report);
    });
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
