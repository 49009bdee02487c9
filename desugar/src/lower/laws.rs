//! Laws: methods marked `@law`, whose body states something that every subclass must make true.
//!
//! The statement becomes a postcondition, both of the law's dispatcher and of each override. An override is a proof.
//! Where a subclass has none, the dispatcher gives `true`, and the statement has to hold without help.

use ferritic_frontend::tree::{self, Annotation, FunctionId, FunctionKind};
use ferritic_systemfr::syntax::{Kind, Reason, Requirement, Term, Type, Var};

use super::Lowering;
use super::context::FunctionRole;
use super::contracts::FunctionHeader;
use crate::errors::{Fallible, LoweringError, error_at};
use crate::hierarchy::class_of;

pub fn is_law(function: &tree::Function) -> bool {
    function.annotations.has(Annotation::Law) && function.kind == FunctionKind::Def
}

impl Lowering<'_> {
    /// An override of a law proves it, and may use it on smaller arguments.
    pub(super) fn inherit_laws(&mut self, method: FunctionId, header: &mut FunctionHeader) -> Fallible<()> {
        for &overridden in &self.scala[method].overrides {
            if is_law(&self.scala[overridden]) {
                self.add_law(overridden, method, header)?;
            }
        }
        Ok(())
    }

    /// Adds `result && statement` to the postcondition of `method`, which is the law or overrides it.
    pub(super) fn add_law(&mut self, law: FunctionId, method: FunctionId, header: &mut FunctionHeader) -> Fallible<()> {
        let span = self.scala[law].name_span;
        let (Some(class), Some(declaring)) = (class_of(&self.scala[method]), class_of(&self.scala[law])) else {
            return Err(error_at(span, LoweringError::LawIsNotBooleanMethod));
        };
        if self.scala[law].result != tree::Type::Boolean {
            return Err(error_at(span, LoweringError::LawIsNotBooleanMethod));
        }
        if self.hierarchies.is_abstract(law) {
            return Err(error_at(span, LoweringError::LawWithoutBody));
        }
        let mut types = self.types(&self.hierarchies.args_passed_to(class, declaring), span)?;
        types.extend(header.type_args().split_off(self.scala[class].type_params.len()));
        // A proof with no precondition of its own has that of the law.
        if law != method && header.signature.requires.is_empty() {
            header.signature.requires = self.signature_at(law, &types, &header.args(span))?.requires;
        }
        let statement = Term::call(self.requests.request(FunctionRole::Body(law)), types, header.args(span), span);
        let result = Var::fresh("result");
        let holds = Requirement { holds: Term::var(result, span).and(statement), reason: Reason::new(Kind::Law, span) };
        header.signature.result = Type::refine(result, header.signature.result.clone(), holds);
        Ok(())
    }
}
