//! Random changes that use everything the store can do.

use omnigraph_engine::graph::{
    Collection, Direction, ElementId, EndId, Graph, GraphError, GraphId, Item, Kind, Place, TypeId, Value,
};
use omnigraph_engine::{Error, Model};

use crate::dice::Dice;

pub const SCHEMA: &str = r#"enum Colour { red, green, `true` }
node A { name : string; n : int = 1; }
node B level 1..3 { colour : Colour = green; tags : set<string>; }
node C extends A, B ports (in i, out o: Socket) { n : int = 2; at : locator; pair : tup<float, bag<int>>; }
open node `odd type`;
port Socket { n : int; }
role R { name : string; }
in role `in` extends R;
open role Free;
omniedge O (R*) { n : int; }
edge E { n : int; }
edge U (Node -- Node);
graph type G { n : int; }
"#;

const NAMES: [&str; 12] =
    ["a", "b", "level", "ports", "node", "graph", "part", "Größe", "two words", "back`tick\\", "a1", "_3"];
const TEXTS: [&str; 7] = ["", "Order line", "URL", "a", "\"quoted\"\n\\ // no comment", "😀\u{0}\u{2028}", "1st"];

/// A model of the schema with a random graph, not yet written to its text.
pub fn random_model(dice: &mut Dice) -> Model {
    let mut model = Model::parse(SCHEMA);
    let count = dice.below(70);
    change_model(&mut model, dice, count, true);
    model
}

pub fn change_model(model: &mut Model, dice: &mut Dice, count: usize, declares_parts: bool) {
    let change_all = |graph: &mut Graph| {
        if declares_parts {
            let outer = graph.declare_part(None, "p");
            graph.declare_part(Some(outer), "q");
            graph.declare_part(None, "other part");
        }
        (0..count).for_each(|_| change(graph, dice));
        Ok::<_, Error>(())
    };
    model.edit(change_all).unwrap();
}

/// Whatever the store refuses leaves the graph as it was.
pub fn change(graph: &mut Graph, dice: &mut Dice) {
    graph.transaction(|graph| try_change(graph, dice).ok_or(())).ok();
}

fn try_change(graph: &mut Graph, dice: &mut Dice) -> Option<()> {
    let outcome: Result<(), GraphError> = match dice.below(26) {
        0..=5 => {
            let (ty, place) = (ty(graph, dice, &[Kind::Node, Kind::Node, Kind::Omniedge]), place(graph, dice)?);
            graph.add_element(ty, place).map(drop)
        }
        6..=8 => {
            let (ty, place) = (ty(graph, dice, &[Kind::Edge]), place(graph, dice)?);
            graph.add_edge(ty, place, element(graph, dice)?, element(graph, dice)?).map(drop)
        }
        9..=12 => {
            let omniedge = dice.pick_from(graph.elements().filter(|&element| graph.kind(element) == Kind::Omniedge))?;
            graph.add_end(omniedge, ty(graph, dice, &[Kind::Role]), element(graph, dice)?).map(drop)
        }
        13..=15 => {
            let (item, name) =
                (item(graph, dice)?, dice.pick(&["name", "n", "colour", "tags", "at", "pair", "odd name"]));
            (0..8).map(|_| graph.set(item, name, value(graph, dice, 2))).find(Result::is_ok)?
        }
        16 => graph.set_name(element(graph, dice).filter(|&element| !graph.is_fixed_port(element))?, dice.pick(&NAMES)),
        17 => {
            match item(graph, dice)? {
                Item::Element(element) if graph.is_fixed_port(element) => return None,
                Item::Element(element) => graph.delete(element),
                Item::End(end) => graph.delete_end(end),
                Item::Graph(nested) => graph.set_graph_name(nested, Some(&format!("as{}", nested.raw()))),
            }
            Ok(())
        }
        18 => {
            graph.retarget(end(graph, dice)?, element(graph, dice)?);
            Ok(())
        }
        19 => {
            let place = place(graph, dice)?;
            graph.move_to(element(graph, dice)?, place)
        }
        20 => {
            let item =
                item(graph, dice).filter(|item| !matches!(item, Item::Element(port) if graph.is_fixed_port(*port)))?;
            graph.retype(item, ty(graph, dice, &[graph.schema().kind(graph.type_of(item))]))
        }
        21 => {
            let element = element(graph, dice).filter(|&element| graph.kind(element) != Kind::Port)?;
            graph.set_level(element, dice.below(4) as u32);
            Ok(())
        }
        22 => {
            let (owner, direction) = (element(graph, dice).filter(|_| !dice.one_in(4)), direction(dice));
            graph
                .add_port(owner, dice.pick(&["i", "o", "in", "a"]), direction, ty(graph, dice, &[Kind::Port]))
                .map(drop)
        }
        23 => graph.merge(element(graph, dice)?, element(graph, dice)?),
        24 => graph.add_graph(element(graph, dice)?).map(drop),
        _ => graph.set_direction(end(graph, dice)?, direction(dice)),
    };
    outcome.ok()
}

