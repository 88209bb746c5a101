//! Which files of a crate name what is defined in which others. Methods are not seen, only paths.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, ItemMod, ItemUse, Token, UseTree, Visibility};

/// A path in Rust. A module's is from the crate's root, which has the empty one.
pub type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path in its code, but for those that it only passes on.
    paths: Vec<Segments>,
    /// What each name of a `use` stands for.
    aliases: BTreeMap<String, Segments>,
}

pub struct Imports(BTreeMap<Segments, Module>);

impl Imports {
    /// Reads a crate from its folder `src`.
    pub fn of(source: &Path) -> Result<Self> {
        let mut imports = Self(BTreeMap::new());
        imports.read(source, &[])?;
        Ok(imports)
    }

    fn read(&mut self, folder: &Path, parent: &[String]) -> Result<()> {
        for entry in folder.read_dir()? {
            let path = entry?.path();
            let name = path.file_stem().context("no name")?.to_string_lossy().into_owned();
            let is_parent = ["lib", "mod"].contains(&name.as_str());
            let own = Vec::from_iter(parent.iter().cloned().chain((!is_parent).then_some(name)));
            if path.is_dir() {
                self.read(&path, &own)?;
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let mut module = Module::default();
                module.visit_file(&syn::parse_file(&std::fs::read_to_string(&path)?)?);
                self.0.insert(own, module);
            }
        }
        Ok(())
    }

    /// The module that defines what a path names in the module `from`, if it is of this crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Segments> {
        let mut at = from.to_vec();
        for (position, segment) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    // In `use popular::{self}` a name stands for itself, and is of another crate.
                    return match self.0.get(&at)?.aliases.get(segment) {
                        Some(alias) if alias[0] == *segment => None,
                        Some(alias) => self.resolve(&at, &[alias, &path[position + 1..]].concat()),
                        None => (position > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }

    /// Each module, with the others that it uses.
    pub fn uses(&self) -> BTreeMap<&Segments, BTreeSet<Segments>> {
        let used_by = |(name, module): (&'_ Segments, &Module)| {
            let used = module.paths.iter().filter_map(|path| self.resolve(name, path));
            BTreeSet::from_iter(used.filter(|other| other != name))
        };
        self.0.iter().map(|entry| (entry.0, used_by(entry))).collect()
    }

    /// Modules at or below `within` of which each uses the next, and the last the first.
    pub fn cycle(&self, within: &[&str]) -> Option<Vec<Segments>> {
        let mut uses = self.uses();
        uses.retain(|name, _| name.iter().take(within.len()).eq(within));
        // Whatever uses nothing that is left lies on no cycle.
        while let Some((&leaf, _)) =
            uses.iter().find(|(_, used)| !used.iter().any(|other| uses.contains_key(other)))
        {
            uses.remove(leaf);
        }
        let mut walk = vec![*uses.keys().next()?];
        loop {
            let next = uses[walk.last()?].iter().find(|other| uses.contains_key(other))?;
            if let Some(start) = walk.iter().position(|&earlier| earlier == next) {
                return Some(walk[start..].iter().map(|&name| name.clone()).collect());
            }
            walk.push(next);
        }
    }
}

impl Module {
    fn take(&mut self, tree: &UseTree, mut path: Segments, is_passed_on: bool) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.take(&step.tree, path, is_passed_on);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|it| self.take(it, path.clone(), is_passed_on));
            }
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        path.extend((last != "self").then(|| last.to_string()));
        self.paths.extend((!is_passed_on).then(|| path.clone()));
        self.aliases.extend(alias.or(path.last().cloned()).map(|name| (name, path)));
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.take(&item.tree, Vec::new(), !matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments = Vec::from_iter(path.segments.iter().map(|it| it.ident.to_string()));
        // A lone name in lower case is a variable or a function, even if a module has that name too.
        if segments.len() > 1 || segments[0].starts_with(char::is_uppercase) {
            self.paths.push(segments);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
    }

    /// Modules within a file are tests, or lists of what is passed on.
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    fn visit_visibility(&mut self, _: &Visibility) {}
}

#[test]
fn a_cycle_is_found_through_what_the_root_passes_on() {
    let cycle = |last: &str| {
        let folder = tempfile::tempdir().unwrap();
        let files = [
            ("lib", "pub use a::A; pub use std::{self};"),
            ("a", "use super::b::{B};"),
            ("b", last),
        ];
        for (name, code) in files {
            std::fs::write(folder.path().join(format!("{name}.rs")), code).unwrap();
        }
        Imports::of(folder.path()).unwrap().cycle(&[])
    };
    let both = Some(vec![vec!["a".to_owned()], vec!["b".to_owned()]]);
    assert_eq!(cycle("use crate::A as Other;"), both);
    assert_eq!(cycle("fn f() { vec![crate::A::new()]; }"), both);
    assert_eq!(cycle("fn f(a: crate::std::X) { a; } mod tests { use crate::A; }"), None);
}
