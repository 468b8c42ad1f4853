//! Ecore, the metamodels of the Eclipse Modeling Framework.

mod features;
mod paths;

use std::collections::{HashMap, HashSet};

use omnigraph_lang::Diagnostic;

use crate::findings::Findings;
use crate::import::Reading;
use crate::uml::model::{Classes, Id, Kind, append, enclosed};
use crate::uml::stubs::{Absent, Stubs, last_step};
use crate::xml::Element;
use paths::{Paths, references};

/// `None` if the document is no Ecore model.
pub(crate) fn read(root: Element, reading: &mut Reading) -> Option<Result<String, Diagnostic>> {
    let roots: Vec<Element> = if root.name() == "XMI" { root.children().collect() } else { vec![root] };
    let is_uml = |it: &Element| matches!(it.name(), "Model" | "Package" | "Profile");
    if !roots.iter().any(|it| it.name() == "EPackage") || roots.iter().any(is_uml) {
        return None;
    }
    let mut reader = Reader {
        paths: Paths::new(root, &roots, reading.file.name()),
        classes: Classes::default(),
        ids: HashMap::new(),
        paired: HashSet::new(),
        stubs: Stubs::default(),
        findings: &mut reading.findings,
    };
    let classifiers = reader.packages(&roots);
    classifiers.into_iter().for_each(|(element, id)| reader.classifier(element, id));
    let classes = reader.classes;
    Some(crate::uml::finish(classes, reading))
}

struct Reader<'t, 'f> {
    paths: Paths<'t>,
    classes: Classes,
    /// By the index of a classifier's XML element.
    ids: HashMap<usize, Id>,
    /// The references that are ends of an association already.
    paired: HashSet<usize>,
    stubs: Stubs,
    findings: &'f mut Findings,
}

fn name(element: Element<'_>) -> &str {
    element.get("name").unwrap_or_default().trim()
}

fn is_set(element: Element, flag: &str) -> bool {
    element.get(flag).is_some_and(|value| value.trim().eq_ignore_ascii_case("true"))
}

/// Such as `EClass`, if it is stated.
fn metaclass(element: Element<'_>) -> &str {
    element.get_local("type").and_then(|it| it.rsplit(':').next()).unwrap_or_default().trim()
}

impl<'t> Reader<'t, '_> {
    /// Adds the packages and classifiers, and gives the latter. A single outermost package is the model itself.
    fn packages(&mut self, roots: &[Element<'t>]) -> Vec<(Element<'t>, Id)> {
        let mut classifiers = Vec::new();
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, None)).collect();
        while let Some((element, owner)) = pending.pop() {
            let kind = match (element.name(), metaclass(element)) {
                ("eAnnotations", _) => continue,
                ("EPackage" | "eSubpackages", _) => Kind::Package,
                ("eClassifiers", "EEnum") => Kind::Enumeration,
                ("eClassifiers", _) if element.child("eLiterals").is_some() => Kind::Enumeration,
                ("eClassifiers", "EDataType") => Kind::DataType,
                ("eClassifiers", _) if is_set(element, "interface") => Kind::Interface,
                ("eClassifiers", _) => Kind::Class,
                (other, _) => {
                    self.findings.count(element.range(), "unknown XML elements left out", other);
                    continue;
                }
            };
            let origin = ["nsURI", "instanceTypeName", "instanceClassName"].into_iter().find_map(|it| element.get(it));
            let mut comment = origin.unwrap_or_default().to_owned();
            append(&mut comment, "\n", &self.documentation(element));
            let id = if roots.len() == 1 && element.index() == roots[0].index() {
                self.classes.title = name(element).into();
                append(&mut self.classes.title, ": ", &comment);
                None
            } else {
                let id = self.classes.add(kind, owner, name(element), element.range().start);
                self.classes[id].comment = comment;
                Some(id)
            };
            if kind == Kind::Package {
                pending.extend(element.children().map(|child| (child, id)).collect::<Vec<_>>().into_iter().rev());
            } else if let Some(id) = id {
                self.ids.insert(element.index(), id);
                classifiers.push((element, id));
            }
        }
        classifiers
    }

    fn classifier(&mut self, element: Element<'t>, id: Id) {
        self.classes[id].is_abstract = is_set(element, "abstract") && self.classes[id].kind == Kind::Class;
        let parameters: Vec<&str> = element.children_named("eTypeParameters").map(name).collect();
        self.classes[id].add_stereotype(&enclosed("template <", &parameters.join(", "), ">"));

        let mut supertypes = references(element, "eSuperTypes");
        for generic in element.children_named("eGenericSuperTypes") {
            supertypes.extend(references(generic, "eClassifier"));
            if generic.child("eTypeArguments").is_some() {
                self.findings.count(
                    generic.range(),
                    "type arguments of supertypes and references left out",
                    name(element),
                );
            }
        }
        let mut seen = HashSet::new();
        for supertype in supertypes {
            let general = self.classifier_at(supertype, element);
            if seen.insert(general) {
                self.classes.relate(Kind::Generalization, &[id, general], element.range().start);
            }
        }
        element.children().for_each(|child| self.feature(child, id));
    }

    /// The classifier that a reference means, or a stub for it.
    fn classifier_at(&mut self, reference: &str, from: Element) -> Id {
        let known = self.paths.find(reference).and_then(|element| self.ids.get(&element.index()).copied());
        known.unwrap_or_else(|| {
            let absent = Absent { reference, name: last_step(reference), kind: Kind::Class, at: from.range() };
            self.stubs.get(absent, &mut self.classes, self.findings)
        })
    }

    /// Gives the documentation among an element's annotations, and counts the others.
    fn documentation(&mut self, element: Element) -> String {
        let mut text = String::new();
        for annotation in element.children_named("eAnnotations") {
            let mut is_kept = annotation.children().next().is_some();
            for detail in annotation.children() {
                match detail.get("key") {
                    Some("documentation") => append(&mut text, "\n", detail.get("value").unwrap_or_default()),
                    _ => is_kept = false,
                }
            }
            if !is_kept {
                self.findings.count(
                    annotation.range(),
                    "annotations left out",
                    &last_step(annotation.get("source").unwrap_or_default()),
                );
            }
        }
        text
    }
}
