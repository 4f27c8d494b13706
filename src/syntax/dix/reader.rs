//! From the elements of a dictionary to its tree.

use std::ops::Range;

use super::tree::{Atom, Dictionary, Entry, Item, Paradigm, Section, Selection, Tag};
use super::xml::{Child, Element, Xml};
use crate::diagnostic::{Report, Reported, Source};

const SECTION_TYPES: [&str; 4] = ["standard", "inconditional", "postblank", "preblank"];

struct Reader<'a> {
    xml: Xml<'a>,
    dictionary: Dictionary,
    /// The paradigm that is being read, which may use only the earlier ones.
    within: Option<usize>,
}

pub fn read(source: Source) -> Reported<Dictionary> {
    let (xml, mut root) = Xml::open(source, "dictionary")?;
    let mut reader = Reader { xml, dictionary: Dictionary::default(), within: None };
    while let Some(mut element) = reader.xml.element_in(&mut root)? {
        match element.name() {
            "alphabet" => reader.dictionary.alphabet += reader.xml.text_in(&mut element)?.trim_ascii(),
            "sdefs" => reader.tags(&mut element)?,
            "pardefs" => reader.paradigms(&mut element)?,
            "section" => reader.section(&mut element)?,
            _ => return Err(element.misplaced(&root)),
        }
    }
    Ok(reader.dictionary)
}

/// Each letter of a dictionary with one that a text may have for it.
pub fn equivalent_letters(source: Source) -> Reported<Vec<(char, char)>> {
    let letter_of = |element: &Element| {
        element.required("value")?.parse().map_err(|_| Report::error(element.span, "`value` must be one character"))
    };
    let (mut xml, mut root) = Xml::open(source, "analysis-chars")?;
    let mut pairs = Vec::new();
    while let Some(mut letter) = xml.element_in(&mut root)? {
        while let Some(mut equivalent) = xml.element_in(&mut letter)? {
            pairs.push((letter_of(&letter)?, letter_of(&equivalent)?));
            xml.close(&mut equivalent)?;
        }
    }
    Ok(pairs)
}

