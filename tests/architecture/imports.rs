//! Finds which file of the crate uses which, by following each path through re-exports to its definition.

use std::collections::BTreeMap;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

type Path = Vec<String>;

/// One file's use of an item of another. Files are named from `src/`.
pub struct Import {
    pub from: String,
    pub to: String,
}

#[derive(Default)]
struct Module {
    file: String,
    children: Vec<String>,
    definitions: Vec<String>,
    /// What each imported name stands for.
    aliases: BTreeMap<String, Path>,
    globs: Vec<Path>,
    /// The paths that its code uses. A re-export is no use.
    paths: Vec<Path>,
}

pub struct Crate(BTreeMap<Path, Module>);

impl Crate {
    pub fn read(root: &str) -> Crate {
        let mut modules = BTreeMap::new();
        let mut pending = vec![Path::new()];
        while let Some(path) = pending.pop() {
            let stem = if path.is_empty() { "lib".to_owned() } else { path.join("/") };
            let read = |file: String| Some((std::fs::read_to_string(format!("{root}/src/{file}")).ok()?, file));
            let (text, file) = read(format!("{stem}.rs")).or_else(|| read(format!("{stem}/mod.rs"))).unwrap();
            let mut module = Module { file, ..Module::default() };
            module.visit_file(&syn::parse_file(&text).unwrap());
            pending.extend(module.children.iter().map(|child| [&path[..], std::slice::from_ref(child)].concat()));
            modules.insert(path, module);
        }
        Crate(modules)
    }

    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for (place, module) in &self.0 {
            for to in module.paths.iter().filter_map(|path| self.resolve(place, path)) {
                if to != module.file {
                    imports.push(Import { from: module.file.clone(), to });
                }
            }
        }
        imports
    }

    /// Each file with each path as it is written there.
    pub fn paths(&self) -> Vec<(String, String)> {
        let of_module =
            |module: &Module| Vec::from_iter(module.paths.iter().map(|path| (module.file.clone(), path.join("::"))));
        self.0.values().flat_map(of_module).collect()
    }

    /// The file of the item that `path` means in the module at `place`, if it is this crate's.
    fn resolve(&self, place: &[String], path: &[String]) -> Option<String> {
        let module = &self.0[place];
        let (first, rest) = path.split_first()?;
        match first.as_str() {
            "crate" => self.resolve(&[], rest),
            "self" => self.resolve(place, rest),
            "super" => self.resolve(&place[..place.len() - 1], rest),
            _ if module.children.contains(first) && !rest.is_empty() => {
                self.resolve(&[place, &path[..1]].concat(), rest)
            }
            _ if module.definitions.contains(first) => Some(module.file.clone()),
            _ => match module.aliases.get(first) {
                Some(meaning) if meaning[0] == *first && !module.children.contains(first) => None,
                Some(meaning) => self.resolve(place, &[meaning, rest].concat()),
                None => module
                    .globs
                    .iter()
                    .filter(|glob| module.children.contains(&glob[0]))
                    .find_map(|glob| self.resolve(place, &[glob, path].concat())),
            },
        }
    }
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, prefix: &[String], is_export: bool) {
        let extended =
            |name: &syn::Ident| if name == "self" { prefix.to_vec() } else { [prefix, &[name.to_string()]].concat() };
        let (path, alias) = match tree {
            UseTree::Path(path) => return self.add_use(&path.tree, &extended(&path.ident), is_export),
            UseTree::Group(group) => return group.items.iter().for_each(|item| self.add_use(item, prefix, is_export)),
            UseTree::Glob(_) => return self.globs.push(prefix.to_vec()),
            UseTree::Name(name) => (extended(&name.ident), None),
            UseTree::Rename(rename) => (extended(&rename.ident), Some(rename.rename.to_string())),
        };
        let name = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        self.aliases.insert(name, path.clone());
        if !is_export {
            self.paths.push(path);
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Mod(module) if module.ident == "tests" || module.content.is_some() => return,
            Item::Mod(module) => return self.children.push(module.ident.to_string()),
            Item::Use(import) => {
                return self.add_use(&import.tree, &[], !matches!(import.vis, syn::Visibility::Inherited));
            }
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.definitions.extend(name.map(|name| name.to_string()));
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }
}
