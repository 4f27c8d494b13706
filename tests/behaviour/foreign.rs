//! The peers' binary formats. `foma.bin` and the files `hfst.*` are what foma and HFST made of the expression `REGEX`.

use crate::{ROOT, Sandbox};

const REGEX: &str = r#"["@P.f.x@" u]* [{cat} | ?] ["+Pl":s "@R.f.x@" | "+Sg":0 | " ":0]"#;

fn saved(name: &str) -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/data/foreign/{name}")).unwrap()
}

#[test]
fn every_format_gives_the_same_answers() {
    let sandbox =
        Sandbox::new().with("a.regex", REGEX).with("theirs1", saved("foma.bin")).with("theirs2", saved("hfst.hfstol"));
    for name in ["a.lmt", "a.bin", "a.hfstol", "a.att", "text --to att"] {
        sandbox.ok(&format!("convert a.regex -o {name}"), "");
    }
    sandbox.write("theirs3", saved("hfst.openfst"));
    sandbox.write("theirs4", saved("hfst.foma"));
    for model in ["theirs1", "theirs2", "theirs3", "theirs4", "a.lmt", "a.bin", "a.hfstol", "a.att", "text"] {
        assert_eq!(
            sandbox.ok(&format!("lookup -x {model} ucats cats ñ"), ""),
            "ucat+Pl\n\n+?\n\nñ \nñ+Sg\n\n",
            "{model}"
        );
    }
    sandbox.ok("convert -e a:b::1.5 --generate -o g.hfstol", "");
    assert_eq!(sandbox.ok("lookup --format tsv g.hfstol a", ""), "a\tb\t1.5\n");
    sandbox.write("a.foma", "load stack theirs1\ninvert net");
    assert_eq!(sandbox.ok("lookup -x a.foma cat+Sg", ""), "cat\n\n");
}

#[test]
fn damage_is_an_error_and_never_a_crash() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    let compile = |bytes: &[u8]| {
        sandbox.write("model", bytes);
        lemmaton::Compiler::new().compile([sandbox.path("model")])
    };
    let mut unpacked = Vec::new();
    std::io::copy(&mut flate2::read::GzDecoder::new(&saved("foma.bin")[..]), &mut unpacked).unwrap();
    for whole in [saved("foma.bin"), unpacked, saved("hfst.hfstol"), saved("hfst.openfst"), saved("hfst.foma")] {
        for length in 20..whole.len() {
            assert!(compile(&whole[..length]).unwrap_err().to_string().contains("truncated"), "{length}");
            let mut changed = whole.clone();
            changed[length] = random.u8(..);
            let _ = compile(&changed);
        }
    }
    assert!(compile(b"HFST\0\x0A\0\0type\0SFST\0").unwrap_err().to_string().contains("hfst-fst2fst"));
}
