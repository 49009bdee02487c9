//! Writes the core's values as Scala expressions, so that a counterexample can be pasted back into the program.

use ferritic_desugar::is_mutable_map;
use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{BitsType, Float, FloatType, Literal, Program, Side, Type};
use num_bigint::BigInt;

/// A longer array is written as `Array.fill` with its few other elements.
const LONGEST_LISTED: u32 = 32;

/// The library's name for the field in which a collection has its list, set or map.
const HELD_ELEMENTS: &str = "heldElements";

/// The type only helps: it tells how many parameters a function has. A type variable is taken to be `BigInt`.
pub fn scala_value(program: &Program, value: &Value, ty: &Type) -> String {
    let parts: Vec<Type> = match (ty.unrefined(), value) {
        (Type::Data(data), Value::Data(id, constructor, _)) if data.id == *id => {
            program.fields(data, *constructor).unwrap_or_default().into_iter().map(|field| field.ty).collect()
        }
        (Type::Data(_), _) => Vec::new(),
        _ => ty.paired_parts(ty).unwrap_or_default().into_iter().map(|(part, _)| part.clone()).collect(),
    };
    let part = |at: usize, value: &Value| scala_value(program, value, parts.get(at).unwrap_or(&Type::Top));
    let each = |values: &[Value]| list(values.iter().enumerate().map(|(at, value)| part(at, value)));
    match value {
        Value::Literal(literal) => scala_literal(literal),
        Value::Tuple(components) => match &components[..] {
            // A `MutableMap` is its entries and its default; no Scala tuple is told from one by its value alone.
            [Value::Map(entries), default] if is_mutable_map(ty) => {
                let entry_types = parts[0].paired_parts(&parts[0]).unwrap_or_default();
                let updates = entries.iter().map(|(key, value)| {
                    format!(".updated({}, {})", scala_value(program, key, entry_types[0].0), part(1, value))
                });
                format!("MutableMap.withDefaultValue(() => {}){}", part(1, default), updates.collect::<String>())
            }
            _ => format!("({})", each(components)),
        },
        Value::Inject(side, value) => {
            format!("{}({})", if *side == Side::Left { "Left" } else { "Right" }, part(*side as usize, value))
        }
        Value::Data(id, constructor, fields) => match &program.data(*id).constructors[*constructor] {
            constructor if constructor.singleton => constructor.name.to_string(),
            _ if let Some(elements) = list_elements(program, value) => {
                format!("List({})", list(elements.into_iter().map(|element| part(0, element))))
            }
            // Scala's other collections keep their elements in their first field.
            constructor if constructor.fields.first().is_some_and(|first| &*first.var.name == HELD_ELEMENTS) => {
                let held = part(0, &fields[0]);
                let elements = held.find('(').map_or("()", |start| &held[start..]);
                format!("{}{elements}", constructor.name)
            }
            constructor => format!("{}({})", constructor.name, each(fields)),
        },
        Value::Set(elements) => format!("Set({})", list(elements.iter().map(|element| part(0, element)))),
        Value::Bag(entries) => format!(
            "Bag({})",
            list(entries.iter().map(|(key, count)| format!("({}, {})", part(0, key), big_int(count))))
        ),
        Value::Map(entries) => format!(
            "Map({})",
            list(entries.iter().map(|(key, value)| format!("({}, {})", part(0, key), part(1, value))))
        ),
        Value::Array(array) => scala_array(array, &|element| part(0, element)),
        Value::Abstract(number) => format!("BigInt({number})"),
        Value::Table(table) => {
            scala_function(table, table.rows.first().map_or(parts.len().saturating_sub(1), |row| row.0.len()), &part)
        }
        Value::Closure(_) => "<function>".into(),
    }
}

