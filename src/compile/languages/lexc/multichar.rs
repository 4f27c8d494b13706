//! Cuts lexc forms into symbols, taking the longest declared one at each point.

use crate::automaton::{Symbol, SymbolTable};
use crate::support::flag::Flag;

/// For each byte, the number of a node. No byte leads to the root, so 0 stands for none.
type Row = [u32; 256];

#[derive(Default)]
struct Node {
    /// The one that ends here.
    symbol: Option<Symbol>,
    first_byte: u8,
    first_child: u32,
    /// Only the few nodes that branch have a row.
    other_children: Option<Box<Row>>,
}

impl Node {
    #[inline]
    fn child(&self, byte: u8) -> u32 {
        match &self.other_children {
            _ if byte == self.first_byte => self.first_child,
            Some(row) => row[usize::from(byte)],
            None => 0,
        }
    }

    fn add_child(&mut self, byte: u8, child: u32) {
        if self.first_child == 0 {
            (self.first_byte, self.first_child) = (byte, child);
        } else {
            self.other_children.get_or_insert_with(|| Box::new([0; 256]))[usize::from(byte)] = child;
        }
    }
}

pub struct Multichars {
    /// A trie over bytes.
    nodes: Vec<Node>,
    /// Whether a declared symbol begins with a byte, which is asked of every character of the lexicon.
    is_first: [bool; 256],
    /// Buffers for a form with `%` in it: its text without them, and where the escaped characters stand in that.
    unescaped: String,
    escaped_at: Vec<usize>,
    /// What looked like a tag in the forms since this was last emptied, but is not declared.
    pub undeclared: Vec<String>,
}

impl Default for Multichars {
    fn default() -> Self {
        Multichars {
            nodes: vec![Node::default()],
            is_first: [false; 256],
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
            self.is_first[usize::from(byte)] |= node == 0;
            if self.nodes[node].child(byte) == 0 {
                let child = self.nodes.len() as u32;
                self.nodes[node].add_child(byte, child);
                self.nodes.push(Node::default());
            }
            node = self.nodes[node].child(byte) as usize;
        }
        self.nodes[node].symbol = Some(symbol);
    }

    /// The longest declared symbol that `text` begins with, and its length.
    #[inline]
    fn longest(&self, text: &[u8]) -> Option<(Symbol, usize)> {
        let mut node = &self.nodes[0];
        let mut longest = None;
        for (&byte, length) in text.iter().zip(1..) {
            match node.child(byte) {
                0 => break,
                child => node = &self.nodes[child as usize],
            }
            longest = node.symbol.map(|symbol| (symbol, length)).or(longest);
        }
        longest
    }

    /// Fills `symbols`. A `0` that is not escaped or part of a symbol is an ε that holds its place.
    pub fn split(&mut self, form: &str, table: &mut SymbolTable, symbols: &mut Vec<Symbol>) {
        symbols.clear();
        self.escaped_at.clear();
        if memchr::memchr(b'%', form.as_bytes()).is_none() {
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
            let could_be_declared = self.is_first[usize::from(text.as_bytes()[at])];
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
