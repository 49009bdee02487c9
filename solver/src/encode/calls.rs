//! Calls of named functions: inlined where that is sure to end soon, and otherwise uninterpreted until unfolded.

use std::rc::Rc;

use ferritic_systemfr::syntax::{Body, Function, Name, Term, TermKind, Type};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::agenda::{Cost, Job};
use super::closures::{Binding, Env, Part};
use super::code::Code;
use super::knowledge::Subject;
use super::lean::Lean;
use super::types::Ty;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Op, Sort, Symbol};

/// The most nodes in a function that is inlined: always, where its first test is decided, and where it is handed a
/// lambda. Only the second holds for recursive functions.
const LARGEST_PLAIN: usize = 60;
const LARGEST_DECIDED: usize = 120;
const LARGEST_HIGHER_ORDER: usize = 400;
const DEEPEST_INLINING: u32 = 80;
/// For one job, or one entry of the context.
const MOST_INLINED_STEPS: u64 = 40_000;
const MOST_DESCENTS: u32 = 72;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(usize);

/// A named function, with its captures and its type arguments.
pub struct Instance {
    pub binding: Binding,
    pub types: Vec<Ty>,
    code: Rc<Code>,
    at: usize,
    pub symbol: Symbol,
    pub captures: Vec<Expr>,
    pub params: Vec<Sort>,
    pub result: Sort,
    contract: Contract,
}

/// How much the result type has to say.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Contract {
    Nothing,
    /// It leads to no further calls.
    Simple,
    Complex,
}

impl Instance {
    pub fn function(&self) -> &Function {
        &self.code.group().functions[self.at]
    }

    fn lean(&self) -> Option<&Lean> {
        self.code.outline(self.at).lean.as_ref()
    }

    /// What decides its value, if it is small and not recursive.
    pub fn plain_body(&self) -> Option<&Term> {
        self.lean().filter(|lean| !self.is_recursive() && lean.size <= LARGEST_PLAIN).map(|lean| &lean.term)
    }

    pub fn is_recursive(&self) -> bool {
        self.code.group().index.is_some()
    }

    /// Whether its contract says only that its result is `true`, so that its body is its statement.
    fn is_lemma(&self) -> bool {
        matches!(&self.function().signature.result, Type::Refine(by) if by.1.holds.as_var() == Some(by.0.var))
    }

    fn matched(&self, args: &[Expr]) -> Option<Expr> {
        Some(args[self.code.outline(self.at).matched?])
    }
}

#[derive(Default)]
pub struct Calls {
    instances: IndexMap<(Binding, Vec<Ty>), Rc<Instance>, FxBuildHasher>,
    depth: u32,
    inline_until: u64,
    descents: Vec<Descent>,
    descents_left: u32,
    /// Whether a contract is being searched for patterns.
    in_contract: bool,
    /// Whether recursive functions are left folded even where their first test is decided.
    pub never_descend: bool,
    /// Set while only values are wanted, and then tells whether any fact was passed over.
    skimming: Option<bool>,
}

/// A call of a recursive function whose body is being encoded.
struct Descent {
    symbol: Symbol,
    /// The argument on which it matches.
    matched: Option<Expr>,
    /// How much was known when it began.
    mark: usize,
    path: Expr,
}

impl Calls {
    pub fn get(&self, id: InstanceId) -> Rc<Instance> {
        self.instances[id.0].clone()
    }
}

