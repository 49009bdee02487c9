//! The variables that the analysis of one component makes up: versions, indices and intermediate values.
//!
//! They are numbered after those of the program, and are added to it once the component is done.

use ferritic_frontend::tree::{Annotations, Origin, Program, Type, Variable, VariableId};
use ferritic_source::Span;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Temporaries {
    /// The number of the first.
    first: usize,
    variables: Vec<Variable>,
    /// The intermediate values at each span and of each type, and how many of them this round has used.
    intermediates: FxHashMap<(Span, Type), (Vec<VariableId>, usize)>,
}

impl Temporaries {
    pub fn after(program: &Program) -> Temporaries {
        Temporaries { first: program.variables.len(), ..Temporaries::default() }
    }

    pub fn into_variables(self) -> Vec<Variable> {
        self.variables
    }

    /// `None` for a variable of the program.
    pub fn get(&self, variable: VariableId) -> Option<&Variable> {
        self.variables.get((variable.0 as usize).checked_sub(self.first)?)
    }

    pub fn add(&mut self, name: &str, origin: Origin, ty: Type, span: Span) -> VariableId {
        let annotations = Annotations::default();
        self.variables.push(Variable { name: name.into(), origin, span, ty, mutable: false, annotations });
        VariableId((self.first + self.variables.len() - 1) as u32)
    }

    /// A variable for an intermediate value. The summary of a local function may mention it, so each round gets the
    /// same variable for the same value.
    pub fn intermediate(&mut self, ty: &Type, span: Span) -> VariableId {
        let key = (span, ty.clone());
        let (mut known, used) = self.intermediates.remove(&key).unwrap_or_default();
        if used == known.len() {
            known.push(self.add("value", Origin::Generated, ty.clone(), span));
        }
        let variable = known[used];
        self.intermediates.insert(key, (known, used + 1));
        variable
    }

    pub fn start_round(&mut self) {
        for (_, used) in self.intermediates.values_mut() {
            *used = 0;
        }
    }
}
