//! Looks for mistakes in a grammar.
//!
//! Most are found by any compilation. The rest are looked for only here, as they need the compiled parts or are often
//! meant: `rule_use` finds rules that never apply, and `audits` reads the entries and the result. `lost_entries`
//! finds those that are in no word, by an `entry_graph` for each of the `conditions`.

mod audits;
mod conditions;
mod entry_graph;
mod lost_entries;
mod rule_use;

use std::path::Path;

use crate::compiler::owned_paths;
use crate::{Compiler, Diagnostic, Error};

impl Compiler {
    /// All the errors and warnings about a grammar, with any errors last. They are a result like any other.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().source("a.lexc", "Multichar_Symbols +Pl\nLEXICON Root\ncat # ;");
    /// assert_eq!(compiler.check(["a.lexc"])?[0].lint, Some("unused-symbol"));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn check<P: AsRef<Path>>(&self, files: impl IntoIterator<Item = P>) -> Result<Vec<Diagnostic>, Error> {
        let (mut compiler, files) = self.resolve(owned_paths(files))?;
        compiler.options.keeps_entries = true;
        compiler.options.is_checking = true;
        let audited = compiler.with_grammar(&files, |grammar| {
            // This comes first, so that the build finds the parts that it has computed.
            let idle_rules = rule_use::idle_rules(grammar)?;
            grammar.build()?;
            let fst = grammar.value_of(grammar.root)?;
            let reports = [idle_rules, audits::all(grammar, &fst), lost_entries::all(grammar, &fst)?].concat();
            grammar.reports.add_all(reports);
            Ok(grammar.reports.take())
        });
        match audited {
            Err(ref error @ Error::Grammar(ref errors)) => Ok([error.warnings(), errors].concat()),
            other => other,
        }
    }
}
