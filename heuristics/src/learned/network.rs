//! A small network on whole numbers, and the file of its weights.

use std::sync::OnceLock;

use sokoban_board::search::{Mode, work};

use super::MEASURES;
use super::layers::Layers;

/// The network's input: each cue is a number below [`CUE_VALUES`].
pub type Cues = [u8; CUES];
pub const CUES: usize = 62;
pub const CUE_VALUES: usize = 16;
pub const FIRST_UNITS: usize = 64;
pub const SECOND_UNITS: usize = 16;
/// In order: a row of first units for each value of each cue, a row of second units for each first unit,
/// the second units' biases, their weights in the output, and the weights of a position's measures.
pub const WEIGHTS: usize = FIRST_WEIGHTS + (FIRST_UNITS + 2) * SECOND_UNITS + MEASURES;
const FIRST_WEIGHTS: usize = CUES * CUE_VALUES * FIRST_UNITS;

/// What stands for 1 in the first layer, whose weights take a byte each in the file.
const FIRST_ONE: f32 = 64.0;
/// The same for all other weights, which take two bytes.
const SECOND_ONE: f32 = 1024.0;
const FILE_BYTES: usize = 2 * WEIGHTS - FIRST_WEIGHTS;

const FILES: [[&[u8]; 2]; 2] = [
    [include_bytes!("../../weights/push-policy.bin"), include_bytes!("../../weights/push-value.bin")],
    [include_bytes!("../../weights/pull-policy.bin"), include_bytes!("../../weights/pull-value.bin")],
];

/// Two layers of rectified linear units. The first is a sum of rows, as in the networks of chess engines.
pub struct Network {
    layers: Layers,
    output: [f32; SECOND_UNITS],
    pub(super) measures: [f32; MEASURES],
}

impl Network {
    /// Weights as they are stored.
    pub fn encode(weights: &[f32; WEIGHTS]) -> Vec<u8> {
        let (first, rest) = weights.split_at(FIRST_WEIGHTS);
        let first = first.iter().map(|weight| (weight * FIRST_ONE).round() as i8 as u8);
        first
            .chain(rest.iter().flat_map(|weight| ((weight * SECOND_ONE).round() as i16).to_le_bytes()))
            .collect()
    }

    /// Panics unless the bytes are as many as [`Network::encode`] gives.
    pub fn decode(bytes: &[u8]) -> Self {
        use std::array::from_fn;
        assert_eq!(bytes.len(), FILE_BYTES, "the weights are of another network");
        let (first, rest) = bytes.split_at(FIRST_WEIGHTS);
        let weight = |row: usize, at: usize| i16::from_le_bytes(rest.as_chunks().0[row * SECOND_UNITS + at]);
        let real = |row, at| f32::from(weight(row, at)) / SECOND_ONE;
        Self {
            layers: Layers::new(
                first,
                weight,
                from_fn(|at| i32::from(weight(FIRST_UNITS, at)) * FIRST_ONE as i32),
            ),
            output: from_fn(|at| real(FIRST_UNITS + 1, at) / (FIRST_ONE * SECOND_ONE)),
            measures: from_fn(|at| real(FIRST_UNITS + 2, at)),
        }
    }

    pub fn score(&self, cues: &Cues) -> f32 {
        work::charge(FIRST_UNITS * 3 / 2);
        let second = self.layers.sums(cues);
        let terms: [f32; SECOND_UNITS] = std::array::from_fn(|at| second[at].max(0) as f32 * self.output[at]);
        let add = |sums: [f32; 4], terms: &[f32; 4]| std::array::from_fn(|lane| sums[lane] + terms[lane]);
        terms.as_chunks().0.iter().fold([0.0; 4], add).iter().sum()
    }
}

/// The networks of one search direction.
pub struct Guide {
    pub policy: Network,
    pub value: Network,
}

impl Guide {
    /// The guide that is built in.
    pub fn of(mode: Mode) -> &'static Self {
        static GUIDES: [OnceLock<Guide>; 2] = [const { OnceLock::new() }; 2];
        GUIDES[mode as usize].get_or_init(|| {
            let [policy, value] = FILES[mode as usize].map(Network::decode);
            Self { policy, value }
        })
    }
}
