//! Runs a list of cases through the published `epserde`.
//!
//! `write DIR` writes `NAME.eps` and `NAME.csv` for each case. `check DIR` loads each `NAME.eps`,
//! which someone else wrote, and compares it with the case's value.

use anyhow::{Context, Result, ensure};
use epserde::prelude::*;
use padding::{Padding, ZeroingWriter};
use std::collections::HashSet;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// What a file of cases needs.
pub mod prelude {
    pub use crate::Suite;
    pub use epserde::prelude::{DeepCopy, Epserde, SerIter, ZeroCopy};
    pub use padding::Padding;
    pub use std::marker::PhantomData;
    pub use std::num::NonZero;
    pub use std::ops::{
        Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
    };
}

enum Mode {
    Write,
    Check,
}

pub struct Suite {
    mode: Mode,
    directory: PathBuf,
    names: HashSet<&'static str>,
    failures: usize,
}

pub fn run(add_cases: fn(&mut Suite)) -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (mode, directory) = match arguments.as_slice() {
        [mode, directory] if mode == "write" => (Mode::Write, directory),
        [mode, directory] if mode == "check" => (Mode::Check, directory),
        _ => {
            eprintln!("expected `write DIR` or `check DIR`");
            return ExitCode::from(2);
        }
    };
    let mut suite = Suite { mode, directory: directory.into(), names: HashSet::new(), failures: 0 };
    add_cases(&mut suite);
    if suite.failures > 0 {
        eprintln!("{} of {} cases failed", suite.failures, suite.names.len());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

impl Suite {
    pub fn case<T>(&mut self, name: &'static str, value: T)
    where
        T: Serialize + Deserialize + Padding + Debug,
        for<'a> DeserType<'a, T>: Debug,
    {
        self.visit(name, &value, |path| write(path, &value));
    }

    /// A case whose file comes from `stand_in`, a slice or an iterator that borrows from `value`.
    /// The schema is still that of `value`, since the stand-in's names types that only Rust has.
    pub fn case_written_as<T>(&mut self, name: &'static str, value: &T, stand_in: impl Serialize)
    where
        T: Serialize + Deserialize + Padding + Debug,
        for<'a> DeserType<'a, T>: Debug,
    {
        self.visit(name, value, |path| {
            write(path, value)?;
            let mut writer = ZeroingWriter::for_value(value);
            // SAFETY: the writer does not read padding.
            unsafe { stand_in.serialize(&mut writer) }?;
            Ok(fs::write(path, writer.bytes)?)
        });
    }

    fn visit<T>(&mut self, name: &'static str, value: &T, write: impl FnOnce(&Path) -> Result<()>)
    where
        T: Deserialize + Debug,
        for<'a> DeserType<'a, T>: Debug,
    {
        assert!(self.names.insert(name), "two cases are called {name}");
        let path = self.directory.join(name).with_extension("eps");
        let outcome = match self.mode {
            Mode::Write => write(&path),
            Mode::Check => check(&path, value),
        };
        if let Err(error) = outcome {
            eprintln!("{name}: {error:#}");
            self.failures += 1;
        }
    }
}

fn write(path: &Path, value: &(impl Serialize + Padding)) -> Result<()> {
    let mut writer = ZeroingWriter::for_value(value);
    // SAFETY: the writer does not read padding.
    let schema = unsafe { value.serialize_with_schema(&mut writer) }?;
    fs::write(path, writer.bytes)?;
    Ok(fs::write(path.with_extension("csv"), schema.to_csv())?)
}

fn check<T>(path: &Path, expected: &T) -> Result<()>
where
    T: Deserialize + Debug,
    for<'a> DeserType<'a, T>: Debug,
{
    // SAFETY: ε-serde trusts tags, bools and chars. A wrong one can crash this program, which
    // fails the run just as a difference does.
    let full = unsafe { T::load_full(path) }.context("load_full")?;
    compare(&full, expected).context("load_full")?;
    // SAFETY: as above.
    let mapped = unsafe { T::mmap(path, Flags::empty()) }.context("mmap")?;
    compare(mapped.uncase(), expected).context("mmap")
}

/// `Debug` prints a value and its ε-copy alike, tells 0 from -0 and lets NaN equal itself.
/// `PartialEq` does none of these.
fn compare(actual: &dyn Debug, expected: &dyn Debug) -> Result<()> {
    let (actual, expected) = (format!("{actual:?}"), format!("{expected:?}"));
    ensure!(actual == expected, "got {actual}, expected {expected}");
    Ok(())
}
