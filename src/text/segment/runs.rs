//! Cuts a run of text without spaces into tokens: its pieces, joined by the model's entries and split at clitics.
//! The word table remembers how each run is cut.

use std::ops::Range;

use super::entries::ModelEntries;
use super::pieces::{cut_into_pieces, is_address};
use crate::Error;
use crate::support::shared_map::EntryId;
use crate::text::cohort::Cohort;
use crate::text::forms::is_wordlike;
use crate::text::words::{Kind, Reader, Traits};

const MAX_CLITICS: usize = 3;
/// In bytes. A longer run hardly comes again.
const LONGEST_REMEMBERED: usize = 200;

#[derive(Default)]
pub struct Runs {
    /// Where each piece of the current run ends.
    ends: Vec<usize>,
    /// Its tokens, as they are remembered.
    packed: Vec<u64>,
}

fn pack(cohort: &Cohort) -> u64 {
    u64::from(cohort.word.0) << 32 | u64::from(cohort.traits.bits()) << 16 | u64::from(cohort.end - cohort.start)
}

impl Runs {
    /// Adds the tokens of the run at `range`.
    pub fn add(
        &mut self,
        entries: &mut ModelEntries,
        reader: &mut Reader,
        text: &str,
        range: Range<usize>,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        let run = &text[range.clone()];
        if run.len() > LONGEST_REMEMBERED {
            return self.cut(entries, reader, run, range.start, cohorts);
        }
        let (entry, known) = reader.table.recall(Kind::Run, run.as_bytes(), &mut reader.lease);
        if let Some(list) = known {
            let mut start = range.start;
            for packed in reader.table.map.list(EntryId(list as u32)) {
                let (word, end) = (EntryId((packed >> 32) as u32), start + usize::from(packed as u16));
                let traits = Traits::from_bits_retain((packed >> 16) as u16);
                cohorts.push(Cohort::new(start..end, word, reader.table.row_of(word), traits));
                start = end;
            }
            return Ok(());
        }
        let first = cohorts.len();
        self.cut(entries, reader, run, range.start, cohorts)?;
        self.packed.clear();
        self.packed.extend(cohorts[first..].iter().map(pack));
        if let Some(list) = reader.table.map.add_list(&self.packed, &mut reader.lease) {
            reader.table.remember(entry, list.0.into());
        }
        Ok(())
    }

    /// `run` begins at the byte `offset` of its text.
    fn cut(
        &mut self,
        entries: &mut ModelEntries,
        reader: &mut Reader,
        run: &str,
        offset: usize,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        cut_into_pieces(run, &mut self.ends);
        let mut start = 0;
        let mut ends = &self.ends[..];
        let mut follows_word = false;
        while !ends.is_empty() {
            // Unicode parts `MP3` from `'s`, and that from its apostrophe.
            let is_clitic = follows_word && ends.len() > 1 && entries.is_clitic(&run[start..ends[1]]);
            let joined =
                entries.longest_in_run(reader, run, start, ends)?.max(prefixed_word(entries, run, start, ends));
            let last = if is_clitic { 1 } else { joined };
            let mut end = ends[last];
            if last == 0 && entries.host_length(&run[start..end]) == end - start && !is_address(&run[start..end]) {
                end = start + entries.first_part(&run[start..end])?;
            }
            let first = cohorts.len();
            let mut host_end = end;
            while host_end > start {
                // Clitics come off from the end, so each token goes before those so far.
                let host_length = entries.host_length(&run[start..host_end]);
                let is_host = host_length == host_end - start || cohorts.len() - first == MAX_CLITICS;
                let own_start = if is_host { start } else { start + host_length };
                let mut cohort =
                    entries.cohort(reader, offset + own_start..offset + host_end, &run[own_start..host_end])?;
                cohort.traits.set(Traits::CLITIC, is_clitic || !is_host);
                cohorts.insert(first, cohort);
                host_end = own_start;
            }
            follows_word = cohorts[first].is(Traits::WORD);
            start = end;
            ends = &ends[ends.partition_point(|&later| later <= end)..];
        }
        Ok(())
    }
}

/// 2 for `anti`, `-`, `war`, which are one token; otherwise 0.
fn prefixed_word(entries: &ModelEntries, run: &str, start: usize, ends: &[usize]) -> usize {
    let &[prefix, hyphen, word, ..] = ends else { return 0 };
    let is_joined =
        &run[prefix..hyphen] == "-" && entries.is_prefix(&run[start..prefix]) && is_wordlike(&run[hyphen..word]);
    if is_joined { 2 } else { 0 }
}
