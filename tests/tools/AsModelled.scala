import stainless.annotation._
import stainless.collection._
import stainless.lang._
import stainless.lang.StaticChecks._
import stainless.math.BitVectors._

/** Each claim is proved, so it must be true on the JVM too. */
object AsModelled {
  case class Counter(var n: BigInt)
  class Tally(var n: BigInt)
  case class Ledger(tally: Tally, marks: Array[Int])

  @opaque def bump(counter: Counter): Unit = { counter.n += 1 }

  def unfoldRunsItsCall: Boolean = {
    val counter = Counter(0)
    unfold(bump(counter))
    counter.n == 1
  }.holds

  @ghost @opaque def squaresAreNatural: Boolean = forall((n: BigInt) => n * n >= 0)

  def unfoldPassesOverQuantifiers: Boolean = {
    unfold(squaresAreNatural)
    true
  }.holds

  def down(n: Int): Int = {
    require(n >= 0)
    decreases(n, 0, 0, if (n >= 0) 0 else 1 / (n - n), 0, 0, 0)
    if (n == 0) 0 else down(n - 1)
  }.ensuring(_ == 0)

  // Nothing checks the measure of a function that does not call itself.
  def unchecked(n: Int): Int = { decreases(n, n, n, 1 / n); n }
  def uncheckedAndLong(n: Int): Int = { decreases(n, n, n, n, n, n, 1 / n); n }

  def measuresDoNotRun: Boolean = { down(2) == 0 && unchecked(0) == 0 && uncheckedAndLong(0) == 0 }.holds

  // "Aa" and "BB" have one hash code.
  def equalCollectionsListAlike: Boolean = {
    val (set, sameSet) = (Set("Aa", "BB"), Set("BB", "Aa"))
    val (map, sameMap) = (Map("Aa" -> 1, "BB" -> 2), Map("BB" -> 2, "Aa" -> 1))
    val (nested, sameNested) = (Set((1, set), (0, set)), Set((0, sameSet), (1, sameSet)))
    set.toList == sameSet.toList && set.toString == sameSet.toString && nested.toList == sameNested.toList &&
    map.toList == sameMap.toList && map.keys == sameMap.keys && map.values == sameMap.values &&
    map.toString == sameMap.toString
  }.holds

  def listAlike(xs: Int*)(ys: Int*): Boolean = { Set(xs, ys).toList == Set(ys, xs).toList }.holds

  def anyClassIsCopied: Boolean = {
    val original = Ledger(new Tally(1), Array(1))
    val copy = freshCopy(original)
    copy.tally.n = 2
    copy.marks(0) = 2
    original.tally.n == 1 && original.marks(0) == 1 && copy.tally.n == 2
  }.holds

  def copyOfBoth(left: Counter, right: Counter): (Counter, Counter) = freshCopy((left, right))

  def aCopyHoldsNothingTwice: Boolean = {
    val counter = Counter(1)
    val copy = copyOfBoth(counter, counter)
    copy._1.n = 2
    copy._2.n == 1
  }.holds

  def half(n: BigInt): BigInt = { Predef.require(n % 2 == 0); n / 2 }

  def aRequireBoundsADomain: Boolean = {
    val inverse = PartialFunction { (x: BigInt) => Predef.require(x != 0); BigInt(100) / x }
    !inverse.pre(0) && inverse.pre(1) && !PartialFunction(half _).pre(1)
  }.holds

  @wrapping def bitVectorsWrap: Boolean = {
    val small: Int6 = -7
    val wide: UInt100 = 3
    small * 5 == 29 && (small >>> 1) == 28 && small / 2 == -3 && (1 + small).toUnsigned[UInt6] == 58 &&
    small.widen[Int9].narrow[Int3] == 1 && -wide == max[UInt100] - 2 && min[Int6] - 1 == max[Int6] && (wide << 99) > wide
  }.holds

  def zerosHaveSigns: Boolean = { (-0.0).isNegative && 0.0f.isPositive && !stainless.math.nextUp(0.0).equiv(0.0) }.holds

  def exceptionsAreValues: Boolean = { Exception("no") == Exception("no") }.holds

  def main(args: Array[String]): Unit = {
    println(unfoldRunsItsCall)
    println(unfoldPassesOverQuantifiers)
    println(measuresDoNotRun)
    println(equalCollectionsListAlike && listAlike(1)(2))
    println(anyClassIsCopied && aCopyHoldsNothingTwice)
    println(aRequireBoundsADomain && bitVectorsWrap && zerosHaveSigns)
    println(Set(Some(3), None[Int](), Some(-1)).toString + Map("b" -> 1, "a" -> 2).toString)
  }
}

object BeyondTheInterpreter {
  @ignore def main(args: Array[String]): Unit = {
    println(AsModelled.exceptionsAreValues)
    println(stainless.io.StdIn.readInt(stainless.io.newState))
  }
}
