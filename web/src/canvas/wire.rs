//! A line that is being drawn out of something, or whose end is being moved.

use leptos::prelude::*;
use omnigraph_engine::diagram::Trace;
use omnigraph_engine::session::{Chart, Command, Point, Shape};

use super::hand::{HIT_SLACK, distance};
use crate::commands::Desk;
use crate::editing::Held;
use crate::studio::Studio;

/// A line that is dropped this near to where it started was a slip, and no loop.
const SHORTEST: f64 = 24.0;

#[derive(Clone)]
pub struct Wire {
    pub id: String,
    /// The index of the end that is moved.
    end: Option<usize>,
    tool: Option<String>,
    /// Where it is drawn from.
    pub anchor: Point,
}

impl Wire {
    pub fn out_of(shape: &Shape, anchor: Point, tool: Option<String>) -> Self {
        Self { id: shape.id.clone(), end: None, tool, anchor }
    }

    pub fn end_of(shape: &Shape, end: usize) -> Self {
        let tip = shape.tips.iter().find(|tip| tip.0 == end);
        Self {
            id: shape.id.clone(),
            end: Some(end),
            tool: None,
            anchor: tip.map_or(shape.middle(), |tip| shape.far_tip(tip.1)),
        }
    }

    /// The ids of all in the picture that it may end at.
    pub fn targets(&self, studio: Studio, chart: &Chart) -> Vec<String> {
        let all: Vec<String> = chart.shapes().iter().map(|shape| shape.id.clone()).collect();
        studio.peek(|session| match self.end {
            Some(end) => session.end_targets(&self.id, end, &all),
            None => session.targets(&self.id, self.tool.as_deref(), &all),
        })
    }

    /// What it would end at there, if that is among the `allowed`.
    pub fn target(&self, chart: &Chart, point: Point, slack: f64, allowed: Option<&[String]>) -> Option<String> {
        self.under(chart, point, slack)
            .map(|shape| shape.id.clone())
            .filter(|id| allowed.is_some_and(|allowed| allowed.contains(id)))
    }

    /// `at` is on the screen, and `point` in the diagram.
    pub fn drop_at(&self, desk: Desk, chart: &Chart, allowed: &[String], [at, point]: [Point; 2]) {
        let (Desk { studio, camera, .. }, Self { id, tool, .. }) = (desk, self);
        studio.editing.held.set(Held::Select);
        let under = self.under(chart, point, camera.length(HIT_SLACK)).map(|shape| &shape.id);
        match (under, self.end) {
            (_, None)
                if distance(point, self.anchor) < camera.length(SHORTEST) && under.is_none_or(|under| under == id) => {}
            (Some(to), Some(_)) if to == id => {}
            (Some(to), Some(end)) => studio.perform(&Command::Reconnect { id: id.clone(), end, to: to.clone() }),
            (Some(to), None) if allowed.contains(to) => {
                studio.offer(
                    "Connect by",
                    studio.peek(|session| session.connections(id, to, tool.as_deref())),
                    Some(at),
                );
            }
            (Some(_), None) => studio.refuse(match tool {
                Some(tool) => format!("No `{tool}` can join these two."),
                None => "The model's types have nothing that joins these two.".into(),
            }),
            (None, Some(_)) => studio.refuse("An end needs a target. To remove it, use the inspector.".into()),
            (None, None) => match studio.peek(|session| session.branches(id, tool.as_deref(), &desk.site(Some(point))))
            {
                offers if offers.is_empty() => {
                    studio.refuse("The model's types have no node that this can be joined to.".into())
                }
                offers => studio.offer("Connect to a new", offers, Some(at)),
            },
        }
    }

    /// The inside of a container around where it starts is free room, and only its border is the container.
    fn under<'c>(&self, chart: &'c Chart, point: Point, slack: f64) -> Option<&'c Shape> {
        let owners = std::iter::successors(chart.shape(&self.id), |shape| chart.shape(shape.owner.as_ref()?)).skip(1);
        let is_room = |shape: &Shape| {
            let is_inside = [[-slack, -slack], [slack, slack]]
                .iter()
                .all(|[x, y]| shape.gap([point[0] + 2.0 * x, point[1] + 2.0 * y]) == 0.0);
            shape.trace == Trace::Figure && is_inside && owners.clone().any(|owner| owner.id == shape.id)
        };
        chart.at(point, slack).filter(|shape| !is_room(shape))
    }
}
