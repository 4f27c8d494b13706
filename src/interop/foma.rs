//! foma's binaries, which are gzipped text: a list of symbols, then a line of numbers for each arc.

use std::fmt::Write as _;
use std::io::{Read, Write};
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashMap;

use super::draft::{Draft, binary_symbol};
use crate::Dialect;
use crate::automaton::{Symbol, SymbolTable};
use crate::support::digits::{numbers_in, push_number};
use crate::transducer::Transducer;

const GZIP_MAGIC: &[u8] = b"\x1F\x8B";
const MAGIC: &str = "##foma-net 1.0##\n";

pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_MAGIC) || bytes.starts_with(MAGIC.as_bytes())
}

/// A network of which only the head has been read. A script may load hundreds of definitions to use one.
pub struct Unread {
    pub name: String,
    pub symbols: SymbolTable,
    file: Arc<String>,
    place: Range<usize>,
}

impl Unread {
    pub fn text(&self) -> &str {
        &self.file[self.place.clone()]
    }

    /// Over a table like `self.symbols`. `None` if it is damaged.
    pub fn read(&self) -> Option<Transducer> {
        network(self.text())
    }
}

/// The networks with their names, or what is wrong with the file.
pub fn read(bytes: &[u8], max_bytes: usize) -> Result<Vec<Transducer>, String> {
    list(bytes, max_bytes)?.iter().map(|network| network.read().ok_or_else(damaged)).collect()
}

/// The same, but for their arcs.
pub fn list(bytes: &[u8], max_bytes: usize) -> Result<Vec<Unread>, String> {
    let file = Arc::new(unpacked(bytes, max_bytes)?);
    if !file.starts_with(MAGIC) {
        return Err("it is gzipped, but is neither a foma binary nor AT&T text".to_owned());
    }
    let bounds: Vec<usize> = memchr::memmem::find_iter(file.as_bytes(), MAGIC).chain([file.len()]).collect();
    let mut networks = Vec::new();
    for bound in bounds.windows(2) {
        let place = bound[0] + MAGIC.len()..bound[1];
        let Head { name, symbols, .. } = head(&file[place.clone()]).ok_or_else(damaged)?;
        networks.push(Unread { name, symbols, file: file.clone(), place });
    }
    Ok(networks)
}

fn damaged() -> String {
    "it is a damaged or truncated foma binary".to_owned()
}

/// Takes one network, as plain text, off the start of `rest`.
pub fn read_first(rest: &mut &[u8]) -> Option<Transducer> {
    const END: &[u8] = b"\n-1 -1 -1 -1 -1\n##end##\n";
    let length = memchr::memmem::find(rest, END)? + END.len();
    network(str::from_utf8(rest.split_off(..length)?).ok()?.strip_prefix(MAGIC)?)
}

/// The text of a file that may be gzipped.
pub fn unpacked(bytes: &[u8], max_bytes: usize) -> Result<String, String> {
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
    Ok(text)
}

struct Head<'a> {
    name: String,
    symbols: SymbolTable,
    numbered: HashMap<i64, Symbol>,
    /// Those of the arcs.
    lines: std::str::Split<'a, char>,
}

fn head(text: &str) -> Option<Head<'_>> {
    let mut lines = text.strip_prefix("##props##\n").filter(|text| text.ends_with("##end##\n"))?.split('\n');
    let name = lines.next()?.splitn(13, ' ').nth(12).unwrap_or_default().to_owned();
    if lines.next()? != "##sigma##" {
        return None;
    }
    let mut symbols = SymbolTable::default();
    let mut numbered = HashMap::from([(0, Symbol::EPSILON)]);
    for line in lines.by_ref().take_while(|line| *line != "##states##").filter(|line| !line.is_empty()) {
        let (number, name) = line.split_once(' ')?;
        // A line end as a symbol leaves its own line empty.
        let symbol = binary_symbol(if name.is_empty() { "\n" } else { name }, &mut symbols);
        numbered.insert(number.parse::<i64>().ok()?, symbol);
    }
    Some(Head { name, symbols, numbered, lines })
}

