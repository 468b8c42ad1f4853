use std::collections::BTreeMap;

use super::*;
use crate::session::{Entry, Keeper, Origin, Saved, Standing};

const MINUTE: f64 = 60_000.0;

/// Does what `web/ts/store.ts` does.
#[derive(Default)]
struct Store {
    entries: BTreeMap<String, String>,
    contents: BTreeMap<(String, u32), String>,
    is_full: bool,
    now: f64,
    keys: u32,
}

struct Tab {
    session: Session,
    keeper: Keeper,
    news: Vec<String>,
}

impl Store {
    fn entry(&self, key: &str) -> Entry {
        Entry::read(&self.entries[key]).unwrap()
    }

    fn workspace(&self, key: &str, revision: u32) -> Workspace {
        Workspace::from_stored(&self.contents[&(key.into(), revision)]).unwrap()
    }

    fn texts(&self, key: &str) -> Vec<String> {
        self.entry(key).versions.iter().map(|it| self.workspace(key, it.revision).active().text().into()).collect()
    }

    fn open(&self, key: &str) -> Tab {
        Tab::new(self.workspace(key, self.entry(key).latest().revision), Origin::Stored(self.entry(key)))
    }
}

impl Tab {
    fn new(workspace: Workspace, origin: Origin) -> Self {
        let mut keeper = Keeper::default();
        keeper.adopt(&workspace, origin);
        Self { session: Session::new(workspace), keeper, news: Vec::new() }
    }

    fn type_text(&mut self, text: &str, store: &mut Store) {
        store.now += 1000.0;
        self.session.type_text(text, store.now);
        self.save(store);
    }

    fn save(&mut self, store: &mut Store) {
        self.keeper.follow(self.session.workspace());
        while let Some(save) = self.keeper.begin_save(store.now, &format!("k{}", store.keys + 1)) {
            let outcome = match store.entries.get(&save.key) {
                _ if store.is_full => Saved::Full,
                Some(found) if Some(found) != save.expected.as_ref() => Saved::Changed,
                None if save.expected.is_some() => Saved::Deleted,
                _ => Saved::Done,
            };
            if outcome == Saved::Done {
                store.keys += u32::from(save.expected.is_none());
                store.contents.extend(save.contents.into_iter().map(|(at, json)| ((save.key.clone(), at), json)));
                store.contents.retain(|(key, at), _| *key != save.key || !save.dropped.contains(at));
                store.entries.insert(save.key, save.entry);
            }
            self.news.extend(self.keeper.finish_save(outcome).map(|report| report.headline));
        }
    }
}

fn example() -> Tab {
    Tab::new(workspace("demo.omni", "a: Node"), Origin::Example("demo".into()))
}

/// Never to be changed: what browsers have stored must open for good.
#[test]
fn the_stored_form_of_version_1_is_read_and_written() {
    let entry = r#"{"format":1,"key":"k1","name":"map","isCopy":false,"versions":[{"revision":1,"savedAt":1700000000000.0,"bytes":32,"lines":3}]}"#;
    let content = r#"{"format":1,"files":[{"name":"map.omni","text":"use \"t.omni\";\r\nrome: T\r\n"},{"name":"t.omni","text":"node T; é"}],"active":"t.omni"}"#;
    let workspace = Workspace::from_stored(content).unwrap();
    assert_eq!((workspace.name(), workspace.active().text()), ("map", "node T; é"));
    assert_eq!(workspace.downloads()[0].text, "use \"t.omni\";\r\nrome: T\r\n");
    assert_eq!(Entry::read(entry).unwrap().latest().saved_at, 1.7e12);

    let mut store = Store { now: 1.7e12, ..Store::default() };
    Tab::new(workspace, Origin::None).save(&mut store);
    assert_eq!((&*store.entries["k1"], &*store.contents[&("k1".into(), 1)]), (entry, content));

    assert!(Entry::read(&entry.replace(":1,\"key", ":2,\"key")).unwrap_err().contains("newer version"));
    assert!(Workspace::from_stored(&content[..40]).unwrap_err().contains("damaged"));
}

