//! Writes a transducer in canonical form as a `.lmt` file. What lookup would work out again for each word is worked
//! out here: `steps` folds ε arcs away, and `guards` looks ahead.

mod actions;
mod codes;
mod encode;
mod guards;
mod nodes;
mod steps;

use actions::Actions;
use codes::Codes;
use encode::{strings, words};
use steps::Steps;

use super::header::{
    self, CHECKSUM_AT, FOMA, MAGIC, TAGGER, TAGGER_OF_VERSION_3, TURKIC_CASING, USUAL_CASING, WEIGHTED,
};
use crate::Dialect;
use crate::automaton::{Fst, Outcome, Side, Symbol, SymbolTable};
use crate::support::casing::Casing;
use crate::support::host::Host;
use crate::transducer::Transducer;

/// Each version with the first release that reads it.
const PLAIN: (u32, &[u8; 12]) = (1, b"0.1.0\0\0\0\0\0\0\0");
const TRAINED_2: (u32, &[u8; 12]) = (2, b"0.2.0\0\0\0\0\0\0\0");
const TRAINED_3: (u32, &[u8; 12]) = (3, b"0.3.0\0\0\0\0\0\0\0");

/// A symbol's number in the file, where the mark, which no finished transducer has, takes none.
fn number(symbol: Symbol) -> u32 {
    (symbol.index() - usize::from(!symbol.is_reserved())) as u32
}

struct Written {
    /// In the order of `header::Part`.
    parts: [Vec<u8>; 9],
    origins: [Vec<u8>; 2],
}

fn table(fst: &Fst, symbols: &SymbolTable, dialect: Dialect, input: Side) -> Outcome<Written> {
    let codes = Codes::new(fst, symbols, input);
    let mut actions = Actions::new(fst, symbols, dialect, input);
    let steps = Steps::new(fst, input, &codes, &mut actions);
    let order = steps.reachable();
    let list = actions.list(order.iter().flat_map(|&state| steps.of(state)).map(|step| step.action))?;
    let laid_out = nodes::lay_out(&steps, &order, &list)?;
    let parameters = laid_out.parameters.into_iter().chain([list.first_flagged, actions.feature_count()]);
    let [page_index, pages, multichars] = codes.letters(fst, symbols, dialect);
    Ok(Written {
        parts: [
            words(parameters),
            page_index,
            pages,
            multichars,
            laid_out.nodes,
            laid_out.guards,
            list.entries,
            list.texts,
            list.flags,
        ],
        origins: [words(codes.symbols().map(number)), words(list.origins.into_iter().flatten().map(number))],
    })
}

/// Most source languages cannot say what the small form of `I` is, so the share of `ı` among the letters decides.
fn casing_property(fst: &Fst, symbols: &SymbolTable) -> u32 {
    /// Where fewer than one arc in so many reads it, it is a foreign letter.
    const RAREST: usize = 300;
    let count = |name: &str| match symbols.find(name) {
        Some(letter) => fst.all_arcs().iter().filter(|arc| arc.lower == letter).count(),
        None => 0,
    };
    match count("ı") {
        0 => 0,
        dotless if RAREST * dotless < fst.all_arcs().len() => USUAL_CASING,
        dotless if Casing::by_counts(dotless, count("i")) == Casing::Usual => USUAL_CASING,
        _ => TURKIC_CASING,
    }
}

pub fn write(transducer: &Transducer, host: &dyn Host) -> Outcome<Vec<u8>> {
    let Transducer { fst, symbols, attachments, .. } = transducer;
    let dialect = transducer.dialect;
    let tables = host.map_in_parallel(&[Side::Lower, Side::Upper], |&input| table(fst, symbols, dialect, input));
    let tables = tables.into_iter().collect::<Outcome<Vec<Written>>>()?;
    let names = strings(fst.alphabet().symbols().iter().map(|&symbol| symbols.name(symbol).as_bytes()));
    let attached = strings(attachments.iter().flat_map(|attachment| [attachment.name.as_bytes(), &attachment.content]));
    let common = [&names, &attached].into_iter().chain(&tables[1].origins);
    let sections: Vec<&Vec<u8>> = common.chain(tables.iter().flat_map(|table| &table.parts)).collect();

    let mut places = Vec::new();
    let mut length = header::LENGTH;
    for section in &sections {
        let start = length.next_multiple_of(16);
        places.push(start);
        length = start + section.len();
    }
    let mut properties = casing_property(fst, symbols);
    if fst.is_weighted() {
        properties |= WEIGHTED;
    }
    if dialect == Dialect::Foma {
        properties |= FOMA;
    }
    let mut file = Vec::with_capacity(length);
    file.extend(MAGIC);
    let (version, release) = match attachments.iter().find(|attachment| attachment.name == TAGGER) {
        Some(tagger) if tagger.content.starts_with(TAGGER_OF_VERSION_3) => TRAINED_3,
        Some(_) => TRAINED_2,
        None => PLAIN,
    };
    file.extend(version.to_le_bytes());
    file.extend(release);
    // The checksum is filled in last.
    file.extend(words([0, properties]));
    file.extend((length as u64).to_le_bytes());
    file.extend(words([fst.state_count() as u32, fst.all_arcs().len() as u32]));
    for (section, &start) in sections.iter().zip(&places) {
        file.extend([start as u64, section.len() as u64].into_iter().flat_map(u64::to_le_bytes));
    }
    for (section, start) in sections.into_iter().zip(places) {
        file.resize(start, 0);
        file.extend_from_slice(section);
    }
    let checksum = header::checksum(&file);
    file[CHECKSUM_AT..CHECKSUM_AT + 4].copy_from_slice(&checksum.to_le_bytes());
    Ok(file)
}
