//! Named files: their format, their failures, and where they may lie.

use crate::{Sandbox, output};

const READ_STOCK: &str = "type item = record id: integer; name: string[3]; price: real end;
var f: file of item; e: item;
begin
  assign(f, 'stock.dat'); reset(f);
  while not eof(f) do begin read(f, e); write(e.id, ' ', e.name, ' ', e.price:0:2, ';') end
end.";

/// A file that version 1 of the format wrote. Every later pascalc must read it.
const VERSION_1: &[u8] = include_bytes!("stock-version-1.dat");

fn with_stock(bytes: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new(READ_STOCK);
    sandbox.write("stock.dat", bytes);
    sandbox
}

#[test]
fn a_version_1_file_is_read() {
    assert_eq!(with_stock(VERSION_1).output("", ""), "1 nut 0.25;-2 ox 1999.00;");
}

#[test]
fn a_newer_version_is_refused() {
    insta::assert_snapshot!(with_stock(b"pascalc typed file, version 2\nwho knows").failure("", ""));
}

#[test]
fn a_file_that_was_cut_short_is_not_misread() {
    insta::assert_snapshot!(with_stock(&VERSION_1[..VERSION_1.len() - 3]).failure("", ""));
}

#[test]
fn a_directory_is_not_a_file() {
    let sandbox = Sandbox::new(READ_STOCK);
    std::fs::create_dir(sandbox.path("stock.dat")).unwrap();
    assert_eq!(sandbox.run("", "").status, 3);
    #[cfg(unix)]
    insta::assert_snapshot!(sandbox.failure("", ""));
}

#[test]
fn files_of_bytes_and_of_characters_have_no_header() {
    let sandbox = Sandbox::new(
        "var b: file of byte; f: file of char; c: char; n: byte;
        begin
          assign(b, 'raw'); rewrite(b); for n := 254 to 255 do write(b, n); n := 65; write(b, n); close(b);
          assign(f, 'raw'); reset(f); seek(f, 2); read(f, c); write(c, filesize(f))
        end.",
    );
    assert_eq!(sandbox.output("", ""), "A3");
    assert_eq!(sandbox.read("raw"), b"\xFE\xFFA");
}

#[test]
fn a_typed_file_larger_than_its_buffer_is_updated_in_place() {
    let source = "var f: file of longint; i, n, sum: longint;
        begin
          assign(f, 'n.dat'); rewrite(f); for i := 0 to 19999 do write(f, i); close(f);
          reset(f);
          for i := 19 downto 0 do begin seek(f, 1000 * i); read(f, n); seek(f, 1000 * i); n := -n; write(f, n) end;
          seek(f, 15000); truncate(f); close(f);
          reset(f); sum := 0; while not eof(f) do begin read(f, n); sum := sum + n end;
          write(filesize(f), ' ', sum)
        end.";
    assert_eq!(output(source, "", ""), format!("15000 {}", 14999 * 15000 / 2 - 2 * 105_000));
}

/// The numbers are those of Free Pascal 3.2.2.
#[test]
fn ioresult_gives_the_first_failure_and_forgets_it() {
    let source = "{$I-} var t: text; f: file of real; x: real; n: integer;
        procedure show; var code: integer; begin code := ioresult; write(code, ' ') end;
        begin
          reset(t); show; close(t); show;
          assign(t, 'a.txt'); reset(t); write('skipped'); close(t); show; show; append(t); show;
          rewrite(t); write(t, 'x'); read(t, n); show; erase(t); show;
          reset(t); write(t, 1); show; read(t, n); show; read(t, x); show;
          assign(f, 'a.dat'); rewrite(f); read(f, x); show
        end.";
    assert_eq!(output(source, "", ""), "102 103 2 0 2 104 102 105 106 106 100 ");
}

#[test]
fn files_of_the_heading_are_bound_to_the_arguments() {
    let sandbox = Sandbox::new(
        "program copy(source, output, target); var source, target: text; n: integer;
        begin reset(source); rewrite(target); read(source, n); writeln(target, 2 * n:1) end.",
    );
    sandbox.write("in.txt", "21");
    sandbox.output("--std iso -- in.txt out.txt", "");
    assert_eq!(sandbox.read("out.txt"), b"42\n");
}

