//! `lemmaton.toml`, which names the files of a grammar once for all commands and for the editor.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::support::decode::decode;
use crate::{Compiler, Dialect, Encoding, Error};

pub const FILE_NAME: &str = "lemmaton.toml";
const KEYS: [&str; 8] = ["sources", "upper", "leave-out", "tests", "output", "dialect", "encoding", "resolve"];

/// Its paths are as usable as the one that it was found by.
#[derive(PartialEq)]
pub struct Project {
    pub file: PathBuf,
    pub sources: Vec<PathBuf>,
    pub tests: Vec<PathBuf>,
    pub output: Option<PathBuf>,
    upper_files: Vec<PathBuf>,
    left_out: Vec<String>,
    dialect: Option<Dialect>,
    encoding: Option<Encoding>,
    resolves_conflicts: bool,
}

impl Project {
    /// The project that is given in the place of a model or of sources. It may have any name that ends in `.toml`.
    pub fn named(path: &Path) -> Result<Option<Project>, Error> {
        let is_project = path.extension().is_some_and(|extension| extension == "toml");
        is_project.then(|| Project::read(path)).transpose().map_err(Error::Project)
    }

    /// The file in `folder`, or in the nearest folder above it. For the working folder, give the empty path.
    pub fn file_for(folder: &Path) -> Option<PathBuf> {
        let levels = std::path::absolute(folder.join(FILE_NAME)).ok()?.ancestors().count() - 1;
        let up = |level: usize| {
            if folder.is_absolute() {
                folder.ancestors().nth(level).map(Path::to_owned)
            } else {
                Some(folder.join("../".repeat(level)))
            }
        };
        (0..levels).filter_map(up).map(|folder| folder.join(FILE_NAME)).find(|file| file.is_file())
    }

    /// An error names the file, the line and the cause.
    pub fn read(file: &Path) -> Result<Project, String> {
        let bytes = std::fs::read(file).map_err(|cause| format!("cannot read {}: {cause}", file.display()))?;
        let text = decode(bytes, None).map_err(|problem| format!("{}: {}", file.display(), problem.cause))?;
        let table: Table = text.parse().map_err(|error: toml::de::Error| {
            let line =
                1 + text.bytes().take(error.span().unwrap_or_default().start).filter(|&byte| byte == b'\n').count();
            format!("{}:{line}: {}", file.display(), error.message())
        })?;
        Project::of(file, &table).map_err(|(key, cause)| {
            let line =
                1 + text.lines().position(|line| line.trim_start_matches([' ', '[']).starts_with(key)).unwrap_or(0);
            format!("{}:{line}: `{key}` {cause}", file.display())
        })
    }

    /// An error has the key, and what is wrong with it.
    fn of<'t>(file: &Path, table: &'t Table) -> Result<Project, (&'t str, String)> {
        if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err((key, format!("is not known; the keys are {}", KEYS.join(", "))));
        }
        let folder = file.parent().unwrap_or(Path::new(""));
        let text = |key: &'t str| {
            table.get(key).map(|value| value.as_str().ok_or((key, "is a text in quotes".to_owned()))).transpose()
        };
        let files = |key: &'t str| files_in(folder, table.get(key)).map_err(|cause| (key, cause));
        let dialect = |name| match name {
            "foma" => Ok(Dialect::Foma),
            "hfst" => Ok(Dialect::Hfst),
            _ => Err(("dialect", "is either \"foma\" or \"hfst\"".to_owned())),
        };
        let encoding = |name: &str| name.parse().map_err(|_| ("encoding", "is a name such as \"latin1\"".to_owned()));
        let resolves = table.get("resolve").map_or(Some(false), Value::as_bool);
        Ok(Project {
            file: file.to_owned(),
            sources: Some(files("sources")?)
                .filter(|files| !files.is_empty())
                .ok_or(("sources", "must name the grammar's files".to_owned()))?,
            tests: files("tests")?,
            upper_files: files("upper")?,
            left_out: table
                .get("leave-out")
                .map_or(Some(Vec::new()), marks_in)
                .ok_or(("leave-out", "is a list of marks, such as [\"Dir/RL\"]".to_owned()))?,
            output: text("output")?.map(|name| folder.join(name)),
            dialect: text("dialect")?.map(dialect).transpose()?,
            encoding: text("encoding")?.map(encoding).transpose()?,
            resolves_conflicts: resolves.ok_or(("resolve", "is either true or false".to_owned()))?,
        })
    }

    /// What the compiler has been told already counts for more.
    pub fn configure(&self, compiler: &mut Compiler) {
        let options = &mut compiler.options;
        options.dialect = options.dialect.or(self.dialect);
        options.encoding = options.encoding.or(self.encoding);
        options.resolves_conflicts |= self.resolves_conflicts;
        options.upper_files.clone_from(&self.upper_files);
        options.left_out.clone_from(&self.left_out);
    }
}

fn marks_in(listed: &Value) -> Option<Vec<String>> {
    listed.as_array()?.iter().map(|mark| mark.as_str().filter(|mark| !mark.is_empty()).map(str::to_owned)).collect()
}

/// Those of a pattern are in the order of their names. A file counts where it is first named.
fn files_in(folder: &Path, listed: Option<&Value>) -> Result<Vec<PathBuf>, String> {
    let not_a_list = || "is a list of file names, such as [\"a.lexc\"]".to_owned();
    let Some(listed) = listed else { return Ok(Vec::new()) };
    let mut files = indexmap::IndexSet::new();
    for name in listed.as_array().ok_or_else(not_a_list)? {
        let name = name.as_str().ok_or_else(not_a_list)?;
        if !name.contains('*') {
            files.insert(folder.join(name));
            continue;
        }
        let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(name);
        // As in a shell, `*` passes over hidden files, such as the locks of editors.
        let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let found: Vec<PathBuf> = glob::glob_with(&pattern.to_string_lossy(), options)
            .map_err(|cause| format!("has a wrong pattern: {cause}"))?
            .flatten()
            .collect();
        if found.is_empty() {
            return Err(format!("has `{name}`, which no file matches"));
        }
        files.extend(found);
    }
    Ok(files.into_iter().collect())
}
