//! Turns the bundled fonts into a table of widths, so that measuring text needs neither the fonts nor a parser.

use std::{env, error::Error, fmt::Write, fs, path::Path};

use skrifa::{
    FontRef, MetadataProvider,
    instance::{LocationRef, Size},
};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=fonts");
    let (regular, semibold) = (fs::read("fonts/Inter-Regular.ttf")?, fs::read("fonts/Inter-SemiBold.ttf")?);
    let (regular, semibold) = (FontRef::new(&regular)?, FontRef::new(&semibold)?);
    let mut codes: Vec<u32> = regular.charmap().mappings().map(|(code, _)| code).collect();
    codes.sort_unstable();

    let mut table = String::from("&[");
    for code in codes {
        let advance = |font| advance(font, code).ok_or_else(|| format!("no width for U+{code:04X}"));
        write!(table, "('\\u{{{code:x}}}', {}, {}),", advance(&regular)?, advance(&semibold)?)?;
    }
    table.push(']');
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("advances.rs"), table)?)
}

/// In thousandths of an em.
fn advance(font: &FontRef, code: u32) -> Option<u16> {
    let metrics = font.glyph_metrics(Size::new(1000.0), LocationRef::default());
    Some(metrics.advance_width(font.charmap().map(code)?)?.round() as u16)
}
