// expect: valid
// Monoids as a class with laws, which each instance must satisfy. From the laws alone: the unit is
// unique, and a list or a tree can be folded piece by piece, as a parallel reduction does.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Monoids {
  abstract class Monoid[T] {
    def unit: T

    def combine(x: T, y: T): T

    @law
    def leftUnit(x: T): Boolean = combine(unit, x) == x

    @law
    def rightUnit(x: T): Boolean = combine(x, unit) == x

    @law
    def associative(x: T, y: T, z: T): Boolean = combine(combine(x, y), z) == combine(x, combine(y, z))
  }

  case class Sum() extends Monoid[BigInt] {
    def unit: BigInt = BigInt(0)

    def combine(x: BigInt, y: BigInt): BigInt = x + y
  }

  case class Conjunction() extends Monoid[Boolean] {
    def unit: Boolean = true

    def combine(x: Boolean, y: Boolean): Boolean = x && y
  }

  case class Union[E]() extends Monoid[Set[E]] {
    def unit: Set[E] = Set.empty[E]

    def combine(x: Set[E], y: Set[E]): Set[E] = x ++ y
  }

  case class FirstFound[E]() extends Monoid[Option[E]] {
    def unit: Option[E] = None[E]()

    def combine(x: Option[E], y: Option[E]): Option[E] = if (x.isDefined) x else y
  }

  /** Here one law needs induction, so the instance overrides it to give the proof. */
  case class Concatenation[E]() extends Monoid[List[E]] {
    def unit: List[E] = Nil[E]()

    def combine(x: List[E], y: List[E]): List[E] = x ++ y

    override def associative(x: List[E], y: List[E], z: List[E]): Boolean =
      ListSpecs.appendAssoc(x, y, z) && super.associative(x, y, z)
  }

  def unitIsUnique[T](monoid: Monoid[T], other: T): Unit = {
    require(monoid.combine(other, monoid.unit) == monoid.unit)
    assert(monoid.rightUnit(other))
  }.ensuring(_ => other == monoid.unit)

  def fold[T](monoid: Monoid[T], list: List[T]): T = {
    decreases(list)
    list match {
      case Nil() => monoid.unit
      case Cons(x, rest) => monoid.combine(x, fold(monoid, rest))
    }
  }

  def foldOfAppend[T](monoid: Monoid[T], a: List[T], b: List[T]): Unit = {
    decreases(a)
    a match {
      case Nil() => assert(monoid.leftUnit(fold(monoid, b)))
      case Cons(x, rest) =>
        foldOfAppend(monoid, rest, b)
        assert(monoid.associative(x, fold(monoid, rest), fold(monoid, b)))
    }
  }.ensuring(_ => fold(monoid, a ++ b) == monoid.combine(fold(monoid, a), fold(monoid, b)))

  def foldFromLeft[T](monoid: Monoid[T], done: T, list: List[T]): T = {
    decreases(list)
    list match {
      case Nil() =>
        assert(monoid.rightUnit(done))
        done
      case Cons(x, rest) =>
        assert(monoid.associative(done, x, fold(monoid, rest)))
        foldFromLeft(monoid, monoid.combine(done, x), rest)
    }
  }.ensuring(res => res == monoid.combine(done, fold(monoid, list)))

  /** A way to share out the work. */
  sealed abstract class Plan[T]
  case class Sequential[T](items: List[T]) extends Plan[T]
  case class Parallel[T](left: Plan[T], right: Plan[T]) extends Plan[T]

  def inputs[T](plan: Plan[T]): List[T] = {
    decreases(plan)
    plan match {
      case Sequential(items) => items
      case Parallel(left, right) => inputs(left) ++ inputs(right)
    }
  }

  def reduce[T](monoid: Monoid[T], plan: Plan[T]): T = {
    decreases(plan)
    plan match {
      case Sequential(items) =>
        assert(monoid.leftUnit(fold(monoid, items)))
        foldFromLeft(monoid, monoid.unit, items)
      case Parallel(left, right) =>
        foldOfAppend(monoid, inputs(left), inputs(right))
        monoid.combine(reduce(monoid, left), reduce(monoid, right))
    }
  }.ensuring(res => res == fold(monoid, inputs(plan)))
}
