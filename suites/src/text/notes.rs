//! The text between two boards, and which of the two each title in it names.

use super::lines::Lines;
use super::moves;
use super::row::{Likeness, is_heading, likeness};
use crate::Entry;
use crate::dialect::Dialect;

/// A title, and the paragraph that holds it. Paragraph 0 touches the board above.
#[derive(Clone, Copy)]
struct Title<'a> {
    text: &'a str,
    paragraph: usize,
}

#[derive(Default)]
pub(super) struct Notes<'a> {
    titles_trail: bool,
    paragraph: usize,
    /// The first and the last `Title:` value: at most one for each board.
    keyed: Vec<Title<'a>>,
    first_plain: Option<Title<'a>>,
    last_plain: Option<Title<'a>>,
}

impl<'a> Notes<'a> {
    pub fn new(titles_trail: bool) -> Self {
        Self { titles_trail, ..Self::default() }
    }

    /// Takes the next line, or the whole comment block or solution that starts there.
    pub fn read(&mut self, lines: &mut Lines<'a>, above: Option<&mut Entry>) {
        if above.is_some_and(|entry| moves::read(lines, entry)) {
            return;
        }
        let line = lines.next().unwrap_or("").trim();
        let title = |text| Title { text, paragraph: self.paragraph };
        match key_value(line) {
            _ if line.is_empty() => self.paragraph += 1,
            Some((key, value)) if key.eq_ignore_ascii_case("title") => {
                self.keyed.truncate(1);
                self.keyed.extend((!value.is_empty()).then(|| title(value)));
            }
            Some((key, _)) if key.eq_ignore_ascii_case("comment") => skip_comment_block(lines),
            Some(_) => {}
            None => {
                let plain = plain_title(line).map(title);
                self.first_plain = self.first_plain.or(plain);
                self.last_plain = plain.or(self.last_plain);
            }
        }
    }

    /// Gives the board above its title, if that stands here, and returns the title of the board below.
    pub fn finish(mut self, above: Option<&mut Entry>, has_board_below: bool) -> &'a str {
        if let Some(above) = above {
            let touches_below = |title: Title| has_board_below && title.paragraph == self.paragraph;
            let clings_above = |title: Title| title.paragraph == 0 && !touches_below(title);
            let clings_below = |title: Title| title.paragraph > 0 && touches_below(title);
            match (self.keyed.first().copied(), self.first_plain) {
                (Some(title), _) if clings_above(title) || self.titles_trail && !clings_below(title) => {
                    above.title = self.keyed.remove(0).text.to_owned();
                }
                (_, Some(title)) if clings_above(title) && above.title.is_empty() => {
                    above.title = title.text.to_owned()
                }
                _ => {}
            }
            self.last_plain = self.last_plain.filter(|&title| !clings_above(title));
        }
        match (self.keyed.last(), self.last_plain) {
            (Some(keyed), Some(plain)) if plain.paragraph > keyed.paragraph => plain.text,
            (keyed, plain) => keyed.copied().or(plain).map_or("", |title| title.text),
        }
    }
}

/// Whether `Title:` lines follow their boards in this file, as one after the last board shows.
pub(super) fn titles_trail(text: &str) -> bool {
    let is_row = |line: &str| {
        [Dialect::Xsb, Dialect::Sdu].iter().any(|&dialect| likeness(line, dialect) == Likeness::Row)
    };
    let mut tail = text.lines().rev().take_while(|line| !is_row(line));
    tail.any(|line| key_value(line.trim()).is_some_and(|(key, _)| key.eq_ignore_ascii_case("title")))
}

/// Whether a title on a line of its own is safe from being taken for anything else, here or in other programs.
pub(crate) fn is_plain_title(title: &str) -> bool {
    let is_text = |dialect| likeness(title, dialect) == Likeness::Text;
    title.starts_with(char::is_alphanumeric)
        && !title.contains([':', '#', '|'])
        && is_text(Dialect::Xsb)
        && is_text(Dialect::Sdu)
        && plain_title(title) == Some(title)
        && moves::heading(title).is_none()
        && !moves::resembles_moves(title)
}

/// A key is a few words without digits, so that `Level 3: Stairs` stays a title.
fn key_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let is_key = key.starts_with(char::is_alphabetic)
        && key.chars().all(|symbol| symbol.is_ascii_alphabetic() || " -_".contains(symbol))
        && key.split_whitespace().count() <= 3;
    is_key.then(|| (key.trim_end(), value.trim()))
}

/// A `Comment:` that no `Comment-End:` closes is one line long, and must not swallow the levels below.
fn skip_comment_block(lines: &mut Lines<'_>) {
    let mut ahead = *lines;
    while let Some(line) = ahead.next().map(str::trim) {
        let key = key_value(line).map_or(line, |(key, _)| key);
        if ["comment-end", "comment_end"].iter().any(|end| key.eq_ignore_ascii_case(end)) {
            *lines = ahead;
            return;
        }
        if key.eq_ignore_ascii_case("comment") && line.contains(':') {
            return;
        }
    }
}

/// The words of a line, unless it is a remark, a ruler, a fence or the size of an SDU map.
fn plain_title(line: &str) -> Option<&str> {
    let is_size = line.split_whitespace().count() == 3
        && line.chars().all(|symbol| symbol.is_ascii_digit() || symbol.is_whitespace());
    if is_size || ["::", "//", "```", "~~~"].iter().any(|mark| line.starts_with(mark)) {
        return None;
    }
    let unquoted = |quote| line.strip_prefix(quote)?.strip_suffix(quote);
    let words = match line.strip_prefix(';') {
        Some(comment) => comment,
        None if is_heading(line) && line.contains("# ") => line.trim_start_matches('#'),
        None => unquoted('\'').or_else(|| unquoted('"')).unwrap_or(line),
    };
    words.contains(|symbol| !"-=*#_~;. \t".contains(symbol)).then(|| words.trim())
}
