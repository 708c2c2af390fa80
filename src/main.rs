fn main() {
    std::process::exit(pascalc::cli::main());
}