/// The elements of a list whose cells are named `::`.
fn list_elements<'v>(program: &Program, mut value: &'v Value) -> Option<Vec<&'v Value>> {
    let mut elements = Vec::new();
    while let Value::Data(id, constructor, fields) = value {
        match (&*program.data(*id).constructors[*constructor].name, &fields[..]) {
            ("::", [first, rest]) => {
                elements.push(first);
                value = rest;
            }
            ("Nil", []) if !elements.is_empty() => return Some(elements),
            _ => break,
        }
    }
    None
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn big_int(number: &BigInt) -> String {
    if BitsType::INT.holds(number) { format!("BigInt({number})") } else { format!("BigInt(\"{number}\")") }
}

fn escaped(unit: u16, quote: char) -> String {
    match char::from_u32(unit.into()) {
        Some(special) if special == quote || special == '\\' => format!("\\{special}"),
        Some('\n') => "\\n".into(),
        Some('\r') => "\\r".into(),
        Some(plain @ ' '..='~') => plain.into(),
        _ => format!("\\u{unit:04x}"),
    }
}

fn scala_literal(literal: &Literal) -> String {
    match literal {
        Literal::Unit => "()".into(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(number) => big_int(number),
        Literal::Bits(BitsType::CHAR, code) => format!("'{}'", escaped(code.try_into().unwrap_or_default(), '\'')),
        Literal::Bits(BitsType::INT, number) => number.to_string(),
        Literal::Bits(BitsType { width: 64, signed: true }, number) => format!("{number}L"),
        Literal::Bits(BitsType { width: 16, signed: true }, number) => format!("({number}: Short)"),
        Literal::Bits(BitsType { width: 8, signed: true }, number) => format!("({number}: Byte)"),
        Literal::Bits(BitsType { width, signed }, number) => {
            format!("({number}: {}Int{width})", if *signed { "" } else { "U" })
        }
        Literal::Float(number) => scala_float(*number),
        Literal::Real(number) => format!("Real({}, {})", big_int(number.numer()), big_int(number.denom())),
        Literal::String(units) => format!("\"{}\"", units.iter().map(|unit| escaped(*unit, '"')).collect::<String>()),
    }
}

fn scala_float(number: Float) -> String {
    let (class, suffix) = if number.ty() == FloatType::F32 { ("Float", "f") } else { ("Double", "") };
    match number.value() {
        f64::INFINITY => format!("{class}.PositiveInfinity"),
        f64::NEG_INFINITY => format!("{class}.NegativeInfinity"),
        value if value.is_nan() => format!("{class}.NaN"),
        _ => format!("{number}{suffix}"),
    }
}

fn scala_array(array: &ArrayValue, element: &dyn Fn(&Value) -> String) -> String {
    match &array.rest {
        Some(rest) if array.length > LONGEST_LISTED => {
            let updates =
                array.entries.range(..array.length).map(|(at, value)| format!(".updated({at}, {})", element(value)));
            format!("Array.fill({})({}){}", array.length, element(rest), updates.collect::<String>())
        }
        _ => format!("Array({})", list((0..array.length).filter_map(|at| array.get(at)).map(element))),
    }
}

/// `part` writes an argument, by its position, or the result, which comes after them.
fn scala_function(table: &Table, arity: usize, part: &dyn Fn(usize, &Value) -> String) -> String {
    let name = |at: usize| if arity == 1 { "x".into() } else { format!("x{}", at + 1) };
    let otherwise = table.otherwise.as_ref().map_or("???".into(), |value| part(arity, value));
    let body = table.rows.iter().rev().fold(otherwise, |otherwise, (args, result)| {
        let tests: Vec<String> =
            args.iter().enumerate().map(|(at, arg)| format!("{} == {}", name(at), part(at, arg))).collect();
        let result = part(arity, result);
        if tests.is_empty() || result == otherwise {
            result
        } else {
            format!("if ({}) {result} else {otherwise}", tests.join(" && "))
        }
    });
    format!("(({}) => {body})", list((0..arity).map(name)))
}
