//! Letter case. Whatever changes it, in any part of the crate, asks a `Casing`.

/// Which letters are each other's capital and small forms.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Casing {
    #[default]
    Usual,
    /// `I` is the capital of `ı`, and `İ` of `i`.
    Turkic,
}

impl Casing {
    /// That of a language which has so many of the dotless and of the dotted letter.
    pub fn by_counts(dotless: usize, dotted: usize) -> Casing {
        if 10 * dotless > dotted { Casing::Turkic } else { Casing::Usual }
    }

    /// The one by which foreign words are written in this one's language.
    pub fn other(self) -> Casing {
        match self {
            Casing::Usual => Casing::Turkic,
            Casing::Turkic => Casing::Usual,
        }
    }

    /// In lower case, as one character: `İ` loses its dot.
    #[inline]
    pub fn small(self, letter: char) -> char {
        match letter {
            'I' if self == Casing::Turkic => 'ı',
            _ if letter.is_ascii() => letter.to_ascii_lowercase(),
            _ if letter.is_lowercase() => letter,
            _ => letter.to_lowercase().next().unwrap_or(letter),
        }
    }

    /// As a capital, if that is one character.
    pub fn capital(self, letter: char) -> char {
        let mut capitals = letter.to_uppercase();
        match capitals.next() {
            _ if letter == 'i' && self == Casing::Turkic => 'İ',
            Some(capital) if capitals.len() == 0 => capital,
            _ => letter,
        }
    }

    /// Letter by letter, so a final `Σ` is `σ`. Trained models have hashes of the result, so it must not change.
    pub fn push_lower(self, text: &str, output: &mut String) {
        if text.is_ascii() && self == Casing::Usual {
            let start = output.len();
            output.push_str(text);
            return output[start..].make_ascii_lowercase();
        }
        output.extend(text.chars().map(|letter| self.small(letter)));
    }

    pub fn lower(self, text: &str) -> String {
        let mut lower = String::with_capacity(text.len());
        self.push_lower(text, &mut lower);
        lower
    }

    /// In lower case as a writer would put it, with `ς` at the end of a word.
    pub fn lower_as_written(self, text: &str) -> String {
        if !text.contains('Σ') {
            return self.lower(text);
        }
        let small = |letter| if letter == 'Σ' { letter } else { self.small(letter) };
        text.chars().map(small).collect::<String>().to_lowercase()
    }

    /// With a capital first, and the rest as it is.
    pub fn push_capitalised(self, text: &str, output: &mut String) {
        let mut letters = text.chars();
        match letters.next() {
            Some('i') if self == Casing::Turkic => output.push('İ'),
            Some(first) if first.is_ascii() => output.push(first.to_ascii_uppercase()),
            first => output.extend(first.into_iter().flat_map(char::to_uppercase)),
        }
        output.push_str(letters.as_str());
    }
}
