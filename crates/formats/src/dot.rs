//! A model as Graphviz's DOT: a picture of its structure, which is not read back.

use std::fmt::Write;

use omnigraph_graph::{Direction, Kind};

use crate::Source;
use crate::draft::{Datum, Draft, Element, End, Home, Item, Names, Outline, TOP};
use crate::findings::Findings;

/// Graphviz reads no longer string in one piece.
const LONGEST_LINE: usize = 200;
const MOST_ATTRIBUTES: usize = 16;

pub(crate) fn write(source: &Source, findings: &mut Findings) -> String {
    let draft = Draft::of(&Source { is_whole: false, ..*source });
    let (ids, outline) = (Names::default().of_elements(&draft), draft.outline());
    let mut writer = Writer { draft: &draft, ids, outline, boxes: String::new(), lines: String::new(), findings };
    writer.members(TOP, 1);
    let Writer { boxes, lines, .. } = writer;
    for element in &draft.elements {
        let name = element.name.as_deref().unwrap_or_default();
        element.level.into_iter().for_each(|_| findings.lose("levels, which DOT does not have", name));
        element.part.iter().for_each(|path| findings.lose("elements whose part is not shown", &path.join("::")));
        element.spot.into_iter().for_each(|_| findings.lose("positions, which Graphviz chooses anew", name));
    }
    source
        .document
        .runnables()
        .iter()
        .filter(|it| !it.is_built_in)
        .for_each(|it| findings.lose("rules and sequences, left out", &it.name));
    let defaults = "  compound=true; fontname=Helvetica;\n  node [shape=box, fontname=Helvetica, fontsize=11];\n  edge [fontname=Helvetica, fontsize=10];\n";
    format!("digraph {} {{\n{defaults}{boxes}{lines}}}\n", quoted(&[source.name.into()]))
}

struct Writer<'a> {
    draft: &'a Draft,
    ids: Vec<String>,
    outline: Outline,
    boxes: String,
    /// They come last, since a line in a cluster would draw its nodes into it.
    lines: String,
    findings: &'a mut Findings,
}

