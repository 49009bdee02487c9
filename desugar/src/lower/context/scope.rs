//! The core variables that stand for the names which are in scope at the code being lowered.
//!
//! Each variable of a typed tree has an identity of its own, and its binder is lowered before its uses. So nothing has
//! to be taken out of scope: when the same code is lowered a second time, its binders replace their old entries.

use ferritic_frontend::tree::{ClassId, FunctionId, Program, VariableId};
use ferritic_systemfr::syntax::{Name, Origin, Param, Term, Var};
use rustc_hash::FxHashMap;

use crate::lower::terms::var_for;

/// What the code that is being lowered can refer to.
pub struct NamesInScope<'a> {
    scala: &'a Program,
    /// The name of the top-level function that is being defined.
    definition: Name,
    bound: BoundNames,
    /// The parameters of the functions and lambdas around the code, outermost first.
    parameters: Vec<Var>,
    /// While the fields of a class are lowered, those so far, which the refinement of a later one may mention.
    earlier_fields: Vec<(ClassId, Var)>,
    /// The call that each local value is bound to, for `unfold` to look up.
    calls: FxHashMap<Var, Term>,
}

/// What lowering another function's signature would overwrite, and so has to be saved around that.
#[derive(Clone, Default)]
pub struct BoundNames {
    this: Option<Var>,
    variables: FxHashMap<VariableId, Var>,
    local_functions: FxHashMap<FunctionId, Var>,
}

impl<'a> NamesInScope<'a> {
    pub fn new(scala: &'a Program) -> NamesInScope<'a> {
        NamesInScope {
            scala,
            definition: Name::default(),
            bound: BoundNames::default(),
            parameters: Vec::new(),
            earlier_fields: Vec::new(),
            calls: FxHashMap::default(),
        }
    }

    pub fn start_definition(&mut self, function: Var) {
        self.definition = function.name;
        self.bound.this = None;
        self.parameters.clear();
    }

    pub fn definition(&self) -> Name {
        self.definition
    }

    /// Makes a core variable for a binder, which later uses of it will refer to.
    pub fn bind(&mut self, variable: VariableId) -> Var {
        let var = var_for(&self.scala[variable]);
        self.bind_to(variable, var);
        var
    }

    pub fn bind_to(&mut self, variable: VariableId, var: Var) {
        self.bound.variables.insert(variable, var);
    }

    pub fn variable(&self, variable: VariableId) -> Option<Var> {
        self.bound.variables.get(&variable).copied()
    }

    pub fn bind_this(&mut self) -> Var {
        *self.bound.this.insert(Var::written("this"))
    }

    pub fn this(&self) -> Option<Var> {
        self.bound.this
    }

    pub fn bind_local_function(&mut self, id: FunctionId) -> Var {
        let function = &self.scala[id];
        let origin = if function.loop_kind.is_some() { Origin::Loop } else { Origin::Written };
        let name = Var::with_origin(function.name.as_str(), origin);
        self.bound.local_functions.insert(id, name);
        name
    }

    pub fn local_function(&self, id: FunctionId) -> Option<Var> {
        self.bound.local_functions.get(&id).copied()
    }

    pub fn save(&self) -> BoundNames {
        self.bound.clone()
    }

    pub fn restore(&mut self, saved: BoundNames) {
        self.bound = saved;
    }

    pub fn enter_body(&mut self, params: &[Param]) {
        self.parameters.extend(params.iter().map(|param| param.var));
    }

    pub fn leave_body(&mut self, params: &[Param]) {
        self.parameters.truncate(self.parameters.len() - params.len());
    }

    pub fn parameters(&self) -> &[Var] {
        &self.parameters
    }

    /// Starts on the fields of a class. Gives those of the class whose field led here, for [`Self::leave_fields`].
    pub fn enter_fields(&mut self) -> Vec<(ClassId, Var)> {
        std::mem::take(&mut self.earlier_fields)
    }

    pub fn leave_fields(&mut self, outer: Vec<(ClassId, Var)>) {
        self.earlier_fields = outer;
    }

    pub fn bind_next_field(&mut self, class: ClassId, name: &str) -> Var {
        let var = Var::written(name);
        self.earlier_fields.push((class, var));
        var
    }

    pub fn earlier_field(&self, class: ClassId, field: usize) -> Option<Var> {
        let (owner, var) = *self.earlier_fields.get(field)?;
        (owner == class).then_some(var)
    }

    pub fn remember_call(&mut self, value: Var, call: Term) {
        self.calls.insert(value, call);
    }

    pub fn call_bound_to(&self, value: Var) -> Option<&Term> {
        self.calls.get(&value)
    }
}
