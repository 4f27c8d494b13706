//! The text commands on files, folders and records.

use std::io::Write;

use crate::Sandbox;

#[test]
fn json_lines_keep_their_other_fields() {
    let input = "{\"id\": 1.50, \"Text\": \"\\\"Mice\\\" ran\", \"z\": [1]}\n\n{\"Text\": null}\nnonsense\n{\"Text\": \"cats\"}";
    let ran = Sandbox::new().fails(
        "stem en --field text --keep-going",
        input,
        1,
        "standard input:4: this is not a JSON object",
    );
    assert_eq!(ran.out, input.replace("Mice\\\" ran", "mouse\\\" run").replace("cats", "cat"));
}

#[test]
fn tables_keep_their_other_cells_and_gain_no_formula() {
    let sandbox = Sandbox::new();
    let table = "Reviews\r\nid; Text ;x\r\n007;\"the mice; \"\"ran\"\"\r\nfast\";5\" nail\r\n2;the =1+1;\r\n";
    let expected = "Reviews\r\nid; Text ;x\r\n007;\"mice; \"\"ran\"\"\r\nfast\";5\" nail\r\n2;'=1+1;\r\n";
    assert_eq!(sandbox.ok("stopwords en --column text", table), expected);
    assert_eq!(sandbox.ok("stem en --column b", "a\tb\n\"x\t\"cats\" ran\n"), "a\tb\n\"x\t\"cat\" run\n");
    sandbox.fails("stem en --column body", table, 1, "no column `body`");
    sandbox.fails("stem en --column b", "a,b\n1,cats, mice\n", 1, ":2: this record has 3 cells, but the header only 2");
    assert_eq!(sandbox.ok("stem en --column b", "a,b\n1,mice,,\n"), "a,b\n1,mouse,,\n");
    assert_eq!(sandbox.ok("stem en --column a", "a\ncats, mice\n\"geese, men\"\n"), "a\ncat, mouse\n\"goose, man\"\n");
    sandbox.fails("stem en --field a", r#"{"a": "\ud83d"}"#, 1, "half of a surrogate pair");
    sandbox.fails(
        "stem en --column b",
        "a,b\n1,2\n3\n",
        1,
        "standard input:3: the text should be in cell 2, but this record ends with cell 1",
    );
    sandbox.fails("stem en --column b", "a,b\n1,\"open\n", 1, "never closed");
}

#[test]
fn a_folder_is_mirrored_with_its_gzipped_files() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(b"geese flew\n").unwrap();
    let packed = packed.finish().unwrap();
    let sandbox = Sandbox::new()
        .with("in/a.txt", "mice\n")
        .with("in/sub/b.txt.gz", &packed)
        .with("cut.gz", &packed[..packed.len() - 6]);
    sandbox.ok("stem en in -o out", "");
    assert_eq!(sandbox.read("out/a.txt"), b"mouse\n");
    assert_eq!(sandbox.ok("tokenize en out/sub/b.txt.gz", ""), "goose\nfly\n\n");
    assert_eq!(sandbox.ok("find en --lemma fly -n in", ""), "in/sub/b.txt.gz:1:flew\n");
    sandbox.fails("stem en in -o in", "", 2, "is an input too");
    sandbox.fails("stem en cut.gz -o out/a.txt", "", 1, "cannot read cut.gz");
    assert_eq!(sandbox.read("out/a.txt"), b"mouse\n");
}

#[test]
fn bytes_that_are_not_utf8_are_reported_and_kept() {
    let sandbox = Sandbox::new();
    sandbox.fails("stem en -o out.txt", b"cats\ndogs \xFF mice\n", 1, ":2: the byte 0xFF");
    assert!(!sandbox.path("out.txt").exists());
    assert_eq!(
        sandbox.fails("stem en --keep-going", b"cats\ndogs \xFF mice\n", 1, "--encoding").bytes,
        b"cat\ndog \xFF mouse\n"
    );
    assert_eq!(sandbox.ok("stem en --encoding latin1", b"cats \xE0"), "cat à");
}

#[test]
fn chunks_and_threads_change_nothing() {
    let text = "She left the leaves\nto Mr. Lee. He saw\nThe saw!\n\n".repeat(4000);
    let one = Sandbox::new().ok("analyze en", &text[..text.len() / 4000]);
    assert!(Sandbox::new().ok("analyze en --threads 3", &text) == one.repeat(4000));
    assert!(Sandbox::new().ok("stem en", "mice ".repeat(600_000)) == "mouse ".repeat(600_000));
}

#[test]
fn any_model_corrects_the_tokens() {
    let lexicon = "Multichar_Symbols +N +Adv\nLEXICON Root\nad% hoc+Adv:ad% hoc # ;\nca.+Adv:ca. # ;\n中国+N:中国 # ;\n人+N:人 # ;\ncafé+N:café # ;";
    let sandbox = Sandbox::new().with("a.lexc", lexicon);
    assert_eq!(
        sandbox.ok("tokenize a.lexc", "Ad hoc, ca. 中国人。ad hocus"),
        "Ad hoc\n,\nca.\n中国\n人\n。\nad\nhocus\n\n"
    );
    let rows = "CAFE\u{301}\tcafé\tN\t_\nca\u{AD}fé\tcafé\tN\t_\nzz\tzz\tX\tUnknown=Yes\n\n";
    assert_eq!(sandbox.ok("analyze a.lexc", "CAFE\u{301} ca\u{AD}fé zz"), rows);
    assert_eq!(
        sandbox.ok("analyze a.lexc --format apertium", "café[<b> x\\]] z\\/.\0"),
        "^café/café+N$[<b> x\\]] ^z/*z$\\/.\0"
    );
    sandbox.write("b.gram", r#"Word -> "rose" <n>:ε | "Rose" <np>:ε ;"#);
    assert_eq!(
        sandbox.ok("analyze b.gram --format apertium", "Rose ROSE"),
        "^Rose/Rose<np>/Rose<n>$ ^ROSE/ROSE<np>/ROSE<n>$"
    );
}

#[test]
fn stop_words_are_whole_words_and_phrases() {
    let sandbox = Sandbox::new().with("stop.txt", "\u{FEFF}Do\r\n  as  well as \r\n\r\nthe\r\n");
    let text = "THE theory: do, don't, as well as as well\n";
    assert_eq!(sandbox.ok("stopwords en --list stop.txt --with _", text), "_ theory: _, don't, _ as well\n");
    assert_eq!(sandbox.ok("stopwords en --list stop.txt --by-lemma", "He did the work"), "He work");
    assert_eq!(sandbox.ok("stopwords en", "It's the cat's toy"), "cat's toy");
}

#[test]
fn a_json_array_is_named_with_its_remedy() {
    Sandbox::new().fails(
        "stem en --field text",
        "[\n{\"text\": \"mice\"}\n]\n",
        1,
        ":1: this is not a JSON object but an array",
    );
}
