//! Dynamic dispatch and laws.
//!
//! A method that may be overridden gets a dispatcher, which has the method's own contracts and calls the override
//! of each case. Checking it is what makes each override keep those contracts.

use ferritic_frontend::tree::{self, ClassId, FunctionId, Owner};
use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Param, Primitive, Reason, Requirement, Rewriter, Signature, Substitution, Term, TermKind,
    Type, Var,
};

use super::contracts::Header;
use super::conversions::failure;
use super::{Lowering, Role};
use crate::hierarchy::Case;
use crate::{Lowered, unsupported};

/// One case of a class, as a branch of a function on the class sees it.
pub struct Branch {
    pub case: Case,
    constructor: usize,
    /// Takes the type parameters of the case's class to what they are in this branch.
    instance: Substitution,
    /// Whether types need no equations to agree.
    uniform: bool,
}

/// What a case runs for a method.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Body(FunctionId),
    Unknown(FunctionId),
    /// No code: the law's statement has to hold by itself.
    Law,
    /// The dispatcher of a law that refines this one.
    Refinement(FunctionId),
}

impl Lowering<'_> {
    fn owner(&self, method: FunctionId) -> Option<ClassId> {
        match self.scala[method].owner {
            Owner::Class(class) => Some(class),
            Owner::Static { .. } | Owner::Local => None,
        }
    }

    /// The function that a call of this method or function runs.
    pub(super) fn callee(&mut self, id: FunctionId) -> Var {
        let is_virtual =
            self.owner(id).filter(|class| self.scala[*class].annotations.intrinsic.is_none()).is_some_and(|class| {
                self.hierarchies.is_abstract(id)
                    || self.is_law(id)
                    || self
                        .hierarchies
                        .instances(class)
                        .iter()
                        .any(|(_, case)| self.target(id, *case) != Target::Body(id))
            });
        self.request(if is_virtual { Role::Dispatcher(id) } else { Role::Body(id) })
    }

    fn target(&self, method: FunctionId, case: Case) -> Target {
        let member = self.hierarchies.resolve(method, case.class);
        match self.is_law(member) {
            true if member != method => Target::Refinement(member),
            _ if case.unknown && !self.scala[member].is_final => Target::Unknown(member),
            true => Target::Law,
            false => Target::Body(member),
        }
    }

    /// A dispatcher counts as larger than what it calls at the same measure.
    pub(super) fn dispatch_rank(&self, role: &Role) -> u32 {
        let Role::Dispatcher(method) = role else { return 0 };
        let refinements =
            self.scala.functions().filter(|(id, function)| self.is_law(*id) && function.overrides.contains(method));
        1 + if self.is_law(*method) { refinements.count() as u32 } else { 0 }
    }

    fn dispatcher_header(&mut self, method: FunctionId) -> Lowered<Header> {
        let mut header = self.header(method)?;
        if self.is_law(method) {
            self.add_law(method, method, &mut header)?;
        }
        Ok(header)
    }

    pub(super) fn unknown_override(&mut self, method: FunctionId, name: Var) -> Lowered<Function> {
        Ok(self.dispatcher_header(method)?.with_body(name, Body::Trusted, true, self.scala[method].name_span))
    }

    pub(super) fn dispatcher(&mut self, method: FunctionId, name: Var) -> Lowered<Function> {
        let (function, class) = (&self.scala[method], self.owner(method).expect("only a method is dispatched"));
        let header = self.dispatcher_header(method)?;
        let body = self.by_case(class, &header, |this, branch| this.run_target(method, &header, branch))?;
        let instances = self.hierarchies.instances(class);
        let library = (self.is_library)(function.span)
            && instances.iter().all(|(_, case)| (self.is_library)(self.scala[case.class].span));
        Ok(header.with_body(name, Body::Visible(body), library, function.name_span))
    }

    fn run_target(&mut self, method: FunctionId, header: &Header, mut branch: Branch) -> Lowered<Term> {
        let class = &self.scala[branch.case.class];
        let target = self.target(method, branch.case);
        let (member, callee) = match target {
            Target::Law => return Ok(Term::bool(true, class.span)),
            Target::Body(member) if self.hierarchies.is_abstract(member) => {
                let message = format!("`{}` does not implement `{}`", class.name, self.scala[member].qualified_name);
                return Err(Diagnostic::new(class.span, message));
            }
            Target::Body(member) => (member, self.request(Role::Body(member))),
            Target::Unknown(member) => (member, self.request(Role::Unknown(member))),
            Target::Refinement(law) => (law, self.request(Role::Dispatcher(law))),
        };
        let (chosen, owner) = (&self.scala[member], self.owner(member).expect("a member has a class"));
        let span = chosen.name_span;
        let (mut types, receiver) = self.as_instance_of(owner, header, &mut branch, span)?;
        types.extend(header.type_args().split_off(header.type_params.len() - chosen.type_params.len()));
        let mut own = self.type_vars(&self.scala[owner].type_params);
        own.extend(self.type_vars(&chosen.type_params));
        let mut args = header.args(span);
        args[0] = receiver;
        let mut call = Term::call(callee, types.clone(), args, span);
        if branch.uniform
            && !tree::walk::nested_types(&chosen.result)
                .any(|part| matches!(part, tree::Type::IndexedAt(..) | tree::Type::Refined(..)))
        {
            let result = Substitution::of_types(&own, &types).ty(&self.ty(&chosen.result, span)?);
            call = self.convert(call, &result, header.signature.result.unrefined())?;
        }
        if target != Target::Unknown(member) || member == method {
            return Ok(call);
        }
        // A subclass that the program does not contain keeps the contracts of all that it overrides.
        let result = Var::fresh("result");
        let kept = Term::primitive(
            Primitive::Assume,
            vec![header.signature.result.refinements_on(&Term::var(result, span))],
            span,
        );
        Ok(Term::bind(result, None, call, Term::bind(Var::fresh("_"), None, kept, Term::var(result, span))))
    }

    /// A chain of tests of `this`, the first parameter, with a branch for each case of the class.
    pub(super) fn by_case(
        &mut self,
        class: ClassId,
        header: &Header,
        mut body: impl FnMut(&mut Self, Branch) -> Lowered<Term>,
    ) -> Lowered<Term> {
        let (this, span) = (&header.signature.params[0], self.scala[class].span);
        let receiver = this.ty.as_data().expect("a class is a data type");
        let subject = Term::var(this.var, span);
        let instances = match matches!(this.ty, Type::Refine(_)) {
            true => self.hierarchies.instances(class),
            false => self.hierarchies.cases(class).iter().copied().enumerate().collect(),
        };
        let mut chain = None;
        for (constructor, case) in instances.into_iter().rev() {
            let declared = self.data[receiver.id.0 as usize].constructors[constructor].clone();
            let own: Vec<Var> = declared.type_params.iter().map(|param| param.refresh()).collect();
            let uniform = declared.is_uniform();
            let args = if uniform { receiver.args.clone() } else { own.iter().copied().map(Type::Var).collect() };
            let then = body(
                self,
                Branch { case, constructor, instance: Substitution::of_types(&declared.type_params, &args), uniform },
            )?;
            chain = Some(match (uniform, chain) {
                (true, None) => then,
                (true, Some(otherwise)) => {
                    Term::conditional(subject.clone().is(receiver.id, constructor), then, otherwise, span)
                }
                (false, otherwise) => {
                    let otherwise = otherwise.unwrap_or_else(|| {
                        failure(header.signature.result.unrefined().clone(), Kind::Unreachable, span)
                    });
                    let (scrutinee, data) = (subject.clone(), receiver.id);
                    Term::new(
                        TermKind::TypeCase { scrutinee, data, constructor, type_params: own, then, otherwise },
                        span,
                    )
                }
            });
        }
        Ok(chain.unwrap_or_else(|| failure(header.signature.result.unrefined().clone(), Kind::Unreachable, span)))
    }

    /// The type arguments and the receiver for a call, in a branch, of a function on an ancestor of its case.
    pub(super) fn as_instance_of(
        &mut self,
        ancestor: ClassId,
        header: &Header,
        branch: &mut Branch,
        span: Span,
    ) -> Lowered<(Vec<Type>, Term)> {
        let (class, this) = (branch.case.class, &header.signature.params[0]);
        let args = self.hierarchies.args_as(class, &self.hierarchies.own_args(class), ancestor);
        let types = branch.instance.types(&self.types(&args, span)?);
        let mut receiver = Term::var(this.var, span);
        if branch.uniform {
            let wanted = branch.instance.ty(&self.class_type(ancestor, &args, span)?);
            receiver = self.rebuild(receiver, branch.constructor, &this.ty, &wanted)?;
        }
        Ok((types, receiver))
    }

    /// An override of a law proves it, and may use it on smaller arguments.
    pub(super) fn inherit_laws(&mut self, method: FunctionId, header: &mut Header) -> Lowered<()> {
        let laws: Vec<FunctionId> =
            self.scala[method].overrides.iter().copied().filter(|overridden| self.is_law(*overridden)).collect();
        laws.into_iter().try_for_each(|law| self.add_law(law, method, header))
    }

    /// Adds `result && statement` to the postcondition of `method`, which is the law or overrides it.
    fn add_law(&mut self, law: FunctionId, method: FunctionId, header: &mut Header) -> Lowered<()> {
        let (span, result) = (self.scala[law].name_span, Var::fresh("result"));
        let (Some(class), Some(declaring), tree::Type::Boolean) =
            (self.owner(method), self.owner(law), &self.scala[law].result)
        else {
            return Err(Diagnostic::new(span, "a law is a method that returns a `Boolean`"));
        };
        if self.hierarchies.is_abstract(law) {
            return Err(Diagnostic::new(span, "a law needs a body, which is its statement"));
        }
        let mut types =
            self.types(&self.hierarchies.args_as(class, &self.hierarchies.own_args(class), declaring), span)?;
        types.extend(header.type_args().split_off(self.scala[class].type_params.len()));
        if law != method && header.signature.requires.is_empty() {
            header.signature.requires = self.instantiated(law, &types, &header.args(span))?.requires;
        }
        let statement = Term::call(self.request(Role::Body(law)), types, header.args(span), span);
        let holds = Requirement { holds: Term::var(result, span).and(statement), reason: Reason::new(Kind::Law, span) };
        header.signature.result = Type::refine(result, header.signature.result.clone(), holds);
        Ok(())
    }

    /// The signature of a function, at given arguments, each of which is a value or a path.
    pub(super) fn instantiated(&mut self, function: FunctionId, types: &[Type], args: &[Term]) -> Lowered<Signature> {
        let saved = (self.this, self.variables.clone(), self.local_functions.clone());
        let header = self.header(function);
        (self.this, self.variables, self.local_functions) = saved;
        let Header { type_params, signature, .. } = header?;
        let mut instance = Substitution::of_types(&type_params, types);
        signature.params.iter().zip(args).for_each(|(param, arg)| instance.set_term(param.var, arg.clone()));
        let requires = signature.requires.iter().map(|condition| instance.requirement(condition)).collect();
        Ok(Signature { requires, ..Signature::plain(Vec::new(), instance.ty(&signature.result)) })
    }

    /// `super.m` on an abstract Boolean method means its postcondition, of `true`.
    pub(super) fn abstract_super(
        &mut self,
        method: FunctionId,
        types: &[Type],
        args: Vec<Term>,
        span: Span,
    ) -> Lowered<Term> {
        let names: Vec<Var> = args.iter().map(|_| Var::fresh("argument")).collect();
        let values: Vec<Term> = names.iter().map(|name| Term::var(*name, span)).collect();
        let signature = self.instantiated(method, types, &values)?;
        if !matches!(signature.result, Type::Refine(_)) || *signature.result.unrefined() != Type::Bool {
            return unsupported(span, "`super` on an abstract method, other than a Boolean one with a postcondition,");
        }
        self.trust(&self.current.clone(), crate::AssumptionReason::AbstractSuperCall, span);
        let meaning = signature.result.refinements_on(&Term::bool(true, span));
        Ok(names.into_iter().zip(args).rev().fold(meaning, |body, (name, arg)| Term::bind(name, None, arg, body)))
    }

    /// A constructor parameter of a class is, in an instance of a subclass, the argument that the subclass passes.
    pub(super) fn accessor(&mut self, class: ClassId, field: usize, name: Var) -> Lowered<Function> {
        let (header, span) = self.field_header(class, field)?;
        let body = self.by_case(class, &header, |this, mut branch| {
            let (scala, case) = (this.scala, branch.case);
            let passing = scala[case.class].linearization.iter().find_map(|heir| {
                Some((*heir, scala[*heir].parents.iter().find(|parent| parent.class == class)?.args.get(field)?))
            });
            let Some((heir, argument)) = passing else {
                let subject = Term::var(header.signature.params[0].var, span);
                if case.class == class && !case.unknown {
                    return Ok(subject.field(this.data_id(class)?, branch.constructor, field));
                }
                return Ok(Term::call(
                    this.request(Role::UnknownField(class, field)),
                    header.type_args(),
                    vec![subject],
                    span,
                ));
            };
            let (types, receiver) = this.as_instance_of(heir, &header, &mut branch, argument.span)?;
            let (params, Param { var, ty }) = this.receiver(heir, argument.span)?;
            let mut instance = Substitution::of_types(&params, &types);
            Ok(Term::bind(var, Some(instance.ty(&ty)), receiver, instance.term(&this.expr(argument)?)))
        })?;
        Ok(header.with_body(name, Body::Visible(body), (self.is_library)(span), span))
    }

    pub(super) fn unknown_field(&mut self, class: ClassId, field: usize, name: Var) -> Lowered<Function> {
        self.field_header(class, field).map(|(header, span)| header.with_body(name, Body::Trusted, true, span))
    }

    fn field_header(&mut self, class: ClassId, field: usize) -> Lowered<(Header, Span)> {
        let declared = &self.scala[class].fields[field];
        let ty = self.ty(&declared.ty, declared.span)?;
        Ok((self.member_header(class, ty)?, declared.span))
    }
}
