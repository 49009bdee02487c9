//! Builds the program from the user's definitions and all that they reach, with every unknown type solved.

use rustc_hash::FxHashSet;

use super::symbols::Term;
use super::types::{Preference, plain_bits};
use super::{Typed, Typer, Typing, error};
use crate::error::Unsupported;
use crate::limits;
use crate::syntax::ClassForm;
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use crate::tree::{
    Annotation, Class, ClassId, ClassKind, Expr, ExprKind, Function, FunctionId, FunctionKind, Owner, Program, Type,
    TypeParamId, VariableId,
};

struct Reach<'a> {
    typer: Typer<'a>,
    program: Program,
    reached: FxHashSet<Item>,
    pending: Vec<Item>,
    bound: FxHashSet<VariableId>,
    /// The class whose code is being walked.
    class: Option<ClassId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Class(ClassId),
    Function(FunctionId),
    TypeParam(TypeParamId),
}

impl Typer<'_> {
    pub(super) fn finish(self) -> Typing {
        let mut reach = Reach {
            typer: self,
            program: Program::default(),
            reached: FxHashSet::default(),
            pending: Vec::new(),
            bound: FxHashSet::default(),
            class: None,
        };
        loop {
            reach.add_roots();
            reach.add_relatives();
            if reach.pending.is_empty() {
                return reach.into_typing();
            }
            while let Some(item) = reach.pending.pop() {
                let outcome = reach.build(item);
                reach.typer.errors.extend(outcome.err());
            }
        }
    }

    fn is_users(&self, span: ferritic_source::Span) -> bool {
        self.whole_library || !self.is_embedded(span.file)
    }
}

