//! Runs a plan. All its state is in the struct, negatives included, so it can pause at any point and never recurses.

use alloc::{vec, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{Graph, Item};

use super::plan::{Op, Plan};
use super::ring::{NO_MARK, Ring};
use super::steps::Binder;
use super::{Context, Meter, Progress};
use crate::Fault;
use crate::eval::{Bindings, Env};
use crate::ir::Slot;
use crate::shapes::parse::Paused;
use crate::subgraphs::{Ongoing, Task};

#[derive(Debug)]
pub(super) struct Search {
    pub plan: Plan,
    rings: Vec<Ring>,
    /// The steps outside all negatives that walk a list.
    walks: Vec<usize>,
    /// The step to run next, and whether it is entered anew.
    next: Option<(usize, bool)>,
    /// Conditions are checked early, but a fault counts only in a full match: until then it is passed over.
    has_passed_fault: bool,
    /// For each negative, a fault that counts if the pattern around it matches.
    faults: Vec<Option<Fault>>,
    claimed: HashSet<Item>,
    /// By step, as far as there are tasks.
    tasks: Vec<Option<Ongoing>>,
}

impl Search {
    pub fn new(plan: Plan) -> Self {
        let mut walks = Vec::new();
        let mut step = 0;
        while let Some(op) = plan.steps.get(step).map(|step| &step.op) {
            walks.extend(op.is_choice().then_some(step));
            step = if let Op::Negative { after, .. } = op { *after } else { step + 1 };
        }
        Self {
            rings: vec![Ring::NEW; plan.steps.len()],
            faults: vec![None; plan.groups.len()],
            walks,
            plan,
            next: None,
            has_passed_fault: false,
            claimed: HashSet::new(),
            tasks: Vec::new(),
        }
    }

    #[inline]
    pub fn restart(&mut self) {
        self.next = Some((0, true));
        if core::mem::take(&mut self.has_passed_fault) {
            self.faults.fill(None);
        }
    }

    /// Goes on to the next match.
    pub fn resume(&mut self, cx: Context, bindings: &mut Bindings, meter: &mut Meter) -> Progress {
        let Some((mut step, mut entering)) = self.next else { return Progress::Exhausted };
        loop {
            meter.spent += 1;
            let mut binder = Binder {
                graph: cx.graph,
                scope: cx.scope,
                claimed: &self.claimed,
                ids: &mut bindings.ids,
                ring: &mut self.rings[step],
                entering,
                work: &mut meter.spent,
            };
            let mut back = self.plan.steps[step].back;
            let holds = match &self.plan.steps[step].op {
                Op::Scan { types, element } => binder.scan(types, element),
                Op::Follow { from, side, either_way, types, edge, other } => {
                    binder.follow(*from, (!either_way).then_some(*side), types, edge, other)
                }
                Op::Sides { edge, either_way, sides } => binder.sides(*edge, *either_way, sides),
                Op::Ends { end, omniedge, target, direction } => binder.ends(end, omniedge, target, *direction),
                Op::Graphs { owner, graph, name, may_lack } => {
                    binder.graphs(*owner, *graph, name.as_deref(), *may_lack)
                }
                Op::Members { graph, element } => binder.members(*graph, element),
                Op::Enclosing { element, graph, owner, name } => {
                    binder.enclosing(*element, graph, owner, name.as_deref())
                }
                Op::Ports { owner, port, name, direction } => binder.ports(owner, port, name.as_deref(), *direction),
                Op::Task(task) => {
                    match carry_on(&mut self.tasks, step, entering.then_some(task), cx, bindings, meter) {
                        Ok(holds) => holds,
                        Err(Paused) => {
                            self.next = Some((step, false));
                            return Progress::Paused;
                        }
                    }
                }
                Op::Distinct(a, b) => bindings.ids[*a] != bindings.ids[*b],
                Op::Exact { omniedge, ends } => is_exact(cx, bindings, *omniedge, ends),
                &Op::Condition { group, index } => {
                    meter.spent += 3;
                    self.check(env(cx, bindings), group, index)
                }
                &Op::Negative { group, .. } if entering => {
                    if self.has_passed_fault {
                        self.faults[group] = None;
                    }
                    true
                }
                &Op::Negative { after, .. } => {
                    (step, entering) = (after, true);
                    continue;
                }
                &Op::Refute { group, negative } => {
                    match self.confirm(cx, bindings, group) {
                        Ok(true) => back = self.plan.steps[negative].back,
                        Ok(false) => {}
                        Err(fault) => self.faults[group] = Some(fault),
                    }
                    false
                }
                Op::Accept => match self.confirm(cx, bindings, 0) {
                    Ok(true) => {
                        self.next = self.plan.resume_at.map(|step| (step, false));
                        return Progress::Matched;
                    }
                    Ok(false) => false,
                    Err(fault) => return Progress::Failed(fault),
                },
            };
            if holds {
                (step, entering) = (step + 1, true);
                continue;
            }
            match back {
                Some(back) if !meter.is_out() => (step, entering) = (back, false),
                _ => {
                    self.next = back.map(|back| (back, false));
                    return if back.is_some() { Progress::Paused } else { Progress::Exhausted };
                }
            }
        }
    }

    /// Remembers where the current match was found, so that the next search starts there.
    #[inline]
    pub fn leave_bookmarks(&mut self, graph: &mut Graph, marks_in_use: &mut u32) {
        for &step in &self.walks {
            let ring = &mut self.rings[step];
            if ring.is_long {
                if ring.mark == NO_MARK {
                    ring.mark = *marks_in_use;
                    *marks_in_use += 1;
                }
                graph.set_bookmark(ring.track, ring.mark, ring.at);
            }
        }
    }

    /// Keeps later matches away from these items. They are looked for from here on, past all that is taken already.
    pub fn claim(&mut self, items: impl Iterator<Item = Item>) {
        self.claimed.extend(items);
        for &step in &self.walks {
            let ring = &mut self.rings[step];
            ring.resume = ring.is_long.then_some((ring.track, ring.at));
        }
    }

    pub fn release_claims(&mut self) {
        // Clearing would cost as much as the largest set that there ever was.
        self.claimed = HashSet::new();
        self.walks.iter().for_each(|&step| self.rings[step].resume = None);
    }

    fn check(&mut self, env: Env, group: usize, index: usize) -> bool {
        let conditions = &self.plan.groups[group].conditions;
        match env.holds(&conditions[index]) {
            Ok(false) if self.has_passed_fault => {
                let mut earlier = conditions[..index].iter().filter(|condition| condition.can_fail());
                earlier.any(|condition| env.holds(condition).is_err())
            }
            Ok(holds) => holds,
            Err(_) => {
                self.has_passed_fault = true;
                true
            }
        }
    }

    /// With the structure matched, gives the verdict that checking all conditions in order would.
    #[inline]
    fn confirm(&self, cx: Context, bindings: &Bindings, group: usize) -> Result<bool, Fault> {
        if !self.has_passed_fault {
            return Ok(true);
        }
        let group = &self.plan.groups[group];
        for condition in &group.conditions {
            if !env(cx, bindings).holds(condition)? {
                return Ok(false);
            }
        }
        group.negatives.iter().find_map(|&negative| self.faults[negative].clone()).map_or(Ok(true), Err)
    }
}

/// Goes on with the task at a step, or begins a `new` one there.
#[inline(never)]
fn carry_on(
    tasks: &mut Vec<Option<Ongoing>>,
    step: usize,
    new: Option<&Task>,
    cx: Context,
    bindings: &mut Bindings,
    meter: &mut Meter,
) -> Result<bool, Paused> {
    tasks.resize_with(tasks.len().max(step + 1), || None);
    if let Some(task) = new {
        tasks[step] = task.begin(cx, bindings, &mut meter.spent);
    }
    tasks[step].as_mut().map_or(Ok(false), |ongoing| ongoing.next(cx, bindings, meter))
}

fn env<'a>(cx: Context<'a>, bindings: &'a Bindings) -> Env<'a> {
    Env { graph: cx.graph, scope: cx.scope, variables: &cx.rule.variables, bindings }
}

fn is_exact(cx: Context, bindings: &Bindings, omniedge: Slot, ends: &[Slot]) -> bool {
    let is_new = |&index: &usize| ends[..index].iter().all(|&other| bindings.ids[other] != bindings.ids[ends[index]]);
    cx.scope.arity(cx.graph, bindings.element(omniedge)) == (0..ends.len()).filter(is_new).count()
}
