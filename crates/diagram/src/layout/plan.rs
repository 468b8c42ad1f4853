//! The sketch as flat graphs, one for each area, which is all that layered placement understands.
//!
//! Figures become blocks. Lines become runs of wires between the pins of blocks, and further blocks stand in for what
//! a flat graph lacks: a place on a line, or a way through the border of a compartment.

use crate::sketch::Sketch;

#[derive(Debug)]
pub(super) struct Plan<'s> {
    pub sketch: &'s Sketch,
    /// The first ones are the figures, in their order.
    pub blocks: Vec<Block>,
    pub pins: Vec<Pin>,
    pub wires: Vec<Wire>,
    /// By area.
    pub blocks_in: Vec<Vec<usize>>,
    /// By line: its wires, from its first tip to its second. None for a line that lies within one block.
    pub runs: Vec<Vec<usize>>,
    /// By port: its pin, on the outside of its figure.
    pub port_pins: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Block {
    pub kind: BlockKind,
    pub area: usize,
    pub pins: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockKind {
    Figure(usize),
    /// A stretch of a line for other lines to end on. Its first two pins carry that line, the others are those ends.
    Joint,
    /// Stretches of two lines side by side, each with two pins, and this line as a rung between them.
    Ladder(usize),
    /// A point with two pins, which spares placement a wire from a block to itself.
    Turn,
    /// The inside of this pin of the area's owner. It has one pin.
    Gate(usize),
}

/// A place where wires meet a block.
#[derive(Debug, Default)]
pub(super) struct Pin {
    pub block: usize,
    /// Open until the area is oriented, unless the pin's meaning decides it.
    pub side: Option<Side>,
    pub wires: Vec<usize>,
    /// The lines that end here, each with the number of that tip.
    pub tips: Vec<(usize, usize)>,
    pub port: Option<usize>,
    /// The block inside the figure that continues this pin.
    pub gate: Option<usize>,
    /// The line that leaves here and comes straight back.
    pub hoop: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Wire {
    /// In the order of its line.
    pub pins: [usize; 2],
    /// The line whose label this wire carries.
    pub label: Option<usize>,
}

/// Where the flow enters a block, or leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Front,
    Back,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Front, Self::Back];

    /// The direction that leads out of the block, along the flow.
    pub fn outward(self) -> f64 {
        if self == Self::Front { -1.0 } else { 1.0 }
    }

    pub fn opposite(self) -> Self {
        if self == Self::Front { Self::Back } else { Self::Front }
    }
}

impl Pin {
    /// Whether the figure's interior decides where on its side the pin lies.
    pub fn is_fixed(&self) -> bool {
        self.port.is_some() || self.gate.is_some()
    }
}

impl Plan<'_> {
    pub fn add_block(&mut self, kind: BlockKind, area: usize) -> usize {
        self.blocks_in[area].push(self.blocks.len());
        self.blocks.push(Block { kind, area, pins: Vec::new() });
        self.blocks.len() - 1
    }

    pub fn add_pin(&mut self, block: usize) -> usize {
        self.blocks[block].pins.push(self.pins.len());
        self.pins.push(Pin { block, ..Pin::default() });
        self.pins.len() - 1
    }

    pub fn add_wire(&mut self, pins: [usize; 2]) -> usize {
        for pin in pins {
            self.pins[pin].wires.push(self.wires.len());
        }
        self.wires.push(Wire { pins, label: None });
        self.wires.len() - 1
    }

    /// Continues a figure's pin into one of its compartments, and returns the pin there.
    pub fn add_gate(&mut self, pin: usize, compartment: usize) -> usize {
        let gate = self.add_block(BlockKind::Gate(pin), compartment);
        self.pins[pin].gate = Some(gate);
        self.add_pin(gate)
    }

    pub fn block_of(&self, pin: usize) -> &Block {
        &self.blocks[self.pins[pin].block]
    }

    pub fn side(&self, pin: usize) -> Side {
        self.pins[pin].side.unwrap_or(Side::Back)
    }

    pub fn pins_on(&self, block: usize, side: Side) -> impl Iterator<Item = usize> {
        self.blocks[block].pins.iter().copied().filter(move |&pin| self.side(pin) == side)
    }

    /// The blocks at the far ends of a pin's wires.
    pub fn neighbours(&self, pin: usize) -> impl Iterator<Item = usize> {
        self.pins[pin].wires.iter().map(move |&wire| {
            let [first, second] = self.wires[wire].pins;
            self.pins[if first == pin { second } else { first }].block
        })
    }

    /// The wires whose first pin is on this block.
    pub fn wires_from(&self, block: usize) -> impl Iterator<Item = usize> {
        self.blocks[block].pins.iter().flat_map(move |&pin| {
            self.pins[pin].wires.iter().copied().filter(move |&wire| self.wires[wire].pins[0] == pin)
        })
    }

    /// The border of its compartment that a gate lies on.
    pub fn gate_side(&self, block: usize) -> Option<Side> {
        match self.blocks[block].kind {
            BlockKind::Gate(pin) => Some(self.side(pin)),
            _ => None,
        }
    }
}
