fn main() -> std::process::ExitCode {
    posdiag::commands::main().into()
}
