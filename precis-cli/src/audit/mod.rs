//! `precis audit`: which accounts of a list would break under a profile.
//!
//! It keeps each name once, and a few numbers for it. Forms and keys are worked out again when they are needed, which
//! costs less than keeping them.

mod findings;
mod groups;
mod list;
mod migration;
mod progress;
mod report;

use crate::arguments::AuditOptions;
use crate::console::{Console, Failure, tell};
use crate::input::{Lines, Manner, read_names};
use findings::Audit;
use progress::Progress;

pub fn run(options: &AuditOptions, console: &mut Console) -> Result<(), Failure> {
    let mut lines = Lines::open(&options.file, options.encoding, Manner::Whole)?;
    let mut audit = Audit::new(options);
    let mut progress = Progress::new();
    read_names(&mut lines, &options.file, options.column.as_deref(), |line, name| {
        progress.count(audit.len());
        audit.add(line, name)
    })?;
    progress.show(format_args!("comparing {} names", audit.len()));
    let findings = audit.finish();
    drop(progress);
    if findings.list.len() == 0 {
        tell("note: the list has no names");
    }
    console.found_fault = !findings.is_empty();
    report::write(&findings, options, &mut console.out)
}
