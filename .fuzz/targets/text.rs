//! Running text, and the readers of CSV and JSON Lines, which only the command has.
#![no_main]

use std::sync::LazyLock;

use lemmaton::{Model, StopList};
use lemmaton_fuzz::scratch_file;

static ENGLISH: LazyLock<Model> = LazyLock::new(|| Model::load("en").unwrap());
static SMALL_MODEL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/data/version-1/model.lmt");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = str::from_utf8(bytes) {
        let mut processor = ENGLISH.text_processor().unwrap();
        let tokens = processor.analyze(text).unwrap();
        assert!(tokens.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start));
        assert!(tokens.iter().all(|token| !text[token.range.clone()].is_empty() && !token.readings.is_empty()));
        processor.stem(text).unwrap();
        processor.remove_stop_words(text, &StopList::new(["be", "as well"]).by_lemma(true), None).unwrap();
    }
    let input = scratch_file("text", bytes);
    let jobs = ["stem --column a", "stem --field a", "analyze --format apertium", "analyze --tokens --format conllu"];
    let job = jobs[bytes.len() % jobs.len()].split(' ');
    let rest = [SMALL_MODEL, input.to_str().unwrap(), "--keep-going", "-o", "/dev/null"];
    lemmaton::cli::run(["lemmaton"].into_iter().chain(job).chain(rest).map(Into::into));
});
