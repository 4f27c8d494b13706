//! Finds the tags in an analysis, by the model's own symbols where it has any, and else by their look.

use hashbrown::HashSet;

/// A tag within an analysis.
pub struct Tag<'a> {
    /// Without its marks.
    pub name: &'a str,
    /// With them.
    pub length: usize,
}

/// The symbols of a model that are tags. Others of several characters, such as `ch` and `{A}`, are letters.
#[derive(Default)]
pub struct TagSymbols {
    symbols: HashSet<String>,
    /// Longest first.
    lengths: Vec<usize>,
    /// Whether one has the form `Neg+`, which looks like a lemma.
    pub has_prefixes: bool,
}

/// `None` if the symbol is no tag.
fn name_of(symbol: &str) -> Option<&str> {
    let within = |open, close| symbol.strip_prefix(open)?.strip_suffix(close);
    let glossed = || {
        let name = symbol.strip_prefix(['^', '_', '=', '|', '.', '-', ':', '/'])?;
        name.contains(|letter: char| letter.is_uppercase()).then_some(name)
    };
    let name = within('<', '>').or(within('[', ']')).or(symbol.strip_prefix('+')).or(symbol.strip_suffix('+'));
    name.or_else(glossed).filter(|name| !name.is_empty())
}

impl TagSymbols {
    pub fn new<'a>(symbols: impl Iterator<Item = &'a str>) -> TagSymbols {
        let symbols: HashSet<String> = symbols.filter(|symbol| name_of(symbol).is_some()).map(str::to_owned).collect();
        let mut lengths: Vec<usize> = symbols.iter().map(String::len).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let has_prefixes = symbols.iter().any(|symbol| symbol.starts_with(char::is_alphanumeric));
        TagSymbols { symbols, lengths, has_prefixes }
    }

    /// The longest that `text` begins with.
    pub fn leading<'a>(&self, text: &'a str) -> Option<Tag<'a>> {
        if !self.has_prefixes && !text.starts_with(|first: char| first.is_ascii_punctuation()) {
            return None;
        }
        let symbol =
            self.lengths.iter().filter_map(|&length| text.get(..length)).find(|start| self.symbols.contains(*start))?;
        Some(Tag { name: name_of(symbol)?, length: symbol.len() })
    }
}

/// What looks like a tag at the start of `text`. Grammars often spell theirs letter by letter.
pub fn by_look(text: &str) -> Option<Tag<'_>> {
    let bracketed = |closer: char| {
        let name = &text[1..1 + text[1..].find(closer)?];
        (!name.is_empty() && !name.contains(['<', '[', ' '])).then_some(Tag { name, length: name.len() + 2 })
    };
    match text.as_bytes().first()? {
        b'<' => bracketed('>'),
        b'[' => bracketed(']'),
        b'+' if text[1..].starts_with(|letter: char| letter.is_alphanumeric() || letter == '?') => {
            let length = text[1..].find(['+', '#', '<', ' ']).unwrap_or(text.len() - 1);
            // Beside tags in angle brackets, `+` joins a second lemma, which its own `<tags>` follow.
            (!text[1 + length..].starts_with('<')).then_some(Tag { name: &text[1..=length], length: length + 1 })
        }
        _ => None,
    }
}
