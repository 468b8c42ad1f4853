//! The Ogre paper's three compilers, for GrGen.NET 8: types to a model, rules to rules, and the graph to a script.
//!
//! An omniedge becomes a node, and each of its ends an edge from there. An `edge` stays an edge, which GrGen matches
//! fastest, unless something points at edges of its family.

mod expressions;
mod model;
mod names;
mod rules;
mod script;
mod sequences;

use omnigraph_lang::{File, RunnableKind};

use crate::findings::Findings;
use crate::{Exported, Source};
use model::Mapping;

/// Why something cannot be said in GrGen: what it has.
type Lacking<T> = Result<T, &'static str>;

/// A rule of the model's own that cannot be expressed fails it all; one of a built-in language is left out.
pub(crate) fn write(source: &Source) -> Result<Exported, String> {
    let (mut findings, program) = (Findings::default(), source.document.program());
    let (mapping, stem) = (Mapping::new(source, &mut findings), names::identifier(source.name));
    let runnables = source.document.runnables();
    let mut callees = sequences::Callees::new(&runnables, &mapping);
    let (mut texts, mut refusals) = (Vec::new(), Vec::new());
    for runnable in runnables.iter().filter(|it| it.kind != RunnableKind::Sequence) {
        let text = rules::rule(&mapping, &program.rules[runnable.index], callees.name(runnable));
        texts.push((runnable, text));
    }
    texts.iter().filter(|it| it.1.is_err()).for_each(|it| callees.forget(it.0));
    // A sequence is lost with any that it calls, so this goes round until no more are.
    let mut left: Vec<_> = runnables.iter().filter(|it| it.kind == RunnableKind::Sequence).collect();
    loop {
        let all = left.drain(..).map(|it| (it, callees.sequence(it, &program.sequences[it.index])));
        let (kept, lost): (Vec<_>, Vec<_>) = all.partition(|it| it.1.is_ok());
        if lost.is_empty() {
            texts.extend(kept);
            break;
        }
        lost.iter().for_each(|it| callees.forget(it.0));
        texts.extend(lost);
        left.extend(kept.into_iter().map(|it| it.0));
    }
    let mut rules = format!("#using \"{stem}.gm\"\n");
    for (runnable, text) in texts {
        match text {
            Ok(text) => rules.extend(["\n", &text]),
            Err(_) if runnable.is_built_in => {
                findings.lose("built-in rules that GrGen.NET cannot express, left out", &runnable.name)
            }
            Err(what) => refusals.push(format!("`{}`, which has {what}", runnable.name)),
        }
    }
    if !refusals.is_empty() {
        return Err(format!("GrGen.NET cannot express {}", refusals.join("; nor ")));
    }
    program.forbidden.iter().for_each(|rule| findings.lose("`forbid`s, left out", &rule.name));
    program.shapes.names().iter().for_each(|name| findings.lose("shapes, left out", name));
    let main = runnables.iter().find(|it| it.name == "main" && it.parameters.is_empty()).map(|it| callees.name(it));
    let files = [("gm", mapping.text()), ("grg", rules), ("grs", script::script(&mapping, &stem, main, &mut findings))];
    let files = files.into_iter().map(|(extension, text)| File::new(format!("{stem}.{extension}"), text)).collect();
    Ok(Exported { files, warnings: findings.into_messages() })
}
