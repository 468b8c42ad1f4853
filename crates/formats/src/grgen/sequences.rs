//! Named sequences. Their operators are GrGen's own, so this only turns flat code back into them.

use std::collections::HashMap;
use std::ops::Range;

use omnigraph_lang::{Runnable, RunnableKind};
use omnigraph_rewrite::ir::{Call, Combine, Expr, Instruction, Mode, Operand, Sequence, Sort};

use super::Lacking;
use super::expressions::Speller;
use super::model::Mapping;
use super::names::{Scope, string};

pub(super) struct Callees<'a> {
    mapping: &'a Mapping<'a>,
    scope: Scope,
    /// By whether it is a sequence, and its index: its name, and whether it could be expressed.
    known: HashMap<(bool, usize), (String, bool)>,
}

fn key(runnable: &Runnable) -> (bool, usize) {
    (runnable.kind == RunnableKind::Sequence, runnable.index)
}

impl<'a> Callees<'a> {
    pub fn new(runnables: &[Runnable], mapping: &'a Mapping<'a>) -> Self {
        let mut scope = mapping.scope.clone();
        Self { mapping, known: runnables.iter().map(|it| (key(it), (scope.add(&it.name), true))).collect(), scope }
    }

    pub fn name(&self, runnable: &Runnable) -> &str {
        &self.known[&key(runnable)].0
    }

    pub fn forget(&mut self, runnable: &Runnable) {
        self.known.entry(key(runnable)).and_modify(|known| known.1 = false);
    }

    pub fn sequence(&self, runnable: &Runnable, sequence: &Sequence) -> Lacking<String> {
        let (mapping, mut scope) = (self.mapping, self.scope.clone());
        let name = |(slot, variable): (usize, &omnigraph_rewrite::ir::Variable)| {
            let name = variable.name.as_deref().unwrap_or_default();
            if sequence.globals.contains(&slot) { format!("@({})", string(name)) } else { scope.add(name) }
        };
        let speller = Speller {
            mapping,
            variables: &sequence.variables,
            names: sequence.variables.iter().enumerate().map(name).collect(),
        };
        let declaration = |slot: usize| match &sequence.variables[slot].sort {
            Sort::Value(ty) => Ok(format!("{}:{}", speller.names[slot], mapping.value_type(ty)?)),
            _ => Ok(format!("{}:{}", speller.names[slot], mapping.name(speller.ty(slot)))),
        };
        let count = runnable.parameters.len();
        let parameters = (0..count).map(declaration).collect::<Lacking<Vec<_>>>()?.join(", ");
        let locals = (count..sequence.variables.len()).filter(|slot| !sequence.globals.contains(slot));
        let locals: String = locals.map(|slot| Ok(declaration(slot)? + " ;> ")).collect::<Lacking<_>>()?;
        let body =
            Decompiler { callees: self, speller: &speller, code: &sequence.code }.chain(0..sequence.code.len())?;
        Ok(format!(
            "sequence {}{} {{ {locals}{body} }}\n",
            self.name(runnable),
            if count > 0 { format!("({parameters})") } else { parameters }
        ))
    }
}

struct Decompiler<'a> {
    callees: &'a Callees<'a>,
    speller: &'a Speller<'a>,
    code: &'a [Instruction],
}

