//! What an affix asks of the letters beside it, such as `[^aeiou]y`.

/// Stands before and after a word. No condition matches it.
pub const EDGE: char = '\0';

#[derive(Clone, PartialEq, Eq, Hash)]
struct Letters {
    listed: Vec<char>,
    is_complement: bool,
}

/// Its letters are in the order in which they are met from the affix.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Condition(Vec<Letters>);

impl Condition {
    pub fn of_prefix(text: &str) -> Condition {
        let mut all = Vec::new();
        let mut rest = text.chars();
        while let Some(letter) = rest.next().filter(|_| text != ".") {
            all.push(match letter {
                '.' => Letters { listed: Vec::new(), is_complement: true },
                '[' => {
                    let is_complement = rest.as_str().starts_with('^');
                    let listed = rest.by_ref().skip(is_complement.into()).take_while(|&letter| letter != ']').collect();
                    Letters { listed, is_complement }
                }
                _ => Letters { listed: vec![letter], is_complement: false },
            });
        }
        Condition(all)
    }

    pub fn of_suffix(text: &str) -> Condition {
        let mut condition = Condition::of_prefix(text);
        condition.0.reverse();
        condition
    }

    /// Whether it holds of `letters`, which end in `EDGE`. `seen` is raised to the number of letters that decided.
    pub fn holds(&self, letters: &[char], seen: &mut usize) -> bool {
        let fits = |(wanted, letter): &(&Letters, &char)| {
            **letter != EDGE && wanted.listed.contains(letter) != wanted.is_complement
        };
        let fitting = self.0.iter().zip(letters).take_while(fits).count();
        *seen = (*seen).max(self.0.len().min(fitting + 1));
        fitting == self.0.len()
    }
}
