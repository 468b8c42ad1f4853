//! A schema as a grUML class diagram. Node types are classes, omniedge types diamonds, and edge types plain lines where
//! that is enough. Roles are named ends, with their multiplicities at the far side. An omniedge type or a role that has
//! attributes or relatives gets an association class.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{Bounded, Direction, ElementId, EnumId, Kind, Multiplicity, Schema, TypeDecl, TypeId};
use omnigraph_lang::print_value;

use super::sheet::{Built, Sheet};

/// Far more than a diagram shows. A schema could ask for a line from each of its types to each other.
const MOST_ELEMENTS: usize = 20_000;

/// The picture of a schema, and what each thing in it stands for.
pub(crate) struct TypePicture {
    pub sheet: Sheet,
    pub meanings: BTreeMap<ElementId, Meaning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Type(TypeId),
    Enum(EnumId),
    Extends {
        child: TypeId,
        parent: TypeId,
    },
    Contains {
        owner: TypeId,
        content: TypeId,
    },
    /// A role of an omniedge type, a side of an edge type, or a role by itself, with one type that it may point at.
    End {
        owner: TypeId,
        role: TypeId,
        target: TypeId,
    },
}

pub(super) fn picture(schema: &Schema) -> Built<TypePicture> {
    let declared: Vec<TypeId> = schema.types().filter(|ty| !ty.is_built_in()).collect();
    let decls = || declared.iter().map(|&ty| schema.decl(ty));
    let mut drawing = Drawing {
        schema,
        sheet: Sheet::new(),
        meanings: BTreeMap::new(),
        cards: BTreeMap::new(),
        signs: BTreeMap::new(),
        supertypes: decls().flat_map(|decl| decl.supers.iter().copied()).collect(),
        listed: decls().flat_map(|decl| &decl.roles).map(|role| role.ty).collect(),
    };
    for &ty in &declared {
        drawing.add_figures(ty)?;
    }
    for id in schema.enums() {
        let (enumeration, sheet) = (schema.enum_type(id), &mut drawing.sheet);
        let card = sheet.piece("Card", &enumeration.name)?;
        sheet.graph.set_name(card, &enumeration.name)?;
        sheet.set(card, "header", "«enumeration»")?;
        sheet.set_lines(card, "upper", &enumeration.literals)?;
        drawing.meanings.insert(card, Meaning::Enum(id));
    }
    let (edges, others): (Vec<TypeId>, Vec<_>) = declared.iter().partition(|&&ty| schema.kind(ty) == Kind::Edge);
    for ty in edges.into_iter().chain(others) {
        if drawing.sheet.graph.element_bound() < MOST_ELEMENTS {
            drawing.add_lines(ty)?;
        }
    }
    Ok(TypePicture { sheet: drawing.sheet, meanings: drawing.meanings })
}

struct Drawing<'a> {
    schema: &'a Schema,
    sheet: Sheet,
    meanings: BTreeMap<ElementId, Meaning>,
    /// The box of each type that has one.
    cards: BTreeMap<TypeId, ElementId>,
    /// The diamond or the line of each omniedge type that has one.
    signs: BTreeMap<TypeId, ElementId>,
    supertypes: BTreeSet<TypeId>,
    /// The roles that some omniedge type lists.
    listed: BTreeSet<TypeId>,
}

