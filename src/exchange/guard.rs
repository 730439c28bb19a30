//! Keeps a reader's panic from ending the program.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `read`, and returns `refusal` as the error if it panics.
///
/// Readers meet every kind of damaged file, and a library that cannot cope with one must not cost the user their work.
/// Such a panic is a fault all the same, so tests can ask for it with `take_caught_panics`.
pub(super) fn refuse_on_panic<T>(
    refusal: &str,
    read: impl FnOnce() -> Result<T, String>,
) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_panic| {
        #[cfg(test)]
        record(&*_panic);
        Err(refusal.to_owned())
    })
}

#[cfg(test)]
thread_local! {
    /// Each thread has its own list, so tests that run in parallel do not see each other's panics. Rayon raises a
    /// worker's panic again on the thread that waits for it, so those land in the right list too.
    static CAUGHT: std::cell::RefCell<Vec<String>> = const { std::cell::RefCell::new(Vec::new()) };
}

#[cfg(test)]
fn record(panic: &(dyn std::any::Any + Send)) {
    let message =
        panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    CAUGHT.with_borrow_mut(|caught| caught.push(message.unwrap_or("no message").to_owned()));
}

/// Returns the messages of the panics that were caught on this thread since the last call.
#[cfg(test)]
pub(super) fn take_caught_panics() -> Vec<String> {
    CAUGHT.take()
}
