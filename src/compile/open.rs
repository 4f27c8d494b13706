//! Finds a file, and tells whether it is text or compiled.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::files::{Network, Text, tidy};
use super::lowering::{Lowering, Role};
use crate::calculus::two_level::EDGE_NAME;
use crate::diagnostic::{Report, Reported, Span};
use crate::interop::Several;
use crate::interop::foma::Unread;
use crate::model::binary::CONVENTIONS;
use crate::support::atomic::folder_of;
use crate::support::decode::{Undecodable, decode, first_kept_byte, keeping_bytes, original_bytes};
use crate::support::languages::language_line_of_apertium;
use crate::transducer::Transducer;
use crate::{Encoding, Error, interop};

pub enum Content {
    Text(Text),
    /// With the place that stands for them in messages.
    Compiled(Vec<Network>, Several, Span),
}

impl Content {
    pub fn start(&self) -> Span {
        match self {
            Content::Text(text) => text.start(),
            Content::Compiled(.., span) => *span,
        }
    }
}

/// Opens a file that the user named.
pub fn entry(lowering: &mut Lowering, path: &Path) -> Result<Content, Error> {
    let path = tidy(path);
    if let Some(line) = language_line_of_apertium(&path) {
        lowering.attach(CONVENTIONS, line);
    }
    if let Some(given) = lowering.options.sources.get(&path).cloned() {
        return Ok(Content::Text(lowering.add_text(path, given)));
    }
    let bytes = lowering.files.read_bytes(&path).map_err(|cause| Error::reading(&path, cause))?;
    interpret(lowering, path, bytes, None)
        .map_err(|report| Error::Grammar(vec![report.render(&lowering.reports.sources)]))
}

/// Opens a file that a script names. As in foma and HFST, the working folder is tried first.
pub fn for_script(lowering: &mut Lowering, name: &str, span: Span) -> Reported<Content> {
    let beside_scripts = lowering.files.nesting.iter().rev().map(|script| tidy(&folder_of(script).join(name)));
    let in_working_folder = tidy(Path::new(name));
    let places = [in_working_folder.clone()].into_iter().chain(beside_scripts).collect();
    let path = first_existing(lowering, places).unwrap_or(in_working_folder);
    named(lowering, path, span)
}

pub fn text_for_script(lowering: &mut Lowering, name: &str, span: Span) -> Reported<Text> {
    match for_script(lowering, name, span)? {
        Content::Text(text) => Ok(text),
        Content::Compiled(..) => Err(Report::error(span, format!("{name} is compiled, where text was expected"))),
    }
}

/// Opens a file beside the one that names it.
pub fn beside(lowering: &mut Lowering, name: &str, span: Span) -> Reported<Content> {
    let folder = folder_of(Path::new(lowering.reports.sources.name(span.file)));
    named(lowering, tidy(&folder.join(name)), span)
}

/// Opens the text that has the name of `text` but for its extension, if there is one.
pub fn companion(lowering: &mut Lowering, text: &Text, extension: &str) -> Reported<Option<Text>> {
    let places = vec![text.path.with_extension(extension), text.path.with_extension(extension.to_uppercase())];
    let Some(path) = first_existing(lowering, places) else { return Ok(None) };
    match named(lowering, path, text.start())? {
        Content::Text(companion) => Ok(Some(companion)),
        Content::Compiled(..) => Err(Report::error(text.start(), format!("the `.{extension}` file is not text"))),
    }
}

/// A text whose bytes were kept, in the encoding that it names. One that is UTF-8 throughout stays as it is.
///
/// If it names none, the one that the user gave counts, or else `usual`.
pub fn decoded(
    lowering: &mut Lowering,
    text: &Text,
    named: Option<Encoding>,
    usual: Option<Encoding>,
) -> Reported<Text> {
    if first_kept_byte(&text.content).is_none() {
        return Ok(text.clone());
    }
    // Its bytes have shown that it is not UTF-8, whoever says so.
    let is_possible = |encoding: &Encoding| encoding.0 != encoding_rs::UTF_8;
    let given = || lowering.files.given_encoding().filter(is_possible);
    let encoding = named.filter(is_possible).or_else(given).or(usual);
    let content = decode(original_bytes(&text.content), encoding);
    let content = content.map_err(|problem| undecodable(lowering, text.path.clone(), problem))?;
    Ok(lowering.add_text(text.path.clone(), Arc::new(content)))
}

