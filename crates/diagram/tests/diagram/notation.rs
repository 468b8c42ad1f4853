//! Which marks and words stand for which elements.

use omnigraph_graph::{Collection, Direction, Value, View};

use crate::faults::faults;
use crate::model::Model;
use crate::picture::{Picture, between, distance, holds};

#[test]
fn a_node_shows_its_type_its_name_and_its_attributes() {
    let mut model = Model::new();
    let [titled, named, anonymous] = ["a", "b", ""].map(|name| model.class(name));
    let untyped = model.add("Node", "c");
    model.set(titled, "name", "Account");
    model.set(titled, "balance", 0);
    let picture = Picture::of(&model.graph);
    assert_eq!(picture.words(titled), ["Class", "Account", "balance = 0"]);
    assert_eq!(picture.words(named), ["Class", "b"]);
    assert_eq!(picture.words(anonymous), ["Class", "_3"]);
    assert_eq!(picture.words(untyped), ["c"]);
}

#[test]
fn two_ends_make_a_line_with_labels_beside_each_end() {
    let mut model = Model::new();
    let [a, b] = ["A", "B"].map(|name| model.class(name));
    let line = model.association(&[(a, "endA", "1"), (b, "endB", "*")]);
    model.set(line, "name", "owns");
    model.set(line, "derived", true);
    let picture = Picture::of(&model.graph);
    assert_eq!(picture.words(line), ["endA", "1", "endB", "*", "owns", "derived = true"]);
    assert_eq!(["og-line", "og-diamond", "og-arrow"].map(|class| picture.count(line, class)), [1, 0, 0]);
    for ((text, bounds), class) in picture.group(line).texts.iter().zip([a, a, b, b]) {
        assert!(distance(*bounds, picture.bounds(class)) < 8.0, "{text} has drifted");
    }
}

#[test]
fn any_other_arity_makes_a_diamond() {
    for arity in [0, 1, 3, 4, 9] {
        let mut model = Model::new();
        let ends: Vec<_> = (0..arity).map(|_| (model.class(""), "end", "*")).collect();
        let omniedge = model.association(&ends);
        let picture = Picture::of(&model.graph);
        assert_eq!(["og-diamond", "og-line"].map(|class| picture.count(omniedge, class)), [1, arity]);
        assert_eq!(faults(&picture), [""; 0]);
    }
}

#[test]
fn xor_is_one_straight_dashed_line_between_two_lines() {
    let mut model = Model::new();
    let [account, person, company] = ["Account", "Person", "Company"].map(|name| model.class(name));
    // The two are written in opposite directions.
    let lines = [[account, person], [company, account]].map(|ends| model.association(&ends.map(|end| (end, "", ""))));
    let xor = model.constraint("xor", &lines);
    let picture = Picture::of(&model.graph);
    assert_eq!(picture.words(xor), ["{xor}"]);
    assert_eq!(picture.count(xor, "og-dashed"), 1);
    let [from, to] = picture.group(xor).routes[0][..] else { panic!("the dashed line bends") };
    for (line, end) in lines.into_iter().zip([from, to]) {
        assert!(picture.words(line).is_empty());
        assert!(picture.group(line).segments().any(|segment| distance(segment, between(end, end)) <= 0.0));
    }
}

#[test]
fn directed_ends_have_arrowheads() {
    use Direction::{In, None, Out};
    for (directions, arrows) in
        [(&[In, Out][..], 1), (&[Out, Out], 2), (&[In, In], 2), (&[In, None], 1), (&[In, Out, None], 2)]
    {
        let mut model = Model::new();
        let omniedge = model.add("Omniedge", "");
        for &direction in directions {
            let target = model.class("");
            let end = model.end(omniedge, "Role", target);
            model.graph.set_direction(end, direction).unwrap();
        }
        assert_eq!(Picture::of(&model.graph).count(omniedge, "og-arrow"), arrows, "{directions:?}");
    }
}

