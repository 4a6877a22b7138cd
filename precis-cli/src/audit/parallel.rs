//! Shares work between the cores, and keeps its order.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::mpsc;
use std::thread;

const BATCH: usize = 1 << 14;
/// More would only wait for the one that takes their results.
const THREADS: usize = 8;

/// Does `work` on each batch of `0..count`, and gives the results to `take` in order.
pub fn try_in_order<T: Send, E>(
    count: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
    mut take: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let batches = count.div_ceil(BATCH);
    let work = &|batch: usize| work(batch * BATCH..count.min((batch + 1) * BATCH));
    let threads = if batches > 1 { thread::available_parallelism().map_or(1, usize::from).min(THREADS) } else { 1 };
    thread::scope(|scope| {
        let start = |first| {
            let (sender, receiver) = mpsc::sync_channel(2);
            let run = move || (first..batches).step_by(threads).try_for_each(|batch| sender.send(work(batch))).is_ok();
            (threads > 1).then(|| thread::Builder::new().spawn_scoped(scope, run));
            receiver
        };
        let receivers: Vec<_> = (0..threads).map(start).collect();
        // The batches of a thread that did not start are done here.
        (0..batches).try_for_each(|batch| take(receivers[batch % threads].recv().unwrap_or_else(|_| work(batch))))
    })
}

/// As `try_in_order`, where taking cannot fail.
pub fn in_order<T: Send>(count: usize, work: impl Fn(Range<usize>) -> T + Sync, mut take: impl FnMut(T)) {
    let Ok(()) = try_in_order::<T, Infallible>(count, work, |result| {
        take(result);
        Ok(())
    });
}

/// Sorts a long list as two halves side by side.
pub fn sort(items: &mut [u64]) {
    if items.len() > BATCH {
        let (lower, _, upper) = items.select_nth_unstable(items.len() / 2);
        let has_started = thread::scope(|scope| {
            let other = thread::Builder::new().spawn_scoped(scope, || lower.sort_unstable());
            upper.sort_unstable();
            other.is_ok()
        });
        if has_started {
            return;
        }
    }
    items.sort_unstable();
}
