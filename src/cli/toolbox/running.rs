//! The commands that look words up. A file is converted to a model on first use, and then comes from the cache.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::archive::text_of;
use super::call::Call;
use crate::automaton::{Algebra, Side};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{Problems, is_standard_output};
use crate::corpus::{AnswerFormat, AnswerStyle, CohortStyle, Corpus, Destination, Formless, StreamOptions};
use crate::corpus::{Task, TextSource, TokenFormat, TokenStyle, WordJob, documents};
use crate::interop::hfst::is_optimized;
use crate::open::load::{Loader, Source};
use crate::support::inputs::Inputs;
use crate::transducer::Transducer;
use crate::{Direction, Error, Lookup, Model};

/// The peers cut no answers that are finite in number.
const MOST_ANSWERS: usize = 100_000;

fn first_file(call: &Call) -> Outcome<PathBuf> {
    call.path("input")
        .or(call.files().into_iter().next())
        .ok_or_else(|| Failure::Usage("name a file of transducers".to_owned()))
}

/// The direction in which a file's model reads what HFST calls the input side.
fn input_direction(path: &Path) -> Outcome<Direction> {
    let mut start = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(1 << 17).read_to_end(&mut start))
        .map_err(|cause| Error::reading(path, cause))?;
    Ok(if is_optimized(&start) { Direction::Analyze } else { Direction::Generate })
}

fn load(call: &Call, path: &Path, inverts: bool) -> Outcome<Model> {
    let mut compiler = call.compiler()?.cache(true);
    compiler.options.inverts = inverts;
    Ok(Loader::new(&compiler).open(Source::File(path))?.model)
}

fn style(call: &Call, format: AnswerFormat) -> Outcome<AnswerStyle> {
    Ok(AnswerStyle {
        format,
        cohorts: CohortStyle::default(),
        beam: call.number("beam")?.unwrap_or(f32::INFINITY),
        echoes_input: !call.has("x"),
        separator: call.text("s").unwrap_or_else(|| "\t".to_owned()),
        word_separator: call.text("w").unwrap_or_else(|| "\n".to_owned()),
    })
}

fn look_up(call: &Call, model: &Model, direction: Direction, style: AnswerStyle, best: Option<usize>) -> Outcome {
    let job = WordJob {
        model,
        direction,
        style,
        remembers: true,
        max_answers: best.unwrap_or(MOST_ANSWERS),
        expects_cuts: best.is_some(),
        max_word_bytes: Lookup::MAX_WORD_BYTES,
    };
    let mut problems = Problems::default();
    let listener = &mut |file: &str, problem| problems.hear(file, problem);
    match call.path("input-strings") {
        None if is_standard_output(&call.output()) => job.run_on_standard_input(None, None, listener)?,
        words => {
            let text = text_of(&words.unwrap_or_else(|| "-".into()))?;
            call.write_bytes(&job.answers_to(text.lines(), "the words", listener)?)?;
        }
    }
    problems.finish()
}

pub fn lookup(call: &Call) -> Outcome {
    call.variables("obey-flags")?;
    call.choice("input-format", &[((), "text")])?;
    call.choice("cascade", &[((), "union")])?;
    let formats = [(AnswerFormat::Hfst, "xerox"), (AnswerFormat::Cg, "cg"), (AnswerFormat::Apertium, "apertium")];
    let style = style(call, call.choice("output-format", &formats)?.unwrap_or(AnswerFormat::Hfst))?;
    let path = first_file(call)?;
    look_up(call, &load(call, &path, false)?, input_direction(&path)?, style, call.number("max-number")?)
}

pub fn optimized_lookup(call: &Call) -> Outcome {
    let style =
        style(call, if call.has("show-weights") { AnswerFormat::WeightedOptimized } else { AnswerFormat::Optimized })?;
    let path = first_file(call)?;
    look_up(call, &load(call, &path, false)?, input_direction(&path)?, style, call.number("analyses")?)
}

pub fn flookup(call: &Call) -> Outcome {
    let path = first_file(call)?;
    let (direction, side) =
        if call.has("i") { (Direction::Generate, Side::Upper) } else { (Direction::Analyze, Side::Lower) };
    let model = if call.has("a") { first_that_answers(call, &path, side)? } else { load(call, &path, false)? };
    look_up(call, &model, direction, style(call, AnswerFormat::Xerox)?, None)
}

fn first_that_answers(call: &Call, path: &Path, side: Side) -> Outcome<Model> {
    let algebra = Algebra { wildcards_match_flags: true, ..call.algebra()? };
    let all = call.read_deterministic(path)?;
    let mut symbols = all[0].transducer.symbols.clone();
    let mut fst = all[0].transducer.obeying_flags()?;
    for later in &all[1..] {
        let later = later.transducer.with_fst(later.transducer.obeying_flags()?).fst_over(&mut symbols);
        fst = algebra.priority_union(&fst, &later, side)?;
    }
    Ok(call.compiler()?.model_of(&Transducer::canonical(&fst, &symbols, all[0].transducer.dialect))?)
}

pub fn proc(call: &Call) -> Outcome {
    let modes = [
        ("generation", Formless::MarkedLemma),
        ("non-marked-gen", Formless::Lemma),
        ("debugged-gen", Formless::MarkedAnalysis),
    ];
    let stream = StreamOptions {
        dictionary_case: call.has("dictionary-case"),
        most_analyses: call.number("analyses")?.unwrap_or(usize::MAX),
        most_weights: call.number("weight-classes")?.unwrap_or(usize::MAX),
    };
    let style = TokenStyle { format: TokenFormat::Apertium, shows_all: true, cohorts: CohortStyle::default() };
    let (task, direction) = match modes.iter().find(|(flag, _)| call.has(flag)) {
        Some(&(_, formless)) => (Task::Generate(formless), Direction::Generate),
        None => (Task::Analyze { style, is_tokenized: false, stream }, Direction::Analyze),
    };
    let path = first_file(call)?;
    let model = load(call, &path, input_direction(&path)? != direction)?;
    let files = call.files();
    let output = files.get(2).filter(|path| !is_standard_output(path));
    let corpus = Corpus {
        documents: &documents(files.get(1..2).unwrap_or_default(), None)?,
        text_source: TextSource::WholeFile,
        id_source: None,
        // NUL characters would otherwise be a sign of UTF-16.
        encoding: "utf-8".parse().ok(),
        by_line: false,
        keeps_going: false,
        threads: None,
        destination: output.map_or(Destination::StandardOutput, |file| Destination::File(file)),
        inputs: &Inputs::new(files.iter().take(2)),
        advance: &|_| {},
    };
    let mut problems = Problems::default();
    let outcome = corpus.run(&model, &task, &mut |file, problem| problems.hear(file, problem));
    problems.finish().and(outcome.map_err(Failure::from))
}
