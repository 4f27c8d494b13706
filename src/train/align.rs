//! Pairs the words of two ways of cutting one text, as the evaluation of the CoNLL 2018 shared task does.

use std::ops::Range;

/// A word with the characters of its token. Blanks are not counted.
pub struct Placed {
    pub span: Range<usize>,
    pub is_part: bool,
    pub lower: String,
}

/// The places of the words that are the same in both.
pub fn align(right: &[Placed], given: &[Placed]) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    let mut at_right = 0;
    let mut at_given = 0;
    while let (Some(a), Some(b)) = (right.get(at_right), given.get(at_given)) {
        if a.is_part || b.is_part {
            let (of_right, of_given) = multiword_stretch(right, given, at_right, at_given);
            let common = longest_common(&right[of_right.clone()], &given[of_given.clone()]);
            pairs.extend(common.into_iter().map(|(a, b)| (of_right.start + a, of_given.start + b)));
            (at_right, at_given) = (of_right.end, of_given.end);
        } else if a.span == b.span {
            pairs.push((at_right, at_given));
            at_right += 1;
            at_given += 1;
        } else if a.span.start <= b.span.start {
            at_right += 1;
        } else {
            at_given += 1;
        }
    }
    pairs
}

/// The fewest words of both that no multiword token reaches out of.
fn multiword_stretch(
    right: &[Placed],
    given: &[Placed],
    mut at_right: usize,
    mut at_given: usize,
) -> (Range<usize>, Range<usize>) {
    let (a, b) = (&right[at_right], &given[at_given]);
    let mut end = if a.is_part { a.span.end } else { b.span.end };
    at_given += usize::from(a.is_part && !b.is_part && b.span.start < a.span.start);
    at_right += usize::from(!a.is_part && a.span.start < b.span.start);
    let (right_start, given_start) = (at_right, at_given);
    let is_beyond = |word: Option<&Placed>, end| {
        word.is_none_or(|word| if word.is_part { word.span.start >= end } else { word.span.end > end })
    };
    while !is_beyond(right.get(at_right), end) || !is_beyond(given.get(at_given), end) {
        let right_is_first =
            right.get(at_right).is_some_and(|a| given.get(at_given).is_none_or(|b| a.span.start <= b.span.start));
        let (word, at) =
            if right_is_first { (&right[at_right], &mut at_right) } else { (&given[at_given], &mut at_given) };
        if word.is_part {
            end = end.max(word.span.end);
        }
        *at += 1;
    }
    (right_start..at_right, given_start..at_given)
}

fn longest_common(right: &[Placed], given: &[Placed]) -> Vec<(usize, usize)> {
    let mut lengths = vec![vec![0; given.len() + 1]; right.len() + 1];
    for a in (0..right.len()).rev() {
        for b in (0..given.len()).rev() {
            let paired = if right[a].lower == given[b].lower { 1 + lengths[a + 1][b + 1] } else { 0 };
            lengths[a][b] = paired.max(lengths[a + 1][b]).max(lengths[a][b + 1]);
        }
    }
    let mut pairs = Vec::new();
    let (mut a, mut b) = (0, 0);
    while a < right.len() && b < given.len() {
        if right[a].lower == given[b].lower {
            pairs.push((a, b));
            (a, b) = (a + 1, b + 1);
        } else if lengths[a][b] == lengths[a + 1][b] {
            a += 1;
        } else {
            b += 1;
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn naive_length(right: &[Placed], given: &[Placed]) -> usize {
        match (right, given) {
            ([a, right @ ..], [b, given @ ..]) if a.lower == b.lower => 1 + naive_length(right, given),
            ([_, later_right @ ..], [_, later_given @ ..]) => {
                naive_length(later_right, given).max(naive_length(right, later_given))
            }
            _ => 0,
        }
    }

    #[test]
    fn the_words_of_a_token_pair_as_many_as_can() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut words = || -> Vec<Placed> {
            (0..random.usize(1..6))
                .map(|_| Placed { span: 0..5, is_part: true, lower: random.char('a'..='c').into() })
                .collect()
        };
        for _ in 0..500 {
            let (right, given) = (words(), words());
            let pairs = align(&right, &given);
            assert!(pairs.iter().all(|&(a, b)| right[a].lower == given[b].lower));
            assert_eq!(pairs.len(), naive_length(&right, &given));
        }
    }

    #[test]
    fn plain_words_pair_if_their_spans_are_the_same() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut cut = || -> Vec<Placed> {
            let ends: Vec<usize> = (0..=20).filter(|end| end % 20 == 0 || random.bool()).collect();
            ends.windows(2).map(|two| Placed { span: two[0]..two[1], is_part: false, lower: String::new() }).collect()
        };
        for _ in 0..500 {
            let (right, given) = (cut(), cut());
            let partner = |(index, word): (usize, &Placed)| {
                Some((index, given.iter().position(|other| other.span == word.span)?))
            };
            assert_eq!(align(&right, &given), right.iter().enumerate().filter_map(partner).collect::<Vec<_>>());
        }
    }
}