fn network(text: &str) -> Option<Transducer> {
    let Head { name, symbols, numbered, lines } = head(text)?;
    let mut draft = Draft::starting_at(0);
    draft.symbols = symbols;
    let mut state = 0;
    let mut numbers = Vec::new();
    for line in lines {
        numbers_in(line, &mut numbers)?;
        // The first line of a state also has its number, and last whether it is final.
        let arc = match numbers[..] {
            [-1, ..] => return Some(Transducer { name, ..draft.finish(Dialect::Foma) }),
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

/// A file of networks. foma reads only the first member of a gzip file.
pub fn packed(texts: &[String]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let written = texts.iter().try_for_each(|text| packed.write_all(text.as_bytes()));
    written.and_then(|()| packed.finish()).expect("a vector takes any bytes")
}

/// Writes a transducer as `Transducer::for_foma` gives it. The format has no place for weights.
pub fn text(transducer: &Transducer) -> String {
    let Transducer { fst, symbols, .. } = transducer;
    let mut text = format!("{MAGIC}##props##\n{}\n##sigma##\n0 @_EPSILON_SYMBOL_@\n", properties(transducer));
    let is_listed = |symbol: Symbol| match symbol {
        Symbol::UNKNOWN | Symbol::IDENTITY => fst.has_wildcards(),
        Symbol::BOUNDARY => fst.all_arcs().iter().any(|arc| arc.upper == symbol || arc.lower == symbol),
        _ => true,
    };
    let sigma = [&[Symbol::UNKNOWN, Symbol::IDENTITY], fst.alphabet().symbols(), &[Symbol::BOUNDARY]].concat();
    let mut numbers = vec![0; symbols.all().len()];
    for (symbol, number) in sigma.into_iter().zip(1..).filter(|&(symbol, _)| is_listed(symbol)) {
        numbers[symbol.index()] = number;
        let _ = writeln!(text, "{number} {}", symbols.name(symbol));
    }
    text += "##states##\n";
    for state in fst.states() {
        let is_final = u8::from(fst.is_final(state));
        if fst.arcs(state).is_empty() {
            let _ = writeln!(text, "{state} -1 -1 {is_final}");
        }
        for (index, arc) in fst.arcs(state).iter().enumerate() {
            let (upper, lower) = (numbers[arc.upper.index()], numbers[arc.lower.index()]);
            let all = [state, upper, lower, arc.target, is_final.into()];
            for &number in if index == 0 { &all[..] } else { &all[1..4] } {
                push_number(number, &mut text);
                text.push(' ');
            }
            text.pop();
            text.push('\n');
        }
    }
    text + "-1 -1 -1 -1 -1\n##end##\n"
}

/// The line of counts that heads a network.
fn properties(transducer: &Transducer) -> String {
    let fst = &transducer.fst;
    let arity = if fst.is_acceptor() { 1 } else { 2 };
    let arcs = fst.all_arcs().len();
    let states = fst.state_count();
    let lines = fst.states().map(|state| fst.arcs(state).len().max(1)).sum::<usize>() + 1;
    let finals = fst.states().filter(|&state| fst.is_final(state)).count();
    let (paths, is_acyclic) = match fst.path_count() {
        Some(count) => (i64::try_from(count).unwrap_or(-2), 1),
        None => (-1, 0),
    };
    let name = transducer.name.lines().next().unwrap_or("lemmaton");
    // foma keeps a name in 40 bytes.
    let name = if name.len() < 40 && !name.contains(' ') { name } else { "lemmaton" };
    // Whether it is deterministic, trim, minimal and free of ε arcs.
    let claims = if fst.is_deterministic() { "1 1 1 1" } else { "0 1 0 0" };
    format!("{arity} {arcs} {states} {lines} {finals} {paths} {claims} {is_acyclic} 2 {name}")
}
