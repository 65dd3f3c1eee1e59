//! No text makes the expansion or the replay of moves panic, and an accepted solution replays as itself.
#![no_main]

use sokoban_board::{Level, Solution};
use sokoban_suites::expand_moves;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let level: Level = "######\n#    #\n#@$. #\n#  * #\n#    #\n######".parse().unwrap();
    let Ok(lurd) = expand_moves(text) else { return };
    assert!(lurd.len() <= 10_000_000);
    if let Ok(solution) = Solution::replay(&level, &lurd) {
        assert!(solution.lurd().eq_ignore_ascii_case(&lurd));
        assert_eq!(Solution::replay(&level, solution.lurd()), Ok(solution));
    }
});
