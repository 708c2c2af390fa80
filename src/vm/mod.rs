//! The P-machine. It knows P-code and its debug table, and never Pascal's tree.

mod host;
pub mod observe;

pub use host::{Ending, Host, Limits};
