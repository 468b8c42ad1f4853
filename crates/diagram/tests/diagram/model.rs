//! Builds the graphs that the tests draw.

use std::sync::Arc;

use omnigraph_graph::{Direction, ElementId, EndId, Graph, Kind, Place, SchemaBuilder, TypeId, Value};
use omnigraph_lang::{Document, File};

/// A graph over a few open types, and the place where its next element goes.
pub struct Model {
    pub graph: Graph,
    pub place: Place,
}

impl Model {
    pub fn new() -> Self {
        let mut builder = SchemaBuilder::default();
        for (kind, names) in [
            (Kind::Node, &["Class", "State"][..]),
            (Kind::Omniedge, &["Association", "Constraint", "Step"]),
            (Kind::Edge, &["Next", "Token"]),
            (Kind::Role, &["End", "From", "To"]),
        ] {
            for name in names {
                let ty = builder.declare(name, kind).unwrap();
                builder.decl_mut(ty).open = true;
            }
        }
        let graph = Graph::new(Arc::new(builder.finish().0));
        Self { place: graph.top(), graph }
    }

    pub fn ty(&self, name: &str) -> TypeId {
        self.graph.schema().type_named(name).unwrap()
    }

    /// An element of this type; anonymous if `name` is empty.
    pub fn add(&mut self, ty: &str, name: &str) -> ElementId {
        let element = self.graph.add_element(self.ty(ty), self.place).unwrap();
        if !name.is_empty() {
            self.graph.set_name(element, name).unwrap();
        }
        element
    }

    pub fn class(&mut self, name: &str) -> ElementId {
        self.add("Class", name)
    }

    pub fn edge(&mut self, ty: &str, from: ElementId, to: ElementId) -> ElementId {
        self.graph.add_edge(self.ty(ty), self.place, from, to).unwrap()
    }

    pub fn end(&mut self, omniedge: ElementId, role: &str, target: ElementId) -> EndId {
        self.graph.add_end(omniedge, self.ty(role), target).unwrap()
    }

    /// Each end is a target, a name and a multiplicity.
    pub fn association(&mut self, ends: &[(ElementId, &str, &str)]) -> ElementId {
        let association = self.add("Association", "");
        for &(target, name, multiplicity) in ends {
            let end = self.end(association, "End", target);
            self.graph.set(end, "name", name.into()).unwrap();
            self.graph.set(end, "multiplicity", multiplicity.into()).unwrap();
        }
        association
    }

    pub fn constraint(&mut self, word: &str, targets: &[ElementId]) -> ElementId {
        let constraint = self.add("Constraint", "");
        self.set(constraint, "type", word);
        for &target in targets {
            self.end(constraint, "End", target);
        }
        constraint
    }

    pub fn port(&mut self, owner: Option<ElementId>, name: &str, direction: Direction) -> ElementId {
        self.graph.add_port(owner, name, direction, TypeId::PORT).unwrap()
    }

    pub fn set(&mut self, element: ElementId, name: &str, value: impl Into<Value>) {
        self.graph.set(element, name, value.into()).unwrap();
    }

    /// Further elements go into the first graph of `owner`.
    pub fn enter(&mut self, owner: ElementId) {
        self.place = self.graph.inside(owner).unwrap();
    }

    /// Further elements go into a new graph of `owner`.
    pub fn enter_new_graph(&mut self, owner: ElementId, name: &str) {
        let nested = self.graph.add_graph(owner).unwrap();
        self.graph.set_graph_name(nested, Some(name));
        self.place = self.graph.end_of(nested, None);
    }

    pub fn leave(&mut self) {
        self.place = self.graph.top();
    }
}

