//! Each version of a format keeps a sample, which is never regenerated: `tests/engines/format1.p` for listings,
//! and `tests/runtime/stock-version-1.dat` for typed files.

use crate::{Folder, HELLO, assert_ends};

#[test]
fn the_current_version_has_a_sample_and_a_newer_one_is_refused() {
    let folder = Folder::with(HELLO);
    let listing = folder.output("prog.pas --emit-pcode");
    assert!(listing.contains("\n.format 1\n"), "add a sample of the new version");
    folder.write("new.p", &listing.replace(".format 1", ".format 2"));
    assert_ends(&folder.run("new.p --run"), 1, "newer");
}
