//! The two choices that travel with a program from its source to its run.

/// Which Pascal a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Standard {
    /// ISO 7185 plus what learners write in Turbo and Free Pascal.
    #[default]
    Extended,
    /// ISO 7185 level 1, and nothing else.
    Iso,
}

/// Which errors are detected while the program runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
#[non_exhaustive]
pub enum Checks {
    /// No `chk` instructions, as the textbook begins.
    None,
    /// Indexes, subranges, nil and double dispose.
    #[default]
    Bounds,
    /// Also undefined values, dangling pointers, inactive variants and the rest of ISO 7185.
    All,
}

impl Standard {
    /// The checks that apply when none are asked for.
    pub(crate) fn default_checks(self) -> Checks {
        match self {
            Standard::Extended => Checks::Bounds,
            Standard::Iso => Checks::All,
        }
    }
}
