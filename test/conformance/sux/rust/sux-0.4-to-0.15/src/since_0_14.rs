type Builder = EliasFanoBuilder<usize>;

fn fields(job: &Job) -> BitFieldVec {
    let mut vector = <BitFieldVec>::new(job.parameter, 0);
    job.numbers().into_iter().for_each(|value| vector.push(value));
    vector
}

fn unaligned_bits(job: &Job) -> sux::bits::BitVecU<Box<[u64]>> {
    let words: Box<[u64]> = job.words().into_iter().map(|word| word as u64).collect();
    unsafe { BitVec::from_raw_parts(words, job.parameter) }.try_into_unaligned().unwrap()
}

fn elias_fano_u64(job: &Job) -> EliasFano<u64> {
    let mut builder = EliasFanoBuilder::new(job.lines.len(), job.parameter as u64);
    job.numbers().into_iter().for_each(|value| builder.push(value as u64));
    builder.build()
}

/// The unaligned wrappers, and the types of webgraph 0.7.
fn run_own(job: &Job) -> anyhow::Result<()> {
    let ef = || unsafe { elias_fano_u64(job).map_high_bits(Ones::<_, 11, 3>::new) };
    let dcf = || unsafe { ef().map_high_bits(Zeros::<_, 11, 3>::new) };
    match job.structure.as_str() {
        "unaligned-bits" => case!(job, unaligned_bits(job), gets_bits),
        "webgraph-ef" => case!(job, ef().try_into_unaligned().unwrap(), gets_values),
        "webgraph-dcf" => case!(job, dcf().try_into_unaligned().unwrap(), gets_values),
        other => anyhow::bail!("sux {} has no case {other}", job.version),
    }
}
