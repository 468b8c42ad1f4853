use omnigraph_engine::graph::{Graph, TypeId, View};

use crate::changes::{change, random_model};
use crate::dice::{Dice, check};
use crate::dump::dump;

/// With ids, names and the order of each type's list, which the text does not show but matching does.
fn everything(graph: &Graph) -> (Vec<String>, String) {
    let identities: Vec<_> = graph.elements().map(|element| (graph.handle(element), graph.name(element))).collect();
    let lists = [TypeId::NODE, TypeId::OMNIEDGE, TypeId::PORT].map(|ty| graph.instances(ty).collect::<Vec<_>>());
    assert_eq!(lists.iter().map(Vec::len).sum::<usize>(), graph.len());
    assert_eq!(identities.len(), graph.len());
    (dump(&View::new(graph)), format!("{identities:?} {lists:?}"))
}

fn nest_transactions(graph: &mut Graph, dice: &mut Dice, depth: usize) {
    let (before, savepoint) = (everything(graph), graph.begin());
    for _ in 0..dice.below(25) {
        if depth < 3 && dice.one_in(10) { nest_transactions(graph, dice, depth + 1) } else { change(graph, dice) }
    }
    if dice.one_in(3) {
        let after = everything(graph);
        graph.commit(savepoint);
        assert_eq!(everything(graph), after);
    } else {
        graph.roll_back(savepoint);
        assert_eq!(everything(graph), before);
    }
}

#[test]
fn a_rolled_back_transaction_restores_everything() {
    check(300, |dice| {
        let mut graph = random_model(dice).graph().clone();
        (0..3).for_each(|_| nest_transactions(&mut graph, dice, 0));
    });
}

#[test]
fn a_handle_goes_stale_even_if_its_id_is_used_again() {
    let mut graph = Graph::default();
    let first = graph.add_element(TypeId::NODE, graph.top()).unwrap();
    let handle = graph.handle(first);
    graph.delete(first);
    assert_eq!(graph.add_element(TypeId::NODE, graph.top()), Ok(first));
    assert_eq!(graph.resolve(handle), None);
}
