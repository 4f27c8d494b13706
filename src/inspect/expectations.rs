//! Files of expected analyses and forms, and their comparison with a model.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::syntax::yaml::{self, Yaml};
use crate::{Error, Model};

/// The forms of each analysis. One that begins with `~` must not be generated.
pub type Expected = IndexMap<String, BTreeSet<String>>;

/// Rows of analysis and form. `+?` for the form says that there is none.
pub fn from_tsv(text: &str) -> Result<Expected, String> {
    let mut expected = Expected::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.starts_with("# ")) {
        let mut cells = crate::syntax::table::cells(line);
        let (analysis, form) =
            cells.next().zip(cells.next()).ok_or(format!("{number}: expected an analysis, a tab and a form"))?;
        if !(analysis.eq_ignore_ascii_case("analysis") && form.eq_ignore_ascii_case("form")) {
            expected.entry(analysis.to_owned()).or_default().extend((form != "+?").then(|| form.to_owned()));
        }
    }
    Ok(expected)
}

/// GiellaLT's files: under `Tests`, groups that map an analysis to a form or a list of them.
pub fn from_yaml(text: &str) -> Result<Expected, String> {
    let document = yaml::parse(text).map_err(|(line, cause)| format!("{line}: {cause}"))?;
    let tests = document.entries().iter().find(|(key, _)| key.text() == Some("Tests"));
    let Some((_, Yaml::Mapping(groups))) = tests else { return Err("1: there is no `Tests` section".into()) };
    let mut expected = Expected::new();
    for (analysis, forms) in groups.iter().flat_map(|(_, group)| group.entries()) {
        let forms = match forms {
            Yaml::Sequence(forms) => forms,
            only => std::slice::from_ref(only),
        };
        let known_forms = expected.entry(analysis.text().unwrap_or_default().to_owned()).or_default();
        known_forms.extend(forms.iter().filter_map(Yaml::text).map(str::to_owned));
    }
    Ok(expected)
}

/// What is wrong with one analysis, in both directions. A form may have other analyses too.
pub fn failures(model: &Model, analysis: &str, forms: &BTreeSet<String>) -> Result<Vec<String>, Error> {
    let generated = model.generate(analysis)?;
    let has_only_bans = !forms.is_empty() && forms.iter().all(|form| form.starts_with('~'));
    let is_extra =
        |form: &&str| if has_only_bans { forms.contains(&format!("~{form}")) } else { !forms.contains(*form) };
    let mut failures: Vec<String> = generated
        .iter()
        .map(|answer| answer.output)
        .filter(is_extra)
        .map(|form| format!("{analysis}: extra form {form}"))
        .collect();
    for form in forms.iter().filter(|form| !form.starts_with('~')) {
        if !generated.iter().any(|answer| answer.output == form) {
            failures.push(format!("{analysis}: missing form {form}"));
        } else if !model.analyze(form)?.iter().any(|answer| answer.output == analysis) {
            failures.push(format!("{form}: missing analysis {analysis}"));
        }
    }
    Ok(failures)
}
