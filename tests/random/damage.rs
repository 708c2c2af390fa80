//! Damaged input either runs or ends in a message. It never makes pascalc panic, crash or hang.

use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use pascalc::{Checks, CompileOptions, Engine, Program, Rejected, RunOptions, Severity};

use crate::for_each_seed;
use crate::generator::{Dialect, generate};
use crate::properties::compile;

const HUGE: [&str; 10] = [
    "0",
    "-1",
    "65536",
    "2147483647",
    "4294967296",
    "1152921504606846976",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999999",
    "1e308",
];

const SILENT: &str = "program silent; var a: array[1..5] of integer; i: integer;
    function sum(n: integer): integer; begin if n = 0 then sum := 0 else sum := n + sum(n - 1) end;
    begin for i := 1 to 5 do a[i] := sum(i) * 2 div 3 end.";

/// Drops a token, repeats it, swaps it with another, or puts an extreme number in its place.
fn damaged(text: &str, seed: u64) -> String {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    let mut pieces: Vec<&[u8]> = text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b)).collect();
    let those = |test: fn(&u8) -> bool| (0..pieces.len()).filter(|&at| test(&pieces[at][0])).collect::<Vec<_>>();
    let (tokens, numbers) = (those(u8::is_ascii_graphic), those(u8::is_ascii_digit));
    let mut random = Rng::with_seed(seed);
    for _ in 0..random.u8(1..=2) {
        let [at, other] = [(); 2].map(|()| *random.choice(&tokens).unwrap());
        let huge = random.choice(HUGE).unwrap().as_bytes();
        match random.u8(..7) {
            0 => pieces[at] = b" ",
            1 => pieces[at] = pieces[other],
            2 => pieces.swap(at, other),
            3 => pieces[at] = huge,
            _ => pieces[*random.choice(&numbers).unwrap_or(&at)] = huge,
        }
    }
    String::from_utf8(pieces.concat()).unwrap()
}

fn example(seed: u64) -> String {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pas"));
    paths.sort();
    std::fs::read_to_string(Rng::with_seed(!seed).choice(paths).unwrap()).unwrap()
}

/// Mostly an example, and now and then a generated program.
fn source(seed: u64) -> String {
    if seed.is_multiple_of(11) { generate(seed, Dialect::Extended, 1000) } else { example(seed) }
}

fn options(seed: u64) -> CompileOptions {
    CompileOptions::new()
        .checks([Checks::Bounds, Checks::All, Checks::None][seed as usize % 3])
        .optimize(seed.is_multiple_of(4))
}

fn assert_ends_well(loaded: Result<Program, Rejected>, seed: u64) {
    let engine = if seed.is_multiple_of(5) { Engine::Jit } else { Engine::Interpreter };
    let limits = RunOptions::new().engine(engine).max_steps(20_000).max_memory(1 << 20).max_output(1 << 20);
    match loaded.map(|program| program.run("5 3\n", &limits)) {
        Ok(outcome) => assert_eq!(outcome.status, if outcome.error.is_some() { 3 } else { 0 }),
        Err(rejected) => assert!(rejected.diagnostics.iter().any(|found| found.severity == Severity::Error)),
    }
}

#[test]
fn damaged_pascal() {
    let text_for = |seed| damaged(&source(seed), seed);
    for_each_seed("pascal", 150, text_for, |seed, text| {
        assert_ends_well(pascalc::compile("damaged.pas", text, &options(seed)), seed)
    });
}

#[test]
fn damaged_listings() {
    let text_for = |seed| {
        let listing = compile(&source(seed), &options(seed)).listing();
        // Damage to a comment is none, and an edited listing loses its debug table anyway.
        let lines =
            listing.lines().take_while(|line| !line.starts_with(".file")).filter(|line| !line.trim().starts_with(';'));
        damaged(&lines.collect::<Vec<_>>().join("\n"), seed)
    };
    for_each_seed("pcode", 150, text_for, |seed, text| assert_ends_well(pascalc::assemble("damaged.p", text), seed));
}

#[test]
fn damaged_files_of_the_course_machines() {
    let folder = tempfile::tempdir().unwrap();
    let pascalc = |text: &str, seed: u64, flags: &[&str]| {
        std::fs::write(folder.path().join("file"), text).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
        command.args(["file", "--machine", ["antwerp", "madrid", "kentucky", "uco"][seed as usize % 4]]).args(flags);
        command.current_dir(&folder).stdin(Stdio::null()).output().unwrap()
    };
    // No machine has all of Pascal. If this one cannot take the example, it gets a program that they all can.
    let text_for = |seed: u64| {
        let emitted = |source: &str| Some(pascalc(source, seed, &["--emit-pcode"])).filter(|run| run.status.success());
        let run = emitted(&example(seed)).or_else(|| emitted(SILENT)).expect("every machine takes it");
        damaged(&String::from_utf8_lossy(&run.stdout), seed)
    };
    for_each_seed("course", 60, text_for, |seed, text| {
        let run = pascalc(text, seed, &["--run", "--max-steps=20000", "--max-memory=1M"]);
        let message = String::from_utf8_lossy(&run.stderr);
        let has_ended_well = match run.status.code() {
            Some(1 | 3) => message.contains("error["),
            status => status == Some(0),
        };
        assert!(has_ended_well, "{}: {message}", run.status);
    });
}
