//! What Madrid's machine prints when it stops, spelt as Haskell shows values.

use super::instruction::{Instruction, Value};
use crate::machines::shared::{Console, Fault, Outcome, State};

/// Prints the first line, the registers and every cell.
pub fn dump(verdict: &str, pc: i64, state: &State<Value>, code_size: usize, console: &mut Console) -> Outcome {
    let State { mp, sp, ep, np, .. } = state;
    let registers = format!("PC = {pc}   MP = {mp}   SP = {sp}   EP = {ep}   NP = {np}   code size = {code_size}");
    console.announce(format!("{verdict}\nFinal P-machine state:\n{registers}\nSTORE = \n"))?;
    for address in state.store.extent() {
        let value = match state.store.get(address) {
            Value::Absent => continue,
            Value::Null => "Null".to_owned(),
            Value::Int(number) => format!("Int {}", argument(&number.to_string())),
            Value::Bool(true) => "Bool True".to_owned(),
            Value::Bool(false) => "Bool False".to_owned(),
        };
        console.announce(format!("({address},{value})\n"))?;
    }
    Ok(())
}

/// The first line after a failure of the instruction `text`, unless the real machine crashes there.
pub fn verdict(fault: &Fault, instruction: Instruction, text: &str) -> Option<String> {
    use Instruction::*;
    let complaint = match (fault, instruction) {
        (Fault::BadTarget { .. }, Retp | Retf) => return None,
        (Fault::BadTarget { .. }, _) => "Code address out of range",
        (Fault::BadAddress { .. }, _) => "Store address out of range",
        (Fault::BadLink { .. }, _) | (Fault::WrongOperand { .. }, Ind | Sto | New) => "Store address is not an integer",
        (Fault::WrongOperand { .. }, And | Or | Not | Fjp(_)) => "Non boolean value",
        (Fault::WrongOperand { .. }, _) => "Non arithmetic value",
        (Fault::StoreFull(_), _) => "Stack and heap collision",
        (Fault::OutOfRange { .. }, _) => "Array index out of range",
        _ => return None,
    };
    let words: Vec<String> = text.to_uppercase().split(' ').map(argument).collect();
    Some(format!("{complaint} in instruction {}", words.join(" ")))
}

fn argument(word: &str) -> String {
    if word.starts_with('-') { format!("({word})") } else { word.to_owned() }
}
