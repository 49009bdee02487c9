//! Hash codes, which large sets and maps ask for.
//!
//! Numbers, strings, tuples and case classes have the JVM's own.
//! An object whose hash code is its address gets that of its class, which keeps runs repeatable.

use ferritic_source::Span;
use num_traits::Signed;

use super::calls::Invocation;
use super::numbers::{double_bits, float_bits};
use super::{Interpreter, Step, unrunnable};
use crate::integer::Integer;
use crate::stop::Hidden;
use crate::value::{Instance, Value};

impl<'p> Interpreter<'p> {
    /// Scala's `##`.
    pub(super) fn hash(&mut self, value: &Value<'p>, site: Span) -> Step<'p, i32> {
        self.deeper(|this| {
            Ok(match value {
                Value::Boolean(true) => 1231,
                Value::Boolean(false) => 1237,
                Value::Integer(_, number) => of_integer(number),
                Value::Float(number) => of_floating((*number).into()),
                Value::Double(number) => of_floating(*number),
                Value::Real(number) => {
                    of_product("Tuple2", &[number.numer(), number.denom()].map(|part| of_integer(&part.into())))
                }
                Value::String(units) => {
                    this.spend(units.len() as u64 / 16)?;
                    of_text(units.iter().copied())
                }
                Value::Tuple(tuple) => {
                    of_product(&format!("Tuple{}", tuple.parts.len()), &this.hash_all(&tuple.parts, site)?)
                }
                Value::Instance(instance) => this.hash_instance(value, instance, site)?,
                Value::Set(table) | Value::Bag(table) | Value::Map(table) => {
                    let keys: Vec<Value<'p>> = table.entries().map(|entry| entry.key().clone()).collect();
                    this.hash_all(&keys, site)?.into_iter().fold(0, i32::wrapping_add)
                }
                Value::Unknown(cause) => return unrunnable(*cause, site),
                Value::Unit
                | Value::Null
                | Value::Unforced
                | Value::Array(_)
                | Value::MutableMap(_)
                | Value::Function(_) => 0,
            })
        })
    }

    fn hash_all(&mut self, values: &[Value<'p>], site: Span) -> Step<'p, Vec<i32>> {
        values.iter().map(|value| self.hash(value, site)).collect()
    }

    fn hash_instance(&mut self, value: &Value<'p>, instance: &Instance<'p>, site: Span) -> Step<'p, i32> {
        if let Some(method) = instance.layout.hash_code {
            let code = self.invoke(Invocation::of(method, Some(value.clone()), Vec::new(), site))?;
            return code.as_integer().map_or_else(|| self.unfit(&code, site), |code| Ok(of_integer(code)));
        }
        if let Some(elements) = self.sequence(value, site)? {
            return Ok(of_product("Seq", &self.hash_all(&elements, site)?));
        }
        let Some(class) = instance.layout.case_class else {
            // With an `equals` of its own, each such object has a different address all the same.
            return match instance.layout.equals {
                Some(_) => unrunnable(Hidden::JvmDetail, site),
                None => Ok(instance.class().0 as i32),
            };
        };
        let parts = self.case_parameters(instance, class);
        Ok(of_product(&self.tree[class].name, &self.hash_all(&parts, site)?))
    }
}

fn of_long(number: i64) -> i32 {
    i32::try_from(number).unwrap_or((number ^ (number >> 32)) as i32)
}

fn of_integer(number: &Integer) -> i32 {
    if let Some(small) = number.small() {
        return of_long(small);
    }
    let large = number.to_big();
    let digits = large.magnitude().to_u32_digits();
    let hash = digits.iter().rev().fold(0i32, |hash, digit| hash.wrapping_mul(31).wrapping_add(*digit as i32));
    if large.is_negative() { hash.wrapping_neg() } else { hash }
}

fn of_floating(number: f64) -> i32 {
    if number as i64 as f64 == number {
        return of_long(number as i64);
    }
    if f64::from(number as f32) == number {
        return float_bits(number as f32);
    }
    let bits = double_bits(number);
    (bits ^ (bits >> 32)) as i32
}

fn of_text(units: impl Iterator<Item = u16>) -> i32 {
    units.fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// MurmurHash3 over the name and the parts.
fn of_product(name: &str, parts: &[i32]) -> i32 {
    let name = of_text(name.encode_utf16());
    if parts.is_empty() {
        return name;
    }
    let mut hash = 0xcafe_babe_u32;
    for &part in std::iter::once(&name).chain(parts) {
        hash ^= (part as u32).wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        hash = hash.rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }
    hash ^= parts.len() as u32;
    hash = (hash ^ (hash >> 16)).wrapping_mul(0x85eb_ca6b);
    hash = (hash ^ (hash >> 13)).wrapping_mul(0xc2b2_ae35);
    (hash ^ (hash >> 16)) as i32
}
