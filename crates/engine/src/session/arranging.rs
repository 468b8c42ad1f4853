//! Keeps the picture steady from one edit to the next, and writes what is dragged or tidied into the text.

use std::collections::{BTreeMap, BTreeSet};

use omnigraph_diagram::{Arrangement, Packed};
use omnigraph_graph::{ElementId, Graph, Labels};
use omnigraph_lang::SpotChanges;
use omnigraph_style::Spot;
use serde::{Deserialize, Serialize};

use super::gestures::Draft;
use super::{Action, Aspect, Finding, Inquiry, Session, Sight};
use crate::File;

/// Of the pictures that are not in sight, so many are remembered.
const MOST_VIEWPOINTS: usize = 16;

/// All that a [`Painter`](super::Painter) needs, wherever it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    /// Each file's name and text. The text is the document, so the painter finds the same graph, with the same ids.
    pub(super) files: Vec<(String, String)>,
    pub(super) sight: Sight,
    pub(super) viewpoint: Viewpoint,
    pub(super) earlier: Packed<Arrangement>,
    pub(super) gesture: Option<Gesture>,
    /// The match whose rewriting is to be shown.
    pub(super) preview: Option<Inquiry>,
    /// Whether the text has not been checked, and so gets a picture only if it is fit for one.
    pub(super) is_draft: bool,
    /// Whether its gesture is still under way.
    pub(super) is_fleeting: bool,
}

/// A change to the picture, of the elements with these ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gesture {
    /// Moves them right and down, from where they were before the gesture.
    Move(BTreeSet<String>, [f64; 2]),
    /// Lays them out again.
    Tidy(BTreeSet<String>),
}

/// Pictures that should follow each other steadily have the same viewpoint.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Viewpoint {
    /// How many models were open before this one.
    model: u32,
    /// How often all was tidied.
    tidying: u32,
    aspect: Aspect,
    entered: Option<String>,
    focus: Option<String>,
    compact_level: u32,
}

/// The position of every box after a gesture: its id, its corner and its least size.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placing(pub(super) Vec<(String, [i32; 2], Option<[i32; 2]>)>);

#[derive(Debug, Default)]
pub(super) struct Arrangements {
    model: u32,
    tidying: u32,
    known: BTreeMap<Viewpoint, Packed<Arrangement>>,
}

impl Arrangements {
    pub fn leave_model(&mut self) {
        self.model += 1;
        self.known.clear();
    }
}

impl Placing {
    pub(super) fn of(&self, graph: &Graph) -> Vec<(ElementId, Spot)> {
        let (labels, spots) = (Labels::new(graph), self.by_name());
        graph.elements().filter_map(|element| Some((element, (*spots.get(&*labels.id(element))?)?))).collect()
    }

    /// For a picture whose boxes all have names.
    pub(super) fn by_name(&self) -> SpotChanges {
        self.0.iter().map(|(id, at, size)| (id.clone(), Some(Spot { at: *at, size: *size }))).collect()
    }
}

impl Order {
    /// Whether its picture is one of the model as it is, for the next to follow.
    pub fn is_of_model(&self) -> bool {
        self.preview.is_none()
    }

    /// The same for a gesture that is still under way, whose picture is only looked at.
    #[must_use]
    pub fn fleeting(self) -> Self {
        Self { is_fleeting: true, ..self }
    }

    /// Whether it is [`fleeting`](Self::fleeting).
    pub fn is_fleeting(&self) -> bool {
        self.is_fleeting
    }

    /// Which picture it asks for.
    pub fn viewpoint(&self) -> &Viewpoint {
        &self.viewpoint
    }
}

impl Session {
    /// Which picture is in sight. It changes when there is no reason to keep the camera where it is.
    pub fn viewpoint(&self) -> Viewpoint {
        let (Arrangements { model, tidying, .. }, sight) = (&self.arrangements, &self.sight);
        let (entered, focus) =
            if sight.aspect.shows_graph() { (sight.entered.clone(), sight.focus.clone()) } else { (None, None) };
        Viewpoint {
            model: *model,
            tidying: *tidying,
            aspect: sight.aspect.clone(),
            entered,
            focus,
            compact_level: sight.compact_level(),
        }
    }

