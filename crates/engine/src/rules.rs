//! What a model can run, and where its rules match.

use std::ops::{ControlFlow, Range};

use omnigraph_graph::Item;
use omnigraph_lang::{File, RunnableKind, print_name};
use omnigraph_rewrite::{Fault, Matches, find_matches};

use crate::Model;

/// A rule or a named sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Runnable {
    /// Its name.
    pub name: String,
    /// Its name as a sequence spells it: in backticks unless it is an identifier.
    pub call: String,
    /// Whether it is a rule, a test or a sequence.
    pub kind: RunnableKind,
    /// What it must be given.
    pub parameters: Vec<Parameter>,
    /// The comment directly above it, on one line.
    pub description: String,
    /// The file that declares it.
    pub file: File,
    /// The bytes of its name there.
    pub range: Range<usize>,
    /// Whether a built-in language declares it.
    pub is_built_in: bool,
}

/// A parameter of a rule or a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its type, for people to read.
    pub ty: String,
    /// Whether it takes a value, and not an element or an end.
    pub is_value: bool,
}

/// How many matches a rule has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchCount {
    /// So many, and no more.
    Exactly(usize),
    /// The search was given up after so many; there may be more, even if this is 0.
    AtLeast(usize),
    /// A condition failed.
    Failed(Fault),
}

impl Model {
    /// The rules and named sequences, as declared.
    pub fn runnables(&self) -> Vec<Runnable> {
        let convert = |found: omnigraph_lang::Runnable| Runnable {
            call: if matches!(&*found.name, "true" | "false") {
                format!("`{}`", found.name)
            } else {
                print_name(&found.name)
            },
            name: found.name,
            kind: found.kind,
            parameters: found
                .parameters
                .into_iter()
                .map(|(name, ty, is_value)| Parameter { name, ty, is_value })
                .collect(),
            description: found.description,
            file: found.file,
            range: found.range,
            is_built_in: found.is_built_in,
        };
        self.document.runnables().into_iter().map(convert).collect()
    }

    /// Counts the matches of a rule within so many steps of `work`, without rewriting.
    ///
    /// `None` if the text has errors, or there is no rule of that name without parameters.
    pub fn count_matches(&self, rule: &str, work: u64) -> Option<MatchCount> {
        self.for_each_match(rule, work, |_| ControlFlow::Continue(()))
    }

    /// Like [`count_matches`](Self::count_matches), and shows `visit` each match: its elements and ends, with the
    /// names that the pattern gives them.
    pub fn for_each_match(
        &self,
        rule: &str,
        work: u64,
        mut visit: impl FnMut(&[(Option<&str>, Item)]) -> ControlFlow<()>,
    ) -> Option<MatchCount> {
        let rules = &self.document.program().rules;
        let rule = rules.iter().find(|known| known.name == rule && known.parameters == 0 && !self.has_errors())?;
        let (mut count, mut named) = (0, Vec::new());
        let ending = find_matches(self.graph(), rule, Some(work), |found| {
            count += 1;
            named.clear();
            let items = found.iter().filter(|(_, item)| !matches!(item, Item::Graph(_)));
            named.extend(items.map(|&(slot, item)| (rule.variables[slot].name.as_deref(), item)));
            visit(&named).is_continue()
        });
        Some(match ending {
            Matches::Complete => MatchCount::Exactly(count),
            Matches::Stopped | Matches::OutOfBudget => MatchCount::AtLeast(count),
            Matches::Failed(fault) => MatchCount::Failed(fault),
        })
    }
}
