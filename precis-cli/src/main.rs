//! The `precis` command.

mod arguments;
mod audit;
mod console;
#[path = "convert.rs"]
mod enforce;
mod escape;
mod explain;
#[path = "../input/src/lib.rs"]
mod input;
mod listings;
mod names;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Verb};
use console::{Console, Failure};

fn main() -> ExitCode {
    let mut console = Console::new();
    let result = match Arguments::try_parse() {
        Ok(arguments) => run(arguments.verb, &mut console),
        // It quotes the arguments, which may be strangers' text.
        Err(error) if error.use_stderr() => {
            let _ = error.to_string().lines().try_for_each(|line| writeln!(io::stderr(), "{}", escape::Bare(line)));
            return ExitCode::from(2);
        }
        Err(help) => write!(console.out, "{help}").map_err(Failure::from),
    };
    console.finish(result)
}

fn run(verb: Verb, console: &mut Console) -> Result<(), Failure> {
    match verb {
        Verb::Enforce { profile, texts } if texts.is_empty() => enforce::standard_input(&profile, console),
        Verb::Enforce { profile, texts } => enforce::arguments(&profile, &texts, console),
        Verb::Compare { profile, a, b } => enforce::compare(&profile, &a, &b, console),
        Verb::Explain { profile, text } => explain::run(&profile, text.as_encoded_bytes(), console),
        Verb::Audit(options) => audit::run(&options, console),
        Verb::Profiles => listings::profiles(console),
        Verb::Table { idna, unicode } => listings::table(idna, unicode, console),
        Verb::Completions { shell } => {
            // The generator panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "precis", &mut script);
            Ok(console.out.write_all(&script)?)
        }
    }
}
