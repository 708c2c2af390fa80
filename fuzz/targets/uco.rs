//! The loader and the machine of UCO.
#![no_main]

use pascalc::fuzzing::Course;

libfuzzer_sys::fuzz_target!(|file: &[u8]| pascalc_fuzz::run_course(Course::Uco, file));
