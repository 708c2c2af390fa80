//! The program and its routines, with their parameters and variables.

use super::loops::reading;
use super::places::Variable;
use super::types::{Kind, MODULUS, Named, Type, integer, named};
use super::{Dialect, Generator};

#[derive(Clone)]
pub struct Routine {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub cost: u64,
    pub is_pure: bool,
    /// Whether the main program declares it.
    pub is_global: bool,
    pub is_parameter: bool,
}

#[derive(Clone, PartialEq)]
pub enum Parameter {
    Value(Type),
    Constant(Type),
    Variable(Type),
    /// A conformant or an open array of these elements.
    Array {
        element: Type,
        is_variable: bool,
        is_open: bool,
    },
    /// `function (n: int): int`, or else `procedure (var n: int)`.
    Routine {
        is_function: bool,
    },
    /// How much deeper the recursion may go.
    Depth,
}

/// A routine that is passed to another costs no more than this.
pub const PASSED_COST: u64 = 150;

const FREE_PASCAL: &str = "{$mode objfpc}{$modeswitch nestedprocvars}{$goto on}{$H+}{$R+}{$Q+}\n";

/// The routines that every program has.
const PRELUDE: &str = "
function tame(x: float): float;
begin if abs(x) <= 1000 then tame := x else tame := x / (abs(x) / 64 + 1) end;
function half(n: int): int;
begin half := n div 2 end;
procedure push(n: int);
var first: link;
begin new(first); first^.item := n; first^.next := list; list := first end;
procedure pop(var n: int);
var first: link;
begin first := list; if first <> nil then begin n := first^.item; list := first^.next; dispose(first) end end;
";

impl Generator {
    pub(super) fn program(&mut self) -> String {
        self.declare_types();
        self.enter(None, self.work, false);
        self.routines.extend([self.passable("half", true), self.passable("pop", false)]);
        let mut types = self.types.all.clone();
        types.extend((0..3).map(|_| self.type_or_int(|_| true)).collect::<Vec<_>>());
        let (start, globals) = self.declare_variables(&types);
        let routines: String = (0..self.between(1, 5)).map(|_| self.routine()).collect();

        let mut body = String::new();
        for _ in 0..4 {
            (self.block().cost, self.block().budget) = (0, self.work / 4);
            let turns = self.work as i64 / self.pick(&[60, 200, 2000]) + 1;
            let part = if self.one_in(2) { self.counted_loop(turns, 2) } else { self.statements(3) };
            let call = self.procedure_call().unwrap_or_default();
            body += &format!("fuel := 5;\n{part}{call}writeln(total, ' ', {});\n", self.block().sum);
        }
        for variable in globals {
            body += &format!("{}writeln({});\n", self.observe(&variable.text, &variable.ty), self.block().sum);
        }

        let block = self.blocks.pop().expect("the program is a block");
        let directives = if self.is_portable() { FREE_PASCAL } else { "" };
        let (hook, set_hook) =
            if self.has_extensions() { ("hook: function(n: int): int;\n", "hook := @half;\n") } else { ("", "") };
        format!(
            "{directives}program generated(output);\nlabel {};\ntype\n{}var\n\
             zero, ticks, fuel, total: int;\nlist: link;\nscratch: file of int;\n{hook}{}{PRELUDE}{routines}\
             begin\nzero := 0; ticks := 0; total := 0; list := nil;\n{set_hook}{start}{body}{}:\nend.\n",
            block.labels.join(", "),
            self.types.declarations,
            block.declarations,
            block.last_label,
        )
    }

