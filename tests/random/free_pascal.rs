//! Free Pascal as the oracle: a program prints the same with both compilers, and fails with both or with neither.

use std::process::Command;

use pascalc::{CompileOptions, RunOptions};

use crate::for_each_seed;
use crate::generator::{Dialect, generate};
use crate::properties::compile;

#[test]
#[ignore = "needs fpc"]
fn free_pascal_agrees() {
    let folder = tempfile::tempdir().unwrap();
    let (mut finished, mut failed, mut refused) = (0, 0, 0);
    let program_for = |seed| generate(seed, Dialect::FreePascal, if seed % 4 == 0 { 200_000 } else { 10_000 });
    for_each_seed("fpc", 200, program_for, |seed, source| {
        let ours = compile(source, &CompileOptions::new()).run("", &RunOptions::new());
        std::fs::write(folder.path().join("random.pas"), source).unwrap();
        let build =
            Command::new("fpc").args(["-v0", "-l-", "random.pas"]).current_dir(&folder).output().expect("fpc runs");
        if !build.status.success() {
            // It rejects a few correct programs, such as one with a constant that is out of range in dead code.
            let complaint = String::from_utf8_lossy(&build.stdout).lines().next().unwrap_or_default().to_owned();
            let line = complaint
                .split(['(', ','])
                .nth(1)
                .and_then(|number| source.lines().nth(number.parse::<usize>().ok()? - 1));
            println!("seed {seed}: {complaint}\n{}", line.unwrap_or_default());
            refused += 1;
            return;
        }
        let theirs = Command::new(folder.path().join("random")).output().unwrap();
        let [our_text, their_text] = [&ours.output, &theirs.stdout].map(|bytes| String::from_utf8_lossy(bytes));
        for (number, (ours, theirs)) in (1..).zip(our_text.lines().zip(their_text.lines())) {
            assert_eq!(ours, theirs, "line {number} of the output");
        }
        let their_error = String::from_utf8_lossy(&theirs.stderr);
        assert_eq!(ours.status == 0, theirs.status.success(), "{:?} against {their_error}", ours.error);
        assert_eq!(our_text.len(), their_text.len(), "the length of the output");
        *(if ours.status == 0 { &mut finished } else { &mut failed }) += 1;
    });
    println!("{finished} programs finished alike, {failed} failed alike, and fpc refused {refused}");
    assert!(refused * 10 < finished);
}
