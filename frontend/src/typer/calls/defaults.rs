//! Supplies the arguments that a call leaves out.
//!
//! The tree has no default arguments, so the default's code is copied into each call. It is typed in the scope of its
//! definition, and then the call's own operands and type arguments are put in for the parameters that it mentions.

use ferritic_source::Span;

use super::arguments::Operands;
use super::callees::Instantiation;
use crate::error::Unsupported;
use crate::tree::rewrite::{Rewriter, walk_expr};
use crate::tree::{Annotation, ClassId, Expr, ExprKind, FunctionId, Origin, Substitution, Type, VariableId};
use crate::typer::names::Container;
use crate::typer::symbols::{MethodSignature, Parameter, ScopeId, TermSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// The method that gives the parameter a default, which may be an overridden one, and the parameter's position.
    pub(super) fn default_of(&mut self, term: TermSymbol, param: &Parameter<'a>) -> Option<(TermSymbol, usize)> {
        let position = self.term_signature(term).ok()??.params().position(|other| other.variable == param.variable)?;
        let inherited =
            if let TermSymbol::Function(function) = term { self.overridden(function).ok()? } else { Vec::new() };
        let has_default = |typer: &mut Self, term| {
            typer.term_signature(term).ok().flatten().is_some_and(|signature| {
                signature.params().nth(position).is_some_and(|param| param.syntax.default.is_some())
            })
        };
        std::iter::once(term).chain(inherited).find(|&term| has_default(self, term)).map(|term| (term, position))
    }

    /// The default of the parameter at `position`, in terms of the earlier parameters.
    fn typed_default(&mut self, owner: TermSymbol, signature: &MethodSignature<'a>, position: usize) -> Typed<Expr> {
        let earlier: Vec<&Parameter<'a>> = signature.params().take(position + 1).collect();
        self.late_checks.typed_defaults.insert(earlier[position].variable);
        let own = earlier[position];
        let default = earlier[position].syntax.default.as_ref().expect("it has a default");
        if !self.variables.begin_default(own.variable) {
            return error(default.span, Unsupported::RecursiveDefault);
        }
        let position_in_list =
            signature.lists.iter().find_map(|list| list.params.iter().position(|param| param.variable == own.variable));
        let outer = match owner {
            TermSymbol::Constructor(class) => self.scope_in_companion(class).unwrap_or(signature.header),
            _ => signature.header,
        };
        let check = |typer: &mut Self, visible: usize| {
            let scope = typer.scopes.add_local(outer);
            let params =
                signature.lists.iter().flat_map(|list| list.params.iter().map(|param| (list.syntax.implicit, param)));
            for (is_implicit, param) in params.take(visible) {
                typer.add_term_or_implicit(
                    Container::Block(scope),
                    &param.syntax.name,
                    TermSymbol::Variable(param.variable),
                    is_implicit,
                );
            }
            let is_generic =
                own.ty.contains(&|part| matches!(part, Type::Param(param) if signature.type_params.contains(param)));
            if is_generic { typer.infer(default, Some(&own.ty), scope) } else { typer.check(default, &own.ty, scope) }
        };

        // A default sees the parameters of earlier lists, and the earlier ones of its own list only if it needs them.
        let typed = self.with_fallback(
            |typer| check(typer, position - position_in_list.unwrap_or(0)),
            |typer| check(typer, position),
        );
        self.variables.end_default();
        typed
    }

    /// The defaults of a constructor are members of the companion, if one is written, with the class's type parameters.
    fn scope_in_companion(&mut self, class: ClassId) -> Option<ScopeId> {
        let symbol = self.symbols.class(class);
        let companion = self.symbols.class(symbol.companion?);
        if companion.syntax.name.origin == Origin::Generated {
            return None;
        }
        let types = self.scopes.local_members_mut(symbol.header).types.clone();
        let scope = self.scopes.add_local(companion.body);
        self.scopes.local_members_mut(scope).types = types;
        Some(scope)
    }

    /// Types those defaults of a user's method or constructor that have not been typed for a call.
    pub(in crate::typer) fn type_unused_defaults(&mut self, term: TermSymbol) -> Typed<()> {
        let annotations = match term {
            TermSymbol::Function(function) => self.function_annotations(function),
            TermSymbol::Constructor(class) => self.class_annotations(class),
            _ => return Ok(()),
        };
        let (Ok(annotations), Ok(Some(signature))) = (annotations, self.term_signature(term)) else { return Ok(()) };
        for (position, param) in signature.params().enumerate() {
            let Some(default) = &param.syntax.default else { continue };
            let is_extern = annotations.has(Annotation::Extern)
                || self.variables[param.variable].annotations.has(Annotation::Extern);
            if self.files.is_users(default.span)
                && !is_extern
                && !self.late_checks.typed_defaults.contains(&param.variable)
            {
                self.independently(signature.header, |typer| typer.typed_default(term, &signature, position))?;
            }
        }
        Ok(())
    }

    /// The value for a parameter that has no argument. The operands that it may use must be stable already.
    pub(super) fn default_argument(
        &mut self,
        instance: &Instantiation<'a>,
        param: &Parameter<'a>,
        ty: &Type,
        operands: &Operands,
        site: Site,
    ) -> Typed<Expr> {
        if let (TermSymbol::Copy(class), Some(receiver)) = (instance.term, &operands.receiver) {
            let field = self.field(receiver.clone(), class, operands.args.len(), site)?;
            let field = self.coerce(field, ty, site.scope)?;
            return Ok(self.delay_if_by_name(param, field));
        }
        let (owner, position) = self.default_of(instance.term, param).expect("the argument was allowed to be missing");
        let receiver_type = operands.receiver.as_ref().map(|receiver| receiver.ty.clone());
        let source = self.instantiate(owner, receiver_type.as_ref(), instance.type_args.clone(), site.span)?;
        let earlier: Vec<&Parameter<'a>> = source.signature.params().take(position + 1).collect();
        let mut value = self.typed_default(owner, &source.signature, position)?;
        let this = self
            .symbols
            .declaring_class(owner)
            .zip(operands.receiver.clone())
            .map(|(class, receiver)| self.as_instance_of(receiver, class).0);
        let values = earlier.iter().map(|param| param.variable).zip(operands.args.iter().cloned()).collect();
        let class = match owner {
            TermSymbol::Constructor(class) => Some(class),
            _ => self.symbols.declaring_class(owner),
        };
        let types = &source.substitution;
        let default = earlier[position].syntax.default.as_ref().map_or(value.span, |written| written.span);
        let mut relocation =
            Relocation { typer: self, types, values, this, class, default, call: site.span, refusal: None };
        relocation.expr(&mut value);
        if let Some(refusal) = relocation.refusal {
            return error(site.span, refusal);
        }
        let mut value = self.coerce(value, ty, site.scope)?;
        // scalac calls a method for it.
        value.mark_as_retyped();
        Ok(self.delay_if_by_name(param, value))
    }
}

