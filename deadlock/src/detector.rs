//! All the rules behind one front, cheapest first.

use std::sync::OnceLock;

use sokoban_board::search::{Bits, Board, Deadline, Mode, Position, Square, work};

use crate::corral::CorralSearch;
use crate::fill_order::FillOrder;
use crate::freeze::Freeze;
use crate::matching::MatchingTest;
use crate::pairs::DeadPairs;
use crate::patterns::{Patterns, SharedPatterns};
use crate::pi_corral::forced_boxes;
use crate::tunnel::Tunnels;
use crate::verdicts::Verdicts;
use crate::{Rigor, Rule, Settings};

/// What all detectors of one level and search direction share.
pub struct Knowledge<'a, const N: usize> {
    board: &'a Board<N>,
    settings: Settings,
    /// Once it has passed, the costly tests find nothing.
    deadline: &'a Deadline,
    freeze: Freeze<'a, N>,
    targets: Bits<N>,
    /// The live squares of the other direction.
    reverse_live: Bits<N>,
    tunnels: Option<Tunnels<N>>,
    pairs: OnceLock<DeadPairs<N>>,
    /// By the [`Rigor`] of their proofs.
    patterns: [SharedPatterns<N>; 2],
    verdicts: Verdicts,
}

impl<'a, const N: usize> Knowledge<'a, N> {
    /// For pushes, and for pulls.
    pub fn both(board: &'a Board<N>, settings: Settings, deadline: &'a Deadline) -> [Self; 2] {
        let live = Self::live_by_mode(board, settings);
        [Mode::Push, Mode::Pull].map(|mode| Self::with_live(board, mode, live, settings, deadline))
    }

    pub fn new(board: &'a Board<N>, mode: Mode, settings: Settings, deadline: &'a Deadline) -> Self {
        Self::with_live(board, mode, Self::live_by_mode(board, settings), settings, deadline)
    }

    fn live_by_mode(board: &Board<N>, settings: Settings) -> [Bits<N>; 2] {
        let has_dead_squares = settings.rules.has(Rule::DeadSquare);
        [Mode::Push, Mode::Pull]
            .map(|mode| if has_dead_squares { board.live_squares(mode) } else { board.grid.floor })
    }

    fn with_live(
        board: &'a Board<N>,
        mode: Mode,
        live: [Bits<N>; 2],
        settings: Settings,
        deadline: &'a Deadline,
    ) -> Self {
        let (rules, reverse_live, live) =
            (settings.rules, live[mode.reversed() as usize], live[mode as usize]);
        Self {
            reverse_live,
            board,
            settings,
            deadline,
            freeze: Freeze { grid: &board.grid, mode, live },
            targets: board.targets(mode),
            // Pulls can part two boxes in a tunnel.
            tunnels: (rules.has(Rule::Tunnel) && mode == Mode::Push).then(|| Tunnels::new(board)),
            pairs: OnceLock::new(),
            patterns: [settings.cache_bytes; 2].map(SharedPatterns::new),
            verdicts: Verdicts::new(settings.cache_bytes),
        }
    }

    /// The squares that a box may move to.
    #[inline(always)]
    pub fn live(&self) -> Bits<N> {
        self.freeze.live
    }

    pub fn bytes(&self) -> usize {
        self.verdicts.bytes()
            + self.patterns.iter().map(SharedPatterns::bytes).sum::<usize>()
            + self.pairs.get().map_or(0, DeadPairs::bytes)
    }

    #[inline(always)]
    fn tunnel_partner(&self, boxes: &Bits<N>, square: Square, player: Square) -> Option<Square> {
        let tunnels = self.tunnels.as_ref().filter(|tunnels| tunnels.contains(square))?;
        tunnels.partner(&self.board.grid, boxes, square, player)
    }

    /// The rule of a deadlock that includes the box on `square`.
    /// `known` are the targets where `boxes` tells the whole truth.
    #[inline(always)]
    fn look_up(
        &self,
        patterns: &mut Patterns<N>,
        boxes: &Bits<N>,
        known: &Bits<N>,
        square: Square,
        player: Square,
    ) -> Option<Rule> {
        work::charge(15 + N);
        if self.tunnel_partner(boxes, square, player).is_some() {
            return Some(Rule::Tunnel);
        }
        if self.pairs.get().is_some_and(|pairs| boxes.intersects(*pairs.partners(square))) {
            return Some(Rule::DeadPair);
        }
        if self.settings.rules.has(Rule::Freeze) && self.freeze.is_deadlock(*boxes, square, self.targets) {
            return Some(Rule::Freeze);
        }
        patterns.find(boxes, known, square, player).map(|_| Rule::Pattern)
    }
}

