//! Gestures in the picture of the types. They change the language, and never drop an instance.

use std::collections::BTreeSet;

use omnigraph_graph::{Item, Kind, Labels, Schema, TypeId, ValueType};
use omnigraph_lang::{Amendment, Holder, SpotChanges, Symbol, print_name};
use omnigraph_style::Spot;

use super::{
    Command, Declared, Done, Link, Outcome, Refusal, Site, find, made_up_name, new_errors, require_no_new_errors,
};
use crate::pictures::{Meaning, TypePicture, ends_name};
use crate::session::sight::title;
use crate::session::{Chart, Point, counted};
use crate::{File, Model};

/// The tools that place a type: each one's name, the word that declares it, and its outline.
pub(super) const KINDS: [(&str, &str, &str); 4] = [
    ("Node type", "node", "box"),
    ("Enumeration", "enum", "note"),
    ("Port type", "port", "dot"),
    ("Role", "role", "pill"),
];
/// The tools that join types, each with its arrowhead.
pub(super) const CONNECTORS: [(&str, Link, &str); 4] = [
    ("Edge type", Link::NewEdgeType, "open"),
    ("Omniedge type", Link::NewOmniedgeType, "none"),
    ("Extends", Link::Extends, "triangle"),
    ("Contains", Link::Contains, "filledDiamond"),
];
/// Of the instances that a change affects, so many are named.
const MOST_NAMED: usize = 5;

/// A language that is being changed, step by step.
pub(super) struct Revision<'a> {
    pub before: &'a Model,
    pub schema: &'a Schema,
    picture: TypePicture,
    chart: Option<&'a Chart>,
    pub model: Model,
    /// The name of the type to select afterwards.
    pub subject: Option<String>,
    pub wants_name: bool,
    /// What it does besides what was asked.
    effects: Vec<String>,
}

pub(super) fn change(
    model: &Model,
    command: &Command,
    chart: Option<&Chart>,
    is_sure: bool,
) -> Outcome<(Vec<File>, Done)> {
    let mut revision = Revision::new(model, chart)?;
    match command {
        Command::Add { tool, site } => drop(revision.add(tool, site)?),
        Command::Connect { link, from, to } => {
            revision.connect(link, revision.type_at(from)?, revision.schema.name(revision.type_at(to)?))?
        }
        Command::Branch { link, from, tool, site } => {
            let new = revision.add(tool, site)?;
            revision.connect(link, revision.type_at(from)?, &new)?;
            (revision.subject, revision.wants_name) = (Some(new), true);
        }
        Command::Reconnect { id, end, to } => revision.reconnect(revision.meaning(id)?, *end, revision.type_at(to)?)?,
        Command::Rename { id, text } => revision.rename(revision.meaning(id)?, text.trim())?,
        Command::Set { id, key, input } => revision.set(revision.meaning(id)?, key, input)?,
        Command::Delete(ids) => {
            revision.delete(&ids.iter().map(|id| revision.meaning(id)).collect::<Outcome<Vec<_>>>()?)?
        }
        Command::Duplicate(ids) => ids.iter().try_for_each(|id| revision.duplicate(id))?,
        _ => return Err("that is done to elements. Switch to the picture of the model".into()),
    }
    revision.finish(is_sure)
}

impl<'a> Revision<'a> {
    pub fn new(model: &'a Model, chart: Option<&'a Chart>) -> Outcome<Self> {
        let (picture, schema) = (model.type_picture().map_err(|error| error.to_string())?, &**model.graph().schema());
        Ok(Self {
            before: model,
            schema,
            picture,
            chart,
            model: model.clone(),
            subject: None,
            wants_name: false,
            effects: Vec::new(),
        })
    }

    pub fn meaning(&self, id: &str) -> Outcome<Meaning> {
        let element = find(&self.picture.sheet.graph, id)?;
        self.picture.meanings.get(&element).copied().ok_or_else(|| "that is no type".into())
    }

    pub fn type_at(&self, id: &str) -> Outcome<TypeId> {
        self.meaning(id)?.ty().ok_or_else(|| "only types can be joined".into())
    }

    pub fn amend(&mut self, amendment: &Amendment) -> Outcome<()> {
        self.model = self.model.with_files(&self.model.document.amended(amendment)?);
        Ok(())
    }

    /// Changes what a type says of other types.
    pub fn revise(&mut self, ty: TypeId, change: impl FnOnce(&mut Declared)) -> Outcome<()> {
        // An earlier step may have changed the same type.
        let (schema, name) = (self.model.graph().schema().clone(), self.schema.name(ty));
        let old = Declared::of(&schema, schema.type_named(name).ok_or("that type is gone")?);
        let mut new = old.clone();
        change(&mut new);
        self.subject = Some(name.into());
        new.amendments(&old).iter().try_for_each(|amendment| self.amend(amendment))
    }

