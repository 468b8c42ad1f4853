//! Where in the grammar a cursor is. The statement under it is seldom whole, so this reads tokens and not the tree.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use omnigraph_graph::Kind;

use crate::lower::{ELEMENTS, TARGETS};
use crate::syntax::literal::starts_identifier;
use crate::syntax::{DECLARING, Word};

pub(super) const MODIFIERS: [&str; 5] = ["abstract", "open", "sealed", "in", "out"];
pub(super) const COMMANDS: [&str; 6] = ["delete", "merge", "move", "decompose", "decomposeIntoLinks", "flatten"];

/// What a pair of brackets holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holds {
    /// A file or a part.
    Declarations,
    Statements,
    Ends,
    Attributes,
    Ports,
    /// The attributes that a type declares.
    Members,
    Types(&'static [Kind]),
    Parameters,
    Results,
    /// `pattern`, `modify` and their like.
    Sections,
    Variables,
    Values,
    Style,
    Layout,
    Calls,
    Arguments,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Graph,
    Pattern,
    Rewrite,
}

/// A bracket that is open. Tokens go by their index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub holds: Holds,
    pub side: Side,
    /// The token that names the type or the element that the bracket belongs to.
    pub owner: Option<usize>,
    /// The same, for a bracket that would open next.
    pub head: Option<usize>,
    /// The first token inside.
    pub inside: usize,
    /// The first token of its current statement or entry.
    pub entry: usize,
    is_brace: bool,
    /// How many variables outlive it, if those that it declares do not.
    outer_variables: Option<usize>,
}

pub(super) struct Position<'w, 't> {
    /// All that comes before the word under the cursor.
    pub words: &'w [Word<'t>],
    /// The file is the first.
    pub frames: Vec<Frame>,
    /// Each with its type, as they are spelled.
    pub variables: Vec<(&'t str, &'t str)>,
    /// Without their `$`.
    pub graph_variables: BTreeSet<&'t str>,
    pub is_in_shape: bool,
}

impl<'w, 't> Position<'w, 't> {
    /// `cursor` stands for the word that is being typed, between `words` and `later`.
    pub fn find(text: &str, words: &'w [Word<'t>], cursor: Word, later: &[Word<'t>]) -> Self {
        let file = Frame {
            holds: Holds::Declarations,
            side: Side::Graph,
            owner: None,
            head: None,
            inside: 0,
            entry: 0,
            is_brace: true,
            outer_variables: None,
        };
        let mut position = Self {
            words,
            frames: vec![file],
            variables: Vec::new(),
            graph_variables: BTreeSet::new(),
            is_in_shape: false,
        };
        let is_at_margin = |word: &Word| word.start == 0 || text[..word.start].ends_with('\n');
        for (at, word) in words.iter().enumerate() {
            position.begin(at, word, is_at_margin(word));
            position.take(at);
        }
        position.begin(words.len(), &cursor, is_at_margin(&cursor));
        if position.frame().side != Side::Graph {
            // A rule may use a name before it declares it.
            let is_inside = |word: &&Word| word.text != "}" && !(is_at_margin(word) && DECLARING.contains(&word.text));
            let rest = &later[..later.iter().take_while(is_inside).count()];
            position.variables.extend(rest.windows(3).filter_map(declared));
        }
        position
    }

    pub fn frame(&self) -> Frame {
        self.frames[self.frames.len() - 1]
    }

