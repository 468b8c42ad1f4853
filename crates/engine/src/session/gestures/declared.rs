//! What a type's declaration says of other types, as plain data to change and write back.

use omnigraph_graph::{Bounded, Kind, Multiplicity, Schema, TypeId};
use omnigraph_lang::{Amendment, Clause, print_name};

use super::Outcome;
use crate::pictures::spell_count;

pub(in crate::session) type Members = Vec<(String, Multiplicity)>;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::session) struct Declared {
    pub name: String,
    pub kind: Kind,
    pub supers: Vec<String>,
    pub redefines: Vec<String>,
    /// The roles of an omniedge, or the targets of a role or an edge.
    pub members: Members,
    pub sources: Members,
    pub is_undirected: bool,
    pub contains: Option<Vec<String>>,
    /// Each with its name, its direction as it is written, and its type.
    pub ports: Vec<[String; 3]>,
}

impl Declared {
    pub fn of(schema: &Schema, ty: TypeId) -> Self {
        let (decl, name) = (schema.decl(ty), |ty: &TypeId| schema.name(*ty).to_owned());
        let members = |list: &[Bounded]| list.iter().map(|member| (name(&member.ty), member.count)).collect();
        let direction = |port: &omnigraph_graph::PortDecl| ["inout", "in", "out"][port.direction as usize].to_owned();
        Self {
            name: decl.name.clone(),
            kind: decl.kind,
            supers: decl
                .supers
                .iter()
                .filter(|ty| !ty.is_built_in() && !decl.redefines.contains(ty))
                .map(name)
                .collect(),
            redefines: decl.redefines.iter().map(name).collect(),
            members: members(if decl.kind == Kind::Omniedge { &decl.roles } else { &decl.targets }),
            sources: members(&decl.sources),
            is_undirected: decl.undirected,
            contains: decl.contains.as_ref().map(|list| list.iter().map(name).collect()),
            ports: decl.ports.iter().map(|port| [port.name.clone(), direction(port), name(&port.ty)]).collect(),
        }
    }

    /// How many there may be where the text states no bounds.
    pub fn usual_count(&self) -> Multiplicity {
        if self.kind == Kind::Omniedge { Multiplicity::ONE } else { Multiplicity::ANY }
    }

    /// Takes out every mention of a type.
    pub(super) fn forget(&mut self, ty: &str) {
        [&mut self.supers, &mut self.redefines].into_iter().for_each(|list| list.retain(|name| name != ty));
        [&mut self.members, &mut self.sources].into_iter().for_each(|list| list.retain(|member| member.0 != ty));
        self.forget_content(ty);
        self.ports.iter_mut().filter(|port| port[2] == ty).for_each(|port| port[2] = "Port".into());
    }

    pub(super) fn forget_content(&mut self, ty: &str) {
        self.contains.take_if(|list| *list == [ty]);
        self.contains.iter_mut().for_each(|list| list.retain(|name| name != ty));
    }

    /// What turns the text of `old` into this.
    pub(super) fn amendments(&self, old: &Self) -> Vec<Amendment> {
        let changed = self.clauses().into_iter().zip(old.clauses()).filter(|(new, old)| new != old);
        changed.map(|((clause, text), _)| Amendment::Clause { ty: self.name.clone(), clause, text }).collect()
    }

    fn clauses(&self) -> [(Clause, Option<String>); 5] {
        let names = |list: &[String]| list.iter().map(|name| print_name(name)).collect::<Vec<_>>().join(", ");
        let after = |word: &str, list: &[String]| (!list.is_empty()).then(|| format!("{word} {}", names(list)));
        let port = |[name, direction, ty]: &[String; 3]| {
            format!(
                "{direction} {}{}",
                print_name(name),
                if ty == "Port" { String::new() } else { format!(": {}", print_name(ty)) }
            )
        };
        let members = match self.kind {
            _ if self.members.is_empty() && self.sources.is_empty() && !self.is_undirected => None,
            Kind::Edge => Some(format!(
                "({} {} {})",
                self.list(&self.sources),
                if self.is_undirected { "--" } else { "->" },
                self.list(&self.members)
            )),
            _ => Some(format!("({})", self.list(&self.members))),
        };
        let ports = (!self.ports.is_empty())
            .then(|| format!("ports ({})", self.ports.iter().map(port).collect::<Vec<_>>().join(", ")));
        [
            (Clause::Extends, after("extends", &self.supers)),
            (Clause::Redefines, after("redefines", &self.redefines)),
            (Clause::Members, members),
            (Clause::Contains, self.contains.as_ref().map(|list| format!("contains ({})", names(list)))),
            (Clause::Ports, ports),
        ]
    }

    fn list(&self, members: &Members) -> String {
        let member = |(name, count): &(String, Multiplicity)| {
            let bounds = match (self.kind, count.min, count.max) {
                _ if *count == self.usual_count() => String::new(),
                (Kind::Omniedge, 0, None) => "*".into(),
                (Kind::Omniedge, 1, None) => "+".into(),
                (Kind::Omniedge, 0, Some(1)) => "?".into(),
                _ => format!("[{}]", spell_count(*count)),
            };
            print_name(name) + &bounds
        };
        if members.is_empty() { "Node".into() } else { members.iter().map(member).collect::<Vec<_>>().join(", ") }
    }
}

/// Bounds as people write them; `None` for a blank.
pub(super) fn read_count(text: &str) -> Outcome<Option<Multiplicity>> {
    let text = match text.trim() {
        "" => return Ok(None),
        "*" => "0..*",
        "+" => "1..*",
        "?" => "0..1",
        other => other,
    };
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let number =
        |text: &str| text.trim().parse::<u32>().map_err(|_| "bounds are written such as `1`, `0..1`, `2..*` or `*`");
    let count = Multiplicity { min: number(low)?, max: if high.trim() == "*" { None } else { Some(number(high)?) } };
    if count.max.is_some_and(|max| max < count.min) {
        Err("the lower bound comes first".into())
    } else {
        Ok(Some(count))
    }
}
