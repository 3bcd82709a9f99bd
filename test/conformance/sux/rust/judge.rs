//! What both programs share: the command line, the inputs, and checks against plain data.

use std::path::PathBuf;

/// One case: `write|check VERSION STRUCTURE INPUT FILE`.
pub struct Job {
    pub writes: bool,
    pub version: String,
    pub structure: String,
    pub file: PathBuf,
    /// The input's first line: a length, a bit width, an upper bound or a ratio.
    pub parameter: usize,
    /// Its other lines.
    pub lines: Vec<String>,
}

impl Job {
    pub fn from_arguments() -> anyhow::Result<Self> {
        let arguments: Vec<String> = std::env::args().skip(1).collect();
        let [mode, version, structure, input, file] = &arguments[..] else {
            anyhow::bail!("usage: write|check VERSION STRUCTURE INPUT FILE");
        };
        let text = std::fs::read_to_string(input)?;
        let mut lines = text.split_terminator('\n').map(String::from);
        Ok(Self {
            writes: mode == "write",
            version: version.clone(),
            structure: structure.clone(),
            file: file.into(),
            parameter: lines.next().unwrap_or_default().parse()?,
            lines: lines.collect(),
        })
    }

    pub fn numbers(&self) -> Vec<usize> {
        self.lines.iter().map(|line| line.parse().unwrap()).collect()
    }

    /// Bits are given as the positions where they change, starting with zeros.
    fn runs(&self) -> Vec<(usize, usize, bool)> {
        let borders = [vec![0], self.numbers(), vec![self.parameter]].concat();
        borders.windows(2).enumerate().map(|(i, run)| (run[0], run[1], i % 2 == 1)).collect()
    }

    pub fn words(&self) -> Vec<usize> {
        let mut words = vec![0; self.parameter.div_ceil(64)];
        for (mut position, end, _) in self.runs().into_iter().filter(|run| run.2) {
            while position < end {
                let count = (64 - position % 64).min(end - position);
                words[position / 64] |= (usize::MAX >> (64 - count)) << (position % 64);
                position += count;
            }
        }
        words
    }

    /// A position, its bit and the ones before it: all of a short run, and a sample of a long one.
    pub fn probes(&self) -> Vec<(usize, bool, usize)> {
        let mut probes = vec![];
        let mut ones = 0;
        for (start, end, bit) in self.runs().into_iter().filter(|run| run.0 < run.1) {
            for position in (start..end).step_by(1 + (end - start) / 1000).chain([end - 1]) {
                probes.push((position, bit, if bit { ones + position - start } else { ones }));
            }
            ones += if bit { end - start } else { 0 };
        }
        probes
    }

    /// Some values and their neighbours. Only some, as sux searches a crowded bucket one by one.
    pub fn searches(&self) -> Vec<usize> {
        let values = self.numbers();
        let some = values.iter().step_by(1 + values.len() / 300);
        let near = some.flat_map(|v| [v.saturating_sub(1), *v, v.saturating_add(1)]);
        near.filter(|query| (values[0]..=values[values.len() - 1]).contains(query)).collect()
    }
}

/// Writes what `$build` gives; or reads the file as that type, in full and mapped, and checks both.
macro_rules! case {
    ($job:ident, $build:expr, $($check:ident),+) => {{
        let build = || $build;
        if $job.writes {
            store(&build(), &$job.file)
        } else {
            let (full, mapped) = load(build, &$job.file)?;
            let mapped = uncase!(mapped);
            $($check!($job, full); $check!($job, mapped);)+
            Ok(())
        }
    }};
}

/// `store` and `load` for the ε-serde in scope. Its calls are unsafe in some versions only.
macro_rules! file_functions {
    ($mapped:ty) => {
        #[allow(unused_unsafe)]
        fn store<T: Serialize>(value: &T, path: &std::path::Path) -> anyhow::Result<()> {
            Ok(unsafe { value.store(path) }?)
        }

        #[allow(unused_unsafe)]
        fn load<T: Deserialize + DeserInner>(
            _type_of: impl Fn() -> T,
            path: &std::path::Path,
        ) -> anyhow::Result<(T, $mapped)> {
            Ok(unsafe { (T::load_full(path)?, T::mmap(path, Flags::empty())?) })
        }
    };
}

macro_rules! gets_bits {
    ($job:ident, $bits:ident) => {
        for (position, bit, _) in $job.probes() {
            assert_eq!($bits[position], bit);
        }
    };
}

macro_rules! selects {
    ($job:ident, $bits:ident) => {
        for (position, _, ones) in $job.probes().into_iter().filter(|probe| probe.1) {
            assert_eq!($bits.select(ones), Some(position));
        }
    };
}

macro_rules! selects_zeros {
    ($job:ident, $bits:ident) => {
        for (position, _, ones) in $job.probes().into_iter().filter(|probe| !probe.1) {
            assert_eq!($bits.select_zero(position - ones), Some(position));
        }
    };
}

macro_rules! has_length {
    ($job:ident, $list:ident) => {
        assert_eq!($list.len(), $job.lines.len());
    };
}

macro_rules! gets_values {
    ($job:ident, $list:ident) => {
        has_length!($job, $list);
        for (index, value) in $job.numbers().into_iter().enumerate() {
            assert_eq!($list.get(index) as usize, value);
        }
    };
}

macro_rules! finds_neighbours {
    ($job:ident, $list:ident) => {
        let values = $job.numbers();
        for query in $job.searches() {
            let succ = values.partition_point(|value| *value < query);
            let pred = values.partition_point(|value| *value <= query) - 1;
            assert_eq!($list.succ(&query), Some((succ, values[succ])));
            assert_eq!($list.pred(&query), Some((pred, values[pred])));
        }
    };
}

macro_rules! gets_strings {
    ($job:ident, $list:ident) => {
        has_length!($job, $list);
        for (index, string) in $job.lines.iter().enumerate() {
            assert_eq!(AsRef::<[u8]>::as_ref(&$list.get(index)), string.as_bytes());
        }
    };
}
