//! foma's binaries, which are gzipped text: a list of symbols, then a line of numbers for each arc.

use std::fmt::Write as _;
use std::io::{Read, Write};

use hashbrown::HashMap;

use super::{Draft, att};
use crate::automaton::{Fst, Symbol, SymbolTable};

const GZIP_MAGIC: &[u8] = b"\x1F\x8B";
const MAGIC: &str = "##foma-net 1.0##\n";

pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_MAGIC) || bytes.starts_with(MAGIC.as_bytes())
}

/// The networks with their names, or what is wrong with the file.
pub fn read(bytes: &[u8], symbols: &mut SymbolTable, max_bytes: usize) -> Result<Vec<(String, Fst)>, String> {
    let mut text = String::new();
    let unpacked: Box<dyn Read> = if bytes.starts_with(GZIP_MAGIC) {
        Box::new(flate2::read::MultiGzDecoder::new(bytes))
    } else {
        Box::new(bytes)
    };
    unpacked
        .take(max_bytes as u64)
        .read_to_string(&mut text)
        .map_err(|cause| format!("it is damaged or truncated: {cause}"))?;
    if text.len() == max_bytes {
        return Err(format!(
            "it unpacks to more than the limit of {} MB, which `--max-memory` raises",
            max_bytes >> 20
        ));
    }
    let networks = text.strip_prefix(MAGIC).ok_or("it is gzipped, but it is not a foma binary")?.split(MAGIC);
    networks
        .map(|text| network(text, symbols).ok_or_else(|| "it is a damaged or truncated foma binary".to_owned()))
        .collect()
}

fn network(text: &str, symbols: &mut SymbolTable) -> Option<(String, Fst)> {
    let mut lines = text.strip_prefix("##props##\n").filter(|text| text.ends_with("##end##\n"))?.split('\n');
    let name = lines.next()?.splitn(13, ' ').nth(12).unwrap_or_default().to_owned();
    (lines.next()? == "##sigma##").then_some(())?;
    let (mut draft, mut numbered) = (Draft::starting_at(0), HashMap::new());
    numbered.insert(0, Symbol::EPSILON);
    for line in lines.by_ref().take_while(|line| *line != "##states##").filter(|line| !line.is_empty()) {
        let (number, name) = line.split_once(' ')?;
        // A line end as a symbol leaves its own line empty.
        let symbol = att::symbol(if name.is_empty() { "\n" } else { name }, symbols);
        numbered.insert(number.parse::<i64>().ok()?, symbol);
        draft.symbols.push(symbol);
    }
    let (mut state, mut numbers) = (0, Vec::new());
    for line in lines {
        numbers.clear();
        for number in line.split_ascii_whitespace() {
            numbers.push(number.parse::<i64>().ok()?);
        }
        // The first line of a state also has its number, and last whether it is final.
        let arc = match numbers[..] {
            [-1, ..] => return Some((name, draft.finish())),
            [source, ref arc @ .., is_final] if numbers.len() > 3 => {
                state = u64::try_from(source).ok()?;
                if is_final == 1 {
                    draft.set_final(state, 0.0);
                }
                arc
            }
            _ => &numbers[..],
        };
        match *arc {
            [.., -1] => {}
            [upper, .., target] if arc.len() <= 3 => {
                let label = (*numbered.get(&upper)?, *numbered.get(&arc[arc.len() - 2])?);
                draft.add_arc(state, u64::try_from(target).ok()?, label, 0.0);
            }
            _ => return None,
        }
    }
    None
}

/// Writes a transducer in canonical form. The format has no place for weights.
pub fn write(fst: &Fst, symbols: &SymbolTable) -> std::io::Result<Vec<u8>> {
    let finals = fst.states().filter(|&state| fst.is_final(state)).count();
    let lines = fst.states().map(|state| fst.arcs(state).len().max(1)).sum::<usize>() + 1;
    let (arity, arcs, states) = (if fst.is_acceptor() { 1 } else { 2 }, fst.all_arcs().len(), fst.state_count());
    let (paths, is_acyclic) = fst.path_count().map_or((-1, 0), |count| (i64::try_from(count).unwrap_or(-2), 1));
    let mut text =
        format!("{MAGIC}##props##\n{arity} {arcs} {states} {lines} {finals} {paths} 1 1 1 1 {is_acyclic} 2 lemmaton\n");
    text += "##sigma##\n0 @_EPSILON_SYMBOL_@\n";
    let wildcards = [Symbol::UNKNOWN, Symbol::IDENTITY];
    let listed = wildcards.iter().chain(fst.alphabet().symbols()).chain([&Symbol::BOUNDARY]).zip(1..);
    let is_used = |symbol: Symbol| fst.all_arcs().iter().any(|arc| arc.upper == symbol || arc.lower == symbol);
    let mut numbers = vec![0; symbols.all().len()];
    for (&symbol, number) in listed.filter(|(symbol, _)| {
        if symbol.is_wildcard() { fst.has_wildcards() } else { !symbol.is_reserved() || is_used(**symbol) }
    }) {
        numbers[symbol.index()] = number;
        let _ = writeln!(text, "{number} {}", symbols.name(symbol));
    }
    text += "##states##\n";
    for state in fst.states() {
        let is_final = u8::from(fst.is_final(state));
        let _ = if fst.arcs(state).is_empty() { writeln!(text, "{state} -1 -1 {is_final}") } else { Ok(()) };
        for (index, arc) in fst.arcs(state).iter().enumerate() {
            let (upper, lower, target) = (numbers[arc.upper.index()], numbers[arc.lower.index()], arc.target);
            let _ = if index == 0 {
                writeln!(text, "{state} {upper} {lower} {target} {is_final}")
            } else {
                writeln!(text, "{upper} {lower} {target}")
            };
        }
    }
    text += "-1 -1 -1 -1 -1\n##end##\n";
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes())?;
    packed.finish()
}
