//! Runs a plan. All its state is in the struct, negatives included, so it can pause at any point and never recurses.

use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};

use hashbrown::HashSet;
use omnigraph_graph::{Graph, Item, ValueIndex};

use super::plan::{NO_STEP, Op, Plan, Step};
use super::ring::{NO_MARK, Ring};
use super::steps::{Bars, Binder};
use super::{Context, Meter, Progress};
use crate::Fault;
use crate::eval::{Bindings, Env};
use crate::ir::Slot;
use crate::shapes::parse::Paused;
use crate::subgraphs::{Ongoing, Task};

#[derive(Debug)]
pub(super) struct Search {
    pub plan: Arc<Plan>,
    rings: Vec<Ring>,
    /// The step to run next, and whether it is entered anew.
    next: (usize, bool),
    /// Conditions are checked early, but a fault counts only in a full match: until then it is passed over.
    has_passed_fault: bool,
    /// For each negative, a fault that counts if the pattern around it matches. Empty until one is passed.
    faults: Vec<Option<Fault>>,
    claimed: HashSet<Item>,
    /// By step, as far as there are tasks.
    tasks: Vec<Option<Ongoing>>,
}

impl Search {
    pub fn new(plan: Arc<Plan>) -> Self {
        Self::idle(vec![Ring::NEW; plan.steps.len()], plan)
    }

