// expect: invalid
// An `ensuring` after a `val` that holds a mutable object is still the postcondition, unless the body writes to that object.

import stainless.annotation._
import stainless.lang._

object EnsuringAfterLocalObject {
  case class Counter(var count: BigInt)

  @opaque def bumped(counter: Counter): Counter = Counter(counter.count + 1)

  @opaque @ghost def bumpedIsLarger(counter: Counter): Unit = {
    val next = bumped(counter)
    { unfold(bumped(counter)) }.ensuring(_ => next.count > counter.count)
  }

  @opaque def bump(counter: Counter): Unit = {
    val before = Counter(counter.count)
    { counter.count += 1; before.count += 1 }.ensuring(_ => counter.count == before.count)
  }

  @ghost def usesLemma(counter: Counter): Unit = {
    bumpedIsLarger(counter)
    assert(bumped(counter).count > counter.count)
  }

  def usesMethod(counter: Counter): Unit = {
    val start = counter.count
    bump(counter)
    assert(counter.count == start) // fails: body assertion
  }
}
