//! What can be asked of a model.

use lemmaton::paradigm::{Inflector, Paradigm};
use lemmaton::{Error, Lookup, Model, Pipeline, Reading, Suggester, TextProcessor, Token, Words};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Reply, reply};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Question {
    Analyze { inputs: Vec<String> },
    Generate { inputs: Vec<String> },
    Tag { text: String },
    Lemmas { text: String },
    Stem { text: String },
    Words { lemma: Option<String>, limit: usize },
    Paradigm { word: String, all: Option<bool>, tags: Option<String> },
    Suggest { word: String, limit: usize },
}

/// A model with all that is worth keeping between questions.
pub struct Opened {
    model: Model,
    processor: TextProcessor<'static>,
    words: Option<Words>,
    suggester: Option<Suggester>,
}

impl Opened {
    pub fn of(model: Model) -> Result<Opened, Error> {
        let processor = Pipeline::new(model.clone())?.processor()?;
        Ok(Opened { model, processor, words: None, suggester: None })
    }

    pub fn answer(&mut self, question: Question) -> Reply {
        let Opened { model, processor, words, suggester } = self;
        match question {
            Question::Analyze { inputs } => answers_to(&inputs, &mut model.analyzer()),
            Question::Generate { inputs } => answers_to(&inputs, &mut model.generator()),
            Question::Tag { text } => {
                reply(&Vec::from_iter(processor.analyze(&text)?.iter().map(|token| token_json(token, &text))))
            }
            Question::Lemmas { text } => reply(&processor.lemmas(&text)?),
            Question::Stem { text } => reply(&processor.stem(&text)?),
            Question::Words { lemma, limit } => {
                let words = kept(words, || model.words())?;
                let pairs = match lemma {
                    Some(lemma) => words.of_lemma(&lemma)?.shortest(limit)?,
                    None => words.shortest(limit)?,
                };
                let rows = pairs.iter().map(|pair| {
                    let reading = reading_json(&processor.reading_of(&pair.form, &pair.analysis));
                    json!({ "analysis": pair.analysis, "form": pair.form, "weight": pair.weight, "reading": reading })
                });
                reply(&Vec::from_iter(rows))
            }
            Question::Paradigm { word, all, tags } => {
                let inflector =
                    Inflector::new(model).all(all.unwrap_or(false)).tags("tags", &tags.unwrap_or_default())?;
                let tables: Vec<String> = inflector.paradigms(&word)?.iter().map(Paradigm::to_json).collect();
                Ok(format!("[{}]", tables.join(",")).into_bytes())
            }
            Question::Suggest { word, limit } => {
                let near = kept(suggester, || model.suggester())?.corrections(&word, limit)?;
                reply(&Vec::from_iter(near.iter().map(|suggestion| &suggestion.form)))
            }
        }
    }
}

fn kept<T>(place: &mut Option<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match place {
        Some(value) => Ok(value),
        None => Ok(place.insert(make()?)),
    }
}

/// Not JSON, whose numbers would take longer to write than the words to look up. After a zero byte and padding come
/// 32-bit numbers: how many there are, and for each input its count of answers, then each answer's length in UTF-16
/// units and its weight. The outputs follow as one text.
fn answers_to(inputs: &[String], lookup: &mut Lookup) -> Reply {
    let (mut numbers, mut outputs) = (vec![0], String::new());
    for input in inputs {
        let answers = lookup.lookup(input)?;
        numbers.push(answers.len() as u32);
        for answer in answers.iter() {
            let output = answer.output;
            outputs += output;
            let length = if output.is_ascii() { output.len() } else { output.encode_utf16().count() };
            numbers.extend([length as u32, answer.weight.to_bits()]);
        }
    }
    numbers[0] = numbers.len() as u32;
    let mut bytes = vec![0; 4];
    bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    bytes.extend(outputs.as_bytes());
    Ok(bytes)
}

fn reading_json(reading: &Reading) -> Value {
    json!({ "lemma": reading.lemma, "pos": reading.pos, "features": reading.features })
}

fn token_json(token: &Token, text: &str) -> Value {
    json!({
        "text": token.word.as_deref().unwrap_or(&text[token.range.clone()]),
        "isKnown": token.is_known,
        "endsSentence": token.ends_sentence,
        "readings": Vec::from_iter(token.readings.iter().map(reading_json)),
    })
}
