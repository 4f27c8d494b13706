//! Definitions, references, new names, completions, the outline and the colours, all from the marks of a grammar's files.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lsp_types::{CompletionItem, CompletionItemKind, CompletionTextEdit, DocumentSymbol, Location, Position};
use lsp_types::{SemanticToken, SemanticTokenType, SymbolKind, TextEdit, Uri};
use serde_json::{Value, json};

use super::document::Document;
use super::marking::{Mark, Role};
use super::words::Language;
use super::workspace::Workspace;
use crate::syntax::unescape;

pub const COLOURS: [(Role, SemanticTokenType); 8] = [
    (Role::Lexicon, SemanticTokenType::CLASS),
    (Role::Name, SemanticTokenType::VARIABLE),
    (Role::Tag, SemanticTokenType::ENUM_MEMBER),
    (Role::Rule, SemanticTokenType::FUNCTION),
    (Role::Keyword, SemanticTokenType::KEYWORD),
    (Role::Text, SemanticTokenType::STRING),
    (Role::Comment, SemanticTokenType::COMMENT),
    (Role::Operator, SemanticTokenType::OPERATOR),
];

/// One file, with the others of its grammar.
pub struct Navigator {
    own: Arc<Document>,
    files: Vec<(Uri, Arc<Document>)>,
    /// The tags that a lexicon declares, as it writes them, and the length of the longest.
    declared: hashbrown::HashSet<String>,
    longest_tag: usize,
    /// The characters that they begin with.
    initials: hashbrown::HashSet<char>,
}

impl Navigator {
    pub fn new(workspace: &Workspace, path: &Path) -> Option<Navigator> {
        let files = workspace.documents_with(path);
        let mut declared = hashbrown::HashSet::new();
        for (_, document) in &files {
            let declarations = document.marks().iter().filter(|mark| mark.role == Role::Tag && mark.is_definition);
            declared.extend(declarations.flat_map(|mark| {
                [document.text[mark.range.clone()].to_owned(), document.name_at(&mark.range).into_owned()]
            }));
        }
        // A symbol of letters alone, such as a digraph, is no tag.
        declared.retain(|tag: &String| !tag.chars().all(char::is_alphanumeric));
        let initials = declared.iter().filter_map(|tag| tag.chars().next()).collect();
        let longest_tag = declared.iter().map(String::len).max().unwrap_or(0);
        Some(Navigator { own: workspace.document(path)?, files, declared, longest_tag, initials })
    }

