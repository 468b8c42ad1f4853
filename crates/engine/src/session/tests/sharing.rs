use super::*;
use crate::Model;
use crate::session::{Aspect, read_link};

#[test]
fn a_link_brings_the_files_their_layout_and_the_sight() {
    let main = "use \"t.omni\"; a: T level 1 { b: T { c: T } }\nlayout { a at (8, 8); }";
    let mut sender = Session::new(Workspace::new(&[File::new("t.omni", "node T;"), File::new("m.omni", main)]));
    sender.look(|sight| (sight.aspect, sight.entered, sight.is_compact) = (Aspect::Incidence, Some("a".into()), true));
    sender.look(|sight| sight.toggle("b"));

    let (workspace, sight) = read_link(&sender.share().unwrap()).unwrap();
    assert_eq!((workspace.files(), &sight), (sender.workspace().files(), sender.sight()));
}

#[test]
fn a_model_makes_the_same_link_as_the_studio_and_tells_no_folders() {
    let files =
        [File::new("/home/me/app/m.omni", "use \"../lib/t.omni\"; :T"), File::new("/home/me/lib/t.omni", "node T;")];
    let link = Model::load(files[..1].to_vec(), &mut &files[..]).to_link().unwrap();
    let session = Session::new(read_link(&link).unwrap().0);
    assert_eq!(session.workspace().files().iter().map(File::name).collect::<Vec<_>>(), ["app/m.omni", "lib/t.omni"]);
    assert_eq!((session.workspace().name(), session.problems(), session.share().unwrap()), ("m", &[][..], link));
}

#[test]
fn a_part_on_another_site_stays_absent() {
    let link = session("part p from \"https://example.org/p.omni\";").share().unwrap();
    assert_eq!(Session::new(read_link(&link).unwrap().0).missing_urls(), ["https://example.org/p.omni"]);
    assert!(read_link(&link[..link.len() - 9]).unwrap_err().notes[0].starts_with("The link is cut off"));
}
