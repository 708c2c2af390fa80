//! Source text, places in it, and what we have to say about them.
//!
//! Every other module builds on this one, and it knows none of them.

mod code_page;
mod diagnostic;
mod encoding;
mod files;
mod guess;
mod render;
mod settings;
mod wording;

pub use code_page::CodePage;
pub use diagnostic::{Diagnostic, Severity};
pub use encoding::{decode_text, is_known_encoding};
pub use files::{Location, SourceFile, Sources, Span};
pub use render::{render_json, render_text};
pub use settings::{Checks, Standard};
pub use wording::{alternatives, closest, counted, nearest, plain_reason};
