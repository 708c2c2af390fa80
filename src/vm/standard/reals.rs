//! Reals as text.
//!
//! Like Free Pascal, we take 17 significant digits and round those, not the binary value: that is
//! why 2.675, which is a little less in binary, prints with two decimals as 2.68.

use std::io::Write;

use crate::source::Standard;

const SIGNIFICANT: usize = 17;

/// What an exponent form takes besides its decimals: sign, digit, point, `E`, sign and three digits.
const EXPONENT_FORM: i64 = 8;

/// `write(x:width)`, without the spaces in front.
pub fn exponent_form(out: &mut Vec<u8>, x: f64, width: i64, standard: Standard) {
    let is_iso = standard == Standard::Iso;
    if !x.is_finite() {
        return special(out, x);
    }
    let decimals = width.saturating_sub(EXPONENT_FORM).clamp(1, if is_iso { i64::MAX } else { SIGNIFICANT as i64 - 1 });
    let digits = Digits::of(x).round(1 + decimals);
    out.push(if x < 0.0 || x.is_sign_negative() && !is_iso { b'-' } else { b' ' });
    out.extend([digits.at(0), b'.']);
    out.extend((1..=decimals).map(|place| digits.at(place)));
    let _ = write!(out, "{}{:+04}", if is_iso { 'e' } else { 'E' }, digits.point - 1);
}

/// `write(x:width:decimals)`, without the spaces in front.
pub fn fixed_form(out: &mut Vec<u8>, x: f64, width: i64, decimals: i64, standard: Standard) {
    let is_iso = standard == Standard::Iso;
    if !x.is_finite() || decimals < 0 {
        return exponent_form(out, x, width, standard);
    }
    let decimals = if is_iso { decimals } else { decimals.min(216) };
    let digits = Digits::of(x);
    let digits = digits.round(digits.point + decimals);
    let start = out.len();
    if x.is_sign_negative() && !(is_iso && digits.is_zero()) {
        out.push(b'-');
    }
    if digits.point < 1 {
        out.push(b'0');
    }
    out.extend((0..digits.point).map(|place| digits.at(place)));
    if decimals > 0 {
        out.push(b'.');
        out.extend((0..decimals).map(|place| digits.at(digits.point + place)));
    }
    // Free Pascal's number must fit a short string.
    if !is_iso && out.len() - start > 255 {
        out.truncate(start);
        exponent_form(out, x, width, standard);
    }
}

fn special(out: &mut Vec<u8>, x: f64) {
    out.extend_from_slice(if x.is_nan() {
        b"Nan"
    } else if x > 0.0 {
        b"+Inf"
    } else {
        b"-Inf"
    });
}

