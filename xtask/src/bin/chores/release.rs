//! `cargo xtask release`: what users will do with the last commit, done outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::examples::Release;
use crate::packages::{self, Package};
use xtask::{cargo, printed, root, run};

/// Check the last release's examples, each feature alone, the packages, and installations by cargo and by pip
#[derive(clap::Args)]
pub struct Args {
    /// The last release, whose documented examples must still work
    #[arg(long, value_name = "REVISION")]
    against: Option<String>,
    /// Stop after that release's commands and its examples in Rust
    #[arg(long, requires = "against")]
    examples_only: bool,
}

/// Cargo, with one folder of build products for all the checks.
fn cached(arguments: &str) -> Command {
    let mut command = cargo(arguments);
    command.env("CARGO_TARGET_DIR", root().join("target/release-check"));
    command
}

impl Args {
    pub fn run(&self) -> Result<()> {
        let (packages, outside) = (packages::published()?, tempfile::tempdir()?);
        packages.iter().try_for_each(packages::check_is_light)?;
        let release =
            self.against.as_ref().map(|it| Release::unpack(it, outside.path())).transpose()?;
        if let Some(release) = &release {
            release.run_commands()?;
            release.run_rust(&packages, cached("test --quiet --doc"))?;
        }
        if self.examples_only {
            return Ok(());
        }
        packages.iter().try_for_each(each_feature_alone)?;
        from_packages(&packages, outside.path())?;
        let mut install = cached("install --quiet --locked popmatch --git");
        install.arg(format!("file://{}", root().display())).arg("--root").arg(outside.path());
        run(install.current_dir(&outside))?;
        solves_the_example(
            Command::new(outside.path().join("bin/popmatch")),
            &root().join("crates/popmatch"),
        )?;
        from_pip(outside.path(), release.as_ref())?;
        println!("the features, the packages and the installations are in order");
        Ok(())
    }
}

fn each_feature_alone(Package { name, features, .. }: &Package) -> Result<()> {
    features
        .keys()
        .map(|feature| format!("--features {feature}"))
        .chain([String::new()])
        .try_for_each(|feature| {
            run(&mut cached(&format!(
                "clippy --quiet --package {name} --no-default-features {feature} -- -D warnings"
            )))
        })
}

fn solves_the_example(mut popmatch: Command, package: &Path) -> Result<()> {
    let rows =
        printed(popmatch.arg("solve").arg(package.join("examples/labs.json")))?.lines().count();
    ensure!(rows == 11, "{popmatch:?} did not place the ten students");
    Ok(())
}

/// Makes Python's source package with the oldest maturin that `pyproject.toml` allows.
fn source_package(bin: &Path, outside: &Path) -> Result<PathBuf> {
    let (package, made) = (root().join("crates/popmatch-python"), outside.join("source"));
    let project = fs::read_to_string(package.join("pyproject.toml"))?;
    let oldest = project.split_once("maturin>=").and_then(|(_, rest)| rest.split_once(','));
    let (oldest, _) = oldest.context("pyproject.toml names no oldest maturin")?;
    run(Command::new(bin.join("pip")).args(["install", "--quiet", &format!("maturin=={oldest}")]))?;
    run(Command::new(bin.join("maturin"))
        .args(["sdist", "--out"])
        .arg(&made)
        .current_dir(package))?;
    Ok(fs::read_dir(made)?.next().context("maturin made no source package")??.path())
}

/// Installs the source package into a new environment, and uses the module and the command.
fn from_pip(outside: &Path, release: Option<&Release>) -> Result<()> {
    let bin = outside.join("environment/bin");
    run(Command::new("python3").args(["-m", "venv", "environment"]).current_dir(outside))?;
    let source = source_package(&bin, outside)?;
    let mut pip = Command::new(bin.join("pip"));
    pip.env("CARGO_TARGET_DIR", root().join("target/release-check"));
    run(pip.args(["install", "--quiet"]).arg(source).current_dir(outside))?;
    let package = root().join("crates/popmatch");
    let script = "import popmatch, sys; assert len(popmatch.read(sys.argv[1]).solve()) == 10";
    run(Command::new(bin.join("python"))
        .args(["-c", script])
        .arg(package.join("examples/labs.json")))?;
    if let Some(release) = release {
        run(Command::new(bin.join("pip")).args(["install", "--quiet", "numpy", "pandas"]))?;
        release.run_python(Command::new(bin.join("python")))?;
    }
    solves_the_example(Command::new(bin.join("popmatch")), &package)
}

/// Unpacks the packages, and lets them stand in for the registry's.
fn from_packages(packages: &[Package], outside: &Path) -> Result<()> {
    let names = packages.iter().flat_map(|package| ["--package", &package.name]);
    // Cargo's own verification would reuse the crates of an earlier run, which have the same version.
    // Each package is built below.
    run(cached("package --quiet --no-verify").args(names))?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for Package { name, version, .. } in packages {
        let archive = root().join(format!("target/release-check/package/{name}-{version}.crate"));
        run(Command::new("tar").arg("-xmzf").arg(archive).current_dir(outside))?;
        ensure!(
            outside.join(format!("{name}-{version}/LICENSE")).is_file(),
            "{name} has no licence"
        );
        patches += &format!("{name} = {{ path = \"{name}-{version}\" }}\n");
    }
    fs::create_dir(outside.join(".cargo"))?;
    fs::write(outside.join(".cargo/config.toml"), patches)?;

    for Package { name, version, .. } in packages {
        let unpacked = outside.join(format!("{name}-{version}"));
        if name == "popmatch" {
            let mut popmatch = cached("run --quiet --");
            popmatch.current_dir(&unpacked);
            solves_the_example(popmatch, &unpacked)?;
            continue;
        }
        let readme = fs::read_to_string(unpacked.join("README.md"))?;
        let example = readme.split("```").find_map(|block| block.strip_prefix("rust\n"));
        let project = outside.join(format!("uses-{name}"));
        fs::create_dir_all(project.join("src"))?;
        fs::write(
            project.join("src/main.rs"),
            example.with_context(|| format!("{name} has no example"))?,
        )?;
        let manifest = format!(
            "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n[dependencies]\n{name} = \"{version}\"\n"
        );
        fs::write(project.join("Cargo.toml"), manifest)?;
        run(cached("run --quiet").current_dir(project))?;
    }
    Ok(())
}
