//! The debug table as directives.
//!
//! They describe one exact piece of code, so they end in a fingerprint of that code and of themselves.
//! If either has been edited, the table is dropped: no error is ever blamed on the wrong source line.

use std::fmt::Write;

use super::words::{Words, quoted, range};
use crate::pcode::debug::{Check, Field, Role, Routine, Shape, Subject, Type, TypeId, Variable};
use crate::pcode::{DebugTable, Label, Program};
use crate::source::{SourceFile, Span};

pub const DIRECTIVES: [&str; 11] = [
    ".file",
    ".line",
    ".skip",
    ".spans",
    ".statements",
    ".routine",
    ".variable",
    ".type",
    ".check",
    ".values",
    ".fingerprint",
];

const ROLES: [(Role, &str); 4] = [
    (Role::Result, "result"),
    (Role::Parameter, "parameter"),
    (Role::Variable, "variable"),
    (Role::Temporary, "temporary"),
];
const SUBJECTS: [(Subject, &str); 3] =
    [(Subject::Index, "index"), (Subject::Value, "value"), (Subject::Result, "result")];

pub fn print(program: &Program) -> String {
    let table = &program.debug;
    let mut lines = Vec::new();
    for file in table.sources.files() {
        print_file(file, table, &mut lines);
    }
    let span = |span: &Span| format!(" {}..{}", span.start, span.end);
    for spans in table.spans.chunks(10) {
        lines.push(format!(".spans{}", spans.iter().map(span).collect::<String>()));
    }
    for statements in table.statements.chunks(8) {
        let words = statements.iter().map(|(address, place)| format!(" {address}{}", span(place)));
        lines.push(format!(".statements{}", words.collect::<String>()));
    }
    for routine in &table.routines {
        print_routine(routine, program, &mut lines);
    }
    for (number, ty) in table.types.iter().enumerate() {
        lines.push(format!(".type {number} {} {} {}", name(&ty.name), ty.size, shape_text(&ty.shape)));
    }
    for (address, check) in &table.checks {
        lines.push(format!(".check {address} {} {}", word_for(&SUBJECTS, check.subject), check.ty.0));
    }
    for values in Vec::from_iter(&table.values).chunks(10) {
        let words = values.iter().map(|(address, ty)| format!(" {address} {}", ty.0));
        lines.push(format!(".values{}", words.collect::<String>()));
    }
    let seal = fingerprint(program, lines.iter().map(String::as_str));
    format!(
        "\n; For messages and the debugger. It is ignored once the code above is edited.\n{}\n{seal}\n",
        lines.join("\n")
    )
}

/// The table that `lines` describe, unless they or the code have changed since they were printed.
pub fn read(lines: &[&str], program: &Program) -> Option<DebugTable> {
    let (seal, lines) = lines.split_last()?;
    // A fuzzer cannot forge the seal, but a person could. So it is let through.
    if *seal != fingerprint(program, lines.iter().copied()) && !cfg!(fuzzing) {
        return None;
    }
    let mut table = DebugTable::default();
    let mut files: Vec<(String, bool, String)> = Vec::new();
    let labels = program.labels.iter().zip(0..).map(|(label, index)| (label.name.as_str(), Label(index))).collect();
    for line in lines {
        let mut fields = Fields(Words::new(line, 0));
        match fields.word()? {
            ".file" => files.push((fields.name()?, fields.0.accept("library"), String::new())),
            ".line" => writeln!(files.last_mut()?.2, "{}", fields.name()?).ok()?,
            ".skip" => {
                let (count, bytes): (usize, usize) = (fields.number()?, fields.number()?);
                let blanks = bytes.checked_sub(count).filter(|_| bytes < LARGEST_LIBRARY)?;
                files.last_mut()?.2 += &(" ".repeat(blanks) + &"\n".repeat(count));
            }
            ".spans" => table.spans.extend(fields.all(Fields::span)?),
            ".statements" => table.statements.extend(fields.all(|fields| Some((fields.number()?, fields.span()?)))?),
            ".routine" => table.routines.push(fields.routine(&labels)?),
            ".variable" => table.routines.last_mut()?.variables.push(fields.variable()?),
            ".type" => table.types.push(fields.ty()?),
            ".values" => table.values.extend(fields.all(|fields| Some((fields.number()?, fields.id()?)))?),
            ".check" => {
                let address = fields.number()?;
                table.checks.insert(address, Check { subject: fields.one_of(&SUBJECTS)?, ty: fields.id()? });
            }
            _ => return None,
        }
    }
    for (name, is_library, mut text) in files {
        // Line ends stand between lines, so the last line has none.
        text.pop();
        table.sources.add(&name, text, is_library);
    }
    is_consistent(&table, program).then_some(table)
}

