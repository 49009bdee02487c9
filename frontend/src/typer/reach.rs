//! Builds the program from the user's definitions and all that they reach, with every unknown type solved.
//!
//! This drives the typer: asking for a definition's body is what types it. Each finished body is then walked, to solve
//! the unknowns that are left in it and to find the definitions that it mentions, which are built in their turn.

use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::boxed_numbers::refuse_converted_numbers;
use super::mixins::add_mixins;
use super::state::SuperCall;
use super::symbols::{ClassSymbol, MarkerTrait, TermSymbol};
use super::types::{Inexact, Preference, plain_bits};
use super::{Typed, Typer, TyperOutput, error};
use crate::error::{Unsupported, located};
use crate::syntax::{ClassForm, Modifier};
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use crate::tree::{
    Annotation, Class, ClassId, ClassKind, Expr, ExprKind, Function, FunctionId, FunctionKind, HELD_AS_SEQ, Intrinsic,
    LibraryClass, LibraryFunction, Operator, Owner, Program, SuperTarget, Type, TypeParamId, VariableId,
};

struct ProgramBuilder<'a> {
    typer: Typer<'a>,
    program: Program,
    reached: FxHashSet<Reachable>,
    /// What is reached but not built yet.
    pending: Vec<Reachable>,
    /// The variables that the built code binds, whose types have been solved.
    bound: FxHashSet<VariableId>,
    /// The class whose code is being walked.
    class: Option<ClassId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reachable {
    Class(ClassId),
    Function(FunctionId),
    TypeParam(TypeParamId),
}

pub(super) fn build_program(typer: Typer) -> TyperOutput {
    let mut builder = ProgramBuilder {
        typer,
        program: Program::default(),
        reached: FxHashSet::default(),
        pending: Vec::new(),
        bound: FxHashSet::default(),
        class: None,
    };
    // Typing a body can define local classes and enter library files, so there may be new roots after each round.
    loop {
        builder.add_root_classes();
        builder.add_root_functions();
        builder.add_relatives();
        if builder.pending.is_empty() && !builder.type_unused_defaults() {
            return builder.finish();
        }
        while let Some(item) = builder.pending.pop() {
            let outcome = builder.build(item);
            builder.typer.log.report_failure(outcome);
        }
    }
}

