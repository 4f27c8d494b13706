//! One step of an explanation.

use super::machine::{Machine, Table};
use crate::inspect::draw::Graph;

pub struct Stage {
    pub title: String,
    pub note: String,
    pub table: Table,
    pub graph: Option<Graph>,
}

impl Stage {
    pub fn of_table(title: &str, note: &str, table: Table) -> Stage {
        Stage { title: title.to_owned(), note: note.to_owned(), table, graph: None }
    }

    pub fn of_machine(title: &str, note: &str, machine: &Machine) -> Stage {
        Stage { graph: Some(machine.graph()), ..Stage::of_table(title, note, machine.table()) }
    }
}

pub fn heading<const N: usize>(cells: [&str; N], rows: impl IntoIterator<Item = Vec<String>>) -> Table {
    [cells.map(str::to_owned).to_vec()].into_iter().chain(rows).collect()
}
