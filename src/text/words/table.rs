//! All that is remembered of the words so far, for all threads and within one budget.
//!
//! It is only a cache: whatever it lacks is worked out again, with the same result. Two threads may work on one word at
//! once, and then either result is kept. A table is never emptied; the pipeline takes a new one when this is spent.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::edit::Editor;
use super::followers::Followers;
use super::row::{Row, RowId, Status, StoredReading, Tags, TagsId};
use super::tags::TagSymbols;
use super::traits::Traits;
use crate::support::shared_map::{EntryId, Lease, SharedMap, View};

/// The map takes 40 MB when it is full, and the rows may take this much beside it.
const MOST_ENTRIES: usize = 1 << 20;
const MOST_ROW_BYTES: usize = 48 << 20;
/// A program that reads only short texts never pays for more.
const FIRST_ENTRIES: usize = 1 << 12;

const OUTLINE: usize = 0;
const ROW_AND_NOTE: usize = 1;

/// A word is its entry in the map. It may be `NONE`, if that is full.
pub type WordId = EntryId;

/// What a string is the key of.
#[derive(Clone, Copy)]
pub enum Kind {
    Word,
    /// A run of text, to its tokens.
    Run,
    /// The start of a text, to the longest entry there.
    Start,
    /// The analyses of a word without its stem, to their row.
    Row,
    /// What follows the lemma in an analysis, to its tags.
    Tail,
    Tags,
    /// Whatever else is numbered. The first byte of the key says what it is.
    Other,
}

/// What a segmenter asks of a word each time that it occurs.
#[derive(Clone, Copy, PartialEq)]
pub struct Outline {
    /// Before these it is certain to be a token.
    pub certain: Followers,
    pub traits: Traits,
}

impl Outline {
    /// Tells an outline that has nothing from none.
    const IS_SET: u64 = 1 << 63;

    #[inline(always)]
    fn unpack(number: u64) -> Outline {
        Outline { certain: Followers(number as u32), traits: Traits::from_bits_retain((number >> 32) as u16) }
    }
}

/// A job that keeps a note with each word, such as its printed form. A word has only the note of the last.
#[derive(Clone, Copy, PartialEq)]
pub struct NoteKeeper(u8);

/// A reading that a word also has, by a line `also` of the context rules.
#[derive(Clone, Copy)]
pub struct Addition {
    pub tags: TagsId,
    /// What it costs more.
    pub cost: f32,
    /// Whether the word as it is written is its lemma.
    pub is_as_written: bool,
}

/// What the context rules say of some readings that they cannot tell apart.
pub struct Category {
    pub cost: f32,
    pub additions: Vec<Addition>,
    pub may_join: bool,
    /// The sets of rules whose left and whose right pattern it matches.
    pub as_left: u32,
    pub as_right: u32,
}

pub struct WordTable {
    pub map: SharedMap,
    pub tag_symbols: Arc<TagSymbols>,
    rows: boxcar::Vec<Row>,
    tags: boxcar::Vec<Tags>,
    pub(super) categories: boxcar::Vec<Category>,
    /// The numbers of some context rules, in rising order: those for `as_left`, and those for `as_right`.
    pub rule_sets: [boxcar::Vec<Vec<u32>>; 2],
    /// Of all but the map.
    bytes: AtomicUsize,
    note_keepers: AtomicU32,
}

/// Whatever is added is whole before it can be found, so a panic leaves nothing half made.
impl RefUnwindSafe for WordTable {}

impl WordTable {
    pub fn new(tag_symbols: Arc<TagSymbols>) -> WordTable {
        WordTable::with_capacity(tag_symbols, FIRST_ENTRIES)
    }

    /// An empty one of the full size.
    pub fn successor(&self) -> WordTable {
        // A browser gives no pages that are free until they are touched.
        let capacity = if cfg!(target_family = "wasm") { MOST_ENTRIES / 8 } else { MOST_ENTRIES };
        WordTable::with_capacity(self.tag_symbols.clone(), capacity)
    }

    fn with_capacity(tag_symbols: Arc<TagSymbols>, capacity: usize) -> WordTable {
        WordTable {
            map: SharedMap::new(capacity),
            tag_symbols,
            rows: boxcar::Vec::new(),
            tags: boxcar::Vec::new(),
            categories: boxcar::Vec::new(),
            rule_sets: Default::default(),
            bytes: AtomicUsize::new(0),
            note_keepers: AtomicU32::new(0),
        }
    }

    /// Whether a text of this length should have a new table.
    #[inline]
    pub fn is_spent(&self, text_length: usize) -> bool {
        self.map.room() < (FIRST_ENTRIES / 8 + text_length / 2).min(2 * FIRST_ENTRIES)
            || self.bytes.load(Relaxed) > MOST_ROW_BYTES
    }

    #[inline]
    pub fn word(&self, form: &str, lease: &mut Lease) -> WordId {
        self.map.entry(Kind::Word as u8, form.as_bytes(), lease)
    }

