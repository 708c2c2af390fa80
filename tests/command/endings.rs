//! Files that cannot be read or written. Ctrl-C is tested with a terminal, in `tests/runtime`.

use std::fs;

use crate::{Folder, HELLO, assert_ends};

const ENDLESS: &str = "begin while true do writeln('again') end.";
const RESULTS: [&str; 4] = ["--emit-pcode", "--emit-symbols", "--emit-ast", "--explain"];

#[test]
fn a_directory_or_a_missing_file_is_refused_wherever_it_is_named() {
    let folder = Folder::with(HELLO);
    fs::create_dir(folder.0.path().join("folder")).unwrap();
    let uses = ["", "prog.pas --run --input", "prog.pas --compare", "prog.pas --emit-pcode -o", "prog.pas --visualize"];
    for arguments in uses {
        assert_ends(&folder.run(&format!("{arguments} folder")), 2, "`folder`");
        assert_ends(&folder.run(&format!("{arguments} nowhere/file")), 2, "there is no such");
    }
    assert_ends(&folder.run("prog.pas --run --allow-dir nowhere"), 2, "there is no such directory");
    assert_eq!(folder.names(), ["folder", "prog.pas"]);
}

#[cfg(unix)]
#[test]
fn an_unreadable_file_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(HELLO);
    symlink("circle.pas", folder.0.path().join("circle.pas")).unwrap();
    assert_ends(&folder.run("circle.pas"), 2, "cannot read `circle.pas`");

    let source = folder.0.path().join("prog.pas");
    fs::set_permissions(&source, fs::Permissions::from_mode(0o000)).unwrap();
    // The superuser reads it all the same.
    if fs::read(&source).is_err() {
        assert_ends(&folder.run("prog.pas"), 2, "permission is denied");
    }
}

#[test]
fn a_result_never_overwrites_what_the_run_reads() {
    const UNIT: &str = "unit tools; interface implementation end.";
    const PROGRAM: &str = "uses tools; begin {$I body.inc} end.";
    let files = [("prog.pas", PROGRAM), ("tools.pas", UNIT), ("body.inc", "writeln"), ("data", "1")];
    let folder = Folder::with("");
    files.iter().for_each(|(name, text)| folder.write(name, text));
    for flags in RESULTS.map(|result| format!("{result} -o")).into_iter().chain(["--visualize".to_owned()]) {
        for (name, text) in files {
            assert_ends(&folder.run(&format!("prog.pas --input data {flags} ./{name}")), 2, "would overwrite");
            assert_eq!(folder.read(name), text);
        }
    }
}

#[test]
fn a_rejected_program_and_a_read_only_file_leave_the_old_result() {
    let folder = Folder::with("begin x := 1 end.");
    folder.write("prog.p", "old");
    assert_ends(&folder.run("prog.pas --emit-pcode -o prog.p"), 1, "error");

    folder.write("prog.pas", HELLO);
    let path = folder.0.path().join("prog.p");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    assert_ends(&folder.run("prog.pas --emit-pcode -o prog.p"), 2, "permission is denied");
    assert_eq!(folder.read("prog.p"), "old");
}

/// The limit on the size of a file stands for a disk that fills up in the middle of a write.
#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_other() {
    let folder = Folder::with(&format!("begin {} end.", "writeln('many statements');".repeat(100)));
    folder.write("result", "old");
    let limited = |arguments: &str| {
        let script = format!("ulimit -f 1; exec \"$0\" prog.pas {arguments}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_pascalc")]).current_dir(folder.0.path()).output().unwrap()
    };
    for arguments in ["--emit-pcode -o result", "--visualize result"] {
        assert_ends(&limited(arguments), 2, "cannot write `result`");
        assert_eq!(folder.read("result"), "old");
        assert_eq!(folder.names(), ["prog.pas", "result"]);
    }
    folder.write("prog.pas", "var f: text; begin assign(f, 'log'); rewrite(f); while true do writeln(f, 'again') end.");
    assert_ends(&limited("--run"), 3, "log");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let full = || fs::File::options().write(true).open("/dev/full").unwrap();
    let folder = Folder::with(HELLO);
    let run = |arguments: &str| folder.command(arguments).stdout(full()).output().unwrap();
    for arguments in RESULTS.map(|result| format!("prog.pas {result}")).into_iter().chain(["--man".to_owned()]) {
        assert_ends(&run(&arguments), 2, "the disk is full");
    }
    for source in [HELLO, ENDLESS] {
        folder.write("prog.pas", source);
        for flags in ["--run", "--run --checks all", "--trace", "--run --machine antwerp", "--run --machine uco"] {
            assert_ends(&run(&format!("prog.pas {flags}")), 3, "full");
        }
    }
    folder.write("prog.pas", "begin x := 1 end.");
    assert_eq!(folder.command("prog.pas").stderr(full()).status().unwrap().code(), Some(1));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let closed = || std::io::pipe().unwrap().1;
    let folder = Folder::with(ENDLESS);
    let runs = ["--run", "--run --engine jit", "--run --checks all", "--run --machine antwerp", "--run --machine uco"];
    for flags in RESULTS.into_iter().chain(runs) {
        let output = folder.command(&format!("prog.pas {flags}")).stdout(closed()).output().unwrap();
        assert_ends(&output, 0, "");
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{flags}");
    }
    let status = folder.command("prog.pas --trace").stdout(closed()).stderr(closed()).status().unwrap();
    assert_eq!(status.code(), Some(0));
}

#[test]
fn a_huge_field_does_not_outlast_the_step_limit() {
    let folder = Folder::with("begin while true do write(1:2000000000) end.");
    for machine in ["wilhelm", "uco", "antwerp"] {
        let mut command = folder.command(&format!("prog.pas --run --max-steps 100000 --machine {machine}"));
        assert_ends(&command.stdout(std::process::Stdio::null()).output().unwrap(), 3, "error[");
    }
}
