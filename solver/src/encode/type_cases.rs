//! Encodes `typecase`, whose first branch has type variables of its own.
//!
//! Each of those is a part of the scrutinee's type. Where only the scrutinee's sort is known, it is some unknown type of
//! the right sort: to take it for the whole sort would claim too much of a field such as `X -> Nat`.

use ferritic_systemfr::syntax::{Constructor, Term, TermKind, Type, Var};

use super::env::{SymbolicBinding, SymbolicEnv};
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Presence, SmtExpr, Sort, SortKind};

impl Encoder<'_> {
    pub(super) fn type_case(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        let TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } = term.kind() else {
            unreachable!("it is called on type cases");
        };
        let value = self.term(scrutinee, env)?;
        let test = self.has_constructor(value, *constructor)?;
        let variant = self.formulas.sorts.variants(self.formulas.sort(value))[*constructor].clone();
        let declared = &self.program.data(*data).constructors[*constructor];
        let when_matched = |this: &mut Self, env: &mut SymbolicEnv| {
            // The branch is typed with an equation such as `T = Int`, which sorts cannot express.
            if variant.presence != Presence::Present {
                this.note_omission(Inexpressible::SubclassFixesTypeParameter);
                let sort = this.infer_sort(otherwise, env)?;
                return this.unknown_function_of_captures(term, sort, env);
            }
            let mut sorts: Vec<(Var, Sort)> = declared.type_params.iter().copied().zip(variant.type_args).collect();
            this.add_hidden_sorts(value, *constructor, declared, &mut sorts);
            let scrutinee_type = scrutinee.as_var().and_then(|var| env.declared_type(var));
            let scrutinee_type = scrutinee_type.map(|ty| this.close_type(ty, env));
            let scrutinee_type = scrutinee_type.filter(|ty| this.types.sort(*ty) == this.formulas.sort(value));
            let shown = scrutinee_type.map(|ty| this.open_constructor(ty, *constructor).1).unwrap_or_default();
            env.scoped(|env| {
                for (own, param) in type_params.iter().zip(declared.declared_params()) {
                    let sort = sort_in(&sorts, *param).expect("each parameter is shown or hidden");
                    let ty = shown.ty(*param).unwrap_or_else(|| this.unknown_type(sort));
                    env.set(*own, SymbolicBinding::Type(ty));
                }
                this.term(then, env)
            })
        };
        self.branch(test, env, when_matched, |this, env| this.term(otherwise, env))
    }

    /// A hidden type has the sort that it had when the value was built, if that is in sight, and else one of its own.
    fn add_hidden_sorts(&mut self, value: SmtExpr, at: usize, constructor: &Constructor, sorts: &mut Vec<(Var, Sort)>) {
        let Some(hidden) = &constructor.hidden else { return };
        let shown = sorts.len();
        // A field that only speaks of a hidden type, as a judgement does, shows nothing of it in its sort.
        let speaks_of_types = |ty| self.program.types_within(ty).iter().any(|part| matches!(part, Type::Subset(_)));
        let is_structural = !hidden.fields.iter().any(|field| speaks_of_types(&field.ty));
        let is_in_sight = is_structural
            && (0..hidden.fields.len()).filter(|field| constructor.hides_field(*field)).all(|field| {
                let stored = self.field(value, at, field);
                let sort = self.before_cast(stored).map(|original| self.formulas.sort(original));
                sort.is_some_and(|sort| self.match_hidden(&hidden.fields[field].ty, sort, &hidden.params, sorts))
            });
        if !is_in_sight {
            sorts.truncate(shown);
        }
        for param in &hidden.params {
            if sort_in(sorts, *param).is_none() {
                sorts.push((*param, self.formulas.sorts.intern(SortKind::Var(param.refresh()))));
            }
        }
    }

    /// Gives sorts to the hidden variables in `pattern` so that it comes to have the sort, and says whether it does.
    fn match_hidden(&mut self, pattern: &Type, sort: Sort, hidden: &[Var], sorts: &mut Vec<(Var, Sort)>) -> bool {
        if let Type::Var(var) = pattern.unrefined()
            && hidden.contains(var)
            && sort_in(sorts, *var).is_none()
        {
            sorts.push((*var, sort));
        }
        // Pairing a type with itself lists its parts.
        let parts = pattern.paired_parts(pattern).unwrap_or_default();
        for ((part, _), argument) in parts.into_iter().zip(self.formulas.sorts.arguments(sort)) {
            self.match_hidden(part, argument, hidden, sorts);
        }
        self.formulas.sorts.of_type(pattern, &|var| sort_in(sorts, var)) == sort
    }
}

fn sort_in(sorts: &[(Var, Sort)], var: Var) -> Option<Sort> {
    sorts.iter().find(|(known, _)| *known == var).map(|(_, sort)| *sort)
}
