mod arranging;
mod assisting;
mod editing;
mod examples;
mod geometry;
mod keeping;
mod runs;
mod sharing;
mod sight;

use super::{Report, Session, Workspace};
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
    session.start(sequence, 0);
    while session.advance(10_000) {}
    session.report().expect("every run is reported").clone()
}
