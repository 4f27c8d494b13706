//! Models of each format version, whole and damaged.

use lemmaton::Model;

use crate::{ROOT, Sandbox};

const CHECKSUM: std::ops::Range<usize> = 24..28;

fn saved_model() -> Vec<u8> {
    std::fs::read(format!("{ROOT}/tests/data/version-1/model.lmt")).unwrap()
}

fn mend_checksum(bytes: &mut [u8]) {
    let mended = crc32fast::hash(&[&bytes[..CHECKSUM.start], &bytes[CHECKSUM.end..]].concat());
    bytes[CHECKSUM].copy_from_slice(&mended.to_le_bytes());
}

#[test]
fn version_1_still_opens_whole() {
    let sandbox = Sandbox::new().with("model.lmt", saved_model());
    sandbox.ok("compile model.lmt -o again.lmt", "");
    for (file, option) in [("analyses.tsv", ""), ("forms.tsv", "--generate ")] {
        let expected = std::fs::read_to_string(format!("{ROOT}/tests/data/version-1/{file}")).unwrap();
        let mut words: Vec<&str> = expected.lines().map(|row| row.split('\t').next().unwrap()).collect();
        words.dedup();
        for model in ["model.lmt", "again.lmt"] {
            assert_eq!(sandbox.ok(&format!("lookup {option}--format tsv {model}"), words.join("\n")), expected);
        }
    }
    assert_eq!(sandbox.ok("stopwords model.lmt", "the cat"), "cat");
}

#[test]
fn every_truncation_and_a_later_version_are_refused() {
    let mut bytes = saved_model();
    for length in 0..bytes.len() {
        assert!(Model::from_bytes(bytes[..length].to_vec()).unwrap_err().to_string().contains("truncated"));
    }
    bytes[8] = 99;
    bytes[12..17].copy_from_slice(b"9.4.0");
    assert!(Model::from_bytes(bytes).unwrap_err().to_string().contains("needs Lemmaton 9.4.0"));
}

/// `LEMMATON_MUTATIONS` sets how many changes are tried.
#[test]
fn changed_bytes_are_detected_and_do_no_harm() {
    let (original, mut random) = (saved_model(), fastrand::Rng::with_seed(1));
    let folder = Sandbox::new();
    for round in 0..std::env::var("LEMMATON_MUTATIONS").map_or(4000, |count| count.parse().unwrap()) {
        let mut bytes = original.clone();
        bytes[random.usize(..original.len())] ^= random.u8(1..);
        assert!(Model::from_bytes(bytes.clone()).and_then(|model| model.verify()).is_err());
        mend_checksum(&mut bytes);
        let Ok(model) = Model::from_bytes(bytes) else { continue };
        for word in ["uncats", "cat+Pl", "ñ!", ""] {
            let _ = (model.analyze(word).map(|answers| answers.iter().count()), model.generate(word));
        }
        if let Ok(mut processor) = model.text_processor() {
            let _ = (processor.analyze("The uncats, ñ!"), processor.find("a cat", false));
        }
        if round % 8 == 0 {
            folder.write("changed.lmt", model.as_bytes());
            let _ = lemmaton::Compiler::new().compile([folder.path("changed.lmt")]);
        }
    }
}

/// Symbol 2 copies its input, and makes no sense on one side alone.
#[test]
fn a_model_with_a_lone_identity_symbol_is_not_compiled() {
    let mut bytes = crate::compile("a.regex", "a:0").unwrap().model.as_bytes().to_vec();
    let symbols_of_codes = u64::from_le_bytes(bytes[80..88].try_into().unwrap()) as usize;
    bytes[symbols_of_codes + 12] = 2;
    mend_checksum(&mut bytes);
    Sandbox::new().with("a.lmt", bytes).fails("compile a.lmt -o b.lmt", "", 1, "damaged");
}

fn trained_model(version: u32) -> Vec<u8> {
    let packed = std::fs::File::open(format!("{ROOT}/tests/data/version-{version}/model.lmt.gz")).unwrap();
    let mut bytes = Vec::new();
    std::io::copy(&mut flate2::read::GzDecoder::new(packed), &mut bytes).unwrap();
    bytes
}

#[test]
fn versions_2_and_3_still_open_whole() {
    for version in [2, 3] {
        let [text, expected] = ["text.txt", "analyses.tsv"]
            .map(|name| std::fs::read_to_string(format!("{ROOT}/tests/data/version-{version}/{name}")).unwrap());
        let sandbox = Sandbox::new().with("model.lmt", trained_model(version));
        assert_eq!(sandbox.ok("analyze model.lmt --format tsv", text), expected);
    }
}

#[test]
fn a_changed_trained_model_does_no_harm() {
    [2, 3].map(trained_model).into_iter().for_each(change_and_use);
}

fn change_and_use(original: Vec<u8>) {
    let mut random = fastrand::Rng::with_seed(1);
    // Most of the file is weights that are zero, and any value of those is harmless.
    let places: Vec<usize> =
        (0..original.len()).filter(|&at| original[at.saturating_sub(3)..=at].iter().any(|&byte| byte != 0)).collect();
    let mut opened = 0;
    for _ in 0..std::env::var("LEMMATON_MUTATIONS").map_or(600, |count| count.parse().unwrap()) {
        let mut bytes = original.clone();
        for _ in 0..40 {
            bytes[places[random.usize(..places.len())]] = random.u8(..);
        }
        let Ok(model) = Model::from_bytes(bytes) else { continue };
        assert!(model.verify().is_err());
        if let Ok(mut processor) = model.text_processor() {
            let text = "M. Roux ferme la porte du jardin. L'enfant des PLAGES chantaient 1 000 fois, ñ!";
            let _ = (processor.analyze(text), processor.stem(text));
            opened += 1;
        }
    }
    assert!(opened > 0);
}
