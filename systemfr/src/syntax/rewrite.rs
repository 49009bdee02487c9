//! The one traversal that knows where variables are bound.
//!
//! Every walk over terms and types is a [`Rewriter`], even one that only looks and drops the copy. So a new form of
//! term has its binders described once, here, and substitution, free variables and the normal forms cannot get them
//! wrong.

use std::sync::Arc;

use super::{
    Body, Branch, DataType, Function, Group, Param, Requirement, Signature, Subset, SubsetForm, Term, TermKind, Type,
    Var,
};

/// Rebuilds terms and types, by default as they were.
///
/// To do something at each term, override [`Rewriter::term`], and call [`Rewriter::term_parts`] from it to go on
/// inside. Types, data types and functions have the same pair of methods. To follow the scope, override
/// [`Rewriter::enter`] and [`Rewriter::leave`]. Each `with_…` method rewrites some binders, and runs `inside` on the
/// result while they are in scope.
pub trait Rewriter: Sized {
    /// Is called when a binder comes into scope, and gives the variable to put in its place.
    fn enter(&mut self, var: Var) -> Var {
        var
    }

    /// Is called when the last `count` binders go out of scope.
    fn leave(&mut self, _count: usize) {}

    fn term(&mut self, term: &Term) -> Term {
        self.term_parts(term)
    }

    fn ty(&mut self, ty: &Type) -> Type {
        self.type_parts(ty)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.data_type_parts(ty)
    }

    fn function(&mut self, function: &Function) -> Function {
        self.function_parts(function)
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn types(&mut self, types: &[Type]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    fn requirement(&mut self, requirement: &Requirement) -> Requirement {
        Requirement { holds: self.term(&requirement.holds), reason: requirement.reason }
    }

    fn with_vars<T>(&mut self, vars: &[Var], inside: impl FnOnce(&mut Self, Vec<Var>) -> T) -> T {
        let entered = vars.iter().map(|var| self.enter(*var)).collect();
        let result = inside(self, entered);
        self.leave(vars.len());
        result
    }

    fn with_params<T>(&mut self, params: &[Param], inside: impl FnOnce(&mut Self, Vec<Param>) -> T) -> T {
        let mut entered = Vec::with_capacity(params.len());
        for param in params {
            // A parameter is in scope in the types of those after it, but not in its own.
            let ty = self.ty(&param.ty);
            entered.push(Param::new(self.enter(param.var), ty));
        }
        let result = inside(self, entered);
        self.leave(params.len());
        result
    }

    fn with_param<T>(&mut self, param: &Param, inside: impl FnOnce(&mut Self, Param) -> T) -> T {
        self.with_params(std::slice::from_ref(param), |this, mut params| inside(this, params.remove(0)))
    }

    /// Rewrites a list of parameters, each of whose types may mention those before it.
    fn telescope(&mut self, params: &[Param]) -> Vec<Param> {
        self.with_params(params, |_, params| params)
    }

    fn with_signature<T>(&mut self, signature: &Signature, inside: impl FnOnce(&mut Self, Signature) -> T) -> T {
        self.with_params(&signature.params, |this, params| {
            let requires = signature.requires.iter().map(|precondition| this.requirement(precondition)).collect();
            let measure = this.terms(&signature.measure);
            let result = this.ty(&signature.result);
            inside(this, Signature { params, requires, measure, result })
        })
    }

    /// The names of the functions are in scope in the group and in `inside`. The index is in scope only in the group.
    fn with_group<T>(&mut self, group: &Group, inside: impl FnOnce(&mut Self, Group) -> T) -> T {
        let names: Vec<Var> = group.functions.iter().map(|function| self.enter(function.name)).collect();
        let index = group.index.map(|index| self.enter(index));
        let mut functions = Vec::with_capacity(names.len());
        for (function, name) in group.functions.iter().zip(names) {
            functions.push(Function { name, ..self.function(function) });
        }
        self.leave(usize::from(index.is_some()));
        let result = inside(self, Group { index, functions });
        self.leave(group.functions.len());
        result
    }

    fn branch(&mut self, branch: &Branch) -> Branch {
        self.with_vars(&[branch.var], |this, vars| Branch { var: vars[0], body: this.term(&branch.body) })
    }

    fn function_parts(&mut self, function: &Function) -> Function {
        self.with_vars(&function.type_params, |this, type_params| {
            this.with_signature(&function.signature, |this, signature| {
                let body = match &function.body {
                    Body::Visible(body) => Body::Visible(this.term(body)),
                    Body::Opaque(body) => Body::Opaque(this.term(body)),
                    Body::Trusted => Body::Trusted,
                };
                Function { type_params, signature, body, erasable: function.erasable.clone(), ..*function }
            })
        })
    }

    fn data_type_parts(&mut self, ty: &DataType) -> DataType {
        DataType { args: self.types(&ty.args), index: ty.index.as_ref().map(|index| self.term(index)), ..*ty }
    }

    fn type_parts(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::String => ty.clone(),
            Type::Float(_) | Type::Top | Type::Var(_) => ty.clone(),
            Type::Pi(signature) => self.with_signature(signature, |_, signature| Type::Pi(Arc::new(signature))),
            Type::Sigma(components) => Type::Sigma(self.telescope(components).into()),
            Type::Sum(sides) => Type::Sum(Arc::new([self.ty(&sides[0]), self.ty(&sides[1])])),
            Type::Forall(forall) => {
                let (param, body) = &**forall;
                self.with_param(param, |this, param| Type::Forall(Arc::new((param, this.ty(body)))))
            }
            Type::Poly(vars, body) => {
                self.with_vars(vars, |this, vars| Type::Poly(vars.into(), Arc::new(this.ty(body))))
            }
            Type::Data(data) => Type::Data(Arc::new(self.data_type(data))),
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                self.with_param(param, |this, param| Type::Refine(Arc::new((param, this.requirement(requirement)))))
            }
            Type::Subset(subset) => Type::Subset(Arc::new(self.subset_parts(subset))),
            Type::Equal(left, right) => Type::Equal(self.term(left), self.term(right)),
            Type::Set(element) => Type::Set(Arc::new(self.ty(element))),
            Type::Bag(element) => Type::Bag(Arc::new(self.ty(element))),
            Type::Map(parts) => Type::Map(Arc::new([self.ty(&parts[0]), self.ty(&parts[1])])),
            Type::Array(element) => Type::Array(Arc::new(self.ty(element))),
        }
    }

