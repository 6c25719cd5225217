//! Turns Ctrl-C and the signals that end a process into a request to stop.

use std::time::Duration;

use crate::support::exit::Exit;
use crate::support::interrupt;

/// Without the handler Ctrl-C still ends the program, only less tidily.
pub fn install() {
    keeping_hangup_ignored(|| drop(ctrlc::set_handler(stop)));
}

/// Every wait sees the request at once, and links are then put back as they were. The exit is
/// for a system call that cannot be ended.
fn stop() {
    const TIME_TO_WIND_UP: Duration = Duration::from_secs(5);
    interrupt::request();
    std::thread::sleep(TIME_TO_WIND_UP);
    std::process::exit(Exit::Interrupted.code().into());
}

/// `nohup` ignores SIGHUP on our behalf, and `install` would undo that.
#[cfg(unix)]
#[allow(unsafe_code)]
fn keeping_hangup_ignored(install: impl FnOnce()) {
    // SAFETY: each call gets valid pointers to plain data, and none installs a function.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        if action.sa_sigaction != libc::SIG_IGN {
            return install();
        }
        // It is blocked meanwhile, and ignoring it again drops one that has come.
        let (mut hangup, mut earlier) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigemptyset(&mut hangup);
        libc::sigaddset(&mut hangup, libc::SIGHUP);
        libc::pthread_sigmask(libc::SIG_BLOCK, &hangup, &mut earlier);
        install();
        libc::sigaction(libc::SIGHUP, &action, std::ptr::null_mut());
        libc::pthread_sigmask(libc::SIG_SETMASK, &earlier, std::ptr::null_mut());
    }
}

#[cfg(not(unix))]
fn keeping_hangup_ignored(install: impl FnOnce()) {
    install();
}
