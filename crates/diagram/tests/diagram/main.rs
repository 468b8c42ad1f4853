//! Draws graphs through the public interface, and reads the SVG back.

mod examples;
mod geometry;
mod lens;
mod limits;
mod model;
mod notation;
mod picture;
mod svg;
