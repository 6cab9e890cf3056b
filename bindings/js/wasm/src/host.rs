//! The boundary with `src/worker.js`. JSON text crosses it, one request at a time.

#![expect(unsafe_code, reason = "imports and exports cannot be declared without it")]

use serde::Serialize;

// SAFETY: `src/worker.js` supplies these functions with these signatures.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Copies the request to `start`.
    fn receive(start: *mut u8, length: usize);
    /// Takes a message, and keeps no reference to its bytes.
    fn send(start: *const u8, length: usize);
}

/// Tells the caller `{kind: content}`.
pub fn tell(kind: &str, content: &impl Serialize) {
    let content = serde_json::to_string(content).expect("messages have only strings as keys");
    let message = format!("{{\"{kind}\":{content}}}");
    // SAFETY: the host reads `length` bytes from `start`, which the message holds.
    unsafe { send(message.as_ptr(), message.len()) }
}

/// Answers the request that the host has ready, which is `length` bytes long.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn sokod_call(length: usize) {
    std::panic::set_hook(Box::new(|panic| tell("panic", &panic.to_string())));
    let mut request = vec![0; length];
    // SAFETY: the host writes at most `length` bytes from `start`, which the vector holds.
    unsafe { receive(request.as_mut_ptr(), length) }
    if let Err(problem) = crate::answer(&String::from_utf8_lossy(&request)) {
        tell("problem", &problem);
    }
}
