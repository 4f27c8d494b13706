//! The commands that make transducers of text.

use std::path::{Path, PathBuf};

use super::archive::{STANDARD_INPUT, bytes_for, text_of};
use super::call::Call;
use crate::Dialect;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{save, warn};
use crate::compile::separately::{Kind, Request};
use crate::diagnostic::{Diagnostic, Lint};
use crate::interop::att::{self, Weights};
use crate::interop::hfst::{Backend, Stored};
use crate::support::inputs::Inputs;
use crate::syntax::pair_strings::Notation;
use crate::transducer::Transducer;

pub const SWITCH: &[(bool, &str)] = &[(true, "true on yes"), (false, "false off no")];

fn compile(call: &Call, request: &Request, inputs: &[PathBuf]) -> Outcome<(Vec<Transducer>, Vec<Diagnostic>)> {
    let mut compiler = call.compiler()?.dialect(Dialect::Hfst).resolve_conflicts(call.has("resolve"));
    let mut paths = inputs.to_vec();
    for path in paths.iter_mut().filter(|path| *path == Path::new("-")) {
        compiler = compiler.source(STANDARD_INPUT, text_of(path)?);
        *path = STANDARD_INPUT.into();
    }
    Ok(compiler.on_large_stack(|| request.compile(&compiler.options, &paths))??)
}

fn compile_and_write(call: &Call, request: &Request, inputs: &[PathBuf]) -> Outcome {
    let backend = call.backend()?.unwrap_or(Backend::OpenFst);
    let (transducers, warnings) = compile(call, request, inputs)?;
    // Only what hfst-lexc warns of too may stop a build that it lets through.
    if call.has("Werror") && warnings.iter().any(|warning| warning.lint == Some(Lint::UndefinedLexicon.name())) {
        warn(&warnings);
        return Err(Failure::Message("`--Werror` makes an undefined lexicon an error".to_owned()));
    }
    call.warn(&warnings);
    let all: Vec<Stored> = transducers.into_iter().map(|transducer| Stored::new(transducer, backend)).collect();
    save(&call.output(), &bytes_for(&all)?, &Inputs::new(inputs))
}

/// `is_xerox` holds unless a flag says otherwise.
fn composition_variables(call: &Call, is_xerox: bool) -> Outcome<Vec<(&'static str, String)>> {
    let settings = [
        ("xerox-composition", call.choice("xerox-composition", SWITCH)?.unwrap_or(is_xerox)),
        ("flag-is-epsilon", !call.variables("flag-is-epsilon")?.is_empty()),
        ("harmonize-flags", call.has("harmonize-flags")),
    ];
    Ok(settings.map(|(name, is_on)| (name, u8::from(is_on).to_string())).into())
}

pub fn lexc(call: &Call) -> Outcome {
    let mut inputs = call.files();
    inputs.extend(call.path("input").or(inputs.is_empty().then(|| "-".into())));
    compile_and_write(
        call,
        &Request { kind: Kind::Lexc, unites: true, variables: composition_variables(call, true)? },
        &inputs,
    )
}

pub fn twolc(call: &Call) -> Outcome {
    compile_and_write(call, &Request { kind: Kind::TwoLevel, unites: false, variables: Vec::new() }, &[call.input()?])
}

pub fn regexp(call: &Call) -> Outcome {
    let kind = if call.has("semicolon") { Kind::RegexStatements } else { Kind::RegexLines };
    let request = Request { kind, unites: call.has("disjunct"), variables: composition_variables(call, false)? };
    compile_and_write(call, &request, &[call.input()?])
}

pub fn text(call: &Call) -> Outcome {
    let kind = if call.has("prolog") { Kind::Prolog } else { Kind::Att };
    let variables = Vec::from_iter(call.text("epsilon").map(|name| ("att-epsilon", name)));
    compile_and_write(call, &Request { kind, unites: call.has("disjunct"), variables }, &[call.input()?])
}

pub fn strings(call: &Call) -> Outcome {
    let listed = call.path("multichar-symbols").map(|path| text_of(&path)).transpose()?.unwrap_or_default();
    let mut multichars: Vec<String> = listed.lines().map(str::to_owned).collect();
    multichars.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let epsilon = call.text("epsilon").unwrap_or_else(|| "@0@".to_owned());
    let notation =
        Notation { has_pairs: call.has("pairstrings"), has_spaces: call.has("has-spaces"), epsilon, multichars };
    let [normalises, takes_log, takes_log10] = ["norm", "log", "log10"].map(|flag| call.has(flag));
    let adjust = move |weights: &mut [f32]| {
        let total: f64 = if normalises { weights.iter().copied().map(f64::from).sum() } else { 1.0 };
        for weight in weights {
            let share = f64::from(*weight) / total;
            let logarithm = if takes_log10 { share.log10() } else { share.ln() };
            *weight = if takes_log || takes_log10 { -logarithm } else { share } as f32;
        }
    };
    let request = Request {
        kind: Kind::Strings(notation, Box::new(adjust)),
        unites: call.has("disjunct-strings"),
        variables: Vec::new(),
    };
    compile_and_write(call, &request, &[call.input()?])
}

pub fn lexd(call: &Call) -> Outcome {
    let files = call.files();
    let [input, output] = [0, 1].map(|index| files.get(index).cloned().unwrap_or_else(|| "-".into()));
    let request = Request { kind: Kind::Lexd, unites: true, variables: Vec::new() };
    let (transducers, warnings) = compile(call, &request, std::slice::from_ref(&input))?;
    call.warn(&warnings);
    let text: String = transducers.iter().map(|transducer| att::write_with(transducer, Weights::Fixed)).collect();
    save(&output, text.as_bytes(), &Inputs::new([input]))
}
