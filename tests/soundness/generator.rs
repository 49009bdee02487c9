//! Random core programs, as text.

use fastrand::Rng;

const PRELUDE: &str = "\
type List[X] = case Nil case Cons(head: X, tail: List[X])
type Stream = Rec(a => (Int, () -> a))
type Pos = case Pos(n: Int) invariant positive
def positive(p: bare Pos): Bool = p.Pos.n > 0
def identity[X](x: X): X = x
def first[X](l: List[X]) requires l is Cons: X = l.Cons.head
fix[n] { def from(k: Int): Stream at (n) = fold[Stream at (n)]((k, fun () => inst(from, pred(n))(k + 1))) }
";

/// A type without its refinements and indices.
#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Int,
    Bool,
    Function(Box<Shape>),
    Pair,
    Sum,
    List,
    Pos,
    Stream,
}

struct Generator {
    random: Rng,
    scope: Vec<(String, Shape)>,
    names: usize,
    /// The recursive functions that enclose the term, each with its parameter.
    recursive: Vec<(String, String)>,
}

/// Defines `main(a: Int, b: Nat)`, which gives an integer.
pub fn program(seed: u64) -> String {
    let scope = vec![("a".into(), Shape::Int), ("b".into(), Shape::Int)];
    let mut generator = Generator { random: Rng::with_seed(seed), scope, names: 0, recursive: Vec::new() };
    let depth = generator.random.u32(2..5);
    format!(
        "{PRELUDE}def main(a: Int, b: Nat): {} =\n  {}\n",
        generator.ty(&Shape::Int),
        generator.term(&Shape::Int, depth)
    )
}

impl Generator {
    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(0..chances) == 0
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// Gives a new variable, and what `inside` makes with it in scope.
    fn binding<T>(&mut self, shape: &Shape, inside: impl FnOnce(&mut Self, &str) -> T) -> (String, T) {
        let name = self.fresh();
        self.scope.push((name.clone(), shape.clone()));
        let made = inside(self, &name);
        self.scope.pop();
        (name, made)
    }

    fn shape(&mut self) -> Shape {
        match self.random.u32(0..12) {
            0 => Shape::Bool,
            1 | 2 => Shape::Function(Shape::Int.into()),
            3 => Shape::Function(self.shape().into()),
            4 => Shape::Pair,
            5 => Shape::Sum,
            6 => Shape::List,
            7 => Shape::Pos,
            8 => Shape::Stream,
            _ => Shape::Int,
        }
    }

