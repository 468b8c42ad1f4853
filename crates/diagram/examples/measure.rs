//! Measures the speed and the quality of diagrams: `cargo run --release -p omnigraph-diagram --example measure`.
//!
//! Without arguments it draws the examples and some generated class models. `measure FILE.omni…` draws those files, and
//! `measure --write FOLDER` saves the generated models, for other tools to draw.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagram/faults.rs"]
mod faults;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagram/model.rs"]
mod model;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagram/picture.rs"]
mod picture;

use std::collections::BTreeSet;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use omnigraph_diagram::{Easel, Rect, Theme};
use omnigraph_graph::View;
use omnigraph_lang::{Document, File};

use model::Random;
use picture::{Picture, overlap};

/// Classes and lines: the sizes of the RoyalAndLoyal, BPMN 2.0 and UML 2 metamodels, and two round ones.
const SIZES: [(usize, usize); 5] = [(15, 43), (50, 75), (137, 326), (243, 688), (1000, 1500)];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let generated =
        SIZES.map(|(classes, lines)| File::new(format!("generated-{classes}.omni"), generate(classes, lines)));
    let read = |path: PathBuf| {
        Ok(File::new(path.file_name().unwrap_or_default().to_string_lossy(), fs::read_to_string(&path)?))
    };
    let files: Vec<File> = match &arguments[..] {
        [flag, folder] if flag == "--write" => {
            return generated
                .iter()
                .try_for_each(|file| Ok(fs::write(Path::new(folder).join(file.name()), file.text())?));
        }
        [] => {
            let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../public/examples"))?;
            let paths: BTreeSet<PathBuf> =
                folder.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
            paths.into_iter().map(read).chain(generated.map(Ok)).collect::<std::io::Result<_>>()?
        }
        paths => paths.iter().map(PathBuf::from).map(read).collect::<std::io::Result<_>>()?,
    };
    println!(
        "| model | boxes | lines | text to SVG | next edit | overlapping boxes | lines through boxes | overlapping labels | crossings | by pairs |"
    );
    files.into_iter().try_for_each(measure)
}

fn measure(file: File) -> Result<(), Box<dyn Error>> {
    let document = Document::parse(file.clone());
    if let Some(problem) = document.diagnostics().first().filter(|_| document.has_errors()) {
        return Err(problem.to_string().into());
    }
    let picture = Picture::styled(&document);
    let time = |file: &File, easel: Easel| {
        let run = |_| {
            let (start, document) = (Instant::now(), Document::parse(file.clone()));
            let drawn = easel.styled(document.notation()).draw(&View::new(document.graph()));
            std::hint::black_box(drawn.map(|diagram| diagram.to_svg(Theme::Light))).map(|_| start.elapsed())
        };
        let mut times: Vec<Duration> = (0..3).map(run).collect::<Result<_, _>>()?;
        times.sort();
        Ok::<_, Box<dyn Error>>(times[1])
    };
    let edited = File::new(file.name(), format!("{}\nnewcomer: Node\n", file.text()));
    let (fresh, next) =
        (time(&file, Easel::default())?, time(&edited, Easel::default().after(picture.diagram.arrangement()))?);
    let [boxes, through, labels] =
        [faults::outline_faults, faults::line_faults, faults::text_faults].map(|find| find(&picture).len());
    let (lines, (points, pairs)) =
        (picture.groups.iter().map(|group| group.routes.len()).sum::<usize>(), crossings(&picture));
    let (name, figures) = (file.name(), picture.diagram.spots().count());
    println!(
        "| {name} | {figures} | {lines} | {fresh:.1?} | {next:.1?} | {boxes} | {through} | {labels} | {points} | {pairs} |"
    );
    Ok(())
}

/// The points where a horizontal and a vertical segment cross; and their number if each line of a trunk counts.
fn crossings(picture: &Picture) -> (usize, usize) {
    let segments =
        picture.groups.iter().flat_map(|group| group.segments()).filter(|it| it.width == 0.0 || it.height == 0.0);
    let (level, upright): (Vec<Rect>, Vec<Rect>) = segments.partition(|segment| segment.height == 0.0);
    let points =
        level.iter().flat_map(|a| upright.iter().filter(|b| overlap(*a, **b)).map(|b| (b.x as i64, a.y as i64)));
    let points: Vec<_> = points.collect();
    (BTreeSet::from_iter(&points).len(), points.len())
}

/// A random tree of classes, two fifths of it generalizations, and further associations between random classes.
fn generate(classes: usize, lines: usize) -> String {
    let mut random = Random(1);
    let class = |index| format!("c{index}: Class(name=\"Class{index}\", attributes=[\"amount: Money\"])\n");
    let line = |index: usize| {
        let (from, to) =
            (if index < classes { index } else { random.below(classes) }, random.below(index.min(classes)));
        match index < classes && random.below(5) < 2 {
            true => format!("c{from} -:Generalization-> c{to}\n"),
            false => format!(
                ":Association[c{to} | AssociationEnd(multiplicity=\"1\"), c{from} | AssociationEnd(name=\"items\", multiplicity=\"*\")]\n"
            ),
        }
    };
    ["use uml;\n".into()].into_iter().chain((0..classes).map(class)).chain((1..=lines).map(line)).collect()
}
