//! What the compiler needs from the parts that are built on its results: compiled files, lookup and context rules.

use crate::automaton::{Algebra, Fst, Outcome, SymbolTable, TooLarge};
use crate::binary::{self, Header};
use crate::diagnostic::{Report, Reported, Source};
use crate::interop::{foma, hfstol, net};
use crate::text::rules::TextRules;
use crate::{Dialect, Model};

/// The networks of a compiled file, told by its content, or what is wrong with it. `None` for any other file.
pub fn read_compiled(
    bytes: &[u8],
    symbols: &mut SymbolTable,
    algebra: Algebra,
) -> Option<Result<Vec<(String, Fst)>, String>> {
    let damaged = || "it is damaged".to_owned();
    if bytes.starts_with(net::MAGIC) {
        return Some(net::read(bytes, |name| Some(symbols.intern(name))).ok_or_else(damaged));
    }
    if foma::is_binary(bytes) {
        return Some(foma::read(bytes, symbols, algebra.max_bytes));
    }
    if bytes.starts_with(hfstol::MAGIC) {
        return Some(hfstol::read(bytes, symbols).map(|fst| vec![(String::new(), fst)]));
    }
    bytes.starts_with(binary::MAGIC).then(|| {
        let header = Header::read(bytes)?;
        let fst = header.has_right_checksum(bytes).then(|| binary::recover(&header, bytes, symbols)).flatten();
        Ok(vec![(String::new(), fst.ok_or_else(damaged)?)])
    })
}

/// Whether a file is a foma binary, or a model that was compiled in the foma dialect.
pub fn is_compiled_as_foma(path: &std::path::Path) -> bool {
    let mut start = [0; 32];
    let is_read = path.is_file()
        && std::fs::File::open(path).and_then(|mut file| std::io::Read::read_exact(&mut file, &mut start)).is_ok();
    let is_foma_model =
        || start.starts_with(binary::MAGIC) && Model::open(path).is_ok_and(|model| model.header().is_foma());
    is_read && (foma::is_binary(&start) || is_foma_model())
}

/// What `apply up` or `apply down` prints for each line of `words`.
pub fn apply(fst: &Fst, symbols: &SymbolTable, dialect: Dialect, goes_down: bool, words: &str) -> Outcome<String> {
    let (fst, symbols) = fst.canonical(symbols);
    let model = Model::from_bytes(binary::write(&fst, &symbols, dialect, &[])?).map_err(|_| TooLarge)?;
    let mut lookup = if goes_down { model.generator() } else { model.analyzer() };
    let mut text = String::new();
    for word in words.lines().filter(|word| !word.is_empty()) {
        let answers = lookup.lookup(word).map_err(|_| TooLarge)?;
        text.extend(
            answers.iter().flat_map(|answer| [answer.output, "\n"]).chain(answers.is_empty().then_some("???\n")),
        );
    }
    Ok(text)
}

pub fn check_attachment(kind: &str, source: Source) -> Reported<()> {
    if kind == "context" {
        TextRules::parse(source.text).map_err(|(part, message)| Report::error(source.span(part), message))?;
    }
    Ok(())
}