impl Decompiler<'_> {
    /// An operator needs only the last operand before it: what comes earlier has run, and its result is of no account.
    fn chain(&self, range: Range<usize>) -> Lacking<String> {
        let (mut operands, mut at) = (Vec::<String>::new(), range.start);
        while at < range.end {
            let (text, next) = match self.code[at] {
                Instruction::Constant(result) => (result.to_string(), at + 1),
                Instruction::Apply(mode, ref call) => (self.call(false, mode, call)?, at + 1),
                Instruction::Enter(ref call) => (self.call(true, Mode::Once, call)?, at + 1),
                Instruction::Not => (format!("(!{})", operands.pop().unwrap_or_default()), at + 1),
                Instruction::Jump(end) => ("true".into(), end + 1),
                Instruction::JumpIf(when, end) => match self.code[end - 1] {
                    Instruction::Jump(after) if !when && after > end - 1 && end > at + 2 => {
                        let (then, otherwise) = (self.chain(at + 1..end - 1)?, self.chain(end..after)?);
                        (format!("if{{{}; {then}; {otherwise}}}", operands.pop().unwrap_or_default()), after)
                    }
                    _ => (
                        format!(
                            "({} {} {})",
                            operands.pop().unwrap_or_default(),
                            if when { "||" } else { "&&" },
                            self.chain(at + 1..end)?
                        ),
                        end,
                    ),
                },
                Instruction::Save | Instruction::Loop | Instruction::Begin => {
                    let end = self.closing(at);
                    let inner = self.chain(at + 1..end)?;
                    let text = match self.code[end] {
                        Instruction::Combine(how) => {
                            format!("({} {} {inner})", operands.pop().unwrap_or_default(), symbol(how))
                        }
                        Instruction::Repeat { min: 0, max: u64::MAX, .. } => format!("({inner})*"),
                        Instruction::Repeat { min, max: u64::MAX, .. } => format!("({inner})[{min}:*]"),
                        Instruction::Repeat { min, max, .. } => format!("({inner})[{min}:{max}]"),
                        _ => format!("< {inner} >"),
                    };
                    (text, end + 1)
                }
                Instruction::Choose(ref call) => {
                    let Instruction::TryNext { exit } = self.code[at + 1] else { return Err("a search") };
                    (
                        format!("<< {} ;; {} >>", self.call(false, Mode::Once, call)?, self.chain(at + 2..exit - 1)?),
                        exit,
                    )
                }
                _ => return Err("a confinement with `in`"),
            };
            operands.push(text);
            at = next;
        }
        Ok(grouped(operands))
    }

    /// The instruction that closes the one at `opening`.
    fn closing(&self, opening: usize) -> usize {
        let mut depth = 0;
        let closes = |instruction: &Instruction| {
            match instruction {
                Instruction::Save | Instruction::Loop | Instruction::Begin => depth += 1,
                Instruction::Combine(_) | Instruction::Repeat { .. } | Instruction::End => depth -= 1,
                _ => {}
            }
            depth == 0
        };
        opening + self.code[opening..].iter().position(closes).unwrap_or(0)
    }

    fn call(&self, is_sequence: bool, mode: Mode, call: &Call) -> Lacking<String> {
        let Some((name, true)) = self.callees.known.get(&(is_sequence, call.callee)) else {
            return Err("a call of a rule that cannot be expressed");
        };
        let argument = |operand: &Operand| match operand {
            Operand::Item(slot) => Ok(self.speller.names[*slot].clone()),
            Operand::Value(Expr::Call(..) | Expr::Property(..)) => Err("a function in an argument"),
            Operand::Value(expr) => self.speller.expression(expr),
        };
        let arguments = call.arguments.iter().map(argument).collect::<Lacking<Vec<_>>>()?.join(", ");
        let results = Vec::from_iter(call.results.iter().map(|&slot| &*self.speller.names[slot])).join(", ");
        let applied = if arguments.is_empty() { name.clone() } else { format!("{name}({arguments})") };
        let applied = match mode {
            Mode::Once => applied,
            Mode::Test => format!("?{applied}"),
            Mode::All if results.is_empty() => format!("[{applied}]"),
            Mode::Random if results.is_empty() => format!("$[{applied}]"),
            _ => return Err("results from one of all matches"),
        };
        Ok(if results.is_empty() { applied } else { format!("(({results})={applied})") })
    }
}

fn grouped(operands: Vec<String>) -> String {
    if operands.len() == 1 { operands.concat() } else { format!("({})", operands.join(" ;> ")) }
}

fn symbol(how: Combine) -> &'static str {
    match how {
        Combine::Left => "<;",
        Combine::Or => "|",
        Combine::Xor => "^",
        Combine::And => "&",
    }
}
