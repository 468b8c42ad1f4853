//! Draws graphs through the public interface, and reads the SVG back.

mod examples;
mod faults;
mod geometry;
mod giving_way;
mod keeping;
mod large;
mod lens;
mod limits;
mod model;
mod notation;
mod picture;
mod styles;
mod svg;
mod text;
mod uml;
