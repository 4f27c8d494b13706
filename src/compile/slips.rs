//! Slips that look the same in every language.

use crate::diagnostic::{Lint, Report, Reported, Reports, Source};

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

/// Read as one of our languages, such a file would give errors that say nothing, or a list of nonsense.
pub fn refuse_foreign_language(source: Source) -> Reported<()> {
    const TELLING_LINES: usize = 200;
    const EXPORT: &str = "export its entries as lexc, or as a table of lemma, form and tags";
    for line in source.text.lines().take(TELLING_LINES).map(str::trim) {
        let defined = line.split_once('=').map_or("", |(name, _)| name.trim_end());
        let is_variable = |sign: char| defined.len() > 2 && defined.starts_with(sign) && defined.ends_with(sign);
        let is_sfst =
            defined == "ALPHABET" || line.starts_with("#include \"") || (is_variable('$') && !defined.contains(' '));
        let is_xml = source.text.trim_start().starts_with('<');
        let (language, help) = match line {
            _ if is_sfst => ("SFST", "compile it with `hfst-sfstpl2fst`, and give the result"),
            _ if line.starts_with("\\_sh ") || line.starts_with("\\lx ") => ("a Toolbox (Shoebox) dictionary", EXPORT),
            _ if is_xml && (line.contains("<lift ") || line.contains("<lift>") || line.ends_with("<lift")) => {
                ("a LIFT dictionary", EXPORT)
            }
            _ => continue,
        };
        let message = format!("this file is {language}, which Lemmaton does not read");
        return Err(Report::error(source.span(line), message).help(help));
    }
    Ok(())
}
