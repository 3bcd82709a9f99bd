//! The sampling that sux 0.15 chooses by itself, which older versions choose otherwise.

use crate::judge::Job;
use crate::v0_15::counted;
use epserde_0_13::prelude::*;
use sux_0_15::prelude::*;

file_functions!(MemCase<T>);

macro_rules! uncase {
    ($case:ident) => {
        $case.uncase()
    };
}

pub fn run(job: &Job) -> anyhow::Result<()> {
    match job.structure.as_str() {
        "fitted" => case!(job, SelectAdapt::new(counted(job)), selects),
        _ => case!(job, SelectZeroAdapt::new(counted(job)), selects_zeros),
    }
}