/// One thread's deadlock tests, with its caches and counters.
pub struct Detector<'a, const N: usize> {
    knowledge: &'a Knowledge<'a, N>,
    shared_patterns: &'a SharedPatterns<N>,
    patterns: Patterns<N>,
    matching: MatchingTest<'a, N>,
    fill_order: FillOrder<'a, N>,
    corrals: CorralSearch<'a, N>,
    /// Quick tests to go until the table of dead pairs has earned its cost.
    until_pairs: u64,
    /// Deadlocks found, by rule.
    pub hits: [u64; Rule::ALL.len()],
}

impl<'a, const N: usize> Detector<'a, N> {
    pub fn new(knowledge: &'a Knowledge<'a, N>, rigor: Rigor) -> Self {
        let Knowledge { board, freeze, deadline, ref settings, ref verdicts, .. } = *knowledge;
        let pair_cost = DeadPairs::cost(freeze.live, settings.cache_bytes);
        Self {
            knowledge,
            shared_patterns: &knowledge.patterns[rigor as usize],
            patterns: Patterns::new(&board.grid, settings.patterns_per_square),
            matching: MatchingTest::new(board, freeze.mode, settings, deadline),
            fill_order: FillOrder::new(
                board,
                freeze.mode,
                knowledge.reverse_live,
                settings.cache_bytes,
                deadline,
            ),
            corrals: CorralSearch::new(board, freeze, verdicts, settings, rigor, deadline),
            until_pairs: pair_cost.map_or(u64::MAX, |cost| settings.tests_per_pair * cost + 1),
            hits: [0; Rule::ALL.len()],
        }
    }

    /// The squares that a box may move to.
    #[inline(always)]
    pub fn live(&self) -> Bits<N> {
        self.knowledge.live()
    }

    /// The bytes in its own caches, without those of its [`Knowledge`].
    pub fn bytes(&self) -> usize {
        self.patterns.bytes() + self.matching.bytes() + self.fill_order.bytes() + self.corrals.bytes()
    }

    /// The tests to run on each generated position: a box has just come to the live square `moved`.
    #[inline]
    pub fn is_dead_at_a_glance(&mut self, boxes: &Bits<N>, moved: Square, player: Square) -> bool {
        self.until_pairs -= 1;
        if self.until_pairs == 0 {
            self.build_pairs();
        }
        let found = self.knowledge.look_up(&mut self.patterns, boxes, &self.knowledge.targets, moved, player);
        self.count(found)
    }

    /// The tests to run on a position about to be expanded, which passed the quick ones.
    pub fn is_dead_on_inspection(&mut self, position: &Position<N>, moved: Square) -> bool {
        let found = self.unfillable(position).map(|(rule, _)| rule);
        let found = found.or_else(|| self.dead_corral_near(position, moved, self.knowledge.targets));
        self.count(found)
    }

    /// The tests for a position from which boxes have been taken away.
    pub fn is_remainder_dead(&mut self, position: &Position<N>, moved: Square) -> bool {
        let found = self
            .knowledge
            .look_up(&mut self.patterns, &position.boxes, &Bits::EMPTY, moved, position.player())
            .or_else(|| self.dead_corral_near(position, moved, Bits::EMPTY));
        self.count(found)
    }

    /// Every test on every box: the rule and the boxes of a deadlock, if one is found.
    pub fn examine(&mut self, position: &Position<N>) -> Option<(Rule, Bits<N>)> {
        let Knowledge { board, freeze, targets, settings: Settings { rules, .. }, .. } = self.knowledge;
        let (stranded, frozen) = (position.boxes - freeze.live, freeze.frozen(position.boxes));
        let found = (!stranded.is_empty())
            .then_some((Rule::DeadSquare, stranded))
            .or_else(|| {
                (rules.has(Rule::Freeze) && !frozen.is_subset(*targets)).then_some((Rule::Freeze, frozen))
            })
            .or_else(|| {
                position
                    .boxes
                    .iter()
                    .take_while(|_| !self.knowledge.deadline.has_passed())
                    .find_map(|square| self.known_deadlock(position, square))
            })
            .or_else(|| self.unfillable(position))
            .or_else(|| self.dead_corral(position, board.grid.floor, *targets));
        self.count(found.map(|(rule, _)| rule));
        found
    }

    /// The boxes to which PI-corral pruning limits a forward position, if it applies.
    #[inline]
    pub fn forced_boxes(&self, position: &Position<N>) -> Option<Bits<N>> {
        self.forced_boxes_near(position, self.knowledge.board.grid.floor)
    }

