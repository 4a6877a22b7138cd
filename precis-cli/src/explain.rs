//! `precis explain`.

use std::collections::HashMap;
use std::io::{self, Write};

use precis_core::internal::{self, Step};
use precis_core::{Error, Profile};

use crate::console::{Console, Failure};
use crate::escape::{Quoted, is_hidden};
use crate::names;

/// How many code points of a change are spelled out.
const SHOWN: usize = 8;

pub fn run(profile: &Profile, input: &[u8], console: &mut Console) -> Result<(), Failure> {
    let mut explanation = internal::explain(profile, input);
    console.found_fault = explanation.output.is_none();
    let (out, text) = (&mut console.out, String::from_utf8_lossy(input));
    writeln!(out, "Profile: {profile}\nInput:   {}", Quoted(&text))?;
    write_steps(out, &explanation.steps)?;

    if let Some(output) = &explanation.output {
        writeln!(out, "\nAccepted as {}", Quoted(output))?;
        if let Some(key) = profile.compare_key(&text).ok().filter(|key| key != output) {
            writeln!(out, "Compared as {}", Quoted(&key))?;
        }
        return Ok(());
    }
    writeln!(out, "\nRefused:")?;
    explanation.faults.sort_by_key(|fault| fault.offset().unwrap_or(usize::MAX));
    let positions: HashMap<usize, usize> = text.char_indices().map(|(offset, _)| offset).zip(1..).collect();
    for fault in &explanation.faults {
        let position = fault.offset().and_then(|offset| positions.get(&offset).copied());
        writeln!(out, "  {}.\n    Rule: {} ({})", sentence(fault, position, &text), fault.reason(), fault.kind())?;
    }
    Ok(())
}

fn write_steps(out: &mut impl Write, steps: &[Step]) -> io::Result<()> {
    let width = steps.iter().map(|step| step.name.len()).max().unwrap_or_default();
    let mut previous: Option<&Step> = None;
    for step in steps {
        // Each part of an address, and each word or label that is enforced alone, has steps of its own.
        if previous.is_none_or(|previous| previous.part != step.part || previous.after != step.before) {
            writeln!(
                out,
                "\nSteps for {}{}:",
                step.part.map_or(String::new(), |part| format!("the {part} ")),
                Quoted(&step.before)
            )?;
        } else if step.is_repeat && step.before == step.after {
            continue;
        }
        if step.before == step.after {
            writeln!(out, "  {:width$}  no change", step.name)?;
        } else {
            writeln!(
                out,
                "  {:width$}  {}  ({})",
                step.name,
                Quoted(&step.after),
                difference(&step.before, &step.after)
            )?;
        }
        previous = Some(step);
    }
    Ok(())
}

/// The code points from the first that changed to the last. Many changes cannot be seen otherwise.
fn difference(before: &str, after: &str) -> String {
    let (before, after): (Vec<char>, Vec<char>) = (before.chars().collect(), after.chars().collect());
    let start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let end = before[start..].iter().rev().zip(after[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (before, after) = (&before[start..before.len() - end], &after[start..after.len() - end]);
    // Where characters were replaced one for one, those between the changes are left out.
    let (before, after): (Vec<char>, Vec<char>) = if before.len() == after.len() {
        before.iter().zip(after).filter(|(a, b)| a != b).unzip()
    } else {
        (before.into(), after.into())
    };
    format!("{} to {}", spell(&before), spell(&after))
}

fn spell(characters: &[char]) -> String {
    let shown: Vec<String> =
        characters.iter().take(SHOWN).map(|&character| format!("U+{:04X}", u32::from(character))).collect();
    match characters.len() {
        0 => "nothing".into(),
        1..=SHOWN => shown.join(" "),
        _ => shown.join(" ") + " ...",
    }
}

/// `position` counts characters from 1, as a person would.
fn sentence(fault: &Error, position: Option<usize>, text: &str) -> String {
    let (part, predicate) = (internal::part(fault), internal::predicate(fault));
    let (Some(character), Some(position)) = (fault.code_point(), position) else {
        let place = position.map_or(String::new(), |position| format!(", from character {position} on"));
        return format!("The {} {predicate}{place}", part.unwrap_or("text"));
    };
    let place = part.map_or(String::new(), |part| format!(" (in the {part})"));
    let became = internal::offender(fault).filter(|&offender| offender != character);
    let start = fault.offset().and_then(|offset| text.get(offset..offset + 4));
    if let Some(decoded) =
        became.filter(|c| !c.is_ascii() && start.is_some_and(|start| start.eq_ignore_ascii_case("xn--")))
    {
        return format!(
            "Character {position}{place} starts an encoded label that holds {}, which {predicate}",
            describe(decoded)
        );
    }
    let became = became.map_or(String::new(), |offender| format!(" leads to {}, which", describe(offender)));
    format!("Character {position}{place}, {},{became} {predicate}", describe(character))
}

fn describe(character: char) -> String {
    let name = format!("U+{:04X} {}", u32::from(character), names::of(character.into()));
    if is_hidden(character) { name } else { format!("{} {name}", Quoted(character.encode_utf8(&mut [0; 4]))) }
}
