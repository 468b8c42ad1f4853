//! What goes into a run, and what comes out.

use alloc::{string::String, vec::Vec};
use core::fmt;

use omnigraph_graph::{Handle, Value};

use crate::Fault;
use crate::eval::Env;
use crate::ir::Operand;

/// The seed and the budgets of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunOptions {
    /// Decides the choices of `$[r]`.
    pub seed: u64,
    /// The most rewrites; also the most loop iterations that rewrite nothing.
    pub max_steps: u64,
    /// The run stops once it has grown the graph past this many elements.
    pub max_elements: usize,
    /// The most steps of work in one search for matches. By default 200 million, and 64 more for each element.
    pub max_search_work: Option<u64>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { seed: 0, max_steps: 100_000_000, max_elements: 20_000_000, max_search_work: None }
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether the sequence ran to its end and was true.
    pub success: bool,
    /// How many times a rule was applied, in transactions that were rolled back too. Tests do not count.
    pub rewrites: u64,
    /// Why it stopped.
    pub stop: Stop,
    /// The rules that deleted an omniedge with ends which they had not matched.
    pub dropped_ends: Vec<String>,
}

/// Why a run stopped. Transactions that were still open are kept: the graph is as it then stood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The sequence ran to its end.
    Finished,
    /// The host stopped it.
    Cancelled,
    /// A budget ran out.
    Budget(Limit),
    /// A rule, or the arguments of a call to it, failed. That one rewrite is undone.
    #[non_exhaustive]
    Fault {
        /// The name of the rule.
        rule: String,
        /// What went wrong.
        fault: Fault,
    },
}

/// A budget that ran out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`RunOptions::max_steps`], with its value.
    Steps(u64),
    /// [`RunOptions::max_elements`], with its value.
    Elements(usize),
    /// [`RunOptions::max_search_work`], in a search for the named rule. Nothing is known about its matches.
    SearchWork(String),
    /// The named rule has too many matches to hold them all.
    Matches(String),
    /// Named sequences call each other deeper than this.
    CallDepth(usize),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(max) => write!(f, "the run reached its limit of {max} steps"),
            Self::Elements(max) => write!(f, "the graph outgrew its limit of {max} elements"),
            Self::SearchWork(rule) => write!(f, "the search for a match of `{rule}` used up its work budget"),
            Self::Matches(rule) => write!(f, "`{rule}` has more matches than the limit of what can be held at once"),
            Self::CallDepth(max) => write!(f, "sequences call each other deeper than the limit of {max}"),
        }
    }
}

/// What a rule takes or returns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Item(Handle),
    Value(Value),
}

impl Argument {
    pub fn of(env: &Env, operand: &Operand) -> Result<Self, Fault> {
        Ok(match operand {
            Operand::Item(slot) => Self::Item(env.graph.handle(env.bindings.item(env.variables, *slot))),
            Operand::Value(expr) => Self::Value(env.compute(expr)?),
        })
    }
}