    /// The same among the corrals that touch `focus`. With many corrals, that is far cheaper.
    #[inline]
    pub fn forced_boxes_near(&self, position: &Position<N>, focus: Bits<N>) -> Option<Bits<N>> {
        let Knowledge { board, freeze, deadline, .. } = self.knowledge;
        let forced = (freeze.mode == Mode::Push)
            .then(|| forced_boxes(board, freeze.live, position, board.goals, focus, deadline));
        Some(forced??.boxes)
    }

    /// Builds the table of dead pairs now, without waiting for it to be earned.
    #[cold]
    pub fn build_pairs(&mut self) {
        let Knowledge { board, freeze, pairs, settings, deadline, .. } = self.knowledge;
        self.until_pairs = u64::MAX;
        if settings.rules.has(Rule::DeadPair)
            && pairs.get().is_none()
            && DeadPairs::cost(freeze.live, settings.cache_bytes).is_some()
            && let Some(table) = DeadPairs::new(board, freeze.mode, freeze.live, deadline)
        {
            pairs.get_or_init(|| table);
        }
    }

    #[inline(always)]
    fn count(&mut self, found: Option<Rule>) -> bool {
        found.inspect(|&rule| self.hits[rule as usize] += 1).is_some()
    }

    /// The tunnel, dead pair or learned pattern that a box is part of.
    fn known_deadlock(&mut self, position: &Position<N>, square: Square) -> Option<(Rule, Bits<N>)> {
        let Knowledge { targets, pairs, .. } = self.knowledge;
        if let Some(partner) = self.knowledge.tunnel_partner(&position.boxes, square, position.player()) {
            return Some((Rule::Tunnel, Bits::of(square).with(partner)));
        }
        work::charge(10 + 3 * N);
        let partners = pairs.get().map_or(Bits::EMPTY, |pairs| *pairs.partners(square) & position.boxes);
        if !partners.is_empty() {
            return Some((Rule::DeadPair, partners.with(square)));
        }
        Some((Rule::Pattern, self.patterns.find(&position.boxes, targets, square, position.player())?))
    }

    fn unfillable(&mut self, position: &Position<N>) -> Option<(Rule, Bits<N>)> {
        let Knowledge { board, freeze, targets, settings: Settings { rules, .. }, .. } = self.knowledge;
        let needs_frozen = rules.has(Rule::FrozenWalls) || rules.has(Rule::FillOrder);
        let frozen = if needs_frozen { freeze.frozen(position.boxes & *targets) } else { Bits::EMPTY };
        if rules.has(Rule::FillOrder) && self.fill_order.is_dead(position, frozen) {
            return Some((Rule::FillOrder, if frozen.is_empty() { position.boxes } else { frozen }));
        }
        if frozen.is_empty() || !rules.has(Rule::FrozenWalls) {
            let dead = rules.has(Rule::Matching) && !self.matching.has_matching(position.boxes, Bits::EMPTY);
            return dead.then_some((Rule::Matching, position.boxes));
        }
        let within_reach = board.grid.flood(position.area, board.grid.floor - frozen);
        let walled_off = !(position.boxes ^ *targets).is_subset(within_reach)
            || freeze.mode == Mode::Pull && !within_reach.contains(board.player);
        (walled_off || !self.matching.has_matching(position.boxes, frozen))
            .then_some((Rule::FrozenWalls, frozen))
    }

    fn dead_corral_near(
        &mut self,
        position: &Position<N>,
        moved: Square,
        must_fill: Bits<N>,
    ) -> Option<Rule> {
        let focus = self.knowledge.board.grid.spread_diagonally(Bits::of(moved));
        self.dead_corral(position, focus, must_fill).map(|(rule, _)| rule)
    }

    fn dead_corral(
        &mut self,
        position: &Position<N>,
        focus: Bits<N>,
        must_fill: Bits<N>,
    ) -> Option<(Rule, Bits<N>)> {
        let knowledge = self.knowledge;
        let rules = knowledge.settings.rules;
        if !rules.has(Rule::Corral) {
            return None;
        }
        self.patterns.catch_up(self.shared_patterns);
        let patterns = &mut self.patterns;
        let mut is_dead = |boxes: &Bits<N>, moved, player| {
            knowledge.look_up(patterns, boxes, &Bits::EMPTY, moved, player).is_some()
        };
        let (mut pattern, searched) = self.corrals.find(position, focus, must_fill, &mut is_dead)?;
        if searched && rules.has(Rule::Pattern) {
            pattern = self.corrals.shrink(pattern, &mut is_dead);
            self.shared_patterns.publish(pattern);
            self.patterns.catch_up(self.shared_patterns);
        }
        Some((Rule::Corral, pattern.boxes))
    }
}