    /// The text of the token that many before the cursor, from 1; else "".
    pub fn back(&self, steps: usize) -> &'t str {
        self.before(self.words.len(), steps)
    }

    pub fn before(&self, at: usize, steps: usize) -> &'t str {
        at.checked_sub(steps).map_or("", |at| self.words[at].text)
    }

    /// The keyword of the declaration that the innermost frame is in the middle of, up to the token `at`.
    pub fn keyword(&self, at: usize) -> Option<&'t str> {
        let frame = self.frame();
        let entry = &self.words[frame.entry..at];
        let is_named = entry.get(1).is_none_or(|next| is_name(next.text) || next.text.starts_with('"'));
        let first = entry.first().filter(|_| frame.holds == Holds::Declarations && is_named)?.text;
        let is_graph_type = first == "graph" && entry.get(1).is_some_and(|next| next.text == "type");
        let keyword = entry.iter().map(|word| word.text).find(|word| !MODIFIERS.contains(word)).unwrap_or(first);
        (DECLARING.contains(&first) || is_graph_type).then_some(keyword)
    }

    /// A new line may start a new statement, as the parser would take it.
    fn begin(&mut self, at: usize, word: &Word, is_at_margin: bool) {
        if !word.starts_line || word.text == "{" {
            return;
        }
        if is_at_margin && DECLARING.contains(&word.text) && self.words.get(at + 1).is_none_or(|it| is_name(it.text)) {
            let outer = self.frames.iter().rposition(|frame| frame.holds == Holds::Declarations);
            self.frames.truncate(outer.unwrap_or(0) + 1);
        }
        let Frame { holds, side, .. } = self.frame();
        let is_in_graph = matches!(holds, Holds::Declarations | Holds::Statements) && side == Side::Graph;
        if is_in_graph && (is_at_margin || self.keyword(at).is_none()) {
            self.start_entry(at);
        }
    }

    fn take(&mut self, at: usize) {
        let (text, frame) = (self.words[at].text, self.frame());
        match text {
            "(" | "[" | "{" => self.open(at),
            ")" | "]" if !frame.is_brace => drop(self.frames.pop()),
            "}" => self.close_brace(at),
            ";" if frame.holds == Holds::Calls || self.is_operator(at) => {}
            ";" => {
                self.leave_brackets();
                self.start_entry(at + 1);
            }
            "," if matches!(frame.holds, Holds::Ends | Holds::Attributes | Holds::Ports) => self.start_entry(at + 1),
            "=" if self.before(at, 1) == ")" && self.is_in_sequence(at - 1) => {
                let results = self.words[..at - 1].iter().rev().map(|word| word.text).take_while(|&it| it != "(");
                self.variables.extend(results.filter(|word| is_name(word)).map(|name| (name, "")));
            }
            "rule" | "forbid" | "sequence" | "pattern" | "shape"
                if frame.holds == Holds::Declarations && frame.entry == at =>
            {
                self.variables.clear();
                self.graph_variables.clear();
                self.is_in_shape = text == "shape";
            }
            _ if is_name(text) && self.before(at, 1) == "$" => _ = self.graph_variables.insert(text),
            _ if is_name(text) && self.before(at, 3) == "$" && self.before(at, 1) == ":" => {}
            _ if self.is_in_shape && frame.holds == Holds::Parameters && self.before(at, 1) != ":" => {
                self.variables.extend(is_name(text).then_some((text, "")));
            }
            "exact" | "level" | "ports" => {}
            _ if is_name(text) && self.before(at, 1) != "<" => {
                let last = self.frames.len() - 1;
                self.frames[last].head = Some(at);
                if (frame.holds == Holds::Parameters && !self.is_in_shape)
                    || (frame.side != Side::Graph && frame.holds != Holds::Values)
                {
                    self.variables.extend(declared(&self.words[at.saturating_sub(2)..=at]));
                }
            }
            _ => {}
        }
    }

    /// Whether the `=` of a sequence has come before the token `at`.
    pub fn is_in_sequence(&self, at: usize) -> bool {
        let frame = self.frame();
        let has_body = || self.words[frame.entry..at].iter().any(|word| word.text == "=");
        frame.holds == Holds::Calls || (self.keyword(at) == Some("sequence") && has_body())
    }

    /// Whether this `;` is part of `;>`, `<;` or `;;`.
    fn is_operator(&self, at: usize) -> bool {
        let next = self.words.get(at + 1).map_or("", |word| word.text);
        self.keyword(at) == Some("sequence") && (matches!(next, ">" | ";") || matches!(self.before(at, 1), "<" | ";"))
    }

    fn open(&mut self, at: usize) {
        let (outer, before) = (self.frame(), self.before(at, 1));
        let holds = self.contents(at);
        let side = match before {
            _ if holds != Holds::Statements => outer.side,
            _ if self.keyword(at) == Some("forbid") => Side::Pattern,
            "=" | "|" if self.is_in_shape && outer.holds == Holds::Declarations => Side::Pattern,
            "pattern" => Side::Pattern,
            "modify" | "replace" => Side::Rewrite,
            _ => outer.side,
        };
        let owner = match (outer.holds, holds) {
            (Holds::Declarations, Holds::Style) => Some(outer.entry + 1).filter(|&name| name < at),
            (Holds::Attributes | Holds::Style | Holds::Values, _) => outer.owner,
            _ => outer.head.filter(|&head| head >= outer.entry),
        };
        self.frames.push(Frame {
            holds,
            side,
            owner,
            head: None,
            inside: at + 1,
            entry: at + 1,
            is_brace: self.words[at].text == "{",
            outer_variables: matches!(before, "negative" | "each").then_some(self.variables.len()),
        });
    }

    /// What the bracket that opens at this token holds.
    fn contents(&self, at: usize) -> Holds {
        use Holds::{Attributes, Declarations, Ends, Ports, Sections, Statements, Style};
        let (outer, bracket, before) = (self.frame(), self.words[at].text, self.before(at, 1));
        let (first, is_in_rule) = (self.words[outer.entry].text, outer.side != Side::Graph);
        if self.is_in_sequence(at) {
            return match bracket {
                "(" if is_name(before) => Holds::Arguments,
                "[" if is_name(before) || matches!(before, ")" | "]") => Holds::Nothing,
                _ => Holds::Calls,
            };
        } else if bracket == "(" && (self.before(at, 2) == "shaped" || first == "$" || self.is_shape_call(at)) {
            return Holds::Variables;
        } else if let Some(keyword) = self.keyword(at) {
            return in_declaration(keyword, bracket, before);
        }
        match (outer.holds, bracket, before) {
            (Declarations | Sections, "{", "pattern" | "modify" | "replace") => Statements,
            (Declarations | Sections, "{", "each") => Sections,
            (Declarations, "{", _) if first == "layout" => Holds::Layout,
            (Declarations, "{", _) if first == "part" => Declarations,
            (Statements, "{", "if" | "eval") | (Statements, "(", "return") if is_in_rule => Holds::Values,
            (Statements, "(", _) if is_in_rule && (before == "hom" || COMMANDS.contains(&before)) => Holds::Variables,
            (Declarations | Statements | Ends, "(", "ports") => Ports,
            (Declarations | Statements | Ends | Ports, "(", _) | (Attributes, "{", "%") => Attributes,
            (Declarations | Statements | Ends, "[", _) => Ends,
            (Declarations | Statements | Ends, "{", _) => Statements,
            (Style, "{", _) if matches!(first, "if" | "else") => Style,
            (Holds::Layout | Holds::Types(_) | Holds::Nothing, ..) => Holds::Nothing,
            _ => Holds::Values,
        }
    }

    /// Whether the token follows a name that starts a statement of an alternative.
    fn is_shape_call(&self, at: usize) -> bool {
        self.is_in_shape && self.frame().side == Side::Pattern && self.frame().entry + 1 == at
    }

    fn close_brace(&mut self, at: usize) {
        self.leave_brackets();
        let Some(closed) = (self.frames.len() > 1).then(|| self.frames.pop()).flatten() else { return };
        self.variables.truncate(closed.outer_variables.unwrap_or(usize::MAX));
        let is_in_entry = matches!(closed.holds, Holds::Values | Holds::Calls | Holds::Attributes);
        if !is_in_entry || self.frame().holds == Holds::Statements {
            self.start_entry(at + 1);
        }
    }

    /// Forgets the round and square brackets that were never closed.
    fn leave_brackets(&mut self) {
        while !self.frame().is_brace {
            self.frames.pop();
        }
    }

    fn start_entry(&mut self, at: usize) {
        let last = self.frames.len() - 1;
        self.frames[last].entry = at;
    }
}

fn in_declaration(keyword: &str, bracket: &str, before: &str) -> Holds {
    match (keyword, bracket, before) {
        ("style", "{", _) => Holds::Style,
        ("forbid" | "shape", "{", _) => Holds::Statements,
        ("rule", "{", _) => Holds::Sections,
        ("rule", "(", ":") => Holds::Results,
        ("rule" | "sequence" | "shape", "(", _) => Holds::Parameters,
        ("enum", ..) | (_, "[", _) => Holds::Nothing,
        (_, "{", _) => Holds::Members,
        (_, _, "contains") => Holds::Types(ELEMENTS),
        (_, _, "ports") => Holds::Ports,
        ("omniedge", ..) => Holds::Types(&[Kind::Role]),
        _ => Holds::Types(TARGETS),
    }
}

/// `name: Type`
fn declared<'t>(words: &[Word<'t>]) -> Option<(&'t str, &'t str)> {
    let [name, colon, ty] = words else { return None };
    (is_name(name.text) && colon.text == ":" && is_name(ty.text) && !colon.starts_line).then_some((name.text, ty.text))
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|first| first == '`' || starts_identifier(first))
}
