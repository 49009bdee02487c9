//! Tells a solver of the formulas and the sorts that it lacks. Each formula passes the sort checker on its way, since
//! Z3 would let some faults through: it converts between integers and reals, and has no signed bit-vectors.

use rustc_hash::FxHashSet;

use super::evaluation::Constant;
use super::protocol::{ConstructorShape, Instruction, Node, SortShape, TableKind};
use crate::error::InternalError;
use crate::formula::{Formulas, SmtExpr, Sort, SortKind};

/// What one solver has been told of.
#[derive(Default)]
pub struct Shipped {
    formulas: Vec<bool>,
    sorts: FxHashSet<Sort>,
}

impl Shipped {
    /// Tells of a formula and all its parts. Formulas can be very deep, so this keeps its own stack.
    pub fn add(
        &mut self,
        formulas: &mut Formulas,
        expr: SmtExpr,
        tell: &mut impl FnMut(Instruction),
    ) -> Result<(), InternalError> {
        self.formulas.resize(formulas.count(), false);
        if self.formulas[expr.index()] {
            return Ok(());
        }
        let mut open = vec![expr];
        while let Some(&next) = open.last() {
            if self.formulas[next.index()] {
                open.pop();
                continue;
            }
            let height = open.len();
            open.extend(formulas.args(next).iter().rev().filter(|arg| !self.formulas[arg.index()]));
            let operands_are_ready = open.len() == height;
            if operands_are_ready {
                let sort = formulas.sort(next);
                self.add_sort(formulas, sort, tell);
                formulas.check_sorts(next)?;
                let constant = formulas.as_literal(next).and_then(Constant::of).map(Box::new);
                let node = Node { op: formulas.op(next), sort, args: formulas.args(next).to_vec(), constant };
                tell(Instruction::Formula(next, node));
                self.formulas[next.index()] = true;
            }
        }
        Ok(())
    }

    /// Tells of a sort, and of those that its fields, keys and entries lead to.
    fn add_sort(&mut self, formulas: &mut Formulas, sort: Sort, tell: &mut impl FnMut(Instruction)) {
        if self.sorts.contains(&sort) {
            return;
        }
        let group = formulas.sorts.reachable(sort, |other| !self.sorts.contains(&other));
        self.sorts.extend(&group);
        for member in group {
            let variants = formulas.sorts.variants(member);
            let in_table = formulas.sorts.table(member).into_iter().flat_map(|(key, entry)| [key, entry]);
            for part in variants.iter().flat_map(|variant| variant.fields.iter().copied()).chain(in_table) {
                self.add_sort(formulas, part, tell);
            }
            tell(Instruction::Sort(member, shape(formulas, member)));
        }
    }
}

fn shape(formulas: &mut Formulas, sort: Sort) -> SortShape {
    let table = |kind| {
        let (key, entry) = formulas.sorts.table(sort).expect("these sorts are tables");
        SortShape::Table { kind, key, entry }
    };
    match *formulas.sorts.kind(sort) {
        SortKind::Bool => SortShape::Bool,
        SortKind::Int => SortShape::Int,
        SortKind::Real => SortShape::Real,
        SortKind::String => SortShape::String,
        SortKind::Float(ty) => SortShape::Float(ty),
        SortKind::Bits(bits) => SortShape::Bits(bits),
        SortKind::Var(_) | SortKind::Top => SortShape::Abstract,
        SortKind::Function(..) => SortShape::Function,
        SortKind::Boxed(inner) => SortShape::Boxed(inner),
        SortKind::Elements(_) => table(TableKind::Elements),
        SortKind::Set(_) => table(TableKind::Set),
        SortKind::Bag(_) => table(TableKind::Bag),
        SortKind::Map(..) => table(TableKind::Map),
        SortKind::Tuple(_) | SortKind::Sum(_) | SortKind::Data(..) | SortKind::Array(_) => {
            let variants = formulas.sorts.variants(sort);
            let constructors = variants
                .iter()
                .map(|variant| ConstructorShape { presence: variant.presence, fields: variant.fields.clone() });
            SortShape::Data { constructors: constructors.collect(), is_buildable: formulas.sorts.is_buildable(sort) }
        }
    }
}
