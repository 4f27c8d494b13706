//! The running text of HTML, XML and Markdown.
//!
//! `html`, `xml` and `markdown` each ask a parser where the text is, and add it to an `extract`. A task runs on that,
//! and `edits` carries its `changes` back. The source is never written anew: all other bytes are copied, but for
//! the `declaration` of an encoding that no longer holds.

mod changes;
mod declaration;
mod edits;
mod extract;
mod html;
mod markdown;
mod xml;

pub use changes::{rewritings, stems, stop_phrases};
pub use declaration::declare_utf8;
pub use edits::write_edited;
pub use extract::Extract;

use crate::Error;
use extract::Malformed;

/// A way to mark text up. Tags, attributes, entities, scripts, styles and code are no running text.
///
/// ```
/// use lemmaton::corpus::{Job, Markup};
///
/// let pipeline = lemmaton::Pipeline::new(lemmaton::Model::load("en")?)?;
/// let stemmed = Job::stem().run_on_markup(&pipeline, Markup::Html, "<a title='mice'>mice</a>")?;
/// assert_eq!(stemmed, "<a title='mice'>mouse</a>");
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// As a browser reads it.
    Html,
    /// An element that stands within text is inline, and any other is a block.
    Xml,
    /// CommonMark, with tables, footnotes, formulas and front matter.
    Markdown,
}

impl Markup {
    /// Each with its name, and what it is.
    pub(crate) const ALL: &[(Markup, &str, &str)] =
        &[(Markup::Html, "html", ""), (Markup::Xml, "xml", ""), (Markup::Markdown, "markdown", "")];

    /// The one that `--markup` has under this name.
    pub fn named(name: &str) -> Option<Markup> {
        Markup::ALL.iter().find(|(_, own_name, _)| *own_name == name).map(|&(markup, ..)| markup)
    }

    /// The running text of `source`, with an empty line after each block.
    ///
    /// ```
    /// assert_eq!(lemmaton::corpus::Markup::Html.text_of("Caf&eacute;<b>s</b>")?, "Cafés");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn text_of(self, source: &str) -> Result<String, Error> {
        self.extract(source, false).map(|extract| extract.text).map_err(|malformed| Error::Job(malformed.message))
    }

    /// Unless it `keeps_lines`, a line end within a block is a space.
    pub(super) fn extract(self, source: &str, keeps_lines: bool) -> Result<Extract<'_>, Malformed> {
        let mut extract = Extract::new(source, keeps_lines);
        match self {
            Markup::Html => html::HtmlReader::default().read(0..source.len(), &mut extract),
            Markup::Xml => xml::read(&mut extract)?,
            Markup::Markdown => markdown::read(&mut extract),
        }
        Ok(extract)
    }
}
