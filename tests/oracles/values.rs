//! Arguments: a few telling ones for each type, and those that a counterexample spells.

use num_bigint::BigInt;

use crate::language::{Expr, Type, Variable};

const CLASSES: [&str; 9] = ["Empty", "Leaf", "Node", "Cell", "Pair", "Array", "Disc", "Ring", "Square"];

pub fn samples(ty: Type) -> Vec<Expr> {
    let build = |class, parts: &[i32]| Expr::Build(class, parts.iter().copied().map(Expr::int).collect());
    let (empty, cell) = (|| build("Empty", &[]), |n| build("Cell", &[n]));
    let node = |left, label, right| Expr::Build("Node", vec![left, Expr::int(label), right]);
    match ty {
        Type::Boolean => vec![Expr::Boolean(false), Expr::Boolean(true)],
        Type::Tree => {
            let small = || node(build("Leaf", &[1]), 0, empty());
            vec![empty(), build("Leaf", &[0]), build("Leaf", &[-1]), small(), node(empty(), 2, small())]
        }
        Type::Cell => vec![cell(0), cell(-2), cell(i32::MAX)],
        Type::Pair => vec![Expr::Build("Pair", vec![cell(0), cell(1)]), Expr::Build("Pair", vec![cell(3), cell(-1)])],
        Type::Array => vec![build("Array", &[1]), build("Array", &[2, -1]), build("Array", &[0, 3, 1])],
        Type::Cells => vec![Expr::Build("Array", vec![cell(1)]), Expr::Build("Array", vec![cell(2), cell(-1)])],
        Type::Shape => vec![build("Disc", &[1]), build("Ring", &[-2]), build("Square", &[0])],
        Type::Function => vec![Expr::Lambda("x".to_string(), Box::new(Expr::Variable("x".to_string())))],
        number => {
            let (least, greatest) = number.range().unwrap_or((i64::MIN, i64::MAX));
            let mut values = vec![least, -1, 0, 1, 2, 3, greatest];
            values.retain(|&value| value >= least);
            values.dedup();
            values.into_iter().map(|value| Expr::Number(number, value.into())).collect()
        }
    }
}

/// Every choice of samples for the parameters.
pub fn argument_lists(params: &[Variable]) -> Vec<Vec<Expr>> {
    params.iter().fold(vec![Vec::new()], |lists, param| {
        let extended = |sample: Expr| lists.iter().map(move |list| [&list[..], std::slice::from_ref(&sample)].concat());
        samples(param.ty).into_iter().flat_map(extended).collect()
    })
}

/// `None` for what this language has no literal for, such as a function or a very long array.
pub fn parse(text: &str) -> Option<Expr> {
    let mut rest = text;
    value(&mut rest).filter(|_| rest.is_empty())
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn word<'t>(rest: &mut &'t str) -> &'t str {
    let end =
        rest.find(|character: char| !character.is_alphanumeric() && !"-.".contains(character)).unwrap_or(rest.len());
    let (word, after) = rest.split_at(end);
    *rest = after;
    word
}

fn value(rest: &mut &str) -> Option<Expr> {
    if eat(rest, "'") {
        let code = if eat(rest, "\\u") {
            u32::from_str_radix(word(rest), 16).ok()?
        } else {
            let (escaped, character) = (eat(rest, "\\"), rest.chars().next()?);
            *rest = &rest[character.len_utf8()..];
            [('n', '\n'), ('r', '\r')]
                .iter()
                .find(|(letter, _)| escaped && *letter == character)
                .map_or(character, |pair| pair.1)
                .into()
        };
        return eat(rest, "'").then(|| Expr::Number(Type::Char, code.into()));
    }
    for (before, after, ty) in [
        ("BigInt(\"", "\")", Type::BigInt),
        ("BigInt(", ")", Type::BigInt),
        ("(", ": Byte)", Type::Byte),
        ("(", ": Short)", Type::Short),
    ] {
        let mut trial = *rest;
        if let (true, Ok(number), true) =
            (eat(&mut trial, before), word(&mut trial).parse::<BigInt>(), eat(&mut trial, after))
        {
            *rest = trial;
            return Some(Expr::Number(ty, number));
        }
    }
    let name = word(rest);
    let Some(class) = CLASSES.into_iter().find(|class| name.rsplit('.').next() == Some(class)) else {
        let long = || Some(Expr::Number(Type::Long, name.strip_suffix('L')?.parse().ok()?));
        return name.parse().map(Expr::Boolean).ok().or(name.parse().map(Expr::int).ok()).or_else(long);
    };
    let mut parts = Vec::new();
    if eat(rest, "(") {
        while !eat(rest, ")") {
            parts.push(value(rest)?);
            eat(rest, ", ");
        }
    }
    Some(Expr::Build(class, parts))
}
