//! Opening and storing with epserde. Its calls are unsafe because they trust the files, which are ours.

use crate::trial::{Trial, weigh};
use anyhow::Result;
use epserde::prelude::*;
use std::fs;

/// The twin of `middleOf` in `peers/openers.js`.
fn middle_of(length: usize) -> usize {
    length / 2 + 77
}

pub fn open_numbers(trial: &mut Trial) -> Result<String> {
    let input = trial.input;
    let number = trial.measure("open", 1, || {
        let case = unsafe { <Vec<f64>>::mmap(input, Flags::empty()) }?;
        let numbers = case.uncase();
        Ok(numbers[middle_of(numbers.len())])
    })?;
    Ok(number.to_string())
}

pub fn open_strings(trial: &mut Trial) -> Result<String> {
    let input = trial.input;
    let string = trial.measure("open", 1, || {
        let case = unsafe { <Vec<String>>::mmap(input, Flags::empty()) }?;
        let strings = case.uncase();
        Ok(strings[middle_of(strings.len())].to_owned())
    })?;
    Ok(format!("{string:?}"))
}

fn measure_store(trial: &mut Trial, value: &impl Serialize) -> Result<()> {
    let scratch = trial.scratch;
    trial.measure("store", 1, || Ok(unsafe { value.store(scratch) }?))?;
    trial.record_file_size()
}

pub fn store_numbers(trial: &mut Trial) -> Result<String> {
    let numbers = unsafe { <Vec<f64>>::load_full(trial.input) }?;
    measure_store(trial, &numbers)?;
    let stored = unsafe { <Vec<f64>>::mmap(trial.scratch, Flags::empty()) }?;
    Ok(stored.uncase().iter().sum::<f64>().to_string())
}

pub fn store_strings(trial: &mut Trial) -> Result<String> {
    let strings: Vec<String> = fs::read_to_string(trial.input)?
        .lines()
        .map(String::from)
        .collect();
    measure_store(trial, &strings)?;
    let stored = unsafe { <Vec<String>>::mmap(trial.scratch, Flags::empty()) }?;
    Ok(stored
        .uncase()
        .iter()
        .map(|string| weigh(string))
        .sum::<usize>()
        .to_string())
}
