//! Statements. Each comes with its semicolon and its line end.

use super::places::{Access, Variable};
use super::types::{Kind, Named};
use super::{Depth, Generator};

impl Generator {
    /// A few statements, which nest at most `depth` deep.
    pub(super) fn statements(&mut self, depth: Depth) -> String {
        (0..self.between(1, 3)).map(|_| self.statement(depth)).collect()
    }

    /// Statements that can also use these variables. They hide others of the same name.
    pub(super) fn statements_with(&mut self, extra: Vec<Variable>, depth: Depth) -> String {
        let outer = self.variables.clone();
        self.variables.retain(|variable| !extra.iter().any(|new| variable.text.starts_with(&new.text)));
        self.variables.extend(extra);
        let text = self.statements(depth);
        self.variables = outer;
        text
    }

    pub(super) fn statement(&mut self, depth: Depth) -> String {
        self.spend(1);
        let inner = depth.saturating_sub(1);
        let found = match self.between(0, if depth == 0 { 19 } else { 39 }) {
            0..=5 => self.assignment(),
            6..=9 => self.procedure_call(),
            10 => self.recursion(),
            11 => self.output(),
            12 => self.observation(),
            13 => self.change_of_variant(),
            14 => self.change_of_string(),
            15 => self.change_in_place(),
            16 => self.change_of_globals(),
            17 => self.jump(),
            18..=19 => None,
            20..=23 => Some(self.if_statement(inner)),
            24..=25 => Some(self.case_statement(inner)),
            26..=27 => self.with_statement(inner),
            28 => self.heap_variable(inner),
            29 => Some(self.labelled(inner)),
            _ => self.some_loop(inner),
        };
        found.unwrap_or_else(|| {
            let number = self.number_within(-1 << 61, 1 << 61, 3);
            self.add_to_sum(&number)
        })
    }

    fn assignment(&mut self) -> Option<String> {
        let place = self.place(&|ty| !matches!(ty.kind, Kind::Open { .. }), Access::Write, 2)?;
        if matches!(place.ty.kind, Kind::Pointer(_)) && !self.is_portable() && self.dares() {
            return Some(format!("if {} > 0 then {} := nil;\n", self.late(), place.text));
        }
        Some(format!("{} := {};\n", place.text, self.value(&place.ty, 3)))
    }

    fn output(&mut self) -> Option<String> {
        let is_printable = |ty: &Named| match ty.kind {
            Kind::Enumeration { .. } | Kind::Pointer(_) => false,
            _ => ty.is_simple() || matches!(ty.kind, Kind::Packed(_) | Kind::String { .. }),
        };
        let ty = self.some_type(is_printable).filter(|_| !self.is_pure() && self.spend(200))?;
        let value = self.value(&ty, 2);
        let format = match self.between(0, 2) {
            0 => String::new(),
            1 if ty.kind == Kind::Real => format!(":{}:{}", self.between(1, 12), self.between(1, 6)),
            _ => format!(":{}", self.number_within(1, 20, 1)),
        };
        Some(format!("writeln({value}{format}, ' ', {});\n", self.block().sum))
    }

    fn observation(&mut self) -> Option<String> {
        let place = self.place(&|_| true, Access::Read, 0)?;
        self.spend(place.ty.size() * 8).then(|| self.observe(&place.text, &place.ty))
    }

    /// Between the tag and the field nothing is called, as it could find the field undefined.
    fn change_of_variant(&mut self) -> Option<String> {
        let place = self.place(&|ty| matches!(ty.kind, Kind::Record { variants: Some(_), .. }), Access::Write, 0)?;
        let Kind::Record { variants: Some((tag, arms)), .. } = &place.ty.kind else { return None };
        let is_second = self.one_in(2);
        let (field, ty) = &arms[usize::from(is_second)];
        Some(format!("with {} do begin\n{tag} := {is_second};\n{field} := {}\nend;\n", place.text, self.value(ty, 0)))
    }

    fn change_of_string(&mut self) -> Option<String> {
        let place = self.place(&|ty| matches!(ty.kind, Kind::String { .. } | Kind::Packed(_)), Access::Write, 0)?;
        let (text, at, letter) = (&place.text, self.number_within(1, 6, 0), self.types.character.clone());
        let letter = self.value(&letter, 0);
        Some(match (&place.ty.kind, self.between(0, 4)) {
            (&Kind::Packed(length), _) => format!("{text}[{}] := {letter};\n", self.checked_number(1, length, 1)),
            (_, 0) => format!("if length({text}) >= {at} then {text}[{at}] := {letter};\n"),
            (_, 1) => format!("delete({text}, {at}, {});\n", self.number_within(0, 4, 1)),
            (_, 2) => format!("if length({text}) < 38 then insert({}, {text}, {at});\n", self.pick(&["'xy'", &letter])),
            (_, 3) => format!("str({}, {text});\n", self.number_within(-9999, 9999, 2)),
            _ => format!("if length({text}) < 40 then {text} := {text} + {letter};\n"),
        })
    }

