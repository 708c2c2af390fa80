//! The texts that make up one program, laid end to end so that one number names a place.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A piece of text: byte offsets into [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of what no text stands for. No file starts at offset 0.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };

    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end.max(self.start))
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// One decoded file. Its lines end in `\n` alone.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// The offset of its first byte within [`Sources`].
    pub start: u32,
    /// Whether it is one of pascalc's own units, which messages and tools step over.
    pub is_library: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    /// The span of a byte range of this file.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start as u32, self.start + range.end as u32)
    }

    /// The bytes of this file that `span` covers, in whole characters.
    pub fn range(&self, span: Span) -> Range<usize> {
        let local = |offset: u32| self.text.floor_char_boundary(offset.saturating_sub(self.start) as usize);
        local(span.start)..local(span.end.max(span.start))
    }

    pub fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| codespan_reporting::files::line_starts(&self.text).collect())
    }

    /// The line, counted from 1, that holds a byte of this file.
    pub fn line_of(&self, byte: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= byte)
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)?)?;
        Some(start..starts.get(line).map_or(self.text.len(), |next| next - 1))
    }

    pub fn line(&self, line: usize) -> &str {
        self.line_range(line).map_or("", |range| &self.text[range])
    }
}

/// A place as people name it. It prints as `prog.pas:LINE:COLUMN`.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a> {
    pub file: &'a SourceFile,
    pub line: usize,
    pub column: usize,
}

impl std::fmt::Display for Location<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}:{}", self.file.name, self.line, self.column)
    }
}

/// A program's files: its source first, then units and included files. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: String, is_library: bool) -> Arc<SourceFile> {
        // The gap of one keeps the end of a file apart from the start of the next.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32) + 1;
        let name = name.to_owned();
        let file = Arc::new(SourceFile { name, text, start, is_library, line_starts: OnceLock::new() });
        self.files.push(Arc::clone(&file));
        file
    }

    pub fn files(&self) -> &[Arc<SourceFile>] {
        &self.files
    }

    /// The position in [`Sources::files`] of the file in which `span` starts.
    pub fn index_of(&self, span: Span) -> Option<usize> {
        self.files.partition_point(|file| file.start <= span.start).checked_sub(1)
    }

    pub fn file(&self, span: Span) -> Option<&SourceFile> {
        self.index_of(span).map(|index| &*self.files[index])
    }

    pub fn text(&self, span: Span) -> &str {
        let Some(file) = self.file(span) else { return "" };
        let exact = (span.start - file.start) as usize..span.end.saturating_sub(file.start) as usize;
        file.text.get(exact).unwrap_or_else(|| &file.text[file.range(span)])
    }

    /// The line, counted from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> Option<usize> {
        self.file(span).map(|file| file.line_of(file.range(span).start))
    }

    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let file = self.file(span)?;
        let byte = file.range(span).start;
        let line = file.line_of(byte);
        let column = file.text[file.line_starts()[line - 1]..byte].chars().count() + 1;
        Some(Location { file, line, column })
    }

    /// The text of `span` on one line and cut to `width` characters, for quoting in a message.
    pub fn excerpt(&self, span: Span, width: usize) -> String {
        let words = self.text(span).split_whitespace();
        let mut characters = words.flat_map(|word| " ".chars().chain(word.chars())).skip(1);
        let mut excerpt: String = characters.by_ref().take(width).collect();
        if characters.next().is_some() {
            excerpt.pop();
            excerpt.push('…');
        }
        excerpt
    }
}
