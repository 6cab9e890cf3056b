//! Seeded levels of any size that are solvable by construction.

use sokod::Level;

/// SplitMix64, so that a seed gives the same level in every version of Rust.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// A room of `rows` × `cols` squares with scattered walls, whose boxes were pulled off their goals
/// by a random walk.
pub fn pulled(seed: u64, rows: usize, cols: usize, boxes: usize) -> Level {
    let mut random = Random(seed);
    let width = cols + 2;
    loop {
        let mut is_floor = vec![false; width * (rows + 2)];
        let inside = (0..rows * cols).map(|at| (at / cols + 1) * width + at % cols + 1);
        let mut free = Vec::from_iter(inside.filter(|_| random.below(7) > 0));
        free.iter().for_each(|&at| is_floor[at] = true);
        let mut pick = || free.swap_remove(random.below(free.len()));
        let goals = Vec::from_iter((0..boxes).map(|_| pick()));
        let mut player = pick();
        let mut has_box = Vec::from_iter((0..is_floor.len()).map(|at| goals.contains(&at)));
        for _ in 0..40 * rows * cols {
            let way = [1, -1, width as isize, -(width as isize)][random.below(4)];
            let ahead = player.wrapping_add_signed(way);
            let behind = player.wrapping_add_signed(-way);
            if is_floor[ahead] && !has_box[ahead] {
                if random.below(2) == 0 {
                    has_box[player] = std::mem::take(&mut has_box[behind]);
                }
                player = ahead;
            }
        }
        let symbol = |at: usize| {
            let kind = if at == player { 2 } else { usize::from(has_box[at]) };
            let symbols = if goals.contains(&at) { ['.', '*', '+'] } else { [' ', '$', '@'] };
            if is_floor[at] { symbols[kind] } else { '#' }
        };
        let row = |row: usize| String::from_iter((row * width..(row + 1) * width).map(symbol));
        let text = Vec::from_iter((0..rows + 2).map(row)).join("\n");
        if text.matches('$').count() * 2 > boxes {
            return text.parse().unwrap();
        }
    }
}
