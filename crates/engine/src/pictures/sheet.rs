//! A graph in the language of `notation.omni`, being built.

use omnigraph_diagram::Notation;
use omnigraph_graph::{Collection, ElementId, Graph, GraphError, TypeId, Value, ValueType};
use omnigraph_lang::{Document, File};

pub(super) type Built<T> = Result<T, GraphError>;

#[derive(Debug)]
pub(crate) struct Sheet {
    document: Document,
    pub graph: Graph,
}

impl Sheet {
    pub(super) fn new() -> Self {
        let document = Document::parse(File::new("notation.omni", include_str!("notation.omni")));
        Self { graph: document.graph().clone(), document }
    }

    pub(super) fn notation(&self) -> &Notation {
        self.document.notation()
    }

    pub(super) fn ty(&self, name: &str) -> TypeId {
        self.graph.schema().type_named(name).expect("`notation.omni` declares it")
    }

    pub(super) fn piece(&mut self, ty: &str, name: &str) -> Built<ElementId> {
        let piece = self.graph.add_element(self.ty(ty), self.graph.top())?;
        self.set(piece, "name", name)?;
        Ok(piece)
    }

    pub(super) fn line(&mut self, ty: &str, from: ElementId, to: ElementId) -> Built<ElementId> {
        self.graph.add_edge(self.ty(ty), self.graph.top(), from, to)
    }

    /// Sets a string, or a literal by its name.
    pub(super) fn set(&mut self, element: ElementId, attribute: &str, text: &str) -> Built<()> {
        let schema = self.graph.schema();
        let ty = schema.attribute_named(self.graph.type_of(element), attribute).map(|attr| &schema.attribute(attr).ty);
        let value = match ty {
            Some(&ValueType::Enum(id)) => Value::Enum(id, schema.enum_type(id).position(text).unwrap_or_default()),
            _ => text.into(),
        };
        self.graph.set(element, attribute, value)
    }

    pub(super) fn set_lines(&mut self, element: ElementId, attribute: &str, lines: &[String]) -> Built<()> {
        let lines = lines.iter().map(|line| Value::from(&**line)).collect();
        self.graph.set(element, attribute, Value::collection(Collection::Seq, lines))
    }
}
