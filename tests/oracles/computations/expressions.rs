//! Expressions and patterns of a given type.

use super::language::{Case, Expr, Pattern, Type};
use super::samples::samples;
use super::{Generator, is_mutable};

impl Generator<'_> {
    pub(super) fn expr(&mut self, ty: Type, depth: u32) -> Expr {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf(ty) };
        match self.random.u8(..100) {
            0..10 => self.leaf(ty),
            10..20 => {
                let [condition, then, otherwise] = [Type::Boolean, ty, ty].map(|ty| Box::new(self.expr(ty, inner)));
                Expr::If(condition, then, otherwise)
            }
            20..27 => self.matching(ty, inner),
            27..35 if !self.pure => self.block(ty, inner),
            35..55 if let Some(call) = self.call(ty, inner) => call,
            _ if is_mutable(ty) && self.chance(50) => self.leaf(ty),
            _ => self.operation(ty, inner),
        }
    }

    pub(super) fn leaf(&mut self, ty: Type) -> Expr {
        let mut reads = Vec::new();
        for (variable, at) in self.scope.iter().zip(std::iter::repeat_with(|| self.random.i32(0..2))) {
            match (variable.ty, ty) {
                (own, _) if own == ty => reads.push(variable.read()),
                (Type::Cell, Type::Int) => reads.push(variable.read().field("n")),
                (Type::Pair, Type::Cell) => reads.push(variable.read().field(["first", "second"][at as usize])),
                (Type::Array, Type::Int) | (Type::Cells, Type::Cell) => {
                    reads.push(variable.read().index(Expr::int(at)))
                }
                _ => {}
            }
        }
        match ty {
            _ if !reads.is_empty() && self.chance(75) => self.pick(&reads),
            Type::Array | Type::Cells | Type::Function => self.operation(ty, 0),
            Type::Int | Type::Long | Type::BigInt if self.chance(70) => {
                Expr::Number(ty, self.random.i32(-4..40).into())
            }
            _ => self.pick(&samples(ty)),
        }
    }

    fn call(&mut self, ty: Type, depth: u32) -> Option<Expr> {
        let functions = self.program.functions.iter().enumerate();
        let usable = functions.filter(|(_, function)| {
            function.result == ty && !(self.pure && function.params.iter().any(|param| is_mutable(param.ty)))
        });
        let (index, callee) =
            self.random.choice(usable.map(|(index, function)| (index, function.clone())).collect::<Vec<_>>())?;
        let mut args: Vec<(usize, Expr)> =
            callee.params.iter().map(|param| self.expr(param.ty, depth)).enumerate().collect();
        if callee.has_measure && self.chance(95) {
            args[0].1 = args[0].1.clone().binary("&", Expr::int(3));
        }
        if self.chance(20) {
            self.random.shuffle(&mut args);
        }
        Some(Expr::Call(index, args))
    }

    fn operation(&mut self, ty: Type, depth: u32) -> Expr {
        let mut build = |class, types: &[Type]| {
            self.scoped(|generator| {
                // The verifier refuses a `return` among repeated arguments.
                generator.returns.take_if(|_| class == "Array");
                Expr::Build(class, types.iter().map(|&ty| generator.expr(ty, depth)).collect())
            })
        };
        match ty {
            Type::Cell => build("Cell", &[Type::Int]),
            Type::Pair => build("Pair", &[Type::Cell; 2]),
            Type::Array => build("Array", &[Type::Int; 2]),
            Type::Cells => build("Array", &[Type::Cell; 2]),
            Type::Tree => build("Node", &[Type::Tree, Type::Int, Type::Tree]),
            Type::Shape => Expr::Build(self.pick(&["Disc", "Ring", "Square"]), vec![self.expr(Type::Int, depth)]),
            Type::Function => self.scoped(|generator| {
                if generator.chance(85) {
                    generator.scope.retain(|variable| !variable.mutable && !is_mutable(variable.ty));
                }
                let param = generator.declare(Type::Int, false);
                Expr::Lambda(param.name, Box::new(generator.purely(Type::Int, depth + 1)))
            }),
            Type::Boolean => self.condition(depth),
            Type::Int
                if self.chance(40)
                    && let Some(read) = self.int_from_object(depth) =>
            {
                read
            }
            Type::Int | Type::Long | Type::BigInt if self.chance(85) => self.arithmetic(ty, depth),
            _ => {
                let from = self.type_where(|from| from <= Type::Long && (ty != Type::BigInt || from >= Type::Int));
                self.expr(from, depth).to(ty)
            }
        }
    }

    fn int_from_object(&mut self, depth: u32) -> Option<Expr> {
        if self.parent.is_some() {
            return Some(Expr::SuperArea(Box::new(self.expr(Type::Int, depth))));
        }
        let ty = self.type_where(|_| true);
        let mut operand = |ty| Box::new(self.expr(ty, depth));
        match ty {
            Type::Cell => Some(operand(ty).field("n")),
            Type::Array => Some(operand(ty).index(operand(Type::Int).binary("&", Expr::int(1)))),
            Type::Function => Some(Expr::Apply(operand(ty), operand(Type::Int))),
            Type::Shape => Some(Expr::Area(operand(ty), operand(Type::Int))),
            _ => None,
        }
    }

    /// Two numbers whose operators work in `ty`. One may be narrower.
    fn operands(&mut self, ty: Type, depth: u32) -> [Expr; 2] {
        let narrower = self.type_where(|other| other <= ty && (ty != Type::BigInt || other >= Type::Int));
        let other = if ty == Type::Int { self.type_where(|other| other <= ty) } else { ty };
        let types = if self.chance(50) { [narrower, other] } else { [other, narrower] };
        // scalac 2.11 can fail to convert the left operand to `BigInt` when the right one is compound.
        let right_depth = if ty == Type::BigInt && types[0] != ty { 0 } else { depth };
        [self.expr(types[0], depth), self.expr(types[1], right_depth)]
    }

    fn arithmetic(&mut self, ty: Type, depth: u32) -> Expr {
        let own: &[&str] = if ty == Type::BigInt { &["mod"] } else { &["&", "|", "^", "<<", ">>", ">>>", "~"] };
        let operator = self.pick(&[&["+", "+", "-", "-", "*", "/", "%", "negate"], own].concat());
        let small = |generator: &mut Self, ty| Expr::Number(ty, generator.pick(&[1, 2, 3, 7, 31, 33, -1, -2]).into());
        match operator {
            "negate" | "~" => Expr::Unary(if operator == "~" { "~" } else { "-" }, Box::new(self.expr(ty, depth))),
            // The solver is slow on products and quotients of unknowns, and most divisors may be zero.
            "*" | "/" | "%" | "mod" if self.chance(85) => self.expr(ty, depth).binary(operator, small(self, ty)),
            "mod" => self.expr(ty, depth).binary(operator, self.expr(ty, depth)),
            "<<" | ">>" | ">>>" => {
                let (shifted, count) = (
                    if ty == Type::Int { self.type_where(|other| other <= ty) } else { ty },
                    self.type_where(|other| other <= ty),
                );
                let count = if self.chance(50) { small(self, Type::Int) } else { self.expr(count, depth) };
                self.expr(shifted, depth).binary(operator, count)
            }
            _ => {
                let [left, right] = self.operands(ty, depth);
                left.binary(operator, right)
            }
        }
    }

    fn condition(&mut self, depth: u32) -> Expr {
        let ty = self.type_where(|ty| ty <= Type::Pair || ty == Type::Shape);
        let operator = match ty {
            Type::Boolean if self.chance(20) => return Expr::Unary("!", Box::new(self.expr(ty, depth))),
            Type::Boolean => self.pick(&["&&", "||", "&&", "||", "&", "|", "^", "==", "!="]),
            _ if Type::NUMBERS.contains(&ty) => {
                let [left, right] = self.operands(ty.max(Type::Int), depth);
                return left.binary(self.pick(&["<", "<=", ">", ">=", "==", "!="]), right);
            }
            _ => self.pick(&["==", "!="]),
        };
        self.expr(ty, depth).binary(operator, self.expr(ty, depth))
    }

    fn matching(&mut self, ty: Type, depth: u32) -> Expr {
        let subject =
            self.type_where(|ty| matches!(ty, Type::Int | Type::Tree | Type::Cell | Type::Pair | Type::Shape));
        // A variable keeps the declared type, which a constructor would narrow.
        let value = self.expr(subject, depth);
        self.scoped(|generator| {
            let variable = generator.declare(subject, false);
            let count = generator.random.usize(1..4);
            let cases = (1..=count).map(|number| {
                let catches_all = number == count && generator.chance(95);
                generator.scoped(|generator| {
                    let pattern = if catches_all { Pattern::Wildcard } else { generator.pattern(subject, 2, true) };
                    let guard = (!catches_all && generator.chance(35)).then(|| generator.purely(Type::Boolean, 1));
                    Case { pattern, guard, body: generator.expr(ty, depth) }
                })
            });
            let matched = Expr::Match(Box::new(variable.read()), cases.collect());
            Expr::Block(vec![super::language::Statement::Define { variable, value }], Box::new(matched))
        })
    }

    fn pattern(&mut self, ty: Type, depth: u32, binds: bool) -> Pattern {
        if depth == 0 || depth == 1 && self.chance(50) {
            return if binds {
                Pattern::Bind(self.declare(ty, false).name, Box::new(Pattern::Wildcard))
            } else {
                Pattern::Wildcard
            };
        }
        if self.chance(15) {
            let [first, second] = [(); 2].map(|()| Box::new(self.pattern(ty, 2, false)));
            return Pattern::Either(first, second);
        }
        let (class, fields): (_, &[Type]) = match ty {
            Type::Int => return Pattern::Int(self.random.i32(-1..4)),
            Type::Cell => ("Cell", &[Type::Int]),
            Type::Pair => ("Pair", &[Type::Cell, Type::Cell]),
            Type::Shape => (self.pick(&["Disc", "Ring", "Square"]), &[Type::Int]),
            _ => {
                self.pick(&[("Empty", &[][..]), ("Leaf", &[Type::Int]), ("Node", &[Type::Tree, Type::Int, Type::Tree])])
            }
        };
        Pattern::Built(class, fields.iter().map(|&ty| self.pattern(ty, depth - 1, binds)).collect())
    }
}