impl ProgramBuilder<'_> {
    fn add(&mut self, item: Reachable) {
        if self.reached.insert(item) {
            self.pending.push(item);
        }
    }

    /// Desugaring uses them in a program that asks for the size of a set or a map.
    fn add_size_lemmas(&mut self, called: FunctionId) {
        use LibraryFunction as F;
        let lemmas = match self.typer.symbols.function(called).known {
            Some(F::SetSize) => [F::SizeOfMember, F::SizeOfSets],
            Some(F::MapSize | F::MapKeys) => [F::SizeOfBinding, F::SizeOfKey],
            _ => return,
        };
        for lemma in lemmas {
            let function = self.typer.library_function(lemma);
            self.add(Reachable::Function(function));
        }
    }

    /// Whether a definition of the user's belongs in the program even if nothing uses it.
    fn is_wanted(&mut self, term: TermSymbol) -> bool {
        let annotations = term.as_function().and_then(|function| self.typer.function_annotations(function).ok());
        let is_expanded = annotations.is_some_and(|annotations| annotations.has(Annotation::Expanded));
        !is_expanded && !self.typer.is_ignored(term) && !self.typer.is_syntax_only(term)
    }

    fn add_root_classes(&mut self) {
        let local_classes: FxHashSet<ClassId> = self.typer.symbols.local_classes().iter().copied().collect();
        // The last to be added is built first.
        for id in self.typer.symbols.class_ids().rev() {
            let symbol = self.typer.symbols.class(id);
            let is_discarded = symbol.is_local && !local_classes.contains(&id);
            if self.typer.files.is_users(symbol.syntax.span)
                && !is_discarded
                && self.is_wanted(TermSymbol::Constructor(id))
            {
                let outcome = self.add_root_class(id);
                self.typer.log.report_failure(outcome);
            }
        }
    }

    fn add_root_class(&mut self, id: ClassId) -> Typed<()> {
        self.typer.class_annotations(id)?;
        let symbol = self.typer.symbols.class(id);
        if let Some(alias) = symbol.opaque {
            return self.typer.check_opaque(id, alias);
        }
        if !symbol.is_namespace || !symbol.statements.is_empty() {
            self.add(Reachable::Class(id));
        }
        Ok(())
    }

    fn add_root_functions(&mut self) {
        for id in self.typer.symbols.function_ids().rev() {
            let symbol = self.typer.symbols.function(id);
            let is_static = matches!(symbol.owner, Owner::Static { .. });
            if is_static && self.typer.files.is_users(symbol.syntax.span) && self.is_wanted(TermSymbol::Function(id)) {
                self.add(Reachable::Function(id));
            }
        }
    }

    /// Types the defaults that no call uses, since one may define a subclass. Tells whether there were any.
    fn type_unused_defaults(&mut self) -> bool {
        let typer = &mut self.typer;
        let typed_before = typer.late_checks.typed_defaults.len();
        let functions = typer.symbols.function_ids().map(|id| (Reachable::Function(id), TermSymbol::Function(id)));
        let classes = typer.symbols.class_ids().map(|id| (Reachable::Class(id), TermSymbol::Constructor(id)));
        for (item, term) in functions.chain(classes) {
            if self.reached.contains(&item) {
                let outcome = typer.type_unused_defaults(term);
                typer.log.report_failure(outcome);
            }
        }
        typer.late_checks.typed_defaults.len() > typed_before
    }

    /// The subclasses of reached classes, and the overrides of reached methods.
    fn add_relatives(&mut self) {
        for id in self.typer.symbols.class_ids() {
            let symbol = self.typer.symbols.class(id);
            if self.reached.contains(&Reachable::Class(id)) {
                for member in symbol.functions.clone() {
                    let overridden = self.typer.overridden(member).unwrap_or_default();
                    let mut functions = overridden.into_iter().filter_map(TermSymbol::as_function);
                    if functions.any(|other| self.reached.contains(&Reachable::Function(other))) {
                        self.add(Reachable::Function(member));
                    }
                }
            } else if !symbol.syntax.parents.is_empty()
                && !symbol.is_local
                && !self.typer.is_ignored(TermSymbol::Constructor(id))
            {
                let ancestors = self.typer.classes_of(&self.typer.symbols.own_type(id));
                if ancestors.iter().any(|&base| self.reached.contains(&Reachable::Class(base))) {
                    self.add(Reachable::Class(id));
                }
            }
        }
    }

    fn build(&mut self, item: Reachable) -> Typed<()> {
        match item {
            Reachable::Class(id) => self.build_class(id),
            Reachable::Function(id) => {
                self.class = self.typer.symbols.declaring_class(TermSymbol::Function(id));
                self.build_function(id)
            }
            Reachable::TypeParam(id) => {
                let (mut lower, mut upper) = self.typer.bounds(id)?;
                for bound in lower.iter_mut().chain(&mut upper) {
                    self.ty(bound);
                }
                let param = &mut self.typer.type_params[id];
                param.lower = lower;
                param.upper = upper;
                Ok(())
            }
        }
    }

    fn build_class(&mut self, id: ClassId) -> Typed<()> {
        let typer = &mut self.typer;
        let annotations = typer.class_annotations(id)?;
        let ancestry = typer.ancestry(id)?;
        typer.add_forwarders(id)?;
        let syntax = typer.symbols.class(id).syntax;
        self.add_members(id);
        let initialiser = self.typer.initialiser(id)?;
        let closed = self.is_closed(id);
        let ignored_members = self.ignored_members(id);
        let is_value_class = self.is_value_class(id);
        let can_leave_scope = self.typer.can_leave_scope(id);
        let symbol = self.typer.symbols.class(id);
        let kind = match syntax.form {
            ClassForm::Object | ClassForm::PackageObject => ClassKind::Object,
            ClassForm::Trait => ClassKind::Trait,
            ClassForm::Class if syntax.modifiers.has(Modifier::Abstract) => ClassKind::Abstract,
            ClassForm::Class => ClassKind::Concrete,
        };
        let is_enum_value =
            symbol.is_object && syntax.modifiers.has(Modifier::Enum) && syntax.modifiers.has(Modifier::Case);
        let mut class = Class {
            name: syntax.name.text.clone(),
            qualified_name: symbol.qualified_name.clone(),
            span: syntax.span,
            known: symbol.known,
            kind,
            case: syntax.modifiers.has(Modifier::Case),
            closed,
            is_nested: symbol.is_nested,
            is_enum_value,
            is_value_class,
            can_leave_scope,
            outer_class: self.typer.outer_class(id),
            is_used_through_object: is_value_class
                || syntax.modifiers.has(Modifier::Case)
                || syntax.modifiers.has(Modifier::Implicit)
                || syntax.fields().any(|(_, param)| param.default.is_some()),
            initialised_first: self.initialised_first(id, is_enum_value),
            companion: self.typer.written_companion(id).map(|companion| companion.namespace),
            captured: Vec::new(),
            annotations: (*annotations).clone(),
            type_params: symbol.type_params.clone(),
            parents: initialiser.parents.clone(),
            linearization: ancestry.bases.iter().map(|(base, _)| *base).collect(),
            fields: initialiser.fields.clone(),
            members: symbol.functions.clone(),
            ignored_members,
            statements: initialiser.statements.clone(),
        };
        for &base in &class.linearization {
            self.add(Reachable::Class(base));
        }
        for &param in &class.type_params {
            self.add(Reachable::TypeParam(param));
        }
        self.class = Some(id);
        walk_class(self, &mut class);
        store(&mut self.program.classes, id.0, class);
        if !self.typer.files.is_users(syntax.span) {
            return Ok(());
        }
        self.add_singleton_holders(TermSymbol::Constructor(id));
        if let Some(function) = self.typer.default_instance(id)? {
            self.add(Reachable::Function(function));
        }
        self.typer.check_class(id)
    }

    /// Adds all the members of a user's class. Of a library class it adds the laws, invariants and stored values, which
    /// are part of what the class means even if no code mentions them.
    fn add_members(&mut self, id: ClassId) {
        let symbol = self.typer.symbols.class(id);
        let is_users = self.typer.files.is_users(symbol.syntax.span);
        for member in symbol.functions.clone() {
            let annotations = self.typer.function_annotations(member).unwrap_or_default();
            let is_law = annotations.has(Annotation::Law) || annotations.has(Annotation::Invariant);
            let kind = self.typer.symbols.function(member).syntax.kind;
            let is_stored = matches!(kind, FunctionKind::Val | FunctionKind::Var);
            let is_left_out = annotations.has(Annotation::Ignore) || annotations.has(Annotation::Expanded);
            let is_text =
                self.typer.is_jvm_class(id) && self.typer.symbols.term_name(TermSymbol::Function(member)) == "toString";
            let is_form = matches!(annotations.intrinsic, Some(Intrinsic::Syntax(_)));
            if (is_users || is_law || is_stored || is_text) && !is_form && !is_left_out {
                self.add(Reachable::Function(member));
            }
        }
    }

    fn ignored_members(&mut self, id: ClassId) -> Vec<(String, Span)> {
        let mut members = self.typer.symbols.class(id).functions.clone();
        members.retain(|&member| self.typer.is_ignored(TermSymbol::Function(member)));
        let names = members.into_iter().map(|member| &self.typer.symbols.function(member).syntax.name);
        names.map(|name| (name.text.clone(), name.span)).collect()
    }

    fn is_value_class(&mut self, id: ClassId) -> bool {
        let &ClassSymbol { syntax, header, .. } = self.typer.symbols.class(id);
        let Some(parent) = syntax.parents.first().filter(|_| syntax.fields().count() == 1) else { return false };
        let parts = self.typer.inexact_parts(&parent.ty, header);
        parts.iter().any(|part| part.kind == Inexact::Marker(MarkerTrait::AnyVal))
    }

    fn initialised_first(&self, id: ClassId, is_enum_value: bool) -> Vec<u32> {
        let Typer { symbols, scopes, .. } = &self.typer;
        let symbol = symbols.class(id);
        // The JVM gets at these through a member of what holds them.
        let is_member = is_enum_value || !symbol.is_object && symbol.syntax.modifiers.has(Modifier::Implicit);
        let mut objects = Vec::new();
        for (depth, holder) in self.typer.enclosing_classes(symbol.outer).enumerate() {
            if !symbols.class(holder).is_object || !(symbols.class(holder).is_nested || is_member && depth == 0) {
                break;
            }
            objects.push(holder.0);
        }
        if is_member && scopes[symbol.outer].class.is_none() {
            objects.push(scopes.top_level_object(symbol.outer).0);
        }
        objects.extend(symbol.companion.filter(|_| !symbol.is_object).map(|companion| companion.0));
        objects
    }

    /// Whether the program has every subclass that the class can have.
    fn is_closed(&mut self, id: ClassId) -> bool {
        let symbol = self.typer.symbols.class(id);
        let is_sealed = symbol.is_local || symbol.syntax.modifiers.has(Modifier::Sealed);
        self.typer.symbols.is_final(id) || is_sealed && !self.typer.has_hidden_descendant(id)
    }

    /// Lists the holders of singleton types among the parameters and the result of a function or a constructor.
    fn add_singleton_holders(&mut self, term: TermSymbol) {
        for mut holder in self.typer.singleton_holders(term) {
            holder.value.iter_mut().for_each(|value| self.expr(value));
            self.program.singleton_holders.push(holder);
        }
    }

    fn build_function(&mut self, id: FunctionId) -> Typed<()> {
        let mut constant = self.typer.constant(id);
        constant.iter_mut().for_each(|constant| self.expr(constant));
        let typer = &mut self.typer;
        let annotations = typer.function_annotations(id)?;
        let signature = typer.signature(id)?;
        let result = typer.decorated_signature(id)?;
        let body = typer.body(id)?;
        let overridden = typer.overridden(id)?;
        let symbol = typer.symbols.function(id);
        let syntax = symbol.syntax;
        let owner = symbol.owner;
        let is_in_open_class = matches!(owner, Owner::Class(class) if !typer.symbols.is_final(class));
        let mut function = Function {
            name: syntax.name.text.clone(),
            qualified_name: symbol.qualified_name.clone(),
            span: syntax.span,
            name_span: syntax.name.span,
            known: symbol.known,
            loop_kind: None,
            construction: None,
            kind: syntax.kind,
            owner,
            annotations: (*annotations).clone(),
            is_final: syntax.modifiers.has(Modifier::Final)
                || syntax.modifiers.has(Modifier::Private)
                || !is_in_open_class,
            is_private: syntax.modifiers.has(Modifier::Private),
            constant: constant.map(Box::new),
            is_inlined: syntax.modifiers.has(Modifier::Inline),
            type_params: signature.type_params.clone(),
            params: signature.params().map(|param| param.variable).collect(),
            result,
            body: (*body).clone(),
            overrides: overridden.into_iter().filter_map(TermSymbol::as_function).collect(),
        };
        if self.typer.symbols.function(id).is_forwarder {
            function.annotations.add(Annotation::Forwarder);
        }
        if let Owner::Class(class) = owner {
            self.add(Reachable::Class(class));
        }
        for &other in &function.overrides {
            self.add(Reachable::Function(other));
        }
        for &param in &function.type_params {
            self.add(Reachable::TypeParam(param));
        }
        walk_function(self, &mut function);
        self.typer.check_result_scope(&function.result, function.span)?;
        store(&mut self.program.functions, id.0, function);
        if !self.typer.files.is_users(syntax.span) {
            return Ok(());
        }
        self.add_singleton_holders(TermSymbol::Function(id));
        self.typer.check_function(id)
    }

    /// `super` in a trait means whatever follows the trait in the linearisation of each class that mixes it in. The
    /// tree names one member, and this lists the classes in which that is another.
    fn find_super_targets(&mut self) -> Typed<()> {
        let calls = self.typer.symbols.super_calls().to_vec();
        for &SuperCall { in_trait, target, names_parent, span } in &calls {
            for class in self.typer.symbols.class_ids() {
                if names_parent || !self.reached.contains(&Reachable::Class(class)) {
                    continue;
                }
                let order = self.typer.classes_of(&self.typer.symbols.own_type(class));
                let Some(position) = order.iter().position(|&base| base == in_trait) else { continue };
                let after_trait = &order[position + 1..];
                let mut versions = self.typer.versions_of(class, target)?.into_iter();
                let meant =
                    versions.find(|&(owner, version)| after_trait.contains(&owner) && !self.typer.is_abstract(version));
                let Some((_, meant)) = meant.filter(|&(_, version)| version != target) else { continue };
                // The tree does not tell the two forms of `super` apart.
                let has_both_forms = calls
                    .iter()
                    .any(|other| other.names_parent && other.in_trait == in_trait && other.target == target);
                let is_method = |id: &FunctionId| {
                    self.typer.symbols.function(*id).syntax.kind == FunctionKind::Def
                        && self.reached.contains(&Reachable::Function(*id))
                };
                let methods = target.as_function().zip(meant.as_function().filter(is_method));
                let Some((named, meant)) = methods.filter(|_| !has_both_forms) else {
                    let class = self.typer.symbols.class_name(class).to_string();
                    return error(span, Unsupported::VaryingSuperCall { class });
                };
                self.program.super_targets.push(SuperTarget { class, in_trait, named, meant });
            }
        }
        Ok(())
    }

    /// Notes what the user's headings say, and the tree does not hold.
    fn note_written_types(&mut self) -> Typed<()> {
        for (id, class) in self.program.classes() {
            if self.typer.files.is_users(class.span) {
                let scope = self.typer.symbols.class(id).header;
                self.typer.independently(scope, |typer| typer.note_arguments_of_class(id))?;
            }
        }
        let is_users = |(_, function): &(FunctionId, &Function)| self.typer.files.is_users(function.span);
        let functions: Vec<FunctionId> = self.program.functions().filter(is_users).map(|(id, _)| id).collect();
        for id in functions {
            let symbol = self.typer.symbols.function(id);
            if symbol.syntax.result.is_none() {
                self.program.inferred_results.insert(id);
            }
            if symbol.syntax.type_params.iter().any(|param| param.upper.is_some()) {
                self.typer.independently(symbol.outer, |typer| typer.note_bounds_of_function(id))?;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> TyperOutput {
        let outcome = self.note_written_types();
        self.typer.log.report_failure(outcome);
        self.typer.warn_of_unknown_imports();
        self.typer.refuse_language_imports();
        let outcome = self.find_super_targets();
        self.typer.log.report_failure(outcome);
        let outcome = self.typer.check_outer_instances();
        self.typer.log.report_failure(outcome);
        let outcome = self.typer.classes_under_foreign_prefixes().map(|found| self.program.foreign_prefixes = found);
        self.typer.log.report_failure(outcome);
        self.program.classes.resize(self.typer.symbols.class_ids().len(), None);
        let Typer { late_checks, symbols, .. } = &self.typer;
        let outcome = add_mixins(&mut self.program, &late_checks.intersections, symbols.super_calls());
        self.typer.log.report_failure(outcome);
        if let Some(span) = self.typer.late_checks.guessed_widening
            && self.typer.late_checks.tests_number_type
        {
            self.typer.log.report(located(span, Unsupported::GuessedWidening));
        }
        let Typer { late_checks, symbols, files, .. } = &self.typer;
        let is_opaque = |class: &ClassSymbol| class.opaque.is_some() && files.is_users(class.syntax.span);
        if let Some(span) = late_checks.inline_type_test
            && symbols.class_ids().any(|id| is_opaque(symbols.class(id)))
        {
            self.typer.log.report(located(span, Unsupported::InlineMatchWithOpaqueTypes));
        }

        let ProgramBuilder { typer, mut program, reached, bound, .. } = self;
        let (errors, warnings) = typer.log.into_errors_and_warnings();
        if !errors.is_empty() {
            return TyperOutput { program: Err(errors), warnings };
        }
        program.functions.resize(typer.symbols.function_ids().len(), None);
        for class in program.classes.iter_mut().flatten() {
            class.members.retain(|&member| reached.contains(&Reachable::Function(member)));
        }
        program.variables = typer.variables.into_table(&bound);
        program.type_params = typer.type_params.into_table();
        program.written_arguments = typer.late_checks.written_arguments;
        program.scala_2_files = typer.files.scala_2_files();
        program.exports = typer.late_checks.exports;
        program.parent_objects = typer.late_checks.parent_objects;
        for setter in typer.late_checks.implied_setters {
            setter.add_to(&mut program);
        }
        let checked =
            refuse_converted_numbers(&program, &typer.late_checks.number_unions, |span| typer.files.is_users(span));
        TyperOutput { program: checked.map(|()| program).map_err(|error| vec![error]), warnings }
    }
}

fn store<T: Clone>(table: &mut Vec<Option<T>>, index: u32, entry: T) {
    table.resize(table.len().max(index as usize + 1), None);
    table[index as usize] = Some(entry);
}

impl Rewriter for ProgramBuilder<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr(self, expr);
        if let Some(class) = self.class {
            self.typer.note_other_outer(expr, class);
        }
        if let ExprKind::Lambda(_, body) = &expr.kind {
            let outcome = self.typer.check_result_scope(&body.ty, expr.span);
            self.typer.log.report_failure(outcome);
        }
        match (&mut expr.kind, &expr.ty) {
            (ExprKind::Call(call), _) if self.typer.is_filter(call) => {
                self.typer.log.report(located(expr.span, Unsupported::KeptFilter));
            }
            (ExprKind::Call(call), _) if self.typer.symbols.function(call.function).owner != Owner::Local => {
                self.add(Reachable::Function(call.function));
                if !self.typer.files.is_embedded(expr.span.file) {
                    self.add_size_lemmas(call.function);
                }
            }
            // Desugaring needs it if the operands turn out to be compared by identity.
            (ExprKind::Operator(Operator::Equal | Operator::NotEqual, sides), _)
                if matches!(sides[0].ty, Type::Class(..) | Type::Tuple(_)) && self.typer.files.is_users(expr.span) =>
            {
                let function = self.typer.library_function(LibraryFunction::AreSameObjects);
                self.add(Reachable::Function(function));
            }
            // An object is `this` only in its own code.
            (ExprKind::This, Type::Class(class, _))
                if self.typer.symbols.class(*class).is_object && self.class != Some(*class) =>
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
            self.typer.log.report_failure(outcome);
            *ty = self.typer.solve(ty, Preference::Upper);
        }
        while !self.typer.type_params.is_kept_existential(ty)
            && let Some(bound) = self.typer.type_params.existential_bound(ty, 0)
        {
            *ty = self.typer.solve(&bound, Preference::Upper);
        }
        // Cyclic opaque types were reported with the roots.
        while !self.typer.log.has_errors()
            && let Some(Ok(revealed)) = self.typer.reveal(ty)
        {
            *ty = self.typer.solve(&revealed, Preference::Upper);
        }
        match ty {
            Type::Class(class, _) if self.typer.symbols.class(*class).opaque.is_some() => {}
            Type::Bits { width, .. } => *width = plain_bits(*width),
            Type::Class(class, _) => {
                self.add(Reachable::Class(*class));
                // Desugaring takes such a value as its list, and so reaches `List` too.
                if self.typer.symbols.class(*class).known.is_some_and(LibraryClass::is_held_as_list) {
                    let function = self.typer.library_function(LibraryFunction::ToList);
                    self.add(Reachable::Function(function));
                }
                let symbol = self.typer.symbols.class(*class);
                if self.typer.files.is_embedded(symbol.syntax.span.file)
                    && let Some(&TermSymbol::Function(held)) = symbol.members.terms_named(HELD_AS_SEQ).first()
                {
                    self.add(Reachable::Function(held));
                }
            }
            Type::Param(param) => self.add(Reachable::TypeParam(*param)),
            _ => {}
        }
        walk_type(self, ty);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        if self.bound.insert(variable) {
            let mut ty = self.typer.variables[variable].ty.clone();
            self.ty(&mut ty);
            self.typer.variables[variable].ty = ty;
        }
    }

    fn local_function(&mut self, function: FunctionId) {
        self.reached.insert(Reachable::Function(function));
        let outcome = self.build_function(function);
        self.typer.log.report_failure(outcome);
    }
}

