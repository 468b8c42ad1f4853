//! Sequences to flat code.

use alloc::{borrow::Cow, format, string::String, vec::Vec};

use hashbrown::HashMap;
use omnigraph_graph::Graph;
use omnigraph_rewrite::ir::{self, Combine, Instruction, Mode, Operand, Sequence, Slot, Sort, Variable};

use super::Cx;
use super::expressions::{Checker, Names};
use super::program::{Callee, Callees, describe_sort, overlaps};
use crate::Severity;
use crate::diagnostic::one_of;
use crate::symbols::Meaning;
use crate::syntax::{Call, Confinement, Expr, ExprKind, Name, Seq, SeqOp, SequenceDecl};

/// A sequence that the host wants to run.
pub(crate) fn lower_sequence(cx: &mut Cx, graph: &Graph, callees: &Callees, body: &Seq) -> Sequence {
    let mut lowering = Lowering { cx, callees, scope: Scope::new(graph), is_declared: false };
    lowering.emit(body);
    lowering.scope.sequence
}

pub(super) fn lower_named_sequence(
    cx: &mut Cx,
    graph: &Graph,
    callees: &Callees,
    decl: &SequenceDecl,
    parameters: Vec<(String, Sort)>,
) -> Sequence {
    let mut scope = Scope::new(graph);
    scope.sequence.name = cx.name(decl.name).into();
    scope.parameters = parameters.len();
    decl.parameters.iter().enumerate().for_each(|(slot, (name, _))| cx.define(*name, Meaning::Variable(slot)));
    for (name, sort) in parameters {
        scope.add(&name, sort);
    }
    let mut lowering = Lowering { cx, callees, scope, is_declared: true };
    lowering.emit(&decl.body);
    lowering.scope.sequence
}

/// A sequence sees its own variables, and the model's elements by their names.
struct Scope<'a> {
    graph: &'a Graph,
    sequence: Sequence,
    slots: HashMap<String, Slot>,
    parameters: usize,
}

impl<'a> Scope<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, sequence: Sequence::default(), slots: HashMap::new(), parameters: 0 }
    }

    fn add(&mut self, name: &str, sort: Sort) -> Slot {
        let slot = self.sequence.variables.len();
        self.sequence.variables.push(Variable { name: Some(name.into()), sort });
        self.slots.insert(name.into(), slot);
        slot
    }

    fn add_global(&mut self, name: &str, sort: Sort) -> Slot {
        let slot = self.add(name, sort);
        self.sequence.globals.push(slot);
        slot
    }
}

impl Names for Scope<'_> {
    fn find(&mut self, name: &str) -> Option<(Slot, Sort)> {
        let slot = match self.slots.get(name) {
            Some(&slot) => slot,
            None => self.add_global(name, Sort::Element(self.graph.type_of(self.graph.named(name)?))),
        };
        Some((slot, self.sequence.variables[slot].sort.clone()))
    }

    fn meaning(&self, slot: Slot) -> Option<Meaning> {
        Some(if self.sequence.globals.contains(&slot) { Meaning::Element } else { Meaning::Variable(slot) })
    }

    fn visible(&self) -> Vec<&str> {
        let elements = self.graph.elements().filter_map(|element| self.graph.name(element));
        self.slots.keys().map(String::as_str).chain(elements).collect()
    }
}

struct Lowering<'a, 'c> {
    cx: &'a mut Cx<'c>,
    callees: &'a Callees,
    scope: Scope<'a>,
    /// A rule may delete an element that a declared sequence names, and the text must stay valid when it does.
    is_declared: bool,
}

impl Lowering<'_, '_> {
    fn emit(&mut self, sequence: &Seq) {
        match sequence {
            Seq::Constant(result) => self.push(Instruction::Constant(*result)),
            Seq::Call(call) => {
                let instruction = match self.call(call, call.mode == Mode::Once) {
                    Some((lowered, true)) => Instruction::Enter(lowered),
                    Some((lowered, false)) => Instruction::Apply(call.mode, lowered),
                    None => Instruction::Constant(false),
                };
                self.push(instruction);
            }
            Seq::Not(inner) => {
                self.emit(inner);
                self.push(Instruction::Not);
            }
            Seq::Loop { body, max: 0, .. } => {
                self.skippable(|lowering| lowering.emit(body), Instruction::Jump);
                self.push(Instruction::Constant(true));
            }
            Seq::Loop { body, min, max } => {
                self.push(Instruction::Loop);
                let start = self.here();
                self.emit(body);
                self.push(Instruction::Repeat { body: start, min: *min, max: *max });
            }
            Seq::Chain(first, rest) => {
                self.emit(first);
                rest.iter().for_each(|(op, right)| self.operand(*op, right));
            }
            Seq::Transaction(inner) => {
                self.push(Instruction::Begin);
                self.emit(inner);
                self.push(Instruction::End);
            }
            Seq::Backtrack(call, body) => self.backtrack(call, body),
            Seq::If(parts) => self.branch(parts),
            Seq::Confined(confinement, body) => {
                let to = self.confinement(confinement);
                let inside = |lowering: &mut Self| {
                    lowering.emit(body);
                    lowering.push(Instruction::Release);
                };
                self.push(Instruction::Constant(false));
                self.skippable(inside, |exit| {
                    to.map_or(Instruction::Jump(exit), |to| Instruction::Confine { to, exit })
                });
            }
        }
    }

