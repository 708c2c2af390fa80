//! The symbol table: what each name means at the point that analysis has reached.
//!
//! Each name has a stack of meanings, the innermost on top, so a look-up costs the same at any depth.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::required::Required;
use super::typed::{LabelId, Place, RoutineId, Value, VariableId};
use super::types::TypeId;
use crate::pcode::StandardFile;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Symbol {
    Constant(Value, TypeId),
    Type(TypeId),
    Variable(VariableId),
    /// A field that `with` has opened.
    Field(Box<Place>),
    File(StandardFile),
    /// More than one where the name is overloaded.
    Routines(Vec<RoutineId>),
    Required(&'static Required),
    Label(LabelId),
    /// The position of a unit in the program's list.
    Unit(usize),
    /// Its declaration was wrong, so nothing is said about its uses.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EntryId(usize);

#[derive(Debug)]
pub struct Entry {
    pub name: Cow<'static, str>,
    pub span: Span,
    pub symbol: Symbol,
    pub last_use: Span,
}

#[derive(Debug, Default)]
pub struct Scopes {
    entries: Vec<Entry>,
    /// For each name, its entries with the level of their scope.
    visible: FxHashMap<String, Vec<(usize, EntryId)>>,
    open: Vec<Scope>,
}

#[derive(Debug)]
struct Scope {
    /// Where in the source its region begins.
    start: u32,
    entries: Vec<EntryId>,
}

/// Pascal ignores the case of names.
pub fn key(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name.into() }
}

impl Scopes {
    pub fn open(&mut self, start: u32) {
        self.open.push(Scope { start, entries: Vec::new() });
    }

    /// Closes the innermost scope, and gives what it declared.
    pub fn close(&mut self) -> Vec<EntryId> {
        let entries = self.open.pop().map(|scope| scope.entries).unwrap_or_default();
        for id in &entries {
            self.visible.get_mut(&*key(&self.entries[id.0].name)).and_then(Vec::pop);
        }
        entries
    }

    pub fn level(&self) -> usize {
        self.open.len()
    }

    /// Whether a piece of source lies after the start of the innermost scope.
    pub fn reaches(&self, span: Span) -> bool {
        self.open.last().is_some_and(|scope| span != Span::NOWHERE && span.start >= scope.start)
    }

    pub fn declare(&mut self, name: impl Into<Cow<'static, str>>, span: Span, symbol: Symbol) {
        self.entries.push(Entry { name: name.into(), span, symbol, last_use: Span::NOWHERE });
        self.import(EntryId(self.entries.len() - 1));
    }

    /// Makes an entry of a closed scope visible in the innermost one.
    pub fn import(&mut self, id: EntryId) {
        let level = self.level();
        let key = key(&self.entries[id.0].name);
        match self.visible.get_mut(&*key) {
            Some(meanings) => meanings.push((level, id)),
            None => {
                self.visible.insert(key.into_owned(), vec![(level, id)]);
            }
        }
        self.open[level - 1].entries.push(id);
    }

    /// Every meaning of a name, the innermost first, each with the level of its scope.
    pub fn meanings(&self, name: &str) -> impl Iterator<Item = (usize, EntryId)> + use<'_> {
        self.visible.get(&*key(name)).into_iter().flatten().rev().copied()
    }

    pub fn find(&self, name: &str) -> Option<EntryId> {
        self.meanings(name).next().map(|(_, id)| id)
    }

    /// The meaning of a name in the innermost scope alone.
    pub fn find_local(&self, name: &str) -> Option<EntryId> {
        self.meanings(name).next().filter(|(level, _)| *level == self.level()).map(|(_, id)| id)
    }

    pub fn find_among(&self, entries: &[EntryId], name: &str) -> Option<EntryId> {
        entries.iter().copied().find(|&id| self[id].name.eq_ignore_ascii_case(name))
    }

    /// The entries of all open scopes, the innermost first.
    pub fn all(&self) -> impl Iterator<Item = &Entry> {
        self.open.iter().rev().flat_map(|scope| &scope.entries).map(|&id| &self[id])
    }
}

impl std::ops::Index<EntryId> for Scopes {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id.0]
    }
}

impl std::ops::IndexMut<EntryId> for Scopes {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.entries[id.0]
    }
}
