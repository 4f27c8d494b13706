//! Builds only as much of a grammar as a few words need, which is what makes trying an edit quick.

use unicode_normalization::char::is_combining_mark;

use super::Grammar;
use crate::automaton::{Alphabet, Side, SymbolTable};
use crate::support::host::Host;
use crate::transducer::Transducer;
use crate::{Answers, Dialect, Error, Model};

/// A grammar with smaller lexicons is as soon built whole.
const LEAST_LEXICON_BYTES: usize = 256 << 10;
/// More words need most of any grammar.
const MOST_WORDS: usize = 2000;

/// All that a model will be asked. With no words, it may be asked anything.
#[derive(Default)]
pub struct Questions<'a> {
    /// To generate from.
    pub analyses: Vec<&'a str>,
    /// To analyse.
    pub forms: Vec<&'a str>,
}

impl Questions<'_> {
    pub const ANY: &'static Questions<'static> = &Questions { analyses: Vec::new(), forms: Vec::new() };

    fn by_side(&self) -> impl Iterator<Item = (Side, &[&str])> {
        let both = [(Side::Upper, &self.analyses[..]), (Side::Lower, &self.forms[..])];
        both.into_iter().filter(|(_, words)| !words.is_empty())
    }

    fn are_few(&self) -> bool {
        (1..=MOST_WORDS).contains(&(self.analyses.len() + self.forms.len()))
    }

    /// Whether a part of a grammar is sure to answer as the whole would. It has the right paths, but lookup also cuts
    /// long lists of answers, and cuts a word by the symbols of its model, which may be any of `all_symbols`.
    fn are_settled_by(&self, part: &Transducer, all_symbols: &SymbolTable, host: &dyn Host) -> Result<bool, Error> {
        let model = Model::of(part, host)?;
        for (side, words) in self.by_side() {
            let read = part.fst.all_arcs().iter().map(|arc| arc.on(side)).collect::<Alphabet>();
            let is_read = |name: &str| part.symbols.find(name).is_some_and(|symbol| read.contains(symbol));
            for word in words {
                let answers: Answers = if side == Side::Upper { model.generate(word)? } else { model.analyze(word)? };
                let is_cut_alike = || long_symbols(word, all_symbols).into_iter().all(is_read);
                if answers.is_cut() || !(answers.is_empty() || is_cut_alike()) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The symbols of several letters that a word has, if the longest of the table is taken at each point.
fn long_symbols<'s>(mut word: &str, symbols: &'s SymbolTable) -> Vec<&'s str> {
    let mut found = Vec::new();
    while let Some(letter) = word.chars().next() {
        let written = symbols.all().iter().filter(|symbol| !symbol.is_reserved() && !symbol.is_flag());
        let fitting = written.map(|&symbol| symbols.name(symbol)).filter(|name| word.starts_with(name));
        let long = fitting.max_by_key(|name| name.len()).filter(|name| name.len() > letter.len_utf8());
        word = &word[long.map_or(letter.len_utf8(), str::len)..];
        found.extend(long);
    }
    found
}

impl Grammar {
    /// A part of the grammar that answers `questions` as the whole does. `None` if the whole has to be built.
    pub fn build_part(&mut self, questions: &Questions) -> Result<Option<Transducer>, Error> {
        if questions.are_few() && self.plan.lexicon_bytes() >= LEAST_LEXICON_BYTES {
            self.part_for(questions)
        } else {
            Ok(None)
        }
    }

    fn part_for(&mut self, questions: &Questions) -> Result<Option<Transducer>, Error> {
        // An attachment may change a word before lookup, and foma's lookup joins an unknown mark to its letter.
        let has_marks = questions.by_side().flat_map(|(_, words)| words).any(|word| word.contains(is_combining_mark));
        if self.has_attachments() || (has_marks && self.plan.dialect == Dialect::Foma) {
            return Ok(None);
        }
        let mut wanted = Vec::new();
        for (side, words) in questions.by_side() {
            let Ok(strings) = self.plan.algebra.spellings(words, &mut self.plan.symbols) else { return Ok(None) };
            wanted.push((side, strings));
        }
        let Some(node) = self.plan.narrowed(self.root, wanted) else { return Ok(None) };
        let part = self.build_node(node)?;
        let is_settled = questions.are_settled_by(&part, &self.plan.symbols, &*self.plan.resources.host);
        Ok(is_settled.unwrap_or(false).then_some(part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Compiler;

    const RULES: &str =
        "Alphabet a b c a:b c:0 0:c ;\nRules\n\"1\" a:b <=> _ c: ;\n\"2\" c:0 => b _ ;\n\"3\" 0:c => a _ a ;";

    fn random_lexicon(random: &mut fastrand::Rng) -> String {
        let pieces = ["a", "b", "c", "x", "ab", "0", "+N"];
        let flags = ["", "", "", "@P.F.A@", "@R.F.A@", "@D.F@"];
        let mut text = "Multichar_Symbols +N @P.F.A@ @R.F.A@ @D.F@ ".to_owned() + ["ab\n", "\n"][random.usize(..2)];
        for (name, next) in [("Root", ["B", "C"]), ("B", ["C", "#"]), ("C", ["#", "#"])] {
            text += &format!("LEXICON {name}\n");
            for _ in 0..4 {
                let flag = flags[random.usize(..flags.len())];
                let [a, b, c] = [(); 3].map(|()| pieces[random.usize(..pieces.len())]);
                text += &format!("{flag}{a}{b}:{flag}{a}{c} {} ;\n", next[random.usize(..2)]);
            }
        }
        text + ["< ? > # ;\n", ""][random.usize(..2)]
    }

    fn random_expression(random: &mut fastrand::Rng, depth: usize) -> String {
        let rules = ["a -> b || _ c", "c -> 0", "[..] -> a || b _ b", "x (->) y", "~$[b b]", "\"@P.F.A@\" -> c"];
        let rule = rules[random.usize(..rules.len())];
        let Some(deeper) = depth.checked_sub(1) else { return "L".to_owned() };
        let [first, second] = [(); 2].map(|()| random_expression(random, deeper));
        match random.usize(..8) {
            0 => format!("[{first} | {second}]"),
            1 => format!("[{first} (L)]"),
            2 => format!("{first}.i"),
            3 => format!("[[{rule}] .o. {first}]"),
            4 => format!("[{first} .o. {second}.i]"),
            5 => format!("[{first} | [{second}.u - L.l]]"),
            _ => format!("[{first} .o. [{rule}]]"),
        }
    }

    fn listed(answers: Result<Answers, Error>) -> Vec<String> {
        answers.unwrap().iter().map(|answer| answer.output.to_owned()).collect()
    }

    #[test]
    fn a_part_answers_as_the_whole_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut answered = 0;
        for round in 0..120 {
            let setting = ["", "set flag-is-epsilon ON\n"][random.usize(..2)];
            let ending = ["", "eliminate flags"][random.usize(..2)];
            let expression = random_expression(&mut random, 2);
            let script = format!("{setting}read lexc a.lexc\ndefine L\nregex {expression} ;\n{ending}");
            let compiler = Compiler::new()
                .dialect([Dialect::Foma, Dialect::Hfst][round % 2])
                .source("a.lexc", random_lexicon(&mut random))
                .source("a.twolc", RULES)
                .source("a.xfst", &script);
            let files = if round % 3 == 0 { vec!["a.lexc".into(), "a.twolc".into()] } else { vec!["a.xfst".into()] };
            let whole = compiler.build(&files).unwrap().transducer;
            let model = compiler.model_of(&whole).unwrap();
            for path in whole.fst.shortest_paths().step_by(5).take(3) {
                let [analysis, form] = [Side::Upper, Side::Lower]
                    .map(|side| whole.symbols.spell(path.arcs.iter().map(|arc| arc.on(side))));
                let generating = Questions { analyses: vec![&analysis], forms: Vec::new() };
                let analysing = Questions { analyses: Vec::new(), forms: vec![&form, "aca"] };
                for questions in [generating, analysing] {
                    let part = compiler.with_grammar(&files, |grammar| grammar.part_for(&questions)).unwrap();
                    let Some(part) = part.map(|part| compiler.model_of(&part).unwrap()) else { continue };
                    for word in questions.analyses {
                        assert_eq!(listed(part.generate(word)), listed(model.generate(word)), "{word} in {script}");
                    }
                    for word in questions.forms {
                        assert_eq!(listed(part.analyze(word)), listed(model.analyze(word)), "{word} in {script}");
                    }
                    answered += 1;
                }
            }
        }
        assert!(answered > 400, "{answered}");
    }
}
