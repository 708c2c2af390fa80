//! The standard procedures.

mod vectors;

use super::fault::{Fault, Outcome};
use super::machine::PMachine;
use crate::pcode::{StandardProcedure, Type};

impl PMachine<'_> {
    /// `csp`, or with `keeps_failure` `csq`: pops the arguments and pushes the result, if there is one.
    pub fn call_standard(&mut self, _procedure: StandardProcedure, _keeps_failure: bool) -> Outcome {
        Err(Fault::Meaningless.into())
    }

    pub fn simple_input(&mut self, _: Type) -> Outcome {
        Err(Fault::Meaningless.into())
    }

    pub fn simple_output(&mut self, _: Type) -> Outcome {
        Err(Fault::Meaningless.into())
    }

    pub fn simple_output_fixed(&mut self) -> Outcome {
        Err(Fault::Meaningless.into())
    }
}
