//! The share of a search that mostly saves moves, while pushes come first and may still be saved.

use sokoban_board::search::work::MICROSECOND;

use crate::run::tuning::Tunings;

/// A plan with fewer pushes undoes its gains. The longer the pushes have stood, the likelier they are final.
#[derive(Default)]
pub(super) struct TieShare {
    pushes: usize,
    /// The search's work when the best plan came to have so many.
    since: u64,
}

impl TieShare {
    pub fn at(&mut self, tunings: &Tunings, pushes: usize, work: u64) -> u64 {
        if pushes != self.pushes {
            *self = Self { pushes, since: work };
        }
        let growth = (work - self.since) / MICROSECOND / tunings.tie_share_work;
        (tunings.tie_first_share + growth).min(tunings.tie_most_share)
    }
}

#[test]
fn it_grows_to_a_limit_and_starts_over_when_a_push_is_saved() {
    let (tunings, mut share) = (&Tunings::DEFAULT, TieShare::default());
    let (first, unit) = (tunings.tie_first_share, tunings.tie_share_work * MICROSECOND);
    let shares = [(50, 1), (50, 4), (50, 1000), (48, 1001)]
        .map(|(pushes, units)| share.at(tunings, pushes, units * unit));
    assert_eq!(shares, [first, first + 3, tunings.tie_most_share, first]);
}
