//! Stop lists as people write them: a word to a line, Snowball's with comments, a row of a spreadsheet, a JSON array.

/// A line with more words than this is a list, not a phrase.
const LONGEST_PHRASE: usize = 8;

pub fn phrases(text: &str) -> Vec<&str> {
    let mut phrases = Vec::new();
    for line in text.split(['\n', '\r']).map(without_comment) {
        // A line without a word lists a mark, perhaps the comma itself.
        if !line.contains(char::is_alphanumeric) {
            phrases.push(line);
            continue;
        }
        let cells: Vec<&str> = line.trim_matches(['[', ']']).split([',', ';', '\t']).map(unquoted).collect();
        let is_count = |cell: &&str| cells.len() == 2 && *cell == cells[1] && cell.parse::<f64>().is_ok();
        for cell in cells.iter().copied().filter(|cell| !is_count(cell)) {
            if cell.split_whitespace().count() > LONGEST_PHRASE {
                phrases.extend(cell.split_whitespace());
            } else {
                phrases.push(cell);
            }
        }
    }
    phrases
}

fn without_comment(line: &str) -> &str {
    let line = line.trim();
    let begins_comment = |&(at, mark): &(usize, &str)| {
        let is_apart = at == 0 || line[..at].ends_with(char::is_whitespace);
        is_apart && line.len() > 1 && (mark == "|" || line[at + 1..].starts_with([' ', '#']))
    };
    line[..line.match_indices(['|', '#']).find(begins_comment).map_or(line.len(), |(at, _)| at)].trim_end()
}

fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    #[test]
    fn reads_each_style() {
        for text in [
            "# articles\nthe\r\nof course\n's",
            " | Snowball\nthe   | article\nof course | adverb\n's",
            "the, of course; 's,",
            "[\"the\", 'of course', \"'s\"]",
            "the\t900\nof course\t12\n's\t3",
        ] {
            let phrases: Vec<&str> = super::phrases(text).into_iter().filter(|phrase| !phrase.is_empty()).collect();
            assert_eq!(phrases, ["the", "of course", "'s"], "{text}");
        }
    }
}