    /// Declares a type under a name like `stem`, which it gives.
    pub fn declare(&mut self, keyword: &str, stem: &str, rest: &str) -> Outcome<String> {
        let name = self.fresh(stem);
        self.amend(&Amendment::Declare(format!("{keyword} {}{rest}", print_name(&name))))?;
        (self.subject, self.wants_name) = (Some(name.clone()), true);
        Ok(name)
    }

    pub fn rename(&mut self, meaning: Meaning, new: &str) -> Outcome<()> {
        let old = meaning.name(self.schema).ok_or("that line has no name")?;
        let symbol =
            if matches!(meaning, Meaning::Enum(_)) { Symbol::Enum(old.into()) } else { Symbol::Type(old.into()) };
        self.subject = Some(new.into());
        if old == new {
            return Ok(());
        }
        self.rename_symbol(&symbol, new)?;
        let spots = &self.model.document.notation().layout.type_spots;
        let moves = [[old.into(), new.into()], [ends_name(old), ends_name(new)]].into_iter();
        let changes = moves
            .filter_map(|[old, new]: [String; 2]| Some([(new, Some(*spots.get(&old)?)), (old, None)]))
            .flatten()
            .collect();
        self.place(&changes);
        Ok(())
    }

    pub fn rename_symbol(&mut self, symbol: &Symbol, new: &str) -> Outcome<()> {
        self.model = self.model.with_files(&self.model.document.rename(symbol, new)?);
        Ok(())
    }

    /// Takes a type out of the language, and out of what other types say.
    pub fn remove(&mut self, name: &str) -> Outcome<()> {
        self.model.document.amended(&Amendment::RemoveType(name.into()))?;
        let schema = self.model.graph().schema().clone();
        let own: Vec<TypeId> = schema
            .types()
            .filter(|&ty| schema.name(ty) != name && self.model.document.declares(schema.name(ty)))
            .collect();
        for ty in own {
            let (old, user) = (Declared::of(&schema, ty), schema.name(ty));
            let mut new = old.clone();
            new.forget(name);
            if new != old {
                self.effects.push(format!("The type `{user}` will no longer name `{name}`."));
                new.amendments(&old).iter().try_for_each(|amendment| self.amend(amendment))?;
            }
            for attribute in
                schema.decl(ty).attributes.iter().filter(|attribute| holds_enum(&schema, &attribute.ty, name))
            {
                self.effects.push(format!("The attribute `{}` of `{user}` will be a `string`.", attribute.name));
                self.amend(&Amendment::Attribute {
                    ty: user.into(),
                    name: attribute.name.clone(),
                    text: Some("string".into()),
                })?;
            }
        }
        if !self.model.document.written_style(name).is_empty() {
            self.effects.push(format!("The style of `{name}` goes with it."));
        }
        self.place(&[(name.into(), None), (ends_name(name), None)].into());
        self.amend(&Amendment::RemoveType(name.into()))
    }

    fn add(&mut self, tool: &str, site: &Site) -> Outcome<String> {
        let keyword = KINDS.iter().find(|kind| kind.0 == tool).ok_or("there is no such kind of type")?.1;
        let name = match keyword {
            "enum" => self.declare(keyword, "NewEnum", " { first }")?,
            "role" => self.declare(keyword, "NewRole", ";")?,
            _ => self.declare(keyword, "NewType", ";")?,
        };
        site.at.into_iter().for_each(|at| self.put(&name, at));
        Ok(name)
    }

    fn delete(&mut self, meanings: &[Meaning]) -> Outcome<()> {
        let whole = meanings.iter().filter(|meaning| matches!(meaning, Meaning::Type(_) | Meaning::Enum(_)));
        let names: BTreeSet<&str> = whole.filter_map(|meaning| meaning.name(self.schema)).collect();
        meanings.iter().try_for_each(|&line| self.delete_line(line, &names))?;
        names.iter().try_for_each(|name| self.remove(name))?;
        self.effects.retain(|effect| !names.iter().any(|name| effect.starts_with(&format!("The type `{name}`"))));
        self.subject = None;
        Ok(())
    }

    fn duplicate(&mut self, id: &str) -> Outcome<()> {
        let Some(old) = self.meaning(id)?.name(self.schema) else { return Ok(()) };
        let name = self.fresh(old);
        self.amend(&Amendment::Declare(self.before.document.copy_of_type(old, &name)?))?;
        (self.subject, self.wants_name) = (Some(name), true);
        Ok(())
    }

