use super::*;

const ANTWERP: Course = Course::Antwerp;

#[track_caller]
fn prints(code: &str, input: &str, expected: &str) {
    assert_eq!(output(ANTWERP, &format!("{code}|hlt"), input), expected, "in {code}");
}

#[test]
fn arithmetic_is_that_of_cpp() {
    prints("ldc i -7|ldc i 2|div i|out i", "", "-3");
    prints("ldc i 2147483647|inc i 1|out i", "", "-2147483648");
    prints("ldc i 99999999999|neg i|out i", "", "-2147483647");
    prints("ldc i 65536|dpl i|mul i|out i", "", "0");
    prints("ldc r 1.5|inc r 2|dec r 1|neg r|ldc r 0.5|sub r|out r", "", "-3");
    prints("ldc c 127|inc c 1|ldc c 0|les c|out b", "", "t");
    prints("ldc b t|inc b 1|out b|ldc b t|dec b 1|out b|ldc b f|ldc b t|les b|not|out b", "", "tff");
    prints("ldc i 1|ldc i 2|leq i|ldc r 1.0|ldc r 2.0|geq r|or|ldc a 3|ldc a 4|neq a|and|out b", "", "t");
}

#[test]
fn conversions_are_those_of_cpp() {
    prints("ldc r 0.5|conv r b|out b|ldc i 256|conv i b|out b", "", "tt");
    prints("ldc c 200|conv c i|out i|ldc i 321|conv i c|out c", "", "-56A");
    prints("ldc r -2.9|conv r i|out i|ldc r 3000000000.0|conv r i|out i", "", "-2-2147483648");
    prints("ldc b t|conv b r|out r|ldc i -4|conv i a|out a", "", "1-4");
}

#[test]
fn reals_are_written_as_by_printf() {
    let reals = [("3.0", "3"), ("-0.0", "-0"), ("1234567.0", "1.23457e+06"), ("0.00001234", "1.234e-05")];
    for (literal, text) in
        reals.into_iter().chain([("0.0001", "0.0001"), ("999999.5", "1e+06"), ("100000.0", "100000")])
    {
        prints(&format!("ldc r {literal}|out r"), "", text);
    }
    prints("ldc r 2.5|ldc i 0|out r i|ldc r 25.0|out r", "", "22e+01");
    prints("ldc r 0.5|ldc i 2|out r i|ldc r 123.456|out r", "", "0.501.2e+02");
    prints("ldc r 0.5|ldc i -1|out r i", "", "0.500000");
    assert_eq!(output(ANTWERP, "ldc r 0.5|ldc i 70000|out r i|hlt", "").len(), 70_002);
}

#[test]
fn reading_skips_white_space_and_fails_silently() {
    prints("in i|out i|in c|out c|in r|out r|in b|out b", " -12\n x .5e1 0", "-12x5f");
    prints("in i|out i|in i|out i", "99999999999 7", "21474836470");
    prints("in b|out b|in c|conv c i|out i", "t", "f0");
    prints("in b|out b|in i|out i", "2 5", "t0");
}

#[test]
fn characters_have_every_spelling() {
    prints(r"ldc c '''|out c|ldc c '\'|out c|ldc c ';'|out c|ldc c '\t'|out c|ldc c 321|out c", "", "'\\;\tA");
}

#[test]
fn harmless_layout_is_accepted() {
    assert_eq!(
        output(ANTWERP, "\u{feff}  start: ldc i 1 \r\n \t\r\n\tout\ti ; one\r\n.machine antwerp\r\nhlt", ""),
        "1"
    );
}

#[test]
fn the_banner_counts_all_but_conversions_from_real() {
    let (output, _) = run_with(ANTWERP, lines("ldc r 1.5|conv r i|conv i c|hlt").as_bytes(), "", Options::default());
    assert_eq!(output, "\n--> Execution time: 3\n\n");
}

#[test]
fn stray_characters_are_printed_while_loading() {
    let file = lines(r"ujp _x|_x:|ldc c '\0'|conv c i|out i|ldc c '\''|out c|hlt");
    assert!(run_with(ANTWERP, file.as_bytes(), "", Options::default()).0.starts_with(r"__'\''\0'"));
}

