//! Programs of several files.

use crate::pascalc;

fn transcript(files: &[(&str, &str)]) -> String {
    let bytes: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
    let outcome = pascalc(&bytes, &["--run"]);
    let sources: String = files.iter().map(|(name, text)| format!("--- {name}\n{text}\n")).collect();
    format!("{sources}\n{}{}", outcome.stdout, outcome.stderr)
}

#[test]
fn implementations_may_use_each_other() {
    let unit = |name: &str, other: &str| {
        format!(
            "unit {name}; interface procedure {name}_step(n: integer); implementation uses {other};
             procedure {name}_step(n: integer); begin write('{name} '); if n > 0 then {other}_step(n - 1) end; end."
        )
    };
    let (ping, pong) = (unit("ping", "pong"), unit("pong", "ping"));
    let files: [(_, &[u8]); 3] =
        [("p.pas", b"uses Ping; begin ping_step(2) end."), ("PING.PAS", ping.as_bytes()), ("pong.pp", pong.as_bytes())];
    assert_eq!(pascalc(&files, &["--run"]).stdout, "ping pong ping ");
}

#[test]
fn faults_between_files() {
    let program = ("p.pas", "uses a;\nbegin end.");
    let reports = [
        transcript(&[
            program,
            ("a.pas", "unit a; interface uses b; implementation end."),
            ("b.pas", "unit b; interface uses a; implementation end."),
        ]),
        transcript(&[program, ("a.pas", "unit other; interface implementation end.")]),
        transcript(&[program, ("a.pas", "unit a;\ninterface\nvar n integer;\nimplementation\nend.")]),
        transcript(&[("p.pas", "begin {$I again} end."), ("again.inc", "{$I again}{$I again}")]),
        transcript(&[("p.pas", "begin\n{$I body.inc}\nend."), ("body.inc", "writeln(1)\nwriteln(2);")]),
    ];
    insta::assert_snapshot!(reports.concat());
}