impl<'a> Reader<'a> {
    fn next_named(&mut self, parent: &mut Element, name: &str) -> Reported<Option<Element<'a>>> {
        match self.xml.element_in(parent)? {
            Some(other) if other.name() != name => Err(other.misplaced(parent)),
            next => Ok(next),
        }
    }

    fn tag(&mut self, element: &Element) -> Reported<(u32, &mut Tag)> {
        let name = element.required("n")?;
        let tags = &mut self.dictionary.tags;
        let index = tags.get_index_of(&*name).unwrap_or_else(|| tags.insert_full(name.into_owned(), Tag::default()).0);
        Ok((index as u32, &mut tags[index]))
    }

    fn tags(&mut self, parent: &mut Element) -> Reported<()> {
        while let Some(mut element) = self.next_named(parent, "sdef")? {
            self.tag(&element)?.1.declaration = Some(element.span);
            self.xml.close(&mut element)?;
        }
        Ok(())
    }

    fn paradigms(&mut self, parent: &mut Element) -> Reported<()> {
        while let Some(mut element) = self.next_named(parent, "pardef")? {
            let slot = self.dictionary.paradigms.entry(element.required("n")?.into_owned());
            let index = slot.index();
            slot.or_insert(Paradigm { span: element.span, is_used: false, entries: Vec::new() });
            self.within = Some(index);
            let entries = self.entries(&mut element)?;
            self.dictionary.paradigms[index].entries.extend(entries);
        }
        self.within = None;
        Ok(())
    }

    fn section(&mut self, element: &mut Element) -> Reported<()> {
        let kind = element.required("type")?.into_owned();
        if !SECTION_TYPES.contains(&kind.as_str()) {
            let report = Report::error(element.span, format!("there is no type of section `{kind}`"));
            return Err(report.help(format!("the types are {}", SECTION_TYPES.join(", "))));
        }
        let id = element.required("id").unwrap_or_default().into_owned();
        let entries = self.entries(element)?;
        self.dictionary.sections.push(Section { id, kind, entries });
        Ok(())
    }

    fn entries(&mut self, parent: &mut Element) -> Reported<Vec<Entry>> {
        let mut entries = Vec::new();
        while let Some(mut element) = self.next_named(parent, "e")? {
            let Some(mut entry) = entry_by_attributes(&element)? else {
                self.xml.skip(&mut element)?;
                continue;
            };
            entry.items.start = self.dictionary.items.len();
            while let Some(mut child) = self.xml.element_in(&mut element)? {
                let item = self.item(&mut child, &element)?;
                self.dictionary.items.push(item);
            }
            entry.items.end = self.dictionary.items.len();
            entry.span = self.xml.span_from(element.span.start);
            entries.push(entry);
        }
        Ok(entries)
    }

    fn item(&mut self, element: &mut Element, entry: &Element) -> Reported<Item> {
        match element.name() {
            "i" => self.side(element).map(|both| Item::Pair { form: both.clone(), analysis: both }),
            "ig" => {
                self.dictionary.atoms.push(Atom::Sign('#'));
                self.side(element).map(|form| Item::Pair { analysis: form.start - 1..form.end, form })
            }
            "p" => {
                let form = self.named_side(element, "l")?;
                let analysis = self.named_side(element, "r")?;
                self.xml.close(element)?;
                Ok(Item::Pair { form, analysis })
            }
            "par" => {
                let index = self.paradigm_named(element)?;
                self.xml.close(element)?;
                Ok(Item::Paradigm(index))
            }
            "re" => Ok(Item::Pattern(self.xml.text_in(element)?.into(), self.xml.span_from(element.span.start))),
            _ => Err(element.misplaced(entry)),
        }
    }

    fn paradigm_named(&mut self, element: &Element) -> Reported<usize> {
        let name = element.required("n")?;
        let paradigms = &mut self.dictionary.paradigms;
        let Some(index) = paradigms.get_index_of(&*name) else {
            let report = Report::error(element.span, format!("no paradigm `{name}` is defined before this line"));
            return Err(report.suggest(&name, paradigms.keys().map(String::as_str)));
        };
        if self.within.is_some_and(|own| own <= index) {
            return Err(Report::error(element.span, format!("the paradigm `{name}` would contain itself")));
        }
        paradigms[index].is_used = true;
        Ok(index)
    }

    fn named_side(&mut self, pair: &mut Element, name: &str) -> Reported<Range<usize>> {
        match self.xml.element_in(pair)? {
            Some(mut side) if side.name() == name => self.side(&mut side),
            _ => Err(Report::error(pair.span, "`<p>` needs an `<l>` and then an `<r>`")),
        }
    }

    fn side(&mut self, parent: &mut Element) -> Reported<Range<usize>> {
        let start = self.dictionary.atoms.len();
        while let Some(child) = self.xml.child_of(parent)? {
            match child {
                Child::Text(text, _) => self.dictionary.atoms.extend(text.chars().map(Atom::Letter)),
                Child::Element(mut group) if group.name() == "g" && parent.name() != "g" => {
                    self.dictionary.atoms.push(Atom::Sign('#'));
                    self.side(&mut group)?;
                }
                Child::Element(mut element) => {
                    let atom = self.atom(&element, parent)?;
                    self.dictionary.atoms.extend(atom);
                    self.xml.close(&mut element)?;
                }
            }
        }
        Ok(start..self.dictionary.atoms.len())
    }

    fn atom(&mut self, element: &Element, parent: &Element) -> Reported<Option<Atom>> {
        Ok(match element.name() {
            "s" => {
                let (number, tag) = self.tag(element)?;
                tag.first_use.get_or_insert(element.span);
                Some(Atom::Tag(number))
            }
            "b" => Some(Atom::Sign(' ')),
            "j" => Some(Atom::Sign('+')),
            "a" => Some(Atom::Sign('~')),
            // A morpheme boundary.
            "m" => None,
            _ => return Err(element.misplaced(parent)),
        })
    }
}

/// An entry without its items, or `None` if it is to be ignored.
fn entry_by_attributes(element: &Element) -> Reported<Option<Entry>> {
    let span = element.span;
    let mut entry = Entry { items: 0..0, is_analysed: true, is_generated: true, names: None, weight: 0.0, span };
    for attribute in element.attributes() {
        let (name, value) = attribute?;
        match (name, &*value) {
            (_, "") => {}
            ("i", "yes") => return Ok(None),
            ("r", "LR") => entry.is_generated = false,
            ("r", "RL") => entry.is_analysed = false,
            // Only for `lt-comp u`, which is not followed.
            ("r", "U") => (entry.is_analysed, entry.is_generated) = (false, false),
            ("r", _) => return Err(Report::error(span, format!("`r` is `LR`, `RL` or `U`, not `{value}`"))),
            ("alt", _) => names(&mut entry).alternative = Some(value.into()),
            ("v", _) => names(&mut entry).variant = Some(value.into()),
            ("vl", _) => names(&mut entry).left_variant = Some(value.into()),
            ("vr", _) => names(&mut entry).right_variant = Some(value.into()),
            ("w", _) => {
                let weight = value.trim().parse().ok().filter(|weight: &f32| weight.is_finite());
                entry.weight =
                    weight.ok_or_else(|| Report::error(span, format!("expected a weight, found `{value}`")))?;
            }
            _ => {}
        }
    }
    Ok(Some(entry))
}

fn names(entry: &mut Entry) -> &mut Selection {
    entry.names.get_or_insert_default()
}
