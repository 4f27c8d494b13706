//! Apertium's and Hunspell's dictionaries as models, by file and by name. `tests/data` has their grammar's details.

use crate::{ROOT, Sandbox, finish};

/// `words.automorf.bin` and `words.autogen.bin` are what `lt-comp` made of `words.dix`.
fn saved(name: &str) -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/data/foreign/words.{name}")).unwrap()
}

fn apertium() -> Sandbox {
    Sandbox::new()
        .with("a.dix", saved("dix"))
        .with("analyser", saved("automorf.bin"))
        .with("generator", saved("autogen.bin"))
}

#[test]
fn a_dictionary_is_what_lt_comp_makes_of_it() {
    let sandbox = apertium();
    assert_eq!(sandbox.ok("diff a.dix analyser", ""), "equal\n");
    for model in ["a.dix", "analyser"] {
        let stream = sandbox.ok(&format!("analyze {model} --format apertium"), "L'ull.Ulls ullx");
        assert_eq!(stream, "^L'/El<det>$ ^ull/ull<n><sg>$^./.<sent>$^Ulls/Ull<n><pl>$ ^ullx/*ullx$");
    }
    for model in ["a.dix", "generator"] {
        let text = sandbox.ok(&format!("generate {model}"), "^ULL<n><pl>$ [^]^Ull<n><sg>$ ^*x$ ^ull<v>$\n");
        assert_eq!(text, "ULLS [^]Ull *x #ull\n");
    }
}

#[test]
fn packed_att_has_its_forms_below() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::copy(&mut &b"0\t1\ta\tb\t0\t\n1\t2\t\xCE\xB5\t<n>\t0\t\n2\t0\n"[..], &mut packed).unwrap();
    assert_eq!(Sandbox::new().with("a.att.gz", packed.finish().unwrap()).ok("lookup -x a.att.gz a", ""), "b<n>\n\n");
}

#[test]
fn a_damaged_binary_is_an_error() {
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(1);
    let whole = saved("automorf.bin");
    let compile = |bytes: &[u8]| {
        sandbox.write("model", bytes);
        lemmaton::Compiler::new().compile([sandbox.path("model")])
    };
    for length in 4..whole.len() {
        assert!(compile(&whole[..length]).unwrap_err().to_string().contains("truncated"), "{length}");
        let mut changed = whole.clone();
        changed[length] = random.u8(..);
        let _ = compile(&changed);
    }
}

#[test]
fn check_finds_spare_paradigms() {
    let dix = r#"<dictionary><pardefs><pardef n="spare"/></pardefs><section id="a" type="standard"><e><i>a</i></e></section></dictionary>"#;
    let ran = Sandbox::new().with("a.dix", dix).run("check a.dix", "");
    assert!((ran.out + &ran.err).contains("no entry uses the paradigm `spare`"));
}

#[test]
fn the_encoding_is_the_one_that_set_names() {
    let with_set =
        |name: &str, words: &[u8]| Sandbox::new().with("a.aff", format!("SET {name}\n")).with("a.dic", words);
    assert_eq!(with_set("KOI8-R", b"1\n\xCB\xCF\xD4\n").ok("lookup -x a.dic кот", ""), "кот\n\n");
    with_set("UTF-8", b"1\ncaf\xE9\n").fails("lookup a.dic a", "", 1, "a.dic:2:1");
    with_set("ISO8859-1", "1\ncafé\n".as_bytes()).fails("lookup a.dic a", "", 1, "is in UTF-8");
    with_set("EBCDIC", b"1\na\n").fails("lookup a.dic a", "", 1, "no encoding `EBCDIC`");
    Sandbox::new().with("a.dic", "1\na\n").fails("lookup a.dic a", "", 1, "no a.aff");
}

#[test]
fn letter_case_and_hyphens_are_as_in_hunspell() {
    let sandbox = Sandbox::new().with("a.aff", "SET UTF-8\nKEEPCASE K\n").with("a.dic", "3\nkm/K\nstraße\nOslo\n");
    let rows = sandbox.ok("analyze a.dic --tokens", "km\nKm\nSTRASSE\nStRaße\noslo\nOSLO\nOslo-straße\n");
    let known: Vec<&str> =
        rows.lines().filter(|row| !row.contains("Unknown")).filter_map(|row| row.split('\t').nth(1)).collect();
    assert_eq!(known, ["km", "straße", "Oslo", "Oslo-straße"]);
}

#[test]
fn a_language_is_found_by_its_code() {
    let sandbox = Sandbox::new()
        .with("share/hunspell/ca_ES.aff", "SFX S Y 1\nSFX S 0 s .\n")
        .with("share/hunspell/ca_ES.dic", "1\nhort/S\n");
    let run = |arguments: &str| {
        let mut command = sandbox.command(arguments);
        command
            .env("XDG_DATA_DIRS", sandbox.path("share"))
            .env("XDG_DATA_HOME", sandbox.path("own"))
            .env_remove("DICPATH");
        finish(command, b"horts ulls")
    };
    let first = run("stem cat");
    assert!(first.out == "hort ulls" && first.err.contains("ca_ES.dic"), "{first:?}");
    assert_eq!(run("stem cat").err, "");
    sandbox.write("share/apertium/apertium-cat/cat.automorf.bin", saved("automorf.bin"));
    assert_eq!([run("stem ca").out, run("stem ca-ES").out], ["horts ull", "hort ulls"]);
    assert_eq!(run("models").out.matches("Catalan").count(), 2);
    // A pair's analyser gives way to a dictionary that is far larger.
    sandbox.write("share/apertium/apertium-oc-ca/oci-cat.automorf.bin", saved("automorf.bin"));
    sandbox.write("share/hunspell/oc_FR.aff", "SFX S Y 1\nSFX S 0 s .\n");
    for (entries, expected) in [(1, "horts ull"), (2000, "hort ulls")] {
        sandbox.write("share/hunspell/oc_FR.dic", format!("{entries}\n{}", "hort/S\n".repeat(entries)));
        assert_eq!(run("stem oc").out, expected);
    }
    let missing = run("stem sk");
    assert!(missing.status == Some(1) && missing.err.contains("apt install hunspell-sk"), "{missing:?}");
}

#[test]
fn extensions_may_be_in_capitals() {
    let sandbox = Sandbox::new().with("A.DIC", "1\ncat/S\n").with("A.AFF", "SFX S Y 1\nSFX S 0 s .\n");
    assert_eq!(sandbox.ok("stem A.DIC", "cats\n"), "cat\n");
}

#[test]
fn byte_order_marks_do_not_shift_the_place_of_an_error() {
    for marks in 0..4 {
        let sandbox =
            Sandbox::new().with("a.dix", "\u{FEFF}".repeat(marks) + "<dictionary>\n<!--ёж--><ёж/></dictionary>");
        sandbox.fails("compile a.dix -o a.lmt", "", 1, "a.dix:2:10");
    }
}
