//! JSON values.

pub fn string(text: &str, output: &mut Vec<u8>) {
    serde_json::to_writer(output, text).expect("a vector takes any string");
}

/// JSON has no infinity, which a sum of huge weights can reach. That is written as `null`.
pub fn number(number: f32, output: &mut Vec<u8>) {
    serde_json::to_writer(output, &number).expect("a vector takes any number");
}
