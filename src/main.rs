fn main() -> std::process::ExitCode {
    moveday::run()
}
