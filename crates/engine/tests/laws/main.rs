//! Laws that hold for every graph, rule and text, tried on seeded random ones.

mod changes;
mod dice;
mod dump;
mod grammars;
mod hierarchy;
mod matching;
mod naive;
mod renaming;
mod robustness;
mod shapes;
mod shortcuts;
mod text;
mod transactions;
