//! The names of a diagram, where a box exists from its first mention and may be declared later, in some package.

use std::collections::{HashMap, HashSet};

use super::cursor::Fault;
use super::links::{Link, Unescape};
use super::members::separate_literals;
use super::model::{Classes, Id, Kind, MAX_DEPTH};
use crate::findings::Findings;

#[derive(Default)]
pub(crate) struct Diagram<'a> {
    pub classes: Classes,
    /// They are understood last, when it is known what their ends are.
    pub links: Vec<Link>,
    by_owner: HashMap<(Option<Id>, &'a str), Id>,
    /// The first of each name, wherever it is.
    anywhere: HashMap<&'a str, Id>,
    globals: HashMap<&'a str, Id>,
    undeclared: HashSet<Id>,
}

impl<'a> Diagram<'a> {
    /// The box of this name in a package. One that has only been mentioned so far moves there.
    pub fn declare(&mut self, owner: Option<Id>, name: &'a str, at: usize) -> Id {
        let is_loose = |id: &Id| self.undeclared.contains(id) && self.classes[*id].kind != Kind::Package;
        let known = self.by_owner.get(&(owner, name)).copied().or(self.anywhere.get(name).copied().filter(is_loose));
        let id = known.unwrap_or_else(|| self.add(Kind::Class, owner, name, at));
        if self.undeclared.remove(&id) {
            self.classes[id].owner = owner;
            self.by_owner.insert((owner, name), id);
        }
        id
    }

    /// The nearest box of this name, or else a new class.
    pub fn mention(&mut self, scope: Option<Id>, name: &'a str, at: usize) -> Id {
        let known = self.find(scope, name).or(self.anywhere.get(name).copied());
        known.unwrap_or_else(|| self.add(Kind::Class, scope, name, at))
    }

    /// For a language whose classes share one name space, apart from the packages. True if the class is new.
    pub fn global(&mut self, name: &'a str, at: usize) -> (Id, bool) {
        let next = self.classes.elements.len();
        let id = *self.globals.entry(name).or_insert_with(|| self.classes.add(Kind::Class, None, name, at));
        self.undeclared.extend((id == next).then_some(id));
        (id, id == next)
    }

    pub fn find(&self, scope: Option<Id>, name: &'a str) -> Option<Id> {
        let outward = scope.into_iter().flat_map(|scope| [scope].into_iter().chain(self.classes.owners(scope)));
        outward.map(Some).chain([None]).find_map(|owner| self.by_owner.get(&(owner, name)).copied())
    }

    /// The box of this name directly in `owner`, which is made if it is missing.
    pub fn child(&mut self, kind: Kind, owner: Option<Id>, name: &'a str, at: usize) -> Result<Id, Fault> {
        if owner.is_some_and(|owner| self.classes.owners(owner).count() >= MAX_DEPTH) {
            return Err((at..at, super::too_deep()));
        }
        Ok(self.by_owner.get(&(owner, name)).copied().unwrap_or_else(|| self.add(kind, owner, name, at)))
    }

    pub fn mark_declared(&mut self, id: Id) {
        self.undeclared.remove(&id);
    }

    fn add(&mut self, kind: Kind, owner: Option<Id>, name: &'a str, at: usize) -> Id {
        let id = self.classes.add(kind, owner, name, at);
        self.by_owner.insert((owner, name), id);
        self.anywhere.entry(name).or_insert(id);
        self.undeclared.insert(id);
        id
    }

    pub fn finish(mut self, unescape: Unescape, findings: &mut Findings) -> Classes {
        self.classes.elements.iter_mut().for_each(separate_literals);
        super::links::relate(&mut self.classes, self.links, &self.undeclared, unescape, findings);
        join_paths(&mut self.classes, &self.undeclared);
        self.classes
    }
}

/// `com.example.shop` is one package, unless `com` holds something else too.
fn join_paths(classes: &mut Classes, undeclared: &HashSet<Id>) {
    let (is_target, mut sizes) = (classes.targets(), vec![0; classes.elements.len()]);
    classes.elements.iter().filter_map(|element| element.owner).for_each(|owner| sizes[owner] += 1);
    let mut is_gone = vec![false; sizes.len()];
    for id in classes.ids().filter(|&id| classes[id].kind == Kind::Package) {
        if let Some(owner) = classes[id].owner.filter(|&owner| classes[owner].kind == Kind::Package) {
            is_gone[owner] = undeclared.contains(&owner) && sizes[owner] == 1 && !is_target[owner];
        }
    }
    for id in classes.ids().filter(|&id| !is_gone[id]) {
        let mut path: Vec<&str> =
            classes.owners(id).take_while(|&it| is_gone[it]).map(|it| &*classes[it].name).collect();
        path.reverse();
        path.push(&classes[id].name);
        classes[id].name = path.join(".");
    }
    classes.remove(&is_gone);
}
