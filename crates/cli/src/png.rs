//! SVG to PNG.

use omnigraph_engine::diagram::{FONT_FAMILY, FONTS};
use resvg::usvg::fontdb::{FaceInfo, Style, Weight};
use resvg::{tiny_skia, usvg};

/// Sharp on dense screens.
const SCALE: f32 = 2.0;
/// A bigger picture is scaled down to fit both limits.
const MAX_PIXELS: f32 = 64e6;
const MAX_SIDE: f32 = 32_000.0;

pub fn rasterize(svg: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    // The system's fonts are slow to list, and needed only for what the bundled one may lack.
    let needs_other_fonts = svg.contains(|c: char| c > '\u{17f}');
    let fonts = usvg::FontdbResolver::new(move || {
        let mut database = usvg::fontdb::Database::new();
        for font in FONTS {
            database.load_font_data(font.to_vec());
        }
        if needs_other_fonts {
            database.load_system_fonts();
            // A missing letter is taken from the first face that has it, however bold or slanted.
            let is_plain = |face: &&FaceInfo| face.weight == Weight::NORMAL && face.style == Style::Normal;
            let others = database.faces().skip(FONTS.len()).filter(|face| !is_plain(face));
            others.map(|face| face.id).collect::<Vec<_>>().into_iter().for_each(|id| database.remove_face(id));
        }
        database
    });
    let options = usvg::Options { font_family: FONT_FAMILY.into(), ..usvg::Options::default() };
    let tree = usvg::Tree::from_str(svg, &options, &usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() })?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = SCALE.min((MAX_PIXELS / width / height).sqrt()).min(MAX_SIDE / width.max(height));
    let mut pixmap = tiny_skia::Pixmap::new((width * scale).ceil() as u32, (height * scale).ceil() as u32)
        .ok_or("it has no area")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Ok(pixmap.encode_png()?)
}