    fn operand(&mut self, op: SeqOp, right: &Seq) {
        let combine = match op {
            SeqOp::ThenRight => return self.emit(right),
            SeqOp::LazyOr | SeqOp::LazyAnd => {
                return self
                    .skippable(|lowering| lowering.emit(right), |end| Instruction::JumpIf(op == SeqOp::LazyOr, end));
            }
            SeqOp::ThenLeft => Combine::Left,
            SeqOp::Or => Combine::Or,
            SeqOp::Xor => Combine::Xor,
            SeqOp::And => Combine::And,
        };
        self.push(Instruction::Save);
        self.emit(right);
        self.push(Instruction::Combine(combine));
    }

    fn backtrack(&mut self, call: &Call, body: &Seq) {
        let lowered = self.call(call, false).unwrap_or_default().0;
        self.push(Instruction::Choose(lowered));
        let next = self.here();
        let attempt = |lowering: &mut Self| {
            lowering.emit(body);
            lowering.push(Instruction::Retry { next });
        };
        self.skippable(attempt, |exit| Instruction::TryNext { exit });
    }

    fn branch(&mut self, [condition, then, otherwise]: &[Seq; 3]) {
        self.emit(condition);
        // The jump over the first branch lands after the jump over the second.
        self.skippable(|lowering| lowering.emit(then), |end| Instruction::JumpIf(false, end + 1));
        self.skippable(|lowering| lowering.emit(otherwise), Instruction::Jump);
    }

    /// Emits an instruction that can jump to the end of what `body` emits after it.
    fn skippable(&mut self, body: impl FnOnce(&mut Self), jump: impl FnOnce(usize) -> Instruction) {
        let at = self.here();
        self.push(Instruction::Not);
        body(self);
        self.scope.sequence.code[at] = jump(self.here());
    }

    fn confinement(&mut self, confinement: &Confinement) -> Option<ir::Confinement> {
        let graph = self.scope.graph;
        match confinement {
            Confinement::Level(level) => Some(ir::Confinement::Level(*level)),
            Confinement::Part(path) => {
                let names: Vec<Cow<str>> = path.names.iter().map(|&name| self.cx.name(name)).collect();
                let part = graph.part_named(&names);
                self.cx.mention_parts(path, false);
                if part.is_none() {
                    let hint = self.cx.report.suggest(names.last()?, graph.parts().map(|part| graph.part_name(part)));
                    let severity = if self.is_declared { Severity::Note } else { Severity::Error };
                    self.cx
                        .report
                        .add(severity, path.names[0].0, format!("the part `{}` is absent", names.join("::")))
                        .maybe_hint(hint);
                }
                part.map(ir::Confinement::Part)
            }
            Confinement::Graph(owner, name) => {
                let wanted = Sort::Element(omnigraph_graph::TypeId::NODE);
                let (slot, _) = self.item(&Expr { kind: ExprKind::Name, span: owner.0 }, &wanted)?;
                name.iter().for_each(|&name| self.cx.mention(name, Meaning::Graph));
                Some(ir::Confinement::Graph(slot, name.map(|name| self.cx.name(name).into())))
            }
        }
    }

