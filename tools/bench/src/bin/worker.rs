//! Our Rust interface as a contestant, and UTF-8 validation as a yardstick.

use std::borrow::Cow;
use std::hint::black_box;

use precis_core::Profile;

fn main() {
    for request in precis_bench::requests() {
        let ours = black_box(Profile::get(request.job).unwrap());
        match request.contestant {
            "Rust" => request.serve(|line| ours.enforce(line), Cow::into_owned),
            "UTF-8" => request.serve(|line| std::str::from_utf8(line.as_bytes()), String::from),
            other => panic!("no such contestant: {other}"),
        }
    }
}
