//! Runs in a session: a timeline that the text follows, and that is one step of the history however it is travelled.

use super::live::VIEW_ONLY;
use super::{Action, Errand, Frame, Report, Session, Tone, Workspace, counted};
use crate::File;

/// A run that can be gone through, until the text is changed by anything else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timeline {
    /// What is run.
    pub sequence: String,
    /// After how many rewrites the text stands.
    pub position: u64,
    /// The most that it has stood at.
    pub furthest: u64,
    /// Whether the run is known to end there.
    pub is_complete: bool,
    /// Whether the text is that of its end.
    pub is_at_end: bool,
}

#[derive(Debug)]
pub(super) struct Playback {
    timeline: Timeline,
    errand: Errand,
    before: Workspace,
    is_recorded: bool,
    is_stopping: bool,
}

impl Session {
    /// Starts a sequence, to pause after so many rewrites, and gives the errand for a [`Runner`](super::Runner). If it
    /// cannot start, the [`report`](Self::report) says why.
    pub fn start(&mut self, sequence: &str, seed: u64, until: Option<u64>) -> Option<Errand> {
        if self.running.is_some() {
            return None;
        }
        self.check();
        self.report = match self.checked.document.sequence(&File::new("<sequence>", sequence), self.checked.graph()) {
            _ if self.is_view_only() => {
                Some(Report::new(Tone::Warning, format!("Cannot run `{sequence}`"), vec![VIEW_ONLY.into()]))
            }
            Ok(_) => None,
            Err(_) if self.is_broken() => Some(Report::of_broken_text(sequence)),
            Err(problems) => Some(Report::of_refusal(sequence, &crate::Error::Invalid(problems))),
        };
        let files = self.workspace.files().iter().map(|file| (file.name().into(), file.text().into())).collect();
        self.playback = self.report.is_none().then(|| Playback {
            timeline: Timeline {
                sequence: sequence.into(),
                position: 0,
                furthest: 0,
                is_complete: false,
                is_at_end: false,
            },
            errand: Errand { number: 0, files, sequence: sequence.into(), seed, until, tag: self.name_tag().into() },
            before: self.workspace.clone(),
            is_recorded: false,
            is_stopping: false,
        });
        self.seek(until)
    }

    /// Goes to the state after so many rewrites, or on to the end.
    pub fn seek(&mut self, until: Option<u64>) -> Option<Errand> {
        let Playback { timeline, errand, .. } = self.playback.as_mut()?;
        self.errands += 1;
        // What follows the last rewrite may still take some back.
        (errand.number, errand.until) =
            (self.errands, until.filter(|&until| !timeline.is_complete || until < timeline.furthest));
        self.running = Some(errand.number);
        Some(errand.clone())
    }

    /// Whether a runner is at work. The text cannot be changed meanwhile.
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// The run that the text is a state of.
    pub fn timeline(&self) -> Option<&Timeline> {
        self.playback.as_ref().map(|playback| &playback.timeline)
    }

    /// Ends the timeline where the text stands or, while a runner is at work, with its next frame.
    pub fn stop(&mut self) {
        match &mut self.playback {
            Some(playback) if self.running.is_some() => playback.is_stopping = true,
            _ => (self.playback, self.report) = (None, None),
        }
    }

    /// Gives up on a runner that will not answer.
    pub fn abandon_run(&mut self) {
        let report = Report::new(Tone::Failure, "The run broke down", vec!["The text is as it was last shown.".into()]);
        (self.running, self.playback, self.report) = (None, None, Some(report));
    }

    /// Makes the text that of a frame, unless a later errand has been given.
    pub fn show_frame(&mut self, Frame { number, files, rewrites, is_over, mut report }: Frame) {
        let Some(mut playback) = self.playback.take_if(|_| self.running == Some(number)) else { return };
        self.running = None;
        let Some(files) = files else { return self.report = Some(report) };
        let files: Vec<File> = files.into_iter().map(|(name, text)| File::new(name, text)).collect();
        let rewritten = self.workspace.with_files(&files);
        match (rewritten.files() != playback.before.files(), playback.is_recorded) {
            (true, false) => self.history.record(&playback.before, Action::Run(playback.errand.sequence.clone())),
            (false, true) => self.history.forget_last(),
            _ => {}
        }
        playback.is_recorded = rewritten.files() != playback.before.files();
        if rewritten.files() != self.workspace.files() {
            self.replace(rewritten);
            self.check();
        }
        let timeline = &mut playback.timeline;
        (timeline.position, timeline.furthest) = (rewrites, timeline.furthest.max(rewrites));
        (timeline.is_at_end, timeline.is_complete) = (is_over, timeline.is_complete || is_over);
        if playback.is_stopping && !is_over {
            report.headline =
                format!("Stopped `{}` after {}", timeline.sequence, counted(rewrites, "rewrite", "rewrites"));
        }
        let has_course = !is_over || timeline.furthest > 1;
        (self.report, self.playback) =
            (Some(report), Some(playback).filter(|playback| has_course && !playback.is_stopping));
    }
}