    fn fresh(&self, stem: &str) -> String {
        let schema = self.model.graph().schema();
        made_up_name(self.before, stem, |name| schema.type_named(name).is_some() || schema.enum_named(name).is_some())
    }

    /// Gives a box a position, and all others the ones that they have now.
    fn put(&mut self, name: &str, at: Point) {
        let origin = self.chart.and_then(|chart| chart.origin(None, 0)).unwrap_or_default();
        let at = [0, 1].map(|axis| ((at[axis] - origin[axis]).round() as i32).clamp(-Spot::LIMIT, Spot::LIMIT));
        let mut changes = self.chart.map(|chart| chart.placing.by_name()).unwrap_or_default();
        changes.insert(name.into(), Some(Spot { at, size: None }));
        self.place(&changes);
    }

    fn place(&mut self, changes: &SpotChanges) {
        self.model = self.model.with_files(&self.model.document.write_layout(changes, true));
    }

    fn finish(mut self, is_sure: bool) -> Outcome<(Vec<File>, Done)> {
        if !self.model.document.is_editable() {
            require_no_new_errors(self.before, &self.model)?;
            return Err("the types would contradict each other".into());
        }
        let effects = [self.misfits(), std::mem::take(&mut self.effects)].concat();
        if !effects.is_empty() && !is_sure {
            return Err(Refusal::Unless(effects));
        }
        let picture = self.model.type_picture().map_err(|error| error.to_string())?;
        let (schema, labels) = (self.model.graph().schema(), Labels::new(&picture.sheet.graph));
        let subject = picture
            .meanings
            .iter()
            .find(|(_, meaning)| self.subject.is_some() && meaning.name(schema) == self.subject.as_deref());
        let selection = subject.map(|(&element, _)| labels.id(element).into()).into_iter().collect();
        Ok((self.model.files(), Done { selection, wants_name: self.wants_name, rule: None }))
    }

    /// What will have errors that it has not now.
    fn misfits(&self) -> Vec<String> {
        let (graph, mut elements, mut others) = (self.model.graph(), BTreeSet::new(), BTreeSet::new());
        for holder in self.model.document.holders(&new_errors(self.before, &self.model)).into_iter().flatten() {
            let element = match holder {
                Holder::Item(Item::Element(element)) => Some(element),
                Holder::Item(Item::End(end)) => Some(graph.omniedge_of(end)),
                _ => None,
            };
            elements.extend(element);
            others.extend(match holder {
                Holder::Rule(name) => {
                    Some(format!("The rule `{name}` will have an error, and no rule runs until it is mended."))
                }
                Holder::Style(name) => Some(format!("The style of `{name}` will have an error.")),
                _ => None,
            });
        }
        let label = |&element: &_| {
            format!(
                "`{}`",
                self.model
                    .document
                    .unfit_type(Item::Element(element))
                    .filter(|_| graph.name(element).is_none())
                    .unwrap_or_else(|| title(graph, element))
            )
        };
        let mut named: Vec<String> = elements.iter().take(MOST_NAMED).map(label).collect();
        named.extend((elements.len() > MOST_NAMED).then(|| "…".into()));
        let count = counted(elements.len() as u64, "element", "elements");
        let instances = (!elements.is_empty())
            .then(|| format!("{count} will no longer fit, and will be kept and marked: {}.", named.join(", ")));
        instances.into_iter().chain(others).collect()
    }
}

impl Meaning {
    /// The type that it stands for: for an end, its role, or its edge type.
    pub(in crate::session) fn ty(self) -> Option<TypeId> {
        match self {
            Self::Type(ty) => Some(ty),
            Self::End { owner, role, .. } => Some(if role.is_built_in() { owner } else { role }),
            _ => None,
        }
    }

    pub(in crate::session) fn name(self, schema: &Schema) -> Option<&str> {
        if let Self::Enum(id) = self { Some(&schema.enum_type(id).name) } else { self.ty().map(|ty| schema.name(ty)) }
    }
}

/// Whether something can be an element's type, and so be pointed at.
pub(super) fn is_of_elements(kind: Kind) -> bool {
    matches!(kind, Kind::Node | Kind::Omniedge | Kind::Edge | Kind::Port)
}

fn holds_enum(schema: &Schema, ty: &ValueType, name: &str) -> bool {
    match ty {
        ValueType::Enum(id) => schema.enum_type(*id).name == name,
        ValueType::Collection(_, item) => holds_enum(schema, item, name),
        ValueType::Tuple(parts) => parts.iter().any(|part| holds_enum(schema, part, name)),
        _ => false,
    }
}
