//! The whole training for one search direction: the policy, then rounds of the value.

use rand::SeedableRng;
use rand::rngs::SmallRng;
use sokoban_board::search::Mode;
use sokoban_heuristics::learned::{Guide, Network};

use crate::choices::add_choices;
use crate::contests::add_contests;
use crate::descent::{Sample, mean_loss, train};
use crate::lesson::{Example, Lesson};
use crate::model::Model;

/// Of each so many blocks of levels, one is held out. Neighbours in a file are often alike.
const HELD_OUT_ONE_IN: usize = 20;
const BLOCK: usize = 10;
/// An example gives one stretch for each so many boxes: large levels are few, and they are the hard ones.
const BOXES_PER_STRETCH: usize = 14;
const MOST_STRETCHES: usize = 5;
/// The other rounds take one, as their value only has to lead the next beams.
const LAST_VALUE_PASSES: usize = 5;

#[derive(Clone, Copy)]
pub struct Course {
    pub seed: u64,
    pub policy_passes: usize,
    pub value_rounds: usize,
}

/// Samples to train on, and samples of the levels that are held out.
struct Samples<T>([Vec<T>; 2]);

impl<T: Sample> Samples<T> {
    fn add(
        &mut self,
        examples: &[Example],
        mode: Mode,
        random: &mut SmallRng,
        add: impl Fn(&Lesson, &mut SmallRng, &mut Vec<T>),
    ) {
        self.0[1].clear();
        for (index, example) in examples.iter().enumerate() {
            let samples = &mut self.0[usize::from(index / BLOCK % HELD_OUT_ONE_IN == HELD_OUT_ONE_IN / 2)];
            let stretches = (example.boxes() / BOXES_PER_STRETCH).min(MOST_STRETCHES);
            for number in 0..=stretches {
                let lesson = if number == 0 { example.whole(mode) } else { example.stretch(mode, random) };
                lesson.iter().for_each(|lesson| add(lesson, random, samples));
            }
        }
    }

    fn teach(&mut self, name: &str, model: &mut Model, passes: usize, random: &mut SmallRng) {
        let seen = train(model, &mut self.0[0], passes, random);
        let (count, unseen) = (self.0[0].len(), mean_loss(model, &self.0[1]));
        eprintln!("{name}: {count} samples, {seen:.4} nats each, {unseen:.4} on levels held out");
    }
}

impl Course {
    /// The weights of the policy and of the value, as they are stored.
    pub fn run(self, examples: &[Example], mode: Mode) -> [Vec<u8>; 2] {
        let random = &mut SmallRng::seed_from_u64(self.seed);
        let (mut policy, mut value) = (Model::new(random), Model::new(random));
        let mut choices = Samples(Default::default());
        choices.add(examples, mode, random, add_choices);
        choices.teach(&format!("{mode:?} policy"), &mut policy, self.policy_passes, random);
        drop(choices);
        let mut contests = Samples(Default::default());
        for round in 1..=self.value_rounds {
            let network = |model: &Model| Network::decode(&Network::encode(&model.weights));
            let guide = Guide { policy: network(&policy), value: network(&value) };
            contests
                .add(examples, mode, random, |lesson, random, set| add_contests(lesson, &guide, random, set));
            let passes = if round == self.value_rounds { LAST_VALUE_PASSES } else { 1 };
            contests.teach(&format!("{mode:?} value, round {round}"), &mut value, passes, random);
        }
        [policy, value].map(|model| Network::encode(&model.weights))
    }
}
