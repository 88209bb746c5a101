//! The tasks that use none of the libraries.

mod examples;
mod packages;
mod release;
mod web;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Web(web::Args),
    Release(release::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Web(args) => args.run(),
        Task::Release(args) => args.run(),
    }
}

#[test]
fn the_tasks_in_the_manual_are_valid() {
    for line in xtask::lines_in_the_manual("chores").unwrap() {
        Task::try_parse_from(shlex::split(&line).unwrap()).unwrap();
    }
}
