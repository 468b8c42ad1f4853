//! What the inspector sets on an element, and renaming in place.

use omnigraph_graph::{Direction, ElementId, Item, Kind, Value, ValueType};
use omnigraph_lang::{Symbol, print_name};
use omnigraph_rewrite::ir::{self, Attr, Expr};
use omnigraph_style::Property;

use super::{Draft, Outcome, type_named};
use crate::Model;
use crate::session::forms::read_value;
use crate::session::{Input, Key};

impl Draft<'_> {
    pub(super) fn set(&mut self, element: ElementId, key: &Key, input: &Input) -> Outcome<()> {
        self.selected = vec![element];
        let item =
            |end: &Option<usize>| end.map_or(Ok(element.into()), |index| self.end(element, index).map(Item::from));
        let text = input.text().trim();
        match key {
            Key::Name => self.set_name(element, text),
            Key::Type(end) => self.set_type(item(end)?, text),
            Key::Attribute(end, name) => self.set_attribute(item(end)?, name, input),
            Key::NewAttribute(_) if text.is_empty() => Ok(()),
            Key::NewAttribute(end) if self.graph.get(item(end)?, text).is_some() => {
                Err(format!("it has `{text}` already").into())
            }
            Key::NewAttribute(end) => Ok(self.graph.set(item(end)?, text, "".into())?),
            Key::Direction(index) => {
                let direction =
                    [("in", Direction::In), ("out", Direction::Out)].into_iter().find(|known| known.0 == text);
                Ok(self
                    .graph
                    .set_direction(self.end(element, *index)?, direction.map_or(Direction::None, |known| known.1))?)
            }
            Key::Level => {
                self.graph.set_level(element, text.parse().map_err(|_| "a level is a whole number, 0 or more")?);
                self.require_fit(&[element])
            }
            Key::Part => self.set_part(element, text),
            _ => Err("an element has no such property".into()),
        }
    }

    pub(super) fn set_each(&mut self, elements: &[ElementId], key: &Key, input: &Input) -> Outcome<()> {
        let (old, text) = (self.model.graph(), input.text().trim());
        for &element in elements.iter().filter(|&&element| old.kind(element) != Kind::Port) {
            let (schema, ty) = (old.schema(), old.type_of(element));
            match key {
                Key::Attribute(None, name) if old.get(element, name).is_some() => {
                    let ty =
                        schema.attribute_named(ty, name).map_or(&ValueType::Any, |attr| &schema.attribute(attr).ty);
                    self.graph.set(element, name, read_value(old, ty, input)?)?;
                }
                Key::Type(None) if schema.kind(type_named(old, text)?) == schema.kind(ty) => {
                    self.graph.retype(element, type_named(old, text)?)?
                }
                Key::Level | Key::Part => self.set(element, key, input)?,
                _ => {}
            }
        }
        self.selected = elements.into();
        Ok(())
    }

    pub(super) fn unset(&mut self, element: ElementId, end: Option<usize>, name: &str) -> Outcome<()> {
        let item = end.map_or(Ok(element.into()), |index| self.end(element, index).map(Item::from))?;
        (self.text, self.selected) = (Some(self.model.document.without_value(item, name)), vec![element]);
        Ok(())
    }

    /// A name that no element could have goes into the attribute `name`, if there is one.
    pub(super) fn rename(&mut self, element: ElementId, text: &str) -> Outcome<()> {
        self.selected = vec![element];
        let (text, graph) = (text.trim(), &self.graph);
        let is_fit = print_name(text) == text && graph.named(text).is_none_or(|named| named == element);
        let attribute = caption_attribute(self.model, element)
            .or_else(|| (!is_fit && has_name_attribute(self.model, element)).then(|| "name".into()));
        match attribute {
            Some(name) => self.set_value(element.into(), &name, text.into()),
            None => self.set_name(element, text),
        }
    }

    fn set_name(&mut self, element: ElementId, name: &str) -> Outcome<()> {
        let (document, old) = (&self.model.document, self.model.graph().name(element));
        let is_port = self.graph.kind(element) == Kind::Port;
        match old {
            _ if old.unwrap_or_default() == name => {}
            _ if name.is_empty() => return Err("a name cannot be taken away again".into()),
            _ if is_port && self.graph.is_fixed_port(element) => {
                return Err("this port comes with its owner's type, so it is renamed there".into());
            }
            Some(old) if !is_port && !document.has_errors() => {
                self.text = Some(document.rename(&Symbol::Element(old.into()), name)?)
            }
            _ => {
                self.graph.set_name(element, name)?;
                let spot = old.filter(|_| !is_port).and_then(|old| document.notation().layout.spots.get(old));
                self.spots.extend(spot.map(|&spot| (element, Some(spot))));
            }
        }
        Ok(())
    }

    fn set_type(&mut self, item: Item, name: &str) -> Outcome<()> {
        let ty = type_named(&self.graph, name)?;
        if self.model.document.unfit_type(item).is_some() {
            self.text = Some(self.model.document.with_type(item, name));
            return Ok(());
        }
        Ok(self.graph.retype(item, ty)?)
    }

    fn set_attribute(&mut self, item: Item, name: &str, input: &Input) -> Outcome<()> {
        let schema = self.graph.schema();
        let ty = schema
            .attribute_named(self.graph.type_of(item), name)
            .map_or(&ValueType::Any, |attr| &schema.attribute(attr).ty);
        let value = read_value(&self.graph, ty, input)?;
        self.set_value(item, name, value)
    }

    /// A default is said by saying nothing.
    fn set_value(&mut self, item: Item, name: &str, value: Value) -> Outcome<()> {
        let (schema, ty) = (self.graph.schema(), self.graph.type_of(item));
        let default = schema.attribute_named(ty, name).and_then(|attr| schema.default_value(ty, attr));
        let is_unchanged = self.graph.get(item, name).map_or(value.as_str() == Some(""), |old| *old == value);
        if default == Some(&value) {
            self.text = Some(self.model.document.without_value(item, name));
        } else if !is_unchanged {
            self.graph.set(item, name, value)?;
        }
        Ok(())
    }

    /// A part that is new is declared by this.
    fn set_part(&mut self, element: ElementId, path: &str) -> Outcome<()> {
        let names = path.split("::").map(str::trim).filter(|name| !name.is_empty()).take(omnigraph_graph::MAX_NESTING);
        let part = names.fold(None, |parent, name| Some(self.graph.declare_part(parent, name)));
        if part != self.graph.part(element) {
            let place = self.graph.end_of(self.graph.graph_of(element), part);
            self.graph.move_to(element, place)?;
        }
        if part == self.graph.part(element) {
            Ok(())
        } else {
            Err("without a part of its own, it is in that of its owner".into())
        }
    }
}