impl Reach<'_> {
    fn add(&mut self, item: Item) {
        if self.reached.insert(item) {
            self.pending.push(item);
        }
    }

    fn classes(&self) -> impl DoubleEndedIterator<Item = ClassId> + use<> {
        (0..self.typer.classes.len() as u32).map(ClassId)
    }

    fn add_roots(&mut self) {
        let local: FxHashSet<ClassId> = self.typer.local_classes.iter().copied().collect();
        for id in self.classes().rev() {
            let symbol = self.typer.class(id);
            let is_root = self.typer.is_users(symbol.syntax.span) && (!symbol.is_local || local.contains(&id));
            let has_code = !symbol.is_namespace || !symbol.statements.is_empty();
            let opaque = symbol.opaque;
            if is_root
                && !self.typer.is_ignored(Term::Constructor(id))
                && !self.typer.is_syntax_only(Term::Constructor(id))
            {
                match (self.typer.class_annotations(id).map(drop), opaque) {
                    (Ok(()), Some(alias)) => {
                        let outcome = self.typer.check_opaque(id, alias);
                        self.typer.errors.extend(outcome.err());
                    }
                    (Ok(()), None) if has_code => self.add(Item::Class(id)),
                    (outcome, _) => self.typer.errors.extend(outcome.err()),
                }
            }
        }
        for id in (0..self.typer.functions.len() as u32).rev().map(FunctionId) {
            let (symbol, term) = (self.typer.function(id), Term::Function(id));
            let is_root = matches!(symbol.owner, Owner::Static { .. }) && self.typer.is_users(symbol.syntax.span);
            if is_root && !self.typer.is_ignored(term) && !self.typer.is_syntax_only(term) {
                self.add(Item::Function(id));
            }
        }
    }

    /// The subclasses of reached classes, and the overrides of reached methods.
    fn add_relatives(&mut self) {
        for id in self.classes() {
            let symbol = self.typer.class(id);
            if self.reached.contains(&Item::Class(id)) {
                for member in symbol.functions.clone() {
                    let overridden = self.typer.overridden(member).unwrap_or_default();
                    if overridden.iter().any(
                        |term| matches!(term, Term::Function(other) if self.reached.contains(&Item::Function(*other))),
                    ) {
                        self.add(Item::Function(member));
                    }
                }
            } else if !symbol.syntax.parents.is_empty()
                && !symbol.is_local
                && !self.typer.is_ignored(Term::Constructor(id))
            {
                let ancestors = self.typer.classes_of(&self.typer.own_type(id));
                if ancestors.iter().any(|&base| self.reached.contains(&Item::Class(base))) {
                    self.add(Item::Class(id));
                }
            }
        }
    }

    fn build(&mut self, item: Item) -> Typed<()> {
        match item {
            Item::Class(id) => self.build_class(id),
            Item::Function(id) => {
                self.class = self.typer.declaring_class(Term::Function(id));
                self.build_function(id)
            }
            Item::TypeParam(id) => {
                let (lower, upper) = self.typer.bounds(id)?;
                let mut bounds = [lower, upper];
                bounds.iter_mut().flatten().for_each(|bound| self.ty(bound));
                let param = &mut self.typer.type_params[id.0 as usize];
                [param.lower, param.upper] = bounds;
                Ok(())
            }
        }
    }

    fn build_class(&mut self, id: ClassId) -> Typed<()> {
        let typer = &mut self.typer;
        let (annotations, ancestry) = (typer.class_annotations(id)?, typer.ancestry(id)?);
        typer.add_forwarders(id)?;
        let syntax = typer.class(id).syntax;
        for member in typer.class(id).functions.clone() {
            let is_law = self
                .typer
                .function_annotations(member)
                .is_ok_and(|found| found.has(Annotation::Law) || found.has(Annotation::Invariant));
            let is_stored = matches!(self.typer.function(member).syntax.kind, FunctionKind::Val | FunctionKind::Var);
            if (is_law || is_stored || self.typer.is_users(syntax.span))
                && !self.typer.is_ignored(Term::Function(member))
            {
                self.add(Item::Function(member));
            }
        }
        let initialiser = self.typer.initialiser(id)?;
        let closed = self.typer.is_final(id)
            || (self.typer.class(id).is_local || syntax.modifiers.has("sealed")) && !self.has_ignored_child(id);
        let symbol = self.typer.class(id);
        let kind = match syntax.form {
            ClassForm::Object | ClassForm::PackageObject => ClassKind::Object,
            ClassForm::Trait => ClassKind::Trait,
            ClassForm::Class if syntax.modifiers.has("abstract") => ClassKind::Abstract,
            ClassForm::Class => ClassKind::Concrete,
        };
        let mut class = Class {
            name: syntax.name.text.clone(),
            qualified_name: symbol.qualified_name.clone(),
            span: syntax.span,
            known: symbol.known,
            kind,
            case: syntax.modifiers.has("case"),
            closed,
            annotations: (*annotations).clone(),
            type_params: symbol.type_params.clone(),
            parents: initialiser.parents.clone(),
            linearization: ancestry.bases.iter().map(|(base, _)| *base).collect(),
            fields: initialiser.fields.clone(),
            members: symbol.functions.clone(),
            statements: initialiser.statements.clone(),
        };
        class.linearization.iter().for_each(|&base| self.add(Item::Class(base)));
        class.type_params.iter().for_each(|&param| self.add(Item::TypeParam(param)));
        self.class = Some(id);
        walk_class(self, &mut class);
        store(&mut self.program.classes, id.0, class);
        if !self.typer.is_users(syntax.span) {
            return Ok(());
        }
        self.typer.default_instance(id)?.into_iter().for_each(|function| self.add(Item::Function(function)));
        self.typer.check_class(id)
    }

    fn has_ignored_child(&mut self, parent: ClassId) -> bool {
        self.classes().any(|id| {
            let syntax = self.typer.class(id).syntax;
            !syntax.modifiers.annotations.is_empty()
                && !syntax.parents.is_empty()
                && self.typer.is_ignored(Term::Constructor(id))
                && self.typer.derives_from(id, parent)
        })
    }

    fn build_function(&mut self, id: FunctionId) -> Typed<()> {
        let typer = &mut self.typer;
        let (annotations, signature) = (typer.function_annotations(id)?, typer.signature(id)?);
        let (result, body, overridden) = (typer.decorated_signature(id)?, typer.body(id)?, typer.overridden(id)?);
        let symbol = typer.function(id);
        let (syntax, owner) = (symbol.syntax, symbol.owner);
        let mut function = Function {
            name: syntax.name.text.clone(),
            qualified_name: symbol.qualified_name.clone(),
            span: syntax.span,
            name_span: syntax.name.span,
            known: symbol.known,
            loop_kind: None,
            kind: syntax.kind,
            owner,
            annotations: (*annotations).clone(),
            is_final: syntax.modifiers.has("final")
                || syntax.modifiers.has("private")
                || !matches!(owner, Owner::Class(class) if !typer.is_final(class)),
            type_params: signature.type_params.clone(),
            params: signature.params().map(|param| param.variable).collect(),
            result,
            body: (*body).clone(),
            overrides: overridden
                .iter()
                .filter_map(|term| if let Term::Function(other) = term { Some(*other) } else { None })
                .collect(),
        };
        if let Owner::Class(class) = owner {
            self.add(Item::Class(class));
        }
        function.overrides.iter().for_each(|&other| self.add(Item::Function(other)));
        function.type_params.iter().for_each(|&param| self.add(Item::TypeParam(param)));
        walk_function(self, &mut function);
        store(&mut self.program.functions, id.0, function);
        if self.typer.is_users(syntax.span) { self.typer.check_function(id) } else { Ok(()) }
    }

    /// `super` in a trait means whatever precedes the trait in each class, which must be one member throughout.
    fn check_super_calls(&mut self) -> Typed<()> {
        for (mixin, target, span) in self.typer.super_calls.clone() {
            for class in self.classes().filter(|&class| self.reached.contains(&Item::Class(class))).collect::<Vec<_>>()
            {
                let order = self.typer.classes_of(&self.typer.own_type(class));
                let Some(position) = order.iter().position(|&base| base == mixin) else { continue };
                let versions = self.typer.versions_of(class, target)?;
                let mut later = versions.into_iter().filter(|(owner, _)| order[position + 1..].contains(owner));
                if later
                    .find(|&(_, version)| !self.typer.is_abstract(version))
                    .is_some_and(|(_, version)| version != target)
                {
                    return error(
                        span,
                        Unsupported::VaryingSuperCall { class: self.typer.class_name(class).to_string() },
                    );
                }
            }
        }
        Ok(())
    }

    fn into_typing(mut self) -> Typing {
        self.typer.warn_of_unknown_imports();
        let outcome = self.check_super_calls();
        let Reach { mut typer, mut program, reached, bound, .. } = self;
        typer.errors.extend(outcome.err());
        // An inner block's errors were noted before those of the blocks around it.
        for (first, further) in std::mem::take(&mut typer.further_errors).into_iter().rev() {
            if typer.errors.len() < limits::ERRORS && typer.errors.contains(&first) && !typer.errors.contains(&further)
            {
                typer.errors.push(further);
            }
        }
        program.classes.resize(typer.classes.len(), None);
        program.functions.resize(typer.functions.len(), None);
        for class in program.classes.iter_mut().flatten() {
            class.members.retain(|&member| reached.contains(&Item::Function(member)));
        }
        for (id, variable) in (0..).map(VariableId).zip(&mut typer.variables) {
            if !bound.contains(&id) {
                variable.ty = Type::Nothing;
            }
        }
        (program.variables, program.type_params) = (typer.variables, typer.type_params);
        program.static_checks = typer.static_checks;
        let program = if typer.errors.is_empty() { Ok(program) } else { Err(typer.errors) };
        Typing { program, warnings: typer.warnings }
    }
}

