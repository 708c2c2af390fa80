//! Writes random Pascal programs. They compile and they end, but some end in a run-time error.

/// Every routine declares these again, so that names at each depth hide or reach those around it.
const DECLARATIONS: &str = "
type row = array [-2..5] of integer; pair = record x, y: integer; z: real end;
  link = ^node; node = record value: integer; next: link end; bits = set of 0..200;
  counter = function(n: integer): integer;
var fuel, g0, g1, g2: integer; r0: real; p0: pair; a0: row; grid: array [1..3, 0..3] of integer;
  list: link; s0: bits; text0: ansistring; short0: string[6]; grown: array of integer; call: counter;
function twice(n: integer): integer; begin twice := 2 * n end;
function sum(const a: array of integer): integer; var i: integer;
begin result := 0; for i := 0 to high(a) do result := result + a[i] mod 100 end;
function skew(a: row; p: pair): integer; begin a[0] := p.x; p.y := a[1]; skew := (a[0] + p.y) mod 50 end;
procedure swap(var x, y: integer); var t: integer; begin t := x; x := y; y := t end;
procedure note(n: integer); var t: link; begin new(t); t^.value := n; t^.next := list; list := t end;
procedure drop; var t: link; begin t := list; if t^.next <> nil then begin list := t^.next; dispose(t) end end;
";

pub struct Generator {
    state: u64,
    /// What is in scope.
    integers: Vec<String>,
    counters: Vec<String>,
    reals: Vec<String>,
    functions: Vec<String>,
    /// The counters that the current routine may still use for a loop.
    free_counters: Vec<String>,
    labels: u32,
    names: u32,
}

pub fn program(seed: u64) -> String {
    let names = |list: &[&str]| list.iter().map(|name| name.to_string()).collect();
    let mut generator = Generator {
        state: seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1,
        integers: names(&["g0", "g1", "g2", "p0.x", "p0.y"]),
        reals: names(&["r0", "p0.z"]),
        functions: names(&["twice"]),
        counters: Vec::new(),
        free_counters: Vec::new(),
        labels: 0,
        names: 0,
    };
    let (variables, routines, body) = generator.block(0);
    format!(
        "program random;\nlabel 99, 1, 2, 3;{DECLARATIONS}{variables}\n{routines}begin
fuel := 400; note(1); setlength(grown, 4); call := @twice; text0 := 'abc';\n{body};
99: writeln(g0, ' ', g1, ' ', g2, ' ', r0, ' ', p0.x, ' ', sum(a0), ' ', sum(grown), ' ', text0, short0, list^.value)\nend.\n"
    )
}