/// In bytes; far more than any of pascalc's units takes.
const LARGEST_LIBRARY: usize = 1 << 20;

/// The `.fingerprint` line: an FNV-1a hash of the instructions, the labels' addresses and the other lines.
fn fingerprint<'a>(program: &Program, lines: impl Iterator<Item = &'a str>) -> String {
    let hash = |start: u64, text: &str| {
        text.bytes().chain([b'\n']).fold(start, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    };
    let mut sum = 0xcbf2_9ce4_8422_2325;
    for instruction in &program.code {
        sum = hash(sum, &program.text(instruction));
        if let Some(label) = instruction.label() {
            sum = hash(sum, &program.address(label).to_string());
        }
    }
    format!(".fingerprint {:016x}", lines.fold(sum, hash))
}

/// A file's lines. Of pascalc's own units, only those that some instruction came from are kept.
fn print_file(file: &SourceFile, table: &DebugTable, lines: &mut Vec<String>) {
    lines.push(format!(".file {}{}", name(&file.name), if file.is_library { " library" } else { "" }));
    let mut text: Vec<(&str, bool)> = file.text.split('\n').map(|line| (line, !file.is_library)).collect();
    if file.is_library {
        let whole = file.span(0..file.text.len());
        let spans = table.spans.iter().chain(table.statements.iter().map(|(_, span)| span));
        for bytes in spans.filter(|span| whole.contains(**span)).map(|span| file.range(*span)) {
            text[file.line_of(bytes.start) - 1..file.line_of(bytes.end)].iter_mut().for_each(|line| line.1 = true);
        }
    }
    for run in text.chunk_by(|(_, is_kept), (_, next_is_kept)| !is_kept && !next_is_kept) {
        lines.push(match run {
            [(line, true)] => format!(".line {}", name(line)),
            _ => format!(".skip {} {}", run.len(), run.iter().map(|(line, _)| line.len() + 1).sum::<usize>()),
        });
    }
}

fn print_routine(routine: &Routine, program: &Program, lines: &mut Vec<String>) {
    let Routine { code, frame_size, .. } = routine;
    let mut line = format!(".routine {} {}..{} {frame_size}", name(&routine.name), code.start, code.end);
    line.extend(routine.parent.map(|parent| format!(" in {parent}")));
    line.extend(routine.entry.map(|entry| format!(" at {}", program.labels[entry.0 as usize].name)));
    line.extend(routine.is_library.then_some(" library"));
    lines.push(line);
    for variable in &routine.variables {
        let Variable { offset, ty, .. } = variable;
        let (role, reference) =
            (word_for(&ROLES, variable.role), if variable.is_reference { " reference" } else { "" });
        lines.push(format!(".variable {} {offset} {} {role}{reference}", name(&variable.name), ty.0));
    }
}

fn shape_text(shape: &Shape) -> String {
    fn each<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
        items.iter().map(|item| format!(" {}", text(item))).collect()
    }
    match shape {
        Shape::Integer => "integer".into(),
        Shape::Real => "real".into(),
        Shape::Boolean => "boolean".into(),
        Shape::Character => "character".into(),
        Shape::Enumeration(names) => format!("enumeration{}", each(names, |value| name(value))),
        Shape::Pointer(target) => format!("pointer{}", each(target.as_slice(), |ty| ty.0.to_string())),
        Shape::Set(member) => format!("set {}", member.0),
        Shape::Array { index, low, high, element } => format!("array {} {low} {high} {}", index.0, element.0),
        Shape::Descriptor { indexes, element } => {
            format!("descriptor {}{}", element.0, each(indexes, |ty| ty.0.to_string()))
        }
        Shape::Record(fields) => {
            format!("record{}", each(fields, |field| format!("{} {} {}", name(&field.name), field.offset, field.ty.0)))
        }
        Shape::ShortString => "shortstring".into(),
        Shape::String => "string".into(),
        Shape::GrowableArray(element) => format!("growable {}", element.0),
        Shape::File(element) => format!("file {}", element.0),
        Shape::Routine => "routine".into(),
    }
}

fn name(text: &str) -> String {
    quoted(text.as_bytes())
}

