//! `lemmaton.toml`, which names the files of a grammar once for all commands and for the editor.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::support::decode::decode;
use crate::{Compiler, Dialect, Encoding};

pub const FILE_NAME: &str = "lemmaton.toml";
const KEYS: [&str; 6] = ["sources", "tests", "output", "dialect", "encoding", "resolve"];

/// Its paths are as usable as the one that it was found by.
pub struct Project {
    pub file: PathBuf,
    pub sources: Vec<PathBuf>,
    pub tests: Vec<PathBuf>,
    pub output: Option<PathBuf>,
    dialect: Option<Dialect>,
    encoding: Option<Encoding>,
    resolves_conflicts: bool,
}

impl Project {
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
    }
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
        let found: Vec<PathBuf> = glob::glob(&pattern.to_string_lossy())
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
