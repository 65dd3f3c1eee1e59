//! A network in floating point, with its gradients.

use rand::Rng;
use rand::rngs::SmallRng;
use sokoban_heuristics::learned::{CUE_VALUES, CUES, Cues, FIRST_UNITS, MEASURES, SECOND_UNITS, WEIGHTS};
use wide::f32x8;

const FIRST_WEIGHTS: usize = CUES * CUE_VALUES * FIRST_UNITS;
const BIASES: usize = FIRST_UNITS;
const OUTPUT: usize = FIRST_UNITS + 1;

pub struct Model {
    pub weights: Box<[f32; WEIGHTS]>,
    passes: Vec<Pass>,
    /// Each pass's score, which the caller turns into its blame.
    scores: Vec<f32>,
}

/// One input's way through the network.
struct Pass {
    cues: Cues,
    /// Not yet rectified.
    first: [f32; FIRST_UNITS],
    second: [f32; SECOND_UNITS],
}

/// Explicit vectors: left to itself, the compiler may add one number at a time.
#[inline(always)]
fn lanes(numbers: &[f32]) -> impl Iterator<Item = f32x8> {
    numbers.as_chunks().0.iter().map(|&lanes| f32x8::new(lanes))
}

#[inline(always)]
fn add_scaled<const LENGTH: usize>(sums: &mut [f32; LENGTH], factor: f32, terms: &[f32; LENGTH]) {
    for (sums, terms) in sums.as_chunks_mut().0.iter_mut().zip(lanes(terms)) {
        *sums = (f32x8::new(*sums) + terms * factor).to_array();
    }
}

#[inline(always)]
fn dot<const LENGTH: usize>(a: &[f32; LENGTH], b: &[f32; LENGTH]) -> f32 {
    let [a, b, c, d, e, f, g, h] =
        lanes(a).zip(lanes(b)).fold(f32x8::ZERO, |sums, (a, b)| sums + a * b).to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// The numbers of the units that are above 0. Found without branches, which would be guessed wrong half the time.
#[inline(always)]
fn active(units: &[f32; FIRST_UNITS]) -> impl Iterator<Item = usize> + use<> {
    let above = |lanes: f32x8| u64::from(lanes.simd_gt(f32x8::ZERO).to_bitmask());
    let mut left = lanes(units).zip((0..).step_by(8)).fold(0, |mask, (lanes, at)| mask | above(lanes) << at);
    std::iter::from_fn(move || {
        let unit = left.trailing_zeros() as usize;
        left = left & left.checked_sub(1)?;
        Some(unit)
    })
}

fn rows(cues: &Cues) -> impl Iterator<Item = usize> {
    cues.iter().enumerate().map(|(cue, &value)| cue * CUE_VALUES + usize::from(value))
}

impl Model {
    /// Random, and with scores near 0.
    pub fn new(random: &mut SmallRng) -> Self {
        let mut weights = Box::new([0.0; WEIGHTS]);
        let (first, rest) = weights.split_at_mut(FIRST_WEIGHTS);
        first.fill_with(|| random.random_range(-0.05..0.05));
        rest[..OUTPUT * SECOND_UNITS].fill_with(|| random.random_range(-0.2..0.2));
        rest[OUTPUT * SECOND_UNITS..][..SECOND_UNITS].fill_with(|| random.random_range(-0.05..0.05));
        Self { weights, passes: Vec::new(), scores: Vec::new() }
    }

    /// Scores some inputs. Overwrite each score with the loss's slope by it, before [`Model::backward`].
    pub fn forward(&mut self, inputs: impl Iterator<Item = Cues>) -> &mut [f32] {
        let (table, rest) = self.weights.split_at(FIRST_WEIGHTS);
        let (table, rest) = (table.as_chunks::<FIRST_UNITS>().0, rest.as_chunks::<SECOND_UNITS>().0);
        self.passes.clear();
        self.scores.clear();
        for cues in inputs {
            let mut sums = [f32x8::ZERO; FIRST_UNITS / 8];
            for row in rows(&cues) {
                sums.iter_mut().zip(lanes(&table[row])).for_each(|(sums, terms)| *sums += terms);
            }
            let (first, mut second) = (bytemuck::cast(sums), rest[BIASES]);
            for unit in active(&first) {
                add_scaled(&mut second, first[unit], &rest[unit]);
            }
            let second = second.map(|sum| sum.max(0.0));
            self.scores.push(dot(&second, &rest[OUTPUT]));
            self.passes.push(Pass { cues, first, second });
        }
        &mut self.scores
    }

    pub fn backward(&self, gradient: &mut [f32]) {
        let rest = self.weights[FIRST_WEIGHTS..].as_chunks::<SECOND_UNITS>().0;
        let (table_slopes, slopes) = gradient.split_at_mut(FIRST_WEIGHTS);
        let (table_slopes, slopes) = (table_slopes.as_chunks_mut().0, slopes.as_chunks_mut().0);
        for (pass, &blame) in self.passes.iter().zip(&self.scores).filter(|pass| *pass.1 != 0.0) {
            add_scaled(&mut slopes[OUTPUT], blame, &pass.second);
            let second =
                std::array::from_fn(|at| if pass.second[at] > 0.0 { blame * rest[OUTPUT][at] } else { 0.0 });
            add_scaled(&mut slopes[BIASES], 1.0, &second);
            let mut first = [0.0; FIRST_UNITS];
            for at in active(&pass.first) {
                add_scaled(&mut slopes[at], pass.first[at], &second);
                first[at] = dot(&second, &rest[at]);
            }
            for row in rows(&pass.cues) {
                add_scaled(&mut table_slopes[row], 1.0, &first);
            }
        }
    }

    pub fn weigh(&self, measures: &[f32; MEASURES]) -> f32 {
        measures
            .iter()
            .zip(&self.weights[WEIGHTS - MEASURES..])
            .map(|(measure, weight)| measure * weight)
            .sum()
    }

    pub fn blame_measures(blame: f32, measures: &[f32; MEASURES], gradient: &mut [f32]) {
        gradient[WEIGHTS - MEASURES..]
            .iter_mut()
            .zip(measures)
            .for_each(|(slope, measure)| *slope += blame * measure);
    }
}
