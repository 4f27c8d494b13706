//! The `lemmaton` command.

fn main() -> std::process::ExitCode {
    lemmaton::cli::run(std::env::args_os()).into()
}
