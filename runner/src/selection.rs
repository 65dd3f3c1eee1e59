//! Which levels of a suite a batch takes: `--levels` and `--shard`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Level numbers such as `1-10,15,80-`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    pub fn contains(&self, number: usize) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }
}

impl FromStr for Selection {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let range = |part: &str| {
            let number = |digits: &str| digits.trim().parse::<usize>().ok().filter(|&number| number > 0);
            let ends = match part.split_once('-') {
                None => number(part).zip(number(part)),
                Some((first, "")) => number(first).zip(Some(usize::MAX)),
                Some((first, last)) => number(first).zip(number(last)),
            };
            match ends {
                Some((first, last)) if first <= last => Ok(first..=last),
                _ => Err(format!("{part:?} is not a level, counted from 1, or a rising range such as 1-10")),
            }
        };
        text.split(',').map(range).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |range: &RangeInclusive<usize>| match (*range.start(), *range.end()) {
            (first, last) if first == last => first.to_string(),
            (first, usize::MAX) => format!("{first}-"),
            (first, last) => format!("{first}-{last}"),
        };
        f.write_str(&self.0.iter().map(part).collect::<Vec<_>>().join(","))
    }
}

impl TryFrom<String> for Selection {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Selection> for String {
    fn from(selection: Selection) -> Self {
        selection.to_string()
    }
}
