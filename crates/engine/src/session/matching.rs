//! Looking at a rule's matches one by one, and at what rewriting one would do.

use omnigraph_graph::{ElementId, Graph, Item, Labels};
use omnigraph_lang::Document;
use omnigraph_rewrite::ir::{Rewrite, Rule, Sort};
use omnigraph_rewrite::{Given, Matches, Probe};
use serde::{Deserialize, Serialize};

use super::mismatch::{Mismatch, explain};
use super::report::{describe, sentence};
use super::sight::title;
use super::{Action, Crumb, Difference, Report, Session, Tone};
use crate::{File, MatchCount, Model};

/// Steps of search for one rule.
pub(super) const WORK: u64 = 2_000_000;
/// Counting stops at this many matches.
const MAX_MATCHES: usize = 1_000;

/// Which match of which rule to look at.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inquiry {
    /// The rule's name.
    pub rule: String,
    /// One for each parameter, as it was typed. An element goes by its id.
    pub arguments: Vec<String>,
    /// The index of the match.
    pub index: usize,
    /// Whether the picture shows what would be created and deleted.
    pub shows_preview: bool,
}

/// The answer to an [`Inquiry`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The rule has a match.
    Match {
        /// How many it has.
        count: MatchCount,
        /// The index of this one.
        index: usize,
        /// What each of the pattern's names stands for.
        bindings: Vec<(String, Crumb)>,
        /// Each graph variable, with the ids of all that it holds.
        subgraphs: Vec<(String, Vec<String>)>,
        /// The ids of the elements that it names.
        ids: Vec<String>,
        /// How many elements rewriting it would create, change and delete, or why it would fail.
        effect: Result<[usize; 3], String>,
    },
    /// It has none.
    Mismatch(Mismatch),
    /// Why that is not known. Code stands between backticks.
    Unknown(String),
}

/// The ids, in the picture of a preview, of what a rewrite would touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct Preview {
    pub matched: Vec<String>,
    pub created: Vec<String>,
    pub changed: Vec<String>,
    pub deleted: Vec<String>,
}

impl Session {
    /// Starts, changes or ends looking at matches. It follows the model as that changes.
    pub fn inquire(&mut self, inquiry: Option<Inquiry>) {
        self.inquiry = inquiry.map(|inquiry| (inquiry, Finding::Unknown(String::new())));
        self.answer_inquiry();
    }

    /// What is being looked at.
    pub fn inquiry(&self) -> Option<(&Inquiry, &Finding)> {
        self.inquiry.as_ref().map(|(inquiry, finding)| (inquiry, finding))
    }

    /// Rewrites the match that is being looked at, as one step of the history.
    pub fn apply_match(&mut self) {
        self.check();
        let Some((inquiry, Finding::Match { .. })) = self.inquiry.clone().filter(|_| self.running.is_none()) else {
            return;
        };
        let (before, name) = (self.checked.clone(), &inquiry.rule);
        self.report = Some(
            match search(&before, &inquiry)
                .and_then(|(rule, given)| rewritten(before.graph(), rule, &given, inquiry.index))
            {
                Ok(graph) => {
                    self.commit(&before.document.write_back(&graph), Action::Run(name.clone()));
                    let difference = Difference::new(before.graph(), &graph, self.checked.graph());
                    Report { difference, ..Report::new(Tone::Success, format!("`{name}` made 1 rewrite"), Vec::new()) }
                }
                Err(why) => Report::new(Tone::Failure, format!("`{name}` failed"), vec![why]),
            },
        );
    }

    /// The named elements that a parameter of a rule or a sequence can be given.
    pub fn candidates(&self, ty: &str) -> Vec<String> {
        let Some((graph, ty)) =
            self.last_good().map(Model::graph).and_then(|graph| Some((graph, graph.schema().type_named(ty)?)))
        else {
            return Vec::new();
        };
        let instances = graph.elements().filter(|&element| graph.schema().is_a(graph.type_of(element), ty));
        instances.filter_map(|element| graph.name(element)).take(MAX_MATCHES).map(String::from).collect()
    }

    pub(super) fn answer_inquiry(&mut self) {
        self.inquiry.take_if(|(inquiry, _)| !self.rules.iter().any(|rule| rule.runnable.name == inquiry.rule));
        if let Some((inquiry, finding)) = &mut self.inquiry {
            *finding = answer(&self.checked, inquiry).unwrap_or_else(Finding::Unknown);
            inquiry.index = if let Finding::Match { index, .. } = finding { *index } else { 0 };
        }
    }
}

fn answer(model: &Model, inquiry: &Inquiry) -> Result<Finding, String> {
    let (graph, (rule, given)) = (model.graph(), search(model, inquiry)?);
    let (mut probe, mut found) = (Probe::new(graph, rule, &given, WORK), 0);
    let count = loop {
        match probe.advance(graph) {
            Ok(()) if found < MAX_MATCHES => found += 1,
            Err(Matches::Complete) => break MatchCount::Exactly(found),
            Err(Matches::Failed(fault)) if found == 0 => return Err(sentence(&format!("a condition fails: {fault}"))),
            _ if found == 0 => {
                return Err("The search takes too long to do here. Running the rule searches further.".into());
            }
            _ => break MatchCount::AtLeast(found),
        }
    };
    let Some(index) = found.checked_sub(1).map(|last| inquiry.index.min(last)) else {
        return Ok(Finding::Mismatch(explain(graph, rule, &given)));
    };
    let (mut probe, labels) = (nth(graph, rule, &given, index)?, Labels::new(graph));
    let binding = |&slot: &usize| {
        let (name, Item::Element(element)) = (rule.variables[slot].name.clone()?, probe.item(slot)) else {
            return None;
        };
        Some((name, Crumb { id: labels.id(element).into(), label: title(graph, element) }))
    };
    let bindings = rule.blocks[0].binds.iter().filter_map(binding).collect();
    let ids = elements(&mut probe).map(|element| labels.id(element).into()).collect();
    let subgraph = |(slot, held): (usize, Vec<ElementId>)| {
        let ids = held.into_iter().map(|element| labels.id(element).into()).collect();
        (rule.variables[slot].name.clone().unwrap_or_default(), ids)
    };
    let subgraphs = probe.subgraphs(graph).into_iter().map(subgraph).collect();
    let effect = rewritten(graph, rule, &given, index).map(|after| {
        let Difference { created, changed, deleted } = Difference::new(graph, &after, &after);
        [created.len(), changed.len(), deleted]
    });
    Ok(Finding::Match { count, index, bindings, subgraphs, ids, effect })
}

