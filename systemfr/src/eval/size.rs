//! The size of a value, on which structural measures rest.
//!
//! [`SizeOf`] says what counts. For `spine`, the value alone is not enough: whether a part is left out depends on
//! whether the definition of the data type around it declares a type parameter in that place.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::machine::Machine;
use super::stop::Stop;
use super::value::Value;
use crate::syntax::{Literal, Param, SizeOf, Type};

impl Machine<'_> {
    pub fn size(&mut self, of: SizeOf, value: &Value) -> Result<BigInt, Stop> {
        self.size_at(of, value, None)
    }

    /// `declared` is the type that a data definition gives to the place where the value lies, if it lies in one.
    fn size_at(&mut self, of: SizeOf, value: &Value, declared: Option<&Type>) -> Result<BigInt, Stop> {
        self.deeper(|this| this.size_by_form(of, value, declared.map(Type::unrefined)))
    }

    fn size_by_form(&mut self, of: SizeOf, value: &Value, declared: Option<&Type>) -> Result<BigInt, Stop> {
        if of == SizeOf::Spine && matches!(declared, Some(Type::Var(_))) {
            return Ok(BigInt::zero());
        }
        match value {
            Value::Literal(Literal::Int(number)) => Ok(number.abs()),
            Value::Tuple(parts) => {
                let declared_parts: &[Param] = if let Some(Type::Sigma(parts)) = declared { parts } else { &[] };
                self.total_size(of, parts, declared_parts)
            }
            Value::Inject(side, part) => {
                let declared_side =
                    if let Some(Type::Sum(sides)) = declared { Some(&sides[*side as usize]) } else { None };
                Ok(BigInt::one() + self.size_at(of, part, declared_side)?)
            }
            Value::Data(id, constructor, fields) => {
                let declared_fields = &self.program.data(*id).constructors[*constructor].fields;
                Ok(BigInt::one() + self.total_size(of, fields, declared_fields)?)
            }
            Value::Literal(_) | Value::Abstract(_) | Value::Table(_) | Value::Closure(_) => Ok(BigInt::zero()),
            Value::Set(_) | Value::Bag(_) | Value::Map(_) | Value::Array(_) => Ok(BigInt::zero()),
        }
    }

    fn total_size(&mut self, of: SizeOf, parts: &[Value], declared: &[Param]) -> Result<BigInt, Stop> {
        let mut total = BigInt::zero();
        for (at, part) in parts.iter().enumerate() {
            total += self.size_at(of, part, declared.get(at).map(|param| &param.ty))?;
        }
        Ok(total)
    }
}
