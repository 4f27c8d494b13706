//! Collects the errors and warnings of a compilation, so that reading can go on after an error and find more.

use super::{Diagnostic, FileId, Lint, Report, Reported, Sources};

/// Past this many, a file is not in the language that its name says, and more errors tell nothing new.
const MAX_ERRORS: usize = 200;

#[derive(Default)]
pub struct Reports {
    /// The files that the reports point into.
    pub sources: Sources,
    all: Vec<Report>,
    error_count: usize,
    /// The files in which the dialect is in no doubt, so that it needs no warning.
    of_certain_dialect: Vec<FileId>,
}

impl Reports {
    #[expect(clippy::boxed_local, reason = "reports are made and passed round in boxes")]
    pub fn add(&mut self, report: Box<Report>) {
        if report.lint.is_none() {
            self.error_count += 1;
        }
        let is_moot = report.lint == Some(Lint::Dialect) && self.of_certain_dialect.contains(&report.span.file);
        if !is_moot && !self.has_too_many_errors() {
            self.all.push(*report);
        }
    }

    pub fn add_all(&mut self, reports: impl IntoIterator<Item = Report>) {
        for report in reports {
            self.add(Box::new(report));
        }
    }

    /// Notes the error of a result, if it has one.
    pub fn recover<T>(&mut self, result: Reported<T>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    pub fn trust_dialect_of(&mut self, file: FileId) {
        self.of_certain_dialect.push(file);
    }

    /// The place and the message of the first report that gives this help.
    pub fn first_with_help(&self, help: &str) -> Option<String> {
        let report = self.all.iter().find(|report| report.help.as_deref() == Some(help))?;
        Some(format!("{} ({})", self.sources.locate(report.span), report.message))
    }

    pub fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    pub fn has_too_many_errors(&self) -> bool {
        self.error_count > MAX_ERRORS
    }

    /// Hands over the errors and warnings so far, in the order of the text, and forgets them.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        let mut reports = std::mem::take(&mut self.all);
        self.error_count = 0;
        reports.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        reports.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
        let errors = reports.iter().filter(|report| report.lint.is_none());
        let broken: Vec<&str> = errors.map(|error| self.sources.statement_around(error.span)).collect();
        let kept = reports.iter().filter(|report| !self.follows_from(report, &broken));
        kept.map(|report| report.render(&self.sources)).collect()
    }

    /// A name looks unused or undefined if the statement that uses or defines it could not be read.
    fn follows_from(&self, warning: &Report, broken: &[&str]) -> bool {
        let is_about_a_name = matches!(
            warning.lint,
            Some(Lint::Unreachable | Lint::Unproductive | Lint::UndefinedName | Lint::UndefinedLexicon)
        );
        is_about_a_name && broken.iter().any(|statement| statement.contains(self.sources.text(warning.span)))
    }
}
