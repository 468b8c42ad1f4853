//! A schema as a grUML class diagram. Node types are classes, omniedge types diamonds, and edge types plain lines where
//! that is enough. Roles are named ends, with their multiplicities at the far side. An omniedge type or a role that has
//! attributes or relatives gets an association class.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_graph::{Bounded, Direction, ElementId, Kind, Multiplicity, Schema, TypeDecl, TypeId};
use omnigraph_lang::print_value;

use super::sheet::{Built, Sheet};

/// Far more than a diagram shows. A schema could ask for a line from each of its types to each other.
const MOST_ELEMENTS: usize = 20_000;

pub(super) fn sheet(schema: &Schema) -> Built<Sheet> {
    let declared: Vec<TypeId> = schema.types().filter(|ty| !ty.is_built_in()).collect();
    let decls = || declared.iter().map(|&ty| schema.decl(ty));
    let mut drawing = Drawing {
        schema,
        sheet: Sheet::new(),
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
    }
    let (edges, others): (Vec<TypeId>, Vec<_>) = declared.iter().partition(|&&ty| schema.kind(ty) == Kind::Edge);
    for ty in edges.into_iter().chain(others) {
        if drawing.sheet.graph.element_bound() < MOST_ELEMENTS {
            drawing.add_lines(ty)?;
        }
    }
    Ok(drawing.sheet)
}

struct Drawing<'a> {
    schema: &'a Schema,
    sheet: Sheet,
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
        let name = self.schema.name(ty);
        match self.cards.get(&ty) {
            Some(&card) => self.sheet.line("Tie", card, sign).map(drop),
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
                let line = self.link(from, to, [target.count, source.count])?;
                self.sheet.set(line, "head", if decl.undirected { "none" } else { "open" })?;
                self.adopt(ty, line)?;
            }
            (Kind::Edge, Some(hub), sources, targets) => {
                let [inward, outward] =
                    if decl.undirected { [Direction::None; 2] } else { [Direction::In, Direction::Out] };
                self.add_ends(hub, sources, Multiplicity::ONE, inward, &["source".into()])?;
                self.add_ends(hub, targets, Multiplicity::ONE, outward, &["target".into()])?;
            }
            (Kind::Omniedge, Some(hub), ..) => decl.roles.iter().try_for_each(|role| self.add_role(hub, *role))?,
            (Kind::Role, _, _, targets) if !self.is_an_end(ty) && !targets.is_empty() => {
                let card = self.card(ty)?;
                self.add_ends(card, targets, Multiplicity::ANY, decl.direction, &[])?;
            }
            _ => {}
        }
        for parent in parents(decl) {
            if decl.kind != Kind::Role || !self.is_an_end(ty) {
                let (child, parent) = (self.card(ty)?, self.card(parent)?);
                self.sheet.line("Extends", child, parent)?;
            }
        }
        for &content in decl.contains.iter().flatten() {
            let (owner, content) = (self.anchor(ty)?, self.anchor(content)?);
            let line = self.sheet.line("Link", owner, content)?;
            self.sheet.set(line, "tail", "filledDiamond")?;
            self.sheet.set(line, "header", "«contains»")?;
        }
        Ok(())
    }

    /// The ends of a listed role, and those of its subroles that are listed nowhere.
    fn add_role(&mut self, hub: ElementId, listed: Bounded) -> Built<()> {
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
            let first =
                self.add_ends(hub, inherited.map_or(&[], |targets| targets), count, schema.direction(role), &words)?;
            if let Some((&card, line)) = self.cards.get(&role).zip(first) {
                self.sheet.line("Tie", card, line)?;
            }
        }
        Ok(())
    }

    /// A line to each target, or to `Node` if any will do. Gives the first.
    fn add_ends(
        &mut self,
        hub: ElementId,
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
            let line = self.link(hub, to, [target.count, count])?;
            self.sheet.set_lines(line, "headLabel", words)?;
            if way != Direction::None {
                self.sheet.set(line, if way == Direction::In { "tail" } else { "head" }, "open")?;
            }
            first.get_or_insert(line);
        }
        Ok(first)
    }

    /// With the multiplicities at its tail and at its head. Where there is no bound, none is written.
    fn link(&mut self, from: ElementId, to: ElementId, counts: [Multiplicity; 2]) -> Built<ElementId> {
        let line = self.sheet.line("Link", from, to)?;
        for (attribute, count) in
            ["tailNote", "headNote"].into_iter().zip(counts).filter(|(_, count)| *count != Multiplicity::ANY)
        {
            let text = match (count.min, count.max) {
                (min, None) => format!("{min}..*"),
                (min, Some(max)) if min == max => min.to_string(),
                (min, Some(max)) => format!("{min}..{max}"),
            };
            self.sheet.set(line, attribute, &text)?;
        }
        Ok(line)
    }
}

fn parents(decl: &TypeDecl) -> impl Iterator<Item = TypeId> {
    decl.supers.iter().copied().filter(|parent| !parent.is_built_in())
}

fn stereotypes(decl: &TypeDecl) -> Vec<&'static str> {
    [(decl.open, "open"), (decl.sealed, "sealed")].into_iter().filter_map(|(is, word)| is.then_some(word)).collect()
}
