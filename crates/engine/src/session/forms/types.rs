//! The form of a type, with its style.

use omnigraph_graph::{Direction, Kind, Labels, Multiplicity, Schema, TypeId};
use omnigraph_style::{Property, Takes, Word};

use super::sample::sample;
use super::{Field, Form, Input, Key, Section, Writing};
use crate::Model;
use crate::pictures::{Meaning, spell_count};
use crate::session::gestures::Declared;

const PLAIN_TYPES: [&str; 5] = ["string", "int", "float", "bool", "locator"];
const COMPOSITE_TYPES: [&str; 7] =
    ["seq<string>", "set<string>", "bag<string>", "seq<int>", "set<int>", "seq<float>", "tup<int, int>"];
/// What most styles set. The others are folded away.
const USUAL_PROPERTIES: [Property; 7] = [
    Property::Outline,
    Property::Fill,
    Property::Stroke,
    Property::Line,
    Property::Head,
    Property::Tail,
    Property::Label,
];

pub(super) fn form(model: &Model, id: &str) -> Option<Form> {
    let (picture, schema) = (model.type_picture().ok()?, &**model.graph().schema());
    let meaning = *picture.meanings.get(&Labels::new(&picture.sheet.graph).find(id)?)?;
    let remark =
        |title: &str, note: String| Form { id: id.into(), title: title.into(), note: Some(note), ..Form::default() };
    let name = match meaning {
        Meaning::Extends { child, parent } => {
            return Some(remark("Extends", format!("`{}` extends `{}`.", schema.name(child), schema.name(parent))));
        }
        Meaning::Contains { owner, content } => {
            return Some(remark(
                "Contains",
                format!("`{}` may contain `{}`.", schema.name(owner), schema.name(content)),
            ));
        }
        _ => meaning.name(schema)?,
    };
    let is_own = model.document.declares(name);
    let name_field = Field::new(
        "Name",
        Key::Name,
        if is_own { Input::line(name, Writing::Code, "") } else { Input::Fixed(name.into()) },
    );
    let (title, mut sections) = match (meaning, meaning.ty()) {
        (Meaning::Enum(id), _) => {
            let items =
                schema.enum_type(id).literals.iter().map(|literal| Input::line(literal, Writing::Code, "")).collect();
            let literals =
                Input::List { items, blank: Input::line("", Writing::Code, "Add…").into(), is_ordered: true };
            ("Enumeration".into(), vec![Section::new("", vec![Field::new("Literals", Key::Literals, literals)])])
        }
        (_, ty) => {
            let keyword = schema.kind(ty?).keyword();
            (format!("{}{} type", keyword[..1].to_uppercase(), &keyword[1..]), declaration(model, schema, ty?))
        }
    };
    if !is_own {
        sections = vec![Section::default()];
    }
    sections[0].fields.insert(0, name_field);
    let at = sections.len().min(2);
    sections.splice(at..at, meaning.ty().into_iter().flat_map(|ty| style(model, schema, ty)));
    let note = (!is_own).then(|| {
        "This model's own files do not declare it. It can be styled, and a type of your own can extend it.".into()
    });
    Some(Form { id: id.into(), title, note, sections, ..Form::default() })
}

/// The name, the type and the default of each attribute that a type itself declares, as text.
pub(in crate::session) fn attribute_rows(model: &Model, ty: TypeId) -> Vec<[String; 3]> {
    let schema = model.graph().schema();
    let defaults = model.document.written_defaults(schema.name(ty));
    let row = |attribute: &omnigraph_graph::AttributeDecl| {
        let default = defaults.iter().find(|written| written.0 == attribute.name).map(|written| written.1.clone());
        [attribute.name.clone(), schema.describe_type(&attribute.ty), default.unwrap_or_default()]
    };
    schema.decl(ty).attributes.iter().map(row).collect()
}

