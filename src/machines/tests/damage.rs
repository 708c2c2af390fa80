//! No file, however damaged, may do worse than get a message.

use super::*;

/// Between them these hold every instruction that computes an address, a size or a target.
fn samples() -> [(Course, String); 4] {
    let antwerp = "ssp 9|sep 4|lda 0 5|ldc i 2|new|ldc i 1|sro i 6|ldc i 0|sro i 7|mst 0|lda 0 6|movs 2|cup 2 p|out r|hlt|\
                   p:|ent 2 8|mstf 0 5|smp 0|cupi 0 5|movd 5|ldd 1|lod a 1 5|ldc i 1|ixa 3|ind i|ixj p|ldc r 1.5|ldc i 2|out r i|retf";
    let madrid = "ssp 9 ;|sep 4 ;|lda 0 5 ;|ldc 2 ;|new ;|mst 0 ;|ldc 5 ;|movs 2 ;|cup 2 10 ;|stp ;|ssp 8 ;|ldc 1 ;|ldc 3 ;|\
                  ixa 2 ;|dpl ;|dpl ;|ldd 0 ;|movd 5 ;|lod 1 5 ;|str 0 6 ;|ldc 0 ;|ixj 22 ;|retf ;";
    let kentucky = super::kentucky::program(
        "I_Variable 0 3|I_Constant 1|Index 2 1|I_Constant 5|I_Assign 1|I_Constant 7|Call 0 26|I_Write 0|EndProg|\
         Proc 1 29|I_Variable 1 3|C_Read 1|R_Constant 1.5|R_Write 1|Jr 2|EndPProc 1",
    );
    let uco = super::uco::program(
        "mst 0|lda 0 5|ldc i 1|ixa 1|cup 1 L3|ujp L4|L3 ent sp 6|ent ep 9|lva 0 5|ldi i|sgs|ldc i 4|csp wrt|ldc r 1.5|ldc i 9|ldc i 2|csp wrf|lvi 1 5|xjp L4|L4",
    );
    [
        (Course::Antwerp, antwerp.into()),
        (Course::Madrid, madrid.into()),
        (Course::Kentucky, kentucky),
        (Course::Uco, uco),
    ]
}

const HOSTILE_WORDS: [&str; 14] = [
    "0",
    "-1",
    "3",
    "-6",
    "99",
    "51199",
    "2147483647",
    "-2147483648",
    "9223372036854775807",
    "-9223372036854775808",
    "'",
    "é",
    "{",
    "",
];

#[test]
fn no_word_replaced_causes_a_panic() {
    for (course, sample) in samples() {
        let sample = sample.replace('|', " | ");
        let words: Vec<&str> = sample.split(' ').collect();
        let mut failures = 0;
        for (position, hostile) in (0..words.len()).flat_map(|position| HOSTILE_WORDS.map(|word| (position, word))) {
            let mut damaged = words.clone();
            damaged[position] = hostile;
            failures += usize::from(survives(course, lines(&damaged.join(" ")).as_bytes()));
        }
        assert!(failures > words.len(), "{course:?} hardly noticed the damage");
    }
}

#[test]
fn no_file_cut_short_causes_a_panic_on_any_machine() {
    let binary = load(Course::Kentucky, "test", lines(&samples()[2].1).as_bytes()).ok().unwrap().to_file(Form::Binary);
    for file in samples().map(|(_, sample)| lines(&sample).into_bytes()).into_iter().chain([binary]) {
        for length in 0..file.len() {
            crate::machines::recognise(&file[..length]);
            samples().iter().for_each(|(course, _)| _ = survives(*course, &file[..length]));
        }
    }
}

/// Loads and runs a little. Says whether there was an error.
fn survives(course: Course, file: &[u8]) -> bool {
    let Ok(loaded) = load(course, "test", file) else { return true };
    // The output is cut off after a while, since a damaged width may ask for gigabytes.
    let mut screen = [0; 1000];
    let mut host = Host::new(&b"1"[..], &mut screen[..]);
    host.limits = Limits { max_steps: Some(200), ..LIMITS };
    matches!(loaded.start(host, Options::default()).run(), Ending::Failed(_))
}
