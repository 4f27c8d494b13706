//! Names the kinds of file that are often taken for text, and are none.

const SIGNATURES: [(&[u8], &str); 10] = [
    (b"%PDF-", "a PDF document; `pdftotext` gives its text"),
    (b"PAR1\x15", "a Parquet table; export it as JSON Lines or CSV, or use the Python package"),
    (b"ARROW1\0", "an Arrow table; export it as JSON Lines or CSV, or use the Python package"),
    (b"\xD0\xCF\x11\xE0", "an old Office document (xls or doc); save it as CSV or plain text"),
    (b"{\\rtf1", "an RTF document; save it as plain text"),
    (b"SQLite format 3\0", "an SQLite database; export a table as CSV"),
    (b"\xFD7zXZ\0", "packed with xz; unpack it with `xzcat`"),
    (b"7z\xBC\xAF", "a 7z archive; unpack it first"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF", "a JPEG picture"),
];

/// What a file that begins with these bytes is, and what to do about it; `None` if it may be text.
pub fn kind_of(start: &[u8]) -> Option<&'static str> {
    let has = |name: &str| memchr::memmem::find(start, name.as_bytes()).is_some();
    match start {
        [b'P', b'K', 3, 4, ..] if has("xl/") || has("opendocument.spreadsheet") => {
            Some("a spreadsheet (xlsx or ods); save it as CSV")
        }
        [b'P', b'K', 3, 4, ..] if has("word/") || has("opendocument.text") => {
            Some("a document (docx or odt); save it as plain text")
        }
        [b'P', b'K', 3, 4, ..] => {
            Some("a zip archive, as xlsx and docx files are; unpack it, or save it as text or CSV")
        }
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => Some("packed with bzip2; unpack it with `bzcat`"),
        _ if start.get(257..262) == Some(b"ustar") && start.contains(&0) => {
            Some("a tar archive; unpack it, and give the folder")
        }
        _ => SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)).map(|(_, kind)| *kind),
    }
}
