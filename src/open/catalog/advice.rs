//! What to do about a name that no model has.

use super::codes::language_of;
use super::installed::NamedModel;
use crate::Error;

/// What follows `hunspell-` and `myspell-` in the names of Debian's packages, one for each language.
const HUNSPELL: &str = "af an ar be bg bn bo br bs ca cs da de-de dz el en-us es eu fr gd gl gu gug he hi hr hu id is it \
    kk kmr ko lo lt lv ml mn ne nl no oc pl pt-pt ro ru si sk sl sr sv sw te th tl tr uk uz vi";
const MYSPELL: &str = "eo et fa fo ga gv hy sq";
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
    let train = format!("`lemmaton train TREEBANK --name {name}` makes one from a treebank");
    let Some(language) = language_of(name) else { return train };
    let is_wanted = |code: &str| language_of(code) == Some(language);
    let apertium =
        APERTIUM.split(' ').find(|pair| pair.split('-').any(is_wanted)).map(|pair| format!("apertium-{pair}"));
    let hunspell = HUNSPELL.split(' ').find(|code| is_wanted(code)).map(|code| format!("hunspell-{code}"));
    let myspell = MYSPELL.split(' ').find(|code| is_wanted(code)).map(|code| format!("myspell-{code}"));
    let commands: Vec<String> =
        [apertium, hunspell, myspell].iter().flatten().map(|package| format!("`sudo apt install {package}`")).collect();
    if commands.is_empty() {
        return train;
    }
    format!("on Debian and Ubuntu, {} installs one for {}; {train}", commands.join(" or "), language.to_name())
}
