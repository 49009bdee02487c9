//! Notes the types that the user writes for type parameters, since the tree holds those without their refinements.
//!
//! Desugaring refuses a refinement that is lost in this way where some code could tell.

use ferritic_source::Span;

use super::Decorations;
use crate::syntax;
use crate::tree::{ClassId, FunctionId, Intrinsic, Type, TypeParamId, WrittenArgument};
use crate::typer::symbols::{ClassSymbol, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Typed, Typer};

impl<'a> Typer<'a> {
    /// `ty` still has its refinements. `child` is the class that passes it to a parent, if one does.
    pub(in crate::typer) fn note_written_argument(
        &mut self,
        param: TypeParamId,
        ty: &Type,
        span: Span,
        child: Option<ClassId>,
    ) {
        if self.files.is_users(span) {
            let refined = ty.refined_bases().iter().map(|base| self.constraints.apply(base)).collect();
            self.late_checks.written_arguments.push(WrittenArgument {
                param,
                span,
                refined,
                child,
                replaced_call: None,
            });
        }
    }

    /// For an argument in a call of `term`, at `call`.
    pub(in crate::typer) fn note_call_argument(
        &mut self,
        term: TermSymbol,
        param: TypeParamId,
        ty: &Type,
        span: Span,
        call: Span,
    ) {
        let known = self.late_checks.written_arguments.len();
        self.note_written_argument(param, ty, span, None);
        if matches!(self.intrinsic(term), Some(Intrinsic::Syntax(_)))
            && let Some(noted) = self.late_checks.written_arguments.get_mut(known)
        {
            noted.replaced_call = Some(call);
        }
    }

    /// For `new C[A]`.
    pub(in crate::typer) fn note_instance_arguments(&mut self, written: &'a syntax::Type, scope: ScopeId) -> Typed<()> {
        let decorated = self.dry_run(|typer| typer.written_type(written, scope, Decorations::Keep(None)))?;
        if let Type::Class(class, args) = decorated {
            for (param, arg) in self.symbols.class_substitution(class, &args) {
                self.note_written_argument(param, &arg, written.span, None);
            }
        }
        Ok(())
    }

    /// Notes the bounds of a class, and what it passes to its parents. A refinement there may use the class itself, so
    /// this waits until that is typed.
    pub(in crate::typer) fn note_arguments_of_class(&mut self, child: ClassId) -> Typed<()> {
        let &ClassSymbol { syntax, header, inherited_params, .. } = self.symbols.class(child);
        let own = self.symbols.class(child).type_params[inherited_params..].to_vec();
        self.note_bounds(&own, &syntax.type_params, header)?;
        for parent in &syntax.parents {
            let Type::Class(class, args) = self.written_type(&parent.ty, header, Decorations::Keep(None))? else {
                continue;
            };
            for (param, mut arg) in self.symbols.class_substitution(class, &args) {
                // A type member gets its argument from an alias of the child.
                let member = self.symbols.class(child).members.types.get(self.type_params[param].name.as_str());
                if let Some(&TypeSymbol::Alias(alias)) = member.filter(|_| self.constraints.is_open(&arg)) {
                    arg = self.expand(alias, Vec::new(), Decorations::Keep(None), parent.ty.span)?;
                }
                if !arg.is_plain() {
                    self.note_written_argument(param, &arg, parent.ty.span, Some(child));
                }
            }
        }
        Ok(())
    }

    pub(in crate::typer) fn note_bounds_of_function(&mut self, function: FunctionId) -> Typed<()> {
        let signature = self.signature(function)?;
        self.note_bounds(&signature.type_params, &self.symbols.function(function).syntax.type_params, signature.scope)
    }

    fn note_bounds(&mut self, params: &[TypeParamId], written: &'a [syntax::TypeParam], scope: ScopeId) -> Typed<()> {
        for (&param, bound) in params.iter().zip(written).filter_map(|(id, it)| Some((id, it.upper.as_ref()?))) {
            let decorated = self.written_type(bound, scope, Decorations::Keep(None))?;
            if !decorated.is_plain() {
                self.note_written_argument(param, &decorated, bound.span, None);
            }
        }
        Ok(())
    }
}
