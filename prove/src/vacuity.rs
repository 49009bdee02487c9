//! Finds a precondition or an invariant that nothing satisfies. Everything under it holds for that reason alone, which
//! is rarely what the user meant.

use ferritic_source::Located;
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{DataId, Function, Kind, Name, Program, Reason, Term, Type, Var};
use ferritic_systemfr::vc::{Context, Entry, Vc};
use rayon::prelude::*;

use crate::decider::Decider;
use crate::obligations::Obligations;
use crate::settings::Settings;

/// A contradiction is nearly always shallow, and a satisfiable condition can take long to satisfy.
const MILLISECONDS: u64 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Vacuity {
    #[error("no arguments meet the precondition of `{function}`, so what is proved of it is vacuous")]
    Precondition { function: Name },
    #[error("no `{constructor}` meets its invariant, so what is proved of one is vacuous")]
    Invariant { constructor: Name },
}

/// A context, and the warning that is due if it is contradictory.
struct Suspect {
    owner: Var,
    context: Context,
    warning: Located<Vacuity>,
}

pub(crate) fn find(
    obligations: &Obligations,
    decider: &Decider,
    settings: &Settings,
    is_written: impl Fn(Var) -> bool,
) -> Vec<Located<Vacuity>> {
    let program = &obligations.program;
    let verified = obligations.functions().filter_map(|(name, _)| program.function(name));
    let mut suspects: Vec<Suspect> =
        verified.filter(|function| is_written(function.name)).filter_map(precondition).collect();
    for (id, data) in program.all_data() {
        if let Some(invariant) = data.invariant
            && obligations.of_node(Node::Function(invariant)).is_some()
        {
            suspects.extend((0..data.constructors.len()).map(|at| instances(program, id, at, invariant)));
        }
    }
    let limits = settings.brief_limits(MILLISECONDS);
    let vacuous = suspects.into_par_iter().filter(|suspect| decider.proves(&suspect.contradiction(), &limits));
    vacuous.map(|suspect| suspect.warning).collect()
}

impl Suspect {
    fn contradiction(&self) -> Vc {
        let site = self.warning.span;
        let reason = Reason::new(Kind::Unreachable, site);
        Vc { function: self.owner, reason, site, context: self.context.clone(), goal: Term::bool(false, site) }
    }
}

fn with_type_vars(vars: &[Var]) -> Context {
    vars.iter().fold(Context::default(), |context, var| context.with(Entry::TypeVar(*var)))
}

/// `None` unless the user wrote a precondition.
fn precondition(function: &Function) -> Option<Suspect> {
    let signature = &function.signature;
    let last = signature.requires.last().filter(|last| last.reason.kind == Kind::Precondition)?;
    let params = signature.params.iter().map(|param| Entry::Declare(param.var, param.ty.clone()));
    let entries = params.chain(signature.requires.iter().map(|requirement| Entry::Assume(requirement.holds.clone())));
    let context = entries.fold(with_type_vars(&function.type_params), |context, entry| context.with(entry));
    let warning = Located::new(last.reason.clause, Vacuity::Precondition { function: function.name.name });
    Some(Suspect { owner: function.name, context, warning })
}

/// A value of the type that is built by one constructor.
fn instances(program: &Program, id: DataId, at: usize, invariant: Var) -> Suspect {
    let data = program.data(id);
    let constructor = &data.constructors[at];
    let value = Var::fresh("this");
    let context = with_type_vars(&constructor.type_params)
        .with(Entry::Declare(value, Type::data(id, constructor.result.clone())))
        .with(Entry::Assume(Term::var(value, data.span).is(id, at)));
    let warning = Located::new(data.span, Vacuity::Invariant { constructor: constructor.name });
    Suspect { owner: invariant, context, warning }
}
