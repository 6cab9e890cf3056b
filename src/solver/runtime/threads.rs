//! The threads that the solver starts for itself.

use std::thread::Builder;

/// The stack that a search needs. The widest bitboards are 8 KiB values.
pub const STACK_BYTES: usize = 32 << 20;

/// Freeing more than this would keep an answer waiting.
const SLOW_TO_FREE_BYTES: usize = 8 << 20;

/// A thread with the stack that a search needs.
pub fn search_thread() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
}

/// Runs `work` on a [`search_thread`], and waits for it.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || work.take().map(|work| work());
    let done = std::thread::scope(|scope| {
        let thread = search_thread().spawn_scoped(scope, &mut run);
        thread.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    // If no thread can be had, the caller's stack must do.
    done.or_else(run).expect("the work is run exactly once")
}

/// Drops `value`, on another thread if it holds so many `bytes` that the answer would wait.
pub fn drop_in_background(bytes: usize, value: impl Send + 'static) {
    if bytes > SLOW_TO_FREE_BYTES {
        drop_on_new_thread(Box::new(value));
    }
}

fn drop_on_new_thread(value: Box<dyn Send>) {
    // If no thread can be had, the closure is dropped here, and the value with it.
    let _ = Builder::new().spawn(move || drop(value));
}
