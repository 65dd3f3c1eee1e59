//! What `inspect` found, as labelled boards on the terminal.

use ahash::AHashMap;
use sokoban_board::{Cell, Direction, Game, Tile};
use sokoban_solver::inspect::{Deadlock, Inspection};

use super::glyphs::Pen;
use crate::suite::Picked;
use crate::terminal::safe;
use crate::words::counted;

const RED: u8 = 217;
const BLUE: u8 = 153;
const GREEN: u8 = 157;
const ALARM: u8 = 196;
const ROOM_COLOURS: [u8; 6] = [153, 157, 223, 183, 217, 116];

/// A label, and the colour behind it.
type Mark = (Cell, (String, u8));

pub struct Findings<'a> {
    pub picked: &'a Picked,
    pub inspection: Inspection,
    pub reach: Option<Reach>,
}

pub struct Reach {
    pub target: Cell,
    /// Absent if there is no way.
    pub steps: Option<Vec<Direction>>,
}

impl Reach {
    pub fn lurd(&self) -> Option<String> {
        Some(self.steps.as_ref()?.iter().map(|step| step.letter(false)).collect())
    }
}

impl Findings<'_> {
    /// How many squares take part in play.
    pub fn floor(&self) -> usize {
        let level = &self.picked.level;
        level.cells().filter(|&cell| level.is_inside(cell)).count()
    }

    pub fn render(&self) -> String {
        let mut parts = vec![self.heading(), self.dead_squares(), self.tunnels(), self.rooms()];
        parts.push(
            self.inspection
                .deadlock
                .as_ref()
                .map_or_else(|| self.packing_order(), |found| self.deadlock(found)),
        );
        parts.extend(self.reach.as_ref().map(|reach| self.walk(reach)));
        parts.join("\n")
    }

    fn heading(&self) -> String {
        let Picked { title, level, .. } = self.picked;
        let bound = match (self.inspection.lower_bound, &self.inspection.deadlock) {
            (Some(pushes), _) => counted(pushes, "push", "pushes"),
            (None, Some(_)) => "none, as the start is a deadlock".to_owned(),
            (None, None) => "not found".to_owned(),
        };
        let (width, height, floor, boxes) =
            (level.width(), level.height(), self.floor(), level.boxes().count());
        format!(
            "{}\nSize: {width} x {height}\nFloor squares: {floor}\nBoxes: {boxes}\nLower bound: {bound}\n",
            safe(title)
        )
    }

    fn dead_squares(&self) -> String {
        let dead = &self.inspection.dead;
        self.panel(&format!("Dead squares (x): {}", dead.len()), self.beside_pieces(dead, 'x', RED))
    }

    fn tunnels(&self) -> String {
        let tunnels = &self.inspection.tunnels;
        self.panel(&format!("Tunnel squares (=): {}", tunnels.len()), self.beside_pieces(tunnels, '=', BLUE))
    }

    fn rooms(&self) -> String {
        let rooms = &self.inspection.rooms;
        let styles = ('a'..='z').cycle().zip(ROOM_COLOURS.into_iter().cycle());
        let marks = rooms.iter().zip(styles).flat_map(|(room, (name, colour))| {
            room.iter().map(move |&cell| (cell, (name.to_string(), colour)))
        });
        self.panel(&format!("Rooms (a, b, ...): {}", rooms.len()), marks)
    }

    fn packing_order(&self) -> String {
        let Some(goals) = &self.inspection.packing_order else {
            return "Packing order: not found within the limits\n".to_owned();
        };
        // The space keeps neighbouring numbers apart.
        let marks = goals.iter().zip(1..).map(|(&goal, rank)| (goal, (format!(" {rank}"), GREEN)));
        self.panel("Packing order (1 first):", marks)
    }

    fn deadlock(&self, Deadlock { rule, reason, boxes }: &Deadlock) -> String {
        self.panel(
            &format!("Deadlock (!), by the rule {rule}: {reason}"),
            self.beside_pieces(boxes, '!', ALARM),
        )
    }

    fn walk(&self, reach: &Reach) -> String {
        let (level, target) = (&self.picked.level, reach.target);
        let (Some(steps), Some(lurd)) = (&reach.steps, reach.lurd()) else {
            let cause = match level.tile(target) {
                Tile::Wall => "it is a wall",
                tile if tile.has_box() => "a box stands there",
                _ if level.is_inside(target) => "boxes bar the way",
                _ => "it is walled off",
            };
            return format!("The player cannot walk to {target}: {cause}.\n");
        };
        if steps.is_empty() {
            return format!("The player can walk to {target}: it is the start.\n");
        }
        let marks = steps.iter().scan(level.player(), |cell, &step| {
            *cell = level.neighbour(*cell, step)?;
            Some((*cell, (["^", ">", "v", "<"][step.index()].to_owned(), BLUE)))
        });
        self.panel(&format!("The player can walk to {target}: {lurd}"), marks)
    }

    /// Marks that leave a square's box, goal or player in sight.
    fn beside_pieces(&self, cells: &[Cell], mark: char, colour: u8) -> Vec<Mark> {
        let label = |cell| format!("{mark}{}", self.picked.level.tile(cell).symbol()).trim_end().to_owned();
        cells.iter().map(|&cell| (cell, (label(cell), colour))).collect()
    }

    /// The board under a caption, with marks and with its rows and columns numbered. No marks, no board.
    fn panel(&self, caption: &str, marks: impl IntoIterator<Item = Mark>) -> String {
        let marks: AHashMap<Cell, (String, u8)> = marks.into_iter().collect();
        let mut text = format!("{caption}\n");
        if marks.is_empty() {
            return text;
        }
        let level = &self.picked.level;
        let pen = Pen::new(marks.values().map(|(label, _)| label.len()).max().unwrap_or(0));
        let game = Game::new(level);
        let square = |cell| match marks.get(&cell) {
            Some((label, colour)) => pen.label(label, *colour),
            None => pen.square(level, &game, cell),
        };
        let ruler: String =
            (2..=level.width()).step_by(2).map(|column| format!("{column:>0$}", 2 * pen.width())).collect();
        text += &format!("    {ruler}\n");
        for row in 0..level.height() {
            let squares: String = (0..level.width()).map(|column| square(Cell { row, column })).collect();
            text += &format!("{:3} {}\n", row + 1, squares.trim_end());
        }
        text
    }
}
