//! The order among nodes of equal bound: the deepest first, but some count as less deep than they are.

/// A node that waits for the pushes other than its trip to a goal is put back by so many pushes.
const DEFERRED_PUSHES: u32 = 10;
/// So is a node for each doubling of the visits to its boxes outside the goal zone. Otherwise the search would
/// try all arrangements inside, before it undid a mistake outside.
const DOUBLING_PUSHES: u32 = 5;

const MOST_PUSHES: u32 = 1 << 21;
/// A rank holds the pushes short of the most, then the doublings in five bits, then whether it is deferred.
const PUSH: u32 = 1 << 6;
const DOUBLING: u32 = 2;

/// The lowest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(pub u32);

impl Rank {
    pub fn after(pushes: u32) -> Self {
        Self(MOST_PUSHES.saturating_sub(pushes) * PUSH)
    }

    pub fn is_deferred(self) -> bool {
        self.0 % DOUBLING == 1
    }

    pub fn deferred(self) -> Self {
        Self((self.0 + DEFERRED_PUSHES * PUSH) | 1)
    }

    /// With the visits that it has not yet been put back for.
    pub fn visited(self, visits: u32) -> Self {
        let doublings = visits.saturating_add(1).ilog2().saturating_sub(self.0 % PUSH / DOUBLING);
        Self(self.0 + doublings * (DOUBLING + DOUBLING_PUSHES * PUSH))
    }
}

#[test]
fn a_node_is_put_back_once_for_each_doubling() {
    let rank = Rank::after(100).deferred().visited(3);
    assert!(Rank::after(80) < rank && rank < Rank::after(79));
    assert!(rank.is_deferred() && !Rank::after(100).visited(u32::MAX).is_deferred());
    assert!(rank.visited(6) == rank && rank.visited(7) > rank);
}
