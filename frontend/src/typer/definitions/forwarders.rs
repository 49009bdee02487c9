//! Generates the members that let dispatch go by `Function::overrides` alone.
//!
//! In `case class Square(area: Int) extends Shape`, a field implements `Shape.area`. In `class C extends A with B`, a
//! method of `A` may implement one of `B` that `A` knows nothing of. Each time, the class gets a member of its own that
//! overrides the abstract one and forwards to the implementation.

use std::rc::Rc;

use crate::syntax;
use crate::tree::{Annotation, Call, ClassId, Expr, ExprKind, FunctionId, FunctionKind, Type};
use crate::typer::names::Container;
use crate::typer::symbols::{ClassSymbol, Lazy, ScopeId, TermSymbol, TypeSymbol, depends_on_itself};
use crate::typer::{Site, Typed, Typer};

impl<'a> Typer<'a> {
    /// Forwards to each constructor parameter that overrides a function, and to each inherited member that
    /// overrides a function of a class that its own does not extend.
    pub(in crate::typer) fn add_forwarders(&mut self, class: ClassId) -> Typed<()> {
        let &ClassSymbol { syntax, body, .. } = self.symbols.class(class);
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(class).forwarders,
            body,
            depends_on_itself(&syntax.name),
            |typer| {
                let own = typer.symbols.class(class).functions.len();
                let fields = syntax.params.iter().map(|list| list.params.len()).sum();
                let mut targets: Vec<TermSymbol> = (0..fields).map(|index| TermSymbol::Field(class, index)).collect();
                if typer.symbols.is_concrete(class) {
                    targets.extend(typer.mixed_in(class)?);
                }
                for target in targets {
                    let mut overridden = typer.overridden_by(class, target)?;
                    overridden.retain(|term| matches!(term, TermSymbol::Function(_)));
                    if !overridden.is_empty() {
                        let forwarder = typer.forwarder(class, target)?;
                        typer.symbols.function_mut(forwarder).overrides = Lazy::Done(Ok(overridden));
                    }
                }
                // Parameters are initialised before the body.
                typer.symbols.class_mut(class).functions.rotate_left(own);
                Ok(())
            },
        )
    }

    /// The inherited members that implement a member of a class which their own class does not extend.
    fn mixed_in(&mut self, class: ClassId) -> Typed<Vec<TermSymbol>> {
        let bases = self.classes_of(&self.symbols.own_type(class));
        let mut found = Vec::new();
        if bases.iter().all(|&base| self.symbols.class(base).syntax.parents.len() < 2) {
            return Ok(found);
        }
        for &base in &bases[1..] {
            for function in self.symbols.class(base).functions.clone() {
                if self.symbols.function(function).is_forwarder
                    || self.symbols.is_private(TermSymbol::Function(function))
                    || self.is_ignored(TermSymbol::Function(function))
                {
                    continue;
                }
                let versions = self.versions_of(class, TermSymbol::Function(function))?;
                if let Some((owner, term)) = versions.into_iter().find(|&(_, version)| !self.is_abstract(version))
                    && !self.derives_from(owner, base)
                    && !matches!(term, TermSymbol::Object(_))
                    && !found.contains(&term)
                {
                    found.push(term);
                }
            }
        }
        Ok(found)
    }

    /// Its signature is the target's, read again with the type arguments that `class` gives.
    fn forwarder(&mut self, class: ClassId, target: TermSymbol) -> Typed<FunctionId> {
        let owner = self.symbols.declaring_class(target).expect("the target is a member");
        let (definition, outer) = match target {
            TermSymbol::Function(function) => {
                (self.symbols.function(function).syntax.clone(), self.symbols.function(function).outer)
            }
            TermSymbol::Field(_, index) => {
                let param = self.symbols.field_syntax(owner, index);

                let value = syntax::Function::new(
                    param.modifiers.clone(),
                    FunctionKind::Val,
                    param.name.clone(),
                    param.name.span,
                );
                let result =
                    param.ty.clone().map(|ty| if let syntax::TypeKind::ByName(inner) = ty.kind { *inner } else { ty });
                (syntax::Function { result, ..value }, self.symbols.class(owner).body)
            }
            _ => unreachable!("the target is a function or a field"),
        };
        let span = definition.name.span;
        let scope = self.scopes.add_local(outer);
        self.scopes[scope].class = Some(class);
        let args = self.base_arguments(&self.symbols.own_type(class), owner).unwrap_or_default();
        let names = self.symbols.class(owner).syntax.type_params.iter().map(|param| param.name.text.as_str());
        let known = args.into_iter().skip(self.symbols.class(owner).inherited_params).map(TypeSymbol::Known);
        self.members_mut(Container::Block(scope)).types.extend(names.zip(known));
        let definition = self.forwarding_syntax(definition, scope, owner == class);
        let id = self.new_function(definition, Container::Class(class), scope);
        let signature = self.signature(id)?;
        let type_args: Vec<Type> = signature.type_params.iter().copied().map(Type::Param).collect();
        let result = self.member_result(class, target, &type_args)?;
        let this = Expr::of(ExprKind::This, self.symbols.own_type(class), span);
        let body = match target {
            TermSymbol::Function(function) => {
                let args = signature.params().map(|param| self.variables.read(param.variable, span)).collect();
                let receiver = Some(Box::new(self.as_instance_of(this, owner).0));
                Expr::of(
                    ExprKind::Call(Call { function, receiver, is_super: true, type_args, args }),
                    result.clone(),
                    span,
                )
            }
            _ => self.value_of(target, Some(this), Site { scope, span })?,
        };
        let symbol = self.symbols.function_mut(id);
        symbol.result = Lazy::Done(Ok(result));
        symbol.body = Lazy::Done(Ok(Rc::new(Some(body))));
        symbol.is_forwarder = true;
        Ok(id)
    }

    fn forwarding_syntax(
        &mut self,
        mut definition: syntax::Function,
        scope: ScopeId,
        is_own_field: bool,
    ) -> &'a syntax::Function {
        // The forwarder is as ghostly as its target. Its other annotations speak of a body that it does not have.
        definition
            .modifiers
            .annotations
            .retain(|annotation| matches!(self.resolve_annotation(annotation, scope), Ok(Some(Annotation::Ghost))));
        definition.modifiers.keywords.clear();
        for param in definition.params.iter_mut().flat_map(|list| &mut list.params) {
            param.default = None;
        }
        if !is_own_field {
            definition.kind = FunctionKind::Def;
        }
        self.files.keep_function(definition)
    }
}