/// C's `%.*g`, which the Antwerp machine's `out r` uses: so many digits, without the zeros that say nothing.
pub fn general_form(x: f64, precision: usize) -> String {
    /// No double has more significant digits.
    const MOST_DIGITS: usize = 767;
    let digits = precision.clamp(1, MOST_DIGITS);
    let scientific = format!("{x:.*e}", digits - 1);
    // Only an infinity or a NaN has no exponent.
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific.to_lowercase() };
    let exponent: i64 = exponent.parse().unwrap_or_default();
    if (-4..digits as i64).contains(&exponent) {
        let decimals = (digits as i64 - 1 - exponent) as usize;
        without_trailing_zeros(&format!("{x:.decimals$}")).to_owned()
    } else {
        format!("{}e{exponent:+03}", without_trailing_zeros(mantissa))
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

/// The decimal digits of a real's magnitude: 0.d₀d₁d₂… × 10^point.
#[derive(Clone, Copy)]
struct Digits {
    digits: [u8; SIGNIFICANT],
    point: i64,
    magnitude: f64,
}

impl Digits {
    fn of(x: f64) -> Digits {
        Digits::of_everyday(x.abs()).unwrap_or_else(|| Digits::of_any(x))
    }

    /// For a magnitude whose digits can be worked out exactly in 128 bits, which is several times faster.
    fn of_everyday(magnitude: f64) -> Option<Digits> {
        const LIMIT: u128 = 10u128.pow(SIGNIFICANT as u32);
        if !(1e-5..1e15).contains(&magnitude) {
            return (magnitude == 0.0).then_some(Digits { digits: [b'0'; SIGNIFICANT], point: 1, magnitude });
        }
        // magnitude = mantissa / 2^shift
        let (mantissa, shift) =
            (magnitude.to_bits() & ((1 << 52) - 1) | 1 << 52, 1075 - (magnitude.to_bits() >> 52) as i64);
        let scaled = |point: i64| {
            let exact = u128::from(mantissa) * 10u128.pow((SIGNIFICANT as i64 - point) as u32);
            // A half goes to the even neighbour.
            (exact + (1 << (shift - 1)) - 1 + (exact >> shift & 1)) >> shift
        };
        // log₁₀ 2 is about 1233 / 4096, so this is the place of the point or the one before it.
        let least = (((52 - shift) * 1233) >> 12) + 1;
        let (point, whole) =
            (least..=least + 1).map(|point| (point, scaled(point))).find(|(_, whole)| *whole < LIMIT)?;
        let (mut digits, mut rest) = ([0; SIGNIFICANT], whole as u64);
        for digit in digits.iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        Some(Digits { digits, point, magnitude })
    }

    fn of_any(x: f64) -> Digits {
        let mut text = [b' '; 24];
        let _ = write!(&mut text[..], "{:.16e}", x.abs());
        let exponent = str::from_utf8(text[19..].trim_ascii_end()).ok().and_then(|text| text.parse::<i64>().ok());
        text[1] = text[0];
        Digits {
            digits: std::array::from_fn(|place| text[1 + place]),
            point: exponent.unwrap_or(0) + 1,
            magnitude: x.abs(),
        }
    }

    fn at(&self, place: i64) -> u8 {
        self.digits.get(place as usize).copied().unwrap_or(b'0')
    }

    fn is_zero(&self) -> bool {
        self.digits[0] == b'0'
    }

    /// How many digits Free Pascal has in hand: it drops the last zeros, unless it cut something off after them.
    fn length(&self) -> usize {
        let nonzero = self.digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        let exact = format!("{:.40e}", self.magnitude).replace('.', "").into_bytes();
        let is_cut = exact[..SIGNIFICANT] == self.digits && exact[SIGNIFICANT..41].iter().any(|&digit| digit != b'0');
        if is_cut { SIGNIFICANT } else { nonzero }
    }

    /// Keeps so many digits. A half goes up, and so does what only binary kept from being one.
    fn round(mut self, kept: i64) -> Digits {
        let Ok(kept) = usize::try_from(kept) else { return Digits::of(0.0) };
        let goes_up = match self.digits.get(kept..).unwrap_or_default() {
            [b'5'..=b'9', ..] => true,
            [b'4', b'9', ..] => match self.digits.get(kept + 1..self.length()).unwrap_or_default() {
                [nines @ .., b'8' | b'9', _] => !nines.is_empty() && nines.iter().all(|&digit| digit == b'9'),
                _ => false,
            },
            _ => false,
        };
        self.digits[kept.min(SIGNIFICANT)..].fill(b'0');
        if goes_up {
            let last = self.digits[..kept].iter().rposition(|&digit| digit != b'9');
            self.digits[last.map_or(0, |last| last + 1)..].fill(b'0');
            self.digits[last.unwrap_or(0)] += 1;
            self.point += i64::from(last.is_none());
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Standard::{Extended, Iso};

    fn shown(x: f64, width: i64, decimals: i64, standard: Standard) -> String {
        let mut out = Vec::new();
        fixed_form(&mut out, x, width, decimals, standard);
        String::from_utf8(out).unwrap()
    }

    /// The expected texts are those of Free Pascal 3.2.2.
    #[test]
    fn reals_print_as_in_free_pascal() {
        for (x, width, decimals, expected) in [
            (2.5, 24, -1, " 2.5000000000000000E+000"),
            (0.1, 30, -1, " 1.0000000000000001E-001"),
            (1.005, 10, -1, " 1.01E+000"),
            (-99.5, 0, -1, "-1.0E+002"),
            (5e-324, 12, -1, " 4.9407E-324"),
            (2.5, 0, 0, "3"),
            (0.125, 0, 2, "0.13"),
            (2.675, 0, 2, "2.68"),
            (1.1499999, 0, 1, "1.1"),
            (3.949999999999994, 0, 1, "4.0"),
            (3.649999999999995, 0, 1, "3.6"),
            (9.995, 0, 2, "10.00"),
            (0.05, 0, 1, "0.1"),
            (-0.001, 0, 1, "-0.0"),
            (0.1, 0, 20, "0.10000000000000001000"),
            (1e22, 0, 1, "10000000000000000000000.0"),
            (1e300, 0, 2, " 1.0E+300"),
            (f64::INFINITY, 0, 2, "+Inf"),
        ] {
            assert_eq!(shown(x, width, decimals, Extended), expected);
        }
    }

    #[test]
    fn iso_fills_the_width_with_decimals_and_never_writes_minus_zero() {
        assert_eq!(shown(2.5, 27, -1, Iso), " 2.5000000000000000000e+000");
        assert_eq!(shown(-0.0, 1, -1, Iso), " 0.0e+000");
        assert_eq!(shown(-0.001, 1, 1, Iso), "0.0");
    }

    #[test]
    fn both_ways_to_the_digits_agree() {
        let powers = (-5..15).map(|exponent| 10f64.powi(exponent)).chain((-16..49).map(|exponent| 2f64.powi(exponent)));
        let edges = powers.flat_map(|x| [x, x.next_up(), x.next_down(), x * (1.0 + 2f64.powi(-17)), x * 3.0]);
        for x in edges.chain((0..20_000).map(|step| 1.00225f64.powi(step) * 1.1e-5)).chain([0.0]) {
            let (quick, general) = (Digits::of(x), Digits::of_any(x));
            assert_eq!((quick.digits, quick.point), (general.digits, general.point), "{x:e}");
        }
    }

    #[test]
    fn the_general_form_is_that_of_c() {
        let forms = [3.0, 0.5, 100000.0, 1234567.0, 0.00001234].map(|x| general_form(x, 6));
        assert_eq!(forms, ["3", "0.5", "100000", "1.23457e+06", "1.234e-05"]);
    }
}
