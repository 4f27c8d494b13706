//! Gives each file to its language, and puts what they make together.

use std::path::PathBuf;

use super::lowering::{Input, Language, Lowering, Role, extension};
use super::open::{self, Content};
use super::options::Options;
use super::slips::{refuse_foreign_language, warn_of_invisible_spaces};
use crate::automaton::Fst;
use crate::calculus::two_level::EDGE_NAME;
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::interop::{self, Several};
use crate::model::binary::TAGGER;
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op};
use crate::syntax::regex::FileFormat;
use crate::{Dialect, Error};

/// Enough of a file to tell which tool wrote it.
const TELLING_BYTES: u64 = 2000;

/// The dialect that files call for, by their names or by the tool that compiled the first.
pub fn usual_dialect(options: &Options, paths: &[PathBuf]) -> Dialect {
    if paths.iter().any(|path| extension(path) == "foma") {
        return Dialect::Foma;
    }
    let first = paths.first().filter(|path| options.host.is_file(path));
    let start = first.and_then(|path| options.host.read(path, TELLING_BYTES).ok());
    interop::dialect_of(&start.unwrap_or_default())
}

/// The node of the files that the user named, and the place that stands for them all in messages.
pub fn entries(lowering: &mut Lowering, paths: &[PathBuf]) -> Result<(NodeId, Span), Error> {
    let contents = paths.iter().map(|path| open::entry(lowering, path)).collect::<Result<Vec<_>, _>>()?;
    let span = contents.last().ok_or(Error::NoSource)?.start();
    let mut root = cascade(lowering, contents);
    for path in lowering.options.upper_files.clone() {
        let content = open::entry(lowering, &path)?;
        let applied = apply_above(lowering, root, content);
        root = lowering.reports.recover(applied).unwrap_or(root);
    }
    drop_stale_tagger(lowering, root, span);
    lowering.symbol_use.warn_of_undefined(&lowering.definitions, &mut lowering.reports);
    lowering.symbol_use.warn_of_signs_for_nothing(&lowering.plan.symbols, &mut lowering.reports);
    if lowering.reports.has_errors() {
        return Err(Error::of_grammar(lowering.reports.take()));
    }
    Ok((root, span))
}

/// What was learnt in training knows nothing of later changes to the lexicon, and would hide them.
fn drop_stale_tagger(lowering: &mut Lowering, root: NodeId, span: Span) {
    let is_unchanged = matches!(lowering.plan.op(root), Op::Given(_)) && lowering.files.read.len() == 1;
    if !is_unchanged && lowering.attachments.iter().any(|attachment| attachment.name == TAGGER) {
        lowering.attachments.retain(|attachment| attachment.name != TAGGER);
        let warning = Report::warning(Lint::IgnoredText, span, "of a trained model, only the lexicon is used here");
        lowering.reports.add(warning.help("to add words to it, give them to `lemmaton train` with `--lexicon`"));
    }
}

/// Leading lexicons are one text, and each later file is applied to the lower side of what came before.
pub fn cascade(lowering: &mut Lowering, contents: Vec<Content>) -> NodeId {
    let language_of = |content: &Content| match content {
        Content::Text(text) => Some(lowering.language_of(text)),
        Content::Compiled(..) => None,
    };
    let leading = contents.first().and_then(language_of).filter(|language| language.role == Role::Lexicon);
    let is_lexicon =
        |content: &Content| leading.zip(language_of(content)).is_some_and(|(a, b)| a.extensions == b.extensions);
    let mut contents = contents.into_iter().peekable();
    let mut lexicons = Vec::new();
    while let Some(Content::Text(text)) = contents.next_if(is_lexicon) {
        lexicons.push(text);
    }
    let mut result = None;
    if let Some((text, continued)) = lexicons.split_first() {
        let node = union_of(lowering, lowering.language_of(text), &Input { continued, ..Input::of(text) });
        result = lowering.reports.recover(node);
    }
    for content in contents {
        let node = apply(lowering, result, content);
        result = lowering.reports.recover(node).or(result);
    }
    result.unwrap_or_else(|| lowering.plan.nothing(Span::default()))
}

