//! Source text, places in it, and what we have to say about them.
//!
//! Every other module builds on this one, and it knows none of them.

mod diagnostic;
mod encoding;
mod files;
mod render;
mod settings;

pub use diagnostic::{Diagnostic, Severity};
pub use encoding::CodePage;
pub use files::{Location, SourceFile, Sources, Span};
pub use render::{render_json, render_text};
pub use settings::{Checks, Standard};
