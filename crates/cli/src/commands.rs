//! What each command does.

use std::path::Path;
use std::time::Duration;

use omnigraph_engine::diagram::Theme;
use omnigraph_engine::graph::{TypeId, suggest_levels};
use omnigraph_engine::session::LONG_LINK;
use omnigraph_engine::{Error, Format, Limit, Model, Outcome, Selection, Severity, Stop};

use crate::args::{Convert, Input, Link, Output, Picture, Reading, Render, Run, Tidy};
use crate::failure::{Failure, Status, counted, print_problems, say};
use crate::input::{self, Loaded, folder_of};
use crate::{output, png, progress};

pub fn check(input: &Input) -> Result<Status, Failure> {
    let model = input::load(input)?.model;
    let mut problems = [model.diagnostics(), &model.violations()].concat();
    let files = model.files();
    problems
        .sort_by_key(|problem| (files.iter().position(|file| file.name() == problem.file.name()), problem.range.start));
    print_problems(&problems);
    if problems.iter().any(|problem| matches!(problem.severity, Severity::Error | Severity::Violation)) {
        return Ok(Status::BadInput);
    }
    let count = |ty, noun| counted(model.graph().count(ty), noun);
    output::write(
        None,
        format!("valid: {}, {}\n", count(TypeId::NODE, "node"), count(TypeId::OMNIEDGE, "omniedge")).as_bytes(),
    )?;
    Ok(Status::Done)
}

pub fn convert(args: &Convert) -> Result<Status, Failure> {
    let (format, selection) = (args.output.format()?, args.select.selection());
    let loaded = load_valid(&args.input)?;
    let mut model = match args.reading {
        None => loaded.model.clone(),
        Some(Reading::SchemaGraph) => loaded.model.schema_graph()?,
        Some(Reading::Types) => loaded.model.described_types()?,
    };
    if args.suggest_levels {
        model.edit(|graph| Ok::<_, Error>(suggest_levels(graph)))?;
    }
    let model = if format == Format::Omni { model.formatted() } else { model };
    export(&model, &loaded, format, &selection, &args.output, |files| {
        (files.len() == 1 || !args.suggest_levels) && args.reading.is_none()
    })?;
    Ok(Status::Done)
}

pub fn run(args: &Run) -> Result<Status, Failure> {
    let format = args.output.format()?;
    let loaded = load_valid(&args.input)?;
    let mut job = loaded.model.start(&args.exec, args.options())?;
    let elapsed = progress::run_to_end(&mut job);
    let (model, outcome) = job.end();
    print_problems(&model.explain(&outcome));
    let status = match &outcome.stop {
        Stop::Fault { .. } => return Ok(Status::BadInput),
        Stop::Budget(limit) => {
            say(&format!(
                "stopped: {limit}{}",
                flag_for(limit).map(|flag| format!("; `{flag}` raises it")).unwrap_or_default()
            ));
            Status::OutOfBudget
        }
        _ if outcome.success => Status::Done,
        _ => {
            say(&format!("the sequence was false, after {}", counted(outcome.rewrites as usize, "rewrite")));
            Status::False
        }
    };
    if args.in_place {
        write_in_place(&model, &loaded)?;
    }
    if args.stats {
        output::write(args.output.output.as_deref(), stats(&model, &outcome, elapsed).as_bytes())?;
    } else if !args.in_place {
        let before = loaded.model.files();
        if format == Format::Omni
            && args.output.output.is_some()
            && before.len() > 1
            && model.files()[1..] != before[1..]
        {
            say(
                "note: other files have changed too, so all are written as one text; `--in-place` saves each where it is",
            );
        }
        export(&model, &loaded, format, &Selection::default(), &args.output, |after| after[1..] == before[1..])?;
    }
    Ok(status)
}

pub fn render(args: &Render) -> Result<Status, Failure> {
    let path = args.output.as_deref();
    let extension = output::extension(path);
    if ["jpg", "jpeg", "gif", "webp", "pdf", "omni", "json"].contains(&&*extension) {
        return Err(Failure::Usage(format!("`render` writes `.svg` and `.png`, not `.{extension}`")));
    }
    let selection = args.select.selection();
    if matches!(args.view, Picture::Schema) && selection != Selection::default() {
        return Err(Failure::Usage("the schema has no levels, parts or insides to select".into()));
    }
    let model = load_valid(&args.input)?.model;
    let diagram = match (&args.rule, args.view) {
        (Some(rule), _) => model.rule_diagram(rule),
        (None, Picture::Model) => model.diagram(&selection),
        (None, Picture::Incidence) => model.incidence_diagram(&selection),
        (None, Picture::Schema) => model.schema_diagram(),
    }?;
    let svg = diagram.to_svg(if args.dark { Theme::Dark } else { Theme::Light });
    let failure = |error| Failure::Message(format!("cannot make a PNG of this diagram: {error}"));
    output::write(path, &if extension == "png" { png::rasterize(&svg).map_err(failure)? } else { svg.into_bytes() })?;
    Ok(Status::Done)
}

