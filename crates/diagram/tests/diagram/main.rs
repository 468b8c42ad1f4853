//! Draws graphs through the public interface, and reads the SVG back.

mod geometry;
mod limits;
mod model;
mod notation;
mod picture;
mod svg;
