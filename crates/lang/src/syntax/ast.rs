//! The syntax tree. It holds no text, only spans.

use alloc::{boxed::Box, vec::Vec};
use core::ops::RangeInclusive;

use omnigraph_graph::{Collection, Direction, Kind, Multiplicity};
use omnigraph_rewrite::ir::{BinaryOp, Mode, UnaryOp};
use omnigraph_style::Spot;

use crate::source::Span;

#[derive(Debug, Default)]
pub struct Tree {
    pub block: Block,
    pub comments: Vec<Span>,
}

/// An identifier, a backticked name or a string.
#[derive(Clone, Copy, Debug)]
pub struct Name(pub Span);

/// A file, or what stands in braces; the span includes them.
#[derive(Debug, Default)]
pub struct Block {
    pub items: Vec<Item>,
    pub span: Span,
}

/// The span includes a closing `;`.
#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Statement(Box<Statement>),
    Graph(Box<GraphBlock>),
    Part(Box<Part>),
    Ports(PortList),
    UseFile(Name),
    UseBuiltIn(Name),
    Discipline(Name),
    Enum(Name, Vec<Name>),
    Type(Box<TypeDecl>),
    Rule(Box<Rule>),
    Forbid(Box<Forbid>),
    Sequence(Box<SequenceDecl>),
    Shape(Box<ShapeDecl>),
    Style(Vec<Name>, Vec<StyleLine>),
    Layout(LayoutBlock),
    Negative(Block),
    If(Vec<Expr>),
    Eval(Vec<Assignment>),
    Return(Vec<Expr>),
    Command(Command, Vec<Reference>),
    Variable(Box<GraphVariable>),
    /// A shape with points, in an alternative.
    Call(Box<ShapeUse>),
    /// `b = e;`
    Identity(Vec<Name>),
    /// A declaration that another file of the model makes too, or makes in full.
    Repeated,
    /// Text that could not be parsed.
    Invalid,
}

/// The statements of rules that take a list of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Hom,
    Delete,
    Merge,
    Move,
    Decompose,
    DecomposeIntoLinks,
    Flatten,
}

/// A term, or terms joined by arrows.
#[derive(Debug)]
pub struct Statement {
    pub first: Term,
    pub links: Vec<(Arrow, Term)>,
}

