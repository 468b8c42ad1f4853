//! What fits at a position.

use alloc::vec::Vec;

use omnigraph_graph::{Discipline, Kind, TypeId, ValueType};
use omnigraph_style::{Flow, Method, Property, Takes, Word as _};

use super::choices::Choices;
use super::position::{COMMANDS, Frame, Holds, MODIFIERS, Position, Side, is_name};
use super::{CompletionKind, Completions};
use crate::lower::{ELEMENTS, TARGETS};
use crate::syntax::literal::unquote;
use crate::syntax::{DECLARING, Word, words};
use crate::{Document, File};

const KINDS: [Kind; 6] = [Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Role, Kind::Port, Kind::Graph];
const ITEMS: &[Kind] = &[Kind::Node, Kind::Omniedge, Kind::Edge, Kind::Role, Kind::Port];

impl Document {
    /// What may be typed at this byte of a text, which is or is about to be one of the model's files.
    #[doc(hidden)]
    pub fn complete(&self, text: &str, offset: usize) -> Completions {
        let offset = text.floor_char_boundary(offset);
        let nothing = Completions { start: offset, options: Vec::new() };
        if text.len() > File::MAX_SIZE {
            return nothing;
        }
        let (words, comments) = words(text);
        let is_in_comment = comments.iter().map(|comment| comment.range()).any(|range| {
            range.start < offset && (offset < range.end || (offset == range.end && !text[range].ends_with("*/")))
        });
        let later = words.partition_point(|word| word.start < offset);
        let touched = words[..later].last().filter(|word| word.start + word.text.len() >= offset);
        if is_in_comment || touched.is_some_and(|word| word.text.starts_with(|c: char| c == '"' || c.is_numeric())) {
            return nothing;
        }
        let typed = touched.filter(|word| is_name(word.text));
        let (start, before) = (typed.map_or(offset, |word| word.start), &words[..later - usize::from(typed.is_some())]);
        let starts_line = before.last().is_none_or(|last| text[last.start..start].contains('\n'));
        let position = Position::find(text, before, Word { text: "", start, starts_line }, &words[later..]);
        let mut completer = Completer { position, choices: Choices::new(self) };
        completer.complete();
        Completions { start, options: completer.choices.options }
    }
}

struct Completer<'d, 'w, 't> {
    position: Position<'w, 't>,
    choices: Choices<'d>,
}

