//! The form of an element.

use omnigraph_graph::{Direction, ElementId, EndId, Graph, Item, Kind, Labels, TypeId, ValueType};

use super::derivation::derivations;
use super::values::input;
use super::{Field, Form, Input, Key, Section, Writing};
use crate::Model;
use crate::session::gestures::{caption_attribute, concrete, roles_of};
use crate::session::sight::{path, title};
use crate::session::{Command, Offer, counted};

/// Of more ends, ports or open attributes, the rest is left to the text.
const MOST_LISTED: usize = 50;

struct Subject<'a> {
    model: &'a Model,
    graph: &'a Graph,
    labels: Labels<'a>,
    element: ElementId,
    id: &'a str,
}

pub(super) fn form(model: &Model, id: &str) -> Option<Form> {
    let (graph, labels) = (model.graph(), Labels::new(model.graph()));
    let element = labels.find(id)?;
    let subject = Subject { model, graph, labels, element, id };
    let mut sections = vec![Section::new("", [subject.identity(), subject.attributes(element.into(), None)].concat())];
    match graph.kind(element) {
        Kind::Edge => sections.push(subject.sides()),
        _ => sections
            .extend(graph.ends(element).enumerate().take(MOST_LISTED).map(|(index, end)| subject.end(index, end))),
    }
    sections
        .extend((graph.kind(element) != Kind::Port).then(|| [subject.ports(), subject.place()]).into_iter().flatten());
    let unlisted = graph.arity(element).saturating_sub(MOST_LISTED);
    let note = (unlisted > 0).then(|| format!("The text has {}.", counted(unlisted as u64, "more end", "more ends")));
    let (title, derivations) = (subject.type_name(element.into()), derivations(model, &subject.labels, element));
    Some(Form { id: id.into(), title, problems: Vec::new(), note, sections, derivations })
}

