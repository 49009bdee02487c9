// expect: valid
// Replicas that merge their states with a commutative, associative and idempotent `join` agree in the
// end, whatever the order of the updates and however often each is delivered.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Semilattices {
  abstract class Semilattice[T] {
    def join(x: T, y: T): T

    @law
    def idempotent(x: T): Boolean = join(x, x) == x

    @law
    def commutative(x: T, y: T): Boolean = join(x, y) == join(y, x)

    @law
    def associative(x: T, y: T, z: T): Boolean = join(join(x, y), z) == join(x, join(y, z))
  }

  case class HighWaterMark() extends Semilattice[BigInt] {
    def join(x: BigInt, y: BigInt): BigInt = if (x < y) y else x
  }

  case class GrowingSet[E]() extends Semilattice[Set[E]] {
    def join(x: Set[E], y: Set[E]): Set[E] = x ++ y
  }

  /** Whether `y` already knows all that `x` does. This is a partial order. */
  def below[T](lattice: Semilattice[T], x: T, y: T): Boolean = lattice.join(x, y) == y

  def antisymmetric[T](lattice: Semilattice[T], x: T, y: T): Unit = {
    require(below(lattice, x, y) && below(lattice, y, x))
    assert(lattice.commutative(x, y))
  }.ensuring(_ => x == y)

  def transitive[T](lattice: Semilattice[T], x: T, y: T, z: T): Unit = {
    require(below(lattice, x, y) && below(lattice, y, z))
    assert(lattice.associative(x, y, z))
  }.ensuring(_ => below(lattice, x, z))

  def joinIsUpperBound[T](lattice: Semilattice[T], x: T, y: T): Unit = {
    assert(lattice.idempotent(x) && lattice.associative(x, x, y))
    assert(lattice.idempotent(y) && lattice.associative(y, y, x) && lattice.commutative(x, y))
  }.ensuring(_ => below(lattice, x, lattice.join(x, y)) && below(lattice, y, lattice.join(x, y)))

  def joinIsLeast[T](lattice: Semilattice[T], x: T, y: T, bound: T): Unit = {
    require(below(lattice, x, bound) && below(lattice, y, bound))
    assert(lattice.associative(x, y, bound))
  }.ensuring(_ => below(lattice, lattice.join(x, y), bound))

  /** The state after receiving `updates`, latest first. */
  def replay[T](lattice: Semilattice[T], initial: T, updates: List[T]): T = {
    decreases(updates)
    updates match {
      case Nil() => initial
      case Cons(latest, earlier) => lattice.join(latest, replay(lattice, initial, earlier))
    }
  }

  def nothingIsForgotten[T](lattice: Semilattice[T], initial: T, updates: List[T], seen: T): Unit = {
    require(seen == initial || updates.contains(seen))
    decreases(updates)
    updates match {
      case Nil() => assert(lattice.idempotent(initial))
      case Cons(latest, earlier) =>
        val before = replay(lattice, initial, earlier)
        joinIsUpperBound(lattice, latest, before)
        if (seen != latest) {
          nothingIsForgotten(lattice, initial, earlier, seen)
          transitive(lattice, seen, before, lattice.join(latest, before))
        }
    }
  }.ensuring(_ => below(lattice, seen, replay(lattice, initial, updates)))

  def fewerUpdatesKnowLess[T](lattice: Semilattice[T], initial: T, fewer: List[T], more: List[T]): Unit = {
    require(fewer.content.subsetOf(more.content))
    decreases(fewer)
    fewer match {
      case Nil() => nothingIsForgotten(lattice, initial, more, initial)
      case Cons(latest, earlier) =>
        nothingIsForgotten(lattice, initial, more, latest)
        fewerUpdatesKnowLess(lattice, initial, earlier, more)
        joinIsLeast(lattice, latest, replay(lattice, initial, earlier), replay(lattice, initial, more))
    }
  }.ensuring(_ => below(lattice, replay(lattice, initial, fewer), replay(lattice, initial, more)))

  def replicasConverge[T](lattice: Semilattice[T], initial: T, here: List[T], there: List[T]): Unit = {
    require(here.content == there.content)
    fewerUpdatesKnowLess(lattice, initial, here, there)
    fewerUpdatesKnowLess(lattice, initial, there, here)
    antisymmetric(lattice, replay(lattice, initial, here), replay(lattice, initial, there))
  }.ensuring(_ => replay(lattice, initial, here) == replay(lattice, initial, there))
}
