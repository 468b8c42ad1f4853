//! What the pointer does on the canvas: moving, selecting by a frame, placing, and drawing lines.

use std::collections::BTreeSet;
use std::sync::Arc;

use leptos::prelude::*;
use omnigraph_engine::diagram::{Rect, Trace};
use omnigraph_engine::session::{Chart, Command, FEW_GROUPS, Gesture, Point, Session, Shape, Site};
use web_sys::{Element, PointerEvent};

use super::camera::CLICK_SLACK;
use super::drawer::Request;
use super::surface::screen;
use super::wire::Wire;
use crate::browser;
use crate::commands::Desk;
use crate::editing::Held;

/// On the screen: how far the pointer may miss a line, how far a guide pulls, and how far from a box its handles stay.
pub const HIT_SLACK: f64 = 8.0;
const GUIDE_SLACK: f64 = 6.0;
const HOVER_REACH: f64 = 28.0;
/// From afar, there is a line within `HIT_SLACK` of most places.
const DISTANT_SLACK: f64 = 1.5;

#[derive(Clone, Copy)]
pub struct Hand {
    desk: Desk,
    pub feedback: RwSignal<Feedback>,
    /// The id of what shows its handles.
    pub hovered: RwSignal<Option<String>>,
    /// The ids of what the line that is being drawn may end at.
    pub targets: RwSignal<Option<Vec<String>>>,
    pub holds_space: RwSignal<bool>,
    grip: StoredValue<Option<Grip>>,
    /// Whether the picture has been asked to show boxes where they are being dragged.
    is_previewing: StoredValue<bool>,
    /// Whether the latest press did something, and so was no click.
    has_acted: StoredValue<bool>,
}

/// What is drawn over the picture during a gesture, in the diagram's pixels.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Feedback {
    pub frame: Option<[Point; 2]>,
    pub wire: Option<[Point; 2]>,
    /// The id of what the line comes from.
    pub source: Option<String>,
    pub guides: Vec<[Point; 2]>,
    /// Where a box would go.
    pub ghost: Option<Rect>,
    /// The id of what it would go into, or the line would end at.
    pub target: Option<String>,
}

#[derive(Clone)]
struct Grip {
    pointer: i32,
    /// On the screen, and in the diagram.
    start: [Point; 2],
    /// As it was when the pointer went down.
    chart: Arc<Chart>,
    holding: Holding,
}

#[derive(Clone)]
enum Holding {
    Boxes(BTreeSet<String>),
    Frame,
    Wire(Wire),
}

impl Hand {
    pub fn new(desk: Desk) -> Self {
        let (feedback, hovered, targets, holds_space) = Default::default();
        Self {
            desk,
            feedback,
            hovered,
            targets,
            holds_space,
            grip: StoredValue::new(None),
            is_previewing: StoredValue::new(false),
            has_acted: StoredValue::new(false),
        }
    }

    pub fn has_acted(self) -> bool {
        self.has_acted.get_value()
    }

    /// The id of what is at a point of a picture that is too far away to have its elements in the page.
    pub fn distant_id(self, point: Point) -> Option<String> {
        let Desk { studio, camera, .. } = self.desk;
        let chart = camera.is_distant.get_untracked().then(|| studio.editing.chart.get_value())??;
        chart.at(point, camera.length(DISTANT_SLACK)).map(|shape| shape.id.clone())
    }

    /// Whether the press is the hand's, and not the camera's. A finger pans, unless it is on a handle or the selection.
    pub fn press(self, canvas: &Element, event: &PointerEvent) -> bool {
        let (Desk { studio, camera, .. }, held) = (self.desk, self.desk.studio.editing.held.get_untracked());
        let is_mine =
            event.button() == 0 && event.is_primary() && held != Held::Pan && !self.holds_space.get_untracked();
        // A line that was started by a click ends with the next.
        if is_mine
            && self.has_acted()
            && let Some(grip) = &mut *self.grip.write_value()
        {
            grip.pointer = event.pointer_id();
            return true;
        }
        self.cancel();
        self.has_acted.set_value(false);
        let (Some(chart), true) = (studio.editing.chart.get_value(), is_mine) else {
            return is_mine && held != Held::Select;
        };
        camera.forget_drag();
        let start = [screen(event), camera.point(canvas, event)];
        let holding = self.holding(&chart, &held, start[1], event);
        let is_taken = holding.is_some() || held != Held::Select;
        self.grip.set_value(holding.map(|holding| Grip { pointer: event.pointer_id(), start, chart, holding }));
        is_taken
    }

