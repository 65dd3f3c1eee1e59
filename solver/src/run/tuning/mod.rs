//! Tunings as data: `--set name=value` changes one without a rebuild. Any release may rename them.

mod table;

use std::ops::RangeInclusive;
use std::str::FromStr;

pub use self::table::Tunings;
use super::shares::USUAL_SHARES;
use super::strategy::Strategy;

const STRATEGY: &str = "strategy";
const PERIODS: [&str; 2] = ["early", "late"];
const SHARES: RangeInclusive<u64> = 0..=1000;

/// One row of the table.
struct Row {
    name: &'static str,
    default: u64,
    range: RangeInclusive<u64>,
    meaning: &'static str,
    set: fn(&mut Tunings, u64),
}

impl Row {
    fn name(&self) -> String {
        self.name.replace('_', "-")
    }
}

/// One `name=value`, checked against the table.
#[derive(Clone, Debug)]
pub struct Setting {
    text: String,
    change: Change,
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Number(fn(&mut Tunings, u64), u64),
    Share(Strategy, usize, u64),
    Alone(Strategy),
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) =
            text.split_once('=').ok_or("expected NAME=VALUE; `--set help` lists the names")?;
        let number = |range: &RangeInclusive<u64>| {
            let number = value.parse().ok().filter(|number| range.contains(number));
            number.ok_or_else(|| {
                format!("{name} takes a whole number from {} to {}", range.start(), range.end())
            })
        };
        let strategy = |name: &str| Strategy::ALL.iter().copied().find(|strategy| strategy.name() == name);
        let share = name.split_once('.').and_then(|(name, period)| {
            Some((strategy(name)?, PERIODS.iter().position(|&known| known == period)?))
        });
        let change = if name == STRATEGY {
            Change::Alone(
                strategy(value)
                    .ok_or_else(|| format!("there is no strategy {value}; `--set help` lists them"))?,
            )
        } else if let Some((strategy, period)) = share {
            Change::Share(strategy, period, number(&SHARES)?)
        } else {
            let row = table::ROWS.iter().find(|row| row.name() == name);
            let row = row.ok_or_else(|| format!("there is no tuning {name}; `--set help` lists them"))?;
            Change::Number(row.set, number(&row.range)?)
        };
        Ok(Self { text: text.to_owned(), change })
    }
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl Tunings {
    pub(crate) fn apply(&mut self, setting: &Setting) {
        match setting.change {
            Change::Number(set, value) => set(self, value),
            Change::Share(strategy, period, share) => self.shares[strategy as usize][period] = share,
            Change::Alone(strategy) => self.alone = Some(strategy),
        }
    }

    /// A line for each tuning: name, default, least, most and meaning, with tabs between.
    pub fn table() -> String {
        let line = |name: String, default: u64, range: &RangeInclusive<u64>, meaning: &str| {
            format!("{name}\t{default}\t{}\t{}\t{meaning}\n", range.start(), range.end())
        };
        let mut table = format!(
            "name\tdefault\tleast\tmost\tmeaning\n{STRATEGY}\t\t\t\tRuns one strategy of the portfolio alone\n"
        );
        for (strategy, shares) in Strategy::ALL.iter().zip(USUAL_SHARES) {
            for (period, share) in PERIODS.into_iter().zip(shares) {
                let meaning =
                    format!("The {period} share of a strategy on a usual level: {}", strategy.summary());
                table += &line(format!("{}.{period}", strategy.name()), share, &SHARES, &meaning);
            }
        }
        table.extend(table::ROWS.iter().map(|row| line(row.name(), row.default, &row.range, row.meaning)));
        table
    }
}

#[test]
fn every_listed_tuning_takes_its_default_and_refuses_what_is_out_of_range() {
    for line in Tunings::table().lines().skip(2) {
        let [name, default, _, most, _] = Vec::from_iter(line.split('\t'))[..] else { panic!("{line}") };
        let mut tunings = Tunings::DEFAULT;
        tunings.apply(&format!("{name}={default}").parse().unwrap());
        assert_eq!(tunings, Tunings::DEFAULT);
        tunings.apply(&format!("{name}={most}").parse().unwrap());
        assert_eq!(tunings == Tunings::DEFAULT, most == default, "{name}");
        let too_much = format!("{name}={}", most.parse::<u64>().unwrap() + 1);
        assert!(too_much.parse::<Setting>().unwrap_err().contains(most));
    }
}
