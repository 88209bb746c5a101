//! The documented examples of an earlier release, run against this checkout. They are what a user's
//! program can rely on.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::packages::Package;
use xtask::{cargo, printed, root, run};

/// The files of a release, in a folder outside the checkout.
pub struct Release {
    folder: PathBuf,
    /// Its Rust sources and its crates' READMEs.
    documented: Vec<String>,
}

impl Release {
    pub fn unpack(revision: &str, outside: &Path) -> Result<Self> {
        let git = || {
            let mut git = Command::new("git");
            git.current_dir(root());
            git
        };
        let (archive, folder) = (outside.join("release.tar"), outside.join("release"));
        fs::create_dir(&folder)?;
        run(git().args(["archive", revision, "--output"]).arg(&archive))?;
        run(Command::new("tar").arg("-xmf").arg(&archive).current_dir(&folder))?;
        let names = printed(git().args(["ls-tree", "-r", "--name-only", revision, "crates"]))?;
        let is_documented = |name: &&str| {
            name.ends_with("/README.md") || name.contains("/src/") && name.ends_with(".rs")
        };
        Ok(Self {
            folder,
            documented: names.lines().filter(is_documented).map(str::to_owned).collect(),
        })
    }

    /// The commands of its manual and of its help. The changelog must name any that has changed.
    pub fn run_commands(&self) -> Result<()> {
        let tests = "docs::every_block docs::every_command";
        let mut command = cargo(&format!("test --quiet --workspace --test main -- {tests}"));
        run(command.env("POPMATCH_RELEASE", &self.folder))
    }

    /// The examples of its READMEs and doc comments, as the doc tests of a crate that depends on ours.
    pub fn run_rust(&self, packages: &[Package], mut cargo_test: Command) -> Result<()> {
        let mut examples = String::new();
        for name in &self.documented {
            let text = fs::read_to_string(self.folder.join(name))?;
            let docs = if name.ends_with(".rs") { doc_comments(&text) } else { text };
            examples.extend(
                rust_blocks(&docs).map(|block| format!("From {name}:\n\n```\n{block}```\n\n")),
            );
        }
        ensure!(!examples.is_empty(), "the release has no examples in Rust");

        let mut manifest =
            "[package]\nname = \"examples\"\nedition = \"2024\"\n[dependencies]\n".to_owned();
        for Package { name, manifest_path, features, .. } in packages {
            let (path, features) =
                (manifest_path.with_file_name(""), Vec::from_iter(features.keys()));
            manifest += &format!("{name} = {{ path = {path:?}, features = {features:?} }}\n");
        }
        let project = self.folder.with_file_name("examples");
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("Cargo.toml"), manifest)?;
        fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock"))?;
        fs::write(project.join("src/examples.md"), examples)?;
        fs::write(project.join("src/lib.rs"), "#![doc = include_str!(\"examples.md\")]\n")?;
        run(cargo_test.current_dir(project))
    }

    /// The examples of its Python README, in an interpreter that has our package.
    pub fn run_python(&self, mut python: Command) -> Result<()> {
        let readme = fs::read_to_string(self.folder.join("crates/popmatch-python/README.md"))?;
        let script =
            String::from_iter(fenced(&readme).filter_map(|it| it.strip_prefix("python\n")));
        ensure!(!script.is_empty(), "the release has no examples in Python");
        run(python.args(["-c", &script]).current_dir(&self.folder))
    }
}

fn doc_comments(source: &str) -> String {
    let comment = |line: &str| {
        let line = line.trim_start();
        let text = line.strip_prefix("///").or(line.strip_prefix("//!"))?;
        Some(format!("{}\n", text.strip_prefix(' ').unwrap_or(text)))
    };
    source.lines().filter_map(comment).collect()
}

/// Each block of code, after the name of its language and a line break.
fn fenced(markdown: &str) -> impl Iterator<Item = &str> {
    markdown.split("```").skip(1).step_by(2)
}

fn rust_blocks(markdown: &str) -> impl Iterator<Item = &str> {
    fenced(markdown).filter_map(|block| block.strip_prefix("rust\n").or(block.strip_prefix('\n')))
}

#[test]
fn only_the_rust_blocks_of_doc_comments_are_taken() {
    let source = "/// Adds.\n///\n/// ```\n/// add(1);\n/// ```\n/// ```text\n/// 1 + 1\n/// ```\nfn add() {}\n";
    assert_eq!(Vec::from_iter(rust_blocks(&doc_comments(source))), ["add(1);\n"]);
}
