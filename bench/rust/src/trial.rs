//! Times actions as `harness/timing.js` does, and prints the figures as `trial.js` does.

use anyhow::Result;
use std::{fs, hint::black_box, time::Instant};

const WARM_UP_MS: f64 = 100.0;
const TIMED_MS: f64 = 200.0;

pub struct Trial<'a> {
    pub input: &'a str,
    pub scratch: &'a str,
    patience: f64,
    times: Vec<String>,
    bytes: Vec<String>,
    peak: Option<u64>,
}

fn peak_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<u64>().ok()? * 1024)
}

impl<'a> Trial<'a> {
    pub fn new(input: &'a str, scratch: &'a str, patience: f64) -> Self {
        Self {
            input,
            scratch,
            patience,
            times: vec![],
            bytes: vec![],
            peak: None,
        }
    }

    /// The mean time of an action in ms, and its last result. No call finds a scratch file.
    fn repeat<T>(&self, budget: f64, action: &mut impl FnMut() -> Result<T>) -> Result<(f64, T)> {
        let (mut total, mut calls) = (0.0, 0.0);
        loop {
            let _ = fs::remove_file(self.scratch);
            let start = Instant::now();
            let result = black_box(action()?);
            total += start.elapsed().as_secs_f64() * 1e3;
            calls += 1.0;
            if total >= budget * self.patience {
                return Ok((total / calls, result));
            }
        }
    }

    /// Records the time of an action, divided by the number of operations in it.
    pub fn measure<T>(
        &mut self,
        figure: &str,
        operations: usize,
        mut action: impl FnMut() -> Result<T>,
    ) -> Result<T> {
        if self.patience > 0.0 {
            self.repeat(WARM_UP_MS, &mut action)?;
        }
        let (time, result) = self.repeat(TIMED_MS, &mut action)?;
        self.times
            .push(format!("{figure:?}:{}", time / operations as f64));
        self.peak = peak_memory();
        Ok(result)
    }

    pub fn record_file_size(&mut self) -> Result<()> {
        self.bytes
            .push(format!("\"file\":{}", fs::metadata(self.scratch)?.len()));
        Ok(())
    }

    /// `answer` is JSON already.
    pub fn print(mut self, answer: &str) {
        self.bytes.push(format!(
            "\"peak\":{}",
            self.peak.map_or("null".into(), |peak| peak.to_string())
        ));
        let (times, bytes) = (self.times.join(","), self.bytes.join(","));
        println!(r#"{{"answer":{answer},"times":{{{times}}},"bytes":{{{bytes}}}}}"#);
    }
}

/// The twin of `weighString` in `harness/answers.js`, for ASCII.
pub fn weigh(string: &str) -> usize {
    string.len() + usize::from(string.as_bytes()[string.len() - 1])
}
