//! The `pascalc` command. Only this module touches flags, files and the terminal.

mod console;
mod flags;
mod interrupt;
mod machines;
mod run;
mod teach;
mod terminal;

use clap::Parser;

use console::Status;
use flags::Flags;

/// Does what the command line asks, and gives the exit status.
pub fn main() -> i32 {
    let (Ok(status) | Err(status)) = obey(&Flags::parse());
    status.0
}

fn obey(flags: &Flags) -> Result<Status, Status> {
    let bytes = flags.read(&flags.file)?;
    match machines::recognise(flags, &bytes)? {
        machines::Input::Course(name) => machines::run(flags, name, &bytes),
        machines::Input::Pascal | machines::Input::Listing => Ok(Status::DONE),
    }
}