/// Moves an upcast into branches, tuples and function bodies. There it is often of a class to its parent, which is
/// simple to desugar, or it vanishes because the part has the type already.
fn upcast_at_leaves(mut expr: Expr, ty: &Type) -> Expr {
    let push = |part: &mut Expr, ty: &Type| *part = upcast_at_leaves(part.take_out(), ty);
    match (&mut expr.kind, &expr.ty, ty) {
        (_, own, _) if own == ty => {}
        (ExprKind::Upcast(inner), ..) => return upcast_at_leaves(inner.take_out(), ty),
        (ExprKind::Unimplemented | ExprKind::Throw | ExprKind::Return(_), ..) => {}
        (ExprKind::Block(_, result), ..) => push(result, ty),
        (ExprKind::If(_, then, otherwise), ..) => {
            push(then, ty);
            push(otherwise, ty);
        }
        (ExprKind::Match(_, cases), ..) => {
            for case in cases.iter_mut() {
                push(&mut case.body, ty);
            }
        }
        (ExprKind::Tuple(parts), _, Type::Tuple(types)) => {
            for (part, ty) in parts.iter_mut().zip(types) {
                push(part, ty);
            }
        }
        (ExprKind::Lambda(_, body), Type::Function(own, _), Type::Function(params, result)) if own == params => {
            push(body, result)
        }
        _ => return expr.wrapped(ExprKind::Upcast, ty.clone()),
    }
    Expr { ty: ty.clone(), ..expr }
}
