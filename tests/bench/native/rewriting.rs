//! The workloads of `workloads.json`, as rules and by hand.

use std::process::Command;

use omnigraph_graph::Graph;
use omnigraph_lang::{Document, File};
use omnigraph_rewrite::{Run, RunOptions};
use serde::Deserialize;

use crate::{Bench, by_hand, grouped, millis};

/// With the index of a workload in this variable, the program runs only that, and prints its peak memory.
pub const PEAK_OF: &str = "OMNIGRAPH_BENCH_PEAK_OF";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Workload {
    name: String,
    size: String,
    n: usize,
    file: String,
    set_up: String,
    timed: String,
}

fn workloads() -> Vec<Workload> {
    serde_json::from_str(include_str!("../workloads.json")).unwrap()
}

impl Workload {
    fn set_up(&self) -> (Document, Graph) {
        let path = format!("{}/../cases/workloads/{}", env!("CARGO_MANIFEST_DIR"), self.file);
        let document = Document::parse(File::new(&*self.file, std::fs::read_to_string(path).unwrap()));
        let mut graph = document.graph().clone();
        run(&document, &mut graph, &self.set_up);
        (document, graph)
    }

    fn by_rules(&self, (document, mut graph): (Document, Graph)) -> (Graph, u64) {
        let rewrites = run(&document, &mut graph, &self.timed);
        (graph, rewrites)
    }

    fn by_hand(&self, (_, mut graph): (Document, Graph)) -> Graph {
        by_hand::run(&self.name, &mut graph, self.n);
        graph
    }
}

fn run(document: &Document, graph: &mut Graph, sequence: &str) -> u64 {
    let sequence = document.sequence(&File::new("sequence", sequence), graph).unwrap();
    let outcome = Run::new(graph, document.program().clone(), sequence, RunOptions::default()).finish(graph);
    assert!(outcome.success, "{outcome:?}");
    outcome.rewrites
}

pub fn table(bench: &mut Bench) -> String {
    let mut rows = Vec::new();
    let mut previous: Option<(String, f64)> = None;
    for (index, workload) in workloads().iter().enumerate() {
        let title = format!("{}, {}", workload.name, workload.size);
        let rules = bench.median(&title, || workload.set_up(), |input| workload.by_rules(input));
        let hand = bench.median(&format!("{title}, by hand"), || workload.set_up(), |input| workload.by_hand(input));
        let (Some(rules), Some(hand)) = (rules, hand) else { continue };
        let (result, rewrites) = workload.by_rules(workload.set_up());
        assert_eq!(census(&result), census(&workload.by_hand(workload.set_up())), "{title}");
        let smaller = previous.replace((workload.name.clone(), rules)).filter(|it| it.0 == workload.name);
        let growth = smaller.map(|smaller| format!("{:.1}", rules / smaller.1)).unwrap_or_default();
        let ratio = format!("{:.1}", rules / hand);
        rows.push(vec![title, grouped(rewrites), millis(rules), growth, peak(index), millis(hand), ratio]);
    }
    crate::table(&["workload", "rewrites", "time", "growth", "peak memory", "by hand", "ratio"], rows)
}

/// For each type: its instances, and the ends at them.
fn census(graph: &Graph) -> Vec<(usize, usize)> {
    let count = |ty| (graph.count(ty), graph.instances(ty).map(|element| graph.degree(element)).sum());
    graph.schema().types().map(count).collect()
}

fn peak(index: usize) -> String {
    let child = Command::new(std::env::current_exe().unwrap()).env(PEAK_OF, index.to_string()).output().unwrap();
    String::from_utf8(child.stdout).unwrap()
}

/// Prints nothing where there is no `/proc`.
pub fn print_peak(index: &str) {
    let workload = &workloads()[index.parse::<usize>().unwrap()];
    workload.by_rules(workload.set_up());
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(line) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        print!("{} MB", line.trim_end_matches("kB").trim().parse::<u64>().unwrap() * 1024 / 1_000_000);
    }
}
