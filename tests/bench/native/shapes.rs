//! Checking one shaped element.

use omnigraph_lang::{Document, File};

use crate::{Bench, millis};

const LANGUAGE: &str = "
node P; node V; edge I; edge L; edge R;
node Queue shaped Line; node Circle shaped Ring; node Tree shaped Root; node Bush shaped Trunk; node Bag shaped Heap;
shape Line ::= { b: P; e: P; Chain(b, e); }
shape Ring ::= { r: P; Chain(r, r); }
shape Chain(b, e) ::= { b -:I{ Heap; }-> e; } | { m: P; Chain(b, m); Chain(m, e); }
shape Heap ::= { :V; } | { Heap; Heap; }
shape Root ::= { r: P; Left(r); Right(r); }
shape Left(p) ::= { } | { p -:L-> c: P; Left(c); Right(c); }
shape Right(p) ::= { } | { p -:R-> c: P; Left(c); Right(c); }
shape Trunk ::= { r: P; Twigs(r); }
shape Twigs(p) ::= { } | { p -:L-> c: P; Twigs(c); Twigs(p); }
";

/// The item at `hollow` lacks its payload.
fn chain(owner: &str, items: usize, hollow: Option<usize>) -> String {
    let points = if owner == "Circle" { items } else { items + 1 };
    let item =
        |at| format!("p{at} -:I{}-> p{}\n", if hollow == Some(at) { "" } else { "{ :V :V }" }, (at + 1) % points);
    let lines = (0..points).map(|at| format!("p{at}: P\n")).chain((0..items).map(item));
    format!(":{owner} {{\n{}}}", lines.collect::<String>())
}

fn tree(owner: &str, nodes: usize, edge: impl Fn(usize) -> (usize, &'static str)) -> String {
    let lines = (1..nodes).map(|child| format!("p{} -:{}-> p{child}: P\n", edge(child).0, edge(child).1));
    format!(":{owner} {{ p0: P\n{}}}", lines.collect::<String>())
}

pub fn table(bench: &mut Bench) -> String {
    let binary = |child: usize| ((child - 1) / 2, ["R", "L"][child % 2]);
    let bushy = |child: usize| ((child * 7919 % 10_007 % child).min(child / 20), "L");
    let cases = [
        ("chain of 200 items, ambiguous grammar", chain("Queue", 200, None)),
        ("chain of 200 items, broken in the middle", chain("Queue", 200, Some(100))),
        ("chain of 10,000 items", chain("Queue", 10_000, None)),
        ("ring of 200 items, broken", chain("Circle", 200, Some(100))),
        ("balanced binary tree of 10,000 nodes", tree("Tree", 10_000, binary)),
        ("binary tree of depth 10,000", tree("Tree", 10_000, |child| (child - 1, "L"))),
        ("tree of any degree, 10,000 nodes", tree("Bush", 10_000, bushy)),
        (
            "tree of any degree, one edge wrong",
            tree("Bush", 10_000, |it| (bushy(it).0, if it == 9_000 { "R" } else { "L" })),
        ),
        ("heap of 10,000, ambiguous grammar", format!(":Bag {{ {} }}", ":V ".repeat(10_000))),
        ("heap of 10,000, one piece wrong", format!(":Bag {{ {} :P }}", ":V ".repeat(10_000))),
    ];
    let row = |(name, graph): (&str, String)| {
        let document = Document::parse(File::new("shapes", format!("{LANGUAGE}{graph}")));
        assert!(!document.has_errors(), "{}", document.diagnostics()[0]);
        let time = bench.median(name, || (), |()| document.violations())?;
        let verdict = match document.violations().first() {
            None => "derived",
            Some(violation) if violation.message.contains("budget") => "out of budget",
            Some(_) => "violation",
        };
        Some(vec![name.into(), verdict.into(), millis(time)])
    };
    crate::table(&["shape check", "verdict", "time"], cases.into_iter().filter_map(row))
}
