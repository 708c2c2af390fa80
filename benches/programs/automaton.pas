{ A stack machine in a case statement: enumerations, records and a jump table. }
program automaton;
type
  opcode = (push, load, save, plus, times, modulo, below, branch, jump, stop);
  order = record code: opcode; argument: integer end;
var
  orders: array [0..31] of order;
  memory: array [0..3] of integer;
  count: integer;

procedure emit(code: opcode; argument: integer);
begin
  orders[count].code := code;
  orders[count].argument := argument;
  inc(count)
end;

procedure execute;
var
  stack: array [0..15] of integer;
  next, top: integer;
  running: boolean;
begin
  next := 0; top := 0; running := true;
  while running do
    with orders[next] do begin
      inc(next);
      case code of
        push: begin inc(top); stack[top] := argument end;
        load: begin inc(top); stack[top] := memory[argument] end;
        save: begin memory[argument] := stack[top]; dec(top) end;
        plus: begin dec(top); stack[top] := stack[top] + stack[top + 1] end;
        times: begin dec(top); stack[top] := stack[top] * stack[top + 1] end;
        modulo: begin dec(top); stack[top] := stack[top] mod stack[top + 1] end;
        below: begin dec(top); stack[top] := ord(stack[top] < stack[top + 1]) end;
        branch: begin if stack[top] = 0 then next := argument; dec(top) end;
        jump: next := argument;
        stop: running := false
      end
    end
end;

begin
  count := 0;
  emit(load, 0); emit(push, 6000000); emit(below, 0); emit(branch, 17);
  emit(load, 1); emit(push, 17); emit(times, 0); emit(load, 0); emit(plus, 0);
  emit(push, 10007); emit(modulo, 0); emit(save, 1);
  emit(load, 0); emit(push, 1); emit(plus, 0); emit(save, 0); emit(jump, 0);
  emit(stop, 0);
  execute;
  writeln(memory[1])
end.
