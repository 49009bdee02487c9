//! Generates functions that compute with numbers, trees and cells, over a fixed set of classes.
//!
//! Each program draws on a few of these, so that they meet each other often.

mod expressions;
pub mod language;
pub mod printer;
pub mod samples;
mod statements;

use fastrand::Rng;

use language::{Case, Expr, Function, Pattern, Program, SHAPES, Type, Variable};

/// The last function is the program's subject. It takes and gives values that have literals.
pub fn program(random: &mut Rng, may_diverge: bool) -> Program {
    let mut types = vec![Type::Int, Type::Int, Type::Boolean];
    let features: [(&[Type], u8); 7] = [
        (&[Type::Byte, Type::Short, Type::Char, Type::Long], 40),
        (&[Type::BigInt], 25),
        (&[Type::Tree], 25),
        (&[Type::Function], 15),
        (&[Type::Shape], 15),
        (&[Type::Cell, Type::Cell, Type::Pair], 35),
        (&[Type::Array], 15),
    ];
    types.extend(features.iter().filter(|(_, percent)| random.u8(..100) < *percent).flat_map(|(added, _)| *added));
    if types.contains(&Type::Cell) && random.u8(..4) == 0 {
        types.push(Type::Cells);
    }
    let shares_state = [Type::Cell, Type::Array, Type::Function].iter().any(|ty| types.contains(ty));
    let program = Program { shares_state, ..Program::default() };
    let mut generator =
        Generator { random, types, program, scope: Vec::new(), names: 0, pure: true, returns: None, parent: None };
    generator.hierarchy();
    for _ in 0..generator.random.usize(..3) {
        let helper = if generator.chance(30) { generator.recursive(may_diverge) } else { generator.helper() };
        generator.program.functions.push(helper);
    }
    let subject = generator.subject();
    generator.program.functions.push(subject);
    generator.program
}

struct Generator<'r> {
    random: &'r mut Rng,
    /// The types that this program uses; one that is listed twice is twice as likely.
    types: Vec<Type>,
    program: Program,
    scope: Vec<Variable>,
    names: usize,
    /// No assignment, and no call that might make one.
    pure: bool,
    /// The type of a `return`, where one may stand.
    returns: Option<Type>,
    /// The class that `super` means.
    parent: Option<&'static str>,
}

fn is_mutable(ty: Type) -> bool {
    matches!(ty, Type::Cell | Type::Pair | Type::Array | Type::Cells)
}

