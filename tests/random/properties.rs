//! Every way of running a program gives the same output, the same error and the same status.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use pascalc::{Checks, CompileOptions, Engine, Outcome, Program, RunOptions, Standard};

use crate::for_each_seed;
use crate::generator::{Dialect, generate};

/// Enough for the longer loops to get hot and be compiled in the middle of the run.
const WORK: u64 = 200_000;

fn dialect(seed: u64) -> Dialect {
    [Dialect::Iso, Dialect::Extended, Dialect::Extended, Dialect::FreePascal][seed as usize % 4]
}

fn options(seed: u64) -> CompileOptions {
    let standard = if dialect(seed) == Dialect::Iso { Standard::Iso } else { Standard::Extended };
    CompileOptions::new().standard(standard).checks(Checks::Bounds)
}

pub fn compile(source: &str, options: &CompileOptions) -> Program {
    pascalc::compile("random.pas", source, options).unwrap_or_else(|rejected| panic!("{rejected}"))
}

/// The store is small, so that the collector has to run.
fn on(engine: Engine) -> RunOptions {
    RunOptions::new().engine(engine).max_memory(16 << 20)
}

#[track_caller]
fn assert_same(way: &str, found: &Outcome, expected: &Outcome) {
    let shown = |outcome: &Outcome| {
        let error = outcome.error.as_ref().map(ToString::to_string).unwrap_or_default();
        format!("{}{error}status {}", String::from_utf8_lossy(&outcome.output), outcome.status)
    };
    let (found, expected) = (shown(found), shown(expected));
    let common = found.lines().zip(expected.lines()).take_while(|(found, expected)| found == expected).count();
    let rest = |text: &str| text.lines().skip(common).take(12).collect::<Vec<_>>().join("\n");
    assert!(found == expected, "{way} gives\n{}\nin place of\n{}", rest(&found), rest(&expected));
}

#[test]
fn all_ways_of_running_agree() {
    let mut endings = BTreeMap::<_, u32>::new();
    let program_for = |seed| generate(seed, dialect(seed), if seed % 3 == 0 { WORK } else { WORK / 20 });
    for_each_seed("agree", 12, program_for, |seed, source| {
        let program = compile(source, &options(seed));
        let expected = program.run("", &on(Engine::Interpreter).max_steps(10_000 * WORK));
        let ending = expected.error.as_ref().map_or("done", |error| error.code);
        *endings.entry(ending).or_default() += 1;
        assert_ne!(ending, "step-limit", "the generator's programs end");

        let check = |way, program: &Program, engine| assert_same(way, &program.run("", &on(engine)), &expected);
        check("the default engine", &program, Engine::Auto);
        check("the compiled engine", &program, Engine::Jit);
        let optimized = compile(source, &options(seed).optimize(true));
        check("-O", &optimized, Engine::Interpreter);
        check("-O, reloaded and compiled", &reload(&optimized), Engine::Jit);
        check("the reloaded listing", &reload(&program), Engine::Interpreter);
        if ending == "done" {
            let listing = program.listing();
            let bare = pascalc::assemble("bare.p", &listing[..listing.find("\n.file").unwrap()]).unwrap();
            check("the listing without its debug table", &bare, Engine::Auto);
            check("--checks none", &compile(source, &options(seed).checks(Checks::None)), Engine::Auto);
        }
        let checked = reload(&compile(source, &options(seed).checks(Checks::All))).run("", &on(Engine::Auto));
        if checked.error.as_ref().is_some_and(|error| error.code == "no-case") && ending != "no-case" {
            // This is the one error that a reckless program makes and only these checks find.
            assert!(expected.output.starts_with(&checked.output));
        } else {
            assert_same("--checks all", &checked, &expected);
        }
    });
    println!("endings: {endings:?}");
    assert!(endings.len() > 1 && endings["done"] * 2 > endings.values().sum(), "most programs finish, and some fail");
}

fn reload(program: &Program) -> Program {
    pascalc::assemble("random.p", program.listing()).unwrap_or_else(|rejected| panic!("{rejected}"))
}

#[test]
fn the_engines_stop_at_the_same_step() {
    let program_for = |seed| generate(seed, dialect(seed), WORK / 20);
    for_each_seed("steps", 4, program_for, |seed, source| {
        let (program, steps) = (compile(source, &options(seed)), fastrand::Rng::with_seed(seed).u64(1..30_000));
        let [interpreted, compiled] =
            [Engine::Interpreter, Engine::Jit].map(|engine| program.run("", &on(engine).max_steps(steps)));
        assert_same("the compiled engine", &compiled, &interpreted);
    });
}

#[test]
fn a_listing_assembles_to_itself() {
    let program_for = |seed| generate(seed, dialect(seed), WORK);
    for_each_seed("listing", 15, program_for, |seed, source| {
        let checks = [Checks::None, Checks::Bounds, Checks::All][seed as usize % 3];
        let program = compile(source, &options(seed).checks(checks).optimize(seed % 5 == 0));
        assert!(reload(&program).listing() == program.listing());
    });
}

/// Watches SP and EP in the trace. Only while a frame is being set up, before its `sep`, may SP be the higher.
#[test]
fn the_stack_stays_within_what_sep_promised() {
    let program_for = |seed| generate(seed, dialect(seed), 4000);
    for_each_seed("sep", 6, program_for, |seed, source| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
        command.args(["-", "--trace", "--format=json", "--max-steps=15000"]);
        command.args(["--std", if dialect(seed) == Dialect::Iso { "iso" } else { "extended" }]);
        command.args(["--checks", ["none", "bounds", "all"][seed as usize % 3]]).args((seed % 5 == 0).then_some("-O"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
        let trace = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();

        let (mut is_promised, mut steps_checked) = (false, 0);
        for step in trace.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
            let Some(instruction) = step["instruction"].as_str() else { continue };
            is_promised = (is_promised || instruction.starts_with("sep")) && !instruction.starts_with("cup");
            assert!(!is_promised || step["sp"].as_i64().unwrap() <= step["ep"].as_i64().unwrap(), "{step}");
            steps_checked += u32::from(is_promised);
        }
        assert!(steps_checked > 50, "{trace}");
    });
}
