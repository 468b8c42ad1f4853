//! The rule list: what can be run, and where it matches.

use std::ops::ControlFlow;

use omnigraph_graph::{Item, Labels};
use omnigraph_rewrite::Probe;

use super::matching::all_elements;
use crate::{MatchCount, Model, Runnable, RunnableKind};

/// Steps of search for all rules together, so that counting keeps up with typing.
const WORK: u64 = 1_000_000;
/// Counting stops at this many matches.
const MAX_MATCHES: usize = 1_000;

/// A rule or a named sequence, and its matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its declaration.
    pub runnable: Runnable,
    /// `None` for a sequence, and for a rule with parameters.
    pub matches: Option<MatchCount>,
    /// The ids of the elements in the match that running it once would rewrite.
    pub first_match: Vec<String>,
}

/// How often to apply a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// To its first match.
    Once,
    /// To all the matches that there are now.
    AllMatches,
    /// Until it has no match.
    Repeat,
}

/// The sequence that runs a rule with these arguments, each as it was typed.
///
/// Text for a `string` parameter needs no quotes.
pub fn call(runnable: &Runnable, arguments: &[String], repetition: Repetition) -> String {
    let spell = |(parameter, typed): (&crate::Parameter, &String)| match &*parameter.ty {
        "string" if !typed.starts_with('"') => {
            format!("\"{}\"", typed.replace('\\', "\\\\").replace('"', "\\\""))
        }
        _ => typed.trim().into(),
    };
    let arguments: Vec<String> = runnable.parameters.iter().zip(arguments).map(spell).collect();
    let name = &runnable.call;
    let call = if arguments.is_empty() { name.clone() } else { format!("{name}({})", arguments.join(", ")) };
    match repetition {
        Repetition::Once => call,
        Repetition::AllMatches => format!("[{call}]"),
        Repetition::Repeat => format!("{call}+"),
    }
}

pub(super) fn survey(model: &Model) -> Vec<Rule> {
    let (mut runnables, labels) = (model.runnables(), Labels::new(model.graph()));
    // An underscore marks a step of some sequence, and a dot a built-in rule that the model has replaced.
    runnables.retain(|rule| !(rule.name.starts_with('_') || rule.is_built_in && rule.name.contains('.')));
    let graph = model.graph();
    let work = WORK / runnables.len().max(1) as u64;
    let survey_one = |runnable: Runnable| {
        let mut seen = 0;
        let visit = |_: &[(Option<&str>, Item)]| {
            seen += 1;
            if seen < MAX_MATCHES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let is_rule = runnable.kind != RunnableKind::Sequence;
        let matches = is_rule.then(|| model.for_each_match(&runnable.name, work, visit)).flatten();
        let rule = model.document.program().rules.iter().find(|rule| seen > 0 && rule.name == runnable.name);
        let mut probe = rule.map(|rule| Probe::new(graph, rule, &[], work));
        probe.take_if(|probe| probe.advance(graph).is_err());
        let held = probe.iter_mut().flat_map(|probe| all_elements(graph, probe));
        let first_match = held.map(|element| labels.id(element).into_owned()).collect();
        Rule { runnable, matches, first_match }
    };
    runnables.into_iter().map(survey_one).collect()
}