fn declaration(model: &Model, schema: &Schema, ty: TypeId) -> Vec<Section> {
    let (decl, declared) = (schema.decl(ty), Declared::of(schema, ty));
    let of_kinds = |kinds: &[Kind]| {
        Vec::from_iter(
            schema.types().filter(|&other| kinds.contains(&schema.kind(other))).map(|other| schema.name(other)),
        )
    };
    let relatives: Vec<&str> = schema
        .types()
        .filter(|&other| schema.kind(other) == decl.kind && !other.is_built_in() && !schema.is_a(other, ty))
        .map(|other| schema.name(other))
        .collect();
    let names = |label: &str, key, chosen: &[String], among: &[&str]| {
        let choice = |chosen: &str| Input::choice(chosen, among.iter().copied(), "Add…");
        Field::new(
            label,
            key,
            Input::List {
                items: chosen.iter().map(|name| choice(name)).collect(),
                blank: choice("").into(),
                is_ordered: false,
            },
        )
    };
    let flag = |label: &str, word, is_set| Field::new(label, Key::Modifier(word), Input::Flag(is_set));
    let can_own = matches!(decl.kind, Kind::Node | Kind::Omniedge | Kind::Edge);
    let targets = of_kinds(&[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Port]);
    let members = |label: &str, key, members: &[(String, Multiplicity)]| {
        let name = |name: &str| match decl.kind {
            Kind::Omniedge => {
                let suggestions = of_kinds(&[Kind::Role])
                    .into_iter()
                    .filter(|role| !["source", "target"].contains(role))
                    .map(String::from)
                    .collect();
                Input::Line { text: name.into(), writing: Writing::Code, hint: "Add…".into(), suggestions }
            }
            _ => Input::choice(name, targets.iter().copied(), "Add…"),
        };
        let row = |member: &str, count: String| {
            Input::Row(vec![
                ("type".into(), name(member)),
                ("how many".into(), Input::line(count, Writing::Code, "bounds")),
            ])
        };
        let items = members.iter().map(|(member, count)| row(member, spell_count(*count))).collect();
        Field::new(label, key, Input::List { items, blank: row("", String::new()).into(), is_ordered: false })
    };

    let mut main = match decl.kind {
        Kind::Omniedge => vec![members("Roles", Key::Members, &declared.members)],
        Kind::Edge => vec![
            members("Sources", Key::Sources, &declared.sources),
            members("Targets", Key::Members, &declared.members),
            Field::new("Undirected", Key::Undirected, Input::Flag(decl.undirected)),
        ],
        Kind::Role => {
            let words = ["none", "in", "out"];
            let direction = Input::choice(words[decl.direction as usize], words, "");
            vec![
                members("Targets", Key::Members, &declared.members),
                Field::new("Direction", Key::Direction(0), direction),
            ]
        }
        _ => Vec::new(),
    };
    main.push(flag("Abstract", "abstract", decl.is_abstract));
    main.extend((!relatives.is_empty()).then(|| names("Extends", Key::Supers, &declared.supers, &relatives)));

    let mut more = vec![flag("Open", "open", decl.open)];
    more.extend((decl.kind == Kind::Role).then(|| names("Redefines", Key::Redefines, &declared.redefines, &relatives)));
    if can_own {
        let levels = decl.levels.as_ref().map(|levels| {
            spell_count(Multiplicity { min: *levels.start(), max: Some(*levels.end()).filter(|&last| last < u32::MAX) })
        });
        more.extend([
            flag("Sealed", "sealed", decl.sealed),
            Field::new("Levels", Key::Level, Input::line(levels.unwrap_or_default(), Writing::Code, "any")),
            names(
                "Contains",
                Key::Contains,
                declared.contains.as_deref().unwrap_or_default(),
                &of_kinds(&[Kind::Node, Kind::Omniedge, Kind::Edge]),
            ),
            ports(&declared, &of_kinds(&[Kind::Port])),
        ]);
    }
    let (shape, shapes) = (model.document.written_shape(schema.name(ty)), model.document.shape_names());
    let has_shape = !shape.is_empty();
    if can_own && (has_shape || !shapes.is_empty()) {
        let input = Input::Line { text: shape, writing: Writing::Code, hint: "any".into(), suggestions: shapes };
        more.push(Field::new("Shape", Key::Shape, input));
    }
    let is_plain = !decl.open
        && !has_shape
        && !decl.sealed
        && decl.levels.is_none()
        && decl.contains.is_none()
        && decl.ports.is_empty()
        && decl.direction == Direction::None;
    vec![
        Section::new("", main),
        attributes(model, schema, ty),
        Section { is_folded: is_plain, ..Section::new("Structure", more) },
    ]
}

