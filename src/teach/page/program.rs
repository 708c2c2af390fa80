//! The program as the page needs it: source, derivation, code, and the names and types of the cells.
//!
//! `assets/program.js` documents the shape of this JSON.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::pcode::debug::{Role, Routine, Shape, Type, Variable};
use crate::source::{Sources, Span};
use crate::teach::code::{is_pascal, stops};
use crate::teach::explain::equation;
use crate::teach::outline::{Item, Outline, Row};
use crate::vm::observe::Machine;

pub fn describe(machine: &dyn Machine, outline: Option<&Outline>) -> Value {
    let (debug, layout) = (machine.debug(), machine.layout());
    let text = SourceText::new(&debug.sources, is_pascal(machine));
    let mut phrases = Phrases::default();
    let code = machine.code().iter().zip(stops(machine)).enumerate().map(|(index, (line, stop))| {
        let (start, end) = text.range(debug.spans.get(index).copied().unwrap_or_default());
        let stop = stop.map_or(-1, |stop| text.range(stop.span).0.max(0));
        json!([line.address, line.text, line.labels, phrases.number(line.meaning.to_owned()), start, end, stop])
    });
    let code: Value = code.collect();
    let derivation = outline.map(|outline| derivation(outline, &text, &mut phrases));
    json!({
        "name": debug.sources.files().first().map(|file| &file.name),
        "machine": {
            "name": layout.name,
            "registers": layout.register_names,
            "header": layout.frame_header,
            "staticLink": layout.static_link,
            "dynamicLink": layout.dynamic_link,
            "returnAddress": layout.return_address,
            "stackBase": layout.stack_base,
        },
        "codePage": machine.code_page().map(|page| page.decode(&Vec::from_iter(0..=u8::MAX))),
        "files": text.files,
        "code": code,
        "derivation": derivation,
        "phrases": phrases.items,
        "routines": debug.routines.iter().map(routine).collect::<Value>(),
        "types": debug.types.iter().map(ty).collect::<Value>(),
    })
}

fn derivation(outline: &Outline, text: &SourceText, phrases: &mut Phrases) -> Value {
    let row = |row: &Row| match row.item {
        Item::Instruction(address) => json!([row.depth, address]),
        Item::Label(label) => json!([row.depth, outline.label_name(label)]),
        Item::Step(index) => {
            let step = &outline.derivation.steps[index];
            let (start, end) = text.range(step.span);
            let equation = phrases.number(equation(step.equation));
            // Source that the page holds anyway is not repeated.
            let is_quoted = step.subject.is_some() || start < 0;
            let subject = is_quoted.then(|| phrases.number(step.quote(&outline.program.debug.sources, 60)));
            let facts: Vec<_> = step.facts.iter().map(|fact| phrases.number(fact.clone())).collect();
            json!([
                row.depth,
                [equation, subject, facts, start, end, step.code.start, step.code.end, u8::from(step.is_statement)]
            ])
        }
    };
    outline.rows.iter().map(row).collect()
}

fn routine(routine: &Routine) -> Value {
    let variable = |variable: &Variable| {
        let role = match variable.role {
            Role::Result => "result",
            Role::Parameter => "parameter",
            Role::Variable => "variable",
            Role::Temporary => "temporary",
        };
        json!({
            "name": variable.name, "offset": variable.offset, "type": variable.ty.0,
            "role": role, "isReference": variable.is_reference,
        })
    };
    json!({
        "name": routine.name, "entry": routine.code.start, "size": routine.frame_size, "isLibrary": routine.is_library,
        "variables": routine.variables.iter().map(variable).collect::<Value>(),
    })
}

fn ty(ty: &Type) -> Value {
    let mut object = match &ty.shape {
        Shape::Integer => json!({ "shape": "integer" }),
        Shape::Real => json!({ "shape": "real" }),
        Shape::Boolean => json!({ "shape": "boolean" }),
        Shape::Character => json!({ "shape": "character" }),
        Shape::Enumeration(names) => json!({ "shape": "enumeration", "names": names }),
        Shape::Pointer(target) => json!({ "shape": "pointer", "element": target.map(|target| target.0) }),
        Shape::Set(element) => json!({ "shape": "set", "element": element.0 }),
        Shape::Array { index, low, element, .. } => {
            json!({ "shape": "array", "indexes": [index.0], "low": low, "element": element.0 })
        }
        Shape::Descriptor { indexes, element } => {
            let indexes: Vec<_> = indexes.iter().map(|index| index.0).collect();
            json!({ "shape": "descriptor", "indexes": indexes, "element": element.0 })
        }
        Shape::Record(fields) => {
            let fields =
                fields.iter().map(|field| json!({ "name": field.name, "offset": field.offset, "type": field.ty.0 }));
            json!({ "shape": "record", "fields": fields.collect::<Value>() })
        }
        Shape::ShortString => json!({ "shape": "shortString" }),
        Shape::String => json!({ "shape": "string" }),
        Shape::GrowableArray(element) => json!({ "shape": "growableArray", "element": element.0 }),
        Shape::File(element) => json!({ "shape": "file", "element": element.0 }),
        Shape::Routine => json!({ "shape": "routine" }),
    };
    object["name"] = json!(ty.name);
    object["size"] = json!(ty.size);
    object
}

/// The user's own files, and their places counted as JavaScript counts: in UTF-16 units.
struct SourceText {
    files: Vec<Value>,
    /// For each byte of the sources, its place in the files shown, or -1.
    places: Vec<i32>,
}

impl SourceText {
    fn new(sources: &Sources, is_shown: bool) -> SourceText {
        let mut text = SourceText { files: Vec::new(), places: Vec::new() };
        let mut place = 0;
        for file in sources.files().iter().filter(|file| is_shown && !file.is_library) {
            text.files.push(json!({ "name": file.name, "text": file.text, "start": place }));
            text.places.resize(file.start as usize, -1);
            for character in file.text.chars().chain(['\n']) {
                text.places.extend(std::iter::repeat_n(place, character.len_utf8()));
                place += character.len_utf16() as i32;
            }
        }
        text
    }

    fn range(&self, span: Span) -> (i32, i32) {
        let place = |offset: u32| self.places.get(offset as usize).copied().unwrap_or(-1);
        (place(span.start), place(span.end))
    }
}

/// Numbers the equations, facts and meanings, so that each is written once.
#[derive(Default)]
struct Phrases {
    items: Vec<String>,
    numbers: FxHashMap<String, usize>,
}

impl Phrases {
    fn number(&mut self, item: String) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
