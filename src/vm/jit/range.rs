//! What is known of an integer while compiling: that it lies between two bounds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

/// The bounds of a result in exact arithmetic, which may not fit 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exact {
    low: i128,
    high: i128,
}

impl Default for Range {
    fn default() -> Range {
        Range::ANY
    }
}

impl Range {
    pub const ANY: Range = Range::new(i64::MIN, i64::MAX);
    pub const BOOLEAN: Range = Range::new(0, 1);
    pub const NATURAL: Range = Range::new(0, i64::MAX);
    /// No sum of two such numbers overflows.
    pub const MODEST: Range = Range::new(-(1 << 61), 1 << 61);

    pub const fn new(low: i64, high: i64) -> Range {
        Range { low, high }
    }

    pub const fn only(value: i64) -> Range {
        Range::new(value, value)
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    /// Whether either bound could help to prove a check needless.
    pub fn is_informative(self) -> bool {
        self.low >= Range::MODEST.low || self.high <= Range::MODEST.high
    }

    pub fn union(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Range) -> Option<Range> {
        Some(Range::new(self.low.max(other.low), self.high.min(other.high))).filter(|both| both.low <= both.high)
    }

    pub fn plus(self, other: Range) -> Exact {
        self.corners(other, |x, y| x + y)
    }

    pub fn minus(self, other: Range) -> Exact {
        self.corners(other, |x, y| x - y)
    }

    pub fn times(self, other: Range) -> Exact {
        self.corners(other, |x, y| x * y)
    }

    /// For a divisor whose bounds are positive.
    pub fn divided_by(self, divisor: Range) -> Exact {
        self.corners(divisor, |x, y| x / y)
    }

    fn corners(self, other: Range, operation: impl Fn(i128, i128) -> i128) -> Exact {
        let [a, b, c, d] =
            [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)]
                .map(|(x, y)| operation(x.into(), y.into()));
        Exact { low: a.min(b).min(c).min(d), high: a.max(b).max(c).max(d) }
    }
}

impl Exact {
    /// The bounds, if no result can overflow.
    pub fn fitting(self) -> Option<Range> {
        Some(Range::new(self.low.try_into().ok()?, self.high.try_into().ok()?))
    }

    /// The bounds of a result that wraps around.
    pub fn wrapped(self) -> Range {
        self.fitting().unwrap_or(Range::ANY)
    }

    /// The bounds of a result that has passed its check for overflow.
    pub fn checked(self) -> Range {
        let clamp = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Range::new(clamp(self.low), clamp(self.high))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_hold_every_result() {
        let (x, y) = (Range::new(-3, 5), Range::new(2, 4));
        assert_eq!(x.plus(y).fitting(), Some(Range::new(-1, 9)));
        assert_eq!(x.minus(y).fitting(), Some(Range::new(-7, 3)));
        assert_eq!(x.times(y).fitting(), Some(Range::new(-12, 20)));
        assert_eq!(x.divided_by(y).fitting(), Some(Range::new(-1, 2)));
    }

    #[test]
    fn a_sum_that_may_overflow_keeps_its_lower_bound_only_if_it_is_checked() {
        let sum = Range::NATURAL.plus(Range::only(1));
        assert_eq!((sum.fitting(), sum.wrapped(), sum.checked()), (None, Range::ANY, Range::new(1, i64::MAX)));
    }
}
