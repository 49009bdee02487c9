// expect: valid
// Converting a propositional formula to conjunctive normal form keeps its meaning under every
// assignment. One pass pushes the negations down and distributes disjunction over conjunction.
import stainless.collection._
import stainless.lang._

object NormalForms {
  sealed abstract class Formula
  case class Variable(name: BigInt) extends Formula
  case class Not(operand: Formula) extends Formula
  case class And(left: Formula, right: Formula) extends Formula
  case class Implies(premise: Formula, conclusion: Formula) extends Formula

  /** An assignment is the set of variables that are true. */
  def truth(formula: Formula, assignment: Set[BigInt]): Boolean = {
    decreases(formula)
    formula match {
      case Variable(name) => assignment.contains(name)
      case Not(operand) => !truth(operand, assignment)
      case And(left, right) => truth(left, assignment) && truth(right, assignment)
      case Implies(premise, conclusion) => !truth(premise, assignment) || truth(conclusion, assignment)
    }
  }

  case class Literal(name: BigInt, positive: Boolean)

  def someHolds(clause: List[Literal], assignment: Set[BigInt]): Boolean = {
    decreases(clause)
    clause match {
      case Nil() => false
      case Cons(literal, rest) => assignment.contains(literal.name) == literal.positive || someHolds(rest, assignment)
    }
  }

  def allHold(clauses: List[List[Literal]], assignment: Set[BigInt]): Boolean = {
    decreases(clauses)
    clauses match {
      case Nil() => true
      case Cons(clause, rest) => someHolds(clause, assignment) && allHold(rest, assignment)
    }
  }

  def widenEach(extra: List[Literal], clauses: List[List[Literal]]): List[List[Literal]] = {
    decreases(clauses)
    if (clauses.isEmpty) clauses else (extra ++ clauses.head) :: widenEach(extra, clauses.tail)
  }

  def distribute(left: List[List[Literal]], right: List[List[Literal]]): List[List[Literal]] = {
    decreases(left)
    if (left.isEmpty) left else widenEach(left.head, right) ++ distribute(left.tail, right)
  }

  /** The clauses that say that `formula` has the value `wanted`. */
  def toClauses(formula: Formula, wanted: Boolean): List[List[Literal]] = {
    decreases(formula)
    formula match {
      case Variable(name) => List(List(Literal(name, wanted)))
      case Not(operand) => toClauses(operand, !wanted)
      case And(left, right) =>
        if (wanted) toClauses(left, true) ++ toClauses(right, true)
        else distribute(toClauses(left, false), toClauses(right, false))
      case Implies(premise, conclusion) =>
        if (wanted) distribute(toClauses(premise, false), toClauses(conclusion, true))
        else toClauses(premise, true) ++ toClauses(conclusion, false)
    }
  }

  def joinedLiterals(a: List[Literal], b: List[Literal], assignment: Set[BigInt]): Unit = {
    decreases(a)
    if (a.nonEmpty) joinedLiterals(a.tail, b, assignment)
  }.ensuring(_ => someHolds(a ++ b, assignment) == (someHolds(a, assignment) || someHolds(b, assignment)))

  def appendIsAnd(a: List[List[Literal]], b: List[List[Literal]], assignment: Set[BigInt]): Unit = {
    decreases(a)
    if (a.nonEmpty) appendIsAnd(a.tail, b, assignment)
  }.ensuring(_ => allHold(a ++ b, assignment) == (allHold(a, assignment) && allHold(b, assignment)))

  def wideningIsOr(extra: List[Literal], clauses: List[List[Literal]], assignment: Set[BigInt]): Unit = {
    decreases(clauses)
    if (clauses.nonEmpty) {
      joinedLiterals(extra, clauses.head, assignment)
      wideningIsOr(extra, clauses.tail, assignment)
    }
  }.ensuring(_ =>
    allHold(widenEach(extra, clauses), assignment) == (someHolds(extra, assignment) || allHold(clauses, assignment)))

  def distributeIsOr(a: List[List[Literal]], b: List[List[Literal]], assignment: Set[BigInt]): Unit = {
    decreases(a)
    if (a.nonEmpty) {
      wideningIsOr(a.head, b, assignment)
      distributeIsOr(a.tail, b, assignment)
      appendIsAnd(widenEach(a.head, b), distribute(a.tail, b), assignment)
    }
  }.ensuring(_ => allHold(distribute(a, b), assignment) == (allHold(a, assignment) || allHold(b, assignment)))

  def clausesKeepMeaning(formula: Formula, wanted: Boolean, assignment: Set[BigInt]): Unit = {
    decreases(formula)
    formula match {
      case Variable(_) => ()
      case Not(operand) => clausesKeepMeaning(operand, !wanted, assignment)
      case And(left, right) =>
        clausesKeepMeaning(left, wanted, assignment)
        clausesKeepMeaning(right, wanted, assignment)
        if (wanted) appendIsAnd(toClauses(left, true), toClauses(right, true), assignment)
        else distributeIsOr(toClauses(left, false), toClauses(right, false), assignment)
      case Implies(premise, conclusion) =>
        clausesKeepMeaning(premise, !wanted, assignment)
        clausesKeepMeaning(conclusion, wanted, assignment)
        if (wanted) distributeIsOr(toClauses(premise, false), toClauses(conclusion, true), assignment)
        else appendIsAnd(toClauses(premise, true), toClauses(conclusion, false), assignment)
    }
  }.ensuring(_ => allHold(toClauses(formula, wanted), assignment) == (truth(formula, assignment) == wanted))
}
