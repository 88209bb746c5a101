//! The tasks that run the libraries for a long time.

mod bench;
mod theorems;
#[path = "../../../../benches/src/lib.rs"]
mod workloads;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bench(bench::Args),
    Theorems(theorems::Args),
    /// One measurement of `bench`, in a process of its own
    #[command(hide = true)]
    Measure(bench::Measure),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => args.run(),
        Task::Theorems(args) => args.run(),
        Task::Measure(args) => args.run(),
    }
}

#[test]
fn the_tasks_in_the_manual_are_valid() {
    for line in xtask::lines_in_the_manual("campaigns").unwrap() {
        Task::try_parse_from(shlex::split(&line).unwrap()).unwrap();
    }
}
