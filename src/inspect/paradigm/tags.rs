//! What tags mean: those of the common sets by `tags.tsv`, and any by a linguist's own file.

use std::sync::LazyLock;

use hashbrown::HashMap;

/// In the order in which forms are sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Category {
    Kind,
    VerbForm,
    Voice,
    Polarity,
    Degree,
    Possessor,
    Mood,
    Tense,
    Aspect,
    Evidentiality,
    /// Of tags that no table knows, numbered within one paradigm.
    Inferred(usize),
    Definiteness,
    Number,
    Person,
    Politeness,
    Gender,
    Animacy,
    Case,
}

impl Category {
    fn named(name: &str) -> Option<Category> {
        Some(match name {
            "kind" => Category::Kind,
            "verb form" => Category::VerbForm,
            "voice" => Category::Voice,
            "polarity" => Category::Polarity,
            "degree" => Category::Degree,
            "possessor" => Category::Possessor,
            "mood" => Category::Mood,
            "tense" => Category::Tense,
            "aspect" => Category::Aspect,
            "evidentiality" => Category::Evidentiality,
            "definiteness" => Category::Definiteness,
            "number" => Category::Number,
            "person" => Category::Person,
            "politeness" => Category::Politeness,
            "gender" => Category::Gender,
            "animacy" => Category::Animacy,
            "case" => Category::Case,
            _ => return None,
        })
    }
}

/// Such as the case "dative". Values are ordered as a table shows them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value {
    pub category: Category,
    /// Its place in the linguist's order, and then in the conventional one.
    pub rank: (usize, usize),
    pub name: String,
}

impl Value {
    /// Whether it is what a form has unless it says otherwise.
    pub fn is_unmarked(&self) -> bool {
        ["act", "aff", "posi", "fh", "infm"].into_iter().any(|tag| self.is(tag))
    }

    /// Whether it is what this tag of `tags.tsv` means, whatever its name and its own tag.
    pub fn is(&self, tag: &str) -> bool {
        LINES[tag][0].number == self.rank.1
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// A part of speech. Only one of an open class can be the member of a compound.
    Class {
        name: String,
        is_verb: bool,
        is_open: bool,
    },
    Values(Vec<Value>),
    /// Its category must be inferred.
    Unknown(Value),
    /// A derivation, a compound, a clitic or an error.
    Folded,
    /// The linguist wants no form with it.
    Hidden,
}

/// A line of `tags.tsv`.
#[derive(Clone, Copy)]
struct Line {
    category: &'static str,
    name: &'static str,
    number: usize,
}

static LINES: LazyLock<HashMap<&str, Vec<Line>>> = LazyLock::new(|| {
    let mut lines: HashMap<&str, Vec<Line>> = HashMap::new();
    for (number, line) in include_str!("tags.tsv").lines().enumerate() {
        if let [category, name, tags] = line.split('\t').collect::<Vec<_>>()[..] {
            tags.split(' ').for_each(|tag| lines.entry(tag).or_default().push(Line { category, name, number }));
        }
    }
    lines
});

/// A tag without its marks, and without the name of a Hunspell field that holds an inflection.
pub fn bare(tag: &str) -> &str {
    let name = tag.trim_matches(['+', '<', '>', '[', ']']).trim_start_matches(['^', '_', '=', '|', '.', '-']);
    let name = name.strip_prefix("is:").or(name.strip_prefix("ts:")).unwrap_or(name);
    if name.is_empty() { tag } else { name }
}

/// The lines for a tag, and whether they are for a whole family of tags.
fn lines_for(tag: &str) -> Option<(&'static [Line], bool)> {
    let name = bare(tag).to_lowercase();
    if let Some(lines) = LINES.get(tag).or_else(|| LINES.get(name.as_str())) {
        return Some((lines, false));
    }
    let mut starts = (1..=name.len()).rev().filter_map(|length| name.get(..length));
    starts.find_map(|start| LINES.get(format!("{start}*").as_str())).map(|lines| (&lines[..], true))
}

/// A linguist's choices. Each key is a tag, with or without its marks, or one of the plain English names.
#[derive(Clone, Debug, Default)]
pub struct TagSet {
    names: HashMap<String, String>,
    order: Vec<String>,
    hidden: Vec<String>,
    ignored: Vec<String>,
}

fn fits(key: &str, tag: &str) -> bool {
    match key.strip_suffix('*') {
        Some(start) => tag.starts_with(start) || bare(tag).starts_with(start),
        None => key == tag || key == bare(tag),
    }
}

impl TagSet {
    pub fn parse(text: &str) -> Result<TagSet, String> {
        let table: toml::Table =
            text.parse().map_err(|cause: toml::de::Error| cause.to_string().trim_end().to_owned())?;
        let mut set = TagSet::default();
        for (key, value) in &table {
            let list = || -> Option<Vec<String>> {
                value.as_array()?.iter().map(|tag| tag.as_str().map(str::to_owned)).collect()
            };
            let list = || list().ok_or_else(|| format!("`{key}` must be a list of tags, such as [\"Nom\", \"Acc\"]"));
            match key.as_str() {
                "order" => set.order = list()?,
                "hide" => set.hidden = list()?,
                "ignore" => set.ignored = list()?,
                "names" => {
                    let pair = |(tag, name): (&String, &toml::Value)| Some((tag.clone(), name.as_str()?.to_owned()));
                    let names = value.as_table().and_then(|names| names.iter().map(pair).collect());
                    set.names = names.ok_or("`[names]` must have lines such as Nom = \"nominative\"")?;
                }
                _ => return Err(format!("there is no setting `{key}`; expected order, hide, ignore or [names]")),
            }
        }
        Ok(set)
    }

