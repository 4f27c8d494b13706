//! Cuts lexc forms into symbols, taking the longest declared one at each point.

use hashbrown::HashMap;

use crate::automaton::{Symbol, SymbolTable};
use crate::support::flag::Flag;

pub struct Multichars {
    /// A trie over bytes. The root's row is kept whole, as every character of the lexicon is looked up in it.
    first: [u32; 256],
    children: HashMap<(u32, u8), u32>,
    /// By node: the symbol that ends there.
    symbols: Vec<Option<Symbol>>,
    /// Buffers for a form with `%` in it: its text without them, and where the escaped characters stand in that.
    unescaped: String,
    escaped_at: Vec<usize>,
    /// What looked like a tag in the forms since this was last emptied, but is not declared.
    pub undeclared: Vec<String>,
}

impl Default for Multichars {
    fn default() -> Self {
        Multichars {
            first: [0; 256],
            children: HashMap::new(),
            symbols: vec![None],
            unescaped: String::new(),
            escaped_at: Vec::new(),
            undeclared: Vec::new(),
        }
    }
}

impl Multichars {
    pub fn declare(&mut self, name: &str, symbol: Symbol) {
        let mut node = 0;
        for byte in name.bytes() {
            let child =
                if node == 0 { &mut self.first[byte as usize] } else { self.children.entry((node, byte)).or_insert(0) };
            if *child == 0 {
                *child = self.symbols.len() as u32;
                self.symbols.push(None);
            }
            node = *child;
        }
        self.symbols[node as usize] = Some(symbol);
    }

    /// The longest declared symbol that `text` begins with, and its length.
    fn longest(&self, text: &[u8]) -> Option<(Symbol, usize)> {
        let mut node = self.first[text[0] as usize];
        let mut longest = None;
        for length in 1..=text.len() {
            if let Some(symbol) = self.symbols[node as usize] {
                longest = Some((symbol, length));
            }
            let Some(&child) = text.get(length).and_then(|&byte| self.children.get(&(node, byte))) else { break };
            node = child;
        }
        longest
    }

    /// Fills `symbols`. A `0` that is not escaped or part of a symbol is an ε that holds its place.
    pub fn split(&mut self, form: &str, table: &mut SymbolTable, symbols: &mut Vec<Symbol>) {
        symbols.clear();
        self.escaped_at.clear();
        if !form.as_bytes().contains(&b'%') {
            return self.split_plain(form, table, symbols);
        }
        let mut text = std::mem::take(&mut self.unescaped);
        text.clear();
        let mut letters = form.chars();
        while let Some(letter) = letters.next() {
            if letter == '%' {
                self.escaped_at.push(text.len());
                text.push(letters.next().unwrap_or('%'));
            } else {
                text.push(letter);
            }
        }
        self.split_plain(&text, table, symbols);
        self.unescaped = text;
    }

    fn split_plain(&mut self, text: &str, table: &mut SymbolTable, symbols: &mut Vec<Symbol>) {
        let mut at = 0;
        while let Some(letter) = text[at..].chars().next() {
            let could_be_declared = self.first[text.as_bytes()[at] as usize] != 0;
            if could_be_declared && let Some((symbol, length)) = self.longest(&text.as_bytes()[at..]) {
                symbols.push(symbol);
                at += length;
                continue;
            }
            if (could_be_declared && letter.is_ascii_punctuation()) || letter == '@' {
                self.undeclared.extend(tag_at(&text[at..]).map(str::to_owned));
            }
            let is_epsilon = letter == '0' && self.escaped_at.binary_search(&at).is_err();
            symbols.push(if is_epsilon { Symbol::EPSILON } else { table.letter(letter) });
            at += letter.len_utf8();
        }
    }
}

/// `+Tag`, `<tag>`, `[Tag]`, `{A}` or a flag, at the start of `text`.
fn tag_at(text: &str) -> Option<&str> {
    let closed_by = |closer: char| {
        Some(&text[..text[1..].find(closer)? + 2])
            .filter(|tag| tag.len() > 2 && !tag[1..tag.len() - 1].contains([' ', '<', '[', '{']))
    };
    match text.as_bytes()[0] {
        b'+' if text[1..].starts_with(char::is_uppercase) => {
            let length =
                text[1..].find(|letter: char| !letter.is_alphanumeric() && letter != '/').unwrap_or(text.len() - 1);
            Some(&text[..length + 1])
        }
        b'<' => closed_by('>'),
        b'[' => closed_by(']'),
        b'{' => closed_by('}'),
        b'@' => closed_by('@').filter(|name| Flag::parse(name).is_some()),
        _ => None,
    }
}
