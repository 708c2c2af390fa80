//! Properties that hold for every program, tried on random ones.
//!
//! `SEEDS=100..5000` tries those seeds in place of the usual few. A program that fails is saved in `target/tmp`.

mod damage;
mod free_pascal;
mod generator;
mod properties;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

/// Checks the text that each seed gives, and fails at the end if any check did.
fn for_each_seed(name: &str, usual: u64, mut text_for: impl FnMut(u64) -> String, mut check: impl FnMut(u64, &str)) {
    let mut failed = Vec::new();
    for seed in seeds(usual) {
        let text = text_for(seed);
        if catch_unwind(AssertUnwindSafe(|| check(seed, &text))).is_err() {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{seed}"));
            std::fs::write(&path, text).unwrap();
            eprintln!("seed {seed} failed: see {}", path.display());
            failed.push(seed);
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else { return 0..usual };
    let bounds = range.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    bounds.expect("SEEDS is a range such as 100..5000")
}
