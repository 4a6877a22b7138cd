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
const DELIMITER: u8 = b'-';
const DIGITS: &[u8; BASE as usize] = b"abcdefghijklmnopqrstuvwxyz0123456789";

/// The value of each byte as a digit, in either letter case. `BASE` if it is none.
static VALUES: [u8; 256] = {
    let (mut values, mut digit) = ([BASE as u8; 256], 0);
    while digit < DIGITS.len() {
        values[DIGITS[digit] as usize] = digit as u8;
        values[DIGITS[digit].to_ascii_uppercase() as usize] = digit as u8;
        digit += 1;
    }
    values
};

/// The bias of section 3.4, and the variable-length integers of section 3.3 that depend on it.
struct Bias(u32);

impl Bias {
    /// The threshold of the digit whose position, counted from 1, times `BASE` is `k`.
    #[inline(always)]
    fn threshold(&self, k: u32) -> u32 {
        (k as i32 - self.0 as i32).clamp(T_MIN as i32, T_MAX as i32) as u32
    }

    /// Section 6.1, after a delta that brought the text to `length` code points.
    #[inline(always)]
    fn adapted(delta: u32, length: u32, is_first: bool) -> Self {
        const MOST: u32 = (BASE - T_MIN) * T_MAX / 2;
        // The last step, worked out beforehand: each digit waits for the bias, and a division is slow.
        const LAST_STEP: [u8; MOST as usize + 1] = {
            let (mut results, mut delta) = ([0; MOST as usize + 1], 0);
            while delta <= MOST {
                results[delta as usize] = ((BASE - T_MIN + 1) * delta / (delta + SKEW)) as u8;
                delta += 1;
            }
            results
        };
        let (mut delta, mut bias) = (if is_first { delta / DAMP } else { delta / 2 }, 0);
        delta += delta / length;
        while delta > MOST {
            delta /= BASE - T_MIN;
            bias += BASE;
        }
        Self(bias + u32::from(LAST_STEP[delta as usize]))
    }

    #[inline(always)]
    fn write(&self, mut value: u32, put: &mut impl FnMut(u8) -> Option<()>) -> Option<()> {
        let mut k = BASE;
        while let Some(excess) = value.checked_sub(self.threshold(k)) {
            let radix = BASE - self.threshold(k);
            put(DIGITS[(self.threshold(k) + excess % radix) as usize])?;
            (value, k) = (excess / radix, k + BASE);
        }
        put(DIGITS[value as usize])
    }

    #[inline(always)]
    fn read(&self, digits: &mut core::slice::Iter<u8>) -> Option<u32> {
        let (mut value, mut weight, mut k) = (0, 1, BASE);
        loop {
            let digit = Some(u32::from(VALUES[usize::from(*digits.next()?)])).filter(|&digit| digit < BASE)?;
            // No weight is more than `BASE` times the value so far, so nothing overflows 64 bits.
            value = u32::try_from(u64::from(value) + u64::from(digit) * weight).ok()?;
            if digit < self.threshold(k) {
                return Some(value);
            }
            (weight, k) = (weight * u64::from(BASE - self.threshold(k)), k + BASE);
        }
    }
}

/// Section 6.3. Writes the encoding of `text` and gives its length, unless `out` is too short.
pub fn encode(text: &[char], out: &mut [u8]) -> Option<usize> {
    i32::try_from(text.len()).ok()?;
    let mut length = 0;
    let mut put = |byte| {
        *out.get_mut(length)? = byte;
        length += 1;
        Some(())
    };
    let (mut basic, mut next) = (0u32, u32::MAX);
    for &character in text {
        if character.is_ascii() {
            put(character as u8)?;
            basic += 1;
        } else {
            next = next.min(character.into());
        }
    }
    if basic > 0 {
        put(DELIMITER)?;
    }
    let (mut bias, mut floor, mut delta, mut handled) = (Bias(INITIAL_BIAS), INITIAL_N, 0, basic);
    while next != u32::MAX {
        // Each round deals with the least code point that is left, and finds how far above it the next one is.
        let (current, mut gap) = (next, u32::MAX);
        delta += u64::from(current - floor) * u64::from(handled + 1);
        for code_point in text.iter().map(|&character| u32::from(character)) {
            if code_point == current {
                let whole = u32::try_from(core::mem::take(&mut delta)).ok()?;
                bias.write(whole, &mut put)?;
                bias = Bias::adapted(whole, handled + 1, handled == basic);
                handled += 1;
            } else {
                delta += u64::from(code_point < current);
                gap = gap.min(code_point.wrapping_sub(current));
            }
        }
        (floor, delta, next) = (current + 1, delta + 1, current.saturating_add(gap));
    }
    Some(length)
}

/// Section 6.2. Writes the characters that `encoded` stands for and gives their number, unless `out` is too short.
pub fn decode(encoded: &[u8], out: &mut [char]) -> Option<usize> {
    let (basic, digits) = match encoded.iter().rposition(|&byte| byte == DELIMITER) {
        Some(at) if at > 0 => (&encoded[..at], &encoded[at + 1..]),
        _ => (&[][..], encoded),
    };
    for (place, &byte) in out.get_mut(..basic.len())?.iter_mut().zip(basic) {
        *place = byte.is_ascii().then_some(byte.into())?;
    }
    let (mut digits, mut length) = (digits.iter(), u32::try_from(basic.len()).ok()?);
    let (mut bias, mut code_point, mut index) = (Bias(INITIAL_BIAS), INITIAL_N, 0u32);
    while digits.len() > 0 {
        let delta = bias.read(&mut digits)?;
        length = length.checked_add(1)?;
        bias = Bias::adapted(delta, length, index == 0);
        index = index.checked_add(delta)?;
        code_point = code_point.checked_add(index / length)?;
        index %= length;
        insert(char::from_u32(code_point)?, out.get_mut(index as usize..)?, (length - 1 - index) as usize)?;
        index += 1;
    }
    Some(length as usize)
}

/// Puts `character` before the first `count` of `text`, after which there must be room.
#[inline(always)]
fn insert(character: char, text: &mut [char], count: usize) -> Option<()> {
    // Moving a fixed number takes no loop.
    const FEW: usize = 8;
    if count <= FEW && text.len() > FEW {
        text.copy_within(..FEW, 1);
    } else {
        text.get_mut(..=count)?.copy_within(..count, 1);
    }
    text[0] = character;
    Some(())
}
