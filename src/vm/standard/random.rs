//! Matsumoto and Nishimura's Mersenne Twister, MT19937. Free Pascal uses it too, so a program that
//! sets `randseed`, or never calls `randomize`, draws the same numbers under both.

const N: usize = 624;
const M: usize = 397;

pub struct Twister {
    state: [u32; N],
    next: usize,
}

impl Twister {
    pub fn new(seed: u32) -> Twister {
        let mut state = [seed; N];
        for i in 1..N {
            state[i] = (state[i - 1] ^ state[i - 1] >> 30).wrapping_mul(1_812_433_253).wrapping_add(i as u32);
        }
        Twister { state, next: N }
    }

    pub fn draw(&mut self) -> u32 {
        if self.next == N {
            self.twist();
        }
        let mut y = self.state[self.next];
        self.next += 1;
        y ^= y >> 11;
        y ^= y << 7 & 0x9D2C_5680;
        y ^= y << 15 & 0xEFC6_0000;
        y ^ y >> 18
    }

    fn twist(&mut self) {
        let mut mix = |i: usize, next: usize, far: usize| {
            let y = self.state[i] & 0x8000_0000 | self.state[next] & 0x7FFF_FFFF;
            self.state[i] = self.state[far] ^ y >> 1 ^ ((y & 1) * 0x9908_B0DF);
        };
        // The indexes are i + 1 and i + M, modulo N. In three parts there is no division.
        (0..N - M).for_each(|i| mix(i, i + 1, i + M));
        (N - M..N - 1).for_each(|i| mix(i, i + 1, i + M - N));
        mix(N - 1, 0, M - 1);
        self.next = 0;
    }
}

#[cfg(test)]
mod tests {
    /// The check that the C++ standard gives for `mt19937`.
    #[test]
    fn the_ten_thousandth_number_is_the_known_one() {
        let mut twister = super::Twister::new(5489);
        assert_eq!(std::iter::repeat_with(|| twister.draw()).nth(9999), Some(4_123_659_995));
    }
}
