//! Each workload as plain Rust on the same store. It knows where everything is, so it searches for nothing.

use std::collections::HashMap;

use omnigraph_graph::{ElementId, Graph, TypeId, Value};

pub fn run(name: &str, graph: &mut Graph, n: usize) {
    let hand = &mut Hand(graph);
    match name {
        "Mutex STS" => mutex_sts(hand, n),
        "Mutex ALAP" => mutex_alap(hand),
        "Sierpinski" => sierpinski(hand, n),
        "N-ary associations" => associations(hand),
        "Edges on edges" => constraints(hand),
        "Nested patterns" => nesting(hand),
        "Join on values" => join(hand),
        "Hubs" => hubs(hand),
        "Backtracking" => backtracking(hand),
        _ => panic!("`{name}` is not written by hand"),
    }
}

struct Hand<'a>(&'a mut Graph);

impl Hand<'_> {
    fn types<const N: usize>(&self, names: [&str; N]) -> [TypeId; N] {
        names.map(|name| self.0.schema().type_named(name).unwrap())
    }

    fn all(&self, ty: TypeId) -> Vec<ElementId> {
        self.0.instances(ty).collect()
    }

    fn node(&mut self, ty: TypeId) -> ElementId {
        self.0.add_element(ty, self.0.top()).unwrap()
    }

    fn edge(&mut self, source: ElementId, ty: TypeId, target: ElementId) -> ElementId {
        self.0.add_edge(ty, self.0.beside(source), source, target).unwrap()
    }

    fn sides(&self, edge: ElementId) -> [ElementId; 2] {
        [0, 1].map(|side| self.0.edge_target(edge, side))
    }

    /// Deletes an edge, and gives what it joined.
    fn cut(&mut self, edge: ElementId) -> [ElementId; 2] {
        let sides = self.sides(edge);
        self.0.delete(edge);
        sides
    }

    /// The first edge of a type that leaves an element.
    fn out(&self, from: ElementId, ty: TypeId) -> Option<ElementId> {
        let mut edges = self.0.ends_at(from).map(|end| self.0.omniedge_of(end));
        edges.find(|&edge| self.0.type_of(edge) == ty && self.sides(edge)[0] == from)
    }

    fn after(&self, from: ElementId, ty: TypeId) -> ElementId {
        self.sides(self.out(from, ty).unwrap())[1]
    }
}

fn mutex_sts(hand: &mut Hand, n: usize) {
    let [process, resource, next, request, token, held_by, release] =
        hand.types(["Process", "Resource", "Next", "Request", "Token", "HeldBy", "Release"]);
    let mut link = hand.all(next)[0];
    for _ in 2..n {
        let ([p, q], new) = (hand.cut(link), hand.node(process));
        hand.edge(p, next, new);
        link = hand.edge(new, next, q);
    }
    let (processes, r) = (hand.all(process), hand.node(resource));
    let mut offer = hand.edge(r, token, processes[0]);
    processes.iter().for_each(|&p| _ = hand.edge(p, request, r));
    for _ in 0..n {
        let [_, p] = hand.cut(offer);
        hand.cut(hand.out(p, request).unwrap());
        let held = hand.edge(r, held_by, p);
        hand.cut(held);
        let released = hand.edge(r, release, p);
        hand.cut(released);
        offer = hand.edge(r, token, hand.after(p, next));
    }
}

fn mutex_alap(hand: &mut Hand) {
    let [next, request, token, held_by, release] = hand.types(["Next", "Request", "Token", "HeldBy", "Release"]);
    for held in hand.all(held_by) {
        let [r, p] = hand.cut(held);
        hand.edge(r, release, p);
    }
    for released in hand.all(release) {
        let [r, p] = hand.cut(released);
        hand.edge(r, token, hand.after(p, next));
    }
    let offers = hand.all(token);
    let request_for = |&offer: &ElementId| {
        let [r, p] = hand.sides(offer);
        hand.edge(p, request, r)
    };
    let requests: Vec<ElementId> = offers.iter().map(request_for).collect();
    for (offer, asked) in offers.into_iter().zip(requests) {
        let ([r, p], _) = (hand.cut(offer), hand.cut(asked));
        hand.edge(r, held_by, p);
    }
}

