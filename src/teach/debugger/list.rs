//! The commands `list` and `disassemble`: the source and the instructions around a place.

use super::{Answer, Debugger};
use crate::source::{Location, SourceFile};

/// How many lines `list` and `disassemble` show.
const WINDOW: usize = 10;

impl Debugger<'_> {
    pub(super) fn list(&mut self, place: &str) -> Answer {
        let sources = &self.history.machine().debug().sources;
        let here = self.location_of(self.chosen_position());
        let around = |location: Location| {
            let file = sources.index_of(location.file.span(0..0)).unwrap_or(0);
            (file, location.line.saturating_sub(WINDOW / 2).max(1))
        };
        let (file_number, first) = match place.parse::<usize>() {
            Ok(line) => (here.map_or(0, |here| around(here).0), line.saturating_sub(WINDOW / 2).max(1)),
            Err(_) if place.is_empty() => self.listed_up_to.or(here.map(around)).unwrap_or((0, 1)),
            Err(_) => {
                self.location_at(self.instruction_named(place)?).map(around).ok_or("That has no source to show.")?
            }
        };
        let Some(file) = sources.files().get(file_number) else { return Ok(self.disassemble()) };
        let count = file.text.lines().count();
        if first > count {
            return Err(format!("{} has only {count} lines.", file.name));
        }
        let is_here = |line| here.is_some_and(|here| here.line == line && here.file.start == file.start);
        let text = (first..=count).take(WINDOW).map(|line| source_line(file, line, is_here(line))).collect();
        self.listed_up_to = Some((file_number, first + WINDOW));
        Ok(text)
    }

    pub(super) fn disassemble(&self) -> String {
        let code = self.history.machine().code();
        let here = self.instruction_of(self.chosen_position());
        let line = |index: usize| {
            let labels: String = code[index].labels.iter().map(|label| format!("{label}:\n")).collect();
            let mark = if Some(index) == here { "=>" } else { "" };
            format!("{labels}{mark:2}{:>5}  {}\n", code[index].address, code[index].text)
        };
        (here.unwrap_or(0).saturating_sub(WINDOW / 2)..code.len()).take(WINDOW).map(line).collect()
    }

    /// The instruction that runs next, and what it will do.
    pub(super) fn instruction_line(&self, index: usize) -> String {
        let line = &self.history.machine().code()[index];
        format!("=>{:>5}  {:<14} ; {}\n", line.address, line.text, line.meaning)
    }
}

pub fn source_line(file: &SourceFile, line: usize, is_marked: bool) -> String {
    let text = file.line(line).replace(|character: char| character.is_control() && character != '\t', " ");
    format!("{:2}{line:>5}  {text}", if is_marked { "=>" } else { "" }).trim_end().to_owned() + "\n"
}