#[test]
fn the_heap_lies_below_zero() {
    let block = "ssp 6|ldc a 5|ldc i 2|new|";
    prints(&format!("{block}ldo a 5|out a|ldc a 5|ldc i 3|new|ldo a 5|out a"), "", "-2-5");
    prints(&format!("{block}ldc i 7|sro i -2|ldc a -1|ldc i 8|sto i|ldo a 5|movs 2|sub i|out i"), "", "-1");
}

#[test]
fn a_formal_procedure_is_entered_past_its_address() {
    let callee = "ujp main|double:|ent 2 6|lod i 0 5|lod i 1 7|mul i|str i 0 0|retf|";
    let main = "main:|ssp 8|ldc a 0|sro a 5|lda 0 0|sro a 6|ldc i 2|sro i 7|mstf 0 5|ldc i 21|smp 1|cupi 0 5|out i";
    prints(&format!("{callee}{main}"), "", "42");
}

#[test]
fn an_array_is_copied_and_indexed_through_its_descriptor() {
    let call = "ssp 2|ldc i 10|sro i 0|ldc i 20|sro i 1|mst 0|ldc a -3|ldc i 2|ldc i 3|cup 3 copy|ldo i 1|out i|hlt|";
    let element = "lda 0 5|dpl a|ind a|ldc i 1|ldd 2|add i|ixa 1|sli a|";
    prints(&format!("{call}copy:|ssp 8|movd 5|{element}dpl a|ind i|out i|ldc i 0|sto i|retp"), "", "2020");
}

#[test]
fn an_indexed_jump_counts_instructions() {
    prints("ldc i 2|chk 0 2|ixj table|table:|ujp no|; a comment|no:|hlt|ldc c 'y'|out c", "", "y");
}

#[test]
fn load_errors() {
    let all = "ldc r 1|add|ldc b true|HLT|stp|in a|lda a 0 5|l:|l:|ujp add|ldc c 'é'|ldc i 1 2|ujp 7";
    insta::assert_snapshot!(messages(ANTWERP, &[all, "; nothing", "ldc i 1|dpl i|mod|ujp $on|on:|hlt|ujp of"]));
}

#[test]
fn run_time_errors() {
    insta::assert_snapshot!(messages(
        ANTWERP,
        &[
            "ldc i 1|ldc r 2.5|add i|hlt",
            "ldc i 1|add i|hlt",
            "ssp 6|lod i 0 5|hlt",
            "ssp 6|ldc c 'x'|sro c 5|ldo i 5|hlt",
            "ssp 5|lda 0 5|ldc i 1|sto i|hlt",
            "ssp 6|lod i 1 5|hlt",
            "ldc i 9|ixj l|l:|hlt",
            "ujp nowhere|hlt",
            "ldc i 1",
            "ldc r 1.0|ldc r 0.0|div r|hlt",
            "ldc i -2147483648|ldc i -1|div i|hlt",
            "ldc i 1|ldc i 1|ent 0 1|hlt",
            "mst 0|cup 0 p|hlt|p:|ldc i 1|str i 0 4|retp",
            "mst 0|ldc i 3|cup 1 down|hlt|down:|mst 1|lod i 0 5|dec i 1|chk 0 9|cup 1 down|retp",
            "ldc i 0|chk 1 0|hlt",
            "l:|ujp l",
            "ssp 2000000000|hlt",
        ]
    ));
}

#[test]
fn a_failed_step_changes_nothing() {
    let loaded = load(ANTWERP, "test", lines("ssp 1|ldc a 0|ldc i 2|sto i|ldc a 0|movs 9").as_bytes()).ok().unwrap();
    let mut machine = loaded.start(Host::new(&b""[..], Vec::new()), QUIET);
    assert!((0..4).all(|_| machine.step().is_none()));
    assert_eq!(machine.written(), [(0, crate::vm::observe::Cell::Empty)]);
    machine.step();
    let before = machine.registers();
    assert!(matches!(machine.step(), Some(Ending::Failed(_))));
    assert_eq!((machine.registers(), machine.cell(1)), (before, crate::vm::observe::Cell::Address(0)));
}
