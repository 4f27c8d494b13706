//! The ways to print analysed tokens.

use super::apertium::StreamWriter;
use super::cg::{CohortStyle, CohortWriter};
use super::columns::{TableWriter, TsvWriter};
use super::conllu::ConlluWriter;
use super::json::JsonWriter;
use super::writer::Writer;
use crate::text::units::UnitStyle;
use crate::{Model, Segmenter};

/// How [`Job::analyze`](crate::corpus::Job::analyze) prints tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenFormat {
    /// Token, lemma, part of speech and features, with tabs between them.
    Tsv,
    /// The same in aligned columns.
    Table,
    /// CoNLL-U, without heads.
    Conllu,
    /// A JSON object for each token, with its offsets in bytes.
    Jsonl,
    /// Constraint Grammar cohorts.
    Cg,
    /// An Apertium stream, in and out.
    Apertium,
}

impl TokenFormat {
    /// Each with its name, and what it is.
    pub(crate) const ALL: &[(TokenFormat, &str, &str)] = &[
        (TokenFormat::Tsv, "tsv", "Token, lemma, part of speech and features, with tabs between them"),
        (TokenFormat::Table, "table", "The same in aligned columns"),
        (TokenFormat::Conllu, "conllu", "CoNLL-U"),
        (TokenFormat::Jsonl, "jsonl", "A JSON object for each token, with its offsets in bytes"),
        (TokenFormat::Cg, "cg", "Constraint Grammar cohorts"),
        (TokenFormat::Apertium, "apertium", "An Apertium stream"),
    ];

    /// The one that `--format` has under this name.
    pub fn named(name: &str) -> Option<TokenFormat> {
        TokenFormat::ALL.iter().find(|(_, own_name, _)| *own_name == name).map(|&(format, ..)| format)
    }
}

#[derive(Clone, Copy)]
pub struct TokenStyle {
    pub format: TokenFormat,
    /// Every reading, instead of the chosen one.
    pub shows_all: bool,
    pub cohorts: CohortStyle,
    pub units: UnitStyle,
}

impl TokenStyle {
    pub fn of(format: TokenFormat) -> TokenStyle {
        TokenStyle { format, shows_all: false, cohorts: CohortStyle::default(), units: UnitStyle::default() }
    }

    pub fn writer(self, model: &Model, segmenter: Option<Segmenter>) -> Box<dyn Writer> {
        let most_readings = if self.shows_all { usize::MAX } else { 1 };
        match self.format {
            TokenFormat::Tsv => Box::new(TsvWriter::new(most_readings)),
            TokenFormat::Table => Box::new(TableWriter { most_readings }),
            TokenFormat::Conllu => Box::new(ConlluWriter::default()),
            TokenFormat::Jsonl => Box::new(JsonWriter::new(self.shows_all)),
            TokenFormat::Cg => Box::new(CohortWriter::new(self.cohorts, most_readings)),
            TokenFormat::Apertium => {
                Box::new(StreamWriter::new(model.clone(), self.units, segmenter == Some(Segmenter::LongestMatch)))
            }
        }
    }
}
