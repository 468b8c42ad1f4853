//! Makes the plan: follows each line from tip to tip, through joints and borders.

use std::collections::BTreeMap;

use omnigraph_graph::Direction;

use super::plan::{BlockKind, Plan, Side};
use crate::DrawError;
use crate::sketch::{Anchor, Line, Outline, Sketch};

/// A line takes one wire for each border that it crosses, so deep nesting multiplies them.
pub(crate) const MAX_WIRES: usize = 20_000;

pub(super) fn plan(sketch: &Sketch) -> Result<Plan<'_>, DrawError> {
    let plan = Plan {
        sketch,
        blocks: Vec::new(),
        pins: Vec::new(),
        wires: Vec::new(),
        blocks_in: vec![Vec::new(); sketch.areas.len()],
        runs: vec![Vec::new(); sketch.lines.len()],
        port_pins: Vec::new(),
    };
    let mut wiring = Wiring { plan, sketch, stretches: vec![None; sketch.lines.len()], inlets: BTreeMap::new() };
    wiring.add_figures();
    wiring.add_inlets();
    let is_rung = wiring.add_stretches();
    for line in (0..sketch.lines.len()).filter(|&line| !is_rung[line]) {
        wiring.add_line(line);
        if wiring.plan.wires.len() > MAX_WIRES {
            return Err(DrawError::TooManyLines { limit: MAX_WIRES });
        }
    }
    wiring.part_shared_wires();
    wiring.add_idle_gates();
    Ok(wiring.plan)
}

struct Wiring<'s> {
    plan: Plan<'s>,
    sketch: &'s Sketch,
    /// By line: the two pins of the joint or ladder that it runs through.
    stretches: Vec<Option<[usize; 2]>>,
    /// By the box of an omniedge and a port that it joins: the pin for that end. Lines from the contents to the port
    /// leave there too, since the port counts as the omniedge's own.
    inlets: BTreeMap<(usize, usize), usize>,
}

