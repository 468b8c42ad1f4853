//! The `omnigraph` command.

mod args;
mod commands;
mod failure;
mod input;
mod output;
mod png;
mod progress;
mod queries;

use std::process::ExitCode;

use clap::Parser;

use args::{Args, Command};

fn main() -> ExitCode {
    let outcome = match Args::parse().command {
        Command::Check(input) => commands::check(&input),
        Command::Convert(convert) => commands::convert(&convert),
        Command::Run(run) => commands::run(&run),
        Command::Render(render) => commands::render(&render),
        Command::Tidy(tidy) => commands::tidy(&tidy),
        Command::Link(link) => commands::link(&link),
        Command::Walk(walk) => queries::walk(&walk),
        Command::Components(components) => queries::components(&components),
    };
    ExitCode::from(outcome.unwrap_or_else(failure::Failure::report) as u8)
}
