use omnigraph_engine::graph::{
    Discipline, ElementId, Graph, GraphId, Kind, TypeId, View, ViolationKind, ports, suggest_levels, traverse, validate,
};
use omnigraph_engine::{Error, File, Model, Selection};

use crate::changes::{SCHEMA, direction, element, end, random_model};
use crate::dice::{Dice, check};
use crate::dump::{assert_same, dump};
use crate::text::parse;

#[test]
fn a_view_equals_the_filtered_copy() {
    check(300, |dice| {
        let (level, model) = (dice.below(4) as u32, random_model(dice));
        let (graph, mut copy) = (model.graph(), model.graph().clone());
        graph
            .elements()
            .filter(|&e| graph.kind(e) != Kind::Port && graph.level(e) < level)
            .for_each(|e| copy.delete(e));
        let (view, filtered) = (View::new(graph).at_level(level), View::new(&copy));
        assert_same(&filtered, &view, &model.to_text());
        assert_eq!(traverse::components(&view), traverse::components(&filtered));
        for (start, way) in view.elements().zip([traverse::Way::Forward, traverse::Way::Backward].into_iter().cycle()) {
            assert!(traverse::depth_first(&view, start, way).eq(traverse::depth_first(&filtered, start, way)));
        }
        let text = model.select_text(&Selection::default().at_level(level)).unwrap();
        assert_same(&filtered, &View::new(parse(&text).graph()), &text);
    });
}

#[test]
fn views_compose() {
    check(300, |dice| {
        let (level, model) = (dice.below(3) as u32, random_model(dice));
        let graph = model.graph();
        let part = dice.pick_from(graph.parts()).unwrap();
        let nested = dice.pick_from(graph.elements().flat_map(|e| graph.graphs(e)).copied()).unwrap_or(GraphId::TOP);
        let one = View::new(graph).at_level(level).in_part(part).in_graph(nested);
        let other = View::new(graph).at_level(level).in_graph(nested).in_part(part);
        assert!(one.elements().eq(other.elements()));
        let level_last = View::new(graph).in_graph(nested).in_part(part).at_level(level);
        assert!(one.elements().all(|element| level_last.contains(element)));
        assert!(
            one.elements()
                .all(|e| graph.lies_within(e, nested) && (graph.kind(e) != Kind::Edge || one.ends(e).count() == 2))
        );
    });
}

#[test]
fn splitting_into_parts_and_joining_them_gives_the_same_graph() {
    check(200, |dice| {
        // Three runs of siblings, one for each part, with ends all over.
        let mut model = parse(&format!("{SCHEMA}part one {{ }} part two {{ }} part three {{ }}\n"));
        let fill = |graph: &mut Graph| {
            for _ in 0..dice.below(40) {
                let place = graph.end_of(GraphId::TOP, dice.pick_from(graph.parts()));
                let added =
                    graph.add_element(graph.schema().type_named(dice.pick(&["A", "C", "O"])).unwrap(), place)?;
                let (inside, other) = (graph.inside(added)?, element(graph, dice).unwrap());
                graph.add_edge(
                    TypeId::EDGE,
                    dice.pick(&[place, inside]),
                    other,
                    dice.pick_from(graph.elements()).unwrap(),
                )?;
                graph.add_end(added, TypeId::ROLE, dice.pick_from(graph.elements()).unwrap()).ok();
            }
            Ok::<_, Error>(())
        };
        model.edit(fill).unwrap();
        let split = |name: &str| {
            let text = model.select_text(&Selection::default().in_part(name)).unwrap();
            parse(&text);
            File::new(name, text)
        };
        let files = ["one", "two", "three"].map(split).to_vec();
        let joined = Model::load(files.clone(), &mut &[][..]);
        assert_eq!(joined.diagnostics(), []);
        assert_same(&View::new(model.graph()), &View::new(joined.graph()), &format!("{files:#?}"));
        assert_eq!(dump(&View::new(parse(&joined.to_text()).graph())), dump(&View::new(joined.graph())));
    });
}

