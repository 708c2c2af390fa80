//! The engines, `-O` and saved listings must all give what the interpreter gives for the source.

mod generator;

use std::path::Path;
use std::process::{Command, Stdio};

#[derive(Clone, Debug, PartialEq)]
struct Outcome {
    status: Option<i32>,
    output: String,
    messages: String,
}

/// Runs pascalc on a file, with flags that are separated by spaces.
fn pascalc(file: &Path, flags: &str) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
    command.current_dir(file.parent().unwrap()).arg(file.file_name().unwrap()).args(flags.split_whitespace());
    let done = command.stdin(Stdio::null()).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: done.status.code(), output: text(&done.stdout), messages: text(&done.stderr) }
}

/// A file that lasts as long as this value.
struct Scratch(std::path::PathBuf, tempfile::TempDir);

impl Scratch {
    fn new(name: &str, text: &str) -> Scratch {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        Scratch(path, folder)
    }

    fn listing(&self) -> Scratch {
        assert_eq!(pascalc(&self.0, "--emit-pcode -o out.p").status, Some(0));
        Scratch::new("saved.p", &std::fs::read_to_string(self.1.path().join("out.p")).unwrap())
    }

    /// What every engine gives. `--stats` adds the counts, without the times.
    fn run(&self, flags: &str) -> Outcome {
        let [interpreted, others @ ..] = ["interpreter", "jit", "auto"].map(|engine| {
            let outcome = pascalc(&self.0, &format!("--run --engine {engine} {flags}"));
            let is_common = |line: &&str| !line.ends_with(" ms") && !line.starts_with("pieces");
            Outcome {
                messages: outcome.messages.lines().filter(is_common).map(|line| format!("{line}\n")).collect(),
                ..outcome
            }
        });
        for other in others {
            assert_eq!(interpreted, other, "with `{flags}`:\n{}", std::fs::read_to_string(&self.0).unwrap());
        }
        interpreted
    }
}

impl Outcome {
    /// The run-time error, without the compiler's warnings before it.
    fn error(&self) -> &str {
        self.messages.find("error[").map_or("", |start| &self.messages[start..])
    }

    fn statistic(&self, name: &str) -> u64 {
        let line = self.messages.lines().find_map(|line| line.strip_prefix(name)).expect("--stats has this row");
        line.split_whitespace().next().unwrap().parse().unwrap()
    }
}

fn program(text: &str) -> Scratch {
    Scratch::new("test.pas", text)
}

/// `SEEDS=100..5000 cargo test --release --test engines random` tries more.
#[test]
fn random_programs_run_alike() {
    let seeds = std::env::var("SEEDS").unwrap_or("0..3".to_owned());
    let (first, end) = seeds.split_once("..").expect("SEEDS is a range");
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        println!("seed {seed}");
        let source = program(&generator::program(seed));
        let plain = source.run("");
        assert!(matches!(plain.status, Some(0 | 3)), "{plain:?}");
        let listing = source.listing();
        let text = std::fs::read_to_string(&listing.0).unwrap();
        let bare = Scratch::new("bare.p", &text[..text.find(".file").unwrap()]);
        let other = match seed % 3 {
            0 => source.run("-O --stats"),
            1 => listing.run("--stats"),
            _ => bare.run("--stats"),
        };
        assert_eq!((plain.status, &plain.output), (other.status, &other.output));
        assert!(seed % 3 != 1 || other.error().starts_with(plain.error()));
    }
}

#[test]
fn an_error_deep_in_hot_code_has_its_value_line_and_callers() {
    let failed = program(
        "program hot; var a: array [1..20000] of integer; i: integer;
         function at(n: integer): integer; begin at := a[n] end;
         procedure visit(depth, n: integer); begin if depth > 0 then visit(depth - 1, n) else a[1] := at(n + 1) end;
         begin for i := 1 to 30000 do visit(2, i) end.",
    )
    .run("--stats");
    assert_eq!(failed.status, Some(3));
    assert!(["20001", "test.pas:2:", "visit"].iter().all(|part| failed.error().contains(part)), "{}", failed.error());
}

#[test]
fn each_kind_of_overflow_is_found_in_a_running_loop() {
    for (start, step) in [
        ("n := 9223372036854775807 - 9000", "n := n + 1"),
        ("n := -9223372036854775807 + 9000", "n := n - i div 5000"),
        ("n := 1", "n := n * (1 + i div 9000)"),
        ("n := -9223372036854775807 - 1", "m := n div (1 - 2 * (i div 9000))"),
        ("x := 1e300", "x := 1 / (1 / (x * (1 + i div 9000 * 1e9)))"),
        ("x := 1", "m := trunc(x * (i div 9000) * 1e19)"),
    ] {
        let text = format!("program p; var i, m, n: int64; x: real; begin {start}; for i := 1 to 20000 do {step} end.");
        assert_eq!(program(&text).run("--stats").status, Some(3), "{step}");
    }
}

#[test]
fn the_limit_of_steps_is_exact() {
    let endless = program(
        "program endless; var n: integer;
         function f(k: integer): integer; begin if k < 2 then f := k else f := f(k - 1) + f(k - 2) end;
         begin n := 0; while true do begin n := n + f(7); write(n mod 10) end end.",
    );
    for limit in [7, 300_000, 300_017, 1_000_003] {
        let stopped = endless.run(&format!("--stats --max-steps {limit}"));
        assert_eq!((stopped.status, stopped.statistic("steps")), (Some(3), limit));
    }
}