#[test]
fn an_example_or_an_empty_model_is_stored_only_once_it_is_edited() {
    let (mut store, mut tab) = (Store::default(), example());
    tab.save(&mut store);
    Tab::new(Workspace::new(&[]), Origin::None).save(&mut store);
    assert!(store.entries.is_empty() && tab.keeper.standing() == Standing::Unedited);

    tab.type_text("b: Node", &mut store);
    assert_eq!((store.texts("k1"), tab.keeper.standing()), (vec!["a: Node".into(), "b: Node".into()], Standing::Saved));
}

#[test]
fn undoing_an_opening_goes_on_with_the_model_that_was_there() {
    let (mut store, mut tab) = (Store::default(), example());
    tab.type_text("first: Node", &mut store);
    tab.session.open(workspace("other.omni", "second: Node"));
    tab.save(&mut store);
    tab.session.undo();
    tab.type_text("first: Node again: Node", &mut store);
    assert_eq!((store.entries.len(), store.texts("k2")), (2, vec!["second: Node".into()]));
    assert_eq!(text(&store.open("k1").session), "first: Node again: Node");
}

#[test]
fn a_stale_tab_overwrites_nothing_and_loses_nothing() {
    let mut store = Store::default();
    example().type_text("shared: Node", &mut store);
    let (mut one, mut other) = (store.open("k1"), store.open("k1"));
    one.type_text("newer: Node", &mut store);
    other.type_text("stale: Node", &mut store);
    other.type_text("stale: Node on: Node", &mut store);
    assert_eq!(other.news, ["Another tab has changed `demo`"]);
    assert_eq!(text(&store.open("k1").session), "newer: Node");
    assert_eq!((text(&store.open("k2").session), store.entry("k2").is_copy), ("stale: Node on: Node", true));

    store.entries.remove("k1");
    one.type_text("still: Node", &mut store);
    assert_eq!((store.texts("k3"), &*one.news[0]), (vec!["still: Node".into()], "Another tab has deleted `demo`"));
}

#[test]
fn a_failed_save_is_told_until_one_succeeds_even_if_another_model_is_opened() {
    let (mut store, mut tab) = (Store { is_full: true, ..Store::default() }, example());
    tab.type_text("mine: Node", &mut store);
    tab.session.open(Workspace::new(&[]));
    tab.save(&mut store);
    let failures: Vec<_> = tab.keeper.failures().map(|(model, why)| (model.active().text(), why)).collect();
    assert_eq!(failures, [("mine: Node", "The browser's storage for this site is full.")]);
    assert!(tab.keeper.has_unsaved());

    store.is_full = false;
    tab.keeper.retry();
    tab.save(&mut store);
    assert!(!tab.keeper.has_unsaved() && tab.keeper.failures().next().is_none());
    assert_eq!(text(&store.open("k1").session), "mine: Node");
}

#[test]
fn versions_are_kept_at_pauses_and_before_large_losses_and_are_thinned_out() {
    let (mut store, mut tab) = (Store::default(), example());
    let long = "// Much work.\n".repeat(20);
    for text in ["1", "12", &long, "x", "xy"] {
        tab.type_text(text, &mut store);
    }
    store.now += 5.0 * MINUTE;
    tab.type_text("later", &mut store);
    assert_eq!(store.texts("k1"), ["a: Node", &long, "xy", "later"]);

    tab.keeper.keep_latest();
    tab.session.restore(&store.workspace("k1", 1)).unwrap();
    tab.save(&mut store);
    assert_eq!(store.texts("k1")[3..], ["later", "a: Node"]);

    for step in 0..200 {
        store.now += 3.0 * MINUTE;
        tab.type_text(&step.to_string(), &mut store);
    }
    let texts = store.texts("k1");
    assert_eq!((texts.len(), store.contents.len()), (30, 30));
    assert_eq!((&*texts[0], &texts[27..]), ("a: Node", &["197", "198", "199"].map(String::from)[..]));
}

#[test]
fn a_deleted_model_stays_deleted_until_it_is_edited() {
    let (mut store, mut tab) = (Store::default(), example());
    tab.type_text("b: Node", &mut store);
    store.entries.clear();
    tab.keeper.forget("k1");
    tab.save(&mut store);
    assert!(store.entries.is_empty() && !tab.keeper.has_unsaved());
    tab.type_text("c: Node", &mut store);
    assert_eq!((store.texts("k2"), tab.news.len()), (vec!["c: Node".into()], 0));
}
