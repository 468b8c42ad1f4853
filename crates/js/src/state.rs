//! A model whose ids last: an anonymous element keeps its `_n` through all changes, and no other element gets it.

use std::cell::OnceCell;
use std::collections::HashMap;

use omnigraph_engine::graph::{ElementId, Graph, Handle, Item, Labels};
use omnigraph_engine::{File, Model};

use crate::failure::{Code, Outcome};

pub struct State {
    /// Its graph is the one that is read and changed. Its text lags behind.
    live: Model,
    written: OnceCell<Model>,
    numbered: OnceCell<HashMap<u64, Handle>>,
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self::of_live(self.live.clone())
    }
}

impl State {
    /// The numbers start as positions, so the ids are those that the command line and the studio show.
    pub fn new(model: Model) -> Self {
        let highest = model.graph().len() as u64;
        // A named element has no id of this kind, and 0 is never looked up.
        let number = |(element, position)| if model.graph().name(element).is_some() { 0 } else { position };
        let numbers: Vec<u64> = model.graph().elements().zip(1..).map(number).collect();
        Self::numbered(model, &mut numbers.into_iter(), highest)
    }

    pub fn of_live(live: Model) -> Self {
        Self { live, written: OnceCell::new(), numbered: OnceCell::new() }
    }

    fn numbered(model: Model, numbers: &mut dyn Iterator<Item = u64>, highest: u64) -> Self {
        let mut live = model.clone();
        live.graph_mut().pin_numbers(numbers, highest);
        Self { written: model.into(), ..Self::of_live(live) }
    }

    /// The state with these files in place of the [written](Self::written) ones, if they say the same elements.
    pub fn with_files(&self, files: &[File]) -> Outcome<Self> {
        let (model, graph) = (self.written().with_files(files), self.graph());
        model.require_valid()?;
        if model.graph().len() != graph.len() {
            return Err(Code::Refused.because("only types, styles, rules and sequences can be declared, no elements"));
        }
        let mut numbers = graph.elements().filter_map(|element| graph.number(element));
        Ok(Self::numbered(model, &mut numbers, self.highest_number()))
    }

    pub fn live(&self) -> &Model {
        &self.live
    }

    pub fn graph(&self) -> &Graph {
        self.live.graph()
    }

    /// The model as its text now reads. It has the same elements in the same order, under other handles.
    pub fn written(&self) -> &Model {
        self.written.get_or_init(|| self.live.with_files(&self.live.files()))
    }

    /// Whoever adds an element must [note](Self::note) it.
    pub fn graph_mut(&mut self) -> &mut Graph {
        self.written.take();
        self.live.graph_mut()
    }

    /// Puts an element and its ports into the index of numbers, which is dropped once it is mostly of deleted ones.
    pub fn note(&mut self, element: ElementId) {
        let graph = self.live.graph();
        if let Some(numbered) = self.numbered.get_mut() {
            let added = graph.ports(Some(element)).chain([element]);
            numbered.extend(added.filter_map(|it| Some((graph.number(it)?, graph.handle(it)))));
            if numbered.len() > 2 * graph.len() + 64 {
                self.forget_numbers();
            }
        }
    }

    /// For changes that add elements, or bring them back, as a side effect.
    pub fn forget_numbers(&mut self) {
        self.numbered.take();
    }

    pub fn highest_number(&self) -> u64 {
        self.graph().highest_number().unwrap_or_default()
    }

    pub fn skip_numbers(&mut self, highest: u64) {
        self.live.graph_mut().skip_numbers(highest);
    }

    pub fn id(&self, element: ElementId) -> String {
        Labels::new(self.graph()).id(element).into()
    }

    /// O(1), after one pass for the first anonymous element that is asked for.
    pub fn lookup(&self, id: &str) -> Option<ElementId> {
        let port = || id.rsplit_once('.').and_then(|(owner, name)| self.graph().port(self.lookup_plain(owner)?, name));
        self.lookup_plain(id).or_else(port).filter(|&element| self.graph().is_alive(element))
    }

    /// An element that has been named since is still found by its number.
    fn lookup_plain(&self, id: &str) -> Option<ElementId> {
        let graph = self.graph();
        graph.named(id).or_else(|| {
            let number = number_in(id)?;
            let index = || graph.elements().filter_map(|it| Some((graph.number(it)?, graph.handle(it)))).collect();
            match graph.resolve(*self.numbered.get_or_init(index).get(&number)?)? {
                Item::Element(element) => Some(element),
                _ => None,
            }
        })
    }

    /// A new name must not take the id of an anonymous element or a port.
    pub fn require_free(&self, name: &str) -> Outcome<()> {
        if number_in(name).is_some() || self.graph().named(name).is_none() && self.lookup(name).is_some() {
            return Err(Code::NameTaken.because(format!("`{name}` is the id of another element, or may become it")));
        }
        Ok(())
    }

    pub fn find(&self, id: &str) -> Outcome<ElementId> {
        self.lookup(id).ok_or_else(|| Code::UnknownElement.because(format!("there is no element `{id}`")))
    }
}

fn number_in(id: &str) -> Option<u64> {
    id.strip_prefix('_')?.trim_end_matches('_').parse().ok().filter(|_| !id.starts_with("_0") && !id.contains('+'))
}
