//! What the inspector sets on a type.

use omnigraph_graph::{Kind, TypeId};
use omnigraph_lang::{Amendment, Clause, Symbol, print_name, print_value};

use super::declared::read_count;
use super::language::Revision;
use super::{Declared, Outcome, require_no_new_errors};
use crate::pictures::{Meaning, spell_count};
use crate::session::forms::attribute_rows;
use crate::session::{Input, Key};

impl Revision<'_> {
    pub fn set(&mut self, meaning: Meaning, key: &Key, input: &Input) -> Outcome<()> {
        let name = meaning.name(self.schema).ok_or("that line has no properties")?;
        let (text, rows) = (input.text().trim(), input.rows());
        let names = || {
            rows.iter().filter_map(|row| row.first().cloned()).filter(|name| !name.is_empty()).collect::<Vec<String>>()
        };
        self.subject = Some(name.into());
        let ty = match (meaning, key) {
            (_, Key::Name) => return self.rename(meaning, text),
            (Meaning::Enum(id), _) => return self.set_literals(name, &self.schema.enum_type(id).literals, names()),
            _ => meaning.ty().ok_or("that is no type")?,
        };
        let modifier = |word, is_set| Amendment::Modifier { ty: name.into(), word, is_set };
        match key {
            Key::Modifier(word) => self.amend(&modifier(word, *input == Input::Flag(true))),
            Key::Direction(_) => {
                ["in", "out"].into_iter().try_for_each(|word| self.amend(&modifier(word, text == word)))
            }
            Key::Undirected => self.revise(ty, |it| it.is_undirected = *input == Input::Flag(true)),
            Key::Supers => self.revise(ty, |it| it.supers = names()),
            Key::Redefines => self.revise(ty, |it| it.redefines = names()),
            Key::Contains => self.revise(ty, |it| it.contains = Some(names()).filter(|names| !names.is_empty())),
            Key::Sources | Key::Members => self.set_members(ty, *key == Key::Sources, &rows),
            Key::Level => {
                let text = read_count(text)?.map(|levels| format!("level {}", spell_count(levels)));
                self.amend(&Amendment::Clause { ty: name.into(), clause: Clause::Level, text })
            }
            Key::Shape => {
                let text = Some(format!("shaped {text}")).filter(|_| !text.is_empty());
                self.amend(&Amendment::Clause { ty: name.into(), clause: Clause::Shaped, text })
            }
            Key::Ports => self.set_ports(ty, &rows),
            Key::Attributes => self.set_attributes(ty, &rows),
            Key::Style(property) => {
                // A role that only its use declares would go with its last end, and leave this style behind.
                if self.schema.kind(ty) == Kind::Role
                    && self.schema.decl(ty).open
                    && !ty.is_built_in()
                    && !self.model.document.declares(name)
                {
                    self.amend(&Amendment::Declare(format!("open role {};", print_name(name))))?;
                }
                let value = if text.starts_with('#') {
                    Some(format!("{text:?}"))
                } else {
                    Some(text.into()).filter(|_| !text.is_empty())
                };
                self.amend(&Amendment::Style { ty: name.into(), property: property.clone(), value })?;
                require_no_new_errors(self.before, &self.model)
            }
            _ => Err("a type has no such property".into()),
        }
    }

    fn set_literals(&mut self, ty: &str, old: &[String], names: Vec<String>) -> Outcome<()> {
        match renaming(old, &names) {
            Some([old, new]) => self.rename_symbol(&Symbol::Literal(ty.into(), old.into()), new),
            None if names.is_empty() => Err("an enumeration needs a literal".into()),
            None => self.amend(&Amendment::Literals { ty: ty.into(), names }),
        }
    }

    /// A role that there is not is declared by this.
    fn set_members(&mut self, ty: TypeId, is_source: bool, rows: &[Vec<String>]) -> Outcome<()> {
        let (usual, mut members) = (Declared::of(self.schema, ty).usual_count(), Vec::new());
        for [name, count] in cells(rows) {
            let is_new =
                self.schema.kind(ty) == Kind::Omniedge && self.model.graph().schema().type_named(&name).is_none();
            let name = if is_new { self.declare("role", &name, ";")? } else { name };
            members.push((name, read_count(&count)?.unwrap_or(usual)));
        }
        self.wants_name = false;
        self.revise(ty, |it| *if is_source { &mut it.sources } else { &mut it.members } = members)
    }

    fn set_ports(&mut self, ty: TypeId, rows: &[Vec<String>]) -> Outcome<()> {
        let (declared, ports) = (Declared::of(self.schema, ty), cells::<3>(rows));
        match renaming(&first_cells(&declared.ports), &first_cells(&ports)) {
            Some([old, new]) => self.rename_symbol(&Symbol::Port(declared.name, old.into()), new),
            None => self.revise(ty, |it| it.ports = ports),
        }
    }

    fn set_attributes(&mut self, ty: TypeId, rows: &[Vec<String>]) -> Outcome<()> {
        let (owner, old, new) = (self.schema.name(ty), attribute_rows(self.before, ty), cells::<3>(rows));
        let (old_names, new_names) = (first_cells(&old), first_cells(&new));
        if let Some(twice) = new_names.iter().enumerate().find(|(index, name)| new_names[..*index].contains(name)) {
            return Err(format!("`{owner}` has an attribute `{}` already", twice.1).into());
        } else if let Some([old, new]) = renaming(&old_names, &new_names) {
            return self.rename_symbol(&Symbol::Attribute(owner.into(), old.into()), new);
        }
        let amendment = |name: &String, text| Amendment::Attribute { ty: owner.into(), name: name.clone(), text };
        for gone in old_names.iter().filter(|name| !new_names.contains(name)) {
            self.amend(&amendment(gone, None))?;
        }
        for [name, ty, default] in new.iter().filter(|row| !old.contains(row)) {
            // The default of another type would be an error.
            let is_stale = old.iter().any(|row| row[0] == *name && row[1] != *ty && row[2] == *default);
            let default = match &**ty {
                _ if default.is_empty() || is_stale => String::new(),
                "string" | "locator" if !default.starts_with('"') => {
                    format!(" = {}", print_value(self.schema, &default.as_str().into(), true))
                }
                _ => format!(" = {default}"),
            };
            self.amend(&amendment(name, Some(format!("{ty}{default}"))))?;
        }
        Ok(())
    }
}

/// The rows that have a name in their first cell.
fn cells<const N: usize>(rows: &[Vec<String>]) -> Vec<[String; N]> {
    let whole = rows.iter().filter_map(|row| <[String; N]>::try_from(row.clone()).ok());
    whole.filter(|row| !row[0].is_empty()).collect()
}

fn first_cells<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    rows.iter().map(|row| row[0].clone()).collect()
}

/// The old and the new name, if two lists differ in just one.
fn renaming<'a>(old: &'a [String], new: &'a [String]) -> Option<[&'a str; 2]> {
    let mut differing = old.iter().zip(new).filter(|(old, new)| old != new);
    let (first, second) = (differing.next()?, differing.next());
    (second.is_none() && old.len() == new.len()).then_some([first.0, first.1])
}
