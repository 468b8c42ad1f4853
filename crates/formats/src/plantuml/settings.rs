//! Preprocessor lines and settings. Most say only how a diagram looks, and are counted and passed over.

use super::read::Parser;
use super::text::unescape;
use crate::uml::cursor::{Cursor, Fault, is_word};
use crate::uml::stubs::last_step;

impl<'a> Parser<'a, '_> {
    pub(super) fn directive(&mut self, keyword: &str, mut line: Cursor, start: Cursor) -> Result<(), Fault> {
        let kind = if keyword == "!unquoted" { line.take_while(is_word) } else { &keyword[1..] };
        match kind {
            "theme" | "pragma" => self.leave_out(start, keyword),
            _ if kind.starts_with("include") || kind == "import" => {
                self.findings.count(start.span(), "included files that are not read", &last_step(line.rest));
            }
            _ => self.findings.count(start.span(), "preprocessor lines that are not carried out", keyword),
        }
        if matches!(kind, "procedure" | "function" | "definelong") && !line.rest.contains("!return") {
            self.block(start, &format!("!end{kind}"))?;
        }
        Ok(())
    }

    /// False if the line is no setting.
    pub(super) fn setting(&mut self, keyword: &str, mut line: Cursor<'a>, start: Cursor) -> Result<bool, Fault> {
        let is_bare = matches!(
            &*line.rest.to_lowercase(),
            "" | "left"
                | "right"
                | "center"
                | "top"
                | "bottom"
                | "top left"
                | "top right"
                | "bottom left"
                | "bottom right"
        );
        match keyword {
            "title" => {
                self.diagram.classes.title =
                    if line.rest.is_empty() { self.block(start, "end title")? } else { unescape(line.rest) };
                return Ok(true);
            }
            "set" if line.eat_word("separator") || line.eat_word("namespaceSeparator") => {
                self.separator = if line.rest.eq_ignore_ascii_case("none") { "" } else { line.rest };
                return Ok(true);
            }
            "left" | "right" | "center" if matches!(line.rest, "header" | "footer") => {
                _ = self.block(start, &format!("end {}", line.rest))?
            }
            "legend" | "header" | "footer" if is_bare => _ = self.block(start, &format!("end {keyword}"))?,
            "" if start.rest == "<style>" => _ = self.block(start, "</style>")?,
            "skinparam" | "sprite" | "json" => {
                let mut depth = usize::from(line.rest.ends_with('{') || self.eat_brace_below());
                while depth > 0 {
                    let inner = self.line()?.ok_or_else(|| start.fault("this block has no closing `}`"))?.rest;
                    depth = (depth + inner.matches('{').count()).saturating_sub(inner.matches('}').count());
                }
            }
            "legend" | "header" | "footer" | "caption" | "hide" | "show" | "remove" | "restore" | "scale" | "left"
            | "right" | "center" | "top" | "set" | "skin" | "allowmixing" | "allow_mixing" | "page" | "newpage"
            | "mainframe" | "url" => {}
            _ => return Ok(false),
        }
        self.leave_out(start, if keyword.is_empty() { start.rest } else { keyword });
        Ok(true)
    }
}
