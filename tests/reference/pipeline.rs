//! On random text, with each kind of model and each segmenter: all jobs see the same words, however the text arrives.

use std::io::Read;

use lemmaton::corpus::{Job, TokenFormat};
use lemmaton::{Compiler, Detail, Model, Pipeline, Segmenter, Trainer};
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::pick;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
const WORDS: &str = "mice Mice MICE saw leaves can't cannot e.g. ad hoc ﬁsh fish fishes KG kg école écoles École l'école \
    L'ÉCOLE l’école du des au maison maisons regardait M. ull ulls l'ull Ullz zzz ŽLUŤ 3,5 12 q@w.org 中文 a-b unfish";
const BETWEEN: [&str; 12] = [" ", " ", " ", " ", " ", "  ", ", ", ". ", ".\n", "\n", "\r\n", " ("];

fn models() -> Vec<Model> {
    let affixes = "SET UTF-8\nICONV 1\nICONV ﬁ fi\nSFX S Y 2\nSFX S 0 s [^h]\nSFX S 0 es h\nPFX U Y 1\nPFX U 0 un .\n";
    let dictionary = Compiler::new().source("a.dic", "4\nfish/SU\nkg\nécole/S\nM.\n").source("a.aff", affixes);
    vec![
        Model::load("en").unwrap(),
        dictionary.compile(["a.dic"]).unwrap().model,
        Model::load(format!("{DATA}/foreign/words.automorf.bin")).unwrap(),
        Trainer::new().train([format!("{DATA}/treebank/fr_toy-ud-train.conllu")]).unwrap(),
    ]
}

fn for_each_pipeline(seed: u64, mut test: impl FnMut(&Pipeline, &mut fastrand::Rng)) {
    let mut random = fastrand::Rng::with_seed(seed);
    for model in models() {
        for segmenter in [Segmenter::Unicode, Segmenter::Treebank, Segmenter::LongestMatch] {
            test(&Pipeline::new(model.clone()).unwrap().segmenter(segmenter), &mut random);
        }
    }
}

fn text(random: &mut fastrand::Rng, length: usize) -> String {
    let words: Vec<&str> = WORDS.split(' ').collect();
    (0..length).flat_map(|_| [pick(random, &words), pick(random, &BETWEEN)]).collect::<String>() + "\n"
}

/// Each word with its lemma.
fn scanned(pipeline: &Pipeline, text: &str) -> Vec<(String, String)> {
    let mut processor = pipeline.processor().unwrap();
    let tokens = processor.scan(text, Detail::Tags).unwrap();
    tokens.map(|token| (token.word().to_owned(), token.reading().unwrap().lemma().into_owned())).collect()
}

fn columns(printed: &str, first: usize) -> Vec<(String, String)> {
    let rows = printed.lines().filter(|line| line.contains('\t')).map(|line| line.split('\t').collect::<Vec<_>>());
    let words = rows.filter(|row| first == 0 || !row[0].contains('-'));
    words.map(|row| (row[first].to_owned(), row[first + 1].to_owned())).collect()
}

fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn all_jobs_see_the_same_words_and_lemmas() {
    for_each_pipeline(1, |pipeline, random| {
        for _ in 0..60 {
            let text = text(random, 12);
            let expected = scanned(pipeline, &text);
            let run = |job: Job| job.run_on(pipeline, &text).unwrap();
            assert_eq!(columns(&run(Job::analyze(TokenFormat::Tsv)), 0), expected, "{text:?}");
            assert_eq!(columns(&run(Job::analyze(TokenFormat::Conllu)), 1), expected, "{text:?}");

            let forms: Vec<&str> = expected.iter().map(|(form, _)| form.as_str()).collect();
            assert_eq!(Vec::from_iter(run(Job::tokenize()).lines().filter(|line| !line.is_empty())), forms, "{text:?}");
            let objects = run(Job::analyze(TokenFormat::Jsonl));
            let tokens = objects.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
            let lemmas: Vec<&str> = expected.iter().map(|(_, lemma)| lemma.as_str()).collect();
            assert_eq!(Vec::from_iter(tokens.map(|token| token["lemma"].clone())), lemmas, "{text:?}");

            let stemmed = run(Job::stem());
            assert_eq!(without_blanks(&stemmed), without_blanks(&lemmas.concat()), "{text:?}");
            assert!(stemmed.split_whitespace().count() >= text.split_whitespace().count(), "{text:?}: {stemmed:?}");

            let mut processor = pipeline.processor().unwrap();
            let words = expected.iter().filter(|(form, _)| form.contains(char::is_alphanumeric));
            let terms: Vec<String> = words.map(|(_, lemma)| lemma.to_lowercase()).collect();
            assert_eq!(processor.terms(&text, None, &[]).unwrap(), terms, "{text:?}");
            let sought = pick(random, &terms);
            let plain = |term: &str| term.replace('’', "'").replace('ﬁ', "fi");
            let count = terms.iter().filter(|term| plain(term) == plain(&sought)).count();
            assert_eq!(processor.find_lemma(&text, &sought).unwrap().len(), count, "{sought} in {text:?}");
        }
    });
}