pub fn element(graph: &Graph, dice: &mut Dice) -> Option<ElementId> {
    // Mostly a recent one, since neighbours in the order are what the printer declares in passing.
    let all: Vec<ElementId> = graph.elements().collect();
    dice.pick_from(all.iter().copied().rev().take(if all.len().is_multiple_of(2) { 3 } else { usize::MAX }))
}

pub fn direction(dice: &mut Dice) -> Direction {
    dice.pick(&[Direction::In, Direction::Out, Direction::None])
}

pub fn end(graph: &Graph, dice: &mut Dice) -> Option<EndId> {
    dice.pick_from(graph.elements().flat_map(|element| graph.ends(element)))
}

fn item(graph: &Graph, dice: &mut Dice) -> Option<Item> {
    match dice.below(8) {
        0..=4 => dice.pick_from(graph.elements()).map(Item::from),
        5 | 6 => end(graph, dice).map(Item::from),
        _ => dice
            .pick_from(graph.elements().flat_map(|element| graph.graphs(element)).copied().chain([GraphId::TOP]))
            .map(Item::from),
    }
}

fn ty(graph: &Graph, dice: &mut Dice, kinds: &[Kind]) -> TypeId {
    let (schema, kind) = (graph.schema(), dice.pick(kinds));
    dice.pick_from(schema.types().filter(|&ty| schema.kind(ty) == kind)).unwrap()
}

fn place(graph: &mut Graph, dice: &mut Dice) -> Option<Place> {
    match dice.below(10) {
        0..=4 => Some(graph.top()),
        5 | 6 => Some(graph.beside(element(graph, dice)?)),
        7 | 8 => graph.inside(element(graph, dice)?).ok(),
        _ => {
            let nested = dice
                .pick_from(graph.elements().flat_map(|element| graph.graphs(element)).copied().chain([GraphId::TOP]))?;
            Some(graph.end_of(nested, dice.pick_from(graph.parts())))
        }
    }
}

fn value(graph: &Graph, dice: &mut Dice, depth: usize) -> Value {
    let items = |dice: &mut Dice| (0..dice.below(3)).map(|_| value(graph, dice, depth - 1)).collect::<Vec<_>>();
    match dice.below(if depth == 0 { 6 } else { 9 }) {
        0 => dice.pick(&[0, 1, 2, -7, i64::MIN, i64::MAX, (1 << 53) + 1]).into(),
        1 => dice.pick(&TEXTS).into(),
        2 => dice.one_in(2).into(),
        3 => dice.pick(&[0.5, -3.0, 1e300, 1e-7, 0.1 + 0.2]).into(),
        4 => Value::Enum(graph.schema().enum_named("Colour").unwrap(), dice.below(3) as u32),
        5 => Value::Locator("https://example.org/?a=\"b\"".into()),
        6 => Value::Tuple(
            [Value::Float(2.0), Value::collection(Collection::Bag, vec![3.into(), 1.into(), 3.into()])].into(),
        ),
        7 => Value::Tuple(items(dice).into()),
        _ => Value::collection(dice.pick(&[Collection::Seq, Collection::Set, Collection::Bag]), items(dice)),
    }
}
