//! Measures rewriting, loading and shape checking with criterion, and writes a table of each to `target/tmp/native.md`.

mod by_hand;
mod loading;
mod rewriting;
mod shapes;

use std::path::Path;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

fn main() -> std::io::Result<()> {
    if let Ok(index) = std::env::var(rewriting::PEAK_OF) {
        rewriting::print_peak(&index);
        return Ok(());
    }
    let (warm_up, measurement) = (Duration::from_millis(50), Duration::from_millis(300));
    let criterion = Criterion::default().sample_size(10).warm_up_time(warm_up).measurement_time(measurement);
    let mut bench = Bench(criterion.configure_from_args());
    let tables = [rewriting::table(&mut bench), loading::table(&mut bench), shapes::table(&mut bench)];
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("native.md"), tables.join("\n"))
}

pub struct Bench(Criterion);

impl Bench {
    /// The median time of `work`, in milliseconds, unless criterion's filter leaves it out. Neither making its input
    /// nor dropping its output counts.
    pub fn median<I, O>(&mut self, name: &str, input: impl Fn() -> I, work: impl Fn(I) -> O) -> Option<f64> {
        let mut times = Vec::new();
        let mut once = |_| {
            let (input, start) = (input(), Instant::now());
            let output = std::hint::black_box(work(input));
            times.push(start.elapsed());
            drop(output);
            times[times.len() - 1]
        };
        let mut group = self.0.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function("time", |bencher| bencher.iter_custom(|runs| (0..runs).map(&mut once).sum()));
        group.finish();
        times.sort();
        times.get(times.len() / 2).map(|time| time.as_secs_f64() * 1e3)
    }
}

pub fn table(heads: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let heads = [heads.iter().map(|&head| head.into()).collect(), vec!["---".into(); heads.len()]];
    heads.into_iter().chain(rows).map(|row: Vec<String>| format!("| {} |\n", row.join(" | "))).collect()
}

pub fn millis(time: f64) -> String {
    if time < 10.0 { format!("{time:.1} ms") } else { format!("{} ms", grouped(time.round() as u64)) }
}

pub fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}