fn attributes(model: &Model, schema: &Schema, ty: TypeId) -> Section {
    let enums = || schema.enums().map(|id| omnigraph_lang::print_name(&schema.enum_type(id).name));
    let types = || PLAIN_TYPES.into_iter().map(String::from).chain(enums()).chain(COMPOSITE_TYPES.map(String::from));
    let row = |[name, ty, default]: [String; 3]| {
        let cells = [
            ("name", Input::line(name, Writing::Code, "Add…")),
            ("type", Input::choice(&ty, types(), "")),
            ("default", Input::line(default, Writing::Code, "default")),
        ];
        Input::Row(cells.map(|(label, input)| (label.into(), input)).into())
    };
    let (items, blank) = (
        attribute_rows(model, ty).into_iter().map(row).collect(),
        row([String::new(), "string".into(), String::new()]),
    );
    Section::new(
        "Attributes",
        vec![Field::new("Attribute", Key::Attributes, Input::List { items, blank: blank.into(), is_ordered: false })],
    )
}

fn ports(declared: &Declared, types: &[&str]) -> Field {
    let row = |[name, direction, ty]: &[String; 3]| {
        let cells = [
            ("name", Input::line(name, Writing::Code, "Add…")),
            ("direction", Input::choice(direction, ["in", "out", "inout"], "")),
            ("type", Input::choice(ty, types.iter().copied(), "")),
        ];
        Input::Row(cells.map(|(label, input)| (label.into(), input)).into())
    };
    let blank = row(&[String::new(), "in".into(), "Port".into()]).into();
    Field::new(
        "Ports",
        Key::Ports,
        Input::List { items: declared.ports.iter().map(row).collect(), blank, is_ordered: false },
    )
}

fn style(model: &Model, schema: &Schema, ty: TypeId) -> Vec<Section> {
    let (written, kind) = (model.document.written_style(schema.name(ty)), schema.kind(ty));
    let value = |word: &str| written.iter().rfind(|setting| setting.0 == word).map_or("", |setting| &setting.1);
    let field = |(&property, &word): (&Property, &&str)| {
        let or_inherited =
            |words: &[&'static str]| Input::choice(value(word), [""].iter().chain(words).copied(), "inherited");
        let input = match property.takes() {
            Takes::OneOf(words) => or_inherited(words),
            Takes::Flag => or_inherited(&["true", "false"]),
            Takes::Colour => {
                let chosen = value(word)
                    .strip_prefix("\"#")
                    .and_then(|rest| rest.strip_suffix('"'))
                    .map_or(value(word).into(), |digits| format!("#{digits}"));
                Input::Colour { chosen, among: Takes::Colour.words().iter().map(|&hue| hue.into()).collect() }
            }
            Takes::Number => Input::line(value(word), Writing::Code, "pixels"),
            Takes::Text => {
                let suggestions = schema
                    .attributes(ty)
                    .iter()
                    .map(|&attr| omnigraph_lang::print_name(&schema.attribute(attr).name))
                    .collect();
                Input::Line {
                    text: value(word).into(),
                    writing: Writing::Code,
                    hint: "attribute or \"text\"".into(),
                    suggestions,
                }
            }
        };
        (USUAL_PROPERTIES.contains(&property), Field::new(word, Key::Style(word.into()), input))
    };
    let fields = Property::ALL
        .iter()
        .zip(Property::WORDS)
        .filter(|(property, _)| kind != Kind::Graph && property.applies_to(kind))
        .map(field);
    let (usual, rest): (Vec<_>, Vec<_>) = fields.partition(|field| field.0);
    let section = |title, is_folded, fields: Vec<(bool, Field)>| Section {
        is_folded,
        ..Section::new(title, fields.into_iter().map(|field| field.1).collect())
    };
    [Section { sample: sample(model, ty), ..section("Style", false, usual) }, section("More style", true, rest)]
        .into_iter()
        .filter(|section| !section.fields.is_empty())
        .collect()
}
