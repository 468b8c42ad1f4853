mod arranging;
mod assisting;
mod big_models;
mod concurrent_gestures;
mod drafts;
mod editing;
mod examples;
mod geometry;
mod gestures;
mod hands;
mod keeping;
mod languages;
mod live;
mod matching;
mod random_gestures;
mod runs;
mod sharing;
mod sight;
mod stage;

use super::{Errand, Report, Runner, Session, Workspace};
use crate::File;

fn workspace(name: &str, text: &str) -> Workspace {
    Workspace::new(&[File::new(name, text)])
}

fn session(text: &str) -> Session {
    Session::new(workspace("model.omni", text))
}

fn text(session: &Session) -> &str {
    session.workspace().active().text()
}

fn run(session: &mut Session, sequence: &str) -> Report {
    let errand = session.start(sequence, 0, None);
    run_errand(session, &mut Runner::default(), errand);
    session.report().expect("every run is reported").clone()
}

fn run_errand(session: &mut Session, runner: &mut Runner, errand: Option<Errand>) {
    if let Some(errand) = errand {
        runner.take(errand);
        while runner.advance(10_000) {}
        session.show_frame(runner.frame().unwrap());
    }
}
