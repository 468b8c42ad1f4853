//! A name's declaration: where it is, and what it says.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use omnigraph_graph::{Direction, Kind};

use super::Hover;
use crate::edit::Text;
use crate::lower::top_items;
use crate::source::Span;
use crate::symbols::{declarations, item_around};
use crate::syntax::{Item, ItemKind, Part, PartHome, words};
use crate::{File, Index, Symbol, print_name};

/// A longer declaration is cut short.
const MOST_LINES: usize = 12;
const MOST_BYTES: usize = 1200;

impl Index {
    /// Where the name at this byte is declared; for a path or a language, the start of its file.
    pub fn definition(&self, file: &str, offset: usize) -> Option<(File, Range<usize>)> {
        let span = match self.symbol_at(file, offset) {
            Some((symbol, _)) => self.defining_span(symbol)?,
            None => self.file_named_at(file, offset)?.1,
        };
        Some((self.file(span).clone(), span.range()))
    }

    pub fn hover(&self, file: &str, offset: usize) -> Option<Hover> {
        let Some((symbol, range)) = self.symbol_at(file, offset) else { return self.hover_over_path(file, offset) };
        let span = self.defining_span(symbol);
        let (code, extent) = self.declaration(symbol, span)?;
        let own_comment = extent.map(|extent| self.comment(extent)).filter(|comment| !comment.is_empty());
        let language = span.filter(|&span| self.is_built_in(span)).map(|span| self.file(span).name());
        let language = language.map(|name| format!("From the built-in language `{}`.", name.trim_matches(['<', '>'])));
        let origin: Vec<String> = self.owner(symbol, span.is_some()).into_iter().chain(language).collect();
        Some(Hover {
            range,
            code: shortened(&code),
            comment: own_comment.unwrap_or_default(),
            origin: origin.join(" "),
        })
    }

    fn hover_over_path(&self, file: &str, offset: usize) -> Option<Hover> {
        let (name, start) = self.file_named_at(file, offset)?;
        let lines = self.file(start).text().lines().map_while(|line| line.strip_prefix("//"));
        let comment = lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        let origin = if self.is_built_in(start) { "A built-in language." } else { "" };
        let code = self.file(start).name().trim_matches(['<', '>']).into();
        Some(Hover { range: name.range(), code, comment: shortened(&comment), origin: origin.into() })
    }

    fn defining_span(&self, symbol: &Symbol) -> Option<Span> {
        let definitions: Vec<Span> = self.entries_of(symbol).filter(|it| it.is_definition).map(|it| it.span).collect();
        // A subtype may declare an attribute again, and may come first.
        let items = declarations(&self.document);
        let introduces = |span: &&Span| match (symbol, item_around(&items, **span).map(|item| &item.kind)) {
            (Symbol::Attribute(owner, _) | Symbol::Port(owner, _), Some(ItemKind::Type(decl))) => {
                self.document.loaded.sources.name(decl.name) == **owner
            }
            _ => true,
        };
        definitions.iter().find(introduces).or(definitions.first()).copied()
    }

    /// The path or the name of a language at this byte, and the start of the file that it leads to.
    fn file_named_at(&self, file: &str, offset: usize) -> Option<(Span, Span)> {
        let loaded = &self.document.loaded;
        let named = |item: &Item| match &item.kind {
            ItemKind::UseBuiltIn(name) => {
                Some((name.0, self.file_number(&format!("<{}>", loaded.sources.name(*name)))?))
            }
            ItemKind::UseFile(path) => Some((path.0, *loaded.targets.get(&path.0)? as u32)),
            ItemKind::Part(part) => match **part {
                Part { home: PartHome::Elsewhere(path), .. } => Some((path.0, *loaded.targets.get(&path.0)? as u32)),
                _ => None,
            },
            _ => None,
        };
        let mut paths = top_items([&loaded.trees[self.file_number(file)? as usize]]).into_iter().filter_map(named);
        let (name, file) = paths.find(|(name, _)| (name.start as usize..=name.end as usize).contains(&offset))?;
        Some((name, Span { file, start: 0, end: 0 }))
    }

