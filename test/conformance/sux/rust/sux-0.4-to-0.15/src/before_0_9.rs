use epserde::deser::DeserializeInner as DeserInner;

file_functions!(MemCase<T::DeserType<'static>>);

macro_rules! uncase {
    ($case:ident) => {
        &*$case
    };
}

macro_rules! gets_fields {
    ($job:ident, $vector:ident) => {
        gets_values!($job, $vector);
    };
}

fn strings(job: &Job) -> RearCodedList {
    let mut builder = RearCodedListBuilder::new(job.parameter);
    job.lines.iter().for_each(|string| builder.push(string));
    builder.build()
}

fn run_strings(job: &Job) -> anyhow::Result<()> {
    case!(job, strings(job), gets_strings, finds_strings)
}
