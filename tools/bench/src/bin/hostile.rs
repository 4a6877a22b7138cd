//! Prints each job, and then its seconds and its peak of the heap on each line of the standard input.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use precis_core::{DISPLAY_NAME, PROFILES, Profile, skeleton};

struct Metered;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(LIVE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller's promises are those of `System`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Metered = Metered;

/// Takes the least time of a few runs.
fn measure<R>(job: &str, texts: &[String], work: impl Fn(&str) -> R) {
    print!("{job}");
    for text in texts {
        let before = LIVE.load(Relaxed);
        PEAK.store(before, Relaxed);
        let run = |_| {
            let start = Instant::now();
            drop(black_box(work(black_box(text))));
            start.elapsed().as_secs_f64()
        };
        let seconds = (0..3).map(run).fold(f64::MAX, f64::min);
        let heap = PEAK.load(Relaxed) - before;
        print!("\t{seconds}\t{heap}");
    }
    println!();
}

fn main() {
    let texts: Vec<String> = std::io::stdin().lines().map(Result::unwrap).collect();
    let custom = [
        "UsernameCaseMapped,userparts,locale=lt,unicode=6.3",
        "Nickname,case=fold,locale=tr,map=200D:,restriction=moderate",
    ];
    let custom: Vec<Profile> = custom.iter().map(|line| line.parse().unwrap()).collect();
    for profile in PROFILES.iter().copied().chain(&custom) {
        measure(&profile.to_string(), &texts, |text| profile.enforce(text).is_ok());
    }
    measure("skeleton", &texts, |text| skeleton(text).is_ok());
    measure("lookalike_keys", &texts, |text| DISPLAY_NAME.lookalike_keys(text));
}