    fn subset_parts(&mut self, subset: &Subset) -> Subset {
        use SubsetForm as F;
        let base = self.ty(&subset.base);
        let form = match &subset.form {
            F::Bottom => F::Bottom,
            F::Singleton(only) => F::Singleton(self.term(only)),
            F::Intersection(other) => F::Intersection(self.ty(other)),
            F::Union([left, right]) => F::Union([self.ty(left), self.ty(right)]),
            F::Exists(param, body) => self.with_param(param, |this, param| F::Exists(param, this.ty(body))),
            F::Inhabited(var, body) => self.with_vars(&[*var], |this, vars| F::Inhabited(vars[0], this.ty(body))),
            F::Judgement(term, ty) => F::Judgement(self.term(term), self.ty(ty)),
        };
        Subset { base, form }
    }

    fn term_parts(&mut self, term: &Term) -> Term {
        use TermKind as K;
        let kind = match term.kind() {
            K::Var(_) | K::Literal(_) => return term.clone(),
            K::Lambda(params, body) => self.with_params(params, |this, params| K::Lambda(params, this.term(body))),
            K::Apply(function, args) => K::Apply(self.term(function), self.terms(args)),
            K::TypeLambda(vars, body) => self.with_vars(vars, |this, vars| K::TypeLambda(vars, this.term(body))),
            K::TypeApply(function, types) => K::TypeApply(self.term(function), self.types(types)),
            K::Instantiate(general, at) => K::Instantiate(self.term(general), self.term(at)),
            K::Tuple(components) => K::Tuple(self.terms(components)),
            K::Project(tuple, component) => K::Project(self.term(tuple), *component),
            K::Inject(side, sum, value) => K::Inject(*side, self.ty(sum), self.term(value)),
            K::EitherMatch(on, left, right) => K::EitherMatch(self.term(on), self.branch(left), self.branch(right)),
            K::If(condition, then, otherwise) => K::If(self.term(condition), self.term(then), self.term(otherwise)),
            K::Succ(number) => K::Succ(self.term(number)),
            K::Match(on, zero, successor) => K::Match(self.term(on), self.term(zero), self.branch(successor)),
            K::Rec { motive: (motive_var, motive_type), on, zero, previous, step } => {
                let motive = self.with_vars(&[*motive_var], |this, vars| (vars[0], this.ty(motive_type)));
                let on = self.term(on);
                let zero = self.term(zero);
                let (previous, step) = self.with_vars(&[*previous], |this, vars| (vars[0], this.branch(step)));
                K::Rec { motive, on, zero, previous, step }
            }
            K::Fix(group, body) => self.with_group(group, |this, group| K::Fix(Arc::new(group), this.term(body))),
            K::Fold { ty, constructor, fields } => {
                K::Fold { ty: Arc::new(self.data_type(ty)), constructor: *constructor, fields: self.terms(fields) }
            }
            K::Unfold { positive, folded, branch } => {
                K::Unfold { positive: *positive, folded: self.term(folded), branch: self.branch(branch) }
            }
            K::Is(value, data, constructor) => K::Is(self.term(value), *data, *constructor),
            &K::Field { ref of, data, constructor, field } => K::Field { of: self.term(of), data, constructor, field },
            &K::TypeCase { ref scrutinee, data, constructor, ref type_params, ref then, ref otherwise } => {
                let scrutinee = self.term(scrutinee);
                let (type_params, then) = self.with_vars(type_params, |this, vars| (vars, this.term(then)));
                K::TypeCase { scrutinee, data, constructor, type_params, then, otherwise: self.term(otherwise) }
            }
            K::Error(ty, reason) => K::Error(self.ty(ty), *reason),
            K::Refl(left, right) => K::Refl(self.term(left), self.term(right)),
            K::Let { var, ty, value, body } => {
                let ty = ty.as_ref().map(|ty| self.ty(ty));
                let value = self.term(value);
                self.with_vars(&[*var], |this, vars| K::Let { var: vars[0], ty, value, body: this.term(body) })
            }
            K::Size(of, value) => K::Size(*of, self.term(value)),
            K::Primitive(primitive, types, operands) => {
                K::Primitive(*primitive, self.types(types), self.terms(operands))
            }
            K::ForAll(params, body) => self.with_params(params, |this, params| K::ForAll(params, this.term(body))),
            K::Choose(param, body) => self.with_param(param, |this, param| K::Choose(param, this.term(body))),
            K::Member(value, ty) => K::Member(self.term(value), self.ty(ty)),
        };
        Term::new(kind, term.span())
    }
}
