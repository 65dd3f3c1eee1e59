//! `sokoban bench`.

mod common;

use common::Folder;

/// Change this figure only with a change that is meant to alter the search.
const NODES: u64 = 6_569;

#[test]
fn the_nodes_are_pinned() {
    let figures = Folder::with(&[]).run("bench --time-limit 0.004 --json").json();
    assert_eq!(figures["nodes"], NODES);
    assert!(figures["nodes_per_second"].as_u64() > Some(0));
    Folder::with(&[]).run("bench --time-limit 0.0001").ok().prints(" nodes, ");
}
