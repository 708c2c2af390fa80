//! Files with names, and moving about in them.

use crate::pcode::StandardProcedure;
use crate::sema::Analyzer;
use crate::sema::required::Invocation;
use crate::sema::typed::*;
use crate::sema::types::TypeId;

impl Analyzer {
    /// `assign` and `rename`.
    pub(super) fn name_file(&mut self, call: &Invocation, procedure: StandardProcedure) -> Option<Statement> {
        let (file, name) = (self.file_argument(call), self.string_argument(call, 1));
        Some(self.io_statement(procedure, &file?, vec![name?], call.span))
    }

    pub(super) fn append(&mut self, call: &Invocation) -> Option<Statement> {
        let file = self.text_argument(call)?;
        Some(self.io_statement(StandardProcedure::AppendText, &file, Vec::new(), call.span))
    }

    pub(super) fn seek(&mut self, call: &Invocation) -> Option<Statement> {
        let (file, position) = (self.typed_file_argument(call), self.integer_argument(call, 1));
        Some(self.io_statement(StandardProcedure::Seek, &file?, vec![position?], call.span))
    }

    /// `filepos`, `filesize` and `truncate`.
    pub(super) fn on_typed_file(&mut self, call: &Invocation, procedure: StandardProcedure) -> Option<Expression> {
        let file = self.typed_file_argument(call)?;
        let ty = if procedure.result().is_some() { TypeId::INTEGER } else { TypeId::NOTHING };
        Some(self.io(procedure, &file, Vec::new(), ty, call.span))
    }

    fn typed_file_argument(&mut self, call: &Invocation) -> Option<Place> {
        self.changed_argument(call, 0, "a `file of …`", |this, ty| this.is_file(ty) && ty != TypeId::TEXT)
    }
}
