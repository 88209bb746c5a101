//! `cargo xtask web`: the page for organisers, as one file.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

use crate::{cargo, printed, root, run};

const TARGET: &str = "wasm32-unknown-unknown";

/// Build the page for organisers. It needs Rust's target for WebAssembly, and npm
#[derive(clap::Args)]
pub struct Args {
    /// Write the page to this file
    #[arg(short, long, value_name = "FILE", default_value = "popmatch.html")]
    output: PathBuf,
}

impl Args {
    pub fn run(&self) -> Result<()> {
        let page = root().join("crates/popmatch-web/page");
        if !page.join("node_modules/esbuild").is_dir() {
            let mut install = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
            run(install.args(["ci", "--silent", "--omit=dev"]).current_dir(&page))
                .context("the page's script is bundled with Node.js and npm")?;
        }
        Bindgen::new()
            .input_path(build_engine()?)
            .out_name("engine")
            .web(true)?
            .typescript(true)
            .remove_name_section(true)
            .generate(page.join("generated"))?;
        run(Command::new("node").arg(page.join("build.js")).arg(&self.output))?;
        let megabytes = self.output.metadata()?.len() as f64 / 1e6;
        println!("wrote {}, {megabytes:.1} MB", self.output.display());
        Ok(())
    }
}

/// Compiles the engine, and returns the path of its WebAssembly.
fn build_engine() -> Result<PathBuf> {
    let products =
        std::env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), PathBuf::from);
    let products = root().join(products).join("page");
    let library = rustc_prints("rustc", &["target-libdir", "--target", TARGET])?;
    let mut build = if library.is_dir() { cargo("build") } else { build_with_debians_rust()? };
    build.args(["--quiet", "--locked", "--package", "popmatch-web", "--profile", "web"]);
    run(build.args(["--target", TARGET, "--target-dir"]).arg(&products))?;
    Ok(products.join(TARGET).join("web/popmatch_web.wasm"))
}

fn rustc_prints(rustc: &str, what: &[&str]) -> Result<PathBuf> {
    Ok(printed(Command::new(rustc).arg("--print").args(what))?.trim().into())
}

/// Where rustup cannot add the target, Debian's Rust compiles the standard library from its source.
/// It has no linker for WebAssembly, so it borrows that of the usual toolchain.
fn build_with_debians_rust() -> Result<Command> {
    let (cargo, rustc) = ("/usr/bin/cargo", "/usr/bin/rustc");
    let has_source = rustc_prints(rustc, &["sysroot"])
        .is_ok_and(|sysroot| sysroot.join("lib/rustlib/src/rust/library").is_dir());
    ensure!(
        has_source && Path::new(cargo).is_file(),
        "run `rustup target add {TARGET}`, or install Debian's rustc-web, cargo-web and rust-web-src"
    );
    let linker = rustc_prints("rustc", &["target-libdir"])?.with_file_name("bin/rust-lld");
    let mut build = Command::new(cargo);
    build.args(["build", "-Zbuild-std=std,panic_abort"]).current_dir(root());
    build.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1");
    build.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Ok(build)
}
