//! The program for the Start menu. Unlike moveday.exe it opens no console, and so it cannot print.

#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    moveday::run()
}
