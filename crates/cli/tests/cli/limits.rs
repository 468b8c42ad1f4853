//! At a limit everything works; past it comes a refusal that names it.

use std::path::Path;

use crate::command::{Done, omnigraph};

fn on(text: &str, args: &[&str]) -> Done {
    omnigraph(Path::new("."), &[args, &["-"]].concat(), text)
}

#[test]
fn things_nest_256_deep_and_no_deeper() {
    let shapes = [
        ("", ":Node {", "", "}", ""),
        ("", "a --> :Node {", "", "}", " a: Node"),
        ("", ":Omniedge[", ":Node", " | Role]", ""),
        (":Node(a=", "[", "1", "]", ")"),
        (":Node(a=", "(1 + ", "1", ")", ")"),
        ("sequence main = ", "<", "true", ">", ";"),
        ("sequence main = ", "(true && ", "true", ")", ";"),
    ];
    for (before, open, inner, close, after) in shapes {
        let nested = |depth| format!("{before}{}{inner}{}{after}", open.repeat(depth), close.repeat(depth));
        for format in ["omni", "json"] {
            let written = on(&nested(256), &["convert", "--to", format]);
            assert_eq!((written.status, on(&written.stdout, &["check"]).status), (0, 0), "{open}: {}", written.stderr);
        }
        for depth in [257, 20_000] {
            let done = on(&nested(depth), &["check"]);
            assert!(done.status == 1 && done.stderr.contains("the limit of 256"), "{open}: {}", done.stderr);
        }
    }
}

#[test]
fn a_rule_cannot_nest_graphs_or_values_past_the_limit() {
    let graphs = "node Box { last : bool; } :Box(last=true)
        pattern { b: Box(last=true); } modify { b { :Box(last=true); } eval { b.last = false; } }";
    let values = ":Node(v=1) pattern { x: Node; } modify { eval { x.v = [x.v]; } }";
    for text in [graphs, values] {
        let deepest = on(text, &["run", "--exec", "main[256]"]);
        assert_eq!((deepest.status, on(&deepest.stdout, &["check"]).status), (0, 0), "{}", deepest.stderr);
        let done = on(text, &["run", "--exec", "main*"]);
        assert!(done.status == 1 && done.stderr.contains("256"), "{}", done.stderr);
    }
}

#[test]
fn long_chains_are_no_nesting() {
    let text = format!(
        ":Node(sum={}){}\nrule r {{ pattern {{ }} }} sequence main = {};",
        ["1"; 5000].join(" + "),
        " --> :Node".repeat(5000),
        ["r"; 5000].join(" && ")
    );
    let done = on(&text, &["run", "--to", "json"]);
    assert!(done.status == 0 && done.stdout.contains("\"sum\":5000"), "{}", done.stderr);
}

#[test]
fn deleting_a_long_chain_of_edges_on_edges_does_not_recurse() {
    let text = "a: Node  a --> a
        rule last : (Edge) { pattern { e: Edge; return(e); } }
        rule grow(e: Edge) : (Edge) { pattern { } modify { e -f:Edge-> e; return(f); } }
        rule drop { pattern { x: Node; } modify { delete(x); } }";
    let done = on(text, &["run", "--stats", "--exec", "(e) = last && ((e) = grow(e))[100000] && drop"]);
    assert!(done.stdout.contains("\"rewrites\":100001,\"nodes\":0,\"omniedges\":0"), "{done:?}");
}

/// The work budget counts steps, so it can tell a resumed loop from one that starts over without a clock.
#[test]
fn each_search_of_a_loop_stays_short() {
    let text = format!(
        "node N {{ n : int; }} role R {{ n : int; }} omniedge O (R*); hub: N(n=9) {} :O[{}] box: Node {{ {} }}
        rule scan {{ pattern {{ x: N(n=0); }} modify {{ eval {{ x.n = 1; }} }} }}
        rule spokes(h: N) {{ pattern {{ h --> x: N(n=1); }} modify {{ eval {{ x.n = 2; }} }} }}
        rule ends {{ pattern {{ :O[hub: N | e: R(n=0)]; }} modify {{ eval {{ e.n = 1; }} }} }}
        rule inner(b: Node) {{ pattern {{ b {{ x: N(n=1); }} }} modify {{ eval {{ x.n = 2; }} }} }}
        rule drop {{ pattern {{ x: N(n=2); }} modify {{ delete(x); }} }}",
        "hub --> :N; ".repeat(1000),
        "hub | R, ".repeat(1000),
        ":N; ".repeat(1000)
    );
    let sequence = "scan[2000] && spokes(hub)[1000] && ends[1000] && inner(box)[1000] && drop[2000]";
    let done = on(&text, &["run", "--stats", "--max-search-work", "100", "--exec", sequence]);
    assert!(done.status == 0 && done.stdout.contains("\"rewrites\":7000"), "{done:?}");
}