impl Encoder<'_> {
    pub(super) fn renew_inlining(&mut self) {
        self.calls.inline_until = self.steps + MOST_INLINED_STEPS;
        self.calls.descents_left = if self.calls.never_descend { 0 } else { MOST_DESCENTS };
    }

    /// Whether to pass over facts that do not bear on values. If so, a later job comes back for them.
    pub(super) fn skims(&mut self) -> bool {
        self.calls.skimming.as_mut().map(|skipped| *skipped = true).is_some()
    }

    pub(super) fn body_cost(&self, id: InstanceId) -> Cost {
        let instance = self.calls.get(id);
        match instance.contract {
            _ if instance.is_lemma() && self.calls.skimming.is_some() => self.policy.proof,
            Contract::Complex => self.policy.implementation,
            Contract::Nothing | Contract::Simple if !instance.is_recursive() => self.policy.helper,
            Contract::Nothing | Contract::Simple => self.policy.definition,
        }
    }

    pub(super) fn may_inline(&self) -> bool {
        self.calls.depth < DEEPEST_INLINING && self.steps < self.calls.inline_until
    }

    pub(super) fn inlining<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.steps += 1;
        self.calls.depth += 1;
        let result = inside(self);
        self.calls.depth -= 1;
        result
    }

    /// Whether this calls a function of which proofs know nothing at all.
    pub(super) fn is_unconstrained(&self, call: Expr) -> bool {
        let mut instances =
            self.calls.instances.values().filter(|known| Op::Symbol(known.symbol) == self.formulas.op(call));
        instances.all(|known| known.contract == Contract::Nothing && !matches!(known.function().body, Body::Visible(_)))
    }

    pub(super) fn instance_of_call(&self, call: Expr) -> Option<Rc<Instance>> {
        let signature = self.formulas.signature(call);
        let is_called = |known: &&Rc<Instance>| {
            let captures = known.captures.iter().map(|capture| self.formulas.sort(*capture));
            let sorts = captures.chain(known.params.iter().copied()).chain([known.result]);
            Op::Symbol(known.symbol) == self.formulas.op(call) && sorts.eq(signature.iter().copied())
        };
        self.calls.instances.values().find(is_called).cloned()
    }

    pub(super) fn instance_name(&self, id: InstanceId) -> Name {
        self.calls.get(id).function().name.name
    }

    pub(super) fn instance(&mut self, binding: Binding, types: Vec<Ty>) -> Encoded<InstanceId> {
        let key = (binding, types);
        if let Some(index) = self.calls.instances.get_index_of(&key) {
            return Ok(InstanceId(index));
        }
        let types = key.1.clone();
        if types.iter().any(|ty| self.formulas.sorts.is_huge(self.types.sort(*ty))) {
            return Err(Stop::Unsupported(Unsupported::GrowingTypeArguments));
        }
        let (code, at, mut parts, captures, inspects_types) = match binding {
            Binding::TopLevel(name) => {
                let (group, at) = self.program.place(name).expect("a top-level function has a place");
                (
                    Code::of_group(group),
                    at,
                    vec![Part::Captured(binding)],
                    Vec::new(),
                    self.function_inspects_types(name),
                )
            }
            Binding::Local(closure, at) => {
                let (parts, captures) = self.identify(closure)?;
                (self.closures.code(closure), at, parts, captures, self.inspects_types(closure))
            }
            Binding::Value(_) | Binding::Type(_) | Binding::Unknown => unreachable!("only functions have instances"),
        };
        if code.group().functions[at].type_params.len() != types.len() {
            return Err(Stop::Unsupported(Unsupported::GenericFunctionAsValue));
        }
        parts.push(Part::Place(at));
        if inspects_types {
            parts.extend(types.iter().map(|ty| Part::Captured(Binding::Type(*ty))));
        }
        let symbol = self.symbol(Meaning::Function(parts));
        let (params, result, contract) = (Vec::new(), Sort::UNIT, Contract::Nothing);
        let mut instance =
            Instance { binding, types, code: code.clone(), at, symbol, captures, params, result, contract };
        let (env, signature) = (self.instance_env(&instance, &[]), &code.group().functions[at].signature);
        instance.params = signature.params.iter().map(|param| self.sort_of(&param.ty, &env)).collect();
        instance.result = self.sort_of(&signature.result, &env);
        let base = self.type_of(signature.result.unrefined(), &env);
        instance.contract = match (&signature.result, self.is_trivial(base)) {
            (Type::Refine(_), true) if !Code::of_type(&signature.result).has_calls => Contract::Simple,
            (Type::Refine(_), _) | (_, false) => Contract::Complex,
            (_, true) => Contract::Nothing,
        };
        Ok(InstanceId(self.calls.instances.insert_full(key, Rc::new(instance)).0))
    }

    pub(super) fn instance_env(&self, instance: &Instance, args: &[Expr]) -> Env {
        let mut env = Env::default();
        if let Binding::Local(closure, _) = instance.binding {
            env = self.closures.open(closure).1;
            for (at, sibling) in instance.code.group().functions.iter().enumerate() {
                env.set(sibling.name, Binding::Local(closure, at));
            }
        }
        let function = instance.function();
        env.set_types(&function.type_params, &instance.types);
        env.set_values(function.signature.params.iter().map(|param| param.var), args);
        env
    }

    /// The uninterpreted application that stands for a call.
    pub(super) fn call_node(&mut self, instance: &Instance, args: &[Expr]) -> Expr {
        self.formulas.node(Op::Symbol(instance.symbol), &[&instance.captures[..], args].concat(), instance.result)
    }

    /// The value of a term. If it is a call, proofs see the body even of an opaque function, and even through a
    /// function that only forwards to one.
    pub(super) fn reveal(&mut self, term: &Term, env: &mut Env) -> Encoded {
        let TermKind::Apply(callee, args) = term.kind() else { return self.term(term, env) };
        let Some(id) = self.named(callee, env)? else { return self.term(term, env) };
        let (instance, mut args) = (self.calls.get(id), self.terms(args, env)?);
        self.coerce_all(&mut args, &instance.params);
        let (result, mut env) = (self.call(id, args.clone())?, self.instance_env(&instance, &args));
        if !self.may_inline() {
            self.note_gap(Unsupported::RevealTooDeep);
            return Ok(result);
        }
        let value = match &instance.function().body {
            Body::Opaque(body) => self.inlining(|this| this.term(body, &mut env))?,
            Body::Visible(body) if !instance.is_recursive() && matches!(body.kind(), TermKind::Apply(..)) => {
                self.inlining(|this| this.reveal(body, &mut env))?
            }
            Body::Visible(_) | Body::Trusted => result,
        };
        self.equate(result, value)
    }

    pub(super) fn call(&mut self, id: InstanceId, mut args: Vec<Expr>) -> Encoded {
        let instance = self.calls.get(id);
        self.coerce_all(&mut args, &instance.params);
        let subject = Subject::Call { instance: id, args: args.clone(), lean: self.calls.skimming.is_some() };
        if let Some(result) = self.knowledge.get(&subject) {
            self.skims();
            return Ok(result);
        }
        let result = if self.is_worth_inlining(&instance, &args) {
            self.inline(&instance, &args)?
        } else {
            self.uninterpreted_call(id, &instance, &args)?
        };
        self.knowledge.set(subject, result);
        Ok(result)
    }

    fn is_worth_inlining(&self, instance: &Instance, args: &[Expr]) -> bool {
        let Some(lean) = instance.lean().filter(|_| !instance.is_recursive() && self.may_inline()) else {
            return false;
        };
        let skimming = self.calls.skimming.is_some();
        let size = if skimming { lean.size } else { instance.code.size };
        let is_handed_lambda = || args.iter().any(|arg| self.formulas.holds_lambda(*arg));
        !(skimming && instance.is_lemma())
            && (size <= LARGEST_PLAIN || (size <= LARGEST_HIGHER_ORDER && is_handed_lambda()))
    }

    fn uninterpreted_call(&mut self, id: InstanceId, instance: &Instance, args: &[Expr]) -> Encoded {
        let node = self.call_node(instance, args);
        self.record_use(node);
        let is_small = instance.lean().is_some_and(|lean| lean.size <= LARGEST_DECIDED) && !instance.is_lemma();
        let may_descend = self.calls.descents_left > 0 && self.may_inline() && self.probe.is_none();
        let mut result = node;
        if instance.result == Sort::UNIT || instance.lean().is_none() {
            if instance.lean().is_some() || !instance.function().signature.requires.is_empty() {
                self.schedule(Job::Proof(id, args.to_vec()));
            }
        } else if is_small && may_descend && self.makes_progress(instance, args) {
            self.calls.descents_left -= 1;
            self.cost += 1;
            let value = self.inlining(|this| this.unfold_body(id, args));
            self.cost -= 1;
            result = value?;
        } else {
            self.schedule(Job::Body(id, args.to_vec()));
        }
        match instance.contract {
            Contract::Nothing => {}
            Contract::Simple => self.unfold_contract(id, args)?,
            // What a contract says of a quantified variable may be what the rest of the condition speaks of.
            Contract::Complex if self.probe.is_some() && !self.calls.never_descend && !self.calls.in_contract => {
                self.calls.in_contract = true;
                let outcome = self.unfold_contract(id, args);
                self.calls.in_contract = false;
                outcome?;
            }
            Contract::Complex => self.schedule(Job::Contract(id, args.to_vec())),
        }
        Ok(if instance.result == Sort::UNIT { Expr::UNIT } else { result })
    }

    /// Whether the call's first test is decided, by something other than the tests of its own recursion.
    fn makes_progress(&self, instance: &Instance, args: &[Expr]) -> bool {
        let Some(matched) = instance.matched(args) else { return false };
        let is_built = matches!(self.formulas.op(matched), Op::Construct(_));
        let is_literal = self.formulas.as_literal(matched).is_some();
        let mut own = self.calls.descents.iter().filter(|descent| descent.symbol == instance.symbol);
        let mark = own.clone().next().map_or(usize::MAX, |outermost| outermost.mark);
        let is_known = self.knowledge.was_known_at(&Subject::Constructor(matched), mark);
        let Some(innermost) = own.clone().next_back() else { return is_built || is_literal || is_known };
        // A part of an expression is older than the whole.
        let is_part = innermost.matched.is_some_and(|whole| matched < whole);
        let is_straight = innermost.path == self.path;
        !own.any(|descent| descent.matched == Some(matched))
            && (is_known || (is_built && is_part) || ((is_built || is_literal) && is_straight))
    }

    fn descend<T>(&mut self, instance: &Instance, args: &[Expr], inside: impl FnOnce(&mut Self) -> T) -> T {
        let (symbol, matched, mark) = (instance.symbol, instance.matched(args), self.knowledge.mark());
        self.calls.descents.push(Descent { symbol, matched, mark, path: self.path });
        let result = inside(self);
        self.calls.descents.pop();
        result
    }

    fn inline(&mut self, instance: &Instance, args: &[Expr]) -> Encoded {
        self.inlining(|this| {
            let mut env = this.instance_env(instance, args);
            let result = this.enter_body(instance, &mut env)?.expect("only visible bodies are inlined");
            if instance.contract != Contract::Nothing && !this.skims() {
                this.assume_type(result, &instance.function().signature.result, &mut env)?;
            }
            Ok(result)
        })
    }

    /// Assumes the precondition, and gives the value of the body if proofs may see it.
    pub(super) fn enter_body(&mut self, instance: &Instance, env: &mut Env) -> Encoded<Option<Expr>> {
        let function = instance.function();
        for condition in &function.signature.requires {
            if !self.skims() {
                let assumed = self.assume_term(&condition.holds, env);
                self.tolerate(assumed)?;
            }
        }
        let (Body::Visible(whole), Some(lean)) = (&function.body, instance.lean()) else { return Ok(None) };
        let body = if lean.is_partial && self.skims() { &lean.term } else { whole };
        let result = self.term(body, env)?;
        Ok(Some(self.coerce(result, instance.result)))
    }

    /// Assumes that an expression has this value, and gives the value.
    pub(super) fn equate(&mut self, node: Expr, value: Expr) -> Encoded {
        let value = self.coerce(value, self.formulas.sort(node));
        let same = self.formulas.equal(node, value);
        self.assume(same)?;
        Ok(value)
    }

    pub(super) fn unfold_contract(&mut self, id: InstanceId, args: &[Expr]) -> Encoded<()> {
        let instance = self.calls.get(id);
        let known = |lean| self.knowledge.get(&Subject::Call { instance: id, args: args.to_vec(), lean });
        let known = if instance.result == Sort::UNIT { Some(Expr::UNIT) } else { known(false).or_else(|| known(true)) };
        let result = known.unwrap_or_else(|| self.call_node(&instance, args));
        let mut env = self.instance_env(&instance, args);
        self.assume_type(result, &instance.function().signature.result, &mut env)
    }

    pub(super) fn unfold_body(&mut self, id: InstanceId, args: &[Expr]) -> Encoded {
        let outer = self.calls.skimming.replace(false);
        let result = self.unfold(id, args);
        if std::mem::replace(&mut self.calls.skimming, outer) == Some(true) {
            self.schedule(Job::Proof(id, args.to_vec()));
        }
        result
    }

    /// Equates a call with its body, and gives its value.
    pub(super) fn unfold(&mut self, id: InstanceId, args: &[Expr]) -> Encoded {
        let instance = self.calls.get(id);
        let (node, mut env) = (self.call_node(&instance, args), self.instance_env(&instance, args));
        match self.descend(&instance, args, |this| this.enter_body(&instance, &mut env))? {
            Some(result) => self.equate(node, result),
            None => Ok(node),
        }
    }
}
