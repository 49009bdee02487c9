//! What the analysis hands to the rewriting: each body that has to do with state, with every alias resolved.
//!
//! A plan has no assignments and no aliases. Each state of a variable has a name of its own, its *version*. A read
//! through an alias is a read of a part of some version, and a write is a [`Step::Update`] for each owner that holds
//! the object. The plan does not say how states are passed around or how an object is built anew, and its types are
//! those of the source.

use ferritic_frontend::tree::{ClassId, Expr, ExprKind as E, FunctionId, Literal, Operator, Pattern, Type, VariableId};
use ferritic_source::Span;

use super::places::{Guard, PlacePath, PlaceStep, Slots};

/// The plans for a program. Code that has none stays as it is.
#[derive(Default)]
pub struct Plans {
    pub functions: Vec<(FunctionId, FunctionPlan)>,
    /// Each with its class, and its position among the statements of that.
    pub class_statements: Vec<(ClassId, usize, Value)>,
}

pub struct FunctionPlan {
    /// New parameters, for the state around a local function that differs from call to call.
    pub passed: Vec<VariableId>,
    /// The types of the states that it gives back with its result.
    pub states: Vec<Type>,
    pub body: Option<Value>,
    /// Relates the passed state to what it was at the definition.
    pub on_entry: Vec<SameObject>,
    /// Relates the states among the outputs that the variable names to what they were on entry.
    pub on_exit: Option<(VariableId, Vec<SameObject>)>,
}

/// Two states of one object, which agree on all that no write can change.
#[derive(Clone)]
pub struct SameObject {
    pub before: Value,
    pub after: Value,
    /// Where other objects may have been put in the meantime.
    pub replaced: Slots,
}

#[derive(Clone)]
pub enum Step {
    Let(VariableId, Value),
    /// A value that is not used, but has something in it to check.
    Check(Value),
    Destructure(PlannedPattern, Value),
    Function(FunctionId, std::rc::Rc<FunctionPlan>),
    /// Names the *outputs* of a call or of some branches: their result, and the states that they give with it.
    Receive(VariableId, Value),
    Update(Box<Update>),
    /// An `ensuring` on a value that is not a function's result, with its span and that of the value.
    Ensure {
        condition: Value,
        span: Span,
        of_value: Span,
    },
    /// Holds after a call of code that ferritic does not see.
    Assume(SameObject),
    /// The steps of a `wrapping { .. }` at this span.
    Wrapping(Vec<Step>, Span),
}

/// Makes the next version of an owner.
#[derive(Clone)]
pub struct Update {
    pub version: VariableId,
    pub before: Value,
    /// Where it does not hold, the owner stays as it was.
    pub guard: Guard,
    /// Leads to the place that gets the new value.
    pub path: PlacePath,
    pub value: Value,
}

/// Code that has no effects, apart from the steps of a block in it.
#[derive(Clone)]
pub struct Value {
    pub kind: ValueKind,
    /// Of the value alone, without any states that go with it.
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone)]
pub enum ValueKind {
    Operation(Operation, Vec<Value>),
    Variable(VariableId),
    This,
    Part(Box<Value>, PlaceStep),
    /// The first value where the guard holds, and else the second.
    Guarded(Guard, Box<Value>, Box<Value>),
    Block(Vec<Step>, Box<Value>),
    If(Box<Value>, Box<Value>, Box<Value>),
    Match(Box<Value>, Vec<PlannedCase>),
    Lambda(Vec<VariableId>, Box<Value>),
    /// A function value that writes to nothing, where one is expected that gives back the arguments with a flag.
    Adapted(Box<Value>, Vec<bool>),

    /// The end of a body or a branch: its result, and the states that it gives with that.
    WithStates(Box<Value>, Vec<Value>),
    /// A call, or code that has no value at all, which also gives states of these types.
    GivingStates(Box<Value>, Vec<Type>),
    /// A body, and a postcondition in which the variable names its outputs.
    Postcondition(Box<Value>, VariableId, Box<Value>),
    /// All the outputs that the variable names.
    Outputs(VariableId),
    ResultOf(VariableId),
    /// By its position among the states.
    StateOf(VariableId, usize),
}

/// A node of the tree that stays as it is, apart from its operands.
#[derive(Clone)]
pub enum Operation {
    Literal(Literal),
    Call { function: FunctionId, has_receiver: bool, is_super: bool, type_args: Vec<Type> },
    Apply,
    New,
    Tuple,
    Repeated,
    Operator(Operator),
    Convert,
    Upcast,
    Cast,
    Require,
    Assert,
    Decreases,
    Throw,
    Unimplemented,
    Hidden,
    Wrapping,
}

#[derive(Clone)]
pub struct PlannedCase {
    pub pattern: PlannedPattern,
    pub guard: Option<Value>,
    pub body: Value,
}

