//! The errors of the passes in `state`, and their wording.

use std::fmt;

/// A use of mutation, loops or `return` that cannot be written exactly without them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StateError {
    /// The first value of a member that becomes a field needs the instance, which does not exist yet.
    InitialiserUsesThis {
        member: String,
        class: String,
    },
    /// A `def` implements an abstract `var`, and has no setter of this name beside it.
    MissingSetter {
        setter: String,
    },
    StaticOrOverriddenVar,
    StaticOrOverriddenVarAssigned,
    StateInParentArgument,
    WriteDuringConstruction,
    /// The first value of a member changes what an earlier statement of the class may have read.
    WriteAfterClassStatement(StateName),
    /// The first value of a member may keep a function that reads this `var` of the instance.
    FirstValueKeepsVar {
        var: String,
    },
    WriteInsideExtendedClass {
        class: String,
    },

    ReturnInLambdaOrContract,
    ReturnInLambdaOrRepeatedArgument,
    JumpOutsideFunction,
    /// The pass has not removed an effect, since it stands where no effect is expected.
    EffectOutOfReach,

    /// A function of the library keeps the values of this type parameter in a function value, and is given state.
    StatefulTypeArgument {
        function: String,
        param: String,
    },
    /// This argument has made the type parameter `@mutable`, and there is an error in the code that has it.
    MadeMutable {
        param: String,
    },
    /// A function value on this type parameter is used where the parameter holds state, and also where it does not.
    FunctionOverState {
        param: String,
    },
    /// A store may make an object hold itself.
    Cycle,
    MutableKey,

    /// The written value may hold one object in two places.
    SharedParts(StateName),
    /// One variable is used after a write through another that may share an object with it.
    SharedObject {
        written: StateName,
        used: StateName,
    },
    /// A call writes to an object that it may get through both.
    SharedArguments {
        written: StateName,
        other: StateName,
    },
    /// A local function is called where a name has another object than at the function's definition.
    ReboundSinceDefinition(StateName),
    /// An error in a function whose aliases were followed less exactly from some point on, so it may be none.
    AfterLimit(Box<StateError>, AliasLimit),

    EffectInPureFunction {
        function: String,
    },
    /// A `val` or a `lazy val` reads state that can change.
    ValReadsState {
        value: String,
    },
    Effect {
        code: EffectFreeCode,
        changed: StateName,
    },
    GhostWrite(StateName),
    WriteToOld,

    LambdaWrites(StateName),
    LambdaLeaksObject,
    LambdaCapturesState(StateName),
    WriteAfterCapture(StateName),
    /// A call changes what a lambda among its arguments has captured.
    CallChangesCapture(StateName),
    /// A function value that may write to its argument is given where no write is expected.
    WritingFunctionValue,
}

/// A bound on the work of following the aliases in one function, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AliasLimit {
    CopiedCallees(usize),
    Holders(usize),
}

/// How an error refers to a piece of state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StateName {
    Variable(String),
    This,
    /// A `val` of an object or a package.
    Global,
    /// A value that has no name in the user's code.
    Intermediate,
}

/// A kind of code that must not write to anything that it did not make itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EffectFreeCode {
    Old,
    Guard,
    Measure,
    Pattern,
    Postcondition,
    Precondition,
    Assertion,
    Extractor,
    /// The right side of `&&`, `||` or `==>`.
    Operand,
}