impl Generator<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    /// One of the program's types that passes the test, as `Int` must.
    fn type_where(&mut self, test: impl Fn(Type) -> bool) -> Type {
        let allowed: Vec<Type> = self.types.iter().copied().filter(|&ty| test(ty)).collect();
        self.pick(&allowed)
    }

    fn declare(&mut self, ty: Type, mutable: bool) -> Variable {
        self.names += 1;
        self.scope.push(Variable { name: format!("v{}", self.names), ty, mutable });
        self.scope[self.scope.len() - 1].clone()
    }

    fn scoped<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.scope.clone(), self.pure, self.returns);
        let generated = generate(self);
        (self.scope, self.pure, self.returns) = outer;
        generated
    }

    fn purely(&mut self, ty: Type, depth: u32) -> Expr {
        self.scoped(|generator| {
            (generator.pure, generator.returns) = (true, None);
            generator.expr(ty, depth)
        })
    }

    fn hierarchy(&mut self) {
        if !self.types.contains(&Type::Shape) {
            return;
        }
        let all = std::mem::replace(&mut self.types, vec![Type::Int, Type::Boolean]);
        for (class, parent) in SHAPES {
            let is_abstract = SHAPES.iter().any(|(_, parent)| *parent == Some(class));
            let names = if is_abstract { &["k"][..] } else { &["k", "size"] };
            self.scope =
                names.iter().map(|name| Variable { name: name.to_string(), ty: Type::Int, mutable: false }).collect();
            self.parent = parent;
            let area = (parent.is_none() || self.chance(60)).then(|| self.expr(Type::Int, 2));
            self.program.areas.push(area);
        }
        (self.types, self.parent) = (all, None);
    }

    /// A function with no body yet, whose parameters are the scope.
    fn begin(&mut self, types: Vec<Type>, result: Type) -> Function {
        self.scope.clear();
        (self.pure, self.returns) = (false, Some(result));
        let params = types.into_iter().map(|ty| self.declare(ty, false)).collect();
        let name = format!("f{}", self.program.functions.len());
        Function {
            name,
            params,
            result,
            precondition: None,
            has_measure: false,
            body: Expr::int(0),
            postcondition: None,
        }
    }

    fn helper(&mut self) -> Function {
        let types = (0..self.random.usize(1..4)).map(|_| self.type_where(|_| true)).collect();
        let result = self.type_where(|_| true);
        let function = self.begin(types, result);
        let precondition = self.chance(15).then(|| self.purely(Type::Boolean, 1));
        Function { precondition, body: self.block(result, 2), ..function }
    }

    /// Recurses on a counter, or on the children of a tree.
    fn recursive(&mut self, may_diverge: bool) -> Function {
        let on_tree = self.types.contains(&Type::Tree) && self.chance(60);
        let (other, result) = (self.type_where(|_| true), self.type_where(|ty| ty != Type::Function));
        let function = self.begin(vec![if on_tree { Type::Tree } else { Type::Int }, other], result);
        let (first, base) = (function.params[0].read(), self.expr(result, 1));
        let smaller = match on_tree {
            true => self.declare(Type::Tree, false).read(),
            false if may_diverge && self.chance(15) => {
                first.clone().binary("-", self.purely(Type::Int, 0).binary("&", Expr::int(1)))
            }
            false => first.clone().binary("-", Expr::int(1)),
        };
        let call = Expr::Call(self.program.functions.len(), vec![(0, smaller.clone()), (1, self.expr(other, 1))]);
        let before = self.statements(1, 0..2);
        let named = language::Statement::Define { variable: self.declare(result, false), value: call };
        let step = Expr::Block([before, vec![named]].concat(), Box::new(self.expr(result, 2)));
        if let Expr::Variable(child) = smaller {
            let mut parts = vec![Pattern::Wildcard; 3];
            parts[2 * self.random.usize(..2)] = Pattern::Bind(child, Box::new(Pattern::Wildcard));
            let cases = [(Pattern::Built("Node", parts), step), (Pattern::Wildcard, base)];
            let cases = cases.map(|(pattern, body)| Case { pattern, guard: None, body });
            return Function { body: Expr::Match(Box::new(first), cases.into()), ..function };
        }
        let in_range = first.clone().binary(">=", Expr::int(0)).binary("&&", first.clone().binary("<=", Expr::int(3)));
        let body = Expr::If(Box::new(first.binary("==", Expr::int(0))), Box::new(base), Box::new(step));
        Function { precondition: Some(in_range), has_measure: true, body, ..function }
    }

    fn subject(&mut self) -> Function {
        let types = (0..self.random.usize(1..3))
            .map(|_| self.type_where(|ty| !is_mutable(ty) && ty != Type::Function))
            .collect();
        let sums_state = self.program.shares_state || self.chance(30);
        let result = if sums_state { Type::Long } else { self.type_where(|ty| ty <= Type::Boolean) };
        let function = self.begin(types, result);
        let statements = self.statements(2, if sums_state { 3..8 } else { 0..4 });
        let last = if sums_state { self.checksum() } else { self.expr(result, 3) };
        Function { body: Expr::Block(statements, Box::new(last)), ..function }
    }

    /// Depends on every `Int` that the variables in scope can reach, and cannot overflow.
    fn checksum(&mut self) -> Expr {
        let elements = |array: Expr| [0, 1].map(|at| array.clone().index(Expr::int(at)));
        let parts = self.scope.iter().flat_map(|variable| match (variable.ty, variable.read()) {
            (Type::Byte | Type::Short | Type::Char | Type::Int | Type::Long, number) => vec![number],
            (Type::Cell, cell) => vec![cell.field("n")],
            (Type::Pair, pair) => ["first", "second"].map(|name| pair.clone().field(name).field("n")).into(),
            (Type::Array, array) => elements(array).into(),
            (Type::Cells, cells) => elements(cells).map(|cell| cell.field("n")).into(),
            (Type::Function, function) => vec![Expr::Apply(Box::new(function), Box::new(Expr::int(1)))],
            _ => Vec::new(),
        });
        let shifted =
            parts.zip((0..).step_by(3)).map(|(part, by)| part.to(Type::Long).binary("<<", Expr::int(by % 32)));
        shifted.fold(Expr::Number(Type::Long, 0.into()), |sum, part| sum.binary("^", part))
    }
}
