//! What the four machines have in common. None of it knows which machine it serves.

mod console;
mod fault;
mod listing;
mod operands;
mod run;
mod state;
mod store;

pub use console::{Console, Number, scan_number};
pub use fault::{Fault, Outcome, Stop};
pub use listing::{Listing, Loader, book_line, machine_directive};
pub use operands::{Operands, Token, integer};
pub use run::{Processor, Run, Runnable};
pub use state::{State, truncate};
pub use store::{Value, describe};