#[test]
fn recursion_may_go_as_deep_as_the_store_allows() {
    let deep = program(
        "program deep; function sum(n: integer): integer; begin if n = 0 then sum := 0 else sum := n + sum(n - 1) end;
         begin writeln(sum(100000)); writeln(sum(-1)) end.",
    )
    .run("--max-memory 16M");
    assert_eq!((deep.status, deep.output.as_str()), (Some(3), "5000050000\n"));
}

#[test]
fn memory_runs_out_at_the_same_place() {
    let leak = program(
        "program leak; var p: ^integer; n: integer;
         function next(k: integer): integer; var a, b: integer; begin a := k; b := 1; next := a + b end;
         begin n := 0; repeat new(p); n := next(n) until false end.",
    );
    assert_eq!(leak.run("--max-memory 256K --stats").status, Some(3));
}

#[test]
fn strings_in_registers_survive_collections() {
    let outcome = program(
        "program churn; var i, total: integer;
         function digits(n: integer): ansistring; begin if n = 0 then digits := '' else digits := digits(n div 10) + chr(48 + n mod 10) end;
         function both(const a: ansistring; n: integer): ansistring; begin both := a + digits(n) + a end;
         begin total := 0; for i := 1 to 9999 do total := total + ord(both(digits(i) + '-', i)[1]) - 48; writeln(total) end.",
    )
    .run("--max-memory 64K");
    assert_eq!(outcome.output, "49995\n");
}

#[test]
fn goto_leaves_compiled_frames_and_procedures_pass_as_parameters() {
    let outcome = program(
        "program jumps(output); label 1; var n, total: integer;
         function apply(function f(x: integer): integer; x: integer): integer; begin apply := f(x) + 1 end;
         procedure search(depth: integer);
           function add(x: integer): integer; begin add := x + depth end;
         begin total := total + apply(add, 1); if depth = 3 then goto 1; search(depth + 1) end;
         begin n := 0; total := 0; 1: n := n + 1; if n <= 3000 then search(1); writeln(total:1) end.",
    )
    .run("--std iso --checks bounds --stats");
    assert_eq!(outcome.output, "36000\n");
}

#[test]
fn a_wild_address_in_a_hot_loop_stays_inside_the_store() {
    for stride in ["1", "-1", "4611686018427387904"] {
        for access in ["ind i, pop", "ldc i 7, sto i", "ind s, sro s 6", "ldc a 6, mov 4", "movs 20, ujp 1"] {
            let code = format!(
                "ssp 40, sep 30, ldc a 4000, sro a 5, next:, ldo a 5, ldc i {stride}, ixa 1, dpl a, sro a 5, {access}, ujp next"
            );
            let outcome = Scratch::new("wild.p", &(code.replace(", ", "\n") + "\n.machine wilhelm"))
                .run("--max-memory 64K --max-steps 400000");
            assert_eq!(outcome.status, Some(3), "{code}");
        }
    }
}

#[test]
fn code_written_by_hand_may_keep_operands_across_jumps_and_read_used_ones() {
    let run = |code: &str| Scratch::new("hand.p", &(code.replace(", ", "\n") + "\n.machine wilhelm")).run("").output;
    // On one path the operand lies in the store, and on the other in a register.
    let joined = "ssp 7, sep 4, ldc i 4, ldo b 5, fjp on, ldc i 1, out i, ldc i 2, sro i 6, on:, out i, stp";
    assert_eq!(run(joined), "4");
    assert_eq!(run("ssp 5, sep 4, ldc i 1, ldc i 2, add i, pop, ldo i 6, out i, stp"), "2");
}

#[cfg(all(feature = "jit", any(target_arch = "x86_64", target_arch = "aarch64")))]
#[test]
fn only_what_is_hot_is_compiled() {
    let pieces = |rounds: u32| {
        let text = format!("program p; var i, n: integer; begin n := 0; for i := 1 to {rounds} do n := n + i end.");
        let outcome = pascalc(&program(&text).0, "--run --stats");
        outcome.messages.contains("pieces").then(|| outcome.statistic("pieces compiled"))
    };
    assert_eq!((pieces(100), pieces(100_000)), (None, Some(1)));
}

#[test]
fn a_listing_of_format_1_still_runs_with_its_source() {
    let outcome = Scratch::new("old.p", include_str!("format1.p")).run("");
    assert_eq!((outcome.status, outcome.output.as_str()), (Some(3), "red 2.5 grün\n"));
    assert!(outcome.error().contains("format1.pas:13:"), "{}", outcome.error());
}

#[test]
fn printing_an_assembled_listing_changes_nothing() {
    let saved = program(&generator::program(1)).listing();
    assert_eq!(std::fs::read_to_string(&saved.listing().0).unwrap(), std::fs::read_to_string(&saved.0).unwrap());
}

#[test]
fn an_edited_listing_runs_and_is_itself_the_place_of_an_error() {
    let saved = program("program p; var n: integer; begin n := 2; writeln(6 div n) end.").listing();
    let edited = |from: &str, to: &str| {
        Scratch::new("edited.p", &std::fs::read_to_string(&saved.0).unwrap().replacen(from, to, 1)).run("")
    };
    assert_eq!(edited("ldc i 2", "ldc i 3").output, "2\n");
    let failed = edited("ldc i 2", "ldc i 0");
    assert!(failed.error().contains("edited.p:") && !failed.error().contains("test.pas"), "{}", failed.error());
}