    fn index(&mut self) -> &'static str {
        self.pick(&["0", "1", "1", "2", "b", "b + 1"])
    }

    fn ty(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::Int if self.one_in(6) => "Nat".into(),
            Shape::Int if self.one_in(5) => {
                let (bound, relation) = (self.term(&Shape::Int, 0), self.pick(&["!=", "!=", ">=", "<=", ">"]));
                let name = self.fresh();
                format!("{{{name}: Int | {name} {relation} {bound}}}")
            }
            Shape::Int => "Int".into(),
            Shape::Bool => "Bool".into(),
            Shape::Function(result) => {
                let (domain, (name, result)) =
                    (self.ty(&Shape::Int), self.binding(&Shape::Int, |this, _| this.ty(result)));
                format!("(({name}: {domain}) -> {result})")
            }
            Shape::Pair => {
                let (first, (name, second)) =
                    (self.ty(&Shape::Int), self.binding(&Shape::Int, |this, _| this.ty(&Shape::Int)));
                format!("({name}: {first}, {second})")
            }
            Shape::Sum => format!("({} + Bool)", self.ty(&Shape::Int)),
            Shape::List => format!("List[{}]", self.ty(&Shape::Int)),
            Shape::Pos => self.pick(&["Pos", "bare Pos"]).into(),
            Shape::Stream if self.one_in(5) => "Stream".into(),
            Shape::Stream => format!("Stream at ({})", self.index()),
        }
    }

    fn term(&mut self, shape: &Shape, depth: u32) -> String {
        // Now and then even the shape is wrong.
        let shape = &if self.one_in(300) { self.shape() } else { shape.clone() };
        let known: Vec<String> =
            self.scope.iter().filter(|(_, other)| other == shape).map(|(name, _)| name.clone()).collect();
        if !known.is_empty() && self.random.u32(0..depth * 2 + 3) < 2 {
            // The newest variables are the interesting ones.
            return known[self.random.usize(..known.len()).max(self.random.usize(..known.len()))].clone();
        }
        let text = match depth.checked_sub(1) {
            Some(depth) if self.one_in(2) => self.general(shape, depth),
            _ => self.particular(shape, depth.saturating_sub(1), depth == 0),
        };
        format!("({text})")
    }

    /// The forms that give a value of any shape.
    fn general(&mut self, shape: &Shape, depth: u32) -> String {
        match self.random.u32(0..13) {
            0 | 1 => format!(
                "if {} then {} else {}",
                self.term(&Shape::Bool, depth),
                self.term(shape, depth),
                self.term(shape, depth)
            ),
            2 => format!(
                "if {} then {} else err[{}]",
                self.term(&Shape::Bool, depth),
                self.term(shape, depth),
                self.ty(shape)
            ),
            3..=6 => {
                let bound = self.shape();
                let annotation = if self.one_in(2) { format!(": {}", self.ty(&bound)) } else { String::new() };
                let (value, (name, body)) =
                    (self.term(&bound, depth), self.binding(&bound, |this, _| this.term(shape, depth)));
                format!("let {name}{annotation} = {value} in {body}")
            }
            7 | 8 => format!(
                "{}({})",
                self.term(&Shape::Function(shape.clone().into()), depth),
                self.term(&Shape::Int, depth)
            ),
            9 => format!("identity[{}]({})", self.ty(shape), self.term(shape, depth)),
            10 => {
                let [(left, first), (right, second)] =
                    [Shape::Int, Shape::Bool].map(|side| self.binding(&side, |this, _| this.term(shape, depth)));
                format!("either_match({}, {left} => {first}, {right} => {second})", self.term(&Shape::Sum, depth))
            }
            11 => {
                let (name, above) = self.binding(&Shape::Int, |this, _| this.term(shape, depth));
                format!("match({}, {}, {name} => {above})", self.natural(), self.term(shape, depth))
            }
            _ => {
                let (number, motive) = self.binding(&Shape::Int, |this, _| this.ty(shape));
                let (previous, (before, (value, step))) = (
                    self.fresh(),
                    self.binding(&Shape::Int, |this, _| this.binding(shape, |this, _| this.term(shape, depth))),
                );
                let (on, zero) = (self.natural(), self.term(shape, depth));
                format!(
                    "rec[{number} => {motive}]({on}, {zero}, ({before}, {previous}) => let {value} = {previous}() in {step})"
                )
            }
        }
    }

    fn natural(&mut self) -> String {
        if self.one_in(5) { self.term(&Shape::Int, 0) } else { self.index().into() }
    }

    fn particular(&mut self, shape: &Shape, depth: u32, is_leaf: bool) -> String {
        let int = |this: &mut Self| this.term(&Shape::Int, depth);
        match shape {
            Shape::Int if is_leaf => self.random.i32(-1..4).to_string(),
            Shape::Int => self.integer(depth),
            Shape::Bool if is_leaf || !self.one_in(3) => {
                format!("{} {} {}", int(self), self.pick(&["<", "<=", "==", "!=", ">="]), int(self))
            }
            Shape::Bool => {
                format!("{} {} {}", self.term(shape, depth), self.pick(&["&&", "||"]), self.term(shape, depth))
            }
            Shape::Function(result) => {
                let (domain, (name, body)) =
                    (self.ty(&Shape::Int), self.binding(&Shape::Int, |this, _| this.term(result, depth)));
                format!("fun ({name}: {domain}) => {body}")
            }
            Shape::Pair => format!("({}, {})", int(self), int(self)),
            Shape::Sum if self.one_in(3) => format!("right[{}]({})", self.ty(shape), self.term(&Shape::Bool, depth)),
            Shape::Sum => format!("left[{}]({})", self.ty(shape), int(self)),
            Shape::List if is_leaf => format!("fold[{}].Nil()", self.ty(shape)),
            Shape::List => format!("fold[{}].Cons({}, {})", self.ty(shape), int(self), self.term(shape, depth)),
            Shape::Pos => format!("fold[{}].Pos({})", self.ty(shape), int(self)),
            Shape::Stream => match if is_leaf { 0 } else { self.random.u32(0..4) } {
                0 => format!("inst(from, {})({})", self.index(), int(self)),
                1 => format!("unfold_pos {} in cell => cell.1()", self.term(shape, depth)),
                2 => format!("fold[{}](({}, fun () => err[Stream]))", self.ty(shape), int(self)),
                _ => format!("fold[{}](({}, fun () => {}))", self.ty(shape), int(self), self.term(shape, depth)),
            },
        }
    }

    fn integer(&mut self, depth: u32) -> String {
        let int = |this: &mut Self| this.term(&Shape::Int, depth);
        match self.random.u32(0..15) {
            0 | 1 => format!("{} {} {}", int(self), self.pick(&["+", "-", "*"]), int(self)),
            2 => format!("{} {} {}", int(self), self.pick(&["/", "%"]), int(self)),
            3 => format!("{}.{}", self.term(&Shape::Pair, depth), self.pick(&["0", "1"])),
            4 => format!("first[{}]({})", self.ty(&Shape::Int), self.term(&Shape::List, depth)),
            5 => {
                let (list, name) = (self.term(&Shape::List, depth), self.fresh());
                format!(
                    "let {name} = {list} in if {name} is {} then {name}.Cons.head else size({name})",
                    self.pick(&["Cons", "Cons", "Cons", "Nil"])
                )
            }
            6 => format!("12 / {}.Pos.n", self.term(&Shape::Pos, depth)),
            7 | 8 => format!("unfold {} in cell => cell.0", self.term(&Shape::Stream, depth + 1)),
            9..=12 if !self.recursive.is_empty() => {
                let (function, param) = self.recursive[self.random.usize(..self.recursive.len())].clone();
                format!("{function}({param} {})", self.pick(&["- 1", "- 1", "- 1", "- 2", "/ 2", "+ 0", "+ 1"]))
            }
            _ => self.recursion(depth),
        }
    }

    fn recursion(&mut self, depth: u32) -> String {
        let (function, index, domain) = (self.fresh(), self.fresh(), self.pick(&["Nat", "Nat", "Nat", "Int"]));
        let (param, definition) = self.binding(&Shape::Int, |this, param| {
            let (measure, result, base) =
                (this.pick(&["", "", "", " + 1", " - 1", " * 0"]), this.ty(&Shape::Int), this.term(&Shape::Int, 0));
            this.recursive.push((function.clone(), param.into()));
            let step = this.term(&Shape::Int, depth + 1);
            this.recursive.pop();
            format!(
                "measure ({param}{measure}) == {index}: {result} = if {param} {} then {base} else {step}",
                this.pick(&["<= 0", "<= 1", "== 0"])
            )
        });
        format!(
            "let fix[{index}] {{ def {function}({param}: {domain}) {definition} }} in {function}({})",
            self.natural()
        )
    }
}