/// A pattern of the source, and what is to take the place of each expression in it, in the order written.
#[derive(Clone)]
pub struct PlannedPattern {
    pub source: Pattern,
    pub values: Vec<Value>,
}

impl Operation {
    /// `None` for a node that has to do with state or control, or that binds names.
    fn of(code: &Expr) -> Option<Operation> {
        Some(match &code.kind {
            E::Literal(literal) => Operation::Literal(literal.clone()),
            E::Call(call) => Operation::Call {
                function: call.function,
                has_receiver: call.receiver.is_some(),
                is_super: call.is_super,
                type_args: call.type_args.clone(),
            },
            E::Apply(..) => Operation::Apply,
            E::New(_) => Operation::New,
            E::Tuple(_) => Operation::Tuple,
            E::Repeated(_) => Operation::Repeated,
            E::Operator(operator, _) => Operation::Operator(*operator),
            E::Convert(_) => Operation::Convert,
            E::Upcast(_) => Operation::Upcast,
            E::Cast(_) => Operation::Cast,
            E::Require(_) => Operation::Require,
            E::Assert(_) => Operation::Assert,
            E::Decreases(_) => Operation::Decreases,
            E::Throw => Operation::Throw,
            E::Unimplemented => Operation::Unimplemented,
            E::Hidden => Operation::Hidden,
            E::Variable(_) | E::This | E::Field(..) | E::Project(..) | E::Lambda(..) | E::Block(..) => return None,
            E::If(..) | E::Match(..) | E::Ensuring { .. } => return None,
            E::While { .. } | E::Assign(..) | E::Return(_) => return None,
        })
    }
}

impl Value {
    pub fn new(kind: ValueKind, ty: Type, span: Span) -> Value {
        Value { kind, ty, span }
    }

    pub fn of(operation: Operation, operands: Vec<Value>, ty: Type, span: Span) -> Value {
        Value::new(ValueKind::Operation(operation, operands), ty, span)
    }

    /// The operation of a node of the tree, on other operands.
    pub fn like(code: &Expr, operands: Vec<Value>) -> Value {
        let operation = Operation::of(code).expect("only an operation is given other operands");
        Value::of(operation, operands, code.ty.clone(), code.span)
    }

    pub fn unit(span: Span) -> Value {
        Value::of(Operation::Literal(Literal::Unit), Vec::new(), Type::Unit, span)
    }

    pub fn integer(number: usize, ty: Type, span: Span) -> Value {
        Value::of(Operation::Literal(Literal::Integer(number.into())), Vec::new(), ty, span)
    }

    /// The value alone if there are no steps.
    pub fn after(self, steps: Vec<Step>) -> Value {
        if steps.is_empty() { self } else { self.inside(|value| ValueKind::Block(steps, value)) }
    }

    /// The value alone if there are no states.
    pub fn with_states(self, states: Vec<Value>) -> Value {
        if states.is_empty() { self } else { self.inside(|value| ValueKind::WithStates(value, states)) }
    }

    pub fn giving_states(self, states: Vec<Type>) -> Value {
        if states.is_empty() { self } else { self.inside(|value| ValueKind::GivingStates(value, states)) }
    }

    /// Puts it in a node that has the same type and span.
    pub fn inside(self, node: impl FnOnce(Box<Value>) -> ValueKind) -> Value {
        Value { ty: self.ty.clone(), span: self.span, kind: node(self.into()) }
    }

    pub fn upcast(self, ty: &Type) -> Value {
        let span = self.span;
        if self.ty == *ty { self } else { Value::of(Operation::Upcast, vec![self], ty.clone(), span) }
    }

    /// The part that a step leads to, which has the type `ty`.
    pub fn part(self, step: PlaceStep, ty: &Type) -> Value {
        let span = self.span;
        Value::new(ValueKind::Part(self.into(), step), ty.clone(), span)
    }

    pub fn along(self, path: &PlacePath) -> Value {
        path.iter().fold(self, |whole, (step, ty)| whole.part(*step, ty))
    }

    pub fn at(self, span: Span) -> Value {
        Value { span, ..self }
    }

    /// Whether it is a name or a literal, so that there is nothing in it to evaluate or to check.
    pub fn is_trivial(&self) -> bool {
        matches!(self.kind, ValueKind::Variable(_) | ValueKind::This | ValueKind::Operation(Operation::Literal(_), _))
    }

    /// Whether it needs no variable of its own in order to be used twice, or later.
    pub fn is_atom(&self) -> bool {
        self.is_trivial()
            || matches!(
                self.kind,
                ValueKind::Lambda(..) | ValueKind::Adapted(..) | ValueKind::Operation(Operation::Repeated, _)
            )
    }
}
