//! `--stats`: what a run took, and the time of each phase.

use std::io::Write;
use std::time::Duration;

use super::flags::{Flags, Format};
use crate::vm::Statistics;

/// The phases so far, each with its name.
pub type Phases = Vec<(&'static str, Duration)>;

/// The rows of a run. Its time includes that of compiling to machine code, which is taken out.
pub fn report(flags: &Flags, mut phases: Phases, run: Option<(&Statistics, Duration)>) {
    let mut rows = Vec::new();
    if let Some((Statistics { steps, peak_stack, peak_heap, compilation, .. }, time)) = run {
        rows.extend([
            ("steps", *steps, ""),
            ("peak stack", *peak_stack, " cells"),
            ("peak heap", *peak_heap, " cells"),
        ]);
        if !compilation.time.is_zero() {
            let remark = if compilation.is_impossible { " (this program stays in the interpreter)" } else { "" };
            rows.push(("pieces compiled", compilation.pieces as u64, remark));
            if compilation.refused > 0 {
                rows.push(("pieces refused", compilation.refused as u64, ""));
            }
            phases.push(("machine code", compilation.time));
        }
        phases.push(("run", time.saturating_sub(compilation.time)));
    }
    let milliseconds = |time: &Duration| time.as_secs_f64() * 1e3;
    let text: String = if flags.format == Format::Json {
        let key = |name: &str| name.replace(' ', "_");
        let counts = rows.iter().map(|(name, count, _)| (key(name), (*count).into()));
        let times = phases.iter().map(|(name, time)| (key(name) + "_ms", milliseconds(time).into()));
        format!("{}\n", serde_json::Value::Object(counts.chain(times).collect()))
    } else {
        let counts = rows.iter().map(|(name, count, unit)| format!("{name:<16}{count:>14}{unit}\n"));
        counts.chain(phases.iter().map(|(name, time)| format!("{name:<16}{:>14.3} ms\n", milliseconds(time)))).collect()
    };
    // If stderr is closed, there is nobody to tell.
    let _ = std::io::stderr().write_all(text.as_bytes());
}
