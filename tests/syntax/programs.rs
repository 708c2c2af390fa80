//! Each program in `programs/` must print its `.out` file, which Free Pascal 3.2.2 produced.

use crate::{files, fixture, pascalc, read};

#[test]
fn programs_print_what_free_pascal_prints() {
    let included = read(&fixture("programs/greeting.inc"));
    for path in files(fixture("programs"), "pas") {
        let outcome = pascalc(&[("p.pas", read(&path).as_bytes()), ("greeting.inc", included.as_bytes())], &["--run"]);
        assert_eq!(outcome.stdout, read(&path.with_extension("out")), "{}: {}", path.display(), outcome.stderr);
        assert_eq!(outcome.status, 0);
    }
}

#[test]
fn the_library_stops_where_free_pascal_raises_an_exception() {
    let calls = [
        ("StrToInt('12x')", "'12x' is not an integer"),
        ("StrToFloat('1,5')", "'1,5' is not a number"),
        ("Format('%d', [1.5])", "argument 1 has the wrong type for the format '%d'"),
        ("Format('%s %s', ['a'])", "needs more arguments"),
        ("Format('100%', [])", "has a % that no"),
        ("EncodeDate(2023, 2, 29)", "there is no date 2023-2-29"),
        ("Power(-8, 1 / 3)", "needs a positive base"),
        ("ArcSin(2)", "a value from -1 to 1"),
    ];
    for (call, message) in calls {
        let source = format!("uses sysutils, math;\nbegin\n  writeln({call})\nend.");
        let outcome = pascalc(&[("p.pas", source.as_bytes())], &["--run"]);
        assert_eq!(outcome.status, 3, "{call}");
        assert!(outcome.stderr.contains(message) && outcome.stderr.contains("p.pas:3:"), "{}", outcome.stderr);
    }
}

#[test]
fn an_iso_program_may_declare_what_the_extensions_reserve() {
    let source = "program uses(output);
        type string = packed array [1..2] of char; class = (object, unit);
        var xor, shl, interface, try, asm: integer; out: string; raise: class;
        procedure otherwise; begin write('!') end;
        begin
          xor := 1; shl := xor + xor; interface := shl; try := interface; asm := try * shl; out := 'ok'; raise := unit;
          case raise of object: ; unit: otherwise end;
          writeln(out, asm:2)
        end.";
    for standard in ["iso", "extended"] {
        let outcome = pascalc(&[("p.pas", source.as_bytes())], &["--run", "--std", standard]);
        assert_eq!(outcome.stdout, "!ok 4\n", "{}", outcome.stderr);
    }
}

#[test]
fn the_mode_directive_selects_the_standard() {
    let source = b"program p(output); {$mode iso} { either bracket closes *) begin writeln(-7 mod 4:1) end.";
    assert_eq!(pascalc(&[("p.pas", source)], &["--run"]).stdout, "-3\n");
    assert_eq!(pascalc(&[("p.pas", b"program a_b; {$mode iso} begin end.")], &[]).status, 1);
}
