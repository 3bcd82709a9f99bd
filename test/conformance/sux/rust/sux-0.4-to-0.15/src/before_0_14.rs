type Builder = EliasFanoBuilder;

fn fields(job: &Job) -> BitFieldVec {
    let mut vector = BitFieldVec::new(job.parameter, 0);
    job.numbers().into_iter().for_each(|value| vector.push(value));
    vector
}

/// The types of webgraph 0.1.1 to 0.6.1.
fn run_own(job: &Job) -> anyhow::Result<()> {
    let ef = || unsafe { elias_fano(job).build().map_high_bits(Ones::<_, 12, 4>::new) };
    let dcf = || unsafe { ef().map_high_bits(Zeros::<_, 12, 4>::new) };
    match job.structure.as_str() {
        "webgraph-ef" => case!(job, ef(), gets_values),
        "webgraph-dcf" => case!(job, dcf(), gets_values, finds_neighbours),
        other => anyhow::bail!("sux {} has no case {other}", job.version),
    }
}
