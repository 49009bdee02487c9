// expect: valid
// Well-typed programs do not go wrong. For a small language of numbers and Booleans: progress,
// preservation, and an evaluator that always ends in a value of the program's type.
import stainless.lang.*

object TypeSoundness:
  enum Term:
    case Number(value: BigInt)
    case Truth(value: Boolean)
    case Plus(left: Term, right: Term)
    case IsZero(operand: Term)
    case Choice(condition: Term, yes: Term, no: Term)
  import Term.*

  enum Type:
    case Numeric
    case Logical
    case IllTyped
  import Type.*

  def typeOf(term: Term): Type =
    decreases(term)
    term match
      case Number(_) => Numeric
      case Truth(_) => Logical
      case Plus(left, right) => if typeOf(left) == Numeric && typeOf(right) == Numeric then Numeric else IllTyped
      case IsZero(operand) => if typeOf(operand) == Numeric then Logical else IllTyped
      case Choice(condition, yes, no) =>
        if typeOf(condition) == Logical && typeOf(yes) == typeOf(no) then typeOf(yes) else IllTyped

  def isValue(term: Term): Boolean = term match
    case Number(_) => true
    case Truth(_) => true
    case _ => false

  def size(term: Term): BigInt = {
    decreases(term)
    term match
      case Plus(left, right) => size(left) + size(right) + 1
      case IsZero(operand) => size(operand) + 1
      case Choice(condition, yes, no) => size(condition) + size(yes) + size(no) + 1
      case _ => BigInt(1)
  }.ensuring(res => res > 0)

  /** One step of reduction. A value, or a term that is stuck, stays as it is. */
  def step(term: Term): Term =
    decreases(term)
    term match
      case Plus(Number(x), Number(y)) => Number(x + y)
      case Plus(left, right) => if isValue(left) then Plus(left, step(right)) else Plus(step(left), right)
      case IsZero(Number(x)) => Truth(x == 0)
      case IsZero(operand) => IsZero(step(operand))
      case Choice(Truth(taken), yes, no) => if taken then yes else no
      case Choice(condition, yes, no) => Choice(step(condition), yes, no)
      case _ => term

  def preservation(term: Term): Unit = {
    require(typeOf(term) != IllTyped)
    decreases(term)
    term match
      case Plus(left, right) => if isValue(left) then preservation(right) else preservation(left)
      case IsZero(operand) => preservation(operand)
      case Choice(condition, _, _) => preservation(condition)
      case _ => ()
  }.ensuring(_ => typeOf(step(term)) == typeOf(term))

  /** A well-typed term is never stuck. Here its step even makes it smaller. */
  def progress(term: Term): Unit = {
    require(typeOf(term) != IllTyped)
    decreases(term)
    term match
      case Plus(left, right) => if isValue(left) then progress(right) else progress(left)
      case IsZero(operand) => progress(operand)
      case Choice(condition, _, _) => progress(condition)
      case _ => ()
  }.ensuring(_ => isValue(term) || size(step(term)) < size(term))

  def normalise(term: Term): Term = {
    require(typeOf(term) != IllTyped)
    decreases(size(term))
    if isValue(term) then term
    else
      progress(term)
      preservation(term)
      normalise(step(term))
  }.ensuring(res => isValue(res) && typeOf(res) == typeOf(term))

  def illTypedTermsCanBeStuck: Boolean = {
    val term: Term = IsZero(Truth(true))
    typeOf(term) == IllTyped && step(term) == term
  }.holds
