//! The prefixes that a dictionary leaves out of its stems although they make another word, as `un` does.

use hashbrown::HashMap;

use crate::support::casing::Casing;

struct WordPrefix {
    /// What the word has in the place of `replaced`, with which the stem begins.
    written: String,
    replaced: String,
}

/// By their first letter in lower case.
#[derive(Default)]
pub struct WordPrefixes(HashMap<char, Vec<WordPrefix>>);

/// How many characters two texts begin with alike, in any letter case.
fn shared(casing: Casing, one: &str, other: &str) -> usize {
    one.chars().zip(other.chars()).take_while(|&(a, b)| casing.small(a) == casing.small(b)).count()
}

impl WordPrefixes {
    /// Each line has what is written, a tab, and what that replaces.
    pub fn new<'a>(lines: impl Iterator<Item = &'a str>, casing: Casing) -> WordPrefixes {
        let mut prefixes = WordPrefixes::default();
        for (written, replaced) in lines.filter_map(|line| line.split_once('\t')) {
            if let Some(first) = written.chars().next() {
                let prefix = WordPrefix { written: written.to_owned(), replaced: replaced.to_owned() };
                prefixes.0.entry(casing.small(first)).or_default().push(prefix);
            }
        }
        prefixes
    }

    /// The prefix of `form` that its `analysis` lacks, and what is to follow that prefix.
    pub fn lost<'s, 'a>(&'s self, casing: Casing, form: &str, analysis: &'a str) -> Option<(&'s str, &'a str)> {
        let candidates = self.0.get(&casing.small(form.chars().next()?))?;
        let mut most = shared(casing, form, analysis);
        let mut best = None;
        for WordPrefix { written, replaced } in candidates {
            let length = written.chars().count();
            let Some(root) = analysis.strip_prefix(replaced).filter(|_| shared(casing, form, written) == length) else {
                continue;
            };
            let rest = form.char_indices().nth(length).map_or("", |(at, _)| &form[at..]);
            let alike = shared(casing, rest, root);
            // `mm` begins as `m` does, and is no form of it.
            if alike > most || (alike == most && alike > 0 && alike == rest.chars().count() && rest != form) {
                most = alike;
                best = Some((written.as_str(), root));
            }
        }
        best
    }
}
