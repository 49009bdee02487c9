package stainless.annotation

/** Leaves a definition out. Verified code cannot use it. */
final class ignore

/** Marks a definition whose proofs are not wanted in the report. */
final class library

/** Trusts the contracts of a definition, whose body may be any Scala. */
final class extern

/** Hides a body from callers, who see only the contracts. */
final class opaque

/** Promises that a function or parameter changes no state. */
final class pure

/** Marks code and data that exist only for proofs. */
final class ghost

/** Marks a parameter that may appear only in types and specifications. */
final class erasable

/** On a recursive type, the depth to which its values may be unfolded. */
final class indexedAt(n: BigInt)

/** Proves a function by structural induction on a parameter. */
final class induct

/** Proves a function by induction along the recursion of the named one. */
final class traceInduct(function: String = "")

/** States a property that every subclass must satisfy. */
final class law

/** Marks a method as part of its class's invariant. */
final class invariant

/** Allows a type parameter or a trait to stand for mutable values. */
final class mutable

/** Turns off the overflow checks inside a definition. */
final class wrapping

final class dropVCs
final class inlineOnce
final class inlineInvariant
final class partialEval
final class keep
final class keepFor(group: String)
final class template
final class mkTest

/** On a class of a predicate and a function: the function needs to be safe only where the predicate holds. */
final class partialFunction
