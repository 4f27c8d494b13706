//! The feasible pairs of a two-level grammar: those in its Alphabet, and those that its rules spell out.

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::variables::{Bindings, members};
use crate::automaton::{Alphabet, Symbol, SymbolTable};
use crate::calculus::two_level::{EDGE, PairId};
use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::twolc::{Expr, Pair, Rule, Tree};
use crate::syntax::unescape;

pub struct Feasible<'a> {
    pairs: IndexSet<(Symbol, Symbol)>,
    /// What each word of the grammar stands for: one symbol, or those of a set.
    meanings: HashMap<&'a str, Vec<Symbol>>,
    set_names: Vec<&'a str>,
    diacritics: Vec<Symbol>,
}

fn is_open(side: &str) -> bool {
    side.is_empty() || side == "?"
}

fn each_pair<'a>(expr: &Expr<'a>, visit: &mut impl FnMut(Pair<'a>)) {
    match expr {
        Expr::Pair(pair, _) => visit(*pair),
        Expr::Apply(_, operands) => operands.iter().for_each(|operand| each_pair(operand, visit)),
    }
}

fn each_pair_of_rule<'a>(rule: &Rule<'a>, bindings: &Bindings<'a>, mut visit: impl FnMut(Pair<'a>)) {
    let contexts = rule.contexts.iter().chain(&rule.exceptions).flat_map(|(left, right)| [left, right]);
    contexts.chain([&rule.centre]).for_each(|expr| each_pair(expr, &mut |pair| visit(bindings.apply(pair))));
}

impl<'a> Feasible<'a> {
    pub fn new(tree: &Tree<'a>, rules: &[(&Rule<'a>, Bindings<'a>)], table: &mut SymbolTable) -> Reported<Self> {
        let mut symbol = |word: &str| match word {
            "0" => Symbol::EPSILON,
            ".#." => Symbol::BOUNDARY,
            _ => table.intern(&unescape(word, '%')),
        };
        let pairs = IndexSet::from([(Symbol::BOUNDARY, Symbol::BOUNDARY), (Symbol::IDENTITY, Symbol::IDENTITY)]);
        let diacritics: Vec<Symbol> = tree.diacritics.iter().map(|word| symbol(word)).collect();
        let mut feasible = Feasible {
            pairs,
            meanings: HashMap::new(),
            set_names: tree.sets.iter().map(|(name, _)| *name).collect(),
            diacritics,
        };
        for (name, _) in &tree.sets {
            feasible.meanings.insert(name, members(&tree.sets, name).into_iter().flatten().map(&mut symbol).collect());
        }
        let mut mentioned = Vec::new();
        for &(pair, span) in &tree.alphabet {
            if is_open(pair.upper) || pair.lower.is_some_and(is_open) {
                return Err(Report::error(span, "a pair in the Alphabet needs both its sides")
                    .help("write `%:` for a colon, `%?` for a question mark"));
            }
            feasible.pairs.insert((symbol(pair.upper), symbol(pair.lower.unwrap_or(pair.upper))));
        }
        tree.definitions.iter().for_each(|(_, expr)| each_pair(expr, &mut |pair| mentioned.push(pair)));
        rules.iter().for_each(|(rule, bindings)| each_pair_of_rule(rule, bindings, |pair| mentioned.push(pair)));
        let is_set = |word: &str| tree.sets.iter().any(|set| set.0 == word);
        for Pair { upper, lower } in mentioned {
            if lower.is_none() && tree.definitions.iter().any(|definition| definition.0 == upper) {
                continue;
            }
            let sides = [upper, lower.unwrap_or(upper)].map(|word| {
                let is_symbol = !is_open(word) && !is_set(word);
                is_symbol.then(|| feasible.meanings.entry(word).or_insert_with(|| vec![symbol(word)])[0])
            });
            if let [Some(upper), Some(lower)] = sides
                && upper != Symbol::BOUNDARY
                && lower != Symbol::BOUNDARY
            {
                feasible.pairs.insert((upper, lower));
            }
        }
        feasible.pairs.retain(|(upper, _)| !feasible.diacritics.contains(upper));
        feasible.pairs.extend(feasible.diacritics.iter().map(|&diacritic| (diacritic, Symbol::EPSILON)));
        Ok(feasible)
    }

    pub fn pairs(&self) -> Vec<(Symbol, Symbol)> {
        self.pairs.iter().copied().collect()
    }

    pub fn alphabet(&self) -> Alphabet {
        self.pairs.iter().flat_map(|&(upper, lower)| [upper, lower]).collect()
    }

    /// Whether both sides are sets.
    pub fn is_of_sets(&self, pair: Pair<'a>) -> bool {
        [Some(pair.upper), pair.lower].iter().all(|side| side.is_some_and(|name| self.set_names.contains(&name)))
    }

    /// The feasible pairs that `pair` stands for.
    pub fn matching(&self, pair: Pair<'a>, span: Span) -> Reported<Vec<PairId>> {
        let (upper, lower) = (pair.upper, pair.lower.unwrap_or(pair.upper));
        let admits = |word: &str, symbol: Symbol| is_open(word) || self.meanings[word].contains(&symbol);
        let is_match = |&(above, below): &(Symbol, Symbol)| {
            admits(upper, above) && (admits(lower, below) || (pair.lower.is_none() && self.diacritics.contains(&above)))
        };
        let mut found: Vec<PairId> =
            self.pairs.iter().zip(0..).filter(|(pair, _)| is_match(pair)).map(|(_, id)| id).collect();
        // A bare `#` is the edge of the word as well as a symbol.
        if (upper == "#" || upper == ".#.")
            && (is_open(lower) || lower == upper || lower == "0")
            && !found.contains(&EDGE)
        {
            found.insert(0, EDGE);
        }
        if found.is_empty() {
            let written = pair.lower.map_or(upper.to_owned(), |lower| format!("{upper}:{lower}"));
            let report = Report::error(span, format!("no pair in the Alphabet matches `{written}`"));
            return Err(report.help("declare the pairs that it should stand for"));
        }
        Ok(found)
    }

    /// The pairs of the diacritics that `rule` does not mention.
    pub fn unseen_by(&self, rule: &Rule<'a>, bindings: &Bindings<'a>) -> Vec<PairId> {
        let mut unseen = self.diacritics.clone();
        each_pair_of_rule(rule, bindings, |pair| {
            unseen.retain(|diacritic| self.meanings.get(pair.upper).is_none_or(|symbols| !symbols.contains(diacritic)));
        });
        unseen
            .iter()
            .filter_map(|&diacritic| self.pairs.get_index_of(&(diacritic, Symbol::EPSILON)))
            .map(|id| id as PairId)
            .collect()
    }
}