#[test]
fn what_was_written_is_on_disk_after_halt_and_after_an_error() {
    let sandbox = Sandbox::new(
        "var n: integer; procedure log; var f: text; begin assign(f, 'local.txt'); rewrite(f); write(f, n) end;
        begin read(n); log; assign(output, 'out.txt'); rewrite(output); write(n); halt(7 div n) end.",
    );
    for (input, status) in [("1", 7), ("0", 3)] {
        assert_eq!(sandbox.run("", input).status, status);
        assert_eq!([sandbox.read("local.txt"), sandbox.read("out.txt")], [input.as_bytes(); 2]);
    }
}

const TOUCH: &str = "var f: text; name: ansistring; begin readln(name); assign(f, name); rewrite(f); close(f) end.";

#[test]
fn files_are_confined_to_the_directories_allowed() {
    let sandbox = Sandbox::new(TOUCH);
    std::fs::create_dir_all(sandbox.path("../other/deep")).unwrap();
    std::fs::create_dir(sandbox.path("sub")).unwrap();
    let absolute = |name| sandbox.path(name).display().to_string();
    for name in ["sub/a", "sub/../a", "../work/a", &absolute("a")] {
        sandbox.output("", name);
    }
    for name in ["../other/a", "sub/../../other/deep/a", &absolute("../other/b")] {
        assert!(sandbox.run("", name).err.contains("--allow-dir"), "{name}");
        assert!(!sandbox.path(name).exists());
        sandbox.output("--allow-dir ../other", name);
        assert!(sandbox.path(name).exists());
    }
    assert!(sandbox.run("--allow-dir ../other", "../a").err.contains("--allow-dir"));
    assert_eq!(sandbox.run("--allow-dir missing", "a").status, 2);
}

#[cfg(unix)]
#[test]
fn symbolic_links_do_not_lead_out() {
    let sandbox = Sandbox::new(TOUCH);
    sandbox.write("../secret", "kept");
    for (link, target) in [("up", ".."), ("existing", "../secret"), ("dangling", "../new")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    for name in ["up/secret", "existing", "dangling"] {
        assert!(sandbox.run("", name).err.contains("--allow-dir"), "{name}");
    }
    assert_eq!(sandbox.read("../secret"), b"kept");
    assert!(!sandbox.path("../new").exists());
}

#[test]
fn erase_and_rename_are_confined_too() {
    let sandbox = Sandbox::new(
        "{$I-} var f: text; code: integer;
        begin
          assign(f, '../secret'); erase(f); code := ioresult; write(code); rename(f, 'mine'); code := ioresult; write(code);
          assign(f, 'a'); rewrite(f); close(f); rename(f, '../secret'); code := ioresult; write(code);
          rename(f, 'b'); erase(f); code := ioresult; write(code)
        end.",
    );
    sandbox.write("../secret", "kept");
    assert_eq!(sandbox.output("", ""), "5550");
    assert_eq!(sandbox.read("../secret"), b"kept");
    assert!(!sandbox.path("a").exists() && !sandbox.path("b").exists());
}

#[test]
fn directories_are_made_entered_and_removed_within_those_allowed() {
    let sandbox = Sandbox::new(
        "{$I-} var f: text; here: string;
        procedure show; var code: integer; begin code := ioresult; write(code, ' ') end;
        begin
          chdir('sub'); show; mkdir('sub'); show; mkdir('sub'); show; chdir('sub'); show;
          getdir(0, here); write(copy(here, length(here) - 2, 3), ' ');
          assign(f, 'a'); rewrite(f); close(f); chdir('..'); show; rmdir('sub'); show;
          mkdir('empty'); rmdir('empty'); show; chdir('..'); show; mkdir('../out'); show
        end.",
    );
    assert_eq!(sandbox.output("", ""), "3 0 5 0 sub 0 5 0 5 5 ");
    assert!(sandbox.path("sub/a").exists() && !sandbox.path("empty").exists() && !sandbox.path("../out").exists());
}

#[test]
fn the_temporary_files_of_a_routine_do_not_pile_up() {
    let source = "program p(output); var i: integer;
        procedure scribble; var f: text; begin rewrite(f); write(f, 1:1000) end;
        begin for i := 1 to 500 do scribble; write('done') end.";
    assert_eq!(output(source, "--max-memory 16K", ""), "done");
}
