//! Files of expected analyses and forms, and their comparison with a model.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use indexmap::IndexMap;

use crate::compile::Questions;
use crate::syntax::yaml::{self, Yaml};
use crate::{Error, Model};

/// The forms of each analysis. One that begins with `~` must not be generated.
type Expected = IndexMap<String, BTreeSet<String>>;

/// A file of tests.
pub struct TestFile {
    pub name: String,
    expected: Expected,
    /// The line on which each analysis first stands, and each with a form in a table.
    lines: HashMap<String, usize>,
}

/// What the tests of one file came to. Each analysis is one test.
#[derive(Default)]
pub struct Verdict {
    pub passed: usize,
    pub failed: usize,
    /// What is wrong with those that failed, of which each may have several, with the line of the test.
    pub failures: Vec<(usize, String)>,
    /// Whether none passed, and some would with the two columns the other way round.
    pub seems_swapped: bool,
}

impl TestFile {
    /// The name tells the format, and which way the tests hold. An error names the file and the line.
    pub fn parse(name: &str, text: &str) -> Result<TestFile, String> {
        let expected = if is_yaml(name) { from_yaml(text) } else { from_tsv(text) };
        let expected = with_bans(expected.map_err(|mistake| format!("{name}:{mistake}"))?);
        Ok(TestFile { name: name.to_owned(), expected, lines: lines_of_tests(text, is_yaml(name)) })
    }

    pub fn run(&self, model: &Model) -> Result<Verdict, Error> {
        let tested = Tested::by_name(&self.name);
        let mut verdict = Verdict::default();
        for (analysis, forms) in &self.expected {
            let failures = failures(model, analysis, forms, tested)?;
            if failures.is_empty() {
                verdict.passed += 1;
            } else {
                verdict.failed += 1;
            }
            for (form, failure) in failures {
                let line = self.lines.get(&format!("{analysis}\t{form}")).or_else(|| self.lines.get(analysis));
                verdict.failures.push((line.copied().unwrap_or(1), failure));
            }
        }
        verdict.seems_swapped = verdict.passed == 0 && are_swapped(model, &self.expected)?;
        Ok(verdict)
    }
}

pub fn is_yaml(name: &str) -> bool {
    [".yaml", ".yml"].iter().any(|ending| name.to_lowercase().ends_with(ending))
}

/// GiellaLT's `~analysis: form` says the same as `analysis: ~form`.
fn with_bans(written: Expected) -> Expected {
    let mut expected = Expected::new();
    for (analysis, forms) in written {
        match analysis.strip_prefix('~').filter(|rest| rest.starts_with(char::is_alphanumeric) && !forms.is_empty()) {
            Some(banned) => {
                let bans = forms.iter().map(|form| format!("~{}", form.trim_start_matches('~')));
                expected.entry(banned.to_owned()).or_default().extend(bans);
            }
            None => expected.entry(analysis).or_default().extend(forms),
        }
    }
    expected
}

fn lines_of_tests(text: &str, is_yaml: bool) -> HashMap<String, usize> {
    let mut lines = HashMap::new();
    for (line, number) in text.lines().zip(1..) {
        let keys = if is_yaml {
            let line = line.replace('\t', " ") + " ";
            let key = line.split_once(": ").map_or("", |(key, _)| key);
            vec![key.trim().trim_matches(['"', '\'']).trim_start_matches('~').to_owned()]
        } else {
            let cells: Vec<_> = crate::syntax::table::cells(line).take(2).collect();
            vec![cells.join("\t"), cells.first().map(|cell| cell.to_string()).unwrap_or_default()]
        };
        keys.into_iter().for_each(|key| _ = lines.entry(key).or_insert(number));
    }
    lines
}

/// Rows of analysis and form. `+?` for the form says that there is none.
fn from_tsv(text: &str) -> Result<Expected, String> {
    let mut expected = Expected::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.starts_with("# ")) {
        let mut cells = crate::syntax::table::cells(line);
        let (analysis, form) =
            cells.next().zip(cells.next()).ok_or(format!("{number}: expected an analysis, a tab and a form"))?;
        if !(analysis.eq_ignore_ascii_case("analysis") && form.eq_ignore_ascii_case("form")) {
            expected.entry(analysis.into_owned()).or_default().extend((form != "+?").then(|| form.into_owned()));
        }
    }
    Ok(expected)
}

/// GiellaLT's files: under `Tests`, groups that map an analysis to a form or a list of them. Many published ones are not
/// quite YAML, and those are read line by line.
fn from_yaml(text: &str) -> Result<Expected, String> {
    let strict =
        yaml::parse(text).map_err(|(line, cause)| format!("{line}: {cause}")).and_then(|tree| from_tree(&tree));
    strict.or_else(|mistake| Some(from_yaml_lines(text)).filter(|expected| !expected.is_empty()).ok_or(mistake))
}

