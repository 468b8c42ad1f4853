//! Drawing, moving and deleting the lines between types.

use std::collections::BTreeSet;

use omnigraph_graph::{Kind, Multiplicity, TypeId};
use omnigraph_lang::print_name;

use super::language::{Revision, is_of_elements};
use super::{Declared, Link, Outcome};
use crate::pictures::Meaning;

impl Revision<'_> {
    /// The ways to join a type to one of a kind; `to` is that type, unless it is yet to be made.
    pub fn links(&self, from: TypeId, kind: Kind, to: Option<TypeId>) -> Vec<Link> {
        let (schema, own) = (self.schema, self.schema.kind(from));
        let (is_own, declared) = (self.before.document.declares(schema.name(from)), Declared::of(schema, from));
        let lists = |names: &[String]| to.is_some_and(|to| names.iter().any(|name| name == schema.name(to)));
        let members: Vec<String> = declared.members.iter().map(|member| member.0.clone()).collect();
        let are_ends = is_of_elements(own) && is_of_elements(kind);
        let takes_member = match own {
            Kind::Omniedge => (is_of_elements(kind) || kind == Kind::Role) && to != Some(from),
            Kind::Role | Kind::Edge => is_of_elements(kind),
            _ => false,
        };
        let can_own = |kind| matches!(kind, Kind::Node | Kind::Omniedge | Kind::Edge);
        let is_unrelated = to.is_none_or(|to| !schema.is_a(to, from) && !schema.is_a(from, to));
        let ways = [
            (Link::NewMember, is_own && takes_member && !lists(&members)),
            (Link::NewEdgeType, are_ends),
            (Link::NewOmniedgeType, are_ends),
            (Link::Extends, is_own && own == kind && is_unrelated),
            (
                Link::Contains,
                is_own && can_own(own) && can_own(kind) && !lists(declared.contains.as_deref().unwrap_or_default()),
            ),
        ];
        ways.into_iter().filter_map(|(link, is_allowed)| is_allowed.then_some(link)).collect()
    }

    pub fn connect(&mut self, link: &Link, from: TypeId, to: &str) -> Outcome<()> {
        let (source, target) = (print_name(self.schema.name(from)), print_name(to));
        let is_role = self
            .model
            .graph()
            .schema()
            .type_named(to)
            .is_some_and(|ty| self.model.graph().schema().kind(ty) == Kind::Role);
        match link {
            Link::NewEdgeType => self.declare("edge", "NewEdge", &format!(" ({source} -> {target});")).map(drop),
            Link::NewOmniedgeType => {
                let first = print_name(&self.declare_role(self.schema.name(from))?);
                let roles = if source == target {
                    format!("{first}[2..*]")
                } else {
                    format!("{first}+, {}+", print_name(&self.declare_role(to)?))
                };
                self.declare("omniedge", "NewOmniedge", &format!(" ({roles});")).map(drop)
            }
            Link::NewMember if self.schema.kind(from) == Kind::Omniedge => {
                let role = if is_role { to.into() } else { self.declare_role(to)? };
                // The omniedges that there are have no such end, and are to stay fit.
                self.revise(from, |declared| declared.members.push((role.clone(), Multiplicity::ANY)))?;
                self.subject = Some(role);
                Ok(())
            }
            Link::NewMember => self.revise(from, |declared| declared.members.push((to.into(), Multiplicity::ANY))),
            Link::Extends => self.revise(from, |declared| declared.supers.push(to.into())),
            Link::Contains => self.revise(from, |declared| declared.contains.get_or_insert_default().push(to.into())),
            _ => Err("that joins elements, not types".into()),
        }
    }

    /// Whether that end of a line may be moved to this type.
    pub fn can_reconnect(&self, line: Meaning, end: usize, to: TypeId) -> bool {
        let (schema, is_own) = (self.schema, |ty| self.before.document.declares(self.schema.name(ty)));
        match (line, end) {
            (Meaning::Type(edge), _) => {
                schema.kind(edge) == Kind::Edge && is_own(edge) && is_of_elements(schema.kind(to))
            }
            (Meaning::Extends { child, .. }, 1) => {
                self.links(child, schema.kind(to), Some(to)).contains(&Link::Extends)
            }
            (Meaning::Contains { owner, .. }, 1) => {
                self.links(owner, schema.kind(to), Some(to)).contains(&Link::Contains)
            }
            (Meaning::End { .. }, 1) => line.ty().is_some_and(is_own) && is_of_elements(schema.kind(to)),
            _ => false,
        }
    }

    pub fn reconnect(&mut self, line: Meaning, end: usize, to: TypeId) -> Outcome<()> {
        if !self.can_reconnect(line, end, to) {
            return Err("this end cannot go there".into());
        }
        let (schema, new) = (self.schema, self.schema.name(to));
        let replace = |names: &mut dyn Iterator<Item = &mut String>, old| {
            names.filter(|name| *name == schema.name(old)).for_each(|name| *name = new.into())
        };
        match line {
            Meaning::Extends { child, parent } => {
                self.revise(child, |it| replace(&mut it.supers.iter_mut().chain(&mut it.redefines), parent))
            }
            Meaning::Contains { owner, content } => {
                self.revise(owner, |it| replace(&mut it.contains.iter_mut().flatten(), content))
            }
            Meaning::End { owner, role, target } => self.revise(line.ty().unwrap_or(owner), |it| {
                let side = if role == TypeId::SOURCE { &mut it.sources } else { &mut it.members };
                side.extend(side.is_empty().then(|| (schema.name(target).into(), Multiplicity::ANY)));
                replace(&mut side.iter_mut().map(|member| &mut member.0), target);
            }),
            Meaning::Type(edge) => self.revise(edge, |it| {
                let side = if end == 0 { &mut it.sources } else { &mut it.members };
                side.iter_mut().take(1).for_each(|member| member.0 = new.into());
            }),
            Meaning::Enum(_) => Ok(()),
        }
    }

    /// A line of one of the `doomed` types goes with that.
    pub fn delete_line(&mut self, line: Meaning, doomed: &BTreeSet<&str>) -> Outcome<()> {
        let name = |ty| self.schema.name(ty);
        match line {
            Meaning::Extends { child: ty, .. }
            | Meaning::Contains { owner: ty, .. }
            | Meaning::End { owner: ty, .. }
                if doomed.contains(name(ty)) =>
            {
                Ok(())
            }
            Meaning::Extends { child, parent } => {
                let parent = name(parent);
                self.revise(child, |it| {
                    [&mut it.supers, &mut it.redefines].into_iter().for_each(|list| list.retain(|name| name != parent))
                })
            }
            Meaning::Contains { owner, content } => {
                let content = name(content);
                self.revise(owner, |it| it.forget_content(content))
            }
            // A role's last line is the role itself, as far as this omniedge type goes.
            Meaning::End { owner, role, .. }
                if self.schema.kind(owner) == Kind::Omniedge && self.schema.decl(role).targets.len() <= 1 =>
            {
                let role = name(role);
                self.revise(owner, |it| it.members.retain(|member| member.0 != role))
            }
            Meaning::End { owner, role, target } => {
                let target = name(target);
                self.revise(line.ty().unwrap_or(owner), |it| {
                    if role == TypeId::SOURCE { &mut it.sources } else { &mut it.members }
                        .retain(|member| member.0 != target);
                })
            }
            Meaning::Type(_) | Meaning::Enum(_) => Ok(()),
        }
    }

    fn declare_role(&mut self, target: &str) -> Outcome<String> {
        self.declare("role", &format!("{target}End"), &format!(" ({});", print_name(target)))
    }
}
