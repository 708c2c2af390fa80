//! Directives: `{$mode}`, switches, `{$I file}` and conditional compilation.
//!
//! Those that only tune a native compiler are ignored.

use rustc_hash::FxHashSet;

use super::Lexer;
use crate::source::{Diagnostic, Span, Standard};
use crate::syntax::token::Kind;
use crate::syntax::{Dialect, limits};

/// The same on every host, so that a program means the same everywhere.
const PREDEFINED: [&str; 7] = ["pascalc", "fpc", "ver3", "ver3_2", "cpu64", "unix", "linux"];

/// The state of conditional compilation.
pub(super) struct Conditions {
    defined: FxHashSet<String>,
    open: Vec<Conditional>,
}

struct Conditional {
    span: Span,
    is_active: bool,
    /// Whether its later branches are ruled out.
    is_decided: bool,
}

impl Default for Conditions {
    fn default() -> Conditions {
        Conditions { defined: PREDEFINED.into_iter().map(str::to_owned).collect(), open: Vec::new() }
    }
}

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.open.last().is_none_or(|innermost| innermost.is_active)
    }

    /// The value of a condition made of `defined(name)`, `true`, `false`, `not`, `and` and `or`.
    fn evaluate(&self, condition: &str) -> Option<bool> {
        let factor = |text: &str| {
            let (is_negated, text) = text.trim().strip_prefix("not ").map_or((false, text), |rest| (true, rest));
            let value = match text.trim() {
                "true" | "1" => true,
                "false" | "0" => false,
                call => {
                    let name = call.strip_prefix("defined")?.trim().strip_prefix('(')?.strip_suffix(')')?;
                    self.defined.contains(name.trim())
                }
            };
            Some(value != is_negated)
        };
        let term = |text: &str| text.split(" and ").try_fold(true, |all, text| Some(factor(text)? && all));
        condition.split(" or ").try_fold(false, |any, text| Some(term(text)? || any))
    }
}

impl Lexer<'_, '_> {
    /// Obeys the text between `{$` and `}`.
    pub(super) fn directive(&mut self, text: &str, span: Span) {
        let lower = text.to_ascii_lowercase();
        let (name, argument) = lower.split_at(lower.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(lower.len()));
        let word = argument.split_whitespace().next().unwrap_or("");
        let is_on = matches!(word, "on" | "+");
        match name {
            "if" | "ifdef" | "ifndef" | "ifopt" => {
                let is_decided = !self.conditions.is_active();
                self.conditions.open.push(Conditional { span, is_active: false, is_decided });
                self.branch(name, argument.trim(), span);
            }
            "else" | "elseif" | "endif" | "ifend" if self.conditions.open.is_empty() => self.findings.report(
                Diagnostic::error("unmatched-directive", format!("this `{{${name}}}` has no `{{$ifdef}}`"))
                    .at(span, "no condition is open here"),
            ),
            "else" | "elseif" => self.branch(name, argument.trim(), span),
            "endif" | "ifend" => drop(self.conditions.open.pop()),
            _ if !self.conditions.is_active() => return,
            _ if name.len() == 1 && argument.starts_with(['+', '-']) => self.switches(&lower),
            "define" => drop(self.conditions.defined.insert(word.to_owned())),
            "undef" => drop(self.conditions.defined.remove(word)),
            "mode" => self.mode(word, span),
            "longstrings" => self.settings.long_strings = is_on,
            "iochecks" => self.settings.io_checks = is_on,
            "i" | "include" => self.include(text[name.len()..].trim().trim_matches('\''), span),
            "error" | "fatal" => self.findings.report(
                Diagnostic::error("error-directive", text[name.len()..].trim()).at(span, "the program says so here"),
            ),
            _ => return,
        }
        self.reader.switches.set(span.end, self.settings);
    }

    /// Starts a branch of the innermost conditional.
    fn branch(&mut self, name: &str, condition: &str, span: Span) {
        let Some(mut conditional) = self.conditions.open.pop() else { return };
        let word = condition.split_whitespace().next().unwrap_or("");
        conditional.is_active = match name {
            _ if conditional.is_decided => false,
            "else" => true,
            "ifdef" => self.conditions.defined.contains(word),
            "ifndef" => !self.conditions.defined.contains(word),
            "ifopt" if word.starts_with('h') => self.settings.long_strings == word.ends_with('+'),
            "ifopt" if word.starts_with('i') => self.settings.io_checks == word.ends_with('+'),
            "ifopt" => word.ends_with('-'),
            _ => self.conditions.evaluate(condition).unwrap_or_else(|| {
                let error = Diagnostic::error("not-supported", "this kind of condition is not supported")
                    .at(span, "pascalc cannot evaluate this")
                    .note("a condition may use `defined(name)`, `not`, `and` and `or`");
                self.replace(Kind::Stop, span, error);
                false
            }),
        };
        conditional.is_decided |= conditional.is_active;
        self.conditions.open.push(conditional);
    }

    pub(super) fn close_conditions(&mut self) {
        let Some(conditional) = self.conditions.open.pop() else { return };
        let error = Diagnostic::error("unmatched-directive", "this condition is never closed")
            .at(conditional.span, "it has no `{$endif}`");
        self.replace(Kind::Stop, conditional.span, error);
    }

    /// A list such as `H+,I-`.
    fn switches(&mut self, list: &str) {
        for switch in list.split(',') {
            match switch.trim().as_bytes() {
                [b'h', sign, ..] => self.settings.long_strings = *sign == b'+',
                [b'i', sign, ..] => self.settings.io_checks = *sign == b'+',
                _ => {}
            }
        }
    }

    fn mode(&mut self, name: &str, span: Span) {
        let dialect = match name {
            "fpc" | "default" => Dialect::Fpc,
            "objfpc" => Dialect::ObjFpc,
            "delphi" | "delphiunicode" => Dialect::Delphi,
            "tp" => Dialect::Turbo,
            "iso" => return self.reader.standard = Standard::Iso,
            _ => {
                return self.findings.report(
                    Diagnostic::warning("unknown-mode", format!("pascalc has no mode `{name}`"))
                        .at(span, "this directive is ignored")
                        .note("the modes are `fpc`, `objfpc`, `delphi`, `tp` and `iso`"),
                );
            }
        };
        self.settings.dialect = dialect;
        self.settings.long_strings = dialect == Dialect::Delphi;
        self.settings.nested_comments = matches!(dialect, Dialect::Fpc | Dialect::ObjFpc);
    }

    fn include(&mut self, name: &str, span: Span) {
        let read = |ending| (self.reader.request.read_beside)(&format!("{name}{ending}"));
        let opened = match ["", ".inc", ".pas", ".pp"].into_iter().find_map(read) {
            None => Err(Diagnostic::error("missing-include", format!("cannot find `{name}` beside the program"))),
            Some(_) if self.include_depth == limits::INCLUDE_DEPTH => {
                Err(Diagnostic::error("too-deep", "included files are nested too deeply")
                    .note(format!("the limit is {} levels; does the file include itself?", limits::INCLUDE_DEPTH)))
            }
            Some((file_name, bytes)) => self.reader.open(&file_name, &bytes),
        };
        match opened {
            Ok(file) => {
                self.include_depth += 1;
                self.scan_file(&file);
                self.include_depth -= 1;
            }
            Err(_) if self.previous() == Kind::Stop => {}
            Err(error) => self.replace(Kind::Stop, span, error.at(span, "it is included here")),
        }
    }
}
