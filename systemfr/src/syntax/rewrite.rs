//! The one traversal that knows where variables are bound.

use std::sync::Arc;

use super::{Body, Branch, DataType, Function, Group, Param, Requirement, Signature, Term, TermKind, Type, Var};

/// Rebuilds terms and types. Override a hook, and call its `_parts` twin to go on inside.
pub trait Rewriter: Sized {
    /// A binder comes into scope; gives its replacement.
    fn enter(&mut self, var: Var) -> Var {
        var
    }

    /// The last `count` binders go out of scope.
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

    fn requirement(&mut self, condition: &Requirement) -> Requirement {
        Requirement { holds: self.term(&condition.holds), reason: condition.reason }
    }

    fn with_vars<T>(&mut self, vars: &[Var], inside: impl FnOnce(&mut Self, Vec<Var>) -> T) -> T {
        let entered = vars.iter().map(|var| self.enter(*var)).collect();
        let result = inside(self, entered);
        self.leave(vars.len());
        result
    }

    fn with_params<T>(&mut self, params: &[Param], inside: impl FnOnce(&mut Self, Vec<Param>) -> T) -> T {
        let enter = |param: &Param| {
            let ty = self.ty(&param.ty);
            Param::new(self.enter(param.var), ty)
        };
        let entered = params.iter().map(enter).collect();
        let result = inside(self, entered);
        self.leave(params.len());
        result
    }

    fn with_param<T>(&mut self, param: &Param, inside: impl FnOnce(&mut Self, Param) -> T) -> T {
        self.with_params(std::slice::from_ref(param), |this, mut params| inside(this, params.remove(0)))
    }

    fn telescope(&mut self, params: &[Param]) -> Vec<Param> {
        self.with_params(params, |_, params| params)
    }

    fn with_signature<T>(&mut self, signature: &Signature, inside: impl FnOnce(&mut Self, Signature) -> T) -> T {
        self.with_params(&signature.params, |this, params| {
            let requires = signature.requires.iter().map(|condition| this.requirement(condition)).collect();
            let (measure, result) = (this.terms(&signature.measure), this.ty(&signature.result));
            inside(this, Signature { params, requires, measure, result })
        })
    }

    fn with_group<T>(&mut self, group: &Group, inside: impl FnOnce(&mut Self, Group) -> T) -> T {
        let names: Vec<Var> = group.functions.iter().map(|function| function.name).collect();
        self.with_vars(&names, |this, names| {
            let group = this.with_vars(group.index.as_slice(), |this, index| {
                let renamed = |(function, name)| Function { name, ..this.function(function) };
                Group {
                    index: index.first().copied(),
                    functions: group.functions.iter().zip(names).map(renamed).collect(),
                }
            });
            inside(this, group)
        })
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
            Type::Forall(all) => {
                self.with_param(&all.0, |this, param| Type::Forall(Arc::new((param, this.ty(&all.1)))))
            }
            Type::Poly(vars, body) => {
                self.with_vars(vars, |this, vars| Type::Poly(vars.into(), Arc::new(this.ty(body))))
            }
            Type::Data(data) => Type::Data(Arc::new(self.data_type(data))),
            Type::Refine(refinement) => self.with_param(&refinement.0, |this, param| {
                Type::Refine(Arc::new((param, this.requirement(&refinement.1))))
            }),
            Type::Equal(left, right) => Type::Equal(self.term(left), self.term(right)),
            Type::Set(element) => Type::Set(Arc::new(self.ty(element))),
            Type::Bag(element) => Type::Bag(Arc::new(self.ty(element))),
            Type::Map(parts) => Type::Map(Arc::new([self.ty(&parts[0]), self.ty(&parts[1])])),
            Type::Array(element) => Type::Array(Arc::new(self.ty(element))),
        }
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
            K::Rec { motive, on, zero, previous, step } => {
                let motive = self.with_vars(&[motive.0], |this, vars| (vars[0], this.ty(&motive.1)));
                let (on, zero) = (self.term(on), self.term(zero));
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
                let (ty, value) = (ty.as_ref().map(|ty| self.ty(ty)), self.term(value));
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
