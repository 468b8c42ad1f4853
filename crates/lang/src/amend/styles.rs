//! Edits of a type's own style.

use alloc::{format, string::String, vec, vec::Vec};

use crate::edit::Edit;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, Name, StyleLine};
use crate::{Document, print_name};

impl Document {
    /// What the model's own styles for this type alone set outside any `if`: each property, and its value as it is written.
    #[doc(hidden)]
    pub fn written_style(&self, ty: &str) -> Vec<(String, String)> {
        let sources = &self.loaded.sources;
        let settings = self.own_styles(ty).flat_map(|(_, _, lines)| lines.iter().filter_map(setting));
        settings.map(|(name, value)| (sources.name(name).into(), sources.text(value).into())).collect()
    }

    pub(super) fn style_edits(&self, ty: &str, property: &str, value: Option<&str>) -> Vec<Edit> {
        let styles: Vec<_> = self.own_styles(ty).collect();
        let mut edits = Vec::new();
        for &(item, _, lines) in &styles {
            let text = self.text(item.span);
            let written = lines.iter().filter_map(setting).filter(|(name, _)| self.is_called(*name, property));
            edits.extend(written.map(|(name, old)| match value {
                Some(value) => text.replacing(old, value),
                None if lines.len() == 1 => self.removal(item),
                None => text.removal(text.with_semicolon(name.0.to(old))),
            }));
        }
        let Some(value) = value.filter(|_| edits.is_empty()) else { return edits };
        let line = format!("{property} = {value};");
        let block = format!("style {} {{ {line} }}", print_name(ty));
        vec![match (styles.first(), self.own_type(ty)) {
            (Some(&(item, name, lines)), _) => {
                // Before the first `if`, which is to win over it.
                let last = lines.iter().map_while(setting).last().map(|(name, value)| name.0.to(value));
                self.text(item.span).entry_addition(name.0.after().to(item.span), last, &line)
            }
            (None, Ok(item)) => self.text(item.span).addition_after(item.span, &[block]),
            (None, Err(_)) => self.declaration_edit(&block),
        }]
    }

    /// Takes a type out of every style.
    pub(super) fn style_removals(&self, ty: &str) -> Vec<Edit> {
        let removal = |item: &Item| {
            let ItemKind::Style(types, _) = &item.kind else { return None };
            let index = types.iter().position(|&name| self.is_called(name, ty))?;
            let span = match (types[..index].last(), types.get(index + 1)) {
                (None, None) => return Some(self.removal(item)),
                (Some(before), _) => before.0.after().to(types[index].0),
                (None, Some(after)) => types[index].0.to(after.0.before()),
            };
            Some(self.text(span).replacing(span, ""))
        };
        self.own_items().into_iter().filter_map(removal).collect()
    }

    pub(super) fn own_styles<'a>(&'a self, ty: &'a str) -> impl Iterator<Item = (&'a Item, Name, &'a [StyleLine])> {
        self.own_items().into_iter().filter_map(move |item| match &item.kind {
            ItemKind::Style(types, lines) if types.len() == 1 && self.is_called(types[0], ty) => {
                Some((item, types[0], &lines[..]))
            }
            _ => None,
        })
    }
}

fn setting(line: &StyleLine) -> Option<(Name, Span)> {
    if let StyleLine::Set(name, value) = line { Some((*name, value.span)) } else { None }
}
