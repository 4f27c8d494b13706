//! Tables, JSON and lists as people save them.

use crate::Sandbox;

#[test]
fn all_but_the_text_is_kept() {
    for (options, input, expected) in [
        ("--column t", "\u{FEFF}n;t\r\n1,5;geese\r\n", "\u{FEFF}n;t\r\n1,5;goose\r\n"),
        ("--column t", "n\tt\n1\t\"geese\" ran\n", "n\tt\n1\t\"goose\" run\n"),
        ("--column 2 --no-header", "geese,geese\n", "geese,goose\n"),
        ("--field a.b", "{\"a\":{\"b\":\"geese\"},\"x\":NaN}\n{}\n", "{\"a\":{\"b\":\"goose\"},\"x\":NaN}\n{}\n"),
    ] {
        assert_eq!(Sandbox::new().ok(&format!("stem en {options}"), input), expected);
    }
}

#[test]
fn a_cell_of_data_is_no_heading() {
    Sandbox::new().fails("stem en --column geese", "n,t\n1,geese\n", 1, "no column");
}

#[test]
fn zstd_is_unpacked() {
    // A frame with one raw block of six bytes.
    let packed = b"\x28\xB5\x2F\xFD\x20\x06\x31\x00\x00geese\n";
    assert_eq!(Sandbox::new().with("a", packed).ok("stem en a", ""), "goose\n");
}

#[test]
fn formats_that_are_not_read_are_named() {
    Sandbox::new().with("a.txt", b"%PDF-1.7\n\xE2\xE3").fails("stem en a.txt", "", 1, "PDF");
    Sandbox::new().with("a.csv", b"PAR1\x15\x04\x15\x00PAR1").fails("stem en a.csv", "", 1, "Parquet");
}

#[test]
fn stop_lists_may_have_commas_and_comments() {
    for list in ["og, i\n", "og | and\ni  | in\n", "# Danish\nog\ni\n"] {
        let sandbox = Sandbox::new().with("list", list);
        assert_eq!(sandbox.ok("stopwords en --list list --with _", "in og and i\n"), "in _ and _\n");
    }
}

#[test]
fn a_dash_is_standard_output() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("stem en -o -", "geese\n"), "goose\n");
    assert!(!sandbox.path("-").exists());
}
