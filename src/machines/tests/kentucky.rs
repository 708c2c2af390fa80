use super::*;

const KENTUCKY: Course = Course::Kentucky;

/// Numbers the lines, and puts them into a program with two variables.
pub fn program(code: &str) -> String {
    let mut address = 1;
    let all = format!("Prog 2 4|{code}|EndProg");
    let numbered = all.split('|').map(|line| {
        address += line.split(' ').count();
        format!("{:04} {line}", address - line.split(' ').count())
    });
    numbered.collect::<Vec<_>>().join("|")
}

#[track_caller]
fn prints(code: &str, input: &str, expected: &str) {
    assert_eq!(output(KENTUCKY, &program(code), input), expected, "in {code}");
}

#[test]
fn integers() {
    prints("I_Constant -7|I_Constant 2|I_Divide|I_Constant -7|I_Constant 2|I_Modulo|I_Write 2", "", "    -3     -1 \n");
    prints(
        "I_Constant 2|I_Constant 5|And|I_Constant 2|I_Constant 5|Or|I_Constant 3|Not|I_Write 3",
        "",
        "     5      2      0 \n",
    );
    prints(
        "I_Constant 1|I_Constant 2|Swap|I_GreaterEq|I_Constant 1|I_LessEq|I_Minus|I_Write 1|I_Write 0",
        "",
        "    -1 \n\n",
    );
}

#[test]
fn reals_are_single_and_never_trap() {
    prints("R_Constant 0.0625|R_Constant -1e-4|R_Constant 16777217.0|R_Write 3", "", " 0.062 -0.000 16777216.000 \n");
    prints(
        "R_Constant 1.0|R_Constant 0.0|R_Divide|R_Constant 0.0|R_Constant 0.0|R_Divide|R_Write 2",
        "",
        "   inf   -nan \n",
    );
    prints(
        "R_Constant 3e9|R_To_I|I_Constant 3|I_To_R|R_Minus|R_Constant 2|R_Less|I_Write 2",
        "",
        "-2147483648      1 \n",
    );
}

#[test]
fn reads_fill_the_deepest_address_first() {
    let both = "I_Variable 0 3|I_Variable 0 4|";
    let show = "|I_Variable 0 3|I_Value|I_Variable 0 4|I_Value|I_Write 2";
    prints(&format!("{both}I_Read 2{show}"), " 12 apples\nnone\n", "    12      0 \n");
    prints(&format!("{both}C_Read 2{show}"), "\n", "    10      0 \n");
    prints("R_Variable 0 3|R_Read 1|R_Variable 0 3|R_Value|R_Write 1", "2.5e\n", " 2.500 \n");
    let file = lines(&program("I_Variable 0 3|I_Read 1"));
    assert_eq!(run_with(KENTUCKY, file.as_bytes(), "1\n", Options::default()).0, "input-> ");
}

#[test]
fn jumps_go_as_on_the_real_machine() {
    for jump in [
        "I_Constant 0|Arrow 12",
        "I_Constant 0|R_Do 6",
        "I_Constant 3|Jr_if_True 6",
        "I_Constant 0|Jr 6",
        "I_Constant 0|Bar 12",
    ] {
        prints(&format!("{jump}|I_Constant 78|C_Write 1|I_Constant 89|C_Write 1"), "", "Y");
    }
}

#[test]
fn a_function_finds_its_arguments_below_its_frame() {
    let call = "I_Constant 0|I_Constant 21|Call 0 14|I_Write 1|EndProg|";
    let double = "I_Variable 0 -2|I_Variable 0 -1|I_Value|I_Constant 2|I_Multiply|R_Assign words:0.000000|EndPProc 1";
    prints(&format!("{call}{double}"), "", "    42 \n");
}

#[test]
fn a_procedure_may_pop_its_own_links() {
    prints("Call 0 10|I_Write 0|EndProg|I_Assign 1|EndProc", "", "\n");
}

#[test]
fn the_three_forms_are_one_program() {
    let words = [0, 22, 0, 4, 7, 12, 25, 69, 1, 10, 0, 0, 33];
    let binary: Vec<u8> = words.iter().flat_map(|word: &i32| word.to_le_bytes()).collect();
    let decimal: String = words.iter().map(|word| format!("{word}\r\n")).collect();
    let assembly = load(KENTUCKY, "test", &binary).ok().unwrap().to_file(Form::Text);
    assert!(assembly.ends_with(b"0009 EndProg\n0010 DATA 0\n0011 DATA 0\n0012 DATA 33\n"));
    for file in [&binary, decimal.as_bytes(), &assembly] {
        assert_eq!(run_with(KENTUCKY, file, "", QUIET), ("!".to_owned(), String::new()));
        assert_eq!(load(KENTUCKY, "test", file).ok().unwrap().to_file(Form::Binary), binary);
    }
}

#[test]
fn lines_may_come_in_any_order() {
    assert_eq!(output(KENTUCKY, "9 ENDPROG # last||  1 prog varlen:0 addr:7|7 i_write words:0", ""), "\n");
}

#[test]
fn the_machine_has_its_own_words_for_two_errors() {
    let printed = |code| run_with(KENTUCKY, lines(&program(code)).as_bytes(), "", Options::default()).0;
    assert_eq!(printed("Fi 7"), "If statement fails at line 7.\n");
    assert_eq!(printed("I_Variable 0 3|I_Constant 3|Index 2 9"), "Array bound error at line 9.\nx is 3\n");
}

#[test]
fn errors() {
    let faults = [
        "Fi 7",
        "Call 0 4",
        "I_Constant -1|I_Value",
        "Jmp 5000",
        "EndProc",
        "I_Write 3",
        "I_Constant 1|I_Constant 0|I_Modulo",
    ];
    let faults = faults.map(program);
    let files = [
        "1 Prog 0 4|4 I_Ad|5 Do 3|Swap|7 I_Constant x|8 DATA",
        "22|0|3|10",
        "0|22|0|4|ten",
        "1 Prog 0 4|4 I_Write|9 EndProg",
    ];
    let all: Vec<&str> = files.into_iter().chain(faults.iter().map(String::as_str)).collect();
    insta::assert_snapshot!(messages(KENTUCKY, &all));
}
