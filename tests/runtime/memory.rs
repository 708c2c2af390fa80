//! Memory comes back: each of these programs needs many times what it is allowed.

use crate::output;

#[test]
fn dispose_frees_for_variables_of_any_size_and_for_the_stack() {
    let source = "type small = ^node; node = record next: small end; big = array [1..6000] of integer;
        var list, p: small; b: ^big; i, round: integer;
        procedure deep; var local: big; begin local[1] := 0 end;
        begin
          for round := 1 to 3 do begin
            list := nil;
            for i := 1 to 6000 do begin new(p); p^.next := list; list := p end;
            while list <> nil do begin p := list; list := p^.next; dispose(p) end;
            p := nil; new(b); dispose(b); b := nil; deep
          end;
          write('done')
        end.";
    for checks in ["bounds", "all"] {
        assert_eq!(output(source, &format!("--max-memory 64K --checks {checks}"), ""), "done");
    }
}

#[test]
fn strings_that_are_held_survive_while_the_rest_are_collected() {
    let source = "{$H+} type node = record text: string end;
        var kept: array of string; onHeap: ^node; s: string; i: integer;
        function twice(s: string): string; begin twice := s + s end;
        begin
          setlength(kept, 3); new(onHeap);
          for i := 1 to 3000 do begin
            str(i, s);
            s := twice(twice(s)) + '.' + twice(s);
            if i = 7 then onHeap^.text := s;
            if i mod 1000 = 0 then kept[i div 1000 - 1] := copy(s, 1, 5)
          end;
          write(onHeap^.text, ' ', kept[0], ' ', kept[1], ' ', kept[2])
        end.";
    assert_eq!(output(source, "--max-memory 32K", ""), "7777.77 10001 20002 30003");
}

#[test]
fn a_copy_of_a_string_is_its_own_also_within_an_array() {
    let source = "{$H+} var a, b: array of string; s, t: string;
        begin
          s := 'ab'; s := s + 'c'; t := s; s := s + 'd'; t[1] := 'X';
          setlength(a, 1); a[0] := s + '!'; b := a; setlength(b, 2); b[0] := b[0] + '?'; b[0][1] := 'Y';
          write(s, ' ', t, ' ', a[0], ' ', b[0])
        end.";
    assert_eq!(output(source, "", ""), "abcd Xbc abcd! Ybcd!?");
}

#[test]
fn an_array_that_shrinks_and_grows_again_has_zeros_at_its_end() {
    let source = "var a: array of integer;
        begin setlength(a, 3); a[0] := 1; a[2] := 9; setlength(a, 1); setlength(a, 3); write(a[0], a[2]) end.";
    assert_eq!(output(source, "", ""), "10");
}

#[test]
fn a_large_local_array_starts_as_zeros_in_each_call() {
    let source = "procedure p; var a: array [1..500000] of integer;
        begin write(a[1], a[250000], a[500000]); a[1] := 1; a[250000] := 1; a[500000] := 1 end;
        begin p; p end.";
    assert_eq!(output(source, "", ""), "000000");
}

#[test]
fn recursion_goes_a_million_calls_deep() {
    let source =
        "function depth(n: longint): longint; begin if n = 0 then depth := 0 else depth := depth(n - 1) + 1 end;
        begin write(depth(1000000)) end.";
    assert_eq!(output(source, "", ""), "1000000");
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_program_runs_in_little_address_space() {
    let sandbox = crate::Sandbox::new("var p: ^integer; begin new(p); p^ := 42; write(p^) end.");
    for checks in ["bounds", "all"] {
        let script = format!("ulimit -v 262144; exec \"$0\" prog.pas --run --checks {checks}");
        let mut shell = std::process::Command::new("sh");
        let run =
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_pascalc")]).current_dir(sandbox.path("")).output().unwrap();
        assert_eq!(run.stdout, b"42", "{}", String::from_utf8_lossy(&run.stderr));
    }
}