impl Writer<'_> {
    /// Graphs nest at most 256 deep.
    fn members(&mut self, graph: usize, depth: usize) {
        self.outline.members[graph].clone().into_iter().for_each(|member| self.element(member, depth));
    }

    fn element(&mut self, index: usize, depth: usize) {
        let (element, id, indent) = (&self.draft.elements[index], self.ids[index].clone(), "  ".repeat(depth.min(16)));
        let label = quoted(&self.label(element));
        if let (false, [first, second]) = (self.outline.is_target[index] || self.is_cluster(index), &element.ends[..]) {
            let ends = if (first.direction, second.direction) == (Some(Direction::Out), Some(Direction::In)) {
                [second, first]
            } else {
                [first, second]
            };
            let labels = ends.map(|end| if element.kind == Kind::Edge { "\"\"".into() } else { self.end_label(end) });
            let options = [("label", label), ("taillabel", labels[0].clone()), ("headlabel", labels[1].clone())];
            let heads = ends.map(|end| end.direction == Some(Direction::Out));
            return self.line(ends.map(|end| end.target.unwrap_or(index)), heads, &options);
        }
        if self.is_cluster(index) {
            let style = if element.kind.has_ends() { " style=rounded;" } else { "" };
            _ = writeln!(self.boxes, "{indent}subgraph \"cluster_{id}\" {{\n{indent}  label={label};{style}");
            _ = writeln!(self.boxes, "{indent}  \"{id}\" [shape=point, style=invis];");
            self.outline.ports[index].clone().into_iter().for_each(|port| self.element(port, depth + 1));
            self.outline.graphs[index].clone().into_iter().for_each(|graph| self.members(graph, depth + 1));
            _ = writeln!(self.boxes, "{indent}}}");
        } else {
            let figure = match element.kind {
                Kind::Node => format!("label={label}"),
                Kind::Port => format!("label={label}, height=0.25, width=0.25, fontsize=9"),
                _ => format!("shape=diamond, label=\"\", xlabel={label}, height=0.25, width=0.25"),
            };
            _ = writeln!(self.boxes, "{indent}\"{id}\" [{figure}];");
        }
        for (end, target) in element.ends.iter().filter_map(|end| Some((end, end.target?))) {
            let label = if element.kind == Kind::Edge { "\"\"".into() } else { self.end_label(end) };
            let style = if self.draft.elements[target].kind.has_ends() { "dashed" } else { "\"\"" };
            let (sides, has_head) = match end.direction {
                Some(Direction::In) => ([target, index], element.kind != Kind::Edge),
                direction => ([index, target], direction == Some(Direction::Out)),
            };
            self.line(sides, [false, has_head], &[("label", label), ("style", style.into())]);
        }
    }

    fn line(&mut self, sides: [usize; 2], heads: [bool; 2], options: &[(&str, String)]) {
        let way = [["none", ""], ["back", "both"]][usize::from(heads[0])][usize::from(heads[1])];
        let mut all: Vec<String> =
            options.iter().filter(|it| it.1 != "\"\"").map(|(key, text)| format!("{key}={text}")).collect();
        all.extend((!way.is_empty()).then(|| format!("dir={way}")));
        for (key, side, other) in [("ltail", sides[0], sides[1]), ("lhead", sides[1], sides[0])] {
            let holds_other =
                std::iter::successors(Some(other), |&inner| self.draft.owner(inner)).any(|outer| outer == side);
            all.extend(
                (self.is_cluster(side) && !holds_other).then(|| format!("{key}=\"cluster_{}\"", self.ids[side])),
            );
        }
        let options = if all.is_empty() { String::new() } else { format!(" [{}]", all.join(", ")) };
        _ = writeln!(self.lines, "  \"{}\" -> \"{}\"{options};", self.ids[sides[0]], self.ids[sides[1]]);
    }

    fn is_cluster(&self, index: usize) -> bool {
        !self.outline.ports[index].is_empty()
            || self.outline.graphs[index].iter().any(|&it| !self.outline.members[it].is_empty())
    }

    fn label(&mut self, element: &Element) -> Vec<String> {
        let name = element.item.text("name").filter(|name| !name.is_empty()).or(element.name.as_deref());
        let title = match (name, element.item.ty.as_deref().filter(|_| !matches!(element.home, Home::Port(..)))) {
            (Some(name), Some(ty)) => Some(format!("{name}: {ty}")),
            (name, ty) => name.or(ty).map(String::from),
        };
        title.into_iter().chain(self.attributes(&element.item)).collect()
    }

    fn end_label(&mut self, end: &End) -> String {
        let title = end.item.text("name").filter(|name| !name.is_empty()).or(end.item.ty.as_deref());
        quoted(&Vec::from_iter(title.map(String::from).into_iter().chain(self.attributes(&end.item))))
    }

    /// Those that say something, besides the name.
    fn attributes(&mut self, item: &Item) -> Vec<String> {
        let is_blank = |datum: &Datum| {
            *datum == Datum::Bool(false) || datum.atom().map_or(datum.items().is_empty(), |it| it.is_empty())
        };
        let shown = item.attributes.iter().filter(|(name, datum)| name != "name" && !is_blank(datum));
        let mut lines: Vec<String> =
            shown.map(|(name, it)| format!("{name} = {}", it.atom().unwrap_or_else(|| it.spelling()))).collect();
        lines
            .iter()
            .filter(|line| line.chars().count() > LONGEST_LINE)
            .for_each(|line| self.findings.lose("long values, cut short", line));
        lines
            .drain(lines.len().min(MOST_ATTRIBUTES)..)
            .for_each(|line| self.findings.lose("attributes past the 16th, left out", &line));
        lines
    }
}

/// Graphviz reads backslashes and entities even in quotes.
fn quoted(lines: &[String]) -> String {
    let escaped = |line: &String| {
        let cut: String = line.chars().take(LONGEST_LINE).chain(line.chars().nth(LONGEST_LINE).map(|_| '…')).collect();
        let safe = cut.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
        safe.replace(char::is_control, " ")
    };
    format!("\"{}\"", Vec::from_iter(lines.iter().map(escaped)).join("\\n"))
}
