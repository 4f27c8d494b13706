//! Reads the transducer back from the generation table, which keeps every arc as it was.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::fields::u32_at;
use super::header::{Common, Direction, Header};
use super::{ACCEPT, Table};
use crate::Dialect;
use crate::automaton::{Arc, Fst, FstBuilder, NOT_FINAL, Symbol, SymbolTable};
use crate::transducer::{Attachment, Transducer};

/// `None` if the file is damaged.
pub fn recover(header: &Header, file: &[u8]) -> Option<Transducer> {
    let mut symbols = SymbolTable::default();
    let fst = automaton(header, file, &mut symbols)?;
    let dialect = if header.is_foma() { Dialect::Foma } else { Dialect::Hfst };
    let attachment = |(name, content)| Attachment::new(name, content);
    let attachments = header.attachments(file).map(attachment).collect();
    Some(Transducer { attachments, ..Transducer::new(fst, symbols, dialect) })
}

fn automaton(header: &Header, file: &[u8], names: &mut SymbolTable) -> Option<Fst> {
    let table = Table::new(header, file, Direction::Generate)?;
    let reserved = [Symbol::EPSILON, Symbol::UNKNOWN, Symbol::IDENTITY, Symbol::BOUNDARY];
    let symbols: Vec<Symbol> =
        reserved.into_iter().chain(header.symbols(file).map(|name| names.intern(name))).collect();
    let listed =
        |section, index: usize| symbols.get(u32_at(header.common(file, section), 4 * index)? as usize).copied();

    let mut fst = FstBuilder::new(symbols.iter().copied().collect());
    let mut offsets: IndexSet<u32, DefaultHashBuilder> = [table.root].into_iter().collect();
    let mut records = 0;
    while let Some(&offset) = offsets.get_index(fst.current_state() as usize) {
        let node = table.node(offset)?;
        let codes = table.codes(&node)?;
        // In a damaged file, nodes could overlap and so hold more records than the file has bytes.
        records += node.silent + codes.len();
        if records > file.len() {
            return None;
        }
        let mut final_weight = NOT_FINAL;
        for number in 0..node.silent + codes.len() {
            let record = table.record(&node, number)?;
            let action = table.action_number(record) as usize;
            let weight = Some(table.action(action as u32)?.weight).filter(|weight| weight.is_finite())?;
            if table.target(record) == ACCEPT {
                final_weight = weight;
                continue;
            }
            let lower = listed(Common::SymbolsOfActions, 2 * action + 1)?;
            let upper = match number.checked_sub(node.silent) {
                _ if lower == Symbol::IDENTITY => lower,
                Some(keyed) => listed(Common::SymbolsOfCodes, codes[keyed] as usize)?,
                None => listed(Common::SymbolsOfActions, 2 * action)?,
            };
            let arc = Arc { upper, lower, weight, target: offsets.insert_full(table.target(record)).0 as u32 };
            fst.push(Some(arc).filter(Arc::is_well_formed)?);
        }
        fst.end_state(final_weight);
    }
    Some(fst.finish())
}
