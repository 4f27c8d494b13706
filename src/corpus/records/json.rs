//! Finds one field of a JSON object, so that the rest of the line can stay as it was written.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;
use serde_json::value::RawValue;

use super::field::Field;
use crate::support::lines::offset_in;
use crate::text::write::Id;

/// Python writes these, although JSON does not have them.
const NOT_NUMBERS: [&str; 3] = ["NaN", "-Infinity", "Infinity"];
const LISTED_FIELDS: usize = 12;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The fields that the user has named besides that of the text.
#[derive(Clone, Copy)]
pub struct OtherNames<'a> {
    pub id: Option<&'a str>,
    pub language: Option<&'a str>,
    pub added: Option<&'a str>,
}

/// An absent field has no text, and stands nowhere.
pub fn field(record: &str, name: &str, others: OtherNames) -> Result<Field, String> {
    let OtherNames { id: id_name, language, added } = others;
    let standard;
    let (parsed, object) = match serde_json::from_str::<Object>(record) {
        Ok(object) => (record, object),
        Err(_) if record.trim_start().starts_with('[') => {
            return Err("this is not a JSON object but an array; `jq -c '.[]'` puts each object on a line".to_owned());
        }
        Err(_) => {
            standard = with_standard_numbers(record);
            (standard.as_str(), serde_json::from_str(&standard).map_err(not_an_object)?)
        }
    };
    let place_of = |name: &str| -> Option<Range<usize>> {
        let written = find(&object, name)?;
        Some(offset_in(parsed, written)..offset_in(parsed, written) + written.len())
    };
    let id = id_name.map(|name| id_of(place_of(name).map_or("null", |place| &record[place])));
    let lacks_id = id_name.is_some_and(|name| place_of(name).is_none());
    if let Some(added) = added.filter(|added| object.contains_key(*added)) {
        return Err(format!("this record has a field `{added}` already"));
    }
    let language = language.and_then(place_of).map(|place| id_of(&record[place]).text);
    let Some(written) = place_of(name) else { return Ok(Field { id, lacks_id, language, ..Field::default() }) };
    let value = &record[written.clone()];
    let fault = if value.starts_with('"') { "has half of a surrogate pair" } else { "is not a string" };
    let text = if value == "NaN" { Ok(None) } else { serde_json::from_str(value) };
    Ok(Field { text: text.map_err(|_| format!("the field `{name}` {fault}"))?, written, id, lacks_id, language })
}

/// Writes an object with one more field, which is null if there is no `text`.
pub fn write_extended(record: &str, name: &str, text: Option<&str>, output: &mut Vec<u8>) {
    let inside = record[..record.rfind('}').unwrap_or(record.len())].trim_end();
    let comma = if inside.ends_with('{') { "" } else { "," };
    output.extend(format!("{inside}{comma}{}:{}", Value::from(name), Value::from(text)).bytes());
    output.extend(record[inside.len()..].bytes());
}

/// The message for a file in which no record has the field.
pub fn lacking(record: &str, name: &str) -> String {
    let standard = with_standard_numbers(record);
    let names = serde_json::from_str::<Object>(&standard).unwrap_or_default().into_keys();
    format!("there is no field `{name}`; there are {}", names.take(LISTED_FIELDS).collect::<Vec<_>>().join(", "))
}

/// A dot in the name leads into an inner object, unless a field has the whole name.
fn find<'a>(object: &Object<'a>, name: &str) -> Option<&'a str> {
    let own = |name: &str| {
        let in_other_case = || object.iter().find(|(key, _)| key.trim().to_lowercase() == name.to_lowercase());
        object.get(name).or_else(|| Some(in_other_case()?.1)).copied().map(RawValue::get)
    };
    let inner = |(at, _): (usize, &str)| find(&serde_json::from_str(own(&name[..at])?).ok()?, &name[at + 1..]);
    own(name).or_else(|| name.match_indices('.').find_map(inner))
}

fn id_of(value: &str) -> Id {
    match serde_json::from_str::<Option<String>>(value) {
        Ok(Some(text)) => Id::of_text(text),
        Err(_) if !NOT_NUMBERS.contains(&value) => Id { json: value.to_owned(), ..Id::of_text(value.to_owned()) },
        _ => Id { text: String::new(), json: "null".to_owned() },
    }
}

/// The record with a number of the same length in the place of each of `NOT_NUMBERS`.
fn with_standard_numbers(record: &str) -> String {
    let mut standard = String::with_capacity(record.len());
    let mut is_in_string = false;
    let mut is_escaped = false;
    while let Some(letter) = record[standard.len()..].chars().next() {
        match NOT_NUMBERS.iter().find(|word| !is_in_string && record[standard.len()..].starts_with(**word)) {
            Some(word) => standard += &"1".repeat(word.len()),
            None => standard.push(letter),
        }
        is_in_string ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
    }
    standard
}

fn not_an_object(error: serde_json::Error) -> String {
    let cause = error.to_string();
    format!(
        "this is not a JSON object: {} at column {}",
        cause.split(" at line ").next().unwrap_or_default(),
        error.column()
    )
}
