//! A file as `lt-print` shows it.

use std::fmt::Write;

use super::file::File;
use super::write::numbered_arcs;
use crate::automaton::{Arc, Fst, StateId, Symbol};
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
            // Several final states are joined in a new one.
            let finals: Vec<StateId> = fst.states().filter(|&state| fst.is_final(state)).collect();
            let joined = (finals.len() > 1).then_some(fst.state_count() as StateId);
            for state in fst.states() {
                numbered_arcs(fst, state, &numbers, &mut arcs);
                if let Some(end) = joined.filter(|_| fst.is_final(state)) {
                    let after_empty_arcs = arcs.partition_point(|(_, arc)| arc.is_epsilon());
                    arcs.insert(after_empty_arcs, (0, Arc::epsilon(fst.final_weight(state), end)));
                }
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
            let last = joined.map(|end| (end, 0.0)).or(finals.first().map(|&only| (only, fst.final_weight(only))));
            text.extend(last.map(|(state, weight)| format!("{state}\t{weight:.6}\n")));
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
        let line = |(name, fst): &(String, Fst)| format!("{name} {} {}\n", fst.state_count(), fst.all_arcs().len());
        self.sections.iter().map(line).collect()
    }
}
