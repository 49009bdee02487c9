//! States a condition for a standalone script, with a recursive definition of each function in the place of the jobs
//! that would unfold it. A script has no rounds, so what needs matching against later uses cannot be exported.

use ferritic_systemfr::syntax::SizeOf;
use ferritic_systemfr::vc::Vc;

use super::env::SymbolicBinding;
use super::jobs::{Job, PendingJob};
use super::membership::MembershipMode;
use super::symbols::SymbolMeaning;
use super::types::ClosedType;
use super::{Encoded, Encoder, InputCase, NoFormula};
use crate::error::SmtLibError;
use crate::formula::{Interner, Op, SmtExpr, Sort, SortKind};

/// A function that a script has to declare or define.
pub struct ScriptDefinition {
    pub name: String,
    /// The function, applied to distinct constants.
    pub head: SmtExpr,
    /// `None` if proofs cannot see it.
    pub body: Option<SmtExpr>,
}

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

impl From<NoFormula> for ExportStop {
    fn from(reason: NoFormula) -> ExportStop {
        match reason {
            NoFormula::Unreachable => ExportStop::Unreachable,
            NoFormula::Unsupported(what) => SmtLibError::Unsupported(what).into(),
            NoFormula::Halted(halt) => SmtLibError::Unfinished(halt.into()).into(),
        }
    }
}

type Exported<T> = Result<T, ExportStop>;

/// Where a formula occurs in a script.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ScriptPart {
    Facts,
    Definitions,
}

