//! Tells proofs the sizes of Stainless's sets and maps, which the core's primitives say nothing about.
//!
//! In a program that asks for a size, each operation gets a call of a lemma of the library before it. So `s + x`
//! becomes `{ Sizes.ofMember(s, x); s + x }`. The frontend puts those lemmas only into such a program.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::walk::operands_mut;
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Expr, ExprKind as E, FunctionId, Intrinsic, LibraryFunction, MapOperation, Owner,
    Program, SetOperation, Statement, Type,
};

use crate::action::operands;
use crate::build;
use crate::options::LibraryFiles;

/// A longer literal gets no lemmas.
const MOST_ELEMENTS: usize = 16;

pub fn add_lemmas(program: &mut Program, library: LibraryFiles) {
    use LibraryFunction::{SizeOfBinding, SizeOfKey, SizeOfMember, SizeOfSets};
    let mut lemmas = Vec::new();
    for (id, function) in program.functions().filter(|(_, function)| library.is_trusted(function.span)) {
        if let Some(known @ (SizeOfMember | SizeOfSets | SizeOfBinding | SizeOfKey)) = function.known
            && let Type::Class(class, _) = program[function.params[0]].ty
        {
            lemmas.push(Lemma { known, id, class });
        }
    }
    if lemmas.is_empty() {
        return;
    }
    // What is said of sizes is left alone, or each lemma would call itself.
    let is_about_sizes = |id: FunctionId| {
        let function = &program[id];
        library.contain(function.span)
            && (function.annotations.has(Annotation::Extern)
                || lemmas.iter().any(|lemma| function.owner == Owner::Class(lemma.class)) && function.params.is_empty())
    };
    let functions: Vec<FunctionId> = program.functions().map(|(id, _)| id).filter(|id| !is_about_sizes(*id)).collect();
    let classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    let mut adder = LemmaAdder { program, lemmas };
    for id in functions {
        let mut function = adder.program[id].clone();
        walk_function(&mut adder, &mut function);
        *build::function_mut(adder.program, id) = function;
    }
    for id in classes {
        let mut class = adder.program[id].clone();
        walk_class(&mut adder, &mut class);
        *build::class_mut(adder.program, id) = class;
    }
}

struct Lemma {
    known: LibraryFunction,
    id: FunctionId,
    /// That of the set or the map which it is about.
    class: ClassId,
}

struct LemmaAdder<'p> {
    program: &'p mut Program,
    lemmas: Vec<Lemma>,
}

impl LemmaAdder<'_> {
    fn lemma_call(&self, known: LibraryFunction, args: Vec<Expr>) -> Option<Statement> {
        let Type::Class(class, type_args) = args[0].ty.clone() else { return None };
        let function = self.lemmas.iter().find(|lemma| lemma.known == known && lemma.class == class)?.id;
        let span = args[0].span;
        let call = Call { function, receiver: None, is_super: false, type_args, args };
        Some(Statement::Expr(build::expr(E::Call(call), Type::Unit, span)))
    }

    /// The lemmas for a call whose operands are atoms. A literal has one for each element, about those before it.
    fn lemmas_for(&self, code: &Expr) -> Vec<Statement> {
        let E::Call(call) = &code.kind else { return Vec::new() };
        let about = |known| self.lemma_call(known, operands(call).cloned().collect()).into_iter().collect();
        let intrinsic = self.program[call.function].annotations.intrinsic;
        if let [Expr { kind: E::Repeated(elements), .. }] = &call.args[..] {
            let each = elements.iter().enumerate().take_while(|_| elements.len() <= MOST_ELEMENTS);
            let lemmas = each.filter_map(|(at, element)| {
                let earlier = Expr { kind: E::Repeated(elements[..at].to_vec()), ..call.args[0].clone() };
                let before = Expr { kind: E::Call(Call { args: vec![earlier], ..call.clone() }), ..code.clone() };
                if intrinsic == Some(Intrinsic::Set(SetOperation::Of)) {
                    return self.lemma_call(LibraryFunction::SizeOfMember, vec![before, element.clone()]);
                }
                let [key, value] = [0, 1].map(|part| build::project(element, part));
                self.lemma_call(LibraryFunction::SizeOfBinding, vec![before, key, value])
            });
            return lemmas.collect();
        }
        match intrinsic {
            Some(Intrinsic::Set(SetOperation::Add | SetOperation::Remove)) => about(LibraryFunction::SizeOfMember),
            Some(Intrinsic::Map(MapOperation::Updated)) => about(LibraryFunction::SizeOfBinding),
            Some(Intrinsic::Map(MapOperation::Removed)) => about(LibraryFunction::SizeOfKey),
            Some(_) | None => about(LibraryFunction::SizeOfSets),
        }
    }

    fn has_lemma(&self, code: &Expr) -> bool {
        let E::Call(call) = &code.kind else { return false };
        let Type::Class(class, _) = call.receiver.as_deref().unwrap_or(code).ty else { return false };
        let intrinsic = self.program[call.function].annotations.intrinsic;
        let has_size = matches!(intrinsic, Some(Intrinsic::Set(operation)) if operation != SetOperation::Contains)
            || matches!(
                intrinsic,
                Some(Intrinsic::Map(MapOperation::Of | MapOperation::Updated | MapOperation::Removed))
            );
        has_size && self.lemmas.iter().any(|lemma| lemma.class == class)
    }
}

impl Rewriter for LemmaAdder<'_> {
    fn expr(&mut self, code: &mut Expr) {
        walk_expr(self, code);
        if !self.has_lemma(code) {
            return;
        }
        let mut statements = Vec::new();
        for operand in operands_mut(code) {
            let parts = if let E::Repeated(parts) = &mut operand.kind { parts } else { std::slice::from_mut(operand) };
            for part in parts.iter_mut().filter(|part| !matches!(part.kind, E::Variable(_) | E::This | E::Literal(_))) {
                let variable = build::add_temporary(self.program, "operand", part.ty.clone(), part.span);
                let read = build::read(self.program, variable, part.span);
                statements.push(Statement::Let(variable, std::mem::replace(part, read)));
            }
        }
        statements.extend(self.lemmas_for(code));
        *code = Expr { is_ghost: code.is_ghost, ..build::block(statements, code.clone()) };
    }

    fn ty(&mut self, _: &mut Type) {}
}
