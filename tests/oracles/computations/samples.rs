//! Arguments: a few telling ones for each type.

use super::language::{Expr, Type, Variable};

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
