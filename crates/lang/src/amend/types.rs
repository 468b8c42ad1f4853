//! Edits within the declaration of one type.

use alloc::{format, string::String, vec, vec::Vec};

use crate::edit::Edit;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, TypeDecl};
use crate::{Document, print_name};

/// In the order in which they are usually written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clause {
    Extends,
    Redefines,
    /// Roles, targets or sides, in parentheses.
    Members,
    Level,
    Contains,
    Ports,
    Shaped,
}

impl Clause {
    fn of(text: &str) -> Option<Self> {
        let starts = ["extends", "redefines", "(", "level", "contains", "ports", "shaped"];
        let all =
            [Self::Extends, Self::Redefines, Self::Members, Self::Level, Self::Contains, Self::Ports, Self::Shaped];
        starts.iter().position(|start| text.starts_with(start)).map(|index| all[index])
    }
}

impl Document {
    /// The attributes that one of the model's own types declares: each one's name, and its default as it is written.
    #[doc(hidden)]
    pub fn written_defaults(&self, ty: &str) -> Vec<(String, String)> {
        let (Ok(ItemKind::Type(decl)), sources) = (self.own_type(ty).map(|item| &item.kind), &self.loaded.sources)
        else {
            return Vec::new();
        };
        let defaults = decl.attributes.iter().filter_map(|(name, _, default)| Some((name, default.as_ref()?)));
        defaults.map(|(name, default)| (sources.name(*name).into(), sources.text(default.span).into())).collect()
    }

    /// What follows `shaped` in the declaration of one of the model's own types.
    #[doc(hidden)]
    pub fn written_shape(&self, ty: &str) -> String {
        let Ok(ItemKind::Type(decl)) = self.own_type(ty).map(|item| &item.kind) else { return String::new() };
        decl.shapes.iter().map(|shape| self.loaded.sources.text(shape.span)).collect::<Vec<_>>().join(" shaped ")
    }

    /// As they are written.
    #[doc(hidden)]
    pub fn shape_names(&self) -> Vec<String> {
        self.program.shapes.names().iter().map(|name| print_name(name)).collect()
    }

    pub(super) fn modifier_edits(&self, item: &Item, word: &str, is_set: bool) -> Vec<Edit> {
        let (ItemKind::Type(decl), text) = (&item.kind, self.text(item.span)) else { return Vec::new() };
        let written: Vec<Span> =
            decl.spans.modifiers.iter().copied().filter(|&span| text.slice(span) == word).collect();
        match is_set {
            true if written.is_empty() => vec![Edit::new(item.span.before(), format!("{word} "))],
            true => Vec::new(),
            false => written.into_iter().map(|span| Edit::new(text.with_blanks_after(span), String::new())).collect(),
        }
    }

    pub(super) fn clause_edits(&self, item: &Item, clause: Clause, mut new: Option<&str>) -> Vec<Edit> {
        let (ItemKind::Type(decl), text) = (&item.kind, self.text(item.span)) else { return Vec::new() };
        let kind = |span: Span| Clause::of(text.slice(span));
        let written = decl.spans.clauses.iter().filter(|&&span| kind(span) == Some(clause));
        let replace = |&span: &Span| match new.take() {
            Some(new) => text.replacing(span, new),
            None => text.replacing(text.with_blanks_before(span), ""),
        };
        let mut edits: Vec<Edit> = written.map(replace).collect();
        let earlier = decl.spans.clauses.iter().take_while(|&&span| kind(span).is_some_and(|other| other < clause));
        edits.extend(new.map(|new| Edit::new(earlier.last().unwrap_or(&decl.name.0).after(), format!(" {new}"))));
        edits
    }

    pub(super) fn attribute_edits(&self, item: &Item, name: &str, new: Option<&str>) -> Vec<Edit> {
        let (ItemKind::Type(decl), text) = (&item.kind, self.text(item.span)) else { return Vec::new() };
        let index = decl.attributes.iter().position(|attribute| self.is_called(attribute.0, name));
        let entry = |new: &str| format!("{} : {new};", print_name(name));
        let edit = match (index, new, decl.spans.braces) {
            (Some(index), Some(new), _) => {
                text.replacing(decl.attributes[index].1.name.0.to(decl.spans.attributes[index]), new)
            }
            (Some(_), None, Some(braces)) if decl.attributes.len() == 1 && text.comments_in(braces).is_empty() => {
                Edit::new(text.with_blanks_before(braces).to(item.span), ";".into())
            }
            (Some(index), None, _) => text.removal(text.with_semicolon(decl.spans.attributes[index])),
            (None, Some(new), Some(braces)) => {
                text.entry_addition(braces, decl.spans.attributes.last().copied(), &entry(new))
            }
            (None, Some(new), None) => text.replacing(head_end(decl).to(item.span), &format!(" {{ {} }}", entry(new))),
            (None, None, _) => return Vec::new(),
        };
        vec![edit]
    }

    /// The literals that start or end both lists keep their text.
    pub(super) fn literal_edits(&self, item: &Item, names: &[String]) -> Vec<Edit> {
        let (ItemKind::Enum(name, old), text) = (&item.kind, self.text(item.span)) else { return Vec::new() };
        let kept = old.iter().zip(names).take_while(|(old, new)| self.is_called(**old, new)).count();
        let (gone, come) = (&old[kept..], &names[kept..]);
        let tail = gone.iter().rev().zip(come.iter().rev()).take_while(|(old, new)| self.is_called(**old, new)).count();
        let come = come[..come.len() - tail].iter().map(|name| print_name(name));
        let edit = match (old[..kept].last(), old.last().filter(|_| tail == 0), old.first()) {
            (Some(before), last, _) => {
                let until = last.unwrap_or(&old[old.len() - tail - 1]);
                text.replacing(
                    before.0.after().to(until.0),
                    &come.flat_map(|name| [", ".into(), name]).collect::<String>(),
                )
            }
            (None, None, Some(first)) => {
                let span = first.0.before().to(old[old.len() - tail].0.before());
                text.replacing(span, &come.flat_map(|name| [name, ", ".into()]).collect::<String>())
            }
            _ => {
                text.replacing(name.0.after().to(item.span), &format!(" {{ {} }}", come.collect::<Vec<_>>().join(", ")))
            }
        };
        vec![edit]
    }
}

fn head_end(decl: &TypeDecl) -> Span {
    decl.spans.clauses.last().unwrap_or(&decl.name.0).after()
}
