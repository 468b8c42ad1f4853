//! A session's files and sight as a link, and back.

use omnigraph_formats::{Link, LinkView};

use super::report::sentence;
use super::{Aspect, Report, Session, Sight, Tone, Workspace};
use crate::LinkError;

/// Chat and mail programs may cut a link of more characters than this.
pub const LONG_LINK: usize = 8_000;

impl Session {
    /// The fragment of a link to the text as it stands, errors and all, and to what is in sight.
    pub fn share(&self) -> Result<String, LinkError> {
        let sight = self.sight.clone();
        let (picture, rule) = match sight.aspect {
            Aspect::Model => ("", String::new()),
            Aspect::Incidence => ("incidence", String::new()),
            Aspect::Schema => ("types", String::new()),
            Aspect::Rule(name) => ("rule", name),
        };
        let view = LinkView {
            picture: picture.into(),
            rule,
            level: sight.level,
            compact: sight.is_compact,
            drop_hidden_lines: sight.drops_hidden_lines,
            collapsed: sight.collapsed,
            entered: sight.entered,
            focus: sight.focus,
            hidden_parts: sight.hidden_parts,
            tinted_parts: sight.tinted_parts,
        };
        Link { files: self.workspace.files().to_vec(), view }.write()
    }
}

/// The model in a link and what to show of it, or why there is none.
pub fn read_link(text: &str) -> Result<(Workspace, Sight), Box<Report>> {
    let refusal = |why: LinkError| Report::new(Tone::Failure, "Cannot open the link", vec![sentence(&why.to_string())]);
    let Link { files, view } = Link::read(text).map_err(refusal)?;
    let sight = Sight {
        aspect: match &*view.picture {
            "incidence" => Aspect::Incidence,
            "types" => Aspect::Schema,
            "rule" => Aspect::Rule(view.rule),
            _ => Aspect::Model,
        },
        is_compact: view.compact,
        level: view.level,
        drops_hidden_lines: view.drop_hidden_lines,
        collapsed: view.collapsed,
        entered: view.entered,
        focus: view.focus,
        hidden_parts: view.hidden_parts,
        tinted_parts: view.tinted_parts,
    };
    Ok((Workspace::in_order(&files), sight))
}
