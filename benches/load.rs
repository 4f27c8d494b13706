//! One model under 16 threads for 100 million lookups: the answers must be those of one thread, and memory flat.

use std::hash::{DefaultHasher, Hash, Hasher};

use lemmaton::{Error, Lookup, Model};

const THREADS: usize = 16;
const LOOKUPS: usize = 100_000_000;

fn digest(lookup: &mut Lookup, words: &[String]) -> Result<u64, Error> {
    let mut hasher = DefaultHasher::new();
    for word in words {
        lookup.lookup(word)?.iter().for_each(|answer| (word, answer.output, answer.weight.to_bits()).hash(&mut hasher));
    }
    Ok(hasher.finish())
}

/// Only Linux tells.
fn resident() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().to_owned()
}

fn main() -> Result<(), Error> {
    let model = Model::load("en")?;
    let stems = include_str!("../lexicons/en/verbs.lexc").lines().filter_map(|line| line.split(' ').next());
    let words: Vec<String> =
        stems.flat_map(|stem| ["", "s", "ed", "ing"].map(|ending| format!("{stem}{ending}"))).collect();
    let (expected, rounds) = (digest(&mut model.analyzer(), &words)?, LOOKUPS.div_ceil(THREADS * words.len()));
    let work = |thread: usize| {
        let mut lookup = model.analyzer();
        for round in 1..=rounds {
            assert_eq!(digest(&mut lookup, &words).ok(), Some(expected));
            if thread == 0 && round % (rounds / 4) == 0 {
                println!("{}% done: {} resident", 100 * round / rounds, resident());
            }
        }
    };
    std::thread::scope(|scope| (0..THREADS).for_each(|thread| _ = scope.spawn(move || work(thread))));
    println!("{} lookups gave the answers of one thread", THREADS * rounds * words.len());
    Ok(())
}
