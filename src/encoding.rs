//! The encodings that files may be saved in.

use std::str::FromStr;

use crate::Error;

/// The encoding of files that are neither UTF-8 nor UTF-16, which need no naming. Any label of the WHATWG Encoding
/// Standard parses as one.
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
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Encoding).ok_or_else(|| Error::UnknownEncoding(label.to_owned()))
    }
}
