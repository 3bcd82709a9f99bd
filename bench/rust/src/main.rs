//! The benchmark's Rust peer: `peer <job> <input> <scratch> <patience>` prints one trial as JSON.

mod files;
mod succinct;
mod trial;

use anyhow::{Result, bail};
use trial::Trial;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [job, input, scratch, patience] = &arguments[..] else {
        bail!("usage: peer <job> <input> <scratch> <patience>");
    };
    let mut trial = Trial::new(input, scratch, patience.parse()?);
    let answer = match job.as_str() {
        "open-numbers" => files::open_numbers(&mut trial),
        "open-strings" => files::open_strings(&mut trial),
        "store-numbers" => files::store_numbers(&mut trial),
        "store-strings" => files::store_strings(&mut trial),
        "rank" => succinct::rank(&mut trial),
        "select" => succinct::select(&mut trial),
        "bit-fields" => succinct::bit_fields(&mut trial),
        "elias-fano" => succinct::elias_fano(&mut trial),
        "rear-coded" => succinct::rear_coded(&mut trial),
        "function-of-integers" => succinct::function_of_integers(&mut trial),
        "function-of-strings" => succinct::function_of_strings(&mut trial),
        _ => bail!("no job is called {job}"),
    }?;
    trial.print(&answer);
    Ok(())
}
