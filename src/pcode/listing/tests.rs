//! What the assembler accepts, and what it says about the rest.

use super::*;
use crate::pcode::{Constant, INSTRUCTIONS, Instruction, LabelDefinition, Program};
use crate::source::render_text;

fn assembled(text: &str) -> Program {
    assemble("test.p", text.to_owned()).unwrap_or_else(|(_, errors)| panic!("{errors:#?}"))
}

fn rejection(text: &str) -> String {
    let (sources, errors) = assemble("test.p", text.to_owned()).expect_err("the listing is wrong");
    format!("{text}\n-----\n{}", errors.iter().map(|error| render_text(error, &sources, false)).collect::<String>())
}

#[test]
fn every_instruction_survives_printing_and_assembling() {
    let example = |operand| match operand {
        "N" | "T" | "T1" | "T2" => "i",
        "p" | "q" | "n" | "g" | "j" => "2",
        "w" | "k" => "0",
        "text" => r#""a;\"b\\\xff ü""#,
        "file" => "scratch",
        "name" => "wri",
        word => word,
    };
    let lines: Vec<String> =
        INSTRUCTIONS.iter().map(|row| row.form.split(' ').map(example).collect::<Vec<_>>().join(" ")).collect();
    let program = assembled(&format!("l:\n{}\n.variants 0 cells 1..2 tag 0 [1..3,5] []", lines.join("\n")));
    for ((instruction, row), line) in program.code.iter().zip(INSTRUCTIONS).zip(&lines) {
        assert_eq!((instruction.description().form, &program.text(instruction)), (row.form, line));
    }
    let again = assembled(&listing(&program));
    assert_eq!((again.code, again.labels, again.variant_parts), (program.code, program.labels, program.variant_parts));
}

#[test]
fn constants_survive_printing_and_assembling() {
    let reals = [0.1, -0.0, 1e300, f64::MIN_POSITIVE, f64::INFINITY].map(Constant::Real);
    let others = [Constant::Integer(i64::MIN), Constant::Vector((0..=255).collect())];
    let constants = (0..=255).map(Constant::Character).chain(reals).chain(others);
    let program =
        Program { code: constants.map(Instruction::Ldc).chain([Instruction::Stp]).collect(), ..Program::default() };
    assert_eq!(format!("{:?}", assembled(&listing(&program)).code), format!("{:?}", program.code));
}

#[test]
fn hand_written_notations_are_accepted() {
    let program = assembled(
        "top:LDC b t ; yes\n ldc c ''' \nldc c ';'\nldc c '\\n'\nldc s [ 1, 3..5 ]\nldc a nil\nujp 0\nujp top",
    );
    let texts: Vec<_> = program.code.iter().map(|instruction| program.text(instruction)).collect();
    assert_eq!(
        texts,
        ["ldc b true", "ldc c 39", "ldc c ';'", "ldc c 10", "ldc s [1,3..5]", "ldc a 0", "ujp 0", "ujp top"]
    );
    assert!(program.labels.iter().all(|label| label.address == 0));
}

#[test]
fn a_fragment_needs_neither_its_labels_nor_a_stop() {
    let fragment = assemble_fragment("answer.p", "fjp out\nldc i 1\nend:".to_owned()).unwrap();
    let addresses: Vec<_> = fragment.labels.iter().map(|label| label.address).collect();
    assert_eq!(addresses, [LabelDefinition::UNDEFINED, 2]);
}

#[test]
fn wrong_instructions() {
    insta::assert_snapshot!(rejection(
        "ldx i 1\nldc 5\nldc i\nadd b\nlda a 0 5\nlod i -1 5\nsto i 3\ncsp wrx\nwln\nloop\nldc i 1; add i\nlca \"open\nstp"
    ));
}

#[test]
fn wrong_labels() {
    insta::assert_snapshot!(rejection("again:\nujp agian\nagain:\n: ujp 9\nldc i 1"));
}

#[test]
fn wrong_directives() {
    insta::assert_snapshot!(rejection(
        "chv 1 0\nchv 0 2\nstp\n.checks some\n.standart iso\n.variants 0 cells 1..1 [1]"
    ));
}

#[test]
fn a_newer_format_is_the_only_complaint() {
    insta::assert_snapshot!(rejection("frob 1\nstp\n.format 2\n.novelty"));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let (_, errors) = assemble("test.p", "nonsense here\n".repeat(100)).unwrap_err();
    assert_eq!((errors.len(), errors[25].message.as_str()), (26, "75 more errors are not shown"));
}

#[test]
fn labels_at_one_address_keep_their_order_whichever_is_used_first() {
    let text = listing(&assembled("ujp l10\nl9:\nl10:\nstp\n"));
    assert!(text.contains("l9:\nl10:\n"), "{text}");
}
