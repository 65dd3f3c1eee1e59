//! Text files: boards in either dialect, with titles, comments and solutions between them.

mod block;
mod lines;
mod moves;
mod notes;
mod row;

use crate::Entry;
use crate::drawing::Drawing;
use crate::entry::Board;
use block::Block;
use lines::Lines;
use notes::Notes;
pub(crate) use notes::is_plain_title;

pub(crate) fn read(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    let titles_trail = notes::titles_trail(text);
    let mut notes = Notes::new(titles_trail);
    let mut lines = Lines::new(text);
    while !lines.is_done() {
        match Block::read(lines) {
            Some(block) if block.is_level() => {
                let title =
                    std::mem::replace(&mut notes, Notes::new(titles_trail)).finish(entries.last_mut(), true);
                let drawing = Drawing {
                    dialect: block.dialect,
                    text: lines.up_to(block.end).into(),
                    follows_lines: true,
                };
                entries.push(Entry::new(title, lines.number(), Board::Drawn(drawing)));
                lines = block.end;
            }
            Some(banner) => {
                while lines.number() < banner.end.number() {
                    notes.read(&mut lines, entries.last_mut());
                }
            }
            None => notes.read(&mut lines, entries.last_mut()),
        }
    }
    notes.finish(entries.last_mut(), false);
    entries
}
