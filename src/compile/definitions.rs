//! The named networks and functions that are in scope.

use std::rc::Rc;

use hashbrown::HashMap;
use indexmap::IndexMap;

use crate::automaton::Symbol;
use crate::plan::NodeId;
use crate::syntax::regex::{Expr, Scope};

/// The names in its body get their meaning when it is called.
pub struct Function {
    pub parameters: Vec<String>,
    pub body: Expr,
}

/// foma's own functions.
pub const BUILT_IN: [&str; 21] = [
    "_eq",
    "_allfinal",
    "_close",
    "_isunambiguous",
    "_isidentity",
    "_isfunctional",
    "_notid",
    "_lm",
    "_loweruniq",
    "_loweruniqeps",
    "_unambpart",
    "_ambpart",
    "_ambdom",
    "_marktail",
    "_addfinalloop",
    "_addnonfinalloop",
    "_addloop",
    "_addsink",
    "_leftrewr",
    "_flatten",
    "_sublabel",
];

#[derive(Clone, Default)]
pub struct Definitions {
    networks: IndexMap<String, NodeId>,
    functions: HashMap<String, Vec<Rc<Function>>>,
    /// The classes of symbols that a merge fills.
    pub lists: IndexMap<Symbol, NodeId>,
    /// The results of calls since the last change, so that nested calls do not take exponential time.
    pub calls: HashMap<(String, Vec<NodeId>), NodeId>,
    /// The parameters of the function that is being called, with their values.
    pub arguments: Vec<(String, NodeId)>,
    /// How deep the expression that is being lowered lies, in its own text and in those of its callers.
    pub depth: usize,
}

impl Definitions {
    pub fn define(&mut self, name: &str, node: NodeId) {
        self.networks.insert(name.to_owned(), node);
        self.calls.clear();
    }

    pub fn define_function(&mut self, name: String, function: Function) {
        let overloads = self.functions.entry(name).or_default();
        overloads.retain(|known| known.parameters.len() != function.parameters.len());
        overloads.push(Rc::new(function));
        self.calls.clear();
    }

    pub fn undefine(&mut self, name: &str) {
        self.networks.shift_remove(name);
        self.functions.remove(name);
        self.calls.clear();
    }

    pub fn network(&self, name: &str) -> Option<NodeId> {
        let argument = self.arguments.iter().find(|(parameter, _)| parameter == name);
        argument.map(|&(_, node)| node).or_else(|| self.networks.get(name).copied())
    }

    pub fn function(&self, name: &str, arguments: usize) -> Option<Rc<Function>> {
        self.functions.get(name)?.iter().find(|function| function.parameters.len() == arguments).cloned()
    }

    pub fn networks(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.networks.iter().map(|(name, &node)| (name.as_str(), node))
    }

    pub fn into_names(self) -> impl Iterator<Item = String> {
        self.networks.into_keys()
    }
}

impl Scope for Definitions {
    fn is_function(&self, name: &str) -> bool {
        self.functions.contains_key(name) || BUILT_IN.contains(&name)
    }

    fn is_defined(&self, name: &str) -> bool {
        self.networks.contains_key(name)
    }
}