pub fn tidy(args: &Tidy) -> Result<Status, Failure> {
    let (format, loaded) = (args.output.format()?, load_valid(&args.input)?);
    let (mut model, before) = (loaded.model.clone(), loaded.model.files());
    if args.clear {
        model.clear_positions();
    } else {
        model.tidy()?;
    }
    if args.in_place {
        write_in_place(&model, &loaded)?;
    } else {
        export(&model, &loaded, format, &Selection::default(), &args.output, |after| after[1..] == before[1..])?;
    }
    Ok(Status::Done)
}

pub fn link(args: &Link) -> Result<Status, Failure> {
    let fragment = load_valid(&args.input)?.model.to_link().map_err(|why| Failure::Message(why.to_string()))?;
    let link = format!("{}{fragment}", args.base.split('#').next().unwrap_or_default());
    if link.len() > LONG_LINK {
        say(&format!("note: the link has {} characters, and chat or mail may cut it; send the files too", link.len()));
    }
    output::write(None, format!("{link}\n").as_bytes())?;
    Ok(Status::Done)
}

pub fn load_valid(input: &Input) -> Result<Loaded, Failure> {
    let loaded = input::load(input)?;
    if loaded.model.has_errors() {
        return Err(Failure::Problems(loaded.model.diagnostics().to_vec()));
    }
    print_problems(loaded.model.diagnostics());
    Ok(loaded)
}

/// One given file keeps its `use` lines if they still lead to the same files from where it is written, and those
/// files `are_current`. Otherwise everything is written as one text.
fn export(
    model: &Model,
    loaded: &Loaded,
    format: Format,
    selection: &Selection,
    to: &Output,
    are_current: impl Fn(&[omnigraph_engine::File]) -> bool,
) -> Result<(), Failure> {
    let stays_in_folder =
        loaded.folder.is_some() && loaded.folder == folder_of(to.output.as_deref().unwrap_or(Path::new("-")));
    let files =
        (format == Format::Omni && stays_in_folder && *selection == Selection::default()).then(|| model.files());
    if let Some(files) = files.filter(|files| are_current(files)) {
        return to.write(&files[..1]);
    }
    let exported = model.export(format, selection)?;
    exported.warnings.iter().for_each(|warning| say(&format!("warning: {warning}")));
    to.write(&exported.files)
}

/// Nothing is written unless every changed file can be.
fn write_in_place(model: &Model, loaded: &Loaded) -> Result<(), Failure> {
    let changed = model.files().into_iter().zip(loaded.model.files()).filter(|(after, before)| after != before);
    let with_path = changed.map(|(file, _)| match loaded.paths.get(file.name()) {
        Some(path) => Ok((path, file)),
        None => Err(Failure::Message(format!(
            "nothing is written: `{}` has changed, but is no `.omni` file on disk",
            file.name()
        ))),
    });
    for (path, file) in with_path.collect::<Result<Vec<_>, _>>()? {
        output::write(Some(path), file.text().as_bytes())?;
        say(&format!("wrote {}", file.name()));
    }
    Ok(())
}

fn stats(model: &Model, outcome: &Outcome, elapsed: Duration) -> String {
    let (nodes, omniedges) = (model.graph().count(TypeId::NODE), model.graph().count(TypeId::OMNIEDGE));
    let (success, rewrites, millis) = (outcome.success, outcome.rewrites, elapsed.as_secs_f64() * 1e3);
    format!(
        "{{\"success\":{success},\"rewrites\":{rewrites},\"nodes\":{nodes},\"omniedges\":{omniedges},\"millis\":{millis:.1}}}\n"
    )
}

fn flag_for(limit: &Limit) -> Option<&'static str> {
    match limit {
        Limit::Steps(_) => Some("--max-steps"),
        Limit::Elements(_) => Some("--max-elements"),
        Limit::SearchWork(_) => Some("--max-search-work"),
        _ => None,
    }
}