impl Wiring<'_> {
    fn add_figures(&mut self) {
        for (index, figure) in self.sketch.figures.iter().enumerate() {
            self.plan.add_block(BlockKind::Figure(index), figure.area);
        }
        for (index, port) in self.sketch.ports.iter().enumerate() {
            let pin = self.plan.add_pin(port.figure);
            self.plan.port_pins.push(pin);
            self.plan.pins[pin].port = Some(index);
            self.plan.pins[pin].side = match port.direction {
                Direction::In => Some(Side::Front),
                Direction::Out => Some(Side::Back),
                Direction::None => None,
            };
        }
    }

    fn add_inlets(&mut self) {
        let sketch = self.sketch;
        for line in sketch.lines.iter().filter(|line| line.stands_for == 0) {
            if let [Anchor::Figure(hub), Anchor::Port(port)] | [Anchor::Port(port), Anchor::Figure(hub)] = anchors(line)
                && sketch.hub_of(line) == Some(hub)
                && !sketch.figures[hub].compartments.is_empty()
                && sketch.ports[port].figure != hub
                && sketch.compartment_holding(hub, sketch.area_of(Anchor::Port(port))).is_none()
            {
                self.inlets.entry((hub, port)).or_insert_with(|| self.plan.add_pin(hub));
            }
        }
    }

    /// Adds ladders and joints, and tells which lines have become rungs.
    fn add_stretches(&mut self) -> Vec<bool> {
        let lines = &self.sketch.lines;
        let mut ends_on = vec![0; lines.len()];
        for tip in lines.iter().flat_map(|line| &line.tips) {
            if let Anchor::Line(line) = tip.anchor {
                ends_on[line] += 1;
            }
        }
        let mut is_rung = vec![false; lines.len()];
        for (index, line) in lines.iter().enumerate() {
            if let [Anchor::Line(a), Anchor::Line(b)] = anchors(line)
                && (ends_on[a], ends_on[b], ends_on[index]) == (1, 1, 0)
                && !line.tips.iter().any(|tip| tip.is_labelled())
                && self.can_run_side_by_side(&lines[a], &lines[b])
            {
                let ladder = self.plan.add_block(BlockKind::Ladder(index), self.middle_area(&lines[a]));
                self.add_stretch(a, ladder);
                self.add_stretch(b, ladder);
                is_rung[index] = true;
            }
        }
        for (index, line) in lines.iter().enumerate() {
            if self.stretches[index].is_none() && (ends_on[index] > 0 || self.is_away_from_its_ends(line)) {
                let joint = self.plan.add_block(BlockKind::Joint, self.middle_area(line));
                self.add_stretch(index, joint);
            }
        }
        is_rung
    }

    fn add_stretch(&mut self, line: usize, block: usize) {
        self.stretches[line] = Some([self.plan.add_pin(block), self.plan.add_pin(block)]);
    }

    fn can_run_side_by_side(&self, a: &Line, b: &Line) -> bool {
        let is_plain = |line: &Line| {
            let [from, to] = anchors(line);
            from != to && !matches!(from, Anchor::Line(_)) && !matches!(to, Anchor::Line(_))
        };
        is_plain(a) && is_plain(b) && self.middle_area(a) == self.middle_area(b)
    }

    /// Whether the line would not pass through the compartment that it lies in, unless it is made to.
    fn is_away_from_its_ends(&self, line: &Line) -> bool {
        let sketch = self.sketch;
        anchors(line).into_iter().all(|anchor| {
            let on_border = self.figure_of(anchor).is_some_and(|figure| sketch.areas[line.area].owner == Some(figure));
            !on_border && sketch.common_area(line.area, sketch.area_of(anchor)) != line.area
        })
    }

    fn middle_area(&self, line: &Line) -> usize {
        let [from, to] = anchors(line).map(|anchor| self.sketch.area_of(anchor));
        let common = self.sketch.common_area(from, to);
        if self.sketch.areas[common].depth > self.sketch.areas[line.area].depth { common } else { line.area }
    }

    fn figure_of(&self, anchor: Anchor) -> Option<usize> {
        match anchor {
            Anchor::Figure(figure) => Some(figure),
            Anchor::Port(port) => Some(self.sketch.ports[port].figure),
            Anchor::Line(_) => None,
        }
    }

    fn add_line(&mut self, index: usize) {
        let line = &self.sketch.lines[index];
        let stretch = self.stretches[index];
        if let [Anchor::Figure(a), Anchor::Figure(b)] = anchors(line)
            && (a, stretch) == (b, None)
            && self.sketch.figures[a].outline != Outline::Diamond
            && self.sketch.compartment_holding(a, line.area).is_none()
        {
            let pin = self.plan.add_pin(a);
            self.plan.pins[pin].hoop = Some(index);
            return;
        }
        let [from, to] = [0, 1].map(|tip| self.add_tip(index, tip));
        let labelled = match stretch {
            Some([entry, exit]) => {
                self.connect(index, from, entry);
                self.connect(index, exit, to);
                self.plan.pins[entry].wires[0]
            }
            None => self.connect(index, from, to),
        };
        self.plan.wires[labelled].label = (!line.label.is_empty()).then_some(index);
    }

    /// The pin where a line ends: on the outside of its anchor, or at a gate if the line comes from within.
    fn add_tip(&mut self, index: usize, tip: usize) -> usize {
        let (sketch, line) = (self.sketch, &self.sketch.lines[index]);
        let anchor = line.tips[tip].anchor;
        let approach = match self.stretches[index] {
            Some([pin, _]) => self.plan.block_of(pin).area,
            None => sketch.area_of(line.tips[1 - tip].anchor),
        };
        let within = self.figure_of(anchor).and_then(|figure| {
            let is_on_one_border = self.figure_of(line.tips[1 - tip].anchor) == Some(figure);
            let area = if is_on_one_border && self.stretches[index].is_none() { line.area } else { approach };
            sketch.compartment_holding(figure, area)
        });
        let outside = match anchor {
            Anchor::Figure(figure) => match line.tips[1 - tip].anchor {
                Anchor::Port(port)
                    if sketch.hub_of(line) == Some(figure) && self.inlets.contains_key(&(figure, port)) =>
                {
                    self.inlets[&(figure, port)]
                }
                _ => self.plan.add_pin(figure),
            },
            Anchor::Port(port) => self.plan.port_pins[port],
            Anchor::Line(other) => {
                let joint = self.stretches[other].map_or(0, |[pin, _]| self.plan.pins[pin].block);
                self.plan.add_pin(joint)
            }
        };
        let pin = match (within, self.plan.pins[outside].gate) {
            (Some(compartment), None) => {
                let is_port = self.plan.pins[outside].port.is_some();
                if !is_port || self.plan.pins[outside].wires.is_empty() {
                    self.plan.pins[outside].side.get_or_insert(Side::BOTH[tip]);
                }
                self.plan.add_gate(outside, compartment)
            }
            (Some(compartment), Some(gate)) if self.plan.blocks[gate].area == compartment => {
                self.plan.blocks[gate].pins[0]
            }
            // A port borders on one compartment; the others reach it from outside.
            _ => outside,
        };
        self.plan.pins[pin].tips.push((index, tip));
        pin
    }

    /// Adds wires from one pin to another to the line's run, and returns the one in the outermost area.
    fn connect(&mut self, line: usize, from: usize, to: usize) -> usize {
        let common = self.sketch.common_area(self.plan.block_of(from).area, self.plan.block_of(to).area);
        let ports = [from, to].map(|pin| match self.plan.block_of(pin).kind {
            BlockKind::Gate(outside) => self.plan.pins[outside].port,
            _ => self.plan.pins[pin].port,
        });
        let (from, mut run) = self.lead_out(from, common, ports[1]);
        let (to, descent) = self.lead_out(to, common, ports[0]);
        let (highest, middle) = (self.plan.wires.len(), self.join(from, to));
        run.extend(middle);
        for &wire in descent.iter().rev() {
            self.plan.wires[wire].pins.reverse();
            run.push(wire);
        }
        self.plan.runs[line].extend(run);
        highest
    }

    /// Wires a pin through one border after another, up to `goal`, on its way to `port`. Returns the pin there, and
    /// the wires.
    fn lead_out(&mut self, mut pin: usize, goal: usize, port: Option<usize>) -> (usize, Vec<usize>) {
        let mut wires = Vec::new();
        while let area = self.plan.block_of(pin).area
            && let Some(owner) = self.sketch.areas[area].owner.filter(|_| area != goal)
        {
            let inlet =
                port.and_then(|port| self.inlets.get(&(owner, port))).map(|&pin| (pin, self.plan.pins[pin].gate));
            let (outside, inside) = match inlet {
                Some((inlet, Some(gate))) if self.plan.blocks[gate].area == area => {
                    (inlet, self.plan.blocks[gate].pins[0])
                }
                Some((inlet, None)) => (inlet, self.plan.add_gate(inlet, area)),
                _ => {
                    let outside = self.plan.add_pin(owner);
                    (outside, self.plan.add_gate(outside, area))
                }
            };
            wires.extend(self.join(pin, inside));
            pin = outside;
        }
        (pin, wires)
    }

    /// Wires two pins in one area.
    fn join(&mut self, from: usize, to: usize) -> Vec<usize> {
        let is_gate = |pin| matches!(self.plan.block_of(pin).kind, BlockKind::Gate(_));
        if self.plan.pins[from].block != self.plan.pins[to].block && !(is_gate(from) && is_gate(to)) {
            return vec![self.plan.add_wire([from, to])];
        }
        let turn = self.plan.add_block(BlockKind::Turn, self.plan.block_of(from).area);
        let (entry, exit) = (self.plan.add_pin(turn), self.plan.add_pin(turn));
        vec![self.plan.add_wire([from, entry]), self.plan.add_wire([exit, to])]
    }

    /// Wires that share a pin share a track. A wire with company at both pins would fuse two tracks, and so seem to
    /// join pins that nothing joins; a turn in its middle keeps them apart.
    fn part_shared_wires(&mut self) {
        let plan = &mut self.plan;
        for line in 0..plan.runs.len() {
            for wire in std::mem::take(&mut plan.runs[line]) {
                plan.runs[line].push(wire);
                let [from, to] = plan.wires[wire].pins;
                let leads_elsewhere = |&other: &usize| ![[from, to], [to, from]].contains(&plan.wires[other].pins);
                if [from, to].iter().all(|&pin| plan.pins[pin].wires.iter().any(leads_elsewhere)) {
                    let turn = plan.add_block(BlockKind::Turn, plan.block_of(from).area);
                    let (entry, exit) = (plan.add_pin(turn), plan.add_pin(turn));
                    plan.pins[to].wires.retain(|&other| other != wire);
                    plan.pins[entry].wires.push(wire);
                    plan.wires[wire].pins[1] = entry;
                    let rest = plan.add_wire([exit, to]);
                    plan.runs[line].push(rest);
                }
            }
        }
    }

    /// A container's ports all have gates, which keep the contents clear of their labels.
    fn add_idle_gates(&mut self) {
        for (index, port) in self.sketch.ports.iter().enumerate() {
            let pin = self.plan.port_pins[index];
            if let Some(&compartment) = self.sketch.figures[port.figure].compartments.first()
                && self.plan.pins[pin].gate.is_none()
            {
                self.plan.add_gate(pin, compartment);
            }
        }
    }
}

fn anchors(line: &Line) -> [Anchor; 2] {
    [line.tips[0].anchor, line.tips[1].anchor]
}
