//! A compiled transducer.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::conventions::{Conventions, Evidence, input_conversions, stated};
use crate::model::binary::{Bytes, Direction, Header, NEVER, TAGGER, Table};
use crate::model::learned::tagger::Tagger;
use crate::support::atomic::write_atomically;
use crate::support::conversions::Conversions;
use crate::{Answers, Error, Lookup};
#[cfg(feature = "compiler")]
use crate::{support::host::Host, transducer::Transducer};

/// A compiled transducer, which analyses and generates. It is `Send + Sync`, and cloning it is cheap.
///
/// ```
/// let english = lemmaton::Model::load("en")?;
/// let shared = english.clone();
/// let answers = std::thread::spawn(move || shared.analyze("ran")).join().unwrap()?;
/// assert!(answers.best().is_some_and(|answer| answer.output.starts_with("run+VERB")));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone)]
pub struct Model(Arc<Opened>);

struct Opened {
    header: Header,
    /// A trained model has its lexicons within itself, each of which is a part of these.
    bytes: Arc<Bytes>,
    part: Range<usize>,
    conversions: OnceLock<Conversions>,
    /// These two have `None` if the file is damaged.
    conventions: OnceLock<Option<Conventions>>,
    lexicons: OnceLock<Option<Vec<Model>>>,
}