#[test]
fn decomposed_text_has_the_same_words_and_lemmas() {
    let composed = |words: Vec<(String, String)>| -> Vec<(String, String)> {
        words.into_iter().map(|(form, lemma)| (form.nfc().collect(), lemma.nfc().collect())).collect()
    };
    for_each_pipeline(2, |pipeline, random| {
        for _ in 0..100 {
            let text = text(random, 12);
            assert_eq!(
                composed(scanned(pipeline, &text.nfd().collect::<String>())),
                scanned(pipeline, &text),
                "{text:?}"
            );
        }
    });
}

/// Gives a text in pieces of any length, as a pipe does.
struct Trickle<'a> {
    rest: &'a [u8],
    random: fastrand::Rng,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let most = pick(&mut self.random, &[1, 7, 100, 5000]).min(buffer.len());
        self.rest.read(&mut buffer[..most])
    }
}

#[test]
fn neither_threads_nor_chunks_change_the_output() {
    for_each_pipeline(3, |pipeline, random| {
        let text = text(random, 15_000);
        let formats = [TokenFormat::Conllu, TokenFormat::Apertium].map(Job::analyze);
        for job in formats.into_iter().chain([Job::stem(), Job::terms(None, &[]), Job::search_keys(None)]) {
            let whole = job.run_on(pipeline, &text).unwrap();
            let mut input = Trickle { rest: text.as_bytes(), random: random.fork() };
            let mut output = Vec::new();
            job.run_on_stream(pipeline, &mut input, &mut output, random.usize(1..4)).unwrap();
            assert!(output == whole.as_bytes());
        }
    });
}

#[test]
fn a_line_in_is_a_line_out_however_long() {
    let pipeline = Pipeline::new(Model::load("en").unwrap()).unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let lengths = [0, 3, 1, 800_000, 0, 20, 30_000, 5];
    let lines = lengths.map(|length| text(&mut random, length).replace(['\r', '\n'], " ") + "\n");
    for job in [Job::stem(), Job::terms(None, &[]), Job::search_keys(None)] {
        let printed = job.run_on(&pipeline, &lines.concat()).unwrap();
        let are_empty: Vec<bool> = printed.lines().map(|line| line.trim().is_empty()).collect();
        assert_eq!(are_empty, lengths.map(|length| length == 0));
    }
}

#[test]
fn conllu_keeps_its_comments_ranges_and_spacing() {
    let kept = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, form, _, _, _, _, head, relation, _, misc] => {
            format!("{id} {form} {head} {relation} {}", misc.contains("SpaceAfter=No"))
        }
        _ => line.to_owned(),
    };
    let french = Pipeline::new(models().pop().unwrap()).unwrap();
    for_each_pipeline(5, |pipeline, random| {
        let written = Job::analyze(TokenFormat::Conllu).run_on(&french, &text(random, 300)).unwrap();
        let written = written.replace("# text", "# a note\n# text").replace("\t_\t_\t_\t_\n", "\t0\troot\t_\t_\n");
        assert!(written.lines().any(|line| line.split('\t').next().is_some_and(|id| id.len() < 6 && id.contains('-'))));
        let again = Job::analyze(TokenFormat::Conllu).on_ready_tokens().run_on(pipeline, &written).unwrap();
        assert_eq!(Vec::from_iter(again.lines().map(kept)), Vec::from_iter(written.lines().map(kept)));
    });
}

#[test]
fn a_search_key_depends_on_the_spelling_alone() {
    let wide = |letter: char| if letter.is_ascii_graphic() { char::from_u32(letter as u32 + 0xFEE0) } else { None };
    for_each_pipeline(6, |pipeline, random| {
        let mut processor = pipeline.processor().unwrap();
        let mut keys =
            |text: &str| Vec::from_iter(processor.search_keys(text, None).unwrap().into_iter().map(|one| one.1));
        for _ in 0..50 {
            let text = text(random, 12);
            let expected: Vec<String> = text.split_whitespace().flat_map(&mut keys).collect();
            let widened = text.chars().map(|letter| wide(letter).unwrap_or(letter)).collect();
            for typed in [text.to_uppercase(), text.to_lowercase(), text.nfd().collect(), widened, text] {
                assert_eq!(keys(&typed), expected, "{typed:?}");
            }
        }
    });
}