    pub fn drag(self, canvas: &Element, event: &PointerEvent) {
        let (Desk { studio, camera, drawer }, point) = (self.desk, self.desk.camera.point(canvas, event));
        studio.editing.pointer.set_value(Some(point));
        let Some(grip) = self.grip_of(event) else { return self.hover(point, event) };
        if !self.has_acted() {
            if distance(screen(event), grip.start[0]) < CLICK_SLACK {
                return;
            }
            self.begin(&grip);
            _ = canvas.set_pointer_capture(event.pointer_id());
        }
        let feedback = match &grip.holding {
            Holding::Frame => Feedback { frame: Some([grip.start[1], point]), ..Feedback::default() },
            Holding::Wire(wire) => {
                let target = self.targets.with_untracked(|targets| {
                    wire.target(&grip.chart, point, camera.length(HIT_SLACK), targets.as_deref())
                });
                Feedback {
                    wire: Some([wire.anchor, point]),
                    source: Some(wire.id.clone()),
                    target,
                    ..Feedback::default()
                }
            }
            Holding::Boxes(ids) => match self.moving(&grip, ids, point, event) {
                (Some(site), by, _) => {
                    if std::mem::take(&mut *self.is_previewing.write_value()) {
                        drawer.request(Request::Refresh);
                    }
                    Feedback { ghost: ghost(&grip.chart, ids, by), target: site.owner, ..Feedback::default() }
                }
                (None, by, guides) => {
                    drawer.request(Request::Preview(Gesture::Move(ids.clone(), by)));
                    self.is_previewing.set_value(true);
                    // In a large picture the boxes lag behind the pointer, since their lines are routed at each step.
                    let ghost = (grip.chart.shapes().len() > FEW_GROUPS).then(|| ghost(&grip.chart, ids, by)).flatten();
                    Feedback { guides, ghost, ..Feedback::default() }
                }
            },
        };
        self.feedback.set(feedback);
    }

    pub fn release(self, canvas: &Element, event: &PointerEvent) {
        let (Desk { studio, camera, drawer }, point) = (self.desk, self.desk.camera.point(canvas, event));
        let held = studio.editing.held.get_untracked();
        let Some(grip) = self.grip_of(event) else {
            // The press may have been on the palette, which makes this a drop.
            if let Held::Draw(tool) = held
                && !tool.is_connector()
                && event.button() == 0
                && !camera.was_dragged()
            {
                self.reset();
                self.has_acted.set_value(true);
                self.desk.place(&tool, Some(point));
            }
            return;
        };
        match (&grip.holding, self.has_acted()) {
            (Holding::Wire(_), false) if held != Held::Select => return self.begin(&grip),
            (_, false) => {}
            (Holding::Frame, _) => {
                let kept = studio.selected_ids().into_iter().filter(|_| event.shift_key());
                studio.select_all(grip.chart.enclosed([grip.start[1], point]).into_iter().chain(kept).collect());
            }
            (Holding::Wire(wire), _) => {
                let targets = self.targets.get_untracked().unwrap_or_default();
                wire.drop_at(self.desk, &grip.chart, &targets, [screen(event), point]);
            }
            (Holding::Boxes(ids), _) => match self.moving(&grip, ids, point, event) {
                (Some(into), by, _) => {
                    studio.perform(&Command::Nest { ids: ids.iter().cloned().collect(), into, by: Some(by) })
                }
                (None, by, _) => drawer.request(Request::Commit(Gesture::Move(ids.clone(), by))),
            },
        }
        self.reset();
    }

    /// The pointer has left the canvas.
    pub fn leave(self) {
        self.desk.studio.editing.pointer.set_value(None);
        self.hovered.maybe_update(|id| id.take().is_some());
        if !self.has_acted() || self.grip.read_value().is_none() {
            self.reset();
        }
    }

    /// Takes back the gesture under way, and tells whether there was one.
    pub fn cancel(self) -> bool {
        let holding = self.grip.get_value().filter(|_| self.has_acted()).map(|grip| grip.holding);
        if matches!(holding, Some(Holding::Boxes(_))) {
            self.desk.drawer.request(Request::Refresh);
        }
        self.reset();
        holding.is_some()
    }

