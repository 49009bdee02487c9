//! Dynamic dispatch.
//!
//! A method that may be overridden gets a *dispatcher*: a function with the method's own contracts, which tests the
//! receiver's constructor and calls the override for that case. Checking the dispatcher is what makes each override
//! keep those contracts. Other functions on a class, such as its invariant, split on the receiver in the same way.

use ferritic_frontend::tree::walk::plain;
use ferritic_frontend::tree::{self, ClassId, FunctionId, Variance};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Body, DataType, Function, Kind, Rewriter, Substitution, Term, TermKind, Type, Var};

use super::Lowering;
use super::context::FunctionRole;
use super::contracts::FunctionHeader;
use super::laws::is_law;
use super::terms::{assume, failure, sequence};
use super::types::says_more_than_scala;
use crate::assumption::AssumptionReason;
use crate::errors::{Construct, Fallible, LoweringError, error_at, unsupported};
use crate::hierarchy::{ClassCase, class_of};

/// One branch of a function that splits on the constructor of its receiver.
pub struct CaseBranch {
    pub case: ClassCase,
    /// Takes the type parameters of the case's class to what they are in this branch.
    instance: Substitution,
    /// Whether the constructor builds values at every type argument, so that types agree without any equations.
    is_uniform: bool,
    /// The type that the receiver is known to have in this branch.
    subject: Type,
}

/// What one case of a class runs for a method.
#[derive(Clone, Copy, PartialEq)]
enum DispatchTarget {
    Body(FunctionId),
    /// The override of this member in a subclass that the program does not contain.
    UnknownOverride(FunctionId),
    /// No code: the law's statement has to hold by itself.
    Law,
    /// The dispatcher of another law, which overrides this one.
    OverridingLaw(FunctionId),
}