fn sierpinski(hand: &mut Hand, generations: usize) {
    let [side, ab, bc, ca] = hand.types(["Side", "AB", "BC", "CA"]);
    let mut triangles: Vec<[ElementId; 3]> = vec![hand.all(side).try_into().unwrap()];
    for _ in 0..generations {
        for sides in std::mem::take(&mut triangles) {
            let ([a, b, c], [ab, bc, ca]) = (sides.map(|edge| hand.cut(edge)[0]), [ab, bc, ca].map(|ty| hand.node(ty)));
            for [x, y, z] in [[a, ab, ca], [ab, b, bc], [ca, bc, c]] {
                triangles.push([(x, y), (y, z), (z, x)].map(|(source, target)| hand.edge(source, side, target)));
            }
        }
    }
}

fn associations(hand: &mut Hand) {
    let [class, association, role] = hand.types(["Class", "Association", "End"]);
    let multiplicity = hand.0.schema().attribute_named(role, "multiplicity").unwrap();
    let mut ends = Vec::new();
    for wide in hand.all(association) {
        let hub = hand.node(class);
        ends.extend(hand.0.ends(wide));
        for old in ends.drain(..) {
            let (binary, value) = (hand.node(association), hand.0.value(old, multiplicity).unwrap().clone());
            hand.0.add_end(binary, role, hub).unwrap();
            let new = hand.0.add_end(binary, role, hand.0.target(old)).unwrap();
            hand.0.set_value(new, multiplicity, value).unwrap();
        }
        hand.0.delete(wide);
    }
}

fn constraints(hand: &mut Hand) {
    let [xor, chosen] = hand.types(["Xor", "Chosen"]);
    for constraint in hand.all(xor) {
        let [x, y] = hand.sides(constraint);
        let [a, _] = hand.cut(y);
        hand.edge(a, chosen, x);
    }
}

fn nesting(hand: &mut Hand) {
    let [field, method, reads] = hand.types(["Field", "Method", "Reads"]);
    for f in hand.all(field) {
        let mut getters = hand.0.ends_at(f).map(|end| hand.sides(hand.0.omniedge_of(end))[0]);
        let has_getter = getters.any(|getter| hand.0.graphs(getter).is_empty());
        drop(getters);
        if !has_getter {
            let getter = hand.0.add_element(method, hand.0.beside(f)).unwrap();
            hand.edge(getter, reads, f);
        }
    }
}

fn join(hand: &mut Hand) {
    let [customer, order, for_] = hand.types(["Customer", "Order", "For"]);
    let [id, key] =
        [(customer, "id"), (order, "customer")].map(|(ty, name)| hand.0.schema().attribute_named(ty, name).unwrap());
    let int = |value: Option<&Value>| if let Some(Value::Int(number)) = value { *number } else { unreachable!() };
    let by_id: HashMap<i64, ElementId> = hand.0.instances(customer).map(|c| (int(hand.0.value(c, id)), c)).collect();
    for o in hand.all(order) {
        hand.edge(o, for_, by_id[&int(hand.0.value(o, key))]);
    }
}

fn hubs(hand: &mut Hand) {
    let [waits, run_by, pays] = hand.types(["Waits", "RunBy", "Pays"]);
    for waiting in hand.all(waits) {
        let [client, server] = hand.cut(waiting);
        hand.edge(client, pays, hand.after(server, run_by));
    }
}

/// Like the rules, it does a task, looks whether that was allowed, and else takes it back.
fn backtracking(hand: &mut Hand) {
    let [task, needs] = hand.types(["Task", "Needs"]);
    let done = hand.0.schema().attribute_named(task, "done").unwrap();
    let mut open = hand.all(task);
    while !open.is_empty() {
        open.retain(|&t| {
            let savepoint = hand.0.begin();
            hand.0.set_value(t, done, true.into()).unwrap();
            let is_open = |edge| hand.0.value(hand.sides(edge)[1], done) == Some(&false.into());
            let is_blocked = hand.out(t, needs).is_some_and(is_open);
            if is_blocked {
                hand.0.roll_back(savepoint)
            } else {
                hand.0.commit(savepoint)
            }
            is_blocked
        });
    }
}
