//! Ports: elements on the border of a node, an omniedge or the model.

use super::Graph;
use super::journal::Change;
use super::records::{Head, NONE, PlaceRecord, flag};
use crate::{Direction, ElementId, GraphError, Kind, Place, TypeId};

impl Graph {
    pub(super) const MODEL_PORTS: Place = Place(0);

    /// Adds a port to a node or an omniedge, or to the model if there is no `owner`.
    pub fn add_port(
        &mut self,
        owner: Option<ElementId>,
        name: &str,
        direction: Direction,
        ty: TypeId,
    ) -> Result<ElementId, GraphError> {
        if self.instantiable(ty)? != Kind::Port {
            return Err(self.wrong_kind(ty));
        }
        if owner.is_some_and(|owner| self.has_flag(owner, flag::PORT)) {
            return Err(GraphError::MisplacedPort);
        }
        if self.named_in(owner.map_or(NONE, |owner| owner.0), name).is_some() {
            return Err(GraphError::NameTaken(name.into()));
        }
        let place = owner.map_or(Self::MODEL_PORTS, |owner| self.port_place(owner));
        let way = match direction {
            Direction::In => flag::PORT_IN,
            Direction::Out => flag::PORT_OUT,
            Direction::None => 0,
        };
        let port = self.create(ty, flag::PORT | way, place);
        self.replace_name(port, Some(name.into()));
        Ok(port)
    }

    /// The ports of an element, or of the model if there is no `owner`, in order.
    pub fn ports(&self, owner: Option<ElementId>) -> impl Iterator<Item = ElementId> + '_ {
        let place = owner.map_or(Some(Self::MODEL_PORTS), |owner| self.nest(owner)?.ports);
        place.into_iter().flat_map(|place| self.place_members(place))
    }

    /// An element's port of this name.
    pub fn port(&self, owner: ElementId, name: &str) -> Option<ElementId> {
        self.named_in(owner.0, name)
    }

    /// Which way a port points; [`Direction::None`] is `inout`.
    pub fn port_direction(&self, port: ElementId) -> Direction {
        if self.has_flag(port, flag::PORT_IN) {
            Direction::In
        } else if self.has_flag(port, flag::PORT_OUT) {
            Direction::Out
        } else {
            Direction::None
        }
    }

    /// Whether this is a port that its owner has by its type.
    pub fn is_fixed_port(&self, port: ElementId) -> bool {
        let fixed = self.owner(port).map_or(&[][..], |owner| self.schema.ports(self.type_of(owner)));
        self.has_flag(port, flag::PORT) && fixed.iter().any(|decl| Some(&*decl.name) == self.name(port))
    }

    /// Gives an element those ports of its type that it lacks.
    pub(super) fn add_fixed_ports(&mut self, owner: ElementId) {
        let schema = self.schema.clone();
        for decl in schema.ports(self.type_of(owner)) {
            // A refusal means that it has the port already.
            self.add_port(Some(owner), &decl.name, decl.direction, decl.ty).ok();
        }
    }

    pub(super) fn port_place(&mut self, owner: ElementId) -> Place {
        if let Some(place) = self.nest_mut(owner).ports {
            return place;
        }
        let record = PlaceRecord { graph: None, owner: owner.0, part: None, members: Head::default() };
        let place = Place(self.places.insert(record) as u32);
        self.nest_mut(owner).ports = Some(place);
        self.journal.record(|| Change::PortPlaceAdded(owner));
        place
    }
}
