//! The nodes of a plan, and the ways to add one.

use std::hash::Hash;
use std::sync::Arc;

use hashbrown::HashMap;

use super::node::{Node, NodeId};
use super::op::{Op, Shared};
use super::resources::Resources;
use crate::Dialect;
use crate::automaton::{Algebra, Fst, Side, Symbol, SymbolTable};
use crate::calculus::two_level::Growth;
use crate::diagnostic::{Report, Span};
use crate::interop::foma::Unread;
use crate::operators::{Binary, Unary};
use crate::support::fingerprint::Fingerprint;
use crate::transducer::Transducer;

pub struct Plan {
    /// All nodes share this table.
    pub symbols: SymbolTable,
    pub dialect: Dialect,
    pub algebra: Algebra,
    pub resources: Resources,

    /// By the place of a file of two-level rules, the name of each rule.
    pub rule_names: HashMap<Span, Vec<Span>>,
    pub(super) nodes: Vec<Node>,
    by_hash: HashMap<u128, NodeId>,
    /// The results that earlier runs left.
    pub(super) values: HashMap<NodeId, Arc<Fst>>,
}

impl Plan {
    /// `max_bytes` is the most that one automaton may take.
    pub fn new(dialect: Dialect, max_bytes: usize, resources: Resources) -> Plan {
        Plan {
            symbols: SymbolTable::default(),
            dialect,
            algebra: Algebra { max_bytes, ..Algebra::default().matching_flags(dialect == Dialect::Foma) },
            resources,

            rule_names: HashMap::new(),
            nodes: Vec::new(),
            by_hash: HashMap::new(),
            values: HashMap::new(),
        }
    }

    /// The error for what is written at `span`, when it outgrows the memory limit.
    pub fn too_large(&self, span: Span) -> Box<Report> {
        let megabytes = self.algebra.max_bytes >> 20;
        Report::error(span, format!("an automaton for this grows too large for the memory limit of {megabytes} MB"))
            .help("simplify it, or raise the limit with `--max-memory`")
    }

    /// The same for the two-level rules of the file at `span`.
    pub(super) fn rules_too_large(&self, span: Span, growth: &Growth) -> Box<Report> {
        let names = self.rule_names.get(&span).map_or(&[][..], Vec::as_slice);
        let mut blamed = growth.rules.iter().filter_map(|&rule| names.get(rule).copied());
        let Some(worst) = blamed.next() else { return self.too_large(span) };
        let megabytes = self.algebra.max_bytes >> 20;
        let mut message = format!(
            "the lexicon through the rules grows too large for the memory limit of {megabytes} MB, most of all by this rule"
        );
        if !growth.cycle.is_empty() {
            let [upper, lower] =
                [Side::Upper, Side::Lower].map(|side| self.symbols.spell(growth.cycle.iter().map(|arc| arc.on(side))));
            message += &format!(" and the lexicon's loop over `{upper}:{lower}`");
        }
        let report =
            blamed.fold(Report::error(worst, message), |report, next| report.see(next, "and then by this one"));
        report.help("shorten the contexts that reach far, or raise the limit with `--max-memory`")
    }

    pub fn add_with_symbols(&mut self, op: Op, inputs: Vec<NodeId>, symbols: Vec<Symbol>, span: Span) -> NodeId {
        let mut fingerprint = Fingerprint::default();
        (self.dialect, &op, inputs.len()).hash(&mut fingerprint);
        for &input in &inputs {
            self.hash(input).hash(&mut fingerprint);
        }
        for &symbol in &symbols {
            (symbol.is_reserved(), self.symbols.name(symbol)).hash(&mut fingerprint);
        }
        let hash = fingerprint.digest();
        *self.by_hash.entry(hash).or_insert_with(|| {
            self.nodes.push(Node { op, inputs, symbols, hash, span, name: None });
            NodeId(self.nodes.len() as u32 - 1)
        })
    }

    pub fn add(&mut self, op: Op, inputs: Vec<NodeId>, span: Span) -> NodeId {
        self.add_with_symbols(op, inputs, Vec::new(), span)
    }

