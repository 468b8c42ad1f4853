//! Running sequences.

use omnigraph_lang::{Diagnostic, File, Severity};
use omnigraph_rewrite::{Outcome, Run, RunOptions, Stop};

use crate::{Error, Model};

impl Model {
    /// Runs a sequence, such as `split* && !lonely`, to its end.
    ///
    /// Whatever the [`Outcome`] says, the model is left as it then stands.
    pub fn run(&mut self, sequence: &str, options: RunOptions) -> Result<Outcome, Error> {
        Ok(self.prepare(sequence, options)?.finish(self.graph_mut()))
    }

    /// Starts a sequence on a copy of the model, to be advanced in slices.
    ///
    /// ```
    /// # use omnigraph_engine::{Model, RunOptions, Stop};
    /// let model = Model::parse("rule grow { pattern { } modify { :Node; } }");
    /// let mut job = model.start("grow*", RunOptions::default())?;
    /// while !job.advance(1_000) && job.rewrites() < 500 {}
    /// let (grown, outcome) = job.end();
    /// assert_eq!((outcome.stop, grown.graph().len() as u64), (Stop::Cancelled, outcome.rewrites));
    /// # Ok::<(), omnigraph_engine::Error>(())
    /// ```
    pub fn start(&self, sequence: &str, options: RunOptions) -> Result<Job, Error> {
        let mut model = self.clone();
        Ok(Job { run: model.prepare(sequence, options)?, model })
    }

    /// What a run has to say about particular rules, each at that rule in the text: a fault, and warnings.
    pub fn explain(&self, outcome: &Outcome) -> Vec<Diagnostic> {
        let runnables = self.runnables();
        let at_rule = |name: &str, severity, message: String| {
            let rule = runnables.iter().find(|runnable| runnable.name == name)?;
            Some(Diagnostic::new(severity, &rule.file, rule.range.clone(), message))
        };
        let warning = |rule: &String| {
            let message = format!("the rule `{rule}` deleted an omniedge that had more ends than it matched");
            let hint = "write `exact [ … ]` to match no other omniedges, or add an `each` block to handle all ends";
            Some(at_rule(rule, Severity::Warning, message)?.with_hint(hint))
        };
        let mut problems: Vec<Diagnostic> = outcome.dropped_ends.iter().filter_map(warning).collect();
        if let Stop::Fault { rule, fault, .. } = &outcome.stop {
            problems.extend(at_rule(rule, Severity::Error, format!("`{rule}` failed: {fault}")));
        }
        problems
    }

    fn prepare(&mut self, sequence: &str, options: RunOptions) -> Result<Run, Error> {
        let sequence =
            self.document.sequence(&File::new("<sequence>", sequence), self.graph()).map_err(Error::Invalid)?;
        let program = self.document.program().clone();
        Ok(Run::new(self.graph_mut(), program, sequence, options))
    }
}

/// A run under way. How it is sliced has no effect on its result.
#[derive(Debug)]
pub struct Job {
    model: Model,
    run: Run,
}

impl Job {
    /// Does about `work` steps, a million of which take some milliseconds. True once the run has ended.
    pub fn advance(&mut self, work: u64) -> bool {
        self.run.advance(self.model.graph_mut(), work).is_some()
    }

    /// How many times a rule has been applied so far.
    pub fn rewrites(&self) -> u64 {
        self.run.rewrites()
    }

    /// The name of the rule that was applied last.
    pub fn last_rule(&self) -> Option<&str> {
        self.run.last_rule()
    }

    pub(crate) fn outcome(&self) -> Option<Outcome> {
        self.run.outcome().cloned()
    }

    /// The graph as it now stands.
    pub fn graph(&self) -> &omnigraph_graph::Graph {
        self.model.graph()
    }

    /// The model as it now stands, and the outcome. A run that has not ended is cancelled.
    pub fn end(mut self) -> (Model, Outcome) {
        let outcome = self.run.cancel(self.model.graph_mut());
        (self.model, outcome)
    }
}