    /// As code, and the text that its comment stands at.
    fn declaration(&self, symbol: &Symbol, span: Option<Span>) -> Option<(String, Option<Span>)> {
        let (graph, sources) = (&self.document.whole, &self.document.loaded.sources);
        let (schema, name) = (graph.schema(), print_name(symbol.name()));
        let item = span.and_then(|span| item_around(&declarations(&self.document), span));
        let code = match (symbol, item) {
            (
                Symbol::Type(_) | Symbol::Enum(_) | Symbol::Callable(_) | Symbol::Forbid(_) | Symbol::Shape(_),
                Some(item),
            ) => {
                let end = match &item.kind {
                    ItemKind::Rule(_) | ItemKind::Forbid(_) => self.until(span?, &["{"]),
                    _ => item.span,
                };
                return Some((sources.text(item.span.to(end)).into(), Some(item.span)));
            }
            (Symbol::Attribute(..), _) => {
                let extent = self.until(span?, &[";", "}"]);
                let closed = Span { end: extent.end + 1, ..extent };
                let has_semicolon = self.file(extent).text().get(closed.range()).is_some_and(|it| it.ends_with(';'));
                return Some((sources.text(extent).into(), Some(if has_semicolon { closed } else { extent })));
            }
            (Symbol::Type(ty), None) => match schema.kind(schema.type_named(ty)?) {
                Kind::Graph => format!("graph type {name}"),
                kind => format!("{} {name}", kind.keyword()),
            },
            (Symbol::Element(element), _) => format!("{name}: {}", print_name(graph.type_name(graph.named(element)?))),
            (Symbol::Variable(..), _) => {
                sources.text(self.until(span?, &[";", ",", "(", ")", "[", "]", "{", "}", "|", "-", "="])).into()
            }
            (Symbol::Literal(owner, _), _) => format!("{}.{name}", print_name(owner)),
            (Symbol::Port(owner, port), _) => {
                let fixed = schema.type_named(owner).and_then(|ty| schema.ports(ty).iter().find(|it| it.name == *port));
                let own =
                    || graph.port(graph.named(owner)?, port).map(|it| (graph.port_direction(it), graph.type_of(it)));
                let (direction, ty) = fixed.map(|port| (port.direction, port.ty)).or_else(own)?;
                let direction = match direction {
                    Direction::In => "in",
                    Direction::Out => "out",
                    Direction::None => "inout",
                };
                format!("{direction} {name}: {}", print_name(schema.name(ty)))
            }
            (Symbol::Part(_), _) => format!("part {name}"),
            (Symbol::Graph(_), _) => format!("graph {name}"),
            _ => name,
        };
        Some((code, span))
    }

    fn owner(&self, symbol: &Symbol, is_declared: bool) -> Option<String> {
        Some(match symbol {
            Symbol::Attribute(owner, _) => format!("An attribute of `{owner}`."),
            Symbol::Port(owner, _) => format!("A port of `{owner}`."),
            Symbol::OpenAttribute(_) => "An attribute that no type declares.".into(),
            Symbol::Variable(..) => "A variable.".into(),
            Symbol::Type(name) if !is_declared => match self.document.whole.schema().type_named(name)?.is_built_in() {
                true => "A built-in type. It takes any attribute.".into(),
                false => "A role that an open omniedge declares by using it.".into(),
            },
            _ => return None,
        })
    }

    /// From a name to the last token before any of these, outside the brackets that are not among them.
    fn until(&self, name: Span, stops: &[&str]) -> Span {
        let rest = &self.file(name).text()[name.start as usize..];
        let (mut depth, mut length) = (0usize, 0);
        for word in words(&rest[..rest.floor_char_boundary(2 * MOST_BYTES)]).0 {
            match word.text {
                stop if depth == 0 && stops.contains(&stop) => break,
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            length = word.start + word.text.len();
        }
        Span { end: name.start + length as u32, ..name }
    }

    /// The comments directly above a declaration, or else at the end of its line.
    fn comment(&self, extent: Span) -> String {
        let text = Text::new(&self.document.loaded, extent.file);
        let whole = text.with_comments(extent);
        let above = text.comments_in(whole.to(extent.before()));
        let comments = if above.is_empty() { text.comments_in(extent.after().to(whole)) } else { above };
        let lines = comments.iter().flat_map(|&comment| text.slice(comment).lines());
        let words: Vec<&str> = lines.flat_map(|line| line.trim().trim_matches(['/', '*']).split_whitespace()).collect();
        shortened(&words.join(" "))
    }
}

fn shortened(text: &str) -> String {
    let lines: usize = text.split_inclusive('\n').take(MOST_LINES).map(str::len).sum();
    match text.floor_char_boundary(lines.min(MOST_BYTES)) {
        end if end == text.len() => text.into(),
        end => format!("{}…", &text[..end]),
    }
}
