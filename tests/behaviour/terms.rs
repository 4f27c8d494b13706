//! `terms`, and joining results to their records.

use crate::Sandbox;

const TABLE: &str = "key,text\nk1,\"The geese ran, and a goose flew.\"\nk2,\nk3,Mice\n";

#[test]
fn a_record_has_a_line_of_terms() {
    let terms = |options: &str| Sandbox::new().ok(&format!("terms en --column text{options}"), TABLE);
    assert_eq!(terms(""), "goose run goose fly\n\nmouse\n");
    assert_eq!(terms(" --pos VERB"), "run fly\n\n\n");
    assert_eq!(terms(" --pos NOUN --count"), "2\tgoose\n1\tmouse\n");
    assert_eq!(terms(" --pos NOUN --id key"), "k1\tgoose goose\nk2\t\nk3\tmouse\n");
}

#[test]
fn tokens_carry_their_record() {
    let sandbox = Sandbox::new().with("a.jsonl", "{\"n\":7,\"t\":\"Mice\"}\n");
    assert!(sandbox.ok("tokenize en a.jsonl --field t --id n", "").starts_with("7\tMice\n"));
    assert!(sandbox.ok("analyze en a.jsonl --field t --id", "").starts_with("a.jsonl:1\tMice\tmouse\t"));
}
