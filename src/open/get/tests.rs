//! The catalogue, and the whole way from a folder to a model. `tests/behaviour` has a server.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use super::getter::{Getter, Progress};
use super::parts::{Parts, hold_out};
use super::source::{Source, blob_id};
use super::treebanks::{Treebank, parse};
use crate::Model;

const TOY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/treebank");

/// The toy treebank, as if the catalogue had these of its parts.
fn toy(parts: &[&str], words: &str) -> Treebank {
    let mut table = format!("French-Toy\tfr\tCC BY-NC 4.0\tlemmas\t{words}\n");
    for name in parts.iter().map(|part| format!("fr_toy-ud-{part}.conllu")) {
        table += &format!("\t{name}\t{}\n", blob_id(&std::fs::read(format!("{TOY}/{name}")).unwrap()));
    }
    parse(table.leak()).unwrap().remove(0)
}

#[test]
fn a_blob_id_is_that_of_git() {
    assert_eq!(blob_id(b""), "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391");
    assert_eq!(blob_id(b"hello\n"), "ce013625030ba8dba906f756967f9e9ca394464a");
}

#[test]
fn every_treebank_has_files_to_learn_and_to_score() {
    let all = Treebank::all();
    assert!(all.len() > 300);
    let mut blobs = BTreeSet::new();
    for treebank in &all {
        for file in &treebank.files {
            assert!(file.name.starts_with(treebank.short_name()) && file.name.ends_with(".conllu"), "{file:?}");
            assert!(file.blob.len() == 40 && blobs.insert(file.blob), "{file:?}");
        }
        match Parts::of(treebank) {
            Parts::Published { learnt, scored } => assert!(!learnt.is_empty() && !scored.is_empty(), "{treebank:?}"),
            Parts::Pooled(files) => assert!(!files.is_empty(), "{treebank:?}"),
        }
        for name in [treebank.name, treebank.short_name()] {
            assert_eq!(Treebank::find(name).unwrap().name, treebank.name);
        }
    }
}

#[test]
fn a_default_has_lemmas_and_permits_commercial_use_where_one_does() {
    let all = Treebank::all();
    let merit = |treebank: &Treebank| (treebank.has_lemmas, treebank.permits_commercial_use());
    for treebank in &all {
        let default = Treebank::find(treebank.code).unwrap();
        assert_eq!(treebank.is_default, default.name == treebank.name);
        assert!(merit(&default) >= merit(treebank) && default.train_words < 500_000, "{default:?}");
    }
}

#[test]
fn a_language_has_several_names() {
    let found = |name| Treebank::find(name).map(|treebank| (treebank.name, treebank.code));
    for name in ["de", "DE", "deu", "de_AT", "de-CH", "german", "UD_German-GSD/"] {
        assert_eq!(found(name).unwrap(), ("German-GSD", "de"));
    }
    assert_eq!(found("Ancient Greek").unwrap().1, "grc");
    assert_eq!(found("nb").unwrap(), ("Norwegian-Bokmaal", "nb"));
    assert_eq!(found("no").unwrap(), ("Norwegian-Bokmaal", "no"));
    assert!(found("de_gdt").unwrap_err().to_string().contains("there are German-GSD, German-HDT"));
    assert!(found("").is_err() && found("xx").is_err());
}

#[test]
fn a_tenth_is_held_out() {
    let (learnt, scored) = hold_out(&(1..=12).map(|number| format!("{number}\n\n\n")).collect::<String>());
    assert_eq!((learnt.split_whitespace().count(), scored.as_str()), (10, "2\n\n12\n\n"));
}

#[test]
fn an_address_is_shown_without_its_password() {
    assert_eq!(Source::of("https://me:secret@mirror.example/a@b/".as_ref()).to_string(), "https://mirror.example/a@b");
}

#[test]
fn a_model_is_trained_scored_and_installed() {
    for (treebank, is_pooled) in [(toy(&["dev", "train"], "900\t100\t0"), false), (toy(&["train"], "0\t0\t900"), true)]
    {
        let folder = tempfile::tempdir().unwrap();
        let notes = Arc::new(Mutex::new(String::new()));
        let heard = notes.clone();
        let getter = Getter::new().source(TOY).dictionary(false).progress(move |progress| {
            if let Progress::Note(note) = progress {
                heard.lock().unwrap().push_str(note);
            }
        });
        let installed = getter.install(&treebank, "fr", folder.path().join("fr.lmt")).unwrap();
        assert!(installed.score.all.words > 0 && installed.score.all.lemmas > 90.0, "{}", installed.score);
        let model = Model::open(&installed.path).unwrap();
        assert!(model.analyze("chats").unwrap().best().unwrap().output.starts_with("chat+NOUN"));
        assert!(String::from_utf8_lossy(model.as_bytes()).contains("licence\tCC BY-NC 4.0"));
        let notes = notes.lock().unwrap();
        assert!(notes.contains("non-commercial") && notes.contains("nine in ten") == is_pooled, "{notes}");
    }
}
