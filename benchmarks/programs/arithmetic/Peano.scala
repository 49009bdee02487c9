// expect: valid
// The natural numbers from zero and successor. Addition and multiplication obey the usual laws, each
// proved by induction with no help from the solver's arithmetic.
import stainless.lang.*

object Peano:
  enum Natural:
    case Zero
    case Next(previous: Natural)
  import Natural.*

  def plus(a: Natural, b: Natural): Natural =
    decreases(a)
    a match
      case Zero => b
      case Next(smaller) => Next(plus(smaller, b))

  def times(a: Natural, b: Natural): Natural =
    decreases(a)
    a match
      case Zero => Zero
      case Next(smaller) => plus(b, times(smaller, b))

  def plusZero(a: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) => plusZero(smaller)
  }.ensuring(_ => plus(a, Zero) == a)

  def plusNext(a: Natural, b: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) => plusNext(smaller, b)
  }.ensuring(_ => plus(a, Next(b)) == Next(plus(a, b)))

  def plusCommutes(a: Natural, b: Natural): Unit = {
    decreases(a)
    a match
      case Zero => plusZero(b)
      case Next(smaller) =>
        plusCommutes(smaller, b)
        plusNext(b, smaller)
  }.ensuring(_ => plus(a, b) == plus(b, a))

  def plusAssociates(a: Natural, b: Natural, c: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) => plusAssociates(smaller, b, c)
  }.ensuring(_ => plus(plus(a, b), c) == plus(a, plus(b, c)))

  def plusCancels(a: Natural, b: Natural, c: Natural): Unit = {
    require(plus(a, b) == plus(a, c))
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) => plusCancels(smaller, b, c)
  }.ensuring(_ => b == c)

  def timesZero(a: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) => timesZero(smaller)
  }.ensuring(_ => times(a, Zero) == Zero)

  def timesNext(a: Natural, b: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) =>
        timesNext(smaller, b)
        plusAssociates(b, smaller, times(smaller, b))
        plusAssociates(smaller, b, times(smaller, b))
        plusCommutes(smaller, b)
  }.ensuring(_ => times(a, Next(b)) == plus(a, times(a, b)))

  def timesCommutes(a: Natural, b: Natural): Unit = {
    decreases(a)
    a match
      case Zero => timesZero(b)
      case Next(smaller) =>
        timesCommutes(smaller, b)
        timesNext(b, smaller)
  }.ensuring(_ => times(a, b) == times(b, a))

  def timesDistributes(a: Natural, b: Natural, c: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) =>
        timesDistributes(smaller, b, c)
        plusAssociates(c, times(smaller, c), times(b, c))
  }.ensuring(_ => times(plus(a, b), c) == plus(times(a, c), times(b, c)))

  def timesAssociates(a: Natural, b: Natural, c: Natural): Unit = {
    decreases(a)
    a match
      case Zero => ()
      case Next(smaller) =>
        timesAssociates(smaller, b, c)
        timesDistributes(b, times(smaller, b), c)
  }.ensuring(_ => times(times(a, b), c) == times(a, times(b, c)))