impl Subject<'_> {
    fn identity(&self) -> Vec<Field> {
        let (graph, element, schema) = (self.graph, self.element, self.graph.schema());
        let (name, kind, ty) =
            (graph.name(element).unwrap_or_default(), graph.kind(element), self.type_name(element.into()));
        if kind == Kind::Port {
            let is_fixed = graph.is_fixed_port(element);
            let name = if is_fixed { Input::Fixed(name.into()) } else { Input::line(name, Writing::Code, "") };
            let direction = Input::Fixed(["inout", "in", "out"][graph.port_direction(element) as usize].into());
            let types = concrete(schema, TypeId::PORT).map(|ty| schema.name(ty));
            let ty = if is_fixed { Input::Fixed(ty) } else { Input::choice(&ty, types, "") };
            return vec![
                Field::new("Id", Key::Name, name),
                Field::new("Type", Key::Type(None), ty),
                Field::new("Direction", Key::Direction(0), direction),
            ];
        }
        let types = concrete(schema, kind.root()).filter(|&ty| schema.kind(ty) == kind).map(|ty| schema.name(ty));
        vec![
            Field::new("Id", Key::Name, Input::line(name, Writing::Code, "none")),
            Field::new("Type", Key::Type(None), Input::choice(&ty, types, "")),
        ]
    }

    fn attributes(&self, item: Item, end: Option<usize>) -> Vec<Field> {
        let (graph, schema, ty) = (self.graph, self.graph.schema(), self.graph.type_of(item));
        let unfit = self.model.document.unfit_values(item);
        let field = |name: &str, input| Field::new(name, Key::Attribute(end, name.into()), input);
        let removable = |name: &str, input| {
            let removal =
                Offer::new(format!("Remove {name}"), Command::Unset { id: self.id.into(), end, name: name.into() });
            Field { removal: Some(removal), ..field(name, input) }
        };
        let declared = schema.attributes(ty).iter().filter_map(|&attr| {
            let attribute = schema.attribute(attr);
            let mut input = input(graph, &attribute.ty, graph.value(item, attr)?);
            // While `name` is empty, the title is the element's own name.
            if let (Input::Line { hint, .. }, None, "name") = (&mut input, end, &*attribute.name)
                && caption_attribute(self.model, self.element).is_none()
            {
                *hint = graph.name(self.element).unwrap_or_default().into();
            }
            Some(field(&attribute.name, input))
        });
        let open = graph
            .open_attributes(item)
            .take(MOST_LISTED)
            .map(|(name, value)| removable(name, input(graph, &ValueType::Any, value)));
        let misfits = unfit.iter().map(|(name, text)| Field {
            label: format!("{name} (unfit)"),
            ..removable(name, Input::Fixed(text.clone()))
        });
        let takes_more = schema.is_open(ty) && self.model.document.unfit_type(item).is_none();
        let blank = takes_more
            .then(|| Field::new("New attribute", Key::NewAttribute(end), Input::line("", Writing::Code, "Its name…")));
        declared.chain(open).chain(misfits).chain(blank).collect()
    }

    fn sides(&self) -> Section {
        let side = |(index, end): (usize, EndId)| {
            Field::new(
                ["Source", "Target"][index],
                Key::Target(index),
                self.reference(Some(self.graph.target(end)), true),
            )
        };
        let buttons = vec![Offer::new("Reverse", Command::Reverse(self.id.into()))];
        Section { buttons, ..Section::new("Ends", self.graph.ends(self.element).enumerate().map(side).collect()) }
    }

    fn end(&self, index: usize, end: EndId) -> Section {
        let (graph, schema, arity) = (self.graph, self.graph.schema(), self.graph.arity(self.element));
        let (role, ty) = (graph.type_of(end), graph.type_of(self.element));
        let mut roles = roles_of(schema, ty);
        if schema.is_open(ty) {
            roles = concrete(schema, TypeId::ROLE)
                .filter(|role| ![TypeId::SOURCE, TypeId::TARGET].contains(role))
                .collect();
        }
        let roles = Input::choice(&self.type_name(end.into()), roles.into_iter().map(|role| schema.name(role)), "");
        let mut fields = vec![
            Field::new("Target", Key::Target(index), self.reference(Some(graph.target(end)), true)),
            Field::new("Role", Key::Type(Some(index)), roles),
        ];
        if schema.is_open(role) && schema.direction(role) == Direction::None {
            let words = ["none", "in", "out"];
            fields.push(Field::new(
                "Direction",
                Key::Direction(index),
                Input::choice(words[graph.direction(end) as usize], words, ""),
            ));
        }
        fields.extend(self.attributes(end.into(), Some(index)));
        let shift = |label, to| Offer::new(label, Command::MoveEnd { id: self.id.into(), end: index, to });
        let buttons = [
            index.checked_sub(1).map(|to| shift("Move up", to)),
            (index + 1 < arity).then(|| shift("Move down", index + 1)),
            Some(Offer::new("Remove", Command::RemoveEnd { id: self.id.into(), end: index })),
        ];
        let title = format!("End {} at {}", index + 1, title(graph, graph.target(end)));
        Section { title, is_folded: arity > 3, fields, buttons: buttons.into_iter().flatten().collect(), sample: None }
    }

    fn ports(&self) -> Section {
        let port = |port: ElementId| {
            let removal = Offer::new(
                format!("Remove {}", title(self.graph, port)),
                Command::Delete(vec![self.labels.id(port).into()]),
            );
            let field = Field::new(
                ["inout", "in", "out"][self.graph.port_direction(port) as usize],
                Key::Ports,
                self.reference(Some(port), false),
            );
            Field { removal: (!self.graph.is_fixed_port(port)).then_some(removal), ..field }
        };
        let fields: Vec<Field> = self.graph.ports(Some(self.element)).take(MOST_LISTED).map(port).collect();
        let ways = [("Add input", Direction::In), ("Add output", Direction::Out), ("Add two-way", Direction::None)];
        let buttons = ways
            .map(|(label, direction)| Offer::new(label, Command::AddPort { owner: Some(self.id.into()), direction }));
        Section { title: "Ports".into(), is_folded: fields.is_empty(), fields, buttons: buttons.into(), sample: None }
    }

    fn place(&self) -> Section {
        let (graph, element) = (self.graph, self.element);
        let text = graph.part(element).map(|part| path(graph, part)).unwrap_or_default();
        let suggestions = graph.parts().map(|part| path(graph, part)).collect();
        let fields = vec![
            Field::new("Level", Key::Level, Input::line(graph.level(element).to_string(), Writing::Whole, "")),
            Field::new(
                "Part",
                Key::Part,
                Input::Line { text, writing: Writing::Code, hint: "none".into(), suggestions },
            ),
            Field::new("Inside", Key::Owner, self.reference(graph.owner(element), true)),
        ];
        Section::new("Place", fields)
    }

    fn reference(&self, element: Option<ElementId>, can_change: bool) -> Input {
        let label = element.map_or("the model".into(), |element| title(self.graph, element));
        Input::Element { id: element.map(|element| self.labels.id(element).into()), label, can_change }
    }

    /// As it is written, even if there is no such type.
    fn type_name(&self, item: Item) -> String {
        self.model.document.unfit_type(item).unwrap_or_else(|| self.graph.type_name(item).into())
    }
}
