//! Declarations of procedures and functions, and the cells of their parameters.

use std::rc::Rc;

use super::Analyzer;
use super::scopes::Symbol;
use super::typed::*;
use super::types::{Bounds, Kind, Parameter, Signature, TypeId};
use crate::pcode::debug::Role;
use crate::source::Diagnostic;
use crate::syntax::tree::{self, Mode, Name, ParameterSection, RoutineBody};

impl Analyzer {
    pub(super) fn routine(&mut self, routine: &tree::Routine) {
        let signature = self.signature(&routine.heading);
        let id = match self.announced(routine, &signature) {
            Some(id) => id,
            None => self.declare_routine(routine, signature),
        };
        match &routine.body {
            RoutineBody::Forward => {}
            RoutineBody::External(name) => self.external(id, name),
            RoutineBody::Block(block) => {
                self.routines[id.0].heading = routine.heading.span;
                self.scopes.open(routine.heading.span.end);
                self.enter(id);
                self.open_frame(&routine.name);
                self.declarations(&block.declarations);
                self.body(&block.body, block.begin, block.end);
                self.finish_function(&routine.name);
                self.close_routine();
            }
        }
    }

    fn declare_routine(&mut self, routine: &tree::Routine, mut signature: Rc<Signature>) -> RoutineId {
        let name = &routine.name;
        if let Some(signature) = Rc::get_mut(&mut signature) {
            self.require_result_type(name, &routine.heading, signature);
        }
        let id = self.new_routine(&name.text, signature);
        if routine.heading.parameters.iter().any(|section| matches!(section, ParameterSection::Error(_))) {
            self.declare(name, Symbol::Error);
        } else if !self.overload(name, id) {
            self.declare(name, Symbol::Routines(vec![id]));
        }
        id
    }

    fn require_result_type(&mut self, name: &Name, heading: &tree::Heading, signature: &mut Signature) {
        if heading.is_function && signature.result.is_none() {
            let error =
                Diagnostic::error("missing-result-type", format!("the function `{}` has no result type", name.text))
                    .at(heading.span, "add the type of its result, such as `: integer`")
                    .help("if it has no result, declare it as a `procedure`");
            self.violation(error, "6.6.2", "a function heading ends with the result type");
            signature.result = Some(TypeId::ERROR);
        }
    }

    /// The routine that a `forward` declaration or a unit's interface announced, and that this one completes.
    fn announced(&mut self, routine: &tree::Routine, signature: &Signature) -> Option<RoutineId> {
        if matches!(routine.body, RoutineBody::Forward) {
            return None;
        }
        let entry = self.scopes.find_local(&routine.name.text)?;
        let Symbol::Routines(routines) = &self.scopes[entry].symbol else { return None };
        let waiting = routines.iter().copied().filter(|id| self.routines[id.0].definition == Definition::Forward);
        let waiting: Vec<RoutineId> = waiting.collect();
        let heading = &routine.heading;
        let is_bare = heading.parameters.is_empty() && heading.result.is_none();
        let same = waiting.iter().find(|id| self.congruent(&self.routines[id.0].signature, signature));
        let id = match same {
            Some(&id) => id,
            // Unless the name is overloaded, a heading that differs is still meant for it.
            None if routines.len() == 1 => *waiting.first()?,
            None => return None,
        };
        let first = &self.routines[id.0];
        let error = if first.signature.result.is_some() != heading.is_function || same.is_none() && !is_bare {
            if !self.is_iso() && first.signature.parameters.len() != signature.parameters.len() {
                return None;
            }
            Diagnostic::error("headings-differ", format!("the two headings of `{}` differ", first.name))
                .help("make them the same")
        } else if let Some((old, new)) = renamed(&first.signature, signature) {
            Diagnostic::error("headings-differ", format!("the two headings of `{}` differ", first.name))
                .help(format!("one calls a parameter `{}`, and the other `{}`", old.text, new.text))
        } else if self.is_iso() && !is_bare {
            Diagnostic::error("heading-repeated", format!("the heading of `{}` is given twice", first.name))
                .help("leave out the parameters and the result type here")
        } else {
            return Some(id);
        };
        let error = error.at(heading.span, "the second heading").see(first.heading, "the first heading");
        self.violation(error, "6.6.1", "after `forward`, the block is introduced by the routine's name alone");
        Some(id)
    }

    pub(super) fn signature(&mut self, heading: &tree::Heading) -> Rc<Signature> {
        // The parameter list is a region of its own, in which its names must differ.
        self.scopes.open(heading.span.start);
        let mut parameters = Vec::new();
        for section in &heading.parameters {
            let unknown: Vec<Name>;
            let (names, mode, ty, default) = match section {
                ParameterSection::Data { mode, names, ty, default } => {
                    let ty = self.parameter_type(ty, *mode);
                    (&names[..], *mode, ty, default.as_ref().map(|default| self.default_argument(default, ty)))
                }
                ParameterSection::Routine { name, heading } => {
                    let mut signature = self.signature(heading);
                    if let Some(signature) = Rc::get_mut(&mut signature) {
                        self.require_result_type(name, heading, signature);
                    }
                    let ty = self.types.add(Kind::Routine { signature, is_formal: true });
                    (std::slice::from_ref(name), Mode::Value, ty, None)
                }
                ParameterSection::Error(names) => {
                    unknown = names.iter().filter(|name| !self.is_type_name(name)).cloned().collect();
                    (&unknown[..], Mode::Value, TypeId::ERROR, None)
                }
            };
            for name in names.iter().chain(&self.bound_names(ty)) {
                self.reserve_parameter_name(name);
            }
            for (position, name) in names.iter().enumerate() {
                let (name, default) = (name.clone(), default.clone());
                parameters.push(Parameter { name, mode, ty, starts_section: position == 0, default });
            }
        }
        self.scopes.close();
        let result = heading.result.as_ref().map(|result| self.result_type(result));
        Rc::new(Signature { parameters, result, span: heading.span })
    }

