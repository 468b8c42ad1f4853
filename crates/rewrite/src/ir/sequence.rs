use alloc::{string::String, vec::Vec};

use omnigraph_graph::PartId;

use super::{Operand, Slot, Variable};

/// A compiled sequence of rule applications.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sequence {
    #[doc(hidden)]
    pub name: String,
    /// The parameters come first.
    #[doc(hidden)]
    pub variables: Vec<Variable>,
    /// Variables that stand for the model's element of their name.
    #[doc(hidden)]
    pub globals: Vec<Slot>,
    /// Flat code over one boolean result, so that a run can pause anywhere. It ends by running off its end.
    #[doc(hidden)]
    pub code: Vec<Instruction>,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Instruction {
    Constant(bool),
    Apply(Mode, Call),
    /// Runs a named sequence.
    Enter(Call),
    Not,
    Jump(usize),
    JumpIf(bool, usize),
    /// Saves the result for the next `Combine`.
    Save,
    Combine(Combine),
    /// Starts a loop, whose body follows. It runs at least once.
    Loop,
    Repeat {
        body: usize,
        min: u64,
        max: u64,
    },
    Begin,
    /// Commits if the result is true, else rolls back.
    End,
    /// Starts the search for the `TryNext` that follows.
    Choose(Call),
    /// Rewrites the next match in a transaction, or gives up and jumps.
    TryNext {
        exit: usize,
    },
    /// Commits if the result is true, else rolls back and jumps to the `TryNext`.
    Retry {
        next: usize,
    },
    /// Narrows what rules can see, or gives up and jumps if there is no such graph.
    Confine {
        to: Confinement,
        exit: usize,
    },
    Release,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `r`
    Once,
    /// `?r`
    Test,
    /// `[r]`
    All,
    /// `$[r]`
    Random,
}

#[derive(Clone, Copy, Debug)]
pub enum Combine {
    Left,
    Or,
    Xor,
    And,
}

#[derive(Clone, Debug, Default)]
pub struct Call {
    /// The index of the rule or the sequence.
    pub callee: usize,
    pub arguments: Vec<Operand>,
    /// The variables that the arguments read. The call is false if one is unset or its element is gone.
    pub reads: Vec<Slot>,
    pub results: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub enum Confinement {
    Level(u32),
    Part(PartId),
    /// One graph of an element, by name, or its first.
    Graph(Slot, Option<String>),
}
