//! A file as `lt-print` shows it.

use std::fmt::Write;

use super::file::File;
use super::write::numbered_arcs;
use crate::automaton::Symbol;
use crate::support::digits::push_number;

impl File {
    /// AT&T text, with what the tool reads first. `is_for_hfst` spells ε and white space as HFST does.
    pub fn to_text(&self, is_for_hfst: bool) -> String {
        let name = |symbol: Symbol| match (self.symbols.name(symbol), is_for_hfst) {
            ("", false) => "ε",
            ("", true) => "@0@",
            (" ", true) => "@_SPACE_@",
            ("\t", true) => "@_TAB_@",
            (name, _) => name,
        };
        let numbers = self.pair_numbers();
        let mut text = String::new();
        let mut arcs = Vec::new();
        for (index, (_, fst)) in self.sections.iter().enumerate() {
            text.extend((index > 0).then_some("--\n"));
            for state in fst.states() {
                numbered_arcs(fst, state, &numbers, &mut arcs);
                for (_, arc) in &arcs {
                    push_number(state, &mut text);
                    text.push('\t');
                    push_number(arc.target, &mut text);
                    text.extend(["\t", name(arc.lower), "\t", name(arc.upper), "\t"]);
                    let _ = if arc.weight == 0.0 {
                        text.write_str("0.000000\t\n")
                    } else {
                        writeln!(text, "{:.6}\t", arc.weight)
                    };
                }
            }
            for state in fst.states().filter(|&state| fst.is_final(state)) {
                let _ = writeln!(text, "{state}\t{:.6}", fst.final_weight(state));
            }
        }
        text
    }

    /// The letters and the tags, one to a line.
    pub fn alphabet(&self) -> String {
        let letters: std::collections::BTreeSet<char> = self.letters.chars().collect();
        let tags = self.tags.iter().map(|&tag| self.symbols.name(tag).to_owned());
        letters.into_iter().map(String::from).chain(tags).map(|name| name + "\n").collect()
    }

    /// What `lt-comp` reports: the states and arcs of each section.
    pub fn sizes(&self) -> String {
        let line = |(name, fst): &(String, crate::automaton::Fst)| {
            format!("{name} {} {}\n", fst.state_count(), fst.all_arcs().len())
        };
        self.sections.iter().map(line).collect()
    }
}