    /// ISO Pascal lets a parameter hide a type for the rest of the list; Free Pascal does not.
    fn reserve_parameter_name(&mut self, name: &Name) {
        let outer = self.scopes.find(&name.text).map(|entry| self.scopes[entry].symbol.clone());
        let symbol = match outer {
            Some(ty @ Symbol::Type(_)) if !self.is_iso() => ty,
            _ => Symbol::Variable(self.new_variable(&name.text, name.span, TypeId::ERROR, Role::Parameter)),
        };
        self.declare(name, symbol);
    }

    fn parameter_type(&mut self, denoter: &tree::Type, mode: Mode) -> TypeId {
        let ty = self.open_array_type(denoter).unwrap_or_else(|| self.type_denoter(denoter));
        if mode == Mode::Value && self.types[ty].holds_file {
            let error = Diagnostic::error("file-by-value", "a file cannot be passed by value")
                .at(denoter.span, "this is a file, or contains one")
                .help("put `var` before the parameter's name");
            self.violation(
                error,
                "6.6.3.2",
                "a value parameter is assigned its argument, and a file cannot be assigned",
            );
            return TypeId::ERROR;
        }
        ty
    }

    fn result_type(&mut self, denoter: &tree::Type) -> TypeId {
        let ty = self.type_denoter(denoter);
        let is_simple = !self.types.is_structured(ty) && !matches!(self.types.kind(ty), Kind::Set { .. });
        if self.types[ty].holds_file || self.is_iso() && !is_simple {
            let error = Diagnostic::error("result-type", format!("a function cannot return {}", self.types.phrase(ty)))
                .at(denoter.span, "the result type")
                .help("write a procedure with a `var` parameter");
            self.violation(error, "6.6.2", "a result has a simple type or a pointer type");
            return TypeId::ERROR;
        }
        ty
    }

    /// Gives the result and the parameters of the current routine their cells and their names.
    fn open_frame(&mut self, name: &Name) {
        let signature = Rc::clone(&self.routines[self.current().0].signature);
        if let Some(ty) = signature.result {
            let result = self.new_variable(&name.text, name.span, ty, Role::Result);
            self.frame().result = Some(result);
            if self.is_returned_by_reference(ty) {
                self.variables[result.0].is_reference = true;
                self.allocate(result);
            } else if !self.types.is_structured(ty) {
                // Its cell is the frame's first, at offset 0.
                self.current_mut().variables.push(result);
            }
        }
        let cells: Vec<VariableId> = signature.parameters.iter().map(|parameter| self.parameter(parameter)).collect();
        for (parameter, id) in signature.parameters.iter().zip(cells) {
            let id = self.own_copy_of_string(parameter, id);
            self.declare_again(&parameter.name, id);
            if parameter.starts_section {
                self.declare_bounds(id);
            }
        }
        self.allocate_string_result();
    }

    fn parameter(&mut self, parameter: &Parameter) -> VariableId {
        let Parameter { name, mode, ty, .. } = parameter;
        let is_dynamic = self.types.is_dynamic(*ty);
        let ty = if self.types.is_string(*ty) && *mode == Mode::Value { TypeId::STRING } else { *ty };
        let id = self.new_variable(&name.text, name.span, ty, Role::Parameter);
        let is_shared = parameter.is_variable() || *mode == Mode::Const && self.types.is_structured(ty);
        self.variables[id.0].is_reference = is_shared && !is_dynamic;
        self.variables[id.0].is_read_only = *mode == Mode::Const && !self.types[ty].holds_file;
        if is_dynamic && *mode == Mode::Value {
            self.current_mut().dynamic_arrays.push(DynamicArray::Parameter(id));
        }
        self.allocate(id);
        id
    }

    /// Declares a name of the parameter list for the block. A clash has been reported with the list.
    pub(super) fn declare_again(&mut self, name: &Name, id: VariableId) {
        if self.scopes.find_local(&name.text).is_none() {
            self.scopes.declare(name.text.clone(), name.span, Symbol::Variable(id));
        }
    }

    /// The names that a conformant array gives its bounds, in the order of the descriptor.
    pub(super) fn bound_names(&self, mut ty: TypeId) -> Vec<Name> {
        let mut all = Vec::new();
        while let Kind::Dynamic { element, bounds: Bounds::Conformant(names), .. } = self.types.kind(ty) {
            all.extend_from_slice(&names[..]);
            ty = *element;
        }
        all
    }

    fn finish_function(&mut self, name: &Name) {
        let Some(result) = self.frame().result else { return };
        self.return_string();
        if self.usages[result.0].is_set || self.context.is_damaged || self.variables[result.0].ty == TypeId::ERROR {
            return;
        }
        let message = format!("the function `{}` never sets its result", name.text);
        let report = if self.is_iso() { Diagnostic::error } else { Diagnostic::warning };
        let report = report("result-never-set", message)
            .at(name.span, "it returns no value")
            .help(format!("assign the result to the function's name: `{} := …`", name.text));
        self.violation(report, "6.6.2", "a function's block assigns to the function's name");
    }
}

/// The first parameter that two headings give different names.
fn renamed<'a>(first: &'a Signature, second: &'a Signature) -> Option<(&'a Name, &'a Name)> {
    let mut names = first.parameters.iter().zip(&second.parameters).map(|(old, new)| (&old.name, &new.name));
    names.find(|(old, new)| !old.text.eq_ignore_ascii_case(&new.text))
}
