//! SLC, the XML format: `SokobanLevels/LevelCollection/Level[@Id]/L`.

use quick_xml::escape::{escape, resolve_predefined_entity};
use quick_xml::events::{BytesRef, BytesStart, Event};
use sokoban_board::Level;

use crate::dialect::Dialect;
use crate::drawing::Drawing;
use crate::entry::Board;
use crate::{Cause, Entry, ReadError, decode};

pub(crate) const OPENING: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<SokobanLevels>\n  <LevelCollection>\n";
pub(crate) const CLOSING: &str = "  </LevelCollection>\n</SokobanLevels>\n";

pub(crate) fn is_xml(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with("```"));
    first.is_some_and(|line| {
        line.starts_with("<?xml") || line.starts_with('<') && text.contains("<SokobanLevels")
    })
}

/// A `Level` element that is being read.
struct Draft {
    title: String,
    line: usize,
    rows: Vec<(usize, String)>,
    in_row: bool,
}

impl Draft {
    fn new(element: &BytesStart<'_>, line: usize) -> Self {
        let id = element.try_get_attribute("Id").ok().flatten();
        // A bare `&` is common in titles, and no reason to lose one.
        let title = id.map(|id| {
            id.unescape_value().unwrap_or_else(|_| String::from_utf8_lossy(&id.value)).trim().to_owned()
        });
        Self { title: title.unwrap_or_default(), line, rows: Vec::new(), in_row: false }
    }

    fn add(&mut self, text: &str) {
        if let (true, Some((_, row))) = (self.in_row, self.rows.last_mut()) {
            row.push_str(&decode::clean(text).replace('\n', ""));
        }
    }

    fn finish(self) -> Entry {
        let line = self.rows.first().map_or(self.line, |&(line, _)| line);
        let follows_lines = (line..).zip(&self.rows).all(|(expected, &(line, _))| line == expected);
        let text = self.rows.iter().flat_map(|(_, row)| [row, "\n"]).collect();
        Entry::new(&self.title, line, Board::Drawn(Drawing { dialect: Dialect::Xsb, text, follows_lines }))
    }
}

/// Where the XML breaks off, the levels before stay, and an invalid one stands for the rest.
pub(crate) fn read(text: &str) -> Result<Vec<Entry>, ReadError> {
    let mut reader = quick_xml::Reader::from_str(text);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.allow_dangling_amp = true;
    config.allow_unmatched_ends = true;
    config.check_end_names = false;
    let (mut entries, mut draft) = (Vec::new(), None::<Draft>);
    let (mut line, mut counted, mut in_root) = (1, 0, false);
    let fault = loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        match (reader.read_event(), &mut draft) {
            (Err(error), _) => break error.to_string(),
            (Ok(Event::Eof), None) if !in_root => return Ok(entries),
            (Ok(Event::Eof), _) => break "the file is cut short".to_owned(),
            (Ok(Event::DocType(doctype)), _) if String::from_utf8_lossy(&doctype).contains("<!ENTITY") => {
                return Err(Cause::XmlEntities.at(line));
            }
            (Ok(Event::Start(element)), draft) => match (element.local_name().as_ref(), draft) {
                (b"SokobanLevels", _) => in_root = true,
                (b"Level", draft) => {
                    entries.extend(draft.replace(Draft::new(&element, line)).map(Draft::finish))
                }
                (b"L", Some(draft)) => {
                    draft.rows.push((line, String::new()));
                    draft.in_row = true;
                }
                (b"L", None) => break "a row outside any Level element".to_owned(),
                _ => {}
            },
            (Ok(Event::End(element)), draft) => match (element.local_name().as_ref(), draft) {
                (b"SokobanLevels", _) => in_root = false,
                (b"Level" | b"LevelCollection", draft) => entries.extend(draft.take().map(Draft::finish)),
                (b"L", Some(draft)) => draft.in_row = false,
                _ => {}
            },
            (Ok(Event::Text(text)), Some(draft)) => draft.add(&String::from_utf8_lossy(&text)),
            (Ok(Event::CData(text)), Some(draft)) => draft.add(&String::from_utf8_lossy(&text)),
            (Ok(Event::GeneralRef(name)), Some(draft)) => draft.add(&resolve(&name)),
            _ => {}
        }
    };
    let error = Cause::Xml(fault).at(line);
    if entries.is_empty() {
        return Err(error);
    }
    entries.push(Entry::new(
        &draft.map(|draft| draft.title).unwrap_or_default(),
        line,
        Board::Broken(error.into()),
    ));
    Ok(entries)
}

/// An unknown reference stays as it is written, and so makes its board invalid.
fn resolve(reference: &BytesRef<'_>) -> String {
    let name = String::from_utf8_lossy(reference);
    match (reference.resolve_char_ref(), resolve_predefined_entity(&name)) {
        (Ok(Some(symbol)), _) => symbol.to_string(),
        (_, Some(text)) => text.to_owned(),
        _ if name == "nbsp" => " ".to_owned(),
        _ => format!("&{name};"),
    }
}

pub(crate) fn write(title: &str, level: &Level) -> String {
    let rows: String = level.to_string().lines().flat_map(|row| ["      <L>", row, "</L>\n"]).collect();
    let (id, width, height) = (escape(title), level.width(), level.height());
    format!("    <Level Id=\"{id}\" Width=\"{width}\" Height=\"{height}\">\n{rows}    </Level>\n")
}
