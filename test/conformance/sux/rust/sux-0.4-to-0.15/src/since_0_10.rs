file_functions!(MemCase<T>);

macro_rules! uncase {
    ($case:ident) => {
        $case.uncase()
    };
}

macro_rules! gets_fields {
    ($job:ident, $vector:ident) => {
        assert_eq!($vector.iter().map(|value| value as usize).collect::<Vec<_>>(), $job.numbers());
    };
}

macro_rules! strings {
    ($job:ident, $item:ty, $sorted:literal) => {{
        let mut builder = RearCodedListBuilder::<$item, $sorted>::new($job.parameter);
        $job.lines.iter().for_each(|string| builder.push(AsRef::<$item>::as_ref(string)));
        builder.build()
    }};
}

fn run_strings(job: &Job) -> anyhow::Result<()> {
    match job.structure.as_str() {
        "sorted" => case!(job, strings!(job, str, true), gets_strings, finds_strings),
        "unsorted" => case!(job, strings!(job, str, false), gets_strings),
        _ => case!(job, strings!(job, [u8], true), gets_strings),
    }
}
