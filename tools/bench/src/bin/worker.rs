//! The Rust contestants. `workers.py` describes the requests.

use std::borrow::Cow;
use std::hint::black_box;
use std::time::{Duration, Instant};

use precis_core::Profile;
use precis_profiles::precis_core::profile::Profile as _;

const MEASURING_TIME: Duration = Duration::from_millis(4);

struct Request {
    verb: &'static str,
    lines: Vec<&'static str>,
}

impl Request {
    /// Generic, so that each contestant gets a loop of its own and no indirect call.
    fn serve<T, E>(&self, work: impl Fn(&'static str) -> Result<T, E> + Sync, show: impl Fn(T) -> String) {
        if self.verb == "answers" {
            let hex = |output| show(output).bytes().map(|byte| format!("{byte:02x}")).collect();
            let answers: Vec<String> = self.lines.iter().map(|line| work(line).map_or("!".into(), hex)).collect();
            println!("{}", answers.join(","));
        } else if self.verb == "threads" {
            println!("{}", in_threads(&self.lines, work));
        } else {
            println!("{}", nanoseconds(&self.lines, MEASURING_TIME, |line| drop(black_box(work(line)))));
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
fn in_threads<R>(lines: &[&'static str], work: impl Fn(&'static str) -> R + Sync) -> f64 {
    let rate = || nanoseconds(lines, 10 * MEASURING_TIME, |line| drop(black_box(work(line)))).recip();
    let total = |threads| {
        std::thread::scope(|scope| {
            let running: Vec<_> = (0..threads).map(|_| scope.spawn(rate)).collect();
            running.into_iter().map(|thread| thread.join().unwrap()).sum::<f64>()
        })
    };
    total(1) / total(2)
}

fn main() {
    let mut files = std::collections::HashMap::<&str, &str>::new();
    for request in std::io::stdin().lines() {
        let fields: Vec<&'static str> = request.unwrap().leak().split('\t').collect();
        let [verb, contestant, name, path] = fields[..] else { panic!("bad request") };
        let text = *files.entry(path).or_insert_with(|| std::fs::read_to_string(path).unwrap().leak());
        let request = Request { verb, lines: text.lines().collect() };
        let ours = black_box(Profile::get(name).unwrap());
        let (username, opaque, nickname) = (
            precis_profiles::UsernameCaseMapped::new(),
            precis_profiles::OpaqueString::new(),
            precis_profiles::Nickname::new(),
        );
        match (contestant, name) {
            ("Rust", _) => request.serve(|line| ours.enforce(line), Cow::into_owned),
            ("UTF-8", _) => request.serve(|line| std::str::from_utf8(line.as_bytes()), String::from),
            ("precis-profiles", "UsernameCaseMapped") => request.serve(|line| username.enforce(line), Cow::into_owned),
            ("precis-profiles", "OpaqueString") => request.serve(|line| opaque.enforce(line), Cow::into_owned),
            ("precis-profiles", "Nickname") => request.serve(|line| nickname.enforce(line), Cow::into_owned),
            ("stringprep", "SASLprep") => request.serve(stringprep::saslprep, Cow::into_owned),
            ("stringprep", "Nodeprep") => request.serve(stringprep::nodeprep, Cow::into_owned),
            ("jid", "Jid") => request.serve(jid::Jid::new, jid::Jid::into_inner),
            other => panic!("no such contestant: {other:?}"),
        }
    }
}
