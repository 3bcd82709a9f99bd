//! The static functions of sux 0.15 and 0.12, and the vectors of narrow words.

#[macro_use]
#[path = "../../judge.rs"]
#[allow(dead_code, unused_macros, reason = "the other programs use the rest")]
mod judge;

use judge::Job;
use std::{fmt::Debug, str::FromStr};

/// A line of the input is a key, a space and a value.
fn keys<K>(job: &Job, parse: impl Fn(&str) -> K) -> Vec<K> {
    job.lines.iter().map(|line| parse(line.rsplit_once(' ').unwrap().0)).collect()
}

fn values<W: FromStr<Err: Debug>>(job: &Job) -> Vec<W> {
    job.lines.iter().map(|line| parsed(line.rsplit_once(' ').unwrap().1)).collect()
}

fn parsed<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn unhex(text: &str) -> Vec<u8> {
    (0..text.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&text[at..at + 2], 16).unwrap())
        .collect()
}

/// Writes what `$build` makes of the keys; or reads the file as that type and checks each answer.
macro_rules! keyed {
    ($job:ident, $key:ty, $parse:expr, |$keys:ident| $build:expr, $check:ident) => {{
        let $keys = keys($job, $parse);
        macro_rules! answers {
            ($_job:ident, $structure:ident) => {
                assert_eq!($structure.len(), $keys.len());
                for (position, (key, value)) in $keys.iter().zip(values::<u64>($job)).enumerate() {
                    let key: &$key = std::borrow::Borrow::borrow(key);
                    assert!($check!($structure, key, position, value), "key {position}");
                }
            };
        }
        case!($job, $build, answers)
    }};
}

macro_rules! gives {
    ($func:ident, $key:ident, $position:ident, $value:ident) => {
        $func.get($key) as u64 == $value
    };
}

macro_rules! holds {
    ($filter:ident, $key:ident, $position:ident, $value:ident) => {
        $filter.contains($key)
    };
}

macro_rules! places {
    ($func:ident, $key:ident, $position:ident, $value:ident) => {
        $func.get($key) == Some($position)
    };
}

macro_rules! uncase {
    ($case:ident) => {
        $case.uncase()
    };
}

mod v0_12;
mod v0_15;

fn main() -> anyhow::Result<()> {
    let job = &Job::from_arguments()?;
    match job.version.as_str() {
        "0.15.4" => v0_15::run(job),
        "0.12.3" => v0_12::run(job),
        other => anyhow::bail!("sux {other} is not built in"),
    }
}