    fn holding(self, chart: &Chart, held: &Held, point: Point, event: &PointerEvent) -> Option<Holding> {
        let (studio, attribute) =
            (self.desk.studio, |name: &str| browser::closest(event, &format!("[{name}]"))?.get_attribute(name));
        let (can_edit, is_finger) = (studio.peek(Session::can_edit), event.pointer_type() == "touch");
        let shape = attribute("data-handle").or_else(|| attribute("data-id")).or_else(|| self.distant_id(point));
        let shape = shape.and_then(|id| chart.shape(&id));
        let shape = shape.filter(|shape| shape.trace != Trace::Frame && can_edit);
        match (held, shape) {
            (Held::Draw(tool), _) => shape
                .filter(|_| tool.is_connector())
                .map(|shape| Holding::Wire(Wire::out_of(shape, point, Some(tool.name.clone())))),
            (_, Some(shape)) if attribute("data-handle").is_some() => {
                let end = attribute("data-end").and_then(|index| index.parse().ok());
                Some(Holding::Wire(
                    end.map_or_else(|| Wire::out_of(shape, point, None), |end| Wire::end_of(shape, end)),
                ))
            }
            (_, Some(shape)) if !event.shift_key() => {
                let selection = untrack(|| studio.selection());
                // A row is most of its box, so it is the handle of that.
                let is_row = shape.trace == Trace::Port && shape.bounds.width > 2.0 * shape.bounds.height;
                let id = shape.owner.as_ref().filter(|_| is_row).unwrap_or(&shape.id);
                match shape.trace {
                    _ if is_finger && !selection.contains(id) => None,
                    Trace::Line | Trace::Port if !is_row => Some(Holding::Wire(Wire::out_of(shape, point, None))),
                    _ => studio
                        .peek(Session::can_arrange)
                        .then(|| Holding::Boxes(if selection.contains(id) { selection } else { [id.clone()].into() })),
                }
            }
            _ => (!is_finger && !chart.shapes().is_empty()).then_some(Holding::Frame),
        }
    }

    fn begin(self, grip: &Grip) {
        self.has_acted.set_value(true);
        self.hovered.set(None);
        self.desk.camera.hold();
        if let Holding::Wire(wire) = &grip.holding {
            self.targets.set(Some(wire.targets(self.desk.studio, &grip.chart)));
        }
    }

    /// The new graph if the boxes get one, how far they move, and the guides for that.
    fn moving(
        self,
        grip: &Grip,
        ids: &BTreeSet<String>,
        point: Point,
        event: &PointerEvent,
    ) -> (Option<Site>, Point, Vec<[Point; 2]>) {
        let (chart, by) = (&grip.chart, [0, 1].map(|axis| point[axis] - grip.start[1][axis]));
        let shows_graph = self.desk.studio.peek(|session| session.sight().aspect.shows_graph());
        let site = chart.container_at(point, ids, event.alt_key() && shows_graph);
        let is_at_home = chart.shapes().iter().any(|shape| {
            shape.trace == Trace::Figure
                && (&shape.owner, shape.graph) == (&site.owner, site.graph)
                && ids.contains(&shape.id)
        });
        if !is_at_home || event.alt_key() {
            return (Some(site).filter(|_| !is_at_home), by, Vec::new());
        }
        let alignment = chart.align(ids, by, self.desk.camera.length(GUIDE_SLACK));
        (None, alignment.by, alignment.guides)
    }

    fn hover(self, point: Point, event: &PointerEvent) {
        let Desk { studio, camera, .. } = self.desk;
        let held = studio.editing.held.get_untracked();
        let chart = (event.buttons() == 0).then(|| studio.editing.chart.get_value()).flatten();
        let mut feedback = Feedback::default();
        if let Held::Draw(tool) = &held
            && !tool.is_connector()
        {
            let site = self.desk.site(Some(point));
            feedback = Feedback {
                ghost: site.at.map(|[x, y]| Rect { x, y, width: 88.0, height: 32.0 }),
                target: site.owner,
                ..feedback
            };
        }
        if *self.feedback.read_untracked() != feedback {
            self.feedback.set(feedback);
        }
        let under =
            chart.as_deref().filter(|_| held == Held::Select && !camera.is_distant.get_untracked()).and_then(|chart| {
                let former = self.hovered.with_untracked(|id| chart.shape(id.as_ref()?));
                let (under, is_on_handle) =
                    (chart.at(point, camera.length(HIT_SLACK)), browser::closest(event, "[data-handle]").is_some());
                // On the way from a box to its handle, the pointer is over nothing or over the box's owner.
                let is_near = |shape: &&_| {
                    Some(*shape) != under
                        && is_near(shape, point, camera.length(HOVER_REACH))
                        && under.is_none_or(|under| Some(&under.id) == shape.owner.as_ref())
                };
                former.filter(|shape| is_on_handle || is_near(shape)).or(under).map(|shape| shape.id.clone())
            });
        if *self.hovered.read_untracked() != under {
            self.hovered.set(under);
        }
    }

    fn grip_of(self, event: &PointerEvent) -> Option<Grip> {
        self.grip.get_value().filter(|grip| grip.pointer == event.pointer_id())
    }

    fn reset(self) {
        self.grip.set_value(None);
        self.is_previewing.set_value(false);
        self.feedback.set(Feedback::default());
        self.targets.maybe_update(|targets| targets.take().is_some());
    }
}

fn ghost(chart: &Chart, ids: &BTreeSet<String>, [x, y]: Point) -> Option<Rect> {
    chart.bounds_of(ids).map(|bounds| Rect { x: bounds.x + x, y: bounds.y + y, ..bounds })
}

fn is_near(shape: &Shape, point: Point, reach: f64) -> bool {
    shape.trace != Trace::Line && shape.gap(point) <= reach
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
