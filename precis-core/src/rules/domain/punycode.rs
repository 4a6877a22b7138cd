//! Punycode: RFC 3492. Both directions take quadratic time, so callers bound the length first. Every overflow is a
//! failure (section 6.4).

// Section 5.
const BASE: u32 = 36;
const T_MIN: u32 = 1;
const T_MAX: u32 = 26;
const SKEW: u32 = 38;
const DAMP: u32 = 700;
const INITIAL_BIAS: u32 = 72;
const INITIAL_N: u32 = 0x80;
const DELIMITER: char = '-';
const DIGITS: &[u8; BASE as usize] = b"abcdefghijklmnopqrstuvwxyz0123456789";

/// The bias of section 3.4, and the variable-length integers of section 3.3 that depend on it.
struct Coder {
    bias: u32,
    damping: u32,
}

impl Coder {
    fn new() -> Self {
        Self { bias: INITIAL_BIAS, damping: DAMP }
    }

    /// The threshold of the digit at `position`, counted from 1.
    fn threshold(&self, position: u32) -> u32 {
        (BASE * position).saturating_sub(self.bias).clamp(T_MIN, T_MAX)
    }

    /// Section 6.1, after a delta that brought the text to `length` code points.
    fn adapt(&mut self, delta: u32, length: u32) {
        let mut delta = delta / core::mem::replace(&mut self.damping, 2);
        delta += delta / length;
        self.bias = 0;
        while delta > (BASE - T_MIN) * T_MAX / 2 {
            delta /= BASE - T_MIN;
            self.bias += BASE;
        }
        self.bias += (BASE - T_MIN + 1) * delta / (delta + SKEW);
    }

    fn write(&self, mut value: u32, put: &mut impl FnMut(char) -> Option<()>) -> Option<()> {
        for position in 1.. {
            let threshold = self.threshold(position);
            let Some(excess) = value.checked_sub(threshold) else { break };
            put(DIGITS[(threshold + excess % (BASE - threshold)) as usize].into())?;
            value = excess / (BASE - threshold);
        }
        put(DIGITS[value as usize].into())
    }

    fn read(&self, digits: &mut impl Iterator<Item = char>) -> Option<u32> {
        let (mut value, mut weight) = (0u32, 1u32);
        for (character, position) in digits.zip(1..) {
            let digit = DIGITS.iter().position(|&digit| char::from(digit) == character.to_ascii_lowercase())? as u32;
            value = value.checked_add(digit.checked_mul(weight)?)?;
            let threshold = self.threshold(position);
            if digit < threshold {
                return Some(value);
            }
            weight = weight.checked_mul(BASE - threshold)?;
        }
        None
    }
}

/// Section 6.3. Gives each character of the encoding to `put`, which can stop the work by returning `None`.
pub fn encode(text: impl Iterator<Item = char> + Clone, mut put: impl FnMut(char) -> Option<()>) -> Option<()> {
    let mut handled = 0u32;
    for basic in text.clone().filter(char::is_ascii) {
        put(basic)?;
        handled = handled.checked_add(1)?;
    }
    if handled > 0 {
        put(DELIMITER)?;
    }
    let code_points = text.map(u32::from);
    let (mut coder, mut floor, mut delta) = (Coder::new(), INITIAL_N, 0u32);
    while let Some(next) = code_points.clone().filter(|&code_point| code_point >= floor).min() {
        delta = delta.checked_add((next - floor).checked_mul(handled.checked_add(1)?)?)?;
        for code_point in code_points.clone().filter(|&code_point| code_point <= next) {
            if code_point < next {
                delta = delta.checked_add(1)?;
            } else {
                coder.write(delta, &mut put)?;
                handled = handled.checked_add(1)?;
                coder.adapt(core::mem::take(&mut delta), handled);
            }
        }
        (floor, delta) = (next + 1, delta.checked_add(1)?);
    }
    Some(())
}

/// Section 6.2. Gives each character to `insert`, with its index in the text so far.
pub fn decode(encoded: &[char], mut insert: impl FnMut(usize, char)) -> Option<()> {
    let (basic, digits) = match encoded.iter().rposition(|&character| character == DELIMITER) {
        Some(at) if at > 0 => (&encoded[..at], &encoded[at + 1..]),
        _ => (&[][..], encoded),
    };
    for (at, &character) in basic.iter().enumerate() {
        character.is_ascii().then(|| insert(at, character))?;
    }
    let mut digits = digits.iter().copied();
    let mut length = u32::try_from(basic.len()).ok()?;
    let (mut coder, mut code_point, mut index) = (Coder::new(), INITIAL_N, 0u32);
    while digits.len() > 0 {
        let delta = coder.read(&mut digits)?;
        length = length.checked_add(1)?;
        coder.adapt(delta, length);
        index = index.checked_add(delta)?;
        code_point = code_point.checked_add(index / length)?;
        index %= length;
        insert(index as usize, char::from_u32(code_point)?);
        index += 1;
    }
    Some(())
}
