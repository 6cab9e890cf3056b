//! Tells the linker how to lay out the module.

/// There is no thread with a larger stack to move to, and the widest bitboards are 8 KiB values.
const STACK_BYTES: usize = 8 << 20;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={STACK_BYTES}");
    // Without this, every index and address is padded to five bytes.
    println!("cargo::rustc-link-arg-cdylib=--compress-relocations");
}
