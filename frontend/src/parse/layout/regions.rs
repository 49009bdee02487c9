//! What the layout pass remembers about the code that it is inside.
//!
//! Whether a line end finishes a statement depends on the innermost bracket or indented block, on how far the
//! statement in it has got, and on the last token. These are a [`Region`], its [`OpenStatement`], and an [`Expects`].

/// What a token expects to come after it, which decides what a line end there means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expects {
    /// The statement must go on, as after `(` or `val`.
    More,
    /// The statement must go on, and may do so in an indented block, as after `=` or `else`.
    Block,
    /// The statement may end.
    Nothing,
    /// An infix operator if an operand follows, and otherwise a postfix one.
    OperandIfAny,
    /// `return`, which an operand may follow on its line.
    ReturnValue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Enclosure {
    Braces,
    /// Round or square brackets, in which a line end never separates statements.
    Parentheses,
    Indented,
}

/// The part of a definition before its `=` or its body, by the kind of definition.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum DefinitionHead {
    #[default]
    None,
    /// Only annotations and modifiers so far, so the definition is still to come.
    Modifiers,
    /// A `def`, `val`, `var` or `type`.
    Value,
    /// A class, trait, object, enum or package.
    Template,
    Given,
    Extension,
    Import,
}

/// The statement that is being read in a region.
#[derive(Default)]
pub struct OpenStatement {
    /// How many tokens it has so far, not counting those inside its brackets.
    pub length: usize,
    pub header: DefinitionHead,
    /// It is between `case` and `=>`.
    pub in_pattern: bool,
    /// It has reached the `if` of a guard, in a case or among enumerators.
    pub in_guard: bool,
    /// It has reached a type, in which no indented block opens but the cases of a match type.
    pub in_type: bool,
    /// It defines a type, so a type follows its `=`.
    pub defines_type: bool,
    /// Its header has reached the result type or the parents, so no parameter list can follow.
    pub is_past_parameters: bool,
    /// It ends in the parents after a `new`, which a body may follow.
    pub ends_in_new: bool,
    /// Its latest bracket holds an argument, which more may follow, and not a block, cases or a body.
    pub last_bracket_is_argument: bool,
    /// It is among the enumerators of a `for` that has no brackets.
    pub in_enumerators: bool,
    /// The indentation of those enumerators, which their first line end fixes.
    pub enumerator_width: Option<u32>,
    /// How many of its conditionals may still take an `else`.
    pub open_ifs: usize,
    /// It has a `while`, `for` or `try` that a later keyword may continue.
    pub has_control: bool,
    /// It starts with `do`, so its `while` ends it.
    pub is_do_loop: bool,
}

impl OpenStatement {
    /// Moves on to the next statement. The enumerators of a `for` with no brackets run on over the ends of lines.
    pub fn restart(&mut self) {
        *self = OpenStatement {
            in_enumerators: self.in_enumerators,
            enumerator_width: self.enumerator_width.filter(|_| self.in_enumerators),
            has_control: self.in_enumerators,
            ..OpenStatement::default()
        };
    }
}

/// The inside of a pair of brackets or of an indented block.
pub struct Region {
    pub enclosure: Enclosure,
    /// The indentation of its lines. Brackets have none until their first line end.
    pub width: Option<u32>,
    /// What its closing bracket counts as.
    pub closes_as: Expects,
    /// `case` may start a line in it.
    pub holds_cases: bool,
    /// It is the cases of a `match`, which may stand as far left as the `match` itself.
    pub only_cases: bool,
    pub holds_enumerators: bool,
    /// It is the body of a class or the like, where `case` starts a case of an enum.
    pub holds_members: bool,
    /// All of it is a part of a type.
    pub is_type: bool,
    /// The indentations of the lines that continue a statement in it, further right than its width.
    pub continuation_widths: Vec<u32>,
    /// The header that it is a part of, if it is a parameter list or the selectors of an import.
    pub inherited_header: DefinitionHead,
    pub statement: OpenStatement,
}

impl Region {
    pub fn new(enclosure: Enclosure, width: Option<u32>) -> Region {
        Region {
            enclosure,
            width,
            closes_as: Expects::Nothing,
            holds_cases: false,
            only_cases: false,
            holds_enumerators: false,
            holds_members: false,
            is_type: false,
            continuation_widths: Vec::new(),
            inherited_header: DefinitionHead::None,
            statement: OpenStatement::default(),
        }
    }
}
