//! What is said about elements: constraints, comments, stereotypes, and the tools' own additions.

use std::collections::HashSet;

use super::Reader;
use super::document::{Reference, is_extension, is_reference, metaclass, references, text};
use super::features::literal;
use crate::findings::excerpt;
use crate::uml::model::{Id, Kind, append, enclosed};
use crate::xml::Element;

impl<'t> Reader<'t, '_> {
    /// One on several elements joins them. Any other is a note in braces.
    pub(super) fn constraint(&mut self, element: Element<'t>, owner: Option<Id>) {
        let (name, body) = (text(element, "name"), element.child("specification").map(literal).unwrap_or_default());
        let is_xor = |text: &str| text.trim_matches(['{', '}', ' ']).eq_ignore_ascii_case("xor");
        let is_xor = is_xor(name) || is_xor(&body);
        let mut condition = if is_xor { "xor" } else { name }.to_owned();
        if !is_xor && body != name {
            append(&mut condition, ": ", body.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(&body));
        }
        let mut subjects = self.subjects(element, "constrainedElement", is_xor);
        if subjects.is_empty() {
            subjects.extend(owner.filter(|&owner| self.classes[owner].kind != Kind::Package));
        }
        if !condition.is_empty() {
            self.note(element, owner, &format!("{{{condition}}}"), &subjects);
        }
    }

    /// One about its owner alone is documentation. Any other is a note.
    pub(super) fn comment(&mut self, element: Element<'t>, owner: Option<Id>) {
        let (body, Some(parent)) = (text(element, "body"), element.parent()) else { return };
        let annotated = self.document.all(element, "annotatedElement");
        let is_free = annotated.is_empty() && matches!(metaclass(parent), "Package" | "Model");
        if body.is_empty() {
            return;
        }
        if is_free || annotated.iter().any(|it| it.index() != parent.index()) {
            let subjects = self.subjects(element, "annotatedElement", body.to_lowercase().contains("xor"));
            self.note(element, owner, body, &subjects);
        } else {
            self.document_as(parent, owner, body);
        }
    }

    fn note(&mut self, element: Element, owner: Option<Id>, text: &str, subjects: &[Id]) {
        let is_package = |&id: &Id| self.classes[id].kind == Kind::Package;
        let package = owner.and_then(|owner| [owner].into_iter().chain(self.classes.owners(owner)).find(is_package));
        let note = self.classes.add(Kind::Note, package, text, element.range().start);
        for &subject in subjects.iter().filter(|&&subject| Some(subject) != package) {
            self.classes.relate(Kind::Annotates, &[note, subject], element.range().start);
        }
    }

    /// What is drawn for each element that a feature names: for a member, its classifier.
    fn subjects(&mut self, element: Element<'t>, feature: &'static str, prefers_lines: bool) -> Vec<Id> {
        let (mut subjects, mut seen) = (Vec::new(), HashSet::new());
        for reference in references(element, feature) {
            let found = self.document.find(reference);
            let line = found.and_then(|it| self.lines.get(&it.index()).copied()).filter(|_| prefers_lines);
            match line.or_else(|| self.drawn(found?).or_else(|| self.drawn(found?.parent()?))) {
                Some(id) => subjects.extend(seen.insert(id).then_some(id)),
                None => self.findings.count(
                    element.range(),
                    "lines from notes to what is not drawn left out",
                    &self.document.name_at(reference),
                ),
            }
        }
        subjects
    }

    fn drawn(&self, element: Element) -> Option<Id> {
        self.ids.get(&element.index()).or(self.lines.get(&element.index())).copied()
    }

    /// The documentation of a member goes to its owner, under its name.
    fn document_as(&mut self, subject: Element, owner: Option<Id>, body: &str) {
        let is_member = !self.ids.contains_key(&subject.index()) && subject.name().starts_with("owned");
        let heading = if is_member {
            enclosed("", &excerpt(subject.get("name").unwrap_or_default()), ": ")
        } else {
            String::new()
        };
        let comment = match self.drawn(subject).or(owner) {
            Some(id) => &mut self.classes[id].comment,
            None => &mut self.classes.title,
        };
        append(comment, "\n", &(heading + body));
    }

    /// Enterprise Architect keeps documentation and stereotypes in its extension.
    pub(super) fn extension_record(&mut self, element: Element<'t>) {
        let recorded =
            |places: [(&str, &str); 2]| places.iter().find_map(|it| self.document.recorded(element, it.0, it.1));
        let documentation = recorded([("properties", "documentation"), ("documentation", "value")]);
        let stereotype = recorded([("properties", "stereotype"), ("stereotype", "stereotype")]);
        if let Some(body) = documentation.filter(|_| metaclass(element) != "Comment") {
            self.document_as(element, element.parent().and_then(|parent| self.drawn(parent)), body);
        }
        if let Some(stereotype) = stereotype {
            self.add_stereotype(element, stereotype);
        }
    }

    /// An element beside the model, such as `<Java:Entity base_Class="…" table="orders"/>`.
    pub(super) fn stereotype_application(&mut self, application: Element<'t>) {
        let in_attribute = application.attributes().find(|it| it.0.starts_with("base_")).map(|it| it.1);
        let in_child = || {
            application
                .children()
                .find(|it| it.name().starts_with("base_"))
                .and_then(|it| it.get_local("idref").or(it.get("href")))
        };
        let Some(base) = in_attribute.or_else(in_child) else { return self.tool_data(application) };
        let is_tag = |name: &&str| !name.contains(':') && !name.starts_with("base_") && !name.starts_with("__");
        for tag in
            application.attributes().map(|it| it.0).chain(application.children().map(Element::name)).filter(is_tag)
        {
            self.findings.count(application.range(), "tagged values left out", tag);
        }
        // Enterprise Architect writes a lone tagged value as a stereotype with a value of the same name.
        let is_lone_tag = application.get(application.name()).is_some();
        let subject = self.document.find(Reference { text: base.trim(), from: application });
        match subject {
            _ if is_lone_tag => {}
            // It also spells a stereotype as an XML name here, and as it is in its record.
            Some(subject)
                if self
                    .document
                    .recorded(subject, "properties", "stereotype")
                    .is_some_and(|it| is_alike(it, application.name())) => {}
            Some(subject) => self.add_stereotype(subject, application.name()),
            None => self.findings.count(application.range(), LOST_STEREOTYPES, application.name()),
        }
    }

    fn add_stereotype(&mut self, subject: Element, stereotype: &str) {
        let takes_one = |&id: &Id| {
            matches!(self.classes[id].kind, Kind::Association | Kind::Dependency)
                || self.classes[id].kind.is_named_element()
        };
        match self.drawn(subject).filter(takes_one).filter(|_| !self.ends.contains(&subject.index())) {
            Some(id) => self.classes[id].add_stereotype(stereotype),
            None => self.findings.count(subject.range(), LOST_STEREOTYPES, stereotype),
        }
    }

    /// Counts what a tool keeps for itself.
    pub(super) fn tool_data(&mut self, element: Element) {
        let is_read = |child: Element| {
            matches!(child.name(), "referenceExtension" | "modelExtension") && child.child("ownedDiagram").is_none()
        };
        let name = match element.name() {
            _ if is_extension(element) && element.children().all(is_read) => return,
            _ if is_extension(element) => element.get("extender"),
            "eAnnotations" => element.get("source"),
            "Documentation" => return,
            _ if is_reference(element) && !matches!(element.name(), "packagedElement" | "nestedClassifier") => return,
            _ if is_reference(element) => {
                return self.findings.count(
                    element.range(),
                    "parts of the model that are kept in other files left out",
                    element.get("href").unwrap_or_default(),
                );
            }
            other => Some(other),
        };
        self.findings.count(
            element.range(),
            "diagrams, annotations and other data of tools left out",
            name.unwrap_or_default(),
        );
    }
}

const LOST_STEREOTYPES: &str = "stereotypes left out on members and on what cannot show one";

fn is_alike(one: &str, other: &str) -> bool {
    one.chars().filter(|c| c.is_alphanumeric()).eq(other.chars().filter(|c| c.is_alphanumeric()))
}
