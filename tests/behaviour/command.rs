//! `compile`, `lookup` and `info`.

use std::io::{BufRead, BufReader, Write};

use crate::Sandbox;

fn cats() -> Sandbox {
    let sandbox = Sandbox::new().with("a.gram", r#"Word -> "cat" <n>:ε (<sg>:ε | <pl>:s ::1.5) | "q\"/" ;"#);
    sandbox.ok("compile a.gram -o a.lmt", "");
    sandbox
}

#[test]
fn prints_each_format() {
    let sandbox = cats();
    for (options, expected) in [
        ("--format xerox", "cats\tcat<n><pl>\n\nq\"/\tq\"/\n\nx\t+?\n\n"),
        ("-x -w ;", "cat<n><pl>\n;q\"/\n;+?\n;"),
        ("--format hfst", "cats\tcat<n><pl>\t1.500000\n\nq\"/\tq\"/\t0.000000\n\nx\tx+?\tinf\n\n"),
        ("--format tsv", "cats\tcat<n><pl>\t1.5\nq\"/\tq\"/\t0\nx\t+?\n"),
        ("--format cg", "\"<cats>\"\n\t\"cat\" n pl\n\"<q\"/>\"\n\t\"q\"/\"\n\"<x>\"\n\t\"x\" ?\n"),
        ("--format apertium", "^cats/cat<n><pl>$\n^q\"\\//q\"\\/$\n^x/*x$\n"),
    ] {
        assert_eq!(sandbox.ok(&format!("lookup {options} a.lmt"), "cats\nq\"/\nx"), expected);
    }
    let object: serde_json::Value = serde_json::from_str(&sandbox.ok("lookup --format jsonl a.lmt", "q\"/")).unwrap();
    assert_eq!(
        object,
        serde_json::json!({"input": "q\"/", "answers": [{"output": "q\"/", "weight": 0.0}], "cut": false})
    );
}

#[test]
fn reads_words_however_they_were_saved() {
    let sandbox = cats();
    let expected = sandbox.ok("lookup a.lmt cats cat", "");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    for input in [
        b"\xEF\xBB\xBFcats\r\ncat\r\n".to_vec(),
        b"cats\rcat".to_vec(),
        utf16("\u{FEFF}cats\ncat\n"),
        utf16("cats\ncat\n"),
    ] {
        assert_eq!(sandbox.ok("lookup a.lmt", input), expected);
    }
    assert!(sandbox.run("lookup a.lmt", "cat\ncat \n").err.contains("standard input:2: this word has spaces"));
    let ran =
        sandbox.fails("lookup -x a.lmt", b"cat\nca\xE9\ncats\n", 1, "standard input:2: the byte 0xE9 is not UTF-8");
    assert_eq!(ran.out, "cat<n><sg>\n\n+?\n\ncat<n><pl>\n\n");
}

#[test]
fn threads_and_the_cache_change_nothing() {
    let sandbox = Sandbox::new().with("a.regex", "[?:x | ?]^<3 ?*");
    let input: String = (0..60_000).map(|number| format!("{}\n", number * 7 % 9000)).collect();
    assert!(
        sandbox.ok("lookup -i --threads 4 a.regex", &input)
            == sandbox.ok("lookup -i --threads 1 --no-cache a.regex", &input)
    );
}

#[test]
fn answers_a_co_process_at_once_and_minds_no_closed_pipe() {
    let sandbox = cats();
    let mut child = sandbox.command("lookup --format tsv a.lmt").spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for word in ["cat", "cats"] {
        let mut line = String::new();
        writeln!(input, "{word}").unwrap();
        output.read_line(&mut line).unwrap();
        assert!(line.starts_with(&format!("{word}\tcat<n>")));
    }
    drop(output);
    writeln!(input, "cat").unwrap();
    drop(input);
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty());
}

#[test]
fn bad_input_is_named_and_the_output_kept() {
    let sandbox = cats().with("bad.gram", "S -> ( a ;").with("latin.lexc", b"LEXICON Root\ncaf\xE9 # ;\n");
    let before = sandbox.read("a.lmt");
    sandbox.fails("compile missing.lexc -o a.lmt", "", 1, "cannot read missing.lexc");
    sandbox.fails("compile bad.gram -o a.lmt", "", 1, "bad.gram:1:10");
    sandbox.fails("compile latin.lexc -o a.lmt", "", 1, "latin.lexc:2:4");
    sandbox.fails("compile a.gram", "", 2, "--output");
    assert_eq!(sandbox.read("a.lmt"), before);
    sandbox.write("short.lmt", &before[..before.len() - 1]);
    sandbox.fails("lookup short.lmt cat", "", 1, "truncated");
    sandbox.ok("compile --encoding latin1 latin.lexc -o a.lmt", "");
    assert_eq!(sandbox.ok("lookup -x a.lmt café", ""), "café\n\n");
}

#[test]
fn a_source_is_compiled_again_when_an_import_changes() {
    let sandbox = Sandbox::new().with("a.gram", "import W from \"w.txt\" ;").with("w.txt", "one\n");
    assert_eq!(sandbox.ok("lookup -x a.gram one two", ""), "one\n\n+?\n\n");
    sandbox.write("w.txt", "two\n");
    assert_eq!(sandbox.ok("lookup -x a.gram one two", ""), "+?\n\ntwo\n\n");
}

#[test]
fn equal_transducers_give_equal_bytes() {
    let sandbox = Sandbox::new()
        .with("a.regex", "[z:y::1 | \"@U.f.x@\" | ?]+ b")
        .with("b.regex", "[[b - b] | ? | \"@U.f.x@\" | z:y::1]+ b");
    for arguments in ["a.regex -o a.lmt", "b.regex -o b.lmt", "a.lmt -o c.lmt"] {
        sandbox.ok(&format!("compile {arguments}"), "");
    }
    assert!(sandbox.read("a.lmt") == sandbox.read("b.lmt") && sandbox.read("a.lmt") == sandbox.read("c.lmt"));
}

#[test]
fn each_help_has_an_example() {
    let sandbox = Sandbox::new();
    let overview = sandbox.ok("--help", "");
    let listed = overview.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    for name in listed.filter(|&name| name != "help") {
        assert!(sandbox.ok(&format!("{name} --help"), "").contains("Example"), "{name}");
    }
}

#[test]
fn prints_completions_and_manual_pages() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("completions bash", "").contains("--max-answers"));
    assert!(sandbox.ok("man", "").contains(".TH lemmaton 1"));
    assert!(sandbox.ok("man lookup", "").contains("generate"));
    sandbox.fails("man nothing", "", 2, "no command `nothing`");
}
