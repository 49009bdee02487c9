//! An instance is a named function with its type arguments and its captures fixed. Formulas have no polymorphism and no
//! nested functions, so each instance gets an uninterpreted symbol and a signature of sorts when it is first met.

use std::rc::Rc;

use ferritic_systemfr::syntax::{Body, Function, Term, Type, Var};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::code::AnalysedCode;
use super::env::{SymbolicBinding, SymbolicEnv};
use super::symbols::{LiftedClosure, SymbolMeaning, SymbolPart};
use super::types::ClosedType;
use super::value_only::ValueOnlyBody;
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Op, SmtExpr, Sort, SymbolId};

/// An instance, given by its place in [`FunctionInstances`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(usize);

/// A named function, top-level or local, with its captures and its type arguments.
///
/// Several instances may share a symbol. `length` at `Int` and at `{x: Int | x > 0}` computes the same, so it has one
/// symbol, but the two have different contracts.
pub struct FunctionInstance {
    /// Which function it is: either [`SymbolicBinding::TopLevel`] or [`SymbolicBinding::Local`].
    pub binding: SymbolicBinding,
    pub types: Vec<ClosedType>,
    /// The code of the function's whole group.
    pub group: Rc<AnalysedCode>,
    /// The function's place in that group.
    place: usize,
    pub symbol: SymbolId,
    /// The values that a local function captures. The symbol takes them before the arguments.
    pub captures: Vec<SmtExpr>,
    pub params: Vec<Sort>,
    pub result: Sort,
    pub contract: ContractKind,
    /// See [`Relevance::telling_requirements`](super::relevance::Relevance::telling_requirements).
    pub telling_requirements: Vec<usize>,
}

/// How much a function's result type says beyond its sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ContractKind {
    Nothing,
    /// It leads to no further calls, as in `{r: Int | r >= 0}`, and so is assumed at once.
    Simple,
    /// It may lead to further calls, and so is left to a job.
    Complex,
}

impl FunctionInstance {
    pub fn function(&self) -> &Function {
        &self.group.group().functions[self.place]
    }

    /// `None` if proofs cannot see the body.
    pub fn value_only_body(&self) -> Option<&ValueOnlyBody> {
        Some(&self.group.body_summary(self.place)?.value_only)
    }

    /// The argument that the body tests first.
    pub fn first_tested_arg(&self, args: &[SmtExpr]) -> Option<SmtExpr> {
        Some(args[self.group.body_summary(self.place)?.first_tested_param?])
    }

    pub fn is_recursive(&self) -> bool {
        self.group.group().index.is_some()
    }

    /// Whether its contract says only that its result is `true`, so that its body is its statement.
    pub fn is_lemma(&self) -> bool {
        let Type::Refine(refinement) = &self.function().signature.result else { return false };
        let (result, requirement) = &**refinement;
        requirement.holds.as_var() == Some(result.var)
    }
}

/// The instances that one encoder has met, by function and type arguments.
#[derive(Default)]
pub struct FunctionInstances(IndexMap<(SymbolicBinding, Vec<ClosedType>), Rc<FunctionInstance>, FxBuildHasher>);

impl FunctionInstances {
    pub fn get(&self, id: InstanceId) -> Rc<FunctionInstance> {
        self.0[id.0].clone()
    }
}

/// Where the code of a named function is, and what it captures.
struct FunctionSource {
    group: Rc<AnalysedCode>,
    place: usize,
    lifted: LiftedClosure,
    depends_on_types: bool,
}

