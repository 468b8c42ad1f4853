//! UML 2 in XMI 2.x, as Eclipse UML2, Papyrus, MagicDraw, Enterprise Architect, Modelio and GenMyModel write it.

mod document;
mod features;
mod relations;
mod remarks;

use std::collections::{HashMap, HashSet};

use omnigraph_lang::Diagnostic;

use crate::findings::{Findings, excerpt};
use crate::import::Reading;
use crate::uml::model::{Classes, Id, Kind};
use crate::uml::stubs::{Absent, Stubs};
use crate::xml::Element;
use document::{Document, Reference, has_uml_prefix, is_extension, is_reference, is_set, metaclass, text};

/// `None` if the document is no XMI.
pub(crate) fn read(root: Element, reading: &mut Reading) -> Option<Result<String, Diagnostic>> {
    let refuse = |message: &str, hint: &str| Some(Err(reading.error(root.range(), message).with_hint(hint)));
    let version = root.get("xmi.version").or(root.get("xmi:version")).unwrap_or_default().trim();
    if version.starts_with('1') || root.child("XMI.content").is_some() {
        let message = format!(
            "this is XMI {}, which holds UML 1 and cannot be read",
            if version.starts_with('1') { excerpt(version) } else { "1".into() }
        );
        return refuse(&message, "export the model as UML 2 in XMI 2.1 or later");
    }
    let roots: Vec<Element> = if root.name() == "XMI" { root.children().collect() } else { vec![root] };
    if !roots.iter().copied().any(has_uml_prefix) {
        let is_xmi = root.name() == "XMI" || !version.is_empty();
        let hint = "Papyrus keeps the model in the `.uml` file; for an EMF model, open its `.ecore` file";
        return refuse("this XMI file holds neither a UML model nor an Ecore package", hint).filter(|_| is_xmi);
    }
    let mut reader = Reader {
        document: Document::new(root, reading.file.name()),
        classes: Classes::default(),
        ids: HashMap::new(),
        lines: HashMap::new(),
        ends: HashSet::new(),
        stubs: Stubs::default(),
        findings: &mut reading.findings,
    };
    reader.model(&roots);
    let classes = reader.classes;
    Some(crate::uml::finish(classes, reading))
}

/// Its maps are by the index of an XML element.
struct Reader<'t, 'f> {
    document: Document<'t>,
    classes: Classes,
    /// Packages and classifiers.
    ids: HashMap<usize, Id>,
    /// Relations, and for an association's ends the association. An association class is in both maps.
    lines: HashMap<usize, Id>,
    /// The properties that are drawn as ends, and so are no attributes.
    ends: HashSet<usize>,
    stubs: Stubs,
    findings: &'f mut Findings,
}

fn box_kind(metaclass: &str) -> Option<Kind> {
    Some(match metaclass {
        "Package" | "Model" | "Profile" => Kind::Package,
        "Interface" => Kind::Interface,
        "Enumeration" => Kind::Enumeration,
        "DataType" | "PrimitiveType" => Kind::DataType,
        "Class"
        | "AssociationClass"
        | "Component"
        | "Signal"
        | "Actor"
        | "UseCase"
        | "Artifact"
        | "Node"
        | "Device"
        | "ExecutionEnvironment"
        | "DeploymentSpecification"
        | "Stereotype"
        | "InformationItem" => Kind::Class,
        _ => return None,
    })
}

