//! Time and heap for input that is made to be slow, at 1 MiB and at a tenth of it, under every profile.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use precis_core::{PROFILES, Profile};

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

/// A name, and the pieces of the text. Those that start with `*` are repeated, and share the length equally.
const SHAPES: &[(&str, &[&str])] = &[
    ("marks in reverse order", &["a", "*\u{345}", "*\u{301}", "*\u{316}", "*\u{334}"]),
    ("U+30FB", &["*\u{30FB}", "ア"]),
    ("Arabic digits", &["ا", "*\u{661}"]),
    ("joiners among transparent marks", &["ب", "*\u{64E}", "*ب\u{64E}\u{64E}\u{200C}\u{64E}", "*\u{64E}", "ب"]),
    ("U+03A3 among case-ignorables", &["A", "*.", "*Σ'.\u{2B9}", "*."]),
    ("spaces", &["* ", "a", "*\u{A0} ", "b", "* "]),
    ("U+FDFA", &["*\u{FDFA}"]),
    ("a fault in the last character", &["*Ｅe\u{301}", "\u{E000}"]),
    ("short labels", &["*ü."]),
    // At 1 MiB, 116,500 of the one and 699,000 of the other.
    ("U+FDFA, then twice as much `a`", &["*\u{FDFA}", "*a", "*a"]),
    ("`a`, then U+FDFA", &["*a", "*a", "*\u{FDFA}"]),
    ("U+FDFA among spaces", &["*\u{FDFA} a "]),
    ("U+3316, six letters each", &["*\u{3316}"]),
    ("U+0390, which folds to three", &["*\u{390}"]),
    ("marks that decompose", &["a", "*\u{344}\u{F73}"]),
    ("one wide letter, then `A`", &["Ａ", "*A"]),
    ("A-labels", &["*xn--tda."]),
    ("a DN of 100,000 RDNs", &["*CN=Émile ,", "c=a"]),
    ("a DN of 100,000 assertions", &["*cn=zÉ+b=a+c=Y+a=é m+", "c=a"]),
    ("a DN of empty assertions", &["*b=+a=+", "c="]),
];

const MIB: usize = 1 << 20;

fn build(pieces: &[&str], length: usize) -> String {
    let fixed: usize = pieces.iter().filter(|piece| !piece.starts_with('*')).map(|piece| piece.len()).sum();
    let share = (length - fixed) / pieces.iter().filter(|piece| piece.starts_with('*')).count();
    pieces
        .iter()
        .map(|&piece| piece.strip_prefix('*').map_or(piece.into(), |unit| unit.repeat(share / unit.len())))
        .collect()
}

/// The least seconds of a few runs, and the peak of the heap.
fn measure(profile: &Profile, text: &str) -> (f64, f64) {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let run = |_| {
        let start = Instant::now();
        drop(black_box(profile.enforce(black_box(text))));
        start.elapsed().as_secs_f64()
    };
    ((0..5).map(run).fold(f64::MAX, f64::min), (PEAK.load(Relaxed) - before) as f64)
}

fn main() {
    let custom = [
        "UsernameCaseMapped,userparts,locale=lt,unicode=6.3",
        "Nickname,case=fold,locale=tr,map=200D:,restriction=moderate",
    ];
    let custom: Vec<Profile> = custom.iter().map(|line| line.parse().unwrap()).collect();
    for (shape, pieces) in SHAPES {
        let (small, large) = (build(pieces, MIB / 10), build(pieces, MIB));
        for profile in PROFILES.iter().copied().chain(&custom) {
            let ((small_time, small_heap), (large_time, large_heap)) =
                (measure(profile, &small), measure(profile, &large));
            println!("{shape}\t{profile}\t{small_time}\t{large_time}\t{small_heap}\t{large_heap}");
        }
    }
}
