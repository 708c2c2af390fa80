//! The language: what programs print, the code they get, and what wrong ones are told.

#[path = "../common/mod.rs"]
pub mod common;
mod embedding;
mod limits;
mod messages;
mod programs;
mod schemes;

use common::{files, read};
