//! The page that plays a solution.

use std::path::Path;

use serde_json::json;
use sokoban_board::{Level, Solution};

use super::page::{Page, board_rows};

const PAGE: Page = Page {
    body: include_str!("replay.html"),
    style: include_str!("replay.css"),
    script: include_str!("replay.js"),
};

pub fn write(path: &Path, title: &str, level: &Level, solution: &Solution, speed: f64) -> anyhow::Result<()> {
    let data = json!({ "rows": board_rows(level), "lurd": solution.lurd(), "pushes": solution.pushes(), "speed": speed });
    PAGE.write(path, title, data)
}
