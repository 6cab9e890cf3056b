//! A network in floating point, fitted to examples by AdaGrad on the cross-entropy.

use sokod::unstable::{Example, Network};

type Row = [f32; Network::UNITS];

const ONE: f32 = Network::ONE as f32;
const RATE: f32 = 0.11;
/// Each row begins as if its squared gradients came to this, which keeps the first steps small.
const FIRST_SQUARES: f32 = 400.0;
/// An example counts once, and this much more for each doubling of the search's delay. The choices
/// that took long to find are what a search spends its time on.
const DELAY_WEIGHT: f32 = 2.0;
/// The step to which a row would be rounded if it had all of the squared gradients.
const COARSENESS: f32 = 0.3;
/// Smaller gradients are skipped.
const LEAST_GRADIENT: f32 = 0.002;
/// A prime above any number of examples, so that its multiples visit them all out of order.
const STRIDE: usize = 2_654_435_761;

pub struct Model {
    /// As in [`Network::weights`].
    rows: Vec<Row>,
    squares: Vec<f32>,
}

impl Model {
    /// Goes on from `network`, or from small unlike weights if it has none.
    pub fn new(network: &Network) -> Model {
        let is_blank = network.weights.iter().all(|&weight| weight == 0);
        let weight = |(index, &weight): (usize, &u8)| match is_blank {
            false => f32::from(weight.cast_signed()) / ONE,
            true if index < Network::UNITS => [0.4, -0.4][index % 2],
            true => (index.wrapping_mul(index).wrapping_mul(STRIDE) % 1009) as f32 / 7000.0 - 0.07,
        };
        let weights = Vec::from_iter(network.weights.iter().enumerate().map(weight));
        let rows = weights.as_chunks().0.to_vec();
        Model { squares: vec![FIRST_SQUARES; rows.len()], rows }
    }

    /// The weights as the solver holds them. The less a row mattered in the last fit, the more
    /// coarsely it is rounded. That costs little, and makes the weights compress far better.
    pub fn to_bytes(&self) -> Vec<u8> {
        let all: f32 = self.squares[1..].iter().map(|squares| squares - FIRST_SQUARES).sum();
        let mut bytes = Vec::new();
        for (index, (row, squares)) in self.rows.iter().zip(&self.squares).enumerate() {
            let share = if index == 0 { 1.0 } else { (squares - FIRST_SQUARES) / all };
            let step = (COARSENESS / share.sqrt()).log2().round().clamp(0.0, 8.0).exp2();
            let round = |weight: &f32| ((weight * ONE / step).round() * step) as i8;
            bytes.extend(row.iter().map(|weight| round(weight).cast_unsigned()));
        }
        bytes
    }

    /// The mean cost of the choices, in bits, with each counted as in fitting.
    pub fn loss(&self, examples: &[&Example]) -> f32 {
        let cost = |it: &Example| -self.probabilities(&self.hidden(it))[it.choice].max(1e-9).log2();
        let total: f32 = examples.iter().map(|example| importance(example) * cost(example)).sum();
        total / examples.iter().map(|example| importance(example)).sum::<f32>()
    }

    pub fn fit(&mut self, examples: &[&Example], epochs: usize) {
        self.squares.fill(FIRST_SQUARES);
        let steps = epochs * examples.len();
        for step in 0..steps {
            let rate = RATE * (1.0 - step as f32 / steps as f32);
            self.learn(examples[step % examples.len() * STRIDE % examples.len()], rate);
        }
    }

    /// The hidden layer for each choice.
    fn hidden(&self, Example { inputs, .. }: &Example) -> Vec<Row> {
        let add = |mut total: Row, rows: &[u16]| {
            for &row in rows {
                total = plus(total, &self.rows[usize::from(row)], 1.0);
            }
            total
        };
        let (position, mut moves) = (add(Row::default(), &inputs.position), inputs.moves.iter());
        let mut hidden = Vec::with_capacity(inputs.moves.len() + 1);
        for (rows, count) in &inputs.boxes {
            let with_box = add(position, rows);
            hidden.extend(moves.by_ref().take(*count).map(|rows| add(with_box, rows)));
        }
        hidden.extend(inputs.rest.map(|row| add(position, &[row])));
        for unit in hidden.as_flattened_mut() {
            *unit = unit.max(0.0);
        }
        hidden
    }

    fn probabilities(&self, hidden: &[Row]) -> Vec<f32> {
        let logits = Vec::from_iter(hidden.iter().map(|units| dot(units, &self.rows[0])));
        let top = logits.iter().copied().fold(f32::MIN, f32::max);
        let masses = Vec::from_iter(logits.iter().map(|logit| (logit - top).exp2()));
        let total: f32 = masses.iter().sum();
        masses.iter().map(|mass| mass / total).collect()
    }

    fn learn(&mut self, example @ Example { inputs, choice, .. }: &Example, rate: f32) {
        let (hidden, output, weight) = (self.hidden(example), self.rows[0], importance(example));
        let mut of_output = Row::default();
        let mut gradients = Vec::with_capacity(hidden.len());
        for (index, (units, chance)) in hidden.iter().zip(self.probabilities(&hidden)).enumerate() {
            let error = (chance - f32::from(index == *choice)) * weight;
            of_output = plus(of_output, units, error);
            let of_unit = |unit: usize| if units[unit] > 0.0 { error * output[unit] } else { 0.0 };
            gradients.push((error.abs() > LEAST_GRADIENT).then(|| std::array::from_fn(of_unit)));
        }
        let total = |gradients: &[Option<Row>]| {
            gradients.iter().flatten().fold(Row::default(), |total, row| plus(total, row, 1.0))
        };
        let own_rows = inputs.moves.iter().map(|rows| &rows[..]).chain([inputs.rest.as_slice()]);
        for (rows, gradient) in own_rows.zip(&gradients) {
            gradient.inspect(|gradient| self.descend(rows, gradient, rate));
        }
        let mut first = 0;
        for (rows, count) in &inputs.boxes {
            self.descend(rows, &total(&gradients[first..first + count]), rate);
            first += count;
        }
        self.descend(&inputs.position, &total(&gradients), rate);
        self.descend(&[0], &of_output, rate);
    }

    fn descend(&mut self, rows: &[u16], gradient: &Row, rate: f32) {
        let square = dot(gradient, gradient) / Network::UNITS as f32;
        for row in rows.iter().map(|&row| usize::from(row)) {
            self.squares[row] += square;
            self.rows[row] = plus(self.rows[row], gradient, -rate / self.squares[row].sqrt());
        }
    }
}

fn importance(example: &Example) -> f32 {
    1.0 + DELAY_WEIGHT * (example.delay.max(1) as f32).log2()
}

#[inline(always)]
fn plus(mut total: Row, row: &Row, times: f32) -> Row {
    for unit in 0..Network::UNITS {
        total[unit] += times * row[unit];
    }
    total
}

/// Keeps four sums, which the compiler can work out side by side.
#[inline(always)]
fn dot(one: &Row, other: &Row) -> f32 {
    let mut sums = [0.0; 4];
    for unit in 0..Network::UNITS {
        sums[unit % 4] += one[unit] * other[unit];
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
