//! The assembler and both engines, on P-code that no compiler would write.
#![no_main]

use pascalc::Engine;
use pascalc_fuzz::run;

libfuzzer_sys::fuzz_target!(|listing: &[u8]| {
    let Ok(program) = pascalc::assemble("fuzz.p", listing) else { return };
    pascalc::assemble("again.p", program.listing()).expect("a printed listing loads");
    // Such code can look at the cells above SP, where the engines leave different things. So they may disagree.
    run(&program, Engine::Interpreter);
    run(&program, Engine::Jit);
});
