//! The `relmap` command.

fn main() -> std::process::ExitCode {
    relmap_cli::run()
}
