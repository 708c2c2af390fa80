//! `--visualize`: one HTML file that replays a run.
//!
//! The page holds the program, a recording of what each step changed, and the script in `assets/`, which
//! only draws. It never executes an instruction, so it cannot disagree with the machine.

mod program;
mod recording;

use serde_json::json;

use super::outline::Outline;
use crate::source::render_text;
use crate::vm::Ending;
use crate::vm::observe::Machine;
use recording::Recording;

/// A longer run is cut.
const MOST_STEPS: usize = 200_000;

/// So is one that would make the page larger than this, in bytes.
const LARGEST_PAGE: usize = 9_800_000;

/// The room that the run gets however large the program is.
const LEAST_ROOM: usize = 2_000_000;

macro_rules! modules {
    ($($name:literal)+) => { &[$(include_str!(concat!("assets/", $name, ".js"))),+] };
}

/// Each module comes after those that it imports.
const MODULES: &[&str] = modules!(
    "dom" "program" "run" "cells" "heap" "narration" "layout" "picture"
    "source-pane" "derivation-pane" "code-pane" "store-pane" "notes-pane" "player" "timeline" "main"
);

pub struct Page {
    pub html: String,
    pub steps: usize,
    /// None if the run was cut.
    pub ending: Option<Ending>,
}

/// Runs the machine and makes the page. `take_output` gives what the program has written since it was last asked.
pub fn page(machine: &mut dyn Machine, outline: Option<&Outline>, take_output: &mut dyn FnMut() -> Vec<u8>) -> Page {
    let frame = include_str!("assets/page.html")
        .replace("/* style */", include_str!("assets/page.css"))
        .replace("/* script */", &script());
    let program = embeddable(&program::describe(machine, outline).to_string());
    let room = LARGEST_PAGE.saturating_sub(frame.len() + program.len()).max(LEAST_ROOM);

    let mut recording = Recording::start(machine, room);
    let mut ending = None;
    while ending.is_none() && recording.steps() < MOST_STEPS && !recording.is_full() {
        ending = recording.step(machine, take_output);
    }
    let outcome = match &ending {
        None => json!({ "kind": "cut" }),
        Some(Ending::Finished(status)) => json!({ "kind": "finished", "status": status }),
        Some(Ending::Failed(error)) => {
            json!({ "kind": "failed", "message": error.message, "report": render_text(error, &machine.debug().sources, false) })
        }
    };
    let steps = recording.steps();
    let run = embeddable(&recording.finish(&outcome));
    let html = frame.replacen("/* data */", &format!(r#"{{"program":{program},"run":{run}}}"#), 1);
    Page { html, steps, ending }
}

/// The modules as one, since a single file has nothing to import from. Their top-level names are distinct.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// JSON that cannot end the `<script>` element around it, whatever its strings hold.
fn embeddable(json: &str) -> String {
    json.replace('<', r"\u003c")
}