    fn change_in_place(&mut self) -> Option<String> {
        let place = self.place(&|ty| !matches!(ty.kind, Kind::Record { .. }), Access::Write, 0)?;
        let text = &place.text;
        match (&place.ty.kind, place.ty.range()) {
            (Kind::Growable(_), _) => Some(format!("setlength({text}, {});\n", self.number_within(1, 8, 1))),
            (Kind::Set(base), _) if self.has_extensions() => {
                Some(format!("{}({text}, {});\n", self.pick(&["include", "exclude"]), self.literal(base)))
            }
            (_, Some((low, high))) => {
                let (first, last) = (place.ty.constant(low), place.ty.constant(high));
                Some(match self.has_extensions() && self.one_in(2) {
                    true => format!("if {text} > {first} then dec({text}) else {text} := {last};\n"),
                    false => format!("if {text} < {last} then {text} := succ({text}) else {text} := {first};\n"),
                })
            }
            _ => None,
        }
    }

    /// Works with the list, the file or the procedural variable that every program has.
    fn change_of_globals(&mut self) -> Option<String> {
        if self.is_pure() || !self.spend(20) {
            return None;
        }
        let int = self.types.int.clone();
        match self.between(0, 4) {
            0 | 1 => Some(format!("push({});\n", self.value(&int, 2))),
            2 => Some(format!("pop({});\n", self.place_of(&int, Access::Refer, 2)?)),
            3 if !self.is_portable() => {
                let (value, target) = (self.value(&int, 0), self.place_of(&int, Access::Write, 0)?);
                Some(format!("rewrite(scratch); write(scratch, {value}); reset(scratch); read(scratch, {target});\n"))
            }
            _ => self.change_of_hook(),
        }
    }

    fn if_statement(&mut self, depth: Depth) -> String {
        let first = format!("if {} then begin\n{}end", self.condition(3), self.statements(depth));
        if self.one_in(2) { first + ";\n" } else { format!("{first} else begin\n{}end;\n", self.statements(depth)) }
    }

    fn case_statement(&mut self, depth: Depth) -> String {
        let ty = self.some_type(|ty| ty.count() <= 8).expect("Boolean is one");
        let (low, high) = ty.range().expect("the type is ordinal");
        // Labels that lie far apart get comparisons in place of a table.
        let stride = if ty.is_integer() { self.pick(&[1, 1, 1000]) } else { 1 };
        let mut labels: Vec<_> = (low..=high).map(|number| ty.constant(number * stride)).collect();
        self.random.shuffle(&mut labels);
        let has_else = self.has_extensions() && self.one_in(2);
        if has_else || self.dares() {
            labels.pop();
        }
        let selector = self.value(&ty, 2) + &if stride == 1 { String::new() } else { format!(" * (zero + {stride})") };
        let arms = labels
            .chunks(labels.len().div_ceil(3))
            .map(|labels| format!("{}: begin\n{}end;\n", labels.join(", "), self.statements(depth)));
        let arms: String = arms.collect();
        let rest = if has_else { format!("else\n{}", self.statements(depth)) } else { String::new() };
        format!("case {selector} of\n{arms}{rest}end;\n")
    }

    fn with_statement(&mut self, depth: Depth) -> Option<String> {
        let record = self.place(&|ty| matches!(ty.kind, Kind::Record { .. }), Access::Refer, 2)?;
        let Kind::Record { fields, .. } = &record.ty.kind else { return None };
        let fields = fields.iter().map(|(name, ty)| Variable { text: name.clone(), ty: ty.clone(), ..record.clone() });
        Some(format!("with {} do begin\n{}end;\n", record.text, self.statements_with(fields.collect(), depth)))
    }

    /// Nothing else ever points to it, so it can be disposed of.
    fn heap_variable(&mut self, depth: Depth) -> Option<String> {
        let ty = self.some_type(|ty| matches!(ty.kind, Kind::Pointer(_))).filter(|ty| self.spend(ty.size() * 4))?;
        let Kind::Pointer(target) = &ty.kind else { return None };
        let pointer = self.temporary("h", &ty.name);
        let variable = self.own(&format!("{pointer}^"), target);
        let (start, body) = (self.initialize(&pointer, &ty), self.statements_with(vec![variable], depth));
        Some(format!("{start}{body}{}dispose({pointer});\n", self.observe(&pointer, &ty)))
    }

    /// Statements that a `goto` can leave.
    fn labelled(&mut self, depth: Depth) -> String {
        let label = self.label();
        self.block().exits.push(format!("goto {label}"));
        let body = self.statements(depth) + &self.jump().unwrap_or_default() + &self.statements(depth);
        self.block().exits.pop();
        format!("begin\n{body}{label}:\nend;\n")
    }

    fn jump(&mut self) -> Option<String> {
        let mut exits = self.block().exits.clone();
        if !self.is_portable() && !self.is_pure() && self.one_in(3) {
            exits.extend(self.blocks.iter().skip(1).map(|block| format!("goto {}", block.last_label)));
        }
        let exit = self.pick_near(&exits)?;
        Some(format!("if {} and {} then {exit};\n", self.condition(2), self.condition(1)))
    }
}
