//! The tools that the tasks need beside Rust.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{cargo, printed, root};

pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
pub const WEB_TARGET: &str = "wasm32-unknown-unknown";

/// Says at once all that a task lacks, given the words after its name.
pub fn check(task: &str, words: &[String]) -> Result<()> {
    let words = Vec::from_iter(words.iter().flat_map(|word| word.split('=')));
    let mut missing = Vec::new();
    let mut need =
        |is_there: bool, remedy: &str| missing.extend((!is_there).then(|| remedy.to_owned()));
    match task {
        "web" => {
            let has_node =
                ["node", NPM].iter().all(|tool| works(Command::new(tool).arg("--version")));
            need(has_node, "install Node.js and npm, which bundle the page's script");
            if let Err(remedy) = build_for_the_web() {
                need(false, &remedy.to_string());
            }
        }
        "fuzz" => {
            need(works(&mut cargo("fuzz --version")), "run `cargo install --locked cargo-fuzz`");
            need(
                words.windows(2).any(|pair| pair == ["--sanitizer", "none"])
                    || works(Command::new("rustup").args(["run", "nightly", "rustc", "-V"])),
                "run `rustup toolchain install nightly`, or pass `--sanitizer none`",
            );
        }
        "release" => {
            need(
                words.contains(&"--examples-only")
                    || works(Command::new("python3").args(["-c", "import ensurepip, venv"])),
                "install Python 3 with its module venv",
            );
        }
        _ => {}
    }
    ensure!(missing.is_empty(), "`{task}` lacks a tool:\n  {}", missing.join("\n  "));
    Ok(())
}

fn works(command: &mut Command) -> bool {
    printed(command).is_ok()
}

fn rustc_prints(rustc: &str, what: &[&str]) -> Result<PathBuf> {
    Ok(printed(Command::new(rustc).arg("--print").args(what))?.trim().into())
}

/// `cargo build`, with a toolchain that can make WebAssembly.
///
/// Where rustup cannot add the target, Debian's Rust compiles the standard library from its source.
/// It has no linker for WebAssembly, so it borrows that of the usual toolchain.
pub fn build_for_the_web() -> Result<Command> {
    if rustc_prints("rustc", &["target-libdir", "--target", WEB_TARGET])?.is_dir() {
        return Ok(cargo("build"));
    }
    let (cargo, rustc) = ("/usr/bin/cargo", "/usr/bin/rustc");
    let has_source = rustc_prints(rustc, &["sysroot"])
        .is_ok_and(|sysroot| sysroot.join("lib/rustlib/src/rust/library").is_dir());
    ensure!(
        has_source && Path::new(cargo).is_file(),
        "run `rustup target add {WEB_TARGET}`, or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    let linker = rustc_prints("rustc", &["target-libdir"])?.with_file_name("bin/rust-lld");
    let mut build = Command::new(cargo);
    build.args(["build", "-Zbuild-std=std,panic_abort"]).current_dir(root());
    build.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1");
    build.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(build)
}