fn store<T: Clone>(table: &mut Vec<Option<T>>, index: u32, entry: T) {
    table.resize(table.len().max(index as usize + 1), None);
    table[index as usize] = Some(entry);
}

impl Rewriter for Reach<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr(self, expr);
        match (&mut expr.kind, &expr.ty) {
            (ExprKind::Call(call), _) if self.typer.function(call.function).owner != Owner::Local => {
                self.add(Item::Function(call.function))
            }
            // An object is `this` only in its own code.
            (ExprKind::This, Type::Class(class, _))
                if self.typer.class(*class).is_object && self.class != Some(*class) =>
            {
                expr.kind = ExprKind::New(Vec::new());
            }
            (ExprKind::Convert(inner), ty) if inner.ty == *ty => *expr = inner.take_out(),
            (ExprKind::Upcast(inner), ty) => *expr = upcast_at_leaves(inner.take_out(), ty),
            _ => {}
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        if let Type::Param(_) = ty {
            let outcome = self.typer.refuse_unsettled_member(ty);
            self.typer.errors.extend(outcome.err());
            *ty = self.typer.solve(ty, Preference::Upper);
        }
        // Cyclic opaque types were reported with the roots.
        while self.typer.errors.is_empty()
            && let Some(Ok(revealed)) = self.typer.reveal(ty)
        {
            *ty = self.typer.solve(&revealed, Preference::Upper);
        }
        match ty {
            Type::Class(class, _) if self.typer.class(*class).opaque.is_some() => {}
            Type::Bits { width, .. } => *width = plain_bits(*width),
            Type::Class(class, _) => self.add(Item::Class(*class)),
            Type::Param(param) => self.add(Item::TypeParam(*param)),
            _ => {}
        }
        walk_type(self, ty);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        if self.bound.insert(variable) {
            let mut ty = self.typer.variables[variable.0 as usize].ty.clone();
            self.ty(&mut ty);
            self.typer.variables[variable.0 as usize].ty = ty;
        }
    }

    fn local_function(&mut self, function: FunctionId) {
        self.reached.insert(Item::Function(function));
        let outcome = self.build_function(function);
        self.typer.errors.extend(outcome.err());
    }
}

/// Moves an upcast into branches, tuples and function bodies, where it is most often of a class or of nothing.
fn upcast_at_leaves(mut expr: Expr, ty: &Type) -> Expr {
    let push = |part: &mut Expr, ty: &Type| *part = upcast_at_leaves(part.take_out(), ty);
    match (&mut expr.kind, &expr.ty, ty) {
        (_, own, _) if own == ty => {}
        (ExprKind::Upcast(inner), ..) => return upcast_at_leaves(inner.take_out(), ty),
        (ExprKind::Unimplemented | ExprKind::Throw | ExprKind::Return(_), ..) => {}
        (ExprKind::Block(_, result), ..) => push(result, ty),
        (ExprKind::If(_, then, otherwise), ..) => [then, otherwise].into_iter().for_each(|branch| push(branch, ty)),
        (ExprKind::Match(_, cases), ..) => cases.iter_mut().for_each(|case| push(&mut case.body, ty)),
        (ExprKind::Tuple(parts), _, Type::Tuple(types)) => {
            parts.iter_mut().zip(types).for_each(|(part, ty)| push(part, ty))
        }
        (ExprKind::Lambda(_, body), Type::Function(own, _), Type::Function(params, result)) if own == params => {
            push(body, result)
        }
        _ => return expr.wrapped(ExprKind::Upcast, ty.clone()),
    }
    Expr { ty: ty.clone(), ..expr }
}
