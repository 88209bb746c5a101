//! `cargo xtask web`: the page for organisers, as one file.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use xtask::tools::{NPM, WEB_TARGET, build_for_the_web};
use xtask::{root, run};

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
            run(Command::new(NPM).args(["ci", "--silent", "--omit=dev"]).current_dir(&page))?;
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
    let mut build = build_for_the_web()?;
    build.args(["--quiet", "--locked", "--package", "popmatch-web", "--profile", "web"]);
    run(build.args(["--target", WEB_TARGET, "--target-dir"]).arg(&products))?;
    Ok(products.join(WEB_TARGET).join("web/popmatch_web.wasm"))
}
