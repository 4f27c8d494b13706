//! Looks for mistakes in a grammar.
//!
//! Most are found by any compilation. The rest are looked for only here, as they need the compiled parts or are often
//! meant: `rule_use` watches the plan run to find rules that never apply, and `audits` reads the entries and the result.

mod audits;
mod rule_use;

use std::path::Path;
use std::sync::Arc;

use crate::compiler::owned_paths;
use crate::{Compiler, Diagnostic, Error, builtin};
use rule_use::RuleUse;

impl Compiler {
    /// All the errors and warnings about a grammar, with any errors last. They are a result like any other.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().source("a.lexc", "Multichar_Symbols +Pl\nLEXICON Root\ncat # ;");
    /// assert_eq!(compiler.check(["a.lexc"])?[0].lint, Some("unused-symbol"));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn check<P: AsRef<Path>>(&self, files: impl IntoIterator<Item = P>) -> Result<Vec<Diagnostic>, Error> {
        let (mut compiler, files) = builtin::resolve(self, owned_paths(files));
        let rule_use = Arc::new(RuleUse::default());
        compiler.options.observer = Some(rule_use.clone());
        compiler.options.keeps_entries = true;
        // A step that comes from the cache is not observed.
        compiler.options.uses_cache = false;
        let audited = compiler.with_grammar(&files, |grammar| {
            grammar.build()?;
            let fst = grammar.value_of(grammar.root)?;
            let reports = [rule_use.idle_rules(grammar), audits::all(grammar, &fst)].concat();
            grammar.reports.add_all(reports);
            Ok(grammar.reports.take())
        });
        match audited {
            Err(ref error @ Error::Grammar(ref errors)) => Ok([error.warnings(), errors].concat()),
            other => other,
        }
    }
}
