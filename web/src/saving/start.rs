//! The model that the page starts with.

use leptos::prelude::*;
use omnigraph_engine::session::{Origin, Report, Sight, Tone, Workspace, read_link};

use super::address::{self, Address};
use crate::browser::{rescue, store};
use crate::examples::{self, EXAMPLES, Example};
use crate::studio::Studio;
use crate::{rooms, sharing};

pub struct Start {
    workspace: Workspace,
    origin: Origin,
    /// Of a link.
    sight: Option<Sight>,
    notice: Option<Report>,
}

impl Start {
    /// What the URL asks for, else what this tab had, else the latest stored model, else the first example.
    pub async fn find() -> Self {
        let mut notice = None;
        for address in [Address::requested(), Address::remembered()].into_iter().flatten() {
            match Self::at(address).await {
                Ok(start) => return Self { notice, ..start },
                Err(report) => notice = notice.or(Some(*report)),
            }
        }
        let latest = store::entries().await.ok().and_then(|(entries, _)| entries.into_iter().next());
        let stored = match latest.filter(|_| !matches!(Address::requested(), Some(Address::Example(_)))) {
            Some(entry) => Self::at(Address::Stored(entry.key)).await.ok(),
            None => None,
        };
        Self { notice, ..stored.unwrap_or_else(|| Self::example(&EXAMPLES[0])) }
    }

    async fn at(address: Address) -> Result<Self, Box<Report>> {
        Ok(match address {
            Address::Example(name) => Self::example(examples::named(&name)?),
            Address::Link(fragment) => {
                let (workspace, sight) = read_link(&fragment)?;
                Self { sight: Some(sight), ..Self::of(workspace, Origin::Link(fragment)) }
            }
            Address::Room(address) => Self::of(rooms::empty_room(), Origin::Room(address)),
            Address::Stored(key) => {
                let failure = |why| Report::new(Tone::Warning, "Cannot open the model that this tab had", vec![why]);
                let (workspace, entry) = store::model(&key).await.map_err(failure)?;
                Self::of(workspace, Origin::Stored(entry))
            }
            Address::Empty => Self::of(Workspace::new(&[]), Origin::None),
        })
    }

    fn example(example: &Example) -> Self {
        Self::of(example.workspace(), Origin::Example(example.name.into()))
    }

    fn of(workspace: Workspace, origin: Origin) -> Self {
        Self { workspace, origin, sight: None, notice: None }
    }

    /// A studio on this model, with what the tab had not saved of it, and saving from now on.
    pub fn into_studio(self) -> Studio {
        let Self { workspace, origin, sight, notice } = self;
        let revision = if let Origin::Stored(entry) = &origin { entry.latest().revision } else { 0 };
        let unsaved = rescue::take_unsaved().map(|(unsaved, base)| (unsaved.without_room_parts(), base));
        let unsaved = unsaved.filter(|(unsaved, _)| unsaved.files() != workspace.files());
        // Should this very text bring the studio down, it can still be downloaded.
        let (held, base) = unsaved.as_ref().map_or((&workspace, revision), |(unsaved, base)| (unsaved, *base));
        rescue::hold(held, base, unsaved.is_some(), false);

        let studio = Studio::new(workspace.clone());
        studio.saver.keeper.write().adopt(&workspace, origin);
        match unsaved {
            Some((unsaved, base)) if base == revision && notice.is_none() => {
                _ = studio.update(|session| session.restore(&unsaved))
            }
            // The model that it was edited from has moved on or is gone, so this becomes another.
            Some((unsaved, _)) => studio.open(unsaved),
            None => {}
        }
        if let Some(sight) = sight {
            sharing::welcome(studio, sight);
        }
        if notice.is_some() {
            studio.notice.set(notice);
        }
        super::keep(studio);
        studio
    }
}

/// The fragment has changed: to a link, or by Back to the model that was open before one.
pub async fn navigate(studio: Studio) {
    let current = || Address::of(studio.saver.keeper.read_untracked().origin());
    if let Some(link) = address::link() {
        sharing::open(studio, &link);
    } else if let Some(address) = address::room() {
        rooms::enter(studio, address, &[]);
    } else if let Some(address) = Address::remembered().filter(|address| *address != current()) {
        match Start::at(address).await {
            Ok(start) => super::open(studio, start.workspace, start.origin),
            Err(report) => studio.notice.set(Some(*report)),
        }
    }
    current().write(true);
}