/// The transducer of a file, put on the lower side of `above` if there is one.
pub fn apply(lowering: &mut Lowering, above: Option<NodeId>, content: Content) -> Reported<NodeId> {
    let span = content.start();
    let node = match content {
        Content::Compiled(networks, several, _) => {
            let nodes: Vec<NodeId> = networks.iter().map(|network| network.node).collect();
            match several {
                Several::Cascade => lowering.plan.cascade_past_flags(&nodes, span),
                Several::Alternatives => lowering.plan.chain(Binary::Union, nodes, span),
                Several::Rules => {
                    let lexicon = above.unwrap_or_else(|| lowering.plan.given(Fst::universal(), span));
                    let edge = vec![lowering.plan.symbols.intern(EDGE_NAME)];
                    return Ok(lowering.plan.add_with_symbols(
                        Op::ComposeIntersect,
                        [vec![lexicon], nodes].concat(),
                        edge,
                        span,
                    ));
                }
                Several::Unrelated => first_of(lowering, &nodes, span)?,
            }
        }
        Content::Text(text) => {
            let language = lowering.language_of(&text);
            if language.role == Role::Rules {
                return union_of(lowering, language, &Input { above, ..Input::of(&text) });
            }
            let alone = |lowering: &mut Lowering| union_of(lowering, language, &Input::of(&text));
            open::within(lowering, &text, span, |lowering| lowering.isolated(alone))?
        }
    };
    Ok(above.map_or(node, |above| lowering.plan.add(Op::ComposePastFlags, vec![above, node], span)))
}

/// A transducer is composed on top of `below`. Two-level rules read its upper side, as they otherwise read the lower.
fn apply_above(lowering: &mut Lowering, below: NodeId, content: Content) -> Reported<NodeId> {
    let span = content.start();
    let is_rules = match &content {
        Content::Compiled(_, several, _) => matches!(several, Several::Rules),
        Content::Text(text) => lowering.language_of(text).role == Role::Rules,
    };
    if !is_rules {
        let above = apply(lowering, None, content)?;
        return Ok(lowering.plan.add(Op::ComposePastFlags, vec![above, below], span));
    }
    let inverted = lowering.plan.unary(Unary::Invert, below, span);
    let applied = apply(lowering, Some(inverted), content)?;
    Ok(lowering.plan.unary(Unary::Invert, applied, span))
}

/// The networks in a file that a script or an expression names, along with its format.
pub fn networks_in(lowering: &mut Lowering, format: FileFormat, name: &str, span: Span) -> Reported<Vec<NodeId>> {
    let text = match open::for_script(lowering, name, span)? {
        Content::Compiled(networks, ..) => return Ok(networks.into_iter().map(|network| network.node).collect()),
        Content::Text(text) => text,
    };
    let Some(language) = lowering.language_for(format) else {
        return Err(Report::error(text.start(), "this is text, where a compiled network was expected"));
    };
    let lower = |lowering: &mut Lowering| (language.lower)(lowering, &Input::of(&text));
    // foma shares its definitions with a lexicon, and HFST does not.
    if language.role == Role::Lexicon && lowering.dialect() != Dialect::Foma {
        return open::within(lowering, &text, span, |lowering| lowering.isolated(lower));
    }
    open::within(lowering, &text, span, lower)
}

/// Where one network is wanted of a file that may have several.
pub fn first_of(lowering: &mut Lowering, networks: &[NodeId], span: Span) -> Reported<NodeId> {
    if networks.len() > 1 {
        let message = format!("this file holds {} networks, and only the first is used", networks.len());
        let warning = Report::warning(Lint::IgnoredText, span, message);
        lowering.reports.add(warning.help("a script's `load stack` or `load defined` reads them all"));
    }
    networks.first().copied().ok_or_else(|| Report::error(span, "this file holds no network"))
}

fn union_of(lowering: &mut Lowering, language: &Language, input: &Input) -> Reported<NodeId> {
    refuse_foreign_language(input.text.source())?;
    // In a dictionary, any character may be part of a word.
    if language.role != Role::Data && !language.names_encoding {
        for text in [input.text].into_iter().chain(input.continued) {
            warn_of_invisible_spaces(text.source(), &mut lowering.reports);
        }
    }
    let networks = (language.lower)(lowering, input)?;
    Ok(lowering.plan.chain(Binary::Union, networks, input.text.start()))
}
