//! XMI's ways to say one thing: a value or a reference may be an attribute or a child, and a type may go unsaid.

use std::collections::HashMap;

use crate::uml::members::type_name;
use crate::uml::stubs::{is_own_file, last_step, split_reference};
use crate::xml::Element;

pub(super) struct Document<'t> {
    file_name: String,
    by_id: HashMap<&'t str, Element<'t>>,
    /// What Enterprise Architect says of an element in its extension, by the element's id.
    records: HashMap<&'t str, Element<'t>>,
    /// The names that it gives for the ends of connectors, which may be in other files.
    names: HashMap<&'t str, &'t str>,
}

#[derive(Clone, Copy)]
pub(super) struct Reference<'t> {
    /// An id, or `file#fragment`.
    pub text: &'t str,
    /// The element that spells it.
    pub from: Element<'t>,
}

impl<'t> Document<'t> {
    pub fn new(root: Element<'t>, file_name: &str) -> Self {
        let (mut by_id, mut records, mut names) = (HashMap::new(), HashMap::new(), HashMap::new());
        let mut is_in_extension = vec![false; root.descendants().count() + 1];
        for element in [root].into_iter().chain(root.descendants()) {
            let is_extra =
                is_extension(element) || element.parent().is_some_and(|parent| is_in_extension[parent.index()]);
            is_in_extension[element.index()] = is_extra;
            // An extension may repeat the id of what it describes.
            if let Some(id) = id(element)
                .filter(|id| by_id.get(id).is_none_or(|it: &Element| is_in_extension[it.index()] && !is_extra))
            {
                by_id.insert(id, element);
            }
            if is_extra && matches!(element.name(), "source" | "target") {
                names.extend(element.get_local("idref").zip(element.child("model").and_then(|it| it.get("name"))));
            }
            if is_extra && matches!(element.name(), "element" | "connector" | "attribute" | "operation") {
                records.extend(element.get_local("idref").map(|id| (id, element)));
            }
        }
        Self { file_name: file_name.into(), by_id, records, names }
    }

    pub fn find(&self, reference: Reference) -> Option<Element<'t>> {
        let (file, id) = split_reference(reference.text);
        self.by_id.get(id).copied().filter(|_| is_own_file(file, &self.file_name))
    }

    pub fn all(&self, element: Element<'t>, feature: &'static str) -> Vec<Element<'t>> {
        references(element, feature).into_iter().filter_map(|reference| self.find(reference)).collect()
    }

    /// The name of what a reference means, or the best guess if that is elsewhere.
    pub fn name_at(&self, reference: Reference) -> String {
        let stated = self.find(reference).and_then(|element| element.get("name"));
        if let Some(name) = stated.or_else(|| self.names.get(reference.text).copied()) {
            return type_name(name.trim());
        }
        let magic_draw =
            reference.from.child("Extension").and_then(|it| it.child("referenceExtension")?.get("referentPath"));
        match (magic_draw.and_then(|path| path.rsplit("::").next()), reference.text.split_once('_')) {
            (Some(name), _) => type_name(name),
            // Enterprise Architect's primitive types, such as `EAJava_int`.
            (_, Some((language, name))) if language.starts_with("EA") && !matches!(language, "EAID" | "EAPK") => {
                type_name(name)
            }
            _ => last_step(reference.text),
        }
    }

    pub fn record(&self, element: Element) -> Option<Element<'t>> {
        self.records.get(id(element)?).copied()
    }

    /// A value of Enterprise Architect's record of an element.
    pub fn recorded(&self, element: Element, tag: &str, attribute: &str) -> Option<&'t str> {
        self.record(element)?.child(tag)?.get(attribute).filter(|value| !value.is_empty())
    }
}

fn id(element: Element<'_>) -> Option<&str> {
    element.get("xmi:id").or_else(|| element.get_local("id")).map(str::trim)
}

pub(super) fn is_extension(element: Element) -> bool {
    element.name().eq_ignore_ascii_case("extension") && element.full_name().contains(':')
}

/// Whether the element only points at another.
pub(super) fn is_reference(element: Element) -> bool {
    element.get("href").is_some() || element.get_local("idref").is_some()
}

/// Such as `Class`. Empty for what is no UML element.
pub(super) fn metaclass(element: Element<'_>) -> &str {
    // Without a prefix, `type` is the type of a property.
    let stated = element.attributes().find(|(name, _)| name.ends_with(":type")).and_then(|it| it.1.rsplit(':').next());
    stated.map(str::trim).unwrap_or_else(|| match element.name() {
        "ownedAttribute" | "ownedEnd" => "Property",
        "ownedComment" => "Comment",
        "ownedRule" => "Constraint",
        "generalization" => "Generalization",
        "interfaceRealization" => "InterfaceRealization",
        "substitution" => "Substitution",
        "include" => "Include",
        "extend" => "Extend",
        "packageImport" => "PackageImport",
        "packageMerge" => "PackageMerge",
        "elementImport" => "ElementImport",
        "profileApplication" => "ProfileApplication",
        "templateBinding" => "TemplateBinding",
        "nestedPackage" => "Package",
        "ownedStereotype" => "Stereotype",
        "ownedConnector" => "Connector",
        name if has_uml_prefix(element) => name,
        _ => "",
    })
}

pub(super) fn has_uml_prefix(element: Element) -> bool {
    let prefix = element.full_name().split_once(':').map_or("", |split| split.0);
    let is_uml_uri = |uri: &str| uri.to_lowercase().split('/').any(|step| step == "uml");
    let is_outermost = element.parent().is_none_or(|parent| parent.parent().is_none());
    let is_container = is_outermost && matches!(element.name(), "Model" | "Package" | "Profile");
    prefix.eq_ignore_ascii_case("uml") || is_container && element.namespace_of(prefix).is_some_and(is_uml_uri)
}

pub(super) fn references<'t>(element: Element<'t>, feature: &'static str) -> Vec<Reference<'t>> {
    let listed = element.get(feature).unwrap_or_default().split_whitespace().filter(|word| !word.starts_with("uml:"));
    let children = element
        .children_named(feature)
        .filter_map(|from| Some(Reference { text: from.get_local("idref").or(from.get("href"))?.trim(), from }));
    listed.map(|text| Reference { text, from: element }).chain(children).collect()
}

pub(super) fn text<'t>(element: Element<'t>, feature: &str) -> &'t str {
    element.get(feature).or_else(|| Some(element.child(feature)?.text())).unwrap_or_default().trim()
}

pub(super) fn is_set(element: Element, flag: &str) -> bool {
    text(element, flag).eq_ignore_ascii_case("true")
}

/// A child, which MagicDraw may have moved into an extension.
pub(super) fn part<'t>(element: Element<'t>, feature: &str) -> Option<Element<'t>> {
    let in_extension = || element.children_named("Extension").find_map(|it| it.child("modelExtension")?.child(feature));
    element.child(feature).or_else(in_extension)
}
