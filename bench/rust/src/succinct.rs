//! Builds each structure of sux, stores it, maps it and asks the queries of `rows/sux.js`.

use crate::trial::{Trial, weigh};
use anyhow::Result;
use dsi_progress_logger::no_logs;
use epserde::prelude::*;
use std::{fs, hint::black_box};
use sux::prelude::*;
use sux::traits::{IndexedDict, IndexedSeq, Succ};
use value_traits::slices::SliceByValue;

const QUERIES: usize = 500_000;
const STRING_QUERIES: usize = 100_000;

/// The twin of `scatter` in `data/made-up.js`.
fn scatter(seed: u32) -> u32 {
    let bits = (seed + 1).wrapping_mul(0x9e37_79b1);
    let bits = (bits ^ (bits >> 15)).wrapping_mul(0x85eb_ca6b);
    bits ^ (bits >> 13)
}

fn random_queries(range: usize, count: usize) -> Vec<usize> {
    (0..count as u32)
        .map(|i| scatter(i) as usize % range)
        .collect()
}

fn read_values(trial: &Trial) -> Result<Vec<u32>> {
    let bytes = fs::read(trial.input)?;
    Ok(bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_le_bytes(word))
        .collect())
}

fn last_of(values: &[u32]) -> usize {
    values[values.len() - 1] as usize
}

fn bits_at(values: &[u32]) -> BitVec {
    let mut bits: BitVec = BitVec::new(last_of(values) + 1);
    for &value in values {
        bits.set(value as usize, true);
    }
    bits
}

fn remap<T: Serialize + Deserialize>(trial: &Trial, structure: &T) -> Result<MemCase<T>> {
    // The file is the one just written.
    unsafe {
        structure.store(trial.scratch)?;
        T::mmap(trial.scratch, Flags::empty())
    }
}

fn ask<Q>(
    trial: &mut Trial,
    figure: &str,
    queries: &[Q],
    answer: impl Fn(&Q) -> usize,
) -> Result<usize> {
    trial.measure(figure, queries.len(), || {
        Ok(black_box(queries).iter().map(&answer).sum())
    })
}

pub fn rank(trial: &mut Trial) -> Result<String> {
    let bits = bits_at(&read_values(trial)?);
    // Built over borrowed words, so that no copy of the bits is timed.
    trial.measure("build", 1, || Ok(Rank9::new(&bits)))?;
    let queries = random_queries(bits.len(), QUERIES);
    let case = remap(trial, &Rank9::new(bits))?;
    let ranks = case.uncase();
    let sum = ask(trial, "rank", &queries, |&position| ranks.rank(position))?;
    Ok(format!("[{sum}]"))
}

pub fn select(trial: &mut Trial) -> Result<String> {
    let values = read_values(trial)?;
    let bits: AddNumBits<_> = bits_at(&values).into();
    trial.measure("build", 1, || Ok(SelectAdapt::new(&bits)))?;
    let case = remap(trial, &SelectAdapt::new(bits))?;
    let ones = case.uncase();
    let queries = random_queries(values.len(), QUERIES);
    let sum = ask(trial, "select", &queries, |&rank| {
        ones.select(rank).unwrap()
    })?;
    Ok(format!("[{sum}]"))
}

pub fn bit_fields(trial: &mut Trial) -> Result<String> {
    let values = read_values(trial)?;
    let width = last_of(&values).ilog2() as usize + 1;
    let built = trial.measure("build", 1, || {
        let mut fields = BitFieldVec::<Vec<usize>>::with_capacity(width, values.len());
        values.iter().for_each(|&value| fields.push(value as usize));
        Ok(fields)
    })?;
    let case = remap(trial, &built)?;
    let fields = case.uncase();
    let queries = random_queries(values.len(), QUERIES);
    let sum = ask(trial, "get", &queries, |&index| fields.index_value(index))?;
    Ok(format!("[{sum}]"))
}

pub fn elias_fano(trial: &mut Trial) -> Result<String> {
    let values = read_values(trial)?;
    let last = last_of(&values);
    let built = trial.measure("build", 1, || {
        let mut builder = EliasFanoBuilder::new(values.len(), last);
        values
            .iter()
            .for_each(|&value| builder.push(value as usize));
        Ok(builder.build_with_seq_and_dict())
    })?;
    let case = remap(trial, &built)?;
    let list = case.uncase();
    let (indices, targets) = (
        random_queries(values.len(), QUERIES),
        random_queries(last, QUERIES),
    );
    let sums = [
        ask(trial, "get", &indices, |&index| list.get(index))?,
        ask(trial, "succ", &targets, |&target| {
            list.succ(target).map_or(0, |(index, value)| index + value)
        })?,
        ask(trial, "indexOf", &targets, |&target| {
            list.index_of(target).map_or(0, |index| index + 1)
        })?,
    ];
    Ok(format!("{sums:?}"))
}

fn read_lines(trial: &Trial) -> Result<Vec<String>> {
    let text = fs::read_to_string(trial.input)?;
    Ok(text.lines().map(String::from).collect())
}

fn random_items<T: Clone>(items: &[T], count: usize) -> Vec<T> {
    let indices = random_queries(items.len(), count);
    indices.iter().map(|&index| items[index].clone()).collect()
}

pub fn rear_coded(trial: &mut Trial) -> Result<String> {
    let strings = read_lines(trial)?;
    let built = trial.measure("build", 1, || {
        let mut builder = RearCodedListBuilder::<str, true>::new(8);
        strings
            .iter()
            .for_each(|string| builder.push(string.as_str()));
        Ok(builder.build())
    })?;
    let case = remap(trial, &built)?;
    let list = case.uncase();
    let indices = random_queries(strings.len(), STRING_QUERIES);
    let wanted = random_items(&strings, STRING_QUERIES);
    let sums = [
        ask(trial, "get", &indices, |&index| weigh(&list.get(index)))?,
        ask(trial, "indexOf", &wanted, |string| {
            list.index_of(string.as_str()).unwrap()
        })?,
    ];
    Ok(format!("{sums:?}"))
}

type Function<K> = VFunc<K, BitFieldVec<Box<[usize]>>>;

pub fn function_of_integers(trial: &mut Trial) -> Result<String> {
    let keys: Vec<u64> = read_values(trial)?.into_iter().map(u64::from).collect();
    let positions: Vec<usize> = (0..keys.len()).collect();
    let built = trial.measure("build", 1, || {
        Function::<u64>::try_par_new(&keys, &positions, no_logs![])
    })?;
    let case = remap(trial, &built)?;
    let function = case.uncase();
    let wanted = random_items(&keys, QUERIES);
    let sum = ask(trial, "get", &wanted, |key| function.get(key))?;
    Ok(format!("[{sum}]"))
}

pub fn function_of_strings(trial: &mut Trial) -> Result<String> {
    let keys = read_lines(trial)?;
    let positions: Vec<usize> = (0..keys.len()).collect();
    let built = trial.measure("build", 1, || {
        Function::<str>::try_par_new(&keys, &positions, no_logs![])
    })?;
    let case = remap(trial, &built)?;
    let function = case.uncase();
    let wanted = random_items(&keys, STRING_QUERIES);
    let sum = ask(trial, "get", &wanted, |key| function.get(key.as_str()))?;
    Ok(format!("[{sum}]"))
}