    /// Each comes after its inputs.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn hash(&self, node: NodeId) -> u128 {
        self.nodes[node.index()].hash
    }

    pub fn op(&self, node: NodeId) -> &Op {
        &self.nodes[node.index()].op
    }

    pub fn inputs(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node.index()].inputs
    }

    pub fn symbols_of(&self, node: NodeId) -> &[Symbol] {
        &self.nodes[node.index()].symbols
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.index()].span
    }

    pub fn name_of(&self, node: NodeId) -> Option<&str> {
        self.nodes[node.index()].name.as_deref()
    }

    /// Each symbol that an expression has, and where.
    pub fn mentions(&self) -> impl Iterator<Item = (Symbol, Span)> {
        self.nodes.iter().flat_map(|node| node.symbols.iter().map(|&symbol| (symbol, node.span)))
    }

    /// Names a node for `--timings`.
    pub fn name(&mut self, node: NodeId, name: &str) {
        self.nodes[node.index()].name.get_or_insert_with(|| name.to_owned());
    }

    /// A transducer from a file, without its attachments.
    pub fn import(&mut self, transducer: &Transducer, span: Span) -> NodeId {
        let fst = transducer.fst_over(&mut self.symbols);
        self.given(fst, span)
    }

    pub fn import_unread(&mut self, network: Unread, span: Span) -> NodeId {
        let hash = Fingerprint::of(network.text());
        let translation = self.symbols.adopt(&network.symbols);
        let read = move || Some(network.read()?.fst.renamed(|symbol| translation[symbol.index()]));
        self.add(Op::Unread(Shared::new(Box::new(read), hash)), Vec::new(), span)
    }

    /// An automaton over the plan's symbols. It need not be minimal.
    pub fn given(&mut self, fst: Fst, span: Span) -> NodeId {
        let hash = Fingerprint::of(crate::interop::net::write(&[("", &fst)], &self.symbols));
        self.add(Op::Given(Shared::new(fst, hash)), Vec::new(), span)
    }

    pub fn path(&mut self, pairs: impl IntoIterator<Item = (Symbol, Symbol)>, span: Span) -> NodeId {
        self.flat_path(pairs.into_iter().flat_map(|(upper, lower)| [upper, lower]).collect(), span)
    }

    /// `symbols` are upper and lower by turns.
    fn flat_path(&mut self, symbols: Vec<Symbol>, span: Span) -> NodeId {
        self.add_with_symbols(Op::Paths(vec![symbols.len()]), Vec::new(), symbols, span)
    }

    pub fn string(&mut self, symbols: &[Symbol], span: Span) -> NodeId {
        self.path(symbols.iter().map(|&symbol| (symbol, symbol)), span)
    }

    pub fn letters(&mut self, text: &str, span: Span) -> NodeId {
        let symbols = self.symbols.letters(text);
        self.string(&symbols, span)
    }

    pub fn symbol(&mut self, name: &str, span: Span) -> NodeId {
        let symbol = self.symbols.intern(name);
        self.string(&[symbol], span)
    }

    pub fn epsilon(&mut self, span: Span) -> NodeId {
        self.string(&[], span)
    }

    pub fn nothing(&mut self, span: Span) -> NodeId {
        self.add(Op::Paths(Vec::new()), Vec::new(), span)
    }

    pub fn unary(&mut self, op: Unary, operand: NodeId, span: Span) -> NodeId {
        if op == Unary::Repeat(1, Some(1)) { operand } else { self.add(Op::Unary(op), vec![operand], span) }
    }

    pub fn weighted(&mut self, operand: NodeId, weight: f32, span: Span) -> NodeId {
        self.add(Op::Weighted(weight.to_bits()), vec![operand], span)
    }

    /// Each is applied to the lower side of those before it.
    pub fn cascade_past_flags(&mut self, steps: &[NodeId], span: Span) -> NodeId {
        let composed =
            steps.iter().copied().reduce(|above, step| self.add(Op::ComposePastFlags, vec![above, step], span));
        composed.unwrap_or_else(|| self.nothing(span))
    }

    /// Applies `op` from the left. Plain strings are joined at once, which spares an automaton for each.
    pub fn chain(&mut self, op: Binary, operands: Vec<NodeId>, span: Span) -> NodeId {
        match (op, &operands[..]) {
            (_, &[only]) => only,
            (Binary::Union, _) => self.union(operands, span),
            (Binary::Concat, _) => self.concat(&operands, span),
            _ => {
                let combined = operands.into_iter().reduce(|left, right| self.binary(op, left, right, span));
                combined.unwrap_or_else(|| self.nothing(span))
            }
        }
    }

    fn binary(&mut self, op: Binary, left: NodeId, right: NodeId, span: Span) -> NodeId {
        if let (Binary::Cross, Some(upper), Some(lower)) = (op, self.only_path(left), self.only_path(right)) {
            let side = |path: &[Symbol], offset: usize| -> Vec<Symbol> {
                path.iter().skip(offset).step_by(2).copied().filter(|&symbol| symbol != Symbol::EPSILON).collect()
            };
            return self.aligned(&side(upper, 0), &side(lower, 1), span);
        }
        // A step of a cascade is known by its rule.
        let span = if op == Binary::Compose { self.nodes[right.index()].span } else { span };
        self.add(Op::Binary(op), vec![left, right], span)
    }

    /// Pairs two strings from the left.
    pub fn aligned(&mut self, upper: &[Symbol], lower: &[Symbol], span: Span) -> NodeId {
        let at = |side: &[Symbol], index: usize| side.get(index).copied().unwrap_or(Symbol::EPSILON);
        self.path((0..upper.len().max(lower.len())).map(|index| (at(upper, index), at(lower, index))), span)
    }

    /// Short ones only, or definitions that double one another would double the plan too.
    fn only_path(&self, node: NodeId) -> Option<&[Symbol]> {
        let Node { op, symbols, .. } = &self.nodes[node.index()];
        matches!(op, Op::Paths(lengths) if lengths.len() == 1 && symbols.len() <= 512).then_some(symbols)
    }

    fn union(&mut self, operands: Vec<NodeId>, span: Span) -> NodeId {
        let mut symbols = Vec::new();
        let mut lengths = Vec::new();
        let mut parts = Vec::new();
        for operand in operands {
            match self.only_path(operand) {
                Some(path) => {
                    symbols.extend(path);
                    lengths.push(path.len());
                }
                None => parts.push(operand),
            }
        }
        if !lengths.is_empty() || parts.is_empty() {
            parts.push(self.add_with_symbols(Op::Paths(lengths), Vec::new(), symbols, span));
        }
        if let [only] = parts[..] { only } else { self.add(Op::Binary(Binary::Union), parts, span) }
    }

    fn concat(&mut self, operands: &[NodeId], span: Span) -> NodeId {
        let mut symbols = Vec::new();
        let mut parts = Vec::new();
        for &operand in operands {
            if let Some(path) = self.only_path(operand) {
                symbols.extend(path);
                continue;
            }
            if !symbols.is_empty() {
                parts.push(self.flat_path(std::mem::take(&mut symbols), span));
            }
            parts.push(operand);
        }
        if !symbols.is_empty() || parts.is_empty() {
            parts.push(self.flat_path(symbols, span));
        }
        if let [only] = parts[..] { only } else { self.add(Op::Binary(Binary::Concat), parts, span) }
    }
}
