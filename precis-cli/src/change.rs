//! Spells out a change to a text in code points, since many cannot be seen.

use precis_core::internal::general_category;
use precis_core::skeleton;

/// How many code points of a change are spelled out.
const SHOWN: usize = 8;

pub fn spell(characters: &[char]) -> String {
    let shown: Vec<String> =
        characters.iter().take(SHOWN).map(|&character| format!("U+{:04X}", u32::from(character))).collect();
    match characters.len() {
        0 => "nothing".into(),
        1..=SHOWN => shown.join(" "),
        _ => shown.join(" ") + " ...",
    }
}

/// The two texts from the first character that `is_kept` fails for to the last.
fn changed_parts<'a>(before: &'a str, after: &'a str, is_kept: fn(char, char) -> bool) -> (&'a str, &'a str) {
    let lengths = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs
            .take_while(|&(a, b)| is_kept(a, b))
            .fold((0, 0), |sum, (a, b)| (sum.0 + a.len_utf8(), sum.1 + b.len_utf8()))
    };
    let start = lengths(&mut before.chars().zip(after.chars()));
    let (before, after) = (&before[start.0..], &after[start.1..]);
    let end = lengths(&mut before.chars().rev().zip(after.chars().rev()));
    (&before[..before.len() - end.0], &after[..after.len() - end.1])
}

fn spell_change(before: &str, after: &str, is_kept: fn(char, char) -> bool) -> String {
    let (mut before, mut after): (Vec<char>, Vec<char>) = (before.chars().collect(), after.chars().collect());
    // Where characters were replaced one for one, those between the changes are left out.
    if before.len() == after.len() {
        (before, after) = before.into_iter().zip(after).filter(|&(a, b)| !is_kept(a, b)).unzip();
    }
    format!("{} to {}", spell(&before), spell(&after))
}

/// The code points from the first that changed to the last.
pub fn difference(before: &str, after: &str) -> String {
    let (before, after) = changed_parts(before, after, |a, b| a == b);
    spell_change(before, after, |a, b| a == b)
}

/// Whether the character stays, or changes in case or width, which anyone can see.
#[inline]
fn is_plain_to_see(before: char, after: char) -> bool {
    const WIDE_FORMS_OFFSET: u32 = 0xFEE0;
    let narrow = match before {
        '！'..='～' => char::from_u32(u32::from(before) - WIDE_FORMS_OFFSET).unwrap_or(before),
        _ => before,
    };
    before == after || narrow == after || narrow.to_lowercase().eq([after]) || (before, after) == ('Σ', 'ς')
}

/// As `difference`, for that part of a change which leaves the text looking the same, such as composing `é`.
pub fn unseen(before: &str, after: &str) -> Option<String> {
    if before.is_ascii() && after.is_ascii() {
        return None;
    }
    let (before, after) = changed_parts(before, after, is_plain_to_see);
    if before.is_empty() && after.is_empty() {
        return None;
    }
    let marks = |text: &str| text.chars().filter(|&character| general_category(character).starts_with('M')).count();
    let look = |text: &str| skeleton(&text.to_lowercase());
    let is_unseen = marks(before) != marks(after) || look(before) == look(after) || skeleton(before) == skeleton(after);
    is_unseen.then(|| spell_change(before, after, is_plain_to_see))
}