impl Lowering<'_> {
    /// The function that a call of this method or function runs.
    pub(super) fn callee(&mut self, id: FunctionId) -> Var {
        let role = if self.needs_dispatcher(id) { FunctionRole::Dispatcher(id) } else { FunctionRole::Body(id) };
        self.requests.request(role)
    }

    fn needs_dispatcher(&self, id: FunctionId) -> bool {
        let Some(class) = class_of(&self.scala[id]) else { return false };
        if self.scala[class].annotations.intrinsic.is_some() {
            return false;
        }
        let runs_other_code = |case: ClassCase| self.target(id, case) != DispatchTarget::Body(id);
        self.hierarchies.is_abstract(id)
            || is_law(&self.scala[id])
            || self.hierarchies.instances(class).into_iter().any(runs_other_code)
    }

    fn target(&self, method: FunctionId, case: ClassCase) -> DispatchTarget {
        let member = self.hierarchies.resolve(method, case.class);
        let resolves_to_law = is_law(&self.scala[member]);
        if resolves_to_law && member != method {
            DispatchTarget::OverridingLaw(member)
        } else if case.unknown && (!self.scala[member].is_final || self.hierarchies.is_abstract(member)) {
            DispatchTarget::UnknownOverride(member)
        } else if resolves_to_law {
            DispatchTarget::Law
        } else {
            DispatchTarget::Body(member)
        }
    }

    /// A dispatcher ranks above the bodies that it calls, and that of a law above those of the laws that override it.
    pub(super) fn dispatch_rank(&self, role: &FunctionRole) -> u32 {
        let FunctionRole::Dispatcher(method) = role else { return 0 };
        if !is_law(&self.scala[*method]) {
            return 1;
        }
        let overriding = self.scala.functions().filter(|(_, other)| is_law(other) && other.overrides.contains(method));
        1 + overriding.count() as u32
    }

    fn dispatcher_header(&mut self, method: FunctionId) -> Fallible<FunctionHeader> {
        let mut header = self.header(method)?;
        if is_law(&self.scala[method]) {
            self.add_law(method, method, &mut header)?;
        }
        Ok(header)
    }

    pub(super) fn unknown_override(&mut self, method: FunctionId, name: Var) -> Fallible<Function> {
        Ok(self.dispatcher_header(method)?.trusted(name, self.scala[method].name_span))
    }

    pub(super) fn dispatcher(&mut self, method: FunctionId, name: Var) -> Fallible<Function> {
        let function = &self.scala[method];
        let class = class_of(function).expect("only a method is dispatched");
        let header = self.dispatcher_header(method)?;
        let body = self.by_case(class, &header, |this, branch| this.call_target(method, &header, branch))?;
        // The dispatcher of a library method has to be checked as soon as the user adds a subclass.
        let is_library_case = |case: ClassCase| self.library.is_trusted(self.scala[case.class].span);
        let library = self.library.is_trusted(function.span)
            && self.hierarchies.instances(class).into_iter().all(is_library_case);
        Ok(Function { library, ..header.with_body(name, Body::Visible(body), function.name_span) })
    }

    /// One branch of the dispatcher of `method`.
    fn call_target(&mut self, method: FunctionId, header: &FunctionHeader, mut branch: CaseBranch) -> Fallible<Term> {
        let class = &self.scala[branch.case.class];
        let target = self.target(method, branch.case);
        let (member, role) = match target {
            DispatchTarget::Law => return Ok(Term::bool(true, class.span)),
            DispatchTarget::Body(member) if self.hierarchies.is_abstract(member) => {
                let method = self.scala[member].qualified_name.clone();
                return Err(error_at(class.span, LoweringError::Unimplemented { class: class.name.clone(), method }));
            }
            DispatchTarget::Body(member) => (member, FunctionRole::Body(member)),
            DispatchTarget::UnknownOverride(member) => (member, FunctionRole::UnknownOverride(member)),
            DispatchTarget::OverridingLaw(law) => (law, FunctionRole::Dispatcher(law)),
        };
        let callee = self.requests.request(role);
        let chosen = &self.scala[member];
        let owner = class_of(chosen).expect("a member has a class");
        let span = chosen.name_span;

        let (mut types, receiver) = self.as_instance_of(owner, header, &mut branch, span)?;
        types.extend(header.type_args().split_off(header.type_params.len() - chosen.type_params.len()));
        let mut args = header.args(span);
        args[0] = receiver;
        let params = self.type_params.vars(&[&self.scala[owner].type_params[..], &chosen.type_params].concat());
        if self.takes_any(branch.case.class) {
            let instance = Substitution::of_types(&params, &types);
            self.convert_arguments(&mut args, member, instance, header, &branch)?;
        }
        let mut call = Term::call(callee, types.clone(), args, span);

        // An override may declare a narrower result type, which may have another representation.
        if branch.is_uniform && !says_more_than_scala(&chosen.result) {
            let result = Substitution::of_types(&params, &types).ty(&self.ty(&chosen.result, span)?);
            call = self.convert(call, &result, header.signature.result.unrefined())?;
        }
        if target != DispatchTarget::UnknownOverride(member) || member == method {
            return Ok(call);
        }
        // A subclass that the program does not contain keeps the contracts of all that it overrides.
        let result = Var::fresh("result");
        let contracts = header.signature.result.refinements_on(&Term::var(result, span));
        Ok(Term::bind(result, None, call, sequence(assume(contracts, span), Term::var(result, span))))
    }

    /// Whether the class passes `Any` for a contravariant parameter, and so has instances at every argument for it.
    fn takes_any(&self, class: ClassId) -> bool {
        let root = self.hierarchies.root(class);
        let passed = self.hierarchies.args_passed_to(class, root);
        passed
            .iter()
            .zip(&self.scala[root].type_params)
            .any(|(arg, param)| *arg == tree::Type::Any && self.scala[*param].variance == Variance::Contravariant)
    }

    /// Brings the arguments after the receiver to the wider types that `member` takes at the `instance`.
    fn convert_arguments(
        &mut self,
        args: &mut [Term],
        member: FunctionId,
        mut instance: Substitution,
        header: &FunctionHeader,
        branch: &CaseBranch,
    ) -> Fallible<()> {
        let declared = header.signature.params[0].ty.as_data().expect("a class is a data type");
        let known = branch.subject.as_data().expect("a class is a data type");
        let (vars, equals): (Vec<Var>, Vec<Type>) = (declared.args.iter().zip(&known.args))
            .filter_map(|(arg, equal)| if let Type::Var(var) = arg { Some((*var, equal.clone())) } else { None })
            .unzip();
        let mut equations = Substitution::of_types(&vars, &equals);
        let given = args.iter_mut().zip(&header.signature.params).skip(1);
        for ((arg, param), taken) in given.zip(&self.scala[member].params) {
            let from = equations.ty(&param.ty);
            let to = instance.ty(&self.ty(&plain(&self.scala[*taken].ty), arg.span())?);
            if !from.same_shape(&to) {
                *arg = self.convert(arg.clone(), &from, &to)?;
            }
        }
        Ok(())
    }

    /// A chain of tests of `this`, the first parameter, with a branch for each case of the class.
    pub(super) fn by_case(
        &mut self,
        class: ClassId,
        header: &FunctionHeader,
        mut body: impl FnMut(&mut Self, CaseBranch) -> Fallible<Term>,
    ) -> Fallible<Term> {
        let span = self.scala[class].span;
        let this = &header.signature.params[0];
        let receiver = this.ty.as_data().expect("a class is a data type");
        let cases = if matches!(this.ty, Type::Refine(_)) {
            self.hierarchies.instances(class)
        } else {
            self.hierarchies.cases(class).to_vec()
        };
        let unreachable = || failure(header.signature.result.unrefined().clone(), Kind::Unreachable, span);

        // The chain is built from its end. Its last case needs no test, unless that yields equations between types.
        let mut chain = None;
        for case in cases.into_iter().rev() {
            let ClassCase { constructor, .. } = case;
            let declared = &self.data[receiver.id].constructors[constructor];
            let is_uniform = declared.is_uniform() && declared.hidden.is_none();
            let type_params: Vec<Var> = declared.declared_params().iter().map(|param| param.refresh()).collect();
            let args =
                if is_uniform { receiver.args.clone() } else { type_params.iter().copied().map(Type::Var).collect() };
            let mut instance = Substitution::of_types(declared.declared_params(), &args);
            let subject = if is_uniform {
                this.ty.clone()
            } else {
                Type::Data(DataType { args: instance.types(&declared.result), ..receiver.clone() }.into())
            };
            let then = body(self, CaseBranch { case, instance, is_uniform, subject })?;

            let scrutinee = Term::var(this.var, span);
            chain = Some(if !is_uniform {
                let otherwise = chain.unwrap_or_else(unreachable);
                let data = receiver.id;
                Term::new(TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise }, span)
            } else if let Some(otherwise) = chain {
                Term::conditional(scrutinee.is(receiver.id, constructor), then, otherwise, span)
            } else {
                then
            });
        }
        Ok(chain.unwrap_or_else(unreachable))
    }

    /// The type arguments and the receiver for a call, in a branch, of a function on an ancestor of its case.
    pub(super) fn as_instance_of(
        &mut self,
        ancestor: ClassId,
        header: &FunctionHeader,
        branch: &mut CaseBranch,
        span: Span,
    ) -> Fallible<(Vec<Type>, Term)> {
        let this = &header.signature.params[0];
        let args = self.hierarchies.args_passed_to(branch.case.class, ancestor);
        let types = branch.instance.types(&self.types(&args, span)?);
        let mut receiver = Term::var(this.var, span);
        if branch.is_uniform || self.takes_any(branch.case.class) {
            let wanted = branch.instance.ty(&self.class_type(ancestor, &args, span)?);
            receiver = self.rebuild(receiver, branch.case.constructor, &branch.subject, &wanted)?;
        }
        Ok((types, receiver))
    }

    /// `super.m(..)` has no code to run if `m` is abstract. If `m` is a Boolean method with a postcondition, the call
    /// stands for that postcondition with `true` as the result.
    pub(super) fn abstract_super_call(
        &mut self,
        method: FunctionId,
        types: &[Type],
        args: Vec<Term>,
        span: Span,
    ) -> Fallible<Term> {
        let names: Vec<Var> = args.iter().map(|_| Var::fresh("argument")).collect();
        let values: Vec<Term> = names.iter().map(|name| Term::var(*name, span)).collect();
        let signature = self.signature_at(method, types, &values)?;
        if !matches!(signature.result, Type::Refine(_)) || *signature.result.unrefined() != Type::Bool {
            return unsupported(span, Construct::AbstractSuperCall);
        }
        self.assumptions.record(&self.scope.definition(), AssumptionReason::AbstractSuperCall, span);
        let mut meaning = signature.result.refinements_on(&Term::bool(true, span));
        for (name, arg) in names.into_iter().zip(args).rev() {
            meaning = Term::bind(name, None, arg, meaning);
        }
        Ok(meaning)
    }
}