fn word_for<T: PartialEq>(words: &[(T, &'static str)], value: T) -> &'static str {
    words.iter().find(|(known, _)| *known == value).map_or("", |(_, word)| word)
}

/// The words of one directive. Nobody writes these by hand, so a wrong one needs no message.
struct Fields<'a>(Words<'a>);

impl<'a> Fields<'a> {
    fn word(&mut self) -> Option<&'a str> {
        self.0.next().map(|word| word.text)
    }

    fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.word()?.parse().ok()
    }

    fn id(&mut self) -> Option<TypeId> {
        self.number().map(TypeId)
    }

    fn name(&mut self) -> Option<String> {
        String::from_utf8(self.0.text().ok()?).ok()
    }

    fn span(&mut self) -> Option<Span> {
        range(self.word()?).map(|(start, end)| Span::new(start, end))
    }

    fn one_of<T: Copy>(&mut self, words: &[(T, &str)]) -> Option<T> {
        let word = self.word()?;
        words.iter().find(|(_, known)| *known == word).map(|(value, _)| *value)
    }

    /// Items up to the end of the line.
    fn all<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        std::iter::from_fn(|| self.0.peek().map(|_| item(self))).collect()
    }

    fn routine(&mut self, labels: &rustc_hash::FxHashMap<&str, Label>) -> Option<Routine> {
        Some(Routine {
            name: self.name()?,
            code: range(self.word()?).map(|(start, end)| start..end)?,
            frame_size: self.number()?,
            parent: if self.0.accept("in") { Some(self.number()?) } else { None },
            entry: if self.0.accept("at") { Some(*labels.get(self.word()?)?) } else { None },
            is_library: self.0.accept("library"),
            variables: Vec::new(),
        })
    }

    fn variable(&mut self) -> Option<Variable> {
        let (name, offset, ty, role) = (self.name()?, self.number()?, self.id()?, self.one_of(&ROLES)?);
        Some(Variable { name, offset, ty, role, is_reference: self.0.accept("reference") })
    }

    fn ty(&mut self) -> Option<Type> {
        let (_number, name, size) = (self.id()?, self.name()?, self.number()?);
        let shape = match self.word()? {
            "integer" => Shape::Integer,
            "real" => Shape::Real,
            "boolean" => Shape::Boolean,
            "character" => Shape::Character,
            "enumeration" => Shape::Enumeration(self.all(Self::name)?),
            "pointer" => Shape::Pointer(self.id()),
            "set" => Shape::Set(self.id()?),
            "array" => {
                Shape::Array { index: self.id()?, low: self.number()?, high: self.number()?, element: self.id()? }
            }
            "descriptor" => Shape::Descriptor { element: self.id()?, indexes: self.all(Self::id)? },
            "record" => Shape::Record(self.all(|f| Some(Field { name: f.name()?, offset: f.number()?, ty: f.id()? }))?),
            "shortstring" => Shape::ShortString,
            "string" => Shape::String,
            "growable" => Shape::GrowableArray(self.id()?),
            "file" => Shape::File(self.id()?),
            "routine" => Shape::Routine,
            _ => return None,
        };
        Some(Type { name, size, shape })
    }
}

/// Whether every index in the table leads somewhere. A fingerprint is no signature: anyone can compute it.
fn is_consistent(table: &DebugTable, program: &Program) -> bool {
    let parts = table.types.iter().flat_map(|ty| match &ty.shape {
        Shape::Pointer(Some(part)) | Shape::Set(part) | Shape::GrowableArray(part) | Shape::File(part) => vec![*part],
        Shape::Array { index, element, .. } => vec![*index, *element],
        Shape::Descriptor { indexes, element } => [indexes.as_slice(), &[*element]].concat(),
        Shape::Record(fields) => fields.iter().map(|field| field.ty).collect(),
        _ => Vec::new(),
    });
    let variables = table.routines.iter().flat_map(|routine| &routine.variables).map(|variable| variable.ty);
    let mut types =
        parts.chain(variables).chain(table.checks.values().map(|check| check.ty)).chain(table.values.values().copied());
    let is_placed = |routine: &Routine| {
        routine.code.end <= program.code.len() && routine.parent.is_none_or(|parent| parent < table.routines.len())
    };
    table.spans.len() == program.code.len()
        && table.statements.iter().all(|(address, _)| *address <= program.code.len())
        && table.routines.iter().all(is_placed)
        && types.all(|ty| (ty.0 as usize) < table.types.len())
}
