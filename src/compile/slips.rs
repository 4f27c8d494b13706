//! Slips that look the same in every language.

use crate::diagnostic::{Lint, Report, Reports, Source};

const INVISIBLE_SPACES: [(&str, &str); 2] =
    [("\u{A0}", "a no-break space (U+00A0)"), ("\u{200B}", "a zero-width space (U+200B)")];

/// They come with text that is copied from a page, and are read as letters.
pub fn warn_of_invisible_spaces(source: Source, reports: &mut Reports) {
    const LONGEST_LINE: usize = 1000;
    for (space, name) in INVISIBLE_SPACES {
        for at in memchr::memmem::find_iter(source.text.as_bytes(), space) {
            let before = &source.text.as_bytes()[at.saturating_sub(LONGEST_LINE)..at];
            let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            let count = |mark: u8| line.iter().filter(|&&byte| byte == mark).count();
            let is_comment = count(b'!') > 0 || count(b'#') > 0;
            let is_meant =
                matches!(line.last(), Some(b'%' | b'\\')) || count(b'"') % 2 == 1 || count(b'{') > count(b'}');
            if !is_comment && !is_meant && count(b'\t') < 2 {
                let message = format!("this is {name}, which is read as a letter");
                let warning =
                    Report::warning(Lint::LookAlike, source.span(&source.text[at..at + space.len()]), message);
                reports.add(warning.help("write a plain space, or protect it if it is meant"));
            }
        }
    }
}