    #[inline]
    pub fn outline(&self, word: WordId) -> Option<Outline> {
        Some(self.map.view().get(word, OUTLINE)).filter(|&number| number != 0).map(Outline::unpack)
    }

    /// For a hot loop. A word without an outline is certain before nothing.
    #[inline(always)]
    pub fn outline_and_row(view: View, word: WordId) -> (Outline, RowId) {
        (Outline::unpack(view.get(word, OUTLINE)), RowId(view.get(word, ROW_AND_NOTE) as u32))
    }

    pub fn set_outline(&self, word: WordId, Outline { certain, traits }: Outline) {
        self.map.set(word, OUTLINE, Outline::IS_SET | u64::from(traits.bits()) << 32 | u64::from(certain.0));
    }

    /// `RowId::NONE` until the word has been looked up.
    #[inline]
    pub fn row_of(&self, word: WordId) -> RowId {
        RowId(self.map.view().get(word, ROW_AND_NOTE) as u32)
    }

    pub(super) fn set_row(&self, word: WordId, row: RowId) {
        self.map.set(word, ROW_AND_NOTE, row.0.into());
    }

    #[inline(always)]
    pub fn row(&self, id: RowId) -> &Row {
        &self.rows[id.index()]
    }

    pub(super) fn add_row(&self, row: Row) -> RowId {
        self.spend(row.bytes());
        let flags = RowId::flags_of(&row);
        RowId::new(self.rows.push(row), flags)
    }

    /// A row whose only reading gives `form` this lemma, and whose tags mean nothing.
    pub fn row_with_lemma(&self, form: &str, lemma: &str, lease: &mut Lease) -> RowId {
        let mut editor = Editor::default();
        let lemma = editor.between(form, lemma);
        let endings = editor.finish();
        let key = [b"e", &endings.describe(lemma)[..]].concat();
        RowId(self.numbered(Kind::Other, &key, lease, |_| {
            let readings = Box::new([StoredReading { lemma, ..StoredReading::default() }]);
            let (analyses, context) = Default::default();
            self.add_row(Row { status: Status::Known, may_join: false, readings, analyses, endings, context }).0
        }))
    }

    #[inline(always)]
    pub fn tags(&self, id: TagsId) -> &Tags {
        &self.tags[id.0 as usize]
    }

    /// `features` have `|` between them.
    pub(super) fn tags_id(&self, pos: &str, features: &str, lease: &mut Lease) -> TagsId {
        let key = [pos, features].join("\t");
        TagsId(self.numbered(Kind::Tags, key.as_bytes(), lease, |_| {
            self.spend(size_of::<Tags>() + 2 * key.len());
            self.tags.push(Tags::new(pos, features)) as u32
        }))
    }

    pub(super) fn spend(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Relaxed);
    }

    /// The entry of a key, and the number that is remembered for it.
    #[inline]
    pub fn recall(&self, kind: Kind, key: &[u8], lease: &mut Lease) -> (EntryId, Option<u64>) {
        let entry = self.map.entry(kind as u8, key, lease);
        (entry, self.map.view().get(entry, 0).checked_sub(1))
    }

    pub fn remember(&self, entry: EntryId, number: u64) {
        self.map.set(entry, 0, number + 1);
    }

    /// The number that is remembered for a key, or else the one that `make` gives.
    #[inline]
    pub fn numbered(&self, kind: Kind, key: &[u8], lease: &mut Lease, make: impl FnOnce(&mut Lease) -> u32) -> u32 {
        let (entry, known) = self.recall(kind, key, lease);
        known.map(|number| number as u32).unwrap_or_else(|| {
            let number = make(lease);
            self.remember(entry, number.into());
            number
        })
    }

    /// For the job that `description` tells from all others; `None` once there have been too many.
    pub fn note_keeper(&self, description: &[u8], lease: &mut Lease) -> Option<NoteKeeper> {
        let next = |_: &mut Lease| self.note_keepers.fetch_add(1, Relaxed).saturating_add(1);
        u8::try_from(self.numbered(Kind::Other, &[b"n", description].concat(), lease, next)).ok().map(NoteKeeper)
    }

    #[inline]
    pub fn note(&self, word: WordId, keeper: Option<NoteKeeper>) -> Option<u32> {
        let both = (self.map.view().get(word, ROW_AND_NOTE) >> 32) as u32;
        (Some(NoteKeeper(both as u8)) == keeper).then_some(both >> 8)
    }

    /// A note has 24 bits, which is enough for the id of an entry.
    pub fn set_note(&self, word: WordId, keeper: Option<NoteKeeper>, note: u32) {
        if let Some(NoteKeeper(keeper)) = keeper {
            self.map.set(
                word,
                ROW_AND_NOTE,
                u64::from(note << 8 | u32::from(keeper)) << 32 | u64::from(self.row_of(word).0),
            );
        }
    }
}
