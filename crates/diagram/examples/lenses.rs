//! Draws a model through each kind of lens, to look at: `lenses MODEL.omni DIRECTORY`.

use std::error::Error;
use std::fs;

use omnigraph_diagram::{Easel, Lens, Theme};
use omnigraph_graph::{Labels, View};
use omnigraph_lang::{Document, File, Files, resolve_path};

struct Disk;

impl Files for Disk {
    fn open(&mut self, from: &str, path: &str) -> Result<File, String> {
        let name = resolve_path(from, path);
        fs::read_to_string(&name).map(|text| File::new(&*name, &*text)).map_err(|error| error.to_string())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, model, directory] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: lenses MODEL.omni DIRECTORY".into());
    };
    let document = Document::load(vec![Disk.open("", model)?], &mut Disk);
    let graph = document.graph();
    let (view, labels) = (View::new(graph), Labels::new(graph));
    fs::create_dir_all(directory)?;
    let save = |name: &str, level, lift, theme, choose: &dyn Fn(&mut Lens)| -> Result<(), Box<dyn Error>> {
        let mut lens = Lens::default();
        choose(&mut lens);
        let svg = Easel::default()
            .styled(document.notation())
            .through(&lens)
            .draw(&view)?
            .at_level(level, lift)
            .to_svg(theme);
        Ok(fs::write(format!("{directory}/{name}.svg"), svg)?)
    };
    for level in graph.elements().map(|element| graph.level(element)).collect::<std::collections::BTreeSet<_>>() {
        save(&format!("level-{level}"), level, false, Theme::Light, &|_| {})?;
        save(&format!("lifted-{level}"), level, true, Theme::Light, &|_| {})?;
    }
    let owners: Vec<_> = graph.elements().filter(|&element| !graph.graphs(element).is_empty()).collect();
    save("collapsed", 0, true, Theme::Light, &|lens| lens.collapsed.extend(&owners))?;
    save("tinted", 0, false, Theme::Light, &|lens| lens.tinted_parts.extend(graph.parts()))?;
    save("tinted-dark", 1, true, Theme::Dark, &|lens| lens.tinted_parts.extend(graph.parts()))?;
    for &owner in &owners {
        let id = labels.id(owner).replace(|c: char| !c.is_alphanumeric(), "_");
        save(&format!("entered-{id}"), 0, false, Theme::Light, &|lens| lens.entered = Some(owner))?;
        save(&format!("focus-{id}"), 0, false, Theme::Page, &|lens| lens.focus = Some(owner))?;
    }
    Ok(())
}