fn from_tree(document: &Yaml) -> Result<Expected, String> {
    let tests = document.entries().iter().find(|(key, _)| key.text() == Some("Tests"));
    let (_, groups) = tests.ok_or("1: there is no `Tests` section")?;
    let mut expected = Expected::new();
    for (analysis, forms) in groups.entries().iter().flat_map(|(_, group)| group.entries()) {
        let forms = match forms {
            Yaml::Sequence(forms) => forms,
            // A form has not been filled in yet.
            Yaml::Nothing => continue,
            only => std::slice::from_ref(only),
        };
        let known_forms = expected.entry(analysis.text().unwrap_or_default().to_owned()).or_default();
        known_forms.extend(forms.iter().filter_map(Yaml::text).map(str::to_owned));
    }
    Ok(expected)
}

fn from_yaml_lines(text: &str) -> Expected {
    let unquoted = |word: &str| {
        let word = word.trim();
        ['"', '\'']
            .into_iter()
            .find_map(|quote| word.strip_prefix(quote)?.strip_suffix(quote))
            .unwrap_or(word)
            .to_owned()
    };
    let mut expected = Expected::new();
    for line in
        text.lines().skip_while(|line| !line.trim_start().starts_with("Tests:")).map(|line| line.replace('\t', " "))
    {
        let line = line.split(" #").next().unwrap_or_default().trim();
        // The name of a group may have a colon too, but has no tag.
        let Some((analysis, forms)) = line.split_once(": ").filter(|(name, _)| name.contains(['+', '<'])) else {
            continue;
        };
        if !line.starts_with('#') && !forms.trim().is_empty() {
            let forms: Vec<&str> = match forms.trim().strip_prefix('[') {
                Some(list) => list.trim_end_matches(']').split(',').collect(),
                None => vec![forms],
            };
            expected
                .entry(unquoted(analysis))
                .or_default()
                .extend(forms.into_iter().map(unquoted).filter(|form| !form.is_empty()));
        }
    }
    expected
}

/// Which way a file of tests holds. GiellaLT says so in its name.
#[derive(Clone, Copy, PartialEq)]
enum Tested {
    Both,
    Analysis,
    Generation,
}

impl Tested {
    fn by_name(file: &str) -> Tested {
        match file.rsplit('.').nth(1) {
            Some("ana") => Tested::Analysis,
            Some("gen") => Tested::Generation,
            _ => Tested::Both,
        }
    }
}

/// All that running these files asks of a model.
pub fn questions<'a>(files: impl Iterator<Item = &'a TestFile>) -> Questions<'a> {
    let mut questions = Questions::default();
    for (analysis, forms) in files.flat_map(|file| &file.expected) {
        questions.analyses.push(analysis);
        questions.forms.extend(forms.iter().chain([analysis]).flat_map(|form| [form, form.trim_start_matches('~')]));
    }
    questions
}

/// Whether some row would hold with its two columns the other way round.
fn are_swapped(model: &Model, expected: &Expected) -> Result<bool, Error> {
    for (first, seconds) in expected {
        if model.analyze(first)?.iter().any(|answer| answer.output != first && seconds.contains(answer.output)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What is wrong with one analysis, and with which form. A form may have other analyses too.
fn failures(
    model: &Model,
    analysis: &str,
    forms: &BTreeSet<String>,
    tested: Tested,
) -> Result<Vec<(String, String)>, Error> {
    let generated = model.generate(analysis)?;
    let has_only_bans = !forms.is_empty() && forms.iter().all(|form| form.starts_with('~'));
    let is_extra = |form: &str| if has_only_bans { forms.contains(&format!("~{form}")) } else { !forms.contains(form) };
    let mut failures = Vec::new();
    for answer in generated.iter().filter(|answer| tested != Tested::Analysis && is_extra(answer.output)) {
        failures.push((answer.output.to_owned(), format!("{analysis}: extra form {}", answer.output)));
    }
    for form in forms.iter().filter_map(|form| form.strip_prefix('~')).filter(|_| tested == Tested::Analysis) {
        if model.analyze(form)?.iter().any(|answer| answer.output == analysis) {
            failures.push((form.to_owned(), format!("{form}: extra analysis {analysis}")));
        }
    }
    for form in forms.iter().filter(|form| !form.starts_with('~')) {
        if tested != Tested::Analysis && !generated.iter().any(|answer| answer.output == form) {
            failures.push((form.clone(), format!("{analysis}: missing form {form}")));
        } else if tested != Tested::Generation && !model.analyze(form)?.iter().any(|answer| answer.output == analysis) {
            failures.push((form.clone(), format!("{form}: missing analysis {analysis}")));
        }
    }
    Ok(failures)
}
