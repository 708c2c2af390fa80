//! The debugger's commands, with gdb's names and abbreviations.

use super::history::Direction::{self, Backward, Forward};
use super::motion::Stride;
use crate::teach::table::{Align, table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Run,
    Move(Stride, Direction),
    Break,
    Watch,
    Delete,
    Print,
    Backtrace,
    Frame,
    Up,
    Down,
    List,
    Disassemble,
    Info,
    Help,
    Quit,
}

struct Entry {
    command: Command,
    name: &'static str,
    short: &'static str,
    argument: &'static str,
    help: &'static str,
}

const fn entry(command: Command, [name, short, argument, help]: [&'static str; 4]) -> Entry {
    Entry { command, name, short, argument, help }
}

#[rustfmt::skip]
const COMMANDS: &[Entry] = {
    use {Command::*, Stride::*};
    &[
        entry(Run, ["run", "r", "", "Run from the start"]),
        entry(Move(Breakpoint, Forward), ["continue", "c", "", "Go on to the next breakpoint or watched change"]),
        entry(Move(Line, Forward), ["step", "s", "[N]", "Run to the next line, into calls"]),
        entry(Move(LineOverCalls, Forward), ["next", "n", "[N]", "Run to the next line, over calls"]),
        entry(Move(Instruction, Forward), ["stepi", "si", "[N]", "Run one instruction"]),
        entry(Move(OutOfRoutine, Forward), ["finish", "fin", "", "Run until the routine returns"]),
        entry(Move(Breakpoint, Backward), ["reverse-continue", "rc", "", "Go back to a breakpoint or watched change"]),
        entry(Move(Line, Backward), ["reverse-step", "rs", "[N]", "Go back a line, into calls"]),
        entry(Move(LineOverCalls, Backward), ["reverse-next", "rn", "[N]", "Go back a line, over calls"]),
        entry(Move(Instruction, Backward), ["reverse-stepi", "rsi", "[N]", "Go back one instruction"]),
        entry(Move(OutOfRoutine, Backward), ["reverse-finish", "rf", "", "Go back to the call of the routine"]),
        entry(Break, ["break", "b", "LINE|NAME|*ADDRESS", "Stop at a line, routine, label or instruction"]),
        entry(Watch, ["watch", "w", "VARIABLE", "Stop when a variable or a cell changes"]),
        entry(Delete, ["delete", "d", "[N]", "Remove a breakpoint or watch, or all"]),
        entry(Print, ["print", "p", "EXPRESSION", "Show a value, such as a[i + 1], p^.next or STORE[MP + 1]"]),
        entry(Backtrace, ["backtrace", "bt", "[N]", "Show the chain of calls"]),
        entry(Frame, ["frame", "f", "[N]", "Choose a frame, and show its cells"]),
        entry(Up, ["up", "", "[N]", "Choose the caller's frame"]),
        entry(Down, ["down", "", "[N]", "Choose the callee's frame"]),
        entry(List, ["list", "l", "[LINE|NAME]", "Show the source"]),
        entry(Disassemble, ["disassemble", "", "", "Show the instructions around PC"]),
        entry(Info, ["info", "i", "WHAT", "Show breakpoints, locals or registers"]),
        entry(Help, ["help", "h", "[COMMAND]", "Show this"]),
        entry(Quit, ["quit", "q", "", "Leave"]),
    ]
};

impl Command {
    /// Takes a name, an abbreviation, or any beginning that only one name has.
    pub fn named(word: &str) -> Result<Command, String> {
        Entry::named(word).map(|entry| entry.command)
    }
}

impl Entry {
    fn named(word: &str) -> Result<&'static Entry, String> {
        let word = match word.to_lowercase().as_str() {
            "where" => "backtrace".to_owned(),
            "exit" => "quit".to_owned(),
            other => other.to_owned(),
        };
        if let Some(entry) = COMMANDS.iter().find(|entry| entry.name == word || entry.short == word) {
            return Ok(entry);
        }
        let begun: Vec<_> = COMMANDS.iter().filter(|entry| entry.name.starts_with(&word)).collect();
        match begun[..] {
            [entry] => Ok(entry),
            [] => {
                let hint = super::did_you_mean(&word, COMMANDS.iter().map(|entry| entry.name));
                Err(format!("There is no command `{word}`.{hint} `help` lists the commands."))
            }
            _ => Err(format!(
                "`{word}` could be {}.",
                begun.iter().map(|entry| entry.name).collect::<Vec<_>>().join(", ")
            )),
        }
    }

    fn row(&self) -> [String; 3] {
        [format!("{} {}", self.name, self.argument), self.short.to_owned(), self.help.to_owned()]
    }
}

pub fn help(word: &str) -> Result<String, String> {
    if !word.is_empty() {
        return Ok(table([Align::Left; 3], &[Entry::named(word)?.row()]));
    }
    let rows: Vec<_> = COMMANDS.iter().map(Entry::row).collect();
    Ok(table([Align::Left; 3], &rows) + "At a terminal, an empty line repeats a step, and Ctrl-C interrupts a run.\n")
}
