//! Times the drawing of generated class models: `cargo run --release -p omnigraph-diagram --example measure`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagram/model.rs"]
mod model;

use std::time::{Duration, Instant};

use omnigraph_diagram::{DrawError, Theme, draw};
use omnigraph_graph::View;

fn main() -> Result<(), DrawError> {
    for count in [10, 50, 200, 1000, 2000] {
        let model = model::classes(1, count);
        let mut best = Duration::MAX;
        for _ in 0..3 {
            let start = Instant::now();
            std::hint::black_box(draw(&View::new(&model.graph))?.to_svg(Theme::Light));
            best = best.min(start.elapsed());
        }
        println!("{count} classes, {} lines: {best:.1?}", count * 3 / 2);
    }
    Ok(())
}
