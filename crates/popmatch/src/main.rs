//! The `popmatch` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(popmatch::run(std::env::args_os()))
}
