//! The manual and the help texts, run as they are shown.
//!
//! If `POPMATCH_RELEASE` names a folder with the files of an earlier release, its examples run in
//! place of ours. `cargo xtask release` sets it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{Folder, Run};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let found =
        paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|end| end == extension)).collect()
}

fn release() -> Option<PathBuf> {
    std::env::var_os("POPMATCH_RELEASE").map(PathBuf::from)
}

fn pages(root: &Path) -> Vec<PathBuf> {
    let readmes = ["README.md", "crates/popmatch/README.md"].map(|name| root.join(name));
    [files(&root.join("docs"), "md"), readmes.into()].concat()
}

/// Whether the rows of tables among the shown lines are still there. The wording of messages may
/// change between releases, and columns may be added at the end.
fn has_the_rows(shown: &[&str], screen: &str) -> bool {
    let is_a_row =
        |line: &&&str| line.contains(',') && !line.contains(", ") && !line.contains(": ");
    let lines = Vec::from_iter(screen.lines());
    shown.iter().filter(is_a_row).all(|row| lines.iter().any(|line| line.starts_with(row)))
}

fn is_a_known_break(line: &str) -> bool {
    fs::read_to_string(root().join("docs/changelog.md")).unwrap().contains(&format!("`{line}`"))
}

/// Whether the lines are as shown, where "..." stands for any number of them.
fn fits(shown: &[&str], lines: &[&str]) -> bool {
    match shown.split_first() {
        None => lines.is_empty(),
        Some((&"...", rest)) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first() == Some(first) && fits(rest, &lines[1..]),
    }
}

/// The exit code, and both streams as a terminal shows them.
fn execute(folder: &Folder, line: &str) -> (i32, String) {
    if let Some(names) = line.strip_prefix("cat ") {
        return (
            0,
            names.split(' ').map(|name| folder.read(name).replace('\u{feff}', "")).collect(),
        );
    }
    let (line, _) = line.split_once(" > ").unwrap_or((line, ""));
    let arguments = line.strip_prefix("popmatch ").unwrap_or_else(|| panic!("cannot run {line}"));
    let screen = fs::File::create(folder.path("screen")).unwrap();
    let run = Run::of(folder.command(arguments).stdout(screen.try_clone().unwrap()).stderr(screen));
    (run.code, folder.read("screen"))
}

fn console(folder: &Folder, block: &str) {
    let block = format!("\n{}", block.replace("\\\n", ""));
    let mut steps = block.split("\n$ ").skip(1).map(|step| Vec::from_iter(step.lines())).peekable();
    while let Some(step) = steps.next() {
        let expected =
            steps.next_if(|next| next[0] == "echo $?").map_or(0, |next| next[1].parse().unwrap());
        let (code, screen) = execute(folder, step[0]);
        let is_as_shown = match release() {
            None => code == expected && fits(&step[1..], &Vec::from_iter(screen.lines())),
            Some(_) => {
                code == expected && has_the_rows(&step[1..], &screen) || is_a_known_break(step[0])
            }
        };
        assert!(is_as_shown, "{} gave {code}:\n{screen}", step[0]);
    }
}

fn shell(folder: &Folder, block: &str) {
    for line in block.lines() {
        if let Some(arguments) = line.strip_prefix("cargo run -p popmatch -- ") {
            assert_eq!(Run::of(folder.command(arguments).current_dir(root())).code, 0, "{line}");
        } else if let Some(package) = line.strip_prefix("cargo install --locked --path ") {
            // `cargo xtask release` does the installing.
            assert!(root().join(package).join("src/main.rs").is_file());
        } else if line != "cargo test --workspace" && !line.starts_with("cargo xtask ") {
            // The first is this test, and xtask checks its own lines.
            let (code, screen) = execute(folder, line);
            assert_eq!(code, 0, "{line}: {screen}");
        }
    }
}

/// The manual's Rust is a copy of the example of `Market`, which runs as a doc test.
fn assert_is_a_doc_test(root: &Path, block: &str) {
    let source = fs::read_to_string(root.join("crates/matching-market/src/market/mod.rs")).unwrap();
    let commented = block.lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n");
    assert!(source.contains(&String::from_iter(commented)), "{block}");
}

