//! Looks through the usual folders.

use std::cmp::Reverse;
use std::env;
use std::path::{Path, PathBuf};

use crate::open::builtin;
use crate::support::languages::language_of;

/// Where a named model comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Origin {
    /// It is part of Lemmaton.
    BuiltIn,
    /// It is in the user's own folder of models.
    Own,
    /// It is an installed Apertium analyser.
    Apertium,
    /// It is an installed Hunspell dictionary.
    Hunspell,
}

/// A model that [`Model::load`](crate::Model::load) finds by its name. [`named_models`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedModel {
    /// Such as `en`, `fra-cat` or `de_AT`.
    pub name: String,
    /// The English name of its language, if its own name shows that.
    pub language: Option<&'static str>,
    /// Where it comes from.
    pub origin: Origin,
    /// Its file. For a built-in model, its name.
    pub path: PathBuf,
}

/// All models that go by a name. Of those for one language, the first is the one that its code stands for.
///
/// ```
/// let first = &lemmaton::named_models()[0];
/// assert_eq!((first.name.as_str(), first.language), ("en", Some("English")));
/// ```
pub fn named_models() -> Vec<NamedModel> {
    let mut models: Vec<NamedModel> = builtin::names().map(|name| named(name, Origin::BuiltIn, name.into())).collect();
    let mut add = |origin, ending: &str, files: Vec<PathBuf>| {
        let name_of = |path: &Path| Some(path.file_name()?.to_str()?.strip_suffix(ending)?.to_owned());
        let mut found: Vec<_> =
            files.into_iter().filter_map(|path| Some(named(&name_of(&path)?, origin, path))).collect();
        found.retain(|model| {
            model.path.is_file() && (origin != Origin::Hunspell || model.path.with_extension("aff").exists())
        });
        found.sort_by_cached_key(rank);
        for model in found {
            if !models.iter().any(|earlier| earlier.origin == origin && earlier.name == model.name) {
                models.push(model);
            }
        }
    };
    add(Origin::Own, ".lmt", files_in(own_folder()));
    let in_packages = files_in(files_in(shared_folders(&["apertium"])));
    add(Origin::Apertium, ".automorf.bin", in_packages.clone());
    add(Origin::Apertium, ".automorf.hfst", in_packages);
    add(Origin::Hunspell, ".dic", files_in(hunspell_folders()));
    let (last, first): (Vec<_>, Vec<_>) = models.iter().cloned().partition(|model| is_outgrown(model, &models));
    [first, last].concat()
}

/// Whether this is the analyser of a pair, and so much smaller than a dictionary of its language that it must lack
/// everyday words. Sizes tell that without compiling either.
fn is_outgrown(model: &NamedModel, all: &[NamedModel]) -> bool {
    const TIMES_AS_LARGE: u64 = 8;
    let is_dictionary = |other: &&NamedModel| other.origin == Origin::Hunspell && other.language == model.language;
    let is_of_pair = model.origin == Origin::Apertium && model.name.contains('-') && model.language.is_some();
    is_of_pair && all.iter().find(is_dictionary).is_some_and(|other| size_of(other) > TIMES_AS_LARGE * size_of(model))
}

fn size_of(model: &NamedModel) -> u64 {
    model.path.metadata().map_or(0, |file| file.len())
}

/// Where the user's own models are installed.
pub fn own_folder() -> Option<PathBuf> {
    Some(dirs::data_dir()?.join("lemmaton").join("models"))
}

fn named(name: &str, origin: Origin, path: PathBuf) -> NamedModel {
    NamedModel { name: name.to_owned(), language: language_of(name).map(|language| language.to_name()), origin, path }
}

/// The analyser of a pair of languages lacks what the pair cannot translate, so a language's own comes first, and then
/// the largest. Of dictionaries, that of the language's home comes first.
fn rank(model: &NamedModel) -> (bool, Reverse<u64>) {
    const HOMES: &str = "en_US sv_SE da_DK cs_CZ el_GR uk_UA sl_SI et_EE nb_NO nn_NO sr_RS";
    let is_first = match model.name.split_once(['-', '_']) {
        Some((language, region)) => {
            language.eq_ignore_ascii_case(region) || HOMES.split(' ').any(|home| home == model.name)
        }
        None => true,
    };
    (!is_first, Reverse(if is_first { 0 } else { size_of(model) }))
}

fn files_in(folders: impl IntoIterator<Item = PathBuf>) -> Vec<PathBuf> {
    let mut all = Vec::new();
    for entries in folders.into_iter().flat_map(std::fs::read_dir) {
        let first = all.len();
        all.extend(entries.flatten().map(|entry| entry.path()));
        all[first..].sort();
    }
    all
}

fn shared_folders(names: &[&str]) -> Vec<PathBuf> {
    let system = match env::var_os("XDG_DATA_DIRS").filter(|folders| !folders.is_empty()) {
        Some(folders) => env::split_paths(&folders).collect(),
        None => ["/usr/local/share", "/usr/share", "/opt/homebrew/share"].map(PathBuf::from).to_vec(),
    };
    let all = dirs::data_dir().into_iter().chain(system);
    all.flat_map(|folder| names.iter().map(move |name| folder.join(name))).collect()
}

fn hunspell_folders() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = env::var_os("DICPATH").iter().flat_map(env::split_paths).collect();
    folders.extend(shared_folders(&["hunspell", "myspell", "myspell/dicts"]));
    if cfg!(target_os = "macos") {
        folders.extend(dirs::home_dir().into_iter().chain(["/".into()]).map(|root| root.join("Library/Spelling")));
    }
    folders
}
