//! Gives each node its offset, and packs its records into as few bytes as the table allows.

use super::actions::ActionSections;
use super::codes::SILENT;
use super::guards::Guards;
use super::steps::{Step, Steps};
use crate::automaton::{Outcome, StateId, TooLarge};
use crate::model::binary::table::{LISTED, PADDING, WIDE};

const MAX_GUARD_BITS: u32 = 16;
/// Offset 0 means "accept", so the first node comes after it.
const ROOT: usize = 2;

pub struct LaidOut {
    /// The root's offset, and the bits of a record's target, action and guard.
    pub parameters: [u32; 4],
    pub nodes: Vec<u8>,
    pub guards: Vec<u8>,
}

fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

/// The keyed steps and the silent ones.
fn split(steps: &[Step]) -> (&[Step], &[Step]) {
    steps.split_at(steps.len() - steps.iter().rev().take_while(|step| step.key == SILENT).count())
}

fn is_wide((keyed, silent): (&[Step], &[Step])) -> bool {
    keyed.len().max(silent.len()) >= WIDE.into() || keyed.last().is_some_and(|step| step.key >= WIDE.into())
}

/// The bytes of a node before its records.
fn head_size(steps: &[Step]) -> usize {
    let parts = split(steps);
    match parts.0 {
        keyed if is_wide(parts) => 10 + 4 * keyed.len(),
        keyed @ [.., last] if keyed.len() > LISTED => 6 + last.key as usize,
        keyed => 2 + keyed.len(),
    }
}

pub fn lay_out(steps: &Steps, order: &[StateId], actions: &ActionSections) -> Outcome<LaidOut> {
    let heads: usize = order.iter().map(|&state| head_size(steps.of(state))).sum();
    let records: usize = order.iter().map(|&state| steps.of(state).len()).sum();
    let size = |width: usize| ROOT + heads + records * width;
    let action_bits = bits_for(actions.count);
    if bits_for(size(8)) > 32 {
        return Err(TooLarge);
    }
    let guards = Guards::new(steps, order, 1 << (64 - bits_for(size(8)) - action_bits).min(MAX_GUARD_BITS));
    let guard_bits = bits_for(guards.list.len());
    let width = (1..8).find(|&width| bits_for(size(width)) + action_bits + guard_bits <= 8 * width as u32).unwrap_or(8);
    let target_bits = 8 * width as u32 - action_bits - guard_bits;
    let (target_bits, guard_bits) = (target_bits.min(32), guard_bits + target_bits.saturating_sub(32));

    let mut offsets = vec![0u32; steps.state_count()];
    let mut end = ROOT;
    for &state in order {
        offsets[state as usize] = end as u32;
        end += head_size(steps.of(state)) + width * steps.of(state).len();
    }
    let mut nodes = Vec::with_capacity(end + PADDING);
    nodes.resize(ROOT, 0);
    for &state in order {
        let (keyed, silent) = split(steps.of(state));
        if is_wide((keyed, silent)) {
            nodes.extend([WIDE, 0]);
            let counts = [keyed.len() as u32, silent.len() as u32];
            nodes.extend(counts.into_iter().chain(keyed.iter().map(|step| step.key)).flat_map(u32::to_le_bytes));
        } else if keyed.len() > LISTED {
            let codes = keyed[keyed.len() - 1].key + 1;
            nodes.extend([keyed.len() as u8, silent.len() as u8, codes as u8]);
            nodes.extend((0..codes + 2).map(|code| keyed.partition_point(|step| step.key < code) as u8));
        } else {
            nodes.extend([keyed.len() as u8, silent.len() as u8]);
            nodes.extend(keyed.iter().map(|step| step.key as u8));
        }
        for step in silent.iter().chain(keyed) {
            let guard_and_action = u64::from(guards.of_state[step.target as usize]) << action_bits
                | u64::from(actions.numbers[step.action as usize]);
            let record = guard_and_action << target_bits | u64::from(offsets[step.target as usize]);
            nodes.extend_from_slice(&record.to_le_bytes());
            nodes.truncate(nodes.len() - 8 + width);
        }
    }
    nodes.extend([0; PADDING]);
    let guards = guards.list.into_iter().flatten().flat_map(u64::to_le_bytes).collect();
    Ok(LaidOut { parameters: [ROOT as u32, target_bits, action_bits, guard_bits.min(32)], nodes, guards })
}
