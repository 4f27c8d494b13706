//! The two traditions of reading a grammar.

/// Whose meaning a construct gets where foma and HFST differ.
///
/// ```
/// let compiler = lemmaton::Compiler::new().dialect(lemmaton::Dialect::Foma).source("a.xfst", "regex ε a ;");
/// assert_eq!(compiler.compile(["a.xfst"])?.model.analyze("a")?.len(), 1);
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// As foma 0.10.
    Foma,
    /// As HFST 3.16.
    Hfst,
}
