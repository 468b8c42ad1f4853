//! What a UML classifier lists: attributes, operations and literals.

use super::Reader;
use super::document::{is_set, metaclass, part, references, text};
use crate::uml::members::{Feature, multiplicity, type_name};
use crate::uml::model::{Kind, enclosed};
use crate::xml::Element;

/// Whether the element is read as a piece of its owner.
pub(super) fn is_detail(element: Element) -> bool {
    matches!(
        element.name(),
        "ownedAttribute"
            | "ownedPort"
            | "ownedEnd"
            | "navigableOwnedEnd"
            | "qualifier"
            | "ownedOperation"
            | "ownedReception"
            | "ownedParameter"
            | "ownedLiteral"
            | "lowerValue"
            | "upperValue"
            | "defaultValue"
            | "specification"
            | "ownedTemplateSignature"
    )
}

/// A value specification as text. XMI leaves out a literal's default.
pub(super) fn literal(value: Element) -> String {
    let bodies: Vec<&str> = value.children_named("body").map(|body| body.text().trim()).collect();
    let stated =
        [text(value, "value"), value.get("body").unwrap_or_default(), &bodies.join("\n"), text(value, "symbol")]
            .into_iter()
            .find(|it| !it.is_empty())
            .map(str::to_owned);
    stated.unwrap_or_else(|| {
        match metaclass(value) {
            "LiteralInteger" | "LiteralUnlimitedNatural" | "LiteralReal" => "0",
            "LiteralBoolean" => "false",
            "LiteralNull" => "null",
            _ => "",
        }
        .into()
    })
}

/// Empty if no bound is stated.
fn bounds(element: Element) -> String {
    let bound = |child, attribute| part(element, child).map(literal).or(element.get(attribute).map(str::to_owned));
    match [bound("lowerValue", "lower"), bound("upperValue", "upper")].map(|it| it.filter(|it| !it.is_empty())) {
        [None, None] => String::new(),
        // Enterprise Architect's way to say nothing.
        [Some(lower), Some(upper)] if lower == "-1" && upper == "-1" => String::new(),
        [lower, upper] => multiplicity(lower.as_deref().unwrap_or("1"), upper.as_deref().unwrap_or("1")),
    }
}

impl<'t> Reader<'t, '_> {
    pub(super) fn features(&mut self, classifier: Element<'t>) {
        let Some(&id) = self.ids.get(&classifier.index()) else { return };
        for child in classifier.children() {
            match child.name() {
                "ownedAttribute" | "ownedPort" if self.ends.contains(&child.index()) => {}
                "ownedAttribute" | "ownedPort" => {
                    let attribute = Feature { visibility: visibility(child), ..self.typed(child) }.spell();
                    self.classes[id].attributes.push(attribute);
                }
                "ownedOperation" | "ownedReception" => {
                    let operation = self.operation(child);
                    self.classes[id].operations.push(operation);
                }
                "ownedLiteral" => {
                    let value = child.child("specification").map(literal).unwrap_or_default();
                    let literal = text(child, "name").to_owned() + &enclosed(" = ", &value, "");
                    let element = &mut self.classes[id];
                    let is_enumeration = element.kind == Kind::Enumeration;
                    if is_enumeration { &mut element.literals } else { &mut element.attributes }.push(literal);
                }
                "ownedTemplateSignature" => {
                    let parameters = child.children().filter_map(|it| it.child("ownedParameteredElement"));
                    let names: Vec<&str> = parameters.map(|parameter| text(parameter, "name")).collect();
                    self.classes[id].add_stereotype(&format!("template{}", enclosed(" <", &names.join(", "), ">")));
                }
                _ => {}
            }
        }
    }

    fn operation(&mut self, element: Element<'t>) -> String {
        let mut operation = Feature { visibility: visibility(element), ..self.typed(element) };
        let (mut parameters, mut has_result) = (Vec::new(), false);
        for parameter in element.children_named("ownedParameter") {
            let feature = self.typed(parameter);
            match text(parameter, "direction") {
                "return" if !std::mem::replace(&mut has_result, true) => {
                    (operation.type_name, operation.multiplicity) = (feature.type_name, feature.multiplicity);
                    operation.modifiers.extend(feature.modifiers);
                }
                "" | "in" => parameters.push(feature.spell()),
                direction => parameters.push(format!("{direction} {}", feature.spell())),
            }
        }
        operation.name += &format!("({})", parameters.join(", "));
        let raised: Vec<String> =
            references(element, "raisedException").into_iter().map(|it| self.document.name_at(it)).collect();
        operation.spell() + &enclosed(" {raises ", &raised.join(", "), "}")
    }

    /// A property, a parameter, or an operation without its signature.
    pub(super) fn typed(&mut self, element: Element<'t>) -> Feature {
        let multiplicity = bounds(element);
        let is_many = !matches!(&*multiplicity, "" | "0..1" | "1");
        let flags = [
            ("isStatic", "static"),
            ("isAbstract", "abstract"),
            ("isReadOnly", "readOnly"),
            ("isQuery", "query"),
            ("isID", "id"),
            ("isDerivedUnion", "union"),
        ];
        let mut modifiers: Vec<&str> =
            flags.into_iter().filter(|flag| is_set(element, flag.0)).map(|flag| flag.1).collect();
        modifiers.extend((is_many && is_set(element, "isOrdered")).then_some("ordered"));
        modifiers.extend((is_many && text(element, "isUnique") == "false").then_some("nonunique"));
        if ["subsettedProperty", "redefinedProperty", "redefinedOperation"]
            .iter()
            .any(|it| !references(element, it).is_empty())
        {
            self.findings.count(
                element.range(),
                "features whose `subsets` or `redefines` is left out",
                text(element, "name"),
            );
        }

        let recorded = self.document.recorded(element, "properties", "type").map(type_name);
        let stated = || references(element, "type").first().map(|&reference| self.document.name_at(reference));
        let default = part(element, "defaultValue").map(|value| match references(value, "instance").first() {
            Some(&instance) => self.document.name_at(instance),
            None => literal(value),
        });
        Feature {
            visibility: "",
            name: [if is_set(element, "isDerived") { "/" } else { "" }, text(element, "name")].concat(),
            type_name: recorded.or_else(stated).unwrap_or_default(),
            multiplicity,
            default: default.unwrap_or_else(|| element.get("default").unwrap_or_default().into()),
            modifiers,
        }
    }
}

fn visibility(element: Element) -> &'static str {
    match text(element, "visibility") {
        "private" => "-",
        "protected" => "#",
        "package" => "~",
        _ => "+",
    }
}
