//! What becomes an `OmnigraphError`.

use omnigraph_engine::graph::GraphError;
use omnigraph_engine::{Diagnostic, Error, LinkError};
use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::wire::{Problem, to_json};

pub type Outcome<T> = Result<T, Failure>;

/// See `ErrorCode` in `ts/error.ts`.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    InvalidArgument,
    InvalidModel,
    InvalidSequence,
    Unreadable,
    UnknownElement,
    UnknownEnd,
    UnknownGraph,
    UnknownPart,
    UnknownRule,
    UnknownType,
    UnknownAttribute,
    WrongType,
    WrongValue,
    NameTaken,
    Refused,
    Inexpressible,
    RuleFailed,
    Limit,
    Busy,
}

#[derive(Serialize)]
pub struct Failure {
    code: Code,
    message: String,
    diagnostics: Vec<Problem>,
}

impl Code {
    pub fn because(self, message: impl Into<String>) -> Failure {
        Failure { code: self, message: message.into(), diagnostics: Vec::new() }
    }

    pub fn at(self, problems: &[Diagnostic]) -> Failure {
        let first = |it: &Diagnostic| format!("{}:{}:{}: {}", it.file.name(), it.line, it.column, it.message);
        let message = problems.first().map(first).unwrap_or_default();
        Failure { code: self, message, diagnostics: problems.iter().map(Problem::of).collect() }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        to_json(&failure).into()
    }
}

impl From<GraphError> for Failure {
    fn from(error: GraphError) -> Self {
        let code = match error {
            GraphError::AbstractType(_) | GraphError::WrongKind(_) | GraphError::EdgeIsBinary => Code::WrongType,
            GraphError::NameTaken(_) => Code::NameTaken,
            GraphError::UnknownAttribute(..) => Code::UnknownAttribute,
            GraphError::WrongValue(..) => Code::WrongValue,
            GraphError::TooDeep | GraphError::TooManyLinks(_) => Code::Limit,
            _ => Code::Refused,
        };
        code.because(error.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Invalid(problems) => return Code::InvalidModel.at(&problems),
            Error::Graph(error) => return error.into(),
            Error::UnknownPart(..) => Code::UnknownPart,
            Error::UnknownGraph(_) => Code::UnknownGraph,
            Error::UnknownRule(..) => Code::UnknownRule,
            Error::Draw(_) => Code::Limit,
            Error::Export(_) => Code::Inexpressible,
            _ => Code::Refused,
        };
        code.because(error.to_string())
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        if error == LinkError::TooLarge { Code::Limit } else { Code::Unreadable }.because(error.to_string())
    }
}
