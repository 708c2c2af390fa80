//! Ctrl-C, and the other ways in which a run is ended from outside.
//!
//! A thread of its own waits for them, so no engine has to look up from its work.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

/// How long tidying up may take. It can hang on a pipe that nobody reads.
const PATIENCE: Duration = Duration::from_secs(1);

/// Tidies up when the process is told to end, and then lets it end as it would have.
#[cfg(unix)]
pub fn on_interrupt(tidy: impl Fn() + Clone + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};

    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new::<[i32; 0], _>([]) else { return };
    let handle = signals.handle();
    let waiter = small_thread().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            with_patience(tidy);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    // With nobody to wait for them, the signals had better keep their usual effect.
    for signal in wanted.filter(|_| waiter.is_ok()) {
        let _ = handle.add_signal(signal);
    }
}

/// Whether our parent asked that a signal be ignored, as `nohup` does.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub fn on_interrupt(tidy: impl Fn() + Clone + Send + 'static) {
    let _ = ctrlc::set_handler(move || {
        with_patience(tidy.clone());
        std::process::exit(130);
    });
}

/// Lets a write past `ulimit -f` fail as one to a full disk does, in place of ending the process halfway.
pub fn outlive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// A flag that Ctrl-C sets, in place of ending the process.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, raised);
    #[cfg(not(unix))]
    let _ = ctrlc::set_handler(move || raised.store(true, std::sync::atomic::Ordering::Relaxed));
    flag
}

fn with_patience(tidy: impl Fn() + Send + 'static) {
    let (done, wait) = mpsc::channel();
    let _ = small_thread().spawn(move || {
        tidy();
        done.send(())
    });
    let _ = wait.recv_timeout(PATIENCE);
}

fn small_thread() -> thread::Builder {
    thread::Builder::new().stack_size(128 << 10)
}