    /// The call, and whether it is of a sequence.
    fn call(&mut self, call: &Call, may_be_sequence: bool) -> Option<(ir::Call, bool)> {
        let name = self.cx.name(call.name);
        let Some(callee) = self.callees.find(&name) else {
            let known = || self.callees.all.iter().map(|callee| &*callee.name);
            let fallback =
                known().next().map_or("this model has no rules".into(), |_| format!("it can be {}", one_of(known())));
            self.cx.report.unknown(
                call.name.0,
                format!("there is no rule or sequence `{name}`"),
                &name,
                known(),
                Some(fallback),
            );
            self.cx.report.lost_names.extend(call.results.iter().map(|&result| self.cx.sources.name(result).into()));
            return None;
        };
        self.cx.mention(call.name, Meaning::Callable);
        let problem = if callee.is_sequence && !may_be_sequence {
            Some(format!("`{name}` is a sequence, and only a rule can stand here"))
        } else if call.arguments.len() != callee.parameters.len() {
            let schema = self.scope.graph.schema();
            let wanted: Vec<_> = callee
                .parameters
                .iter()
                .map(|(name, sort)| format!("{name}: {}", describe_sort(schema, sort)))
                .collect();
            Some(format!("`{name}` is called as `{name}({})`", wanted.join(", ")))
        } else if call.results.is_empty() {
            None
        } else if call.mode == Mode::All || (call.mode == Mode::Test && !callee.is_test) {
            Some("results come from one rewrite; call the rule plainly or as `$[rule]`".into())
        } else {
            (call.results.len() != callee.results.len())
                .then(|| format!("`{name}` has {} results, not {}", callee.results.len(), call.results.len()))
        };
        if let Some(problem) = problem {
            self.cx.report.error(call.name.0, problem);
            return None;
        }
        let arguments: Vec<_> =
            call.arguments.iter().zip(&callee.parameters).map(|(expr, to)| self.argument(expr, &to.1)).collect();
        let results = self.results(&call.results, callee);
        let arguments = arguments.into_iter().collect::<Option<Vec<_>>>()?;
        let mut reads = Vec::new();
        for argument in &arguments {
            match argument {
                Operand::Item(slot) => reads.push(*slot),
                Operand::Value(expr) => expr.collect_slots(&mut reads),
            }
        }
        Some((ir::Call { callee: callee.index, arguments, reads, results }, callee.is_sequence))
    }

    fn argument(&mut self, expr: &Expr, wanted: &Sort) -> Option<Operand> {
        let schema = &**self.scope.graph.schema();
        if let Sort::Value(ty) = wanted {
            return Checker { cx: self.cx, schema, names: &mut self.scope }.expect(expr, ty).map(Operand::Value);
        }
        let (slot, found) = self.item(expr, wanted)?;
        let may_change = self.is_declared && self.scope.sequence.globals.contains(&slot);
        if !may_change && !overlaps(schema, &found, wanted) {
            let (wanted, found) = (describe_sort(schema, wanted), describe_sort(schema, &found));
            self.cx
                .report
                .error(expr.span, format!("expected an element of type `{wanted}`, found one of type `{found}`"));
        }
        Some(Operand::Item(slot))
    }

    fn item(&mut self, expr: &Expr, wanted: &Sort) -> Option<(Slot, Sort)> {
        let name = self.cx.name(Name(expr.span));
        if self.is_declared && matches!(expr.kind, ExprKind::Name) && self.scope.find(&name).is_none() {
            let hint = self.cx.report.suggest(&name, self.scope.visible());
            self.cx
                .report
                .add(Severity::Warning, expr.span, format!("there is no element `{name}`, so this is false"))
                .maybe_hint(hint);
            self.scope.add_global(&name, wanted.clone());
        }
        Checker { cx: self.cx, schema: self.scope.graph.schema(), names: &mut self.scope }.item(expr)
    }

    fn results(&mut self, names: &[Name], callee: &Callee) -> Vec<Slot> {
        let assign = |(&name, sort): (&Name, &Sort)| {
            let text = self.cx.name(name);
            let Some(&slot) = self.scope.slots.get(&*text) else {
                let slot = self.scope.add(&text, sort.clone());
                self.cx.define(name, Meaning::Variable(slot));
                return slot;
            };
            self.scope.meaning(slot).into_iter().for_each(|meaning| self.cx.mention(name, meaning));
            let held = &self.scope.sequence.variables[slot].sort;
            if !matches!((held, sort), (Sort::Element(_), Sort::Element(_)) | (Sort::End(_), Sort::End(_)))
                && held != sort
            {
                let held = describe_sort(self.scope.graph.schema(), held);
                self.cx.report.error(name.0, format!("`{text}` holds something of type `{held}` already"));
            } else if slot >= self.scope.parameters {
                self.scope.sequence.variables[slot].sort = sort.clone();
            }
            slot
        };
        names.iter().zip(&callee.results).map(assign).collect()
    }

    fn push(&mut self, instruction: Instruction) {
        self.scope.sequence.code.push(instruction);
    }

    fn here(&self) -> usize {
        self.scope.sequence.code.len()
    }
}
