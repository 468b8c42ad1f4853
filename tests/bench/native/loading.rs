//! From the bytes of a file to a checked graph.

use omnigraph_lang::Document;

use crate::{Bench, grouped, millis};

/// Half classes with two attributes, half associations between far classes.
fn omni(elements: usize) -> String {
    let half = elements / 2;
    let class = |i| format!("c{i}: Class(name=\"Class{i}\", attributes=[\"id : int\", \"name{i} : String\"])\n");
    let association = |i| {
        let far = i * 7919 % half;
        format!(":Association(name=\"a{i}\")[c{i} | AssociationEnd(multiplicity=\"*\"), c{far} | AssociationEnd]\n")
    };
    ["use uml;\n".into()].into_iter().chain((0..half).map(class)).chain((0..half).map(association)).collect()
}

/// Half functions, half calls, each with a type and attributes.
fn gxl(elements: usize) -> String {
    let half = elements / 2;
    let link = |ty| format!("    <type xlink:href=\"schema.gxl#{ty}\"/>\n");
    let attr = |name, tag, value: String| format!("    <attr name=\"{name}\"><{tag}>{value}</{tag}></attr>\n");
    let node = |i: usize| {
        let attributes =
            attr("name", "string", format!("function{i}")) + &attr("line", "int", (i * 7 % 1000).to_string());
        format!("  <node id=\"n{i}\">\n{}{attributes}  </node>\n", link("Function"))
    };
    let edge = |i: usize| {
        let (far, weight) = (i * 7919 % half, attr("weight", "float", format!("{}.5", i % 10)));
        format!("  <edge id=\"e{i}\" from=\"n{i}\" to=\"n{far}\">\n{}{weight}  </edge>\n", link("Calls"))
    };
    let body: String = (0..half).map(node).chain((0..half).map(edge)).collect();
    format!("<gxl xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n<graph id=\"g\">\n{body}</graph>\n</gxl>\n")
}

pub fn table(bench: &mut Bench) -> String {
    let mut rows = Vec::new();
    for (format, write) in [(".omni", omni as fn(usize) -> String), ("GXL", gxl)] {
        for elements in [10_000, 100_000] {
            let (title, text) = (format!("{format}, {} elements", grouped(elements as u64)), write(elements));
            let load = |()| {
                let document = Document::parse(omnigraph_formats::read("model", text.as_bytes()).unwrap());
                assert_eq!((document.has_errors(), document.graph().len()), (false, elements));
                document
            };
            let Some(time) = bench.median(&title, || (), load) else { continue };
            let megabytes = text.len() as f64 / 1e6;
            rows.push(vec![
                title,
                format!("{megabytes:.1} MB"),
                millis(time),
                format!("{:.0} MB/s", megabytes / time * 1e3),
            ]);
        }
    }
    crate::table(&["loading", "size", "time", "rate"], rows)
}
