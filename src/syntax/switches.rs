//! The settings that directives change, and that hold from there to the end of the unit or program.

use crate::source::Span;

/// Which of Free Pascal's modes `{$mode}` selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Fpc,
    ObjFpc,
    Delphi,
    Turbo,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub dialect: Dialect,
    /// `{$H+}`: plain `string` means `ansistring`.
    pub long_strings: bool,
    /// `{$I+}`: a failed file operation stops the program.
    pub io_checks: bool,
    pub nested_comments: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { dialect: Dialect::Fpc, long_strings: false, io_checks: true, nested_comments: true }
    }
}

/// The settings at every place in the sources.
#[derive(Clone, Debug, Default)]
pub struct Switches {
    /// Ordered by offset. Every file has an entry at its start.
    changes: Vec<(u32, Settings)>,
}

impl Switches {
    pub fn mode_at(&self, span: Span) -> Dialect {
        self.at(span).dialect
    }

    pub fn long_strings_at(&self, span: Span) -> bool {
        self.at(span).long_strings
    }

    pub fn io_checks_at(&self, span: Span) -> bool {
        self.at(span).io_checks
    }

    pub(super) fn set(&mut self, offset: u32, settings: Settings) {
        self.changes.insert(self.changes_up_to(offset), (offset, settings));
    }

    fn at(&self, span: Span) -> Settings {
        self.changes[..self.changes_up_to(span.start)].last().map_or_else(Settings::default, |change| change.1)
    }

    fn changes_up_to(&self, offset: u32) -> usize {
        self.changes.partition_point(|change| change.0 <= offset)
    }
}