    /// What to draw now; `None` while there is no good model.
    pub fn order(&self, gesture: Option<Gesture>) -> Option<Order> {
        Some(self.order_of(&self.last_good.as_ref()?.files(), gesture))
    }

    pub(super) fn order_of(&self, files: &[File], gesture: Option<Gesture>) -> Order {
        let files = files.iter().map(|file| (file.name().into(), file.text().into())).collect();
        let viewpoint = self.viewpoint();
        // Seen from within, an element's contents start out as they lay in the whole.
        let (known, outer) = (&self.arrangements.known, Viewpoint { entered: None, ..viewpoint.clone() });
        let earlier = known.get(&viewpoint).or_else(|| known.get(&outer)).cloned().unwrap_or_default();
        Order {
            files,
            sight: self.sight.clone(),
            viewpoint,
            earlier,
            gesture,
            preview: self.previewed().cloned(),
            is_draft: false,
            is_fleeting: false,
        }
    }

    /// The match whose rewriting the picture shows, in place of the model as it is.
    pub fn previewed(&self) -> Option<&Inquiry> {
        let (inquiry, finding) = self.inquiry()?;
        Some(inquiry).filter(|_| {
            inquiry.shows_preview
                && self.sight.aspect.shows_graph()
                && matches!(finding, Finding::Match { effect: Ok(_), .. })
        })
    }

    /// Remembers a finished picture, for the next one from that viewpoint to follow.
    pub fn remember(&mut self, viewpoint: Viewpoint, arrangement: impl Into<Packed<Arrangement>>) {
        let known = &mut self.arrangements.known;
        if known.len() > MOST_VIEWPOINTS && !known.contains_key(&viewpoint) {
            // The whole model sorts first.
            known.pop_last();
        }
        known.insert(viewpoint, arrangement.into());
    }

    /// Whether boxes can be moved now.
    pub fn can_arrange(&self) -> bool {
        self.sight.can_be_arranged() && self.is_checked && self.can_edit()
    }

    /// Writes the outcome of a gesture into the text, as one step of the history. Tells the new id of each element
    /// that had to be given a name. Nothing happens, and the answer is `None`, if the text has changed since the order.
    pub fn place(&mut self, order: &Order, placing: &Placing) -> Option<BTreeMap<String, String>> {
        if !self.can_arrange() || !self.is_current(order) {
            return None;
        }
        let (files, renamed) = if self.sight.aspect == Aspect::Schema {
            (self.checked.document.write_layout(&placing.by_name(), true), BTreeMap::new())
        } else {
            let mut draft = Draft::new(&self.checked, &self.sight, None).ok()?;
            draft.place(placing).ok()?;
            draft.finish().ok().map(|(files, _, renamed)| (files, renamed))?
        };
        self.commit(&files, if matches!(order.gesture, Some(Gesture::Tidy(_))) { Action::Tidy } else { Action::Move });
        Some(renamed)
    }

    /// Lays out everything again. If the positions in the text are for this picture, it takes them out.
    pub fn tidy(&mut self) {
        self.check();
        if self.can_arrange() {
            let mut model = self.checked.clone();
            match &self.sight.entered {
                _ if self.sight.aspect == Aspect::Schema => model.clear_type_positions(),
                Some(id) => model.clear_positions_in(id),
                None => model.clear_positions(),
            }
            self.commit(&model.files(), Action::Tidy);
        }
        let former = self.viewpoint();
        let Arrangements { tidying, known, .. } = &mut self.arrangements;
        *tidying += 1;
        known.retain(|other, _| other.aspect != former.aspect || other.entered.is_none() || former.entered.is_some());
        known.insert(former, Packed::default());
        *known = std::mem::take(known)
            .into_iter()
            .map(|(other, kept)| (Viewpoint { tidying: *tidying, ..other }, kept))
            .collect();
    }

    pub(super) fn commit(&mut self, files: &[File], action: Action) {
        let changed = self.workspace.with_files(files);
        if changed.files() != self.workspace.files() {
            self.history.record(&self.workspace, action);
            self.replace(changed);
            self.check();
        }
    }
}
