//! Several routines with one name, and default arguments.

use crate::sema::Analyzer;
use crate::sema::arguments::Actual;
use crate::sema::scopes::Symbol;
use crate::sema::typed::*;
use crate::sema::types::{Kind, Parameter, TypeId};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

/// How well an argument fits a parameter. The routine with the lowest sum is called.
#[derive(Clone, Copy)]
enum Fit {
    Exact = 0,
    SameKind = 1,
    Narrowed = 2,
    Converted = 8,
}

impl Analyzer {
    /// Adds a routine to those of its name in this scope, if its parameters tell it from them.
    pub(in crate::sema) fn overload(&mut self, name: &Name, id: RoutineId) -> bool {
        let Some(entry) = self.scopes.find_local(&name.text) else { return false };
        let Symbol::Routines(others) = &self.scopes[entry].symbol else { return false };
        if self.is_iso() || others.iter().any(|&other| self.take_the_same_types(other, id)) {
            return false;
        }
        self.scopes[entry].symbol = Symbol::Routines([others, &[id][..]].concat());
        true
    }

    fn take_the_same_types(&self, one: RoutineId, other: RoutineId) -> bool {
        // Each `array of t` in a heading is a type of its own, so it counts by what it is made of.
        let build = |parameter: &Parameter| (self.types.rank(parameter.ty), self.types.innermost(parameter.ty));
        let builds = |id: RoutineId| self.routines[id.0].signature.parameters.iter().map(build);
        builds(one).eq(builds(other))
    }

    /// A routine of the library does not hide those of its name in the other units.
    pub(in crate::sema) fn overloads(&self, innermost: &[RoutineId], name: &Name) -> Vec<RoutineId> {
        let mut routines = innermost.to_vec();
        if self.routines[innermost[0].0].is_library {
            for (_, entry) in self.scopes.meanings(&name.text).skip(1) {
                if let Symbol::Routines(outer) = &self.scopes[entry].symbol {
                    routines.extend(outer);
                }
            }
        }
        routines
    }

    pub(in crate::sema) fn default_argument(&mut self, default: &tree::Expression, ty: TypeId) -> Expression {
        let value = self.expression_of(default, ty);
        self.folded(&value)
    }

    /// Whether only the parameter can say what an argument means, as for `[1, 2]` or a routine's name.
    pub(in crate::sema) fn needs_parameter_type(&mut self, argument: &tree::Expression) -> bool {
        let (name, is_address) = match &argument.kind {
            tree::ExpressionKind::Set(_) => return true,
            tree::ExpressionKind::AddressOf(name) => (&**name, true),
            _ => (argument, false),
        };
        // This is only a trial: whatever is wrong will be reported when the argument is analysed.
        let reported = self.diagnostics.len();
        let symbol = self.resolve(name);
        self.diagnostics.truncate(reported);
        match symbol {
            Some(Symbol::Routines(_)) if is_address => true,
            Some(Symbol::Routines(routines)) if self.result_of(&routines).is_none() => {
                let gives_value = |id: &RoutineId| {
                    let signature = &self.routines[id.0].signature;
                    signature.result.is_some() && signature.parameters.is_empty()
                };
                !routines.iter().any(gives_value)
            }
            Some(Symbol::Variable(id)) => self.is_formal_routine(id),
            Some(Symbol::Type(_)) => true,
            _ => false,
        }
    }

    pub(in crate::sema) fn call_one_of(
        &mut self,
        routines: &[RoutineId],
        actuals: Vec<Actual>,
        span: Span,
    ) -> Expression {
        if let [only] = routines {
            return self.call_routine(*only, actuals, span);
        }
        let analyse = |actual| match actual {
            Actual::Written(written) if !self.needs_parameter_type(written) => Actual::Analysed(self.operand(written)),
            other => other,
        };
        let actuals: Vec<Actual> = actuals.into_iter().map(analyse).collect();
        let costs = routines.iter().filter_map(|&id| Some((self.cost(id, &actuals)?, id)));
        if let Some((_, best)) = costs.min_by_key(|(cost, _)| *cost) {
            return self.call_routine(best, actuals, span);
        }
        let message = format!("no `{}` takes these arguments", self.routines[routines[0].0].name);
        let error = Diagnostic::error("no-matching-routine", message).at(span, "this call fits none of them");
        self.report(routines.iter().fold(error, |error, id| self.with_heading(error, &self.routines[id.0].signature)));
        self.skip_arguments(actuals);
        Expression::error(span)
    }

    /// Nothing if the routine cannot take these arguments.
    fn cost(&self, id: RoutineId, actuals: &[Actual]) -> Option<u32> {
        let signature = &self.routines[id.0].signature;
        signature.defaults_after(actuals.len())?;
        let fits = signature.parameters.iter().zip(actuals).map(|(parameter, actual)| self.fit(parameter, actual));
        fits.map(|fit| Some(fit? as u32)).sum()
    }

    fn fit(&self, parameter: &Parameter, actual: &Actual) -> Option<Fit> {
        let (ty, kind) = (parameter.ty, self.types.kind(parameter.ty));
        let value = match actual {
            Actual::Analysed(value) => value,
            Actual::Written(_) => {
                use Kind::*;
                return matches!(kind, Set { .. } | Dynamic { .. } | GrowableArray(_) | Routine { .. })
                    .then_some(Fit::Exact);
            }
        };
        Some(match kind {
            _ if value.ty == ty || value.is_error() => Fit::Exact,
            Kind::Dynamic { element, .. } => match self.element_type(value.ty) {
                Some(actual) if self.is_same_type(actual, *element) => Fit::Narrowed,
                _ => return None,
            },
            _ if self.is_same_type(value.ty, ty) => Fit::SameKind,
            _ if parameter.is_variable() || !self.is_assignable(value, ty) => return None,
            Kind::Integer { .. } => Fit::SameKind,
            Kind::Subrange(_) => Fit::Narrowed,
            _ if self.types.is_string(ty) && self.types.is_string(value.ty) => Fit::SameKind,
            _ => Fit::Converted,
        })
    }

    /// Of the routines with one name, the one whose heading fits a procedural type, or else the first.
    pub(in crate::sema) fn fitting_routine(&self, routines: &[RoutineId], ty: TypeId) -> RoutineId {
        let Kind::Routine { signature, .. } = self.types.kind(ty) else { return routines[0] };
        let fitting = routines.iter().find(|id| self.congruent(&self.routines[id.0].signature, signature));
        *fitting.unwrap_or(&routines[0])
    }
}
