//! Small edits of a model's declarations, for changing its language without typing.
#![allow(missing_docs)]

mod placing;
mod styles;
mod types;

use alloc::{format, string::String, vec, vec::Vec};

use crate::edit::{Edit, Text};
use crate::lower::top_items;
use crate::source::Span;
use crate::syntax::{Item, ItemKind, Name};
use crate::{Document, File};
pub use types::Clause;

/// Names are bare, and all other text is as it is to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amendment {
    /// Adds a declaration after the types.
    Declare(String),
    /// Adds a rule after all else.
    AddRule(String),
    /// Adds `use …;`.
    Use(String),
    /// Removes a type or an enumeration, with its styles.
    RemoveType(String),
    RemoveRule(String),
    /// Sets or clears a word such as `abstract`.
    Modifier {
        ty: String,
        word: &'static str,
        is_set: bool,
    },
    /// Sets or removes a whole clause.
    Clause {
        ty: String,
        clause: Clause,
        text: Option<String>,
    },
    /// Sets what follows an attribute's colon, or removes the attribute.
    Attribute {
        ty: String,
        name: String,
        text: Option<String>,
    },
    Literals {
        ty: String,
        names: Vec<String>,
    },
    /// Sets or removes what a type's own style says, outside any `if`, of one property.
    Style {
        ty: String,
        property: String,
        value: Option<String>,
    },
}

impl Document {
    /// The model's files with this change. It needs no more than sound syntax, and does not check the result.
    #[doc(hidden)]
    pub fn amended(&self, amendment: &Amendment) -> Result<Vec<File>, String> {
        let edits = match amendment {
            Amendment::Declare(text) => vec![self.declaration_edit(text)],
            Amendment::AddRule(text) => vec![self.rule_edit(text)],
            Amendment::Use(what) => vec![self.use_edit(what)],
            Amendment::RemoveType(ty) => {
                let mut edits = self.style_removals(ty);
                edits.push(self.removal(self.own_type(ty)?));
                edits
            }
            Amendment::RemoveRule(name) => vec![self.removal(self.own_rule(name)?)],
            Amendment::Modifier { ty, word, is_set } => self.modifier_edits(self.own_type(ty)?, word, *is_set),
            Amendment::Clause { ty, clause, text } => self.clause_edits(self.own_type(ty)?, *clause, text.as_deref()),
            Amendment::Attribute { ty, name, text } => self.attribute_edits(self.own_type(ty)?, name, text.as_deref()),
            Amendment::Literals { ty, names } => self.literal_edits(self.own_type(ty)?, names),
            Amendment::Style { ty, property, value } => self.style_edits(ty, property, value.as_deref()),
        };
        Ok(self.with_edits(edits))
    }

    /// Whether one of the model's own files declares this type or enumeration.
    #[doc(hidden)]
    pub fn declares(&self, ty: &str) -> bool {
        self.own_type(ty).is_ok()
    }

    /// Whether the model, or a language that it uses, brings in this built-in language.
    #[doc(hidden)]
    pub fn uses_built_in(&self, language: &str) -> bool {
        top_items(&self.loaded.trees)
            .into_iter()
            .any(|item| matches!(item.kind, ItemKind::UseBuiltIn(name) if self.text(name.0).slice(name.0) == language))
    }

    /// The file and the bytes of the declaration of one of the model's own types.
    #[doc(hidden)]
    pub fn locate_type(&self, ty: &str) -> Option<(&File, core::ops::Range<usize>)> {
        let span = self.own_type(ty).ok()?.span;
        Some((&self.loaded.sources.files[span.file as usize], span.range()))
    }

    /// The declaration of one of the model's own types and its styles, under another name.
    #[doc(hidden)]
    pub fn copy_of_type(&self, ty: &str, name: &str) -> Result<String, String> {
        let renamed = |item: &Item, old: Name| {
            self.text(item.span).edited(item.span, vec![Edit::new(old.0, crate::print_name(name))])
        };
        let item = self.own_type(ty)?;
        let styles = self.own_styles(ty).map(|(item, old, _)| renamed(item, old));
        Ok(type_name(item).map(|old| renamed(item, old)).into_iter().chain(styles).collect::<Vec<_>>().join("\n"))
    }

    fn own_items(&self) -> Vec<&Item> {
        top_items(self.own_files().map(|index| &self.loaded.trees[index]))
    }

    fn own_type(&self, ty: &str) -> Result<&Item, String> {
        let found =
            self.own_items().into_iter().find(|item| type_name(item).is_some_and(|name| self.is_called(name, ty)));
        found.ok_or_else(|| format!("`{ty}` is not declared in this model's own files, so it cannot be changed. A type of your own can extend it"))
    }

    fn own_rule(&self, rule: &str) -> Result<&Item, String> {
        let is_it = |item: &&Item| match &item.kind {
            ItemKind::Rule(own) => own.name.map_or(rule == "main", |name| self.is_called(name, rule)),
            ItemKind::Sequence(own) => self.is_called(own.name, rule),
            _ => false,
        };
        self.own_items()
            .into_iter()
            .find(is_it)
            .ok_or_else(|| format!("`{rule}` is not declared in this model's own files"))
    }

    /// Comments stay, since they may be about more than this one declaration.
    fn removal(&self, item: &Item) -> Edit {
        let text = self.text(item.span);
        let comments: Vec<String> =
            text.comments_in(item.span).iter().map(|&comment| text.slice(comment).into()).collect();
        if comments.is_empty() { text.removal_with_gap(item.span) } else { text.replacement(item.span, &comments) }
    }

    fn is_called(&self, written: Name, name: &str) -> bool {
        self.loaded.sources.name(written) == name
    }

    fn text(&self, span: Span) -> Text<'_> {
        Text::new(&self.loaded, span.file)
    }
}

fn type_name(item: &Item) -> Option<Name> {
    match &item.kind {
        ItemKind::Type(decl) => Some(decl.name),
        ItemKind::Enum(name, _) => Some(*name),
        _ => None,
    }
}