fn port_operation(graph: &mut Graph, dice: &mut Dice) -> Option<()> {
    let any =
        |graph: &Graph, dice: &mut Dice, kind| dice.pick_from(graph.elements().filter(|&e| graph.kind(e) == kind));
    let nested = dice.pick_from(graph.elements().flat_map(|e| graph.graphs(e)).copied().chain([GraphId::TOP]))?;
    let place = graph.end_of(nested, None);
    let near: Vec<ElementId> =
        graph.elements().filter(|&e| graph.lies_within(e, nested) || graph.graph_owner(nested) == Some(e)).collect();
    match dice.below(20) {
        0..=2 => graph.add_element(graph.schema().type_named(dice.pick(&["A", "C"]))?, place).ok().map(drop),
        3..=5 => {
            let owner = element(graph, dice).filter(|_| !dice.one_in(5));
            ports::add_port(graph, owner, dice.pick(&["a", "b", "pole"]), direction(dice), TypeId::PORT).ok().map(drop)
        }
        6..=10 => (0..6).find_map(|_| {
            let ends = [(); 2].map(|()| Some((TypeId::ROLE, dice.pick_from(near.iter().copied())?)));
            ports::add_omniedge(graph, TypeId::OMNIEDGE, place, &[ends[0]?, ends[1]?]).ok().map(drop)
        }),
        11 | 12 => {
            ports::connect(graph, any(graph, dice, Kind::Omniedge)?, TypeId::ROLE, dice.pick_from(near)?).ok().map(drop)
        }
        13 => ports::remove_port(graph, any(graph, dice, Kind::Port)?).ok(),
        14 => element(graph, dice).filter(|&e| graph.kind(e) != Kind::Port).map(|e| graph.delete(e)),
        15 => end(graph, dice).map(|end| graph.delete_end(end)),
        16 | 17 => ports::decompose(graph, element(graph, dice)?).ok().map(drop),
        18 => ports::decompose_into_links(graph, any(graph, dice, Kind::Omniedge)?, TypeId::EDGE, |_, _| true)
            .ok()
            .map(drop),
        _ => ports::flatten(graph, nested).ok(),
    }
}

#[test]
fn no_sequence_of_port_operations_breaks_the_discipline() {
    check(400, |dice| {
        let mut model = parse(&format!("{SCHEMA}discipline poles;\n"));
        assert!(model.graph().has_discipline(Discipline::Poles));
        for _ in 0..80 {
            let before = model.clone();
            model.edit(|graph| Ok::<_, Error>(port_operation(graph, dice))).unwrap();
            if let Some(broken) =
                validate(model.graph()).iter().find(|violation| violation.kind == ViolationKind::Discipline)
            {
                panic!("{}\nin\n{}\nwhich was\n{}", broken.message, model.to_text(), before.to_text());
            }
        }
    });
}

#[test]
fn suggested_levels_give_a_small_top_view_with_its_owners_and_edges() {
    let mut text = String::new();
    for package in 0..12 {
        let classes: String =
            (0..25).map(|class| format!("c{package}_{class}: Node -:Edge-> c{package}_{}\n", class / 3)).collect();
        text += &format!("p{package}: Node {{\n{classes}}}\np{package} -:Edge-> p{}\n", package / 2);
    }
    let mut graph = parse(&text).graph().clone();
    let top = suggest_levels(&mut graph);
    let sizes: Vec<usize> = (0..=top).map(|level| View::new(&graph).at_level(level).elements().count()).collect();
    assert!(sizes[0] == graph.len() && (15..=30).contains(&sizes[top as usize]) && sizes.len() >= 3, "{sizes:?}");
    for level in 0..=top {
        let view = View::new(&graph).at_level(level);
        assert!(graph.elements().all(|element| view.contains(element) == (graph.level(element) >= level)));
    }
    assert_eq!(graph.level(graph.named("p1").unwrap()), top);
}
