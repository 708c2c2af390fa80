//! `cargo bench --bench compare`: times pascalc beside Free Pascal, which must be installed as `fpc`.
//!
//! Words after `--` choose programs by name, or `start` for the table of start-up times.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const PASCALC: &str = env!("CARGO_BIN_EXE_pascalc");

/// Each figure is the least of so many runs, which alternate between the things compared.
const RUNS: usize = 5;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|word| word == name);
    let scratch = tempfile::tempdir().expect("a temporary directory can be made");
    std::env::set_current_dir(&scratch).expect("it can be entered");

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut programs: Vec<PathBuf> =
        folder.read_dir().expect("the programs exist").flatten().map(|entry| entry.path()).collect();
    programs.retain(|program| is_wanted(&name_of(program)));
    programs.sort();
    if !programs.is_empty() {
        compare_speed(&programs);
    }
    if is_wanted("start") {
        compare_start();
    }
}

fn compare_speed(programs: &[PathBuf]) {
    println!("| Program | Free Pascal, s | pascalc, s | Ratio | Interpreter, s | Ratio |\n|---|--:|--:|--:|--:|--:|");
    let mut logarithms = [0.0; 2];
    for program in programs {
        free_pascal(program);
        let [theirs, auto, interpreter] =
            least_times([&|| executable(program), &|| pascalc(program, "auto"), &|| pascalc(program, "interpreter")]);
        let ratios = [auto / theirs, interpreter / theirs];
        println!(
            "| {} | {theirs:.3} | {auto:.3} | {:.2} | {interpreter:.2} | {:.1} |",
            name_of(program),
            ratios[0],
            ratios[1]
        );
        logarithms = [0, 1].map(|column| logarithms[column] + ratios[column].ln());
    }
    let [auto, interpreter] = logarithms.map(|sum| (sum / programs.len() as f64).exp());
    println!("| Geometric mean | | | {auto:.2} | | {interpreter:.1} |\n");
}

/// From source to result, for programs that do little.
fn compare_start() {
    println!("| Lines | Free Pascal, ms | pascalc, ms | Ratio |\n|--:|--:|--:|--:|");
    for lines in [40, 11_000, 110_000] {
        let program = Path::new("long.pas");
        std::fs::write(program, long_program(lines)).expect("the program can be written");
        let both_steps = || {
            free_pascal(program);
            executable(program)
        };
        let [theirs, ours] = least_times([&both_steps, &|| pascalc(program, "auto")]);
        println!("| {lines} | {:.1} | {:.1} | {:.3} |", theirs * 1e3, ours * 1e3, ours / theirs);
    }
}

/// A program of about so many lines, in functions that are each called once.
fn long_program(lines: usize) -> String {
    let count = lines / 11;
    let mut text = String::from("program long;\nvar total: integer; table: array [0..9] of integer;\n");
    for number in 0..count {
        let _ = writeln!(
            text,
            "function step{number}(n: integer): integer;\nvar i, sum: integer;\nbegin\n  sum := {number};
  for i := 0 to 9 do\n    if odd(i + n) then sum := sum + table[i] * 3\n    else table[i] := (sum + i) mod 97;
  step{number} := sum mod 1000\nend;\n"
        );
    }
    // Free Pascal refuses a routine with very many calls, so they come in groups.
    let numbers: Vec<usize> = (0..count).collect();
    let mut main = String::from("begin\n  total := 0;\n");
    for (group, numbers) in numbers.chunks(100).enumerate() {
        let calls: String = numbers.iter().map(|number| format!("  total := step{number}(total);\n")).collect();
        let _ = writeln!(text, "procedure group{group};\nbegin\n{calls}end;");
        let _ = writeln!(main, "  group{group};");
    }
    text + &main + "  writeln(total)\nend.\n"
}

/// The least time in seconds that each job takes. All must give the same output.
fn least_times<const N: usize>(jobs: [&dyn Fn() -> Vec<u8>; N]) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    let mut expected = None;
    for _ in 0..RUNS {
        for (job, least) in jobs.iter().zip(&mut least) {
            let start = Instant::now();
            let output = job();
            *least = least.min(start.elapsed().as_secs_f64());
            assert!(*expected.get_or_insert_with(|| output.clone()) == output, "the outputs differ");
        }
    }
    least
}

fn free_pascal(program: &Path) {
    output_of(Command::new("fpc").args(["-Mobjfpc", "-O2", "-Cr", "-Co", "-v0", "-FE."]).arg(program));
}

fn executable(program: &Path) -> Vec<u8> {
    output_of(&mut Command::new(Path::new(".").join(name_of(program))))
}

fn pascalc(program: &Path, engine: &str) -> Vec<u8> {
    output_of(Command::new(PASCALC).arg(program).args(["--run", "--engine", engine]))
}

fn output_of(command: &mut Command) -> Vec<u8> {
    let output =
        command.stdin(Stdio::null()).output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?} failed: {output:?}");
    output.stdout
}

fn name_of(program: &Path) -> String {
    program.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
