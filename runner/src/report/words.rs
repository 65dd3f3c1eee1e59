//! Figures and lists of levels, put into few words.

use super::merge::Key;
use crate::attempt::counted;
use crate::terminal::safe;

pub fn seconds(seconds: f64) -> String {
    match seconds {
        ..0.000_999_5 => format!("{:.0} µs", seconds * 1e6),
        ..0.999_95 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub fn bytes(bytes: u64) -> String {
    match bytes {
        ..0x10_0000 => format!("{} KiB", bytes.div_ceil(1024)),
        _ => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
    }
}

/// A number in groups of three digits.
pub fn count(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// Such as "4 levels missing: easy 1-3,7", where the numbers suit `--levels`. Nothing for no levels.
pub fn levels<'a>(sorted: impl IntoIterator<Item = &'a Key>, what: &str) -> Option<String> {
    let keys = Vec::from_iter(sorted);
    let count = counted(keys.len() as u64, "level", "levels");
    (!keys.is_empty()).then(|| format!("{count} {what}: {}", names(&keys)))
}

pub fn names(sorted: &[&Key]) -> String {
    let range = |run: &[&Key]| match run {
        [first, .., last] => format!("{}-{}", first.1, last.1),
        _ => run[0].1.to_string(),
    };
    let suite = |keys: &[&Key]| {
        let ranges: Vec<String> = keys.chunk_by(|one, next| one.1 + 1 == next.1).map(range).collect();
        format!("{} {}", safe(&keys[0].0), ranges.join(","))
    };
    sorted.chunk_by(|one, next| one.0 == next.0).map(suite).collect::<Vec<_>>().join("; ")
}
