//! The catalogue of one release of Universal Dependencies.

use crate::Error;
use crate::open::catalog::language_of;

/// The tag of the release in each treebank's repository.
pub const TAG: &str = "r2.16";
const CATALOGUE: &str = include_str!("treebanks.tsv");

/// A treebank that a [`Getter`](super::Getter) can learn from.
///
/// ```
/// let treebank = lemmaton::get::Treebank::find("de")?;
/// assert_eq!((treebank.name, treebank.licence), ("German-GSD", "CC BY-SA 4.0"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Treebank {
    /// Such as `German-GSD`.
    pub name: &'static str,
    /// The code of its language, such as `de`.
    pub code: &'static str,
    /// As its README states it. It may bind a model too.
    pub licence: &'static str,
    /// Without them, a model learns only tokens and tags.
    pub has_lemmas: bool,
    /// Of all its parts.
    pub words: usize,
    /// Whether its language's code stands for it.
    pub is_default: bool,
    /// With a space between them. Norwegian Bokmål is both `no` and `nb`.
    codes: &'static str,
    pub(super) train_words: usize,
    pub(super) files: Vec<File>,
}

#[derive(Clone, Copy, Debug)]
pub struct File {
    pub name: &'static str,
    /// What `git hash-object` prints for it.
    pub blob: &'static str,
    pub bytes: Option<u64>,
}

impl Treebank {
    /// The whole catalogue, by language. Of a language's treebanks, the default comes first.
    pub fn all() -> Vec<Treebank> {
        parse(CATALOGUE).expect("a test reads the catalogue")
    }

    /// By its own name (`German-HDT`, `de_hdt`), or the default of a language (`de`, `deu`, `de_AT`, `German`).
    pub fn find(name: &str) -> Result<Treebank, Error> {
        let all = Treebank::all();
        let wanted = plain(name.trim_end_matches('/'));
        let wanted = wanted.strip_prefix("ud_").unwrap_or(&wanted);
        let named = all.iter().find(|one| plain(one.name) == wanted || one.short_name() == wanted);
        let of_language = || all.iter().find(|one| plain(&one.language()) == wanted);
        if let Some(treebank) = named.or_else(of_language) {
            return Ok(treebank.clone());
        }
        let by_code = all.iter().find_map(|one| Some(Treebank { code: one.code_for(wanted)?, ..one.clone() }));
        by_code.ok_or_else(|| not_found(name, wanted, &all))
    }

    /// The English name of its language.
    pub fn language(&self) -> String {
        self.name.split('-').next().unwrap_or_default().replace('_', " ")
    }

    /// Whether its licence has no clause against that.
    pub fn permits_commercial_use(&self) -> bool {
        !self.licence.contains("-NC")
    }

    /// Such as `de_gsd`, which the names of its files begin with.
    pub(super) fn short_name(&self) -> &'static str {
        self.files.first().and_then(|file| file.name.split('-').next()).unwrap_or(self.code)
    }

    pub(super) fn has_code(&self, code: &str) -> bool {
        self.code_for(code).is_some()
    }

    /// Which of its codes means the language of `locale`, which is a code and perhaps a region.
    fn code_for(&self, locale: &str) -> Option<&'static str> {
        let (code, region) = locale.split_once('_').unwrap_or((locale, ""));
        let is_same =
            |own: &&str| *own == code || language_of(own).is_some_and(|language| language_of(code) == Some(language));
        // More letters are the misspelt name of a treebank, which must not be taken for another.
        self.codes.split(' ').find(is_same).filter(|_| region.len() <= 2)
    }
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace(['-', ' '], "_")
}

fn not_found(name: &str, wanted: &str, all: &[Treebank]) -> Error {
    let language = wanted.rsplit_once('_').map_or(wanted, |(language, _)| language);
    let is_kin = |one: &&Treebank| one.code == language || plain(&one.language()).contains(language);
    let kin: Vec<&str> =
        all.iter().filter(|_| language.len() > 3 || language != wanted).filter(is_kin).map(|one| one.name).collect();
    let hint = if kin.is_empty() { String::new() } else { format!("there are {}; ", kin.join(", ")) };
    let cause =
        format!("no language or treebank of the catalogue has this name; {hint}`lemmaton get --list` shows all");
    Error::Treebank { path: name.into(), line: None, cause }
}

/// The head of `treebanks.tsv` describes the table.
pub fn parse(table: &'static str) -> Option<Vec<Treebank>> {
    let mut treebanks: Vec<Treebank> = Vec::new();
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["", name, blob] => treebanks.last_mut()?.files.push(File { name, blob, bytes: None }),
            ["", name, blob, bytes] => {
                treebanks.last_mut()?.files.push(File { name, blob, bytes: Some(bytes.parse().ok()?) })
            }
            [name, codes, licence, lemmas, train, dev, test] => {
                let [train_words, dev_words, test_words] = [train, dev, test].map(|words| words.parse::<usize>().ok());
                treebanks.push(Treebank {
                    name,
                    code: codes.split(' ').next()?,
                    licence,
                    has_lemmas: lemmas == "lemmas",
                    words: train_words? + dev_words? + test_words?,
                    is_default: treebanks.last().is_none_or(|earlier| earlier.codes != codes),
                    codes,
                    train_words: train_words?,
                    files: Vec::new(),
                });
            }
            _ => return None,
        }
    }
    Some(treebanks)
}