/// Runs `work` with `text` as the innermost open file.
pub fn within<T>(
    lowering: &mut Lowering,
    text: &Text,
    span: Span,
    work: impl FnOnce(&mut Lowering) -> Reported<T>,
) -> Reported<T> {
    let nesting = &lowering.files.nesting;
    if let Some(first) = nesting.iter().position(|path| *path == text.path) {
        let cycle: Vec<_> = nesting[first..].iter().chain([&text.path]).map(|path| path.to_string_lossy()).collect();
        let message = format!("these files include one another in a cycle: {}", cycle.join(" → "));
        return Err(Report::error(span, message));
    }
    let limit = lowering.options.limits.file_depth;
    if nesting.len() >= limit {
        let report = Report::error(span, format!("files are nested deeper than the limit of {limit}"));
        return Err(report.help("raise the limit with `--max-file-depth`"));
    }
    lowering.files.nesting.push(text.path.clone());
    let result = work(lowering);
    lowering.files.nesting.pop();
    result
}

/// Those before it are noted as absent, since a cached model is out of date once one of them appears.
fn first_existing(lowering: &mut Lowering, places: Vec<PathBuf>) -> Option<PathBuf> {
    for path in places {
        if exists(lowering, &path) {
            return Some(path);
        }
        lowering.files.absent.insert(path);
    }
    None
}

fn exists(lowering: &Lowering, path: &Path) -> bool {
    lowering.options.sources.contains_key(path)
        || lowering.effects.will_write(path)
        || lowering.files.written.contains_key(path)
        || lowering.options.host.exists(path)
}

/// Opens the file that is named at `span`.
fn named(lowering: &mut Lowering, path: PathBuf, span: Span) -> Reported<Content> {
    lowering.files.openings += 1;
    // Scripts that each source the next twice would otherwise never end.
    if lowering.files.openings > lowering.options.limits.expansions {
        return Err(lowering.options.limits.too_many("files", span));
    }
    if let Some(networks) = lowering.files.saved.get(&path) {
        return Ok(Content::Compiled(networks.clone(), Several::Unrelated, span));
    }
    if lowering.effects.will_write(&path) {
        lowering.run_effects()?;
    }
    let flat = flattened(&path);
    if let Some(given) = lowering.options.sources.get(&flat).cloned() {
        return Ok(Content::Text(lowering.add_text(flat, given)));
    }
    let bytes = lowering.files.read_bytes(&path).map_err(|cause| unreadable(lowering, &path, &cause, span))?;
    interpret(lowering, path, bytes, Some(span))
}

/// The path without `..` steps. On disk that would be wrong after a link, but given texts have no links.
fn flattened(path: &Path) -> PathBuf {
    let mut flat = PathBuf::new();
    for step in path.components() {
        if step != Component::ParentDir || flat.ends_with("..") || !flat.pop() {
            flat.push(step);
        }
    }
    flat
}

fn interpret(lowering: &mut Lowering, path: PathBuf, bytes: Vec<u8>, named_at: Option<Span>) -> Reported<Content> {
    let max_bytes = lowering.options.limits.bytes;
    let place =
        |lowering: &mut Lowering| named_at.unwrap_or_else(|| lowering.add_text(path.clone(), Arc::default()).start());
    let damaged = |span: Span, cause: String| Report::error(span, format!("cannot read {}: {cause}", path.display()));
    if let Some(unpacked) = interop::packed_att(&bytes, max_bytes) {
        let content = unpacked.map_err(|cause| damaged(place(lowering), cause))?;
        let text = lowering.add_text(path, Arc::new(content));
        return packed_att(lowering, &text);
    }
    if let Some(span) = named_at.filter(|_| interop::foma::is_binary(&bytes)) {
        let unread = interop::foma::list(&bytes, max_bytes).map_err(|cause| damaged(span, cause))?;
        // Two-level rules are told by their arcs.
        if unread.iter().any(|network| network.symbols.find(EDGE_NAME).is_none()) {
            let import = |network: Unread| Network {
                name: network.name.clone(),
                node: lowering.plan.import_unread(network, span),
            };
            return Ok(Content::Compiled(unread.into_iter().map(import).collect(), Several::Cascade, span));
        }
    }
    if let Some(read) = interop::read_compiled(&bytes, max_bytes) {
        let span = place(lowering);
        let (read, several) = read.map_err(|cause| damaged(span, cause))?;
        let is_rule = |transducer: &Transducer| {
            transducer.symbols.find(EDGE_NAME).is_some_and(|edge| transducer.fst.step(0, edge).is_some())
        };
        let several = if !read.is_empty() && read.iter().all(is_rule) { Several::Rules } else { several };
        let networks = read.into_iter().map(|transducer| import(lowering, transducer, span)).collect();
        return Ok(Content::Compiled(networks, several, span));
    }
    let content = match text_in(lowering, &path, bytes) {
        Ok(content) => content,
        Err(problem) => return Err(undecodable(lowering, path, problem)),
    };
    let content = without_marked_lines(lowering, &path, content);
    let text = lowering.add_text(path, Arc::new(content));
    if lowering.language_of(&text).role != Role::Data {
        lowering.files.protect(&text.path);
    }
    Ok(Content::Text(text))
}

