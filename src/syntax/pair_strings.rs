//! The lines of `hfst-strings2fst`: `cat:dog`, or `c:da:ot:g`, and perhaps a tab and a weight.

use crate::diagnostic::{Report, Reported, Source};

#[derive(Clone, Default)]
pub struct Notation {
    /// Whether a colon pairs the two symbols beside it, and not the two halves of the line.
    pub has_pairs: bool,
    /// Whether spaces part the symbols.
    pub has_spaces: bool,
    pub epsilon: String,
    /// Longest first.
    pub multichars: Vec<String>,
}

/// ε is an empty string.
pub struct Line {
    pub upper: Vec<String>,
    pub lower: Vec<String>,
    pub weight: Option<f32>,
}

enum Piece {
    Symbol(String),
    Colon,
}

impl Notation {
    pub fn parse(&self, source: Source, line: &str) -> Reported<Line> {
        let tab = line.match_indices('\t').map(|(at, _)| at).find(|&at| !line[..at].ends_with('\\'));
        let weight = tab.map(|at| &line[at + 1..]).filter(|cell| !cell.trim().is_empty()).map(|cell| {
            let weight = cell.trim().parse::<f32>().ok().filter(|weight| weight.is_finite());
            weight.ok_or_else(|| Report::error(source.span(cell), format!("expected a weight, found `{cell}`")))
        });
        let pieces = self.pieces(&line[..tab.unwrap_or(line.len())]);
        let sides = if self.has_pairs { by_pairs(pieces) } else { by_halves(pieces) };
        let stray = || {
            Report::error(source.span(line), "this line has a colon that pairs nothing").help("write `\\:` for a colon")
        };
        let (upper, lower) = sides.ok_or_else(stray)?;
        Ok(Line { upper, lower, weight: weight.transpose()? })
    }

    fn pieces(&self, mut rest: &str) -> Vec<Piece> {
        let mut pieces = Vec::new();
        // Between spaces, letters add up to one symbol.
        let mut is_open = false;
        while let Some(letter) = rest.chars().next() {
            let is_escape = letter == '\\' && rest.len() > 1;
            rest = &rest[usize::from(is_escape)..];
            let mut longer = [&self.epsilon].into_iter().chain(&self.multichars).filter(|name| !name.is_empty());
            let longer = longer.find(|name| !self.has_spaces && !is_escape && rest.starts_with(*name)).map(String::len);
            let text;
            (text, rest) = rest.split_at(longer.or(rest.chars().next().map(char::len_utf8)).unwrap_or(0));
            let is_gap = !is_escape && (text == ":" || (text == " " && self.has_spaces));
            match pieces.last_mut() {
                _ if is_gap => pieces.extend((text == ":").then_some(Piece::Colon)),
                Some(Piece::Symbol(name)) if is_open => name.push_str(text),
                _ => pieces.push(Piece::Symbol(text.to_owned())),
            }
            is_open = self.has_spaces && !is_gap;
        }
        for piece in &mut pieces {
            match piece {
                Piece::Symbol(name) if *name == self.epsilon => name.clear(),
                _ => {}
            }
        }
        pieces
    }
}

fn by_halves(pieces: Vec<Piece>) -> Option<(Vec<String>, Vec<String>)> {
    let mut halves = vec![Vec::new()];
    for piece in pieces {
        match piece {
            Piece::Symbol(name) => halves.last_mut()?.push(name),
            Piece::Colon => halves.push(Vec::new()),
        }
    }
    let lower = halves.pop().filter(|_| halves.len() <= 1)?;
    Some((halves.pop().unwrap_or_else(|| lower.clone()), lower))
}

fn by_pairs(pieces: Vec<Piece>) -> Option<(Vec<String>, Vec<String>)> {
    let mut upper = Vec::new();
    let mut lower = Vec::new();
    let mut pieces = pieces.into_iter().peekable();
    while let Some(piece) = pieces.next() {
        let Piece::Symbol(above) = piece else { return None };
        match pieces.next_if(|next| matches!(next, Piece::Colon)).map(|_| pieces.next()) {
            None => lower.push(above.clone()),
            Some(Some(Piece::Symbol(below))) => lower.push(below),
            Some(_) => return None,
        }
        upper.push(above);
    }
    Some((upper, lower))
}
