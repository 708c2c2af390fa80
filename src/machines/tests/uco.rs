use super::*;

const UCO: Course = Course::Uco;

/// Puts the code into a main program with two variables.
pub fn program(code: &str) -> String {
    format!("L1 ent sp L2|{code}|rtn p|#define L2 6|mst 0|cup 0 L1|stp")
}

#[track_caller]
fn prints(code: &str, input: &str, expected: &str) {
    assert_eq!(output(UCO, &program(code), input), expected, "in {code}");
}

#[test]
fn arithmetic() {
    prints("ldc i -7 ldc i 2 dvi ldc i -7 ldc i 2 mod ldc i 3 ngi abi sqi inc dec i csp wln", "", "-3-19\n");
    prints("ldc i 1 ldc r 0.5 flo sbr ngr abr sqr ldc i 2 dvr csp wln", "", "0.125\n");
    prints("ldc r 2.5 rnd ldc r -2.9 trc ldc i 16 sqt ldc r 0e0 csp exp csp ln csp wln", "", "3-24.00.0\n");
    prints("ldc c 'a' inc c ord chr ldc b 1 ldc b 1 xor not ldc b 0 ior ldc b 1 and csp wln", "", "btrue\n");
    prints(
        "ldc s 'ab' ldc s 'b' les s ldc i 2 ldc r 2.0 equ r ldc c 'a' ldc c 'b' geq c csp wln",
        "",
        "truetruefalse\n",
    );
}

#[test]
fn sets() {
    prints("ldc i 1 sgs ldc i 63 sgs uni ldc i 1 sgs cmp ntr csp wrt", "", "[63]");
    prints("ldc i 5 ldc i 5 sgs ldc i 6 sgs dif inn ldc i 64 lvt 0 5 cmp inn csp wln", "", "truefalse\n");
    prints("lvt 0 5 ldc i 1 sgs leq t ldc i 2 sgs ldc i 1 sgs leq t csp wln", "", "truefalse\n");
}

#[test]
fn the_arguments_of_a_write_are_counted() {
    prints(
        "ldc i 7 csp wri ldc i 7 ldc i 3 csp wri ldc c ', ' csp wrc ldc s 'don''t' csp wrs csp wln",
        "",
        "7  7, don't\n",
    );
    prints("ldc r 3.14159 ldc i 6 ldc i 2 csp wrf ldc r 1500 ldc i 9 ldc i 1 csp wre", "", "  3.14  1.5e+03");
}

#[test]
fn reading() {
    let read = |procedure: &str, load: &str| format!("lda 0 5 csp {procedure} {load} 0 5 csp wln");
    let all = [read("rdi", "lvi"), read("rdc", "lvc"), read("rdr", "lvr"), "csp rln".to_owned(), read("rdb", "lvb")];
    prints(&all.join(" "), " 12x 2.5 rest\nTRUE", "12\nx\n2.5\ntrue\n");
}

#[test]
fn jumps_and_arrays() {
    prints("ldc i 1 xjp L3 L3 ujp L4 ldc b 1 tjp L5 L4 stp L5 ldc c 'y' csp wrc", "", "y");
    prints("lda 0 3 ldc i 1 ixa 3 ldc i 9 sti r lda 0 6 ind r lvi 0 5 csp wln", "", "9.00\n");
}

#[test]
fn rtn_u_leaves_a_result_only_if_one_was_set() {
    let routines = "L3 ent sp 4 lda 0 0 ldc i 8 sti i rtn u L4 ent sp 4 rtn u ";
    assert_eq!(output(UCO, &(routines.to_owned() + &program("mst 0 cup 0 L3 mst 0 cup 0 L4 csp wln")), ""), "8\n");
}

#[test]
fn a_numbered_listing_has_comments_after_its_operands() {
    let listing = "iaddr\tP-Code\tOperand 1\tOperand 2\tComment|0\tent\tsp\t5\tThe routine's start|1\tlvi\t0\t5\tIts 1 variable\
                   |2 inc   Add 1|3 CSP wri|4 rtn p Back|5 mst 0|6 cup 0 0 Call {it|7 stp";
    assert_eq!(output(UCO, listing, ""), "1");
}

#[test]
fn errors() {
    let faults = [
        "lvi 0 5|csp rdi",
        "ldc i 1|ldc r 2.0|adi",
        "ldc i 1|adi",
        "lda 0 5|csp rdi",
        "ldc i -1|sqt",
        "mst 0|cup 0 L1",
    ];
    let faults = faults.map(program);
    let files = ["L1 ent pc 4|addi|ldc s 'open|fjp L9|L1|csp write|#define L3|ldc i 1 2"];
    let all: Vec<&str> = files.into_iter().chain(faults.iter().map(String::as_str)).collect();
    insta::assert_snapshot!(messages(UCO, &all));
}
