//! Generates programs by combining features of Scala at random.
//!
//! Each definition adds operations to a table, and all later code is drawn from that table by type. So any definition
//! can meet any other, in ways that nobody has listed. A program has few definitions, so that they meet often. It is
//! written as text, and may now and then be ambiguous or fail; scalac decides that.

mod classes;
mod definitions;
mod expressions;
mod hierarchies;
mod members;
mod operations;
mod statements;
mod types;

use fastrand::Rng;
use hierarchies::Root;
use operations::{Operation, Role};
use types::{Type, VARIABLE};

const IMPORTS: &str = "import stainless.lang._\nimport stainless.collection._\nimport stainless.annotation._\n";

/// A whole file. Its function `P.run(k: Int)` gives an `Int` that depends on most of what it has done.
pub fn program(random: &mut Rng) -> String {
    let is_about_state = random.u8(..100) < 45;
    let mut generator = Generator { random, is_about_state, names: 0, scope: Scope::default() };
    generator.choose_from_library();
    let mut definitions = Vec::new();
    if is_about_state || generator.chance(25) {
        definitions.push(generator.cell());
    }
    generator.scope.first_own = generator.scope.operations.len();
    let wanted = definitions.len() + generator.pick(&[1, 1, 2, 2, 3]);
    while definitions.len() < wanted {
        definitions.extend(generator.attempt(Generator::definition));
    }
    let definitions = definitions.join("\n").replace('\n', "\n  ");
    format!("{IMPORTS}object P {{\n  {definitions}\n  def run(k: Int): Int = {}\n}}\n", generator.main_body())
}

struct Generator<'r> {
    random: &'r mut Rng,
    /// Such a program spends its few definitions on classes and generic functions, and writes after each use of one.
    is_about_state: bool,
    names: usize,
    scope: Scope,
}

/// What the code at one place can use.
#[derive(Clone, Default)]
struct Scope {
    operations: Vec<Operation>,
    /// The operations from here on are the program's own, which its statements favour.
    first_own: usize,
    /// One that is listed twice is twice as likely. A generic one has the variable for its argument.
    types: Vec<Type>,
    /// The names of the classes that hold a `var`.
    stateful: Vec<String>,
    /// What an anonymous class can extend.
    roots: Vec<Root>,
    /// Operations that need an implicit value of a type.
    awaiting_implicit: Vec<(Type, Operation)>,
    /// Objects whose members can be imported.
    objects: Vec<String>,
    has_type_parameter: bool,
    /// The type of a `return`, where one may stand.
    returns: Option<Type>,
}

impl Generator<'_> {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn scoped<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let generated = generate(self);
        self.scope = outer;
        generated
    }

    /// Keeps what `generate` adds to the scope only if it succeeds.
    fn attempt<T>(&mut self, generate: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let outer = self.scope.clone();
        generate(self).or_else(|| {
            self.scope = outer;
            None
        })
    }

    fn add(&mut self, operations: impl IntoIterator<Item = Operation>) {
        self.scope.operations.extend(operations);
    }

    fn wants_generic(&mut self) -> bool {
        self.chance(if self.is_about_state { 65 } else { 25 })
    }

    /// Gives a new name of the type.
    fn declare(&mut self, ty: &Type, is_variable: bool) -> String {
        let name = self.fresh("v");
        self.add(operations::of_name(&name, ty, is_variable));
        name
    }

    fn forget(&mut self, is_forgotten: impl Fn(&Scope, &Operation) -> bool) {
        let scope = self.scope.clone();
        self.scope.first_own -=
            scope.operations[..scope.first_own].iter().filter(|it| is_forgotten(&scope, it)).count();
        self.scope.operations.retain(|operation| !is_forgotten(&scope, operation));
    }

    fn choose_from_library(&mut self) {
        self.scope.types.push(Type::int());
        for name in ["Array", "Option", "List", "Tuple", "Function", "Function"] {
            self.take_from_library(name, 10);
        }
        for name in ["Long", "BigInt", "Any"] {
            self.take_from_library(name, if self.is_about_state { 1 } else { 10 });
        }
        if self.chance(8) {
            self.add([Operation::new(Role::Reads, "(60 / $0)", [Type::int()], &Type::int())]);
        }
    }

    /// With that chance, makes a type of this name likely.
    fn take_from_library(&mut self, name: &str, percent: u8) {
        if self.chance(percent) {
            let named: Vec<_> = operations::library().into_iter().filter(|(ty, _)| ty.name == name).collect();
            let (ty, operations) = self.pick(&named);
            if !self.scope.types.contains(&ty) {
                let at = self.scope.first_own;
                self.scope.first_own += operations.len();
                self.scope.operations.splice(at..at, operations);
            }
            self.scope.types.extend([ty.clone(), ty]);
        }
    }

    fn any_type(&mut self) -> Type {
        let ty = self.pick(&self.scope.types.clone());
        if ty.mentions(VARIABLE) {
            let item = self.item_type();
            // An array of a type parameter would need a class tag.
            ty.with_variable(&if ty.name == "Array" && item.has_parameter() { Type::int() } else { item })
        } else if self.scope.has_type_parameter && self.chance(80) {
            Type::parameter()
        } else {
            ty
        }
    }

    /// A type to put in a container, or in the place of a type parameter.
    fn item_type(&mut self) -> Type {
        if self.scope.has_type_parameter && self.chance(88) {
            return Type::parameter();
        }
        if self.is_about_state && self.chance(60) {
            return Type::named(classes::CELL);
        }
        let ty = self.pick(&self.scope.types.clone());
        if !ty.mentions(VARIABLE) || self.chance(15) { ty.with_variable(&Type::int()) } else { self.item_type() }
    }

    fn stateless_type(&mut self) -> Type {
        let ty = self.any_type();
        if self.scope.holds_state(&ty) { Type::int() } else { ty }
    }
}

impl Scope {
    fn holds_state(&self, ty: &Type) -> bool {
        ty.mentions("Array") || self.stateful.iter().any(|class| ty.mentions(class))
    }
}
