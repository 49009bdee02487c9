//! Whether a value belongs to a type, as far as running can tell.
//!
//! The inputs of a counterexample come from the solver and were never type checked, so each is tested here, with its
//! refinements and invariants at every depth. Where only a proof could decide, the answer is [`Stop::Unrunnable`].

use ferritic_source::Span;
use num_traits::Signed;

use super::env::Env;
use super::machine::Machine;
use super::stop::{Hidden, Stop};
use super::value::{Table, Value};
use crate::syntax::{Constructor, DataType, Literal, Mentions, Param, Rewriter, Signature, Subset, Term, Type, Var};

impl Machine<'_> {
    pub fn is_member(&mut self, value: &Value, ty: &Type, env: &Env) -> Result<bool, Stop> {
        self.deeper(|this| this.is_member_by_form(value, ty, env))
    }

    fn is_member_by_form(&mut self, value: &Value, ty: &Type, env: &Env) -> Result<bool, Stop> {
        let literal = if let Value::Literal(literal) = value { Some(literal) } else { None };
        match ty {
            // No run can tell these from the value alone.
            Type::Var(var) if self.is_judging && !self.free_types.contains(var) => {
                Err(Stop::Unrunnable(Hidden::Judgement))
            }
            Type::Pi(_) | Type::Poly(..) | Type::Forall(_)
                if self.is_judging && matches!(value, Value::Closure(_) | Value::Table(_)) =>
            {
                Err(Stop::Unrunnable(Hidden::Judgement))
            }
            Type::Data(data) if self.is_judging && data.index.is_some() => Err(Stop::Unrunnable(Hidden::Judgement)),
            // A counterexample may choose any type for a type variable.
            Type::Top | Type::Var(_) => Ok(true),
            Type::Unit => Ok(matches!(literal, Some(Literal::Unit))),
            Type::Bool => Ok(matches!(literal, Some(Literal::Bool(_)))),
            Type::Nat => Ok(matches!(literal, Some(Literal::Int(number)) if !number.is_negative())),
            Type::Int => Ok(matches!(literal, Some(Literal::Int(_)))),
            Type::Bits(bits) => {
                Ok(matches!(literal, Some(Literal::Bits(own, number)) if own == bits && bits.holds(number)))
            }
            Type::Real => Ok(matches!(literal, Some(Literal::Real(_)))),
            Type::Float(float) => Ok(matches!(literal, Some(Literal::Float(number)) if number.ty() == *float)),
            Type::String => Ok(matches!(literal, Some(Literal::String(_)))),
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                Ok(self.is_member(value, &param.ty, env)?
                    && self.eval_bool(&requirement.holds, &env.with(param.var, value.clone()))?)
            }
            Type::Subset(subset) => {
                Ok(self.is_member(value, &subset.base, env)? && self.is_selected(value, subset, env)?)
            }
            Type::Equal(left, right) if matches!(literal, Some(Literal::Unit)) => {
                let left = self.eval(left, env)?;
                let right = self.eval(right, env)?;
                self.equal(&left, &right)
            }
            Type::Sigma(parts) if let Value::Tuple(values) = value => {
                Ok(self.bind_members(values, parts, env)?.is_some())
            }
            Type::Sum(sides) if let Value::Inject(side, value) = value => {
                self.is_member(value, &sides[*side as usize], env)
            }
            Type::Data(data) => self.is_member_of_data(value, data, env),
            Type::Set(element) if let Value::Set(values) = value => self.all_members(values.iter(), element, env),
            Type::Bag(element) if let Value::Bag(entries) = value => {
                self.all_members(entries.iter().map(|(value, _)| value), element, env)
            }
            Type::Map(parts) if let Value::Map(entries) = value => {
                let [key_type, value_type] = &**parts;
                Ok(self.all_members(entries.iter().map(|(key, _)| key), key_type, env)?
                    && self.all_members(entries.iter().map(|(_, value)| value), value_type, env)?)
            }
            Type::Array(element) if let Value::Array(array) = value => self.all_members(array.elements(), element, env),
            Type::Pi(signature) if let Value::Table(table) = value => self.table_is_member(table, signature, env),
            // A closure comes from code that the checker has typed.
            Type::Pi(_) | Type::Poly(..) | Type::Forall(_) if matches!(value, Value::Closure(_)) => Ok(true),
            Type::Poly(..) | Type::Forall(_) => Err(Stop::Unrunnable(Hidden::Quantifier)),
            // The value has another form.
            Type::Equal(..) | Type::Sigma(_) | Type::Sum(_) | Type::Pi(_) => Ok(false),
            Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => Ok(false),
        }
    }

    fn is_selected(&mut self, value: &Value, subset: &Subset, env: &Env) -> Result<bool, Stop> {
        let var = Var::fresh("value");
        let outer = std::mem::replace(&mut self.is_judging, true);
        let is_selected =
            self.eval_bool(&subset.selects(&Term::var(var, Span::default())), &env.with(var, value.clone()));
        self.is_judging = outer;
        is_selected
    }

    fn all_members<'v>(&mut self, values: impl Iterator<Item = &'v Value>, ty: &Type, env: &Env) -> Result<bool, Stop> {
        for value in values {
            if !self.is_member(value, ty, env)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// If each value belongs to the type of its parameter, gives the environment in which the parameters are bound.
    fn bind_members(&mut self, values: &[Value], params: &[Param], env: &Env) -> Result<Option<Env>, Stop> {
        let mut env = env.clone();
        for (value, param) in values.iter().zip(params) {
            if !self.is_member(value, &param.ty, &env)? {
                return Ok(None);
            }
            env = env.with(param.var, value.clone());
        }
        Ok((values.len() == params.len()).then_some(env))
    }

    fn is_member_of_data(&mut self, value: &Value, ty: &DataType, env: &Env) -> Result<bool, Stop> {
        let Ok((constructor, fields)) = value.as_data(ty.id) else { return Ok(false) };
        let definition = self.program.data(ty.id);
        let Some(declared) = self.program.fields(ty, constructor) else {
            // The constructor fixes other type arguments. But a type variable might turn out to be just what it fixes.
            if ty.args.iter().any(|arg| !Mentions::of_type(arg).type_vars.is_empty()) {
                return Err(Stop::Unrunnable(Hidden::Unsupplied(definition.name)));
            }
            return Ok(false);
        };
        if self.bind_members(fields, &declared, env)?.is_none() {
            return Ok(false);
        }
        // It may build the type at other refinements.
        let built_by = &definition.constructors[constructor];
        if !built_by.builds_exactly(&ty.args) {
            return Err(Stop::Unrunnable(Hidden::Judgement));
        }
        if built_by.hidden.is_some() && !self.fits_with_top_hidden(fields, built_by, ty, env)? {
            return Err(Stop::Unrunnable(Hidden::Judgement));
        }
        match definition.invariant {
            Some(invariant) if !ty.bare => {
                self.call_top_level(invariant, vec![value.clone()], definition.span)?.as_bool()
            }
            Some(_) | None => Ok(true),
        }
    }

    /// Whether the fields fit a constructor with `Top` for the types that it hides. If not, another type still might do.
    fn fits_with_top_hidden(
        &mut self,
        fields: &[Value],
        built_by: &Constructor,
        ty: &DataType,
        env: &Env,
    ) -> Result<bool, Stop> {
        let mut instance = built_by.instance_at(&ty.args).ok_or(Stop::Unrunnable(Hidden::Judgement))?;
        for hidden in built_by.hidden.iter().flat_map(|hidden| &hidden.params) {
            instance.set_type(*hidden, Type::Top);
        }
        let declared = self.program.map_family(ty.id, built_by.declared_fields(), &|member| member.bare = ty.bare);
        let outer = std::mem::replace(&mut self.is_judging, true);
        let fits = self.bind_members(fields, &instance.telescope(&declared), env);
        self.is_judging = outer;
        Ok(fits?.is_some())
    }

    /// Each row whose arguments the signature allows must have a result of the right type, and so must the default.
    fn table_is_member(&mut self, table: &Table, signature: &Signature, env: &Env) -> Result<bool, Stop> {
        for (args, result) in &table.rows {
            if let Some(env) = self.bind_allowed_args(args, signature, env)?
                && !self.is_member(result, &signature.result, &env)?
            {
                return Ok(false);
            }
        }
        if let Some(otherwise) = &table.otherwise
            && self.is_member(otherwise, &signature.result, env)?
        {
            return Ok(true);
        }
        // The table would still fit if the signature allowed no other arguments, but running cannot tell that.
        Err(Stop::Unrunnable(Hidden::Quantifier))
    }

    /// Like [`Machine::bind_members`] on the parameters of a signature, whose preconditions must hold too.
    fn bind_allowed_args(&mut self, args: &[Value], signature: &Signature, env: &Env) -> Result<Option<Env>, Stop> {
        let Some(env) = self.bind_members(args, &signature.params, env)? else { return Ok(None) };
        for precondition in &signature.requires {
            if !self.eval_bool(&precondition.holds, &env)? {
                return Ok(None);
            }
        }
        Ok(Some(env))
    }
}
