//! Warns of a precondition or an invariant that nothing satisfies, since everything under it holds for that reason.

use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{DataId, Function, Kind, Program, Reason, Term, Type, Var};
use ferritic_systemfr::vc::{Context, Entry, Vc};
use rayon::prelude::*;

use super::{Decider, Obligations};
use crate::Options;
use crate::link::Node;

/// A contradiction is nearly always shallow, and a satisfiable condition can take long to satisfy.
const MILLISECONDS: u64 = 50;

struct Suspect {
    owner: Var,
    context: Context,
    warning: Diagnostic,
}

pub(super) fn warnings(obligations: &Obligations, decider: &Decider, options: &Options) -> Vec<Diagnostic> {
    let program = &obligations.program;
    let is_verified = |name: Var| obligations.of_node(Node::Function(name)).is_some();
    let mut suspects: Vec<Suspect> =
        obligations.functions.iter().filter_map(|(name, _)| precondition(program.function(*name)?)).collect();
    for (id, data) in program.all_data() {
        if let Some(invariant) = data.invariant.filter(|invariant| is_verified(*invariant)) {
            suspects.extend((0..data.constructors.len()).map(|at| instances(program, id, at, invariant)));
        }
    }
    let is_empty = |Suspect { owner, context, warning }: &Suspect| {
        let (site, context) = (warning.span, context.clone());
        let vc = Vc {
            function: *owner,
            reason: Reason::new(Kind::Unreachable, site),
            site,
            context,
            goal: Term::bool(false, site),
        };
        decider.proves(&vc, &options.brief_limits(MILLISECONDS))
    };
    suspects.into_par_iter().filter(is_empty).map(|suspect| suspect.warning).collect()
}

fn with_type_vars(vars: &[Var]) -> Context {
    vars.iter().fold(Context::default(), |context, var| context.with(Entry::TypeVar(*var)))
}

fn precondition(function: &Function) -> Option<Suspect> {
    let signature = &function.signature;
    let clause: Span = signature.requires.last().filter(|last| last.reason.kind == Kind::Precondition)?.reason.clause;
    let params = signature.params.iter().map(|param| Entry::Declare(param.var, param.ty.clone()));
    let entries = params.chain(signature.requires.iter().map(|condition| Entry::Assume(condition.holds.clone())));
    let context = entries.fold(with_type_vars(&function.type_params), |context, entry| context.with(entry));
    let message =
        format!("no arguments meet the precondition of `{}`, so what is proved of it is vacuous", function.name.name);
    Some(Suspect { owner: function.name, context, warning: Diagnostic::new(clause, message) })
}

fn instances(program: &Program, id: DataId, at: usize, invariant: Var) -> Suspect {
    let (data, value) = (program.data(id), Var::fresh("this"));
    let constructor = &data.constructors[at];
    let context = with_type_vars(&constructor.type_params)
        .with(Entry::Declare(value, Type::data(id, constructor.result.clone())));
    let message = format!("no `{}` meets its invariant, so what is proved of one is vacuous", constructor.name);
    Suspect {
        owner: invariant,
        context: context.with(Entry::Assume(Term::var(value, data.span).is(id, at))),
        warning: Diagnostic::new(data.span, message),
    }
}