    /// The marks of a document, with the tags of each form in its place.
    fn marks_of<'a>(&'a self, document: &'a Document, marks: &'a [Mark]) -> impl Iterator<Item = Mark> + 'a {
        marks.iter().flat_map(move |mark| {
            let is_form = mark.role == Role::Form;
            let mut rest = if is_form { mark.range.clone() } else { 0..0 };
            (!is_form)
                .then(|| mark.clone())
                .into_iter()
                .chain(std::iter::from_fn(move || self.next_tag(&document.text, &mut rest)))
        })
    }

    fn next_tag(&self, text: &str, rest: &mut Range<usize>) -> Option<Mark> {
        loop {
            let start = rest.start + text[rest.clone()].find(|letter| self.initials.contains(&letter))?;
            let is_declared = |&end: &usize| text.get(start..end).is_some_and(|tag| self.declared.contains(tag));
            let end = (start + 1..=rest.end.min(start + self.longest_tag)).rev().find(is_declared);
            rest.start = end.unwrap_or(start + text[start..].chars().next()?.len_utf8());
            if let Some(end) = end {
                return Some(Mark { range: start..end, role: Role::Tag, is_definition: false });
            }
        }
    }

    /// The lexicon, name or tag at a place, or just before it.
    pub fn subject_at(&self, position: Position) -> Option<(Role, String)> {
        let (offset, marks) = (self.own.offset(position), self.own.marks());
        let first = marks.partition_point(|mark| mark.range.end < offset);
        let near = self.marks_of(&self.own, &marks[first..marks.len().min(first + 2)]);
        let is_subject = |mark: &Mark| {
            matches!(mark.role, Role::Lexicon | Role::Name | Role::Tag)
                && (mark.range.start..=mark.range.end).contains(&offset)
        };
        near.filter(is_subject).last().map(|mark| (mark.role, self.own.name_at(&mark.range).into_owned()))
    }

    /// Each mark of a lexicon, a name or a tag, with its file.
    fn uses<'a>(&'a self, role: Role, name: &'a str) -> impl Iterator<Item = (&'a Uri, &'a Document, Mark)> {
        self.files.iter().flat_map(move |(uri, document)| {
            let is_same = move |mark: &Mark| mark.role == role && document.name_at(&mark.range) == name;
            self.marks_of(document, document.marks()).filter(is_same).map(move |mark| (uri, &**document, mark))
        })
    }

    /// Each place of the subject at `position`, with whether it is defined there.
    pub fn places(&self, position: Position) -> Vec<(Location, bool)> {
        let Some((role, name)) = self.subject_at(position) else { return Vec::new() };
        let place = |(uri, document, mark): (&Uri, &Document, Mark)| {
            (Location::new(uri.clone(), document.range(&mark.range)), mark.is_definition)
        };
        self.uses(role, &name).map(place).collect()
    }

    /// The protocol's `WorkspaceEdit` that gives the subject at `position` a new name, as each file's language spells it.
    pub fn rename(&self, position: Position, written: &str) -> Result<Value, String> {
        let (role, name) = self.subject_at(position).ok_or("there is no lexicon, definition or tag here")?;
        let new_name = unescape(written.trim().trim_matches('"'), self.own.language.map_or('%', Language::escape));
        let is_defined = |name: &str| self.uses(role, name).any(|(_, _, mark)| mark.is_definition);
        if new_name.is_empty() || new_name.contains(|letter: char| letter.is_whitespace() || letter == '"') {
            return Err("a name is one word".to_owned());
        } else if role != Role::Tag && !is_defined(&name) {
            return Err(format!("`{name}` is not defined in this grammar"));
        } else if *new_name != name && is_defined(&new_name) {
            return Err(format!("`{new_name}` is already defined"));
        }
        let mut changes: BTreeMap<&str, Vec<TextEdit>> = BTreeMap::new();
        for (uri, document, mark) in self.uses(role, &name) {
            let is_quoted = document.text[mark.range.clone()].starts_with('"');
            let text = match role {
                Role::Tag if is_quoted => format!("\"{new_name}\""),
                Role::Tag => spelt(&new_name, document.language),
                _ => written.trim().to_owned(),
            };
            changes.entry(uri.as_str()).or_default().push(TextEdit::new(document.range(&mark.range), text));
        }
        Ok(json!({ "changes": changes }))
    }

    /// The lexicons, names and tags that the file's language can use. They replace the word that is being typed.
    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let offset = self.own.offset(position);
        let before = &self.own.text[..offset];
        let word_start =
            before.trim_end_matches(|letter: char| !letter.is_whitespace() && !"[]()|:;".contains(letter)).len();
        let sign = before[word_start..].rfind(['+', '<', '@', '{', '^']).map(|at| word_start + at);
        let tag_start = sign.map_or(word_start, |at| before[..at].trim_end_matches(['%', '"']).len().max(word_start));
        let mut items = BTreeMap::new();
        for (_, document) in &self.files {
            let is_same_language = document.language == self.own.language;
            for mark in
                document.marks().iter().filter(|mark| mark.range.end != offset || !Arc::ptr_eq(document, &self.own))
            {
                let (kind, start, text) = match mark.role {
                    Role::Lexicon if mark.is_definition && is_same_language => {
                        (CompletionItemKind::CLASS, word_start, document.text[mark.range.clone()].to_owned())
                    }
                    Role::Name if mark.is_definition && is_same_language => {
                        (CompletionItemKind::VARIABLE, word_start, document.text[mark.range.clone()].to_owned())
                    }
                    Role::Tag if is_same_language => {
                        (CompletionItemKind::ENUM_MEMBER, tag_start, document.text[mark.range.clone()].to_owned())
                    }
                    Role::Tag => (
                        CompletionItemKind::ENUM_MEMBER,
                        tag_start,
                        spelt(&document.name_at(&mark.range), self.own.language),
                    ),
                    _ => continue,
                };
                items.entry(text).or_insert((kind, start));
            }
        }
        let item = |(label, (kind, start)): (String, (CompletionItemKind, usize))| CompletionItem {
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(self.own.range(&(start..offset)), label.clone()))),
            kind: Some(kind),
            label,
            ..Default::default()
        };
        items.into_iter().map(item).collect()
    }

    /// Each part reaches up to the next.
    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let heads: Vec<&Mark> = self
            .own
            .marks()
            .iter()
            .filter(|mark| {
                mark.is_definition && mark.role != Role::Tag && !self.own.name_at(&mark.range).trim().is_empty()
            })
            .collect();
        let line_start = |mark: &&Mark| self.own.start_of_line_at(mark.range.start);
        let ends = heads.iter().skip(1).map(line_start).chain([self.own.text.len()]);
        #[allow(deprecated, reason = "the protocol's type has a field that it no longer wants")]
        let symbol = |(head, end): (&&Mark, usize)| DocumentSymbol {
            name: self.own.name_at(&head.range).into_owned(),
            kind: match head.role {
                Role::Lexicon => SymbolKind::CLASS,
                Role::Rule => SymbolKind::FUNCTION,
                _ => SymbolKind::VARIABLE,
            },
            range: self.own.range(&(line_start(head)..end.max(head.range.end))),
            selection_range: self.own.range(&head.range),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        };
        heads.iter().zip(ends).map(symbol).collect()
    }

    /// A name that nothing defines is a symbol, and has no colour.
    pub fn colours(&self) -> Vec<SemanticToken> {
        let mut names = BTreeSet::new();
        for (_, document) in &self.files {
            names.extend(
                document
                    .marks()
                    .iter()
                    .filter(|mark| mark.role == Role::Name && mark.is_definition)
                    .map(|mark| &document.text[mark.range.clone()]),
            );
        }
        let is_coloured = |mark: &Mark| mark.role != Role::Name || names.contains(&self.own.text[mark.range.clone()]);
        let mut tokens = Vec::new();
        let mut last = Position::default();
        for mark in self.marks_of(&self.own, self.own.marks()).filter(is_coloured) {
            let start = self.own.position(mark.range.start);
            tokens.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                length: self.own.text[mark.range].encode_utf16().count() as u32,
                token_type: COLOURS.iter().position(|(role, _)| *role == mark.role).unwrap_or(0) as u32,
                token_modifiers_bitset: mark.is_definition.into(),
            });
            last = start;
        }
        tokens
    }
}

/// A tag as a language writes it.
fn spelt(tag: &str, language: Option<Language>) -> String {
    let is_special = |letter: char| match language {
        Some(Language::Gram | Language::Lexd) => false,
        Some(Language::Lexc) => "<>:;!\"%0".contains(letter),
        _ => letter.is_ascii_punctuation(),
    };
    tag.chars().flat_map(|letter| is_special(letter).then_some('%').into_iter().chain([letter])).collect()
}
