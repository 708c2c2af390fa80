//! What pascalc says about itself: the help, the man page and shell completions. All three come from `Flags`.

use clap::{Arg, ArgAction, ArgMatches, Command, CommandFactory, value_parser};
use clap_complete::Shell;

use super::flags::Flags;

/// The flags, and those that need no file.
pub fn command() -> Command {
    let flag = |name| Arg::new(name).long(name).exclusive(true).help_heading("About pascalc");
    let completions = flag("completions").value_name("SHELL").value_parser(value_parser!(Shell));
    let command = Flags::command().disable_help_flag(true).disable_version_flag(true).arg_required_else_help(true);
    // Each flag's own line names its values, which keeps the help short.
    command.hide_possible_values(true).args([
        flag("help").short('h').action(ArgAction::HelpShort).help("Print this help"),
        flag("version").short('V').action(ArgAction::Version).help("Print the version"),
        flag("man").action(ArgAction::SetTrue).help("Print the man page"),
        completions.help("Print completions for bash, zsh, fish, powershell or elvish"),
    ])
}

/// The man page or the completions, if one of them is asked for.
pub fn requested(matches: &ArgMatches) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("completions") {
        clap_complete::generate(shell, &mut command(), "pascalc", &mut text);
    } else if matches.get_flag("man") {
        clap_mangen::Man::new(command()).render(&mut text).expect("writing to memory does not fail");
    } else {
        return None;
    }
    Some(text)
}