impl Drawing<'_> {
    fn add_figures(&mut self, ty: TypeId) -> Built<()> {
        let decl = self.schema.decl(ty);
        let has_relatives = self.supertypes.contains(&ty) || parents(decl).next().is_some();
        let has_lines = !(decl.roles.is_empty() && decl.sources.is_empty() && decl.targets.is_empty());
        let needs_card = match decl.kind {
            Kind::Omniedge | Kind::Edge => {
                !has_lines || has_relatives || !stereotypes(decl).is_empty() || decl.is_abstract
            }
            Kind::Role => !self.is_an_end(ty),
            _ => true,
        };
        if needs_card || !decl.attributes.is_empty() || !decl.ports.is_empty() || decl.levels.is_some() {
            self.card(ty)?;
        }
        if has_lines
            && (decl.kind == Kind::Omniedge
                || decl.kind == Kind::Edge && (decl.sources.len(), decl.targets.len()) != (1, 1))
        {
            let hub = self.sheet.piece("Hub", "")?;
            self.adopt(ty, hub)?;
        }
        Ok(())
    }

    /// Whether a role is drawn as the end of some omniedge type.
    fn is_an_end(&self, role: TypeId) -> bool {
        self.schema
            .ancestors(role)
            .iter()
            .any(|ancestor| self.listed.contains(ancestor) && (*ancestor == role || !ancestor.is_built_in()))
    }

    /// Makes a diamond or a line stand for a type. It bears the type's name, unless a box that is tied to it does.
    fn adopt(&mut self, ty: TypeId, sign: ElementId) -> Built<()> {
        self.signs.insert(ty, sign);
        self.meanings.insert(sign, Meaning::Type(ty));
        let name = self.schema.name(ty);
        match self.cards.get(&ty) {
            Some(&card) => {
                // A position needs a name. Should a type have this one, the diamond goes without.
                if self.schema.type_named(&ends_name(name)).is_none()
                    && self.schema.enum_named(&ends_name(name)).is_none()
                {
                    self.sheet.graph.set_name(sign, &ends_name(name))?;
                }
                self.line("Tie", card, sign, Meaning::Type(ty)).map(drop)
            }
            None if self.sheet.graph.kind(sign) == Kind::Node => {
                self.sheet.graph.set_name(sign, name).and(self.sheet.set(sign, "name", name))
            }
            None => self.sheet.graph.set_name(sign, name).and(self.sheet.set_lines(sign, "name", &[name.into()])),
        }
    }

    fn card(&mut self, ty: TypeId) -> Built<ElementId> {
        if let Some(&card) = self.cards.get(&ty) {
            return Ok(card);
        }
        let (schema, decl, sheet) = (self.schema, self.schema.decl(ty), &mut self.sheet);
        let card = sheet.piece("Card", &decl.name)?;
        sheet.graph.set_name(card, &decl.name)?;
        let words: Vec<&str> =
            stereotypes(decl).into_iter().chain((decl.kind != Kind::Node).then(|| decl.kind.keyword())).collect();
        sheet.set(card, "header", &if words.is_empty() { String::new() } else { format!("«{}»", words.join(" ")) })?;
        sheet.graph.set(card, "isAbstract", decl.is_abstract.into())?;
        if let Some(levels) = &decl.levels {
            let last = if *levels.end() == u32::MAX { "*".into() } else { levels.end().to_string() };
            sheet.set(card, "note", &format!("{{level {}..{last}}}", levels.start()))?;
        }
        let attributes = decl.attributes.iter().map(|attribute| {
            let default = attribute.default.as_ref().map(|value| format!(" = {}", print_value(schema, value, true)));
            format!("{}: {}{}", attribute.name, schema.describe_type(&attribute.ty), default.unwrap_or_default())
        });
        sheet.set_lines(card, "upper", &Vec::from_iter(attributes))?;
        let ports =
            decl.ports.iter().map(|port| format!("{} {}", ["inout", "in", "out"][port.direction as usize], port.name));
        sheet.set_lines(card, "lower", &Vec::from_iter(ports))?;
        self.cards.insert(ty, card);
        self.meanings.insert(card, Meaning::Type(ty));
        Ok(card)
    }

    /// What a line to this type ends on.
    fn anchor(&mut self, ty: TypeId) -> Built<ElementId> {
        match self.signs.get(&ty) {
            Some(&sign) if !self.cards.contains_key(&ty) => Ok(sign),
            _ => self.card(ty),
        }
    }

    fn add_lines(&mut self, ty: TypeId) -> Built<()> {
        let decl = self.schema.decl(ty);
        match (decl.kind, self.signs.get(&ty).copied(), &decl.sources[..], &decl.targets[..]) {
            (Kind::Edge, None, &[source], &[target]) => {
                let (from, to) = (self.anchor(source.ty)?, self.anchor(target.ty)?);
                let line = self.link(from, to, [target.count, source.count], Meaning::Type(ty))?;
                self.sheet.set(line, "head", if decl.undirected { "none" } else { "open" })?;
                self.adopt(ty, line)?;
            }
            (Kind::Edge, Some(hub), sources, targets) => {
                let [inward, outward] =
                    if decl.undirected { [Direction::None; 2] } else { [Direction::In, Direction::Out] };
                self.add_ends(hub, [ty, TypeId::SOURCE], sources, Multiplicity::ONE, inward, &["source".into()])?;
                self.add_ends(hub, [ty, TypeId::TARGET], targets, Multiplicity::ONE, outward, &["target".into()])?;
            }
            (Kind::Omniedge, Some(hub), ..) => decl.roles.iter().try_for_each(|role| self.add_role(ty, hub, *role))?,
            (Kind::Role, _, _, targets) if !self.is_an_end(ty) && !targets.is_empty() => {
                let card = self.card(ty)?;
                self.add_ends(card, [ty, ty], targets, Multiplicity::ANY, decl.direction, &[])?;
            }
            _ => {}
        }
        for parent in parents(decl) {
            if decl.kind != Kind::Role || !self.is_an_end(ty) {
                let (lower, upper) = (self.card(ty)?, self.card(parent)?);
                self.line("Extends", lower, upper, Meaning::Extends { child: ty, parent })?;
            }
        }
        for &content in decl.contains.iter().flatten() {
            let (outer, inner) = (self.anchor(ty)?, self.anchor(content)?);
            let line = self.line("Link", outer, inner, Meaning::Contains { owner: ty, content })?;
            self.sheet.set(line, "tail", "filledDiamond")?;
            self.sheet.set(line, "header", "«contains»")?;
        }
        Ok(())
    }

    /// The ends of a listed role, and those of its subroles that are listed nowhere.
    fn add_role(&mut self, owner: TypeId, hub: ElementId, listed: Bounded) -> Built<()> {
        let schema = self.schema;
        let is_drawn_here =
            |&role: &TypeId| role == listed.ty || !(listed.ty.is_built_in() || self.listed.contains(&role));
        for role in Vec::from_iter(schema.subtypes(listed.ty).iter().filter(is_drawn_here)) {
            let decl = schema.decl(role);
            let relation = |parent| {
                format!(
                    "{{{} {}}}",
                    if decl.redefines.contains(&parent) { "redefines" } else { "subsets" },
                    schema.name(parent)
                )
            };
            let words: Vec<String> = [decl.name.clone()].into_iter().chain(parents(decl).map(relation)).collect();
            let inherited = schema
                .ancestors(role)
                .into_iter()
                .map(|ancestor| &schema.decl(ancestor).targets)
                .find(|targets| !targets.is_empty());
            let count = if role == listed.ty { listed.count } else { Multiplicity { min: 0, ..listed.count } };
            let first = self.add_ends(
                hub,
                [owner, role],
                inherited.map_or(&[], |targets| targets),
                count,
                schema.direction(role),
                &words,
            )?;
            if let Some((&card, line)) = self.cards.get(&role).zip(first) {
                self.line("Tie", card, line, Meaning::Type(role))?;
            }
        }
        Ok(())
    }

    /// A line to each target, or to `Node` if any will do. Gives the first.
    fn add_ends(
        &mut self,
        hub: ElementId,
        [owner, role]: [TypeId; 2],
        targets: &[Bounded],
        count: Multiplicity,
        way: Direction,
        words: &[String],
    ) -> Built<Option<ElementId>> {
        let (anything, mut first) = ([Bounded { ty: TypeId::NODE, count: Multiplicity::ANY }], None);
        for target in if targets.is_empty() { &anything } else { targets }
            .iter()
            .take(MOST_ELEMENTS.saturating_sub(self.sheet.graph.element_bound()))
        {
            let to = self.anchor(target.ty)?;
            let line = self.link(hub, to, [target.count, count], Meaning::End { owner, role, target: target.ty })?;
            self.sheet.set_lines(line, "headLabel", words)?;
            if way != Direction::None {
                self.sheet.set(line, if way == Direction::In { "tail" } else { "head" }, "open")?;
            }
            first.get_or_insert(line);
        }
        Ok(first)
    }

    fn line(&mut self, ty: &str, from: ElementId, to: ElementId, meaning: Meaning) -> Built<ElementId> {
        self.sheet.line(ty, from, to).inspect(|&line| _ = self.meanings.insert(line, meaning))
    }

    /// With the multiplicities at its tail and at its head. Where there is no bound, none is written.
    fn link(
        &mut self,
        from: ElementId,
        to: ElementId,
        counts: [Multiplicity; 2],
        meaning: Meaning,
    ) -> Built<ElementId> {
        let line = self.line("Link", from, to, meaning)?;
        for (attribute, count) in
            ["tailNote", "headNote"].into_iter().zip(counts).filter(|(_, count)| *count != Multiplicity::ANY)
        {
            self.sheet.set(line, attribute, &spell_count(count))?;
        }
        Ok(line)
    }
}

/// As UML writes it.
pub(crate) fn spell_count(count: Multiplicity) -> String {
    match (count.min, count.max) {
        (min, None) => format!("{min}..*"),
        (min, Some(max)) if min == max => min.to_string(),
        (min, Some(max)) => format!("{min}..{max}"),
    }
}

/// The name of the diamond of a type that has a box too.
pub(crate) fn ends_name(ty: &str) -> String {
    format!("{ty}.ends")
}

fn parents(decl: &TypeDecl) -> impl Iterator<Item = TypeId> {
    decl.supers.iter().copied().filter(|parent| !parent.is_built_in())
}

fn stereotypes(decl: &TypeDecl) -> Vec<&'static str> {
    [(decl.open, "open"), (decl.sealed, "sealed")].into_iter().filter_map(|(is, word)| is.then_some(word)).collect()
}