/// Such a line stays, but empty, so that the others keep their numbers.
fn without_marked_lines(lowering: &Lowering, path: &Path, content: String) -> String {
    let marks = &lowering.options.left_out;
    if marks.is_empty() || !matches!(lowering.language_of_file(path, &content).extensions, ["lexc" | "lexd", ..]) {
        return content;
    }
    let is_marked = |line: &str| marks.iter().any(|mark| line.contains(mark));
    content.split_inclusive('\n').map(|line| if is_marked(line) { "\n" } else { line }).collect()
}

/// A file that names its own encoding keeps its bytes, for its language to decode.
fn text_in(lowering: &mut Lowering, path: &Path, bytes: Vec<u8>) -> Result<String, Undecodable> {
    let is_utf8 = simdutf8::basic::from_utf8(&bytes).is_ok();
    let may_be_utf16 = bytes.iter().take(1024).any(|&byte| byte == 0);
    let with_bytes = (!is_utf8 && lowering.names_encoding(path)).then(|| keeping_bytes(&bytes));
    let encoding = if may_be_utf16 || (!is_utf8 && with_bytes.is_none()) {
        lowering.files.given_encoding()
    } else {
        lowering.options.encoding.filter(|given| !given.0.is_ascii_compatible())
    };
    decode(bytes, encoding).or_else(|problem| with_bytes.filter(|_| problem.is_text).ok_or(problem))
}

fn undecodable(lowering: &mut Lowering, path: PathBuf, problem: Undecodable) -> Box<Report> {
    let end = problem.before.len() as u32;
    let file = lowering.add_text(path, Arc::new(problem.before)).file;
    let report = Report::error(Span { file, start: end, end }, problem.cause);
    let help = "save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`";
    if problem.is_text { report.help(help) } else { report }
}

/// Apertium's packages have analysers and generators in this form, each with what it reads in the first column.
fn packed_att(lowering: &mut Lowering, text: &Text) -> Reported<Content> {
    let sections = interop::att::read(text.source(), lowering.dialect(), "@0@")?;
    let is_analyzer = sections.iter().any(Transducer::has_tags_below);
    let mut networks = Vec::new();
    for section in sections {
        let oriented = if is_analyzer { section.with_fst(section.fst.inverted()) } else { section };
        networks.push(import(lowering, oriented, text.start()));
    }
    Ok(Content::Compiled(networks, Several::Alternatives, text.start()))
}

/// A compiled model brings its attachments along, as its source would.
fn import(lowering: &mut Lowering, transducer: Transducer, span: Span) -> Network {
    for attachment in &transducer.attachments {
        if !lowering.attachments.contains(attachment) {
            lowering.attach(&attachment.name, &attachment.content);
        }
    }
    Network { node: lowering.plan.import(&transducer, span), name: transducer.name }
}

fn unreadable(lowering: &Lowering, path: &Path, cause: &io::Error, span: Span) -> Box<Report> {
    let neighbours = lowering.options.host.names_in(folder_of(path));
    let report = Report::error(span, format!("cannot read {}: {cause}", path.display()));
    report.suggest(&path.file_name().unwrap_or_default().to_string_lossy(), neighbours.iter().map(String::as_str))
}
