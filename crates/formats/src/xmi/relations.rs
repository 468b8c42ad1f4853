//! Associations of any arity, and the relations that lead from one element to another.

use std::collections::HashSet;

use super::document::{Reference, is_reference, is_set, metaclass, references, text};
use super::{Reader, keyword};
use crate::uml::members::type_name;
use crate::uml::model::{Aggregation, End, Id, Kind};
use crate::uml::stubs::{last_step, split_reference};
use crate::xml::Element;

pub(super) fn is_association(metaclass: &str) -> bool {
    matches!(metaclass, "Association" | "AssociationClass" | "Extension" | "CommunicationPath")
}

pub(super) fn is_directed(metaclass: &str) -> bool {
    directed(metaclass).is_some()
}

/// Its kind, its stereotype, and the features that may name its target.
fn directed(metaclass: &str) -> Option<(Kind, &'static str, &'static [&'static str])> {
    let dependency = |stereotype, features| (Kind::Dependency, stereotype, features);
    Some(match metaclass {
        "Generalization" => (Kind::Generalization, "", &["general"]),
        "InterfaceRealization" => (Kind::Realization, "", &["contract", "supplier"]),
        "Realization" | "ComponentRealization" => (Kind::Realization, "", &["supplier"]),
        "Dependency" => dependency("", &["supplier"][..]),
        "Usage" => dependency("use", &["supplier"]),
        "Abstraction" => dependency("abstraction", &["supplier"]),
        "Substitution" => dependency("substitute", &["contract", "supplier"]),
        "Manifestation" => dependency("manifest", &["utilizedElement", "supplier"]),
        "Deployment" => dependency("deploy", &["supplier"]),
        "Include" => dependency("include", &["addition"]),
        "Extend" => dependency("extend", &["extendedCase"]),
        "PackageImport" => dependency("import", &["importedPackage"]),
        "ElementImport" => dependency("import", &["importedElement"]),
        "PackageMerge" => dependency("merge", &["mergedPackage"]),
        _ => return None,
    })
}

fn aggregation(literal: &str) -> Aggregation {
    match literal {
        "composite" => Aggregation::Composite,
        "shared" => Aggregation::Shared,
        _ => Aggregation::None,
    }
}

impl<'t> Reader<'t, '_> {
    pub(super) fn association(&mut self, element: Element<'t>) {
        let class = self.ids.get(&element.index()).copied();
        let name = if class.is_some() { "" } else { text(element, "name") };
        let id = self.line_of_association(element);
        self.classes[id].name = name.into();
        if !matches!(metaclass(element), "Association" | "AssociationClass") {
            self.classes[id].add_stereotype(&keyword(metaclass(element)));
        }
        if is_set(element, "isDerived") && !name.is_empty() {
            self.classes[id].name.insert(0, '/');
        }
        if let Some(class) = class {
            self.classes.relate(Kind::AssociationClass, &[id, class], element.range().start);
        }

        let is_owned = |it: &Element| matches!(it.name(), "ownedEnd" | "navigableOwnedEnd") && !is_reference(*it);
        let mut properties = self.document.all(element, "memberEnd");
        properties.extend(element.children().filter(is_owned));
        properties.retain(|&property| !is_association(metaclass(property)) && self.ends.insert(property.index()));
        let navigable: HashSet<usize> =
            self.document.all(element, "navigableOwnedEnd").iter().map(|it| it.index()).collect();
        let mut ends = Vec::new();
        for &property in &properties {
            let is_navigable = property.name() != "ownedEnd"
                || navigable.contains(&property.index())
                || is_set(property, "isNavigable");
            let Some(end) = self.end(property, is_navigable) else {
                self.findings.count(
                    property.range(),
                    "association ends left out because their type is no classifier",
                    text(property, "name"),
                );
                continue;
            };
            self.lines.insert(property.index(), id);
            ends.push(end);
        }
        if let [one, other] = &mut ends[..] {
            // UML states these at the property, and draws them at the opposite end.
            std::mem::swap(&mut one.aggregation, &mut other.aggregation);
            std::mem::swap(&mut one.qualifiers, &mut other.qualifiers);
        } else if let Some(recorded) = (ends.len() < 2).then(|| self.connector_ends(element)).flatten() {
            ends = recorded;
        } else if ends.len() < 2 {
            // The other end is in another file or is broken, so a class's own end stays as its attribute.
            properties.iter().for_each(|property| _ = self.ends.remove(&property.index()));
        }
        self.classes[id].ends = ends;
    }

    /// Enterprise Architect leaves out an end that belongs to a class of another package, but its record has both.
    fn connector_ends(&mut self, association: Element) -> Option<Vec<End>> {
        let record = self.document.record(association)?;
        let ends = ["source", "target"].into_iter().map(|side| {
            let side = record.child(side)?;
            let value = |tag, attribute| side.child(tag).and_then(|it| it.get(attribute)).unwrap_or_default();
            Some(End {
                name: value("role", "name").into(),
                multiplicity: value("type", "multiplicity").into(),
                aggregation: aggregation(value("type", "aggregation")),
                is_navigable: value("modifiers", "isNavigable") == "true",
                ..End::at(self.target(Reference { text: side.get_local("idref")?, from: side }, Kind::Class)?)
            })
        });
        ends.collect()
    }

    fn line_of_association(&mut self, element: Element) -> Id {
        let known = self.lines.entry(element.index());
        *known.or_insert_with(|| self.classes.add(Kind::Association, None, "", element.range().start))
    }

    fn end(&mut self, property: Element<'t>, is_navigable: bool) -> Option<End> {
        let reference = *references(property, "type").first()?;
        // Enterprise Architect's n-ary association is an association without ends, at which binary ones meet.
        if let Some(diamond) = self.document.find(reference).filter(|&it| metaclass(it) == "Association") {
            self.line_of_association(diamond);
        }
        let (target, feature) = (self.target(reference, Kind::Class)?, self.typed(property));
        Some(End {
            target,
            name: feature.name,
            multiplicity: feature.multiplicity,
            aggregation: aggregation(text(property, "aggregation")),
            is_navigable,
            qualifiers: property.children_named("qualifier").map(|it| self.typed(it).spell()).collect(),
            modifier: feature.modifiers.join(", "),
        })
    }

    pub(super) fn directed(&mut self, element: Element<'t>) {
        let Some((kind, stereotype, features)) = directed(metaclass(element)) else { return };
        let suppliers =
            features.iter().map(|feature| references(element, feature)).find(|it| !it.is_empty()).unwrap_or_default();
        let is_import = matches!(stereotype, "import" | "merge");
        if let Some(&absent) = suppliers.iter().find(|&&it| is_import && self.document.find(it).is_none()) {
            let file = split_reference(absent.text).0;
            return self.findings.count(element.range(), "imports from other files left out", &last_step(file));
        }
        let mut clients = references(element, "client");
        clients.extend(references(element, "specific"));
        let mut sources: Vec<Option<Id>> = clients.into_iter().map(|client| self.target(client, Kind::Class)).collect();
        if sources.is_empty() {
            sources.push(
                element.parent().and_then(|it| self.ids.get(&it.index()).or(self.lines.get(&it.index())).copied()),
            );
        }
        let expected = if metaclass(element) == "InterfaceRealization" { Kind::Interface } else { Kind::Class };
        let targets: Vec<Option<Id>> = suppliers.into_iter().map(|supplier| self.target(supplier, expected)).collect();

        // With several on both sides, each is joined to the first of the other side.
        let (source, target) = (sources[0], targets.first().copied().flatten());
        let pairs = sources.iter().map(|&it| (it, target)).chain(targets.iter().skip(1).map(|&it| (source, it)));
        if sources.len() > 1 && targets.len() > 1 {
            let what = "dependencies among several clients and suppliers, drawn to the first of each";
            self.findings.count(element.range(), what, text(element, "name"));
        }
        for pair in pairs {
            let (Some(source), Some(target)) = pair else {
                let name = Some(text(element, "name")).filter(|name| !name.is_empty()).unwrap_or(metaclass(element));
                self.findings.count(
                    element.range(),
                    "relations left out because an end is no package or classifier",
                    name,
                );
                continue;
            };
            let id = self.classes.relate(kind, &[source, target], element.range().start);
            if kind == Kind::Dependency {
                self.classes[id].name = type_name(text(element, "name"));
                self.classes[id].add_stereotype(stereotype);
            }
            self.lines.insert(element.index(), id);
        }
    }

    pub(super) fn generalization_set(&mut self, element: Element<'t>) {
        let members = self.document.all(element, "generalization");
        let targets: Vec<Id> = members.iter().filter_map(|it| self.lines.get(&it.index()).copied()).collect();
        let id = self.classes.relate(Kind::GeneralizationSet, &targets, element.range().start);
        let set = &mut self.classes[id];
        set.name = text(element, "name").into();
        (set.is_covering, set.is_disjoint) = (is_set(element, "isCovering"), is_set(element, "isDisjoint"));
        self.lines.insert(element.index(), id);
    }
}