/// The attribute that an element's title shows; `None` if that is its own name.
pub(in crate::session) fn caption_attribute(model: &Model, element: ElementId) -> Option<String> {
    let (graph, sheet) = (model.graph(), &model.document.notation().sheet);
    let (schema, ty) = (graph.schema(), graph.type_of(element));
    let (mut shown, mut shows_own_name) = (None, false);
    for label in
        [Property::Label, Property::Outside].into_iter().filter_map(|property| sheet.values(graph, ty, property).next())
    {
        label.walk(&mut |expr| match expr {
            Expr::Attribute(_, Attr::Declared(attr))
                if shown.is_none() && schema.attribute(*attr).ty == ValueType::String =>
            {
                shown = Some(schema.attribute(*attr).name.clone());
            }
            Expr::Property(_, ir::Property::Name) => shows_own_name = true,
            _ => {}
        });
    }
    let is_set = graph.get(element, "name").and_then(Value::as_str).is_some_and(|name| !name.is_empty());
    // Where an empty `name` shows the element's own, that is the shorter to write.
    let is_used = is_set || (graph.kind(element).has_ends() && has_name_attribute(model, element));
    shown.filter(|name| name != "name" || !shows_own_name).or_else(|| is_used.then(|| "name".into()))
}

fn has_name_attribute(model: &Model, element: ElementId) -> bool {
    let (schema, ty) = (model.graph().schema(), model.graph().type_of(element));
    schema.kind(ty) != Kind::Port
        && schema
            .attribute_named(ty, "name")
            .map_or(schema.is_open(ty), |attr| schema.attribute(attr).ty == ValueType::String)
}