impl Encoder<'_> {
    /// The instance that a term stands for, if the term is the name of a function with any type arguments.
    pub(super) fn named_function(&mut self, term: &Term, env: &SymbolicEnv) -> Encoded<Option<InstanceId>> {
        let Some((var, types)) = term.as_callee() else { return Ok(None) };
        let binding @ (SymbolicBinding::TopLevel(_) | SymbolicBinding::Local(..)) = self.lookup(var, env) else {
            return Ok(None);
        };
        let types = self.close_types(types, env);
        self.instance(binding, types).map(Some)
    }

    pub(super) fn instance(&mut self, binding: SymbolicBinding, types: Vec<ClosedType>) -> Encoded<InstanceId> {
        let key = (binding, types);
        if let Some(index) = self.instances.0.get_index_of(&key) {
            return Ok(InstanceId(index));
        }
        let instance = self.new_instance(binding, key.1.clone())?;
        let (index, _) = self.instances.0.insert_full(key, Rc::new(instance));
        Ok(InstanceId(index))
    }

    fn new_instance(&mut self, binding: SymbolicBinding, types: Vec<ClosedType>) -> Encoded<FunctionInstance> {
        if types.iter().any(|ty| self.formulas.sorts.is_huge(self.types.sort(*ty))) {
            return Err(Inexpressible::GrowingTypeArguments.into());
        }
        let FunctionSource { group, place, lifted, depends_on_types } = self.function_source(binding)?;
        let function = &group.group().functions[place];
        if function.type_params.len() != types.len() {
            return Err(Inexpressible::GenericFunctionAsValue.into());
        }

        let LiftedClosure { mut parts, args: captures } = lifted;
        parts.push(SymbolPart::Place(place));
        if depends_on_types || self.program.keeps_closures_apart() {
            parts.extend(types.iter().map(|ty| SymbolPart::Fixed(SymbolicBinding::Type(*ty))));
        }
        let symbol = self.symbol(SymbolMeaning::Function(parts));

        let env = self.function_env(binding, function, &types);
        let params = function.signature.params.iter().map(|param| self.sort_of(&param.ty, &env)).collect();
        let result = self.sort_of(&function.signature.result, &env);
        let contract = self.contract_kind(&function.signature.result, &env);
        let telling_requirements = self.relevance.telling_requirements(&function.signature);
        Ok(FunctionInstance {
            binding,
            types,
            group,
            place,
            symbol,
            captures,
            params,
            result,
            contract,
            telling_requirements,
        })
    }

    fn function_source(&mut self, binding: SymbolicBinding) -> Encoded<FunctionSource> {
        match binding {
            SymbolicBinding::TopLevel(name) => {
                let (group, place) = self.program.place(name).expect("a top-level function has a place");
                Ok(FunctionSource {
                    group: AnalysedCode::of_group(group),
                    place,
                    lifted: LiftedClosure { parts: vec![SymbolPart::Fixed(binding)], args: Vec::new() },
                    depends_on_types: self.program.reads_type_args(name),
                })
            }
            SymbolicBinding::Local(closure, place) => Ok(FunctionSource {
                group: self.closures.code(closure),
                place,
                lifted: self.lift(closure)?,
                depends_on_types: self.closure_depends_on_types(closure),
            }),
            SymbolicBinding::Value(_) | SymbolicBinding::Type(_) | SymbolicBinding::Unknown => {
                unreachable!("only functions have instances")
            }
        }
    }

    fn contract_kind(&mut self, result: &Type, env: &SymbolicEnv) -> ContractKind {
        let base = self.close_type(result.unrefined(), env);
        if !self.is_unconstrained_type(base) {
            ContractKind::Complex
        } else if result.refined_type().is_none() {
            ContractKind::Nothing
        } else if self.features.judgements || AnalysedCode::of_type(result).has_calls {
            ContractKind::Complex
        } else {
            ContractKind::Simple
        }
    }

    /// The environment for the signature and the body of an instance, with its parameters bound to `args`.
    pub(super) fn instance_env(&self, instance: &FunctionInstance, args: &[SmtExpr]) -> SymbolicEnv {
        let function = instance.function();
        let mut env = self.function_env(instance.binding, function, &instance.types);
        env.set_values(function.signature.params.iter().map(|param| param.var), args);
        for param in &function.signature.params {
            self.note_declared_type(param.var, &param.ty, &mut env);
        }
        if let Some((index, one)) = self.free_index_of(instance) {
            env.set(index, SymbolicBinding::Value(one));
        }
        env
    }

    /// A function whose domain does not mention the index of its `fix` has one value at all indices, so a call may be
    /// read at the index one, where its lambdas are checked. In the function's own group that would be circular.
    fn free_index_of(&self, instance: &FunctionInstance) -> Option<(Var, SmtExpr)> {
        let (checked, one) = self.positive_index?;
        let SymbolicBinding::TopLevel(_) = instance.binding else { return None };
        let (group, signature) = (instance.group.group(), &instance.function().signature);
        let index = group.index.filter(|_| signature.measure.is_empty())?;
        let is_free = !signature.domain_mentions(index) && group.functions.iter().all(|it| it.name != checked);
        is_free.then_some((index, one))
    }

    /// Binds the type parameters of a function, and for a local one its captures and the functions of its group.
    fn function_env(&self, binding: SymbolicBinding, function: &Function, types: &[ClosedType]) -> SymbolicEnv {
        let mut env = SymbolicEnv::default();
        if let SymbolicBinding::Local(closure, _) = binding {
            let (code, captured) = self.closures.open(closure);
            env = captured;
            for (at, sibling) in code.group().functions.iter().enumerate() {
                env.set(sibling.name, SymbolicBinding::Local(closure, at));
            }
        }
        env.set_types(&function.type_params, types);
        env
    }

    /// The uninterpreted application that stands for a call.
    pub(super) fn call_formula(&mut self, instance: &FunctionInstance, args: &[SmtExpr]) -> SmtExpr {
        let operands = [&instance.captures[..], args].concat();
        self.formulas.node(Op::Symbol(instance.symbol), &operands, instance.result)
    }

    /// The first instance whose calls have the symbol and the sorts of this one.
    pub(super) fn instance_of_call(&self, call: SmtExpr) -> Option<Rc<FunctionInstance>> {
        let signature = self.formulas.signature(call);
        let has_signature = |instance: &FunctionInstance| {
            let captures = instance.captures.iter().map(|capture| self.formulas.sort(*capture));
            captures.chain(instance.params.iter().copied()).chain([instance.result]).eq(signature.iter().copied())
        };
        self.instances_with_symbol_of(call).find(|instance| has_signature(instance)).cloned()
    }

    /// Whether this calls a function of which proofs know nothing at all: neither a contract nor a body.
    pub(super) fn calls_arbitrary_function(&self, call: SmtExpr) -> bool {
        self.instances_with_symbol_of(call).all(|instance| {
            instance.contract == ContractKind::Nothing && !matches!(instance.function().body, Body::Visible(_))
        })
    }

    fn instances_with_symbol_of(&self, call: SmtExpr) -> impl Iterator<Item = &Rc<FunctionInstance>> {
        let op = self.formulas.op(call);
        self.instances.0.values().filter(move |instance| Op::Symbol(instance.symbol) == op)
    }
}