/// The declaration of an element or a reference to one, with its pieces.
#[derive(Debug)]
pub struct Term {
    pub head: Head,
    pub ends: Option<Box<EndList>>,
    pub attributes: Option<AttributeList>,
    /// The span covers the keyword too.
    pub level: Option<(u32, Span)>,
    pub ports: Option<Box<PortList>>,
    pub body: Option<Box<Block>>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Head {
    Declaration(Declaration),
    Reference(Reference),
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Option<Name>,
    /// Missing only in `-->`.
    pub ty: Option<Name>,
    /// The `x` of `y: Type<x>`.
    pub retyped: Option<Name>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Reference {
    pub path: Option<Box<PartPath>>,
    pub name: Name,
    pub port: Option<Name>,
    pub span: Span,
}

#[derive(Debug)]
pub struct PartPath {
    /// Whether it starts with `::`.
    pub is_absolute: bool,
    pub names: Vec<Name>,
}

#[derive(Debug)]
pub struct Arrow {
    pub edge: Term,
    pub way: Way,
    /// The places of its source end and its target end at their targets.
    pub places: [Option<u32>; 2],
    pub places_span: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
    Either,
}

#[derive(Debug)]
pub struct EndList {
    pub exact: Option<Span>,
    pub ends: Vec<End>,
    pub span: Span,
}

#[derive(Debug)]
pub struct End {
    pub target: Term,
    pub direction: Option<(Direction, Span)>,
    pub name: Option<Name>,
    pub role: Name,
    pub retyped: Option<Name>,
    pub attributes: Option<AttributeList>,
    pub place: Option<(u32, Span)>,
    pub comma: Option<Span>,
    pub span: Span,
}

#[derive(Debug)]
pub struct AttributeList {
    pub entries: Vec<(Name, Expr)>,
    pub span: Span,
}

/// The span covers the keyword too.
#[derive(Debug)]
pub struct PortList {
    pub ports: Vec<Port>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Port {
    pub direction: Option<Direction>,
    pub name: Name,
    pub ty: Option<Name>,
    pub attributes: Option<AttributeList>,
}

/// `graph name as Type(attributes) { … }`; without braces it describes the top graph.
#[derive(Debug)]
pub struct GraphBlock {
    pub name: Option<Name>,
    pub ty: Option<Name>,
    pub attributes: Option<AttributeList>,
    pub body: Option<Block>,
}

#[derive(Debug)]
pub struct Part {
    pub path: PartPath,
    pub home: PartHome,
}

#[derive(Debug)]
pub enum PartHome {
    ThisFile,
    Here(Block),
    Elsewhere(Name),
}

#[derive(Debug)]
pub struct TypeDecl {
    pub kind: Kind,
    pub name: Name,
    pub is_abstract: bool,
    pub open: bool,
    pub sealed: bool,
    pub direction: Direction,
    pub supers: Vec<Name>,
    pub redefines: Vec<Name>,
    /// The roles of an omniedge, or the targets of a role or an edge.
    pub members: Vec<(Name, Option<Multiplicity>)>,
    pub sources: Vec<(Name, Option<Multiplicity>)>,
    pub undirected: bool,
    pub levels: Option<RangeInclusive<u32>>,
    pub contains: Option<Vec<Name>>,
    pub shapes: Vec<ShapeUse>,
    pub ports: Vec<Port>,
    pub attributes: Vec<(Name, TypeExpr, Option<Expr>)>,
    pub spans: TypeSpans,
}

/// Where the pieces of a type's declaration stand.
#[derive(Debug, Default)]
pub struct TypeSpans {
    pub modifiers: Vec<Span>,
    /// Each from its keyword or its opening parenthesis.
    pub clauses: Vec<Span>,
    pub braces: Option<Span>,
    /// Without their semicolons.
    pub attributes: Vec<Span>,
}

#[derive(Debug)]
pub struct TypeExpr {
    pub name: Name,
    pub arguments: Vec<TypeExpr>,
}

#[derive(Debug)]
pub struct Rule {
    /// `None` for a bare pattern.
    pub name: Option<Name>,
    pub parameters: Vec<(Name, TypeExpr)>,
    pub results: Option<Vec<TypeExpr>>,
    pub shaped: Option<ShapeUse>,
    pub body: RuleBody,
}

#[derive(Debug)]
pub struct RuleBody {
    pub pattern: Block,
    pub rewrite: Option<Block>,
    pub replaces: bool,
    pub extensions: Vec<RuleBody>,
}

#[derive(Debug)]
pub struct Forbid {
    pub name: Name,
    pub message: Option<Name>,
    pub body: RuleBody,
}

#[derive(Debug)]
pub struct ShapeDecl {
    pub name: Name,
    /// Each with its type, if it has one.
    pub points: Vec<(Name, Option<Name>)>,
    pub alternatives: Vec<Block>,
}

#[derive(Debug)]
pub struct ShapeUse {
    pub name: Name,
    pub points: Vec<Reference>,
    pub span: Span,
}

#[derive(Debug)]
pub struct GraphVariable {
    /// Without its `$`.
    pub name: Name,
    pub shape: Option<Name>,
    pub points: Vec<Reference>,
}

#[derive(Debug)]
pub enum StyleLine {
    Set(Name, Expr),
    /// With the lines for when it holds, and those for when it does not.
    If(Expr, [Vec<StyleLine>; 2]),
}

/// The span covers the braces.
#[derive(Debug)]
pub struct LayoutBlock {
    /// Whether it is for the picture of the types.
    pub is_of_types: bool,
    pub entries: Vec<LayoutEntry>,
    pub span: Span,
}

#[derive(Debug)]
pub enum LayoutEntry {
    Option(Name, Name),
    /// `numbers` runs from `at` to the last parenthesis.
    Spot {
        name: Name,
        spot: Spot,
        numbers: Span,
        span: Span,
    },
}

#[derive(Debug)]
pub struct Assignment {
    pub target: Expr,
    /// The `+` of `+=`.
    pub op: Option<BinaryOp>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Bool(bool),
    Int(i64),
    Float(f64),
    String,
    Name,
    Field(Box<Expr>, Name),
    /// Also `x.f(y)`, as `f(x, y)`.
    Call(Name, Vec<Expr>),
    Index(Box<[Expr; 2]>),
    Unary(UnaryOp, Box<Expr>),
    /// Folded from the left.
    Chain(Box<Expr>, Vec<(BinaryOp, Expr)>),
    Conditional(Box<[Expr; 3]>),
    Collection(Collection, Vec<Expr>),
    Tuple(Vec<Expr>),
    Group(Box<Expr>),
}

#[derive(Debug)]
pub struct SequenceDecl {
    pub name: Name,
    pub parameters: Vec<(Name, TypeExpr)>,
    pub body: Seq,
}

#[derive(Debug)]
pub enum Seq {
    Constant(bool),
    Call(Box<Call>),
    Not(Box<Seq>),
    Loop {
        body: Box<Seq>,
        min: u64,
        max: u64,
    },
    /// Folded from the left.
    Chain(Box<Seq>, Vec<(SeqOp, Seq)>),
    Transaction(Box<Seq>),
    Backtrack(Box<Call>, Box<Seq>),
    If(Box<[Seq; 3]>),
    Confined(Box<Confinement>, Box<Seq>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeqOp {
    ThenRight,
    ThenLeft,
    LazyOr,
    LazyAnd,
    Or,
    Xor,
    And,
}

#[derive(Debug)]
pub struct Call {
    pub results: Vec<Name>,
    pub mode: Mode,
    pub name: Name,
    pub arguments: Vec<Expr>,
}

#[derive(Debug)]
pub enum Confinement {
    Level(u32),
    Part(PartPath),
    Graph(Name, Option<Name>),
}

impl Statement {
    /// Its terms as they stand in the text, the edges among them.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        core::iter::once(&self.first).chain(self.links.iter().flat_map(|(arrow, term)| [&arrow.edge, term]))
    }

    /// Each arrow with its source and its target.
    pub fn arrows(&self) -> impl Iterator<Item = (&Arrow, [&Term; 2])> {
        let lefts = core::iter::once(&self.first).chain(self.links.iter().map(|link| &link.1));
        let orient =
            |arrow: &Arrow, left, right| if arrow.way == Way::Backward { [right, left] } else { [left, right] };
        self.links.iter().zip(lefts).map(move |((arrow, right), left)| (arrow, orient(arrow, left, right)))
    }
}

impl Term {
    pub fn ends(&self) -> &[End] {
        self.ends.as_ref().map_or(&[], |list| &list.ends)
    }

    pub fn ports(&self) -> &[Port] {
        self.ports.as_ref().map_or(&[], |list| &list.ports)
    }

    /// Where it says which element it is.
    pub fn head_span(&self) -> Span {
        match &self.head {
            Head::Declaration(declaration) => declaration.span,
            Head::Reference(reference) => reference.span,
        }
    }

    /// The type that it declares its element to have.
    pub fn type_name(&self) -> Option<Name> {
        if let Head::Declaration(declaration) = &self.head { declaration.ty } else { None }
    }

    pub fn has_pieces(&self) -> bool {
        self.span != self.head_span()
    }
}

impl ItemKind {
    /// Whether it says something of the language, and nothing of the graph.
    pub fn is_declaration(&self) -> bool {
        use ItemKind::{Discipline, Enum, Forbid, Rule, Sequence, Shape, Style, Type, UseBuiltIn};
        matches!(
            self,
            UseBuiltIn(_)
                | Discipline(_)
                | Enum(..)
                | Type(_)
                | Shape(_)
                | Style(..)
                | Rule(_)
                | Forbid(_)
                | Sequence(_)
        )
    }
}
