//! The encodings that files may be saved in.

use std::str::FromStr;

use crate::Error;

/// The encoding of files that are neither UTF-8 nor UTF-16, which need no naming. Any label of the WHATWG Encoding
/// Standard parses as one, and so do the spellings of Python and iconv.
///
/// ```
/// let compiler = lemmaton::Compiler::new().encoding("windows-1251".parse()?);
/// assert!("klingon".parse::<lemmaton::Encoding>().is_err());
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Encoding, Error> {
        let dashed = label.to_lowercase().replace('_', "-");
        let bare = dashed.replace('-', "");
        let usual = match bare.as_str() {
            "utf8sig" => "utf-8",
            "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "utf16" => "utf-16",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "cp874" | "tis620" | "tis6202533" => "windows-874",
            "eucjp" => "euc-jp",
            "koi8u" => "koi8-u",
            "latin9" => "iso-8859-15",
            other => other.strip_prefix("microsoft").unwrap_or(other),
        };
        let spellings =
            [label, &dashed, usual, &bare.replace("windows", "windows-"), &bare.replace("iso8859", "iso-8859-")];
        let known = spellings.iter().find_map(|name| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()));
        known.map(Encoding).ok_or_else(|| Error::UnknownEncoding(label.to_owned()))
    }
}
