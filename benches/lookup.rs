//! Lookup in a generated lexicon and in English, beside `fst::Map` and a hash map: `cargo bench --bench lookup`.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Instant;

use lemmaton::{Compiler, Model};

const ENDINGS: [&str; 10] = ["", "a", "en", "is", "um", "ssa", "lle", "iden", "ista", "ineen"];

/// Ten forms of each of `stems` random stems, with their analyses.
fn forms(stems: usize) -> Vec<(String, String)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut pick = |letters: &str| char::from(letters.as_bytes()[random.usize(..letters.len())]);
    let mut all = Vec::new();
    for number in 0..stems {
        let stem: String = (0..3 + number % 3).flat_map(|_| [pick("ptkmnslrvhjd"), pick("aeiou")]).collect();
        all.extend(
            ENDINGS.iter().enumerate().map(|(case, ending)| (format!("{stem}{ending}"), format!("{stem}+C{case}"))),
        );
    }
    all
}

/// The least time of a few runs.
fn seconds(runs: usize, mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(timed).fold(f64::INFINITY, f64::min)
}

fn compile(forms: &[(String, String)]) -> Result<Model, lemmaton::Error> {
    let tags: String = (0..ENDINGS.len()).map(|case| format!(" +C{case}")).collect();
    let entries: String = forms.iter().map(|(form, analysis)| format!("{analysis}:{form} # ;\n")).collect();
    let compiler = Compiler::new().source("a.lexc", format!("Multichar_Symbols{tags}\nLEXICON Root\n{entries}"));
    Ok(compiler.compile(["a.lexc"])?.model)
}

/// A finite list of words, in a model, an `fst::Map` and a hash map. The last two give a number, not the analyses.
fn compare(name: &str, model: &Model, mut words: Vec<&str>) {
    words.sort_unstable();
    words.dedup();
    let map = fst::Map::from_iter(words.iter().zip(0..)).expect("the words are sorted");
    let hashed: HashMap<String, u64> = words.iter().map(|&word| word.to_owned()).zip(0..).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut words);
    let text = words.join("\n");
    let mut lookup = model.analyzer();
    let ours = seconds(5, || text.lines().for_each(|word| _ = black_box(lookup.lookup(word))));
    let in_map = seconds(5, || text.lines().for_each(|word| _ = black_box(map.get(word))));
    let in_hash = seconds(5, || text.lines().for_each(|word| _ = black_box(hashed.get(word))));
    println!(
        "{name}: {:.0} ns a word; {:.1}x fst::Map's time, {:.1}x a hash map's",
        1e9 * ours / words.len() as f64,
        ours / in_map,
        ours / in_hash
    );
}

fn main() -> Result<(), lemmaton::Error> {
    let small = forms(50_000);
    let model = compile(&small)?;
    compare("500,000 generated forms", &model, small.iter().map(|(form, _)| form.as_str()).collect());
    let nouns = include_str!("../lexicons/en/nouns.lexc").lines().filter_map(|line| line.split(' ').next());
    compare("English nouns", &Model::load("en")?, nouns.collect());
    Ok(())
}