impl<'w, 't> Completer<'_, 'w, 't> {
    fn complete(&mut self) {
        let (frame, last, end) = (self.position.frame(), self.position.back(1), self.position.words.len());
        if self.position.is_in_sequence(end) {
            return self.call();
        } else if let Some(keyword) = self.position.keyword(end) {
            return self.declaration(keyword);
        }
        match frame.holds {
            Holds::Declarations | Holds::Statements | Holds::Ends => self.statement(frame),
            Holds::Attributes if frame.entry == end || last == "%" => self.unset_attributes(frame),
            Holds::Ports if last == ":" => self.choices.types(&[Kind::Port]),
            Holds::Ports if frame.entry == end => self.choices.keywords(&["in", "out", "inout"]),
            Holds::Members if self.entry(frame).iter().any(|word| word.text == "=") => self.value(),
            Holds::Members | Holds::Parameters | Holds::Results if last == "<" => self.choices.value_types(),
            Holds::Members if matches!(last, ":" | ",") => self.choices.value_types(),
            Holds::Types(kinds) if matches!(last, "(" | "," | ">" | "-") => self.choices.types(kinds),
            Holds::Parameters if last == ":" => self.sorts(),
            Holds::Results if !is_name(last) => self.sorts(),
            Holds::Sections if self.position.words[frame.inside..].is_empty() => self.choices.keywords(&["pattern"]),
            Holds::Sections => self.choices.keywords(&["modify", "replace", "each"]),
            Holds::Variables if last == "." => self.ports(),
            Holds::Variables => self.variables(),
            Holds::Style if frame.entry == end => self.properties(frame),
            Holds::Attributes | Holds::Values | Holds::Style | Holds::Arguments => self.value(),
            Holds::Layout => self.layout(frame),
            _ => {}
        }
    }

    fn declaration(&mut self, keyword: &str) {
        let (last, kind) = (self.position.back(1), KINDS.into_iter().find(|kind| kind.keyword() == keyword));
        match (keyword, kind, last) {
            ("use", _, "use") => self.choices.languages(),
            ("discipline", _, "discipline") => {
                Discipline::ALL.iter().for_each(|discipline| self.choices.words(&[discipline.keyword()]));
            }
            ("style", _, "style" | ",") => self.choices.types(ITEMS),
            (_, _, "shaped") => self.choices.shapes(),
            ("rule", _, ":") => self.sorts(),
            ("rule", ..) if last != keyword => self.choices.keywords(&["shaped"]),
            ("in" | "out", ..) => self.choices.keywords(&["role"]),
            _ if MODIFIERS.contains(&keyword) => self.choices.keywords(&KINDS.map(Kind::keyword)),
            (_, Some(Kind::Edge), "extends" | ",") => self.choices.types(&[Kind::Edge, Kind::Omniedge]),
            (_, Some(kind), "extends" | "redefines" | ",") => self.choices.types(&[kind]),
            // A new name comes next.
            _ if last == keyword || last == "type" || last == "level" => {}
            (_, Some(Kind::Role), _) => self.choices.keywords(&["extends", "redefines"]),
            (_, Some(Kind::Port | Kind::Graph), _) => self.choices.keywords(&["extends"]),
            (_, Some(_), _) => self.choices.keywords(&["extends", "level", "contains", "ports", "shaped"]),
            _ => {}
        }
    }

    fn statement(&mut self, frame: Frame) {
        let back = [1, 2, 3, 4].map(|steps| self.position.back(steps));
        let (is_in_rule, entry) = (frame.side != Side::Graph, self.entry(frame));
        let awaits_role = match back {
            ["|", ..] | ["in" | "out" | ":", "|", ..] => true,
            [":", _, "|", _] | [":", _, "in" | "out", "|"] => is_in_rule,
            _ => false,
        };
        match back {
            _ if entry.is_empty() => self.start_of_statement(frame),
            _ if awaits_role && frame.holds == Holds::Ends => {
                self.choices.roles(self.subject(frame.owner), frame.side == Side::Pattern);
            }
            [":", ":", part, _] => {
                let graph = self.choices.graph;
                let part = graph.parts().find(|&known| graph.part_name(known) == unquote(part));
                self.choices.elements(|element| part.is_none_or(|part| graph.is_in_part(element, part)));
            }
            [":", _, "$", _] => self.choices.shapes(),
            ["$", ..] => self.graph_variables(),
            [":", "-", ..] => self.edge_types(frame, 2),
            [":", name, "-", _] if is_name(name) => self.edge_types(frame, 3),
            [":", ..] => self.element_types(frame),
            [".", ..] => self.ports(),
            ["as", ..] if entry[0].text == "graph" => self.choices.types(&[Kind::Graph]),
            [">" | "-" | "@" | "<", ..] => self.targets(frame),
            ["part" | "graph", ..] if entry.len() == 1 => {}
            ["layout", ..] if entry.len() == 1 => self.choices.keywords(&["types"]),
            _ if entry[0].text == "part" => self.choices.keywords(&["from"]),
            // The comma between ends is optional.
            _ if frame.holds == Holds::Ends => self.targets(frame),
            _ if frame.side == Side::Pattern => self.choices.keywords(&["exact", "level", "ports"]),
            _ => self.choices.keywords(&["level", "ports"]),
        }
    }

    fn start_of_statement(&mut self, frame: Frame) {
        self.targets(frame);
        match (frame.holds, frame.side) {
            (Holds::Declarations, _) => {
                self.choices.keywords(&DECLARING);
                self.choices.keywords(&["layout", "part", "ports", "pattern", "graph"]);
            }
            (Holds::Statements, Side::Graph) => self.choices.keywords(&["graph", "part"]),
            (Holds::Statements, _) if self.position.is_in_shape => self.choices.shapes(),
            (Holds::Statements, Side::Pattern) => self.choices.keywords(&["negative", "if", "hom", "return"]),
            (Holds::Statements, Side::Rewrite) => {
                self.choices.keywords(&COMMANDS);
                self.choices.keywords(&["eval", "return"]);
            }
            _ => {}
        }
    }

    fn targets(&mut self, frame: Frame) {
        if frame.side == Side::Graph {
            self.choices.elements(|_| true);
            self.choices.parts();
        } else {
            self.variables();
        }
    }

    /// Those that the owner may contain come first, and so do those that the omniedge may point at.
    fn element_types(&mut self, frame: Frame) {
        let (schema, is_pattern) = (self.choices.schema, frame.side == Side::Pattern);
        let lineage = self.subject(frame.owner).map(|owner| schema.ancestors(owner)).unwrap_or_default();
        let decls = lineage.iter().map(|&ty| schema.decl(ty));
        let wanted: Vec<TypeId> = if frame.holds == Holds::Ends {
            decls.flat_map(|decl| &decl.roles).flat_map(|role| &schema.decl(role.ty).targets).map(|it| it.ty).collect()
        } else {
            decls.flat_map(|decl| decl.contains.iter().flatten()).copied().collect()
        };
        self.choices.types_that(
            if is_pattern { TARGETS } else { &ELEMENTS[..2] },
            |ty| is_pattern || !schema.decl(ty).is_abstract,
            |ty| wanted.is_empty() || wanted.iter().any(|&wanted| schema.is_a(ty, wanted)),
        );
    }

    /// Those come first that may start at what stands before the dash, so many tokens back.
    fn edge_types(&mut self, frame: Frame, dash: usize) {
        let (schema, before) = (self.choices.schema, self.position.words.len().checked_sub(dash + 1));
        let source = self.subject(before);
        let admits_source = |edge: TypeId| {
            let allowed = &schema.decl(edge).sources;
            allowed.is_empty() || source.is_none_or(|source| allowed.iter().any(|it| schema.is_a(source, it.ty)))
        };
        self.choices.types_that(
            &[Kind::Edge],
            |ty| frame.side == Side::Pattern || !schema.decl(ty).is_abstract,
            |ty| schema.is_undirected(ty) || schema.ancestors(ty).into_iter().all(admits_source),
        );
    }

    fn ports(&mut self) {
        let (owner, is_in_graph) = (self.position.back(2), self.position.frame().side == Side::Graph);
        match (self.choices.graph.named(&unquote(owner)).filter(|_| is_in_graph), self.type_of(owner)) {
            (Some(element), _) => self.choices.ports_of(element),
            (None, Some(ty)) => self.choices.ports_of_type(ty),
            (None, None) => {}
        }
    }

    fn unset_attributes(&mut self, frame: Frame) {
        let Some(ty) = self.subject(frame.owner) else { return };
        let pairs = || self.position.words[frame.inside..].windows(2);
        let is_unset = |name: &str| !pairs().any(|pair| pair[1].text == "=" && unquote(pair[0].text) == name);
        self.choices.attributes(ty, "=", is_unset);
    }

    fn properties(&mut self, frame: Frame) {
        let kind = self.subject(frame.owner).map(|ty| self.choices.schema.kind(ty));
        for (property, name) in Property::ALL.iter().zip(Property::WORDS) {
            if kind.is_none_or(|kind| property.applies_to(kind)) {
                self.choices.add(CompletionKind::Attribute, name, "").insert += " = ";
            }
        }
        self.choices.keywords(if self.position.back(1) == "}" { &["if", "else"] } else { &["if"] });
    }

    fn layout(&mut self, frame: Frame) {
        match self.entry(frame) {
            [] if self.position.before(frame.inside, 2) == "types" => self.choices.types(ITEMS),
            [] => {
                self.choices.elements(|_| true);
                self.choices.keywords(&["flow", "method"]);
            }
            [option, equals] if equals.text == "=" => {
                self.choices.words(if option.text == "method" { Method::WORDS } else { Flow::WORDS });
            }
            [_] => self.choices.keywords(&["at"]),
            _ => self.choices.keywords(&["size"]),
        }
    }

    fn call(&mut self) {
        match (self.position.back(2), self.position.back(1)) {
            (_, "in") => {
                self.choices.elements(|_| true);
                self.choices.keywords(&["level", "part"]);
            }
            ("in", "part") => {
                let graph = self.choices.graph;
                graph.parts().for_each(|part| _ = self.choices.add(CompletionKind::Element, graph.part_name(part), ""));
            }
            (_, last) if is_name(last) => {}
            _ => {
                self.choices.callables();
                self.choices.keywords(&["true", "false", "if", "in"]);
            }
        }
    }

    /// Somewhere in an expression.
    fn value(&mut self) {
        let (schema, last) = (self.choices.schema, self.position.back(1));
        // The innermost bracket that is no part of the expression.
        let mut outward = self.position.frames.iter().rev();
        let home = outward.find(|frame| frame.holds != Holds::Values).copied().unwrap_or(self.position.frame());
        let styled = self.subject(home.owner).filter(|_| home.holds == Holds::Style);
        if last == "." {
            return self.members(styled);
        } else if (is_name(last) && !matches!(last, "if" | "in")) || matches!(last, ")" | "]" | "}") {
            return;
        }
        let (entry, compared) = (self.entry(home), self.compared_type(styled));
        let target = entry.iter().map(|word| word.text).find(|&word| word != "%").unwrap_or_default();
        match (compared, home.holds) {
            (Some(ty), _) => self.choices.values(ty),
            (None, Holds::Attributes) => {
                self.attribute_type(self.subject(home.owner), target)
                    .into_iter()
                    .for_each(|it| self.choices.values(it));
            }
            (None, Holds::Members) => {
                let names = entry.iter().skip(2).map(|word| unquote(word.text));
                let listable = |name: &str| {
                    schema.enum_named(name).map(ValueType::Enum).or((name == "bool").then_some(ValueType::Bool))
                };
                names.filter_map(|name| listable(&name)).take(1).for_each(|ty| self.choices.values(&ty));
            }
            (None, Holds::Style) => match Property::parse(target).map(Property::takes) {
                Some(Takes::Flag) => self.choices.values(&ValueType::Bool),
                takes => self.choices.words(takes.map_or(&[], Takes::words)),
            },
            (None, _) => self.choices.keywords(&["true", "false"]),
        }
        if let Some(ty) = styled {
            self.choices.attributes(ty, "", |_| true);
            self.choices.keywords(&["self"]);
        } else if home.holds == Holds::Arguments {
            self.choices.elements(|_| true);
            self.variables();
        } else if home.side != Side::Graph {
            self.variables();
        } else {
            return;
        }
        self.choices.enums();
        self.choices.functions();
    }

    /// After a dot.
    fn members(&mut self, styled: Option<TypeId>) {
        let base = self.position.back(2);
        if self.position.back(3) == "." || !is_name(base) {
            self.choices.functions();
        } else if let Some(ty) = styled.filter(|_| base == "self").or_else(|| self.type_of(base)) {
            self.choices.attributes(ty, "", |_| true);
            self.choices.ports_of_type(ty);
        } else if let Some(id) = self.choices.schema.enum_named(&unquote(base)) {
            self.choices.values(&ValueType::Enum(id));
        }
    }

    fn sorts(&mut self) {
        self.choices.types(ITEMS);
        self.choices.value_types();
    }

    fn variables(&mut self) {
        for &(name, ty) in &self.position.variables {
            self.choices.add(CompletionKind::Element, &unquote(name), unquote(ty)).is_likely = true;
        }
    }

    fn graph_variables(&mut self) {
        for name in &self.position.graph_variables {
            self.choices.add(CompletionKind::Element, &unquote(name), "subgraph").is_likely = true;
        }
    }

    fn entry(&self, frame: Frame) -> &'w [Word<'t>] {
        &self.position.words[frame.entry..]
    }

    /// The type that a token names, or that of the variable or the element that it names.
    fn subject(&self, token: Option<usize>) -> Option<TypeId> {
        let (text, before) = token.map(|at| (self.position.words[at].text, self.position.before(at, 1)))?;
        let named = self.choices.schema.type_named(&unquote(text));
        if matches!(before, ":" | "|" | "style" | "as") {
            named.or(self.type_of(text))
        } else {
            self.type_of(text).or(named)
        }
    }

    fn type_of(&self, name: &str) -> Option<TypeId> {
        let (graph, name) = (self.choices.graph, unquote(name));
        let frame = self.position.frame();
        let may_be_variable = frame.side != Side::Graph || frame.holds == Holds::Arguments;
        match self.position.variables.iter().rfind(|variable| may_be_variable && unquote(variable.0) == name) {
            Some((_, ty)) => self.choices.schema.type_named(&unquote(ty)),
            None => graph.named(&name).filter(|_| frame.side == Side::Graph).map(|element| graph.type_of(element)),
        }
    }
}

impl<'d> Completer<'d, '_, '_> {
    /// The type of the attribute in `x.kind == `, `x.kind != ` or `x.kind = `.
    fn compared_type(&self, styled: Option<TypeId>) -> Option<&'d ValueType> {
        let back = |steps| self.position.back(steps);
        let name = match (back(2), back(1)) {
            ("=" | "!", "=") => 3,
            (_, "=") => 2,
            _ => return None,
        };
        let owner = match (back(name + 2), back(name + 1)) {
            ("self", ".") => styled,
            (base, ".") => self.type_of(base),
            _ => styled.filter(|_| name == 3),
        };
        self.attribute_type(owner, back(name))
    }

    fn attribute_type(&self, owner: Option<TypeId>, name: &str) -> Option<&'d ValueType> {
        let schema = self.choices.schema;
        Some(&schema.attribute(schema.attribute_named(owner?, &unquote(name))?).ty)
    }
}
