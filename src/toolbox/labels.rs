//! Symbols and labels as HFST's commands take them: in flags, and in files of two columns.

use super::error::{ToolError, ToolResult};
use crate::automaton::{Symbol, SymbolTable};
use crate::calculus::Relabelling;
use crate::interop::att;

/// The two sides of `a:b`; `None` for a single symbol.
fn label(text: &str, symbols: &mut SymbolTable) -> Option<(Symbol, Symbol)> {
    let is_separator = |&at: &usize| at > 0 && at + 1 < text.len() && !text[..at].ends_with('\\');
    let at = text.match_indices(':').map(|(at, _)| at).find(is_separator)?;
    Some((symbol(&text[..at], symbols), symbol(&text[at + 1..], symbols)))
}

fn symbol(text: &str, symbols: &mut SymbolTable) -> Symbol {
    att::symbol(&text.replace("\\:", ":"), symbols)
}

/// A single symbol stands on both sides.
pub fn label_or_symbol(text: &str, symbols: &mut SymbolTable) -> (Symbol, Symbol) {
    label(text, symbols).unwrap_or_else(|| (symbol(text, symbols), symbol(text, symbols)))
}

/// A symbol or a label, and what takes its place.
pub struct Substitution {
    pub old: String,
    pub new: String,
}

impl Substitution {
    /// A line may begin with `#`, since that is a symbol too. It is a comment only if it has no tab.
    pub fn all_in(file: &str, text: &str) -> ToolResult<Vec<Substitution>> {
        let rows = rows(file, text, |line| line.starts_with('#') && !line.contains('\t'))?;
        Ok(rows.into_iter().map(|row| Substitution { old: row.first.into(), new: row.second.into() }).collect())
    }

    pub fn relabelling(&self, symbols: &mut SymbolTable) -> Relabelling {
        match label(&self.old, symbols).zip(label(&self.new, symbols)) {
            Some((old, new)) => Relabelling::Label(old, new),
            None => Relabelling::Symbol(symbol(&self.old, symbols), symbol(&self.new, symbols)),
        }
    }
}

/// A row of `hfst-reweight -T`: `+2` adds to the weights of a symbol's arcs, and `2` multiplies them.
pub struct SymbolWeight {
    pub symbol: String,
    pub addend: f32,
    pub factor: f32,
}

impl SymbolWeight {
    pub fn all_in(file: &str, text: &str) -> ToolResult<Vec<SymbolWeight>> {
        let parse = |Row { first, second, line }| {
            let no_number = |_| ToolError::Message(format!("{file}:{line}: expected a number, found `{second}`"));
            let number = second.trim().parse().map_err(no_number)?;
            let (addend, factor) = if second.starts_with('+') { (number, 1.0) } else { (0.0, number) };
            Ok(SymbolWeight { symbol: first.to_owned(), addend, factor })
        };
        rows(file, text, |line| line.starts_with('#'))?.into_iter().map(parse).collect()
    }
}

struct Row<'a> {
    first: &'a str,
    second: &'a str,
    line: usize,
}

fn rows<'a>(file: &str, text: &'a str, is_comment: fn(&str) -> bool) -> ToolResult<Vec<Row<'a>>> {
    let row = |(text, line): (&'a str, usize)| {
        let mut cells = text.split('\t');
        let one_column = || ToolError::Message(format!("{file}:{line}: expected two columns with a tab between them"));
        let (first, second) = cells.next().zip(cells.next()).ok_or_else(one_column)?;
        Ok(Row { first, second, line })
    };
    text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty() && !is_comment(text)).map(row).collect()
}
