//! The packages that users depend on.

use anyhow::{Result, ensure};
use serde::Deserialize;
use xtask::{cargo, printed, root};

/// What a library builds only when a feature asks for it.
const HEAVY: [&str; 6] =
    ["good_lp", "rustsat", "calamine", "rust_xlsxwriter", "quickcheck", "clap"];

#[derive(Deserialize)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub features: std::collections::BTreeMap<String, Vec<String>>,
    /// The registries that it may go to, if not all.
    publish: Option<Vec<String>>,
    pub manifest_path: std::path::PathBuf,
}

pub fn published() -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    let metadata: Metadata =
        serde_json::from_str(&printed(&mut cargo("metadata --no-deps --format-version 1"))?)?;
    let is_published = |package: &Package| {
        package.publish.is_none() && package.manifest_path.starts_with(root().join("crates"))
    };
    Ok(metadata.packages.into_iter().filter(is_published).collect())
}

/// Checks that a library builds no heavy dependency unless a feature asks for it.
pub fn check_is_light(Package { name, .. }: &Package) -> Result<()> {
    if name == "popmatch" {
        return Ok(());
    }
    // The searches are what lexpop is for, so its SAT solver is a default feature.
    let bare = if name == "lexpop" { "--no-default-features" } else { "" };
    let tree =
        printed(&mut cargo(&format!("tree --package {name} --edges normal --prefix none {bare}")))?;
    for built in tree.lines().filter_map(|line| line.split(' ').next()) {
        ensure!(!HEAVY.contains(&built), "{name} builds {built} without being asked");
    }
    Ok(())
}
