//! Warns of a shift whose count can be exactly the width.
//!
//! Strict arithmetic lets that pass, as Stainless's does. The JVM then shifts by nothing, where the writer of
//! `-1L >>> (64 - bits)` may expect zero.

use ferritic_prove::Settings;
use ferritic_solver::Decision;
use ferritic_source::Located;
use ferritic_systemfr::syntax::{Kind, Primitive, Program, TermKind};
use ferritic_systemfr::vc::{Entry, Vc};
use rayon::prelude::*;

/// The work for each shift. A warning is not worth a long search.
const MILLISECONDS: u64 = 20;

#[derive(Debug, thiserror::Error)]
#[error("this count can equal the width, and the JVM then shifts by zero")]
pub(crate) struct FullShift;

pub(crate) fn find(program: &Program, vcs: &[&Vc], settings: &Settings) -> Vec<Located<FullShift>> {
    let limits = settings.brief_limits(MILLISECONDS);
    let is_refuted = |vc: &Vc| matches!(ferritic_solver::decide(program, vc, &limits), Decision::Refuted { .. });
    let refuted = vcs.par_iter().filter_map(|vc| count_is_not_the_width(vc)).filter(is_refuted);
    refuted.map(|vc| Located::new(vc.site, FullShift)).collect()
}

/// Takes the condition `0 <= count && count <= width` to `count != width`, in a context where the first holds.
fn count_is_not_the_width(vc: &Vc) -> Option<Vc> {
    if vc.reason.kind != Kind::ShiftCount {
        return None;
    }
    let TermKind::Primitive(Primitive::And, _, bounds) = vc.goal.kind() else { return None };
    let TermKind::Primitive(Primitive::LessEqual, _, sides) = bounds[1].kind() else { return None };
    let goal = sides[0].clone().equals(sides[1].clone()).negated();
    Some(Vc { goal, context: vc.context.with(Entry::Assume(vc.goal.clone())), ..vc.clone() })
}
