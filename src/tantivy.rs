//! A tokenizer for the search engine tantivy, version 0.27. `examples/search.rs` builds an index with it.

use tantivy::tokenizer::{Token, TokenStream, Tokenizer};

use crate::{Detail, Error, Model, Pipeline, TextProcessor};

/// Gives each word's lemma in lower case, with the offsets of the word as it is written. Punctuation is left out.
///
/// A query of one word has no context, so a word is always indexed under the lemma that it has by itself. If it has
/// another in its sentence, that is indexed too, at the same position.
///
/// ```
/// use tantivy::tokenizer::{TokenStream, Tokenizer};
///
/// let mut tokenizer = lemmaton::tantivy::LemmaTokenizer::new(lemmaton::Model::load("en")?)?;
/// let mut stream = tokenizer.token_stream("“Mice!”");
/// let token = stream.next().unwrap();
/// assert_eq!((token.text.as_str(), token.offset_from..token.offset_to), ("mouse", 3..7));
/// assert!(!stream.advance());
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct LemmaTokenizer {
    pipeline: Pipeline,
    /// tantivy gives each thread a clone. They share what they remember of words.
    processor: TextProcessor<'static>,
    gives_search_keys: bool,
}

/// The tokens of one text. [`LemmaTokenizer`] has an example.
pub struct LemmaStream {
    rest: std::vec::IntoIter<Token>,
    current: Token,
}

impl LemmaTokenizer {
    /// It reads the whole model once, since tantivy has no way to hear of damage later.
    pub fn new(model: Model) -> Result<LemmaTokenizer, Error> {
        model.verify()?;
        let pipeline = Pipeline::new(model)?;
        Ok(LemmaTokenizer { processor: pipeline.processor()?, pipeline, gives_search_keys: false })
    }

    /// One that gives [`TextProcessor::search_keys`] instead: one token for each word, the same in every release.
    pub fn with_search_keys(model: Model) -> Result<LemmaTokenizer, Error> {
        Ok(LemmaTokenizer { gives_search_keys: true, ..LemmaTokenizer::new(model)? })
    }
}

impl Clone for LemmaTokenizer {
    fn clone(&self) -> LemmaTokenizer {
        let processor = self.pipeline.processor().expect("this pipeline has given a processor before");
        LemmaTokenizer { pipeline: self.pipeline.clone(), processor, gives_search_keys: self.gives_search_keys }
    }
}

impl Tokenizer for LemmaTokenizer {
    type TokenStream<'a> = LemmaStream;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> LemmaStream {
        let tokens =
            if self.gives_search_keys { keys(&mut self.processor, text) } else { tokens(&mut self.processor, text) };
        LemmaStream { rest: tokens.unwrap_or_default().into_iter(), current: Token::default() }
    }
}

fn keys(processor: &mut TextProcessor, text: &str) -> Result<Vec<Token>, Error> {
    let keys = processor.search_keys(text, None)?.into_iter().enumerate();
    let token = |(position, (range, text)): (usize, (std::ops::Range<usize>, String))| Token {
        offset_from: range.start,
        offset_to: range.end,
        position,
        text,
        position_length: 1,
    };
    Ok(keys.map(token).collect())
}

fn tokens(processor: &mut TextProcessor, text: &str) -> Result<Vec<Token>, Error> {
    let mut in_context = Vec::new();
    let mut forms = Vec::new();
    for word in processor.scan(text, Detail::Lemmas)?.filter(|token| token.is_word()) {
        let Some(reading) = word.reading() else { continue };
        forms.push(word.word().to_lowercase());
        in_context.push(Token {
            offset_from: word.range().start,
            offset_to: word.range().end,
            position: in_context.len(),
            text: reading.lemma().to_lowercase(),
            position_length: 1,
        });
    }
    let has_context = forms.len() > 1;
    let by_themselves = processor.lemmas_of_words(&forms.iter().map(String::as_str).collect::<Vec<_>>())?;
    let mut tokens = Vec::with_capacity(in_context.len());
    for (token, lemma) in in_context.into_iter().zip(by_themselves) {
        let by_itself = Token { text: lemma.to_lowercase(), ..token };
        let is_ambiguous = has_context && token.text != by_itself.text;
        tokens.push(by_itself);
        if is_ambiguous {
            tokens.push(token);
        }
    }
    Ok(tokens)
}

impl TokenStream for LemmaStream {
    fn advance(&mut self) -> bool {
        self.rest.next().map(|token| self.current = token).is_some()
    }

    fn token(&self) -> &Token {
        &self.current
    }

    fn token_mut(&mut self) -> &mut Token {
        &mut self.current
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;

    #[test]
    fn search_keys_have_their_places() {
        let mut tokenizer = LemmaTokenizer::with_search_keys(Model::load("en").unwrap()).unwrap().clone();
        let mut found = Vec::new();
        let mut note = |token: &Token| found.push((token.text.clone(), token.offset_from, token.position));
        tokenizer.token_stream("GEESE, mice").process(&mut note);
        assert_eq!(found, [("goose".to_owned(), 0, 0), ("mouse".to_owned(), 7, 1)]);
    }

    #[test]
    fn a_word_finds_every_text_that_has_it() {
        let mut tokenizer = LemmaTokenizer::new(Model::load("en").unwrap()).unwrap();
        let mut terms = |text: &str| {
            let mut terms = Vec::new();
            tokenizer.token_stream(text).process(&mut |token| terms.push(token.text.clone()));
            terms
        };
        for text in ["He bought a saw", "She leaves the leaves on the left", "We met James Woods in the woods"] {
            let indexed = terms(text);
            for word in text.split(' ').flat_map(|word| [word.to_owned(), word.to_lowercase(), word.to_uppercase()]) {
                assert!(matches!(&terms(&word)[..], [only] if indexed.contains(only)), "{word} in {text}");
            }
        }
        assert!(terms("He bought a saw").contains(&"saw".to_owned()));
    }
}
