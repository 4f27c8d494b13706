//! What to do about a name that no model has.

use super::installed::NamedModel;
use crate::Error;
use crate::support::languages::language_of;

/// What follows `hunspell-` and `myspell-` in the names of Debian's packages. A language's home region comes first.
const HUNSPELL: &str = "af an ar be bg bn bo br bs ca cs da de-de de-at de-ch dz el en-us en-au en-ca en-gb en-za es eu fr \
    gd gl gu gug he hi hr hu id is it kk kmr ko lo lt lv ml mn ne nl no oc pl pt-pt pt-br ro ru si sk sl sr sv sw te th \
    tr uk uz vi";
const MYSPELL: &str = "eo et fa fo ga gv hy nb nn sq tl";
/// Likewise for `apertium-`. Each has analysers for both of its languages.
const APERTIUM: &str = "fra-cat eng-spa spa-cat spa-ita por-cat bel-rus rus-ukr pol-szl afr-nld nno-nob swe-dan dan-nor \
    isl-swe hbs-slv mkd-bul ind-zlm srd-ita spa-arg es-gl es-ro eu-es br-fr oci-fra hin urd";

const MOST_LISTED: usize = 30;

pub fn no_such_model(name: &str, models: &[NamedModel]) -> Error {
    let mut names: Vec<&str> = Vec::new();
    for (index, model) in models.iter().enumerate() {
        if model.language.is_none() || !models[..index].iter().any(|earlier| earlier.language == model.language) {
            names.push(&model.name);
        }
    }
    let more = if names.len() > MOST_LISTED { " and more" } else { "" };
    names.truncate(MOST_LISTED);
    let cause = format!(
        "no such file, and no model has this name\n  there are: {}{more} (`lemmaton models` lists all)\n  {}",
        names.join(", "),
        how_to_get(name)
    );
    Error::reading(name.as_ref(), std::io::Error::new(std::io::ErrorKind::NotFound, cause))
}

fn how_to_get(name: &str) -> String {
    let mut ways = Vec::new();
    #[cfg(feature = "get")]
    if let Ok(treebank) = crate::open::get::Treebank::find(name) {
        let wanted = if treebank.is_default { treebank.code } else { treebank.name };
        let naming = if name == treebank.code { String::new() } else { format!(" --name {name}") };
        let language = treebank.language();
        ways.push(format!("`lemmaton get {wanted}{naming}` downloads a treebank of {language} and trains one"));
    }
    let commands: Vec<String> =
        packages_for(name).iter().map(|package| format!("`sudo apt install {package}`")).collect();
    if !commands.is_empty() {
        ways.push(format!("on Debian and Ubuntu, {} installs a dictionary", commands.join(" or ")));
    }
    ways.push(format!("`lemmaton train TREEBANK --name {name}` makes one from a treebank of your own"));
    ways.join("\n  ")
}

/// Debian's packages, after any of which `name` would be found.
fn packages_for(name: &str) -> Vec<String> {
    let Some(language) = language_of(name) else { return Vec::new() };
    let wanted = name.to_ascii_lowercase().replace('_', "-");
    let is_of_language = |code: &str| language_of(code) == Some(language);
    let is_whole_language = !wanted.contains('-');
    let reversed = wanted.rsplit('-').collect::<Vec<_>>().join("-");
    let is_named_pair = |pair: &str| pair == wanted || pair == reversed;
    let has_analyser =
        |pair: &&str| if is_whole_language { pair.split('-').any(is_of_language) } else { is_named_pair(pair) };
    // A package without a region in its name has all the regions of its language.
    let has_dictionary =
        |code: &&str| is_of_language(code) && (is_whole_language || *code == wanted || !code.contains('-'));
    let apertium = APERTIUM.split(' ').find(has_analyser).map(|pair| format!("apertium-{pair}"));
    let hunspell = HUNSPELL.split(' ').find(has_dictionary).map(|code| format!("hunspell-{code}"));
    let myspell = MYSPELL.split(' ').find(has_dictionary).map(|code| format!("myspell-{code}"));
    match apertium {
        Some(package) if !is_whole_language => vec![package],
        _ => [apertium, hunspell, myspell].into_iter().flatten().collect(),
    }
}
