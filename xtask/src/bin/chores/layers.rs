//! `cargo xtask layers`: the layering of the crates and within them, as docs/architecture.md states it.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use xtask::{cargo, printed, root};

use crate::imports::Imports;

/// Each package, with the others that it may depend on.
const LAYERS: [(&str, &str); 10] = [
    ("matroid-core", ""),
    ("bipartite-lp", "matroid-core"),
    ("matroid-kernel", "matroid-core"),
    ("popular", "matroid-core matroid-kernel bipartite-lp"),
    ("lexpop", "matroid-core"),
    ("matching-plan", "popular"),
    ("matching-market", "matroid-core popular lexpop matching-plan"),
    ("popmatch", "matching-market"),
    ("popmatch-python", "bipartite-lp matching-market popmatch"),
    ("popmatch-web", "matching-market"),
];

/// The rooms of `matching-market`. Each may use only those on earlier lines.
const ROOMS: [&[&str]; 11] = [
    &["base"],
    &["io"],
    &["model"],
    &["formats"],
    &["tables"],
    &["market"],
    &["matching"],
    &["allocation"],
    &["explain"],
    &["announce", "lex", "report", "source"],
    &["job"],
];

/// The crates, or modules of them, whose files may not use each other in a circle.
const WITHOUT_CYCLES: [(&str, &[&str]); 3] =
    [("matching-market", &["tables", "building"]), ("popular", &[]), ("popmatch-web", &[])];

/// What a library builds only when a feature asks for it.
const HEAVY: [&str; 7] =
    ["good_lp", "rustsat", "calamine", "rust_xlsxwriter", "minijinja", "quickcheck", "clap"];

#[derive(Deserialize)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub features: std::collections::BTreeMap<String, Vec<String>>,
    /// The registries that it may go to, if not all.
    publish: Option<Vec<String>>,
    pub manifest_path: std::path::PathBuf,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    kind: Option<String>,
    path: Option<String>,
}

/// The packages that users depend on.
pub fn published() -> Result<Vec<Package>> {
    Ok(packages()?.into_iter().filter(|package| package.publish.is_none()).collect())
}

fn packages() -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    let metadata: Metadata =
        serde_json::from_str(&printed(&mut cargo("metadata --no-deps --format-version 1"))?)?;
    let in_crates = |package: &Package| package.manifest_path.starts_with(root().join("crates"));
    Ok(metadata.packages.into_iter().filter(in_crates).collect())
}

fn forbid(path: &Path, words: &[&str]) -> Result<()> {
    if path.is_dir() {
        return path.read_dir()?.try_for_each(|entry| forbid(&entry?.path(), words));
    }
    let text = std::fs::read_to_string(path)?;
    for word in words {
        ensure!(
            !text.contains(word),
            "{} uses {word}, which belongs in a higher layer",
            path.display()
        );
    }
    Ok(())
}

pub fn check() -> Result<()> {
    check_crates()?;
    let imports = |folder: &str| Imports::of(&root().join("crates").join(folder).join("src"));
    check_rooms(&imports("matching-market")?)?;
    for (folder, within) in WITHOUT_CYCLES {
        if let Some(cycle) = imports(folder)?.cycle(within) {
            let names = Vec::from_iter(cycle.iter().map(|module| module.join("::")));
            bail!("in {folder}, each of {names:?} uses the next, and the last the first");
        }
    }
    Ok(())
}

fn check_rooms(imports: &Imports) -> Result<()> {
    let floor = |room: &String| {
        let floor = ROOMS.iter().position(|rooms| rooms.contains(&room.as_str()));
        floor.with_context(|| format!("{room} is no room of matching-market"))
    };
    let mut faults = Vec::new();
    for (module, used) in imports.uses() {
        for other in used {
            let Some((own, theirs)) = module.first().zip(other.first()) else { continue };
            if own != theirs && floor(own)? <= floor(theirs)? {
                faults.push(format!("{} may not use {}", module.join("::"), other.join("::")));
            }
        }
    }
    ensure!(faults.is_empty(), "in matching-market:\n  {}", faults.join("\n  "));
    Ok(())
}

fn check_crates() -> Result<()> {
    for Package { name, manifest_path, dependencies, .. } in packages()? {
        let (_, allowed) = LAYERS
            .iter()
            .find(|layer| layer.0 == name)
            .with_context(|| format!("{name} has no layer"))?;
        for own in dependencies.iter().filter(|other| other.path.is_some() && other.kind.is_none())
        {
            ensure!(
                allowed.split(' ').any(|lower| lower == own.name),
                "{name} may not depend on {}",
                own.name
            );
        }
        // These are programs, which may print and build what they like.
        if name.starts_with("popmatch") {
            continue;
        }
        let source = manifest_path.with_file_name("src");
        forbid(&source, &["println!", "stdin()", "stdout()", "stderr()", "std::env"])?;
        if name != "matching-market" {
            forbid(&source, &["std::fs", "std::io"])?;
        }
        // The searches are what lexpop is for, so its SAT solver is a default feature.
        let bare = if name == "lexpop" { "--no-default-features" } else { "" };
        let tree = printed(&mut cargo(&format!(
            "tree --package {name} --edges normal --prefix none {bare}"
        )))?;
        for built in tree.lines().filter_map(|line| line.split(' ').next()) {
            ensure!(!HEAVY.contains(&built), "{name} builds {built} without being asked");
        }
    }
    Ok(())
}

#[test]
fn a_room_may_not_use_a_later_one() {
    let check = |io: &str, model: &str| {
        let folder = tempfile::tempdir().unwrap();
        for (name, code) in [("lib", ""), ("io", io), ("model", model)] {
            std::fs::write(folder.path().join(format!("{name}.rs")), code).unwrap();
        }
        check_rooms(&Imports::of(folder.path()).unwrap()).is_ok()
    };
    assert!(check("", "use crate::io::Input;") && !check("use crate::model::Builder;", ""));
}
