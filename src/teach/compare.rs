//! `--compare`: a translation made by hand, checked against the derivation.

use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::explain::{application, equation};
use super::outline::Outline;
use super::table::{Align, table};
use crate::codegen::derivation::Step;
use crate::pcode::{Constant, Instruction, Label, LabelDefinition, Operand, Program};
use crate::vm::Ending;

/// How many instructions are shown on either side of a difference.
const CONTEXT: usize = 3;

pub struct Comparison<'a> {
    outline: &'a Outline<'a>,
    answer: &'a Program,
    /// The addresses of the instructions that the answer should have.
    expected: Vec<usize>,
    /// The labels that stand among them.
    labels: FxHashSet<Label>,
    difference: Option<Difference>,
    pub behaviour: Behaviour,
}

#[derive(Clone, Copy)]
struct Difference {
    /// Counted from the start of the answer.
    position: usize,
    /// Whether the instruction is right but for where its label stands.
    is_in_target: bool,
}

/// What came of running the answer.
pub enum Behaviour {
    NotTried,
    /// Why it is no whole program.
    CannotRun(Vec<String>),
    /// The derived code first.
    Ran(Box<[Run; 2]>),
}

pub struct Run {
    pub output: Vec<u8>,
    pub ending: Ending,
}

/// Where a label stands, apart from its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// Before this instruction of the code compared, or at its end.
    Inside(usize),
    /// Somewhere else, such as at a procedure that the statement calls.
    Outside(usize),
}

impl<'a> Comparison<'a> {
    pub fn new(outline: &'a Outline<'a>, answer: &'a Program) -> Comparison<'a> {
        let (expected, labels) = (outline.instructions().collect(), outline.labels().collect());
        let mut comparison =
            Comparison { outline, answer, expected, labels, difference: None, behaviour: Behaviour::NotTried };
        comparison.difference = comparison.first_difference();
        comparison
    }

    pub fn agrees(&self) -> bool {
        self.difference.is_none()
    }

    fn first_difference(&self) -> Option<Difference> {
        let pairs = || self.expected.iter().map(|&address| &self.outline.program.code[address]).zip(&self.answer.code);
        let alike = pairs().take_while(|(expected, given)| is_same_but_for_label(expected, given)).count();
        let is_complete = alike == self.expected.len() && alike == self.answer.code.len();
        // An instruction too many or too few moves every later label, which is no fault of the jumps to them.
        let is_unsure = |target| !is_complete && matches!(target, Target::Inside(position) if position >= alike);
        let (mut named, mut meant) = (FxHashMap::default(), FxHashMap::default());
        let wrong_target = pairs().take(alike).position(|(expected, given)| {
            let (Some(expected), Some(given)) = (expected.label(), given.label()) else { return false };
            match (self.expected_target(expected), self.given_target(given)) {
                (Target::Outside(place), Target::Outside(name)) => {
                    *named.entry(place).or_insert(name) != name || *meant.entry(name).or_insert(place) != place
                }
                (expected, given) => expected != given && !(is_unsure(expected) && is_unsure(given)),
            }
        });
        match wrong_target {
            Some(position) => Some(Difference { position, is_in_target: true }),
            None => (!is_complete).then_some(Difference { position: alike, is_in_target: false }),
        }
    }

    fn expected_target(&self, label: Label) -> Target {
        let address = self.outline.program.address(label);
        if self.labels.contains(&label) {
            Target::Inside(self.expected.partition_point(|&other| other < address))
        } else {
            Target::Outside(address)
        }
    }

    fn given_target(&self, label: Label) -> Target {
        match self.answer.address(label) {
            LabelDefinition::UNDEFINED => Target::Outside(label.0 as usize),
            position => Target::Inside(position),
        }
    }

    pub fn text(&self) -> String {
        let Some(difference) = self.difference else {
            let count = self.expected.len();
            return format!(
                "The answer agrees with the schemes: {count} instruction{}.\n",
                if count == 1 { "" } else { "s" }
            );
        };
        let place = self.answer_place(difference.position).map_or(String::new(), |place| format!("{place}: "));
        let mut text = format!("{place}{}\n\n{}", self.verdict(difference), self.side_by_side(difference.position));
        let sources = &self.outline.program.debug.sources;
        let steps = self.governing_steps(difference.position);
        if let Some(step) = steps.last() {
            let place = sources.locate(step.span).map_or(String::new(), |place| format!(", at {place}"));
            let _ = writeln!(text, "\nThis is {}{place}", application(step, sources));
            let _ = writeln!(text, "  by   {}", equation(step.equation));
            for fact in &step.facts {
                let _ = writeln!(text, "  with {fact}");
            }
            let statement = steps.iter().rposition(|step| step.is_statement).unwrap_or(steps.len() - 1);
            for outer in steps[statement..].iter().rev().skip(1).take(CONTEXT) {
                let _ = writeln!(text, "in {}\n  by   {}", application(outer, sources), equation(outer.equation));
            }
        }
        match &self.behaviour {
            Behaviour::NotTried => text,
            Behaviour::CannotRun(reasons) => format!("{text}\nThe answer cannot be run: {}.\n", reasons.join("; ")),
            Behaviour::Ran(runs) => format!("{text}\n{}\n", outputs_compared(runs)),
        }
    }

    pub fn json(&self) -> String {
        let difference = self.difference.map(|difference| {
            let Difference { position, .. } = difference;
            let sources = &self.outline.program.debug.sources;
            let step = self.governing_steps(position).pop();
            json!({
                "message": self.verdict(difference),
                "instruction": position + 1,
                "line": self.answer.debug.spans.get(position).and_then(|&span| self.answer.debug.sources.line(span)),
                "found": self.given_text(position),
                "expected": self.expected_text(position),
                "scheme": step.map(|step| step.equation.scheme),
                "source": step.map(|step| step.quote(sources, 80)),
                "equation": step.map(|step| equation(step.equation)),
                "facts": step.map(|step| &step.facts),
            })
        });
        let prints_the_same = match &self.behaviour {
            Behaviour::NotTried => None,
            Behaviour::CannotRun(_) => Some(false),
            Behaviour::Ran(runs) => Some(runs[0].output == runs[1].output),
        };
        format!(
            "{}\n",
            json!({ "agrees": self.agrees(), "difference": difference, "prints_the_same": prints_the_same })
        )
    }

    fn verdict(&self, Difference { position, is_in_target }: Difference) -> String {
        let number = position + 1;
        match (self.given_text(position), self.expected_text(position)) {
            (Some(given), _) if is_in_target => {
                format!("instruction {number}, `{given}`, leads to the wrong place: {}", self.right_target(position))
            }
            (Some(given), Some(expected)) => {
                format!("instruction {number} is `{given}`, but the schemes give `{expected}`")
            }
            (Some(given), None) => format!("instruction {number}, `{given}`, is one too many: the code ends before it"),
            (None, expected) => format!("the answer ends too soon: `{}` comes next", expected.unwrap_or_default()),
        }
    }

    fn right_target(&self, position: usize) -> String {
        let label = self.outline.program.code[self.expected[position]].label();
        match label.map(|label| self.expected_target(label)) {
            Some(Target::Inside(target)) => match self.expected_text(target) {
                Some(text) => format!("its label belongs before instruction {}, `{text}`", target + 1),
                None => "its label belongs after the last instruction".to_owned(),
            },
            _ => "it needs a label that lies outside this statement, with one name for each such place".to_owned(),
        }
    }

    fn side_by_side(&self, position: usize) -> String {
        let end = self.expected.len().max(self.answer.code.len()).min(position + 1 + CONTEXT);
        let mut rows = vec![["", "", "the answer", "the schemes"].map(str::to_owned)];
        rows.extend((position.saturating_sub(CONTEXT)..end).map(|row| {
            let mark = if row == position { ">" } else { "" };
            let (given, expected) = (self.given_text(row), self.expected_text(row));
            [mark.to_owned(), (row + 1).to_string(), given.unwrap_or_default(), expected.unwrap_or_default()]
        }));
        table([Align::Left, Align::Right, Align::Left, Align::Left], &rows)
    }

    /// The steps that yield the instruction expected at a position, or the whole if the code has ended.
    fn governing_steps(&self, position: usize) -> Vec<&'a Step> {
        match (self.expected.get(position), self.expected.last()) {
            (Some(&address), _) => self.outline.steps_of(address),
            (None, Some(&last)) => self.outline.steps_of(last).into_iter().take(1).collect(),
            (None, None) => Vec::new(),
        }
    }