impl Encoder<'_> {
    /// Leaves the facts of the condition, with the contracts of the calls in it, and gives a definition for each
    /// function that they mention at any remove.
    pub fn export(&mut self, vc: &Vc) -> Exported<Vec<ScriptDefinition>> {
        self.inlining.is_for_script = true;
        self.suppose_broken(vc, &InputCase::Whole)?;
        self.do_jobs_for_script()?;
        self.add_quantifiers_to_facts()?;

        let mut definitions = Vec::new();
        let mut functions_seen = Interner::default();
        let mut to_scan: Vec<SmtExpr> = self.facts.iter().copied().collect();
        let mut place = ScriptPart::Facts;
        while !to_scan.is_empty() {
            let parts = self.formulas.parts(&to_scan);
            to_scan.clear();
            for part in parts {
                if !functions_seen.insert((self.formulas.op(part), self.formulas.signature(part))) {
                    continue;
                }
                self.reset_inlining_limits();
                if let Some(definition) = self.definition(part, place)? {
                    to_scan.extend(definition.body);
                    definitions.push(definition);
                }
            }
            place = ScriptPart::Definitions;
        }
        match self.omissions.first() {
            Some(omission) => Err(SmtLibError::Unsupported(omission.what).into()),
            None => Ok(definitions),
        }
    }

    /// Does the jobs that no definition can stand in for.
    fn do_jobs_for_script(&mut self) -> Encoded<()> {
        loop {
            let mut jobs = self.pending_jobs();
            jobs.retain(|job| self.is_for_script(*job));
            if jobs.is_empty() {
                return Ok(());
            }
            for job in jobs {
                self.perform(job)?;
            }
        }
    }

    fn is_for_script(&self, pending: PendingJob) -> bool {
        let job = self.job(pending);
        // A contract may hold calls with contracts in turn, so only those of the condition's own calls are stated.
        let is_direct_contract = matches!(job, Job::Contract(..)) && pending.cost <= self.costs.contract;
        is_direct_contract || matches!(job, Job::Skolemise(_) | Job::Activate(_))
    }

    fn add_quantifiers_to_facts(&mut self) -> Result<(), SmtLibError> {
        for at in 0..self.quantifiers.active.len() {
            let active = &self.quantifiers.active[at];
            let path = active.path;
            let vars = active.vars.clone();
            let body = active.self_contained_body.ok_or(SmtLibError::Quantifier)?;
            let whole = self.formulas.for_all(&vars, body);
            if !self.is_sound_for_proofs(&vars, whole) {
                return Err(SmtLibError::Quantifier);
            }
            let fact = self.formulas.implies(path, whole);
            self.add_fact(fact);
        }
        Ok(())
    }

    /// The definition of the function that a formula applies, unless that is built in or is meant to stay arbitrary.
    fn definition(&mut self, expr: SmtExpr, place: ScriptPart) -> Exported<Option<ScriptDefinition>> {
        let op = self.formulas.op(expr);
        if let Op::Lambda(..) = op {
            return Err(SmtLibError::LambdaAsValue.into());
        }
        if let Op::Size(of) = op
            && let SortKind::Data(..) = self.formulas.kind(self.formulas.args(expr)[0])
        {
            return Ok(Some(self.size_definition(of, expr)?));
        }
        let Op::Symbol(symbol) = op else { return Ok(None) };
        match *self.meaning(symbol) {
            SymbolMeaning::Function(_) => Ok(Some(self.function_definition(expr)?)),
            SymbolMeaning::Member(ty)
                if matches!(self.formulas.sorts.kind(self.types.sort(ty)), SortKind::Data(..)) =>
            {
                Ok(Some(self.member_definition(ty, expr)?))
            }
            SymbolMeaning::Member(_) | SymbolMeaning::FilledTable | SymbolMeaning::FunctionValue(_) => {
                Err(SmtLibError::FactAboutEveryAccess.into())
            }
            // This may be a quantifier, and only those in the facts have been given their meaning.
            SymbolMeaning::Code(_) if place == ScriptPart::Definitions && self.formulas.sort(expr) == Sort::BOOL => {
                Err(SmtLibError::Quantifier.into())
            }
            SymbolMeaning::Code(_)
            | SymbolMeaning::Apply
            | SymbolMeaning::ShapeNumber
            | SymbolMeaning::Capture(..)
            | SymbolMeaning::Undefined
            | SymbolMeaning::Accepts(_)
            | SymbolMeaning::FormNumber
            | SymbolMeaning::Cast
            | SymbolMeaning::ArrayPadding => Ok(None),
        }
    }

    fn size_definition(&mut self, of: SizeOf, size: SmtExpr) -> Encoded<ScriptDefinition> {
        let head = self.at_new_constants(size);
        let (body, _) = self.dry_run(|this| this.unfold_size(head));
        let name = match of {
            SizeOf::Whole => "size",
            SizeOf::Spine => "spine",
        };
        Ok(ScriptDefinition { name: name.into(), head, body: Some(body?) })
    }

    fn member_definition(&mut self, ty: ClosedType, membership: SmtExpr) -> Encoded<ScriptDefinition> {
        let head = self.at_new_constants(membership);
        let value = self.formulas.args(head)[0];
        let (body, _) = self.dry_run(|this| this.fields_and_invariant_hold(MembershipMode::Tested, value, ty));
        Ok(ScriptDefinition { name: "member".into(), head, body: Some(body?) })
    }

    /// The same function, applied to new constants.
    fn at_new_constants(&mut self, application: SmtExpr) -> SmtExpr {
        let mut sorts = self.formulas.signature(application);
        let result = sorts.pop().expect("a signature ends with the result");
        let params: Vec<SmtExpr> = sorts.into_iter().map(|sort| self.formulas.new_constant(sort)).collect();
        self.formulas.node(self.formulas.op(application), &params, result)
    }

    fn function_definition(&mut self, call: SmtExpr) -> Exported<ScriptDefinition> {
        let called = self.instance_of_call(call).ok_or(SmtLibError::UnknownFunction)?;
        let binding = self.with_new_captures(called.binding);
        let id = self.instance(binding, called.types.clone())?;
        let instance = self.instances.get(id);
        let params: Vec<SmtExpr> = instance.params.iter().map(|sort| self.formulas.new_constant(*sort)).collect();
        // A variable is captured once for each mention, but a definition's parameters must be distinct. The body uses
        // the first, and the others get constants that it ignores.
        let mut operands = Interner::default();
        for &operand in instance.captures.iter().chain(&params) {
            if !operands.insert(operand) {
                operands.insert(self.formulas.new_constant(self.formulas.sort(operand)));
            }
        }
        let head = self.formulas.node(Op::Symbol(instance.symbol), &Vec::from_iter(operands), instance.result);
        let mut env = self.instance_env(&instance, &params);
        let (body, _) = self.dry_run(|this| this.enter_body(&instance, &mut env));
        let body = if let Err(NoFormula::Unreachable) = body { None } else { body? };
        Ok(ScriptDefinition { name: instance.function().name.name.to_string(), head, body })
    }

    /// The same function, with a new constant for each value that it captures.
    fn with_new_captures(&mut self, binding: SymbolicBinding) -> SymbolicBinding {
        match binding {
            SymbolicBinding::Value(value) => {
                SymbolicBinding::Value(self.formulas.new_constant(self.formulas.sort(value)))
            }
            SymbolicBinding::Local(closure, at) => {
                let (code, mut env) = self.closures.open(closure);
                for (var, capture) in code.free.iter().zip(self.closures.captures(closure).to_vec()) {
                    env.set(*var, self.with_new_captures(capture));
                }
                SymbolicBinding::Local(self.close(code, &env), at)
            }
            SymbolicBinding::Type(_) | SymbolicBinding::TopLevel(_) | SymbolicBinding::Unknown => binding,
        }
    }
}