    pub fn meaning(&self, tag: &str) -> Meaning {
        let (lines, is_family) = lines_for(tag).unwrap_or_default();
        let is_among =
            |keys: &[String]| keys.iter().any(|key| fits(key, tag) || lines.iter().any(|line| line.name == key));
        if is_among(&self.hidden) {
            return Meaning::Hidden;
        }
        if is_among(&self.ignored) {
            return Meaning::Values(Vec::new());
        }
        let value = |category, plain: &str, number| Value {
            category,
            rank: (self.order.iter().position(|key| fits(key, tag) || key == plain).unwrap_or(usize::MAX), number),
            name: self.name_of(tag, plain),
        };
        let unknown = || {
            let plain = bare(tag).strip_suffix("=Yes").unwrap_or(bare(tag));
            Meaning::Unknown(value(Category::Inferred(0), plain, usize::MAX))
        };
        match lines {
            [] => unknown(),
            [Line { category: "class", name, .. }] => Meaning::Class {
                name: self.name_of(tag, name),
                is_verb: ["verb", "auxiliary verb"].contains(name),
                is_open: ["noun", "proper noun", "verb", "adjective"].contains(name),
            },
            // To give a tag a place in the order is to ask for it.
            [Line { category: "folded", .. }] if self.order.iter().any(|key| fits(key, tag)) => unknown(),
            [Line { category: "folded", .. }] => Meaning::Folded,
            _ => {
                let values = lines.iter().filter_map(|line| {
                    let mut value = value(Category::named(line.category)?, line.name, line.number);
                    if is_family && self.own_name(tag).is_none() {
                        value.name = format!("{} ({})", value.name, bare(tag));
                    }
                    Some(value)
                });
                Meaning::Values(values.collect())
            }
        }
    }

    fn own_name(&self, tag: &str) -> Option<&String> {
        self.names.get(tag).or_else(|| self.names.get(bare(tag)))
    }

    fn name_of(&self, tag: &str, plain: &str) -> String {
        self.own_name(tag).or_else(|| self.names.get(plain)).map_or(plain, String::as_str).to_owned()
    }

    /// The value that a common tag such as `sg` stands for.
    pub fn value_of(&self, tag: &str) -> Option<Value> {
        if let Meaning::Values(values) = self.meaning(tag) { values.into_iter().next() } else { None }
    }
}

/// A `TagSet` that looks each tag up once.
pub struct Meanings<'a> {
    pub set: &'a TagSet,
    known: HashMap<String, Vec<Meaning>>,
}

impl<'a> Meanings<'a> {
    pub fn new(set: &'a TagSet) -> Self {
        Meanings { set, known: HashMap::new() }
    }

    /// Usually one. A part of speech may have its kinds within the same tag, as in `<N:prop>`.
    pub fn of(&mut self, tag: &str) -> &[Meaning] {
        let set = self.set;
        self.known.entry_ref(tag).or_insert_with(|| {
            let parts: Vec<Meaning> = bare(tag).split(':').map(|part| set.meaning(&format!("<{part}>"))).collect();
            match (set.meaning(tag), &parts[..]) {
                (Meaning::Unknown(_), [Meaning::Class { .. }, _, ..]) => parts,
                (whole, _) => vec![whole],
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_has_a_category_and_no_tag_has_two_roles() {
        for (tag, lines) in LINES.iter() {
            let has_role = |line: &Line| ["class", "folded", "ignored"].contains(&line.category);
            let are_values = lines.iter().all(|line| Category::named(line.category).is_some());
            assert!(are_values || (lines.len() == 1 && has_role(&lines[0])), "{tag}");
        }
    }
}