impl Model {
    /// Maps a `.lmt` file into memory, in constant time. While it is open, the file may be replaced or removed, but
    /// not changed in place.
    ///
    /// ```
    /// # let folder = tempfile::tempdir().unwrap();
    /// let path = folder.path().join("en.lmt");
    /// lemmaton::Model::load("en")?.save(&path)?;
    /// lemmaton::Model::open(&path)?.verify()?;
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        let bytes = Bytes::of_file(path).map_err(|cause| Error::reading(path, cause))?;
        Model::new(bytes).map_err(|cause| Error::NotAModel { name: path.display().to_string(), cause })
    }

    /// Takes the bytes of a `.lmt` file.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// let copy = lemmaton::Model::from_bytes(english.as_bytes().to_vec())?;
    /// assert_eq!((copy.states(), copy.arcs()), (english.states(), english.arcs()));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Model, Error> {
        Model::new(Bytes::Owned(bytes)).map_err(|cause| Error::NotAModel { name: "the model".into(), cause })
    }

    fn new(bytes: Bytes) -> Result<Model, String> {
        let all = 0..bytes.len();
        Model::of_part(Arc::new(bytes), all)
    }

    fn of_part(bytes: Arc<Bytes>, part: Range<usize>) -> Result<Model, String> {
        let file = &bytes[part.clone()];
        let header = Header::read(file)?;
        let has_table = |direction| Table::new(&header, file, direction).is_some();
        if !has_table(Direction::Analyze) || !has_table(Direction::Generate) {
            return Err("it is damaged: its tables do not fit its header".into());
        }
        let (conversions, conventions, lexicons) = Default::default();
        Ok(Model(Arc::new(Opened { header, bytes, part, conversions, conventions, lexicons })))
    }

    /// The bytes of its `.lmt` file. [`Model::from_bytes`] has an example.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0.bytes[self.0.part.clone()]
    }

    /// Writes its `.lmt` file, whole or not at all. [`Model::open`] has an example.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), self.as_bytes()).map_err(|cause| Error::writing(path.as_ref(), cause))
    }

    /// Reads every byte, and compares them with the checksum. [`Model::open`] has an example.
    pub fn verify(&self) -> Result<(), Error> {
        if self.header().has_right_checksum(self.as_bytes()) { Ok(()) } else { Err(Error::Damaged) }
    }

    /// The states of the minimal transducer. [`Model::from_bytes`] has an example.
    pub fn states(&self) -> usize {
        self.header().states as usize
    }

    /// The arcs of the minimal transducer. [`Model::from_bytes`] has an example.
    pub fn arcs(&self) -> usize {
        self.header().arcs as usize
    }

    /// The analyses of one surface form. For many, [`Model::analyzer`] is faster.
    ///
    /// ```
    /// assert!(!lemmaton::Model::load("en")?.analyze("cities")?.is_empty());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn analyze(&self, word: &str) -> Result<Answers, Error> {
        self.analyzer().into_answers(word)
    }

    /// The surface forms of one analysis. For many, [`Model::generator`] is faster.
    ///
    /// ```
    /// let forms = lemmaton::Model::load("en")?.generate("mouse+NOUN+Number=Plur")?;
    /// assert_eq!(forms.best().map(|form| form.output), Some("mice"));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn generate(&self, analysis: &str) -> Result<Answers, Error> {
        self.generator().into_answers(analysis)
    }

    /// Goes from surface forms to analyses. [`Lookup`] has an example.
    pub fn analyzer(&self) -> Lookup<'_> {
        Lookup::new(self.table(Direction::Analyze), self.conversions())
    }

    /// Goes from analyses to surface forms.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert!(!english.generator().lookup("city+NOUN+Number=Plur")?.is_empty());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn generator(&self) -> Lookup<'_> {
        Lookup::new(self.table(Direction::Generate), None)
    }

    pub(crate) fn table(&self, direction: Direction) -> Table<'_> {
        Table::new(self.header(), self.as_bytes(), direction).expect("opening checked both tables")
    }

    pub(crate) fn header(&self) -> &Header {
        &self.0.header
    }

    pub(crate) fn attachment(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.attached_bytes(name)?).ok()
    }

    fn attached_bytes(&self, name: &str) -> Option<&[u8]> {
        let mut attachments = self.header().attachments(self.as_bytes());
        attachments.find(|(own_name, _)| *own_name == name).map(|(_, content)| content)
    }

    pub(crate) fn is_trained(&self) -> bool {
        self.attached_bytes(TAGGER).is_some()
    }

    /// What a trained model has learnt, and its outside lexicons.
    pub(crate) fn tagger(&self) -> Result<Option<(Tagger<'_>, &[Model])>, Error> {
        let Some(bytes) = self.attached_bytes(TAGGER) else { return Ok(None) };
        let tagger = Tagger::new(bytes).ok_or(Error::Damaged)?;
        let open = |file: &[u8]| {
            let start = file.as_ptr().addr() - self.0.bytes.as_ptr().addr();
            Model::of_part(self.0.bytes.clone(), start..start + file.len()).ok()
        };
        let lexicons = self.0.lexicons.get_or_init(|| tagger.lexicons().map(open).collect());
        Ok(Some((tagger, lexicons.as_deref().ok_or(Error::Damaged)?)))
    }

    /// How it wants text to be read.
    pub(crate) fn conventions(&self) -> Result<&Conventions, Error> {
        let read = || {
            let letters = self.table(Direction::Analyze).letters;
            let tagger = self.attached_bytes(TAGGER).and_then(Tagger::new);
            Conventions::read(&Evidence { header: self.header(), file: self.as_bytes(), letters, tagger })
        };
        self.0.conventions.get_or_init(read).as_ref().ok_or(Error::Damaged)
    }

    /// What it wants done to a word before that is analysed; `None` for nothing.
    pub(crate) fn conversions(&self) -> Option<&Conversions> {
        let all = self.0.conversions.get_or_init(|| input_conversions(self.header(), self.as_bytes()));
        Some(all).filter(|all| !all.is_empty())
    }

    /// The rest of each line of its conventions that has this keyword.
    pub(crate) fn stated(&self, keyword: &'static str) -> impl Iterator<Item = &str> {
        stated(self.header(), self.as_bytes(), keyword)
    }

    /// What a table reads by each of its codes. It is empty for the end of a word and for a wildcard.
    pub(crate) fn symbols_by_code(&self, direction: Direction) -> Vec<&str> {
        let (letters, count) = (self.table(direction).letters, self.symbols().count());
        let mut by_code = Vec::new();
        for symbol in self.symbols() {
            let is_read = |&(code, length): &(u32, usize)| {
                length == symbol.len() && (1..=count + 1).contains(&(code.saturating_sub(NEVER) as usize))
            };
            if let Some((code, _)) = letters.first(symbol).filter(is_read) {
                by_code.resize(by_code.len().max(code as usize + 1), "");
                by_code[code as usize] = symbol;
            }
        }
        by_code
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.header().symbols(self.as_bytes())
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn of(transducer: &Transducer, host: &dyn Host) -> Result<Model, Error> {
        Model::from_bytes(crate::model::binary::write(transducer, host)?)
    }

    /// What the model was written from, in canonical form again.
    #[cfg(feature = "compiler")]
    pub(crate) fn transducer(&self) -> Result<Transducer, Error> {
        self.verify()?;
        let recovered = crate::model::binary::recover(self.header(), self.as_bytes()).ok_or(Error::Damaged)?;
        let canonical = Transducer::canonical(&recovered.fst, &recovered.symbols, recovered.dialect);
        Ok(Transducer { attachments: recovered.attachments, ..canonical })
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Model").field("states", &self.states()).field("arcs", &self.arcs()).finish()
    }
}