/// `useCase` for `UseCase`.
fn keyword(metaclass: &str) -> String {
    let mut letters = metaclass.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

impl<'t> Reader<'t, '_> {
    fn model(&mut self, roots: &[Element<'t>]) {
        let found = self.boxes(roots);
        let of_type = |test: fn(&str) -> bool| found.iter().copied().filter(move |&(it, _)| test(metaclass(it)));
        of_type(relations::is_association).for_each(|(element, _)| self.association(element));
        of_type(|it| box_kind(it).is_some()).for_each(|(element, _)| self.features(element));
        of_type(relations::is_directed).for_each(|(element, _)| self.directed(element));
        of_type(|it| it == "GeneralizationSet").for_each(|(element, _)| self.generalization_set(element));
        of_type(|it| it == "Constraint").for_each(|(element, owner)| self.constraint(element, owner));
        of_type(|it| it == "Comment").for_each(|(element, owner)| self.comment(element, owner));
        found.iter().for_each(|&(element, _)| self.extension_record(element));
        roots.iter().filter(|&&root| !has_uml_prefix(root)).for_each(|&root| self.stereotype_application(root));
    }

    /// Adds the packages and classifiers. Gives every UML element that is kept, with the box around it.
    fn boxes(&mut self, roots: &[Element<'t>]) -> Vec<(Element<'t>, Option<Id>)> {
        let models: Vec<Element> = roots.iter().copied().filter(|&root| has_uml_prefix(root)).collect();
        let mut pending: Vec<_> = models.iter().rev().map(|&model| (model, None, false)).collect();
        let mut found = Vec::new();
        while let Some((element, mut owner, mut is_left_out)) = pending.pop() {
            if is_extension(element) || is_reference(element) || element.name() == "eAnnotations" {
                self.tool_data(element);
                continue;
            }
            let metaclass = metaclass(element);
            match box_kind(metaclass) {
                // A single outermost package is the model itself.
                Some(Kind::Package) if models.len() == 1 && element.index() == models[0].index() => {
                    self.classes.title = text(element, "name").into();
                }
                // A class counts even inside a behaviour, since it may be the type of something.
                Some(kind) => (owner, is_left_out) = (Some(self.add_box(element, kind, owner)), false),
                None if is_left_out || metaclass.is_empty() || features::is_detail(element) => {}
                None if relations::is_association(metaclass) || relations::is_directed(metaclass) => {}
                None if matches!(metaclass, "GeneralizationSet" | "Constraint" | "Comment") => {}
                None => {
                    let what = format!("`{}` elements left out, with their contents", excerpt(metaclass));
                    self.findings.count(element.range(), &what, text(element, "name"));
                    is_left_out = true;
                }
            }
            found.extend((!is_left_out).then_some((element, owner)));
            pending.extend(
                element.children().map(|child| (child, owner, is_left_out)).collect::<Vec<_>>().into_iter().rev(),
            );
        }
        found
    }

    fn add_box(&mut self, element: Element, kind: Kind, owner: Option<Id>) -> Id {
        let is_parameter = matches!(element.name(), "ownedParameteredElement" | "ownedDefault");
        // A type parameter stands beside its template, which would otherwise be drawn as a container.
        let owner = if is_parameter { owner.and_then(|owner| self.classes[owner].owner) } else { owner };
        let id = self.classes.add(kind, owner, text(element, "name"), element.range().start);
        self.classes[id].is_abstract =
            is_set(element, "isAbstract") && !matches!(kind, Kind::Interface | Kind::Package);
        match metaclass(element) {
            _ if is_parameter => self.classes[id].add_stereotype("parameter"),
            "Class" | "AssociationClass" | "Package" => {}
            "PrimitiveType" => self.classes[id].add_stereotype("primitive"),
            other => self.classes[id].add_stereotype(&keyword(other)),
        }
        self.ids.insert(element.index(), id);
        id
    }

    /// What a reference means: its box, else its line, else a stub if it is not in this file. `None` if it is left out.
    fn target(&mut self, reference: Reference<'t>, otherwise: Kind) -> Option<Id> {
        let found = self.document.find(reference);
        if let Some(&id) = found.and_then(|it| self.ids.get(&it.index()).or(self.lines.get(&it.index()))) {
            return Some(id);
        }
        let stated = match found {
            Some(stub) if stub.name() == "EAStub" => stub.get("UMLType").unwrap_or_default(),
            Some(element) => Some(metaclass(element)).filter(|&it| box_kind(it).is_some())?,
            None if is_reference(reference.from) => metaclass(reference.from),
            None => "",
        };
        let (name, kind) = (self.document.name_at(reference), box_kind(stated).unwrap_or(otherwise));
        let absent = Absent { reference: reference.text, name, kind, at: reference.from.range() };
        Some(self.stubs.get(absent, &mut self.classes, self.findings))
    }
}
