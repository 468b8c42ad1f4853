//! Renaming. The result is checked and indexed again, and every name in it must mean what it meant before.

use alloc::{format, string::String, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{Entry, Index, Symbol};
use crate::source::Span;
use crate::syntax::literal::{is_identifier, write_quoted};
use crate::{File, Severity};

impl Index {
    /// See [`Document::rename`](crate::Document::rename).
    pub fn rename(&self, symbol: &Symbol, new_name: &str) -> Result<Vec<File>, String> {
        self.check_renamable(symbol)?;
        if new_name.trim().is_empty() {
            return Err("a name cannot be empty".into());
        } else if new_name == symbol.name() {
            return Ok(self.document.files().cloned().collect());
        } else if let Some(holder) = self.holder(symbol, new_name) {
            return Err(format!("there is {holder} `{new_name}` already"));
        }
        let spans: Vec<Span> = self.entries_of(symbol).map(|entry| entry.span).collect();
        let attempt = |in_backticks| {
            let files = self.respelled(&spans, new_name, in_backticks);
            self.check_same(&Self::of(|uses| self.document.reload_noting(&files, uses)), new_name).map(|()| files)
        };
        // A word such as `true` or `level` is a keyword in some places.
        if is_identifier(new_name) {
            attempt(false).or_else(|why| attempt(true).map_err(|_| why))
        } else {
            attempt(true)
        }
    }

    /// Why the symbol can have no other name at all.
    pub fn check_renamable(&self, symbol: &Symbol) -> Result<(), String> {
        let (name, graph) = (symbol.name(), &self.document.whole);
        let entries: Vec<&Entry> = self.entries_of(symbol).collect();
        if !self.document.is_editable() {
            return Err("the text has errors, so some mentions might be missed; fix them first".into());
        } else if let Some(entry) = entries.iter().find(|entry| self.is_built_in(entry.span)) {
            let language = self.file(entry.span).name().trim_matches(['<', '>']);
            return Err(format!("`{name}` belongs to the built-in language `{language}`"));
        }
        let problem = match symbol {
            Symbol::Type(_) if graph.schema().type_named(name).is_some_and(|ty| ty.is_built_in()) => "is built in",
            _ if entries.is_empty() => "is named nowhere in the model",
            Symbol::Part(_) if !graph.parts().any(|part| graph.part_name(part) == name) => "is an absent part",
            Symbol::Callable(_) if !entries.iter().any(|entry| entry.is_definition) => {
                "is a bare `pattern`; give it a name with `rule name { … }`"
            }
            _ => return self.check_unshared(&entries),
        };
        Err(format!("`{name}` {problem}"))
    }

    /// In a style for several types, one name may stand for an attribute of each.
    fn check_unshared(&self, entries: &[&Entry]) -> Result<(), String> {
        let spans: HashSet<Span> = entries.iter().map(|entry| entry.span).collect();
        let is_other = |entry: &&Entry| spans.contains(&entry.span) && entry.symbol != entries[0].symbol;
        self.entries.iter().find(is_other).map_or(Ok(()), |other| {
            let (name, place) = (other.symbol.name(), self.place(other.span));
            Err(format!("the style at {place} uses `{name}` for another type too; give each type its own style first"))
        })
    }

    /// What has the name already, among the symbol's like.
    fn holder(&self, symbol: &Symbol, name: &str) -> Option<&'static str> {
        let (graph, schema) = (&self.document.whole, self.document.whole.schema());
        let is_named = |other: Symbol| self.entries_of(&other).any(|entry| entry.is_definition);
        let (holder, is_taken) = match symbol {
            Symbol::Type(_) | Symbol::Enum(_) => {
                ("a type", schema.type_named(name).is_some() || schema.enum_named(name).is_some())
            }
            Symbol::Literal(owner, _) => ("a literal", is_named(Symbol::Literal(owner.clone(), name.into()))),
            Symbol::Attribute(ty, _) => ("an attribute", is_named(Symbol::Attribute(ty.clone(), name.into()))),
            Symbol::Port(owner, _) => ("a port", is_named(Symbol::Port(owner.clone(), name.into()))),
            Symbol::Element(_) => ("an element", graph.named(name).is_some()),
            Symbol::Callable(_) => ("a rule or a sequence", self.document.callees.find(name).is_some()),
            Symbol::Forbid(_) => ("a `forbid`", is_named(Symbol::Forbid(name.into()))),
            Symbol::Shape(_) => ("a shape", is_named(Symbol::Shape(name.into()))),
            Symbol::Part(_) => ("a part", is_named(Symbol::Part(name.into()))),
            Symbol::Graph(_) => ("a graph", is_named(Symbol::Graph(name.into()))),
            Symbol::OpenAttribute(_) | Symbol::Variable(..) => return None,
        };
        is_taken.then_some(holder)
    }

    fn respelled(&self, spans: &[Span], name: &str, in_backticks: bool) -> Vec<File> {
        let respell = |index: usize| {
            let file = &self.document.loaded.sources.files[index];
            let (old, mut text, mut done) = (file.text(), String::new(), 0);
            for span in spans.iter().filter(|span| span.file as usize == index) {
                text.push_str(&old[done..span.range().start]);
                if old[span.range()].starts_with('"') {
                    write_quoted(&mut text, '"', name);
                } else if in_backticks {
                    write_quoted(&mut text, '`', name);
                } else {
                    text.push_str(name);
                }
                done = span.range().end;
            }
            if done == 0 { file.clone() } else { File::new(file.name(), text + &old[done..]) }
        };
        self.document.own_files().map(respell).collect()
    }

    /// The two must have their names in the same order, and group them alike.
    fn check_same(&self, renamed: &Self, name: &str) -> Result<(), String> {
        let errors = |index: &Self| {
            Vec::from_iter(index.document.diagnostics().iter().filter(|it| it.severity == Severity::Error).cloned())
        };
        let (before, after) = (errors(self), errors(renamed));
        if !before.is_empty() && after.len() <= before.len() && renamed.document.is_editable() {
            // What was unknown may well be meant by the new name.
            return Ok(());
        } else if let Some(error) =
            after.iter().find(|error| !before.iter().any(|known| known.message == error.message)).or(after.last())
        {
            return Err(format!("that would be an error at {}:{}: {}", error.file.name(), error.line, error.message));
        }
        let (old, new) = (self.grouping(), renamed.grouping());
        if old == new {
            return Ok(());
        }
        let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let place = self.entries.get(same).or(self.entries.last()).map(|entry| self.place(entry.span));
        Err(format!("`{name}` means something else already, near {}", place.unwrap_or_default()))
    }

    /// For each entry, the first that has its symbol.
    fn grouping(&self) -> Vec<usize> {
        let mut firsts = HashMap::new();
        self.entries.iter().enumerate().map(|(at, entry)| *firsts.entry(&entry.symbol).or_insert(at)).collect()
    }

    fn place(&self, span: Span) -> String {
        let file = self.file(span);
        format!("{}:{}", file.name(), 1 + file.text()[..span.start as usize].matches('\n').count())
    }
}
