//! What the loader takes from the cache, and what it leaves there.

use crate::{Sandbox, entries, finish};

/// What a command prints, and how many files the sandbox's own cache has afterwards.
fn with_own_cache(sandbox: &Sandbox, arguments: &str, input: &[u8]) -> (String, usize) {
    let mut command = sandbox.command(arguments);
    command.env("XDG_CACHE_HOME", sandbox.path("cache"));
    let ran = finish(command, input);
    assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
    (ran.out, entries(sandbox.path("cache/lemmaton")).len())
}

#[test]
fn the_encoding_of_the_text_shares_the_cached_model() {
    let sandbox = Sandbox::new().with("a.lexc", "LEXICON Root\ncafé:cafés # ;");
    let first = with_own_cache(&sandbox, "lookup a.lexc", "cafés\n".as_bytes());
    assert_eq!(with_own_cache(&sandbox, "lookup a.lexc --encoding latin1", b"caf\xE9s\n"), first);
    assert_eq!(with_own_cache(&sandbox, "analyze a.lexc --format apertium -z", b"").1, first.1);
}

#[test]
fn a_source_that_needs_the_encoding_is_kept_for_each() {
    let sandbox = Sandbox::new().with("a.lexc", b"LEXICON Root\n\xE9:x # ;");
    let western = with_own_cache(&sandbox, "lookup a.lexc x --encoding latin1", b"");
    assert_eq!(western.0, "x\té\n\n");
    assert_eq!(with_own_cache(&sandbox, "lookup a.lexc x --encoding latin1", b""), western);
    assert_eq!(with_own_cache(&sandbox, "lookup a.lexc x --encoding cp1251", b"").0, "x\tй\n\n");
}

#[test]
fn a_dictionary_is_read_in_the_encoding_that_it_names() {
    let entry = b"<dictionary><section id='a' type='standard'><e><i>k\xB1t</i></e></section></dictionary>";
    let sandbox = Sandbox::new()
        .with("a.aff", "SET ISO8859-2\n")
        .with("a.dic", b"1\nk\xB1t\n")
        .with("a.dix", [b"<?xml version='1.0' encoding='ISO-8859-2'?>", &entry[..]].concat());
    for model in ["a.dic", "a.dix"] {
        assert_eq!(sandbox.ok(&format!("lookup {model} --encoding windows-1250"), b"k\xB9t\n"), "kąt\tkąt\n\n");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_writer_leaves_nothing() {
    let words: String = (0..5000).map(|number| format!("{:x}\n", number * 104_729)).collect();
    let sandbox = Sandbox::new().with("a.txt", words);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -c 0; ulimit -f 1; exec \"$0\" info a.txt", crate::PROGRAM]);
    let ran = shell.current_dir(sandbox.path("")).env("XDG_CACHE_HOME", sandbox.path("cache")).output().unwrap();
    assert_eq!(ran.status.code(), None, "the limit on files kills it");
    assert_eq!(std::fs::read_dir(sandbox.path("cache/lemmaton")).unwrap().count(), 0);
}