    fn idle(rings: Vec<Ring>, plan: Arc<Plan>) -> Self {
        Self {
            rings,
            faults: Vec::new(),
            plan,
            next: (NO_STEP, false),
            has_passed_fault: false,
            claimed: HashSet::new(),
            tasks: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        self.next = (0, true);
        if core::mem::take(&mut self.has_passed_fault) {
            self.faults.clear();
        }
    }

    /// Takes the search as it stands, and leaves one that can be restarted.
    pub fn suspend(&mut self) -> Self {
        core::mem::replace(self, Self::idle(self.rings.clone(), self.plan.clone()))
    }

    /// Keeps what a search of the same plan has learnt since this one was suspended.
    pub fn catch_up_with(&mut self, later: &Self) {
        for (ring, later) in self.rings.iter_mut().zip(&later.rings) {
            (ring.mark, ring.waste) = (later.mark, later.waste);
        }
    }

    /// The store's bookmarks that it uses.
    pub fn marks(&self) -> impl Iterator<Item = u32> {
        self.rings.iter().map(|ring| ring.mark).filter(|&mark| mark != NO_MARK)
    }

    /// Goes on to the next match. Indexes that it builds on the way go to `built`.
    #[inline(always)]
    pub fn resume(
        &mut self,
        cx: &Context,
        bindings: &mut Bindings,
        built: &mut Vec<ValueIndex>,
        meter: &mut Meter,
    ) -> Progress {
        loop {
            let bars = Bars { is_confined: !cx.scope.bounds.is_empty(), scope: cx.scope, claimed: &self.claimed };
            let (steps, ids) = (&self.plan.steps, &mut bindings.ids);
            let Some(step) = walk(cx.graph, &bars, steps, &mut self.rings, ids, &mut self.next, meter) else {
                return if self.next.0 == NO_STEP { Progress::Exhausted } else { Progress::Paused };
            };
            if matches!(step.op, Op::Accept) && !self.has_passed_fault {
                self.next = (self.plan.resume_at, false);
                return Progress::Matched;
            }
            if let Some(progress) = self.deliberate(cx, bindings, built, meter) {
                return progress;
            }
        }
    }

    /// Takes one of the steps that `walk` does not.
    #[inline(never)]
    fn deliberate(
        &mut self,
        cx: &Context,
        bindings: &mut Bindings,
        built: &mut Vec<ValueIndex>,
        meter: &mut Meter,
    ) -> Option<Progress> {
        let (cx, (step, entering)) = (*cx, self.next);
        let mut back = self.plan.steps[step].back;
        let holds = match &self.plan.steps[step].op {
            &Op::Condition { group, index } => {
                meter.spent += 3;
                self.check(env(cx, bindings), group, index)
            }
            Op::LookUp(scan, key, _) => {
                let ring = &mut self.rings[step];
                let index = key.index(scan, cx.graph, built, &mut ring.waste, &mut meter.spent);
                // Where there is a fault, every candidate may be the one that makes it count.
                let index = index.filter(|_| !self.has_passed_fault);
                let keyed = index.map(|index| (index, env(cx, bindings).compute(&key.value)));
                let bars = &Bars { is_confined: !cx.scope.bounds.is_empty(), scope: cx.scope, claimed: &self.claimed };
                let binder =
                    Binder { graph: cx.graph, bars, ids: &mut bindings.ids, ring, entering, work: &mut meter.spent };
                match keyed {
                    Some((index, Ok(value))) => binder.look_up(scan, index, ValueIndex::digest(&value)),
                    Some((_, Err(Fault::Missing(_)))) => false,
                    _ => binder.scan_and_count(scan),
                }
            }
            Op::Task(task) => match carry_on(&mut self.tasks, step, entering.then_some(task), cx, bindings, meter) {
                Ok(holds) => holds,
                Err(Paused) => {
                    self.next = (step, false);
                    return Some(Progress::Paused);
                }
            },
            Op::Exact { omniedge, ends } => is_exact(cx, bindings, *omniedge, ends),
            &Op::Negative { group, .. } if entering => {
                self.faults.get_mut(group).into_iter().for_each(|fault| *fault = None);
                true
            }
            &Op::Negative { after, .. } => {
                self.next = (after, true);
                return None;
            }
            &Op::Refute { group, negative } => {
                match self.confirm(cx, bindings, group) {
                    Ok(true) => back = self.plan.steps[negative].back,
                    Ok(false) => {}
                    Err(fault) => {
                        self.faults.resize(self.plan.groups.len(), None);
                        self.faults[group] = Some(fault);
                    }
                }
                false
            }
            _ => match self.confirm(cx, bindings, 0) {
                Ok(true) => {
                    self.next = (self.plan.resume_at, false);
                    return Some(Progress::Matched);
                }
                Ok(false) => false,
                Err(fault) => return Some(Progress::Failed(Box::new(fault))),
            },
        };
        self.next = if holds { (step + 1, true) } else { (back, false) };
        (!holds && back != NO_STEP && meter.is_out()).then_some(Progress::Paused)
    }

    /// Remembers where the current match was found, so that the next search starts there.
    #[inline(always)]
    pub fn leave_bookmarks(&mut self, graph: &mut Graph, new_mark: &mut impl FnMut() -> u32) {
        for &step in &self.plan.walks {
            let ring = &mut self.rings[step];
            if ring.is_long {
                if ring.mark == NO_MARK {
                    ring.mark = new_mark();
                }
                graph.set_bookmark(ring.track, ring.mark, ring.at);
            }
        }
    }

    /// Keeps later matches away from these items. They are looked for from here on, past all that is taken already.
    pub fn claim(&mut self, items: impl Iterator<Item = Item>) {
        self.claimed.extend(items);
        for &step in &self.plan.walks {
            let ring = &mut self.rings[step];
            ring.resume = ring.is_long.then_some((ring.track, ring.at));
        }
    }

    pub fn release_claims(&mut self) {
        // Clearing costs as much as the largest set that there ever was.
        if self.claimed.capacity() > 64 {
            self.claimed = HashSet::new();
        }
        self.claimed.clear();
        self.plan.walks.iter().for_each(|&step| self.rings[step].resume = None);
    }

    fn check(&mut self, env: Env, group: usize, index: usize) -> bool {
        let conditions = &self.plan.groups[group].conditions;
        match env.test(&conditions[index]) {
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
        group.negatives.iter().find_map(|&negative| self.faults.get(negative)?.clone()).map_or(Ok(true), Err)
    }
}

/// Takes the steps that need only the store, from `next` on. Gives the first other step, unless the search is exhausted
/// or must pause.
#[inline(never)]
fn walk<'p>(
    graph: &Graph,
    bars: &Bars,
    steps: &'p [Step],
    rings: &mut [Ring],
    ids: &mut [u32],
    next: &mut (usize, bool),
    meter: &mut Meter,
) -> Option<&'p Step> {
    let (mut index, mut entering) = *next;
    let rings = &mut rings[..steps.len()];
    let reached = loop {
        let Some(step) = steps.get(index) else { break None };
        meter.spent += 1;
        // One binder for all arms would live in memory, for the sake of those that are calls.
        macro_rules! binder {
            () => {
                Binder { graph, bars, ids, ring: &mut rings[index], entering, work: &mut meter.spent }
            };
        }
        let holds = match &step.op {
            Op::Scan(scan) => binder!().scan(scan),
            Op::Follow(follow) | Op::Absent(follow) => {
                let holds = match binder!().follow(follow) {
                    Some(holds) => holds,
                    None => binder!().follow_from_hub(follow),
                };
                holds != matches!(step.op, Op::Absent(_))
            }
            Op::Sides { edge, either_way, sides } => binder!().sides(*edge, *either_way, sides),
            Op::Ends(ends) => binder!().ends(ends),
            Op::Graphs { owner, graph, name, may_lack } => binder!().graphs(*owner, *graph, name.as_deref(), *may_lack),
            Op::Members { graph, element } => binder!().members(*graph, element),
            Op::Enclosing { element, graph, owner, name } => {
                binder!().enclosing(*element, graph, owner, name.as_deref())
            }
            Op::Ports { owner, port, name, direction } => binder!().ports(owner, port, name.as_deref(), *direction),
            Op::Distinct(a, b) => ids[*a] != ids[*b],
            _ => break Some(step),
        };
        (index, entering) = if holds { (index + 1, true) } else { (step.back, false) };
        if !holds && meter.is_out() {
            break None;
        }
    };
    *next = (index, entering);
    reached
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
