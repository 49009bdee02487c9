//! `toString`, as the JVM has it.
//!
//! A `toString` of the program comes first, at any depth. A text that would show an address cannot be run.

use ferritic_frontend::tree::{ClassId, ClassKind, LibraryClass};
use ferritic_source::Span;

use super::calls::Invocation;
use super::{Interpreter, Step, unrunnable};
use crate::integer::IntegerType;
use crate::stop::Hidden;
use crate::value::{Entry, Instance, Value};

impl<'p> Interpreter<'p> {
    pub(super) fn text_of(&mut self, value: &Value<'p>, site: Span) -> Step<'p, Vec<u16>> {
        let mut units = Vec::new();
        self.write_text(value, &mut units, site)?;
        Ok(units)
    }

    pub(super) fn write_text(&mut self, value: &Value<'p>, out: &mut Vec<u16>, site: Span) -> Step<'p, ()> {
        let plain = match value {
            Value::Unit => "()".into(),
            Value::Null => "null".into(),
            Value::Boolean(truth) => truth.to_string(),
            Value::Integer(IntegerType::Char, code) => {
                return self.append(&[code.small().unwrap_or_default() as u16], out);
            }
            Value::Integer(_, number) => {
                self.spend(number.words() * number.words() / 64)?;
                number.to_string()
            }
            Value::Float(number) => floating_text((*number).into(), &format!("{number:e}")),
            Value::Double(number) => floating_text(*number, &format!("{number:e}")),
            Value::Real(number) => format!("Real({}, {})", number.numer(), number.denom()),
            Value::String(units) => return self.append(units, out),
            Value::Tuple(tuple) => return self.write_list("", &tuple.parts, ",", out, site),
            Value::Instance(instance) => return self.write_instance(value, instance, out, site),
            Value::Set(table) => {
                let members: Vec<_> = self.in_order(table, site)?.iter().map(|entry| entry.key().clone()).collect();
                return self.write_list("Set", &members, ", ", out, site);
            }
            Value::Bag(table) | Value::Map(table) => {
                let pair = |entry: &Entry<'p>| Value::tuple(vec![entry.key().clone(), entry.value().clone()]);
                let pairs: Vec<_> = self.in_order(table, site)?.iter().map(pair).collect();
                return self.write_list(
                    if matches!(value, Value::Bag(_)) { "Bag" } else { "Map" },
                    &pairs,
                    ", ",
                    out,
                    site,
                );
            }
            Value::Array(_) | Value::MutableMap(_) | Value::Function(_) | Value::Unforced => {
                return unrunnable(Hidden::JvmDetail, site);
            }
            Value::Unknown(cause) => return unrunnable(*cause, site),
        };
        self.append_str(&plain, out)
    }

    fn append(&mut self, units: &[u16], out: &mut Vec<u16>) -> Step<'p, ()> {
        if out.capacity() - out.len() < units.len() {
            self.reserve(2 * (out.len() + units.len()))?;
        }
        out.extend_from_slice(units);
        Ok(())
    }

    fn append_str(&mut self, text: &str, out: &mut Vec<u16>) -> Step<'p, ()> {
        self.append(&text.encode_utf16().collect::<Vec<_>>(), out)
    }

    fn write_list(
        &mut self,
        name: &str,
        parts: &[Value<'p>],
        between: &str,
        out: &mut Vec<u16>,
        site: Span,
    ) -> Step<'p, ()> {
        self.append_str(&format!("{name}("), out)?;
        for (at, part) in parts.iter().enumerate() {
            self.append_str(if at == 0 { "" } else { between }, out)?;
            self.deeper(|this| this.write_text(part, out, site))?;
        }
        self.append_str(")", out)
    }

    fn write_bindings(&mut self, pairs: &[Value<'p>], out: &mut Vec<u16>, site: Span) -> Step<'p, ()> {
        self.append_str("Map(", out)?;
        for (at, pair) in pairs.iter().enumerate() {
            let Value::Tuple(pair) = pair else { return self.unfit(pair, site) };
            for (before, part) in [if at == 0 { "" } else { ", " }, " -> "].into_iter().zip(pair.parts.iter()) {
                self.append_str(before, out)?;
                self.deeper(|this| this.write_text(part, out, site))?;
            }
        }
        self.append_str(")", out)
    }

    fn write_instance(
        &mut self,
        value: &Value<'p>,
        instance: &Instance<'p>,
        out: &mut Vec<u16>,
        site: Span,
    ) -> Step<'p, ()> {
        if let Some(method) = instance.layout.to_string {
            let text = self.invoke(Invocation::of(method, Some(value.clone()), Vec::new(), site))?;
            return self.deeper(|this| this.write_text(&text, out, site));
        }
        if let Some((name, elements)) = self.printed_collection(value, instance, site)? {
            if self.is_a(instance, LibraryClass::Map) {
                return self.write_bindings(&elements, out, site);
            }
            return self.write_list(name, &elements, ", ", out, site);
        }
        let is_the_jvms =
            |class: &ClassId| matches!(self.tree[*class].known, Some(LibraryClass::Throwable | LibraryClass::ClassTag));
        let class = match instance.layout.case_class {
            Some(class) if !self.tree[class].linearization.iter().any(is_the_jvms) => class,
            Some(_) | None => return unrunnable(Hidden::JvmDetail, site),
        };
        let name = &self.tree[class].name;
        if self.tree[class].kind == ClassKind::Object {
            return self.append_str(name, out);
        }
        let parts = self.case_parameters(instance, class);
        self.write_list(name, &parts, ",", out, site)
    }

    /// The parameters of a case class that its `toString` and its `hashCode` read.
    pub(super) fn case_parameters(&self, instance: &Instance<'p>, class: ClassId) -> Vec<Value<'p>> {
        self.note_read(&instance.watchers);
        let slots = instance.layout.field_slot(class, 0).unwrap_or_default()..;
        let compared = slots.zip(&self.tree[class].fields).filter(|(_, field)| field.compared);
        compared.map(|(slot, _)| instance.get(slot)).collect()
    }
}

/// Java's text for a number, from its shortest digits in Rust's scientific notation, such as `1.5e-7`.
fn floating_text(number: f64, scientific: &str) -> String {
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return if number.is_nan() {
            "NaN"
        } else if number > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        }
        .into();
    };
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let with_point_after = |count: usize| {
        let padded = format!("{digits:0<width$}", width = count + 1);
        format!("{}.{}", &padded[..count], &padded[count..])
    };
    match exponent {
        0..7 => format!("{sign}{}", with_point_after(exponent as usize + 1)),
        -3..0 => format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        _ => format!("{sign}{}E{exponent}", with_point_after(1)),
    }
}
