//! Symbols and the table that names them.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::support::flag::Flag;

/// A letter, a tag or a flag diacritic. The lowest bit marks a flag, so that algorithms need no table to tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

const RESERVED_NAMES: [&str; 5] = ["", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@", ".#.", "@_MARK_@"];

/// The alphabets of the world come before this code point; Chinese, Japanese and Korean come after.
const TABLED_LETTERS: usize = 0x3000;

impl Symbol {
    pub const EPSILON: Symbol = Symbol(0);
    /// Any symbol outside the alphabet. On both sides of an arc, two different ones.
    pub const UNKNOWN: Symbol = Symbol(2);
    /// Any symbol outside the alphabet, copied. It always stands on both sides of an arc.
    pub const IDENTITY: Symbol = Symbol(4);
    /// The edge of the word in a rule's context. `?` never matches it.
    pub const BOUNDARY: Symbol = Symbol(6);
    /// A place holder within one construction. `?` never matches it.
    pub const MARK: Symbol = Symbol(8);

    /// The `n`th symbol of an alphabet that has no table, such as the pair classes of a two-level rule.
    pub fn anonymous(n: usize) -> Symbol {
        Symbol(((n + RESERVED_NAMES.len()) as u32) << 1)
    }

    pub fn is_flag(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_reserved(self) -> bool {
        self.index() < RESERVED_NAMES.len()
    }

    pub fn is_wildcard(self) -> bool {
        self == Symbol::UNKNOWN || self == Symbol::IDENTITY
    }

    /// A small number, for indexing tables.
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn bits(self) -> u32 {
        self.0
    }
}

/// The names of the symbols of one compilation.
#[derive(Clone)]
pub struct SymbolTable {
    /// Reserved symbols are not in here, so that a grammar can spell their names as ordinary symbols.
    names: IndexSet<Box<str>, DefaultHashBuilder>,
    symbols: Vec<Symbol>,
    /// Lexicons intern millions of letters; these skip the hash table.
    by_letter: Vec<Symbol>,
}

impl Default for SymbolTable {
    fn default() -> Self {
        let reserved = (0..RESERVED_NAMES.len() as u32).map(|index| Symbol(index << 1));
        Self { names: IndexSet::default(), symbols: reserved.collect(), by_letter: Vec::new() }
    }
}

impl SymbolTable {
    /// The symbol called `name`; the empty name is ε.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.find(name) {
            return symbol;
        }
        let symbol = Symbol((self.symbols.len() as u32) << 1 | u32::from(Flag::parse(name).is_some()));
        self.names.insert(name.into());
        self.symbols.push(symbol);
        symbol
    }

    #[inline]
    pub fn letter(&mut self, letter: char) -> Symbol {
        match self.by_letter.get(letter as usize) {
            Some(&symbol) if symbol != Symbol::EPSILON => symbol,
            _ => self.new_letter(letter),
        }
    }

    fn new_letter(&mut self, letter: char) -> Symbol {
        let symbol = self.intern(letter.encode_utf8(&mut [0; 4]));
        self.by_letter.resize(TABLED_LETTERS, Symbol::EPSILON);
        if let Some(slot) = self.by_letter.get_mut(letter as usize) {
            *slot = symbol;
        }
        symbol
    }

    /// Interns all symbols of another table. The result has each one's symbol here, by its index there.
    pub fn adopt(&mut self, other: &SymbolTable) -> Vec<Symbol> {
        let adopted = |&symbol: &Symbol| if symbol.is_reserved() { symbol } else { self.intern(other.name(symbol)) };
        other.symbols.iter().map(adopted).collect()
    }

    pub fn letters(&mut self, text: &str) -> Vec<Symbol> {
        text.chars().map(|letter| self.letter(letter)).collect()
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        if name.is_empty() {
            return Some(Symbol::EPSILON);
        }
        self.names.get_index_of(name).map(|index| self.symbols[index + RESERVED_NAMES.len()])
    }

    #[inline]
    pub fn find_letter(&self, letter: char) -> Option<Symbol> {
        let tabled = self.by_letter.get(letter as usize).copied().filter(|&symbol| symbol != Symbol::EPSILON);
        tabled.or_else(|| self.find(letter.encode_utf8(&mut [0; 4])))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol.index().checked_sub(RESERVED_NAMES.len()) {
            Some(index) => &self.names[index],
            None => RESERVED_NAMES[symbol.index()],
        }
    }

    /// What a user sees of a symbol in a word: nothing of a flag, and `?` for a wildcard.
    pub fn visible_name(&self, symbol: Symbol) -> &str {
        match symbol {
            _ if symbol.is_flag() => "",
            _ if symbol.is_wildcard() => "?",
            _ => self.name(symbol),
        }
    }

    pub fn spell(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.visible_name(symbol)).collect()
    }

    pub fn flag(&self, symbol: Symbol) -> Option<Flag<'_>> {
        symbol.is_flag().then(|| Flag::parse(self.name(symbol))).flatten()
    }

    /// Every symbol, reserved ones first, by `Symbol::index`.
    pub fn all(&self) -> &[Symbol] {
        &self.symbols
    }
}
