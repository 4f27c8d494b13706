//! A list with a word on each line, into the plan.

use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::{Lint, Report, Reported, Reports, Span};
use crate::plan::NodeId;
use crate::syntax::table;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut list = Entries::new(lowering);
    for word in table::words(input.lines) {
        warn_if_no_word(&mut lowering.reports, word, input.source().span(word));
        let letters = lowering.plan.symbols.letters(word);
        list.add_pair(&letters, &letters, Link::word(0.0, Some(input.source().span(word))));
    }
    Ok(list.finish_list(lowering, "words", input))
}

/// Every line is a word, and stays one.
fn warn_if_no_word(reports: &mut Reports, line: &str, span: Span) {
    const LONGEST_PHRASE: usize = 7;
    let (message, help) = if line.starts_with("# ") || line.starts_with("// ") {
        ("this looks like a comment, but a word list has none, so it is a word", "remove the line")
    } else if line.contains('\t') {
        ("this looks like a row of a table, but is one word", "a table's name ends in `.tsv`")
    } else if line.contains(' ') && line.split(' ').count() > LONGEST_PHRASE {
        (
            "this looks like running text, but is one word of a model",
            "the model comes before the text, as in `tokenize en FILE`",
        )
    } else {
        return;
    };
    reports.add(Report::warning(Lint::LookAlike, span, message).help(help));
}
