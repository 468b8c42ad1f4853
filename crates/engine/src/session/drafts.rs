//! The picture follows each key, while problems and all else wait for a pause. Until then its text is a draft.

use super::{Order, Session};
use crate::File;

impl Session {
    /// What to draw of the text as it has been typed; `None` if that has been checked, or must be first.
    pub fn draft_order(&self) -> Option<Order> {
        // Only checking can tell what becomes of a generated id.
        let mut ids = self.sight.collapsed.iter().chain(&self.sight.entered).chain(&self.sight.focus);
        if self.is_checked || self.previewed().is_some() || ids.any(|id| id.starts_with('_')) {
            return None;
        }
        Some(Order { is_draft: true, ..self.order_of(self.last_good.as_ref().map(|_| self.workspace.files())?, None) })
    }

    /// Whether the picture of a draft may still be shown. If so, its text counts as the last good one from now on.
    pub fn accept_draft(&mut self, order: &Order) -> bool {
        let is_of_model = order.viewpoint == self.viewpoint();
        if is_of_model && !self.is_checked {
            self.draft = Some(order.files.iter().map(|(name, text)| File::new(&**name, &**text)).collect());
        }
        is_of_model && (!self.is_checked || self.is_current(order))
    }

    /// Whether the order is for the text that was last checked.
    pub fn is_current(&self, order: &Order) -> bool {
        let is_ordered =
            |file: &File| order.files.iter().any(|(name, text)| file.name() == name && file.text() == text);
        self.checked.files().iter().all(is_ordered)
    }
}
