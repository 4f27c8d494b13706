//! Replace rules and restrictions into the plan. A rule is one node, whose inputs are its parts in a row.

use crate::Dialect;
use crate::automaton::Side;
use crate::compile::effects::{Action, Effect};
use crate::compile::files::Network;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::operators::{Binary, Heading, Unary};
use crate::plan::{MappingShape, NodeId, Op, RuleShape};
use crate::syntax::regex::{Expr, Kind, Mapping, ReplaceRule, Replacement, RuleContext};

/// Lowers an expression within a rule.
type LowerPart = fn(&mut Lowering, &Expr) -> NodeId;

/// Collects the inputs of a rule's node.
struct Operands<'l> {
    lowering: &'l mut Lowering,
    lower_part: LowerPart,
    nodes: Vec<NodeId>,
}

pub fn restriction(
    lowering: &mut Lowering,
    centre: &Expr,
    contexts: &[RuleContext],
    span: Span,
    lower_part: LowerPart,
) -> NodeId {
    let mut operands = Operands { nodes: vec![lower_part(lowering, centre)], lowering, lower_part };
    operands.add_contexts(contexts);
    operands.lowering.plan.add(Op::Restrict, operands.nodes, span)
}

/// Rules that apply in parallel.
pub fn rules(lowering: &mut Lowering, rules: &[ReplaceRule], span: Span, lower_part: LowerPart) -> Reported<NodeId> {
    let mut operands = Operands { lowering, lower_part, nodes: Vec::new() };
    let shapes = rules.iter().map(|rule| operands.add_rule(rule)).collect::<Reported<Vec<_>>>()?;
    let inputs = operands.nodes;

    let arrows = rules.iter().flat_map(|rule| &rule.mappings).map(|mapping| mapping.arrow);
    let directed: Vec<_> = arrows.clone().filter_map(|arrow| arrow.directed).collect();
    if directed.iter().any(|other| other.from_right != directed[0].from_right) {
        return Err(Report::error(span, "parallel rules cannot go from the left and from the right at once"));
    }
    if lowering.dialect() == Dialect::Foma && arrows.clone().any(|arrow| arrow.optional) {
        let lost = lowering.plan.add(Op::LostInFoma(shapes.clone()), inputs.clone(), span);
        let networks = vec![Network::nameless(lost)];
        lowering.effects.push(Effect { action: Action::WarnOfLoss, networks, path: None, span });
    }
    Ok(lowering.plan.add(Op::Replace(shapes), inputs, span))
}

impl Operands<'_> {
    fn lower(&mut self, expr: &Expr) -> NodeId {
        (self.lower_part)(self.lowering, expr)
    }

    fn add_rule(&mut self, rule: &ReplaceRule) -> Reported<RuleShape> {
        let mappings = rule.mappings.iter().map(|mapping| self.add_mapping(mapping)).collect::<Reported<_>>()?;
        let first_context = self.nodes.len();
        self.add_contexts(&rule.contexts);
        let sides = rule.contexts.iter().flat_map(|context| [&context.left, &context.right]);
        for (node, side) in self.nodes[first_context..].iter_mut().zip(sides) {
            if self.lowering.dialect() == Dialect::Hfst && names_edge(side) {
                *node = self.lowering.plan.add(Op::EdgeAmongWildcards, vec![*node], side.span);
            }
        }
        // HFST's `<-` is the inverse of `->`, contexts and all; foma keeps them where they are.
        let is_inverted = self.lowering.dialect() == Dialect::Hfst && rule.mappings[0].arrow.heading == Heading::Up;
        let side = |on_output: bool| if on_output != is_inverted { Side::Lower } else { Side::Upper };
        let context_sides = (side(rule.sides.left_on_output), side(rule.sides.right_on_output));
        Ok(RuleShape { mappings, contexts: rule.contexts.len(), context_sides })
    }

    fn add_contexts(&mut self, contexts: &[RuleContext]) {
        for context in contexts {
            let both = [self.lower(&context.left), self.lower(&context.right)];
            self.nodes.extend(both);
        }
    }

    /// Adds the centre, which pairs a match with its replacement, and then what is matched on each side that is read.
    fn add_mapping(&mut self, mapping: &Mapping) -> Reported<MappingShape> {
        let span = mapping.left.span;
        let heading = mapping.arrow.heading;
        let left = self.lower(&mapping.left);
        let mut right = left;
        let mut matched = &mapping.left;
        let centre = match &mapping.right {
            Replacement::With(expr) => {
                right = self.lower(expr);
                if heading == Heading::Up {
                    matched = expr;
                }
                self.lowering.plan.chain(Binary::Cross, vec![left, right], span)
            }
            _ if heading != Heading::Down => {
                return Err(Report::error(span, "this arrow needs an expression on each side"));
            }
            Replacement::Around(before, after) => {
                let before = self.insertion(before, span);
                let after = self.insertion(after, span);
                let kept = self.lowering.plan.unary(Unary::Upper, left, span);
                self.lowering.plan.chain(Binary::Concat, vec![before, kept, after], span)
            }
            Replacement::Itself => left,
        };
        match heading {
            Heading::Down => self.nodes.extend([centre, left]),
            Heading::Up => self.nodes.extend([centre, right]),
            Heading::Both => self.nodes.extend([centre, left, right]),
        }
        if matches!(matched.kind, Kind::Epsilon | Kind::Unary(Unary::Repeat(0, _), _)) {
            let message = "the empty string is replaced any number of times in foma, and once in HFST";
            let warning = Report::warning(Lint::Dialect, matched.span, message);
            self.lowering.reports.add(warning.help("`[..]` or `[. … .]` means once in both"));
        }
        Ok(MappingShape {
            arrow: mapping.arrow,
            dotted: matches!(matched.kind, Kind::Dotted(_)) || self.lowering.dialect() == Dialect::Hfst,
            marks_up: matches!(mapping.right, Replacement::Around(..)),
        })
    }

    fn insertion(&mut self, mark: &Expr, span: Span) -> NodeId {
        let sides = vec![self.lowering.plan.epsilon(span), self.lower(mark)];
        self.lowering.plan.chain(Binary::Cross, sides, span)
    }
}

fn names_edge(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Boundary) || expr.children().into_iter().any(names_edge)
}
