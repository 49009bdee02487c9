//! Whether a value belongs to a type, as far as running can tell.

use num_traits::Signed;

use super::machine::{Env, Machine};
use super::{Hidden, Stop, Table, Value};
use crate::syntax::{DataType, Literal, Mentions, Param, Signature, Type};

impl Machine<'_> {
    /// A type variable holds every value.
    pub fn is_member(&mut self, value: &Value, ty: &Type, env: &Env) -> Result<bool, Stop> {
        self.deeper(|this| match (ty, value) {
            (Type::Top | Type::Var(_), _) => Ok(true),
            (Type::Unit, Value::Literal(Literal::Unit))
            | (Type::Bool, Value::Literal(Literal::Bool(_)))
            | (Type::Int, Value::Literal(Literal::Int(_)))
            | (Type::Real, Value::Literal(Literal::Real(_)))
            | (Type::String, Value::Literal(Literal::String(_))) => Ok(true),
            (Type::Float(expected), Value::Literal(Literal::Float(number))) => Ok(*expected == number.ty()),
            (Type::Nat, Value::Literal(Literal::Int(number))) => Ok(!number.is_negative()),
            (Type::Bits(expected), Value::Literal(Literal::Bits(bits, number))) => {
                Ok(expected == bits && bits.holds(number))
            }
            (Type::Refine(refinement), _) => {
                let (param, condition) = &**refinement;
                Ok(this.is_member(value, &param.ty, env)?
                    && this.test(&condition.holds, &env.with(param.var, value.clone()))?)
            }
            (Type::Equal(left, right), Value::Literal(Literal::Unit)) => {
                let (left, right) = (this.eval(left, env)?, this.eval(right, env)?);
                this.same(&left, &right)
            }
            (Type::Sigma(components), Value::Tuple(values)) => {
                Ok(this.bind_members(values, components, env)?.is_some())
            }
            (Type::Sum(sides), Value::Inject(side, value)) => this.is_member(value, &sides[*side as usize], env),
            (Type::Data(ty), Value::Data(id, constructor, fields)) if ty.id == *id => {
                this.data_is_member(value, ty, *constructor, fields, env)
            }
            (Type::Set(element), Value::Set(values)) => this.all_members(values.iter(), element, env),
            (Type::Bag(element), Value::Bag(entries)) => {
                this.all_members(entries.iter().map(|entry| &entry.0), element, env)
            }
            (Type::Map(parts), Value::Map(entries)) => {
                Ok(this.all_members(entries.iter().map(|entry| &entry.0), &parts[0], env)?
                    && this.all_members(entries.iter().map(|entry| &entry.1), &parts[1], env)?)
            }
            (Type::Array(element), Value::Array(array)) => this.all_members(array.elements(), element, env),
            (Type::Pi(signature), Value::Table(table)) => this.table_is_member(table, signature, env),
            // The checker has typed the code of a closure.
            (Type::Pi(_) | Type::Poly(..) | Type::Forall(_), Value::Closure(_)) => Ok(true),
            (Type::Poly(..) | Type::Forall(_), _) => Err(Stop::Unrunnable(Hidden::Quantifier)),
            _ => Ok(false),
        })
    }

    fn all_members<'v>(&mut self, values: impl Iterator<Item = &'v Value>, ty: &Type, env: &Env) -> Result<bool, Stop> {
        for value in values {
            if !self.is_member(value, ty, env)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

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

    fn data_is_member(
        &mut self,
        value: &Value,
        ty: &DataType,
        constructor: usize,
        fields: &[Value],
        env: &Env,
    ) -> Result<bool, Stop> {
        let Some(declared) = self.program.fields(ty, constructor) else {
            // The constructor fixes type arguments, which type variables might turn out to be.
            return match ty.args.iter().any(|arg| !Mentions::of_type(arg).type_vars.is_empty()) {
                true => Err(Stop::Unrunnable(Hidden::Unsupplied(self.program.data(ty.id).name))),
                false => Ok(false),
            };
        };
        if self.bind_members(fields, &declared, env)?.is_none() {
            return Ok(false);
        }
        let definition = self.program.data(ty.id);
        let Some(invariant) = definition.invariant.filter(|_| !ty.bare) else { return Ok(true) };
        let invariant = self.lookup(invariant, &Env::default())?;
        self.apply(&invariant, vec![value.clone()], definition.span)?.as_bool()
    }

    fn table_is_member(&mut self, table: &Table, signature: &Signature, env: &Env) -> Result<bool, Stop> {
        'rows: for (args, result) in &table.rows {
            let Some(env) = self.bind_members(args, &signature.params, env)? else { continue };
            for condition in &signature.requires {
                if !self.test(&condition.holds, &env)? {
                    continue 'rows;
                }
            }
            if !self.is_member(result, &signature.result, &env)? {
                return Ok(false);
            }
        }
        // Running cannot tell that the other arguments are all outside the domain, or all fit one result.
        let unknown = Stop::Unrunnable(Hidden::Quantifier);
        match &table.otherwise {
            Some(otherwise) if self.is_member(otherwise, &signature.result, env)? => Ok(true),
            Some(_) | None => Err(unknown),
        }
    }
}
