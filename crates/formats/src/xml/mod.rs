//! XML as tools really write it: a tolerant reader that knows where everything stands, and a writer.
//!
//! Nothing is ever fetched. Prefixes need no declaration, and names are mostly compared without them.

mod code_pages;
mod entities;
mod parse;
mod tree;
mod write;

pub(crate) use code_pages::decode_code_page;
pub(crate) use tree::{Element, Tree};
pub(crate) use write::{Writer, is_writable};

/// A name in lower case, which it mostly is already.
pub(crate) fn lowered(name: &str) -> std::borrow::Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name.into() }
}
