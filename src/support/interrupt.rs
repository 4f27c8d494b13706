//! Last words on Ctrl-C.

/// As a shell reports a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Runs `work` on Ctrl-C, and then ends the program. If that cannot be arranged, Ctrl-C ends it at once as usual.
pub fn before_interrupt(work: impl Fn() + Send + 'static) {
    let _ = ctrlc::set_handler(move || {
        work();
        std::process::exit(INTERRUPTED);
    });
}
