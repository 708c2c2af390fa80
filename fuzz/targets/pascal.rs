//! The front end. What it accepts must load again from its listing, and run alike from there.
#![no_main]

use pascalc::{Checks, CompileOptions, Engine, Standard};
use pascalc_fuzz::run;

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    // The length picks the options, so that every input stays a plain Pascal file.
    let (options, engine) = match source.len() % 8 {
        0 | 1 => (CompileOptions::new().standard(Standard::Iso), Engine::Interpreter),
        2 => (CompileOptions::new().checks(Checks::All), Engine::Interpreter),
        3 => (CompileOptions::new().optimize(true), Engine::Interpreter),
        4 => (CompileOptions::new(), Engine::Jit),
        _ => (CompileOptions::new(), Engine::Interpreter),
    };
    let Ok(program) = pascalc::compile("fuzz.pas", source, &options) else { return };
    let listing = program.listing();
    let reloaded = pascalc::assemble("fuzz.p", &listing).expect("the compiler's own listing loads");
    assert_eq!(reloaded.listing(), listing);
    assert_eq!(run(&program, Engine::Interpreter), run(&reloaded, engine));
});