#[test]
fn every_block_of_the_manual_runs_as_shown() {
    let manual = release().unwrap_or_else(root);
    for page in pages(&manual) {
        let (folder, text) = (Folder::new(), fs::read_to_string(&page).unwrap());
        folder.copy_from(&manual.join("crates/popmatch/examples"));
        for (fence, block) in
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            match (fence, fence.split_once(' ')) {
                ("console", _) => console(&folder, block),
                ("sh", _) => shell(&folder, block),
                ("rust", _) => assert_is_a_doc_test(&manual, block),
                (_, Some((_, file))) => {
                    assert!(text.matches(file).count() > 1, "{page:?} never uses {file}");
                    folder.write(file, block);
                }
                _ => panic!("{page:?} has a block that nothing runs: {block}"),
            }
        }
    }
}

#[test]
fn every_link_within_the_manual_leads_somewhere() {
    for page in pages(&root()) {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = link.split(')').next().unwrap();
            if link.starts_with("https://") {
                continue;
            }
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let heading = format!("# {}\n", anchor.replace('-', " "));
            let has_heading =
                || fs::read_to_string(&target).unwrap().to_lowercase().contains(&heading);
            assert!(target.exists() && (anchor.is_empty() || has_heading()), "{page:?}: {link}");
        }
    }
}

#[test]
fn the_table_of_the_paper_names_functions_and_tests_that_exist() {
    let sources = files(&root().join("crates"), "rs")
        .into_iter()
        .map(|file| fs::read_to_string(file).unwrap());
    let (code, page) =
        (String::from_iter(sources), fs::read_to_string(root().join("docs/paper.md")).unwrap());
    for path in page
        .lines()
        .filter(|line| line.starts_with('|'))
        .flat_map(|row| row.split('`').skip(1).step_by(2))
    {
        let name = path.rsplit("::").next().unwrap();
        let declared =
            ["fn", "struct", "enum", "trait", "mod"].map(|kind| format!("{kind} {name}"));
        assert!(declared.iter().any(|declaration| code.contains(declaration)), "{path}");
    }
}

/// A folder with the files that the examples of the help name.
fn folder_for_the_help() -> Folder {
    let folder = Folder::new();
    folder.write("market.json", folder.read("labs.json"));
    folder.run("solve market.json -o this-year.csv", 0);
    folder.run("solve market.json --rule stable -o last-year.csv", 0);
    folder.run("lex example -o example.json", 0);
    folder.write("formula.cnf", "p cnf 2 1\n1 -2 0\n");
    folder
}

/// Runs the examples of a release's help, which stand in its sources on lines below "Example:".
fn run_the_help_of(release: &Path) {
    for source in files(&release.join("crates/popmatch/src"), "rs") {
        let text = fs::read_to_string(source).unwrap().replace("\\n", "\n");
        for rest in text.split("\"Example:\n").skip(1) {
            let lines = rest.split('"').next().unwrap().lines().take_while(|line| !line.is_empty());
            let folder = folder_for_the_help();
            lines.for_each(|line| shell(&folder, line.trim()));
        }
    }
}

#[test]
fn every_command_has_an_example_that_runs() {
    if let Some(release) = release() {
        return run_the_help_of(&release);
    }
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let folder = folder_for_the_help();
        let help = folder.run(&format!("{command} --help"), 0).out;
        let section = |title: &str| {
            let lines = help.lines().skip_while(|line| *line != title).skip(1);
            Vec::from_iter(lines.take_while(|line| !line.is_empty()))
        };
        let names = section("Commands:").into_iter().filter_map(|line| line[2..].split(' ').next());
        commands.extend(
            names
                .filter(|name| !["", "help"].contains(name))
                .map(|name| format!("{command} {name}")),
        );
        assert!(!section("Example:").is_empty(), "{command}");
        section("Example:").iter().for_each(|line| shell(&folder, line.trim()));
    }
}
