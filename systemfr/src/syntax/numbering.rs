//! A normal form that has no names and no positions, so that it can be compared across programs and across runs.
//!
//! The canonical form of [`super::alpha`] renames only bound variables. This one also replaces each free variable and
//! each data type by a number, in the order of first mention. Two definitions then mean the same if their forms are
//! equal and the things that their numbers stand for mean the same. The proof cache rests on that.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::shadow_map::ShadowMap;
use super::{Body, DataId, DataType, Function, Rewriter, Term, TermKind as K, Type, Var};

/// Rewrites to the normal form, and remembers what the numbers stand for.
#[derive(Default)]
pub struct Numbering {
    bound: ShadowMap<Var>,
    /// The free variables, by their numbers.
    pub vars: IndexSet<Var, FxBuildHasher>,
    /// The data types, by their numbers.
    pub data: IndexSet<DataId, FxBuildHasher>,
    /// Whether a function with no body was met. Only its name tells it from another of the same type.
    pub has_trusted_function: bool,
}

impl Numbering {
    fn var(&mut self, var: Var) -> Var {
        if let Some(bound) = self.bound.get(var) {
            return *bound;
        }
        // Bound variables count up from zero, so free ones count down from the other end.
        let (number, _) = self.vars.insert_full(var);
        var.canonical(u32::MAX - number as u32)
    }

    fn data_id(&mut self, id: DataId) -> DataId {
        let (number, _) = self.data.insert_full(id);
        DataId(number as u32)
    }
}

impl Rewriter for Numbering {
    fn enter(&mut self, var: Var) -> Var {
        let numbered = var.canonical(self.bound.depth());
        self.bound.enter(var, numbered);
        numbered
    }

    fn leave(&mut self, count: usize) {
        self.bound.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        let term = self.term_parts(term);
        let kind = match term.kind() {
            K::Var(var) => K::Var(self.var(*var)),
            K::Is(value, data, constructor) => K::Is(value.clone(), self.data_id(*data), *constructor),
            K::Field { of, data, constructor, field } => {
                K::Field { of: of.clone(), data: self.data_id(*data), constructor: *constructor, field: *field }
            }
            K::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } => K::TypeCase {
                scrutinee: scrutinee.clone(),
                data: self.data_id(*data),
                constructor: *constructor,
                type_params: type_params.clone(),
                then: then.clone(),
                otherwise: otherwise.clone(),
            },
            // These name variables and data types only in their parts, which have been numbered.
            K::Literal(_)
            | K::Lambda(..)
            | K::Apply(..)
            | K::TypeLambda(..)
            | K::TypeApply(..)
            | K::Instantiate(..)
            | K::Tuple(_)
            | K::Project(..)
            | K::Inject(..)
            | K::EitherMatch(..)
            | K::If(..)
            | K::Succ(_)
            | K::Match(..)
            | K::Rec { .. }
            | K::Fix(..)
            | K::Fold { .. }
            | K::Unfold { .. }
            | K::Error(..)
            | K::Refl(..)
            | K::Let { .. }
            | K::Size(..)
            | K::Primitive(..)
            | K::ForAll(..)
            | K::Choose(..)
            | K::Member(..) => return term,
        };
        Term::new(kind, term.span())
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Var(var) = ty { Type::Var(self.var(*var)) } else { self.type_parts(ty) }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: self.data_id(ty.id), ..self.data_type_parts(ty) }
    }

    fn function(&mut self, function: &Function) -> Function {
        self.has_trusted_function |= function.body == Body::Trusted;
        Function { name: function.name.canonical(0), span: Default::default(), ..self.function_parts(function) }
    }
}