    fn expected_text(&self, position: usize) -> Option<String> {
        self.expected.get(position).map(|&address| self.outline.instruction_text(address))
    }

    fn given_text(&self, position: usize) -> Option<String> {
        self.answer.code.get(position).map(|instruction| self.answer.text(instruction))
    }

    fn answer_place(&self, position: usize) -> Option<String> {
        let debug = &self.answer.debug;
        Some(debug.sources.locate(*debug.spans.get(position).or(debug.spans.last())?)?.to_string())
    }
}

fn is_same_but_for_label(expected: &Instruction, given: &Instruction) -> bool {
    let is_label = |operand: &Operand| matches!(operand, Operand::Label(_) | Operand::Constant(Constant::Procedure(_)));
    let is_alike = |(expected, given): (&Operand, &Operand)| expected == given || is_label(expected) && is_label(given);
    std::mem::discriminant(expected) == std::mem::discriminant(given)
        && expected.operands().iter().zip(&given.operands()).all(is_alike)
}

/// Whether the answer does what the derived code does.
fn outputs_compared([derived, answer]: &[Run; 2]) -> String {
    let mut text = if derived.output == answer.output {
        "The answer still prints the same.".to_owned()
    } else {
        let right = String::from_utf8_lossy(&derived.output);
        let wrong = String::from_utf8_lossy(&answer.output);
        let line = right.split('\n').zip(wrong.split('\n')).take_while(|(right, wrong)| right == wrong).count();
        let quote = |output: &str| match output.split('\n').nth(line) {
            Some("") | None => "nothing".to_owned(),
            Some(text) => format!("`{}`", text.chars().take(200).collect::<String>()),
        };
        let (number, wrong, right) = (line + 1, quote(&wrong), quote(&right));
        format!("The answer does not print the same: on line {number} it prints {wrong}, and the program {right}.")
    };
    for (whose, run) in [("The answer", answer), ("The program itself", derived)] {
        if let Ending::Failed(error) = &run.ending {
            let _ = write!(text, "\n{whose} stops with an error: {}", error.message);
        }
    }
    text
}
