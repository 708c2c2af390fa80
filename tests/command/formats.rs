//! Listings that earlier releases wrote must still run. Never regenerate a sample: add one for each new version.
//!
//! The sample of a typed file is in `tests/runtime`.

use crate::{Folder, HELLO, assert_ends};

const VERSION_1: &str = include_str!("listing-version-1.p");

#[test]
fn a_listing_of_version_1_runs_and_keeps_its_source_for_messages() {
    let folder = Folder::with("");
    folder.write("old.p", VERSION_1);
    for engine in ["interpreter", "jit"] {
        let run = folder.run(&format!("old.p --run --engine {engine}"));
        assert_eq!(String::from_utf8_lossy(&run.stdout), "circle 12.57\nsquare 9.00\nTRUE 30\n");
        assert_ends(&run, 3, "shapes.pas:");
    }
}

#[test]
fn the_current_version_has_a_sample_and_a_newer_one_is_refused() {
    let folder = Folder::with(HELLO);
    let listing = folder.output("prog.pas --emit-pcode");
    assert!(listing.contains("\n.format 1\n"), "add a sample of the new version");
    folder.write("new.p", &listing.replace(".format 1", ".format 2"));
    assert_ends(&folder.run("new.p --run"), 1, "newer");
}