/// Moves a default argument from its definition to a call.
struct Relocation<'t, 'a> {
    typer: &'t mut Typer<'a>,
    types: &'t Substitution,
    /// The operand for each earlier parameter.
    values: Vec<(VariableId, Expr)>,
    this: Option<Expr>,
    /// The class that has the method or the constructor.
    class: Option<ClassId>,
    default: Span,
    call: Span,
    /// Set once code is met that may mean something else at the call.
    refusal: Option<Unsupported>,
}

impl Rewriter for Relocation<'_, '_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let Some(class) = self.class {
            self.typer.check_moved(expr, class, self.this.as_ref(), self.call);
        }
        // What `super` runs in stacked traits is found from the class whose code holds the call.
        if matches!(&expr.kind, ExprKind::Call(call) if call.is_super) {
            self.refusal = Some(Unsupported::SuperInDefault);
        }
        // A class that the default defines still reads the parameters, and not the operands.
        if let (ExprKind::New(_), Type::Class(class, _)) = (&expr.kind, &expr.ty)
            && !self.values.is_empty()
            && self.default.contains(self.typer.symbols.class(*class).syntax.span)
        {
            self.typer.note_foreign(*class, self.call);
        }
        let replacement = match (&expr.kind, &expr.ty) {
            (ExprKind::Variable(read), _) => {
                self.values.iter().find(|(param, _)| param == read).map(|(_, value)| value)
            }
            (ExprKind::This, Type::Class(class, _)) => self
                .this
                .as_ref()
                .filter(|this| matches!(self.typer.constraints.follow(&this.ty), Type::Class(own, _) if own == class)),
            _ => None,
        };
        match replacement {
            Some(value) => *expr = value.clone(),
            None => walk_expr(self, expr),
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        *ty = self.typer.solve(ty, Preference::Upper).with_params(self.types);
    }

    fn local_function(&mut self, _: FunctionId) {
        let keeps_this =
            self.class.zip(self.this.as_ref()).is_none_or(|(it, this)| self.typer.is_own_instance(it, this));
        if !keeps_this || !self.values.is_empty() {
            self.refusal = Some(Unsupported::DefinitionInDefault);
        }
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        let mut ty = self.typer.variables[variable].ty.clone();
        self.ty(&mut ty);
        self.typer.variables[variable].ty = ty;
    }
}
