//! Numbers from text, as Free Pascal's `val` and `read` accept them.
//!
//! A failure is the index of the first character that does not fit.

/// Blanks, a sign, and digits: decimal, or after `$` or `0x` hexadecimal, after `&` octal, after `%` binary.
pub fn integer(text: &[u8]) -> Result<i64, usize> {
    let mut next = text.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
    let is_negative = take_sign(text, &mut next);
    let (radix, prefix) = match text[next..] {
        [b'0', b'x' | b'X', ..] => (16, 2),
        [b'$' | b'x' | b'X', ..] => (16, 1),
        [b'&', ..] => (8, 1),
        [b'%', ..] => (2, 1),
        _ => (10, 0),
    };
    next += prefix;
    if next == text.len() {
        return Err(next);
    }
    // The other bases spell a pattern of 64 bits.
    let most = if radix == 10 { i64::MAX as u64 + u64::from(is_negative) } else { u64::MAX };
    let mut magnitude = 0u64;
    for (index, &byte) in text.iter().enumerate().skip(next) {
        let digit = char::from(byte).to_digit(radix).ok_or(index)?;
        let grown = magnitude.checked_mul(radix.into()).and_then(|shifted| shifted.checked_add(digit.into()));
        magnitude = grown.filter(|&grown| grown <= most).ok_or(index)?;
    }
    Ok(if is_negative { (magnitude as i64).wrapping_neg() } else { magnitude as i64 })
}

/// Spaces, a sign, digits, a point with digits, and an exponent. Almost any part may be missing.
pub fn real(text: &[u8]) -> Result<f64, usize> {
    let mut next = text.iter().take_while(|&&byte| byte == b' ').count();
    let sign = if take_sign(text, &mut next) { -1.0 } else { 1.0 };
    match &text[next..] {
        [] => return Err(next),
        word if word.eq_ignore_ascii_case(b"inf") => return Ok(sign * f64::INFINITY),
        word if word.eq_ignore_ascii_case(b"nan") => return Ok(f64::NAN),
        _ => {}
    }
    let start = next;
    take_digits(text, &mut next);
    if text.get(next) == Some(&b'.') {
        next += 1;
        take_digits(text, &mut next);
    }
    let mut end = next;
    if let Some(b'e' | b'E') = text.get(next) {
        next += 1;
        if next == text.len() {
            return Err(next);
        }
        take_sign(text, &mut next);
        if take_digits(text, &mut next) {
            end = next;
        }
    }
    if next < text.len() {
        return Err(next);
    }
    // Rust refuses only a number with no digit before its exponent, and that is 0.
    let magnitude = str::from_utf8(&text[start..end]).ok().and_then(|text| text.parse::<f64>().ok()).unwrap_or(0.0);
    if magnitude.is_finite() { Ok(sign * magnitude) } else { Err(next) }
}

/// Whether it is a minus.
fn take_sign(text: &[u8], next: &mut usize) -> bool {
    let sign = text.get(*next).filter(|&&byte| byte == b'+' || byte == b'-');
    *next += usize::from(sign.is_some());
    sign == Some(&b'-')
}

/// Whether there are any.
fn take_digits(text: &[u8], next: &mut usize) -> bool {
    let count = text[*next..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    *next += count;
    count > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected results are those of Free Pascal 3.2.2, whose positions count from 1.
    #[test]
    fn numbers_are_read_as_in_free_pascal() {
        for (text, as_integer, as_real) in [
            ("", Err(1), Err(1)),
            (" 12", Ok(12), Ok(12.0)),
            ("12 ", Err(3), Err(3)),
            ("\t7", Ok(7), Err(1)),
            ("-", Err(2), Err(2)),
            (".", Err(1), Ok(0.0)),
            (".5", Err(1), Ok(0.5)),
            ("1.e2", Err(2), Ok(100.0)),
            ("1e", Err(2), Err(3)),
            ("1e+", Err(2), Ok(1.0)),
            ("1,5", Err(2), Err(2)),
            ("-$10", Ok(-16), Err(2)),
            ("0x1F", Ok(31), Err(2)),
            ("%101", Ok(5), Err(1)),
            ("$FFFFFFFFFFFFFFFF", Ok(-1), Err(1)),
            ("-9223372036854775808", Ok(i64::MIN), Ok(i64::MIN as f64)),
            ("9223372036854775808", Err(19), Ok(i64::MAX as f64)),
        ] {
            assert_eq!(integer(text.as_bytes()).map_err(|index| index + 1), as_integer, "{text:?}");
            assert_eq!(real(text.as_bytes()).map_err(|index| index + 1), as_real, "{text:?}");
        }
    }
}
