//! A tokenizer for the search engine tantivy, version 0.27. `examples/search.rs` builds an index with it.

use std::sync::Mutex;

use tantivy::tokenizer::{Token, TokenStream, Tokenizer};

use crate::{Detail, Error, Model, TextProcessor};

self_cell::self_cell!(
    struct OwnedProcessor {
        owner: Model,
        #[not_covariant]
        dependent: TextProcessor,
    }
);

/// Gives each word's lemma in lower case, with the offsets of the word as it is written. Punctuation is left out.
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
    model: Model,
    /// tantivy asks for `Sync`, but gives each thread a clone, so the lock is never taken.
    processor: Mutex<OwnedProcessor>,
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
        LemmaTokenizer::of_verified(model)
    }

    fn of_verified(model: Model) -> Result<LemmaTokenizer, Error> {
        let processor = OwnedProcessor::try_new(model.clone(), |model| model.text_processor())?;
        Ok(LemmaTokenizer { model, processor: Mutex::new(processor) })
    }
}

impl Clone for LemmaTokenizer {
    fn clone(&self) -> LemmaTokenizer {
        LemmaTokenizer::of_verified(self.model.clone()).expect("this model has given a processor before")
    }
}

impl Tokenizer for LemmaTokenizer {
    type TokenStream<'a> = LemmaStream;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> LemmaStream {
        let processor = self.processor.get_mut().expect("it is never locked");
        let tokens = processor.with_dependent_mut(|_, processor| tokens(processor, text));
        LemmaStream { rest: tokens.unwrap_or_default().into_iter(), current: Token::default() }
    }
}

fn tokens(processor: &mut TextProcessor, text: &str) -> Result<Vec<Token>, Error> {
    let mut tokens = Vec::new();
    for word in processor.scan(text, Detail::Lemmas)?.filter(|token| token.is_word()) {
        let Some(reading) = word.reading() else { continue };
        tokens.push(Token {
            offset_from: word.range().start,
            offset_to: word.range().end,
            position: tokens.len(),
            text: reading.lemma().to_lowercase(),
            position_length: 1,
        });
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
