//! Assignments in a rewrite.

use alloc::{boxed::Box, format, vec, vec::Vec};

use omnigraph_graph::ValueType;
use omnigraph_rewrite::ir::{self, Attr, Effect, Property, Slot};

use super::Lowering;
use crate::syntax::{Assignment, AttributeList, ExprKind, Name};

impl Lowering<'_, '_> {
    pub(super) fn assign_all(&mut self, item: Slot, list: &AttributeList, effects: &mut Vec<Effect>) {
        for (name, value) in self.cx.entries(Some(list)) {
            let Some((attr, ty)) = self.writable(item, *name) else { continue };
            effects.extend(self.checker().expect(value, &ty).map(|value| Effect::Assign { item, attr, value }));
        }
    }

    pub(super) fn assignment(&mut self, assignment: &Assignment) -> Option<Effect> {
        match &assignment.target.kind {
            ExprKind::Field(base, name) => {
                let target = self.checker().item(base).and_then(|(item, _)| Some((item, self.writable(item, *name)?)));
                let Some((item, (attr, ty))) = target else {
                    return self.checker().check(&assignment.value, &ValueType::Any).and(None);
                };
                let value = self.new_value(assignment, ir::Expr::Attribute(item, attr.clone()), &ty)?;
                Some(Effect::Assign { item, attr, value })
            }
            ExprKind::Call(name, arguments) if self.cx.name(*name) == "level" && arguments.len() == 1 => {
                let (slot, _) = self.checker().item(&arguments[0])?;
                let element = self.require_owner(slot, arguments[0].span)?;
                let level =
                    self.new_value(assignment, ir::Expr::Property(element, Property::Level), &ValueType::Int)?;
                Some(Effect::SetLevel { element, level })
            }
            _ => {
                let hint = "assign to an attribute, `x.name = …`, or to a level, `level(x) = …`";
                self.cx.report.error(assignment.target.span, "this cannot be assigned to").hint(hint);
                None
            }
        }
    }

    fn new_value(&mut self, assignment: &Assignment, old: ir::Expr, ty: &ValueType) -> Option<ir::Expr> {
        let mut checker = self.checker();
        let Some(op) = assignment.op else { return checker.expect(&assignment.value, ty) };
        let span = assignment.target.span.to(assignment.value.span);
        let (operand, operand_type) = checker.operand(Some(ty), op, &assignment.value)?;
        let result = checker.result(ty, op, &operand_type, span)?;
        checker.convert((ir::Expr::Chain(Box::new(old), vec![(op, operand)]), result), ty, span)
    }

    fn writable(&mut self, item: Slot, name: Name) -> Option<(Attr, ValueType)> {
        if self.scope.retyped.contains_key(&item) {
            let old = self.scope.variables[item].name.as_deref().unwrap_or_default();
            let hint = format!("after `y: Type<{old}>`, assign to `y`");
            self.cx.report.error(name.0, format!("`{old}` is retyped, so its attributes can only be read")).hint(hint);
            return None;
        }
        self.cx.find_attribute(self.schema, self.ty(item)?, name)
    }
}
