//! What Turbo and Free Pascal add to ISO 7185.
//!
//! Each extension is rewritten here into the forms of the typed tree, so that the code generator
//! knows only the textbook's language. This file lists the names that the extensions declare.

mod arrays;
mod bits;
mod bytes;
mod control;
mod extents;
mod for_in;
mod initial_values;
mod linker;
mod local_arrays;
mod named_files;
mod open_arrays;
mod overloads;
mod results;
mod routine_values;
mod string_cases;
mod string_routines;
mod strings;
mod system;
mod units;
mod updates;

pub use linker::Linker;

use super::Analyzer;
use super::required::{MANY, Required, function, procedure};
use super::scopes::Symbol;
use super::typed::{Operator, Range};
use super::types::{Kind, TypeId};
use crate::pcode::{Instruction, StandardFile, StandardProcedure as Csp};
use crate::source::Span;
use crate::syntax::{Dialect, library_unit_declaring};
use extents::End;

/// The routines that no heading in `library/system.pas` could describe.
static ROUTINES: &[Required] = &[
    procedure("break", 0..=0, |this, call| this.leave_loop(call, |exits| &mut exits.after)),
    procedure("continue", 0..=0, |this, call| this.leave_loop(call, |exits| &mut exits.next_round)),
    procedure("exit", 0..=1, Analyzer::exit),
    procedure("inc", 1..=2, |this, call| this.step_by(call, Operator::Add)),
    procedure("dec", 1..=2, |this, call| this.step_by(call, Operator::Subtract)),
    procedure("include", 2..=2, |this, call| this.change_set(call, Instruction::Uni)),
    procedure("exclude", 2..=2, |this, call| this.change_set(call, Instruction::Dif)),
    function("low", 1..=1, |this, call| this.extreme(call, End::Low)),
    function("high", 1..=1, |this, call| this.extreme(call, End::High)),
    function("length", 1..=1, Analyzer::length),
    procedure("setlength", 2..=MANY, Analyzer::set_length),
    function("copy", 1..=3, Analyzer::copy),
    function("concat", 1..=MANY, Analyzer::concat),
    procedure("delete", 3..=3, Analyzer::delete),
    procedure("insert", 3..=3, Analyzer::insert),
    procedure("str", 2..=2, Analyzer::str),
    procedure("val", 2..=3, Analyzer::val),
    function("sizeof", 1..=1, Analyzer::size_of),
    procedure("fillchar", 3..=3, Analyzer::fill),
    procedure("fillbyte", 3..=3, Analyzer::fill),
    procedure("move", 3..=3, Analyzer::move_bytes),
    procedure("getmem", 2..=2, |this, call| this.by_bytes(call, Analyzer::new_statement)),
    procedure("freemem", 1..=2, |this, call| this.by_bytes(call, Analyzer::dispose)),
    function("assigned", 1..=1, Analyzer::assigned),
    function("addr", 1..=1, |this, call| Some(this.address_of(call.argument(0), call.span))),
    procedure("assign", 2..=2, |this, call| this.name_file(call, Csp::Assign)),
    procedure("assignfile", 2..=2, |this, call| this.name_file(call, Csp::Assign)),
    procedure("rename", 2..=2, |this, call| this.name_file(call, Csp::Rename)),
    procedure("close", 1..=1, |this, call| this.file_procedure(call, Csp::Close)),
    procedure("closefile", 1..=1, |this, call| this.file_procedure(call, Csp::Close)),
    procedure("flush", 1..=1, |this, call| this.file_procedure(call, Csp::Flush)),
    procedure("erase", 1..=1, |this, call| this.file_procedure(call, Csp::Erase)),
    procedure("append", 1..=1, Analyzer::append),
    procedure("seek", 2..=2, Analyzer::seek),
    procedure("truncate", 1..=1, |this, call| Some(this.on_typed_file(call, Csp::Truncate)?.into_statement())),
    function("filepos", 1..=1, |this, call| this.on_typed_file(call, Csp::Position)),
    function("filesize", 1..=1, |this, call| this.on_typed_file(call, Csp::Size)),
];

/// For a name that Free Pascal declares and pascalc does not, what to use in its place.
pub fn replacement_for(name: &str) -> Option<&'static str> {
    Some(match name {
        "widestring" | "unicodestring" | "pchar" | "widechar" => {
            "use `string` or `char`, which hold UTF-8 text as bytes"
        }
        "variant" => "use a record with a `case` part",
        "blockread" | "blockwrite" => "use a `file of byte`, with `read` and `write`",
        "writestr" | "readstr" => "use `str` and `val`, or `Format` from the unit `sysutils`",
        "exitcode" => "`halt(n)` ends the program with the status n",
        "fillword" | "filldword" | "fillqword" => "use `fillchar`, or a `for` loop",
        "settextbuf" => "leave the call out: every file has a buffer already",
        "inoutres" => "use `ioresult`",
        "mem" | "memw" | "port" | "seg" | "ofs" | "ptr" => "a program cannot reach the computer's own memory or ports",
        _ => return None,
    })
}

/// Whether a name that ISO Pascal lacks would be known under `--std extended`.
pub fn is_extension(name: &str) -> bool {
    ROUTINES.iter().any(|routine| routine.name == name)
        || matches!(name, "string" | "ansistring" | "longint" | "int64" | "result")
        || library_unit_declaring(name).is_some()
}

impl Analyzer {
    /// `span` is a place in the main program, whose mode decides the size of `integer`.
    pub(super) fn declare_extended_names(&mut self, span: Span) {
        if matches!(self.context.switches.mode_at(span), Dialect::Fpc | Dialect::Turbo) {
            self.types[TypeId::INTEGER].bytes = 2;
            self.types[TypeId::INTEGER].alignment = 2;
        }
        let longint = self.types.add_named("longint", Kind::Integer { low: i32::MIN.into(), high: i32::MAX.into() });
        let int64 = self.types.add_named("int64", Kind::Integer { low: i64::MIN, high: i64::MAX });
        let qword = self.types.add_named("qword", Kind::Subrange(Range::integers(0, i64::MAX)));
        let [single, extended] = [("single", 4), ("extended", 10)].map(|(name, bytes)| {
            let ty = self.types.add_named(name, Kind::Real);
            self.types[ty].bytes = bytes;
            ty
        });
        for (name, symbol) in [
            ("longint", Symbol::Type(longint)),
            ("int64", Symbol::Type(int64)),
            ("qword", Symbol::Type(qword)),
            ("single", Symbol::Type(single)),
            ("extended", Symbol::Type(extended)),
            ("string", Symbol::Type(TypeId::SHORT_STRING)),
            ("shortstring", Symbol::Type(TypeId::SHORT_STRING)),
            ("ansistring", Symbol::Type(TypeId::STRING)),
            ("pointer", Symbol::Type(TypeId::POINTER)),
            ("input", Symbol::File(StandardFile::Input)),
            ("output", Symbol::File(StandardFile::Output)),
            ("stdout", Symbol::File(StandardFile::Output)),
            ("stderr", Symbol::File(StandardFile::Error)),
            ("erroutput", Symbol::File(StandardFile::Error)),
        ] {
            self.scopes.declare(name, Span::NOWHERE, symbol);
        }
        for routine in ROUTINES {
            self.scopes.declare(routine.name, Span::NOWHERE, Symbol::Required(routine));
        }
    }
}
