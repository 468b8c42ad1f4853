//! Identifiers and strings as GrGen's compiler, its shell and C# all take them.

use crate::draft::Names;

/// The words of the rule language, the sequences and the shell, and the types that every model has.
const RESERVED: &str = "abstract alternative arbitrary auto break case class clone copy connect const continue count def \
    delete directed do edge else emit emitdebug emithere emitheredebug enum eval evalhere exact exec extends external false \
    filter for function hom if implements in independent index induced iterated lock match modify multiple nameof negative \
    new node null optional package pattern patternpath procedure replace return rule scan sequence switch test transient \
    true tryscan typeof undirected using visited while yield var ref this set map array deque byte short int long float \
    double string boolean object graph void assert assertAlways Node Edge AEdge UEdge Object TransientObject NODE OMNIEDGE \
    PORT ROLE EDGE OWNS SOURCE TARGET";

/// In ASCII.
pub(super) fn identifier(name: &str) -> String {
    let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if plain.starts_with(|c: char| c.is_ascii_alphabetic()) { plain } else { format!("x{plain}") }
}

/// Names that differ from each other and from the reserved words.
#[derive(Clone)]
pub(super) struct Scope(Names);

impl Scope {
    pub fn new() -> Self {
        let mut names = Names::default();
        RESERVED.split_whitespace().for_each(|word| _ = names.take(word));
        Self(names)
    }

    pub fn add(&mut self, name: &str) -> String {
        self.0.fresh(&identifier(name), "_")
    }
}

pub(super) fn string(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        '\r' => "\\r".into(),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => " ".into(),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// The shell has no escapes, so a text can hold only one kind of quote, and no line break. The flag says if it fits.
pub(super) fn shell_string(text: &str) -> (String, bool) {
    let line = text.replace(|c: char| c.is_control() && c != '\t', " ");
    match (line.contains('"'), line.contains('\'')) {
        (false, _) => (format!("\"{line}\""), line == text),
        (true, false) => (format!("'{line}'"), line == text),
        (true, true) => (format!("\"{}\"", line.replace('"', "”")), false),
    }
}
