//! Positions in the text and on the canvas.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::diagram::Rect;
use crate::session::{TextChange, Utf16Offsets, Viewport, changes};

#[test]
fn offsets_count_utf16_units_in_either_direction() {
    let mut offsets = Utf16Offsets::new("é😀x");
    assert_eq!([6..7, 2..6, 0..99].map(|bytes| offsets.range(bytes)), [3..4, 1..3, 0..4]);
}

#[test]
fn distant_edits_stay_apart() {
    let found = changes("😀 n=1\nsame\nend\n", "😀 n=25\nsame\nnew\nend\n");
    assert_eq!(found, [TextChange { range: 5..6, insert: "25" }, TextChange { range: 12..12, insert: "new\n" }]);
}

#[test]
fn neighbouring_lines_change_one_by_one() {
    let found = changes("a=1;\nb=2;\n", "a=3;\nb=4;\n");
    assert_eq!(found, [TextChange { range: 2..3, insert: "3" }, TextChange { range: 7..8, insert: "4" }]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn changes_turn_the_old_text_into_the_new(old in "[abé😀😁\n\n]{0,40}", new in "[abé😀😁\n\n]{0,40}") {
        let mut units: Vec<u16> = old.encode_utf16().collect();
        for change in changes(&old, &new).into_iter().rev() {
            units.splice(change.range, change.insert.encode_utf16());
        }
        prop_assert_eq!(String::from_utf16(&units).unwrap(), new);
    }
}

#[test]
fn fitting_centres_and_zooming_keeps_the_point_under_the_pointer() {
    let fitted =
        Viewport::fitting(Rect { x: 0.0, y: 0.0, width: 1_600.0, height: 400.0 }, [840.0, 600.0], [20.0, 20.0]);
    assert_eq!(fitted, Viewport { x: 20.0, y: 200.0, scale: 0.5 });
    assert_eq!(fitted.zoomed(2.0, [120.0, 200.0]), Viewport { x: -80.0, y: 200.0, scale: 1.0 });
}

#[test]
fn a_pinch_keeps_the_diagram_under_both_fingers() {
    let pinched = Viewport { x: 0.0, y: 0.0, scale: 1.0 }.pinched([100.0, 0.0], [200.0, 0.0], [300.0, 0.0]);
    assert_eq!(pinched, Viewport { x: -100.0, y: 0.0, scale: 2.0 });
}
