//! Builds programs, blocks and routines.

use super::{Builder, Extent};
use crate::source::{Diagnostic, Span};
use crate::syntax::iso::Extension;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::*;

/// `label`, `const`, `type` or `var`, with what follows it.
pub type Part = (Token, Vec<Declaration>);

/// The declarations of a block, so far.
#[derive(Default)]
pub struct Parts {
    pub declarations: Vec<Declaration>,
    /// How many of the standard's parts can no longer come.
    passed: usize,
}

const STANDARD_ORDER: [Kind; 4] = [Kind::Label, Kind::Const, Kind::Type, Kind::Var];

impl Parts {
    pub fn add_routine(mut self, routine: Box<Routine>) -> Parts {
        self.declarations.push(Declaration::Routine(routine));
        self.passed = STANDARD_ORDER.len();
        self
    }
}

impl Builder<'_> {
    pub fn program(&mut self, heading: Option<(Name, Vec<Name>)>, uses: Vec<Name>, block: Block) -> Program {
        if heading.is_none() {
            self.extension(Extension::NoHeading, self.tokens[0].span);
        }
        let (name, parameters) = heading.unzip();
        Program { name, parameters: parameters.unwrap_or_default(), uses, block }
    }

    pub fn block(&mut self, parts: Parts, begin: Token, body: Vec<Statement>, end: Token) -> Block {
        let mut declarations = parts.declarations;
        if !self.misplaced.is_empty() {
            declarations.push(Declaration::Error(std::mem::take(&mut self.misplaced)));
        }
        Block { declarations, body, begin: begin.span, end: end.span }
    }

    pub fn add_part(&mut self, mut parts: Parts, (word, mut declarations): Part) -> Parts {
        match STANDARD_ORDER[parts.passed..].iter().position(|&kind| kind == word.kind) {
            _ if word.is_doubtful => {}
            Some(skipped) => parts.passed += skipped + 1,
            None => self.extension(Extension::PartOrder, word.span),
        }
        parts.declarations.append(&mut declarations);
        parts
    }

    pub fn type_part(&self, definitions: Vec<Result<(Name, Type), Vec<Name>>>) -> Vec<Declaration> {
        let (mut declarations, mut types) = (Vec::new(), Vec::new());
        for definition in definitions {
            match definition {
                Ok(definition) => types.push(definition),
                Err(names) => declarations.push(Declaration::Error(names)),
            }
        }
        declarations.push(Declaration::Types(types));
        declarations
    }

    pub fn routine(
        &mut self,
        (name, heading): (Name, Box<Heading>),
        body: RoutineBody,
        extent: Extent,
    ) -> Box<Routine> {
        let body = if self.admit(&extent) { body } else { RoutineBody::Forward };
        Box::new(Routine { name, heading: *heading, body })
    }

    pub fn external(&mut self, text: Token) -> RoutineBody {
        if self.sources.file(text.span).is_some_and(|file| file.is_library) {
            let name = self.sources.text(text.span).trim_matches('\'').to_owned();
            return RoutineBody::External(Name { text: name, span: text.span });
        }
        let error = Diagnostic::error("not-supported", "external routines are not supported");
        self.findings.report(error.at(text.span, "the P-machine cannot call into a library"));
        let body = vec![Statement { kind: StatementKind::Error, span: text.span }];
        RoutineBody::Block(Block { declarations: Vec::new(), body, begin: text.span, end: text.span })
    }

    pub fn heading(
        &mut self,
        is_function: bool,
        parameters: Vec<ParameterSection>,
        result: Option<Type>,
        extent: Extent,
    ) -> Box<Heading> {
        let parameters = if self.admit(&extent) { parameters } else { Vec::new() };
        let result = result.map(|result| self.named_type(result, "a function's result", "6.6.2"));
        Box::new(Heading { is_function, parameters, result, span: self.span(&extent) })
    }

    pub fn data_parameters(
        &mut self,
        mode: Mode,
        names: Vec<Name>,
        ty: Type,
        default: Option<Expression>,
    ) -> ParameterSection {
        if let Some(default) = &default {
            self.extension(Extension::DefaultParameter, default.span);
        }
        ParameterSection::Data { mode, names, ty: self.parameter_type(ty), default }
    }

    pub fn routine_parameter(&mut self, (name, mut heading): (Name, Box<Heading>)) -> ParameterSection {
        if heading.is_function && heading.result.is_none() {
            let end = Span::new(heading.span.end, heading.span.end);
            let error = Diagnostic::error("missing-result-type", format!("`{}` needs a result type", name.text));
            self.findings.report(error.at(end, "add `:` and the type of its result"));
            heading.result = Some(Type { kind: TypeKind::Error, span: end });
        }
        ParameterSection::Routine { name, heading: *heading }
    }
}
