//! States a condition with recursive definitions in the place of jobs.

use ferritic_systemfr::syntax::SizeOf;
use ferritic_systemfr::vc::Vc;

use super::agenda::Job;
use super::closures::Binding;
use super::{Case, Encoder, Meaning, Stop};
use crate::error::SmtLibError;
use crate::formula::{Expr, Interner, Op, SortKind};

/// Why a condition has no list of definitions.
pub enum ExportStop {
    /// No run breaks the condition, so none are needed.
    Unreachable,
    Failed(SmtLibError),
}

impl From<SmtLibError> for ExportStop {
    fn from(error: SmtLibError) -> ExportStop {
        ExportStop::Failed(error)
    }
}

impl From<Stop> for ExportStop {
    fn from(stop: Stop) -> ExportStop {
        match stop {
            Stop::Unreachable => ExportStop::Unreachable,
            Stop::Unsupported(what) => SmtLibError::Unsupported(what).into(),
            Stop::Halted(halt) => SmtLibError::Unfinished(halt.into()).into(),
        }
    }
}

type Exported<T> = Result<T, ExportStop>;

pub struct Definition {
    pub name: String,
    /// The function, applied to distinct constants.
    pub head: Expr,
    /// `None` if proofs cannot see it.
    pub body: Option<Expr>,
}

impl Encoder<'_> {
    /// Leaves the facts of the condition, with the contracts of the calls in it, and defines what they mention.
    pub fn export(&mut self, vc: &Vc) -> Exported<Vec<Definition>> {
        self.calls.never_descend = true;
        self.suppose_broken(vc, &Case::Whole)?;
        self.state_contracts_and_quantifiers()?;
        let (mut definitions, mut defined) = (Vec::new(), Interner::default());
        let mut open: Vec<Expr> = self.facts.iter().copied().collect();
        let mut quantifiers_stated = true;
        while !open.is_empty() {
            for part in self.formulas.parts(&std::mem::take(&mut open)) {
                if defined.insert((self.formulas.op(part), self.formulas.signature(part))) {
                    self.renew_inlining();
                    let definition = self.definition(part, quantifiers_stated)?;
                    open.extend(definition.as_ref().and_then(|definition| definition.body));
                    definitions.extend(definition);
                }
            }
            quantifiers_stated = false;
        }
        self.gaps.first().map_or(Ok(definitions), |gap| Err(Stop::Unsupported(gap.1).into()))
    }

    fn state_contracts_and_quantifiers(&mut self) -> Exported<()> {
        let policy = self.policy;
        loop {
            let mut jobs = self.pending();
            jobs.retain(|job| match self.job(*job) {
                Job::Contract(..) => job.cost <= policy.contract,
                other => matches!(other, Job::Skolemise(_) | Job::Activate(_)),
            });
            if jobs.is_empty() {
                break;
            }
            jobs.into_iter().try_for_each(|job| self.perform(job))?;
        }
        for at in 0..self.quantifiers.active.len() {
            let active = &self.quantifiers.active[at];
            let (path, vars, body) = (active.path, active.vars.clone(), active.body.ok_or(SmtLibError::Quantifier)?);
            self.range_over_real_values(&vars).then_some(()).ok_or(SmtLibError::Quantifier)?;
            let whole = self.for_all(&vars, body);
            let fact = self.formulas.implies(path, whole);
            self.state(fact);
        }
        Ok(())
    }

    /// Of the function that an expression applies, if it is one that has a name or a meaning.
    fn definition(&mut self, expr: Expr, quantifiers_stated: bool) -> Exported<Option<Definition>> {
        let (op, sort) = (self.formulas.op(expr), self.formulas.sort(expr));
        let (name, head, body) = match op {
            Op::Lambda(..) => return Err(SmtLibError::LambdaAsValue.into()),
            Op::Size(of) if matches!(self.formulas.kind(self.formulas.args(expr)[0]), SortKind::Data(..)) => {
                let head = self.generalised(op, expr);
                let name = if of == SizeOf::Whole { "size" } else { "spine" };
                (name.into(), head, Some(self.probing(|this| this.unfold_size(head)).0?))
            }
            Op::Symbol(symbol) => match self.meanings[symbol.0 as usize] {
                Meaning::Function(_) => return self.function_definition(expr).map(Some),
                Meaning::Member(ty) if matches!(self.formulas.sorts.kind(self.types.sort(ty)), SortKind::Data(..)) => {
                    let head = self.generalised(op, expr);
                    let value = self.formulas.args(head)[0];
                    let body = self.probing(|this| this.spell_member(super::membership::Mode::Tested, value, ty)).0?;
                    ("member".into(), head, Some(body))
                }
                Meaning::Member(_) | Meaning::Filled | Meaning::FunctionValue(_) => {
                    return Err(SmtLibError::FactAboutEveryAccess.into());
                }
                Meaning::Code(_) if !quantifiers_stated && sort == crate::formula::Sort::BOOL => {
                    return Err(SmtLibError::Quantifier.into());
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(Definition { name, head, body }))
    }

    /// The same function, applied to new constants.
    fn generalised(&mut self, op: Op, expr: Expr) -> Expr {
        let mut sorts = self.formulas.signature(expr);
        let result = sorts.pop().expect("a signature ends with the result");
        let params: Vec<Expr> = sorts.into_iter().map(|sort| self.formulas.constant(sort)).collect();
        self.formulas.node(op, &params, result)
    }

    fn function_definition(&mut self, call: Expr) -> Exported<Definition> {
        let known = self.instance_of_call(call).ok_or(SmtLibError::UnknownFunction)?;
        let binding = self.abstract_captures(known.binding);
        let id = self.instance(binding, known.types.clone())?;
        let instance = self.calls.get(id);
        let params: Vec<Expr> = instance.params.iter().map(|sort| self.formulas.constant(*sort)).collect();
        // A variable may fill several holes. The first of them stands for it.
        let mut all = Interner::default();
        for &param in instance.captures.iter().chain(&params) {
            if !all.insert(param) {
                all.insert(self.formulas.constant(self.formulas.sort(param)));
            }
        }
        let head = self.formulas.node(Op::Symbol(instance.symbol), &Vec::from_iter(all), instance.result);
        let body = match self.probing(|this| this.enter_body(&instance, &mut this.instance_env(&instance, &params))).0 {
            Err(Stop::Unreachable) => None,
            body => body?,
        };
        Ok(Definition { name: self.instance_name(id).to_string(), head, body })
    }

    /// The same function, with a new constant for each value that it captures.
    fn abstract_captures(&mut self, binding: Binding) -> Binding {
        match binding {
            Binding::Value(value) => Binding::Value(self.formulas.constant(self.formulas.sort(value))),
            Binding::Local(closure, at) => {
                let (code, mut env) = self.closures.open(closure);
                for (var, capture) in code.free.iter().zip(self.closures.captures(closure).to_vec()) {
                    env.set(*var, self.abstract_captures(capture));
                }
                Binding::Local(self.close(code, &env), at)
            }
            Binding::Type(_) | Binding::TopLevel(_) | Binding::Unknown => binding,
        }
    }
}