impl fmt::Display for StateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StateError::InitialiserUsesThis { member, class } => write!(
                f,
                "`{member}` holds state, so its first value may use only the parameters of `{class}` \
                 and earlier members that hold state"
            ),
            StateError::MissingSetter { setter } => {
                write!(f, "this implements a `var`, so `{setter}` must be defined beside it")
            }
            StateError::StaticOrOverriddenVar => write!(
                f,
                "a `var` in an object, or one that is overridden, is not supported; \
                 keep the state in a class and pass that"
            ),
            StateError::StaticOrOverriddenVarAssigned => {
                write!(f, "assigning to a `var` of an object, or to one that is overridden, is not supported")
            }
            StateError::StateInParentArgument => {
                write!(f, "passing an argument that involves mutable state to a parent class is not supported")
            }
            StateError::WriteDuringConstruction => {
                write!(f, "changing an instance while it is being built is not supported")
            }
            StateError::WriteAfterClassStatement(name) => write!(
                f,
                "this first value changes {name} after a `require` or a statement of the class has looked at its state; \
                 that is not supported"
            ),
            StateError::FirstValueKeepsVar { var } => write!(
                f,
                "a function that reads `{var}` may be kept in the instance, where `{var}` can change; that is not supported"
            ),
            StateError::MutableKey => write!(f, "a key of a `MutableMap` that can change is not supported"),
            StateError::WriteInsideExtendedClass { class } => {
                write!(f, "writing inside a `{class}`, which has subclasses, is not supported")
            }
            StateError::ReturnInLambdaOrContract => {
                write!(f, "`return` inside a lambda or a contract is not supported")
            }
            StateError::ReturnInLambdaOrRepeatedArgument => {
                write!(f, "`return` inside a lambda or a repeated argument is not supported")
            }
            StateError::EffectOutOfReach => write!(f, "changing state or leaving a function is not supported here"),
            StateError::StatefulTypeArgument { function, param } => write!(
                f,
                "`{function}` keeps its values of `{param}` in a function or a JVM collection, so a `{param}` that can \
                 change is not supported"
            ),
            StateError::MadeMutable { param } => write!(
                f,
                "`{param}` stands for a type that can change here, so its code is read as if it were `@mutable {param}`"
            ),
            StateError::FunctionOverState { param } => write!(
                f,
                "a function on `{param}` is passed between code where `{param}` can change and code where it cannot; \
                 that is not supported"
            ),
            StateError::Cycle => write!(f, "this may make an object hold itself; cyclic data is not supported"),
            StateError::JumpOutsideFunction => write!(f, "a loop or a `return` outside a function is not supported"),
            StateError::SharedParts(name) => {
                write!(f, "two parts of {name} may be the same object, so writing to one of them is not supported")
            }
            StateError::SharedObject { written, used } => write!(
                f,
                "{written} and {used} may share an object; \
                 writing through the first and using the second is not supported"
            ),
            StateError::SharedArguments { written, other } => write!(
                f,
                "this call writes to an object that it may get twice, through {written} and {other}; \
                 that is not supported"
            ),
            StateError::ReboundSinceDefinition(name) => write!(
                f,
                "{name} may stand for another object here than where the function is defined; that is not supported"
            ),
            StateError::AfterLimit(error, AliasLimit::CopiedCallees(limit)) => write!(
                f,
                "{error}; this may be because aliases are followed through a limit of {limit} calls in one function, \
                 so split it"
            ),
            StateError::AfterLimit(error, AliasLimit::Holders(limit)) => write!(
                f,
                "{error}; this may be because an object is followed through a limit of {limit} places that hold it"
            ),
            StateError::EffectInPureFunction { function } => {
                write!(f, "`{function}` changes state, which a `val`, a law or something `@pure` must not")
            }
            StateError::ValReadsState { value } => {
                write!(f, "`{value}` is computed once from state that can change; make it a `def`")
            }
            StateError::Effect { code, changed } => {
                write!(f, "{code} must not have effects, but this changes {changed}")
            }
            StateError::GhostWrite(name) => {
                write!(f, "this code is ghost or depends on something ghost, so it cannot change {name}, which is real")
            }
            StateError::WriteToOld => write!(f, "`old` gives a value from the past, which cannot be written to"),
            StateError::LambdaWrites(name) => write!(f, "a lambda that changes {name} is not supported here"),
            StateError::LambdaLeaksObject => {
                write!(f, "a lambda that returns or stores a mutable object which is not new is not supported")
            }
            StateError::LambdaCapturesState(name) => write!(
                f,
                "a lambda here captures {name}, which can change while the lambda is kept; \
                 copy what it needs into a `val`"
            ),
            StateError::WriteAfterCapture(name) => {
                write!(f, "this changes {name}, which a lambda or a `lazy val` has captured; that is not supported")
            }
            StateError::CallChangesCapture(name) => {
                write!(f, "this call changes {name}, which a lambda among its arguments captures")
            }
            StateError::WritingFunctionValue => {
                write!(f, "a function that may change its argument is not supported here; pass a lambda")
            }
        }
    }
}

impl fmt::Display for StateName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StateName::Variable(name) => write!(f, "`{name}`"),
            StateName::This => write!(f, "`this`"),
            StateName::Global => write!(f, "a `val` outside any function"),
            StateName::Intermediate => write!(f, "an intermediate value"),
        }
    }
}

impl fmt::Display for EffectFreeCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            EffectFreeCode::Old => "`old`",
            EffectFreeCode::Guard => "a guard",
            EffectFreeCode::Measure => "a measure",
            EffectFreeCode::Pattern => "a pattern",
            EffectFreeCode::Postcondition => "a postcondition",
            EffectFreeCode::Precondition => "a precondition",
            EffectFreeCode::Assertion => "an assertion",
            EffectFreeCode::Extractor => "an extractor",
            EffectFreeCode::Operand => "this operand",
        })
    }
}