#[test]
fn types_and_roles_are_named_only_where_nothing_else_tells_them_apart() {
    let mut model = Model::new();
    let [a, b] = ["a", "b"].map(|name| model.class(name));
    let next = model.edge("Next", a, b);
    let step = model.add("Step", "");
    model.end(step, "From", a);
    model.end(step, "To", b);
    let picture = Picture::of(&model.graph);
    assert!(picture.words(next).is_empty());
    assert_eq!(picture.words(step), ["From", "To"]);

    let token = model.edge("Token", a, b);
    let picture = Picture::of(&model.graph);
    assert_eq!([picture.words(next), picture.words(token)], [["Next"], ["Token"]]);
}

#[test]
fn several_graphs_are_titled_compartments() {
    let mut model = Model::new();
    let system = model.add("Node", "system");
    let [ui, host] = [("logical", "ui"), ("physical", "host")].map(|(graph, node)| {
        model.enter_new_graph(system, graph);
        model.class(node)
    });
    let picture = Picture::of(&model.graph);
    assert_eq!(picture.words(system), ["system", "logical", "physical"]);
    let titles = &picture.group(system).texts;
    assert!([titles[1].1, picture.bounds(ui), titles[2].1, picture.bounds(host)].is_sorted_by_key(|bounds| bounds.y));
}

#[test]
fn a_line_passes_through_the_omniedge_that_holds_it() {
    let mut model = Model::new();
    let [a, b] = ["a", "b"].map(|name| model.class(name));
    let outer = model.edge("Next", a, b);
    model.enter(outer);
    let inner = model.edge("Next", a, b);
    let picture = Picture::of(&model.graph);
    assert_eq!(picture.count(outer, "og-omniedge-box"), 1);
    assert!(picture.group(inner).segments().any(|segment| distance(segment, picture.bounds(outer)) < -10.0));
}

#[test]
fn in_ports_are_on_the_left_and_out_ports_on_the_right() {
    let mut model = Model::new();
    let filter = model.class("filter");
    let [input, output, source, sink] = [
        (Some(filter), "input", Direction::In),
        (Some(filter), "output", Direction::Out),
        (None, "source", Direction::In),
        (None, "sink", Direction::Out),
    ]
    .map(|(owner, name, direction)| model.port(owner, name, direction));
    model.edge("Edge", source, input);
    model.edge("Edge", output, sink);
    let picture = Picture::of(&model.graph);
    assert!([source, input, filter, output, sink].is_sorted_by_key(|&element| picture.bounds(element).x));
    assert_eq!(picture.words(input), ["input"]);
    assert_eq!(faults(&picture), [""; 0]);
}

#[test]
fn a_view_is_drawn_without_what_it_hides() {
    let mut model = Model::new();
    let [a, b, detail] = ["a", "b", "detail"].map(|name| model.class(name));
    let ternary = model.association(&[a, b, detail].map(|class| (class, "", "")));
    model.enter(a);
    model.class("inner");
    [a, b, ternary].into_iter().for_each(|element| model.graph.set_level(element, 1));
    let picture = Picture::of_view(&View::new(&model.graph).at_level(1));
    assert_eq!(picture.diagram.bounds_of(detail), None);
    assert_eq!([picture.count(a, "og-box"), picture.count(ternary, "og-diamond")], [1, 0]);
}

#[test]
fn long_text_is_wrapped_and_cut_short() {
    let mut model = Model::new();
    let node = model.class("");
    model.set(node, "name", &*"Unbroken".repeat(500));
    model.set(node, "note", &*"one line\n".repeat(500));
    model.set(node, "漢字", &*"漢字".repeat(500));
    model.set(node, "items", Value::collection(Collection::Seq, (0..100_000).map(Value::Int).collect()));
    (0..100).for_each(|index| model.set(node, &format!("a{index}"), index));
    let picture = Picture::of(&model.graph);
    let bounds = picture.bounds(node);
    assert!(bounds.width < 270.0 && bounds.height < 600.0, "{bounds:?}");
    assert!(picture.group(node).texts.iter().all(|text| holds(bounds, text.1)));
    assert_eq!(picture.words(node).iter().filter(|line| line.ends_with('…')).count(), 4);
    assert_eq!(picture.words(node).last(), Some(&"… 87 more"));
}
