//! Sets the size of the stack, which JavaScript wipes. Rust puts it at the start of memory, so that overflowing it traps.

const STACK_BYTES: usize = 64 << 10;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=STACK_BYTES={STACK_BYTES}");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
    }
}
