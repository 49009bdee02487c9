//! Shows values to the caller: part by part, or as a Scala expression that can be pasted back into the program.

use std::fmt::Write;

use ferritic_frontend::tree::{ClassId, ClassKind, FunctionId};
use ferritic_source::Span;

use super::Interpreter;
use crate::facts::SlotKind;
use crate::integer::{Integer, IntegerType};
use crate::stop::Stop;
use crate::value::{Array, Entry, Instance, Table, Value};

/// In bytes. A longer text, such as that of a value that holds itself, ends in `...`.
const LONGEST_TEXT: usize = 16 << 20;
/// A longer array whose elements are mostly the same is written as `Array.fill` with the others.
const LONGEST_LISTED: usize = 32;

/// What a value on the heap holds.
pub enum Parts<'p> {
    Tuple(Vec<Value<'p>>),
    Instance {
        class: ClassId,
        parameters: Vec<Value<'p>>,
        /// The `val`s and `var`s in the bodies of the class and its ancestors.
        members: Vec<(FunctionId, Value<'p>)>,
    },
    /// Each index that is not listed holds `rest`.
    Array {
        length: usize,
        listed: Vec<(usize, Value<'p>)>,
        rest: Option<Value<'p>>,
    },
    Set(Vec<Value<'p>>),
    Bag(Vec<(Value<'p>, Integer)>),
    Map(Vec<(Value<'p>, Value<'p>)>),
    MutableMap {
        entries: Vec<(Value<'p>, Value<'p>)>,
        default: Value<'p>,
    },
}

/// What is left to write, last first.
enum Piece<'p> {
    Text(String),
    Value(Value<'p>),
}

impl<'p> Interpreter<'p> {
    /// `None` for a value that holds no others, and for a function. The default of a mutable map is run.
    pub fn parts_of(&mut self, value: &Value<'p>) -> Result<Option<Parts<'p>>, Stop> {
        Ok(if let Value::Tuple(tuple) = value {
            Some(Parts::Tuple(tuple.parts.to_vec()))
        } else if let Value::Instance(instance) = value {
            let class = instance.class();
            let parameters = (0..self.tree[class].fields.len()).map(|slot| instance.get(slot)).collect();
            let members = instance.layout.stored_members().map(|(member, slot)| (member, instance.get(slot))).collect();
            Some(Parts::Instance { class, parameters, members })
        } else if let Value::Array(array) = value {
            let listed = array.listed_indices().into_iter().map(|index| (index, array.peek(index))).collect();
            Some(Parts::Array { length: array.length, listed, rest: array.rest() })
        } else if let Value::Set(table) = value {
            Some(Parts::Set(table.entries().map(Entry::key).cloned().collect()))
        } else if let Value::Bag(table) = value {
            let counted = |entry: &Entry<'p>| Some((entry.key().clone(), entry.value().as_integer()?.clone()));
            Some(Parts::Bag(table.entries().filter_map(counted).collect()))
        } else if let Value::Map(table) = value {
            Some(Parts::Map(entries_of(table)))
        } else if let Value::MutableMap(map) = value {
            let default = self.apply(&map.default, Vec::new(), Span::default())?;
            Some(Parts::MutableMap { entries: entries_of(&map.entries.borrow()), default })
        } else {
            None
        })
    }

    /// An instance is written with the state in its body after its parameters.
    pub fn to_scala(&mut self, value: &Value<'p>) -> String {
        let mut text = String::new();
        let mut pending = vec![Piece::Value(value.clone())];
        while let Some(piece) = pending.pop() {
            match piece {
                _ if text.len() > LONGEST_TEXT => return text + "...",
                Piece::Text(written) => text += &written,
                Piece::Value(value) => pending.extend(self.pieces(&value).into_iter().rev()),
            }
        }
        text
    }

    fn pieces(&mut self, value: &Value<'p>) -> Vec<Piece<'p>> {
        let pairs = |table: &Table<'p>| {
            entries_of(table).into_iter().map(|(key, value)| Value::tuple(vec![key, value])).collect()
        };
        let plain = match value {
            Value::Tuple(tuple) => return applied("", tuple.parts.to_vec()),
            Value::Instance(instance) => return self.instance_pieces(instance),
            Value::Array(array) => return array_pieces(array),
            Value::Set(table) => return applied("Set", table.entries().map(Entry::key).cloned().collect()),
            Value::Bag(table) => return applied("Bag", pairs(table)),
            Value::Map(table) => return applied("Map", pairs(table)),
            Value::MutableMap(map) => {
                let default = self.apply(&map.default, Vec::new(), Span::default()).unwrap_or(Value::Unforced);
                let start = Piece::Text("MutableMap.withDefaultValue(() => ".into());
                let mut pieces = vec![start, Piece::Value(default), Piece::Text(")".into())];
                for (key, value) in entries_of(&map.entries.borrow()) {
                    pieces.extend(applied(".updated", vec![key, value]));
                }
                return pieces;
            }
            Value::Unit => "()".into(),
            Value::Boolean(truth) => truth.to_string(),
            Value::Integer(ty, number) => integer_literal(*ty, number),
            Value::Float(number) => floating_literal((*number).into(), "Float", format!("{number:?}f")),
            Value::Double(number) => floating_literal(*number, "Double", format!("{number:?}")),
            Value::Real(number) => {
                let [numerator, denominator] = [number.numer(), number.denom()].map(Value::big_int);
                return applied("Real", vec![numerator, denominator]);
            }
            Value::String(units) => quoted(units, '"'),
            Value::Function(_) => "<function>".into(),
            Value::Null => "null".into(),
            Value::Unknown(_) | Value::Unforced => "???".into(),
        };
        vec![Piece::Text(plain)]
    }

    fn instance_pieces(&self, instance: &Instance<'p>) -> Vec<Piece<'p>> {
        let class = &self.tree[instance.class()];
        if class.kind == ClassKind::Object {
            return vec![Piece::Text(class.name.clone())];
        }
        let mut parts: Vec<Value<'p>> = (0..class.fields.len()).map(|slot| instance.get(slot)).collect();
        for (_, slot) in instance.layout.stored_members() {
            if instance.layout.slots[slot].kind == SlotKind::Variable || !instance.get(slot).is_frozen() {
                parts.push(instance.get(slot));
            }
        }
        applied(&if class.case { class.name.clone() } else { format!("new {}", class.name) }, parts)
    }
}

fn entries_of<'p>(table: &Table<'p>) -> Vec<(Value<'p>, Value<'p>)> {
    table.entries().map(|entry| (entry.key().clone(), entry.value().clone())).collect()
}

/// `name(a, b)`
fn applied<'p>(name: &str, args: Vec<Value<'p>>) -> Vec<Piece<'p>> {
    let mut pieces = vec![Piece::Text(format!("{name}("))];
    for (at, arg) in args.into_iter().enumerate() {
        pieces.extend((at > 0).then(|| Piece::Text(", ".into())));
        pieces.push(Piece::Value(arg));
    }
    pieces.push(Piece::Text(")".into()));
    pieces
}

fn array_pieces<'p>(array: &Array<'p>) -> Vec<Piece<'p>> {
    let Some(rest) = array.rest().filter(|_| array.length > LONGEST_LISTED) else {
        return applied("Array", (0..array.length).map(|index| array.peek(index)).collect());
    };
    let mut pieces = applied(&format!("Array.fill({})", array.length), vec![rest]);
    for index in array.listed_indices() {
        pieces.extend(applied(".updated", vec![Value::int(index as i32), array.peek(index)]));
    }
    pieces
}

fn integer_literal(ty: IntegerType, number: &Integer) -> String {
    match ty {
        IntegerType::BigInt if IntegerType::INT.wrap(number) == *number => format!("BigInt({number})"),
        IntegerType::BigInt => format!("BigInt(\"{number}\")"),
        IntegerType::Char => quoted(&[number.small().unwrap_or_default() as u16], '\''),
        IntegerType::INT => number.to_string(),
        IntegerType::LONG => format!("{number}L"),
        IntegerType::Bits { width: 16, signed: true } => format!("({number}: Short)"),
        IntegerType::Bits { width: 8, signed: true } => format!("({number}: Byte)"),
        IntegerType::Bits { width, signed } => format!("({number}: {}Int{width})", if signed { "" } else { "U" }),
    }
}

fn floating_literal(number: f64, class: &str, finite: String) -> String {
    match number {
        f64::INFINITY => format!("{class}.PositiveInfinity"),
        f64::NEG_INFINITY => format!("{class}.NegativeInfinity"),
        _ if number.is_nan() => format!("{class}.NaN"),
        _ => finite,
    }
}

fn quoted(units: &[u16], quote: char) -> String {
    let mut text = String::from(quote);
    for &unit in units {
        match char::from_u32(unit.into()) {
            Some(special) if special == quote || special == '\\' => text.extend(['\\', special]),
            Some('\n') => text += "\\n",
            Some('\r') => text += "\\r",
            Some(plain @ ' '..='~') => text.push(plain),
            _ => write!(text, "\\u{unit:04x}").unwrap_or_default(),
        }
    }
    text.push(quote);
    text
}
