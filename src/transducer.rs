//! What passes between readers, writers and operations: an automaton with all that belongs to it.

use hashbrown::HashMap;
use indexmap::IndexSet;

use crate::Dialect;
use crate::automaton::{Algebra, Arc, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::support::flag::FlagOp;

/// Flags that always fail. Each stands on one side only, and so stops only the lookup that reads that side.
pub const ONLY_ANALYSED: &str = "@R.DIRECTION.ANALYSIS@";
pub const ONLY_GENERATED: &str = "@R.DIRECTION.GENERATION@";

/// What travels with a model, such as its context rules or its stop list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attachment {
    pub name: String,
    /// Text, but for the weights of a trained model.
    pub content: Vec<u8>,
}

impl Attachment {
    /// That comes from the name of a file, and a copy under another name is still the same dictionary.
    pub fn states_only_language(&self) -> bool {
        self.content.starts_with(b"language\t") && !self.content.trim_ascii_end().contains(&b'\n')
    }

    pub fn new(name: &str, content: impl Into<Vec<u8>>) -> Attachment {
        Attachment { name: name.to_owned(), content: content.into() }
    }
}

/// A reader gives a transducer as its file has it. The compiler gives one that is minimal and in canonical form, and
/// that is what the writers expect.
#[derive(Clone)]
pub struct Transducer {
    pub fst: Fst,
    /// The names of the symbols on its arcs.
    pub symbols: SymbolTable,
    /// Decides what some flags do, and how a combining mark is read.
    pub dialect: Dialect,
    pub attachments: Vec<Attachment>,
    /// Its name in a file of several, such as saved definitions. Usually empty.
    pub name: String,
}

impl Transducer {
    pub fn new(fst: Fst, symbols: SymbolTable, dialect: Dialect) -> Transducer {
        Transducer { fst, symbols, dialect, attachments: Vec::new(), name: String::new() }
    }

    /// A minimal automaton with a symbol table of its own, in an order that depends on nothing but what it accepts.
    pub fn canonical(fst: &Fst, symbols: &SymbolTable, dialect: Dialect) -> Transducer {
        let (fst, symbols) = fst.canonical(symbols);
        Transducer::new(fst, symbols, dialect)
    }

    /// The same with another automaton over its symbols.
    pub fn with_fst(&self, fst: Fst) -> Transducer {
        Transducer {
            fst,
            symbols: self.symbols.clone(),
            dialect: self.dialect,
            attachments: self.attachments.clone(),
            name: self.name.clone(),
        }
    }

    /// Without weights and in canonical form. If it is deterministic, it becomes minimal too.
    pub fn for_foma(&self, algebra: Algebra) -> Outcome<Transducer> {
        let plain = self.fst.clone().reweighted(|_, _| 0.0).trimmed();
        let fst = if plain.is_deterministic() { algebra.optimize(plain)? } else { plain };
        Ok(Transducer { name: self.name.clone(), ..Transducer::canonical(&fst, &self.symbols, self.dialect) })
    }

    /// Its automaton with the symbols of another table, which gains those that it lacks.
    pub fn fst_over(&self, table: &mut SymbolTable) -> Fst {
        let translation = table.adopt(&self.symbols);
        self.fst.renamed(|symbol| translation[symbol.index()])
    }

    /// Its automaton without flags, and without the paths that they would stop. Those that are only analysed stay.
    pub fn obeying_flags(&self) -> Outcome {
        self.obeying_flags_but(ONLY_ANALYSED)
    }

    /// The same, where the flag `passed` stops nothing.
    pub fn obeying_flags_but(&self, passed: &str) -> Outcome {
        let algebra = Algebra::default();
        let Some(flag) = self.symbols.find(passed) else {
            return algebra.eliminate_flags(&self.fst, None, &self.symbols, self.dialect);
        };
        let both_ways = algebra.substitute_symbol(&self.fst, flag, &[Symbol::EPSILON])?;
        algebra.eliminate_flags(&both_ways, None, &self.symbols, self.dialect)
    }

    /// Whether analysis gets past the flags of a path.
    pub fn flags_allow(&self, arcs: &[Arc]) -> bool {
        let mut values: HashMap<&str, i32> = HashMap::new();
        let mut names = IndexSet::new();
        arcs.iter().filter_map(|arc| self.symbols.flag(arc.lower)).all(|flag| {
            let op = flag.op(self.dialect);
            let operand = match flag.value {
                Some(other) if op == FlagOp::Equal => values.get(other).copied().unwrap_or(0),
                Some(value) => names.insert_full(value).0 as i32 + 1,
                None => 0,
            };
            let value = values.entry(flag.feature).or_default();
            op.apply(*value, operand).map(|next| *value = next).is_some()
        })
    }

    pub fn has_one_sided_flags(&self) -> bool {
        self.fst.all_arcs().iter().any(|arc| arc.upper != arc.lower && (arc.upper.is_flag() || arc.lower.is_flag()))
    }

    /// Whether most of its `<tags>` are on the lower side, where they do not belong.
    pub fn has_tags_below(&self) -> bool {
        let is_tag =
            |&symbol: &Symbol| self.symbols.name(symbol).starts_with('<') && self.symbols.name(symbol).len() > 2;
        let tags: Vec<bool> = self.symbols.all().iter().map(is_tag).collect();
        let count = |side| self.fst.all_arcs().iter().filter(|arc| tags[arc.on(side).index()]).count();
        count(Side::Lower) > count(Side::Upper)
    }

    /// One side of a path, without its flags.
    pub fn spell(&self, arcs: &[Arc], side: Side) -> String {
        self.symbols.spell(arcs.iter().map(|arc| arc.on(side)))
    }
}
