//! What the files of one program share while they are read.

use std::sync::Arc;

use super::{Request, Switches, limits};
use crate::source::{CodePage, Diagnostic, SourceFile, Sources, Standard, decode_text};

pub struct Reader<'a> {
    pub request: &'a Request<'a>,
    pub standard: Standard,
    pub sources: Sources,
    pub switches: Switches,
    /// The page in which the program's strings are kept. Without one they are UTF-8.
    pub code_page: Option<CodePage>,
    /// Whether that page is a guess of which the user has not been told.
    pub is_page_guessed: bool,
    /// Whether all the callers of the library are among the sources already.
    pub drops_unused_bodies: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The depth of the deepest tree so far, and how deep one may get.
    pub depth: usize,
    pub depth_limit: usize,
    bytes_read: usize,
}

impl<'a> Reader<'a> {
    pub fn new(request: &'a Request, standard: Standard, depth_limit: usize) -> Reader<'a> {
        Reader {
            request,
            standard,
            sources: Sources::default(),
            switches: Switches::default(),
            code_page: None,
            is_page_guessed: false,
            drops_unused_bodies: false,
            diagnostics: Vec::new(),
            depth: 0,
            depth_limit,
            bytes_read: 0,
        }
    }

    /// Decodes one of the user's files and adds it to the sources.
    pub fn open(&mut self, name: &str, bytes: &[u8]) -> Result<Arc<SourceFile>, Diagnostic> {
        self.bytes_read += bytes.len();
        if self.bytes_read > limits::SOURCE_BYTES || self.sources.files().len() >= limits::FILES {
            return Err(limits::too_large(name));
        }
        let decoded = decode_text(bytes, self.request.encoding);
        if decoded.text.bytes().take(512).filter(|&byte| byte < b'\t').count() > 4 {
            return Err(Diagnostic::error("not-text", format!("`{name}` is not a text file"))
                .help("save the program as plain text, with a name that ends in `.pas`"));
        }
        // The first file that goes beyond ASCII decides for all.
        let mut earlier = self.sources.files().iter();
        if decoded.code_page.is_some() && earlier.all(|file| file.is_library || file.text.is_ascii()) {
            self.code_page = decoded.code_page;
            self.is_page_guessed = decoded.is_guessed;
        }
        Ok(self.sources.add(name, decoded.text, false))
    }
}
