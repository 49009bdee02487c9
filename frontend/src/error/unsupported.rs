//! Legal Scala that verification does not model, and so refuses.
//!
//! Each variant is worded as the subject of the sentence ".. is not supported in verified code". The parser keeps
//! some of these in the syntax tree instead of failing, since `@extern` and `@ignore` code may hold them.

use super::{MemberName, TypeText};

#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Unsupported {
    // Types.
    #[error("a wildcard type")]
    WildcardType,
    #[error("a number that scalac may convert to fit the union `{union}`")]
    NumberForUnion { union: String },
    #[error("a bounded wildcard")]
    BoundedWildcard,
    #[error("a view bound")]
    ViewBound,
    #[error("an intersection with a refined part, or of unrelated types other than classes with no type parameters")]
    UnrelatedIntersection,
    #[error("a union, an intersection or a singleton type in an upper bound")]
    SubsetAsBound,
    #[error("an intersection whose parts have generic open subclasses, or more than {limit} combinations of open ones")]
    OpenIntersection { limit: usize },
    #[error("an intersection of open traits that call `super`")]
    SuperInOpenIntersection,
    #[error("an implicit `{ty}`, in a program that has an intersection with that class or a subclass")]
    ImplicitOfIntersection { ty: String },
    #[error("an inferred result type that depends on a wildcard")]
    WildcardInResult,
    #[error("a by-name type outside the parameters of a method")]
    MisplacedByName,
    #[error("a repeated parameter")]
    MisplacedRepeated,
    #[error("a higher-kinded type")]
    HigherKindedType,
    #[error("a higher-kinded type parameter")]
    HigherKindedParameter,
    #[error("a polymorphic function type")]
    PolymorphicFunctionType,
    #[error("a literal type before `=>`, or of a floating-point number,")]
    LiteralType,
    #[error("a compound type")]
    CompoundType,
    #[error("a structural type")]
    StructuralType,
    #[error("a type projection")]
    TypeProjection,
    #[error("a type lambda")]
    TypeLambda,
    #[error("a match type")]
    MatchType,
    #[error("a named tuple")]
    NamedTuple,
    #[error("`super` in a type or a pattern")]
    SuperInPath,
    #[error("an opaque type with a refinement")]
    RefinedOpaqueType,
    #[error("a class with abstract type members in this position")]
    UnsettledTypeMember,

    // Expressions.
    #[error("`null`")]
    Null,
    #[error("`try`")]
    Try,
    #[error("`do .. while`")]
    DoWhile,
    #[error("a `for` that starts with a definition")]
    ForStartingWithDefinition,
    #[error("an XML literal, which a `<` between a space and a name starts,")]
    Xml,
    #[error("a quote or a symbol literal")]
    Quote,
    #[error("a Unicode escape between triple quotes in Scala 2")]
    RawUnicodeEscape,
    #[error("`super` of an enclosing class")]
    OuterSuper,
    #[error("a literal with no `L` that fills the sign bit of an `Int`, where a `Long` is expected,")]
    SignBitAsLong,
    #[error("an interpolator other than `s`")]
    Interpolator,
    #[error("an interpolated string in Scala 2, where the program has its own `StringContext`,")]
    OwnStringContext,
    #[error("a `return` in the operand of `throw`")]
    ReturnInThrow,
    #[error("a constant other than an `Int` literal, which scalac may take as a `{ty}` with no conversion,")]
    ConvertedConstant { ty: TypeText },
    #[error("a polymorphic or context function")]
    PolymorphicFunction,
    #[error("`equals` on floating-point numbers or on numbers of different types")]
    BoxedEquals,
    #[error("a default argument that needs itself")]
    RecursiveDefault,
    /// A member that every object has on the JVM, such as `hashCode`.
    #[error("`{name}`")]
    JvmMember { name: String },
    #[error("a `super` call that means another member in `{class}`")]
    VaryingSuperCall { class: String },
    #[error("a selection from an `inline match`")]
    SelectionFromInlineMatch,
    #[error("an `inline match` on types, in a program with opaque types,")]
    InlineMatchWithOpaqueTypes,
    #[error("a generator that filters by its pattern, over a `{ty}`,")]
    CaseGenerator { ty: TypeText },
    #[error("choosing among implicits of the contravariant type `{ty}`")]
    ContravariantImplicits { ty: TypeText },
    #[error("a `transparent` method whose result may have a narrower type")]
    TransparentResult,
    #[error("`{name}`, which the import from `{path}` may hide,")]
    HiddenByImport { name: String, path: String },
    #[error("the bare name of the class `{name}`, where scalac takes the standard `{name}`,")]
    ClassNameAsValue { name: String },
    #[error("taking `{name}` from a companion under an import from `Predef`")]
    ReplacedPredef { name: String },
    #[error("overloading `{name}` with an exported member")]
    OverloadedExport { name: String },
    #[error("`{name}` in the signature of an extractor or an overloaded, implicit or extension method")]
    DecidingType { name: String },
    #[error("an implicit conversion that only `==` or a pattern asks for")]
    ConvertedComparison,
    #[error("mixing types of numbers here, in a program that tests for such a type,")]
    GuessedWidening,
    #[error("a value whose type has a type argument that only its pattern knows")]
    EscapingPatternType,
    #[error("a use of `{class}` that depends on which `{outer}` it belongs to")]
    OuterInstance { class: String, outer: String },
    #[error("building `{class}`, which uses the instance around it, for another than the `this` of that class")]
    ForeignPrefix { class: String },
    #[error("a local `def` in a default argument that may use the receiver or an earlier parameter")]
    DefinitionInDefault,
    #[error("a call that leaves out an argument whose default calls `super`")]
    SuperInDefault,
    #[error(
        "selecting `{name}`, which is a plain parameter of the class, from `this` under a written type or as the value of a block or a branch"
    )]
    ParameterOfWidenedThis { name: String },
    #[error("comparing `{name}`, which is defined anew each time that its block runs,")]
    LocalObjectIdentity { name: String },
    #[error("a result whose type is that of the local object `{name}`")]
    LocalObjectResult { name: String },

    #[error("a choice of `{name}` that depends on a type which scalac may know more exactly than `{ty}`")]
    InexactType { name: String, ty: TypeText },
    #[error("a choice of `{name}` that depends on what the pattern of this case shows of `{param}`")]
    NarrowedType { name: String, param: TypeText },
    #[error("a choice between `{name}` and a better implicit outside the block that imports it")]
    OutrankedImport { name: String },
    #[error("a choice between `{name}` and a better implicit further out, which Scala 2 prefers,")]
    OutrankedInScala2 { name: String },
    #[error("a choice of the implicit `{name}`, which scalac may or may not find here,")]
    DoubtfulImplicit { name: String },
    #[error("a choice of the implicit `{name}` that depends on when scalac settles a type argument")]
    UnsettledImplicit { name: String },
    #[error("an implicit `{ty}` that is a context function, or that one may supply,")]
    ImplicitContextFunction { ty: TypeText },
    #[error("a constant other than a literal, which scalac may widen to suit `{name}`,")]
    WidenedConstant { name: String },
    #[error("a choice of `{name}` that the companion of an argument's class may supply too")]
    ExtenderOfArgument { name: String },
    #[error("a choice among conversions in Scala 2, where one is a function or takes its argument by name,")]
    UnrankedInScala2,
    #[error(
        "an overload of `{name}` that Scala 2 may pass over for its result, its defaults or a companion as argument"
    )]
    OverloadInScala2 { name: String },
    #[error("converting a conditional or a block for an overloaded method, which versions of Scala 2 do differently,")]
    GuidedInScala2,
    #[error("a choice of a less specific overload of `{name}` for the type of its result")]
    OverloadByResult { name: String },
    #[error("an extension in place of `{name}`, to which Scala 2 may pass `()`,")]
    InsertedUnit { name: String },
    #[error("an index that is converted or passed by name, in an assignment with an operator,")]
    AdaptedIndex,
    #[error("passing over a `{name}` that may suit on the JVM, where the library has more members and conversions,")]
    PassedOver { name: String },
    #[error("a function of several parameters where scalac may make it take one tuple")]
    UntupledFunction,
    #[error("a generator with a pattern in Scala 2, which may call the `{name}` of its source,")]
    FilteredInScala2 { name: String },
    #[error("an implicit `{ty}` that needs itself through a by-name parameter")]
    RecursiveImplicit { ty: TypeText },
    #[error("an overload of `{name}` that must adapt the result of this function, beside one that may not need to,")]
    AdaptedFunctionResult { name: String },
    #[error("an overload of `{name}` that must widen this number, beside one that need not,")]
    WidenedForOverload { name: String },
    #[error("a function with no parameter types that both the member `{name}` and an extension may take")]
    UntypedFunctionForMember { name: String },
    #[error("a conversion that an implicit from `{path}` may replace")]
    ReplaceableConversion { path: String },
    #[error("an implicit `{ty}` that a conversion or the identity function would supply")]
    ImplicitFunction { ty: TypeText },
    #[error("an operand that converts to several types of numbers")]
    SeveralNumberConversions,
    #[error("an overload of `{name}` that competes with one whose parameters only the JVM knows")]
    ForeignOverload { name: String },
    #[error("a JVM type that may differ from its namesake in another `{name}`, unless both have the same full path,")]
    ForeignNamesake { name: String },
    #[error("a call of `{name}` without its type arguments, which cannot be inferred from a JVM type,")]
    ForeignTypeArgument { name: String },
    #[error("a use of `{name}` at a type argument that cannot be inferred from a JVM type")]
    UnreadTypeArgument { name: String },
    #[error("a call of `{name}` that the `apply` of a value of that name suits too")]
    OverloadedValue { name: String },
    #[error("an extension `{name}` that is both imported here and bound more strongly further out")]
    AmbiguousExtension { name: String },
    #[error("a choice of `{name}` outside the block of the class that adds it")]
    MemberOfLocalClass { name: String },
    #[error("a method with a by-name parameter as a function with no written type")]
    ByNameFunction,
    #[error("mixing `{from}` with `{to}` under no written type, where only Scala 2 converts it,")]
    MixedNumbers { from: TypeText, to: TypeText },
    #[error("trying more than {} readings in one definition", crate::limits::RETRIES)]
    TooManyReadings,
    #[error(
        "a type that is worked out through more than the limit of {} nested expressions and definitions",
        crate::limits::TYPING_DEPTH
    )]
    TypingTooDeep,

    // Patterns.
    #[error("`_*` anywhere but at the end of a pattern for one of Scala's sequences")]
    SequencePattern,
    #[error("a test of whether a `{subject}` is a `{tested}`")]
    CollectionTest { subject: TypeText, tested: TypeText },
    #[error("a `withFilter` that no `map`, `flatMap` or `foreach` follows at once")]
    KeptFilter,
    #[error("a partial function that is not written out as cases")]
    CollectWithoutCases,
    #[error("giving several arguments to `{name}` of a collection")]
    SeveralElements { name: String },
    #[error("a named pattern")]
    NamedPattern,
    #[error("a `given` pattern")]
    GivenPattern,
    #[error("an interpolated string as a pattern")]
    InterpolatedPattern,
    #[error("a type after a pattern that is not a name")]
    AscribedPattern,
    #[error("a test for this type")]
    InexactTypeTest,
    #[error("testing for a type with an index or an inner refinement")]
    NestedRefinementTest,
    #[error("a pattern other than a literal inside `BigInt(..)`")]
    PatternInsideBigInt,
    #[error("an `unapply` that gives a case class, or a class with a member `_1`,")]
    ProductExtractor,
    #[error("an `unapply` that overloads the one of a case class")]
    OverloadedCaseExtractor,
    #[error("a pattern that names an object with its own `equals`")]
    PatternWithEquals,

    // Definitions.
    #[error("the language import `{name}`")]
    LanguageImport { name: String },
    #[error("`derives`, other than for `CanEqual`,")]
    Derivation,
    #[error("defining a name with a `$`, as the compiler does,")]
    DollarInName,
    #[error("a `given` with parameters that has more parents or public members than its first parent")]
    RichGiven,
    #[error("`{name}` in a case class, where patterns would read it,")]
    OwnSelector { name: String },
    #[error("a case class or an enum with a `{name}` that scalac does not generate")]
    ProductMember { name: String },
    #[error("an overload of `{name}` that competes with the member of every object")]
    OverloadedJvmMember { name: String },
    #[error("`{name}` on code that cannot be typed, in a program with a member of that name,")]
    DoubtfulContract { name: String },
    #[error("`@static`, which changes when a value is initialised,")]
    StaticMember,
    #[error("a `@targetName` other than a literal with no `$`")]
    TargetName,
    #[error("a self type")]
    SelfType,
    #[error("an early definition")]
    EarlyDefinition,
    #[error("a `using` clause before the receiver of an extension")]
    UsingBeforeReceiver,
    #[error("`export` in an extension")]
    ExportInExtension,
    #[error("a package object with a parent")]
    PackageObjectParent,
    #[error("an uninitialised variable")]
    UninitialisedVariable,
    #[error("a secondary constructor")]
    SecondaryConstructor,
    #[error("overriding a constructor parameter or an object")]
    OverridingFieldOrObject,
    #[error("overriding a default argument")]
    OverridingDefault,
    #[error("overriding a constructor parameter with a different value")]
    OverridingFieldValue,
    #[error("a `var` in an object inside a class or a function")]
    VarInNestedObject,
    #[error("a second parameter list of a case class, which `==` would ignore,")]
    SecondCaseParameterList,
    #[error("a field whose class has abstract type members")]
    FieldWithTypeMembers,
    #[error("a repeated parameter of a class")]
    RepeatedField,
    #[error("a trait that extends a class with parameters")]
    TraitExtendsParameters,
    #[error("implementing {member} with an object")]
    ImplementedByObject { member: MemberName },
    #[error("extending `{ty}`")]
    ParentType { ty: TypeText },
    #[error("inheriting `{class}` twice with different type arguments")]
    InheritedTwice { class: String },
    #[error("overriding `{name}` under `@ignore`")]
    IgnoredOverride { name: String },
    #[error("`@ignore` on `{name}`, whose value the JVM still computes,")]
    IgnoredValue { name: String },
    #[error("a class in which two overloads of `{name}` have like parameters")]
    MergedOverloads { name: String },
    #[error("a class with both a `var` and its setter `{name}`")]
    VarBesideSetter { name: String },
}
