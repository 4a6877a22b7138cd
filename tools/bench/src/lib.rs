//! What the Rust workers share. `workers.py` describes the requests.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

const MEASURING_TIME: Duration = Duration::from_millis(4);

/// What to do, for whom, and on which lines.
pub struct Request {
    verb: &'static str,
    pub contestant: &'static str,
    pub job: &'static str,
    lines: Vec<&'static str>,
}

/// The requests on the standard input.
pub fn requests() -> impl Iterator<Item = Request> {
    let mut files = HashMap::<&str, &str>::new();
    std::io::stdin().lines().map(move |request| {
        let fields: Vec<&'static str> = request.unwrap().leak().split('\t').collect();
        let [verb, contestant, job, path] = fields[..] else { panic!("bad request") };
        let text = *files.entry(path).or_insert_with(|| std::fs::read_to_string(path).unwrap().leak());
        Request { verb, contestant, job, lines: text.lines().collect() }
    })
}

impl Request {
    /// Replies for a contestant that returns its result.
    pub fn serve<T, E>(&self, work: impl Fn(&'static str) -> Result<T, E> + Sync, show: impl Fn(T) -> String) {
        self.serve_with_buffer(|line, _| work(line), |output, _| show(output));
    }

    /// Replies for a contestant that writes into a buffer, which is used again for each line.
    ///
    /// Generic, so that each contestant gets a loop of its own and no indirect call.
    pub fn serve_with_buffer<T, E>(
        &self,
        work: impl Fn(&'static str, &mut String) -> Result<T, E> + Sync,
        show: impl Fn(T, String) -> String,
    ) {
        let time = |duration| {
            let mut buffer = String::with_capacity(4096);
            nanoseconds(&self.lines, duration, |line| {
                buffer.clear();
                drop(black_box(work(line, &mut buffer)));
            })
        };
        if self.verb == "answers" {
            let answer = |line: &&'static str| {
                let mut buffer = String::new();
                let Ok(output) = work(line, &mut buffer) else { return "!".into() };
                show(output, buffer).bytes().map(|byte| format!("{byte:02x}")).collect()
            };
            println!("{}", self.lines.iter().map(answer).collect::<Vec<String>>().join(","));
        } else if self.verb == "threads" {
            println!("{}", in_threads(|| time(10 * MEASURING_TIME).recip()));
        } else {
            println!("{}", time(MEASURING_TIME));
        }
    }
}

fn nanoseconds(lines: &[&'static str], duration: Duration, mut work: impl FnMut(&'static str)) -> f64 {
    let (start, mut count) = (Instant::now(), 0);
    while start.elapsed() < duration {
        lines.iter().for_each(|line| work(black_box(line)));
        count += lines.len();
    }
    start.elapsed().as_nanos() as f64 / count as f64
}

/// The time for a string with two threads at work, over that with one.
fn in_threads(rate: impl Fn() -> f64 + Sync) -> f64 {
    let total = |threads| {
        std::thread::scope(|scope| {
            let running: Vec<_> = (0..threads).map(|_| scope.spawn(&rate)).collect();
            running.into_iter().map(|thread| thread.join().unwrap()).sum::<f64>()
        })
    };
    total(1) / total(2)
}
