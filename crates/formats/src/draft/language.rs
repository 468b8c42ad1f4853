//! Declarations that are still being worked out, and their text.

use indexmap::{IndexMap, IndexSet};
use omnigraph_graph::{Direction, Kind, Multiplicity};
use omnigraph_lang::print_name;

#[derive(Clone, Debug, Default)]
pub(crate) struct Language {
    /// Declarations that came as text, and stay as they are.
    pub fixed: String,
    pub enums: IndexMap<String, IndexSet<String>>,
    pub types: IndexMap<String, TypeSpec>,
    /// The type of each role as a file calls it. Files keep roles apart from other types, so the two may clash.
    pub roles: IndexMap<String, String>,
}

#[derive(Clone, Debug)]
pub(crate) struct TypeSpec {
    pub kind: Kind,
    pub is_abstract: bool,
    pub is_open: bool,
    pub is_undirected: bool,
    pub direction: Direction,
    pub supers: Vec<String>,
    pub sources: Vec<(String, Multiplicity)>,
    /// The roles of an omniedge, or the targets of a role or an edge.
    pub members: Vec<(String, Multiplicity)>,
    pub contains: Vec<String>,
    /// Each with its type and its default, as text.
    pub attributes: Vec<(String, String, Option<String>)>,
}

impl TypeSpec {
    pub fn new(kind: Kind) -> Self {
        let (direction, supers, sources, members, contains, attributes) = Default::default();
        let (is_abstract, is_open, is_undirected) = (false, false, false);
        Self { kind, is_abstract, is_open, is_undirected, direction, supers, sources, members, contains, attributes }
    }

    fn text(&self, name: &str) -> String {
        let names = |names: &[String]| Vec::from_iter(names.iter().map(|name| print_name(name))).join(", ");
        let modifiers = [
            (self.is_abstract, "abstract "),
            (self.is_open, "open "),
            (self.direction == Direction::In, "in "),
            (self.direction == Direction::Out, "out "),
        ];
        let mut text: String = modifiers.iter().filter(|modifier| modifier.0).map(|modifier| modifier.1).collect();
        text.extend([
            if self.kind == Kind::Graph { "graph type" } else { self.kind.keyword() },
            " ",
            &print_name(name),
        ]);
        if !self.supers.is_empty() {
            text += &format!(" extends {}", names(&self.supers));
        }
        let members = self.bounded(&self.members);
        match self.kind {
            Kind::Edge if self.sources.is_empty() || members.is_empty() => {}
            Kind::Edge => {
                text += &format!(
                    " ({} {} {members})",
                    self.bounded(&self.sources),
                    if self.is_undirected { "--" } else { "->" }
                );
            }
            _ if members.is_empty() => {}
            _ => text += &format!(" ({members})"),
        }
        if !self.contains.is_empty() {
            text += &format!(" contains ({})", names(&self.contains));
        }
        let attribute = |(name, ty, default): &(String, String, Option<String>)| {
            format!("{} : {ty}{};", print_name(name), default.as_ref().map(|it| format!(" = {it}")).unwrap_or_default())
        };
        match &Vec::from_iter(self.attributes.iter().map(attribute))[..] {
            [] => text + ";\n",
            [only] => format!("{text} {{ {only} }}\n"),
            all => format!("{text} {{\n  {}\n}}\n", all.join("\n  ")),
        }
    }

    /// A role without bounds stands for exactly one end; a target without, for any number.
    fn bounded(&self, all: &[(String, Multiplicity)]) -> String {
        let unsaid = if self.kind == Kind::Omniedge { Multiplicity::ONE } else { Multiplicity::ANY };
        let one = |(name, count): &(String, Multiplicity)| {
            let bounds = match (count.min, count.max) {
                _ if *count == unsaid => String::new(),
                (0, None) => "*".into(),
                (1, None) => "+".into(),
                (0, Some(1)) => "?".into(),
                (min, None) => format!("[{min}..*]"),
                (min, Some(max)) if min == max => format!("[{min}]"),
                (min, Some(max)) => format!("[{min}..{max}]"),
            };
            print_name(name) + &bounds
        };
        Vec::from_iter(all.iter().map(one)).join(", ")
    }
}

impl Language {
    pub fn text(&self) -> String {
        let enumeration = |(name, literals): (&String, &IndexSet<String>)| {
            format!(
                "enum {} {{ {} }}\n",
                print_name(name),
                Vec::from_iter(literals.iter().map(|it| print_name(it))).join(", ")
            )
        };
        let declared = self.enums.iter().map(enumeration).chain(self.types.iter().map(|(name, spec)| spec.text(name)));
        let joint = if self.fixed.is_empty() || self.fixed.ends_with('\n') { "" } else { "\n" };
        [self.fixed.clone(), joint.into()].into_iter().chain(declared).collect()
    }
}