/// The graph with what the rewrite would create, and still with what it would delete.
pub(super) fn preview(model: &Model, inquiry: &Inquiry) -> Option<(Graph, Preview)> {
    let (graph, (rule, given)) = (model.graph(), search(model, inquiry).ok()?);
    let after = rewritten(graph, rule, &given, inquiry.index).ok()?;
    let mut sparing = rule.clone();
    for block in &mut sparing.blocks {
        let Rewrite { deletions, discards, merges, flattenings, .. } = &mut block.rewrite;
        (*deletions, *discards, *merges, *flattenings) = Default::default();
    }
    // Deletions narrow the matches under `poles`, so this match is found again by what it holds.
    let (items, mut probe, mut both) = (
        nth(graph, rule, &given, inquiry.index).ok()?.bound(),
        Probe::new(graph, &sparing, &given, 4 * WORK),
        graph.clone(),
    );
    while probe.advance(graph).is_ok() {
        if probe.bound() == items {
            _ = probe.rewrite(&mut both);
            break;
        }
    }
    let labels = Labels::new(&both);
    let ids = |elements: &mut dyn Iterator<Item = ElementId>| {
        elements.filter(|&element| both.is_alive(element)).map(|element| labels.id(element).into()).collect()
    };
    let is_in = |other: &Graph, home: &Graph, element: ElementId| other.resolve(home.handle(element)).is_some();
    let preview = Preview {
        matched: ids(&mut all_elements(graph, &mut nth(graph, rule, &given, inquiry.index).ok()?)),
        created: ids(&mut both.elements().filter(|&element| !is_in(graph, &both, element))),
        changed: ids(&mut graph.elements().filter(|&element| {
            is_in(&after, graph, element) && !super::difference::is_unchanged(graph, &after, element)
        })),
        deleted: ids(&mut graph.elements().filter(|&element| !is_in(&after, graph, element))),
    };
    Some((both, preview))
}

fn search<'m>(model: &'m Model, inquiry: &Inquiry) -> Result<(&'m Rule, Vec<Given>), String> {
    let (graph, rules) = (model.graph(), &model.document.program().rules);
    let rule = rules
        .iter()
        .find(|rule| rule.name == inquiry.rule && !model.has_errors())
        .ok_or("Fix the errors in the text first.")?;
    let given = |(index, variable): (usize, &omnigraph_rewrite::ir::Variable)| {
        let (text, name) =
            (inquiry.arguments.get(index).map_or("", |text| text), variable.name.as_deref().unwrap_or_default());
        match &variable.sort {
            Sort::Value(omnigraph_graph::ValueType::String) if !text.starts_with('"') => Ok(Given::Value(text.into())),
            _ if text.trim().is_empty() => Err(format!("Fill in `{name}`.")),
            Sort::Value(ty) => Document::value(graph, &File::new(name, text), ty)
                .map(Given::Value)
                .map_err(|problems| problems.iter().take(1).map(describe).collect()),
            Sort::Element(ty) => {
                let element = Labels::new(graph)
                    .find(text.trim())
                    .filter(|&element| graph.schema().is_a(graph.type_of(element), *ty));
                element
                    .map(|element| Given::Item(element.into()))
                    .ok_or_else(|| format!("There is no {} `{}`.", graph.schema().name(*ty), text.trim()))
            }
            _ => Err(format!("`{name}` is an end, which only a sequence can pass.")),
        }
    };
    Ok((rule, rule.variables[..rule.parameters].iter().enumerate().map(given).collect::<Result<_, _>>()?))
}

fn nth<'r>(graph: &Graph, rule: &'r Rule, given: &[Given], index: usize) -> Result<Probe<'r>, String> {
    let mut probe = Probe::new(graph, rule, given, WORK);
    (0..=index).try_for_each(|_| probe.advance(graph)).map_err(|_| "There is no such match any more.")?;
    Ok(probe)
}

fn rewritten(graph: &Graph, rule: &Rule, given: &[Given], index: usize) -> Result<Graph, String> {
    let mut after = graph.clone();
    nth(graph, rule, given, index)?.rewrite(&mut after).map_err(|fault| sentence(&fault.to_string()))?;
    Ok(after)
}

/// With what the graph variables hold.
pub(super) fn all_elements(graph: &Graph, probe: &mut Probe) -> impl Iterator<Item = ElementId> + use<> {
    elements(probe).chain(probe.subgraphs(graph).into_iter().flat_map(|subgraph| subgraph.1))
}

pub(super) fn elements(probe: &mut Probe) -> impl Iterator<Item = ElementId> + use<> {
    probe.items().into_iter().filter_map(|item| if let Item::Element(element) = item { Some(element) } else { None })
}
