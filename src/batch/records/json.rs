//! Finds one field of a JSON object, so that the rest of the line can stay as it was written.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::field::Field;

/// `None` if the field is null.
pub fn field(record: &str, name: &str) -> Result<Option<Field>, String> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(record).map_err(|error| {
        let cause = error.to_string();
        format!(
            "this is not a JSON object: {} at column {}",
            cause.split(" at line ").next().unwrap_or_default(),
            error.column()
        )
    })?;
    let in_other_case =
        || fields.iter().find(|(key, _)| key.trim().to_lowercase() == name.to_lowercase()).map(|(_, value)| value);
    let missing = || {
        format!(
            "there is no field `{name}`; there are {}",
            fields.keys().take(12).cloned().collect::<Vec<_>>().join(", ")
        )
    };
    let written = fields.get(name).or_else(in_other_case).ok_or_else(missing)?.get();
    let fault = if written.starts_with('"') { "has half of a surrogate pair" } else { "is not a string" };
    let text: Option<String> = serde_json::from_str(written).map_err(|_| format!("the field `{name}` {fault}"))?;
    let start = written.as_ptr().addr() - record.as_ptr().addr();
    Ok(text.map(|text| Field { text, written: start..start + written.len() }))
}
