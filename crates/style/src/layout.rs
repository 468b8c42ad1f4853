//! What the `layout` blocks of a model say.
#![allow(missing_docs)]

use alloc::{collections::BTreeMap, string::String};

use crate::{Flow, Method};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// The way of the lines whose styles choose none.
    pub flow: Option<Flow>,
    pub method: Option<Method>,
    /// By the element's name.
    pub spots: BTreeMap<String, Spot>,
    /// Those in the picture of the types.
    pub type_spots: BTreeMap<String, Spot>,
}

/// The position that a user chose for a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    /// Its top left corner, from that of the contents of its owner.
    pub at: [i32; 2],
    /// Its least width and height.
    pub size: Option<[i32; 2]>,
}

impl Spot {
    /// The most that a coordinate or a length may be.
    pub const LIMIT: i32 = 1_000_000;
}