impl Generator {
    /// xorshift
    fn below(&mut self, limit: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 20) as usize % limit
    }

    fn pick(&mut self, list: impl Fn(&Self) -> &[String]) -> String {
        let index = self.below(list(self).len());
        list(self)[index].clone()
    }

    fn block(&mut self, depth: u32) -> (String, String, String) {
        self.names += 1;
        let n = self.names;
        let scope = (self.integers.len(), self.reals.len(), self.counters.len());
        self.integers.extend([format!("u{n}"), format!("v{n}")]);
        self.reals.push(format!("w{n}"));
        let counters = [format!("i{n}"), format!("j{n}"), format!("k{n}")];
        let variables = format!("var u{n}, v{n}, {}: integer; w{n}: real;", counters.join(", "));
        let count = [4, 1, self.below(2), 0][depth as usize];
        let functions = self.functions.len();
        let routines = (0..count).map(|_| self.function(depth + 1)).collect();
        (self.free_counters, self.labels) = (counters.into(), 0);
        let count = if depth == 0 { 10 } else { 1 + self.below(4) };
        let body = self.statements(count, 3);
        self.functions.truncate(functions);
        self.integers.truncate(scope.0);
        self.reals.truncate(scope.1);
        self.counters.truncate(scope.2);
        (variables, routines, body)
    }

    fn function(&mut self, depth: u32) -> String {
        let (name, parameter) = (format!("f{}", self.names), format!("n{}", self.names));
        self.functions.push(name.clone());
        self.integers.push(parameter.clone());
        // Half of them have no inner routines, and may be inlined.
        let is_leaf = self.below(2) == 0;
        let (variables, routines, body) = self.block(if is_leaf { 3 } else { depth });
        let result = self.integer(1);
        self.integers.pop();
        format!(
            "function {name}({parameter}: integer): integer;\nlabel 1, 2, 3;\n{variables}\n{routines}begin
{name} := 1; dec(fuel); if fuel > 0 then begin\n{body};\n{name} := ({result}) mod 1000 end\nend;\n"
        )
    }

    fn statements(&mut self, count: usize, depth: u32) -> String {
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join(";\n")
    }

    fn statement(&mut self, depth: u32) -> String {
        let simple = [
            "V := (I) mod 1000",
            "V := (I) mod 1000",
            "V := I",
            "inc(V, I mod 9)",
            "swap(V, V)",
            "Q := (R) / 64",
            "write(I, ' ')",
            "writeln(R:1:2, B)",
            "s0 := S",
            "note(I)",
            "drop",
            "with p0 do x := y + I mod 7",
            "text0 := copy(text0 + chr(97 + abs(I) mod 26), 1 + ord(length(text0) > 9), 20)",
            "text0[1] := chr(65 + abs(I) mod 26)",
            "short0 := text0 + short0",
            "if (fuel < 300) and (abs(I) mod 40 = 7) then goto 99",
        ];
        let compound = [
            "if B then T",
            "if B then T else T",
            "case I mod 6 of 0: T; 1, 2: T; 4: T; -1: T end",
            "case I of 1000: T; 0..5: T else T end",
            "while (fuel > 0) and B do begin dec(fuel); T; if B then break end",
            "repeat dec(fuel); T until (fuel <= 0) or B",
        ];
        match self.below(10) {
            0 | 1 if depth > 0 && !self.free_counters.is_empty() => self.for_loop(depth),
            2..=4 if depth > 0 => self.expand(&compound, depth),
            5 if depth == 3 && self.labels == 0 => {
                self.labels += 1;
                self.expand(&["if B then goto 2; 1: T; 2: dec(fuel); T; if (fuel > 0) and B then goto 1"], 2)
            }
            _ => self.expand(&simple, 3),
        }
    }

    fn for_loop(&mut self, depth: u32) -> String {
        let counter = self.free_counters.pop().unwrap_or_default();
        let limits =
            self.expand(&["-2 to 5", "5 downto 0", "1 to 3", "0 to I mod 6", "I mod 3 to 4", "I mod 6 downto 1"], 2);
        self.counters.push(counter.clone());
        let body = self.statements(2, depth - 1);
        self.counters.pop();
        self.free_counters.push(counter.clone());
        format!("for {counter} := {limits} do begin {body} end")
    }

    /// One of the patterns, with each capital replaced: Integer, Real, Boolean, Set, Variable, Q for a real
    /// variable, X for an index, Function, and T for a statement.
    fn expand(&mut self, patterns: &[&str], depth: u32) -> String {
        let depth = depth.saturating_sub(1);
        let pattern = patterns[self.below(patterns.len())];
        let expand = |letter| match letter {
            'I' => format!("({})", self.integer(depth)),
            'R' => format!("({})", self.real(depth)),
            'B' => format!("({})", self.boolean(depth)),
            'S' => {
                self.expand(&["s0", "[1, 64..70, 130]", "(s0 + [abs(I) mod 200])", "(s0 - [3..abs(I) mod 99])"], depth)
            }
            'V' => self.variable(depth),
            'Q' => self.pick(|generator| &generator.reals),
            'X' if !self.counters.is_empty() && self.below(2) == 0 => self.pick(|generator| &generator.counters),
            // Now and then an index is wrong.
            'X' if self.below(60) == 0 => self.expand(&["I mod 7"], depth),
            'X' => self.expand(&["abs(I) mod 6", "I mod 3", "I and 3", "2"], depth),
            'F' => self.pick(|generator| &generator.functions),
            'T' => format!("begin {} end", self.statements(1, depth)),
            other => other.to_string(),
        };
        pattern.chars().map(expand).collect()
    }

    fn variable(&mut self, depth: u32) -> String {
        if depth == 0 || self.below(3) > 0 {
            return self.pick(|generator| &generator.integers);
        }
        self.expand(&["a0[X]", "a0[X]", "grid[1 + abs(I) mod 3, I and 3]", "grown[I and 3]"], depth)
    }

    fn integer(&mut self, depth: u32) -> String {
        let operations = [
            "I + I",
            "I - I",
            "I + 1",
            "I * (I mod 50)",
            "I * 3",
            "I div 4",
            "I div (1 + abs(I))",
            "I mod (2 * I + 1)",
            "-I",
            "abs(I)",
            "I and 255",
            "I or I",
            "I xor 5",
            "(I and 1023) shl 3",
            "abs(I) shr 2",
            "ord(B)",
            "F(I)",
            "F(I)",
            "call(I)",
            "trunc(R) mod 99",
            "round(R) mod 99",
            "list^.value",
            "sum(a0)",
            "skew(a0, p0)",
            "length(text0)",
            "ord(text0[1 + abs(I) mod length(text0)])",
        ];
        match self.below(8) {
            0 if self.below(150) == 0 => {
                self.expand(&["9223372036854775807 - g0", "I div g1", "list^.next^.value"], depth)
            }
            0 => (self.below(30) as i64 - 9).to_string(),
            1 if !self.counters.is_empty() => self.pick(|generator| &generator.counters),
            3.. if depth > 0 => self.expand(&operations, depth),
            _ => self.variable(depth),
        }
    }

    fn real(&mut self, depth: u32) -> String {
        match self.below(4) {
            0 if self.below(100) == 0 => self.expand(&["1e300 * R * 1e9", "sqrt(R)", "1 / (1 / R)", "ln(R)"], depth),
            1.. if depth > 0 => {
                self.expand(&["R + R", "R - I", "R * 0.5", "I / 8", "sqrt(abs(R))", "sin(R)", "-R"], depth)
            }
            _ => self.expand(&["Q", "Q", "1.25"], depth),
        }
    }

    fn boolean(&mut self, depth: u32) -> String {
        let simple = [
            "I < I",
            "I <= I",
            "I = I",
            "I <> 0",
            "I > 3",
            "I >= I",
            "odd(I)",
            "R < R",
            "I in S",
            "S <= S",
            "text0 < short0",
        ];
        if depth == 0 || self.below(3) > 0 {
            self.expand(&simple, depth)
        } else {
            self.expand(&["B and B", "B or B", "not B"], depth)
        }
    }
}
