//! JSON values, and an object for each token.

use super::blocks::push_number;
use super::tag_texts::TagTexts;
use super::writer::{Id, Origin, Printed, Writer};
use crate::text::cohort::{Cohort, Passage};
use crate::text::words::Status;

pub fn string(text: &str, output: &mut Vec<u8>) {
    serde_json::to_writer(output, text).expect("a vector takes any string");
}

/// JSON has no infinity, which a sum of huge weights can reach. That is written as `null`.
pub fn number(number: f32, output: &mut Vec<u8>) {
    serde_json::to_writer(output, &number).expect("a vector takes any number");
}

pub struct JsonWriter {
    shows_all: bool,
    tags: TagTexts,
}

impl JsonWriter {
    pub fn new(shows_all: bool) -> JsonWriter {
        JsonWriter { shows_all, tags: TagTexts::default() }
    }

    fn write_token(
        &mut self,
        passage: Passage,
        cohort: &Cohort,
        id: Option<&Id>,
        origin: &Origin,
        output: &mut Vec<u8>,
    ) {
        let truth = |is_so: bool| if is_so { &b"true"[..] } else { b"false" };
        let row = passage.row(cohort);
        let place = origin.place_of(cohort.range());
        output.push(b'{');
        if let Some(id) = id {
            output.extend(["\"id\":", &id.json, ","].iter().flat_map(|part| part.bytes()));
        }
        output.extend_from_slice(b"\"token\":");
        string(passage.form(cohort), output);
        output.extend_from_slice(b",\"start\":");
        push_number(origin.offset + place.start, output);
        output.extend_from_slice(b",\"end\":");
        push_number(origin.offset + place.end, output);
        output.extend_from_slice(b",\"known\":");
        output.extend_from_slice(truth(row.status == Status::Known));
        output.extend_from_slice(b",\"ends_sentence\":");
        output.extend_from_slice(truth(cohort.ends_sentence()));
        output.push(b',');
        self.write_reading(passage, cohort, cohort.choice.into(), output);
        if self.shows_all {
            for (index, place) in cohort.chosen_first(row).enumerate() {
                output.extend(if index == 0 { ",\"readings\":[{" } else { "},{" }.bytes());
                self.write_reading(passage, cohort, place, output);
            }
            output.extend_from_slice(b"}]");
        }
        output.extend_from_slice(b"}\n");
    }

    fn write_reading(&mut self, passage: Passage, cohort: &Cohort, place: usize, output: &mut Vec<u8>) {
        let row = passage.row(cohort);
        output.extend_from_slice(b"\"lemma\":");
        string(&row.lemma(place, passage.form(cohort)), output);
        self.tags.write(passage.table, (row, &row.readings[place]), false, output, |tagged, text| {
            text.extend_from_slice(b",\"pos\":");
            string(&tagged.tags.pos, text);
            text.extend_from_slice(b",\"features\":");
            let _ = serde_json::to_writer(text, &tagged.tags.features.split_terminator('|').collect::<Vec<_>>());
        });
    }
}

impl Writer for JsonWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        self.tags.begin(passage.table);
        origin.by_sentence(passage, |sentence, id| {
            sentence.iter().for_each(|cohort| self.write_token(passage, cohort, id, origin, &mut output.bytes));
        });
    }
}
