//! The models that go by a name: the built-in ones, the user's own, and the dictionaries that other programs installed.
//!
//! `installed` lists them, best first. `choose` takes one for a name, and `advice` says what to do if there is none.

mod advice;
mod installed;

use std::fmt;
use std::path::{Path, PathBuf};

pub use crate::support::languages::language_of;
pub use installed::{NamedModel, Origin, named_models};

use crate::Error;
use crate::open::builtin;

/// The model that was taken for a name.
pub struct Choice {
    name: String,
    pub origin: Origin,
    pub path: PathBuf,
}

impl fmt::Display for Choice {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let what = match self.origin {
            Origin::Apertium => "the Apertium analyser",
            Origin::Hunspell => "the Hunspell dictionary",
            _ => "your model",
        };
        write!(formatter, "`{}` is {what} {}", self.name, self.path.display())
    }
}

/// `None` for the name of a file, whether that exists or not.
pub fn choose(name: &Path) -> Option<Result<Choice, Error>> {
    let name = name.to_str().filter(|text| is_name(text) && (!name.exists() || name.is_dir()))?;
    Some(choose_by_name(name))
}

/// For a name that is data, and so is never taken for a file. If nothing is installed for `pt-BR`, `pt` serves.
pub fn choose_for_record(name: &str) -> Result<Choice, Error> {
    if !is_name(name) {
        let shown: String = name.chars().take(40).flat_map(char::escape_debug).collect();
        return Err(Error::Job(format!("`{shown}` is not the name of a language or of an installed model")));
    }
    choose_by_name(name).or_else(|error| match name.split_once(['-', '_']) {
        Some((language, _)) => choose_by_name(language).map_err(|_| error),
        None => Err(error),
    })
}

fn choose_by_name(name: &str) -> Result<Choice, Error> {
    let models = named_models();
    let fits = |model: &&NamedModel| same_name(&model.name, name);
    // A region asks for its own dictionary, and a language for the best there is.
    let language = language_of(name).filter(|_| name.len() <= 3);
    let is_own = |model: &&NamedModel| model.origin == Origin::Own;
    let of_language = || models.iter().find(|model| language.is_some() && language_of(&model.name) == language);
    let chosen = models.iter().filter(is_own).find(fits).or_else(of_language).or_else(|| models.iter().find(fits));
    match chosen {
        Some(model) => Ok(Choice { name: name.to_owned(), origin: model.origin, path: model.path.clone() }),
        None => Err(advice::no_such_model(name, &models)),
    }
}

/// The file for the user's own model of this name, in a folder that exists; or why there can be none.
pub fn place_for(name: &str) -> Result<PathBuf, String> {
    if !is_name(name) {
        return Err(format!("`{name}` cannot be a name, which has only letters, digits, `-` and `_`"));
    }
    if builtin::is_built_in(name.as_ref()) {
        return Err(format!("`{name}` is a built-in model; choose another name, such as `{name}-mine`"));
    }
    let folder = installed::own_folder().ok_or("this user has no data folder; name a file with `-o`")?;
    std::fs::create_dir_all(&folder).map_err(|cause| Error::writing(&folder, cause).to_string())?;
    // `DE` and `de` are one name, so the file of either is replaced.
    let earlier = named_models().into_iter().find(|model| model.origin == Origin::Own && same_name(&model.name, name));
    Ok(earlier.map_or_else(|| folder.join(format!("{name}.lmt")), |model| model.path))
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
        && text.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'))
}

fn same_name(a: &str, b: &str) -> bool {
    a.replace('-', "_").eq_ignore_ascii_case(&b.replace('-', "_"))
}