/// Ten classes, with a ternary association, an {xor}, a loop and parallel lines.
pub fn league() -> Model {
    let mut model = Model::new();
    let [club, team, player, season, game, stadium, account, person, company, contract] =
        ["Club", "Team", "Player", "Season", "Match", "Stadium", "Account", "Person", "Company", "Contract"]
            .map(|name| model.class(name));
    model.set(stadium, "seats", 42_000);
    model.association(&[(club, "club", "1"), (team, "teams", "1..*")]);
    model.association(&[(team, "team", "*"), (season, "season", "*"), (player, "goalie", "*")]);
    model.association(&[(team, "home", "1"), (game, "", "*")]);
    model.association(&[(team, "away", "1"), (game, "", "*")]);
    model.association(&[(game, "", "*"), (stadium, "venue", "1")]);
    model.association(&[(season, "", "1"), (game, "fixtures", "*")]);
    model.association(&[(player, "mentor", "0..1"), (player, "juniors", "*")]);
    model.association(&[(player, "", "1"), (contract, "contracts", "*")]);
    let sponsors = model.association(&[(club, "", "1"), (account, "", "*")]);
    model.set(sponsors, "name", "sponsored by");
    let holders = [person, company].map(|holder| model.association(&[(account, "", "*"), (holder, "holder", "0..1")]));
    model.constraint("xor", &holders);
    model
}

/// A tree of classes with half as many lines again between random pairs, each end with a multiplicity.
pub fn classes(seed: u64, count: usize) -> Model {
    let (mut model, mut random) = (Model::new(), Random(seed));
    let classes: Vec<_> = (0..count).map(|index| model.class(&format!("Class{index}"))).collect();
    for index in 1..=count * 3 / 2 {
        let (from, to) = match classes.get(index) {
            Some(&class) => (random.pick(&classes[..index]), class),
            None => (random.pick(&classes), random.pick(&classes)),
        };
        model.association(&[(from, "", "1"), (to, random.pick(&["", "owner", "items"]), "0..*")]);
    }
    model
}

/// Anything that the store can hold, however little sense it makes.
pub fn jumble(seed: u64) -> Model {
    const WORDS: [&str; 6] = ["", "", "x", "0..*", "a longer label", "two\nlines"];
    const DIRECTIONS: [Direction; 3] = [Direction::None, Direction::In, Direction::Out];
    let (mut model, mut random) = (Model::new(), Random(seed));
    let mut elements = vec![model.class("first")];
    let (mut owners, mut omniedges) = (elements.clone(), Vec::new());
    for index in 0..random.below(24) {
        match random.below(10) {
            0 | 1 => model.enter(random.pick(&owners)),
            2 => model.enter_new_graph(random.pick(&owners), random.pick(&WORDS)),
            3..=7 => model.leave(),
            _ => {}
        }
        let element = match random.below(10) {
            0..=2 => model.add(random.pick(&["Class", "Node"]), ""),
            3 | 4 => model.edge("Edge", random.pick(&elements), random.pick(&elements)),
            5 | 6 => {
                let owner = (random.below(6) > 0).then(|| random.pick(&owners));
                elements.push(model.port(owner, &format!("p{index}"), random.pick(&DIRECTIONS)));
                continue;
            }
            _ => {
                omniedges.push(model.add("Association", ""));
                omniedges[omniedges.len() - 1]
            }
        };
        model.set(element, random.pick(&["name", "note"]), random.pick(&WORDS));
        elements.push(element);
        owners.push(element);
    }
    for omniedge in omniedges {
        for _ in 0..random.pick(&[0, 1, 2, 2, 2, 2, 3, 3, 5]) {
            let end = model.end(omniedge, "Role", random.pick(&elements));
            model.graph.set_direction(end, random.pick(&DIRECTIONS)).unwrap();
            model.graph.set(end, random.pick(&["name", "multiplicity"]), random.pick(&WORDS).into()).unwrap();
        }
    }
    model
}

pub fn parse(text: &str) -> Document {
    let document = Document::parse(File::new("model.omni", text));
    assert!(!document.has_errors(), "{:#?}", document.diagnostics());
    document
}

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
