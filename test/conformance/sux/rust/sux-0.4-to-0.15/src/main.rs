//! The structures of the versions of sux that have adaptive selectors.

#[macro_use]
#[path = "../../judge.rs"]
mod judge;

macro_rules! ranks {
    ($job:ident, $bits:ident) => {
        for (position, _, ones) in $job.probes() {
            assert_eq!($bits.rank(position), ones);
        }
    };
}

macro_rules! finds_strings {
    ($job:ident, $list:ident) => {
        for string in &$job.lines {
            assert_eq!(&$job.lines[$list.index_of(string.as_str()).unwrap()], string);
        }
    };
}

/// A module for one version: the cases of all versions, and the files that say how this one differs.
macro_rules! version {
    ($module:ident, $sux:ident, $epserde:ident, $($file:literal),+) => {
        mod $module {
            use crate::judge::Job;
            use ::$epserde as epserde;
            use ::$sux as sux;
            use epserde::prelude::*;
            use sux::prelude::*;
            #[allow(unused_imports, reason = "the older preludes have the traits")]
            use sux::traits::*;
            $(include!($file);)+
            include!("cases.rs");
        }
    };
}

version!(v0_15, sux_0_15, epserde_0_13, "since_0_10.rs", "since_0_14.rs");
version!(v0_14, sux_0_14, epserde_0_12, "since_0_10.rs", "since_0_14.rs");
version!(v0_12, sux_0_12, epserde_0_12, "since_0_10.rs", "before_0_14.rs");
version!(v0_7, sux_0_7, epserde_0_8, "before_0_9.rs", "before_0_14.rs");
version!(v0_4, sux_0_4, epserde_0_6, "before_0_9.rs", "before_0_14.rs");

mod fitted;

fn main() -> anyhow::Result<()> {
    let job = &judge::Job::from_arguments()?;
    match job.version.as_str() {
        "0.15.4" if job.structure.starts_with("fitted") => fitted::run(job),
        "0.15.4" => v0_15::run(job),
        "0.14.0" => v0_14::run(job),
        "0.12.3" => v0_12::run(job),
        "0.7.4" => v0_7::run(job),
        "0.4.6" => v0_4::run(job),
        other => anyhow::bail!("sux {other} is not built in"),
    }
}