    fn routine(&mut self) -> String {
        let outer = (self.variables.len(), self.routines.len());
        let mut routine = self.signature();
        let budget = self.pick(&[PASSED_COST, 500, 3000]);
        self.enter(Some(routine.clone()), budget, routine.is_pure);
        let parameters: Vec<_> = routine.parameters.iter().map(|parameter| self.declare_parameter(parameter)).collect();
        let depth =
            self.variables[outer.0..].iter().find(|found| found.ty.name == "depth").map(|found| found.text.clone());

        let mut types: Vec<_> =
            (0..self.between(0, 3)).map(|_| self.type_or_int(|ty| ty.size() < budget / 20)).collect();
        if let (Some(depth), Dialect::Extended) = (&depth, self.dialect) {
            let (low, high, element) = ("(-1)".to_owned(), depth.clone(), self.type_or_int(|ty| ty.size() < 4));
            types.push(named(&format!("array[-1..{high}] of {}", element.name), Kind::Open { low, high, element }));
        }
        let (mut body, locals) = self.declare_variables(&types);
        let inner_count = if self.blocks.len() < 4 { self.pick(&[0, 0, 1, 2]) } else { 0 };
        let inner: String = (0..inner_count).map(|_| self.routine()).collect();

        if let Some(result) = &routine.result {
            body += &format!("{} := {};\n", routine.name, self.value(result, 0));
        }
        if self.has_extensions() {
            self.block().exits.push("exit".to_owned());
        }
        body += &self.statements(2);
        if let Some(depth) = &depth {
            let call = self.call(&routine, &format!("{depth} - 1"), 1).map(|call| self.call_statement(&routine, &call));
            body += &format!("if {depth} > 0 then begin\n{}end;\n", call.unwrap_or_default());
        }
        body += &self.procedure_call().unwrap_or_default();
        body += &format!("{}: ;\n", self.block().last_label);
        body.extend(locals.iter().map(|variable| self.observe(&variable.text, &variable.ty)));
        body += &self.conclusion(&routine);

        let block = self.blocks.pop().expect("the routine is a block");
        self.variables.truncate(outer.0);
        self.routines.truncate(outer.1);
        let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join("; ")) };
        let heading = match &routine.result {
            Some(result) => format!("function {}{list}: {}", routine.name, result.name),
            None => format!("procedure {}{list}", routine.name),
        };
        routine.cost = block.cost * if depth.is_some() { 4 } else { 1 };
        self.routines.push(routine);
        format!("{heading};\nlabel {};\nvar\n{}{inner}begin\n{body}end;\n", block.labels.join(", "), block.declarations)
    }

    /// The statement that hands a routine's sum on.
    fn conclusion(&mut self, routine: &Routine) -> String {
        let sum = self.block().sum.clone();
        match &routine.result {
            Some(result) if *result == self.types.int => format!("{} := {sum};\n", routine.name),
            Some(result) => format!("if odd({sum}) then {} := {};\n", routine.name, self.value(result, 2)),
            None => format!("total := (total * 7 + {sum}) mod {MODULUS};\n"),
        }
    }

    fn signature(&mut self) -> Routine {
        let (name, is_function) = (self.fresh("r"), self.one_in(2) || self.is_pure());
        let mut routine = Routine { is_global: self.blocks.len() == 1, ..self.passable(&name, is_function) };
        routine.is_pure |= self.is_pure() || (is_function && self.one_in(2));
        if !self.one_in(3) {
            routine.parameters = (0..self.between(0, 4)).map(|_| self.parameter(routine.is_pure)).collect();
            routine.parameters.extend(self.one_in(3).then_some(Parameter::Depth));
            let returns_anything = self.has_extensions();
            routine.result = is_function.then(|| self.type_or_int(|ty| returns_anything || ty.is_simple()));
        }
        routine
    }

    /// A routine with the heading that a routine parameter asks for.
    pub(super) fn passable(&self, name: &str, is_function: bool) -> Routine {
        let int = self.types.int.clone();
        Routine {
            name: name.to_owned(),
            result: is_function.then(|| int.clone()),
            parameters: vec![if is_function { Parameter::Value(int) } else { Parameter::Variable(int) }],
            cost: PASSED_COST,
            is_pure: is_function && self.is_portable(),
            is_global: true,
            is_parameter: false,
        }
    }

    fn parameter(&mut self, is_pure: bool) -> Parameter {
        let ty = self.type_or_int(|_| true);
        match (self.between(0, 9), self.some_type(|ty| list_element(ty).is_some())) {
            (0..=2, _) => Parameter::Variable(ty),
            // A `const` parameter may or may not be a copy, which shows if the argument changes meanwhile.
            // Nor does Free Pascal cut a string that it does not copy.
            (3, _) if self.is_portable() && (!is_pure || matches!(ty.kind, Kind::String { is_bounded: true, .. })) => {
                Parameter::Value(ty)
            }
            (3, _) if self.has_extensions() => Parameter::Constant(ty),
            (4..=5, Some(array)) => Parameter::Array {
                element: list_element(&array).expect("it was chosen for that").clone(),
                is_variable: self.one_in(2),
                is_open: self.is_portable() || (self.has_extensions() && self.one_in(2)),
            },
            (6, _) => Parameter::Routine { is_function: is_pure || self.one_in(2) },
            _ => Parameter::Value(ty),
        }
    }

    fn declare_parameter(&mut self, parameter: &Parameter) -> String {
        let name = self.fresh("p");
        let shared = |variable| Variable { owner: None, ..variable };
        let (variable, text) = match parameter {
            Parameter::Value(ty) => (self.own(&name, ty), format!("{name}: {}", ty.name)),
            Parameter::Constant(ty) => (reading(&name, ty.clone()), format!("const {name}: {}", ty.name)),
            Parameter::Variable(ty) => (shared(self.own(&name, ty)), format!("var {name}: {}", ty.name)),
            Parameter::Depth => (reading(&name, integer("depth", 0, 3)), format!("{name}: int")),
            Parameter::Array { element, is_variable, is_open } => {
                let (low, high, bounds) = match is_open {
                    true => (format!("low({name})"), format!("high({name})"), String::new()),
                    false => (format!("{name}lo"), format!("{name}hi"), format!("[{name}lo..{name}hi: int]")),
                };
                let text = format!("{name}: array{bounds} of {}", element.name);
                let variable = self.own(&name, &named("", Kind::Open { low, high, element: element.clone() }));
                if *is_variable { (shared(variable), format!("var {text}")) } else { (variable, text) }
            }
            &Parameter::Routine { is_function } => {
                self.routines.push(Routine {
                    is_global: false,
                    is_parameter: true,
                    ..self.passable(&name, is_function)
                });
                return if is_function {
                    format!("function {name}(n: int): int")
                } else {
                    format!("procedure {name}(var n: int)")
                };
            }
        };
        self.variables.push(variable);
        text
    }

    /// Declares variables in this block. Gives the statements that set them, and the variables.
    fn declare_variables(&mut self, types: &[Type]) -> (String, Vec<Variable>) {
        let (mut start, first) = (format!("{} := 1;\n", self.block().sum), self.variables.len());
        for ty in types {
            let name = self.temporary("v", &ty.name);
            self.block().cost += ty.size() * 4;
            start += &self.initialize(&name, ty);
            self.variables.push(self.own(&name, ty));
        }
        (start, self.variables[first..].to_vec())
    }
}

/// The element type of an array that can be passed as a conformant or an open one.
pub fn list_element(ty: &Named) -> Option<&Type> {
    match &ty.kind {
        Kind::Array { indexes, element } if indexes.len() == 1 && indexes[0].is_integer() => Some(element),
        Kind::Growable(element) | Kind::Open { element, .. } => Some(element),
        _ => None,
    }
}
