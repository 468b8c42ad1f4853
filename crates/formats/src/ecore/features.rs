//! What an Ecore classifier holds: attributes, operations, literals, and references, which are associations.

use super::paths::references;
use super::{Reader, is_set, metaclass, name};
use crate::uml::members::{Feature, multiplicity, type_name};
use crate::uml::model::{Aggregation, End, Id, Kind, append, enclosed};
use crate::uml::stubs::last_step;
use crate::xml::Element;

/// Type arguments that are nested deeper are written as "…".
const DEEPEST_TYPE: usize = 16;

impl<'t> Reader<'t, '_> {
    pub(super) fn feature(&mut self, element: Element<'t>, owner: Id) {
        match (element.name(), metaclass(element)) {
            ("eAnnotations" | "eTypeParameters" | "eSuperTypes" | "eGenericSuperTypes", _) => return,
            ("eReferences", _) | ("eStructuralFeatures", "EReference") => self.reference(element, owner),
            ("eAttributes" | "eStructuralFeatures", _) => {
                let attribute = self.typed(element).spell();
                self.classes[owner].attributes.push(attribute);
            }
            ("eOperations", _) => self.operation(element, owner),
            ("eLiterals", _) => {
                let mut literal =
                    name(element).to_owned() + &enclosed(" = ", element.get("value").unwrap_or_default(), "");
                literal += &enclosed(
                    " \"",
                    element.get("literal").filter(|&it| it != name(element)).unwrap_or_default(),
                    "\"",
                );
                self.classes[owner].literals.push(literal);
            }
            (other, _) => return self.findings.count(element.range(), "unknown XML elements left out", other),
        }
        for documented in [element].into_iter().chain(element.children_named("eParameters")) {
            let text = enclosed(&format!("{}: ", name(documented)), &self.documentation(documented), "");
            append(&mut self.classes[owner].comment, "\n", &text);
        }
    }

    fn operation(&mut self, element: Element<'t>, owner: Id) {
        let parameters: Vec<String> = element.children_named("eParameters").map(|it| self.typed(it).spell()).collect();
        let variables: Vec<&str> = element.children_named("eTypeParameters").map(name).collect();
        let mut operation = self.typed(element);
        operation.name += &format!("{}({})", enclosed("<", &variables.join(", "), ">"), parameters.join(", "));
        let mut raised: Vec<String> = references(element, "eExceptions").iter().map(|it| self.name_at(it)).collect();
        raised.extend(element.children_named("eGenericExceptions").map(|it| self.generic_type(it, 0)));
        self.classes[owner].operations.push(operation.spell() + &enclosed(" {raises ", &raised.join(", "), "}"));
    }

    fn typed(&mut self, element: Element<'t>) -> Feature {
        let bound = |bound, otherwise| element.get(bound).unwrap_or(otherwise);
        let multiplicity = multiplicity(bound("lowerBound", "0"), bound("upperBound", "1"));
        let is_many = !matches!(&*multiplicity, "0..1" | "1");
        let is_cleared = |flag| element.get(flag).is_some_and(|value| value.trim() == "false");
        let modifiers = [
            ("id", is_set(element, "iD")),
            ("readOnly", is_cleared("changeable")),
            ("nonunique", is_many && is_cleared("unique")),
        ];
        let has_own_order = is_many && is_cleared("ordered");
        if ["transient", "volatile", "unsettable"].iter().any(|flag| is_set(element, flag))
            || element.get("eKeys").is_some()
        {
            let what = "features whose `transient`, `volatile`, `unsettable` or `eKeys` is left out";
            self.findings.count(element.range(), what, name(element));
        }
        let plain_type = references(element, "eType").first().map(|reference| self.name_at(reference));
        Feature {
            name: [if is_set(element, "derived") { "/" } else { "" }, name(element)].concat(),
            type_name: element
                .child("eGenericType")
                .map(|it| self.generic_type(it, 0))
                .or(plain_type)
                .unwrap_or_default(),
            // Ecore's default goes without saying, as in its own editors.
            multiplicity: if multiplicity == "0..1" { String::new() } else { multiplicity },
            default: element.get("defaultValueLiteral").unwrap_or_default().into(),
            modifiers: modifiers
                .into_iter()
                .chain([("unordered", has_own_order)])
                .filter(|it| it.1)
                .map(|it| it.0)
                .collect(),
            ..Feature::default()
        }
    }

    fn name_at(&self, reference: &str) -> String {
        self.paths.find(reference).map_or_else(|| last_step(reference), |element| type_name(name(element)))
    }

    fn generic_type(&self, generic: Element<'t>, depth: usize) -> String {
        if depth == DEEPEST_TYPE {
            return "…".into();
        }
        let inner =
            |tag| generic.children_named(tag).map(|it| self.generic_type(it, depth + 1)).collect::<Vec<_>>().join(", ");
        match references(generic, "eClassifier").first().or(references(generic, "eTypeParameter").first()) {
            Some(reference) => self.name_at(reference) + &enclosed("<", &inner("eTypeArguments"), ">"),
            None => format!(
                "?{}{}",
                enclosed(" extends ", &inner("eUpperBound"), ""),
                enclosed(" super ", &inner("eLowerBound"), "")
            ),
        }
    }

    fn reference(&mut self, element: Element<'t>, owner: Id) {
        if !self.paired.insert(element.index()) {
            return;
        }
        let generic = element.child("eGenericType");
        let classifier = generic.into_iter().flat_map(|generic| references(generic, "eClassifier"));
        let Some(reference) = classifier.chain(references(element, "eType")).next() else {
            // Its type is a type parameter, or is missing, so there is no box to draw a line to.
            let attribute = self.typed(element).spell();
            return self.classes[owner].attributes.push(attribute);
        };
        if generic.is_some_and(|generic| generic.child("eTypeArguments").is_some()) {
            self.findings.count(element.range(), "type arguments of supertypes and references left out", name(element));
        }
        let target = self.classifier_at(reference, element);
        let (mut near, mut far) = (End::at(owner), self.end(element, target));
        if let Some(&reference) = references(element, "eOpposite").first() {
            let is_free = |it: &Element| {
                let is_reference = it.name() == "eReferences" || metaclass(*it) == "EReference";
                is_reference && self.paired.insert(it.index())
            };
            match self.paths.find(reference).map(|it| (it, it.index() == element.index())) {
                Some((_, true)) => near = End { target: owner, ..far.clone() },
                Some((opposite, _)) if Some(opposite).filter(is_free).is_some() => {
                    near = self.end(opposite, owner);
                    far.aggregation = aggregation(opposite);
                }
                Some(_) => self.findings.count(
                    element.range(),
                    "opposites that do not pair up, read as one-way references",
                    name(element),
                ),
                None => (near.name, near.is_navigable) = (last_step(reference), true),
            }
        }
        near.aggregation = aggregation(element);
        let id = self.classes.add(Kind::Association, None, "", element.range().start);
        self.classes[id].ends = vec![near, far];
    }

    fn end(&mut self, reference: Element<'t>, target: Id) -> End {
        let Feature { name, multiplicity, modifiers, .. } = self.typed(reference);
        let multiplicity = if multiplicity.is_empty() { "0..1".into() } else { multiplicity };
        End { name, multiplicity, modifier: modifiers.join(", "), is_navigable: true, ..End::at(target) }
    }
}

/// What a reference makes of its owner.
fn aggregation(reference: Element) -> Aggregation {
    if is_set(reference, "containment") { Aggregation::Composite } else { Aggregation::None }
}
