//! Splits an analysis such as `cat+N+Pl`, `cat<n><pl>` or `cat[N][Pl]` into its lemma and its tags.

/// Tags that name a word class, in the schemes of Universal Dependencies, GiellaLT, Apertium and Xerox.
const WORD_CLASSES: &str = "a abbr adj adp adv art aux cc cconj cm cnjadv cnjcoo cnjsub conj cs det ij interj intj n noun \
    np num part pcle po post postp pr prep prn pron propn punct sconj sent sym v vaux vbhaver vblex vbmod vbser verb x";

#[derive(Debug, Default, PartialEq)]
pub struct SplitAnalysis<'a> {
    /// The members of a compound are joined, and boundary marks dropped.
    pub lemma: String,
    pub class: &'a str,
    /// The other tags of the word, and of what is attached to it.
    pub features: Vec<&'a str>,
}

enum Fragment<'a> {
    Text(&'a str),
    Tag(&'a str),
    /// A `#` after a tag parts the members of a compound.
    Joint,
}

fn is_word_class(tag: &str) -> bool {
    let plain = tag.trim_start_matches('/').split([':', '/']).next().unwrap_or(tag);
    WORD_CLASSES.split(' ').any(|class| class.eq_ignore_ascii_case(plain))
}

/// The tag at the start of `text`, and its length with its marks.
fn leading_tag(text: &str) -> Option<(&str, usize)> {
    let bracketed = |closer: char| {
        let inside = &text[1..1 + text[1..].find(closer)?];
        (!inside.is_empty() && !inside.contains(['<', '[', ' '])).then_some((inside, inside.len() + 2))
    };
    match text.as_bytes().first()? {
        b'<' => bracketed('>'),
        b'[' => bracketed(']'),
        b'+' if text[1..].starts_with(|letter: char| letter.is_alphanumeric() || letter == '?') => {
            let length = text[1..].find(['+', '#', '<', ' ']).unwrap_or(text.len() - 1);
            // In Apertium, `+` joins a second lemma, which its own `<tags>` follow.
            (!text[1 + length..].starts_with('<')).then_some((&text[1..=length], length + 1))
        }
        _ => None,
    }
}

fn fragments(analysis: &str) -> Vec<Fragment<'_>> {
    let mut fragments = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while let Some(letter) = analysis[at..].chars().next() {
        let is_joint = letter == '#' && at > 0 && at + 1 < analysis.len();
        let found = match leading_tag(&analysis[at..]).filter(|_| at > 0 || letter != '+') {
            Some((tag, length)) => Some((Fragment::Tag(tag), length)),
            None => is_joint.then_some((Fragment::Joint, 1)),
        };
        let Some((fragment, length)) = found else {
            at += letter.len_utf8();
            continue;
        };
        fragments.extend((start < at).then(|| Fragment::Text(&analysis[start..at])));
        fragments.push(fragment);
        at += length;
        start = at;
    }
    fragments.extend((start < at).then(|| Fragment::Text(&analysis[start..])));
    fragments
}

/// `is_prefix_tag` knows the model's symbols of the form `Neg+`, which only they can tell from a lemma.
pub fn split<'a>(mut analysis: &'a str, is_prefix_tag: impl Fn(&str) -> bool) -> SplitAnalysis<'a> {
    let mut parts = SplitAnalysis::default();
    while let Some(at) = analysis.find('+').filter(|&at| is_prefix_tag(&analysis[..=at])) {
        parts.features.push(&analysis[..at]);
        analysis = &analysis[at + 1..];
    }
    let mut own_tags = Vec::new();
    let mut is_in_lemma = true;
    for fragment in fragments(analysis) {
        match fragment {
            Fragment::Tag(tag) if parts.lemma.is_empty() => parts.features.push(tag),
            Fragment::Tag(tag) => {
                own_tags.push(tag);
                is_in_lemma = false;
            }
            Fragment::Joint => is_in_lemma = true,
            // The last member of a compound gives it its tags; `# out` goes on an Apertium lemma, and keeps them.
            Fragment::Text(text) if is_in_lemma => {
                own_tags.retain(|_| text.starts_with(' '));
                parts.lemma.push_str(text);
            }
            Fragment::Text(text) => {
                own_tags.extend(Some(text.trim_matches(['+', '-'])).filter(|text| !text.is_empty()))
            }
        }
    }
    let class_among = |tags: &[&str]| tags.iter().position(|tag| is_word_class(tag));
    parts.class = match (class_among(&own_tags), class_among(&parts.features)) {
        (None, Some(index)) => parts.features.remove(index),
        _ if own_tags.is_empty() => "",
        (index, _) => own_tags.remove(index.unwrap_or(0)),
    };
    parts.features.extend(own_tags);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_each_notation() {
        for (analysis, expected) in [
            ("cat+N+Pl", "cat N Pl"),
            ("cat<n><pl>", "cat n pl"),
            ("cat[N][Pl]", "cat N Pl"),
            ("sun+N+Cmp#day+N+Sg", "sunday N Sg"),
            ("Neg+rak+V+Fin", "rak V Neg,Fin"),
            ("Oslo+Sem/Plc+N+Prop", "Oslo N Sem/Plc,Prop"),
            ("<p1>go<v><past>+ma<qst>", "go v p1,past,ma,qst"),
            ("take<vblex><inf># out", "take out vblex inf"),
            ("C+++PROPN", "C++ PROPN "),
            ("++SYM", "+ SYM "),
            ("#+SYM", "# SYM "),
            ("plain", "plain  "),
        ] {
            let parts = split(analysis, |tag| tag == "Neg+");
            assert_eq!(format!("{} {} {}", parts.lemma, parts.class, parts.features.join(",")), expected);
        }
    }
}
